// SPDX-License-Identifier: GPL-2.0
/* The use of a board for one job, after which all is as it was. */
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "lease.h"
#include "util/interrupt.h"
#include "util/util.h"

#define STD_MN	(V4L2_STD_MN & ~V4L2_STD_NTSC)

/* Without colour, only the number of lines matters. */
static v4l2_std_id source_std(const struct source *source)
{
	if (source->colour)
		return source->colour->std;
	return source->lines == 525 ? V4L2_STD_NTSC : V4L2_STD_PAL;
}

static bool is_svideo(const struct need *need)
{
	return need->main && need->main->num_planes == 2;
}

/* Why the board cannot do the job at all, or NULL. */
static const char *obstacle(const struct board *board, const struct need *need)
{
	if (!board_node(board, "main"))
		return "has no mem2mem node";
	if (board->svideo && !is_svideo(need))
		return "has an S-Video input, which needs --chroma";
	if (need->samples != board->samples)
		return board->samples ? "ends before a decoder: write .tbc or .u16" :
					"gives pictures: write .y4m or .png";
	if (need->sub && !board->sub_std)
		return "has no sub-picture";
	if (need->captions && !board_node(board, "vbi"))
		return "has no caption slicer";
	return NULL;
}

/* The input whose colour system the board lacks, or NULL. */
static const struct source *foreign(const struct board *board, const struct need *need)
{
	if (need->main && !(board->std & source_std(need->main)))
		return need->main;
	if (need->sub && !need->captions && !(board->sub_std & source_std(need->sub)))
		return need->sub;
	return NULL;
}

static const char *shipped_for(const struct need *need)
{
	v4l2_std_id std = need->main ? source_std(need->main) : V4L2_STD_NTSC;

	if (need->sub)
		return need->captions || source_std(need->sub) & (V4L2_STD_PAL | V4L2_STD_MN) ?
		       "pip67" : "pip83";
	if (is_svideo(need))
		return std & V4L2_STD_NTSC ? "svhs" :
		       std & V4L2_STD_SECAM ? "svhs-secam" : "svhs-multi";
	if (std & V4L2_STD_NTSC)
		return need->dnr ? "vcr" : "ntsc";
	return std & STD_MN ? "latam" : "multi";
}

static bool suits(const struct board *board, const struct need *need)
{
	if (need->name)
		return board_is(board, need->name);
	return !obstacle(board, need) && !foreign(board, need) &&
	       (board->svideo || !is_svideo(need) || need->sub) &&
	       (!need->dnr || board_node(board, "tc90a11"));
}

static int choose(struct lease *lease, const struct need *need, const struct board *boards,
		  size_t count)
{
	const char *name = need->name ?: shipped_for(need);
	const struct board *best = NULL;
	char *why;
	int made;

	for (const struct board *board = boards; board < boards + count; board++)
		if (suits(board, need) && (!best || board_is(board, name)))
			best = board;
	if (best) {
		lease->board = *best;
		return 0;
	}
	if (need->name && strchr(name, '/'))
		return fail("%s is no board's node; 'tvchips boards' lists them", name);
	if (!need->name && need->samples)
		return fail("no board here gives samples, and all shipped ones give pictures");

	why = xasprintf("the board %s is needed: ", name);
	made = board_make(&lease->board, name, need->name ? "" : why);
	free(why);
	lease->made = made > 0;
	return made < 0 ? -1 : 0;
}

static int find(struct lease *lease, const struct need *need)
{
	struct board *boards = xalloc(MAX_BOARDS * sizeof(*boards));
	bool denied = false;
	size_t count = boards_find(boards, &denied);
	int status = !count && denied ? fail(NO_PERMISSION) : choose(lease, need, boards, count);

	free(boards);
	return status;
}

static int lock(struct lease *lease, int how)
{
	if (!flock(lease->main_fd, how | LOCK_NB))
		return 0;
	notice("waiting for another tvchips to finish with the board %s", lease->board.name);
	if (flock(lease->main_fd, how))
		return interrupted() ? fail("interrupted") : fail_errno("cannot lock the board");
	return 0;
}

/* Returns 1 if the board has gone meanwhile, as one does that another job has made. */
static int reserve(struct lease *lease, const struct need *need)
{
	const struct board *board = &lease->board;
	struct v4l2_capability cap;

	if (find(lease, need))
		return -1;
	if (obstacle(board, need))
		return fail("the board %s %s", board->name, obstacle(board, need));
	if (access(board->media, F_OK))
		return 1;
	lease->main_fd = node_open(board_node(board, "main"));
	/* Registers and the sub-picture are the board's: only jobs that leave both alone share. */
	if (lease->main_fd < 0 || lock(lease, need->controls || need->sub ? LOCK_EX : LOCK_SH))
		return -1;
	if (!xioctl(lease->main_fd, VIDIOC_QUERYCAP, &cap))
		return 0;
	close(lease->main_fd);
	lease->main_fd = -1;
	return 1;
}

int lease_take(struct lease *lease, const struct need *need)
{
	const struct board *board = &lease->board;
	const struct source *other;
	int status;

	*lease = (struct lease){ .main_fd = -1, .sub_fd = -1 };
	do
		status = reserve(lease, need);
	while (status > 0 && !lease->made);
	if (status)
		return status < 0 ? -1 : fail("the board %s has been removed", board->name);

	other = foreign(board, need);
	if (other)
		notice("%s looks like %s, which the board %s cannot decode", other->planes[0].name,
		       other->colour ? other->colour->name : "a 625-line signal", board->name);
	if (is_svideo(need) && !board->svideo) {
		notice("the board %s has no S-Video input, so Y and C are mixed", board->name);
		source_mix_chroma(need->main);
	}
	if (need->sub) {
		source_mix_chroma(need->sub);
		lease->sub_fd = node_open(board_node(board, "sub"));
		if (lease->sub_fd < 0)
			return -1;
	}
	return controls_open(&lease->controls, board);
}

void lease_end(struct lease *lease)
{
	controls_undo(&lease->controls);
	controls_close(&lease->controls);
	if (lease->sub_fd >= 0)
		close(lease->sub_fd);
	if (lease->made && (lease->main_fd < 0 || !lock(lease, LOCK_EX)))
		board_remove(lease->board.name);
	if (lease->main_fd >= 0)
		close(lease->main_fd);
}
