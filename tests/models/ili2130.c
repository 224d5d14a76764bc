// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of the Ilitek ILI2130 touch controller.
 */

#include <linux/unaligned.h>

#include "ili2130.h"
#include "touch-chip.h"

#define ADDRESS			0x41
#define PACKET			64
#define MAX_PACKETS		8
#define RANGE			16384
#define REPORT_ID		0x48
#define TOUCHING		0x40
#define PRESSURE		0x30
#define REPLY_NS		(5 * NSEC_PER_MSEC)
/* A foreign packet follows the last once that is read, or given up on. */
#define FOREIGN_READ_NS		NSEC_PER_MSEC
#define FOREIGN_UNREAD_NS	(20 * NSEC_PER_MSEC)

/* Protocol 3 has ten fixed records: six in a first read and four in a second. */
#define OLD_RECORDS		10
#define OLD_FIRST_RECORDS	6

#define WAIT_REPLY		TOUCH_CHIP_WAIT_OWN
#define SITE(command, byte)	((command) << 8 | (byte))
#define REPORT_SITE(byte)	SITE(0x10, byte)
#define AT_COUNT		61

/* What mainline's driver waits after reset, and the most fingers that it accepts. */
#define PLAIN_START_MS		1000
#define PLAIN_MAX_FINGERS	40

struct ili_switches {
	u32 protocol, bootloader, fingers, format, short_records, straight_packets, later_count;
	u32 range_max, overshoot, palm, report_life_ms, no_report, ack_probe, empty_reports;
};

struct ili_model {
	struct touch_chip chip;
	struct ili_switches sw;
	u64 reports_read, empty_reads;
	u32 foreign_left, bad_checksums;
	u64 foreign_due;

	u8 reply[32];
	u32 reply_len;
	u8 reply_to;
	u64 reply_at;
	u64 reply_ready_at;	/* later than that, in a slow chip */

	u8 packet[MAX_PACKETS][PACKET];
	u32 packets, next_packet;
	u64 posted;
};

static struct ili_model *to_ili(struct model *m)
{
	return container_of(m, struct ili_model, chip.model);
}

static void ili_reset(struct model *m)
{
	struct ili_model *ili = to_ili(m);

	ili->reply_len = 0;
	ili->packets = 0;
	ili->next_packet = 0;
	ili->foreign_left = 0;
}

static void ili_post(struct ili_model *ili, u32 packets)
{
	ili->packets = packets;
	ili->next_packet = 0;
	ili->posted = ili->chip.model.now;
}

static u16 ili_scale(const struct ili_model *ili, u32 pixel, bool is_x)
{
	u32 size = is_x == !ili->chip.swap_xy ? ili->chip.width : ili->chip.height;

	if (pixel + 1 >= size && (ili->sw.overshoot || !size))
		return RANGE;

	return DIV_ROUND_UP(pixel * RANGE, size);
}

static void ili_report_old(struct ili_model *ili, const struct touch_chip_contact *c, u32 count)
{
	u8 packets = 1;

	for (; count; count--, c++) {
		bool second = c->id >= OLD_FIRST_RECORDS;
		u8 *record;

		if (c->id >= OLD_RECORDS || c->event == TOUCH_CHIP_LIFTS)
			continue;
		record = second ? &ili->packet[1][5 * (c->id - OLD_FIRST_RECORDS)] :
				  &ili->packet[0][1 + 5 * c->id];
		put_unaligned_be16(0x8000 | ili_scale(ili, c->x, true), record);
		put_unaligned_be16(ili_scale(ili, c->y, false), record + 2);
		record[4] = PRESSURE;
		packets = max_t(u8, packets, 1 + second);
	}

	ili->packet[0][0] = packets;
	ili_post(ili, packets);
}

struct ili_layout {
	u32 record_size, per_packet;
};

static struct ili_layout ili_layout(const struct ili_switches *sw)
{
	switch (sw->format) {
	case 1:
		return (struct ili_layout) { 6, 10 };
	case 2:
	case 3:
		if (sw->short_records)
			return (struct ili_layout) { 8, 7 };
		fallthrough;
	case 4:
		return (struct ili_layout) { 10, 5 };
	case 0x10:
		return (struct ili_layout) { 10, 6 };
	default:
		return (struct ili_layout) { 5, 10 };
	}
}

