// SPDX-License-Identifier: GPL-2.0-only
/*
 * Touch reports of Ilitek's protocol 6.
 *
 * A report is one or more packets. Each has an id byte, ten records and a
 * checksum; the first packet also holds the total number of records.
 */

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/math.h>
#include <linux/unaligned.h>

#include "ili2130-report.h"

#define ILI2130_ID_TOUCH	0x48
#define ILI2130_ID_DEBUG	0xdb
#define ILI2130_ID_PEN_1	0x0c
#define ILI2130_ID_PEN_2	0x0d

#define ILI2130_RECORDS		1
#define ILI2130_COUNT		61

/* A record is this byte, then X and Y in little-endian words. */
#define ILI2130_TOUCHING	BIT(6)
#define ILI2130_FINGER		GENMASK(5, 0)

/* Checksums are ignored once this many of the last 32 were wrong, */
#define ILI2130_MAX_BAD_SUMS	8
/* and until this many in a row were right, which takes some ten seconds of touching. */
#define ILI2130_MIN_GOOD_SUMS	1000

/**
 * ili2130_record_size() - look up a report format
 * @format: the format number that the chip reports
 *
 * Return: the bytes in a record, or 0 where the layout is not known for sure.
 */
unsigned int ili2130_record_size(u8 format)
{
	switch (format) {
	case 0:
		return 5;
	case 1:		/* adds a pressure byte */
		return 6;
	default:
		return 0;
	}
}

static bool ili2130_sum_is_right(const u8 *packet)
{
	u8 sum = 0;

	for (unsigned int i = 0; i < ILI2130_PACKET_SIZE; i++)
		sum += packet[i];

	return !sum;
}

static bool ili2130_packet_is_valid(const struct ili2130_parser *parser, const u8 *packet)
{
	return packet[0] == ILI2130_ID_TOUCH &&
	       (parser->ignore_sums || ili2130_sum_is_right(packet));
}

/**
 * ili2130_track_checksum() - decide whether checksums are of any use
 * @parser: the state kept between reports
 * @first: a report's first packet, which need not be valid
 *
 * Other drivers do not test the checksum, so firmware may well get it wrong.
 */
void ili2130_track_checksum(struct ili2130_parser *parser, const u8 *first)
{
	bool right = ili2130_sum_is_right(first);

	if (first[0] != ILI2130_ID_TOUCH)
		return;

	parser->bad_sums = parser->bad_sums << 1 | (right ? 0 : 1);
	parser->good_sums = right ? parser->good_sums + 1 : 0;
	if (hweight32(parser->bad_sums) >= ILI2130_MAX_BAD_SUMS)
		parser->ignore_sums = true;
	else if (parser->good_sums >= ILI2130_MIN_GOOD_SUMS)
		parser->ignore_sums = false;
}

/**
 * ili2130_packet_count() - find the length of a report
 * @parser: the state kept between reports
 * @first: the report's first packet, which need not be valid
 *
 * Return: how many packets to read in all, from 1 to %ILI2130_MAX_PACKETS.
 */
unsigned int ili2130_packet_count(const struct ili2130_parser *parser, const u8 *first)
{
	unsigned int count = first[ILI2130_COUNT];

	if (!count || count > STAR_TOUCH_MAX_IDS || !ili2130_packet_is_valid(parser, first))
		return 1;

	return DIV_ROUND_UP(count, ILI2130_PACKET_RECORDS);
}

static void ili2130_parse_record(const struct star_touch_area *range, const u8 *record,
				 struct star_touch_frame *frame)
{
	unsigned int id = record[0] & ILI2130_FINGER;
	struct star_touch_point point = {
		get_unaligned_le16(record + 1),
		get_unaligned_le16(record + 3),
	};

	if (!(record[0] & ILI2130_TOUCHING))
		return;

	if (id >= STAR_TOUCH_MAX_IDS)
		frame->has_errors = true;
	else
		star_touch_frame_add(frame, id, point, range);
}

/**
 * ili2130_parse() - read the fingers out of a report
 * @parser: the state kept between reports
 * @report: as many packets as ili2130_packet_count() asks for
 * @frame: receives the fingers; zeroed by the caller
 *
 * Return: the report's type. @frame is valid for %STAR_TOUCH_REPORT_FINGERS.
 */
enum star_touch_report_type ili2130_parse(const struct ili2130_parser *parser, const u8 *report,
					  struct star_touch_frame *frame)
{
	unsigned int count = report[ILI2130_COUNT];
	u64 listed = 0;

	switch (report[0]) {
	case ILI2130_ID_TOUCH:
		break;
	case ILI2130_ID_DEBUG:
	case ILI2130_ID_PEN_1:
	case ILI2130_ID_PEN_2:
		return STAR_TOUCH_REPORT_FOREIGN;
	default:
		return STAR_TOUCH_REPORT_NONE;
	}

	if (count > STAR_TOUCH_MAX_IDS || !ili2130_packet_is_valid(parser, report))
		return STAR_TOUCH_REPORT_CORRUPT;

	frame->suspect = !ili2130_sum_is_right(report);
	for (unsigned int i = 0; i < count; i++) {
		const u8 *packet = report + i / ILI2130_PACKET_RECORDS * ILI2130_PACKET_SIZE;
		unsigned int index = i % ILI2130_PACKET_RECORDS;
		const u8 *record = packet + ILI2130_RECORDS + index * parser->record_size;

		/*
		 * Ilitek's own drivers disagree on the format of later packets.
		 * If one is invalid, keep the fingers read so far and mark the
		 * rest unknown.
		 */
		if (i && !index && !ili2130_packet_is_valid(parser, packet)) {
			frame->unknown |= (BIT_ULL(STAR_TOUCH_MAX_IDS) - 1) & ~listed;
			frame->has_errors = true;
			break;
		}

		listed |= BIT_ULL(record[0] & ILI2130_FINGER);
		ili2130_parse_record(&parser->range, record, frame);
	}

	return STAR_TOUCH_REPORT_FINGERS;
}
