// SPDX-License-Identifier: GPL-2.0-only
/*
 * EVE's video timing against the panel's limits, swaps, and the backlight.
 */

#include "eve-chip.h"

#define SWAP_AT_LINE		1
#define GPIOX_DISP		BIT(15)
#define EITHER			2

/* The order of the five registers of either direction. */
enum { CYCLE, OFFSET, SIZE, SYNC0, SYNC1 };

static bool evem_within(u32 value, u32 lowest, u32 highest)
{
	return value >= lowest && value <= highest;
}

void evem_video_reset(struct evem *e)
{
	struct evem_video *v = &e->video;

	memset(v, 0, offsetof(struct evem_video, list));
	memset(v->fresh, 0, sizeof(v->fresh));
	v->swap_due = MODEL_NEVER;
	e->count.pclk_hz = 0;

	memset(e->scene.handle, 0, sizeof(e->scene.handle));
	e->scene.valid = false;
	e->scene.has_astc = false;
	e->scene.rotate = 0;
	e->scene.spans = 0;
	e->scene.line_cost = 0;
}

static bool evem_uses_pll(const struct evem *e)
{
	return evem_is_bt817(e) && e->reg[R_PCLK] == 1;
}

/* Nominal: no driver can help the oscillator's error. */
static u32 evem_pixel_hz(const struct evem *e)
{
	u32 pll = e->reg[R_PCLK_FREQ];

	if (evem_uses_pll(e))
		return pll & 15 ? 6000000 * (pll >> 4 & 63) / (pll & 15) : 0;

	return e->reg[R_PCLK] ? evem_nominal_hz(e) / e->reg[R_PCLK] : 0;
}

static bool evem_glass_follows_clock(const struct evem *e)
{
	u32 khz = evem_pixel_hz(e) / 1000;

	if (!e->sw.true_pclk || e->power.external)
		return true;

	return evem_within(khz * e->sw.oscillator / 1000, e->sw.pclk_min_khz, e->sw.pclk_max_khz);
}

static bool evem_pll_sound(const struct evem *e)
{
	u32 mhz = 12 * (e->reg[R_PCLK_FREQ] >> 4 & 63);
	u32 range = e->reg[R_PCLK_FREQ] >> 10;

	return evem_within(mhz, 20 << range, min(40U << range, 228U)) &&
	       e->reg[R_PCLK_2X] == (evem_pixel_hz(e) > evem_nominal_hz(e));
}

static bool evem_axis_sound(const u32 *r)
{
	return r[SYNC0] < r[SYNC1] && r[SYNC1] <= r[OFFSET] && r[OFFSET] + r[SIZE] < r[CYCLE];
}

/* The modules' table counts the back porch from the start of the pulse. */
static bool evem_porches_fit(const u32 *r, u32 shortest, u32 longest)
{
	return evem_within(r[SYNC1] - r[SYNC0], 2, 8) &&
	       evem_within(r[OFFSET] - r[SYNC0], shortest, longest) &&
	       evem_within(r[CYCLE] - r[OFFSET] - r[SIZE] + r[SYNC0], shortest, longest);
}

static const char *evem_timing_error(const struct evem *e)
{
	const u32 *h = &e->reg[R_HCYCLE], *v = &e->reg[R_VCYCLE];
	const struct evem_switches *sw = &e->sw;

	if (evem_uses_pll(e) && !evem_pll_sound(e))
		return "REG_PCLK_FREQ or REG_PCLK_2X";
	if (!evem_within(evem_pixel_hz(e), sw->pclk_min_khz * 1000, sw->pclk_max_khz * 1000))
		return "pixel clock";
	if (h[SIZE] != sw->width || v[SIZE] != sw->height)
		return "size";
	if (!evem_axis_sound(h) || !evem_axis_sound(v))
		return "order of sync, picture and cycle";
	if (!evem_within(h[CYCLE], sw->hcycle_min, sw->hcycle_max) ||
	    !evem_within(v[CYCLE], sw->vcycle_min, sw->vcycle_max))
		return "cycle";
	if (sw->porches && !(evem_porches_fit(h, 4, 48) && evem_porches_fit(v, 6, 12)))
		return "porch or pulse";

	return NULL;
}

