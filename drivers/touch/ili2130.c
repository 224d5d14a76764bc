// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Ilitek ILI2130 touch chip of the Winstar WF50F.
 *
 * Bytes from 0xc1 up are commands that unlock and write the flash. None is ever
 * sent.
 */

#include <linux/container_of.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../common/star-health.h"
#include "../common/star-property.h"
#include "../compat/compat-sprintf.h"
#include "ili2130-report.h"
#include "star-touch.h"

#define ILI2130_CMD_PANEL	0x20
#define ILI2130_CMD_RANGE	0x21
#define ILI2130_CMD_SLEEP	0x30
#define ILI2130_CMD_FIRMWARE	0x40
#define ILI2130_CMD_PROTOCOL	0x42

#define ILI2130_RANGE_SIZE	8
#define ILI2130_PANEL_SIZE	15
#define ILI2130_PANEL_FINGERS	8
#define ILI2130_PANEL_FORMAT	12

#define ILI2130_PROTOCOL	6
#define ILI2130_PROTOCOL_OLD	3
/* The bootloader reports protocol 1.6, 1.7 or 1.8. */
#define ILI2130_PROTOCOL_BOOT	1

/* Assumed where the chip's own answer is impossible. */
#define ILI2130_USUAL_FINGERS	10
#define ILI2130_USUAL_MAX	16383

#define ILI2130_REPLY_US	5000
#define ILI2130_QUERY_TRIES	4

struct ili2130 {
	struct star_touch ts;
	struct ili2130_parser parser;
	u32 range_x;		/* from the properties; 0 to believe the chip */
	u32 range_y;
	u8 range_reply[ILI2130_RANGE_SIZE];
	u8 report[ILI2130_MAX_PACKETS * ILI2130_PACKET_SIZE];
};

static struct ili2130 *to_ili2130(struct star_touch *ts)
{
	return container_of(ts, struct ili2130, ts);
}

/* The chip needs a STOP and a pause before the reply, not a repeated START. */
static int ili2130_query_once(struct star_touch *ts, u8 command, u8 *reply, u16 len)
{
	int ret;

	ret = star_touch_transfer(ts, &command, 1, NULL, 0);
	if (ret)
		return ret;

	fsleep(ILI2130_REPLY_US);

	return star_touch_transfer(ts, NULL, 0, reply, len);
}

/*
 * Replies have no checksum, and a wrong value would stay in use until the next
 * start. So repeat the query until two replies in a row agree.
 */
static int ili2130_query(struct star_touch *ts, u8 command, u8 *reply, u16 len)
{
	u8 last[ILI2130_PANEL_SIZE];

	for (unsigned int i = 0; i < ILI2130_QUERY_TRIES; i++) {
		int ret = ili2130_query_once(ts, command, reply, len);

		if (ret)
			return ret;
		if (ts->health.no_checks || (i && !memcmp(reply, last, len)))
			return 0;

		memcpy(last, reply, len);
	}

	return star_touch_fail(ts, -EIO,
			       "the touch chip's replies vary: check the I2C wires and speed");
}

static int ili2130_read_protocol(struct star_touch *ts)
{
	u8 version[3];
	int ret;

	ret = ili2130_query(ts, ILI2130_CMD_PROTOCOL, version, sizeof(version));
	if (ret)
		return ret;

	ret = star_touch_refuse_blank(ts, version, sizeof(version));
	if (ret)
		return ret;

	if (version[0] == ILI2130_PROTOCOL_BOOT)
		return star_touch_fail(ts, -ENODEV,
				       "the touch chip is in its bootloader (%u.%u): it needs firmware",
				       version[0], version[1]);
	if (version[0] == ILI2130_PROTOCOL_OLD)
		return star_touch_fail(ts, -ENODEV,
				       "the touch chip speaks protocol %u.%u.%u; only %u is known",
				       version[0], version[1], version[2], ILI2130_PROTOCOL);

	if (version[0] != ILI2130_PROTOCOL)
		star_degrade(&ts->health, STAR_FEATURE_PROTOCOL, "trying the usual one",
			     "protocol %u.%u.%u is unknown", version[0], version[1], version[2]);

	return 0;
}

