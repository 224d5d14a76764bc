/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The SSD1963 on its bus. Nothing here knows of DRM devices, so the tests and
 * the benchmark also run it on the host.
 *
 * Callers take turns. A function that fails has put the cause in
 * &ssd1963_chip.error, and then the chip needs ssd1963_start().
 */

#ifndef SSD1963_CHIP_H
#define SSD1963_CHIP_H

#include <linux/ktime.h>

#include "../compat/compat-mipi-dbi.h"
#include "ssd1963-bus.h"
#include "ssd1963-plan.h"
#include "ssd1963-setup.h"

/* Whole pixels on either bus, and at least a row of them. */
#define SSD1963_BUFFER_WORDS	(3 * 1024)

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
 * struct ssd1963_chip - a chip
 * @dbi: the command layer
 * @bus: what is below it
 * @reset: RST, or NULL
 * @light: BL_E, or NULL
 * @buffer: %SSD1963_BUFFER_WORDS words, fit for DMA
 * @panel: the board
 * @setup: what the registers should hold
 * @awake: it has been started since it was last stopped
 * @active: the display should be on
 * @window: the one that this update set last
 * @planner: picks the windows
 * @check_row: where the next band starts
 * @strikes: how many checks in a row found wrong pixels
 * @relock_at: when the PLL is next selected again, or without RD restarted
 * @stats: for debugfs
 * @error: the cause of the last failure
 */
struct ssd1963_chip {
	struct mipi_dbi dbi;
	struct ssd1963_bus bus;
	struct gpio_desc *reset;
	struct gpio_desc *light;
	u16 *buffer;

	struct ssd1963_panel panel;
	struct ssd1963_setup setup;
	bool awake;
	bool active;

	struct ssd1963_window window;
	struct ssd1963_planner planner;

	unsigned int check_row;
	unsigned int strikes;
	ktime_t relock_at;

	struct ssd1963_stats stats;
	char error[SSD1963_ERROR_SIZE];
};

/* The 8-bit bus has no RGB565: it takes red, green and blue in turn. */
static inline unsigned int ssd1963_words_per_pixel(const struct ssd1963_chip *chip)
{
	return chip->bus.width == 16 ? 1 : 3;
}

/* Bytes a pixel in the frames that the chip is given. */
static inline unsigned int ssd1963_cpp(const struct ssd1963_chip *chip)
{
	return chip->bus.width == 16 ? 2 : 4;
}

/* ssd1963-pins.c */
int ssd1963_claim_pins(struct ssd1963_chip *chip, struct device *dev);

/* ssd1963-command.c */
void ssd1963_command_init(struct ssd1963_chip *chip);
__printf(3, 4) int ssd1963_fail(struct ssd1963_chip *chip, int err, const char *fmt, ...);
void ssd1963_go_slow(struct ssd1963_chip *chip);
void ssd1963_go_fast(struct ssd1963_chip *chip);
int ssd1963_command(struct ssd1963_chip *chip, u8 code, void *data, size_t len);
int ssd1963_send(struct ssd1963_chip *chip, u8 code);
int ssd1963_send_byte(struct ssd1963_chip *chip, u8 code, u8 value);

/* ssd1963-chip.c */
int ssd1963_select_pll(struct ssd1963_chip *chip);
int ssd1963_start_pll(struct ssd1963_chip *chip);
int ssd1963_write_reg(struct ssd1963_chip *chip, enum ssd1963_reg reg);
int ssd1963_write_setup(struct ssd1963_chip *chip);
int ssd1963_verify_pll(struct ssd1963_chip *chip);
int ssd1963_verify_setup(struct ssd1963_chip *chip);
int ssd1963_start(struct ssd1963_chip *chip);
void ssd1963_stop(struct ssd1963_chip *chip);
int ssd1963_set_active(struct ssd1963_chip *chip, bool active);
int ssd1963_set_light(struct ssd1963_chip *chip, unsigned int level);

/* ssd1963-wires.c */
int ssd1963_prove_commands(struct ssd1963_chip *chip);
int ssd1963_prove_pixels(struct ssd1963_chip *chip);
void ssd1963_blame_wires(struct ssd1963_chip *chip);

/* ssd1963-draw.c */
int ssd1963_set_window(struct ssd1963_chip *chip, const struct ssd1963_window *window);
int ssd1963_verify_row(struct ssd1963_chip *chip, const struct star_frame *frame,
		       unsigned int y);
int ssd1963_draw(struct ssd1963_chip *chip, const struct star_update *update);
u32 ssd1963_cycle_ns(const struct ssd1963_chip *chip);

/* ssd1963-check.c */
int ssd1963_check(struct ssd1963_chip *chip, struct star_update *update,
		  unsigned int *pause_ms);

#endif
