// SPDX-License-Identifier: GPL-2.0-only
/* A touch chip as a device: properties, pins, power, sysfs and debugfs. */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/seq_file.h>

#include "../common/star-gpio.h"
#include "touch-internal.h"

#define STAR_TOUCH_POLL_MS	16
#define STAR_TOUCH_POLL_MAX_MS	100
#define STAR_TOUCH_RELEASE_MS	1000
#define STAR_TOUCH_SIZE_MAX	(STAR_TOUCH_COORD_MAX + 1)

#define STAR_TOUCH_LOG_INTERVAL	(60 * HZ)
#define STAR_TOUCH_LOG_LINES	10

static struct dentry *star_touch_debugfs_root;

/**
 * star_touch_fail() - say why a hook fails
 * @ts: the chip
 * @err: the error
 * @fmt: the cause, and what the user might check
 *
 * Return: @err.
 */
int star_touch_fail(struct star_touch *ts, int err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(ts->reason, sizeof(ts->reason), fmt, args);
	va_end(args);

	return err;
}
EXPORT_SYMBOL_GPL(star_touch_fail);

/**
 * star_touch_transfer() - write, read, or do both with a repeated START between
 * @ts: the chip
 * @out: the bytes to write
 * @out_len: how many, or 0
 * @in: room for the bytes read
 * @in_len: how many, or 0
 *
 * Return: 0, or an error that has been through star_touch_fail().
 */
int star_touch_transfer(struct star_touch *ts, u8 *out, u16 out_len, u8 *in, u16 in_len)
{
	struct i2c_client *client = ts->client;
	struct i2c_msg msgs[] = {
		{ .addr = client->addr, .len = out_len, .buf = out },
		{ .addr = client->addr, .flags = I2C_M_RD, .len = in_len, .buf = in },
	};
	int count = !!out_len + !!in_len;
	int ret = i2c_transfer(client->adapter, out_len ? &msgs[0] : &msgs[1], count);

	if (ret == count)
		return 0;
	if (ret >= 0)
		ret = -EIO;

	ts->stats.bus_errors++;

	return star_touch_fail(ts, ret,
			       "no answer from the touch chip (%pe): check SDA, SCL, its power and reset",
			       ERR_PTR(ret));
}
EXPORT_SYMBOL_GPL(star_touch_transfer);

/* Leaves @value alone if the property is absent. */
static int star_touch_read_u32(struct device *dev, const char *name, u32 min, u32 max,
			       u32 *value)
{
	int err;

	if (!device_property_present(dev, name))
		return 0;

	err = device_property_read_u32(dev, name, value);
	if (err)
		return dev_err_probe(dev, err, "%s is not a number\n", name);
	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s is %u; it must be from %u to %u\n",
				     name, *value, min, max);

	return 0;
}

static int star_touch_read_axis(struct device *dev, const char *min_name,
				const char *size_name, u16 *min, u16 *max)
{
	u32 first = 0, size = 0;
	int err;

	err = star_touch_read_u32(dev, min_name, 0, STAR_TOUCH_SIZE_MAX - 2, &first);
	if (err)
		return err;

	err = star_touch_read_u32(dev, size_name, first + 2, STAR_TOUCH_SIZE_MAX, &size);
	if (err)
		return err;

	*min = first;
	*max = size ? size - 1 : 0;

	return 0;
}

static int star_touch_read_geometry(struct star_touch *ts)
{
	struct star_touch_area *area = &ts->area;
	struct device *dev = &ts->client->dev;
	int err;

	err = star_touch_read_axis(dev, "touchscreen-min-x", "touchscreen-size-x",
				   &area->min.x, &area->max.x);
	if (err)
		return err;

	err = star_touch_read_axis(dev, "touchscreen-min-y", "touchscreen-size-y",
				   &area->min.y, &area->max.y);
	if (err)
		return err;

	err = star_touch_read_u32(dev, "rotation", 0, 270, &ts->rotation);
	if (err)
		return err;
	if (ts->rotation % 90)
		return dev_err_probe(dev, -EINVAL, "rotation is %u; it must be 0, 90, 180 or 270\n",
				     ts->rotation);

	return 0;
}

