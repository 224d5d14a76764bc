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

#include "../common/star-axes.h"
#include "../common/star-calibration.h"
#include "../common/star-error.h"
#include "../common/star-health.h"
#include "../common/star-irq-monitor.h"
#include "touch-frame.h"

struct gpio_desc;
struct star_touch;

/**
 * struct star_touch_chip - a chip driver's constants and hooks
 * @name: the chip's name, for the log and debugfs
 * @input_name: the input device's name, which desktops match on
 * @release_property: optional name of the property that sets how long a finger
 *	may go unreported, for chips that may not repeat a stationary finger
 * @range_parameter: the overlay parameters that give the chip's range, less
 *	their final "x" and "y"
 * @sends_packets: A report has a checksum and can be read only once. Otherwise
 *	it stays in registers, and may be old or garbage.
 * @reset_ms: how long the reset line is asserted
 * @boot_ms: the time from reset or power-on to the first access
 * @start: Identify and set up the chip, and fill in &star_touch.info. Called at
 *	probe, after a reset and after errors, until it succeeds.
 * @read: Read one report into the zeroed @frame and, on success, set @type.
 *	@from_irq is true after an interrupt and false for a poll.
 * @check: Fail if the chip has lost the state that @start set up. Called
 *	periodically while no finger is down. -ESTALE means that the chip
 *	answers, but not as expected.
 * @sleep: Enter the deepest sleep mode. Only a reset ends that mode, so this is
 *	called only if the reset line is wired.
 *
 * The hooks may sleep, and are serialised. They return 0, or an error from
 * star_touch_fail(), and log only through star_degrade().
 */
struct star_touch_chip {
	const char *name;
	const char *input_name;
	const char *release_property;
	const char *range_parameter;
	bool sends_packets;
	unsigned int reset_ms;
	unsigned int boot_ms;
	int (*start)(struct star_touch *ts);
	int (*read)(struct star_touch *ts, bool from_irq, struct star_touch_frame *frame,
		    enum star_touch_report_type *type);
	int (*check)(struct star_touch *ts);
	int (*sleep)(struct star_touch *ts);
};

/**
 * struct star_touch_info - what the start hook found
 * @range: the chip's coordinate range, which is scaled to the input device's axes
 * @fingers: how many fingers the chip tracks, from 1 to %STAR_TOUCH_MAX_IDS
 * @firmware: the firmware version, as text
 */
struct star_touch_info {
	struct star_touch_area range;
	unsigned int fingers;
	char firmware[24];
};

enum star_touch_state {
	STAR_TOUCH_STARTING,	/* after probe or resume, and no failure is logged yet */
	STAR_TOUCH_RUNNING,
	STAR_TOUCH_LOST,	/* the chip worked once, and is being retried */
	STAR_TOUCH_ABSENT,	/* the chip has never worked, and is being retried */
};

/**
 * struct star_touch_irq - the state of the interrupt line
 * @monitor: whether the line is dead or stuck
 * @verified: an interrupt has announced a touch
 * @enabled: the interrupt is enabled
 * @warned: a fault has been logged, and the line has not worked since
 * @due_at: when a touch that a poll found must have interrupted too, or 0
 * @spurious_at: the time of the last spurious interrupt
 * @retry_at: when a stuck line is enabled again
 */
struct star_touch_irq {
	struct star_irq_monitor monitor;
	bool verified;
	bool enabled;
	bool warned;
	ktime_t due_at;
	ktime_t spurious_at;
	ktime_t retry_at;
};

/**
 * struct star_touch_recovery - error counts, and the pacing of retries
 * @errors: consecutive failed reads or checks
 * @attempts: consecutive failed calls of the start hook
 * @reads: successful reads since the last start
 * @early_losses: consecutive starts after which the first idle reads lost the chip
 * @mismatch: the chip was restarted for a check's -ESTALE, and none has passed since
 * @backoff_ms: the delay after the next failed start
 * @reset_gap_ms: the minimum time from the next reset to the one after it
 * @reset_at: the earliest time for the next reset
 */
