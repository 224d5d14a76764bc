// SPDX-License-Identifier: GPL-2.0-only
#include "kernel.h"

struct input_seen input_seen;

struct input_dev *input_allocate_device(void)
{
	return calloc(1, sizeof(struct input_dev));
}

struct input_dev *devm_input_allocate_device(struct device *parent)
{
	struct input_dev *dev = devm_kzalloc(parent, sizeof(*dev), GFP_KERNEL);

	dev->dev.parent = parent;
	dev->managed = true;

	return dev;
}

static void input_poll(struct work_struct *work)
{
	struct input_dev *dev = container_of(work, struct input_dev, poller.work);

	dev->poll(dev);
	schedule_delayed_work(&dev->poller, msecs_to_jiffies(dev->poll_ms));
}

void input_unregister_device(struct input_dev *dev)
{
	cancel_delayed_work_sync(&dev->poller);
	if (dev->close)
		dev->close(dev);
	if (input_seen.touchscreen == dev)
		input_seen.touchscreen = NULL;
	if (!dev->managed)
		input_free_device(dev);
}

void input_client_close(bool inhibit)
{
	struct input_dev *dev = input_seen.touchscreen;

	if (dev->close)
		dev->close(dev);
	dev->inhibited = inhibit;
}

void input_client_open(void)
{
	struct input_dev *dev = input_seen.touchscreen;

	WARN_ON(dev->open && dev->open(dev));
	dev->inhibited = false;
}

static void input_release(void *dev)
{
	input_unregister_device(dev);
}

int input_register_device(struct input_dev *dev)
{
	int ret = dev->open ? dev->open(dev) : 0;

	if (ret)
		return ret;

	if (dev->absinfo) {
		input_seen.touchscreen = dev;
		input_seen.x = dev->axes[dev->slots ? ABS_MT_POSITION_X : ABS_X];
		input_seen.y = dev->axes[dev->slots ? ABS_MT_POSITION_Y : ABS_Y];
	}
	INIT_DELAYED_WORK(&dev->poller, input_poll);
	if (dev->poll)
		schedule_delayed_work(&dev->poller, 0);

	return dev->managed ? devm_add_action(dev->dev.parent, input_release, dev) : 0;
}

void input_set_capability(struct input_dev *dev, unsigned int type, unsigned int code)
{
	if (type == EV_KEY)
		__set_bit(code, dev->keybit);
}

void input_set_abs_params(struct input_dev *dev, unsigned int axis, int min, int max, int fuzz,
			  int flat)
{
	input_alloc_absinfo(dev);
	dev->axes[axis].minimum = min;
	dev->axes[axis].maximum = max;
}

static void input_show_fingers(const struct input_dev *dev)
{
	for (unsigned int slot = 0; slot < max(dev->slots, 1U); slot++) {
		struct input_finger *seen = &input_seen.fingers[slot];
		struct input_finger finger = dev->fingers[slot];

		if (finger.down == seen->down && finger.x == seen->x && finger.y == seen->y)
			continue;

		log_remark("input: finger %u is %s at %d, %d", slot, finger.down ? "down" : "up",
			   finger.x, finger.y);
		if (finger.down && !seen->down) {
			input_seen.landings++;
			input_seen.landed = finger;
		}
		input_seen.down += finger.down - seen->down;
		*seen = finger;
	}
}

static void input_key(struct input_dev *dev, unsigned int code, bool down)
{
	if (!test_bit(code, dev->keybit) || test_bit(code, dev->key) == down)
		return;

	if (down) {
		__set_bit(code, dev->key);
		__set_bit(code, input_seen.keys);
	} else {
		__clear_bit(code, dev->key);
		__clear_bit(code, input_seen.keys);
	}

	if (code == BTN_TOUCH)
		dev->fingers[0].down = down;
	else
		input_seen.key_presses += down;
}

