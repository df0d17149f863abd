// SPDX-License-Identifier: GPL-2.0
/*
 * Decodes FLAC with libFLAC. The header's count of samples is not believed: an
 * encoder on a pipe leaves it out, and its 36 bits overflow in half an hour.
 */
#include <FLAC/stream_decoder.h>
#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "flac.h"
#include "util/util.h"

/* Where that count lies in a native stream: the low half of this byte, and four more. */
#define COUNT_AT	21

/* Holds two of the largest frames. */
#define TAIL_BYTES	(1 << 19)

/**
 * struct flac - a stream
 * @coded:	its file
 * @decoder:	libFLAC's state
 * @ogg:	it is in an Ogg container
 * @info:	its header
 * @size:	bytes that it decodes to, or -1
 * @start:	the place of @block in those
 * @length:	bytes in @block
 * @used:	how many have been taken
 * @in_order:	all has been decoded from the start on, so that errors are the file's
 * @damaged:	that has been said
 * @failed:	an error has been reported
 * @block:	the last frame
 */
struct flac {
	struct infile coded;
	FLAC__StreamDecoder *decoder;
	bool ogg;
	FLAC__StreamMetadata_StreamInfo info;
	off_t size;
	off_t start;
	size_t length;
	size_t used;
	bool in_order;
	bool damaged;
	bool failed;
	uint16_t block[FLAC__MAX_BLOCK_SIZE + 1];
};

bool flac_is(const char magic[FLAC_MAGIC_SIZE])
{
	return !memcmp(magic, "fLaC", 4) ||
	       (!memcmp(magic, "OggS", 4) && !memcmp(magic + 29, "FLAC", 4));
}

static FLAC__StreamDecoderReadStatus on_read(const FLAC__StreamDecoder *decoder, FLAC__byte *data,
					     size_t *size, void *context)
{
	struct flac *flac = context;
	off_t from = flac->coded.position;
	ssize_t got = infile_read(&flac->coded, data, *size);

	flac->failed |= got < 0;
	*size = MAX(got, 0);
	for (off_t i = MAX(from, COUNT_AT); !flac->ogg && i < MIN(from + got, COUNT_AT + 5); i++)
		data[i - from] &= i == COUNT_AT ? 0xf0 : 0;
	return got < 0 ? FLAC__STREAM_DECODER_READ_STATUS_ABORT :
	       got ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE :
		     FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
}

static FLAC__StreamDecoderSeekStatus on_seek(const FLAC__StreamDecoder *decoder,
					     FLAC__uint64 offset, void *context)
{
	struct infile *coded = &((struct flac *)context)->coded;

	if (coded->size < 0)
		return FLAC__STREAM_DECODER_SEEK_STATUS_UNSUPPORTED;
	coded->position = MIN(offset, (FLAC__uint64)coded->size);
	return FLAC__STREAM_DECODER_SEEK_STATUS_OK;
}

static FLAC__StreamDecoderTellStatus on_tell(const FLAC__StreamDecoder *decoder,
					     FLAC__uint64 *offset, void *context)
{
	*offset = ((struct flac *)context)->coded.position;
	return FLAC__STREAM_DECODER_TELL_STATUS_OK;
}

static FLAC__StreamDecoderLengthStatus on_length(const FLAC__StreamDecoder *decoder,
						 FLAC__uint64 *length, void *context)
{
	*length = ((struct flac *)context)->coded.size;
	return FLAC__STREAM_DECODER_LENGTH_STATUS_OK;
}

static FLAC__bool on_eof(const FLAC__StreamDecoder *decoder, void *context)
{
	const struct flac *flac = context;

	/* The Ogg layer may still hold pages. */
	return !flac->ogg && flac->coded.position == flac->coded.size;
}