static void ili_put_record(const struct ili_model *ili, u8 *record, u32 size,
			   const struct touch_chip_contact *c)
{
	u32 format = ili->sw.format, i;

	record[0] = ((c->id + (format == 0x11)) & 0x3f) |
		    (c->event == TOUCH_CHIP_LIFTS ? 0 : TOUCHING);
	put_unaligned_le16(ili_scale(ili, c->x, true), record + 1);
	put_unaligned_le16(ili_scale(ili, c->y, false), record + 3);
	if (format == 1 || format == 3)
		record[5] = PRESSURE;
	if (size > 6) {
		record[6] = 20;
		record[size == 8 ? 7 : 8] = 24;
	}

	/* Neither format 4's layout nor format 5's cipher is public. */
	for (i = 0; (format == 4 || format == 5) && i < size; i++)
		record[i] ^= 0x1b + 0x35 * i;
}

static void ili_seal(const struct ili_model *ili, u8 *packet, u32 count)
{
	u32 i;

	packet[0] = REPORT_ID;
	if (ili->sw.format == 4) {
		packet[55] = count;
		return;
	}

	packet[AT_COUNT] = count;
	packet[62] = ili->sw.palm ? 0x80 : 0;
	packet[63] = 0;
	for (i = 0; i < PACKET - 1; i++)
		packet[63] -= packet[i];
}

static void ili_report_new(struct ili_model *ili, const struct touch_chip_contact *c, u32 count)
{
	struct ili_layout layout = ili_layout(&ili->sw);
	u32 i, packets = DIV_ROUND_UP(count, layout.per_packet);

	for (i = 0; i < count; i++) {
		u32 packet = ili->sw.straight_packets ? 0 : i / layout.per_packet;
		u32 at = packet * PACKET + (i - packet * layout.per_packet) * layout.record_size;

		ili_put_record(ili, (u8 *)ili->packet + 1 + at, layout.record_size, &c[i]);
	}
	for (i = 0; i < (ili->sw.straight_packets ? 1 : packets); i++)
		ili_seal(ili, ili->packet[i], !i || ili->sw.later_count ? count : 0);

	if (ili->bad_checksums) {
		ili->bad_checksums--;
		ili->packet[0][3] ^= 0x10;
	}
	ili_post(ili, packets);
}

static void ili_report(struct model *m, const struct touch_chip_contact *contact, u32 count)
{
	struct ili_model *ili = to_ili(m);

	if (ili->sw.bootloader || !count)
		return;

	ili->chip.frames++;
	memset(ili->packet, 0, sizeof(ili->packet));
	if (ili->sw.protocol == 3)
		ili_report_old(ili, contact, count);
	else
		ili_report_new(ili, contact, count);
}

/* Taken for a report, it would be a finger in mid-glass, with a good checksum. */
static void ili_send_foreign(struct ili_model *ili)
{
	static const u8 ids[] = { 0xdb, 0x0c, 0x0d };
	static const u8 ghost[] = { TOUCHING, 0x00, 0x20, 0x00, 0x20 };
	u8 *packet = ili->packet[0];

	memset(packet, 0, PACKET);
	memcpy(packet + 1, ghost, sizeof(ghost));
	ili_seal(ili, packet, 1);
	packet[0] = ids[--ili->foreign_left % sizeof(ids)];
	packet[63] += REPORT_ID - packet[0];

	ili_post(ili, 1);
	ili->foreign_due = ili->posted + FOREIGN_UNREAD_NS;
	touch_chip_pulse(&ili->chip);
}

/* Empty reports fill the scans in which the chip has no finger to report. */
static u64 ili_empty_report_due(const struct ili_model *ili)
{
	const struct touch_chip *t = &ili->chip;
	u64 due = ili->posted + (u64)max(t->scan_us, 1000U) * NSEC_PER_USEC;

	if (!ili->sw.empty_reports || ili->sw.bootloader || !t->powered || t->reset_low ||
	    t->asleep || t->paused || t->scan_due != MODEL_NEVER)
		return MODEL_NEVER;

	return max(due, max(t->ready_at, t->held_until));
}

