/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The input device for a resistive panel on the chip's own touch engine.
 */

#ifndef EVE_TOUCH_H
#define EVE_TOUCH_H

#include <linux/input/touchscreen.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/wait.h>

#include "../../common/star-calibration.h"
#include "../../common/star-irq-monitor.h"
#include "eve-pen.h"

struct drm_display_mode;
struct eve_spi;
struct input_dev;
struct seq_file;
struct star_display;

/**
 * struct eve_touch - a resistive panel
 * @bus: the SPI bus, shared with the update path
 * @display: is asked for a check when the chip seems lost
 * @enabled: the device tree has not switched touch off
 * @props: the inversion and swap of the plates
 * @pen: calibration and filter
 * @calibration: if set, replaces that of @pen
 * @input: the input device; NULL until registered
 * @irq: the interrupt of INT_N, or 0
 * @thread: does all the sampling, while @input is open
 * @wait: where @thread sleeps
 * @lock: held by @thread while it is on the bus; protects @running
 * @running: the chip is up, and @thread may use the bus
 * @fired: the interrupt handler has run, and has disabled the interrupt
 * @fast_polls: how many more waits are to be short, after a touch
 * @irq_monitor: detects a dead or stuck INT_N
 * @irq_faults: times that INT_N was found broken
 * @samples: readings of the touch engine
 * @sampled_at: the time of the last reading, or 0 if it showed no contact
 * @longest_gap_us: the longest time from a reading with contact to the next reading
 */
struct eve_touch {
	struct eve_spi *bus;
	struct star_display *display;
	bool enabled;
	struct touchscreen_properties props;
	struct eve_pen pen;
	struct star_calibration calibration;
	struct input_dev *input;
	int irq;
	struct task_struct *thread;
	wait_queue_head_t wait;
	struct mutex lock;	/* protects @running */
	bool running;
	bool fired;
	unsigned int fast_polls;
	struct star_irq_monitor irq_monitor;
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
