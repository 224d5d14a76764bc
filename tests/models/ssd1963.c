// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1963 model: switches, power and faults.
 */

#include "ssd1963-state.h"

#define SWITCH(name, max)	{ #name, offsetof(struct ssdm, sw.name), max }
#define COUNTER(name)		{ #name, offsetof(struct ssdm, count.name) }

#define WARM_VCO_HZ		400000000

static const char *const pins[] = {
	"cs_n", "dc", "wr_n", "rd_n", "rst_n", "bl_e",
	"d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7",
	"d8", "d9", "d10", "d11", "d12", "d13", "d14", "d15", NULL
};

static const struct model_switch switches[] = {
	SWITCH(ref_hz, 50000000),
	SWITCH(width, SSDM_COLUMNS),
	SWITCH(height, SSDM_ROWS),
	SWITCH(pclk_min_hz, U32_MAX),
	SWITCH(pclk_max_hz, U32_MAX),
	SWITCH(glass_18bit, 1),
	SWITCH(bgr, 1),
	SWITCH(flip_x, 1),
	SWITCH(flip_y, 1),
	SWITCH(clock_edge, 2),
	SWITCH(hsync, 2),
	SWITCH(vsync, 2),
	SWITCH(h_start, 2047),
	SWITCH(v_start, 2047),
	SWITCH(gpio_high, 0x0f),
	SWITCH(gpio_low, 0x0f),
	SWITCH(light, 3),
	SWITCH(blank_colour, 0xffffff),
	SWITCH(warm, 2),
	SWITCH(reset_us, U32_MAX),
	SWITCH(lock_us, U32_MAX),
	SWITCH(widen, 2),
	SWITCH(read_high_byte, 0xff),
	SWITCH(on_wakes, 1),
	SWITCH(soft_reset_keeps, 1),
	SWITCH(order_swaps, 1),
	SWITCH(gpio0_asleep, 1),
	SWITCH(scan_from_visible, 1),
	SWITCH(scan_latched, 1),
	SWITCH(scan_when_off, 1),
	SWITCH(bl_e_pwm, 1),
	SWITCH(tolerant, 1),
	SWITCH(misread_byte, 0xff),
	SWITCH(misread_bits, 0xff),
	SWITCH(odd_command, 0xff),
	SWITCH(odd_bits, 0xff),
	SWITCH(lock_needs_select, 1),
	SWITCH(access_ns, U32_MAX),
	SWITCH(memory_access_ns, U32_MAX),
	SWITCH(read_pause_us, U32_MAX),
	SWITCH(write_more, SSDM_MORE_IS_LOST),
	SWITCH(pll_stop_shows, 1),
	{ }
};

static const struct model_counter counters[] = {
	COUNTER(write_cycles),
	COUNTER(read_cycles),
	COUNTER(pixel_bytes),
	COUNTER(pixels),
	COUNTER(windows),
	COUNTER(resets),
	COUNTER(soft_resets),
	COUNTER(pll_starts),
	COUNTER(junk_shown),
	COUNTER(system_hz),
	COUNTER(pclk_hz),
	COUNTER(went_dark),
	COUNTER(pll_stops_shown),
	COUNTER(continued),
	{ }
};

static void init(struct model *m)
{
	struct ssdm *s = to_ssdm(m);
	unsigned int pin;

	s->sw = (struct ssdm_switches) {
		.ref_hz = 10000000,
		.width = 800,
		.height = 480,
		.pclk_min_hz = 26400000,
		.pclk_max_hz = 46800000,
		.gpio_high = BIT(0),
		.blank_colour = 0xffffff,
		.reset_us = 20000,
		.lock_us = 100,
		.read_high_byte = 0xa5,
		.gpio0_asleep = 1,
		.bl_e_pwm = 1,
		.access_ns = 32,
	};
	s->bl_dark_at = MODEL_NEVER;
	for (pin = 0; pins[pin]; pin++)
		ssdm_pin_write(m, pin, MODEL_FLOATING);
}

static void put_word(struct ssdm *s, u8 command, unsigned int at, u32 value)
{
	s->reg[command][at] = value >> 8;
	s->reg[command][at + 1] = value;
}

