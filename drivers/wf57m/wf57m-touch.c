// SPDX-License-Identifier: GPL-2.0-only
/*
 * The touchscreen.
 *
 * The module reports one finger and never its lift, so a touch ends when its
 * reports stop. The vendor's examples give positions in pixels, but its guide to
 * the series also has them run to 800x480, so their range is a property.
 */

#include <linux/bitops.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/input.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>
#include <linux/workqueue.h>

#include "../common/star-axes.h"
#include "../common/star-geometry.h"
#include "../common/star-health-publish.h"
#include "../common/star-property.h"
#include "wf57m.h"

#define WF57M_RELEASE_MS	100
#define WF57M_POLL_MS		16
#define WF57M_PIXELS_PER_MM	3

static const struct star_touch_area wf57m_pixels = {
	.max = { WF57M_WIDTH - 1, WF57M_HEIGHT - 1 },
};

static void wf57m_touch_move_to(struct wf57m_touch *touch, struct star_touch_point raw)
{
	struct star_touch_point point = star_touch_scale(raw, &touch->range, &wf57m_pixels);

	point = star_touch_flip(&touch->props, point);
	point = star_touch_rotate(point, &touch->glass, touch->rotation);
	star_calibration_apply(&touch->calibration, raw, &point);

	input_report_abs(touch->dev, ABS_X, point.x);
	input_report_abs(touch->dev, ABS_Y, point.y);
	input_report_key(touch->dev, BTN_TOUCH, 1);
}

static void wf57m_touch_press(struct wf57m *wf, u16 x, u16 y)
{
	struct wf57m_touch *touch = &wf->touch;
	/* Only the upper end of the module's range is unknown, so below it is just the rim. */
	struct star_touch_point point = { max(x, touch->range.min.x), max(y, touch->range.min.y) };
	struct star_touch_point raw = { x, y };
	bool beyond = !star_touch_in_range(point, &touch->range) &&
		      !star_calibration_covers(&touch->calibration, raw);

	wf->stats.touch_reports++;

	/* Calibration needs the module's own numbers, even those out of range. */
	input_event(touch->dev, EV_MSC, MSC_RAW, x << 16 | y);
	if (beyond)
		touch->extent.out_of_range++;
	else
		wf57m_touch_move_to(touch, raw);
	input_sync(touch->dev);

	/* One such position may just be a corrupt report. */
	if (beyond && touch->was_beyond &&
	    star_touch_extend(&touch->extent, &touch->range, point)) {
		star_touch_advise(&wf->display.health, &touch->extent, "size");
		star_health_publish(&wf->display.health);
	}
	touch->was_beyond = beyond;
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
	const struct star_touch_extent *extent = &wf->touch.extent;

	seq_printf(m, "touch_out_of_range=%lu\n", extent->out_of_range);
	seq_printf(m, "touch_largest_x=%u\n", extent->largest.x);
	seq_printf(m, "touch_largest_y=%u\n", extent->largest.y);
}

static int wf57m_touch_read_properties(struct wf57m_touch *touch, struct device *dev)
{
	int ret;

	touch->range = wf57m_pixels;
	ret = star_touch_read_area(dev, U16_MAX, &touch->range);
	if (ret)
		return ret;

	touch->release_ms = WF57M_RELEASE_MS;
	ret = star_property_read_u32(dev, "winstar,touch-release-ms", 10, 2000, &touch->release_ms);
	if (ret)
		return ret;

	return star_property_read_rotation(dev, &touch->rotation);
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
	star_calibration_init(&touch->calibration, touch->dev);

	touch->glass = star_touch_parse_axes(touch->dev, ABS_X, &wf57m_pixels, &touch->props);
	ret = star_touch_set_axes(touch->dev, ABS_X, &touch->glass, 0, 0, touch->rotation);
	if (ret)
		return ret;

	input_abs_set_res(touch->dev, ABS_X, WF57M_PIXELS_PER_MM);
	input_abs_set_res(touch->dev, ABS_Y, WF57M_PIXELS_PER_MM);

	if (wf->link->read_touch)
		return wf57m_touch_init_polling(wf, dev);

	return devm_delayed_work_autocancel(dev, &touch->release, wf57m_touch_expire);
}
