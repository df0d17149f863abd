// SPDX-License-Identifier: GPL-2.0
/* Reads a sigrok session (.sr), which holds samples, through sigrok-cli and its i2c decoder. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "i2clog-parser.h"

#define PROGRAM		"sigrok-cli"
#define MAX_CHANNELS	32

/* Eight bits and an acknowledge */
#define BYTE_CLOCKS	9

/**
 * struct pair - two channels, read as if they were SCL and SDA
 * @clocks:	rising edges of SCL since the last start condition, plus 1; 0 after a stop
 * @whole:	messages that were whole bytes
 * @broken:	those that were not
 */
struct pair {
	unsigned long clocks;
	unsigned long whole;
	unsigned long broken;
};

/**
 * struct session - a session that is being read
 * @parser:	takes its annotations
 * @name:	its name in messages
 * @archive:	its file descriptor, or -1
 * @channels:	the names of its logic channels
 * @count:	how many
 * @sample_size: bytes in a sample of them all
 * @levels:	their levels, a bit for each
 * @pairs:	for each channel as SCL, each as SDA
 * @scl:	the name of the clock's channel, once it is known
 * @sda:	that of the data line's
 */
struct session {
	struct parser *parser;
	const char *name;
	int archive;
	char *channels[MAX_CHANNELS];
	unsigned int count;
	unsigned long sample_size;
	uint32_t levels;
	struct pair pairs[MAX_CHANNELS][MAX_CHANNELS];
	const char *scl;
	const char *sda;
};

bool session_is_archive(const struct text *text)
{
	return text->head_len == 4 && !memcmp(text->head, "PK\3\4", 4);
}

/* An archive is read from its end, so one from a pipe is first gathered, still compressed. */
static int hold_archive(struct session *s, const struct text *text)
{
	int fd = fileno(text->raw);
	struct stat file;
	char block[BUFSIZ];
	size_t len = text->head_len;
	bool is_file = !fstat(fd, &file) && S_ISREG(file.st_mode);

	s->archive = is_file ? fcntl(fd, F_DUPFD_CLOEXEC, 0) : memfd_create("session", MFD_CLOEXEC);
	if (s->archive < 0)
		return fail_errno("cannot read %s", s->name);
	if (is_file)
		return 0;
	for (memcpy(block, text->head, len); len; len = fread(block, 1, sizeof(block), text->raw))
		if (write(s->archive, block, len) != (ssize_t)len)
			return fail_errno("cannot write a temporary file");
	return ferror(text->raw) ? fail_errno("cannot read %s", s->name) : 0;
}

/* sigrok-cli ends with status 0 after a wrong channel, a failed decoder or a damaged archive. */
static int judge(const struct session *s, int status, int errors)
{
	char said[1024] = "", *rest = said, *line;

	if (pread(errors, said, sizeof(said) - 1, 0) < 0)
		return fail_errno("cannot read a temporary file");
	if (strstr(said, "no input module"))
		return fail("%s is no whole sigrok session; from another analyser's own file, %s",
			    s->name, "export the decoded I2C as CSV");
	while ((line = strsep(&rest, "\n")))
		if ((*line && status) || is_one_of(line, "cli srd") || strstr(line, "session"))
			return fail(PROGRAM " cannot read %s: %s", s->name, line);
	return status ? fail(PROGRAM " failed on %s", s->name) : 0;
}

