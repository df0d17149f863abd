// SPDX-License-Identifier: GPL-2.0
/* The one place where text files are read, however they were saved. */
#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"
#include "util.h"

#define BYTE_ORDER_MARK	0xfeff
#define UNKNOWN		'?'

/* A text starts with a byte-order mark or with ASCII, so the zeroes tell the rest. */
static int start(struct text *text, const char *name, FILE *raw)
{
	const unsigned char *h = text->head;

	*text = (struct text){ .raw = raw, .name = name, .unit = 1 };
	if (!raw)
		return fail_errno("cannot read %s", name);

	text->head_len = fread(text->head, 1, sizeof(text->head), raw);
	if (ferror(raw)) {
		fail_errno("cannot read %s", name);
		text_close(text);
		return -1;
	}
	text->big_endian = !h[0] || (h[0] == 0xfe && h[1] == 0xff);
	if (text->head_len == 4 && (text->big_endian ? !h[0] && !h[1] : !h[2] && !h[3]))
		text->unit = 4;
	else if (text->head_len >= 2 &&
		 (text->big_endian || !h[1] || (h[0] == 0xff && h[1] == 0xfe)))
		text->unit = 2;
	return 0;
}

int text_open(struct text *text, const char *path)
{
	if (!strcmp(path, "-"))
		return start(text, "standard input", stdin);
	return start(text, path, fopen(path, "r"));
}

int text_open_memory(struct text *text, const char *name, const void *data, size_t size)
{
	return start(text, name, fmemopen((void *)data, size, "r"));
}

int text_open_stream(struct text *text, const char *name, FILE *stream)
{
	return start(text, name, stream);
}

void text_close(struct text *text)
{
	if (text->raw && text->raw != stdin)
		fclose(text->raw);
	free(text->line);
	text->raw = NULL;
	text->line = NULL;
}

static int next_byte(struct text *text)
{
	if (text->head_used < text->head_len)
		return text->head[text->head_used++];
	return getc_unlocked(text->raw);
}

static void put_back(struct text *text, int byte)
{
	text->head[0] = byte;
	text->head_used = 0;
	text->head_len = 1;
}

/* Bytes that are not UTF-8 are taken as a Western code page. */
static long next_utf8(struct text *text, int first)
{
	int more = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc2 ? 1 : 0;
	long code = first & (0x3f >> more);

	if (!more)
		return first;
	while (more--) {
		bool in_head = text->head_used < text->head_len;
		int byte = next_byte(text);

		if (byte == EOF)
			return UNKNOWN;
		if ((byte & 0xc0) != 0x80) {
			if (in_head)
				text->head_used--;
			else
				put_back(text, byte);
			return UNKNOWN;
		}
		code = code << 6 | (byte & 0x3f);
	}
	return code;
}

static long next_code(struct text *text)
{
	long code = 0;

	for (unsigned int i = 0; i < text->unit; i++) {
		long byte = next_byte(text);

		if (byte == EOF)
			return EOF;
		code |= byte << 8 * (text->big_endian ? text->unit - 1 - i : i);
	}
	return text->unit == 1 && code >= 0x80 ? next_utf8(text, code) : code;
}

static int to_ascii(long code)
{
	switch (code) {
	case 0xa0:
	case 0x2000 ... 0x200a:
	case 0x202f:
	case 0x3000:
		return ' ';
	case 0x2010 ... 0x2013:
	case 0x2212:
		return '-';
	case 0x201c ... 0x201d:
		return '"';
	}
	return code >= 0 && code < 0x80 ? code : UNKNOWN;
}

int text_getc(struct text *text)
{
	for (;;) {
		long code = next_code(text);
		bool after_cr = text->after_cr;

		if (code == EOF)
			return EOF;
		text->after_cr = code == '\r';
		/* 0x1a ends a DOS file. */
		if (code == BYTE_ORDER_MARK || code == 0x1a || (code == '\n' && after_cr))
			continue;
		return code == '\r' ? '\n' : to_ascii(code);
	}
}

int text_fail(const struct text *text, const char *format, ...)
{
	char cause[256];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	return fail("%s:%lu: %s", text->name, text->number, cause);
}

char *trim(char *string)
{
	size_t len = strlen(string);

	while (len && isspace((unsigned char)string[len - 1]))
		string[--len] = '\0';
	while (isspace((unsigned char)*string))
		string++;
	return string;
}

int text_line(struct text *text, char **line)
{
	size_t len = 0;
	int c;

	text->number++;
	do {
		c = text_getc(text);
		if (!c)
			return text_fail(text, "this is not a text file");
		if (len == text->room) {
			text->room = 2 * text->room + 256;
			text->line = xrealloc(text->line, text->room);
		}
		text->line[len++] = c;
	} while (c != EOF && c != '\n');

	if (ferror(text->raw))
		return fail_errno("cannot read %s", text->name);
	text->line[len - 1] = '\0';
	*line = trim(text->line);
	return c != EOF || len > 1;
}
