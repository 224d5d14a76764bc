// SPDX-License-Identifier: GPL-2.0-only
/*
 * ILI2130 model: the packets that it posts, and when.
 */

#include <linux/unaligned.h>

#include "ili2130-state.h"

#define PRESSURE		0x30

/* Protocol 3 has ten fixed records: six in a first read and four in a second. */
#define OLD_RECORDS		10
#define OLD_FIRST_RECORDS	6

void ili_post(struct ili_model *ili, u32 packets)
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

void ili_report(struct model *m, const struct touch_chip_contact *contact, u32 count)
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

u64 ili_next_event(struct model *m)
{
	struct ili_model *ili = to_ili(m);
	u64 next = min(touch_chip_next_event(m), ili_empty_report_due(ili));

	return ili->foreign_left ? min(next, ili->foreign_due) : next;
}

void ili_advance(struct model *m)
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
