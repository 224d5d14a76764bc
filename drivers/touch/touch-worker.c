// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the chip, checking it, and restarting it after errors.
 *
 * The interrupt handler and a work item both read the chip. While a finger is
 * down the work item runs at the polling rate, because the interrupt for the
 * lift may get lost. While idle it runs slowly, to notice a dead interrupt line
 * or a missing chip, unless idle reads are off.
 *
 * While nobody has the input device open, the work item only restarts a lost
 * chip. Interrupts are still served, so that a touch can wake the system or show
 * a wrong range, unless the device is inhibited.
 */

#include <linux/cleanup.h>
#include <linux/container_of.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/printk.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/workqueue.h>

#include "../common/star-health-publish.h"
#include "../common/star-reset.h"
#include "touch-internal.h"

#define STAR_TOUCH_IDLE_MS		250
#define STAR_TOUCH_CHECK_MS		2000
/* After this many consecutive errors the chip counts as lost. */
#define STAR_TOUCH_MAX_ERRORS		3
/* Idle reads stop once they have lost the chip after this many starts in a row. */
#define STAR_TOUCH_MAX_EARLY_LOSSES	3

#define STAR_TOUCH_BACKOFF_MIN_MS	50U
#define STAR_TOUCH_BACKOFF_MAX_MS	1000U
/* A chip may be slow to boot. Warn only after this many failed starts, about 1.5 s. */
#define STAR_TOUCH_QUIET_ATTEMPTS	6

/* A reset costs the whole boot time, so retry a lost chip for this long first. */
#define STAR_TOUCH_RESET_AFTER_MS	200
#define STAR_TOUCH_RESET_GAP_MIN_MS	4000U
#define STAR_TOUCH_RESET_GAP_MAX_MS	60000U

static void star_touch_schedule(struct star_touch *ts, unsigned long delay)
{
	mod_delayed_work(system_highpri_wq, &ts->work, delay);
}

static void star_touch_publish(struct star_touch *ts)
{
	star_health_update(&ts->health,
			   ts->state == STAR_TOUCH_LOST || ts->state == STAR_TOUCH_ABSENT);
}

/* Whether the next thing to expect is an interrupt. */
static bool star_touch_is_idle(const struct star_touch *ts)
{
	return star_touch_irq_usable(ts) && !star_touch_is_touched(ts) && !ts->recovery.errors;
}

/*
 * Each poll is due one interval after the last was due, so that neither bus
 * time nor rounding to jiffies lowers the rate.
 */
static void star_touch_schedule_poll(struct star_touch *ts, bool from_irq)
{
	ktime_t now = ktime_get();

	if (star_touch_is_idle(ts))
		ts->poll_at = ktime_add_ms(now, STAR_TOUCH_IDLE_MS);
	else if (from_irq)
		ts->poll_at = ktime_add_ms(now, 2 * ts->poll_ms);
	else
		ts->poll_at = max(ktime_add_ms(ts->poll_at, ts->poll_ms), now);

	/* Wait at least a jiffy, so that other devices get to use a slow bus. */
	star_touch_schedule(ts, nsecs_to_jiffies(ktime_sub(ts->poll_at, now)) ?: 1);
}

static void star_touch_reset_backoff(struct star_touch *ts)
{
	ts->recovery.backoff_ms = STAR_TOUCH_BACKOFF_MIN_MS;
	ts->recovery.reset_gap_ms = STAR_TOUCH_RESET_GAP_MIN_MS;
	ts->recovery.reset_at = 0;
}

static void star_touch_hw_reset(struct star_touch *ts)
{
	struct star_touch_recovery *recovery = &ts->recovery;

	star_reset_pulse(ts->reset, ts->chip->reset_ms * USEC_PER_MSEC);

	ts->asleep = false;
	ts->stats.resets++;
	recovery->reset_at = ktime_add_ms(ktime_get(), recovery->reset_gap_ms);
	recovery->reset_gap_ms = min(2 * recovery->reset_gap_ms, STAR_TOUCH_RESET_GAP_MAX_MS);
}

/* Mark the chip as not working, and log the cause unless it is a repeat. */
static void star_touch_report_failure(struct star_touch *ts)
{
	ts->state = ts->input.dev ? STAR_TOUCH_LOST : STAR_TOUCH_ABSENT;
	if (!strcmp(ts->error.text, ts->logged.text))
		return;

	ts->logged = ts->error;
	star_touch_log(KERN_WARNING, ts, "%s; will keep trying\n", ts->error.text);
}

