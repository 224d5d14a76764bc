// SPDX-License-Identifier: GPL-2.0-only
/*
 * An alarm that ends the next suspend. It counts from when the devices are
 * asleep: a wake-up that comes before the suspend has begun is lost, and on the
 * build machine's clock nobody knows how long that takes.
 */

#include <linux/atomic.h>
#include <linux/suspend.h>
#include <linux/workqueue.h>

#include "board.h"

static atomic_t alarm_ms;

static void ring(struct work_struct *work)
{
	pm_system_wakeup();
}

static DECLARE_DELAYED_WORK(alarm_work, ring);

void board_set_alarm(u32 ms)
{
	atomic_set(&alarm_ms, ms);
}

static int start_alarm(struct device *dev)
{
	u32 ms = atomic_xchg(&alarm_ms, 0);

	if (ms)
		schedule_delayed_work(&alarm_work, msecs_to_jiffies(ms));

	return 0;
}

DEFINE_NOIRQ_DEV_PM_OPS(board_alarm_pm_ops, start_alarm, NULL);
