// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1963 model: reads that come out wrong, and which lies would trouble a
 * plain driver.
 */

#include "ssd1963-state.h"

/* Supplier and product. A revision and an end mark follow. */
#define ID_BYTES		3

/* What the more patient of the public drivers wait after RST, and the least after E0 01. */
#define PLAIN_RESET_US		100000
#define PLAIN_LOCK_US		1000

const u8 ssdm_id[5] = { 0x01, 0x57, 0x61, 0x01, 0xff };

const char *const ssdm_waits[SSDM_WAIT_COUNT + 1] = {
	[SSDM_WAIT_RESET]	= "reset",
	[SSDM_WAIT_SOFT_RESET]	= "soft-reset",
	[SSDM_WAIT_SLEEP]	= "sleep",
	[SSDM_WAIT_WAKE]	= "wake",
	[SSDM_WAIT_LOCK]	= "pll-lock",
	[SSDM_WAIT_ACCESS]	= "read-access",
};

bool ssdm_site_is_id(struct model *m, u32 site)
{
	return site - SSDM_SITE(SSDM_GET_ID, 0) < ID_BYTES;
}

/* Returns what the host reads for this byte. */
u8 ssdm_tell(struct ssdm *s, u32 site, u8 byte)
{
	if (s->sw.odd_command && site >> 8 == s->sw.odd_command)
		byte ^= s->sw.odd_bits;
	if (byte == s->sw.misread_byte && !ssdm_site_is_id(&s->model, site))
		byte ^= s->sw.misread_bits;

	return model_reply(&s->model, site, byte);
}

void ssdm_site_name(struct model *m, u32 site, char *buf, size_t size)
{
	if (site == SSDM_SITE_NO_REPLY)
		snprintf(buf, size, "a read with no reply due");
	else if (site == SSDM_SITE_HIGH_BYTE)
		snprintf(buf, size, "the upper lines during a reply");
	else if (site >> 8 == SSDM_READ)
		snprintf(buf, size, "byte %u of a pixel", site & 0xff);
	else
		snprintf(buf, size, "byte %u of the reply to 0x%02x", site & 0xff, site >> 8);
}

u32 ssdm_lie_harms(struct model *m)
{
	const struct ssdm_switches *sw = &to_ssdm(m)->sw;
	u32 i;

	for (i = 0; i < ID_BYTES; i++)
		if (model_lie_changes(m, SSDM_SITE(SSDM_GET_ID, i), 0xff, ssdm_id[i]))
			return MODEL_HARMS_ID;

	/*
	 * A plain driver reads nothing and never sends sleep or wake, so only its
	 * fixed delays can fail it. After a soft reset it waits the bare 5 ms.
	 */
	if (model_lie_slows(m, SSDM_WAIT_SOFT_RESET) ||
	    (model_lie_slows(m, SSDM_WAIT_RESET) &&
	     sw->reset_us > PLAIN_RESET_US / MODEL_SLOW_FACTOR) ||
	    (model_lie_slows(m, SSDM_WAIT_LOCK) && sw->lock_us > PLAIN_LOCK_US / MODEL_SLOW_FACTOR))
		return MODEL_HARMS_PICTURE;

	return 0;
}
