// SPDX-License-Identifier: GPL-2.0-only
/*
 * When the chip is read, and how it is brought back.
 *
 * An interrupt only makes a read come sooner. The work item reads as well: at
 * the polling rate while a finger is down, since the pulse of its lift may get
 * lost, and now and then while idle, to notice a dead line or a missing chip.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/string.h>

#include "touch-internal.h"

#define STAR_TOUCH_IDLE_MS		250
#define STAR_TOUCH_CHECK_MS		2000
/* So many errors in a row, and the chip is lost. */
#define STAR_TOUCH_MAX_ERRORS		3
/* A few bad reports are nothing to tell the user about. */
#define STAR_TOUCH_BAD_REPORTS_WARN	20

#define STAR_TOUCH_BACKOFF_MIN_MS	50U
#define STAR_TOUCH_BACKOFF_MAX_MS	1000U
/* A chip may be this many attempts late, about 1.5 s, without a word. */
#define STAR_TOUCH_QUIET_ATTEMPTS	6

/* A reset costs the boot time, so a lost chip first gets a moment to answer. */
#define STAR_TOUCH_RESET_AFTER_MS	200
#define STAR_TOUCH_RESET_GAP_MIN_MS	4000U
#define STAR_TOUCH_RESET_GAP_MAX_MS	60000U

static void star_touch_schedule(struct star_touch *ts, unsigned long delay)
{
	mod_delayed_work(system_highpri_wq, &ts->work, delay);
}

/*
 * Polls keep to a timetable, so that neither the time on the bus nor a coarse
 * jiffy lowers their rate.
 */
static void star_touch_schedule_poll(struct star_touch *ts, bool prompted)
{
	ktime_t now = ktime_get();

	if (star_touch_irq_trusted(ts) && !ts->input.down && !ts->recovery.errors)
		ts->poll_at = ktime_add_ms(now, STAR_TOUCH_IDLE_MS);
	else if (prompted)
		ts->poll_at = ktime_add_ms(now, 2 * ts->poll_ms);
	else
		ts->poll_at = max(ktime_add_ms(ts->poll_at, ts->poll_ms), now);

	/* Never 0: on a slow bus, other devices need a turn. */
	star_touch_schedule(ts, nsecs_to_jiffies(ktime_sub(ts->poll_at, now)) ?: 1);
}

static void star_touch_forgive(struct star_touch *ts)
{
	ts->recovery.backoff_ms = STAR_TOUCH_BACKOFF_MIN_MS;
	ts->recovery.reset_gap_ms = STAR_TOUCH_RESET_GAP_MIN_MS;
	ts->recovery.reset_at = 0;
}

static void star_touch_reset(struct star_touch *ts)
{
	struct star_touch_recovery *recovery = &ts->recovery;

	gpiod_set_value_cansleep(ts->reset, 1);
	fsleep(ts->chip->reset_ms * USEC_PER_MSEC);
	gpiod_set_value_cansleep(ts->reset, 0);

	ts->asleep = false;
	ts->stats.resets++;
	recovery->reset_at = ktime_add_ms(ktime_get(), recovery->reset_gap_ms);
	recovery->reset_gap_ms = min(2 * recovery->reset_gap_ms, STAR_TOUCH_RESET_GAP_MAX_MS);
}

static void star_touch_complain(struct star_touch *ts)
{
	ts->state = ts->input.dev ? STAR_TOUCH_LOST : STAR_TOUCH_ABSENT;
	if (!strcmp(ts->reason, ts->logged))
		return;

	strscpy(ts->logged, ts->reason);
	star_touch_log(KERN_WARNING, ts, "%s; will keep trying\n", ts->reason);
}

static void star_touch_run(struct star_touch *ts)
{
	ts->state = STAR_TOUCH_RUNNING;
	ts->recovery.errors = 0;
	ts->poll_at = ktime_get();
	ts->check_at = ktime_add_ms(ts->poll_at, STAR_TOUCH_CHECK_MS);
	star_touch_irq_enable(ts, true);
}

static int star_touch_start(struct star_touch *ts)
{
	int err = ts->chip->start(ts);

	if (err)
		return err;

	if (!ts->input.dev) {
		err = star_touch_input_register(ts);
		if (err)
			return err;

		dev_info(&ts->client->dev, "%s, firmware %s, %u fingers%s\n", ts->chip->name,
			 ts->info.firmware, ts->info.fingers, ts->client->irq ? "" : ", polled");
	} else if (ts->state == STAR_TOUCH_LOST) {
		ts->stats.recovered_chip++;
		star_touch_log(KERN_INFO, ts, "the chip is back\n");
	}

	ts->logged[0] = '\0';
	ts->recovery.attempts = 0;
	star_touch_run(ts);

	return 0;
}

static unsigned int star_touch_back_off(struct star_touch *ts)
{
	unsigned int ms = ts->recovery.backoff_ms;

	ts->recovery.backoff_ms = min(2 * ms, STAR_TOUCH_BACKOFF_MAX_MS);

	return ms;
}

/* One step towards a running chip. Returns the milliseconds until the next. */
static unsigned int star_touch_recover(struct star_touch *ts)
{
	if (ts->reset && ktime_after(ktime_get(), ts->recovery.reset_at)) {
		star_touch_reset(ts);
		return ts->chip->boot_ms;
	}

	if (!star_touch_start(ts))
		return 0;

	if (++ts->recovery.attempts >= STAR_TOUCH_QUIET_ATTEMPTS)
		star_touch_complain(ts);

	return star_touch_back_off(ts);
}