static void star_touch_set_running(struct star_touch *ts)
{
	ts->state = STAR_TOUCH_RUNNING;
	ts->recovery.errors = 0;
	ts->recovery.reads = 0;
	ts->poll_at = ktime_get();
	ts->check_at = ktime_add_ms(ts->poll_at, STAR_TOUCH_CHECK_MS);
	star_touch_irq_enable(ts, true);
}

static int star_touch_start(struct star_touch *ts)
{
	int ret;

	ret = ts->chip->start(ts);
	if (ret)
		return ret;

	if (!ts->input.dev) {
		ret = star_touch_input_register(ts);
		if (ret)
			return ret;

		dev_info(&ts->client->dev, "%s, firmware %s, %u fingers%s\n", ts->chip->name,
			 ts->info.firmware, ts->info.fingers, ts->client->irq ? "" : ", polled");
	} else if (ts->state == STAR_TOUCH_LOST) {
		ts->stats.recovered_chip++;
		star_touch_log(KERN_INFO, ts, "the chip is back\n");
	}

	star_error_clear(&ts->logged);
	ts->recovery.attempts = 0;
	star_touch_set_running(ts);

	return 0;
}

static unsigned int star_touch_next_backoff(struct star_touch *ts)
{
	unsigned int ms = ts->recovery.backoff_ms;

	ts->recovery.backoff_ms = min(2 * ms, STAR_TOUCH_BACKOFF_MAX_MS);

	return ms;
}

/* Reset the chip, or try to start it. Returns the milliseconds until the next step. */
static unsigned int star_touch_recover(struct star_touch *ts)
{
	if (ts->reset && ktime_after(ktime_get(), ts->recovery.reset_at)) {
		star_touch_hw_reset(ts);
		return ts->chip->boot_ms;
	}

	if (!star_touch_start(ts))
		return 0;

	if (++ts->recovery.attempts >= STAR_TOUCH_QUIET_ATTEMPTS)
		star_touch_report_failure(ts);

	return star_touch_next_backoff(ts);
}

/*
 * Some chips reset themselves when they are read while idle. Idle reads are not
 * tried again then, as each try would take touch away for the chip's boot time.
 */
static void star_touch_judge_idle_reads(struct star_touch *ts)
{
	struct star_touch_recovery *recovery = &ts->recovery;

	if (recovery->reads > 1 || !star_touch_irq_usable(ts) || !star_touch_reads_when_idle(ts))
		recovery->early_losses = 0;
	else if (++recovery->early_losses == STAR_TOUCH_MAX_EARLY_LOSSES)
		star_degrade(&ts->health, STAR_FEATURE_IDLE_READS, "leaving an idle chip alone",
			     "the touch chip stops whenever it is read while idle");
}

static void star_touch_set_lost(struct star_touch *ts, int err)
{
	ktime_t earliest = ktime_add_ms(ktime_get(), STAR_TOUCH_RESET_AFTER_MS);

	star_touch_irq_enable(ts, false);
	star_touch_input_release_all(ts);
	star_touch_report_failure(ts);
	star_touch_judge_idle_reads(ts);

	ts->recovery.mismatch |= err == -ESTALE;
	ts->recovery.reset_at = max(ts->recovery.reset_at, earliest);
	star_touch_schedule(ts, msecs_to_jiffies(star_touch_next_backoff(ts)));
}

static int star_touch_check(struct star_touch *ts)
{
	int ret;

	ret = ts->chip->check(ts);
	if (!ret) {
		ts->recovery.mismatch = false;
		star_restore(&ts->health, STAR_FEATURE_READ_BACK);
	} else if (ret == -ESTALE && ts->recovery.mismatch) {
		/* A restart did not help, so the next would not either. */
		star_degrade(&ts->health, STAR_FEATURE_READ_BACK, "going on regardless",
			     "the touch chip's set-up does not read back");
	} else {
		return ret;
	}

	/* A check, unlike a start, shows that the chip keeps running. */
	star_touch_reset_backoff(ts);
	ts->check_at = ktime_add_ms(ktime_get(), STAR_TOUCH_CHECK_MS);

	return 0;
}

