// SPDX-License-Identifier: GPL-2.0-only
/*
 * The input device for a resistive panel on the chip's own touch engine.
 *
 * The engine has no interrupt for a move or a lift, so a thread samples it, and
 * INT_N only ends the thread's rest. A broken INT_N thus comes down to polling.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/kthread.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>

#include <drm/drm_modes.h>

#include "../display/star-display.h"
#include "eve-regs.h"
#include "eve-spi.h"
#include "eve-touch.h"

#define EVE_TOUCH_THRESHOLD	1200

/* With one message of pixels on top, the pause in a stroke stays under 20 ms. */
#define EVE_TOUCH_SAMPLE_US	4000
#define EVE_TOUCH_POLL_MS	10
/* How often to look for a touch that INT_N has not announced. */
#define EVE_TOUCH_WATCH_MS	250
/* Samples without contact before a rest: the interrupt may precede the contact. */
#define EVE_TOUCH_QUIET		3
/* Short rests after that: a pen may land lightly, and pressing harder raises no flag. */
#define EVE_TOUCH_ALERT		25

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

/* Whether there has been a touch since the last call. This releases INT_N. */
static bool eve_touch_flagged(struct eve_touch *touch)
{
	u8 flags;

	return !eve_touch_read(touch, EVE_REG_INT_FLAGS, &flags, sizeof(flags)) &&
	       flags != U8_MAX && (flags & EVE_INT_TOUCH);
}

static void eve_touch_report(struct eve_touch *touch)
{
	const struct eve_pen *pen = &touch->pen;
	struct input_dev *input = touch->input;
	unsigned int x, y;

	if (pen->down) {
		eve_pen_position(pen, &x, &y);
		input_report_abs(input, ABS_X, x);
		input_report_abs(input, ABS_Y, y);
		/* For calibration, which needs what the transform starts from. */
		input_event(input, EV_MSC, MSC_RAW, pen->at.x << 16 | pen->at.y);
	}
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

/* Returns whether there is a contact. */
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

	/* Nothing else looks at a blanked chip, and it may take a touch to unblank it. */
	if (ret ? READ_ONCE(touch->running) : !eve_pen_alive(&touch->pen, regs))
		star_display_suspect(touch->display);

	if (touch->sampled_at)
		touch->longest_gap_us = max_t(s64, touch->longest_gap_us,
					      ktime_us_delta(now, touch->sampled_at));
	touch->sampled_at = contact ? now : 0;
	touch->samples++;

	return contact;
}

static bool eve_touch_halted(struct eve_touch *touch)
{
	return kthread_should_stop() || !READ_ONCE(touch->running);
}

/* Sample a stroke, or what seemed the start of one, to its end. */
static void eve_touch_follow(struct eve_touch *touch)
{
	unsigned int quiet = 0;

	while (quiet < EVE_TOUCH_QUIET && !eve_touch_halted(touch)) {
		/* First, or one noisy conversion would be read twice and outvote the next. */
		usleep_range(EVE_TOUCH_SAMPLE_US, EVE_TOUCH_SAMPLE_US + 500);
		quiet = eve_touch_sample(touch) ? 0 : quiet + 1;

		/* The stroke's own flag must not pass for that of the next. */
		if (quiet == 1 && touch->irq)
			eve_touch_flagged(touch);
	}

	eve_touch_lift(touch);
	touch->alert = EVE_TOUCH_ALERT;
}

static void eve_touch_irq_fault(struct eve_touch *touch, const char *symptom)
{
	if (!touch->irq_faults++)
		dev_warn(&touch->bus->spi->dev,
			 "the touch interrupt %s: check the INT_N wire and irq-gpio; polling\n",
			 symptom);
}

static void eve_touch_judge_irq(struct eve_touch *touch, bool fired, bool flagged)
{
	if (fired) {
		touch->missed = 0;
		touch->spurious = flagged ? 0 : touch->spurious + 1;
		if (touch->spurious == EVE_TOUCH_MAX_SPURIOUS)
			eve_touch_irq_fault(touch, "is stuck");
	} else {
		touch->spurious = 0;
		if (flagged && ++touch->missed == EVE_TOUCH_MAX_MISSED)
			eve_touch_irq_fault(touch, "does not come");
	}
}

/* Wait a while for a touch. Returns whether there may be one. */
static bool eve_touch_rest(struct eve_touch *touch)
{
	bool poll = !touch->irq || touch->missed || touch->alert;
	bool flagged;

	if (touch->alert)
		touch->alert--;

	WRITE_ONCE(touch->fired, false);
	if (touch->irq)
		enable_irq(touch->irq);

	wait_event_idle_timeout(touch->wait, READ_ONCE(touch->fired) || eve_touch_halted(touch),
				msecs_to_jiffies(poll ? EVE_TOUCH_POLL_MS : EVE_TOUCH_WATCH_MS));
	if (!touch->irq)
		return eve_touch_sample(touch);

	flagged = eve_touch_flagged(touch);

	/* End up disabled exactly once, whether or not the handler has run. */
	disable_irq(touch->irq);
	if (touch->fired)
		enable_irq(touch->irq);
	eve_touch_judge_irq(touch, touch->fired, flagged);

	/* A pen that was down before anybody listened may raise no flag. */
	return flagged || touch->fired || eve_touch_sample(touch);
}

