/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of one SSD1963, shared by the files of the driver.
 *
 * The files form layers, and each calls only those listed below it:
 *
 *   drv                 the platform driver, and the display core's hooks
 *   props, pins         probe: read the properties, request the GPIO lines
 *   boot, check         start and stop the chip; repair it while it runs
 *   wires, refresh      read the id and test the data lines; do without reads
 *   draw, setup, pll    access the frame memory, the registers and the PLL
 *   verify              read back, and confirm what was read
 *   command             MIPI DBI commands
 *   ladder              give up reads or slow them, and try them again
 *   bus                 8080 transactions
 *   bus-gpio, bus-mmio  the back ends, behind &struct ssd1963_bus_ops
 *   plan, timing        pure functions: windows to draw, register values
 *
 * Nothing below props and pins uses a DRM device or the device tree, so those
 * layers also compile on the host.
 *
 * There is no lock here, as the display core runs one hook at a time. A function
 * that fails has put the cause in &ssd1963_chip.error, and the chip then needs
 * ssd1963_start().
 */

#ifndef SSD1963_H
#define SSD1963_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "../common/star-error.h"
#include "../compat/compat-mipi-dbi.h"
#include "ssd1963-bus.h"
#include "ssd1963-ladder.h"
#include "ssd1963-plan.h"
#include "ssd1963-regs.h"
#include "ssd1963-timing.h"

/* The most bus words that a row takes. */
#define SSD1963_ROW_WORDS	(3 * SSD1963_MAX_WIDTH)
/* Each buffer of pixels costs six cycles of commands: 0.04 % at this size. */
#define SSD1963_BUFFER_WORDS	(15 * 1024)

/**
 * struct ssd1963_stats - counters for debugfs
 * @windows: windows drawn
 * @pixel_cycles: write cycles that carried pixels
 * @draw_cycles: write cycles of updates, commands included
 * @draw_ns: the time that @draw_cycles took
 * @rows_checked: rows that were read back and found correct
 * @rows_refreshed: rows sent again because they cannot be read back
 * @relocks: PLL restarts made because its state cannot be read back
 * @recovered_start: starts that succeeded at the second attempt
 * @recovered_reset: checks that found the chip reset or unplugged
 * @recovered_setup: checks that repaired a register
 * @recovered_pixels: checks that found wrong pixels and had them repainted
 */
struct ssd1963_stats {
	u64 windows;
	u64 pixel_cycles;
	u64 draw_cycles;
	u64 draw_ns;
	u64 rows_checked;
	u64 rows_refreshed;
	unsigned long relocks;
	unsigned long recovered_start;
	unsigned long recovered_reset;
	unsigned long recovered_setup;
	unsigned long recovered_pixels;
};

/**
 * struct ssd1963_chip - the state of one controller
 * @dbi: the MIPI DBI command layer
 * @bus: the 8080 bus that carries the commands
 * @reset: the RST line, or NULL
 * @backlight: the BL_E (backlight enable) line, or NULL
 * @buffer: the transfer buffer, of %SSD1963_BUFFER_WORDS bus words; DMA-safe
 * @readback: what the last comparison read: bus words, or the bytes of a register
 * @panel: the panel's timing and wiring, from the device tree
 * @setup: the values that the registers should hold
 * @started: ssd1963_start() has been called since the last ssd1963_stop()
 * @active: the display should be on
 * @was_blanked: the display has been switched off since ssd1963_start()
 * @window: the window that was last sent to the chip; empty if unknown
 * @planner: chooses the windows of an update
 * @check_row: the first row that the next check reads back or refreshes
 * @relock_at: when to select the PLL again or, without RD, to restart it
 * @ladder: error counts and recovery state
 * @health: what has been given up
 * @stats: counters for debugfs
 * @error: the cause of the last failure
 */
struct ssd1963_chip {
	struct mipi_dbi dbi;
	struct ssd1963_bus bus;
	struct gpio_desc *reset;
	struct gpio_desc *backlight;
	u16 *buffer;
	u16 readback[SSD1963_ROW_WORDS];

	struct ssd1963_panel panel;
	struct ssd1963_setup setup;
	bool started;
	bool active;
	bool was_blanked;

	struct ssd1963_window window;
	struct ssd1963_planner planner;

	unsigned int check_row;
	ktime_t relock_at;
	struct ssd1963_ladder ladder;
	struct star_health *health;

	struct ssd1963_stats stats;
	struct star_error error;
};

/* Record the cause of an error, and return @err. */
#define ssd1963_fail(chip, err, ...) star_error_set(&(chip)->error, err, __VA_ARGS__)

/* The 8-bit bus has no RGB565: it takes red, green and blue in turn. */
static inline unsigned int ssd1963_words_per_pixel(const struct ssd1963_chip *chip)
{
	return chip->bus.width == 16 ? 1 : 3;
}

/* Bytes per pixel of the frames that ssd1963_draw() takes: RGB565 or XRGB8888. */
static inline unsigned int ssd1963_cpp(const struct ssd1963_chip *chip)
{
	return chip->bus.width == 16 ? 2 : 4;
}

#endif
