// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the data lines, and names the one at fault.
 *
 * The id is read, and test patterns are written to the chip and read back. If
 * they come back wrong, it may be only the reading that failed. So a line is
 * blamed only for what the host sees at its own end. A shorted line does not
 * follow the host's output. An open line follows the host's pull-up and pull-down
 * while the chip drives all the others.
 */

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/build_bug.h>
#include <linux/delay.h>
#include <linux/errno.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/string.h>

#include <video/mipi_display.h>

#include "../compat/compat-gpio.h"
#include "ssd1963-bus.h"
#include "ssd1963-regs.h"
#include "ssd1963.h"

/* Long enough for a pull of 100 kilohms to move a long wire. */
#define SSD1963_PULL_US		100
/* A line is blamed only if it looks the same this many times. */
#define SSD1963_DIAGNOSE_TRIES	4
/* The time for a chip to leave deep sleep. */
#define SSD1963_WAKE_US		5000

/*
 * Every pair of lines carries both 01 and 10 in some word, which exposes a bridge.
 * The first six words are enough for that on DB7-0. The last words toggle all
 * lines at once. The count is a whole number of pixels at either bus width.
 */
static const u16 ssd1963_patterns[] = {
	0x5555, 0xaaaa, 0x3333, 0xcccc, 0x0f0f, 0xf0f0,
	0x00ff, 0xff00, 0x0000, 0xffff, 0x0000, 0xffff,
};

#define SSD1963_PATTERNS	ARRAY_SIZE(ssd1963_patterns)
#define SSD1963_BYTE_PATTERNS	6

static_assert(ARRAY_SIZE(ssd1963_patterns) <= SSD1963_MIN_WIDTH);
static_assert(ARRAY_SIZE(ssd1963_patterns) % 3 == 0);

/* The levels that @line has in @count words, as one bit per word. */
static u32 ssd1963_line_levels(const u16 *words, unsigned int count, unsigned int line)
{
	u32 levels = 0;

	while (count--)
		levels = levels << 1 | (words[count] >> line & 1);

	return levels;
}

/* The mask of lines, of the lowest @width, where @got differs from the patterns. */
static u32 ssd1963_bad_lines(const u16 *got, unsigned int count, unsigned int width)
{
	u32 bad = 0;

	while (count--)
		bad |= got[count] ^ ssd1963_patterns[count];

	return bad & GENMASK(width - 1, 0);
}

/* Output the patterns with no strobe, and read the host's own pins. */
static int ssd1963_read_own_outputs(struct ssd1963_bus *bus, u16 *got)
{
	unsigned int i;
	int ret;

	for (i = 0; i < SSD1963_PATTERNS; i++) {
		ret = ssd1963_bus_data_output(bus, ssd1963_patterns[i]);
		if (ret)
			return ret;

		udelay(1);
		ret = ssd1963_bus_get_data(bus, &got[i]);
		if (ret)
			return ret;
	}

	return 0;
}

/* Fail if a line is stuck or bridged, and name it. */
static int ssd1963_find_short(struct ssd1963_chip *chip)
{
	u16 got[SSD1963_PATTERNS], again[SSD1963_PATTERNS];
	unsigned int try, line, other, width = chip->bus.width;
	u32 bad, levels;

	if (ssd1963_read_own_outputs(&chip->bus, got))
		return 0;

	/* Some GPIO controllers cannot read their outputs at all. */
	bad = ssd1963_bad_lines(got, SSD1963_PATTERNS, width);
	if (!bad || hweight32(bad) == width)
		return 0;

	for (try = 1; try < SSD1963_DIAGNOSE_TRIES; try++)
		if (ssd1963_read_own_outputs(&chip->bus, again) || memcmp(got, again, sizeof(got)))
			return 0;

	line = __ffs(bad);
	levels = ssd1963_line_levels(got, SSD1963_PATTERNS, line);
	if (!levels || levels == GENMASK(SSD1963_PATTERNS - 1, 0))
		return ssd1963_fail(chip, SSD1963_ERR_BAD_LINE, "data line DB%u is stuck %s", line,
				    levels ? "high" : "low");

	/* A bridge gives two lines the same levels. */
	for (other = 0; other < width; other++)
		if (other != line && ssd1963_line_levels(got, SSD1963_PATTERNS, other) == levels)
			return ssd1963_fail(chip, SSD1963_ERR_BAD_LINE,
					    "data lines DB%u and DB%u are bridged", line, other);

	return 0;
}

