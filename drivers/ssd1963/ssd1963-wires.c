// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the data lines, and names the one at fault.
 *
 * Test patterns are written to the chip and read back. A bad line among DB7-0
 * garbles the commands of that test too, so after a failure the lines are also
 * examined from the host's end. A shorted line does not follow the host's own
 * output. An open line follows the host's pull-up and pull-down while the chip
 * drives all the others.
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
#include "ssd1963-chip.h"
#include "ssd1963-command.h"
#include "ssd1963-draw.h"
#include "ssd1963-regs.h"
#include "ssd1963-wires.h"

/* Long enough for a pull of 100 kilohms to move a long wire. */
#define SSD1963_PULL_US		100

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

/**
 * ssd1963_compare_patterns - compare words with the patterns, and name a bad line
 * @chip: receives the error message
 * @got: the words that were read
 * @count: the number of words
 * @width: the number of lines to compare, from DB0
 * @may_be_open: the words crossed the wires, so an open line also looks stuck
 *
 * Return: 0 if the words are equal to the patterns, or -EILSEQ.
 */
static int ssd1963_compare_patterns(struct ssd1963_chip *chip, const u16 *got,
				    unsigned int count, unsigned int width, bool may_be_open)
{
	u32 bad = ssd1963_bad_lines(got, count, width);
	unsigned int line, other;
	u32 levels;

	if (!bad)
		return 0;

	line = __ffs(bad);
	levels = ssd1963_line_levels(got, count, line);
	if (!levels || levels == GENMASK(count - 1, 0))
		return ssd1963_fail(chip, -EILSEQ, "data line DB%u is stuck %s%s", line,
				    levels ? "high" : "low", may_be_open ? " or open" : "");

	/* A bridge gives two lines the same levels, and leaves the rest correct. */
	for (other = 0; other < width && hweight32(bad) <= 2; other++)
		if (other != line && ssd1963_line_levels(got, count, other) == levels)
			return ssd1963_fail(chip, -EILSEQ,
					    "data lines DB%u and DB%u are bridged", line, other);

	return ssd1963_fail(chip, -EILSEQ,
			    "data lines %#06x read back wrong: check the grounds, shorten the wires or raise cycle-ns",
			    bad);
}

/*
 * Test DB7-0 with the post-processing register. Its contrast, brightness and
 * saturation take any byte, and have no effect while the fourth byte is 0.
 */
int ssd1963_test_command_lines(struct ssd1963_chip *chip)
{
	u16 got[SSD1963_BYTE_PATTERNS];
	unsigned int i, j;
	int ret;

	for (i = 0; i < SSD1963_BYTE_PATTERNS; i += 3) {
		u8 bytes[4] = {};

		for (j = 0; j < 3; j++)
			bytes[j] = ssd1963_patterns[i + j];

		ret = ssd1963_command(chip, SSD1963_SET_POST_PROC, bytes, sizeof(bytes));
		if (ret)
			return ret;

		ret = ssd1963_command(chip, SSD1963_GET_POST_PROC, bytes, sizeof(bytes));
		if (ret)
			return ret;

		for (j = 0; j < 3; j++)
			got[i + j] = bytes[j];
	}

	return ssd1963_compare_patterns(chip, got, SSD1963_BYTE_PATTERNS, 8, true);
}

/* Test all data lines at full speed, with the first few pixels of the frame memory. */
int ssd1963_test_pixel_lines(struct ssd1963_chip *chip)
{
	const struct ssd1963_window corner = {
		0, SSD1963_PATTERNS / ssd1963_words_per_pixel(chip), 0, 1
	};
	unsigned int i, width = chip->bus.width;
	int ret;

	for (i = 0; i < SSD1963_PATTERNS; i++)
		chip->buffer[i] = ssd1963_patterns[i] & GENMASK(width - 1, 0);

	ret = ssd1963_set_window(chip, &corner);
	if (ret)
		return ret;

	ret = ssd1963_command(chip, MIPI_DCS_WRITE_MEMORY_START, chip->buffer,
			      sizeof(ssd1963_patterns));
	if (ret)
		return ret;

	ret = ssd1963_command(chip, MIPI_DCS_READ_MEMORY_START, chip->buffer,
			      sizeof(ssd1963_patterns));
	if (ret)
		return ret;

	return ssd1963_compare_patterns(chip, chip->buffer, SSD1963_PATTERNS, width, true);
}

/*
 * Output the patterns with no strobe, and see whether the host's pins follow.
 * Returns true if a short was found and named in chip->error.
 */
static bool ssd1963_find_short(struct ssd1963_chip *chip)
{
	struct ssd1963_bus *bus = &chip->bus;
	u16 got[SSD1963_PATTERNS];
	unsigned int i;

	for (i = 0; i < SSD1963_PATTERNS; i++) {
		if (ssd1963_bus_data_output(bus, ssd1963_patterns[i]))
			return false;
		udelay(1);
		if (ssd1963_bus_get_data(bus, &got[i]))
			return false;
	}

	/* Some GPIO controllers cannot read their outputs at all. */
	if (hweight32(ssd1963_bad_lines(got, SSD1963_PATTERNS, bus->width)) == bus->width)
		return false;

	return ssd1963_compare_patterns(chip, got, SSD1963_PATTERNS, bus->width, false) != 0;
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

/*
 * Assert CS and RD, so that the chip drives the data lines, and find the lines
 * that follow the host's bias all the same. The caller must idle the bus.
 */
static int ssd1963_get_floating_lines(struct ssd1963_bus *bus, u16 *floating)
{
	u16 up, down;
	int ret;

	ret = ssd1963_bus_data_input(bus);
	if (ret)
		return ret;

	ret = bus->ops->select(bus, true);
	if (ret)
		return ret;

	ret = gpiod_set_value_cansleep(bus->lines[SSD1963_RD], 1);
	if (ret)
		return ret;

	ret = ssd1963_read_with_bias(bus, PIN_CONFIG_BIAS_PULL_UP, &up);
	if (ret)
		return ret;

	ret = ssd1963_read_with_bias(bus, PIN_CONFIG_BIAS_PULL_DOWN, &down);
	if (ret)
		return ret;

	*floating = up & ~down;

	return 0;
}

/* Name an open data line in chip->error, if there is one. */
static void ssd1963_find_open(struct ssd1963_chip *chip)
{
	u16 open;

	if (ssd1963_get_floating_lines(&chip->bus, &open))
		return;

	/* If all of DB7-0 float, the chip is not answering, and no data line is to blame. */
	if (!open || (open & 0xff) == 0xff)
		return;

	if (open == 0xff00)
		ssd1963_fail(chip, 0,
			     "data lines DB8 to DB15 are open: wire them or set bus-width=8");
	else
		ssd1963_fail(chip, 0, "data line DB%d is open", ffs(open) - 1);
}

/*
 * The chip gave a wrong answer. Replace the message in chip->error with a more
 * precise one, if a short or an open line can be found from the host's end.
 */
void ssd1963_diagnose_wires(struct ssd1963_chip *chip)
{
	ssd1963_set_slow_timing(chip);
	if (ssd1963_bus_idle(&chip->bus))
		return;

	if (!ssd1963_find_short(chip))
		ssd1963_find_open(chip);
	ssd1963_bus_idle(&chip->bus);
}
