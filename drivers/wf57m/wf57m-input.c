// SPDX-License-Identifier: GPL-2.0-only
/*
 * The touchscreen and the four switches.
 *
 * The module reports one finger and never its lift, so a touch ends when its
 * reports stop.
 */

#include <linux/bitmap.h>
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
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/workqueue.h>

#include "../common/star-geometry.h"
#include "../common/star-property.h"
#include "wf57m.h"

#define WF57M_RELEASE_MS	100
#define WF57M_POLL_MS		16
#define WF57M_PIXELS_PER_MM	3

static void wf57m_touch_press(struct wf57m *wf, unsigned int x, unsigned int y)
{
	struct wf57m_input *input = &wf->input;
	struct star_touch_point point;
	struct input_mt_pos pos;

	wf->stats.touch_reports++;
	touchscreen_set_mt_pos(&pos, &input->props, x, y);
	point = (struct star_touch_point){ pos.x, pos.y };
	point = star_touch_rotate(point, &input->glass, input->rotation);

	/* A point beyond touchscreen-size-x or -y is negative on a reversed axis. */
	input_report_abs(input->touch, ABS_X, (s16)point.x);
	input_report_abs(input->touch, ABS_Y, (s16)point.y);
	input_report_key(input->touch, BTN_TOUCH, 1);
	input_sync(input->touch);
}

static void wf57m_touch_lift(struct wf57m_input *input)
{
	input_report_key(input->touch, BTN_TOUCH, 0);
	input_sync(input->touch);
}

static void wf57m_touch_expire(struct work_struct *work)
{
	wf57m_touch_lift(container_of(work, struct wf57m_input, release.work));
}

/*
 * Polling does not use the release timer: a poll that has to wait behind a slow
 * fill must not end the touch.
 */
static void wf57m_touch_poll(struct input_dev *touch)
{
	struct wf57m *wf = input_get_drvdata(touch);
	struct wf57m_input *input = &wf->input;
	u8 report[WF57M_TOUCH_SIZE];
	int ret;

	ret = wf57m_link_read_touch(wf, report);
	wf57m_finger_poll(&input->finger, ret ? NULL : report, ktime_to_ms(ktime_get()),
			  input->release_ms);
	if (input->finger.down)
		wf57m_touch_press(wf, input->finger.x, input->finger.y);
	else
		wf57m_touch_lift(input);
}

/* Release every key, as the module does not report which switch was released. */
void wf57m_input_release_keys(struct wf57m *wf)
{
	struct wf57m_input *input = &wf->input;
	unsigned int i;

	if (!input->keys)
		return;

	for (i = 0; i < WF57M_KEYS; i++)
		input_report_key(input->keys, input->keycodes[i], 0);
	input_sync(input->keys);
}

static void wf57m_keys_schedule_check(struct wf57m_input *input)
{
	queue_delayed_work(system_freezable_wq, &input->key_check,
			   msecs_to_jiffies(WF57M_CHECK_MS));
}

/* A module that is reset or unplugged while a key is down never sends the release. */
static void wf57m_keys_check(struct work_struct *work)
{
	struct wf57m *wf = container_of(work, struct wf57m, input.key_check.work);

	if (bitmap_empty(wf->input.keys->key, KEY_CNT))
		return;

	if (wf57m_link_ping(wf))
		wf57m_input_release_keys(wf);
	else
		wf57m_keys_schedule_check(&wf->input);
}

static void wf57m_keys_press(struct wf57m_input *input, unsigned int key)
{
	/* Release the key first: if it is still down, its release was lost. */
	input_report_key(input->keys, input->keycodes[key], 0);
	input_sync(input->keys);

	input_event(input->keys, EV_MSC, MSC_SCAN, key);
	input_report_key(input->keys, input->keycodes[key], 1);
	input_sync(input->keys);
	wf57m_keys_schedule_check(input);
}

void wf57m_input_report(struct wf57m *wf, struct wf57m_reply reply)
{
	struct wf57m_input *input = &wf->input;

	switch (reply.event) {
	case WF57M_EVENT_TOUCH:
		if (!input->touch)
			break;
		cancel_delayed_work_sync(&input->release);
		wf57m_touch_press(wf, reply.x, reply.y);
		schedule_delayed_work(&input->release, msecs_to_jiffies(input->release_ms));
		break;
	case WF57M_EVENT_KEY_DOWN:
		if (input->keys)
			wf57m_keys_press(input, reply.key);
		break;
	case WF57M_EVENT_KEY_UP:
	case WF57M_EVENT_JUNK:
		/* Junk may be a corrupted release, which the module will not repeat. */
		wf57m_input_release_keys(wf);
		break;
	case WF57M_EVENT_NONE:
		break;
	}
}

static struct input_dev *wf57m_input_alloc(struct wf57m *wf, const char *name)
{
	struct input_dev *dev = devm_input_allocate_device(wf->display.drm.dev);

