// SPDX-License-Identifier: GPL-2.0-only
/* The input device: its axes, and the reporting of fingers. */

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/input.h>
#include <linux/input/mt.h>
#include <linux/ktime.h>
#include <linux/workqueue.h>

#include "../common/star-axes.h"
#include "../common/star-geometry.h"
#include "touch-internal.h"

static int star_touch_choose_axes(struct star_touch *ts)
{
	const struct star_touch_area *range = &ts->info.range;
	struct star_touch_area *axes = &ts->input.axes;

	axes->min = ts->area.min;
	axes->max.x = ts->area.max.x ?: range->max.x;
	axes->max.y = ts->area.max.y ?: range->max.y;
	if (axes->min.x >= axes->max.x || axes->min.y >= axes->max.y)
		return star_touch_fail(ts, -EINVAL,
				       "touchscreen-min-x or -y is beyond the chip's %u, %u",
				       axes->max.x, axes->max.y);

	return 0;
}

/*
 * The input core also calls these two for "inhibited". They must not take the
 * lock: it is held while the device is registered, when a handler may open it.
 */
static int star_touch_open(struct input_dev *dev)
{
	struct star_touch *ts = input_get_drvdata(dev);

	WRITE_ONCE(ts->input.open, true);
	/* Leave a pending run as it is: it may be waiting for the chip to boot. */
	queue_delayed_work(system_highpri_wq, &ts->work, 0);

	return 0;
}

static void star_touch_close(struct input_dev *dev)
{
	struct star_touch *ts = input_get_drvdata(dev);

	WRITE_ONCE(ts->input.open, false);
}

bool star_touch_is_inhibited(const struct star_touch *ts)
{
	/* The input core opens the device before it clears the flag. */
	return ts->input.dev && READ_ONCE(ts->input.dev->inhibited) && !READ_ONCE(ts->input.open);
}

static int star_touch_input_setup(struct star_touch *ts, struct input_dev *dev)
{
	struct star_touch_input *input = &ts->input;
	int ret;

	dev->name = ts->chip->input_name;
	dev->phys = dev_name(&ts->client->dev);
	dev->id.bustype = BUS_I2C;
	dev->dev.parent = &ts->client->dev;
	dev->open = star_touch_open;
	dev->close = star_touch_close;
	input_set_drvdata(dev, ts);

	input->glass = star_touch_parse_axes(dev, ABS_MT_POSITION_X, &input->axes, &input->props);
	ret = star_touch_set_axes(dev, ABS_MT_POSITION_X, &input->glass, ts->width_mm,
				  ts->height_mm, ts->rotation);
	if (ret)
		return ret;

	star_calibration_init(&input->calibration, dev);
	input_set_capability(dev, EV_MSC, MSC_RAW);
	ret = input_mt_init_slots(dev, ts->info.fingers, INPUT_MT_DIRECT | INPUT_MT_DROP_UNUSED);
	if (ret)
		return ret;

	return input_register_device(dev);
}

/* No devm here: a chip that answers late gets its input device after probe. */
int star_touch_input_register(struct star_touch *ts)
{
	struct input_dev *dev;
	int ret;

	ret = star_touch_choose_axes(ts);
	if (ret)
		return ret;

	dev = input_allocate_device();
	ret = dev ? star_touch_input_setup(ts, dev) : -ENOMEM;
	if (ret) {
		input_free_device(dev);
		return star_touch_fail(ts, ret, "cannot add the input device: %pe", ERR_PTR(ret));
	}

	ts->input.dev = dev;

	return 0;
}

static void star_touch_report_finger(struct star_touch *ts, unsigned int id)
{
	struct star_touch_input *input = &ts->input;
	int slot = input_mt_get_slot_by_key(input->dev, id);
	struct star_touch_point point;

	/* All slots are in use. This finger is reported once one is free. */
	if (slot < 0)
		return;

	point = star_touch_scale(input->points[id], &ts->info.range, &input->axes);
	point = star_touch_flip(&input->props, point);
	point = star_touch_rotate(point, &input->glass, ts->rotation);
	star_calibration_apply(&input->calibration, input->points[id], &point);

	input_mt_slot(input->dev, slot);
	input_mt_report_slot_state(input->dev, MT_TOOL_FINGER, true);
	input_report_abs(input->dev, ABS_MT_POSITION_X, point.x);
	input_report_abs(input->dev, ABS_MT_POSITION_Y, point.y);
}

/* Send one input frame, in which exactly the ids in @down are touching. */
static void star_touch_report(struct star_touch *ts, u64 down)
{
	ts->input.down = down;
	for (; down; down &= down - 1)
		star_touch_report_finger(ts, __ffs64(down));

	input_mt_sync_frame(ts->input.dev);
	input_sync(ts->input.dev);
}

/* A calibration tool needs the chip's own numbers, even where they are beyond the range. */
static void star_touch_report_raw(struct star_touch *ts, struct star_touch_point point)
{
	input_event(ts->input.dev, EV_MSC, MSC_RAW, (u32)point.x << 16 | point.y);
}

void star_touch_input_update(struct star_touch *ts, const struct star_touch_frame *frame)
{
	struct star_touch_input *input = &ts->input;
	u64 ids = star_touch_frame_ids(frame);
	ktime_t now = ktime_get();
	u64 down = frame->down;

	if (!ids && !input->down)
		return;

	if (ids)
		star_touch_report_raw(ts, frame->points[__ffs64(ids)]);

	/* A calibration may show that the range is too small. */
	for (u64 left = frame->beyond; left; left &= left - 1) {
		unsigned int id = __ffs64(left);

		if (star_calibration_covers(&input->calibration, frame->points[id]))
			down |= BIT_ULL(id);
	}

	for (u64 left = down; left; left &= left - 1) {
		unsigned int id = __ffs64(left);

		input->points[id] = frame->points[id];
		input->seen_at[id] = now;
	}

	star_touch_report(ts, down | (frame->unknown & input->down));
}

/* Release fingers that the chip has stopped reporting: their lift was missed. */
void star_touch_input_expire(struct star_touch *ts)
{
	struct star_touch_input *input = &ts->input;
	ktime_t now = ktime_get();
	u64 expired = 0;

	for (u64 left = input->down; left; left &= left - 1) {
		unsigned int id = __ffs64(left);

		if (ktime_ms_delta(now, input->seen_at[id]) >= ts->release_ms)
			expired |= BIT_ULL(id);
	}

	if (expired) {
		ts->stats.recovered_finger += hweight64(expired);
		star_touch_report(ts, input->down & ~expired);
	}
}

void star_touch_input_release_all(struct star_touch *ts)
{
	if (ts->input.down)
		star_touch_report(ts, 0);
}
