// SPDX-License-Identifier: GPL-2.0-only
/*
 * The touchscreen.
 *
 * The module reports one finger and never its lift, so a touch ends when its
 * reports stop.
 */

#include <linux/bitops.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/errno.h>
#include <linux/input.h>
#include <linux/input/mt.h>
#include <linux/input/touchscreen.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>
#include <linux/workqueue.h>

#include "../common/star-geometry.h"
#include "../common/star-health-publish.h"
#include "../common/star-property.h"
#include "wf57m.h"

#define WF57M_RELEASE_MS	100
#define WF57M_POLL_MS		16
#define WF57M_PIXELS_PER_MM	3

static void wf57m_touch_move_to(struct wf57m_touch *touch, struct star_touch_point point)
{
	struct input_mt_pos pos;

	touchscreen_set_mt_pos(&pos, &touch->props, point.x, point.y);
	point = (struct star_touch_point){ pos.x, pos.y };
	point = star_touch_rotate(point, &touch->glass, touch->rotation);

	input_report_abs(touch->dev, ABS_X, point.x);
	input_report_abs(touch->dev, ABS_Y, point.y);
	input_report_key(touch->dev, BTN_TOUCH, 1);
}

static void wf57m_touch_press(struct wf57m *wf, u16 x, u16 y)
{
	struct star_touch_point size, point = { x, y };
	struct wf57m_touch *touch = &wf->touch;

	wf->stats.touch_reports++;

	/* Calibration needs the module's own numbers, even those out of range. */
	input_event(touch->dev, EV_MSC, MSC_RAW, x << 16 | y);
	if (wf57m_range_to_glass(&touch->range, &point))
		wf57m_touch_move_to(touch, point);
	input_sync(touch->dev);

	if (touch->range.too_small) {
		size = wf57m_range_size_needed(&touch->range);
		star_degrade(&wf->display.health, STAR_FEATURE_TOUCH_RANGE, NULL,
			     "positions beyond the range are dropped; set at least sizex=%u sizey=%u, or run star-tft calibrate",
			     size.x, size.y);
		star_health_publish(&wf->display.health);
	}
}

static void wf57m_touch_lift(struct wf57m_touch *touch)
{
	input_report_key(touch->dev, BTN_TOUCH, 0);
	input_sync(touch->dev);
}

static void wf57m_touch_expire(struct work_struct *work)
{
	wf57m_touch_lift(container_of(work, struct wf57m_touch, release.work));
}

/* Take a report that the module sent unasked. */
void wf57m_touch_report(struct wf57m *wf, u16 x, u16 y)
{
	struct wf57m_touch *touch = &wf->touch;

	cancel_delayed_work_sync(&touch->release);
	wf57m_touch_press(wf, x, y);
	schedule_delayed_work(&touch->release, msecs_to_jiffies(touch->release_ms));
}

/*
 * Polling does not use the release timer: a poll that has to wait behind a slow
 * fill must not end the touch.
 */
static void wf57m_touch_poll(struct input_dev *dev)
{
	struct wf57m *wf = input_get_drvdata(dev);
	struct wf57m_finger *finger = &wf->touch.finger;
	u8 report[WF57M_TOUCH_SIZE];
	u64 now_ms;
	int ret;

	ret = wf57m_link_read_touch(wf, report);
	now_ms = ktime_to_ms(ktime_get());
	wf57m_finger_poll(finger, ret ? NULL : report, now_ms, wf->touch.release_ms);
	if (!finger->down)
		wf57m_touch_lift(&wf->touch);
	else if (finger->seen_ms == now_ms)
		wf57m_touch_press(wf, finger->x, finger->y);
}

void wf57m_touch_show_stats(struct wf57m *wf, struct seq_file *m)
{
	const struct wf57m_range *range = &wf->touch.range;

	seq_printf(m, "touch_out_of_range=%lu\n", range->far_count);
	seq_printf(m, "touch_largest_x=%u\n", range->largest.x);
	seq_printf(m, "touch_largest_y=%u\n", range->largest.y);
}