	if (dev) {
		dev->name = name;
		dev->id.bustype = wf->link->bustype;
		input_set_drvdata(dev, wf);
		/*
		 * Without EV_SYN, events from before registration stay queued
		 * and reach the first reader.
		 */
		__set_bit(EV_SYN, dev->evbit);
	}

	return dev;
}

static int wf57m_touch_init_axes(struct wf57m_input *input)
{
	struct input_dev *touch = input->touch;

	input_alloc_absinfo(touch);
	if (!touch->absinfo)
		return -ENOMEM;

	input_set_abs_params(touch, ABS_X, 0, WF57M_WIDTH - 1, 0, 0);
	input_set_abs_params(touch, ABS_Y, 0, WF57M_HEIGHT - 1, 0, 0);
	input_abs_set_res(touch, ABS_X, WF57M_PIXELS_PER_MM);
	input_abs_set_res(touch, ABS_Y, WF57M_PIXELS_PER_MM);
	touchscreen_parse_properties(touch, false, &input->props);

	input->glass = (struct star_touch_area){
		.min = { input_abs_get_min(touch, ABS_X), input_abs_get_min(touch, ABS_Y) },
		.max = { input_abs_get_max(touch, ABS_X), input_abs_get_max(touch, ABS_Y) },
	};
	if (input->rotation % 180)
		swap(touch->absinfo[ABS_X], touch->absinfo[ABS_Y]);

	return 0;
}

static int wf57m_touch_init_polling(struct wf57m *wf, struct device *dev)
{
	u32 interval = WF57M_POLL_MS;
	int ret;

	ret = star_property_read_u32(dev, "poll-interval", 1, 100, &interval);
	if (ret)
		return ret;

	ret = input_setup_polling(wf->input.touch, wf57m_touch_poll);
	if (ret)
		return ret;

	input_set_poll_interval(wf->input.touch, interval);

	return 0;
}

static int wf57m_touch_init(struct wf57m *wf, struct device *dev)
{
	struct wf57m_input *input = &wf->input;
	int ret;

	input->release_ms = WF57M_RELEASE_MS;
	ret = star_property_read_u32(dev, "winstar,touch-release-ms", 10, 2000,
				     &input->release_ms);
	if (ret)
		return ret;

	ret = star_property_read_rotation(dev, &input->rotation);
	if (ret)
		return ret;

	input->touch = wf57m_input_alloc(wf, "star-tft WF57M touchscreen");
	if (!input->touch)
		return -ENOMEM;

	__set_bit(INPUT_PROP_DIRECT, input->touch->propbit);
	input_set_capability(input->touch, EV_KEY, BTN_TOUCH);

	ret = wf57m_touch_init_axes(input);
	if (ret)
		return ret;

	if (wf->link->read_touch)
		return wf57m_touch_init_polling(wf, dev);

	return devm_delayed_work_autocancel(dev, &input->release, wf57m_touch_expire);
}

static int wf57m_keys_init(struct wf57m *wf, struct device *dev)
{
	u32 codes[WF57M_KEYS] = { KEY_PROG1, KEY_PROG2, KEY_PROG3, KEY_PROG4 };
	struct wf57m_input *input = &wf->input;
	unsigned int i;

	if (device_property_present(dev, "linux,keycodes") &&
	    device_property_read_u32_array(dev, "linux,keycodes", codes, WF57M_KEYS))
		return dev_err_probe(dev, -EINVAL, "linux,keycodes must have %d codes\n",
				     WF57M_KEYS);

	input->keys = wf57m_input_alloc(wf, "star-tft WF57M keys");
	if (!input->keys)
		return -ENOMEM;

	for (i = 0; i < WF57M_KEYS; i++) {
		if (codes[i] > KEY_MAX)
			return dev_err_probe(dev, -EINVAL,
					     "linux,keycodes has %u for SW%u; the last code is %u\n",
					     codes[i], i + 1, KEY_MAX);
		input->keycodes[i] = codes[i];
		input_set_capability(input->keys, EV_KEY, codes[i]);
	}
	input_set_capability(input->keys, EV_MSC, MSC_SCAN);
	input->keys->keycode = input->keycodes;
	input->keys->keycodesize = sizeof(input->keycodes[0]);
	input->keys->keycodemax = WF57M_KEYS;

	return devm_delayed_work_autocancel(dev, &input->key_check, wf57m_keys_check);
}

/* Set up the input devices so that they accept reports, but do not register them yet. */
int wf57m_input_init(struct wf57m *wf)
{
	struct device *dev = wf->display.drm.dev;
	int ret;

	if (!device_property_read_bool(dev, "winstar,no-touch")) {
		ret = wf57m_touch_init(wf, dev);
		if (ret)
			return ret;
	}

	/* A polled link has no key reports. */
	if (wf->link->read_touch)
		return 0;

	return wf57m_keys_init(wf, dev);
}

int wf57m_input_register(struct wf57m *wf)
{
	struct wf57m_input *input = &wf->input;
	int ret;

	if (input->touch) {
		ret = input_register_device(input->touch);
		if (ret)
			return ret;
	}

	if (!input->keys)
		return 0;

	return input_register_device(input->keys);
}
