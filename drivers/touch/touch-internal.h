/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Calls within the touch core. Each file calls only those below it:
 *
 *	touch-device.c		probe, pins, power management, sysfs
 *	touch-props.c		reads the device properties
 *	touch-debugfs.c		shows the statistics
 *	touch-worker.c		decides when to read, check and restart the chip
 *	touch-read.c		reads a report, and decides what to believe
 *	touch-input.c		reports fingers to the input core
 *	touch-irq.c		detects a dead or stuck interrupt line
 *	touch-i2c.c		bus transfers
 *
 * A chip driver calls touch-device.c to probe, and otherwise only the last one.
 * The core calls it back only through struct star_touch_chip.
 */

#ifndef TOUCH_INTERNAL_H
#define TOUCH_INTERNAL_H

#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/ratelimit.h>

#include "star-touch.h"

/* An intermittent fault can last for years, so all messages share one rate limit. */
#define star_touch_log(level, ts, fmt, ...)					\
({										\
	struct star_touch *__ts = (ts);						\
										\
	if (__ratelimit(&__ts->log_limit))					\
		dev_printk(level, &__ts->client->dev, fmt, ##__VA_ARGS__);	\
})

/* touch-props.c */
int star_touch_read_properties(struct star_touch *ts);

/* touch-debugfs.c */
void star_touch_debugfs_init(void);
void star_touch_debugfs_exit(void);
void star_touch_debugfs_add(struct star_touch *ts);
void star_touch_debugfs_remove(struct star_touch *ts);

/* touch-worker.c */
irqreturn_t star_touch_interrupt(int irq, void *data);
void star_touch_work(struct work_struct *work);
void star_touch_worker_start(struct star_touch *ts);
void star_touch_worker_pause(struct star_touch *ts, bool wake);
void star_touch_worker_resume(struct star_touch *ts);

/* touch-read.c; call with the lock held */
int star_touch_read(struct star_touch *ts, bool from_irq, bool *active);
bool star_touch_is_touched(const struct star_touch *ts);

/* touch-input.c; call with the lock held */
int star_touch_input_register(struct star_touch *ts);
bool star_touch_is_inhibited(const struct star_touch *ts);
void star_touch_input_update(struct star_touch *ts, const struct star_touch_frame *frame);
void star_touch_input_expire(struct star_touch *ts);
void star_touch_input_release_all(struct star_touch *ts);

/* touch-irq.c; call with the lock held, once the interrupt is requested */
void star_touch_irq_init(struct star_touch *ts);
void star_touch_irq_enable(struct star_touch *ts, bool enable);
bool star_touch_irq_usable(const struct star_touch *ts);
const char *star_touch_irq_state_name(const struct star_touch *ts);
void star_touch_irq_fired(struct star_touch *ts, bool touched, bool had_report);
void star_touch_irq_polled(struct star_touch *ts, bool new_touch);

#endif
