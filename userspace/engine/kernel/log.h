/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TVCHIPS_ENGINE_LOG_H
#define TVCHIPS_ENGINE_LOG_H

/**
 * struct log_sink - where the log goes
 * @log:	takes each line, or is NULL
 * @context:	for @log
 * @by_node:	a line begins with the path of a firmware node, in place of a device's name
 */
struct log_sink {
	void (*log)(void *context, int priority, const char *message);
	void *context;
	bool by_node;
};

/* Exchanges the sink that is in use with @other. */
void log_swap(struct log_sink *other);

#endif
