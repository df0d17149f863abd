// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the controls with which the drivers write given registers. The drivers are the only
 * statement of what a control does, so they are asked: each control is taken through its range
 * in the embedded engine, and keeps the value that brings the models' registers nearest.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "engine/registers.h"
#include "fit.h"
#include "util/util.h"

/* A wrong field costs this, and then its distance, which leads a search that has to go in steps. */
#define WRONG_FIELD	1024

/* A control with more values than this is forced only to its boldest and its default. */
#define FEW_VALUES	16

/* Ends a search for registers that no controls give. It is a count, so the result repeats. */
#define MAX_TRIALS	150000

/* The standards that a driver can tell apart. A standard's values are their combinations. */
static const v4l2_std_id systems[] = {
	V4L2_STD_NTSC, V4L2_STD_PAL, V4L2_STD_SECAM, V4L2_STD_NTSC_443, V4L2_STD_PAL_60,
	V4L2_STD_PAL_M, V4L2_STD_PAL_N | V4L2_STD_PAL_Nc, V4L2_STD_NTSC_M_JP,
};

static bool is_standard(const struct knob *knob)
{
	return !knob->control->query.id;
}

static long num_values(const struct knob *knob)
{
	const struct v4l2_queryctrl *query = &knob->control->query;

	if (is_standard(knob))
		return (1 << ARRAY_SIZE(systems)) - 1;
	return ((long)query->maximum - query->minimum) / MAX(query->step, 1) + 1;
}

static int nth_value(const struct knob *knob, long n)
{
	const struct v4l2_queryctrl *query = &knob->control->query;
	int std = 0;

	if (!is_standard(knob))
		return query->minimum + n * MAX(query->step, 1);
	for (size_t i = 0; i < ARRAY_SIZE(systems); i++)
		std |= (n + 1) >> i & 1 ? systems[i] : 0;
	return std & query->default_value;
}

/* A driver may refuse a value, which is no error here. */
static bool set(struct fit *fit, const struct knob *knob, int value)
{
	fit->trials++;
	return control_try(knob->control, value);
}

static int get(const struct knob *knob)
{
	int value = 0;

	control_get(knob->control, &value);
	return value;
}

static int *save_values(const struct fit *fit)
{
	int *values = xalloc(fit->num_knobs * sizeof(*values));

	for (size_t i = 0; i < fit->num_knobs; i++)
		values[i] = get(&fit->knobs[i]);
	return values;
}

/* One control can move or limit another, so this takes two rounds. */
static void restore_values(struct fit *fit, const int *values)
{
	for (size_t n = 0; n < 2 * fit->num_knobs; n++) {
		size_t i = n % fit->num_knobs;

		if (get(&fit->knobs[i]) != values[i])
			set(fit, &fit->knobs[i], values[i]);
	}
}

static long goal_cost(const struct goal *goal, const uint16_t *regs, const uint16_t *wrong)
{
	uint16_t rest[TVCHIP_MAX_REGS];
	long cost = 0;

	memcpy(rest, wrong, sizeof(rest));
	for (const struct field *field = goal->chip->fields; field->name; field++) {
		int distance;

		if (!tvchip_field_get(wrong, field->bits) ||
		    !chip_field_applies(goal->chip, field, goal->regs))
			continue;
		distance = tvchip_field_get(regs, field->bits) -
			   tvchip_field_get(goal->regs, field->bits);
		cost += WRONG_FIELD + MIN(abs(distance), WRONG_FIELD);
		tvchip_field_set(rest, field->bits, 0);
	}
	for (unsigned int reg = 0; reg < TVCHIP_MAX_REGS; reg++)
		cost += rest[reg] ? WRONG_FIELD * __builtin_popcount(rest[reg]) : 0;
	return cost;
}

/* How far the chips are from the goals, and in which bits */
static long measure(const struct fit *fit, struct bits *wrong)
{
	long cost = 0;

	for (unsigned int i = 0; i < fit->num_goals; i++) {
		const struct goal *goal = &fit->goals[i];
		uint16_t regs[TVCHIP_MAX_REGS];

		engine_registers(fit->controls->board->embedded, goal->node, regs);
		for (unsigned int reg = 0; reg < TVCHIP_MAX_REGS; reg++)
			wrong->of[i][reg] = (regs[reg] ^ goal->regs[reg]) & goal->mask[reg];
		cost += goal_cost(goal, regs, wrong->of[i]);
	}
	return cost;
}

static void note_reach(struct fit *fit, struct knob *knob, const struct bits *a,
		       const struct bits *b)
{
	for (unsigned int i = 0; i < fit->num_goals; i++) {
		for (unsigned int reg = 0; reg < TVCHIP_MAX_REGS; reg++) {
			uint16_t moved = a->of[i][reg] ^ b->of[i][reg];

			knob->reach.of[i][reg] |= moved;
			fit->reach.of[i][reg] |= moved;
			knob->acts |= moved;
		}
	}
}

static bool overlap(const struct fit *fit, const struct bits *a, const struct bits *b)
{
	for (unsigned int i = 0; i < fit->num_goals; i++)
		for (unsigned int reg = 0; reg < TVCHIP_MAX_REGS; reg++)
			if (a->of[i][reg] & b->of[i][reg])
				return true;
	return false;
}

