// SPDX-License-Identifier: GPL-2.0-only
/*
 * Validates a panel against the chip's limits, and computes its register values.
 */

#include <linux/array_size.h>
#include <linux/errno.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/unaligned.h>

#include "../common/star-error.h"
#include "ssd1963-regs.h"
#include "ssd1963-timing.h"

#define SSD1963_MIN_REFERENCE_HZ	2500000
#define SSD1963_MAX_REFERENCE_HZ	50000000
#define SSD1963_MIN_VCO_HZ		250000000	/* both limits are exclusive */
#define SSD1963_MAX_VCO_HZ		800000000
/* The chip allows 110 MHz; its boards are known to work at 100 MHz. */
#define SSD1963_PLL_HZ			100000000
#define SSD1963_MIN_CYCLE_NS		30
#define SSD1963_MAX_CYCLE_NS		10000
/* The chip has no such limits, but a rate beyond them means a mistyped pixel clock. */
#define SSD1963_MIN_REFRESH_HZ		10
#define SSD1963_MAX_REFRESH_HZ		240

struct ssd1963_limit {
	const char *name;
	u32 value;
	u32 min;
	u32 max;
};

static int ssd1963_check_limits(const struct ssd1963_limit *limit,
				unsigned int count, struct star_error *error)
{
	for (; count; count--, limit++) {
		if (limit->value < limit->min || limit->value > limit->max)
			return star_error_set(error, -EINVAL, "%s is %u, outside %u to %u",
					      limit->name, limit->value, limit->min, limit->max);
	}

	return 0;
}

static int ssd1963_check_choice(const char *name, u32 value, u32 a, u32 b,
				struct star_error *error)
{
	if (value == a || value == b)
		return 0;

	return star_error_set(error, -EINVAL, "%s is %u, neither %u nor %u", name, value, a, b);
}

static u32 ssd1963_total(const struct ssd1963_axis *axis)
{
	return axis->active + axis->front + axis->sync + axis->back;
}

static int ssd1963_check_panel(const struct ssd1963_panel *panel, struct star_error *error)
{
	const struct ssd1963_axis *h = &panel->h, *v = &panel->v;
	const struct ssd1963_limit limits[] = {
		{ "hactive", h->active, SSD1963_MIN_WIDTH, SSD1963_MAX_WIDTH },
		{ "vactive", v->active, 1, SSD1963_MAX_HEIGHT },
		{ "hsync-len", h->sync, 1, SSD1963_MAX_SYNC },
		{ "vsync-len", v->sync, 1, SSD1963_MAX_SYNC },
		{ "hfront-porch", h->front, 0, SSD1963_MAX_TOTAL },
		{ "vfront-porch", v->front, 0, SSD1963_MAX_TOTAL },
		{ "hback-porch", h->back, 0, SSD1963_MAX_TOTAL },
		{ "vback-porch", v->back, 0, SSD1963_MAX_TOTAL },
		{ "hactive + hfront-porch + hsync-len + hback-porch",
		  ssd1963_total(h), 1, SSD1963_MAX_TOTAL },
		{ "vactive + vfront-porch + vsync-len + vback-porch",
		  ssd1963_total(v), 1, SSD1963_MAX_TOTAL },
		{ "solomon,reference-clock-hz", panel->reference_hz,
		  SSD1963_MIN_REFERENCE_HZ, SSD1963_MAX_REFERENCE_HZ },
		{ "solomon,cycle-ns", panel->cycle_ns,
		  SSD1963_MIN_CYCLE_NS, SSD1963_MAX_CYCLE_NS },
		{ "solomon,gpio-outputs", panel->gpio_outputs, 0, SSD1963_GPIO_MASK },
		{ "solomon,gpio-levels", panel->gpio_levels, 0, SSD1963_GPIO_MASK },
	};
	int ret;

	ret = ssd1963_check_limits(limits, ARRAY_SIZE(limits), error);
	if (ret)
		return ret;

	ret = ssd1963_check_choice("bus-width", panel->bus_width, 8, 16, error);
	if (ret)
		return ret;

	return ssd1963_check_choice("solomon,panel-bits", panel->panel_bits, 18, 24, error);
}