static void ili_send_empty_report(struct ili_model *ili)
{
	memset(ili->packet[0], 0, PACKET);
	if (ili->sw.protocol == 3)
		ili->packet[0][0] = 1;
	else
		ili_seal(ili, ili->packet[0], 0);

	ili->chip.frames++;
	ili_post(ili, 1);
	touch_chip_pulse(&ili->chip);
}

static u64 ili_next_event(struct model *m)
{
	struct ili_model *ili = to_ili(m);
	u64 next = min(touch_chip_next_event(m), ili_empty_report_due(ili));

	return ili->foreign_left ? min(next, ili->foreign_due) : next;
}

static void ili_advance(struct model *m)
{
	struct ili_model *ili = to_ili(m);

	touch_chip_advance(m);
	if (ili_empty_report_due(ili) <= m->now)
		ili_send_empty_report(ili);
	if (!ili->foreign_left || m->now < ili->foreign_due)
		return;

	/* One never takes the place of a report that is waiting. */
	if (ili->next_packet < ili->packets && m->now - ili->posted < FOREIGN_UNREAD_NS)
		ili->foreign_due = ili->posted + FOREIGN_UNREAD_NS;
	else
		ili_send_foreign(ili);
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
static u32 ili_answer(const struct ili_model *ili, u8 command, u8 *reply)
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

static void ili_site_name(struct model *m, u32 site, char *buf, size_t size)
{
	if (site - REPORT_SITE(0) <= PACKET)
		snprintf(buf, size, "byte %u of a report", site & 0xff);
	else
		snprintf(buf, size, "byte %u of the reply to 0x%02x", site & 0xff, site >> 8);
}

static bool ili_site_is_id(struct model *m, u32 site)
{
	return site == SITE(0x61, 0) || site == SITE(0x61, 1);
}

static bool ili_lie_changes_reply(const struct ili_model *ili, u8 command, u32 len)
{
	u8 reply[sizeof(ili->reply)] = { };
	u32 i;

	ili_answer(ili, command, reply);
	for (i = 0; i < len; i++)
		if (model_lie_changes(&ili->chip.model, SITE(command, i), 0xff, reply[i]))
			return true;

	return false;
}

/* Mainline wants the report id, and a count that covers the fingers but not more than its slots. */
static bool ili_lie_corrupts_report(const struct ili_model *ili)
{
	const struct model *m = &ili->chip.model;
	u32 slots = model_lie_stuck(m, SITE(0x20, 8), ili->sw.fingers);
	u32 i;

	if (model_lie_changes(m, REPORT_SITE(0), 0xff, REPORT_ID) || slots > PLAIN_MAX_FINGERS)
		return true;

	for (i = 0; i < TOUCH_CHIP_PLAIN_FINGERS; i++) {
		u32 count = model_lie_stuck(m, REPORT_SITE(AT_COUNT), i + 1);
		u32 at = REPORT_SITE(1 + 5 * i);

		/* The first record holds either finger; the second is down only with id 1. */
		if (count <= i || count > slots || model_lie_changes(m, at, 0x3f, i) ||
		    model_lie_hits(m, at, i ? TOUCHING : TOUCHING | 1) ||
		    model_lie_changes_position(m, at + 2, at + 1, 0xff, RANGE - 1) ||
		    model_lie_changes_position(m, at + 4, at + 3, 0xff, RANGE - 1))
			return true;
	}

	/* One finger takes the report id, a record and the count. The checksum is not tested. */
	return model_lie_garbles(m, 7);
}

static u32 ili_lie_harms(struct model *m)
{
	const struct ili_model *ili = to_ili(m);

	/* Mainline reads each reply after 5 ms, and only once. */
	if (model_lie_slows(m, WAIT_REPLY))
		return MODEL_HARMS_ID | MODEL_HARMS_TOUCH;
	if (ili_lie_changes_reply(ili, 0x61, 2))
		return MODEL_HARMS_ID;

	/* It scales by the range that 0x21 gives. */
	if (ili_lie_changes_reply(ili, 0x21, 8) || ili_lie_corrupts_report(ili) ||
	    touch_chip_starts_late(&ili->chip, PLAIN_START_MS))
		return MODEL_HARMS_TOUCH;

	return 0;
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