/* Of two values that are as good, the nearer to the default. A standard is best left wide. */
static bool is_plainer(const struct knob *knob, int value, int other)
{
	long plain = knob->control->query.default_value;

	if (is_standard(knob))
		return __builtin_popcount(value) > __builtin_popcount(other);
	return labs(value - plain) < labs(other - plain);
}

/* Gives one control its best value, and says whether that is an improvement. */
static bool sweep(struct fit *fit, struct knob *knob)
{
	int *values = save_values(fit), best = get(knob);
	struct bits before, wrong;
	long start = measure(fit, &before), least = start;

	for (long n = 0; n < num_values(knob); n++) {
		int value = nth_value(knob, n);
		long cost;

		if (!set(fit, knob, value))
			continue;
		cost = measure(fit, &wrong);
		note_reach(fit, knob, &before, &wrong);
		if (cost < least || (cost == least && is_plainer(knob, value, best))) {
			least = cost;
			best = value;
		}
	}
	restore_values(fit, values);
	if (least < start) {
		set(fit, knob, best);
		least = measure(fit, &wrong);
		if (least >= start)
			restore_values(fit, values);
	}
	free(values);
	return least < start;
}

/*
 * Sweeps all controls until nothing improves. With @held it takes only the others that reach
 * a wrong bit, or that have done nothing so far and may have been waiting for it.
 */
static long descend(struct fit *fit, const struct knob *held)
{
	struct bits wrong;
	bool improved;

	do {
		improved = false;
		for (struct knob *knob = fit->knobs; knob < fit->knobs + fit->num_knobs; knob++) {
			measure(fit, &wrong);
			if (knob != held &&
			    (!held || !knob->acts || overlap(fit, &knob->reach, &wrong)))
				improved |= sweep(fit, knob);
		}
	} while (improved && fit->trials < MAX_TRIALS);
	return measure(fit, &wrong);
}

/* The value that does most for the bits that are wrong now, whatever it does to the others */
static int boldest_value(struct fit *fit, const struct knob *knob)
{
	struct fit narrow = *fit;
	struct bits wrong;
	int best = get(knob);
	long least = measure(fit, &wrong);

	for (unsigned int i = 0; i < fit->num_goals; i++) {
		struct goal *goal = &narrow.goals[i];

		memcpy(goal->mask, wrong.of[i], sizeof(goal->mask));
		for (const struct field *field = goal->chip->fields; field->name; field++)
			if (tvchip_field_get(wrong.of[i], field->bits))
				tvchip_field_set(goal->mask, field->bits, UINT16_MAX);
	}
	for (long n = 0; n < num_values(knob); n++) {
		long cost = set(fit, knob, nth_value(knob, n)) ? measure(&narrow, &wrong) : least;

		if (cost < least) {
			least = cost;
			best = nth_value(knob, n);
		}
	}
	return best;
}

/*
 * Some values pay only once other controls have followed, such as a mode that rescales them, or
 * a threshold from which another is counted. Tries values of @knob in that way, and keeps the
 * first that improves.
 */
static bool force(struct fit *fit, const struct knob *knob)
{
	int *values = save_values(fit), present = get(knob);
	bool few = num_values(knob) <= FEW_VALUES, improved = false;
	struct bits wrong;
	long start = measure(fit, &wrong);

	for (long n = 0; n < (few ? num_values(knob) : 2) && !improved; n++) {
		int value = few ? nth_value(knob, n) :
			    n ? knob->control->query.default_value : boldest_value(fit, knob);

		restore_values(fit, values);
		if (value != present && fit->trials < MAX_TRIALS && set(fit, knob, value))
			improved = descend(fit, knob) < start;
	}
	if (!improved)
		restore_values(fit, values);
	free(values);
	return improved;
}

/*
 * Several controls may have overridden a choice that the driver would have made better.
 * Gives all that reach a wrong bit their defaults, and keeps @knob there while the others return.
 */
static bool withdraw(struct fit *fit, const struct knob *knob)
{
	int *values = save_values(fit);
	struct bits wrong;
	long start = measure(fit, &wrong);
	bool improved;

	for (struct knob *other = fit->knobs; other < fit->knobs + fit->num_knobs; other++)
		if (overlap(fit, &other->reach, &wrong))
			set(fit, other, other->control->query.default_value);
	improved = descend(fit, knob) < start;
	if (!improved)
		restore_values(fit, values);
	free(values);
	return improved;
}

static bool force_any(struct fit *fit)
{
	struct bits wrong;

	measure(fit, &wrong);
	for (struct knob *knob = fit->knobs; knob < fit->knobs + fit->num_knobs; knob++)
		if (overlap(fit, &knob->reach, &wrong) && fit->trials < MAX_TRIALS &&
		    (withdraw(fit, knob) || force(fit, knob)))
			return true;
	return false;
}

static bool is_knob(const struct fit *fit, const struct control *control)
{
	if (!control->node->is_chip)
		return control == controls_find(fit->controls, control->node->label, "Standard");
	for (unsigned int i = 0; i < fit->num_goals; i++)
		if (control->node->number == fit->goals[i].node)
			return true;
	return false;
}

void fit_run(struct fit *fit)
{
	const struct controls *controls = fit->controls;

	fit->knobs = xalloc(controls->count * sizeof(*fit->knobs));
	for (size_t i = 0; i < controls->count; i++)
		if (is_knob(fit, &controls->list[i]))
			fit->knobs[fit->num_knobs++].control = &controls->list[i];

	while (descend(fit, NULL) && force_any(fit))
		;
}
