// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of the Ilitek ILI2130 touch controller.
 */

#include <linux/unaligned.h>

#include "ili2130-state.h"

#define ADDRESS			0x41
#define REPLY_NS		(5 * NSEC_PER_MSEC)

static void ili_reset(struct model *m)
{
	struct ili_model *ili = to_ili(m);

	ili->reply_len = 0;
	ili->packets = 0;
	ili->next_packet = 0;
	ili->foreign_left = 0;
}

static u32 ili_describe_panel(const struct ili_model *ili, u8 *reply)
{
	put_unaligned_le16(ili->sw.range_max, reply);
	put_unaligned_le16(ili->sw.range_max, reply + 2);
	if (ili->sw.protocol == 3) {
		reply[4] = 21;
		reply[5] = 12;
		reply[6] = ili->sw.fingers;
		return 10;
	}

	reply[4] = 21;
	reply[6] = 12;
	reply[8] = ili->sw.fingers;
	reply[10] = 1;
	reply[11] = 1;
	reply[12] = ili->sw.format;
	reply[13] = 1;
	reply[14] = 2;
	return 15;
}

/* Returns the length of the reply; 0 if this is no query. */
u32 ili_answer(const struct ili_model *ili, u8 command, u8 *reply)
{
	static const u8 firmware[] = { 0x07, 0x00, 0x00, 0x00, 0xa1, 0x25, 0x50, 0x00 };
	static const u8 identity[] = "\x30\x21\x00\xf0\x00\x40ILI2130000000000";
	const struct ili_switches *sw = &ili->sw;

	switch (command) {
	case 0x20:
		return ili_describe_panel(ili, reply);
	case 0x21:
		put_unaligned_le16(sw->range_max, reply + 4);
		put_unaligned_le16(sw->range_max, reply + 6);
		return 8;
	case 0x40:
		memcpy(reply, firmware, sizeof(firmware));
		return sizeof(firmware);
	case 0x42:
		reply[0] = sw->bootloader ? 1 : sw->protocol;
		reply[1] = !sw->bootloader ? 0 : sw->protocol == 3 ? 7 : 8;
		reply[2] = sw->bootloader ? 0 : 3;
		return 3;
	case 0x61:
		memcpy(reply, identity, sizeof(identity));
		return 32;
	case 0x80:
		reply[0] = 0x50;
		return 1;
	case 0xc0:
		reply[0] = sw->bootloader ? 0x55 : 0x5a;
		return 2;
	default:
		return 0;
	}
}

/* False if this is no order that the chip knows. */
static bool ili_obey(struct ili_model *ili, const u8 *data, size_t len)
{
	struct model *m = &ili->chip.model;

	if (len == 3 && data[0] == 0xf0 && data[1] <= 3 && !data[2]) {
		ili->chip.paused = data[1];
		return true;
	}
	if (len != 1)
		return false;

	switch (data[0]) {
	case 0x10:	/* the next read is a report, as it would be anyway */
		return true;
	case 0x30:
	case 0x31:
		ili->chip.asleep = data[0] == 0x30;
		return true;
	case 0x60:
		touch_chip_restart(&ili->chip);
		return true;
	default:
		memset(ili->reply, 0, sizeof(ili->reply));
		ili->reply_len = ili_answer(ili, data[0], ili->reply);
		ili->reply_to = data[0];
		ili->reply_at = m->now + REPLY_NS;
		ili->reply_ready_at = m->now + model_wait(m, WAIT_REPLY, REPLY_NS);
		return ili->reply_len;
	}
}

static void ili_write(struct ili_model *ili, const u8 *data, size_t len, bool stop)
{
	struct model *m = &ili->chip.model;
	u8 command = data[0];

	ili->reply_len = 0;
	if ((command >= 0xc1 && command <= 0xc3) || command == 0xcc)
		model_violation(m, "flash-command", "command 0x%02x", command);
	else if (!stop)
		model_violation(m, "repeated-start", "no STOP after command 0x%02x", command);
	else if (!ili_obey(ili, data, len))
		model_violation(m, "unknown-command", "0x%02x, in %zu bytes", command, len);
}

static void ili_read_reply(struct ili_model *ili, u8 *data, size_t len)
{
	struct model *m = &ili->chip.model;

	if (m->now < ili->reply_at)
		model_violation(m, "reply-too-soon", "by %llu ns", ili->reply_at - m->now);
	else if (m->now >= ili->reply_ready_at)
		memcpy(data, ili->reply, min_t(size_t, len, ili->reply_len));
	ili->reply_len = 0;
}

static void ili_read_report(struct ili_model *ili, u8 *data, size_t len)
{
	u64 now = ili->chip.model.now, life = (u64)ili->sw.report_life_ms * NSEC_PER_MSEC;

	len = min_t(size_t, len, PACKET);
	if (life && now - ili->posted > life)
		ili->next_packet = ili->packets;

	if (ili->next_packet < ili->packets) {
		memcpy(data, ili->packet[ili->next_packet++], len);
		ili->reports_read++;
		ili->foreign_due = now + FOREIGN_READ_NS;
		touch_chip_hold(&ili->chip, ili->next_packet < ili->packets);
		return;
	}

	ili->empty_reads++;
	if (ili->sw.no_report == 2) {
		memcpy(data, ili->packet[0], len);
		data[0] = 0;
	} else if (!ili->sw.no_report) {
		memset(data, 0, len);
	}
}

