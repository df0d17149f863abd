// SPDX-License-Identifier: GPL-2.0
/* Passes on what the drivers write to the kernel's log while a board is made. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "kmsg.h"
#include "util/util.h"

/* A shorter buffer than the longest record would be refused. */
#define RECORD_SIZE	8192

const char * const chip_drivers[] = {
	"ta8880", "tc90a80", "tc90a11", "tc9083", "tc90a67", NULL
};

int kmsg_open(void)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	lseek(log, 0, SEEK_END);
	return log;
}

static bool begins_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* What a message says to the user, or NULL. A chip's keeps the name of its device. */
static const char *gist(const char *message)
{
	const char *colon = strstr(message, ": ");

	/* The driver core's own line about a failed probe only repeats the number. */
	if (!colon || (strstr(message, "probe ") && strstr(message, " failed with error ")))
		return NULL;
	for (size_t i = 0; chip_drivers[i]; i++)
		if (begins_with(message, chip_drivers[i]))
			return message;
	if (!begins_with(message, "tvboard") && !begins_with(message, "vicvbs"))
		return NULL;

	/* dev_err_probe() puts such as "error -EINVAL: " first. */
	if (begins_with(colon, ": error -"))
		colon = strstr(colon + 1, ": ") ?: colon;
	return colon + 2;
}

bool kmsg_say(const char *subject, int priority, const char *message)
{
	/* An absent GPIO controller may yet come, so it gets only a warning. */
	if (priority > LOG_ERR && !strstr(message, "no GPIO controller"))
		return false;
	message = gist(message);
	if (message)
		notice("%s: %s", subject, message);
	return message && priority <= LOG_ERR;
}

unsigned int kmsg_report(int log, const char *subject)
{
	char record[RECORD_SIZE + 1];
	unsigned int errors = 0;
	ssize_t size;

	/* A record is "PRIORITY,...;MESSAGE\n". EPIPE says that some were overwritten. */
	while ((size = read(log, record, RECORD_SIZE)) > 0 || (size && errno == EPIPE)) {
		const char *message;
		long priority;

		record[size > 0 ? size : 0] = '\0';
		record[strcspn(record, "\n")] = '\0';
		priority = strtol(record, NULL, 10);
		message = strchr(record, ';');
		if (message)
			errors += kmsg_say(subject, priority, message + 1);
	}
	if (log >= 0)
		close(log);
	return errors;
}
