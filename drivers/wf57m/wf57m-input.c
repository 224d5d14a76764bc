// SPDX-License-Identifier: GPL-2.0-only
/*
 * The input devices: their registration, and the four switches.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/errno.h>
#include <linux/input.h>
#include <linux/jiffies.h>
#include <linux/property.h>
#include <linux/workqueue.h>

#include "wf57m.h"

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
}

void wf57m_input_report(struct wf57m *wf, struct wf57m_reply reply)
{
	struct wf57m_input *input = &wf->input;

	switch (reply.event) {
	case WF57M_EVENT_TOUCH:
		if (wf->touch.dev)
			wf57m_touch_report(wf, reply.x, reply.y);
		break;
	case WF57M_EVENT_KEY_DOWN:
		if (!input->keys)
			break;
		wf57m_keys_press(input, reply.key);
		if (!wf->display.health.no_checks)
			wf57m_keys_schedule_check(input);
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
		wf->touch.dev = wf57m_input_alloc(wf, "star-tft WF57M touchscreen");
		if (!wf->touch.dev)
			return -ENOMEM;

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

	if (wf->touch.dev) {
		ret = input_register_device(wf->touch.dev);
		if (ret)
			return ret;
	}

	if (!input->keys)
		return 0;

	return input_register_device(input->keys);
}
