// SPDX-License-Identifier: GPL-2.0
/*
 * The calls of libkmod that the tool makes, for its static build. They run the machine's modprobe.
 *
 * libkmod has no static form, and it needs OpenSSL, whose licence does not allow it to be
 * shipped inside a program under the GPL, version 2.
 */
#include <errno.h>
#include <libkmod.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

struct kmod_ctx {
	char *name;
};

/* A context finds one module at most, so the list and the module are the context itself. */
static struct kmod_ctx *to_context(const void *list_or_module)
{
	return (struct kmod_ctx *)list_or_module;
}

/* Returns true if modprobe ran and succeeded. A user's PATH often lacks /sbin. */
static bool run(char *option, char *name)
{
	char *const words[] = { "modprobe", option, name, NULL };
	pid_t child;
	int status;

	if (posix_spawnp(&child, words[0], NULL, NULL, words, environ) &&
	    posix_spawn(&child, "/sbin/modprobe", NULL, NULL, words, environ))
		return false;
	return waitpid(child, &status, 0) == child && !status;
}

struct kmod_ctx *kmod_new(const char *dirname, const char * const *config_paths)
{
	return calloc(1, sizeof(struct kmod_ctx));
}

struct kmod_ctx *kmod_unref(struct kmod_ctx *ctx)
{
	free(ctx->name);
	free(ctx);
	return NULL;
}

void kmod_set_log_priority(struct kmod_ctx *ctx, int priority)
{
}

int kmod_module_new_from_lookup(struct kmod_ctx *ctx, const char *name, struct kmod_list **list)
{
	ctx->name = strdup(name);
	if (!ctx->name)
		return -ENOMEM;
	if (run("-qn", ctx->name))
		*list = (struct kmod_list *)ctx;
	return 0;
}

struct kmod_list *kmod_list_next(const struct kmod_list *list, const struct kmod_list *curr)
{
	return NULL;
}

int kmod_module_unref_list(struct kmod_list *list)
{
	return 0;
}

struct kmod_module *kmod_module_get_module(const struct kmod_list *entry)
{
	return (struct kmod_module *)to_context(entry);
}

struct kmod_module *kmod_module_unref(struct kmod_module *mod)
{
	return NULL;
}

int kmod_module_probe_insert_module(struct kmod_module *mod, unsigned int flags,
				    const char *extra_options,
				    int (*run_install)(struct kmod_module *m, const char *cmdline,
						       void *data),
				    const void *data,
				    void (*print_action)(struct kmod_module *m, bool install,
							 const char *options))
{
	/* Root is told the cause by modprobe. Anyone else is told by the tool to be root. */
	if (run(geteuid() ? "-q" : "--", to_context(mod)->name))
		return 0;
	return geteuid() ? -EPERM : -EIO;
}