static int star_touch_read_and_check(struct star_touch *ts, bool from_irq)
{
	bool active;
	int ret;

	ret = star_touch_read(ts, from_irq, &active);
	if (ret)
		return ret;

	ts->recovery.reads++;

	/* Postpone the check while the chip is reporting: it would delay the reports. */
	if (active)
		ts->check_at = ktime_add_ms(ktime_get(), STAR_TOUCH_CHECK_MS);

	/*
	 * Check after interrupts too: spurious ones could postpone the work
	 * item for ever.
	 */
	if (star_touch_reads_when_idle(ts) && ktime_after(ktime_get(), ts->check_at))
		return star_touch_check(ts);

	return 0;
}

static void star_touch_service(struct star_touch *ts, bool from_irq)
{
	int ret = star_touch_read_and_check(ts, from_irq);

	/* Without checks the chip is never restarted; a finger ends by its time-out. */
	ts->recovery.errors = ret && !ts->health.no_checks ? ts->recovery.errors + 1 : 0;
	if (ts->recovery.errors == STAR_TOUCH_MAX_ERRORS) {
		star_touch_set_lost(ts, ret);
		return;
	}

	star_touch_input_expire(ts);
	star_touch_schedule_poll(ts, from_irq);
}

irqreturn_t star_touch_interrupt(int irq, void *data)
{
	struct star_touch *ts = data;

	guard(mutex)(&ts->lock);

	if (!ts->irq.enabled)
		return IRQ_HANDLED;

	ts->stats.interrupts++;
	if (ts->paused) {
		/* The interrupt was left enabled for wake-up. The bus may be suspended. */
		star_touch_irq_enable(ts, false);
		pm_wakeup_hard_event(&ts->client->dev);
	} else if (star_touch_is_inhibited(ts)) {
		star_touch_irq_enable(ts, false);
		star_touch_input_release_all(ts);
	} else {
		star_touch_service(ts, true);
		star_touch_publish(ts);
	}

	return IRQ_HANDLED;
}

static void star_touch_poll(struct star_touch *ts)
{
	/* The device may have been inhibited until now. */
	star_touch_irq_enable(ts, true);
	if (!star_touch_reads_when_idle(ts) && star_touch_is_idle(ts))
		return;

	ts->stats.polls++;
	star_touch_service(ts, false);
}

void star_touch_work(struct work_struct *work)
{
	struct star_touch *ts = container_of(work, struct star_touch, work.work);

	guard(mutex)(&ts->lock);

	/* The interrupt handler may have taken the lock first and rescheduled this work. */
	if (ts->paused || delayed_work_pending(&ts->work))
		return;

	if (ts->state != STAR_TOUCH_RUNNING)
		star_touch_schedule(ts, msecs_to_jiffies(star_touch_recover(ts)));
	else if (READ_ONCE(ts->input.open))
		star_touch_poll(ts);
	else
		star_touch_input_release_all(ts);
	star_touch_publish(ts);
}

/*
 * Start the chip synchronously, so that its input device exists when probe
 * returns. If the chip does not answer, the work item keeps trying, as it may
 * be plugged in later.
 */
void star_touch_worker_start(struct star_touch *ts)
{
	/* Without a reset line, the chip may only just have got power. */
	unsigned int ms = ts->reset ? 0 : ts->chip->boot_ms;

	guard(mutex)(&ts->lock);

	star_touch_reset_backoff(ts);
	while (ts->state == STAR_TOUCH_STARTING) {
		msleep(ms);
		ms = star_touch_recover(ts);
	}

	star_touch_publish(ts);
	star_touch_schedule(ts, msecs_to_jiffies(ms));
}

/* Stop using the bus. With @wake the chip stays up and its interrupt on. */
void star_touch_worker_pause(struct star_touch *ts, bool wake)
{
	scoped_guard(mutex, &ts->lock) {
		ts->paused = true;
		star_touch_input_release_all(ts);
		star_touch_irq_enable(ts, wake && ts->state == STAR_TOUCH_RUNNING);
	}

	cancel_delayed_work_sync(&ts->work);
}

/* The work item restarts the chip, so that its boot time does not delay the resume. */
void star_touch_worker_resume(struct star_touch *ts)
{
	guard(mutex)(&ts->lock);

	ts->paused = false;
	if (ts->state == STAR_TOUCH_RUNNING && !ts->asleep) {
		star_touch_set_running(ts);
	} else {
		star_touch_reset_backoff(ts);
		if (ts->state == STAR_TOUCH_RUNNING)
			ts->state = STAR_TOUCH_STARTING;
	}

	star_touch_schedule(ts, 0);
}