/* Read the data lines with the host's pull-ups, or its pull-downs, switched on. */
static int ssd1963_read_with_bias(struct ssd1963_bus *bus, enum pin_config_param bias,
				  u16 *word)
{
	unsigned int i;
	int ret;

	for (i = 0; i < bus->width; i++) {
		ret = gpiod_set_config(bus->lines[i], pinconf_to_config_packed(bias, 1));
		if (ret)
			return ret;
	}
	fsleep(SSD1963_PULL_US);

	return ssd1963_bus_get_data(bus, word);
}

/* Send command @code, and assert CS and RD so that the chip drives the data lines. */
static int ssd1963_hold_read(struct ssd1963_bus *bus, u8 code)
{
	int ret;

	ret = ssd1963_bus_read(bus, code, 0, NULL, 0);
	if (ret)
		return ret;

	ret = ssd1963_bus_data_input(bus);
	if (ret)
		return ret;

	ret = bus->ops->select(bus, true);
	if (ret)
		return ret;

	ret = gpiod_set_value_cansleep(bus->lines[SSD1963_RD], 1);
	fsleep(SSD1963_PULL_US);

	return ret;
}

/* Those of @lines that follow the host's bias every time, or none if that cannot be told. */
static u16 ssd1963_floating_lines(struct ssd1963_bus *bus, u16 lines)
{
	unsigned int try;
	u16 up, down;

	for (try = 0; try < SSD1963_DIAGNOSE_TRIES && lines; try++) {
		if (ssd1963_read_with_bias(bus, PIN_CONFIG_BIAS_PULL_UP, &up) ||
		    ssd1963_read_with_bias(bus, PIN_CONFIG_BIAS_PULL_DOWN, &down))
			return 0;
		lines &= up & ~down;
	}

	return lines;
}

/* Fail if one of the @lines that command @code drives is open, and name it. */
static int ssd1963_find_open(struct ssd1963_chip *chip, u8 code, u16 lines)
{
	u16 open;

	if (ssd1963_hold_read(&chip->bus, code))
		return 0;

	/* If all of DB7-0 float, the chip is not answering, and no data line is to blame. */
	open = ssd1963_floating_lines(&chip->bus, lines);
	if (!open || (open & 0xff) == 0xff)
		return 0;

	if (open == 0xff00)
		return ssd1963_fail(chip, SSD1963_ERR_BAD_LINE,
				    "data lines DB8 to DB15 are open: wire them or set bus-width=8");

	return ssd1963_fail(chip, SSD1963_ERR_BAD_LINE, "data line DB%d is open", ffs(open) - 1);
}

static int ssd1963_diagnose(struct ssd1963_chip *chip, u8 code, u16 lines)
{
	bool was_slow = chip->bus.slow;
	int ret;

	ssd1963_set_slow_timing(chip);
	ret = ssd1963_find_short(chip);
	if (!ret)
		ret = ssd1963_find_open(chip, code, lines);

	/* If this fails, the next transaction tries again and reports the error. */
	ssd1963_bus_idle(&chip->bus);
	if (!was_slow)
		ssd1963_set_fast_timing(chip);

	return ret;
}

/* Look for a bad line from the host's end. Returns 0 or %SSD1963_ERR_BAD_LINE. */
int ssd1963_diagnose_command_lines(struct ssd1963_chip *chip)
{
	return ssd1963_diagnose(chip, MIPI_DCS_NOP, 0xff);
}

/* The same for a chip with a window set. Only pixels are sure to drive DB15-8. */
int ssd1963_diagnose_pixel_lines(struct ssd1963_chip *chip)
{
	return ssd1963_diagnose(chip, MIPI_DCS_READ_MEMORY_START, 0xffff);
}

