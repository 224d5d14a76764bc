// SPDX-License-Identifier: GPL-2.0-only
/*
 * EVE's resistive touch engine.
 *
 * A finger gives a bad position as it lands and as it leaves. Each of those two
 * samples stays until it has been read, so that no polling rate misses it.
 */

#include "eve-chip.h"

#define SAMPLE_NS		EVEM_MS(1)
#define NOISE_AT_MOST_NS	EVEM_MS(30)
#define NOISY_RZ		1100	/* light, but under the usual threshold of 1200 */
#define RAW_MAX			1023

#define NO_RAW			0xffffffff
#define NO_RZ			0x7fff
#define NO_SCREEN		0x80008000
#define NO_DIRECT		0x80000000

enum { MODE_OFF, MODE_ONE_SHOT, MODE_FRAME, MODE_CONTINUOUS };

static bool evem_finger_down(const struct evem_touch *t)
{
	return t->contact == EVEM_LANDING || t->contact == EVEM_DOWN;
}

static u64 evem_conversion_end(struct evem *e)
{
	return e->now + model_wait(&e->model, EVEM_WAIT_CONVERSION, SAMPLE_NS);
}

static void evem_schedule_sample(struct evem *e)
{
	if (!evem_is_resistive(e) || e->reg[R_TOUCH_MODE] < MODE_FRAME)
		e->touch.due = MODEL_NEVER;
	else if (e->reg[R_TOUCH_MODE] == MODE_FRAME && e->video.line_clocks)
		e->touch.due = evem_frame_end(e);
	else
		e->touch.due = evem_conversion_end(e);
}

void evem_touch_restart(struct evem *e)
{
	evem_schedule_sample(e);
	if (evem_is_resistive(e) && e->reg[R_TOUCH_MODE] == MODE_ONE_SHOT)
		e->touch.due = evem_conversion_end(e);
}

static u32 evem_plate(u32 position, u32 size, s32 first, s32 last, u32 noise)
{
	s32 span = max(size, 2U) - 1;
	s32 raw = (first * (span - (s32)position) + last * (s32)position + span / 2) / span;

	raw = clamp(raw, 0, RAW_MAX);
	return raw > RAW_MAX / 2 ? raw - noise : raw + noise;
}

static u16 evem_transform(const u32 *m, u32 x, u32 y)
{
	return ((s64)(s32)m[0] * x + (s64)(s32)m[1] * y + (s32)m[2]) >> 16;
}

static void evem_publish(struct evem *e, u32 raw, u32 rz)
{
	u32 x = raw >> 16, y = raw & 0xffff;
	bool touched = raw != NO_RAW;

	e->reg[R_RAW_XY] = raw;
	e->reg[R_RZ] = rz;
	e->reg[R_DIRECT_XY] = touched ? raw : NO_DIRECT;
	e->reg[R_SCREEN_XY] = NO_SCREEN;
	if (touched)
		e->reg[R_SCREEN_XY] = (u32)evem_transform(&e->reg[R_TOUCH_A], x, y) << 16 |
				      evem_transform(&e->reg[R_TOUCH_D], x, y);
}

static void evem_measure(struct evem *e)
{
	const struct evem_switches *sw = &e->sw;
	struct evem_touch *t = &e->touch;
	u32 noise = t->contact == EVEM_DOWN ? 0 : sw->touch_noise;
	u32 rz = noise ? max_t(u32, sw->touch_rz, NOISY_RZ) : sw->touch_rz;
	u32 x = evem_plate(t->x, sw->width, sw->raw_left, sw->raw_right, noise);
	u32 y = evem_plate(t->y, sw->height, sw->raw_top, sw->raw_bottom, noise);

	if (sw->raw_swap)
		swap(x, y);
	evem_publish(e, rz < e->reg[R_RZTHRESH] ? x << 16 | y : NO_RAW, rz);
	t->noise_shown = noise;
}

static void evem_set_contact(struct evem *e, enum evem_contact contact)
{
	e->touch.contact = contact;
	e->touch.changed = e->now;
	e->touch.noise_shown = false;
	e->touch.noise_read = false;
}

