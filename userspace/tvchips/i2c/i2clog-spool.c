// SPDX-License-Identifier: GPL-2.0
/* Keeps a log's messages in a temporary file, and joins the rows that have a byte each. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "i2clog-spool.h"

/* A byte and its acknowledge on a clock of 2 kHz, which is slower than any television's */
#define SLOWEST_BYTE_NS	4500000

/* /var/tmp comes first, since /tmp is often in memory. */
static FILE *temporary_file(void)
{
	const char * const folders[] = { getenv("TMPDIR"), "/var/tmp", "/tmp", "/dev/shm" };
	FILE *file = NULL;

	for (size_t i = !folders[0]; i < ARRAY_SIZE(folders) && !file; i++) {
		char *path = xasprintf("%s/tvchips-XXXXXX", folders[i]);
		int fd = mkostemp(path, O_CLOEXEC);

		if (fd >= 0) {
			unlink(path);
			file = fdopen(fd, "w+");
		}
		free(path);
	}
	if (!file)
		fail_errno("cannot make a temporary file; set TMPDIR to a folder for it");
	return file;
}

struct spool *spool_new(void)
{
	FILE *file = temporary_file();
	struct spool *spool;

	if (!file)
		return NULL;
	spool = xalloc(sizeof(*spool));
	spool->file = file;
	spool->notation.address_radixes = ANY_RADIX;
	spool->notation.data_radixes = ANY_RADIX;
	return spool;
}

void spool_free(struct spool *spool)
{
	if (spool)
		fclose(spool->file);
	free(spool);
}

void spool_add(struct spool *spool, const struct draft *message)
{
	const struct record *head = &message->head;
	unsigned int use = head->undirected ? USED_SOMEHOW :
			   head->read ? USED_TO_READ : USED_TO_WRITE;

	if (head->withdrawn)
		return;
	for (enum radix radix = 0; radix < NUM_RADIXES; radix++)
		spool->notation.uses[radix][head->address.as[radix]] |= use;
	spool->count++;
	spool->untimed |= head->time == NO_TIME;
	spool->joins |= head->join != JOIN_NEVER;

	fwrite_unlocked(head, sizeof(*head), 1, spool->file);
	if (head->len)
		fwrite_unlocked(message->bytes, sizeof(*message->bytes), head->len, spool->file);
}

static void read_ahead(struct spool *spool)
{
	spool->has_next = fread_unlocked(&spool->next, sizeof(spool->next), 1, spool->file) == 1;
}

void spool_rewind(struct spool *spool)
{
	fseeko(spool->file, 0, SEEK_SET);
	read_ahead(spool);
}

/* Adds the bytes of the record that was read ahead to the first @len of &spool.bytes. */
static int take_bytes(struct spool *spool, size_t len)
{
	struct number byte;

	if (len + spool->next.len > MAX_MESSAGE)
		return fail("the log has a message of more than %d bytes", MAX_MESSAGE);
	for (size_t i = 0; i < spool->next.len; i++)
		if (fread_unlocked(&byte, sizeof(byte), 1, spool->file) == 1)
			spool->bytes[len + i] = byte.as[spool->notation.data_radix];
	read_ahead(spool);
	return ferror(spool->file) ? fail_errno("cannot read a temporary file") : 0;
}

static unsigned int next_address(const struct spool *spool)
{
	const struct notation *notation = &spool->notation;

	return spool->next.address.as[notation->address_radix] >> (notation->bits - 7);
}

/*
 * Logic 2 gives every row the packet number 0, so only a pause shows where a message ends.
 * The least time between two bytes is taken for each device, within four times that of the
 * fastest: a device may have no message with two bytes.
 */
static int measure_bytes(struct spool *spool, const char *name)
{
	int64_t before = 0, fastest = SLOWEST_BYTE_NS;

	for (size_t i = 0; i < ARRAY_SIZE(spool->byte_time); i++)
		spool->byte_time[i] = SLOWEST_BYTE_NS;
	for (spool_rewind(spool); spool->has_next;) {
		int64_t *least = &spool->byte_time[next_address(spool)];

		if (spool->next.join != JOIN_NEVER && !spool->untimed) {
			*least = MIN(*least, spool->next.time - before);
			fastest = MIN(fastest, *least);
		}
		before = spool->next.time;
		if (take_bytes(spool, 0))
			return -1;
	}
	for (size_t i = 0; i < ARRAY_SIZE(spool->byte_time); i++)
		spool->byte_time[i] = MIN(spool->byte_time[i], 4 * MAX(fastest, 0));

	if (spool->numbered)
		return 0;
	if (spool->untimed || fastest <= 0)
		return fail("%s has neither packet numbers nor rising times to tell messages apart",
			    name);
	notice("%s numbers no packets, so pauses tell its messages apart; %s", name,
	       "Logic 2's data table has the start conditions");
	return 0;
}

int spool_finish(struct spool *spool, const char *name)
{
	if (fflush(spool->file) || ferror(spool->file))
		return fail_errno("cannot write a temporary file; set TMPDIR to a larger folder");
	if (notation_settle(&spool->notation, name) || (spool->joins && measure_bytes(spool, name)))
		return -1;
	spool_rewind(spool);
	return 0;
}

/* A new message's first byte is at least two bytes' time away, since its address comes between. */
static bool next_joins(const struct spool *spool, int64_t before)
{
	if (!spool->has_next || spool->next.join == JOIN_NEVER)
		return false;
	if (spool->numbered && (spool->next.join == JOIN_SAME_PACKET || spool->untimed))
		return true;
	return spool->next.time - before < spool->byte_time[next_address(spool)] * 19 / 10;
}

int spool_next(struct spool *spool, struct i2c_message *message)
{
	const struct notation *notation = &spool->notation;
	const struct record *next = &spool->next;
	int64_t time;

	if (!spool->has_next)
		return 0;
	*message = (struct i2c_message){
		.bus = next->bus, .address = next_address(spool), .partial = next->partial,
		.read = next->read ||
			(notation->bits == 8 && next->address.as[notation->address_radix] & 1),
		.time = spool->untimed ? 0 : next->time, .bytes = spool->bytes,
	};
	do {
		size_t len = message->len;

		time = next->time;
		message->error = next->error;
		message->len += next->len;
		if (take_bytes(spool, len))
			return -1;
	} while (next_joins(spool, time));
	return 1;
}