static const char *evem_signal_error(const struct evem *e)
{
	u32 shift;

	if (e->sw.pclk_pol != EITHER && e->reg[R_PCLK_POL] != e->sw.pclk_pol)
		return "REG_PCLK_POL";
	if (e->sw.cspread != EITHER && e->reg[R_CSPREAD] != e->sw.cspread)
		return "REG_CSPREAD";
	if (e->reg[R_SWIZZLE] != e->sw.swizzle)
		return "REG_SWIZZLE";
	for (shift = 0; shift < 9; shift += 3)
		if (evem_within(e->reg[R_OUTBITS] >> shift & 7, 1, 4))
			return "REG_OUTBITS";

	return NULL;
}

static void evem_report_video(struct evem *e, const char *timing, const char *signal)
{
	const u32 *r = e->reg;
	u32 hz = evem_nominal_hz(e);

	if (timing)
		evem_violation(e, "panel-timing", "%s: %u Hz, H %u/%u/%u/%u/%u, V %u/%u/%u/%u/%u",
			       timing, evem_pixel_hz(e),
			       r[R_HCYCLE], r[R_HOFFSET], r[R_HSIZE], r[R_HSYNC0], r[R_HSYNC1],
			       r[R_VCYCLE], r[R_VOFFSET], r[R_VSIZE], r[R_VSYNC0], r[R_VSYNC1]);
	else if (signal)
		evem_violation(e, "panel-signal", "%s does not suit the panel", signal);
	else if (!evem_within(r[R_FREQUENCY], hz - hz / 16, hz + hz / 16))
		evem_violation(e, "frequency", "REG_FREQUENCY is %u at %u Hz", r[R_FREQUENCY], hz);
	else if (evem_is_bt817(e) && !e->power.external)
		evem_violation(e, "clock", "a BT817 or BT818 shows video without its crystal");
}

static u64 evem_frame_clocks(const struct evem *e)
{
	return (u64)e->video.line_clocks * e->video.lines;
}

u32 evem_frames(const struct evem *e)
{
	const struct evem_video *v = &e->video;

	if (!v->line_clocks)
		return v->frames;

	return v->frames + div64_u64(evem_clock(e) - v->since, evem_frame_clocks(e));
}

/* The end of the nth period from now; the present one is the first. */
static u64 evem_period_end(const struct evem *e, u64 period, u32 n)
{
	u64 whole;

	if (!e->video.line_clocks)
		return MODEL_NEVER;

	whole = div64_u64(evem_clock(e) - e->video.since, period);
	return evem_clock_time(e, e->video.since + (whole + n) * period);
}

u64 evem_frame_end(const struct evem *e)
{
	return evem_period_end(e, evem_frame_clocks(e), 1);
}

static bool evem_adapts(const struct evem *e)
{
	return evem_is_bt81x(e) && e->reg[R_ADAPTIVE] && e->sw.adaptive_works;
}

/* Every line is taken to last as long as the slowest. */
static u32 evem_stretched_line(const struct evem *e)
{
	return max(e->video.line_budget, evem_adapts(e) ? e->scene.line_cost : 0);
}

static void evem_restart_scan(struct evem *e, u32 pixel_hz)
{
	struct evem_video *v = &e->video;
	u32 line_clocks = 0, lines = e->reg[R_VCYCLE];
	bool starting = !v->line_clocks;

	if (pixel_hz && lines && !v->suspended)
		line_clocks = div_u64((u64)e->reg[R_HCYCLE] * evem_nominal_hz(e), pixel_hz);
	v->line_budget = line_clocks;
	if (line_clocks)
		line_clocks = evem_stretched_line(e);

	if (line_clocks != v->line_clocks || lines != v->lines) {
		v->frames = evem_frames(e);
		v->since = evem_clock(e);
		v->line_clocks = line_clocks;
		v->lines = lines;
	}

	if (starting && line_clocks && e->reg[R_DLSWAP])
		evem_swap(e);
	evem_schedule_swap(e);
	evem_copro_kick(e);
}

