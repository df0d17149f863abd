// SPDX-License-Identifier: GPL-2.0
/* Any bytes as a log of an I2C bus. The first byte gives the options. */
#include "fuzz.h"
#include "i2c/explain.h"
#include "i2c/i2clog-parser.h"

/* Returns a checksum of the messages. */
static uint32_t check_messages(struct i2clog *log)
{
	struct i2c_message m;
	uint32_t sum = 0;
	size_t count = 0;
	int status;

	i2clog_rewind(log);
	for (; (status = i2clog_next(log, &m)) > 0; count++) {
		fuzz_require(m.address < 0x80, "an address has 7 bits");
		fuzz_require(!m.chip == !chip_at(m.address), "a chip is at its address");
		sum = 31 * sum + m.address + m.read + m.time;
		for (size_t i = 0; i < m.len; i++)
			sum = 31 * sum + m.bytes[i];
	}
	fuzz_require(!status && count, "a log that was accepted has messages, and no error");
	i2clog_rewind(log);
	return sum;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char * const addresses[] = { NULL, NULL, "7", "8" };
	struct fuzz_input in = { data, size };
	unsigned int flags = fuzz_take(&in, 1);
	const struct i2clog_options options = {
		.addresses = addresses[flags & 3], .pip = flags & 4 ? "tc9083" : NULL,
	};
	struct i2clog log = { };
	struct text text;

	if (text_open_memory(&text, "input", in.data, in.left))
		return 0;
	/* A session's bytes are sigrok-cli's to read. */
	if (!session_is_archive(&text) && !i2clog_read(&log, &text, &options)) {
		uint32_t sum = check_messages(&log);

		explain_log(&log, log.timed, flags & 8);
		fuzz_require(check_messages(&log) == sum, "a second reading gives the same");
	}
	i2clog_close(&log);
	text_close(&text);
	return 0;
}