static int star_touch_read_times(struct star_touch *ts)
{
	struct device *dev = &ts->client->dev;
	int err;

	ts->poll_ms = STAR_TOUCH_POLL_MS;
	ts->release_ms = STAR_TOUCH_RELEASE_MS;

	err = star_touch_read_u32(dev, "poll-interval", 1, STAR_TOUCH_POLL_MAX_MS, &ts->poll_ms);
	if (err || !ts->chip->release_property)
		return err;

	return star_touch_read_u32(dev, ts->chip->release_property, 2 * STAR_TOUCH_POLL_MAX_MS,
				   U32_MAX, &ts->release_ms);
}

/*
 * A probe that fails lets go of the line, which must not cut a reset short. So
 * it is asserted only once it is ours, and then for its full time.
 */
static int star_touch_hold_reset(struct star_touch *ts)
{
	struct device *dev = &ts->client->dev;
	int err;

	ts->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_ASIS);
	if (!ts->reset)
		return 0;

	err = PTR_ERR_OR_ZERO(ts->reset) ?: gpiod_direction_output(ts->reset, 1);
	if (err)
		return star_gpio_refuse_missing(dev, "reset-gpios", 0) ?:
		       dev_err_probe(dev, err,
				     "cannot get the reset line: check touch-reset-gpio\n");

	fsleep(ts->chip->reset_ms * USEC_PER_MSEC);

	return 0;
}

/* The chip gets power with its reset held, and its pins before its core. */
static int star_touch_power_on(struct star_touch *ts)
{
	static const char *const supplies[] = { "iovcc", "vcc" };
	struct device *dev = &ts->client->dev;

	for (unsigned int i = 0; i < ARRAY_SIZE(supplies); i++) {
		int err = devm_regulator_get_enable_optional(dev, supplies[i]);

		if (err == -ENODEV)
			continue;
		if (err)
			return dev_err_probe(dev, err, "cannot enable %s-supply\n", supplies[i]);

		/* Let it rise. */
		fsleep(10 * USEC_PER_MSEC);
	}

	return 0;
}

static int star_touch_request_irq(struct star_touch *ts)
{
	unsigned long flags = IRQF_ONESHOT | IRQF_NO_AUTOEN;
	struct device *dev = &ts->client->dev;
	int irq = ts->client->irq;
	int err;

	if (!irq) {
		/* The I2C core passes over an interrupt that it cannot map. */
		if (device_property_present(dev, "interrupts"))
			dev_warn(dev, "no such interrupt; polling. Check touch-irq-gpio\n");
		return 0;
	}

	if (!irq_get_trigger_type(irq))
		flags |= IRQF_TRIGGER_FALLING;

	err = devm_request_threaded_irq(dev, irq, NULL, star_touch_interrupt, flags,
					ts->client->name, ts);
	if (err)
		return dev_err_probe(dev, err, "cannot get the interrupt: check touch-irq-gpio\n");

	ts->irq.line = STAR_TOUCH_IRQ_UNTESTED;

	return 0;
}

