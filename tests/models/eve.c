// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model from outside: switches, pins, faults and the order of events.
 */

#include "eve-chip.h"

enum { PIN_PD_N, PIN_INT_N };

#define GPIOX_INT_PUSH_PULL	BIT(9)

static const char *const evem_pins[] = { "pd_n", "int_n", NULL };

#define SWITCH(name, max)	{ #name, offsetof(struct evem, sw.name), max }
#define COUNTER(name)		{ #name, offsetof(struct evem, count.name) }

static const struct model_switch evem_switches[] = {
	SWITCH(chip, 0x18), SWITCH(crystal, 1), SWITCH(oscillator, 1055),
	SWITCH(boot_ms, 60000), SWITCH(boot_quiet_ms, 300), SWITCH(idle_miso, 1),
	SWITCH(reset_stays_active, 1), SWITCH(sleep_keeps_ram, 1), SWITCH(touch_reset_stuck, 1),
	SWITCH(bad_write_hz, U32_MAX), SWITCH(bad_read_hz, U32_MAX), SWITCH(bad_every, U32_MAX),
	SWITCH(drive_gain_hz, 30000000), SWITCH(reserved_ones, 2),
	SWITCH(bad_copy_writing, 1), SWITCH(bad_copy_queue, 4092), SWITCH(bad_copy_video, 2),
	SWITCH(true_pclk, 1), SWITCH(unclocked_ms, U32_MAX), SWITCH(midframe_shows, 1),
	SWITCH(profile, 1), SWITCH(overlap, 2), SWITCH(memcpy_broken, 1), SWITCH(restart_ms, 100),
	SWITCH(crc_slowdown, 1000), SWITCH(reset_needs_clock, 1),
	SWITCH(swap_without_video, 1), SWITCH(rotate_at_once, 1), SWITCH(rotate_reversed, 1),
	SWITCH(sample_centre, 1), SWITCH(across_clocks, 10000), SWITCH(watch_swaps, 1),
	SWITCH(astc_order, 3), SWITCH(astc_broken, 4), SWITCH(astc_rounding, 3),
	SWITCH(astc_clocks, 10000), SWITCH(astc_strict, 1), SWITCH(adaptive_works, 1),
	SWITCH(snapshot_broken, 4), SWITCH(snapshot_needs_stop, 1), SWITCH(snapshot_blinks, 1),
	SWITCH(snapshot_row_us, 100000), SWITCH(snapshot_rounds, 1), SWITCH(snapshot_alpha, 255),
	SWITCH(backlight_active_low, 1), SWITCH(pd_pull_works, 1),
	SWITCH(width, EVEM_MAX_SIDE), SWITCH(height, EVEM_MAX_SIDE),
	SWITCH(pclk_min_khz, 200000), SWITCH(pclk_max_khz, 200000),
	SWITCH(hcycle_min, 4095), SWITCH(hcycle_max, 4095),
	SWITCH(vcycle_min, 4095), SWITCH(vcycle_max, 4095),
	SWITCH(porches, 1), SWITCH(pclk_pol, 2), SWITCH(cspread, 2), SWITCH(swizzle, 15),
	SWITCH(raw_left, 1023), SWITCH(raw_right, 1023),
	SWITCH(raw_top, 1023), SWITCH(raw_bottom, 1023), SWITCH(raw_swap, 1),
	SWITCH(touch_rz, 32766), SWITCH(touch_noise, 511),
	SWITCH(touch_irq_repeats, 1), SWITCH(convert_when_idle, 1),
	{ }
};

