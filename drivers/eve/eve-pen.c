// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the resistive engine's registers to a steady position in the picture.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "eve-pen.h"
#include "eve-regs.h"

#define EVE_PEN_SHIFT		16
/* Samples before a contact is a touch. */
#define EVE_PEN_LAND		3
/* A contact bounces, and a read may be garbled: one gap is not yet a lift. */
#define EVE_PEN_LIFT_GAP	2

/* Without calibration, the range of the plates is taken to be the glass. */
void eve_pen_default_transform(struct eve_pen *pen)
{
	memset(pen->transform, 0, sizeof(pen->transform));
	pen->transform[0] = ((pen->width - 1) << EVE_PEN_SHIFT) / EVE_TOUCH_RAW_MAX;
	pen->transform[4] = ((pen->height - 1) << EVE_PEN_SHIFT) / EVE_TOUCH_RAW_MAX;
}

static s64 eve_pen_apply(const s32 *row, unsigned int x, unsigned int y)
{
	s64 sum = (s64)row[0] * x + (s64)row[1] * y + row[2];

	return (sum + (1 << (EVE_PEN_SHIFT - 1))) >> EVE_PEN_SHIFT;
}

/* It must not flatten the panel to a line, nor throw its middle off the glass. */
bool eve_pen_transform_valid(const struct eve_pen *pen)
{
	const s32 *t = pen->transform;
	s64 x = eve_pen_apply(t, EVE_TOUCH_RAW_MAX / 2, EVE_TOUCH_RAW_MAX / 2);
	s64 y = eve_pen_apply(t + 3, EVE_TOUCH_RAW_MAX / 2, EVE_TOUCH_RAW_MAX / 2);

	return (s64)t[0] * t[4] != (s64)t[1] * t[3] &&
	       x >= 0 && x < pen->width && y >= 0 && y < pen->height;
}

/*
 * The threshold, being known, shows that the registers come from a chip that has
 * its set-up. A dead one's zeros would be a hard press in the corner.
 */
bool eve_pen_alive(const struct eve_pen *pen, const u8 *regs)
{
	return get_unaligned_le16(regs) == pen->threshold;
}

/* The registers need not come from one conversion, so each must show a contact. */
static bool eve_pen_parse(const struct eve_pen *pen, const u8 *regs,
			  struct eve_pen_sample *sample)
{
	u16 y = get_unaligned_le16(regs + 4);
	u16 x = get_unaligned_le16(regs + 6);

	sample->rz = get_unaligned_le16(regs + 8);
	if (!eve_pen_alive(pen, regs) ||
	    x > EVE_TOUCH_RAW_MAX || y > EVE_TOUCH_RAW_MAX ||
	    sample->rz >= pen->threshold ||
	    get_unaligned_le32(regs + 12) == EVE_TOUCH_SCREEN_NONE)
		return false;

	sample->x = pen->invert_x ? EVE_TOUCH_RAW_MAX - x : x;
	sample->y = pen->invert_y ? EVE_TOUCH_RAW_MAX - y : y;
	if (pen->swap)
		swap(sample->x, sample->y);

	return true;
}

static u16 eve_pen_median(u16 *values, unsigned int count)
{
	unsigned int i, j;

	for (i = 1; i < count; i++)
		for (j = i; j && values[j - 1] > values[j]; j--)
			swap(values[j - 1], values[j]);

	return values[count / 2];
}

/*
 * The wild samples of a pen that lands, skips or leaves do not reach the median.
 * The window starts short, so that a quick tap counts even on a busy bus.
 */
static struct eve_pen_sample eve_pen_filter(const struct eve_pen *pen)
{
	u16 x[EVE_PEN_WINDOW], y[EVE_PEN_WINDOW], rz[EVE_PEN_WINDOW];
	unsigned int i, n = pen->samples < EVE_PEN_WINDOW ? EVE_PEN_LAND : EVE_PEN_WINDOW;

	for (i = 0; i < n; i++) {
		x[i] = pen->window[i].x;
		y[i] = pen->window[i].y;
		rz[i] = pen->window[i].rz;
	}

	return (struct eve_pen_sample){
		eve_pen_median(x, n), eve_pen_median(y, n), eve_pen_median(rz, n),
	};
}

void eve_pen_lift(struct eve_pen *pen)
{
	pen->samples = 0;
	pen->gap = 0;
	pen->down = false;
}

/**
 * eve_pen_feed() - take one look at the engine into account
 * @pen: its @down and @at are brought up to date
 * @regs: %EVE_PEN_REGS_SIZE bytes, or NULL if they could not be read
 *
 * Return: whether this look showed a contact.
 */
bool eve_pen_feed(struct eve_pen *pen, const u8 *regs)
{
	struct eve_pen_sample sample;

	if (!regs || !eve_pen_parse(pen, regs, &sample)) {
		if (++pen->gap >= EVE_PEN_LIFT_GAP)
			eve_pen_lift(pen);
		return false;
	}

	memmove(pen->window + 1, pen->window, sizeof(pen->window) - sizeof(sample));
	pen->window[0] = sample;
	pen->gap = 0;
	if (pen->samples < EVE_PEN_WINDOW)
		pen->samples++;

	pen->down = pen->samples >= EVE_PEN_LAND;
	if (pen->down)
		pen->at = eve_pen_filter(pen);

	return true;
}

/* Where a pen that is down is, in pixels of the picture. */
void eve_pen_position(const struct eve_pen *pen, unsigned int *x, unsigned int *y)
{
	unsigned int right = pen->width - 1, bottom = pen->height - 1;
	unsigned int gx, gy;

	gx = clamp_t(s64, eve_pen_apply(pen->transform, pen->at.x, pen->at.y), 0, right);
	gy = clamp_t(s64, eve_pen_apply(pen->transform + 3, pen->at.x, pen->at.y), 0, bottom);

	switch (pen->rotation) {
	case 90:
		*x = gy;
		*y = right - gx;
		break;
	case 180:
		*x = right - gx;
		*y = bottom - gy;
		break;
	case 270:
		*x = bottom - gy;
		*y = gx;
		break;
	default:
		*x = gx;
		*y = gy;
	}
}

/* From 1, at the threshold, to %EVE_PEN_MAX_PRESSURE, for a pen that is down. */
unsigned int eve_pen_pressure(const struct eve_pen *pen)
{
	return DIV_ROUND_UP((pen->threshold - pen->at.rz) * EVE_PEN_MAX_PRESSURE, pen->threshold);
}
