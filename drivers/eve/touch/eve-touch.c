// SPDX-License-Identifier: GPL-2.0-only
/*
 * The input device for a resistive panel on the chip's own touch engine.
 *
 * The engine has no interrupt for a move or a lift, so a thread samples it, and
 * INT_N only wakes the thread early. With a broken INT_N, the thread just polls.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/kthread.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>

#include <drm/drm_modes.h>

#include "../../common/star-axes.h"
#include "../../common/star-geometry.h"
#include "../../common/star-health-publish.h"
#include "../../common/star-irq-monitor.h"
#include "../../common/star-property.h"
#include "../../display/star-display.h"
#include "../eve-regs.h"
#include "../eve-spi.h"
#include "eve-touch.h"

#define EVE_TOUCH_THRESHOLD	1200

/* Even when a sample waits for a message of pixels, samples are under 20 ms apart. */
#define EVE_TOUCH_SAMPLE_US	4000
#define EVE_TOUCH_POLL_MS	10
/* How often to look for a touch that INT_N has not announced. */
#define EVE_TOUCH_WATCH_MS	250
/* Samples without contact before tracking ends: the interrupt may precede the contact. */
#define EVE_TOUCH_IDLE_SAMPLES	3
/* Fast polls after a touch: a pen may land lightly, and pressing harder raises no flag. */
#define EVE_TOUCH_FAST_POLLS	25

#define EVE_TOUCH_MAX_MISSED	2
#define EVE_TOUCH_MAX_SPURIOUS	50

static irqreturn_t eve_touch_irq(int irq, void *data)
{
	struct eve_touch *touch = data;

	/* The line stays low until the thread reads the flags. */
	disable_irq_nosync(irq);
	WRITE_ONCE(touch->fired, true);
	wake_up(&touch->wait);

	return IRQ_HANDLED;
}

static int eve_touch_read(struct eve_touch *touch, u32 address, void *data, size_t len)
{
	guard(mutex)(&touch->lock);

	return touch->running ? eve_spi_read(touch->bus, address, data, len) : -EAGAIN;
}

/* Read and clear the flags, which releases INT_N. Returns whether a touch was flagged. */
static bool eve_touch_ack_irq(struct eve_touch *touch)
{
	u8 flags;

	return !eve_touch_read(touch, EVE_REG_INT_FLAGS, &flags, sizeof(flags)) &&
	       flags != U8_MAX && (flags & EVE_INT_TOUCH);
}

static void eve_touch_report_position(struct eve_touch *touch)
{
	const struct eve_pen *pen = &touch->pen;
	struct star_touch_point raw = { pen->filtered.x, pen->filtered.y }, point;

	/* Inversion and swap apply to the plates, before the calibration. */
	raw = star_touch_flip(&touch->props, raw);
	point = eve_pen_position(pen, raw);
	star_calibration_apply(&touch->calibration, raw, &point);

	input_report_abs(touch->input, ABS_X, point.x);
	input_report_abs(touch->input, ABS_Y, point.y);
	/* A calibration tool needs the values that the calibration is applied to. */
	input_event(touch->input, EV_MSC, MSC_RAW, raw.x << 16 | raw.y);
}

static void eve_touch_report(struct eve_touch *touch)
{
	const struct eve_pen *pen = &touch->pen;
	struct input_dev *input = touch->input;

	if (pen->down)
		eve_touch_report_position(touch);
	input_report_abs(input, ABS_PRESSURE, pen->down ? eve_pen_pressure(pen) : 0);
	input_report_key(input, BTN_TOUCH, pen->down);
	input_sync(input);
}

static void eve_touch_lift(struct eve_touch *touch)
{
	eve_pen_lift(&touch->pen);
	touch->sampled_at = 0;
	eve_touch_report(touch);
}

/* Read the touch engine once, and report any change. Returns whether there is a contact. */
static bool eve_touch_sample(struct eve_touch *touch)
{
	bool was_down = touch->pen.down;
	u8 regs[EVE_PEN_REGS_SIZE];
	bool contact;
	ktime_t now;
	int ret;

	ret = eve_touch_read(touch, EVE_REG_TOUCH_RZTHRESH, regs, sizeof(regs));
	now = ktime_get();
	contact = eve_pen_feed(&touch->pen, ret ? NULL : regs);
	if (touch->pen.down ? contact : was_down)
		eve_touch_report(touch);

	/* A blanked chip gets no periodic checks, and may need a working touch to unblank it. */
	if (ret ? READ_ONCE(touch->running) : !eve_pen_regs_valid(regs))
		star_display_request_check(touch->display);

	if (touch->sampled_at)
		touch->longest_gap_us = max_t(s64, touch->longest_gap_us,
					      ktime_us_delta(now, touch->sampled_at));
	touch->sampled_at = contact ? now : 0;
	touch->samples++;

	return contact;
}