/* Check the limits that depend on the PLL's rate. A PWM rate of 0 means no PWM. */
static int ssd1963_check_rates(const struct ssd1963_panel *panel, u32 pll_hz,
			       struct star_error *error)
{
	u32 frame = ssd1963_total(&panel->h) * ssd1963_total(&panel->v);
	u32 max_pwm_hz = DIV_ROUND_CLOSEST(pll_hz, 65536);
	const struct ssd1963_limit limits[] = {
		{ "the pixel clock (clock-frequency)", panel->pixel_hz,
		  frame * SSD1963_MIN_REFRESH_HZ,
		  min(frame * SSD1963_MAX_REFRESH_HZ, pll_hz) },
		{ "solomon,backlight-pwm-hz", panel->pwm_hz ?: max_pwm_hz,
		  DIV_ROUND_UP(max_pwm_hz, 256), max_pwm_hz },
	};

	return ssd1963_check_limits(limits, ARRAY_SIZE(limits), error);
}

/* Find the fastest clock up to SSD1963_PLL_HZ and, for that clock, the slowest VCO. */
static void ssd1963_setup_pll(struct ssd1963_setup *setup, u32 reference_hz)
{
	u32 m = SSD1963_MIN_VCO_HZ / reference_hz + 1;

	for (; m <= 256 && m * reference_hz < SSD1963_MAX_VCO_HZ; m++) {
		u32 n = DIV_ROUND_UP(m * reference_hz, SSD1963_PLL_HZ);
		u32 hz = m * reference_hz / n;

		if (hz <= setup->pll_hz)
			continue;

		setup->pll_hz = hz;
		setup->pll[0] = m - 1;
		setup->pll[1] = n - 1;
	}
	setup->pll[2] = SSD1963_PLL_MN_APPLY;
}

static void ssd1963_setup_pixel_clock(struct ssd1963_setup *setup, u32 pixel_hz)
{
	u32 ratio = DIV_ROUND_CLOSEST_ULL((u64)pixel_hz << SSD1963_LSHIFT_BITS,
					  setup->pll_hz);

	setup->pixel_hz = (u64)setup->pll_hz * ratio >> SSD1963_LSHIFT_BITS;
	put_unaligned_be24(ratio - 1, setup->regs[SSD1963_REG_LSHIFT]);
}

static void ssd1963_setup_lcd_mode(u8 *reg, const struct ssd1963_panel *panel)
{
	reg[0] = (panel->panel_bits == 24 ? SSD1963_LCD_24_BIT : 0) |
		 (panel->latch_rising ? SSD1963_LCD_LATCH_RISING : 0) |
		 (panel->h.sync_high ? SSD1963_LCD_HSYNC_HIGH : 0) |
		 (panel->v.sync_high ? SSD1963_LCD_VSYNC_HIGH : 0);
	reg[1] = panel->ttl ? SSD1963_LCD_TTL : 0;
	put_unaligned_be16(panel->h.active - 1, &reg[2]);
	put_unaligned_be16(panel->v.active - 1, &reg[4]);
}

/*
 * A period starts with the sync pulse. The chip takes the total and the pulse
 * width minus one, but the start of the data as it is.
 */
static void ssd1963_setup_period(u8 *reg, const struct ssd1963_axis *axis)
{
	put_unaligned_be16(ssd1963_total(axis) - 1, &reg[0]);
	put_unaligned_be16(axis->sync + axis->back, &reg[2]);
	reg[4] = axis->sync - 1;
}

/* The duty cycle stays 0 until ssd1963_set_brightness() is called. */
static void ssd1963_setup_pwm(struct ssd1963_setup *setup, u32 pwm_hz)
{
	u8 *reg = setup->regs[SSD1963_REG_PWM];

	if (!pwm_hz)
		return;

	reg[0] = DIV_ROUND_CLOSEST(setup->pll_hz, pwm_hz * 65536) - 1;
	reg[2] = SSD1963_PWM_ENABLE;
}