void evem_video_retime(struct evem *e, bool by_host)
{
	struct evem_video *v = &e->video;
	const char *timing = evem_timing_error(e), *signal = evem_signal_error(e);

	/* A host may mend an upset signal one register at a time. */
	if (by_host && e->reg[R_PCLK] && (v->in_step || v->pclk_written))
		evem_report_video(e, timing, signal);

	v->in_step = e->reg[R_PCLK] && !timing && !signal && evem_glass_follows_clock(e);
	v->retime = false;
	v->pclk_written = false;
	v->recheck = true;
	e->count.pclk_hz = evem_pixel_hz(e);
	evem_restart_scan(e, evem_pixel_hz(e));
}

void evem_video_suspend(struct evem *e, bool suspended)
{
	if (e->video.suspended == suspended)
		return;

	e->video.suspended = suspended;
	e->video.recheck = true;
	evem_restart_scan(e, evem_pixel_hz(e));
	evem_watch_panel(e);
}

void evem_schedule_swap(struct evem *e)
{
	struct evem_video *v = &e->video;
	u64 period = e->reg[R_DLSWAP] == SWAP_AT_LINE ? v->line_clocks : evem_frame_clocks(e);

	if (!e->reg[R_DLSWAP])
		v->swap_due = MODEL_NEVER;
	else if (!v->line_clocks && e->sw.swap_without_video)
		v->swap_due = e->now;
	else
		v->swap_due = evem_period_end(e, period, model_wait(&e->model, EVEM_WAIT_SWAP, 1));
}

void evem_request_swap(struct evem *e, u32 when)
{
	struct evem_video *v = &e->video;
	u32 i;

	for (i = 0; i < EVEM_DL_WORDS; i++) {
		if (!v->fresh[i]) {
			evem_violation(e, "dl-stale", "word %u of the list was not written", i);
			break;
		}
		if (!(v->list[v->back][i] >> 24))
			break;
	}

	e->reg[R_DLSWAP] = when;
	evem_schedule_swap(e);
}

void evem_list_changed(struct evem *e)
{
	if (!e->video.swapped)
		return;

	evem_decode_list(e);
	e->video.over_budget = false;
	e->video.recheck = true;
}

static void evem_check_line_swap(struct evem *e)
{
	const struct evem_video *v = &e->video;
	u64 lines = div_u64(evem_clock(e) - v->since, v->line_clocks);
	u32 line = lines - div_u64(lines, v->lines) * v->lines;

	if (line <= e->reg[R_VOFFSET] || line >= e->reg[R_VOFFSET] + e->reg[R_VSIZE])
		return;

	e->count.midframe_swaps++;
	if (e->sw.midframe_shows)
		evem_violation(e, "swap-midframe", "a swap at row %u", line - e->reg[R_VOFFSET]);
}

void evem_swap(struct evem *e)
{
	struct evem_video *v = &e->video;

	if (e->panel.showing && v->line_clocks && e->reg[R_DLSWAP] == SWAP_AT_LINE)
		evem_check_line_swap(e);
	evem_before_swap(e);
	e->count.swaps++;
	e->count.midframe_changes += v->line_clocks && e->reg[R_DLSWAP] == SWAP_AT_LINE;
	e->reg[R_DLSWAP] = 0;
	e->reg[R_INT_FLAGS] |= EVEM_INT_SWAP;
	v->swap_due = MODEL_NEVER;
	v->swapped = true;
	v->back ^= 1;
	memset(v->fresh, 0, sizeof(v->fresh));

	e->scene.rotate = e->reg[R_ROTATE];
	evem_list_changed(e);
	evem_video_recheck(e);
	evem_after_swap(e);
	evem_copro_kick(e);
}

/* Whether the present list reads any of this, with or without video. */
bool evem_drawn(const struct evem *e, u32 address, u32 len)
{
	const struct evem_span *span = e->scene.span;
	u32 i;

	for (i = 0; i < e->scene.spans; i++)
		if (evem_overlap(address, len, span[i].start, span[i].end - span[i].start))
			return true;

	return false;
}

