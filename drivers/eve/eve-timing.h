/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chips of the family, and how each makes a panel's timing.
 * Pure functions: this also compiles on the host.
 */

#ifndef EVE_TIMING_H
#define EVE_TIMING_H

#include <linux/types.h>

/* The crystal, and the internal oscillator to within 5.5 %. */
#define EVE_OSCILLATOR_HZ	12000000
/* The system clock after a reset, which every chip supports. */
#define EVE_DEFAULT_MULTIPLIER	5

struct star_error;

/**
 * struct eve_chip - one member of the family
 * @name: the part number
 * @model: the second byte of the chip id
 * @max_multiplier: the fastest system clock, in units of %EVE_OSCILLATOR_HZ
 * @bt81x: a BT81x rather than an FT81x
 * @resistive: has a resistive touch engine
 * @rgb666: has six output pins a colour rather than eight
 * @pixel_pll: has a second PLL, for the pixel clock
 */
struct eve_chip {
	const char *name;
	u8 model;
	u8 max_multiplier;
	bool bt81x;
	bool resistive;
	bool rgb666;
	bool pixel_pll;
};

/**
 * struct eve_axis - a line in pixels, or a frame in lines, as DRM counts them
 * @active: the end of the picture
 * @sync_start: the end of the front porch
 * @sync_end: the start of the back porch
 * @total: the end of the back porch
 */
struct eve_axis {
	u16 active;
	u16 sync_start;
	u16 sync_end;
	u16 total;
};

struct eve_timing {
	u32 pixel_khz;
	struct eve_axis h;
	struct eve_axis v;
};

/**
 * struct eve_clocks - a way to make a pixel clock
 * @multiplier: the system clock, in units of %EVE_OSCILLATOR_HZ
 * @pclk: for REG_PCLK
 * @pclk_freq: for REG_PCLK_FREQ, or 0 if the second PLL is not used
 * @pixel_khz: the result
 */
struct eve_clocks {
	u8 multiplier;
	u8 pclk;
	u16 pclk_freq;
	u32 pixel_khz;
};

/* The value of REG_xSYNC1. The chip counts from the start of the sync pulse. */
static inline u32 eve_axis_sync(const struct eve_axis *axis)
{
	return axis->sync_end - axis->sync_start;
}

/* The value of REG_xOFFSET. */
static inline u32 eve_axis_offset(const struct eve_axis *axis)
{
	return axis->total - axis->sync_start;
}

const struct eve_chip *eve_chip_find(u32 id);
int eve_timing_check(const struct eve_timing *timing, struct star_error *error);
int eve_clocks_find(const struct eve_chip *chip, u32 pixel_khz,
		    struct eve_clocks *clocks);

#endif