static int wf57m_touch_read_axis(struct device *dev, const char *min_name, const char *size_name,
				 u32 size, u16 *min, u16 *max)
{
	u32 first = 0;
	int ret;

	ret = star_property_read_u32(dev, size_name, 2, U16_MAX, &size);
	if (ret)
		return ret;

	ret = star_property_read_u32(dev, min_name, 0, size - 2, &first);
	if (ret)
		return ret;

	*min = first;
	*max = size - 1;

	return 0;
}

static int wf57m_touch_read_properties(struct wf57m_touch *touch, struct device *dev)
{
	struct star_touch_area *area = &touch->range.area;
	int ret;

	ret = wf57m_touch_read_axis(dev, "touchscreen-min-x", "touchscreen-size-x", WF57M_WIDTH,
				    &area->min.x, &area->max.x);
	if (ret)
		return ret;

	ret = wf57m_touch_read_axis(dev, "touchscreen-min-y", "touchscreen-size-y", WF57M_HEIGHT,
				    &area->min.y, &area->max.y);
	if (ret)
		return ret;

	touch->release_ms = WF57M_RELEASE_MS;
	ret = star_property_read_u32(dev, "winstar,touch-release-ms", 10, 2000, &touch->release_ms);
	if (ret)
		return ret;

	return star_property_read_rotation(dev, &touch->rotation);
}

static int wf57m_touch_init_axes(struct wf57m_touch *touch)
{
	struct star_touch_point last = { WF57M_WIDTH - 1, WF57M_HEIGHT - 1 };
	struct input_dev *dev = touch->dev;

	input_alloc_absinfo(dev);
	if (!dev->absinfo)
		return -ENOMEM;

	input_set_abs_params(dev, ABS_X, 0, last.x, 0, 0);
	input_set_abs_params(dev, ABS_Y, 0, last.y, 0, 0);
	input_abs_set_res(dev, ABS_X, WF57M_PIXELS_PER_MM);
	input_abs_set_res(dev, ABS_Y, WF57M_PIXELS_PER_MM);
	touchscreen_parse_properties(dev, false, &touch->props);

	/* The properties have set the module's range, but positions are scaled to pixels. */
	touch->props.max_x = last.x;
	touch->props.max_y = last.y;
	if (touch->props.swap_x_y)
		swap(last.x, last.y);
	touch->glass.max = last;
	dev->absinfo[ABS_X].minimum = 0;
	dev->absinfo[ABS_X].maximum = last.x;
	dev->absinfo[ABS_Y].minimum = 0;
	dev->absinfo[ABS_Y].maximum = last.y;

	if (touch->rotation % 180)
		swap(dev->absinfo[ABS_X], dev->absinfo[ABS_Y]);

	return 0;
}

static int wf57m_touch_init_polling(struct wf57m *wf, struct device *dev)
{
	u32 interval = WF57M_POLL_MS;
	int ret;

	ret = star_property_read_u32(dev, "poll-interval", 1, 100, &interval);
	if (ret)
		return ret;

	ret = input_setup_polling(wf->touch.dev, wf57m_touch_poll);
	if (ret)
		return ret;

	input_set_poll_interval(wf->touch.dev, interval);

	return 0;
}

/* Set up the input device, which the caller has allocated. */
int wf57m_touch_init(struct wf57m *wf, struct device *dev)
{
	struct wf57m_touch *touch = &wf->touch;
	int ret;

	ret = wf57m_touch_read_properties(touch, dev);
	if (ret)
		return ret;

	__set_bit(INPUT_PROP_DIRECT, touch->dev->propbit);
	input_set_capability(touch->dev, EV_KEY, BTN_TOUCH);
	input_set_capability(touch->dev, EV_MSC, MSC_RAW);

	ret = wf57m_touch_init_axes(touch);
	if (ret)
		return ret;

	if (wf->link->read_touch)
		return wf57m_touch_init_polling(wf, dev);

	return devm_delayed_work_autocancel(dev, &touch->release, wf57m_touch_expire);
}
