/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Displays built on Bridgetek's EVE chips, FT810 to BT818: the state of one
 * module.
 *
 * Each file calls only files listed below it.
 *
 *  eve-drv.c     probe, and the hooks of the display core
 *  eve-sysfs.c   the file "motion"
 *  eve-props.c   the device tree
 *  eve-check.c   checks of the wires and the chip, which count symptoms
 *  eve-ladder.c  the remedy for each symptom
 *  eve-boot.c    reset, wake-up and sleep
 *  eve-clock.c   measures the system clock
 *  eve-setup.c   the video, backlight and touch registers
 *  update/       frames to bus bytes; start at update/eve-update.h
 *  touch/        the resistive panel's input device
 *  eve-timing.c  the table of chips, and clock arithmetic
 *  eve-spi.c     the SPI transport; update/ reaches it through &eve_io_ops
 */

#ifndef EVE_H
#define EVE_H

#include <linux/ktime.h>

#include "../common/star-health.h"
#include "../display/star-display.h"
#include "eve-spi.h"
#include "eve-timing.h"
#include "touch/eve-touch.h"
#include "update/bus/eve-bus-io.h"
#include "update/eve-update.h"

struct gpio_desc;
struct seq_file;

enum eve_crystal {
	EVE_CRYSTAL_UNKNOWN,
	EVE_CRYSTAL_FITTED,
	EVE_CRYSTAL_UNUSED,
};

/* When lossy frames may stand in for exact ones. */
enum eve_motion_mode {
	EVE_MOTION_AUTO,	/* once the chip has proved that it draws them right */
	EVE_MOTION_ON,
	EVE_MOTION_OFF,
};

/**
 * struct eve_board - how the chip is wired on its module
 * @timing: the panel's video timing
 * @model: the chip that a known module carries, or 0
 * @falling_edge: pixel data changes on the falling edge of its clock
 * @cspread: the three colours change at slightly different times
 * @swizzle: the order of the colour pins, for REG_SWIZZLE
 * @crystal: what the device tree says of a crystal
 * @drive_ma: the strength of the chip's SPI outputs
 * @backlight_active_low: the backlight is on while its PWM pin is low
 * @backlight_hz: the PWM frequency
 */
struct eve_board {
	struct eve_timing timing;
	u8 model;
	bool falling_edge;
	bool cspread;
	u32 swizzle;
	enum eve_crystal crystal;
	u32 drive_ma;
	bool backlight_active_low;
	u32 backlight_hz;
};

/* A register that must keep its value, in the bits of the mask less the odd ones. */
struct eve_setting {
	u32 address;
	u32 value;
	u32 mask;
	u32 odd_bits;
};

#define EVE_MAX_SETTINGS	36

/**
 * struct eve_checks - what the periodic check keeps
 * @frames: REG_FRAMES at the last check
 * @underruns: REG_UNDERRUN likewise
 * @resets: times that the chip was found to have lost its state
 * @registers: set-up registers that were found wrong and rewritten
 */
struct eve_checks {
	u32 frames;
	u32 underruns;
	unsigned long resets;
	unsigned long registers;
};

/**
 * struct eve_ladder - the symptoms so far. The steps in force are in &struct star_health.
 * @counts: how often each symptom was seen since its entry in @counted_since
 * @counted_since: when each count began
 * @misreads: reads that another read contradicted
 * @slowdowns: times that the write clock was lowered
 * @hang_resets: resets of the chip for a co-processor that hung
 */
struct eve_ladder {
	unsigned int counts[EVE_SYMPTOMS];
	ktime_t counted_since[EVE_SYMPTOMS];
	unsigned long misreads;
	unsigned long slowdowns;
	unsigned long hang_resets;
};

