/* SPDX-License-Identifier: GPL-2.0 */
/* The one place where text files are read, however they were saved. */
#ifndef TVCHIPS_TEXT_H
#define TVCHIPS_TEXT_H

#include <stdbool.h>
#include <stdio.h>

#include "util.h"

/**
 * struct text - a text file
 * @raw:	its bytes
 * @name:	its name in messages
 * @head:	bytes read ahead to find the encoding
 * @head_len:	how many
 * @head_used:	how many of them have been decoded
 * @unit:	bytes in a code unit: 1, 2 or 4
 * @big_endian:	their order
 * @after_cr:	the last character was a carriage return
 * @line:	the current line, for text_line()
 * @room:	bytes allocated for it
 * @number:	its number, from 1
 */
struct text {
	FILE *raw;
	const char *name;
	unsigned char head[4];
	unsigned int head_len;
	unsigned int head_used;
	unsigned int unit;
	bool big_endian;
	bool after_cr;
	char *line;
	size_t room;
	unsigned long number;
};

/* "-" is standard input. */
int text_open(struct text *text, const char *path);
int text_open_memory(struct text *text, const char *name, const void *data, size_t size);

/* Takes over @stream, whether this fails or not. */
int text_open_stream(struct text *text, const char *name, FILE *stream);
void text_close(struct text *text);

/*
 * The next character, or EOF. UTF-8, UTF-16 and UTF-32 are recognised, and any
 * line ending becomes '\n'. The formats are all ASCII: typographic spaces,
 * dashes and quotes become the plain ones, and other characters '?'.
 */
int text_getc(struct text *text);

/* Gives the next line, trimmed, and returns 1; 0 at the end; -1 after an error. */
int text_line(struct text *text, char **line);

/* Like fail(), with the file's name and the current line's number. */
int __printf(2, 3) text_fail(const struct text *text, const char *format, ...);

char *trim(char *string);

#endif
