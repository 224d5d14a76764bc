// SPDX-License-Identifier: GPL-2.0-only
/*
 * Proves the data lines, and names the one at fault.
 *
 * Words are written to the chip and read back. A bad line among DB7-0 garbles
 * the very commands that do so, and then the host's end of the wires has to
 * tell: a short shows on its own outputs, and an open line follows its pull
 * while the chip drives all the others.
 */

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/errno.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/string.h>

#include <video/mipi_display.h>

#include "../compat/compat-gpio.h"
#include "ssd1963-chip.h"

/* Long enough for a pull of 100 kilohms to move a long wire. */
#define SSD1963_PULL_US		100

/*
 * Any two lines differ both ways, and the last words swing all lines at once.
 * The first six do the same for DB7-0 alone. Whole pixels on either bus.
 */
static const u16 ssd1963_patterns[] = {
	0x5555, 0xaaaa, 0x3333, 0xcccc, 0x0f0f, 0xf0f0,
	0x00ff, 0xff00, 0x0000, 0xffff, 0x0000, 0xffff,
};

#define SSD1963_PATTERNS	ARRAY_SIZE(ssd1963_patterns)
#define SSD1963_BYTE_PATTERNS	6

static_assert(ARRAY_SIZE(ssd1963_patterns) <= SSD1963_MIN_WIDTH);
static_assert(ARRAY_SIZE(ssd1963_patterns) % 3 == 0);

/* What one line carried through some words, a bit for each. */
static u32 ssd1963_history(const u16 *words, unsigned int count, unsigned int line)
{
	u32 history = 0;

	while (count--)
		history = history << 1 | (words[count] >> line & 1);

	return history;
}

/* The lines below width that did not bring the first count patterns back. */
static u32 ssd1963_bad_lines(const u16 *got, unsigned int count, unsigned int width)
{
	u32 bad = 0;

	while (count--)
		bad |= got[count] ^ ssd1963_patterns[count];

	return bad & GENMASK(width - 1, 0);
}

/* Returns 0, or -EILSEQ with the first bad line named. "or" ends the stuck case. */
static int ssd1963_judge(struct ssd1963_chip *chip, const u16 *got, unsigned int count,
			 unsigned int width, const char *or)
{
	u32 bad = ssd1963_bad_lines(got, count, width);
	unsigned int line, other;
	u32 history;

	if (!bad)
		return 0;

	line = __ffs(bad);
	history = ssd1963_history(got, count, line);
	if (!history || history == GENMASK(count - 1, 0))
		return ssd1963_fail(chip, -EILSEQ, "data line DB%u is stuck %s%s", line,
				    history ? "high" : "low", or);

	for (other = 0; other < width && hweight32(bad) <= 2; other++)
		if (other != line && ssd1963_history(got, count, other) == history)
			return ssd1963_fail(chip, -EILSEQ,
					    "data lines DB%u and DB%u are bridged", line, other);

	return ssd1963_fail(chip, -EILSEQ,
			    "data lines %#06x read back wrong: check the grounds, shorten the wires or raise cycle-ns",
			    bad);
}

/* Prove DB7-0 with the colour controls, which are whole bytes and switched off. */
int ssd1963_prove_commands(struct ssd1963_chip *chip)
{
	u16 got[SSD1963_BYTE_PATTERNS];
	unsigned int i, j;
	int ret;

	for (i = 0; i < SSD1963_BYTE_PATTERNS; i += 3) {
		u8 bytes[4] = {};

		for (j = 0; j < 3; j++)
			bytes[j] = ssd1963_patterns[i + j];
		ret = ssd1963_command(chip, SSD1963_SET_POST_PROC, bytes, sizeof(bytes)) ?:
		      ssd1963_command(chip, SSD1963_GET_POST_PROC, bytes, sizeof(bytes));
		if (ret)
			return ret;
		for (j = 0; j < 3; j++)
			got[i + j] = bytes[j];
	}

	return ssd1963_judge(chip, got, SSD1963_BYTE_PATTERNS, 8, " or open");
}