static void ssd1963_setup_wiring(struct ssd1963_setup *setup,
				 const struct ssd1963_panel *panel)
{
	static const u8 neutral_colours[] = { 0x40, 0x80, 0x40, 0x00 };

	setup->regs[SSD1963_REG_PIXEL][0] =
		panel->bus_width == 16 ? SSD1963_PIXEL_16_BIT_565 : SSD1963_PIXEL_8_BIT;
	setup->regs[SSD1963_REG_ADDRESS][0] =
		(panel->bgr ? SSD1963_ADDRESS_BGR : 0) |
		(panel->flip_x ? SSD1963_ADDRESS_FLIP_X : 0) |
		(panel->flip_y ? SSD1963_ADDRESS_FLIP_Y : 0);
	setup->regs[SSD1963_REG_GPIO_VALUE][0] = panel->gpio_levels;
	setup->regs[SSD1963_REG_GPIO_CONF][0] = panel->gpio_outputs;
	/* Revisions of the datasheet disagree on which way sleep drives it. */
	setup->regs[SSD1963_REG_GPIO_CONF][1] = SSD1963_GPIO0_PLAIN;
	setup->regs[SSD1963_REG_DBC][0] = SSD1963_DBC_MANUAL_OFF;
	memcpy(setup->regs[SSD1963_REG_POST_PROC], neutral_colours,
	       sizeof(neutral_colours));
}

/**
 * ssd1963_setup_init - validate a panel and compute its register values
 * @setup: receives the register values
 * @panel: the panel; its fields may hold any values
 * @error: on failure, receives the property at fault and its limits
 *
 * Return: 0 or -EINVAL.
 */
int ssd1963_setup_init(struct ssd1963_setup *setup,
		       const struct ssd1963_panel *panel, struct star_error *error)
{
	int ret;

	ret = ssd1963_check_panel(panel, error);
	if (ret)
		return ret;

	memset(setup, 0, sizeof(*setup));
	ssd1963_setup_pll(setup, panel->reference_hz);
	ret = ssd1963_check_rates(panel, setup->pll_hz, error);
	if (ret)
		return ret;

	ssd1963_setup_pixel_clock(setup, panel->pixel_hz);
	ssd1963_setup_lcd_mode(setup->regs[SSD1963_REG_LCD_MODE], panel);
	ssd1963_setup_period(setup->regs[SSD1963_REG_HORI], &panel->h);
	ssd1963_setup_period(setup->regs[SSD1963_REG_VERT], &panel->v);
	ssd1963_setup_pwm(setup, panel->pwm_hz);
	ssd1963_setup_wiring(setup, panel);

	return 0;
}

static u32 ssd1963_half_clocks_ns(u32 system_hz, u32 halves)
{
	return DIV_ROUND_UP_ULL((u64)halves * (NSEC_PER_SEC / 2), system_hz);
}

/**
 * ssd1963_timing - compute the minimum strobe times
 * @system_hz: the chip's system clock, at most 100 MHz
 * @cycle_ns: the shortest write cycle that the wires allow
 *
 * The datasheet gives typical times in system clocks, and minimum times in
 * nanoseconds. Up to 100 MHz the typical times are the longer, so they are used.
 * Data settles while a strobe is low, so that phase gets most of the time that
 * @cycle_ns adds.
 *
 * Return: the time for each phase.
 */
struct ssd1963_timing ssd1963_timing(u32 system_hz, u32 cycle_ns)
{
	u32 write = ssd1963_half_clocks_ns(system_hz, 3);
	u32 high = max(write, cycle_ns / 3);

	return (struct ssd1963_timing){ .ns = {
		[SSD1963_WRITE_LOW] = max(write + high, cycle_ns) - high,
		[SSD1963_WRITE_HIGH] = high,
		[SSD1963_READ_LOW] = max(ssd1963_half_clocks_ns(system_hz, 18), 2 * cycle_ns),
		[SSD1963_READ_HIGH] = max(ssd1963_half_clocks_ns(system_hz, 7), cycle_ns),
	} };
}