u32 evem_scanned(const struct evem *e, u32 address, u32 len)
{
	if (!e->video.line_clocks || !evem_drawn(e, address, len))
		return 0;

	return EVEM_SCANNED | (evem_draws_astc(e, address, len) ? EVEM_SCANNED_ASTC : 0);
}

void evem_count_write(struct evem *e, u32 scanned)
{
	e->count.scanned_writes += !!(scanned & EVEM_SCANNED);
	e->count.astc_torn += !!(scanned & EVEM_SCANNED_ASTC);
}

bool evem_disp(const struct evem *e)
{
	return e->reg[R_GPIOX] & e->reg[R_GPIOX_DIR] & GPIOX_DISP;
}

u32 evem_light(const struct evem *e)
{
	u32 high = evem_disp(e) ? e->reg[R_PWM_DUTY] : 0;

	if (e->power.state == EVEM_OFF)
		return 0;
	if (e->power.state == EVEM_POWERDOWN && e->power.light_pulled_up && e->sw.pd_pull_works)
		high = 128;
	else if (e->power.state != EVEM_ACTIVE && high && high < 128)
		return 255;	/* frozen, and at the worse of the two levels */

	return DIV_ROUND_CLOSEST((e->sw.backlight_active_low ? 128 - high : high) * 255, 128);
}

static void evem_watch_clock(struct evem *e, bool unclocked)
{
	struct evem_panel *p = &e->panel;
	u64 ns = e->now - p->unclocked_since;

	if (p->unclocked) {
		e->count.unclocked_us = max(e->count.unclocked_us, div_u64(ns, NSEC_PER_USEC));
		if (e->sw.unclocked_ms && ns > EVEM_MS(e->sw.unclocked_ms) && !p->reported) {
			p->reported = true;
			evem_violation(e, "glass-unclocked", "DISP high for %llu ns with no clock",
				       ns);
		}
	} else if (unclocked) {
		e->count.unclocked++;
		p->unclocked_since = e->now;
		p->reported = false;
	}
	p->unclocked = unclocked;
}

void evem_watch_panel(struct evem *e)
{
	bool clocked = evem_running(e) && evem_pixel_hz(e) &&
		       !(e->video.suspended && e->sw.snapshot_blinks);
	bool showing = clocked && e->video.in_step && evem_disp(e) && evem_light(e);

	e->count.went_dark += e->panel.showing && !showing;
	e->panel.showing = showing;
	evem_watch_clock(e, evem_disp(e) && !clocked);
}

static bool evem_scene_written(const struct evem *e)
{
	const struct evem_draw *d;
	u32 row;

	for (d = e->scene.draw; d < e->scene.draw + e->scene.draws; d++) {
		if (d->row_bytes == d->bitmap.stride) {
			if (!evem_ram_written(e, d->first, d->rows * d->row_bytes))
				return false;
			continue;
		}
		for (row = 0; row < d->rows; row++)
			if (!evem_ram_written(e, d->first + row * d->bitmap.stride, d->row_bytes))
				return false;
	}

	return true;
}

void evem_video_recheck(struct evem *e)
{
	struct evem_video *v = &e->video;
	bool junk = evem_running(e) && v->line_clocks && evem_disp(e) && evem_light(e) &&
		    !(e->scene.valid && evem_scene_written(e));

	v->recheck = false;
	e->count.junk_shown += junk && !v->junk;
	v->junk = junk;
	if (!v->line_clocks)
		return;

	evem_check_blocks(e);
	if (evem_stretched_line(e) != v->line_clocks)
		evem_restart_scan(e, evem_pixel_hz(e));

	/* No panel is known to follow stretched lines, so they are harmless only while it is off. */
	if (v->in_step && !v->over_budget && e->scene.line_cost > v->line_budget &&
	    (!evem_adapts(e) || evem_disp(e))) {
		v->over_budget = true;
		e->reg[R_UNDERRUN] += !evem_adapts(e);
		evem_violation(e, "dl-budget", "a line needs %u clocks and has %u",
			       e->scene.line_cost, v->line_budget);
	}
}
