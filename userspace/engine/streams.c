// SPDX-License-Identifier: GPL-2.0
/* A board's streams. The caller's thread plays them, into and out of the caller's memory. */
#include "board.h"
#include "nodes/format.h"
#include "player/route.h"
#include "player/verdict.h"

int engine_start(struct engine_board *board, struct v4l2_pix_format *input,
		 struct v4l2_pix_format *result, unsigned int look_ahead, unsigned int threads)
{
	struct vicvbs_path *path = &board->paths[TVBOARD_MAIN];
	struct path_format samples;
	int ret;

	if (look_ahead > board->info.look_ahead)
		return -ERANGE;

	vicvbs_try_input(vicvbs_path_is_svideo(path), input);
	vicvbs_try_result(path, input, result);
	samples = vicvbs_path_format(input);
	board->result = vicvbs_path_format(result);

	engine_stop(board);
	ret = vicvbs_player_alloc(&board->main, path, board->sub.path ? &board->sub : NULL,
				  threads);
	if (ret)
		return ret;
	vicvbs_route(path, VICVBS_ROUTE_BY_DRIVERS, &board->main.plan);
	vicvbs_player_start(&board->main, &samples);
	board->main.look_ahead = look_ahead;
	return 0;
}

void engine_stop(struct engine_board *board)
{
	vicvbs_player_free(&board->main);
}

unsigned int engine_play(struct engine_board *board, const void *samples, const void *sub,
			 void *result)
{
	struct vicvbs_player *player = &board->main;
	bool first = !player->played;

	path_expect(player->path, board->result.encoding);
	if (sub) {
		/* PIP chips must know the main picture's standard before they store theirs. */
		vicvbs_player_rehearse(player, samples);
		engine_play_sub(board, sub);
	}
	if (samples)
		vicvbs_player_play(player, samples);
	else
		vicvbs_player_run(player, NULL);
	vicvbs_player_read(player, &board->result, result);
	return vicvbs_frame_flags(player->path, first && player->look_ahead);
}

static void vbi_passed(struct vicvbs_player *player)
{
	vicvbs_slicer_field(&container_of(player, struct engine_board, sub)->slicer);
}

static void give_captions(struct vicvbs_slicer *slicer)
{
	struct engine_board *board = container_of(slicer, struct engine_board, slicer);
	struct v4l2_sliced_vbi_data lines[VICVBS_NUM_FIELDS];

	vicvbs_captions_to_lines(&slicer->frame, lines);
	board->sliced(board->context, lines);
}

void engine_start_sub(struct engine_board *board, struct v4l2_pix_format *input,
		      void (*sliced)(void *context, const struct v4l2_sliced_vbi_data *lines),
		      void *context)
{
	struct vicvbs_path *path = &board->paths[TVBOARD_SUB];
	struct path_format samples;

	vicvbs_try_input(vicvbs_path_is_svideo(path), input);
	samples = vicvbs_path_format(input);
	vicvbs_route(path, VICVBS_ROUTE_BY_DRIVERS, &board->sub.plan);
	vicvbs_player_start(&board->sub, &samples);

	board->sliced = sliced;
	board->context = context;
	board->slicer.frame_ended = give_captions;
	board->sub.vbi_passed = sliced && board->slicer.chip ? vbi_passed : NULL;
	vicvbs_slicer_reset(&board->slicer);
}

void engine_play_sub(struct engine_board *board, const void *samples)
{
	vicvbs_player_play(&board->sub, samples);
}

void engine_stop_sub(struct engine_board *board)
{
	vicvbs_slicer_flush(&board->slicer);
}