static int ili2130_read_panel(struct ili2130 *ili)
{
	struct star_touch *ts = &ili->ts;
	u8 reply[ILI2130_PANEL_SIZE];
	int ret;

	ret = ili2130_query(ts, ILI2130_CMD_PANEL, reply, sizeof(reply));
	if (ret)
		return ret;

	ts->info.fingers = reply[ILI2130_PANEL_FINGERS];
	if (!ts->info.fingers || ts->info.fingers > STAR_TOUCH_MAX_IDS) {
		star_degrade(&ts->health, STAR_FEATURE_FINGERS, "assuming the usual number",
			     "the touch chip claims %u fingers", ts->info.fingers);
		ts->info.fingers = ILI2130_USUAL_FINGERS;
	}

	ili->parser.ignore_sums |= ts->health.no_checks;
	ili->parser.record_size = ili2130_record_size(reply[ILI2130_PANEL_FORMAT]);
	if (!ili->parser.record_size) {
		star_degrade(&ts->health, STAR_FEATURE_FORMAT, "trying the usual one",
			     "report format %u is unknown", reply[ILI2130_PANEL_FORMAT]);
		ili->parser.record_size = ili2130_record_size(0);
	}

	return 0;
}

static void ili2130_override_axis(u32 size, u16 *min, u16 *max)
{
	if (size) {
		*min = 0;
		*max = size - 1;
	}
}

static int ili2130_read_range(struct ili2130 *ili)
{
	struct star_touch_area *range = &ili->parser.range;
	struct star_touch *ts = &ili->ts;
	u8 *reply = ili->range_reply;
	int ret;

	ret = ili2130_query(ts, ILI2130_CMD_RANGE, reply, ILI2130_RANGE_SIZE);
	if (ret)
		return ret;

	range->min.x = get_unaligned_le16(reply);
	range->min.y = get_unaligned_le16(reply + 2);
	range->max.x = get_unaligned_le16(reply + 4);
	range->max.y = get_unaligned_le16(reply + 6);
	if (range->min.x >= range->max.x || range->max.x > STAR_TOUCH_COORD_MAX ||
	    range->min.y >= range->max.y || range->max.y > STAR_TOUCH_COORD_MAX) {
		star_degrade(&ts->health, STAR_FEATURE_RANGE, "assuming the usual one",
			     "the touch chip claims a range of %u to %u by %u to %u",
			     range->min.x, range->max.x, range->min.y, range->max.y);
		*range = (struct star_touch_area) {
			.max = { ILI2130_USUAL_MAX, ILI2130_USUAL_MAX },
		};
	}

	ili2130_override_axis(ili->range_x, &range->min.x, &range->max.x);
	ili2130_override_axis(ili->range_y, &range->min.y, &range->max.y);
	ts->info.range = *range;

	return 0;
}

static int ili2130_start(struct star_touch *ts)
{
	struct ili2130 *ili = to_ili2130(ts);
	u8 version[8];
	int ret;

	star_restore(&ts->health, STAR_FEATURE_PROTOCOL);
	star_restore(&ts->health, STAR_FEATURE_FINGERS);
	star_restore(&ts->health, STAR_FEATURE_FORMAT);
	star_restore(&ts->health, STAR_FEATURE_RANGE);

	ret = ili2130_read_protocol(ts);
	if (ret)
		return ret;

	ret = ili2130_read_panel(ili);
	if (ret)
		return ret;

	ret = ili2130_read_range(ili);
	if (ret)
		return ret;

	ret = ili2130_query(ts, ILI2130_CMD_FIRMWARE, version, sizeof(version));
	if (ret)
		return ret;

	/* The bytes are printed in the same order as in the module's datasheet. */
	snprintf(ts->info.firmware, sizeof(ts->info.firmware),
		 "%02x.%02x.%02x.%02x.%02x.%02x.%02x.%02x", version[0], version[1], version[2],
		 version[3], version[4], version[5], version[6], version[7]);

	return 0;
}

