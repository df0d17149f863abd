// SPDX-License-Identifier: GPL-2.0
/* Loads modules, and makes and removes emulated boards. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <libkmod.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "board.h"
#include "util/text.h"
#include "util/util.h"

#define DRIVER		"/sys/bus/platform/drivers/vicvbs/"

/* Chip drivers may be loaded by udev, some time after the board is made. */
#define WAIT_STEP_US	20000
#define WAIT_STEPS	500

int module_load(const char *name)
{
	struct kmod_ctx *context = kmod_new(NULL, NULL);
	struct kmod_list *list = NULL, *entry;
	int error;

	if (!context)
		return -ENOMEM;
	kmod_set_log_priority(context, 0);
	error = kmod_module_new_from_lookup(context, name, &list) < 0 || !list ? -ENOENT : 0;
	kmod_list_foreach(entry, list) {
		struct kmod_module *module = kmod_module_get_module(entry);

		error = error ?: kmod_module_probe_insert_module(module, 0, NULL, NULL, NULL, NULL);
		kmod_module_unref(module);
	}
	kmod_module_unref_list(list);
	kmod_unref(context);
	return error > 0 ? -EIO : error;
}

char *boards_shipped(void)
{
	FILE *file = fopen(DRIVER "boards", "r");
	char names[1024] = "";

	if (!file)
		return NULL;
	for (size_t i = fread(names, 1, sizeof(names) - 1, file); i--;)
		if (isspace((unsigned char)names[i]))
			names[i] = ' ';
	fclose(file);
	return xasprintf("%s", trim(names));
}

static int tell_driver(const char *file, const char *name)
{
	int fd = open(file, O_WRONLY | O_CLOEXEC);
	int error = fd < 0 || write(fd, name, strlen(name)) < 0 ? -errno : 0;

	if (fd >= 0)
		close(fd);
	return error;
}

static int load_modules(void)
{
	static const char * const chips[] = { "ta8880", "tc90a80", "tc90a11", "tc9083", "tc90a67" };
	int error = access(DRIVER, F_OK) ? module_load("vicvbs") : 0;

	/* A driver that is missing shows as a board that does not come up. */
	for (size_t i = 0; !error && i < ARRAY_SIZE(chips); i++)
		module_load(chips[i]);
	return error;
}

static bool find_named(struct board *board, const char *name)
{
	struct board *boards = xalloc(MAX_BOARDS * sizeof(*boards));
	size_t count = boards_find(boards, NULL);
	bool found = false;

	for (size_t i = 0; i < count && !found; i++) {
		found = board_is(&boards[i], name) && board_node(&boards[i], "main");
		if (found)
			*board = boards[i];
	}
	free(boards);
	return found;
}

static int explain(int error, const char *name, const char *why)
{
	char *shipped = boards_shipped();

	if (error == -EACCES || error == -EPERM || error == -EROFS)
		fail("%srun 'sudo tvchips load %s'", why, name);
	else if (error == -ENOENT && !shipped)
		fail("%s%s: in the source tree run '%s && sudo tvchips load %s', or %s%s -- %s'",
		     why, "the vicvbs module is not installed", "make && sudo make install", name,
		     "'userspace/lab/run --board ", name, "tvchips ...");
	else if (error == -EKEYREJECTED || error == -ENOKEY)
		fail("%sthe kernel takes only signed modules: see 'Secure Boot' in the manual",
		     why);
	else if (shipped && error == -EINVAL)
		fail("there is no board %s; the shipped ones are %s", name, shipped);
	else
		fail("cannot make the board %s: %s (dmesg says more)", name, strerror(-error));
	free(shipped);
	return -1;
}

static int make(struct board *board, const char *name, const char *why)
{
	int error;

	if (find_named(board, name))
		return 0;
	error = tell_driver(DRIVER "new_board", name);
	if (error)
		return explain(error, name, why);

	for (int i = 0; i < WAIT_STEPS; i++) {
		if (find_named(board, name))
			return 1;
		usleep(WAIT_STEP_US);
	}
	tell_driver(DRIVER "delete_board", name);
	return fail("the board %s did not come up; dmesg says why", name);
}

/* The lock keeps jobs that start together from making a board each. */
int board_make(struct board *board, const char *name, const char *why)
{
	int error = load_modules(), folder, made;

	if (error)
		return explain(error, name, why);
	folder = open(DRIVER, O_RDONLY | O_CLOEXEC);
	flock(folder, LOCK_EX);
	made = make(board, name, why);
	close(folder);
	return made;
}

int board_remove(const char *name)
{
	int error = tell_driver(DRIVER "delete_board", name);

	if (error == -EACCES || error == -EPERM)
		return fail("run 'sudo tvchips unload %s'", name);
	if (error == -ENOENT || error == -ENODEV || error == -EINVAL)
		return fail("no board %s has been loaded; one from the device tree stays", name);
	return error ? fail("cannot remove the board %s: %s", name, strerror(-error)) : 0;
}