static int start(const struct session *s, const char * const *options, int out, int errors,
		 pid_t *child)
{
	const char *words[16] = { PROGRAM, "--input-file", "/proc/self/fd/0" };
	posix_spawn_file_actions_t actions;
	int error;

	for (size_t i = 0; options[i]; i++)
		words[3 + i] = options[i];
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, s->archive, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
	error = posix_spawnp(child, PROGRAM, &actions, NULL, (char * const *)words, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (error)
		return fail("%s needs " PROGRAM ", from the package of that name: %s", s->name,
			    strerror(error));
	return 0;
}

/* Runs sigrok-cli on the archive, and has @reader read its output, which it must close. */
static int run(struct session *s, const char * const *options,
	       int (*reader)(struct session *s, FILE *output))
{
	int errors = memfd_create("errors", MFD_CLOEXEC), ends[2], status, exit_status = 0;
	FILE *output = errors < 0 || pipe2(ends, O_CLOEXEC) ? NULL : fdopen(ends[0], "r");
	pid_t child;

	if (!output)
		return fail_errno("cannot make a pipe");
	status = start(s, options, ends[1], errors, &child);
	close(ends[1]);
	if (status) {
		fclose(output);
	} else {
		status = reader(s, output);
		TEMP_FAILURE_RETRY(waitpid(child, &exit_status, 0));
	}
	status = status ?: judge(s, exit_status, errors);
	close(errors);
	return status;
}

/* --show prints a line such as "- SCL: logic" for each channel, even a disabled one. */
static int read_description(struct session *s, FILE *output)
{
	char line[256];

	while (fgets(line, sizeof(line), output)) {
		int len = strlen(line) - strlen("- : logic\n");

		if (sscanf(line, "Samplerate: %lf", &s->parser->rate) == 1 ||
		    sscanf(line, "Logic unitsize: %lu", &s->sample_size) == 1)
			continue;
		if (*line == '-' && len > 0 && ends_with(line, ": logic\n") &&
		    s->count < MAX_CHANNELS)
			s->channels[s->count++] = xasprintf("%.*s", len, line + 2);
	}
	fclose(output);
	return 0;
}

static int find_channel(const struct session *s, const char *name)
{
	for (unsigned int i = 0; i < s->count; i++)
		if (!strcmp(s->channels[i], name))
			return i;
	return -1;
}

/* The one channel whose name has @word in it, or NULL. */
static const char *named(const struct session *s, const char *word)
{
	const char *found = NULL;

	for (unsigned int i = 0; i < s->count; i++) {
		if (!strcasestr(s->channels[i], word))
			continue;
		if (found)
			return NULL;
		found = s->channels[i];
	}
	return found;
}

/* A stop or a repeated start has a rising clock of its own, after the last acknowledge. */
static void take_condition(struct pair *pair, bool is_start)
{
	if (pair->clocks > BYTE_CLOCKS && pair->clocks % BYTE_CLOCKS == 2)
		pair->whole++;
	else if (pair->clocks > 2)
		pair->broken++;
	pair->clocks = is_start;
}

static void take_levels(struct session *s, uint32_t levels)
{
	uint32_t changed = levels ^ s->levels, high = levels & s->levels;

	for (unsigned int edge = 0; edge < s->count; edge++) {
		bool rises = levels >> edge & 1;

		for (unsigned int other = 0; changed >> edge & 1 && other < s->count; other++) {
			if (rises && s->pairs[edge][other].clocks)
				s->pairs[edge][other].clocks++;
			if (high >> other & 1)
				take_condition(&s->pairs[other][edge], !rises);
		}
	}
	s->levels = levels;
}

/*
 * A sample has a bit for each channel, the first lowest. The smaller output as a value change
 * dump will not do: libsigrok 0.5 mixes up its channels if one of them is disabled.
 */
static int read_samples(struct session *s, FILE *output)
{
	unsigned long place = 0;
	uint32_t levels = 0;
	int byte;

	while ((byte = getc_unlocked(output)) != EOF) {
		if (place < sizeof(levels))
			levels |= (uint32_t)byte << 8 * place;
		if (++place < s->sample_size)
			continue;
		if (levels != s->levels)
			take_levels(s, levels);
		levels = 0;
		place = 0;
	}
	fclose(output);
	return 0;
}

static int refuse_channels(const struct session *s, const char *cause)
{
	char names[256] = "";

	for (unsigned int i = 0; i < s->count; i++)
		snprintf(names + strlen(names), sizeof(names) - strlen(names), "%s%s",
			 i ? ", " : "", s->channels[i]);
	return fail("%s %s; give --scl and --sda, from its channels %s", s->name, cause, names);
}

/* The bus is the pair of channels on which most messages are whole bytes. */
static int find_bus(struct session *s)
{
	static const char * const options[] = { "--output-format", "binary", NULL };
	unsigned int found = 0;

	if (run(s, options, read_samples))
		return -1;
	for (unsigned int scl = 0; scl < s->count; scl++) {
		for (unsigned int sda = 0; sda < s->count; sda++) {
			if (s->pairs[scl][sda].whole <= s->pairs[scl][sda].broken)
				continue;
			s->scl = s->channels[scl];
			s->sda = s->channels[sda];
			found++;
		}
	}
	if (found == 1)
		return 0;
	return refuse_channels(s, found ? "has more than one I2C bus" : "shows no I2C bus");
}

static int choose_channels(struct session *s, const struct i2clog_options *options)
{
	s->scl = options->scl ?: named(s, "scl");
	s->sda = options->sda ?: named(s, "sda");
	if (!s->scl || !s->sda)
		return find_bus(s);
	if (find_channel(s, s->scl) < 0 || find_channel(s, s->sda) < 0 || !strcmp(s->scl, s->sda))
		return refuse_channels(s, "has no such pair of channels");
	return 0;
}

static int read_annotations(struct session *s, FILE *output)
{
	struct text text, *archive = s->parser->text;
	int status;

	s->parser->text = &text;
	s->parser->read_line = sigrok_line;
	status = text_open_stream(&text, "the output of " PROGRAM, output) ?: parser_run(s->parser);
	s->parser->text = archive;
	text_close(&text);
	return status;
}

static int decode(struct session *s)
{
	char *decoder = xasprintf("i2c:scl=%s:sda=%s:address_format=shifted", s->scl, s->sda);
	const char * const options[] = {
		"--protocol-decoders", decoder, "--protocol-decoder-annotations", "i2c=addr-data",
		"--protocol-decoder-samplenum", NULL
	};
	int status = run(s, options, read_annotations);

	free(decoder);
	s->parser->spool->notation.bits = 7;
	return status;
}

int session_run(struct parser *p, const struct i2clog_options *options)
{
	static const char * const show[] = { "--show", NULL };
	struct session *s = xalloc(sizeof(*s));
	int status;

	s->parser = p;
	s->name = p->text->name;
	status = hold_archive(s, p->text) ?: run(s, show, read_description) ?:
		 choose_channels(s, options) ?: decode(s);
	if (s->archive >= 0)
		close(s->archive);
	for (unsigned int i = 0; i < s->count; i++)
		free(s->channels[i]);
	free(s);
	return status;
}
