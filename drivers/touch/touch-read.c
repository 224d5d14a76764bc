// SPDX-License-Identifier: GPL-2.0-only
/* One read of the chip: which of its fingers to believe, and what it says of the interrupt. */

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/math.h>
#include <linux/printk.h>
#include <linux/ratelimit.h>

#include "../common/star-axes.h"
#include "touch-internal.h"

/* Occasional bad reports are normal. Warn once, at this count. */
#define STAR_TOUCH_BAD_REPORTS_WARN	20
/* From one report to the next, a finger moves by less than this fraction of the range. */
#define STAR_TOUCH_STEP_DIV		16
/* A moving finger raises the sizes again and again, so the advice waits this many reports. */
#define STAR_TOUCH_ADVICE_DELAY		8

/* The ids that the last report had at about the same place. */
static u64 star_touch_find_confirmed(const struct star_touch *ts,
				     const struct star_touch_frame *frame)
{
	const struct star_touch_area *range = &ts->info.range;
	u64 ids = star_touch_frame_ids(frame) & star_touch_frame_ids(&ts->last);

	for (u64 left = ids; left; left &= left - 1) {
		unsigned int id = __ffs64(left);
		struct star_touch_point now = frame->points[id], before = ts->last.points[id];

		if (abs(now.x - before.x) > (range->max.x - range->min.x) / STAR_TOUCH_STEP_DIV ||
		    abs(now.y - before.y) > (range->max.y - range->min.y) / STAR_TOUCH_STEP_DIV)
			ids &= ~BIT_ULL(id);
	}

	return ids;
}

static void star_touch_range_update(struct star_touch *ts, const struct star_touch_frame *frame,
				    u64 confirmed)
{
	ts->extent.out_of_range += hweight64(frame->beyond);
	for (; confirmed; confirmed &= confirmed - 1)
		if (star_touch_extend(&ts->extent, &ts->info.range,
				      frame->points[__ffs64(confirmed)]))
			ts->advise_in = STAR_TOUCH_ADVICE_DELAY;

	if (!ts->advise_in || (--ts->advise_in && star_touch_frame_ids(frame)))
		return;

	ts->advise_in = 0;
	star_touch_advise(&ts->health, &ts->extent, ts->chip->range_parameter);
	if (__ratelimit(&ts->log_limit))
		star_log_again(&ts->health, STAR_FEATURE_TOUCH_RANGE);
}

static void star_touch_use_frame(struct star_touch *ts, struct star_touch_frame *frame)
{
	u64 confirmed = star_touch_find_confirmed(ts, frame);
	u64 unconfirmed = star_touch_frame_ids(frame) & ~confirmed;

	ts->last = *frame;
	ts->stats.reports++;
	if (frame->suspect && !ts->health.no_checks) {
		ts->stats.unconfirmed += hweight64(unconfirmed);
		star_touch_frame_discard(frame, unconfirmed);
	}

	/* Positions off the panel say nothing of the range if they come among garbage. */
	if (frame->has_errors)
		star_touch_frame_discard(frame, frame->beyond);
	else
		star_touch_range_update(ts, frame, confirmed);

	ts->off_panel = frame->beyond;
	star_touch_input_update(ts, frame);
}

/* The registers of an idle chip may hold garbage, which the next read will not repeat. */
static int star_touch_read_again(struct star_touch *ts, struct star_touch_frame *frame,
				 enum star_touch_report_type *type)
{
	ts->last = *frame;
	*frame = (struct star_touch_frame) { .suspect = true };
	*type = STAR_TOUCH_REPORT_NONE;

	return ts->chip->read(ts, false, frame, type);
}

static bool star_touch_is_bad(const struct star_touch *ts, const struct star_touch_frame *frame,
			      enum star_touch_report_type type)
{
	if (type != STAR_TOUCH_REPORT_FINGERS)
		return type == STAR_TOUCH_REPORT_CORRUPT;

	/* A packet is suspect for its checksum. */
	return frame->has_errors || (frame->suspect && ts->chip->sends_packets);
}

static void star_touch_count_bad_report(struct star_touch *ts)
{
	if (++ts->stats.bad_reports == STAR_TOUCH_BAD_REPORTS_WARN)
		star_touch_log(KERN_WARNING, ts,
			       "reports make no sense: check the I2C wires and speed\n");
}

/* Whether a finger is on the sensor, even if its position is beyond the range. */
bool star_touch_is_touched(const struct star_touch *ts)
{
	return ts->input.down || ts->off_panel;
}

/**
 * star_touch_read() - read a report, and pass its fingers on
 * @ts: the chip
 * @from_irq: an interrupt asked for this read
 * @active: set to whether the chip is sending reports
 *
 * Return: 0, or an error whose cause is recorded in @ts.
 */
int star_touch_read(struct star_touch *ts, bool from_irq, bool *active)
{
	enum star_touch_report_type type = STAR_TOUCH_REPORT_NONE;
	bool was_touched = star_touch_is_touched(ts);
	struct star_touch_frame frame = { };
	bool bad, packet, touched;
	int ret;

	/* A failed read goes on as an empty one, so that its interrupt is accounted for. */
	ret = ts->chip->read(ts, from_irq, &frame, &type);
	if (!from_irq && !was_touched && !ts->chip->sends_packets && !ts->health.no_checks &&
	    type == STAR_TOUCH_REPORT_FINGERS && star_touch_frame_ids(&frame))
		ret = star_touch_read_again(ts, &frame, &type);

	bad = star_touch_is_bad(ts, &frame, type);
	if (bad)
		star_touch_count_bad_report(ts);
	else if (type == STAR_TOUCH_REPORT_FOREIGN)
		ts->stats.foreign_reports++;

	ts->off_panel = false;
	if (type == STAR_TOUCH_REPORT_FINGERS)
		star_touch_use_frame(ts, &frame);

	touched = star_touch_is_touched(ts);
	packet = ts->chip->sends_packets && type != STAR_TOUCH_REPORT_NONE;
	if (from_irq)
		star_touch_irq_fired(ts, was_touched || touched, bad || packet);
	else
		star_touch_irq_polled(ts, !was_touched && touched);

	*active = touched || (packet && !bad);

	return ret;
}
