// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the resistive engine's registers to a steady position in the picture.
 */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../../common/star-geometry.h"
#include "../eve-regs.h"
#include "eve-pen.h"

#define EVE_PEN_SHIFT		16
/* Samples with contact before the pen counts as down. */
#define EVE_PEN_DOWN_SAMPLES	3
/* Samples without contact before the pen is up. One may be a bounce or a garbled read. */
#define EVE_PEN_UP_SAMPLES	2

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

/* A calibration must not flatten the panel to a line, nor put its middle off the glass. */
bool eve_pen_transform_valid(const struct eve_pen *pen)
{
	const s32 *t = pen->transform;
	s64 x = eve_pen_apply(t, EVE_TOUCH_RAW_MAX / 2, EVE_TOUCH_RAW_MAX / 2);
	s64 y = eve_pen_apply(t + 3, EVE_TOUCH_RAW_MAX / 2, EVE_TOUCH_RAW_MAX / 2);

	return (s64)t[0] * t[4] != (s64)t[1] * t[3] &&
	       x >= 0 && x < pen->width && y >= 0 && y < pen->height;
}

/*
 * Whether @regs come from a chip that still has its set-up. A reset or an idle
 * line gives a threshold of all ones. Or it gives all zeros, which would be a
 * hard press in the corner.
 */
bool eve_pen_regs_valid(const u8 *regs)
{
	return get_unaligned_le16(regs) != U16_MAX && memchr_inv(regs, 0, EVE_PEN_REGS_SIZE);
}

/*
 * The registers need not come from one conversion, so none may say that there is
 * no contact. Beyond that only the position decides: the chip has applied the
 * threshold.
 */
static bool eve_pen_parse(const struct eve_pen *pen, const u8 *regs,
			  struct eve_pen_sample *sample)
{
	u16 y = get_unaligned_le16(regs + 4);
	u16 x = get_unaligned_le16(regs + 6);
	u16 rz = get_unaligned_le16(regs + 8);

	if (!eve_pen_regs_valid(regs) ||
	    x > EVE_TOUCH_RAW_MAX || y > EVE_TOUCH_RAW_MAX ||
	    rz == EVE_TOUCH_RZ_NONE ||
	    get_unaligned_le32(regs + 12) == EVE_TOUCH_SCREEN_NONE)
		return false;

	sample->x = x;
	sample->y = y;
	sample->rz = min_t(u16, rz, pen->threshold - 1);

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
 * A median rejects the outliers from a pen that lands, skips or lifts. The
 * window starts short, so that a quick tap counts even on a busy bus.
 */
static struct eve_pen_sample eve_pen_filter(const struct eve_pen *pen)
{
	u16 x[EVE_PEN_WINDOW], y[EVE_PEN_WINDOW], rz[EVE_PEN_WINDOW];
	unsigned int i, n = pen->samples < EVE_PEN_WINDOW ? EVE_PEN_DOWN_SAMPLES : EVE_PEN_WINDOW;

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
	pen->misses = 0;
	pen->down = false;
}

/**
 * eve_pen_feed() - pass one reading of the touch engine through the filter
 * @pen: its @down and @filtered are updated
 * @regs: %EVE_PEN_REGS_SIZE bytes, or NULL if they could not be read
 *
 * Return: whether this reading showed a contact.
 */
bool eve_pen_feed(struct eve_pen *pen, const u8 *regs)
{
	struct eve_pen_sample sample;

	if (!regs || !eve_pen_parse(pen, regs, &sample)) {
		if (++pen->misses >= EVE_PEN_UP_SAMPLES)
			eve_pen_lift(pen);
		return false;
	}

	memmove(pen->window + 1, pen->window, sizeof(pen->window) - sizeof(sample));
	pen->window[0] = sample;
	pen->misses = 0;
	if (pen->samples < EVE_PEN_WINDOW)
		pen->samples++;

	pen->down = pen->samples >= EVE_PEN_DOWN_SAMPLES;
	if (pen->down)
		pen->filtered = eve_pen_filter(pen);

	return true;
}

/**
 * eve_pen_position() - apply the calibration and then the rotation
 * @pen: the panel
 * @raw: the plates' values, after any inversion and swap. Stored calibrations
 *	 were made from such values, so that order must not change.
 *
 * Return: the position in pixels of the picture.
 */
struct star_touch_point eve_pen_position(const struct eve_pen *pen, struct star_touch_point raw)
{
	const struct star_touch_area glass = { .max = { pen->width - 1, pen->height - 1 } };
	struct star_touch_point point = {
		.x = clamp_t(s64, eve_pen_apply(pen->transform, raw.x, raw.y), 0, glass.max.x),
		.y = clamp_t(s64, eve_pen_apply(pen->transform + 3, raw.x, raw.y), 0, glass.max.y),
	};

	return star_touch_rotate(point, &glass, pen->rotation);
}

/* From 1, at the threshold, to %EVE_PEN_MAX_PRESSURE, for a pen that is down. */
unsigned int eve_pen_pressure(const struct eve_pen *pen)
{
	return DIV_ROUND_UP((pen->threshold - pen->filtered.rz) * EVE_PEN_MAX_PRESSURE,
			    pen->threshold);
}
