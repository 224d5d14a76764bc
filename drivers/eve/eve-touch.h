/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The input device for a resistive panel on the chip's own touch engine.
 */

#ifndef EVE_TOUCH_H
#define EVE_TOUCH_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/wait.h>

#include "eve-pen.h"

struct drm_display_mode;
struct eve_spi;
struct input_dev;
struct seq_file;
struct star_display;

/**
 * struct eve_touch - a resistive panel
 * @bus: shared with the pixels
 * @display: is told when the chip seems lost
 * @wanted: the device tree has not switched touch off
 * @pen: calibration and filter
 * @input: NULL until registered
 * @irq: INT_N, or 0
 * @thread: does all the sampling, while @input is open
 * @wait: where @thread sleeps
 * @lock: held by @thread while it is on the bus; covers @running
 * @running: the chip is up, and @thread may use the bus
 * @fired: the interrupt has come, and has disabled itself
 * @alert: rests that are still to be short after a stroke
 * @missed: touches in a row that came without an interrupt
 * @spurious: interrupts in a row that came without a touch
 * @irq_faults: times that INT_N was found broken
 * @samples: looks at the engine
 * @sampled_at: the time of the last, if it showed a contact
 * @longest_gap_us: the longest that a contact has gone without a look
 */
struct eve_touch {
	struct eve_spi *bus;
	struct star_display *display;
	bool wanted;
	struct eve_pen pen;
	struct input_dev *input;
	int irq;
	struct task_struct *thread;
	wait_queue_head_t wait;
	struct mutex lock;	/* see above */
	bool running;
	bool fired;
	unsigned int alert;
	unsigned int missed;
	unsigned int spurious;
	unsigned long irq_faults;
	unsigned long samples;
	ktime_t sampled_at;
	unsigned long longest_gap_us;
};

int eve_touch_init(struct eve_touch *touch, struct eve_spi *bus,
		   const struct drm_display_mode *mode);
int eve_touch_register(struct eve_touch *touch, struct star_display *display);
void eve_touch_set_running(struct eve_touch *touch, bool running);
void eve_touch_show_stats(const struct eve_touch *touch, struct seq_file *m);

#endif