static FLAC__StreamDecoderWriteStatus on_frame(const FLAC__StreamDecoder *decoder,
					       const FLAC__Frame *frame,
					       const FLAC__int32 * const channels[], void *context)
{
	unsigned int shift = 32 - frame->header.bits_per_sample;
	struct flac *flac = context;

	for (unsigned int i = 0; i < frame->header.blocksize; i++)
		flac->block[i] = htole16(((uint32_t)channels[0][i] << shift >> 16) ^ 0x8000);
	flac->start = flac->in_order ? flac->start + flac->length :
				       2 * frame->header.number.sample_number;
	flac->length = 2 * frame->header.blocksize;
	flac->used = 0;
	return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

static void on_header(const FLAC__StreamDecoder *decoder, const FLAC__StreamMetadata *header,
		      void *context)
{
	((struct flac *)context)->info = header->data.stream_info;
}

static void on_error(const FLAC__StreamDecoder *decoder, FLAC__StreamDecoderErrorStatus error,
		     void *context)
{
	struct flac *flac = context;

	if (flac->in_order && flac->length && !flac->damaged) {
		notice("%s is damaged, first after %lld samples", flac->coded.name,
		       (long long)(flac->start + flac->length) / 2);
		flac->damaged = true;
	}
}

/* Decodes until there is a new block. False at the end. */
static bool next_block(struct flac *flac)
{
	flac->used = flac->length;
	while (flac->used == flac->length)
		if (FLAC__stream_decoder_get_state(flac->decoder) >=
		    FLAC__STREAM_DECODER_END_OF_STREAM ||
		    !FLAC__stream_decoder_process_single(flac->decoder))
			return false;
	return true;
}

static void go_to(struct flac *flac, off_t offset)
{
	flac->in_order = !offset;
	flac->start = 0;
	flac->length = 0;
	flac->used = 0;
	FLAC__stream_decoder_reset(flac->decoder);
	if (offset && !FLAC__stream_decoder_seek_absolute(flac->decoder, offset / 2))
		flac->length = 0;
}

/* The last frames have their place in their own headers. */
static void measure(struct flac *flac)
{
	for (off_t tail = TAIL_BYTES; !flac->size && tail / 8 < MAX(flac->coded.size, TAIL_BYTES);
	     tail *= 8) {
		FLAC__stream_decoder_flush(flac->decoder);
		flac->coded.position = MAX(flac->coded.size - tail, 0);
		while (next_block(flac))
			flac->size = flac->start + flac->length;
	}
	go_to(flac, 0);
}

static int start(struct flac *flac)
{
	const char *name = flac->coded.name;
	char magic;

	if (infile_peek(&flac->coded, 0, &magic, 1) < 0)
		return -1;
	flac->ogg = magic == 'O';
	flac->decoder = FLAC__stream_decoder_new();
	if (!flac->decoder ||
	    (flac->ogg ? FLAC__stream_decoder_init_ogg_stream : FLAC__stream_decoder_init_stream)
	    (flac->decoder, on_read, on_seek, on_tell, on_length, on_eof, on_frame, on_header,
	     on_error, flac))
		return fail("%s is a FLAC file that libFLAC cannot open", name);
	FLAC__stream_decoder_process_until_end_of_metadata(flac->decoder);
	if (flac->failed)
		return -1;
	if (!flac->info.channels)
		return fail("%s is a FLAC file with a damaged header", name);
	if (flac->info.channels > 1)
		return fail("%s is a FLAC file of %u channels; a video signal has one", name,
			    flac->info.channels);
	flac->in_order = flac->coded.size < 0;
	if (flac->in_order)
		flac->size = -1;
	else
		measure(flac);
	return flac->failed ? -1 : 0;
}

struct flac *flac_open(const struct infile *coded)
{
	struct flac *flac = xalloc(sizeof(*flac));

	flac->coded = *coded;
	if (!start(flac))
		return flac;
	flac_close(flac);
	return NULL;
}

void flac_close(struct flac *flac)
{
	if (flac->decoder)
		FLAC__stream_decoder_delete(flac->decoder);
	infile_close(&flac->coded);
	free(flac);
}

off_t flac_size(const struct flac *flac)
{
	return flac->size;
}

unsigned int flac_rate(const struct flac *flac)
{
	return flac->info.sample_rate;
}

ssize_t flac_read(struct flac *flac, off_t offset, char *data, size_t size)
{
	size_t done = 0;

	if (flac->size >= 0 && offset != flac->start + (off_t)flac->used) {
		if (offset >= flac->size)
			return 0;
		go_to(flac, offset);
		if (offset && !flac->length)
			return flac->failed ? -1 : 0;
	}
	while (done < size && (flac->used < flac->length || next_block(flac))) {
		size_t count = MIN(size - done, flac->length - flac->used);

		memcpy(data + done, (char *)flac->block + flac->used, count);
		flac->used += count;
		done += count;
	}
	return flac->failed ? -1 : (ssize_t)done;
}
