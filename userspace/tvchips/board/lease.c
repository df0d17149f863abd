// SPDX-License-Identifier: GPL-2.0
/* The use of a board for one job, after which all is as it was. */
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "lease.h"
#include "util/interrupt.h"
#include "util/util.h"

#define NTSC	(1U << RASTER_NTSC)
#define PAL	(1U << RASTER_PAL)
#define SECAM	(1U << RASTER_SECAM)
#define LATIN	(1U << RASTER_PAL_M | 1U << RASTER_PAL_N)

/* The system of most of it. Without colour, only the number of lines matters. */
static unsigned int main_system(const struct source *source)
{
	return raster_bit(source->colour ?: raster_plain(source->lines));
}

/* The systems to be ready for, as far as one board can be. Colour may come later, as either. */
static unsigned int all_systems(const struct source *source)
{
	unsigned int systems = source->systems | main_system(source);

	if (!source->colour && source->lines == 625)
		systems |= SECAM;
	if (systems & LATIN && systems & SECAM)
		systems &= main_system(source) & LATIN ? ~SECAM : ~LATIN;
	return systems;
}

/* The first of @systems that @std lacks, or NULL. */
static const struct raster *lacking(v4l2_std_id std, unsigned int systems)
{
	for (const struct raster *raster = rasters; raster < rasters + RASTER_COUNT; raster++)
		if (systems & raster_bit(raster) && !(std & raster->std))
			return raster;
	return NULL;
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
	if (need->live && !board_node(board, "live-in"))
		return "has no live nodes";
	if (need->samples != board->samples)
		return board->samples ? "ends before a decoder: write .tbc or .u16" :
					"gives pictures: write .y4m or .png";
	if (need->sub && !board->sub_std)
		return "has no sub-picture";
	if (need->captions && !board_node(board, "vbi"))
		return "has no caption slicer";
	return NULL;
}

static const char *shipped_with(const struct need *need, unsigned int systems)
{
	if (is_svideo(need))
		return systems == NTSC ? "svhs" : systems & SECAM ? "svhs-secam" : "svhs-multi";
	if (systems == NTSC && need->comb)
		return need->dnr ? "vcr" : "ntsc";
	if (need->live && !need->dnr)
		return systems & LATIN ? "latam" : "multi";
	if (systems & (NTSC | PAL | LATIN) || need->dnr)
		return systems & LATIN ? "archive-latam" : "archive";
	return "multi";
}

const char *lease_board_for(const struct need *need, const struct raster *system)
{
	return shipped_with(need, raster_bit(system));
}

static const char *shipped_for(const struct need *need)
{
	unsigned int systems = need->main ? all_systems(need->main) : NTSC;

	if (need->sub)
		return need->captions || main_system(need->sub) & (NTSC | PAL | LATIN) ? "pip67" :
											 "pip83";
	/* The rest of a pipe has not been seen, and it costs nothing to be ready for SECAM. */
	if (systems == PAL && need->main->planes[0].size < 0)
		systems |= SECAM;
	return shipped_with(need, systems);
}

/* @systems picks those of the main input that the board must have. */
static bool suits(const struct board *board, const struct need *need,
		  unsigned int (*systems)(const struct source *))
{
	if (need->name)
		return board_is(board, need->name);
	if (need->main && lacking(board->std, systems(need->main)))
		return false;
	if (need->sub && !need->captions && lacking(board->sub_std, main_system(need->sub)))
		return false;
	return !obstacle(board, need) && (board->svideo || !is_svideo(need) || need->sub) &&
	       (!need->dnr || board_node(board, "tc90a11"));
}

static const struct board *best_of(const struct board *boards, size_t count,
				   const struct need *need,
				   unsigned int (*systems)(const struct source *))
{
	const struct board *best = NULL;

	for (const struct board *board = boards; board < boards + count; board++)
		if (suits(board, need, systems) && (!best || board_is(board, shipped_for(need))))
			best = board;
	return best;
}

static int choose(struct lease *lease, const struct need *need, const struct board *boards,
		  size_t count)
{
	const char *name = need->name ?: shipped_for(need);
	const struct board *best = best_of(boards, count, need, all_systems);
	char *why;
	int made;

	/* Where no better one can be made, a board will do that has the main system. */
	if (!best && (geteuid() || need->samples || need->sub))
		best = best_of(boards, count, need, main_system);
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
	bool alone;

	if (find(lease, need))
		return -1;
	if (obstacle(board, need))
		return fail("the board %s %s", board->name, obstacle(board, need));
	if (access(board->media, F_OK))
		return 1;
	lease->main_fd = node_open(board_node(board, "main"));
	/* Registers and the sub-picture are the board's: only jobs that leave both alone share. */
	alone = need->controls || need->sub || (lease->made && board->svideo);
	if (lease->main_fd < 0 || lock(lease, alone ? LOCK_EX : LOCK_SH))
		return -1;
	if (!xioctl(lease->main_fd, VIDIOC_QUERYCAP, &cap))
		return 0;
	close(lease->main_fd);
	lease->main_fd = -1;
	return 1;
}

static void warn_foreign(const struct board *board, v4l2_std_id std, const struct source *source)
{
	const struct raster *system = lacking(std, main_system(source)) ?:
				      lacking(std, source->systems);

	if (system)
		notice("%s%s looks like %s, which the board %s cannot decode",
		       source->colour && system != source->colour ? "part of " : "",
		       source->planes[0].name, source->colour ? system->name :
		       source->lines == 625 ? "a 625-line signal" : "a 525-line signal",
		       board->name);
}

int lease_take(struct lease *lease, const struct need *need)
{
	const struct board *board = &lease->board;
	int status;

	*lease = (struct lease){ .main_fd = -1, .sub_fd = -1 };
	do
		status = reserve(lease, need);
	while (status > 0 && !lease->made);
	if (status)
		return status < 0 ? -1 : fail("the board %s has been removed", board->name);

	if (need->main)
		warn_foreign(board, board->std, need->main);
	if (need->sub && !need->captions)
		warn_foreign(board, board->sub_std, need->sub);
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
	/* A live stream may never end. Unless it has set controls, nothing need wait for it. */
	if (need->live && !need->controls && !need->sub)
		flock(lease->main_fd, LOCK_UN);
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
