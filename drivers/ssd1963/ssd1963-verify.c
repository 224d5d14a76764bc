// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every comparison with the chip goes through this file.
 *
 * Reads fail sooner than writes do, so one wrong read proves nothing. It is
 * repeated, first at the same timing and then at the slow one.
 */

#include <linux/types.h>

#include <video/mipi_display.h>

#include "../common/star-health.h"
#include "ssd1963.h"

#define SSD1963_FAST_READS		2
/* A register can cause a restart. Noise gives four equal bytes once in 2^24 times. */
#define SSD1963_SLOW_REGISTER_READS	4
/* A row takes milliseconds at the slow timing, and can only cause a repaint. */
#define SSD1963_SLOW_MEMORY_READS	2

/**
 * struct ssd1963_query - a read, and what it should give
 * @code: the command that reads
 * @expected: the bytes that it should return
 * @mask: the bits of each byte to compare, or NULL for all
 * @len: the number of bytes
 * @slow_reads: the number of wrong reads at the slow timing that settle the verdict
 */
struct ssd1963_query {
	u8 code;
	const u8 *expected;
	const u8 *mask;
	size_t len;
	unsigned int slow_reads;
};

/*
 * Read once. Returns 0 for a match, a negative error code, or a positive number
 * made of the position and the value of the first wrong byte.
 */
static int ssd1963_compare(struct ssd1963_chip *chip, const struct ssd1963_query *query)
{
	const u8 *got = (const u8 *)chip->readback;
	size_t i;
	int ret;

	ret = ssd1963_command(chip, query->code, chip->readback, query->len);
	if (ret)
		return ret;

	for (i = 0; i < query->len; i++) {
		u8 mask = query->mask ? query->mask[i] : 0xff;

		if ((got[i] ^ query->expected[i]) & mask)
			return (i + 1) << 8 | got[i];
	}

	return 0;
}

/* Read at the timing in force until there is a match, at most @reads times. */
static int ssd1963_read_repeatedly(struct ssd1963_chip *chip, const struct ssd1963_query *query,
				   unsigned int reads)
{
	int verdict = SSD1963_MISMATCH;
	int previous = 0;

	while (reads--) {
		int ret = ssd1963_compare(chip, query);

		if (ret < 0)
			return ret;
		if (!ret)
			return SSD1963_MATCH;

		if (previous && ret != previous)
			verdict = SSD1963_UNSTABLE;
		previous = ret;
	}

	return verdict;
}

static int ssd1963_run_query(struct ssd1963_chip *chip, const struct ssd1963_query *query)
{
	bool try_fast = !star_is_degraded(chip->health, STAR_FEATURE_READ_SPEED);
	int ret;

	if (chip->bus.slow)
		return ssd1963_read_repeatedly(chip, query, query->slow_reads);

	if (try_fast) {
		ret = ssd1963_read_repeatedly(chip, query, SSD1963_FAST_READS);
		if (ret < 0 || ret == SSD1963_MATCH)
			return ret;
	}

	ssd1963_set_slow_timing(chip);
	ret = ssd1963_read_repeatedly(chip, query, query->slow_reads);
	ssd1963_set_fast_timing(chip);

	if (try_fast && ret == SSD1963_MATCH)
		chip->ladder.fast_read_failed = true;

	return ret;
}

/* Compare the bits in @mask of the @len bytes that command @code returns. */
int ssd1963_verify(struct ssd1963_chip *chip, u8 code, const u8 *expected,
		   const u8 *mask, size_t len)
{
	const struct ssd1963_query query = {
		code, expected, mask, len, SSD1963_SLOW_REGISTER_READS
	};

	return ssd1963_run_query(chip, &query);
}

int ssd1963_verify_byte(struct ssd1963_chip *chip, u8 code, u8 expected, u8 mask)
{
	return ssd1963_verify(chip, code, &expected, &mask, 1);
}

/* Compare the first @count words of the current window, at most %SSD1963_ROW_WORDS. */
int ssd1963_verify_memory(struct ssd1963_chip *chip, const u16 *expected, size_t count)
{
	const struct ssd1963_query query = {
		.code = MIPI_DCS_READ_MEMORY_START,
		.expected = (const u8 *)expected,
		.len = count * sizeof(*expected),
		.slow_reads = SSD1963_SLOW_MEMORY_READS,
	};

	return ssd1963_run_query(chip, &query);
}
