// SPDX-License-Identifier: GPL-2.0-only
/*
 * ILI2130 model: where it can lie, and which lies would trouble a plain driver.
 */

#include "ili2130-state.h"

/* What mainline's driver waits after reset, and the most fingers that it accepts. */
#define PLAIN_START_MS		1000
#define PLAIN_MAX_FINGERS	40

void ili_site_name(struct model *m, u32 site, char *buf, size_t size)
{
	if (site - REPORT_SITE(0) <= PACKET)
		snprintf(buf, size, "byte %u of a report", site & 0xff);
	else
		snprintf(buf, size, "byte %u of the reply to 0x%02x", site & 0xff, site >> 8);
}

bool ili_site_is_id(struct model *m, u32 site)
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

u32 ili_lie_harms(struct model *m)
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