/**
 * struct eve_device - a module
 * @display: the DRM side
 * @bus: the SPI side
 * @reset: PD_N, or NULL if it is not wired
 * @reset_failed: the warning that PD_N does not work has been logged
 * @board: from the table of modules and the device tree
 * @raw: the user wants changed pixels sent as they are
 * @can_be_lossy: the chip has the means for lossy frames on this panel
 * @motion_wanted: what the user wants of them; sysfs writes it at any time
 * @motion: that wish, as the hooks have last taken it
 * @proof_due: the chip has yet to be tested on those, so its glass stays disabled
 * @proof_made: the chip has been tested
 * @proof: what that test showed; a late line in use makes it %EVE_PROOF_SLOW too
 * @chip: NULL until it has been identified
 * @clocks: chosen once @chip is known
 * @on_crystal: the chip is told to run from a crystal, not its internal oscillator
 * @system_hz: the system clock, as measured at the last start, or 0
 * @clock_wrong: the warning that a second boot did not set that clock has been logged
 * @slow_boot: the chip has taken longer to boot than its datasheet allows
 * @blind_boot: the chip has never answered, and a boot does not need it to
 * @failed_boots: boots in a row that have failed
 * @can_skip_reset: the chip was sound at the last check or stop, so a start may do
 *	without a reset
 * @asleep: the chip was sent to sleep with its set-up intact
 * @settings: the set-up, in the order of writing
 * @num_settings: the length of @settings
 * @updater_memory: the allocation that holds @updater
 * @updater: the update path; NULL until the first start
 * @checks: what the periodic check keeps
 * @ladder: the symptoms so far
 * @touch: the resistive panel
 */
struct eve_device {
	struct star_display display;
	struct eve_spi bus;
	struct gpio_desc *reset;
	bool reset_failed;
	struct eve_board board;
	bool raw;
	bool can_be_lossy;
	enum eve_motion_mode motion_wanted;
	enum eve_motion_mode motion;
	bool proof_due;
	bool proof_made;
	enum eve_proof proof;
	const struct eve_chip *chip;
	struct eve_clocks clocks;
	bool on_crystal;
	u32 system_hz;
	bool clock_wrong;
	bool slow_boot;
	bool blind_boot;
	unsigned int failed_boots;
	bool can_skip_reset;
	bool asleep;
	struct eve_setting settings[EVE_MAX_SETTINGS];
	unsigned int num_settings;
	void *updater_memory;
	struct eve_updater *updater;
	struct eve_checks checks;
	struct eve_ladder ladder;
	struct eve_touch touch;
};

#define eve_fail(eve, err, ...)	star_display_fail(&(eve)->display, err, __VA_ARGS__)

static inline struct device *eve_dev(const struct eve_device *eve)
{
	return eve->display.drm.dev;
}

static inline bool eve_gave_up(const struct eve_device *eve, enum star_feature feature)
{
	return star_is_degraded(&eve->display.health, feature);
}

static inline bool eve_can_read(const struct eve_device *eve)
{
	return !eve->display.health.no_checks && !eve_gave_up(eve, STAR_FEATURE_READS);
}

/* eve-sysfs.c */
extern const struct attribute_group *eve_groups[];
void eve_motion_start(struct eve_device *eve);
void eve_motion_follow(struct eve_device *eve);

/* eve-props.c */
int eve_props_read(struct eve_device *eve, struct drm_display_mode *mode);

/* eve-check.c */
int eve_check_start(struct eve_device *eve);
int eve_check_periodic(struct eve_device *eve, struct star_update *update);
int eve_check_conclude(struct eve_device *eve, int err);

/* eve-ladder.c */
void eve_ladder_apply(struct eve_device *eve);
int eve_ladder_climb(struct eve_device *eve, bool *climbed);
void eve_ladder_descend(struct eve_device *eve);
void eve_ladder_show_stats(const struct eve_device *eve, struct seq_file *m);

/* eve-boot.c */
int eve_boot(struct eve_device *eve);
int eve_boot_first(struct eve_device *eve);
void eve_power_off(struct eve_device *eve);

/* eve-clock.c */
int eve_clock_measure(struct eve_device *eve, bool *wrong);

/* eve-setup.c */
enum eve_setup_state {
	EVE_SETUP_INTACT,
	EVE_SETUP_LOST,		/* the chip was reset, or is silent */
	EVE_SETUP_UNKNOWN,
};

int eve_setup_write(struct eve_device *eve);
int eve_setup_get_state(struct eve_device *eve, enum eve_setup_state *state);
int eve_setup_repair(struct eve_device *eve);
int eve_setup_set_brightness(struct eve_device *eve, unsigned int level);
int eve_setup_set_disp(struct eve_device *eve, bool on);

#endif
