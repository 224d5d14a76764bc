// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1963 model: scan-out, the glass and its light.
 */

#include "ssd1963-state.h"

#define LCD_VSYNC_HIGH		BIT(0)
#define LCD_HSYNC_HIGH		BIT(1)
#define LCD_RISING_EDGE		BIT(2)
#define LCD_24BIT		BIT(5)
#define LCD_SERIAL		BIT(6)	/* in the second byte */

/* Anything slower on BL_E is seen as blinking. */
#define SLOWEST_PWM_NS		(20 * NSEC_PER_MSEC)

enum light { LIGHT_BL_E, LIGHT_PWM, LIGHT_BOTH, LIGHT_ALWAYS };

static u8 gpio_outputs(const struct ssdm *s)
{
	const u8 *config = s->reg[SSDM_GPIO_CONFIG];

	/* A pin given to a timing generator holds no steady level. */
	return (config[0] & ~(config[0] >> 4) & 0x0f) | !config[1];
}

u8 ssdm_gpio_levels(const struct ssdm *s)
{
	u8 levels = s->reg[SSDM_GPIO_VALUE][0];

	if (!s->reg[SSDM_GPIO_CONFIG][1])
		levels = (levels & ~1) | (s->sw.gpio0_asleep ^ s->mode.awake);

	return levels & gpio_outputs(s);
}

static bool glass_driven(const struct ssdm *s)
{
	u8 high = ssdm_gpio_levels(s), low = gpio_outputs(s) & ~high;

	return s->powered && s->mode.on && !(s->sw.gpio_high & ~high) && !(s->sw.gpio_low & ~low);
}

void ssdm_bl_e_changed(struct ssdm *s, bool high)
{
	u64 since_rise = s->model.now - s->bl_rose_at;

	s->bl_dark_at = MODEL_NEVER;
	if (!high) {
		s->bl_high_ns = since_rise;
		if (s->sw.bl_e_pwm)
			s->bl_dark_at = s->model.now + SLOWEST_PWM_NS;
	} else {
		s->bl_period_ns = s->bl_rose_at && since_rise <= SLOWEST_PWM_NS ? since_rise : 0;
		s->bl_rose_at = s->model.now;
		if (s->bl_period_ns && !s->sw.bl_e_pwm)
			ssdm_violation(s, "bl-e-pwm", "BL_E rose twice in %llu ns", since_rise);
	}
	ssdm_check_light(s);
}

static u32 bl_e_light(const struct ssdm *s)
{
	u64 period = s->bl_period_ns;

	if (period && s->model.now - s->bl_rose_at < 2 * period)
		return div_u64(255 * min(s->bl_high_ns, period) + period / 2, period);

	return s->bus.high & BIT(SSDM_BL_E) ? 255 : 0;
}

static u32 light_with(const struct ssdm *s, u32 bl_e)
{
	const u8 *pwm = s->reg[SSDM_PWM];
	u32 duty = pwm[2] & BIT(0) && !s->wake_reads && ssdm_pll_locked(s) ? pwm[1] : 0;

	if (!s->powered)
		return 0;

	switch (s->sw.light) {
	case LIGHT_BL_E:
		return bl_e;
	case LIGHT_PWM:
		return duty;
	case LIGHT_BOTH:
		return DIV_ROUND_UP(bl_e * duty, 255);
	default:
		return 255;
	}
}

static u32 light(const struct ssdm *s)
{
	return light_with(s, bl_e_light(s));
}

void ssdm_check_light(struct ssdm *s)
{
	bool lit = s->unwritten && glass_driven(s) && light(s);

	if (lit && !s->junk_lit) {
		s->count.junk_shown++;
		if (!s->junk_excused)
			ssdm_violation(s, "junk-shown", "%u pixels are lit but were never written",
				       s->unwritten);
	}
	s->junk_lit = lit;
	ssdm_watch_glass(s);
}

static bool signal_suits(u32 wanted, bool set)
{
	return !wanted || wanted == 1 + set;
}

/* The horizontal and vertical registers are laid out alike. */
static bool period_suits(const struct ssdm *s, u8 command, u32 visible, u32 wanted_start)
{
	u32 total = ssdm_word(s, command, 0) + 1;
	u32 start = ssdm_word(s, command, 2);
	u32 sync = ssdm_word(s, command, 5);

	return start + visible <= total && sync < start &&
	       (!wanted_start || start - sync == wanted_start);
}

/* Returns the rule that keeps the glass from showing a picture, or NULL. */
static const char *panel_problem(const struct ssdm *s)
{
	const struct ssdm_switches *sw = &s->sw;
	const u8 *lcd = s->reg[SSDM_LCD_MODE];

	if (ssdm_columns(s) != sw->width || ssdm_rows(s) != sw->height)
		return "panel-size";
	if (lcd[1] & LCD_SERIAL || sw->glass_18bit == !!(lcd[0] & LCD_24BIT))
		return "panel-type";
	if (!signal_suits(sw->clock_edge, lcd[0] & LCD_RISING_EDGE) ||
	    !signal_suits(sw->hsync, lcd[0] & LCD_HSYNC_HIGH) ||
	    !signal_suits(sw->vsync, lcd[0] & LCD_VSYNC_HIGH))
		return "panel-signals";
	if (!period_suits(s, SSDM_HORIZONTAL, sw->width, sw->h_start) ||
	    !period_suits(s, SSDM_VERTICAL, sw->height, sw->v_start))
		return "panel-timing";
	if (s->count.pclk_hz < sw->pclk_min_hz || s->count.pclk_hz > sw->pclk_max_hz)
		return "panel-clock";

	return NULL;
}

