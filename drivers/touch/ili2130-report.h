/* SPDX-License-Identifier: GPL-2.0-only */
/* The ILI2130's report parser. Pure functions: this also compiles on the host. */

#ifndef ILI2130_REPORT_H
#define ILI2130_REPORT_H

#include "touch-frame.h"

#define ILI2130_PACKET_SIZE	64
#define ILI2130_PACKET_RECORDS	10
#define ILI2130_MAX_PACKETS	(STAR_TOUCH_MAX_IDS / ILI2130_PACKET_RECORDS)

/* The coordinate range and record size, as read from the chip at start. */
struct ili2130_layout {
	struct star_touch_area range;
	unsigned int record_size;
};

unsigned int ili2130_record_size(u8 format);
unsigned int ili2130_packet_count(const u8 *first);
enum star_touch_report_type ili2130_parse(const struct ili2130_layout *layout, const u8 *report,
					  struct star_touch_frame *frame);

#endif
