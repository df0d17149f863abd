// SPDX-License-Identifier: GPL-2.0
/*
 * Sends a log's writes to the chips of a board, past their drivers. Only the board's own chips
 * are written to, never an EEPROM or a tuner that shares their bus.
 */
#include <errno.h>
#include <media/tvchips/tc9083-regs.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "engine/registers.h"
#include "replay.h"
#include "walk.h"

/* A single byte only selects a status word, and would disturb the driver's own reads. */
static bool is_write(const struct i2c_message *m)
{
	return message_is_whole(m) && !m->read && m->len > 1;
}

static struct target *find_target(struct replay *replay, const struct i2c_message *m)
{
	for (struct target *t = replay->targets; t < replay->targets + replay->count; t++)
		if (t->chip == m->chip && t->address == m->address)
			return t;
	return NULL;
}

static struct target *add_target(struct replay *replay, const struct i2c_message *m)
{
	struct target *target = &replay->targets[replay->count++];

	*target = (struct target){
		.chip = m->chip, .address = m->address, .log_bus = m->bus, .corner = -1,
		.bus.fd = -1,
	};
	snprintf(target->label, sizeof(target->label), "%s@%02x", m->chip->name, m->address);
	return target;
}

/* The TC9083 has trims for each corner, and two colours. Returns the registers that are written. */
static uint32_t note_banks(struct target *target, const struct walk *walk, uint32_t group)
{
	if (walk->sub == TC9083_SUB_MODE)
		target->corner = tvchip_field_get(walk->regs, TC9083_POS);
	if (walk->sub != TC9083_SUB_TRIM)
		return group;
	if (target->corner >= 0)
		target->trimmed |= 1U << target->corner;
	return tvchip_field_get(walk->regs, TC9083_BACKC) ?
	       group ^ (1U << TC9083_CDATA_REG | 1U << TC9083_BACK_REG) : group;
}

/* Returns false if the message is malformed. */
static bool note_registers(struct target *target, const struct i2c_message *m)
{
	struct walk walk;

	for (walk_begin(&walk, m); walk_next(&walk) && walk.count == m->chip->group;) {
		uint32_t group = ((1U << walk.count) - 1) << walk.first;

		if (m->chip == &chips[TC9083])
			group = note_banks(target, &walk, group);
		target->written |= group;
	}
	return !*walk.flaw;
}

static int survey(struct replay *replay)
{
	unsigned long count = 0, failed = 0, malformed = 0;
	const char *name = replay->log.name;
	struct i2c_message m;
	int status;

	while ((status = i2clog_next(&replay->log, &m)) > 0) {
		struct target *target;

		if (!count++)
			replay->origin = m.time;
		failed += m.chip && !m.read && m.len && !message_is_whole(&m);
		if (!is_write(&m))
			continue;
		target = find_target(replay, &m) ?: add_target(replay, &m);
		if (target->log_bus != m.bus)
			return fail("%s has a %s on both i2c-%u and i2c-%u; choose one with --bus",
				    name, target->label, target->log_bus, m.bus);
		target->writes++;
		malformed += !note_registers(target, &m);
	}
	if (!status && !replay->count)
		return fail("%s has no write that one of the five chips acknowledged", name);
	if (failed)
		notice("%s: writes that failed or were cut, and are left out: %lu", name, failed);
	if (malformed)
		notice("%s: writes that are malformed, as decode-log shows: %lu", name, malformed);
	return status;
}

int replay_open(struct replay *replay, const char *path, const struct i2clog_options *options)
{
	int status = i2clog_open(&replay->log, path, options) ?: survey(replay);

	replay->at_once |= !replay->log.timed;
	return status;
}

void replay_close(struct replay *replay)
{
	while (replay->count)
		i2cbus_close(&replay->targets[--replay->count].bus);
	i2clog_close(&replay->log);
}

bool replay_has_chip(const struct replay *replay, enum chip_id id)
{
	for (unsigned int i = 0; i < replay->count; i++)
		if (replay->targets[i].chip == &chips[id])
			return true;
	return false;
}

