// SPDX-License-Identifier: GPL-2.0-only
/*
 * EVE's power states, host commands, boot and system clock.
 */

#include "eve-chip.h"

#define REFERENCE_HZ		12000000
#define DEFAULT_MULTIPLIER	5
#define PD_LOW_MS		5
#define WAKE_MS			20
#define PIN_GROUP_BACKLIGHT	0x30
#define PIN_GROUP_SPI		0x4c
#define GPIOX_SPI_DRIVE_SHIFT	10

u32 evem_nominal_hz(const struct evem *e)
{
	return e->power.multiplier * REFERENCE_HZ;
}

/* No document says whether PINDRIVE or REG_GPIOX prevails. Here the stronger does. */
u32 evem_spi_drive(const struct evem *e)
{
	return max(e->power.spi_drive, e->reg[R_GPIOX] >> GPIOX_SPI_DRIVE_SHIFT & 3);
}

u64 evem_clock(const struct evem *e)
{
	const struct evem_power *p = &e->power;
	u64 ns = e->now - p->clock_since;
	u64 seconds = div_u64(ns, NSEC_PER_SEC);

	ns -= seconds * NSEC_PER_SEC;
	return p->clock_base + seconds * p->clock_hz + div_u64(ns * p->clock_hz, NSEC_PER_SEC);
}

/* When the count will reach "clock", which is at most a few frames away. */
u64 evem_clock_time(const struct evem *e, u64 clock)
{
	u32 hz = e->power.clock_hz;

	if (!hz)
		return MODEL_NEVER;

	return e->now + div_u64((clock - evem_clock(e)) * NSEC_PER_SEC + hz - 1, hz);
}

static void evem_enter(struct evem *e, enum evem_state state)
{
	struct evem_power *p = &e->power;

	p->clock_base = evem_clock(e);
	p->clock_since = e->now;
	p->state = state;

	if (state != EVEM_ACTIVE || (p->external && !e->sw.crystal))
		p->clock_hz = 0;
	else if (p->external)
		p->clock_hz = evem_nominal_hz(e);
	else
		p->clock_hz = evem_nominal_hz(e) / 1000 * e->sw.oscillator;
}

static void evem_reset_core(struct evem *e, enum evem_state state)
{
	struct evem_power *p = &e->power;

	evem_enter(e, state);
	p->clock_base = 0;
	p->booted = false;
	p->boot_due = MODEL_NEVER;
	p->access_from = 0;
	e->spi.phase = EVEM_IGNORE;

	evem_registers_reset(e);
	evem_video_reset(e);
	evem_copro_reset(e);
}

static void evem_power_down(struct evem *e, enum evem_state state)
{
	evem_reset_core(e, state);
	e->power.external = false;
	e->power.spi_drive = 0;
	e->power.deaf_until = 0;
	e->power.multiplier = DEFAULT_MULTIPLIER;
}

/* Returns when the datasheet lets the host go on. */
static u64 evem_begin_waking(struct evem *e, enum evem_wait wait)
{
	e->power.deaf_until = e->now + model_wait(&e->model, wait, EVEM_MS(WAKE_MS));

	return e->now + EVEM_MS(WAKE_MS);
}

static void evem_begin_boot(struct evem *e)
{
	u64 ns = model_wait(&e->model, EVEM_WAIT_BOOT, EVEM_MS(e->sw.boot_ms));
	struct evem_power *p = &e->power;

	/* Again, since the values depend on a switch that may have changed. */
	evem_registers_reset(e);
	evem_ram_lose(e);
	evem_scramble(e, e->video.list, sizeof(e->video.list));
	evem_scramble(e, e->copro.ring, sizeof(e->copro.ring));

	e->count.resets++;
	e->count.clockless_boots += !p->clock_hz;
	/* A booting chip answers for the last quarter of the time. */
	p->answers_from = e->now + ns / 4 * 3;
	p->access_from = e->now + EVEM_MS(e->sw.boot_quiet_ms);
	if (p->clock_hz)
		p->boot_due = e->now + ns;
	e->reg[R_CPURESET] = 7;
}

void evem_finish_boot(struct evem *e)
{
	const u8 id[] = { 0x08, e->sw.chip, 0x01, 0x00 };

	e->power.boot_due = MODEL_NEVER;
	e->power.booted = true;
	e->reg[R_CPURESET] = 0;
	memcpy(e->ram + EVEM_CHIP_ID, id, sizeof(id));
	evem_touch_restart(e);
}

void evem_power(struct model *m, bool on)
{
	struct evem *e = to_evem(m);
	struct evem_power *p = &e->power;

	e->now = m->now;
	if (on && p->state != EVEM_OFF)
		return;

	if (on) {
		evem_power_down(e, p->pd_low ? EVEM_POWERDOWN : EVEM_SLEEP);
		p->unannounced = p->ever_powered;
		p->ever_powered = true;
		p->commands_from = evem_begin_waking(e, EVEM_WAIT_POWER_UP);
	} else {
		evem_power_down(e, EVEM_OFF);
	}
	p->light_pulled_up = false;
	evem_settle(e);
}