void evem_touch_sample(struct evem *e)
{
	struct evem_touch *t = &e->touch;
	bool settled = t->noise_read || !e->sw.touch_noise ||
		       e->now - t->changed > NOISE_AT_MOST_NS;

	evem_schedule_sample(e);
	if ((e->reg[R_CPURESET] & 2) || t->contact == EVEM_RAW ||
	    (e->reg[R_TOUCH_MODE] == MODE_FRAME && !e->video.line_clocks))
		return;

	if (settled && t->contact == EVEM_LANDING)
		evem_set_contact(e, EVEM_DOWN);
	else if (settled && t->contact == EVEM_LEAVING)
		evem_set_contact(e, EVEM_UP);

	if (t->contact == EVEM_UP)
		evem_publish(e, NO_RAW, NO_RZ);
	else
		evem_measure(e);

	if (t->contact != EVEM_UP || e->sw.convert_when_idle)
		e->reg[R_INT_FLAGS] |= EVEM_INT_CONVERTED;
	if (t->contact != EVEM_UP && e->sw.touch_irq_repeats)
		e->reg[R_INT_FLAGS] |= EVEM_INT_TOUCH;
}

u64 evem_touch_next_interrupt(const struct evem *e)
{
	u32 flags = 0;

	if (e->touch.contact != EVEM_UP || e->sw.convert_when_idle)
		flags |= EVEM_INT_CONVERTED;
	if (e->touch.contact != EVEM_UP && e->sw.touch_irq_repeats)
		flags |= EVEM_INT_TOUCH;

	return flags & e->reg[R_INT_MASK] ? e->touch.due : MODEL_NEVER;
}

static void evem_close_gap(struct evem *e)
{
	struct evem_touch *t = &e->touch;
	u64 gap = div_u64(e->now - t->last_read, NSEC_PER_USEC);

	if (evem_finger_down(t))
		e->count.touch_gap_us = max(e->count.touch_gap_us, gap);
	t->last_read = e->now;
}

void evem_touch_was_read(struct evem *e)
{
	evem_close_gap(e);
	e->touch.noise_read = e->touch.noise_shown;
}

static void evem_touch_interrupt(struct evem *e, u32 flags)
{
	if (evem_running(e))
		e->reg[R_INT_FLAGS] |= flags;
}

int evem_touch(struct model *m, u32 id, u32 x, u32 y)
{
	struct evem *e = to_evem(m);
	struct evem_touch *t = &e->touch;

	if (!evem_is_resistive(e))
		return -EOPNOTSUPP;
	if (id || x >= e->sw.width || y >= e->sw.height)
		return -ERANGE;

	t->x = x;
	t->y = y;
	if (!evem_finger_down(t)) {
		/* The interrupt is ahead of the first sample. */
		evem_set_contact(e, EVEM_LANDING);
		evem_touch_interrupt(e, EVEM_INT_TOUCH);
		t->last_read = e->now;
	}

	return 0;
}

int evem_lift(struct model *m, u32 id)
{
	struct evem *e = to_evem(m);

	if (!evem_is_resistive(e))
		return -EOPNOTSUPP;
	if (id)
		return -ERANGE;

	evem_close_gap(e);
	if (evem_finger_down(&e->touch))
		evem_set_contact(e, EVEM_LEAVING);
	else if (e->touch.contact == EVEM_RAW)
		evem_set_contact(e, EVEM_UP);

	return 0;
}

int evem_touch_raw(struct model *m, const u8 *report, size_t len)
{
	struct evem *e = to_evem(m);
	u32 raw;

	if (!evem_is_resistive(e))
		return -EOPNOTSUPP;
	if (len != 4 && len != 8 && len != 12)
		return -EINVAL;

	raw = get_unaligned_le32(report);
	evem_publish(e, raw, raw == NO_RAW ? NO_RZ : e->sw.touch_rz);
	if (len >= 8)
		e->reg[R_RZ] = get_unaligned_le16(report + 4);
	if (len == 12)
		e->reg[R_SCREEN_XY] = get_unaligned_le32(report + 8);

	evem_set_contact(e, EVEM_RAW);
	evem_touch_interrupt(e, EVEM_INT_TOUCH | EVEM_INT_CONVERTED);
	return 0;
}
