// SPDX-License-Identifier: GPL-2.0
/* The use of a board for one job, after which all is as it was. */
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "dts.h"
#include "engine/engine.h"
#include "lease.h"
#include "util/interrupt.h"
#include "util/util.h"

#define NTSC	(1U << RASTER_NTSC)
#define PAL	(1U << RASTER_PAL)
#define SECAM	(1U << RASTER_SECAM)
#define LATIN	(1U << RASTER_PAL_M | 1U << RASTER_PAL_N)

int need_engine(struct need *need, const char *name)
{
	if (!name || !strcasecmp(name, "auto"))
		return 0;
	if (!strcasecmp(name, kernel_engine.name))
		need->engine = &kernel_engine;
	else if (!strcasecmp(name, embedded_engine.name))
		need->engine = &embedded_engine;
	else
		return fail("--engine must be auto, kernel or embedded, not '%s'", name);
	return 0;
}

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

/* Chooses the input for the job. Returns false if the board lacks the one that was named. */
static bool choose_input(struct board *board, const struct need *need)
{
	const struct node *feeder;

	if (!need->input) {
		board_prefer_kind(board, is_svideo(need));
		return true;
	}
	if (board_use_input(board, need->input))
		return true;

	/* A connector that only the inset takes is no input of the main picture. */
	feeder = need->live ? board_feeder(board, need->input) : NULL;
	if (!feeder)
		return false;
	board->svideo = feeder->svideo;
	board->std = board->sub_std;
	return true;
}

/* Why the board cannot do the job at all, or NULL. */
static const char *obstacle(const struct board *board, const struct need *need)
{
	if (!board_node(board, "main"))
		return "has no mem2mem node";
	if (board->svideo && !is_svideo(need))
		return board->num_inputs > 1 ? "needs --chroma for that input" :
					       "has an S-Video input, which needs --chroma";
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

	if (need->samples)
		return "yc";
	if (need->input)
		return "tv";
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
	/* A connector is named on a board that is there. A foreign signal gets a notice. */
	if (need_is_one_feed(need))
		return board_node(board, "live-in");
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

/* Only the kernel has live nodes. */
static bool needs_kernel(const struct need *need)
{
	return need->engine == &kernel_engine || need->live;
}

/* The board to take of those that are present, or NULL if one is to be made. */
static const struct board *choose(const struct need *need, const struct board *boards, size_t count)
{
	const struct board *best = best_of(boards, count, need, all_systems);
	bool can_make = !(needs_kernel(need) && geteuid());

	/* With --engine kernel, root gets the best board even if a lesser one is present. */
	if (need->engine == &kernel_engine && !need->name && !need->samples && can_make)
		return NULL;
	/* Where no better one can be made, a board will do that has the main system. */
	if (!best && (!can_make || need->sub || need->samples))
		best = best_of(boards, count, need, main_system);
	return best;
}

static int make(struct lease *lease, const struct need *need)
{
	const char *name = need->name ?: shipped_for(need);
	char *why;
	int made;

	if (strchr(name, '/') && !dts_is_file(name) && need->engine == &embedded_engine)
		return fail("--engine embedded takes a board's name or a .dts file, not %s", name);
	if (strchr(name, '/') && !dts_is_file(name))
		return fail("%s is no node of a board that is free; 'tvchips boards' lists them",
			    name);

	if (!needs_kernel(need)) {
		lease->made = true;
		return board_embed(&lease->board, name);
	}
	why = xasprintf("the board %s is needed: ", name);
	made = board_make(&lease->board, name, need->name ? "" : why, &lease->claim);
	free(why);
	lease->made = made > 0;
	return made < 0 ? -1 : 0;
}

static int find(struct lease *lease, const struct need *need)
{
	struct board *boards = xalloc(MAX_BOARDS * sizeof(*boards));
	bool denied = false;
	size_t count = need->engine == &embedded_engine ? 0 : boards_find_free(boards, &denied);
	const struct board *present;
	size_t kept = 0;

	/* A board that was named stays in the list, to be refused with its inputs. */
	for (size_t i = 0; i < count; i++)
		if (choose_input(&boards[i], need) || need->name || count == 1)
			boards[kept++] = boards[i];

	present = choose(need, boards, kept);
	if (present)
		lease->board = *present;
	free(boards);
	if (!count && denied && needs_kernel(need))
		return fail(NO_PERMISSION);
	return present ? 0 : make(lease, need);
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

/* Returns 1 if the board has been unloaded meanwhile. */
static int reserve(struct lease *lease, const struct need *need)
{
	const struct board *board = &lease->board;
	struct v4l2_capability cap;
	bool alone;

	if (find(lease, need))
		return -1;
	if (!choose_input(&lease->board, need))
		return board_refuse_input(board, need->input);
	if (obstacle(board, need))
		return fail("the board %s %s", board->name, obstacle(board, need));
	if (board->embedded)
		return 0;
	if (access(board->media, F_OK))
		return 1;
	lease->main_fd = node_open(board_node(board, "main"));
	/* Registers and the sub-picture are the board's: only jobs that leave both alone share. */
	alone = need->controls || need->sub ||
		(board->input != board->shown && !need_is_one_feed(need));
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

	*lease = (struct lease){ .claim = -1, .main_fd = -1, .sub_fd = -1 };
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
		if (need->input)
			notice("the input %s is composite, so Y and C are mixed", need->input);
		else
			notice("the board %s has no S-Video input, so Y and C are mixed",
			       board->name);
		source_mix_chroma(need->main);
	}
	if (need->sub)
		source_mix_chroma(need->sub);
	if (need->sub && !board->embedded) {
		lease->sub_fd = node_open(board_node(board, "sub"));
		if (lease->sub_fd < 0)
			return -1;
	}
	/*
	 * A live stream may never end. Unless it has set controls, nothing need wait for it.
	 * Nor may the feeders of a board's other connectors.
	 */
	if (need_is_one_feed(need) || (need->live && !need->controls && !need->sub))
		flock(lease->main_fd, LOCK_UN);
	return controls_open(&lease->controls, board);
}

void lease_advise(const struct lease *lease, const struct need *need)
{
	const char *best = shipped_for(need);

	if (!need->name && !need->samples && !need->input && !board_is(&lease->board, best))
		notice("taking the present board %s; the best for this input is --board %s",
		       lease->board.name, best);
}

void lease_end(struct lease *lease)
{
	controls_undo(&lease->controls);
	controls_close(&lease->controls);
	if (lease->sub_fd >= 0)
		close(lease->sub_fd);
	if (lease->main_fd >= 0)
		close(lease->main_fd);
	if (lease->claim >= 0)
		board_give_up(&lease->board, lease->claim);
	engine_close(lease->board.embedded);
}