static bool eve_touch_should_pause(struct eve_touch *touch)
{
	return kthread_should_stop() || !READ_ONCE(touch->running);
}

/* Sample at the full rate until the contact has ended. */
static void eve_touch_track(struct eve_touch *touch)
{
	unsigned int idle = 0;

	while (idle < EVE_TOUCH_IDLE_SAMPLES && !eve_touch_should_pause(touch)) {
		/* Sleep first, or one noisy conversion would enter the median twice. */
		usleep_range(EVE_TOUCH_SAMPLE_US, EVE_TOUCH_SAMPLE_US + 500);
		idle = eve_touch_sample(touch) ? 0 : idle + 1;

		/* Clear this touch's flag, or it would be taken for a new touch. */
		if (idle == 1 && touch->irq)
			eve_touch_ack_irq(touch);
	}

	eve_touch_lift(touch);
	touch->fast_polls = EVE_TOUCH_FAST_POLLS;
}

static void eve_touch_monitor_irq(struct eve_touch *touch, bool fired, bool flagged)
{
	struct star_irq_monitor *monitor = &touch->irq_monitor;
	struct star_health *health = &touch->display->health;

	if (fired && flagged) {
		star_irq_reset(monitor);
	} else if (fired) {
		/* Even a spurious interrupt shows that the line is not dead. */
		monitor->missed = 0;
		touch->irq_faults += star_irq_note_spurious(monitor);
	} else {
		star_irq_note_quiet(monitor);
		touch->irq_faults += flagged && star_irq_note_missed(monitor);
	}

	if (star_irq_is_dead(monitor) || star_irq_is_stuck(monitor))
		star_degrade(health, STAR_FEATURE_INTERRUPT, "check the INT_N wire and irq-gpio",
			     "INT_N does not work, so touch is polled");
	else
		star_restore(health, STAR_FEATURE_INTERRUPT);
	star_health_publish(health);
}

/* Wait a while for a touch. Returns whether there may be one. */
static bool eve_touch_wait(struct eve_touch *touch)
{
	bool poll = !touch->irq || touch->irq_monitor.missed || touch->fast_polls;
	bool flagged, contact;

	if (touch->fast_polls)
		touch->fast_polls--;

	WRITE_ONCE(touch->fired, false);
	if (touch->irq)
		enable_irq(touch->irq);

	wait_event_idle_timeout(touch->wait,
				READ_ONCE(touch->fired) || eve_touch_should_pause(touch),
				msecs_to_jiffies(poll ? EVE_TOUCH_POLL_MS : EVE_TOUCH_WATCH_MS));
	if (!touch->irq)
		return eve_touch_sample(touch);

	flagged = eve_touch_ack_irq(touch);

	/* Leave the interrupt disabled exactly once, whether or not the handler has run. */
	disable_irq(touch->irq);
	if (touch->fired) {
		enable_irq(touch->irq);
		eve_touch_monitor_irq(touch, true, flagged);
		return true;
	}

	/*
	 * A pen that was already down when the device was opened may raise no
	 * flag. And a flag without a contact may be a misread, so it does not
	 * count against INT_N.
	 */
	contact = eve_touch_sample(touch);
	eve_touch_monitor_irq(touch, false, flagged && contact);

	return flagged || contact;
}

static int eve_touch_thread(void *data)
{
	struct eve_touch *touch = data;

	sched_set_fifo_low(current);

	while (!kthread_should_stop()) {
		if (eve_touch_should_pause(touch))
			wait_event_idle(touch->wait,
					READ_ONCE(touch->running) || kthread_should_stop());
		else if (eve_touch_wait(touch))
			eve_touch_track(touch);
	}

	return 0;
}

static int eve_touch_open(struct input_dev *input)
{
	struct eve_touch *touch = input_get_drvdata(input);

	/* Discard a touch that was flagged while the device was closed. */
	if (touch->irq)
		eve_touch_ack_irq(touch);

	touch->thread = kthread_run(eve_touch_thread, touch, "eve-touch/%s",
				    dev_name(input->dev.parent));

	return PTR_ERR_OR_ZERO(touch->thread);
}

static void eve_touch_close(struct input_dev *input)
{
	struct eve_touch *touch = input_get_drvdata(input);

	kthread_stop(touch->thread);
}

/* Pause or resume sampling. A pause lifts the pen; on return, touch is off the bus. */
void eve_touch_set_running(struct eve_touch *touch, bool running)
{
	scoped_guard(mutex, &touch->lock)
		WRITE_ONCE(touch->running, running);
	wake_up(&touch->wait);
}

