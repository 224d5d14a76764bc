/* SPDX-License-Identifier: GPL-2.0-only */
/* Input devices, each opened by a client as soon as it is registered. */

#ifndef SWEEP_INPUT_H
#define SWEEP_INPUT_H

#include <linux/input-event-codes.h>

#define INPUT_MAX_SLOTS		64
#define INPUT_MT_DIRECT		0x2
#define INPUT_MT_DROP_UNUSED	0x4
#define MT_TOOL_FINGER		0

enum { BUS_RS232 = 0x13, BUS_I2C = 0x18, BUS_SPI = 0x1c };

struct input_absinfo {
	s32 minimum, maximum, resolution;
};

/* A slot, or the only finger of a device that has none. */
struct input_finger {
	bool down;
	int x, y;
};

struct input_dev {
	const char *name, *phys;
	struct {
		u16 bustype;
	} id;
	struct device dev;
	DECLARE_BITMAP(propbit, INPUT_PROP_CNT);
	DECLARE_BITMAP(evbit, EV_CNT);
	DECLARE_BITMAP(keybit, KEY_CNT);
	DECLARE_BITMAP(key, KEY_CNT);
	struct input_absinfo *absinfo;
	void *keycode;
	unsigned int keycodesize, keycodemax;
	int (*open)(struct input_dev *dev);
	void (*close)(struct input_dev *dev);
	bool inhibited;

	/* The rest is the stand-in's. */
	struct input_absinfo axes[ABS_CNT];
	bool managed;
	void (*poll)(struct input_dev *dev);
	unsigned int poll_ms;
	struct delayed_work poller;
	unsigned int slots, slot, mt_flags;
	u64 slots_used;
	int slot_keys[INPUT_MAX_SLOTS];
	struct input_finger fingers[INPUT_MAX_SLOTS];
};

/* What the client has seen, as of the last SYN_REPORT. */
struct input_seen {
	struct input_dev *touchscreen;		/* NULL until one is registered */
	struct input_absinfo x, y;		/* its axes */
	struct input_finger fingers[INPUT_MAX_SLOTS];	/* a lifted one keeps its place */
	unsigned int down;			/* how many are */
	unsigned int landings;
	struct input_finger landed;		/* where the last one did */
	int raw;				/* the last MSC_RAW */
	DECLARE_BITMAP(keys, KEY_CNT);		/* of any device */
	unsigned int key_presses;		/* other than BTN_TOUCH */
};

extern struct input_seen input_seen;

struct input_dev *input_allocate_device(void);
struct input_dev *devm_input_allocate_device(struct device *parent);
int input_register_device(struct input_dev *dev);
void input_unregister_device(struct input_dev *dev);
/* For a test: close the touchscreen, perhaps by inhibiting it, and open it again. */
void input_client_close(bool inhibit);
void input_client_open(void);
#define input_free_device(input)	free(input)
#define input_get_drvdata(input)	dev_get_drvdata(&(input)->dev)
#define input_set_drvdata(input, data)	dev_set_drvdata(&(input)->dev, data)
#define input_setup_polling(input, function)	((input)->poll = (function), 0)
#define input_set_poll_interval(input, ms)	((input)->poll_ms = (ms))

void input_set_capability(struct input_dev *dev, unsigned int type, unsigned int code);
void input_set_abs_params(struct input_dev *dev, unsigned int axis, int min, int max, int fuzz,
			  int flat);
#define input_alloc_absinfo(input)		((input)->absinfo = (input)->axes)
#define input_abs_get_min(input, axis)		((input)->axes[axis].minimum)
#define input_abs_get_max(input, axis)		((input)->axes[axis].maximum)
#define input_abs_set_res(input, axis, value)	((input)->axes[axis].resolution = (value))

void input_event(struct input_dev *dev, unsigned int type, unsigned int code, int value);
#define input_report_abs(input, code, value)	input_event(input, EV_ABS, code, value)
#define input_report_key(input, code, value)	input_event(input, EV_KEY, code, !!(value))
#define input_sync(input)			input_event(input, EV_SYN, SYN_REPORT, 0)

struct input_mt_pos {
	s16 x, y;
};

int input_mt_init_slots(struct input_dev *dev, unsigned int slots, unsigned int flags);
int input_mt_get_slot_by_key(struct input_dev *dev, int key);
bool input_mt_report_slot_state(struct input_dev *dev, unsigned int tool, bool active);
void input_mt_sync_frame(struct input_dev *dev);
#define input_mt_slot(input, slot)		input_report_abs(input, ABS_MT_SLOT, slot)

struct touchscreen_properties {
	unsigned int max_x, max_y;
	bool invert_x, invert_y, swap_x_y;
};

void touchscreen_parse_properties(struct input_dev *dev, bool multitouch,
				  struct touchscreen_properties *props);
void touchscreen_set_mt_pos(struct input_mt_pos *pos, const struct touchscreen_properties *props,
			    unsigned int x, unsigned int y);
void touchscreen_report_pos(struct input_dev *dev, const struct touchscreen_properties *props,
			    unsigned int x, unsigned int y, bool multitouch);

#endif
