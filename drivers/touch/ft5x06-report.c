// SPDX-License-Identifier: GPL-2.0-only
/*
 * The FT5x06's touch registers.
 *
 * They have no checksum, up records get lost or carry wrong positions, and
 * records beyond the count hold anything. So only as many fingers as the count
 * gives are used, and a finger that is not among them has lifted.
 */

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "ft5x06-report.h"

#define FT5X06_COUNT		2
#define FT5X06_COUNT_MASK	GENMASK(3, 0)
#define FT5X06_COUNT_BLANK	0xff	/* no register can be read */
#define FT5X06_RECORDS		3
#define FT5X06_RECORD_SIZE	6

/* A record starts with two big-endian words. */
#define FT5X06_X_EVENT		GENMASK(15, 14)
#define FT5X06_Y_ID		GENMASK(15, 12)
#define FT5X06_POSITION		GENMASK(11, 0)

#define FT5X06_EVENT_UP		1
#define FT5X06_EVENT_NONE	3
#define FT5X06_ID_NONE		15

/* The count is ignored once it has denied a finger at this many interrupts in a row. */
#define FT5X06_MAX_MISCOUNTS	3

void ft5x06_parser_init(struct ft5x06_parser *parser, const struct star_touch_area *range,
			const u8 *initial)
{
	*parser = (struct ft5x06_parser) { .range = *range };
	memcpy(parser->initial, initial, FT5X06_REPORT_SIZE);
}

bool ft5x06_ignores_count(const struct ft5x06_parser *parser)
{
	return parser->miscounts == FT5X06_MAX_MISCOUNTS;
}

static const u8 *ft5x06_record(const u8 *report, unsigned int index)
{
	return report + FT5X06_RECORDS + index * FT5X06_RECORD_SIZE;
}

static unsigned int ft5x06_event(const u8 *record)
{
	return FIELD_GET(FT5X06_X_EVENT, get_unaligned_be16(record));
}

static void ft5x06_parse_finger(const struct ft5x06_parser *parser, const u8 *record,
				struct star_touch_frame *frame)
{
	u16 x = get_unaligned_be16(record);
	u16 y = get_unaligned_be16(record + 2);
	unsigned int id = FIELD_GET(FT5X06_Y_ID, y);
	struct star_touch_point point = { x & FT5X06_POSITION, y & FT5X06_POSITION };

	if (id == FT5X06_ID_NONE)
		frame->has_errors = true;
	else
		star_touch_frame_add(frame, id, point, &parser->range);
}

/*
 * An up record can stand before the fingers, and is not counted. Firmware that
 * does count it leads us into an unused record, which may be all zeros.
 */
static void ft5x06_parse_records(const struct ft5x06_parser *parser, const u8 *report,
				 unsigned int count, struct star_touch_frame *frame)
{
	unsigned int end = count;

	for (unsigned int i = 0; i < end && i < FT5X06_FINGERS; i++) {
		const u8 *record = ft5x06_record(report, i);
		unsigned int event = ft5x06_event(record);

		if (event == FT5X06_EVENT_UP)
			end++;
		else if (event != FT5X06_EVENT_NONE && (i < count || get_unaligned_le32(record)))
			ft5x06_parse_finger(parser, record, frame);
	}
}

/*
 * The count is 0 or impossible. Look for fingers all the same, in case the count
 * is what is wrong. Only interrupts can show that, because a record may stay in
 * the registers after its finger has gone.
 */
static void ft5x06_parse_uncounted(struct ft5x06_parser *parser, const u8 *report,
				   bool from_irq, struct star_touch_frame *frame)
{
	/* Garbage fills every record. */
	if (ft5x06_event(ft5x06_record(report, FT5X06_FINGERS - 1)) != FT5X06_EVENT_NONE)
		return;
	if (!from_irq && !ft5x06_ignores_count(parser))
		return;

	ft5x06_parse_records(parser, report, FT5X06_FINGERS, frame);
	if (star_touch_frame_ids(frame) && !ft5x06_ignores_count(parser))
		parser->miscounts++;
	if (!from_irq || !ft5x06_ignores_count(parser))
		star_touch_frame_discard(frame, star_touch_frame_ids(frame));
}

/*
 * From reset to the first touch the registers can hold constant garbage that
 * looks like a finger. A real finger soon moves or interrupts again. One
 * interrupt is not enough, because the reset itself can cause one.
 */
static bool ft5x06_is_stale(struct ft5x06_parser *parser, const u8 *report,
			    bool from_irq, bool is_odd)
{
	if (parser->seen_finger || memcmp(report, parser->initial, FT5X06_REPORT_SIZE))
		return false;

	if (is_odd || !from_irq)
		return true;

	return ++parser->interrupts < 2;
}

/**
 * ft5x06_parse() - read the fingers out of the touch registers
 * @parser: the state kept between reports
 * @report: %FT5X06_REPORT_SIZE bytes
 * @from_irq: an interrupt asked for this read
 * @frame: receives the fingers; zeroed by the caller
 *
 * Return: the report's type. @frame is valid for %STAR_TOUCH_REPORT_FINGERS.
 */
enum star_touch_report_type ft5x06_parse(struct ft5x06_parser *parser, const u8 *report,
					 bool from_irq, struct star_touch_frame *frame)
{
	unsigned int count = report[FT5X06_COUNT] & FT5X06_COUNT_MASK;
	bool impossible = count > FT5X06_FINGERS;
	bool is_odd;

	if (count && !impossible)
		ft5x06_parse_records(parser, report, count, frame);
	else
		ft5x06_parse_uncounted(parser, report, from_irq, frame);

	is_odd = frame->has_errors || frame->beyond;
	if (ft5x06_is_stale(parser, report, from_irq, is_odd || impossible))
		return STAR_TOUCH_REPORT_NONE;
	if (report[FT5X06_COUNT] == FT5X06_COUNT_BLANK ||
	    (impossible && !ft5x06_ignores_count(parser)))
		return STAR_TOUCH_REPORT_CORRUPT;

	/*
	 * Odd records without an interrupt suggest that the chip has restarted
	 * and holds garbage. Records that look valid may then be garbage too.
	 */
	if (is_odd && !from_irq)
		star_touch_frame_discard(frame, frame->down);

	if (frame->down)
		parser->seen_finger = true;
	if (frame->down && count && !impossible)
		parser->miscounts = 0;

	return STAR_TOUCH_REPORT_FINGERS;
}