struct star_touch_recovery {
	unsigned int errors;
	unsigned int attempts;
	unsigned long reads;
	unsigned int early_losses;
	bool mismatch;
	unsigned int backoff_ms;
	unsigned int reset_gap_ms;
	ktime_t reset_at;
};

/**
 * struct star_touch_input - the input device and its fingers
 * @dev: the input device; NULL until the chip has started once
 * @open: a client has @dev open, and it is not inhibited. Not under the lock.
 * @props: the inversion and swapping that the touchscreen properties ask for
 * @axes: the axis ranges before inversion and swapping
 * @glass: the axis ranges after them, but before rotation
 * @calibration: if set, replaces all of those
 * @down: a bit for each id that is reported as down
 * @points: each finger's last position, in the chip's coordinates
 * @seen_at: when the chip last reported each finger
 */
struct star_touch_input {
	struct input_dev *dev;
	bool open;
	struct touchscreen_properties props;
	struct star_touch_area axes;
	struct star_touch_area glass;
	struct star_calibration calibration;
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
	unsigned long unconfirmed;
	unsigned long bus_errors;
	unsigned long resets;
	unsigned long recovered_chip;
	unsigned long recovered_irq;
	unsigned long recovered_finger;
};

/**
 * struct star_touch - a touch chip
 * @client: the I2C device
 * @area: from touchscreen-min-* and touchscreen-size-*; 0 where they are absent
 * @health: what has been given up
 * @info: what the start hook read from the chip
 */
struct star_touch {
	struct i2c_client *client;
	struct star_touch_area area;
	struct star_health health;
	struct star_touch_info info;

	/* private: */
	const struct star_touch_chip *chip;
	struct gpio_desc *reset;
	u32 width_mm;		/* 0 if unknown */
	u32 height_mm;
	u32 rotation;
	u32 poll_ms;
	u32 release_ms;
	struct dentry *debugfs;
	struct delayed_work work;

	struct mutex lock;	/* serialises the hooks; protects @info and all below */
	enum star_touch_state state;
	bool paused;		/* for suspend, shutdown or unbind */
	bool asleep;		/* the chip needs a reset to wake up */
	bool off_panel;		/* the last read found a finger beyond the range */
	ktime_t poll_at;
	ktime_t check_at;
	struct star_touch_irq irq;
	struct star_touch_recovery recovery;
	struct star_touch_input input;
	struct star_touch_frame last;	/* the last report of fingers, confirmed or not */
	struct star_touch_extent extent;
	unsigned int advise_in;	/* reports until new sizes in @extent are published, or 0 */
	struct star_touch_stats stats;
	struct ratelimit_state log_limit;
	struct star_error error;	/* the cause of the last error */
	struct star_error logged;	/* the last cause logged, to avoid repeats */
};

/* These three rely on the client data that star_touch_probe() sets. */
extern const struct dev_pm_ops star_touch_pm_ops;
extern const struct attribute_group *star_touch_groups[];
void star_touch_shutdown(struct i2c_client *client);

int star_touch_probe(struct star_touch *ts, struct i2c_client *client,
		     const struct star_touch_chip *chip);
int star_touch_transfer(struct star_touch *ts, u8 *out, u16 out_len, u8 *in, u16 in_len);
int star_touch_refuse_blank(struct star_touch *ts, const u8 *reply, size_t len);

/* Whether the chip may be read with no interrupt and no finger to ask for it. */
static inline bool star_touch_reads_when_idle(const struct star_touch *ts)
{
	return !ts->health.no_checks && !star_is_degraded(&ts->health, STAR_FEATURE_IDLE_READS);
}

/* Record why a hook fails, and what the user might check. Evaluates to @err. */
#define star_touch_fail(ts, err, ...)	star_error_set(&(ts)->error, err, __VA_ARGS__)

#endif
