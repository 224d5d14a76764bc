// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1963 model: the PLL, the pixel clock and the scan line.
 */

#include "ssd1963-state.h"

#define VCO_ABOVE_HZ		250000000
#define VCO_BELOW_HZ		800000000
#define PLL_MAX_HZ		110000000
#define PLL_TOLERATED_HZ	120000000

void ssdm_clocks_update(struct ssdm *s)
{
	u64 fraction = (s->reg[SSDM_PIXEL_CLOCK][0] << 16 | ssdm_word(s, SSDM_PIXEL_CLOCK, 1)) + 1;
	bool on_pll = s->reg[SSDM_PLL][0] & SSDM_PLL_SELECTED;

	s->count.system_hz = max(on_pll ? s->pll_hz : s->sw.ref_hz, 1U);
	s->count.pclk_hz = s->count.system_hz * fraction >> 20;
	ssdm_bus_configure(s);
	ssdm_watch_glass(s);
}

bool ssdm_pll_locked(const struct ssdm *s)
{
	return s->reg[SSDM_PLL][0] & SSDM_PLL_ON && s->model.now >= s->locked_at;
}

static void start_pll(struct ssdm *s)
{
	const u8 *mn = s->reg[SSDM_PLL_MN];
	u64 vco_hz = (u64)s->sw.ref_hz * (mn[0] + 1);
	u64 hz = div_u64(vco_hz, mn[1] + 1);
	bool oscillates = vco_hz > VCO_ABOVE_HZ && vco_hz < VCO_BELOW_HZ;

	if (!oscillates || hz > (s->sw.tolerant ? PLL_TOLERATED_HZ : PLL_MAX_HZ))
		ssdm_violation(s, "pll-range", "VCO at %llu Hz, PLL at %llu Hz", vco_hz, hz);

	s->count.pll_starts++;
	s->pll_hz = hz;
	s->locked_at = s->model.now +
		       model_wait(&s->model, SSDM_WAIT_LOCK, (u64)s->sw.lock_us * NSEC_PER_USEC);
	if (!oscillates || s->never_locks)
		s->locked_at = MODEL_NEVER;
}

void ssdm_pll_control(struct ssdm *s, u8 value)
{
	if (value & SSDM_PLL_SELECTED && !(value & SSDM_PLL_ON && ssdm_pll_locked(s))) {
		ssdm_violation(s, "pll-unlocked", "the PLL was selected before it had locked");
		value &= ~SSDM_PLL_SELECTED;
	}
	if (value & ~s->reg[SSDM_PLL][0] & SSDM_PLL_ON)
		start_pll(s);
	if (s->showing && ~value & s->reg[SSDM_PLL][0] & SSDM_PLL_SELECTED) {
		s->count.pll_stops_shown++;
		if (s->sw.pll_stop_shows)
			ssdm_violation(s, "pll-stopped", "the PLL was left under a lit picture");
	}

	s->reg[SSDM_PLL][0] = value;
}

u32 ssdm_scan_line(const struct ssdm *s)
{
	u64 ns = s->model.now - s->mode.scan_from;
	u64 seconds = div_u64(ns, NSEC_PER_SEC);
	u32 lines = ssdm_word(s, SSDM_VERTICAL, 0) + 1;
	u64 clocks, line;

	if (!s->mode.on && !s->sw.scan_when_off)
		return 0;

	/* Whole seconds apart, or the product would overflow within minutes. */
	clocks = seconds * s->count.pclk_hz +
		 div_u64((ns - seconds * NSEC_PER_SEC) * s->count.pclk_hz, NSEC_PER_SEC);
	line = div_u64(clocks, ssdm_word(s, SSDM_HORIZONTAL, 0) + 1);
	if (s->sw.scan_from_visible)
		line += lines - ssdm_word(s, SSDM_VERTICAL, 2) % lines;

	return line - div_u64(line, lines) * lines;
}
