/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the touch core offer each other. */

#ifndef TOUCH_INTERNAL_H
#define TOUCH_INTERNAL_H

#include <linux/interrupt.h>

#include "star-touch.h"

/* Faults can come and go for years, so all their lines share one allowance. */
#define star_touch_log(level, ts, fmt, ...)					\
({										\
	struct star_touch *__ts = (ts);						\
										\
	if (__ratelimit(&__ts->log_limit))					\
		dev_printk(level, &__ts->client->dev, fmt, ##__VA_ARGS__);	\
})

/* touch-input.c; call with the lock held */
int star_touch_input_register(struct star_touch *ts);
void star_touch_input_update(struct star_touch *ts, const struct star_touch_frame *frame);
void star_touch_input_expire(struct star_touch *ts);
void star_touch_input_lift_all(struct star_touch *ts);

/* touch-irq.c; likewise */
void star_touch_irq_enable(struct star_touch *ts, bool enable);
bool star_touch_irq_trusted(const struct star_touch *ts);
void star_touch_irq_fired(struct star_touch *ts, bool touched, bool explained);
void star_touch_irq_polled(struct star_touch *ts, bool landed);

/* touch-worker.c */
irqreturn_t star_touch_interrupt(int irq, void *data);
void star_touch_work(struct work_struct *work);
void star_touch_begin(struct star_touch *ts);
void star_touch_pause(struct star_touch *ts, bool wake);
void star_touch_unpause(struct star_touch *ts);

#endif