void ssdm_watch_glass(struct ssdm *s)
{
	bool bl_e = s->bus.high & BIT(SSDM_BL_E) || s->bl_dark_at != MODEL_NEVER;
	bool showing = glass_driven(s) && light_with(s, bl_e) && !panel_problem(s);

	s->count.went_dark += s->showing && !showing;
	s->showing = showing;
}

void ssdm_advance(struct model *m)
{
	struct ssdm *s = to_ssdm(m);

	if (likely(m->now < s->bl_dark_at))
		return;

	s->bl_dark_at = MODEL_NEVER;
	ssdm_watch_glass(s);
}

void ssdm_check_panel(struct ssdm *s)
{
	const char *rule;

	if (!s->mode.on || !s->mode.unchecked)
		return;

	s->mode.unchecked = false;
	rule = panel_problem(s);
	if (rule)
		ssdm_violation(s, rule, "%ux%u at (%u, %u) of %ux%u, %llu Hz, flags %#04x",
			       ssdm_columns(s), ssdm_rows(s), ssdm_word(s, SSDM_HORIZONTAL, 2),
			       ssdm_word(s, SSDM_VERTICAL, 2), ssdm_word(s, SSDM_HORIZONTAL, 0) + 1,
			       ssdm_word(s, SSDM_VERTICAL, 0) + 1, s->count.pclk_hz,
			       s->reg[SSDM_LCD_MODE][0]);
}

static u32 scrolled_row(const struct ssdm *s, u32 y)
{
	u32 top = ssdm_word(s, SSDM_SCROLL_AREA, 0);
	u32 rows = ssdm_word(s, SSDM_SCROLL_AREA, 2) ?: ssdm_rows(s);

	if (!s->mode.scrolling || y < top || y >= top + rows)
		return y;

	return (top + (ssdm_word(s, SSDM_SCROLL_START, 0) + y - 2 * top) % rows) % SSDM_ROWS;
}

static bool row_shown(const struct ssdm *s, u32 y)
{
	u32 first = ssdm_word(s, SSDM_PARTIAL_AREA, 0), last = ssdm_word(s, SSDM_PARTIAL_AREA, 2);

	if (!s->mode.partial)
		return true;

	return first <= last ? y >= first && y <= last : y >= first || y <= last;
}

static void scan_row(const struct ssdm *s, u32 y, u32 *out)
{
	u8 mode = s->reg[SSDM_ADDRESS_MODE][0];
	bool mirror = !!(mode & SSDM_MODE_FLIP_X) != s->sw.flip_x;
	bool bgr = !!(mode & SSDM_MODE_BGR) != s->sw.bgr;
	bool idle = s->mode.idle, narrow = s->sw.glass_18bit;
	u32 invert = s->mode.inverted ? 0xffffff : 0;
	u32 row = scrolled_row(s, y) * SSDM_COLUMNS;
	u32 x, width = s->sw.width;

	for (x = 0; x < width; x++) {
		u32 rgb = ssdm_memory_get(s, row + x) ^ invert;

		if (bgr)
			rgb = (rgb & 0xff) << 16 | (rgb & 0xff00) | rgb >> 16;
		if (idle)
			rgb = (rgb >> 7 & 0x010101) * 0xff;
		if (narrow)
			rgb = (rgb & 0xfcfcfc) | (rgb >> 6 & 0x030303);
		out[mirror ? width - 1 - x : x] = rgb;
	}
}

void ssdm_glass(struct model *m, struct model_glass *glass)
{
	const struct ssdm *s = to_ssdm(m);
	bool flip = !!(s->reg[SSDM_ADDRESS_MODE][0] & SSDM_MODE_FLIP_Y) != s->sw.flip_y;
	bool driven = glass_driven(s), noise = panel_problem(s);
	u32 x, y, width = s->sw.width, height = s->sw.height;

	glass->width = width;
	glass->height = height;
	glass->light = light(s);

	for (y = 0; y < height; y++) {
		u32 *out = glass->pixels + (flip ? height - 1 - y : y) * width;

		if (!driven) {
			for (x = 0; x < width; x++)
				out[x] = s->sw.blank_colour;
		} else if (noise) {
			for (x = 0; x < width; x++)
				out[x] = (y * width + x + 1) * 0x85ebca6b >> 8;
		} else if (row_shown(s, y)) {
			scan_row(s, y, out);
		} else {
			memset(out, 0, width * sizeof(*out));
		}
	}
}