static int eve_touch_thread(void *data)
{
	struct eve_touch *touch = data;

	sched_set_fifo_low(current);

	while (!kthread_should_stop()) {
		if (eve_touch_halted(touch))
			wait_event_idle(touch->wait,
					READ_ONCE(touch->running) || kthread_should_stop());
		else if (eve_touch_rest(touch))
			eve_touch_follow(touch);
	}

	return 0;
}

static int eve_touch_open(struct input_dev *input)
{
	struct eve_touch *touch = input_get_drvdata(input);

	/* Forget what was flagged while nobody listened. */
	if (touch->irq)
		eve_touch_flagged(touch);

	touch->thread = kthread_run(eve_touch_thread, touch, "eve-touch/%s",
				    dev_name(input->dev.parent));

	return PTR_ERR_OR_ZERO(touch->thread);
}

static void eve_touch_close(struct input_dev *input)
{
	struct eve_touch *touch = input_get_drvdata(input);

	kthread_stop(touch->thread);
}

/* Once this has returned for false, touch stays off the bus. The pen is lifted. */
void eve_touch_set_running(struct eve_touch *touch, bool running)
{
	scoped_guard(mutex, &touch->lock)
		WRITE_ONCE(touch->running, running);
	wake_up(&touch->wait);
}

void eve_touch_show_stats(const struct eve_touch *touch, struct seq_file *m)
{
	if (!touch->input) {
		seq_puts(m, "touch=off\n");
		return;
	}

	seq_printf(m, "touch=%s\n",
		   !touch->irq ? "polled" :
		   touch->missed >= EVE_TOUCH_MAX_MISSED ? "interrupt-dead" :
		   touch->spurious >= EVE_TOUCH_MAX_SPURIOUS ? "interrupt-stuck" : "interrupt");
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

/* Before the first start, which needs to know the threshold. */
int eve_touch_init(struct eve_touch *touch, struct eve_spi *bus,
		   const struct drm_display_mode *mode)
{
	struct device *dev = &bus->spi->dev;
	struct eve_pen *pen = &touch->pen;
	u32 threshold = EVE_TOUCH_THRESHOLD;

	device_property_read_u32(dev, "bridgetek,touch-threshold", &threshold);
	if (!threshold || threshold > EVE_TOUCH_RZ_NONE)
		return dev_err_probe(dev, -EINVAL,
				     "bridgetek,touch-threshold is %u; it must be 1 to %u\n",
				     threshold, EVE_TOUCH_RZ_NONE);

	touch->bus = bus;
	touch->wanted = !device_property_read_bool(dev, "bridgetek,no-touch");
	init_waitqueue_head(&touch->wait);

	pen->width = mode->hdisplay;
	pen->height = mode->vdisplay;
	pen->threshold = threshold;
	pen->invert_x = device_property_read_bool(dev, "touchscreen-inverted-x");
	pen->invert_y = device_property_read_bool(dev, "touchscreen-inverted-y");
	pen->swap = device_property_read_bool(dev, "touchscreen-swapped-x-y");

	return eve_touch_read_transform(pen, dev) ?: devm_mutex_init(dev, &touch->lock);
}

static void eve_touch_set_axis(struct input_dev *input, unsigned int axis,
			       unsigned int pixels, unsigned int mm)
{
	input_set_abs_params(input, axis, 0, pixels - 1, 0, 0);
	/* libinput refuses a device that has a resolution on one axis only. */
	input_abs_set_res(input, axis, mm ? max(DIV_ROUND_CLOSEST(pixels, mm), 1U) : 0);
}

int eve_touch_register(struct eve_touch *touch, struct star_display *display)
{
	const struct drm_display_mode *mode = &display->config.mode;
	bool sized = mode->width_mm && mode->height_mm;
	struct spi_device *spi = touch->bus->spi;
	bool sideways = display->rotation % 180;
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

	__set_bit(INPUT_PROP_DIRECT, input->propbit);
	input_set_capability(input, EV_KEY, BTN_TOUCH);
	input_set_capability(input, EV_MSC, MSC_RAW);
	input_set_abs_params(input, ABS_PRESSURE, 0, EVE_PEN_MAX_PRESSURE, 0, 0);
	eve_touch_set_axis(input, sideways ? ABS_Y : ABS_X, mode->hdisplay,
			   sized ? mode->width_mm : 0);
	eve_touch_set_axis(input, sideways ? ABS_X : ABS_Y, mode->vdisplay,
			   sized ? mode->height_mm : 0);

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
