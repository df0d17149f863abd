// SPDX-License-Identifier: GPL-2.0
/*
 * Turns the bytes of line 21 into lines of text. libzvbi keeps the screen of
 * each channel; a row of it is printed once, when it has stopped growing.
 */
#include <libzvbi.h>
#include <stdlib.h>
#include <string.h>

#include "captions.h"
#include "util/text.h"
#include "util/util.h"

#define CHANNELS	8
#define MAX_ROWS	16
#define ROW_BYTES	160
#define FRAME_SECONDS	(1001 / 30000.0)

/**
 * struct screen - a caption or text channel
 * @rows:	its rows that are not empty, from the top
 * @num_rows:	how many
 * @newest:	the last row to appear or grow, if it is still to be printed
 * @since:	the frame in which that row appeared
 * @changed:	a new screen has popped on
 */
struct screen {
	char rows[MAX_ROWS][ROW_BYTES];
	int num_rows;
	char newest[ROW_BYTES];
	unsigned long since;
	bool changed;
};

struct captions {
	FILE *stream;
	bool as_bytes;
	vbi_decoder *decoder;
	vbi_xds_demux *xds;
	struct screen screens[CHANNELS];
	bool popped_on[2];
	char rating[64];
	unsigned long frame;
	unsigned long printed;
};

static void print(struct captions *c, unsigned long frame, const char *label, const char *text)
{
	unsigned long ms = (uint64_t)frame * 1001 / 30;

	fprintf(c->stream, "%02lu:%02lu:%02lu.%03lu %s %s\n", ms / 3600000, ms / 60000 % 60,
		ms / 1000 % 60, ms % 1000, label, text);
	fflush(c->stream);
	c->printed++;
}

static void print_newest(struct captions *c, struct screen *screen)
{
	static const char * const names[CHANNELS] = {
		"CC1", "CC2", "CC3", "CC4", "T1", "T2", "T3", "T4",
	};

	if (*screen->newest)
		print(c, screen->since, names[screen - c->screens], screen->newest);
	*screen->newest = '\0';
}

/* libzvbi's own printing needs iconv's modules, which a static program cannot count on. */
static void row_to_utf8(char text[ROW_BYTES], const vbi_page *page, int row)
{
	char *end = text;

	for (int column = 0; column < page->columns && end - text < ROW_BYTES - 3; column++) {
		unsigned int code = page->text[row * page->columns + column].unicode;

		if (code < 0x80) {
			*end++ = code;
			continue;
		}
		if (code < 0x800) {
			*end++ = 0xc0 | code >> 6;
		} else {
			*end++ = 0xe0 | code >> 12;
			*end++ = 0x80 | (code >> 6 & 0x3f);
		}
		*end++ = 0x80 | (code & 0x3f);
	}
	*end = '\0';
}

static void fetch(struct captions *c, int channel, struct screen *screen)
{
	vbi_page page;

	screen->num_rows = 0;
	if (!vbi_fetch_cc_page(c->decoder, &page, channel + 1, TRUE))
		return;
	for (int row = 0; row < page.rows && row < MAX_ROWS; row++) {
		char text[ROW_BYTES];

		row_to_utf8(text, &page, row);
		if (*trim(text))
			strcpy(screen->rows[screen->num_rows++], trim(text));
	}
	vbi_unref_page(&page);
}

/* Each old row accounts for one new row at most: a line may well be said twice. */
static bool strike(struct screen *screen, const char *row)
{
	for (int i = 0; i < screen->num_rows; i++) {
		if (!strcmp(screen->rows[i], row)) {
			*screen->rows[i] = '\0';
			return true;
		}
	}
	return false;
}

static void update(struct captions *c, int channel, bool popped_on)
{
	struct screen *screen = &c->screens[channel], next;
	bool known[MAX_ROWS];

	fetch(c, channel, &next);
	if (popped_on)
		screen->num_rows = 0;
	for (int i = 0; i < next.num_rows; i++)
		known[i] = strike(screen, next.rows[i]);

	for (int i = 0; i < next.num_rows; i++) {
		size_t len = strlen(screen->newest);

		if (known[i])
			continue;
		if (!len || strncmp(screen->newest, next.rows[i], len) ||
		    !strike(screen, screen->newest)) {
			print_newest(c, screen);
			screen->since = c->frame;
		}
		strcpy(screen->newest, next.rows[i]);
	}
	if (popped_on || !next.num_rows)
		print_newest(c, screen);
	memcpy(screen->rows, next.rows, sizeof(next.rows));
	screen->num_rows = next.num_rows;
	screen->changed = false;
}