void input_event(struct input_dev *dev, unsigned int type, unsigned int code, int value)
{
	if (type == EV_SYN && dev == input_seen.touchscreen)
		input_show_fingers(dev);
	else if (type == EV_KEY)
		input_key(dev, code, value);
	else if (type == EV_MSC && code == MSC_RAW)
		input_seen.raw = value;
	else if (type == EV_ABS && code == ABS_MT_SLOT && !WARN_ON(value >= dev->slots))
		dev->slot = value;
	else if (type == EV_ABS && code == (dev->slots ? ABS_MT_POSITION_X : ABS_X))
		dev->fingers[dev->slot].x = value;
	else if (type == EV_ABS && code == (dev->slots ? ABS_MT_POSITION_Y : ABS_Y))
		dev->fingers[dev->slot].y = value;
}

int input_mt_init_slots(struct input_dev *dev, unsigned int slots, unsigned int flags)
{
	dev->slots = slots;
	dev->mt_flags = flags;

	return slots > INPUT_MAX_SLOTS ? -EINVAL : 0;
}

int input_mt_get_slot_by_key(struct input_dev *dev, int key)
{
	for (unsigned int slot = 0; slot < dev->slots; slot++)
		if (dev->fingers[slot].down && dev->slot_keys[slot] == key)
			return slot;

	for (unsigned int slot = 0; slot < dev->slots; slot++) {
		if (!dev->fingers[slot].down && !(dev->slots_used & BIT_ULL(slot))) {
			dev->slot_keys[slot] = key;
			return slot;
		}
	}

	return -1;
}

bool input_mt_report_slot_state(struct input_dev *dev, unsigned int tool, bool active)
{
	dev->slots_used |= BIT_ULL(dev->slot);

	return dev->fingers[dev->slot].down = active;
}

void input_mt_sync_frame(struct input_dev *dev)
{
	for (unsigned int slot = 0; slot < dev->slots; slot++)
		if (dev->mt_flags & INPUT_MT_DROP_UNUSED && !(dev->slots_used & BIT_ULL(slot)))
			dev->fingers[slot].down = false;
	dev->slots_used = 0;
}

/* Returns the largest position before any inversion. */
static unsigned int touchscreen_parse_axis(struct input_absinfo *axis, const char *min_name,
					   const char *size_name, bool inverted)
{
	u32 first = axis->minimum, size = axis->maximum + 1;

	device_property_read_u32(NULL, min_name, &first);
	device_property_read_u32(NULL, size_name, &size);
	axis->minimum = inverted ? 0 : first;
	axis->maximum = size - 1 - (inverted ? first : 0);

	return size - 1;
}

void touchscreen_parse_properties(struct input_dev *dev, bool multitouch,
				  struct touchscreen_properties *props)
{
	struct input_absinfo *x = &dev->axes[multitouch ? ABS_MT_POSITION_X : ABS_X];
	struct input_absinfo *y = &dev->axes[multitouch ? ABS_MT_POSITION_Y : ABS_Y];

	props->invert_x = device_property_read_bool(NULL, "touchscreen-inverted-x");
	props->invert_y = device_property_read_bool(NULL, "touchscreen-inverted-y");
	props->swap_x_y = device_property_read_bool(NULL, "touchscreen-swapped-x-y");
	props->max_x = touchscreen_parse_axis(x, "touchscreen-min-x", "touchscreen-size-x",
					      props->invert_x);
	props->max_y = touchscreen_parse_axis(y, "touchscreen-min-y", "touchscreen-size-y",
					      props->invert_y);
	if (props->swap_x_y)
		swap(*x, *y);
}

void touchscreen_set_mt_pos(struct input_mt_pos *pos, const struct touchscreen_properties *props,
			    unsigned int x, unsigned int y)
{
	pos->x = props->invert_x ? props->max_x - x : x;
	pos->y = props->invert_y ? props->max_y - y : y;
	if (props->swap_x_y)
		swap(pos->x, pos->y);
}

void touchscreen_report_pos(struct input_dev *dev, const struct touchscreen_properties *props,
			    unsigned int x, unsigned int y, bool multitouch)
{
	struct input_mt_pos pos;

	touchscreen_set_mt_pos(&pos, props, x, y);
	input_report_abs(dev, multitouch ? ABS_MT_POSITION_X : ABS_X, pos.x);
	input_report_abs(dev, multitouch ? ABS_MT_POSITION_Y : ABS_Y, pos.y);
}
