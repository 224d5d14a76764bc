/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of the ILI2130 model share.
 */

#ifndef MODEL_ILI2130_STATE_H
#define MODEL_ILI2130_STATE_H

#include "ili2130.h"
#include "touch-chip.h"

#define PACKET			64
#define MAX_PACKETS		8
#define RANGE			16384
#define REPORT_ID		0x48
#define TOUCHING		0x40
/* A foreign packet follows the last once that is read, or given up on. */
#define FOREIGN_READ_NS		NSEC_PER_MSEC
#define FOREIGN_UNREAD_NS	(20 * NSEC_PER_MSEC)

#define WAIT_REPLY		TOUCH_CHIP_WAIT_OWN
#define SITE(command, byte)	((command) << 8 | (byte))
#define REPORT_SITE(byte)	SITE(0x10, byte)
#define AT_COUNT		61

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

static inline struct ili_model *to_ili(struct model *m)
{
	return container_of(m, struct ili_model, chip.model);
}

/* ili2130.c */
u32 ili_answer(const struct ili_model *ili, u8 command, u8 *reply);

/* ili2130-report.c */
void ili_post(struct ili_model *ili, u32 packets);
void ili_report(struct model *m, const struct touch_chip_contact *contact, u32 count);
u64 ili_next_event(struct model *m);
void ili_advance(struct model *m);

/* ili2130-lie.c */
void ili_site_name(struct model *m, u32 site, char *buf, size_t size);
bool ili_site_is_id(struct model *m, u32 site);
u32 ili_lie_harms(struct model *m);

#endif
