// SPDX-License-Identifier: GPL-2.0-only
/* Detects a dead or stuck interrupt line. While the line is either, the chip is polled. */

#include <linux/interrupt.h>
#include <linux/ktime.h>
#include <linux/ratelimit.h>

#include "../common/star-health.h"
#include "../common/star-irq-monitor.h"
#include "touch-internal.h"

/* The line is dead if a touch that a poll found raises no interrupt within this time. */
#define STAR_TOUCH_IRQ_GRACE_MS		100

/*
 * The line is stuck after STORM_COUNT spurious interrupts with no gap longer
 * than STORM_PAUSE_MS. A limit on their rate would not work: each interrupt
 * waits for an I2C read, so a slow bus keeps the rate low.
 */
#define STAR_TOUCH_STORM_COUNT		128
#define STAR_TOUCH_STORM_PAUSE_MS	100
#define STAR_TOUCH_STORM_RETRY_MS	10000

void star_touch_irq_init(struct star_touch *ts)
{
	ts->irq.monitor = (struct star_irq_monitor) {
		.max_missed = 1,
		.max_spurious = STAR_TOUCH_STORM_COUNT,
	};
}

/* A stuck line stays disabled until its retry is due. */
void star_touch_irq_enable(struct star_touch *ts, bool enable)
{
	struct star_touch_irq *irq = &ts->irq;

	if (!ts->client->irq || star_irq_is_stuck(&irq->monitor))
		enable = false;
	if (irq->enabled == enable)
		return;

	irq->enabled = enable;
	irq->due_at = 0;
	/* Do not wait for the handler: it may be blocked on ts->lock, or be the caller. */
	if (enable)
		enable_irq(ts->client->irq);
	else
		disable_irq_nosync(ts->client->irq);
}

/* Whether a new touch can be expected to raise an interrupt. */
bool star_touch_irq_usable(const struct star_touch *ts)
{
	const struct star_irq_monitor *monitor = &ts->irq.monitor;

	return ts->client->irq && !star_irq_is_stuck(monitor) && !star_irq_is_dead(monitor);
}

const char *star_touch_irq_state_name(const struct star_touch *ts)
{
	if (!ts->client->irq)
		return "none";
	if (star_irq_is_stuck(&ts->irq.monitor))
		return "stuck";
	if (star_irq_is_dead(&ts->irq.monitor))
		return "dead";

	return ts->irq.verified ? "ok" : "untested";
}

static void star_touch_irq_failed(struct star_touch *ts)
{
	star_degrade(&ts->health, STAR_FEATURE_IRQ,
		     "polling. Check the interrupt's wire and touch-irq-gpio", "the line is %s",
		     star_touch_irq_state_name(ts));
	if (ts->irq.warned)
		return;

	ts->irq.warned = true;
	ts->stats.recovered_irq++;
	if (__ratelimit(&ts->log_limit))
		star_log_again(&ts->health, STAR_FEATURE_IRQ);
}

static void star_touch_irq_spurious(struct star_touch *ts)
{
	struct star_touch_irq *irq = &ts->irq;
	ktime_t now = ktime_get();

	if (ktime_ms_delta(now, irq->spurious_at) > STAR_TOUCH_STORM_PAUSE_MS)
		star_irq_note_quiet(&irq->monitor);
	irq->spurious_at = now;

	if (!star_irq_note_spurious(&irq->monitor))
		return;

	star_touch_irq_enable(ts, false);
	irq->retry_at = ktime_add_ms(now, STAR_TOUCH_STORM_RETRY_MS);
	star_touch_irq_failed(ts);
}

/**
 * star_touch_irq_fired() - account for a read that followed an interrupt
 * @ts: the chip
 * @touched: a finger was down before the read, or is down now
 * @had_report: the chip had something to say, so the interrupt was real
 */
void star_touch_irq_fired(struct star_touch *ts, bool touched, bool had_report)
{
	struct star_touch_irq *irq = &ts->irq;

	irq->due_at = 0;
	if (touched) {
		star_irq_reset(&irq->monitor);
		star_restore(&ts->health, STAR_FEATURE_IRQ);
		irq->verified = true;
		irq->warned = false;
	} else if (!had_report && !ts->health.no_checks) {
		star_touch_irq_spurious(ts);
	}
}

/**
 * star_touch_irq_polled() - account for a read that no interrupt asked for
 * @ts: the chip
 * @new_touch: the read found a finger, and none was down before
 */
void star_touch_irq_polled(struct star_touch *ts, bool new_touch)
{
	struct star_touch_irq *irq = &ts->irq;
	ktime_t now = ktime_get();

	if (star_irq_is_stuck(&irq->monitor) && ktime_after(now, irq->retry_at)) {
		star_irq_reset(&irq->monitor);
		star_restore(&ts->health, STAR_FEATURE_IRQ);
		irq->verified = false;
		star_touch_irq_enable(ts, true);
	} else if (irq->due_at && ktime_after(now, irq->due_at)) {
		irq->due_at = 0;
		if (star_irq_note_missed(&irq->monitor))
			star_touch_irq_failed(ts);
	} else if (new_touch && !irq->due_at && star_touch_irq_usable(ts)) {
		irq->due_at = ktime_add_ms(now, STAR_TOUCH_IRQ_GRACE_MS);
	}
}