/* Prove every line at full speed, with the first few pixels. */
int ssd1963_prove_pixels(struct ssd1963_chip *chip)
{
	const struct ssd1963_window corner = {
		0, SSD1963_PATTERNS / ssd1963_words_per_pixel(chip), 0, 1
	};
	unsigned int i, width = chip->bus.width;

	for (i = 0; i < SSD1963_PATTERNS; i++)
		chip->buffer[i] = ssd1963_patterns[i] & GENMASK(width - 1, 0);

	return ssd1963_set_window(chip, &corner) ?:
	       ssd1963_command(chip, MIPI_DCS_WRITE_MEMORY_START, chip->buffer,
			       sizeof(ssd1963_patterns)) ?:
	       ssd1963_command(chip, MIPI_DCS_READ_MEMORY_START, chip->buffer,
			       sizeof(ssd1963_patterns)) ?:
	       ssd1963_judge(chip, chip->buffer, SSD1963_PATTERNS, width, " or open");
}

/* Drive the patterns with no strobe, and see whether the pins follow. */
static bool ssd1963_blame_short(struct ssd1963_chip *chip)
{
	struct ssd1963_bus *bus = &chip->bus;
	u16 got[SSD1963_PATTERNS];
	unsigned int i;

	for (i = 0; i < SSD1963_PATTERNS; i++) {
		if (ssd1963_bus_drive(bus, ssd1963_patterns[i]))
			return false;
		udelay(1);
		if (ssd1963_bus_sample(bus, &got[i]))
			return false;
	}

	/* Some GPIO controllers cannot read their outputs at all. */
	if (hweight32(ssd1963_bad_lines(got, SSD1963_PATTERNS, bus->width)) == bus->width)
		return false;

	return ssd1963_judge(chip, got, SSD1963_PATTERNS, bus->width, "");
}

static int ssd1963_sample_pulled(struct ssd1963_bus *bus, enum pin_config_param pull,
				 u16 *word)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < bus->width && !ret; i++)
		ret = gpiod_set_config(bus->lines[i], pinconf_to_config_packed(pull, 1));
	fsleep(SSD1963_PULL_US);

	return ret ?: ssd1963_bus_sample(bus, word);
}

/* Begin a read. Returns the lines that follow their pulls; 0 if that cannot be told. */
static u16 ssd1963_floating_lines(struct ssd1963_bus *bus)
{
	u16 up = 0, down = 0;
	int ret;

	ret = ssd1963_bus_listen(bus) ?: bus->ops->select(bus, true) ?:
	      gpiod_set_value_cansleep(bus->lines[SSD1963_RD], 1) ?:
	      ssd1963_sample_pulled(bus, PIN_CONFIG_BIAS_PULL_UP, &up) ?:
	      ssd1963_sample_pulled(bus, PIN_CONFIG_BIAS_PULL_DOWN, &down);

	return ret ? 0 : up & ~down;
}

static void ssd1963_blame_open(struct ssd1963_chip *chip)
{
	u16 open = ssd1963_floating_lines(&chip->bus);

	/* If the chip drives nothing, the data lines are not the trouble. */
	if (!open || (open & 0xff) == 0xff)
		return;

	if (open == 0xff00)
		ssd1963_fail(chip, 0,
			     "data lines DB8 to DB15 are open: wire them or set bus-width=8");
	else
		ssd1963_fail(chip, 0, "data line DB%d is open", ffs(open) - 1);
}

/* After a wrong answer: sharpen chip->error, if the host's pins can tell more. */
void ssd1963_blame_wires(struct ssd1963_chip *chip)
{
	ssd1963_go_slow(chip);
	if (ssd1963_bus_idle(&chip->bus))
		return;

	if (!ssd1963_blame_short(chip))
		ssd1963_blame_open(chip);
	ssd1963_bus_idle(&chip->bus);
}