static bool ili_i2c_message(struct model *m, u8 address, bool read, u8 *data, size_t len,
			    bool stop)
{
	struct ili_model *ili = to_ili(m);
	bool wake = !read && len == 1 && data[0] == 0x31;
	u32 site = ili->reply_len ? SITE(ili->reply_to, 0) : REPORT_SITE(0);
	size_t i;

	if (!touch_chip_addressed(&ili->chip, address == ADDRESS, len))
		return false;
	if (!touch_chip_ready(&ili->chip) || (ili->chip.asleep && !wake))
		return touch_chip_deaf(&ili->chip, read, data, len);
	if (!len)
		return ili->sw.ack_probe;

	if (!read) {
		ili_write(ili, data, len, stop);
		return true;
	}

	memset(data, 0xff, len);
	if (ili->reply_len)
		ili_read_reply(ili, data, len);
	else
		ili_read_report(ili, data, len);
	for (i = 0; i < len; i++)
		data[i] = model_reply(m, site + min_t(size_t, i, PACKET), data[i]);
	return true;
}

static int ili_touch_raw(struct model *m, const u8 *report, size_t len)
{
	struct ili_model *ili = to_ili(m);

	if (!len || len > sizeof(ili->packet))
		return -EINVAL;
	if (!touch_chip_ready(&ili->chip) || ili->chip.asleep)
		return -EAGAIN;

	memset(ili->packet, 0, sizeof(ili->packet));
	memcpy(ili->packet, report, len);
	ili_post(ili, DIV_ROUND_UP(len, PACKET));
	touch_chip_hold(&ili->chip, true);
	touch_chip_pulse(&ili->chip);
	return 0;
}

static int ili_fault(struct model *m, const char *name, u32 arg)
{
	struct ili_model *ili = to_ili(m);

	if (!strcmp(name, "foreign")) {
		if (!touch_chip_ready(&ili->chip))
			return -EAGAIN;
		ili->foreign_left = max(arg, 1U);
		ili->foreign_due = m->now + FOREIGN_READ_NS;
		return 0;
	}
	if (!strcmp(name, "bad-checksum")) {
		ili->bad_checksums = max(arg, 1U);
		return 0;
	}
	if (!strcmp(name, "clear")) {
		ili->foreign_left = 0;
		ili->bad_checksums = 0;
	}

	return touch_chip_fault(m, name, arg);
}

static const char *const ili_waits[] = TOUCH_CHIP_WAITS("reply");

static const struct touch_chip_kind ili_kind = {
	.reset_ms = 10,
	.ids = 64,
	.fingers = 40,
	.reset = ili_reset,
	.report = ili_report,
};

static void ili_init(struct model *m)
{
	struct ili_model *ili = to_ili(m);

	touch_chip_init(&ili->chip, &ili_kind);
	ili->chip.ready_ms = 600;
	ili->chip.scan_us = 10000;
	ili->sw = (struct ili_switches) {
		.protocol = 6, .fingers = 10, .later_count = 1, .range_max = RANGE - 1,
		.no_report = 2,
	};
}

#define SWITCH(name, max)	{ #name, offsetof(struct ili_model, sw.name), max }

static const struct model_switch ili_switches[] =
	TOUCH_CHIP_SWITCHES(SWITCH(protocol, 255), SWITCH(bootloader, 1),
			    SWITCH(fingers, 255), SWITCH(format, 255),
			    SWITCH(short_records, 1), SWITCH(straight_packets, 1),
			    SWITCH(later_count, 1), SWITCH(range_max, 65535),
			    SWITCH(overshoot, 1), SWITCH(palm, 1),
			    SWITCH(report_life_ms, 60000), SWITCH(no_report, 2),
			    SWITCH(ack_probe, 1), SWITCH(empty_reports, 1));

static const struct model_counter ili_counters[] =
	TOUCH_CHIP_COUNTERS({ "reports_read", offsetof(struct ili_model, reports_read) },
			    { "empty_reads", offsetof(struct ili_model, empty_reads) });

const struct model_ops ili2130_model_ops = {
	.name = "ili2130",
	.size = sizeof(struct ili_model),
	.pins = touch_chip_pins,
	.switches = ili_switches,
	.counters = ili_counters,
	.waits = ili_waits,
	.init = ili_init,
	.power = touch_chip_power,
	.next_event = ili_next_event,
	.advance = ili_advance,
	.pin_write = touch_chip_pin_write,
	.pin_read = touch_chip_pin_read,
	.i2c_message = ili_i2c_message,
	.touch = touch_chip_touch,
	.lift = touch_chip_lift,
	.touch_raw = ili_touch_raw,
	.fault = ili_fault,
	.site_name = ili_site_name,
	.site_is_id = ili_site_is_id,
	.lie_harms = ili_lie_harms,
};
