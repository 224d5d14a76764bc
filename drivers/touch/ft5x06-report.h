/* SPDX-License-Identifier: GPL-2.0-only */
/* The FT5x06's report parser. Pure functions: this also compiles on the host. */

#ifndef FT5X06_REPORT_H
#define FT5X06_REPORT_H

#include "touch-frame.h"

#define FT5X06_FINGERS		5
/* From register 0 to the last byte of the fifth position. */
#define FT5X06_REPORT_SIZE	31

/**
 * struct ft5x06_parser - the state kept between reports
 * @range: the valid coordinates
 * @initial: the touch registers as they were when the chip was set up
 * @interrupts: how many interrupts have delivered a report equal to @initial
 * @miscounts: interrupts in a row at which the count denied a finger
 * @seen_finger: a finger has been reported since set-up, so @initial is unused
 */
struct ft5x06_parser {
	struct star_touch_area range;
	u8 initial[FT5X06_REPORT_SIZE];
	unsigned int interrupts;
	unsigned int miscounts;
	bool seen_finger;
};

void ft5x06_parser_init(struct ft5x06_parser *parser, const struct star_touch_area *range,
			const u8 *initial);
bool ft5x06_ignores_count(const struct ft5x06_parser *parser);
enum star_touch_report_type ft5x06_parse(struct ft5x06_parser *parser, const u8 *report,
					 bool from_irq, struct star_touch_frame *frame);

#endif
