/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An input device for a multitouch chip on I2C.
 *
 * A chip driver embeds &struct star_touch and calls star_touch_probe(). From
 * then on it is driven through &struct star_touch_chip. The core owns the pins,
 * the interrupt, polling, recovery and the log.
 */

#ifndef STAR_TOUCH_H
#define STAR_TOUCH_H

#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/input/touchscreen.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "touch-frame.h"

/* touchscreen_set_mt_pos() yields signed 16-bit coordinates. */
#define STAR_TOUCH_COORD_MAX	S16_MAX

struct gpio_desc;
struct star_touch;

/**
 * struct star_touch_chip - what a chip driver knows and does
 *
 * The hooks may sleep, and never run at the same time as each other. They
 * return errors through star_touch_fail() and log nothing.
 *
 * @name: of the chip
 * @input_name: of the input device; desktops match on it
 * @release_property: sets how long a finger may go unreported, for a chip that
 *	may keep quiet about one that lies still. Optional.
 * @reset_ms: how long reset is held
 * @boot_ms: from reset or power-on to the first access
 * @start: Identify and set up the chip, and fill in &star_touch.info. Runs at
 *	probe, after a reset and after errors, until it works.
 * @read: Fetch a report into the zeroed @frame; @prompted tells whether an
 *	interrupt asked for it. Returns &enum star_touch_news or an error.
 * @check: Fail if the chip is no longer as @start left it. Runs while idle.
 * @sleep: Enter the deepest sleep. Only a reset will end it, so this runs only
 *	where the reset line is wired.
 */
struct star_touch_chip {
	const char *name;
	const char *input_name;
	const char *release_property;
	unsigned int reset_ms;
	unsigned int boot_ms;
	int (*start)(struct star_touch *ts);
	int (*read)(struct star_touch *ts, bool prompted, struct star_touch_frame *frame);
	int (*check)(struct star_touch *ts);
	int (*sleep)(struct star_touch *ts);
};

/**
 * struct star_touch_info - what the start hook found
 * @range: of the chip's coordinates; it is scaled to the input device's axes
 * @fingers: how many it tracks, from 1 to %STAR_TOUCH_MAX_IDS
 * @firmware: its version
 */
struct star_touch_info {
	struct star_touch_area range;
	unsigned int fingers;
	char firmware[24];
};

enum star_touch_state {
	STAR_TOUCH_STARTING,
	STAR_TOUCH_RUNNING,
	STAR_TOUCH_LOST,
	STAR_TOUCH_ABSENT,	/* it has never worked */
};

enum star_touch_line {
	STAR_TOUCH_IRQ_NONE,
	STAR_TOUCH_IRQ_UNTESTED,
	STAR_TOUCH_IRQ_OK,
	STAR_TOUCH_IRQ_DEAD,	/* touches come without it */
	STAR_TOUCH_IRQ_STUCK,	/* it comes without touches, and without end */
};

struct star_touch_irq {
	enum star_touch_line line;
	bool enabled;
	bool warned;
	ktime_t due_at;		/* for a touch that a poll found first, else 0 */
	unsigned int idle_count;
	ktime_t idle_at;
	ktime_t retry_at;
};

struct star_touch_recovery {
	unsigned int errors;	/* in a row */
	unsigned int attempts;
	unsigned int backoff_ms;
	unsigned int reset_gap_ms;
	ktime_t reset_at;
};

/* The input device, and the fingers that it has down. */
struct star_touch_input {
	struct input_dev *dev;
	struct touchscreen_properties props;
	struct star_touch_area axes;	/* before inverting and swapping */
	struct star_touch_area glass;	/* after, but before rotating */
	u64 down;
	struct star_touch_point points[STAR_TOUCH_MAX_IDS];
	ktime_t seen_at[STAR_TOUCH_MAX_IDS];
};

struct star_touch_stats {
	unsigned long interrupts;
	unsigned long polls;
	unsigned long reports;
	unsigned long bad_reports;
	unsigned long foreign_reports;
	unsigned long bus_errors;
	unsigned long resets;
	unsigned long recovered_chip;
	unsigned long recovered_irq;
	unsigned long recovered_finger;
};

#define STAR_TOUCH_REASON_SIZE	128

/**
 * struct star_touch - a touch chip
 * @client: where it is
 * @area: from touchscreen-min-* and touchscreen-size-*; 0 where they are absent
 * @info: see there
 */
struct star_touch {
	struct i2c_client *client;
	struct star_touch_area area;
	struct star_touch_info info;

	/* private: */
	const struct star_touch_chip *chip;
	struct gpio_desc *reset;
	u32 rotation;
	u32 poll_ms;
	u32 release_ms;
	struct dentry *debugfs;
	struct delayed_work work;

	struct mutex lock;	/* for the hooks, @info and all below */
	enum star_touch_state state;
	bool paused;		/* for suspend, shutdown or unbind */
	bool asleep;
	ktime_t poll_at;
	ktime_t check_at;
	struct star_touch_irq irq;
	struct star_touch_recovery recovery;
	struct star_touch_input input;
	struct star_touch_stats stats;
	struct ratelimit_state log_limit;
	char reason[STAR_TOUCH_REASON_SIZE];
	char logged[STAR_TOUCH_REASON_SIZE];
};

/* These three rely on the client data that star_touch_probe() sets. */
extern const struct dev_pm_ops star_touch_pm_ops;
extern const struct attribute_group *star_touch_groups[];
void star_touch_shutdown(struct i2c_client *client);

int star_touch_probe(struct star_touch *ts, struct i2c_client *client,
		     const struct star_touch_chip *chip);
int star_touch_transfer(struct star_touch *ts, u8 *out, u16 out_len, u8 *in, u16 in_len);
__printf(3, 4)
int star_touch_fail(struct star_touch *ts, int err, const char *fmt, ...);

#endif
