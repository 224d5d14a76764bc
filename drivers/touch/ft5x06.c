// SPDX-License-Identifier: GPL-2.0-only
/* The FocalTech FT5x06 touch chip of the Raystar RFF500Q. */

#include <linux/bits.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/i2c.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>

#include "../common/star-health.h"
#include "../compat/compat-sprintf.h"
#include "ft5x06-report.h"
#include "star-touch.h"

#define FT5X06_REG_MODE		0x00
#define FT5X06_MODE_MASK	GENMASK(6, 4)	/* 0 is the normal, reporting mode */
#define FT5X06_REG_CHIP		0xa3
#define FT5X06_REG_IRQ_MODE	0xa4
#define FT5X06_IRQ_PULSE	1
#define FT5X06_REG_POWER	0xa5
#define FT5X06_POWER_HIBERNATE	3
#define FT5X06_REG_FIRMWARE	0xa6
#define FT5X06_REG_VENDOR	0xa8
#define FT5X06_INFO_SIZE	(FT5X06_REG_VENDOR - FT5X06_REG_CHIP + 1)

/* No register gives the range. Firmware normally reports the panel's pixels. */
#define FT5X06_DEFAULT_WIDTH	800
#define FT5X06_DEFAULT_HEIGHT	480

struct ft5x06 {
	struct star_touch ts;
	struct ft5x06_parser parser;
	u8 irq_mode;
};

static struct ft5x06 *to_ft5x06(struct star_touch *ts)
{
	return container_of(ts, struct ft5x06, ts);
}

static int ft5x06_read_regs(struct star_touch *ts, u8 reg, u8 *values, u16 count)
{
	return star_touch_transfer(ts, &reg, 1, values, count);
}

static int ft5x06_write_reg(struct star_touch *ts, u8 reg, u8 value)
{
	u8 message[] = { reg, value };

	return star_touch_transfer(ts, message, sizeof(message), NULL, 0);
}

/*
 * Select the normal mode, with an interrupt pulse for each report. Firmware
 * that ignores the second setting still works, as the core polls while a finger
 * is down.
 */
static int ft5x06_set_modes(struct star_touch *ts)
{
	u8 dummy;
	int ret;

	/*
	 * After a reset the first read can return garbage, and the first write
	 * is ignored.
	 */
	ret = ft5x06_read_regs(ts, FT5X06_REG_MODE, &dummy, 1);
	if (ret)
		return ret;

	ret = ft5x06_write_reg(ts, FT5X06_REG_MODE, 0);
	if (ret)
		return ret;

	return ft5x06_write_reg(ts, FT5X06_REG_IRQ_MODE, FT5X06_IRQ_PULSE);
}

/* The ids vary between panels, so accept any that show that the firmware is running. */
static int ft5x06_read_info(struct star_touch *ts, u8 *regs)
{
	int ret;

	ret = ft5x06_read_regs(ts, FT5X06_REG_CHIP, regs, FT5X06_INFO_SIZE);
	if (ret)
		return ret;

	return star_touch_refuse_blank(ts, regs, FT5X06_INFO_SIZE);
}

static int ft5x06_identify(struct ft5x06 *ft)
{
	struct star_touch *ts = &ft->ts;
	u8 regs[FT5X06_INFO_SIZE];
	int ret;

	ret = ft5x06_read_info(ts, regs);
	if (ret)
		return ret;

	ft->irq_mode = regs[FT5X06_REG_IRQ_MODE - FT5X06_REG_CHIP];
	snprintf(ts->info.firmware, sizeof(ts->info.firmware), "%02x",
		 regs[FT5X06_REG_FIRMWARE - FT5X06_REG_CHIP]);

	return 0;
}

/* The axes are swapped for a sensor whose Y runs along the long side of the glass. */
static void ft5x06_choose_range(struct star_touch *ts)
{
	struct star_touch_point usual = { FT5X06_DEFAULT_WIDTH - 1, FT5X06_DEFAULT_HEIGHT - 1 };
	struct star_touch_area *range = &ts->info.range;

	if (device_property_read_bool(&ts->client->dev, "touchscreen-swapped-x-y"))
		swap(usual.x, usual.y);

	range->min = ts->area.min;
	range->max.x = ts->area.max.x ?: usual.x;
	range->max.y = ts->area.max.y ?: usual.y;
}