/* The node's device is the chip's I2C client, whose parent is the adapter. */
static int open_bus(const struct replay *replay, struct target *target)
{
	char *link = xasprintf("/sys/class/video4linux/%s/device/..", basename(target->node->path));
	char *adapter = realpath(link, NULL);
	int status = adapter ? i2cbus_open(&target->bus, adapter) :
			       fail_errno("cannot find the bus of %s", target->node->path);

	free(link);
	free(adapter);
	if (!status && !replay->real_bus && !i2cbus_is_emulated(&target->bus))
		return fail("the %s is on i2c-%ld, a real bus; --real-bus allows writing to it",
			    target->label, target->bus.number);
	return status ?: i2cbus_select(&target->bus, target->address, true);
}

static int advance(struct replay *replay)
{
	int status;

	while ((status = i2clog_next(&replay->log, &replay->next)) > 0) {
		replay->waiting = find_target(replay, &replay->next);
		if (is_write(&replay->next) && replay->waiting->node)
			return 0;
	}
	replay->waiting = NULL;
	return status;
}

int replay_attach(struct replay *replay, const struct board *board)
{
	struct target *end = replay->targets + replay->count;

	for (struct target *target = replay->targets; target < end; target++) {
		target->node = board_node(board, target->label);
		if (target->node && !board->embedded && open_bus(replay, target))
			return -1;
		replay->total += target->node ? target->writes : 0;
	}
	if (!replay->total)
		return fail("the board %s has none of the chips that %s writes to, such as %s",
			    board->name, replay->log.name, replay->targets->label);
	for (struct target *target = replay->targets; target < end; target++)
		if (!target->node)
			notice("the board %s has no %s, whose writes are left out", board->name,
			       target->label);
	i2clog_rewind(&replay->log);
	return advance(replay);
}

static int64_t now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * NS_PER_S + time.tv_nsec;
}

static void sleep_until(int64_t time)
{
	const struct timespec until = { time / NS_PER_S, time % NS_PER_S };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		;
}

/* The TC9083 takes its trims only a field after its mode, however fast the log is sent. */
static void wait_for_trims(struct target *target, unsigned int sub)
{
	if (target->chip != &chips[TC9083] || sub != TC9083_SUB_TRIM || !target->mode_sent)
		return;
	if (target->node->embedded)
		engine_wait(TC9083_TRIM_WAIT_625_US);
	else
		sleep_until(target->mode_time + TC9083_TRIM_WAIT_625_US * 1000LL);
	target->mode_sent = false;
}

static int send_next(struct replay *replay)
{
	const struct i2c_message *m = &replay->next;
	struct target *target = replay->waiting;
	const struct node *node = target->node;
	int error;

	wait_for_trims(target, m->bytes[0]);
	error = node->embedded ? -engine_write(node->embedded, node->number, m->bytes, m->len) :
				 -i2cbus_send(&target->bus, m->bytes, m->len);
	if (error && error != ENXIO && error != EREMOTEIO)
		return fail("cannot write %zu bytes to the %s: %s", m->len, target->label,
			    strerror(error));
	if (target->chip == &chips[TC9083] && m->bytes[0] == TC9083_SUB_MODE) {
		target->mode_sent = true;
		target->mode_time = now();
	}
	replay->sent++;
	replay->refused += !!error;
	return advance(replay);
}

bool replay_is_due(const struct replay *replay, int64_t time)
{
	return replay->waiting && (replay->at_once || replay->next.time - replay->origin < time);
}

int replay_until(struct replay *replay, int64_t time)
{
	while (replay_is_due(replay, time))
		if (send_next(replay))
			return -1;
	return 0;
}

int replay_run(struct replay *replay)
{
	int64_t start = now();

	while (replay->waiting) {
		if (!replay_is_due(replay, now() - start))
			sleep_until(start + (replay->next.time - replay->origin));
		if (send_next(replay))
			return -1;
	}
	return 0;
}

int replay_finish(const struct replay *replay)
{
	if (replay->sent && replay->refused == replay->sent)
		return fail("the board's chips acknowledged none of the writes of %s",
			    replay->log.name);
	if (replay->refused)
		notice("writes that the board's chips did not acknowledge: %lu", replay->refused);
	if (replay->sent < replay->total)
		notice("the picture ended after %lu of the log's %lu writes; %s", replay->sent,
		       replay->total, "--at-once sends them all first");
	return 0;
}
