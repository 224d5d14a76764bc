// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pixels to and from the chip's frame memory.
 *
 * The chip takes pixels for a window, a rectangle given by a range of columns and
 * a range of rows. ssd1963_draw() has the planner cover an update with windows,
 * and the planner calls ssd1963_draw_window() for each.
 */

#include <linux/build_bug.h>
#include <linux/container_of.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include <video/mipi_display.h>

#include "../display/star-frame.h"
#include "ssd1963-plan.h"
#include "ssd1963-regs.h"
#include "ssd1963.h"

/* Opening a window takes two commands of four parameters, and one to start writing. */
#define SSD1963_WINDOW_COMMANDS	3
#define SSD1963_WINDOW_CYCLES	11

static_assert(SSD1963_BUFFER_WORDS >= SSD1963_ROW_WORDS);

static int ssd1963_set_range(struct ssd1963_chip *chip, u8 code, u16 start, u16 end)
{
	u8 range[4];

	put_unaligned_be16(start, &range[0]);
	put_unaligned_be16(end - 1, &range[2]);

	return ssd1963_command(chip, code, range, sizeof(range));
}

/* Send those of a window's two ranges that differ from chip->window. */
static int ssd1963_move_window(struct ssd1963_chip *chip, const struct ssd1963_window *to)
{
	struct ssd1963_window from = chip->window;
	int ret;

	chip->window = *to;

	if (to->x1 != from.x1 || to->x2 != from.x2) {
		ret = ssd1963_set_range(chip, MIPI_DCS_SET_COLUMN_ADDRESS, to->x1, to->x2);
		if (ret)
			return ret;
	}

	if (to->y1 != from.y1 || to->y2 != from.y2)
		return ssd1963_set_range(chip, MIPI_DCS_SET_PAGE_ADDRESS, to->y1, to->y2);

	return 0;
}

/* Send both ranges of a window, even if the chip should have them already. */
int ssd1963_set_window(struct ssd1963_chip *chip, const struct ssd1963_window *window)
{
	chip->window = (struct ssd1963_window){};

	return ssd1963_move_window(chip, window);
}

/* Convert @count pixels of a row to bus words. Returns the end of the output. */
static u16 *ssd1963_pack(u16 *words, const struct star_frame *frame, unsigned int x,
			 unsigned int y, unsigned int count)
{
	const __le16 *rgb565 = star_frame_at(frame, x, y);
	const __le32 *xrgb8888 = star_frame_at(frame, x, y);

	if (frame->cpp == 2) {
		while (count--)
			*words++ = le16_to_cpu(*rgb565++);
		return words;
	}

	while (count--) {
		u32 pixel = le32_to_cpu(*xrgb8888++);

		*words++ = pixel >> 16 & 0xff;
		*words++ = pixel >> 8 & 0xff;
		*words++ = pixel & 0xff;
	}

	return words;
}

/* Send a window whose pixels fit the buffer. */
static int ssd1963_write_window(struct ssd1963_chip *chip, const struct star_frame *frame,
				const struct ssd1963_window *window)
{
	u16 *end = chip->buffer;
	unsigned int y;
	int ret;

	ret = ssd1963_move_window(chip, window);
	if (ret)
		return ret;

	for (y = window->y1; y < window->y2; y++)
		end = ssd1963_pack(end, frame, window->x1, y, window->x2 - window->x1);
	chip->stats.pixel_cycles += end - chip->buffer;

	return ssd1963_command(chip, MIPI_DCS_WRITE_MEMORY_START, chip->buffer,
			       (end - chip->buffer) * sizeof(*end));
}

/*
 * Send a window in parts of as many rows as the buffer holds. Each part is a window
 * to the chip: write_memory_continue is documented, but not known to be used by anyone.
 */
static int ssd1963_draw_window(struct ssd1963_planner *planner,
			       const struct star_update *update,
			       const struct ssd1963_window *window)
{
	struct ssd1963_chip *chip = container_of(planner, struct ssd1963_chip, planner);
	unsigned int width = window->x2 - window->x1;
	unsigned int rows = SSD1963_BUFFER_WORDS / (width * ssd1963_words_per_pixel(chip));
	struct ssd1963_window part = *window;
	int ret;

	chip->stats.windows++;

	for (; part.y1 < window->y2; part.y1 = part.y2) {
		part.y2 = min_t(unsigned int, part.y1 + rows, window->y2);
		ret = ssd1963_write_window(chip, &update->next, &part);
		if (ret)
			return ret;
	}

	return 0;
}

/* Send the pixels that changed. @update has been through star_update_narrow(). */
int ssd1963_draw(struct ssd1963_chip *chip, const struct star_update *update)
{
	unsigned int cycles = SSD1963_WINDOW_CYCLES +
			      SSD1963_WINDOW_COMMANDS * chip->bus.command_cycles;
	u64 written = chip->bus.commands + chip->bus.written;
	ktime_t start = ktime_get();
	int ret;

	/* Forget the last window, so that a garbled range cannot corrupt later updates. */
	chip->window = (struct ssd1963_window){};
	chip->planner.cost = cycles / ssd1963_words_per_pixel(chip);
	chip->planner.emit = ssd1963_draw_window;
	ret = ssd1963_plan(&chip->planner, update);

	chip->stats.draw_cycles += chip->bus.commands + chip->bus.written - written;
	chip->stats.draw_ns += ktime_to_ns(ktime_sub(ktime_get(), start));

	return ret;
}

/* The mean time of a cycle in all updates so far, or 0 before the first. */
u32 ssd1963_mean_cycle_ns(const struct ssd1963_chip *chip)
{
	u64 cycles = chip->stats.draw_cycles;

	return cycles ? div64_u64(chip->stats.draw_ns, cycles) : 0;
}

/* Compare the frame memory with row @y of @frame. Returns a verdict or a negative error code. */
int ssd1963_verify_row(struct ssd1963_chip *chip, const struct star_frame *frame,
		       unsigned int y)
{
	const struct ssd1963_window row = { 0, frame->width, y, y + 1 };
	u16 *end = ssd1963_pack(chip->buffer, frame, 0, y, frame->width);
	int ret;

	ret = ssd1963_set_window(chip, &row);
	if (ret)
		return ret;

	return ssd1963_verify_memory(chip, chip->buffer, end - chip->buffer);
}