static int ft5x06_start(struct star_touch *ts)
{
	struct ft5x06 *ft = to_ft5x06(ts);
	u8 initial[FT5X06_REPORT_SIZE] = { };
	int ret;

	ret = ft5x06_set_modes(ts);
	if (ret)
		return ret;

	ret = ft5x06_identify(ft);
	if (ret)
		return ret;

	/* A chip that has no interrupt is read while idle in any case. */
	if (star_touch_reads_when_idle(ts) || !ts->client->irq) {
		ret = ft5x06_read_regs(ts, FT5X06_REG_MODE, initial, sizeof(initial));
		if (ret)
			return ret;
	}

	ft5x06_choose_range(ts);
	ts->info.fingers = FT5X06_FINGERS;
	ft5x06_parser_init(&ft->parser, &ts->info.range, initial);

	return 0;
}

static int ft5x06_read(struct star_touch *ts, bool from_irq, struct star_touch_frame *frame,
		       enum star_touch_report_type *type)
{
	struct ft5x06_parser *parser = &to_ft5x06(ts)->parser;
	u8 report[FT5X06_REPORT_SIZE];
	int ret;

	ret = ft5x06_read_regs(ts, FT5X06_REG_MODE, report, sizeof(report));
	if (ret)
		return ret;

	*type = ft5x06_parse(parser, report, from_irq, frame);
	if (ft5x06_ignores_count(parser))
		star_degrade(&ts->health, STAR_FEATURE_COUNT, "going by the records",
			     "the chip's count leaves fingers out");
	else
		star_restore(&ts->health, STAR_FEATURE_COUNT);

	return 0;
}

/* 0xff is not a mode but part of a blank report, which the parser handles. */
static bool ft5x06_in_test_mode(u8 mode)
{
	return mode != 0xff && (mode & FT5X06_MODE_MASK);
}

static int ft5x06_check(struct star_touch *ts)
{
	u8 mode, regs[FT5X06_INFO_SIZE];
	int ret;

	ret = ft5x06_read_regs(ts, FT5X06_REG_MODE, &mode, 1);
	if (ret)
		return ret;

	ret = ft5x06_read_info(ts, regs);
	if (ret)
		return ret;

	if (ft5x06_in_test_mode(mode) ||
	    regs[FT5X06_REG_IRQ_MODE - FT5X06_REG_CHIP] != to_ft5x06(ts)->irq_mode)
		return star_touch_fail(ts, -ESTALE,
				       "the touch chip has lost its set-up: check its power and reset");

	return 0;
}

static int ft5x06_sleep(struct star_touch *ts)
{
	return ft5x06_write_reg(ts, FT5X06_REG_POWER, FT5X06_POWER_HIBERNATE);
}

static const struct star_touch_chip ft5x06_chip = {
	.name = "FT5x06",
	.input_name = "star-tft FT5x06 touchscreen",
	.range_parameter = "size",
	.reset_ms = 5,
	.boot_ms = 300,
	.start = ft5x06_start,
	.read = ft5x06_read,
	.check = ft5x06_check,
	.sleep = ft5x06_sleep,
};

static int ft5x06_probe(struct i2c_client *client)
{
	struct ft5x06 *ft = devm_kzalloc(&client->dev, sizeof(*ft), GFP_KERNEL);

	if (!ft)
		return -ENOMEM;

	return star_touch_probe(&ft->ts, client, &ft5x06_chip);
}

static const struct of_device_id ft5x06_of_match[] = {
	{ .compatible = "raystar,rff500q-touch" },
	{ }
};
MODULE_DEVICE_TABLE(of, ft5x06_of_match);

static const struct i2c_device_id ft5x06_ids[] = {
	{ .name = "rff500q-touch" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ft5x06_ids);

static struct i2c_driver ft5x06_driver = {
	.driver = {
		.name = "star-tft-ft5x06",
		.of_match_table = ft5x06_of_match,
		.dev_groups = star_touch_groups,
		.pm = pm_sleep_ptr(&star_touch_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = ft5x06_ids,
	.probe = ft5x06_probe,
	.shutdown = star_touch_shutdown,
};
module_i2c_driver(ft5x06_driver);

MODULE_DESCRIPTION("FT5x06 touchscreen of the Raystar RFF500Q");
MODULE_LICENSE("GPL");
