// SPDX-License-Identifier: GPL-2.0-only
/* Whether the interrupt line can be believed. While it cannot, the chip is polled. */

#include "touch-internal.h"

/* A touch that a poll finds first has this long to interrupt too. */
#define STAR_TOUCH_IRQ_GRACE_MS		100

/*
 * So many interrupts for nothing, with no pause that long, are a storm. A rate
 * would not do: each waits for a read, so a slow bus holds it down.
 */
#define STAR_TOUCH_STORM_COUNT		128
#define STAR_TOUCH_STORM_PAUSE_MS	100
#define STAR_TOUCH_STORM_RETRY_MS	10000

void star_touch_irq_enable(struct star_touch *ts, bool enable)
{
	struct star_touch_irq *irq = &ts->irq;

	if (irq->line == STAR_TOUCH_IRQ_NONE || irq->line == STAR_TOUCH_IRQ_STUCK)
		enable = false;
	if (irq->enabled == enable)
		return;

	irq->enabled = enable;
	irq->due_at = 0;
	/* The handler may be waiting for our lock, or be the caller. */
	if (enable)
		enable_irq(ts->client->irq);
	else
		disable_irq_nosync(ts->client->irq);
}

bool star_touch_irq_trusted(const struct star_touch *ts)
{
	return ts->irq.line == STAR_TOUCH_IRQ_UNTESTED || ts->irq.line == STAR_TOUCH_IRQ_OK;
}

static void star_touch_irq_distrust(struct star_touch *ts, enum star_touch_line line,
				    const char *symptom)
{
	struct star_touch_irq *irq = &ts->irq;

	irq->line = line;
	if (irq->warned)
		return;

	irq->warned = true;
	ts->stats.recovered_irq++;
	star_touch_log(KERN_WARNING, ts, "%s; polling. Check the wire and touch-irq-gpio\n",
		       symptom);
}

static void star_touch_irq_idle(struct star_touch *ts)
{
	struct star_touch_irq *irq = &ts->irq;
	ktime_t now = ktime_get();

	if (ktime_ms_delta(now, irq->idle_at) > STAR_TOUCH_STORM_PAUSE_MS)
		irq->idle_count = 0;
	irq->idle_at = now;

	if (++irq->idle_count < STAR_TOUCH_STORM_COUNT)
		return;

	star_touch_irq_enable(ts, false);
	irq->retry_at = ktime_add_ms(now, STAR_TOUCH_STORM_RETRY_MS);
	star_touch_irq_distrust(ts, STAR_TOUCH_IRQ_STUCK, "the interrupt fires without end");
}

/*
 * After an interrupt. @touched: a finger was down before it, or is now.
 * @explained: the chip had something to say, if nothing of use.
 */
void star_touch_irq_fired(struct star_touch *ts, bool touched, bool explained)
{
	struct star_touch_irq *irq = &ts->irq;

	irq->due_at = 0;
	if (touched) {
		irq->line = STAR_TOUCH_IRQ_OK;
		irq->warned = false;
		irq->idle_count = 0;
	} else if (!explained) {
		star_touch_irq_idle(ts);
	}
}

/* After a poll. @landed: it found the first finger of a touch. */
void star_touch_irq_polled(struct star_touch *ts, bool landed)
{
	struct star_touch_irq *irq = &ts->irq;
	ktime_t now = ktime_get();

	if (irq->line == STAR_TOUCH_IRQ_STUCK && ktime_after(now, irq->retry_at)) {
		irq->line = STAR_TOUCH_IRQ_UNTESTED;
		star_touch_irq_enable(ts, true);
	} else if (irq->due_at && ktime_after(now, irq->due_at)) {
		irq->due_at = 0;
		star_touch_irq_distrust(ts, STAR_TOUCH_IRQ_DEAD, "a touch came with no interrupt");
	} else if (landed && !irq->due_at && star_touch_irq_trusted(ts)) {
		irq->due_at = ktime_add_ms(now, STAR_TOUCH_IRQ_GRACE_MS);
	}
}