static void star_touch_lose(struct star_touch *ts)
{
	ktime_t soon = ktime_add_ms(ktime_get(), STAR_TOUCH_RESET_AFTER_MS);

	star_touch_irq_enable(ts, false);
	star_touch_input_lift_all(ts);
	star_touch_complain(ts);

	ts->recovery.reset_at = max(ts->recovery.reset_at, soon);
	star_touch_schedule(ts, msecs_to_jiffies(star_touch_back_off(ts)));
}

static void star_touch_count_bad_report(struct star_touch *ts)
{
	if (++ts->stats.bad_reports == STAR_TOUCH_BAD_REPORTS_WARN)
		star_touch_log(KERN_WARNING, ts,
			       "reports make no sense: check the I2C wires and speed, sizex and sizey\n");
}

static int star_touch_read(struct star_touch *ts, bool prompted)
{
	struct star_touch_frame frame = { };
	bool was_down = ts->input.down;
	int news = ts->chip->read(ts, prompted, &frame);
	bool bad = news == STAR_TOUCH_DAMAGED || (news == STAR_TOUCH_FRAME && frame.flawed);
	bool foreign = news == STAR_TOUCH_FOREIGN;

	if (news == STAR_TOUCH_FRAME) {
		ts->stats.reports++;
		star_touch_input_update(ts, &frame);
	}

	if (bad)
		star_touch_count_bad_report(ts);
	else if (foreign)
		ts->stats.foreign_reports++;

	if (prompted)
		star_touch_irq_fired(ts, was_down || ts->input.down, bad || foreign);
	else
		star_touch_irq_polled(ts, !was_down && ts->input.down);

	/* A check takes the bus, so it keeps out of the way of a chip at work. */
	if (ts->input.down || foreign)
		ts->check_at = ktime_add_ms(ktime_get(), STAR_TOUCH_CHECK_MS);

	return min(news, 0);
}

static int star_touch_check(struct star_touch *ts)
{
	int err = ts->chip->check(ts);

	if (err)
		return err;

	/* Only now has it shown that it stays up. */
	star_touch_forgive(ts);
	ts->check_at = ktime_add_ms(ktime_get(), STAR_TOUCH_CHECK_MS);

	return 0;
}

static void star_touch_serve(struct star_touch *ts, bool prompted)
{
	int err = star_touch_read(ts, prompted);

	/* After an interrupt too: stray ones can put off the work item for ever. */
	if (!err && ktime_after(ktime_get(), ts->check_at))
		err = star_touch_check(ts);

	ts->recovery.errors = err ? ts->recovery.errors + 1 : 0;
	if (ts->recovery.errors == STAR_TOUCH_MAX_ERRORS) {
		star_touch_lose(ts);
		return;
	}

	star_touch_input_expire(ts);
	star_touch_schedule_poll(ts, prompted);
}

irqreturn_t star_touch_interrupt(int irq, void *data)
{
	struct star_touch *ts = data;

	guard(mutex)(&ts->lock);

	if (!ts->irq.enabled)
		return IRQ_HANDLED;

	ts->stats.interrupts++;
	if (ts->paused) {
		/* Left on to wake the system. The bus may be down already. */
		star_touch_irq_enable(ts, false);
		pm_wakeup_hard_event(&ts->client->dev);
	} else {
		star_touch_serve(ts, true);
	}

	return IRQ_HANDLED;
}

void star_touch_work(struct work_struct *work)
{
	struct star_touch *ts = container_of(work, struct star_touch, work.work);

	guard(mutex)(&ts->lock);

	/* An interrupt that got the lock first may have moved the work on. */
	if (ts->paused || delayed_work_pending(&ts->work))
		return;

	if (ts->state == STAR_TOUCH_RUNNING) {
		ts->stats.polls++;
		star_touch_serve(ts, false);
	} else {
		star_touch_schedule(ts, msecs_to_jiffies(star_touch_recover(ts)));
	}
}

/*
 * A chip that is there has its input device when the probe returns. One that
 * is not may be plugged in later, so the work item goes on trying.
 */
void star_touch_begin(struct star_touch *ts)
{
	/* Without a reset line, the chip may only just have got power. */
	unsigned int ms = ts->reset ? 0 : ts->chip->boot_ms;

	guard(mutex)(&ts->lock);

	star_touch_forgive(ts);
	while (ts->state == STAR_TOUCH_STARTING) {
		msleep(ms);
		ms = star_touch_recover(ts);
	}

	star_touch_schedule(ts, msecs_to_jiffies(ms));
}

/* Stop using the bus. With @wake the chip stays up and its interrupt on. */
void star_touch_pause(struct star_touch *ts, bool wake)
{
	scoped_guard(mutex, &ts->lock) {
		ts->paused = true;
		star_touch_input_lift_all(ts);
		if (!wake)
			star_touch_irq_enable(ts, false);
	}

	cancel_delayed_work_sync(&ts->work);
}

/* Leaves the waiting to the work item, so as not to hold up the resume. */
void star_touch_unpause(struct star_touch *ts)
{
	guard(mutex)(&ts->lock);

	ts->paused = false;
	if (ts->state == STAR_TOUCH_RUNNING && !ts->asleep) {
		star_touch_run(ts);
	} else {
		star_touch_forgive(ts);
		if (ts->state == STAR_TOUCH_RUNNING)
			ts->state = STAR_TOUCH_STARTING;
	}

	star_touch_schedule(ts, 0);
}
