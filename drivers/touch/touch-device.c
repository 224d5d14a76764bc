// SPDX-License-Identifier: GPL-2.0-only
/* Probe, pins, power management and sysfs of an I2C touch chip. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/param.h>
#include <linux/property.h>
#include <linux/ratelimit.h>
#include <linux/regulator/consumer.h>
#include <linux/sysfs.h>
#include <linux/time64.h>
#include <linux/workqueue.h>

#include "../common/star-gpio.h"
#include "../common/star-health-publish.h"
#include "touch-internal.h"

#define STAR_TOUCH_LOG_INTERVAL	(60 * HZ)
#define STAR_TOUCH_LOG_LINES	10

/*
 * A failed probe releases the reset line, which must not cut a reset pulse
 * short. So request the line as it is, and only then assert it, for the full
 * time.
 */
static int star_touch_hold_reset(struct star_touch *ts)
{
	struct device *dev = &ts->client->dev;
	int ret;

	ret = star_gpio_get_reset(dev, GPIOD_ASIS, "touch-reset-gpio", &ts->reset);
	if (ret || !ts->reset)
		return ret;

	ret = gpiod_direction_output(ts->reset, 1);
	if (ret)
		return dev_err_probe(dev, ret, "cannot drive touch-reset-gpio\n");

	fsleep(ts->chip->reset_ms * USEC_PER_MSEC);

	return 0;
}

/* Call with reset asserted. The I/O supply must come up before the core supply. */
static int star_touch_power_on(struct star_touch *ts)
{
	static const char *const supplies[] = { "iovcc", "vcc" };
	struct device *dev = &ts->client->dev;

	for (unsigned int i = 0; i < ARRAY_SIZE(supplies); i++) {
		int ret = devm_regulator_get_enable_optional(dev, supplies[i]);

		if (ret == -ENODEV)
			continue;
		if (ret)
			return dev_err_probe(dev, ret, "cannot enable %s-supply\n", supplies[i]);

		/* Wait for the supply to ramp up. */
		fsleep(10 * USEC_PER_MSEC);
	}

	return 0;
}

static int star_touch_request_irq(struct star_touch *ts)
{
	unsigned long flags = IRQF_ONESHOT | IRQF_NO_AUTOEN;
	struct device *dev = &ts->client->dev;
	int irq = ts->client->irq;
	int ret;

	if (!irq) {
		/* The I2C core silently ignores an interrupt that it cannot map. */
		if (device_property_present(dev, "interrupts"))
			dev_warn(dev, "no such interrupt; polling. Check touch-irq-gpio\n");
		return 0;
	}

	if (!irq_get_trigger_type(irq))
		flags |= IRQF_TRIGGER_FALLING;

	ret = devm_request_threaded_irq(dev, irq, NULL, star_touch_interrupt, flags,
					ts->client->name, ts);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the interrupt: check touch-irq-gpio\n");

	return 0;
}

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

static ssize_t health_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct star_touch *ts = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", star_health_word(&ts->health));
}
static DEVICE_ATTR_RO(health);

static ssize_t degraded_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct star_touch *ts = dev_get_drvdata(dev);

	return star_health_emit_degraded(&ts->health, buf);
}
static DEVICE_ATTR_RO(degraded);

static struct attribute *star_touch_attrs[] = {
	&dev_attr_health.attr,
	&dev_attr_degraded.attr,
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

	star_touch_debugfs_remove(ts);
	star_touch_worker_pause(ts, false);
	/* An open would queue the work item again. */
	disable_delayed_work_sync(&ts->work);
	if (ts->input.dev)
		input_unregister_device(ts->input.dev);
}

/**
 * star_touch_probe() - set up a touch chip, and run it until its device is unbound
 * @ts: the core's state; zeroed, and allocated with devm on @client
 * @client: the I2C device
 * @chip: the chip driver's constants and hooks
 *
 * Return: 0, even if the chip does not answer yet, or an error that has been logged.
 */
int star_touch_probe(struct star_touch *ts, struct i2c_client *client,
		     const struct star_touch_chip *chip)
{
	struct device *dev = &client->dev;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -ENXIO, "the bus cannot do plain I2C transfers\n");

	ts->client = client;
	ts->chip = chip;
	mutex_init(&ts->lock);
	INIT_DELAYED_WORK(&ts->work, star_touch_work);
	ratelimit_state_init(&ts->log_limit, STAR_TOUCH_LOG_INTERVAL, STAR_TOUCH_LOG_LINES);
	ratelimit_set_flags(&ts->log_limit, RATELIMIT_MSG_ON_RELEASE);
	star_touch_irq_init(ts);
	i2c_set_clientdata(client, ts);

	ret = star_health_init(&ts->health, dev);
	if (ret)
		return ret;

	ret = star_touch_read_properties(ts);
	if (ret)
		return ret;

	ret = star_touch_hold_reset(ts);
	if (ret)
		return ret;

	ret = star_touch_power_on(ts);
	if (ret)
		return ret;

	ret = star_touch_request_irq(ts);
	if (ret)
		return ret;

	/* Added last, so that the work item stops before the interrupt is freed. */
	ret = devm_add_action(dev, star_touch_remove, ts);
	if (ret)
		return ret;

	star_touch_debugfs_add(ts);
	star_touch_worker_start(ts);

	return 0;
}
EXPORT_SYMBOL_GPL(star_touch_probe);

void star_touch_shutdown(struct i2c_client *client)
{
	star_touch_worker_pause(i2c_get_clientdata(client), false);
}
EXPORT_SYMBOL_GPL(star_touch_shutdown);

/* The I2C core sets up the wake-up interrupt, so this only has to leave it enabled. */
static int star_touch_suspend(struct device *dev)
{
	struct star_touch *ts = dev_get_drvdata(dev);
	bool wake;

	scoped_guard(mutex, &ts->lock)
		wake = ts->client->irq && device_may_wakeup(dev) && !star_touch_is_inhibited(ts);
	star_touch_worker_pause(ts, wake);

	guard(mutex)(&ts->lock);

	/* Ignore errors: a chip that stays awake is no reason to abort the suspend. */
	if (!wake && ts->reset && ts->state == STAR_TOUCH_RUNNING) {
		ts->chip->sleep(ts);
		ts->asleep = true;
	}

	return 0;
}

static int star_touch_resume(struct device *dev)
{
	star_touch_worker_resume(dev_get_drvdata(dev));

	return 0;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(star_touch_pm_ops, star_touch_suspend, star_touch_resume);

static int __init star_touch_init(void)
{
	star_touch_debugfs_init();

	return 0;
}
module_init(star_touch_init);

static void __exit star_touch_exit(void)
{
	star_touch_debugfs_exit();
}
module_exit(star_touch_exit);

MODULE_DESCRIPTION("Core of the star-tft I2C touchscreen drivers");
MODULE_LICENSE("GPL");
