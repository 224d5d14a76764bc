// SPDX-License-Identifier: GPL-2.0-only
/*
 * The FT5x06's touch registers.
 *
 * They have no checksum, up records get lost or carry wrong positions, and
 * records beyond the count hold anything. So only the records within the count
 * are used, and a finger that they do not list has lifted.
 */

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "ft5x06-report.h"

#define FT5X06_COUNT		2
#define FT5X06_COUNT_MASK	GENMASK(3, 0)
#define FT5X06_RECORDS		3
#define FT5X06_RECORD_SIZE	6

/* A record starts with two big-endian words. */
#define FT5X06_X_EVENT		GENMASK(15, 14)
#define FT5X06_Y_ID		GENMASK(15, 12)
#define FT5X06_POSITION		GENMASK(11, 0)

#define FT5X06_EVENT_UP		1
#define FT5X06_EVENT_NONE	3
#define FT5X06_ID_NONE		15

void ft5x06_parser_init(struct ft5x06_parser *parser, struct star_touch_point max,
			const u8 *initial)
{
	*parser = (struct ft5x06_parser) { .max = max };
	memcpy(parser->initial, initial, FT5X06_REPORT_SIZE);
}

static void ft5x06_parse_record(const struct ft5x06_parser *parser, const u8 *record,
				struct star_touch_frame *frame)
{
	u16 x = get_unaligned_be16(record);
	u16 y = get_unaligned_be16(record + 2);
	unsigned int event = FIELD_GET(FT5X06_X_EVENT, x);
	unsigned int id = FIELD_GET(FT5X06_Y_ID, y);
	struct star_touch_point point = { x & FT5X06_POSITION, y & FT5X06_POSITION };

	if (event == FT5X06_EVENT_NONE || id == FT5X06_ID_NONE)
		frame->has_errors = true;
	else if (event != FT5X06_EVENT_UP)
		star_touch_frame_add(frame, id, point,
				     point.x <= parser->max.x && point.y <= parser->max.y);
}

/*
 * From reset to the first touch the registers can hold constant garbage that
 * looks like a finger. A real finger soon moves or interrupts again. One
 * interrupt is not enough, because the reset itself can cause one.
 */
static bool ft5x06_is_stale(struct ft5x06_parser *parser, const u8 *report,
			    bool from_irq, bool has_errors)
{
	if (parser->seen_finger || memcmp(report, parser->initial, FT5X06_REPORT_SIZE))
		return false;

	if (has_errors || !from_irq)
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

	if (count > FT5X06_FINGERS)
		frame->has_errors = true;
	else
		for (unsigned int i = 0; i < count; i++)
			ft5x06_parse_record(parser, report + FT5X06_RECORDS +
					    i * FT5X06_RECORD_SIZE, frame);

	if (ft5x06_is_stale(parser, report, from_irq, frame->has_errors))
		return STAR_TOUCH_REPORT_NONE;
	if (count > FT5X06_FINGERS)
		return STAR_TOUCH_REPORT_CORRUPT;

	/*
	 * Errors without an interrupt suggest that the chip has restarted and
	 * holds garbage. Records that look valid may then be garbage too.
	 */
	if (frame->has_errors && !from_irq) {
		frame->unknown |= frame->down;
		frame->down = 0;
	}

	if (frame->down)
		parser->seen_finger = true;

	return STAR_TOUCH_REPORT_FINGERS;
}