static const struct model_counter evem_counters[] = {
	COUNTER(pixel_bytes), COUNTER(header_bytes), COUNTER(command_bytes),
	COUNTER(list_bytes), COUNTER(register_bytes), COUNTER(read_bytes),
	COUNTER(copied_bytes), COUNTER(filled_bytes), COUNTER(crc_bytes), COUNTER(inflated_bytes),
	COUNTER(copro_commands), COUNTER(copro_busy_ns), COUNTER(copro_resets),
	COUNTER(swaps), COUNTER(resets), COUNTER(junk_shown), COUNTER(scanned_writes),
	COUNTER(midframe_changes), COUNTER(pd_pulses), COUNTER(touch_gap_us),
	COUNTER(went_dark), COUNTER(unclocked), COUNTER(unclocked_us), COUNTER(midframe_swaps),
	COUNTER(bad_copies), COUNTER(clockless_boots), COUNTER(on_crystal), COUNTER(spi_drive_ma),
	COUNTER(astc_torn), COUNTER(astc_errors), COUNTER(astc_swaps), COUNTER(astc_entered),
	COUNTER(astc_left), COUNTER(astc_shown), COUNTER(snapshots),
	COUNTER(swap_step), COUNTER(enter_step), COUNTER(leave_step),
	COUNTER(awake), COUNTER(light), COUNTER(lanes), COUNTER(spi_hz),
	COUNTER(clock_hz), COUNTER(pclk_hz), COUNTER(touch_mode),
	{ }
};

static const struct evem_switches evem_defaults = {
	.chip = 0x16, .oscillator = 980, .boot_ms = 300, .boot_quiet_ms = 300,
	.idle_miso = 1, .sleep_keeps_ram = 1, .bad_every = 5000, .restart_ms = 100,
	.crc_slowdown = 1, .backlight_active_low = 1,
	.across_clocks = 100, .astc_clocks = 66, .astc_strict = 1, .adaptive_works = 1,
	.snapshot_blinks = 1, .snapshot_row_us = 100, .snapshot_alpha = 0x5a,
	.width = 800, .height = 480, .pclk_min_khz = 23000, .pclk_max_khz = 27000,
	.hcycle_min = 808, .hcycle_max = 896, .vcycle_min = 492, .vcycle_max = 504,
	.porches = 1, .pclk_pol = 1,
	.raw_right = 1023, .raw_bottom = 1023, .touch_rz = 400, .touch_noise = 60,
};

static void evem_init(struct model *m)
{
	struct evem *e = to_evem(m);

	e->sw = evem_defaults;
	evem_memory_init(e);
	evem_power(m, false);
}

/* Draw the consequences of a transaction or an event, once it is whole. */
void evem_settle(struct evem *e)
{
	if (e->video.retime)
		evem_video_retime(e, true);
	if (e->video.recheck)
		evem_video_recheck(e);
	evem_watch_panel(e);

	e->count.awake = evem_running(e);
	e->count.astc_shown = e->scene.has_astc;
	e->count.light = evem_light(e);
	e->count.lanes = 1 << (e->reg[R_SPI_WIDTH] & 3);
	e->count.clock_hz = e->power.clock_hz;
	e->count.on_crystal = e->power.external;
	e->count.spi_drive_ma = 5 + 5 * evem_spi_drive(e);
	e->count.touch_mode = e->reg[R_TOUCH_MODE];
}

void evem_advance(struct model *m)
{
	struct evem *e = to_evem(m);

	while (e->power.state == EVEM_ACTIVE) {
		u64 due = min(e->copro.due, e->video.swap_due);

		due = min(due, e->power.boot_due);
		if (due > m->now)
			break;

		e->now = max(e->now, due);
		if (due == e->power.boot_due)
			evem_finish_boot(e);
		else if (due == e->video.swap_due)
			evem_swap(e);
		else
			evem_copro_step(e);
	}

	e->now = m->now;
	if (evem_running(e) && e->touch.due <= e->now)
		evem_touch_sample(e);
	if (!e->spi.selected)
		evem_settle(e);
}

/* Only INT_N changes by itself, so an idle or masked chip costs no timer. */
static u64 evem_next_event(struct model *m)
{
	struct evem *e = to_evem(m);
	u32 mask = e->reg[R_INT_MASK];
	u64 next;

	if (!evem_running(e) || !e->reg[R_INT_EN] || (e->reg[R_INT_FLAGS] & mask))
		return MODEL_NEVER;

	next = evem_touch_next_interrupt(e);
	if (mask & (EVEM_INT_SWAP | EVEM_INT_CMDEMPTY | EVEM_INT_CMDFLAG)) {
		next = min(next, e->copro.due);
		next = min(next, e->video.swap_due);
	}

	return next;
}

