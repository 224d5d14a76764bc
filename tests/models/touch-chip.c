// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the models of the I2C touch chips share: reset, fingers, scans, pulses.
 */

#include "touch-chip.h"

#define HOLD_NS			(50 * NSEC_PER_MSEC)
#define PULSE_GAP_NS		(200 * NSEC_PER_USEC)

const char *const touch_chip_pins[] = { "rst_n", "int_n", NULL };

void touch_chip_init(struct touch_chip *t, const struct touch_chip_kind *kind)
{
	t->kind = kind;
	t->pulse_us = 200;
	t->repeat = 1;
	t->width = 800;
	t->height = 480;
	t->scan_due = MODEL_NEVER;
}

static bool touch_chip_alive(const struct touch_chip *t)
{
	return t->powered && !t->reset_low;
}

bool touch_chip_ready(const struct touch_chip *t)
{
	return touch_chip_alive(t) && t->model.now >= t->ready_at;
}

static void touch_chip_plan_scan(struct touch_chip *t)
{
	u64 ns = (u64)max(t->scan_us, 1000U) * NSEC_PER_USEC;

	if (t->scan_due == MODEL_NEVER)
		t->scan_due = t->model.now + model_wait(&t->model, TOUCH_CHIP_WAIT_SCAN, ns);
}

void touch_chip_restart(struct touch_chip *t)
{
	struct touch_chip_finger *f;

	t->resets += touch_chip_alive(t);
	t->started = t->model.now;
	t->ready_at = t->started +
		      model_wait(&t->model, TOUCH_CHIP_WAIT_START, t->ready_ms) * NSEC_PER_MSEC;
	t->asleep = false;
	t->paused = false;
	t->held_until = 0;
	t->pulse_end = 0;
	t->pulses_owed = 0;

	/* Fingers stay on the glass, and the chip finds them afresh. */
	for (f = t->finger; f < t->finger + TOUCH_CHIP_IDS; f++) {
		f->reported = false;
		f->landed = false;
		f->lifted = false;
	}
	touch_chip_plan_scan(t);
	t->kind->reset(&t->model);
}

void touch_chip_power(struct model *m, bool on)
{
	struct touch_chip *t = to_touch_chip(m);

	if (on == t->powered)
		return;

	t->powered = on;
	t->reset_enough = 0;
	touch_chip_restart(t);
}

void touch_chip_pin_write(struct model *m, unsigned int pin, int level)
{
	struct touch_chip *t = to_touch_chip(m);

	if (pin != TOUCH_CHIP_RST_N)
		return;

	t->reset_wired = level != MODEL_FLOATING;
	if (t->reset_low == !level)
		return;

	t->reset_low = !level;
	if (t->reset_low)
		t->reset_enough = m->now + (u64)t->kind->reset_ms * NSEC_PER_MSEC;
	else if (t->powered && m->now < t->reset_enough)
		model_violation(m, "reset-short", "reset ended %llu ns before its %u ms were up",
				t->reset_enough - m->now, t->kind->reset_ms);
	touch_chip_restart(t);
}

int touch_chip_pin_read(struct model *m, unsigned int pin)
{
	struct touch_chip *t = to_touch_chip(m);

	return pin == TOUCH_CHIP_INT_N && m->now >= t->pulse_start && m->now < t->pulse_end ?
	       0 : MODEL_FLOATING;
}

bool touch_chip_addressed(struct touch_chip *t, bool match, size_t len)
{
	if (!match || !touch_chip_alive(t))
		return false;

	t->model.transactions++;
	t->model.bytes += 1 + len;
	return true;
}

bool touch_chip_deaf(const struct touch_chip *t, bool read, u8 *data, size_t len)
{
	if (t->deaf_reads && read && len)
		memset(data, t->deaf_reads == 2 ? 0xff : 0, len);

	return t->deaf_reads;
}

bool touch_chip_starts_late(const struct touch_chip *t, u32 wait_ms)
{
	return model_lie_slows(&t->model, TOUCH_CHIP_WAIT_START) &&
	       t->ready_ms * MODEL_SLOW_FACTOR > wait_ms;
}

/* Pulses never merge: each is an edge of its own. */
static void touch_chip_next_pulse(struct touch_chip *t)
{
	u64 now = t->model.now;

	if (!t->pulses_owed || now < t->pulse_end)
		return;

	t->pulses_owed--;
	t->pulses++;
	t->pulse_start = max(now, t->pulse_end + PULSE_GAP_NS);
	t->pulse_end = t->pulse_start + (u64)t->pulse_us * NSEC_PER_USEC;
}

void touch_chip_pulse(struct touch_chip *t)
{
	t->pulses_owed = max(t->pulses_owed, 1U);
	touch_chip_next_pulse(t);
}

void touch_chip_hold(struct touch_chip *t, bool hold)
{
	t->held_until = hold ? t->model.now + HOLD_NS : 0;
}

/* Use up one of a fault's occasions. */
static bool touch_chip_strikes(u32 *left)
{
	if (!*left)
		return false;

	--*left;
	return true;
}

static struct touch_chip_contact touch_chip_sense(const struct touch_chip *t, u8 id, u8 event)
{
	const struct touch_chip_finger *f = &t->finger[id];
	u16 x = t->invert_x ? t->width - 1 - f->x : f->x;
	u16 y = t->invert_y ? t->height - 1 - f->y : f->y;