static const char *eve_touch_mode_name(const struct eve_touch *touch)
{
	if (!touch->irq)
		return "polled";
	if (star_irq_is_dead(&touch->irq_monitor))
		return "interrupt-dead";
	if (star_irq_is_stuck(&touch->irq_monitor))
		return "interrupt-stuck";

	return "interrupt";
}

void eve_touch_show_stats(const struct eve_touch *touch, struct seq_file *m)
{
	if (!touch->input) {
		seq_puts(m, "touch=off\n");
		return;
	}

	seq_printf(m, "touch=%s\n", eve_touch_mode_name(touch));
	seq_printf(m, "touch_samples=%lu\n", touch->samples);
	seq_printf(m, "touch_longest_gap_us=%lu\n", touch->longest_gap_us);
	seq_printf(m, "recovered_interrupt=%lu\n", touch->irq_faults);
}

static int eve_touch_read_transform(struct eve_pen *pen, struct device *dev)
{
	static const char name[] = "bridgetek,touch-transform";

	eve_pen_default_transform(pen);
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u8(dev, name) != sizeof(pen->transform) ||
	    device_property_read_u32_array(dev, name, (u32 *)pen->transform,
					   EVE_PEN_TRANSFORM_SIZE))
		return dev_err_probe(dev, -EINVAL,
				     "the calibration (%s) must be six cells, or 48 hex digits\n",
				     name);

	if (!eve_pen_transform_valid(pen))
		return dev_err_probe(dev, -EINVAL,
				     "the calibration (%s) does not map the panel onto the glass\n",
				     name);

	return 0;
}

/* Call this before the chip's first start, which writes the threshold to it. */
int eve_touch_init(struct eve_touch *touch, struct eve_spi *bus,
		   const struct drm_display_mode *mode)
{
	struct device *dev = &bus->spi->dev;
	struct eve_pen *pen = &touch->pen;
	u32 threshold = EVE_TOUCH_THRESHOLD;
	int ret;

	ret = star_property_read_u32(dev, "bridgetek,touch-threshold", 1, EVE_TOUCH_RZ_NONE,
				     &threshold);
	if (ret)
		return ret;

	touch->bus = bus;
	touch->enabled = !device_property_read_bool(dev, "bridgetek,no-touch");
	touch->irq_monitor.max_missed = EVE_TOUCH_MAX_MISSED;
	touch->irq_monitor.max_spurious = EVE_TOUCH_MAX_SPURIOUS;
	init_waitqueue_head(&touch->wait);

	pen->width = mode->hdisplay;
	pen->height = mode->vdisplay;
	pen->threshold = threshold;

	ret = eve_touch_read_transform(pen, dev);
	if (ret)
		return ret;

	return devm_mutex_init(dev, &touch->lock);
}

int eve_touch_register(struct eve_touch *touch, struct star_display *display)
{
	const struct drm_display_mode *mode = &display->config.mode;
	const struct star_touch_area plates = { .max = { EVE_TOUCH_RAW_MAX, EVE_TOUCH_RAW_MAX } };
	const struct star_touch_area glass = { .max = { mode->hdisplay - 1, mode->vdisplay - 1 } };
	struct spi_device *spi = touch->bus->spi;
	struct device *dev = &spi->dev;
	struct input_dev *input;
	int ret;

	input = devm_input_allocate_device(dev);
	if (!input)
		return -ENOMEM;

	input->name = "star-tft EVE touchscreen";
	input->phys = dev_name(dev);
	input->id.bustype = BUS_SPI;
	input->open = eve_touch_open;
	input->close = eve_touch_close;
	input_set_drvdata(input, touch);
	star_calibration_init(&touch->calibration, input);

	__set_bit(INPUT_PROP_DIRECT, input->propbit);
	input_set_capability(input, EV_KEY, BTN_TOUCH);
	input_set_capability(input, EV_MSC, MSC_RAW);
	star_touch_parse_axes(input, ABS_X, &plates, &touch->props);
	input_set_abs_params(input, ABS_PRESSURE, 0, EVE_PEN_MAX_PRESSURE, 0, 0);
	ret = star_touch_set_axes(input, ABS_X, &glass, mode->width_mm, mode->height_mm,
				  display->rotation);
	if (ret)
		return ret;

	touch->display = display;
	touch->pen.rotation = display->rotation;
	touch->input = input;

	if (spi->irq > 0) {
		ret = devm_request_any_context_irq(dev, spi->irq, eve_touch_irq, IRQF_NO_AUTOEN,
						   dev_name(dev), touch);
		if (ret < 0)
			return dev_err_probe(dev, ret, "cannot get the interrupt of INT_N\n");
		touch->irq = spi->irq;
	}

	return input_register_device(input);
}
