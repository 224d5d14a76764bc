/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Displays built on Bridgetek's EVE chips, FT810 to BT818: the state of one
 * module.
 *
 * Each file calls only files listed below it.
 *
 *  eve-drv.c     probe, the device tree, and the hooks of the display core
 *  eve-health.c  checks of the wires and the chip, and recovery
 *  eve-boot.c    reset, wake-up and sleep
 *  eve-setup.c   the video, backlight and touch registers
 *  update/       frames to bus bytes; start at update/eve-update.h
 *  touch/        the resistive panel's input device
 *  eve-timing.c  the table of chips, and clock arithmetic
 *  eve-spi.c     the SPI transport; update/ reaches it through &eve_io_ops
 */

#ifndef EVE_H
#define EVE_H

#include "../display/star-display.h"
#include "eve-spi.h"
#include "eve-timing.h"
#include "touch/eve-touch.h"
#include "update/eve-update.h"

struct gpio_desc;

/**
 * struct eve_board - how the chip is wired on its module
 * @timing: the panel's video timing
 * @model: the chip that a known module carries, or 0
 * @falling_edge: pixel data changes on the falling edge of its clock
 * @cspread: the three colours change at slightly different times
 * @swizzle: the order of the colour pins, for REG_SWIZZLE
 * @crystal: run from a crystal, not the internal oscillator
 * @backlight_active_low: the backlight is on while its PWM pin is low
 * @backlight_hz: the PWM frequency
 */
struct eve_board {
	struct eve_timing timing;
	u8 model;
	bool falling_edge;
	bool cspread;
	u32 swizzle;
	bool crystal;
	bool backlight_active_low;
	u32 backlight_hz;
};

/* A register that must keep its value, in the bits of the mask. */
struct eve_setting {
	u32 address;
	u32 value;
	u32 mask;
};

#define EVE_MAX_SETTINGS	36

/**
 * struct eve_health - error counts and recovery state
 * @can_skip_reset: nothing has gone wrong since the last check or the last stop, so a
 *	     start may do without a reset
 * @error_score: rises with each garbled exchange, and falls with each clean check
 * @frames: REG_FRAMES at the last check
 * @bus_errors: &eve_spi.errors at the last start
 * @copro_works: the co-processor was usable at the last check or start
 * @copro_resets: resets of the chip to bring back a failed co-processor
 * @copro_reset_at: the time of the last such reset, in jiffies
 * @resets: times that the chip was found to have lost its state
 * @registers: set-up registers that were found wrong and rewritten
 * @misreads: reads that a second read contradicted
 * @slowdowns: times that an SPI clock was lowered
 */
struct eve_health {
	bool can_skip_reset;
	unsigned int error_score;
	u32 frames;
	unsigned long bus_errors;
	bool copro_works;
	unsigned long copro_resets;
	u64 copro_reset_at;
	unsigned long resets;
	unsigned long registers;
	unsigned long misreads;
	unsigned long slowdowns;
};

/**
 * struct eve_device - a module
 * @display: the DRM side
 * @bus: the SPI side
 * @reset: PD_N, or NULL if it is not wired
 * @reset_failed: the warning that PD_N does not work has been logged
 * @board: from the table of modules and the device tree
 * @chip: NULL until it has been identified
 * @clocks: chosen once @chip is known
 * @system_hz: the system clock, as measured at the last start
 * @asleep: the chip was sent to sleep with its set-up intact
 * @settings: the set-up, in the order of writing
 * @num_settings: the length of @settings
 * @updater_memory: the allocation that holds @updater
 * @updater: the update path; NULL until the first start
 * @health: error counts and recovery state
 * @touch: the resistive panel
 */
struct eve_device {
	struct star_display display;
	struct eve_spi bus;
	struct gpio_desc *reset;
	bool reset_failed;
	struct eve_board board;
	const struct eve_chip *chip;
	struct eve_clocks clocks;
	u32 system_hz;
	bool asleep;
	struct eve_setting settings[EVE_MAX_SETTINGS];
	unsigned int num_settings;
	void *updater_memory;
	struct eve_updater *updater;
	struct eve_health health;
	struct eve_touch touch;
};

#define eve_fail(eve, err, ...)	star_display_fail(&(eve)->display, err, __VA_ARGS__)

static inline struct device *eve_dev(const struct eve_device *eve)
{
	return eve->display.drm.dev;
}

#endif