static void ili2130_judge_checksums(struct ili2130 *ili)
{
	ili2130_track_checksum(&ili->parser, ili->report);
	if (ili->parser.ignore_sums)
		star_degrade(&ili->ts.health, STAR_FEATURE_CHECKSUMS,
			     "comparing each report with the last",
			     "many checksums are wrong");
	else
		star_restore(&ili->ts.health, STAR_FEATURE_CHECKSUMS);
}

static int ili2130_read(struct star_touch *ts, bool from_irq, struct star_touch_frame *frame,
			enum star_touch_report_type *type)
{
	struct ili2130 *ili = to_ili2130(ts);
	unsigned int packets = 0;

	do {
		u8 *packet = ili->report + packets * ILI2130_PACKET_SIZE;
		int ret = star_touch_transfer(ts, NULL, 0, packet, ILI2130_PACKET_SIZE);

		if (ret)
			return ret;
	} while (++packets < ili2130_packet_count(&ili->parser, ili->report));

	*type = ili2130_parse(&ili->parser, ili->report, frame);
	if (!ts->health.no_checks)
		ili2130_judge_checksums(ili);

	return 0;
}

/*
 * The check runs every few seconds, so its command must be safe on a noisy bus.
 * It reads the range, because the commands for the protocol and the mode are
 * one flipped bit away from flash commands.
 */
static int ili2130_check(struct star_touch *ts)
{
	u8 reply[ILI2130_RANGE_SIZE];
	int ret;

	ret = ili2130_query_once(ts, ILI2130_CMD_RANGE, reply, sizeof(reply));
	if (ret)
		return ret;

	if (!memcmp(reply, to_ili2130(ts)->range_reply, sizeof(reply)))
		return 0;

	ret = star_touch_refuse_blank(ts, reply, sizeof(reply));
	if (ret)
		return ret;

	return star_touch_fail(ts, -ESTALE,
			       "the touch chip answers differently: check its power and reset");
}

static int ili2130_sleep(struct star_touch *ts)
{
	u8 command = ILI2130_CMD_SLEEP;

	return star_touch_transfer(ts, &command, 1, NULL, 0);
}

static const struct star_touch_chip ili2130_chip = {
	.name = "ILI2130",
	.input_name = "star-tft ILI2130 touchscreen",
	.release_property = "winstar,release-timeout-ms",
	.range_parameter = "range",
	.sends_packets = true,
	.reset_ms = 10,
	.boot_ms = 600,
	.start = ili2130_start,
	.read = ili2130_read,
	.check = ili2130_check,
	.sleep = ili2130_sleep,
};

static int ili2130_probe(struct i2c_client *client)
{
	struct ili2130 *ili = devm_kzalloc(&client->dev, sizeof(*ili), GFP_KERNEL);
	int ret;

	if (!ili)
		return -ENOMEM;

	ret = star_property_read_u32(&client->dev, "winstar,range-x", 2, STAR_TOUCH_SIZE_MAX,
				     &ili->range_x);
	if (ret)
		return ret;

	ret = star_property_read_u32(&client->dev, "winstar,range-y", 2, STAR_TOUCH_SIZE_MAX,
				     &ili->range_y);
	if (ret)
		return ret;

	return star_touch_probe(&ili->ts, client, &ili2130_chip);
}

static const struct of_device_id ili2130_of_match[] = {
	{ .compatible = "winstar,wf50f-touch" },
	{ }
};
MODULE_DEVICE_TABLE(of, ili2130_of_match);

static const struct i2c_device_id ili2130_ids[] = {
	{ .name = "wf50f-touch" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ili2130_ids);

static struct i2c_driver ili2130_driver = {
	.driver = {
		.name = "star-tft-ili2130",
		.of_match_table = ili2130_of_match,
		.dev_groups = star_touch_groups,
		.pm = pm_sleep_ptr(&star_touch_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = ili2130_ids,
	.probe = ili2130_probe,
	.shutdown = star_touch_shutdown,
};
module_i2c_driver(ili2130_driver);

MODULE_DESCRIPTION("ILI2130 touchscreen of the Winstar WF50F");
MODULE_LICENSE("GPL");