static int star_touch_stats_show(struct seq_file *m, void *unused)
{
	static const char *const states[] = {
		[STAR_TOUCH_STARTING] = "starting",
		[STAR_TOUCH_RUNNING] = "running",
		[STAR_TOUCH_LOST] = "lost",
		[STAR_TOUCH_ABSENT] = "absent",
	};
	static const char *const lines[] = {
		[STAR_TOUCH_IRQ_NONE] = "none",
		[STAR_TOUCH_IRQ_UNTESTED] = "untested",
		[STAR_TOUCH_IRQ_OK] = "ok",
		[STAR_TOUCH_IRQ_DEAD] = "dead",
		[STAR_TOUCH_IRQ_STUCK] = "stuck",
	};
	struct star_touch *ts = m->private;
	const struct star_touch_stats *stats = &ts->stats;

	guard(mutex)(&ts->lock);

	seq_printf(m, "chip=%s\n", ts->chip->name);
	seq_printf(m, "state=%s\n", states[ts->state]);
	seq_printf(m, "last_error=%s\n", ts->reason);
	seq_printf(m, "irq=%s\n", lines[ts->irq.line]);
	seq_printf(m, "interrupts=%lu\n", stats->interrupts);
	seq_printf(m, "polls=%lu\n", stats->polls);
	seq_printf(m, "reports=%lu\n", stats->reports);
	seq_printf(m, "bad_reports=%lu\n", stats->bad_reports);
	seq_printf(m, "foreign_reports=%lu\n", stats->foreign_reports);
	seq_printf(m, "bus_errors=%lu\n", stats->bus_errors);
	seq_printf(m, "resets=%lu\n", stats->resets);
	seq_printf(m, "recovered_chip=%lu\n", stats->recovered_chip);
	seq_printf(m, "recovered_irq=%lu\n", stats->recovered_irq);
	seq_printf(m, "recovered_finger=%lu\n", stats->recovered_finger);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(star_touch_stats);

static ssize_t firmware_version_show(struct device *dev, struct device_attribute *attr,
				     char *buf)
{
	struct star_touch *ts = dev_get_drvdata(dev);

	guard(mutex)(&ts->lock);

	if (!ts->input.dev)
		return -ENODATA;

	return sysfs_emit(buf, "%s\n", ts->info.firmware);
}
static DEVICE_ATTR_RO(firmware_version);

static struct attribute *star_touch_attrs[] = {
	&dev_attr_firmware_version.attr,
	NULL
};

static const struct attribute_group star_touch_group = {
	.attrs = star_touch_attrs,
};

const struct attribute_group *star_touch_groups[] = {
	&star_touch_group,
	NULL
};
EXPORT_SYMBOL_GPL(star_touch_groups);

static void star_touch_remove(void *data)
{
	struct star_touch *ts = data;

	debugfs_remove(ts->debugfs);
	star_touch_pause(ts, false);
	if (ts->input.dev)
		input_unregister_device(ts->input.dev);
}

/**
 * star_touch_probe() - take charge of a chip until its device is unbound
 * @ts: zeroed, and managed by @client's device
 * @client: the chip
 * @chip: its driver
 *
 * Return: 0, also for a chip that does not answer yet, or a logged error.
 */
int star_touch_probe(struct star_touch *ts, struct i2c_client *client,
		     const struct star_touch_chip *chip)
{
	struct device *dev = &client->dev;
	int err;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -ENXIO, "the bus cannot do plain I2C transfers\n");

	ts->client = client;
	ts->chip = chip;
	mutex_init(&ts->lock);
	INIT_DELAYED_WORK(&ts->work, star_touch_work);
	ratelimit_state_init(&ts->log_limit, STAR_TOUCH_LOG_INTERVAL, STAR_TOUCH_LOG_LINES);
	ratelimit_set_flags(&ts->log_limit, RATELIMIT_MSG_ON_RELEASE);
	i2c_set_clientdata(client, ts);

	err = star_touch_read_geometry(ts) ?: star_touch_read_times(ts) ?:
	      star_touch_hold_reset(ts) ?: star_touch_power_on(ts) ?: star_touch_request_irq(ts);
	if (err)
		return err;

	/* After the interrupt, which the work item uses until this has run. */
	err = devm_add_action(dev, star_touch_remove, ts);
	if (err)
		return err;

	ts->debugfs = debugfs_create_dir(dev_name(dev), star_touch_debugfs_root);
	debugfs_create_file("stats", 0444, ts->debugfs, ts, &star_touch_stats_fops);
	star_touch_begin(ts);

	return 0;
}
EXPORT_SYMBOL_GPL(star_touch_probe);

void star_touch_shutdown(struct i2c_client *client)
{
	star_touch_pause(i2c_get_clientdata(client), false);
}
EXPORT_SYMBOL_GPL(star_touch_shutdown);

/* The I2C core has made the interrupt a wake-up interrupt where that is wanted. */
static int star_touch_suspend(struct device *dev)
{
	struct star_touch *ts = dev_get_drvdata(dev);
	bool wake = ts->client->irq && device_may_wakeup(dev);

	star_touch_pause(ts, wake);

	guard(mutex)(&ts->lock);

	/* A chip that will not sleep is no reason to keep the system up. */
	if (!wake && ts->reset && ts->state == STAR_TOUCH_RUNNING) {
		ts->chip->sleep(ts);
		ts->asleep = true;
	}

	return 0;
}

static int star_touch_resume(struct device *dev)
{
	star_touch_unpause(dev_get_drvdata(dev));

	return 0;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(star_touch_pm_ops, star_touch_suspend, star_touch_resume);

static int __init star_touch_init(void)
{
	star_touch_debugfs_root = debugfs_create_dir("star-tft-touch", NULL);

	return 0;
}
module_init(star_touch_init);

static void __exit star_touch_exit(void)
{
	debugfs_remove(star_touch_debugfs_root);
}
module_exit(star_touch_exit);

MODULE_DESCRIPTION("What the star-tft I2C touch drivers share");
MODULE_LICENSE("GPL");