static void evem_pin_write(struct model *m, unsigned int pin, int level)
{
	if (pin == PIN_PD_N)
		evem_set_pd(to_evem(m), level == 0);
}

static int evem_pin_read(struct model *m, unsigned int pin)
{
	struct evem *e = to_evem(m);

	if (pin != PIN_INT_N || !e->power.booted)
		return MODEL_FLOATING;
	if (e->reg[R_INT_EN] && (e->reg[R_INT_FLAGS] & e->reg[R_INT_MASK]))
		return 0;

	return e->reg[R_GPIOX] & GPIOX_INT_PUSH_PULL ? 1 : MODEL_FLOATING;
}

static int evem_upset_timing(struct evem *e, u32 which)
{
	static const struct {
		u8 reg, flip;
	} upsets[] = {
		{ R_HCYCLE, 0x80 }, { R_HOFFSET, 0x40 }, { R_HSIZE, 0x20 },
		{ R_HSYNC0, 0x40 }, { R_HSYNC1, 0x40 },
		{ R_VCYCLE, 0x80 }, { R_VOFFSET, 0x40 }, { R_VSIZE, 0x20 },
		{ R_VSYNC0, 0x40 }, { R_VSYNC1, 0x40 },
		{ R_SWIZZLE, 2 }, { R_CSPREAD, 1 }, { R_PCLK_POL, 1 }, { R_PCLK, 0x10 },
	};

	if (which >= ARRAY_SIZE(upsets))
		return -ERANGE;

	e->reg[upsets[which].reg] ^= upsets[which].flip;
	evem_video_retime(e, false);
	return 0;
}

static int evem_fault(struct model *m, const char *name, u32 arg)
{
	struct evem *e = to_evem(m);

	if (!strcmp(name, "timing"))
		return evem_upset_timing(e, arg);

	if (!strcmp(name, "copro-fault")) {
		evem_copro_fault(e, "internal error");
		if (arg) {
			e->reg[R_PCLK] = 0;
			evem_video_retime(e, false);
		}
	} else if (!strcmp(name, "copro-hang")) {
		e->copro.hung = true;
		e->copro.hung_for_good = arg;
		e->copro.due = MODEL_NEVER;
	} else if (!strcmp(name, "clear")) {
		e->copro.hung = false;
		e->copro.hung_for_good = false;
		evem_copro_kick(e);
	} else if (!strcmp(name, "corrupt")) {
		if (arg >= EVEM_RAM_SIZE)
			return -ERANGE;
		e->ram[arg] ^= 0xff;
	} else if (!strcmp(name, "zero-touch-gap")) {
		e->count.touch_gap_us = 0;
		e->touch.last_read = e->now;
	} else if (!strcmp(name, "zero-steps")) {
		e->count.swap_step = 0;
		e->count.enter_step = 0;
		e->count.leave_step = 0;
	} else {
		return -ENOENT;
	}

	return 0;
}

const struct model_ops eve_model_ops = {
	.name = "eve",
	.size = sizeof(struct evem),
	.pins = evem_pins,
	.switches = evem_switches,
	.counters = evem_counters,
	.waits = evem_waits,
	.init = evem_init,
	.power = evem_power,
	.next_event = evem_next_event,
	.advance = evem_advance,
	.pin_write = evem_pin_write,
	.pin_read = evem_pin_read,
	.spi_select = evem_spi_select,
	.spi_transfer = evem_spi_transfer,
	.glass = evem_glass,
	.touch = evem_touch,
	.lift = evem_lift,
	.touch_raw = evem_touch_raw,
	.fault = evem_fault,
	.site_name = evem_site_name,
	.site_is_id = evem_site_is_id,
	.lie_harms = evem_lie_harms,
};
