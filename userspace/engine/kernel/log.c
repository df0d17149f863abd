// SPDX-License-Identifier: GPL-2.0
/* The kernel's log. Each message goes to the program, worded as dmesg would show it. */
#include <standins/all.h>

#include "../engine.h"
#include "log.h"

#define LINE_SIZE	1024

static struct log_sink sink;

void engine_set_log(void (*log)(void *context, int priority, const char *message), void *context)
{
	sink = (struct log_sink){ log, context };
}

void log_swap(struct log_sink *other)
{
	swap(sink, *other);
}

static void print_path(FILE *line, const struct fwnode_handle *node)
{
	struct fwnode_handle *parent = fwnode_get_parent(node);

	if (parent)
		print_path(line, parent);
	fwnode_handle_put(parent);
	fprintf(line, "%s%s", fwnode_call("(null)", get_name_prefix, node), fwnode_get_name(node));
}

/* Prints the conversion at @spec, takes its arguments, and returns its length. */
static size_t print_conversion(FILE *line, const char *spec, va_list *args)
{
	size_t length = strspn(spec + 1, "#0123456789-+ .*hlz") + 2;
	char alone[16];
	va_list copy;

	if (strstarts(spec, "%pfw")) {
		print_path(line, va_arg(*args, void *));
		return strlen("%pfw");
	}
	if (strstarts(spec, "%pe")) {
		fputs(strerror(-PTR_ERR(va_arg(*args, void *))), line);
		return strlen("%pe");
	}

	snprintf(alone, sizeof(alone), "%.*s", (int)length, spec);
	va_copy(copy, *args);
	vfprintf(line, alone, copy);
	va_end(copy);

	if (strchr(alone, '*'))
		va_arg(*args, int);
	if (strpbrk(alone, "sp"))
		va_arg(*args, void *);
	else if (strstr(alone, "ll"))
		va_arg(*args, long long);
	else if (strpbrk(alone, "lz"))
		va_arg(*args, long);
	else if (alone[1] != '%')
		va_arg(*args, int);
	return length;
}

/* Prints the node of @dev, unless the message names its own. Returns what is left of @format. */
static const char *print_subject(FILE *line, const struct device *dev, const char *format)
{
	static const char module[] = "tvboard: ";

	if (strstarts(format, module))
		format += strlen(module);
	if (dev && dev->fwnode && !strstarts(format, "%pfw")) {
		print_path(line, dev->fwnode);
		fputs(": ", line);
	}
	return format;
}

static void log_line(int level, const struct device *dev, const char *format, va_list *args)
{
	char text[LINE_SIZE] = "";
	FILE *line = sink.log ? fmemopen(text, sizeof(text) - 1, "w") : NULL;

	if (!line)
		return;
	if (sink.by_node)
		format = print_subject(line, dev, format);
	else if (dev)
		fprintf(line, "%s %s: ", dev->driver ? dev->driver->name : "", dev_name(dev));
	while (*format) {
		if (*format == '%')
			format += print_conversion(line, format, args);
		else
			fputc(*format++, line);
	}
	fclose(line);
	text[strcspn(text, "\n")] = '\0';
	sink.log(sink.context, level, text);
}

void dev_printk(int level, const struct device *dev, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	log_line(level, dev, format, &args);
	va_end(args);
}

int dev_err_probe(const struct device *dev, int error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	log_line(error == -EPROBE_DEFER ? LOGLEVEL_DEBUG : LOGLEVEL_ERR, dev, format, &args);
	va_end(args);
	return error;
}

bool warn_at(bool wrong, const char *file, int line)
{
	if (wrong)
		pr_err("vicvbs: internal error at %s:%d\n", file, line);
	return wrong;
}