void evem_set_pd(struct evem *e, bool low)
{
	struct evem_power *p = &e->power;

	if (low == p->pd_low)
		return;

	p->pd_low = low;
	if (low)
		p->pd_fell = e->now;
	if (p->state == EVEM_OFF)
		return;

	if (low) {
		evem_power_down(e, EVEM_POWERDOWN);
	} else {
		if (e->now - p->pd_fell < EVEM_MS(PD_LOW_MS))
			evem_violation(e, "pd-short", "PD_N low for %llu ns", e->now - p->pd_fell);
		e->count.pd_pulses++;
		evem_enter(e, EVEM_SLEEP);
		p->commands_from = evem_begin_waking(e, EVEM_WAIT_POWER_UP);
		p->unannounced = false;
	}
	evem_settle(e);
}

static void evem_activate(struct evem *e)
{
	struct evem_power *p = &e->power;
	enum evem_state was = p->state;

	if (was == EVEM_ACTIVE)
		return;
	if (!evem_is_bt81x(e) && p->multiplier > 5)
		evem_violation(e, "clock", "%u Hz is too fast for an FT81x", evem_nominal_hz(e));

	evem_enter(e, EVEM_ACTIVE);
	if (!p->booted) {
		evem_begin_boot(e);
		return;
	}

	if (was == EVEM_SLEEP)
		p->access_from = evem_begin_waking(e, EVEM_WAIT_WAKE);
	if (!e->sw.sleep_keeps_ram)
		evem_ram_lose(e);
	e->video.retime = true;
	evem_touch_restart(e);
}

static void evem_doze(struct evem *e, enum evem_state state)
{
	u32 duty = e->reg[R_PWM_DUTY];

	if (e->power.state == EVEM_POWERDOWN)
		return;
	if (evem_running(e) && evem_disp(e) && duty && duty < 128)
		evem_violation(e, "pwm-frozen", "clock stopped at a duty of %u", duty);

	evem_enter(e, state);
	e->power.deaf_until = 0;
	e->video.recheck = true;
}

static void evem_choose_source(struct evem *e, bool external)
{
	struct evem_power *p = &e->power;

	if (p->external == external)
		return;

	p->external = external;
	evem_reset_core(e, p->state);
	if (p->state == EVEM_ACTIVE)
		evem_begin_boot(e);
}

static void evem_choose_multiplier(struct evem *e, u8 parameter)
{
	static const u8 known[] = { 0x00, 0x02, 0x03, 0x44, 0x45, 0x46, 0x86 };

	if (e->power.state != EVEM_SLEEP)
		evem_violation(e, "command-ignored", "CLKSEL outside SLEEP");
	else if (!memchr(known, parameter, sizeof(known)))
		evem_violation(e, "clock", "CLKSEL 0x%02x", parameter);
	else
		e->power.multiplier = parameter ? parameter & 0x3f : DEFAULT_MULTIPLIER;
}

static void evem_reset_pulse(struct evem *e)
{
	bool stay = e->sw.reset_stays_active && e->power.state == EVEM_ACTIVE;

	if (e->sw.reset_needs_clock && e->power.state == EVEM_SLEEP)
		return;

	evem_reset_core(e, stay ? EVEM_ACTIVE : EVEM_SLEEP);
	e->power.deaf_until = 0;
	e->power.unannounced = false;
	if (stay)
		evem_begin_boot(e);
}

void evem_host_command(struct evem *e, u8 command, u8 parameter)
{
	if (e->now < e->power.commands_from) {
		evem_violation(e, "too-early", "host command 0x%02x within %u ms of power or PD_N",
			       command, WAKE_MS);
		return;
	}
	if (e->power.state == EVEM_ACTIVE && e->now < e->power.access_from && command &&
	    command != 0x68) {
		evem_violation(e, "too-early", "host command 0x%02x while booting or waking",
			       command);
		return;
	}
	if ((e->reg[R_SPI_WIDTH] & 3) && command != 0x68) {
		evem_violation(e, "command-ignored", "host command 0x%02x in dual or quad mode",
			       command);
		return;
	}
	if (e->now < e->power.deaf_until && e->power.state != EVEM_ACTIVE)
		return;

	switch (command) {
	case 0x00:
		evem_activate(e);
		break;
	case 0x41:
		evem_doze(e, EVEM_STANDBY);
		break;
	case 0x42:
		evem_doze(e, EVEM_SLEEP);
		break;
	case 0x43:
	case 0x50:
		evem_power_down(e, EVEM_POWERDOWN);
		break;
	case 0x44:
	case 0x48:
		evem_choose_source(e, command == 0x44);
		break;
	case 0x61:
	case 0x62:
		evem_choose_multiplier(e, parameter);
		break;
	case 0x68:
		evem_reset_pulse(e);
		break;
	case 0x70:
		if ((parameter & 0xfc) == PIN_GROUP_SPI)
			e->power.spi_drive = parameter & 3;
		break;
	case 0x71:
		if ((parameter & 0xfc) == PIN_GROUP_BACKLIGHT)
			e->power.light_pulled_up = (parameter & 3) == 2;
		break;
	default:
		evem_violation(e, "host-command", "unknown host command 0x%02x", command);
	}
}