	return (struct touch_chip_contact) { id, event, t->swap_xy ? y : x, t->swap_xy ? x : y };
}

static u32 touch_chip_find_down(struct touch_chip *t)
{
	u32 id, count = 0;

	for (id = 0; id < TOUCH_CHIP_IDS && count < t->kind->fingers; id++) {
		struct touch_chip_finger *f = &t->finger[id];

		if (f->reported && !f->lifted) {
			t->contact[count++] = touch_chip_sense(t, id, TOUCH_CHIP_STAYS);
		} else if (!f->reported && (f->down || f->landed)) {
			t->contact[count++] = touch_chip_sense(t, id, TOUCH_CHIP_LANDS);
			t->changed = true;
		} else if (f->reported) {
			t->changed = true;
		}
	}

	return count;
}

/* Add the lifted fingers to those down. Returns how many there are in all. */
static u32 touch_chip_find_lifted(struct touch_chip *t, u32 down)
{
	u32 id, i, count = down;

	for (id = 0; id < TOUCH_CHIP_IDS; id++) {
		struct touch_chip_finger *f = &t->finger[id];

		if (!f->reported || !f->lifted)
			continue;
		f->reported = false;
		if (count < t->kind->fingers && !touch_chip_strikes(&t->lose_lifts))
			t->contact[count++] = touch_chip_sense(t, id, TOUCH_CHIP_LIFTS);
	}

	for (i = 0; i < down; i++) {
		struct touch_chip_finger *f = &t->finger[t->contact[i].id];

		f->reported = true;
		f->landed = false;
		f->lifted = !f->down;
	}

	return count;
}

static void touch_chip_scan(struct touch_chip *t)
{
	u32 down = touch_chip_find_down(t), count = touch_chip_find_lifted(t, down);
	u64 frames = t->frames;

	t->scan_due = MODEL_NEVER;
	t->held_until = 0;
	if (down || t->changed)
		touch_chip_plan_scan(t);
	if (t->changed || (down && t->repeat))
		t->kind->report(&t->model, t->contact, count);
	t->changed = false;

	if (t->frames != frames && !touch_chip_strikes(&t->lose_pulses) &&
	    !(count > down && touch_chip_strikes(&t->lose_lift_pulses)))
		touch_chip_pulse(t);
}

static u64 touch_chip_next_scan(const struct touch_chip *t)
{
	u64 due = max(t->scan_due, t->held_until);

	if (!touch_chip_alive(t) || t->asleep || t->paused)
		return MODEL_NEVER;

	return max(due, t->ready_at);
}

u64 touch_chip_next_event(struct model *m)
{
	struct touch_chip *t = to_touch_chip(m);
	u64 next = touch_chip_next_scan(t);

	if (m->now >= t->pulse_end)
		return next;

	return min(next, m->now < t->pulse_start ? t->pulse_start : t->pulse_end);
}

void touch_chip_advance(struct model *m)
{
	struct touch_chip *t = to_touch_chip(m);

	if (touch_chip_next_scan(t) <= m->now)
		touch_chip_scan(t);
	touch_chip_next_pulse(t);
}

int touch_chip_touch(struct model *m, u32 id, u32 x, u32 y)
{
	struct touch_chip *t = to_touch_chip(m);
	struct touch_chip_finger *f;
	u32 others = 0;

	if (id >= t->kind->ids || x >= t->width || y >= t->height)
		return -ERANGE;
	for (f = t->finger; f < t->finger + TOUCH_CHIP_IDS; f++)
		others += f->down && f != &t->finger[id];
	if (others == t->kind->fingers)
		return -ENOSPC;

	f = &t->finger[id];
	t->changed |= f->x != x || f->y != y;
	f->landed |= !f->down && touch_chip_ready(t) && !t->asleep && !t->paused;
	f->down = true;
	f->x = x;
	f->y = y;
	touch_chip_plan_scan(t);
	return 0;
}

int touch_chip_lift(struct model *m, u32 id)
{
	struct touch_chip *t = to_touch_chip(m);

	if (id >= t->kind->ids)
		return -ERANGE;

	t->finger[id].down = false;
	t->finger[id].lifted = true;
	touch_chip_plan_scan(t);
	return 0;
}

int touch_chip_fault(struct model *m, const char *name, u32 arg)
{
	struct touch_chip *t = to_touch_chip(m);

	arg = max(arg, 1U);
	if (!strcmp(name, "lose-pulse")) {
		t->lose_pulses = arg;
	} else if (!strcmp(name, "lose-lift-pulse")) {
		t->lose_lift_pulses = arg;
	} else if (!strcmp(name, "lose-lift")) {
		t->lose_lifts = arg;
	} else if (!strcmp(name, "empty-irq")) {
		t->pulses_owed = touch_chip_alive(t) ? arg : 0;
		touch_chip_next_pulse(t);
	} else if (!strcmp(name, "clear")) {
		t->lose_pulses = 0;
		t->lose_lift_pulses = 0;
		t->lose_lifts = 0;
		t->pulses_owed = 0;
	} else {
		return -ENOENT;
	}

	return 0;
}
