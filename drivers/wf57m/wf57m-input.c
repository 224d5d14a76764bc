// SPDX-License-Identifier: GPL-2.0-only
/*
 * The touchscreen and the four switches.
 *
 * The module reports one finger and never its lift, so a touch ends when its
 * reports do.
 */

#include <linux/bitmap.h>
#include <linux/devm-helpers.h>
#include <linux/ktime.h>
#include <linux/property.h>

#include "wf57m.h"

#define WF57M_RELEASE_MS	100
#define WF57M_POLL_MS		16
#define WF57M_PIXELS_PER_MM	3

static void wf57m_touch_press(struct wf57m *wf, unsigned int x, unsigned int y)
{
	struct wf57m_input *input = &wf->input;

	wf->stats.touch_reports++;
	touchscreen_report_pos(input->touch, &input->props, x, y, false);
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

/* No timer here: a poll that had to wait for a slow fill must not end the touch. */
static void wf57m_touch_poll(struct input_dev *touch)
{
	struct wf57m *wf = input_get_drvdata(touch);
	struct wf57m_input *input = &wf->input;
	u8 report[WF57M_TOUCH_SIZE];
	int ret;

	ret = wf57m_read_touch(wf, report);
	wf57m_finger_poll(&input->finger, ret ? NULL : report, ktime_to_ms(ktime_get()),
			  input->release_ms);
	if (input->finger.down)
		wf57m_touch_press(wf, input->finger.x, input->finger.y);
	else
		wf57m_touch_lift(input);
}

/* The module does not say which switch was released, so all are. */
static void wf57m_keys_release(struct wf57m_input *input)
{
	unsigned int i;

	for (i = 0; i < WF57M_KEYS; i++)
		input_report_key(input->keys, input->keycodes[i], 0);
	input_sync(input->keys);
}

static void wf57m_keys_watch_later(struct wf57m_input *input)
{
	queue_delayed_work(system_freezable_wq, &input->watch, msecs_to_jiffies(WF57M_CHECK_MS));
}

/* A module that is reset or unplugged under a key never sends the release. */
static void wf57m_keys_watch(struct work_struct *work)
{
	struct wf57m *wf = container_of(work, struct wf57m, input.watch.work);

	if (bitmap_empty(wf->input.keys->key, KEY_CNT))
		return;

	if (wf57m_ping(wf))
		wf57m_keys_release(&wf->input);
	else
		wf57m_keys_watch_later(&wf->input);
}

static void wf57m_keys_press(struct wf57m_input *input, unsigned int key)
{
	/* If it is down already, its release was lost. */
	input_report_key(input->keys, input->keycodes[key], 0);
	input_sync(input->keys);

	input_event(input->keys, EV_MSC, MSC_SCAN, key);
	input_report_key(input->keys, input->keycodes[key], 1);
	input_sync(input->keys);
	wf57m_keys_watch_later(input);
}

void wf57m_input_report(struct wf57m *wf, struct wf57m_reply reply)
{
	struct wf57m_input *input = &wf->input;

	if (reply.news == WF57M_TOUCHED && input->touch) {
		cancel_delayed_work_sync(&input->release);
		wf57m_touch_press(wf, reply.x, reply.y);
		schedule_delayed_work(&input->release, msecs_to_jiffies(input->release_ms));
	} else if (reply.news == WF57M_PRESSED && input->keys) {
		wf57m_keys_press(input, reply.key);
	} else if ((reply.news == WF57M_RELEASED || reply.news == WF57M_JUNK) && input->keys) {
		/* Junk may be a garbled release, and no other would follow. */
		wf57m_keys_release(input);
	}
}

static struct input_dev *wf57m_input_alloc(struct wf57m *wf, const char *name)
{
	struct input_dev *dev = devm_input_allocate_device(wf->display.drm.dev);

	if (dev) {
		dev->name = name;
		dev->id.bustype = wf->link->bustype;
		input_set_drvdata(dev, wf);
		/* Or events from before registration pile up, and reach the first user. */
		__set_bit(EV_SYN, dev->evbit);
	}

	return dev;
}

/* Follow the picture, on top of whatever the touchscreen properties do. */
static void wf57m_touch_rotate(struct wf57m_input *input, u32 rotation)
{
	struct touchscreen_properties *props = &input->props;
	bool invert_x = rotation == 90 || rotation == 180;
	bool invert_y = rotation == 180 || rotation == 270;

	if (props->swap_x_y)
		swap(invert_x, invert_y);
	props->invert_x ^= invert_x;
	props->invert_y ^= invert_y;

	if (rotation % 180) {
		props->swap_x_y = !props->swap_x_y;
		swap(input->touch->absinfo[ABS_X], input->touch->absinfo[ABS_Y]);
	}
}

static int wf57m_touch_init_polling(struct wf57m *wf, struct device *dev)
{
	u32 interval = WF57M_POLL_MS;
	int ret;

	ret = wf57m_read_number(dev, "poll-interval", 1, 100, &interval) ?:
	      input_setup_polling(wf->input.touch, wf57m_touch_poll);
	if (!ret)
		input_set_poll_interval(wf->input.touch, interval);

	return ret;
}

static int wf57m_touch_init(struct wf57m *wf, struct device *dev)
{
	struct wf57m_input *input = &wf->input;
	u32 rotation = 0;
	int ret;

	input->release_ms = WF57M_RELEASE_MS;
	ret = wf57m_read_number(dev, "winstar,touch-release-ms", 10, 2000, &input->release_ms);
	if (ret)
		return ret;

	input->touch = wf57m_input_alloc(wf, "star-tft WF57M touchscreen");
	if (!input->touch)
		return -ENOMEM;

	input_alloc_absinfo(input->touch);
	if (!input->touch->absinfo)
		return -ENOMEM;

	__set_bit(INPUT_PROP_DIRECT, input->touch->propbit);
	input_set_capability(input->touch, EV_KEY, BTN_TOUCH);
	input_set_abs_params(input->touch, ABS_X, 0, WF57M_WIDTH - 1, 0, 0);
	input_set_abs_params(input->touch, ABS_Y, 0, WF57M_HEIGHT - 1, 0, 0);
	input_abs_set_res(input->touch, ABS_X, WF57M_PIXELS_PER_MM);
	input_abs_set_res(input->touch, ABS_Y, WF57M_PIXELS_PER_MM);
	touchscreen_parse_properties(input->touch, false, &input->props);
	/* The display refuses a bad value before this device is registered. */
	device_property_read_u32(dev, "rotation", &rotation);
	wf57m_touch_rotate(input, rotation);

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

	return devm_delayed_work_autocancel(dev, &input->watch, wf57m_keys_watch);
}

/* The devices can take reports from here on; users see them once the module answers. */
int wf57m_input_init(struct wf57m *wf)
{
	struct device *dev = wf->display.drm.dev;
	int ret = 0;

	if (!device_property_read_bool(dev, "winstar,no-touch"))
		ret = wf57m_touch_init(wf, dev);
	if (ret || wf->link->read_touch)
		return ret;

	return wf57m_keys_init(wf, dev);
}

int wf57m_input_register(struct wf57m *wf)
{
	struct wf57m_input *input = &wf->input;
	int ret = 0;

	if (input->touch)
		ret = input_register_device(input->touch);
	if (!ret && input->keys)
		ret = input_register_device(input->keys);

	return ret;
}
