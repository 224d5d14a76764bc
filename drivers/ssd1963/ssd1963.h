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

#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "../common/star-error.h"
#include "../common/star-health.h"
#include "../compat/compat-mipi-dbi.h"
#include "ssd1963-bus.h"
#include "ssd1963-plan.h"
#include "ssd1963-regs.h"
#include "ssd1963-timing.h"

struct device;
struct drm_display_mode;
struct star_frame;
struct star_update;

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
 * enum ssd1963_silence - what has been done about a chip that stopped answering
 * @SSD1963_SILENCE_NONE: nothing, or a restart that helped
 * @SSD1963_SILENCE_RESTARTED: a restart, which the next check will judge
 * @SSD1963_SILENCE_IGNORED: a restart that did not help, and is not repeated
 */
enum ssd1963_silence {
	SSD1963_SILENCE_NONE,
	SSD1963_SILENCE_RESTARTED,
	SSD1963_SILENCE_IGNORED,
};

/**
 * struct ssd1963_ladder - error counts and recovery state
 * @bad_settings: the settings that still read wrong after they were written again,
 *	as a mask from ssd1963_verify_config()
 * @mismatch_count: consecutive checks that found wrong pixels
 * @silence: the remedy for a chip that does not answer
 * @fast_read_failed: since the last check, a read was right only at the slow timing
 * @reselected: the last check selected the PLL again because of @fast_read_failed
 * @restarted_for_lock: the lock flag caused a restart, and no check has seen it set since
 * @identified: the chip's id has been read at least once
 */
struct ssd1963_ladder {
	u32 bad_settings;
	unsigned int mismatch_count;
	enum ssd1963_silence silence;
	bool fast_read_failed;
	bool reselected;
	bool restarted_for_lock;
	bool identified;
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

/* ssd1963-props.c */
int ssd1963_read_panel(struct device *dev, struct drm_display_mode *mode,
		       struct ssd1963_panel *panel);

/* ssd1963-pins.c */
int ssd1963_request_pins(struct ssd1963_chip *chip, struct device *dev);

/* ssd1963-boot.c */
int ssd1963_start(struct ssd1963_chip *chip);
void ssd1963_stop(struct ssd1963_chip *chip);
int ssd1963_set_brightness(struct ssd1963_chip *chip, unsigned int level);

/* ssd1963-check.c */
int ssd1963_check(struct ssd1963_chip *chip, struct star_update *update,
		  unsigned int *interval_ms);

/* ssd1963-wires.c; these need RD */
/* How a test fails, other than by an error from a GPIO call. */
#define SSD1963_ERR_NO_ANSWER	(-ENODEV)	/* the id is wrong */
#define SSD1963_ERR_BAD_LINE	(-ENOLINK)	/* a data line is provably at fault */
#define SSD1963_ERR_MISMATCH	(-EILSEQ)	/* a pattern reads wrong, always alike */
#define SSD1963_ERR_UNSTABLE	(-EBADMSG)	/* a pattern reads differently each time */

int ssd1963_identify(struct ssd1963_chip *chip);
int ssd1963_test_command_lines(struct ssd1963_chip *chip);
int ssd1963_test_pixel_lines(struct ssd1963_chip *chip);
int ssd1963_diagnose_command_lines(struct ssd1963_chip *chip);
int ssd1963_diagnose_pixel_lines(struct ssd1963_chip *chip);

/* ssd1963-refresh.c */
/* The time budget of a band, and so how long it delays an update. One row may exceed it. */
#define SSD1963_BAND_NS		(4 * NSEC_PER_MSEC)
/* Even a picture that fits the budget is split into this many bands. */
#define SSD1963_MIN_BANDS	4

int ssd1963_refresh(struct ssd1963_chip *chip, struct star_update *update);
int ssd1963_blank(struct ssd1963_chip *chip);
int ssd1963_unblank(struct ssd1963_chip *chip);

/* ssd1963-draw.c */
int ssd1963_set_window(struct ssd1963_chip *chip, const struct ssd1963_window *window);
int ssd1963_draw(struct ssd1963_chip *chip, const struct star_update *update);
int ssd1963_verify_row(struct ssd1963_chip *chip, const struct star_frame *frame,
		       unsigned int y);
u32 ssd1963_mean_cycle_ns(const struct ssd1963_chip *chip);

/* ssd1963-setup.c */
int ssd1963_write_reg(struct ssd1963_chip *chip, enum ssd1963_reg reg);
int ssd1963_write_config(struct ssd1963_chip *chip);
int ssd1963_write_modes(struct ssd1963_chip *chip);
int ssd1963_verify_config(struct ssd1963_chip *chip, u32 *wrong);
u8 ssd1963_setting_command(unsigned int setting);
int ssd1963_set_active(struct ssd1963_chip *chip, bool active);

/* ssd1963-pll.c; call these at the slow bus timing */
int ssd1963_pll_start(struct ssd1963_chip *chip);
int ssd1963_pll_stop(struct ssd1963_chip *chip);
int ssd1963_pll_select(struct ssd1963_chip *chip);
bool ssd1963_pll_relock_due(const struct ssd1963_chip *chip);
void ssd1963_pll_ignore_lock(struct ssd1963_chip *chip);

/* These return an &enum ssd1963_verdict or a negative error code. */
int ssd1963_pll_verify_lock(struct ssd1963_chip *chip);
int ssd1963_pll_verify_rate(struct ssd1963_chip *chip);
int ssd1963_pll_verify_reset(struct ssd1963_chip *chip);

/* ssd1963-verify.c */
/**
 * enum ssd1963_verdict - the result of a comparison
 * @SSD1963_MATCH: a read gave the expected value
 * @SSD1963_MISMATCH: every slow read was wrong, and in the same way
 * @SSD1963_UNSTABLE: the reads disagree with each other, so they prove nothing
 */
enum ssd1963_verdict {
	SSD1963_MATCH,
	SSD1963_MISMATCH,
	SSD1963_UNSTABLE,
};

/* These return a verdict or a negative error code. The last read is in chip->readback. */
int ssd1963_verify(struct ssd1963_chip *chip, u8 code, const u8 *expected,
		   const u8 *mask, size_t len);
int ssd1963_verify_byte(struct ssd1963_chip *chip, u8 code, u8 expected, u8 mask);
int ssd1963_verify_memory(struct ssd1963_chip *chip, const u16 *expected, size_t count);

/* ssd1963-command.c */
void ssd1963_command_init(struct ssd1963_chip *chip);
void ssd1963_set_slow_timing(struct ssd1963_chip *chip);
void ssd1963_set_fast_timing(struct ssd1963_chip *chip);
int ssd1963_command(struct ssd1963_chip *chip, u8 code, void *data, size_t len);
int ssd1963_send(struct ssd1963_chip *chip, u8 code);
int ssd1963_send_byte(struct ssd1963_chip *chip, u8 code, u8 value);

/* ssd1963-ladder.c */
bool ssd1963_can_read(const struct ssd1963_chip *chip);
bool ssd1963_reads_back(const struct ssd1963_chip *chip);
void ssd1963_go_write_only(struct ssd1963_chip *chip, enum star_feature feature);
void ssd1963_slow_down_reads(struct ssd1963_chip *chip);
void ssd1963_retry_when_due(struct ssd1963_chip *chip);
void ssd1963_ladder_reset(struct ssd1963_chip *chip);

#endif