static void on_caption(vbi_event *event, void *context)
{
	int channel = event->ev.caption.pgno - 1;
	struct captions *c = context;

	if (channel < 0 || channel >= CHANNELS)
		return;
	/* A carriage return shows the row and then rolls it up: both steps count. */
	if (c->popped_on[channel / 2 % 2])
		c->screens[channel].changed = true;
	else
		update(c, channel, false);
}

/* The content advisory of CTA-608. libzvbi's decoder would wait for it to be sent twice. */
static vbi_bool on_xds(vbi_xds_demux *demux, const vbi_xds_packet *packet, void *context)
{
	const uint8_t *bytes = packet->buffer;
	struct captions *c = context;
	vbi_rating_auth system;
	char rating[64];
	int id;

	if (packet->xds_class != VBI_XDS_CLASS_CURRENT ||
	    packet->xds_subclass != VBI_XDS_PROGRAM_RATING || packet->buffer_size != 2)
		return TRUE;
	if (!(bytes[0] & 0x08))
		system = VBI_RATING_AUTH_MPAA;
	else if (!(bytes[0] & 0x10))
		system = VBI_RATING_AUTH_TV_US;
	else if (!(bytes[1] & 0x08))
		system = bytes[0] & 0x20 ? VBI_RATING_AUTH_TV_CA_FR : VBI_RATING_AUTH_TV_CA_EN;
	else
		return TRUE;

	id = bytes[system != VBI_RATING_AUTH_MPAA] & 7;
	snprintf(rating, sizeof(rating), "%.40s", vbi_rating_string(system, id) ?: "none");
	if (system == VBI_RATING_AUTH_TV_US)
		sprintf(rating + strlen(rating), "%s%s%s%s", bytes[0] & 0x20 ? " D" : "",
			bytes[1] & 0x08 ? " L" : "", bytes[1] & 0x10 ? " S" : "",
			!(bytes[1] & 0x20) ? "" : id == 2 ? " FV" : " V");
	if (strcmp(rating, c->rating))
		print(c, c->frame, "rating", rating);
	strcpy(c->rating, rating);
	return TRUE;
}

struct captions *captions_new(FILE *stream, bool as_bytes)
{
	struct captions *c = xalloc(sizeof(*c));

	c->stream = stream;
	c->as_bytes = as_bytes;
	c->decoder = vbi_decoder_new();
	c->xds = vbi_xds_demux_new(on_xds, c);
	if (c->decoder && c->xds &&
	    vbi_event_handler_register(c->decoder, VBI_EVENT_CAPTION, on_caption, c))
		return c;
	captions_end(c);
	fail("out of memory");
	return NULL;
}

/* "End of caption" puts a whole new screen up. */
static bool is_pop_on(const uint8_t *bytes)
{
	return (bytes[0] & 0x76) == 0x14 && (bytes[1] & 0x7f) == 0x2f;
}

void captions_frame(struct captions *c, const struct v4l2_sliced_vbi_data *lines, size_t count)
{
	vbi_sliced sliced[2] = {};
	size_t used = 0;

	for (const struct v4l2_sliced_vbi_data *line = lines; line < lines + count; line++) {
		char pair[8];

		if (line->id != V4L2_SLICED_CAPTION_525 || line->field > 1 || used == 2)
			continue;
		if (c->as_bytes) {
			snprintf(pair, sizeof(pair), "%02x %02x", line->data[0], line->data[1]);
			print(c, c->frame, line->field ? "field2" : "field1", pair);
			continue;
		}
		sliced[used].id = VBI_SLICED_CAPTION_525;
		sliced[used].line = line->field ? 284 : 21;
		memcpy(sliced[used++].data, line->data, 2);
		c->popped_on[line->field] = is_pop_on(line->data);
		if (line->field)
			vbi_xds_demux_feed(c->xds, line->data);
	}
	/* The first time must not be 0, which stands for none. */
	vbi_decode(c->decoder, sliced, used, (c->frame + 1) * FRAME_SECONDS);
	for (int channel = 0; channel < CHANNELS; channel++)
		if (c->screens[channel].changed)
			update(c, channel, true);
	c->frame++;
}

unsigned long captions_end(struct captions *c)
{
	unsigned long printed;

	for (int channel = 0; c->decoder && channel < CHANNELS; channel++) {
		update(c, channel, false);
		print_newest(c, &c->screens[channel]);
	}
	printed = c->printed;
	if (c->decoder)
		vbi_decoder_delete(c->decoder);
	vbi_xds_demux_delete(c->xds);
	free(c);
	return printed;
}
