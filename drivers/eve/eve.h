/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Displays built on Bridgetek's EVE chips, FT810 to BT818.
 */

#ifndef EVE_H
#define EVE_H

#include "../display/star-display.h"
#include "eve-regs.h"
#include "eve-spi.h"
#include "eve-timing.h"
#include "eve-touch.h"
#include "eve-update.h"

struct gpio_desc;

/**
 * struct eve_board - what lies around the chip
 * @timing: of the panel
 * @model: the chip that a known module carries, or 0
 * @falling_edge: pixel data changes on the falling edge of its clock
 * @cspread: the three colours change at slightly different times
 * @swizzle: the order of the colour pins, for REG_SWIZZLE
 * @crystal: run from a crystal, not the internal oscillator
 * @light_active_low: the backlight is lit while its PWM pin is low
 * @light_hz: the PWM frequency
 */
struct eve_board {
	struct eve_timing timing;
	u8 model;
	bool falling_edge;
	bool cspread;
	u32 swizzle;
	bool crystal;
	bool light_active_low;
	u32 light_hz;
};

/* A register that must keep its value, in the bits of the mask. */
struct eve_setting {
	u32 address;
	u32 value;
	u32 mask;
};

#define EVE_MAX_SETTINGS	36

/**
 * struct eve_health - how the chip and its wires have behaved
 * @trusted: nothing has gone wrong since the last check or the last stop, so a
 *	     start may do without a reset
 * @strikes: rises with each garbled exchange, and falls with time
 * @frames: REG_FRAMES at the last check
 * @bus_errors: &eve_spi.errors at the last start
 * @copro_works: the co-processor was in use when last seen
 * @copro_resets: resets of the chip for the co-processor's sake
 * @copro_reset_at: the last of them, in jiffies
 * @resets: times that the chip was found to have lost its state
 * @registers: registers written again
 * @misreads: reads that a second read contradicted
 * @slowdowns: times that an SPI clock was lowered
 */
struct eve_health {
	bool trusted;
	unsigned int strikes;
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
 * @reset_failed: the log has said that it did not work
 * @board: from the table of modules and the device tree
 * @chip: NULL until it has been identified
 * @clocks: chosen once @chip is known
 * @system_hz: the system clock, as measured at the last start
 * @asleep: the chip was sent to sleep with its set-up intact
 * @settings: the set-up, in the order of writing
 * @num_settings: how many
 * @updater_memory: what @updater lives in
 * @updater: the update path; NULL until the first start
 * @health: see there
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

/* eve-boot.c */
int eve_boot(struct eve_device *eve);
int eve_poll(struct eve_device *eve, u32 address, u32 mask, u32 want, u32 *value);
void eve_sleep(struct eve_device *eve);

/* eve-setup.c */
int eve_setup_write(struct eve_device *eve);
int eve_setup_repair(struct eve_device *eve);
int eve_setup_present(struct eve_device *eve);
int eve_setup_light(struct eve_device *eve, unsigned int level);
int eve_setup_dark(struct eve_device *eve);

/* eve-health.c */
int eve_health_start(struct eve_device *eve);
int eve_health_start_updates(struct eve_device *eve);
int eve_health_check(struct eve_device *eve, struct star_update *update);
int eve_health_update_failed(struct eve_device *eve, int err);

#endif