/* What other software might leave behind: running, and wrong in every way. */
static void warm_up(struct ssdm *s)
{
	u32 multiplier = clamp_t(u32, WARM_VCO_HZ / max(s->sw.ref_hz, 1U), 1, 256);

	s->reg[SSDM_PLL_MN][0] = multiplier - 1;
	s->reg[SSDM_PLL_MN][1] = 4;
	s->reg[SSDM_PLL][0] = SSDM_PLL_ON | SSDM_PLL_SELECTED;
	s->pll_hz = s->sw.ref_hz * multiplier / 5;
	s->locked_at = 0;

	put_word(s, SSDM_LCD_MODE, 2, s->sw.width - 1);
	put_word(s, SSDM_LCD_MODE, 4, s->sw.height - 1);
	put_word(s, SSDM_SCROLL_START, 0, s->sw.height / 2);
	s->reg[SSDM_FORMAT][0] = SSDM_FORMAT_565;
	s->reg[SSDM_ADDRESS_MODE][0] = SSDM_MODE_PAGE_FIRST | SSDM_MODE_BGR | SSDM_MODE_FLIP_X;
	s->mode.scrolling = true;
	s->mode.inverted = true;
	s->unwritten = 0;

	if (s->sw.warm == 2) {
		s->wake_reads = 2;
	} else {
		s->mode.awake = true;
		s->mode.on = true;
		s->mode.command = SSDM_WRITE;
	}
	ssdm_clocks_update(s);
}

static void power(struct model *m, bool on)
{
	struct ssdm *s = to_ssdm(m);

	if (on == s->powered)
		return;

	s->powered = on;
	ssdm_reset(s, true);
	if (!on)
		return;

	s->bus.last_cycle = SSDM_NO_CYCLE;
	s->bus.rst_at = m->now;
	s->bus.ready_at = 0;
	s->bus.deaf_until = 0;
	s->junk_excused = s->was_powered;
	if (s->sw.warm && !s->was_powered && s->bus.high & BIT(SSDM_RST))
		warm_up(s);
	s->was_powered = true;
}

static int upset_register(struct ssdm *s, u32 which)
{
	switch (which) {
	case 0:
		s->reg[SSDM_ADDRESS_MODE][0] ^= SSDM_MODE_BGR | SSDM_MODE_FLIP_X;
		break;
	case 1:
		s->reg[SSDM_PIXEL_CLOCK][0] ^= 0x08;
		break;
	case 2:
		s->reg[SSDM_LCD_MODE][2] ^= 0x04;
		break;
	case 3:
		put_word(s, SSDM_HORIZONTAL, 0, ssdm_columns(s) / 2);
		break;
	case 4:
		put_word(s, SSDM_VERTICAL, 0, ssdm_rows(s) / 2);
		break;
	case 5:
		s->reg[SSDM_FORMAT][0] = SSDM_FORMAT_24;
		break;
	case 6:
		s->mode.on = false;
		break;
	case 7:
		s->mode.inverted = !s->mode.inverted;
		break;
	case 8:
		put_word(s, SSDM_SCROLL_START, 0, ssdm_rows(s) / 2);
		s->mode.scrolling = true;
		break;
	case 9:
		s->reg[SSDM_GPIO_VALUE][0] ^= 0x0f;
		break;
	case 10:
		s->reg[SSDM_PWM][1] ^= 0x80;
		break;
	case 11:
		s->reg[SSDM_PLL][0] = 0;
		break;
	case 12:
		s->mode.idle = !s->mode.idle;
		break;
	case 13:
		s->reg[SSDM_PLL][0] &= ~SSDM_PLL_SELECTED;
		break;
	default:
		return -ERANGE;
	}
	ssdm_clocks_update(s);

	return 0;
}

static int upset_pixel(struct ssdm *s, u32 n)
{
	u32 at;

	if (n >= s->sw.width * s->sw.height)
		return -ERANGE;

	at = n / s->sw.width * SSDM_COLUMNS + n % s->sw.width;
	ssdm_memory_put(s, at, ~ssdm_memory_get(s, at));

	return 0;
}

static int fault(struct model *m, const char *name, u32 arg)
{
	struct ssdm *s = to_ssdm(m);

	if (!strcmp(name, "register"))
		return upset_register(s, arg);
	if (!strcmp(name, "pixel"))
		return upset_pixel(s, arg);

	if (!strcmp(name, "pll-no-lock"))
		s->never_locks = true;
	else if (!strcmp(name, "clear"))
		s->never_locks = false;
	else
		return -ENOENT;

	return 0;
}

const struct model_ops ssd1963_model_ops = {
	.name = "ssd1963",
	.size = sizeof(struct ssdm),
	.pins = pins,
	.switches = switches,
	.counters = counters,
	.waits = ssdm_waits,
	.init = init,
	.power = power,
	.next_event = ssdm_next_event,
	.advance = ssdm_advance,
	.pin_write = ssdm_pin_write,
	.pin_read = ssdm_pin_read,
	.glass = ssdm_glass,
	.fault = fault,
	.site_name = ssdm_site_name,
	.site_is_id = ssdm_site_is_id,
	.lie_harms = ssdm_lie_harms,
};