int ssd1963_identify(struct ssd1963_chip *chip)
{
	/* The supplier and product ids. A revision and an end mark follow them. */
	static const u8 expected[5] = { 0x01, 0x57, 0x61 };
	static const u8 mask[5] = { 0xff, 0xff, 0xff };
	const u8 *id = (const u8 *)chip->readback;
	unsigned int try;
	int ret;

	/* A chip in deep sleep misses the first command, but the reads wake it up. */
	for (try = 0; try < 2; try++) {
		ret = ssd1963_verify(chip, MIPI_DCS_READ_DDB_START, expected, mask, sizeof(mask));
		if (ret < 0)
			return ret;
		if (ret == SSD1963_MATCH) {
			chip->ladder.identified = true;
			return 0;
		}
		fsleep(SSD1963_WAKE_US);
	}

	ret = ssd1963_diagnose_command_lines(chip);
	if (ret)
		return ret;

	return ssd1963_fail(chip, SSD1963_ERR_NO_ANSWER,
			    "no SSD1963 answers (id %02x %02x %02x): check power, RST, CS, RD, WR and D/C",
			    id[0], id[1], id[2]);
}

/* A test has failed on the mask of @lines, but none of them is provably at fault. */
static int ssd1963_test_failed(struct ssd1963_chip *chip, enum ssd1963_verdict verdict, u32 lines)
{
	int err = verdict == SSD1963_MISMATCH ? SSD1963_ERR_MISMATCH : SSD1963_ERR_UNSTABLE;

	return ssd1963_fail(chip, err,
			    "data lines %#06x read back wrong: check the grounds, shorten the wires or raise cycle-ns",
			    lines);
}

/*
 * Test DB7-0 with three patterns in the post-processing register. Its contrast,
 * brightness and saturation take any byte, and have no effect while the fourth is 0.
 */
static int ssd1963_test_bytes(struct ssd1963_chip *chip, const u16 *patterns)
{
	static const u8 mask[4] = { 0xff, 0xff, 0xff };
	u8 sent[4] = { patterns[0], patterns[1], patterns[2] };
	const u8 *got = (const u8 *)chip->readback;
	int verdict, ret;

	ret = ssd1963_command(chip, SSD1963_SET_POST_PROC, sent, sizeof(sent));
	if (ret)
		return ret;

	verdict = ssd1963_verify(chip, SSD1963_GET_POST_PROC, sent, mask, sizeof(mask));
	if (verdict < 0 || verdict == SSD1963_MATCH)
		return verdict;

	ret = ssd1963_diagnose_command_lines(chip);
	if (ret)
		return ret;

	return ssd1963_test_failed(chip, verdict,
				   (got[0] ^ sent[0]) | (got[1] ^ sent[1]) | (got[2] ^ sent[2]));
}

int ssd1963_test_command_lines(struct ssd1963_chip *chip)
{
	unsigned int i;
	int ret;

	for (i = 0; i < SSD1963_BYTE_PATTERNS; i += 3) {
		ret = ssd1963_test_bytes(chip, &ssd1963_patterns[i]);
		if (ret)
			return ret;
	}

	return 0;
}

/* Test all data lines at full speed, with the first few pixels of the frame memory. */
int ssd1963_test_pixel_lines(struct ssd1963_chip *chip)
{
	const struct ssd1963_window corner = {
		0, SSD1963_PATTERNS / ssd1963_words_per_pixel(chip), 0, 1
	};
	unsigned int i, width = chip->bus.width;
	int verdict, ret;

	for (i = 0; i < SSD1963_PATTERNS; i++)
		chip->buffer[i] = ssd1963_patterns[i] & GENMASK(width - 1, 0);

	ret = ssd1963_set_window(chip, &corner);
	if (ret)
		return ret;

	ret = ssd1963_command(chip, MIPI_DCS_WRITE_MEMORY_START, chip->buffer,
			      sizeof(ssd1963_patterns));
	if (ret)
		return ret;

	verdict = ssd1963_verify_memory(chip, chip->buffer, SSD1963_PATTERNS);
	if (verdict < 0 || verdict == SSD1963_MATCH)
		return verdict;

	ret = ssd1963_diagnose_pixel_lines(chip);
	if (ret)
		return ret;

	return ssd1963_test_failed(chip, verdict,
				   ssd1963_bad_lines(chip->readback, SSD1963_PATTERNS, width));
}
