/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Computes register values and bus timing from the description of a panel.
 * Pure functions: this also compiles on the host.
 */

#ifndef SSD1963_TIMING_H
#define SSD1963_TIMING_H

#include <linux/types.h>

struct star_error;

/* A row must have room for the pixels that test the data lines. */
#define SSD1963_MIN_WIDTH	16

/* The timing of one direction, in pixels or lines. */
struct ssd1963_axis {
	u32 active;
	u32 front;
	u32 sync;
	u32 back;
	bool sync_high;
};

/* A panel and its wiring, not yet validated. The binding describes each field. */
struct ssd1963_panel {
	struct ssd1963_axis h;
	struct ssd1963_axis v;
	u32 pixel_hz;
	u32 reference_hz;
	u32 bus_width;
	u32 cycle_ns;
	u32 panel_bits;
	u32 gpio_outputs;
	u32 gpio_levels;
	u32 pwm_hz;
	u32 relock_ms;
	bool latch_rising;
	bool ttl;
	bool bgr;
	bool flip_x;
	bool flip_y;
};

/*
 * The write cycle is two and a half times the chip's minimum, to allow for jumper
 * wires. Many boards enable the glass with the chip's GPIO0.
 */
#define SSD1963_PANEL_DEFAULTS		\
	.reference_hz = 10000000,	\
	.cycle_ns = 75,			\
	.panel_bits = 24,		\
	.gpio_outputs = 0xf,		\
	.gpio_levels = 0x1

/* The registers that a soft reset clears, in the order in which they are written. */
enum ssd1963_reg {
	SSD1963_REG_LSHIFT,
	SSD1963_REG_LCD_MODE,
	SSD1963_REG_HORI,
	SSD1963_REG_VERT,
	SSD1963_NUM_TIMING_REGS,
	SSD1963_REG_PIXEL = SSD1963_NUM_TIMING_REGS,
	SSD1963_REG_ADDRESS,
	SSD1963_REG_GPIO_VALUE,
	SSD1963_REG_GPIO_CONF,
	SSD1963_REG_POST_PROC,
	SSD1963_REG_DBC,
	SSD1963_REG_PWM,
	SSD1963_NUM_REGS
};

/* The most parameter bytes that any register has. */
#define SSD1963_REG_SIZE	8

/**
 * struct ssd1963_setup - the values to write to the chip
 * @pll_hz: the system clock that @pll gives
 * @pixel_hz: the pixel clock that @regs gives
 * @pll: the parameters of %SSD1963_SET_PLL_MN
 * @regs: the parameters for each &enum ssd1963_reg
 */
struct ssd1963_setup {
	u32 pll_hz;
	u32 pixel_hz;
	u8 pll[3];
	u8 regs[SSD1963_NUM_REGS][SSD1963_REG_SIZE];
};

/* The two halves of a write cycle, and of a read cycle: strobe low, then high. */
enum ssd1963_phase {
	SSD1963_WRITE_LOW,
	SSD1963_WRITE_HIGH,
	SSD1963_READ_LOW,	/* also for WR, in the command that starts a read */
	SSD1963_READ_HIGH,
	SSD1963_NUM_PHASES
};

/* The phase that follows @low. */
static inline enum ssd1963_phase ssd1963_high_phase(enum ssd1963_phase low)
{
	return low == SSD1963_READ_LOW ? SSD1963_READ_HIGH : SSD1963_WRITE_HIGH;
}

/* The minimum time that a strobe spends in each phase. */
struct ssd1963_timing {
	u32 ns[SSD1963_NUM_PHASES];
};

int ssd1963_setup_init(struct ssd1963_setup *setup,
		       const struct ssd1963_panel *panel, struct star_error *error);
struct ssd1963_timing ssd1963_timing(u32 system_hz, u32 cycle_ns);

#endif
