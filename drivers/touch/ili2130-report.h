/* SPDX-License-Identifier: GPL-2.0-only */
/* The ILI2130's report parser. Pure functions: this also compiles on the host. */

#ifndef ILI2130_REPORT_H
#define ILI2130_REPORT_H

#include "touch-frame.h"

#define ILI2130_PACKET_SIZE	64
#define ILI2130_PACKET_RECORDS	10
#define ILI2130_MAX_PACKETS	(STAR_TOUCH_MAX_IDS / ILI2130_PACKET_RECORDS)

/**
 * struct ili2130_parser - the layout of reports, and the record of their checksums
 * @range: the valid coordinates
 * @record_size: the bytes in a record
 * @bad_sums: a bit for each of the latest reports, set if its checksum was wrong
 * @good_sums: how many reports in a row had a right checksum
 * @ignore_sums: a report with a wrong checksum is suspect, but not corrupt
 */
struct ili2130_parser {
	struct star_touch_area range;
	unsigned int record_size;
	u32 bad_sums;
	unsigned int good_sums;
	bool ignore_sums;
};

unsigned int ili2130_record_size(u8 format);
unsigned int ili2130_packet_count(const struct ili2130_parser *parser, const u8 *first);
void ili2130_track_checksum(struct ili2130_parser *parser, const u8 *first);
enum star_touch_report_type ili2130_parse(const struct ili2130_parser *parser, const u8 *report,
					  struct star_touch_frame *frame);

#endif
