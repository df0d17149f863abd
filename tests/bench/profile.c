// SPDX-License-Identifier: GPL-2.0
/*
 * Times each stage of a harness's path, by giving it a model whose calls read
 * the clock and then go to the real one. Time in a stage that another one called
 * counts for the inner stage alone.
 */

#include <string.h>
#include <time.h>

#include "harness.h"

#define MAX_TIMED	(2 * PATH_MAX_STAGES + 2)
#define MAX_STEPS	256

/* Accounts of the work that is in no stage. The stages' own follow. */
enum { ACCOUNT_INPUT, ACCOUNT_OUTPUT, ACCOUNT_STAGES };

static struct timed {
	struct chip_model model;
	const struct chip_model *real;
} timed[MAX_TIMED];

static unsigned int num_timed, account;
static double spent[ACCOUNT_STAGES + MAX_TIMED], last, clock_cost;

static double read_clock(clockid_t clock)
{
	struct timespec time;

	clock_gettime(clock, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static double now(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

/* Returns the account that was running. */
static unsigned int charge_to(unsigned int next)
{
	unsigned int before = account;
	double time = now();

	spent[account] += time - last - clock_cost;
	last = time;
	account = next;
	return before;
}

static const struct timed *timed_of(const struct stage *stage)
{
	return (const struct timed *)stage->model;
}

static unsigned int enter(const struct stage *stage)
{
	return charge_to(ACCOUNT_STAGES + (timed_of(stage) - timed));
}

static void timed_line(struct stage *stage, const struct dsp_line *line)
{
	unsigned int caller = enter(stage);

	timed_of(stage)->real->line(stage, line);
	charge_to(caller);
}

static void timed_row(struct stage *stage, struct dsp_row *row)
{
	unsigned int caller = enter(stage);

	timed_of(stage)->real->row(stage, row);
	charge_to(caller);
}

static bool timed_overlay(const struct stage *stage, const struct dsp_row *row,
			  struct chip_insert *insert)
{
	unsigned int caller = enter(stage);
	bool shown = timed_of(stage)->real->overlay(stage, row, insert);

	charge_to(caller);
	return shown;
}

void profile_reset(void)
{
	double began = now();

	for (int i = 0; i < 999; i++)
		now();
	clock_cost = (now() - began) / 1000;
	num_timed = 0;
}

/* Gives the next accounts to the stages of @h, and then to its end if it has one. */
void profile_attach(struct harness *h)
{
	const struct path_plan *plan = &h->wiring.plan;

	for (unsigned int i = 0; i < plan->num_stages + (plan->end != PATH_END_NONE); i++) {
		struct stage *stage = path_stage(h->player.path, i);
		struct timed *t = &timed[num_timed++];

		t->real = stage->model;
		t->model = *stage->model;
		t->model.line = timed_line;
		t->model.row = timed_row;
		t->model.overlay = timed_overlay;
		stage->model = &t->model;
	}
}

/* Plays one frame of each stream, and gives the seconds in each account. @sub may be NULL. */
void profile_frame(struct harness *h, const void *samples, struct harness *sub,
		   const void *sub_samples, const struct path_format *output, void *buffer,
		   double *seconds)
{
	charge_to(ACCOUNT_INPUT);
	memset(spent, 0, sizeof(spent));
	path_expect(h->player.path, output->encoding);
	if (sub)
		harness_play(sub, sub_samples, true);
	harness_play(h, samples, true);
	charge_to(ACCOUNT_OUTPUT);
	harness_read(h, output, buffer);
	charge_to(ACCOUNT_INPUT);
	memcpy(seconds, spent, (ACCOUNT_STAGES + num_timed) * sizeof(*spent));
}

/* Plays one frame, and gives the seconds of each call that the kernel holds the FPU for. */
unsigned int profile_steps(struct harness *h, const void *samples,
			   const struct path_format *output, void *buffer, double *seconds)
{
	unsigned int count = 0, row = 0;
	bool playing = true;

	path_feed(h->player.path, samples, false);
	while ((playing || (output && row < output->height)) && count < MAX_STEPS) {
		double began = now();

		if (playing)
			playing = path_step(h->player.path) != PATH_DONE;
		else
			row = path_read(h->player.path, output, buffer, row);
		seconds[count++] = now() - began;
	}
	return count;
}

/* Plays one frame, and gives the scheduler's accounts. One thread has only the elapsed time. */
void profile_threads(struct harness *h, const void *samples, const struct path_format *output,
		     void *buffer, double *seconds)
{
	double began = read_clock(CLOCK_THREAD_CPUTIME_ID);

	if (h->scheduler)
		scheduler_take_accounts(h->scheduler, seconds);
	harness_play(h, samples, true);
	harness_read(h, output, buffer);
	if (h->scheduler)
		scheduler_take_accounts(h->scheduler, seconds);
	else
		seconds[SCHEDULER_ELAPSED] = read_clock(CLOCK_THREAD_CPUTIME_ID) - began;
}

size_t profile_state_size(const struct harness *h)
{
	return path_size(&h->wiring.plan);
}
