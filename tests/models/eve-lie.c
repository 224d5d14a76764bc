// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where EVE can lie, and which of its lies would trouble a plain driver.
 */

#include "eve-chip.h"

#define REG(i)			(EVEM_REGS + 4 * (i))
#define NO_REGISTER		(EVEM_REGS + EVEM_PAGE - 4)
#define CPURESET_ENGINES	0x07

const char *const evem_waits[EVEM_WAIT_COUNT + 1] = {
	[EVEM_WAIT_POWER_UP]	= "power-up",
	[EVEM_WAIT_BOOT]	= "boot",
	[EVEM_WAIT_WAKE]	= "wake",
	[EVEM_WAIT_SWAP]	= "swap",
	[EVEM_WAIT_RESTART]	= "copro-restart",
	[EVEM_WAIT_FILL]	= "fill",
	[EVEM_WAIT_COPY]	= "copy",
	[EVEM_WAIT_CRC]		= "crc",
	[EVEM_WAIT_WRITE]	= "memwrite",
	[EVEM_WAIT_INFLATE]	= "inflate",
	[EVEM_WAIT_COMMAND]	= "other-command",
	[EVEM_WAIT_CONVERSION]	= "touch-conversion",
	[EVEM_WAIT_SNAPSHOT]	= "snapshot",
};

/* For an address outside RAM_G. */
u32 evem_site(const struct evem *e, u32 address)
{
	u32 word = address & ~3, byte = address & 3;

	if (word == EVEM_PATCH_WORD ||
	    (word >= EVEM_REGS && evem_has_register(e, (word - EVEM_REGS) / 4)))
		return address;
	if (word - EVEM_DL < 4 * EVEM_DL_WORDS)
		return EVEM_DL + byte;
	if (word - EVEM_RING < EVEM_PAGE)
		return EVEM_RING + byte;
	if (word - EVEM_VARS < EVEM_PAGE)
		return EVEM_VARS + byte;

	return NO_REGISTER + byte;
}

/* The chip id has sites of its own until the host writes over it. */
void evem_reply_ram(struct evem *e, u32 address, u8 *data, u32 len)
{
	u32 end = address + len, at = clamp_t(u32, EVEM_CHIP_ID, address, end);
	struct model *m = &e->model;

	model_reply_bulk(m, 0, 4, address, data, at - address);
	for (; at < end && at < EVEM_CHIP_ID + 4; at++)
		data[at - address] = model_reply(m, evem_ram_written(e, at, 1) ? at & 3 : at,
						 data[at - address]);
	model_reply_bulk(m, 0, 4, at, data + (at - address), end - at);
}

void evem_site_name(struct model *m, u32 site, char *buf, size_t size)
{
	static const struct {
		u32 word;
		const char *name;
	} places[] = {
		{ 0, "a word of RAM_G" },
		{ EVEM_CHIP_ID, "the chip id" },
		{ EVEM_DL, "a word of RAM_DL" },
		{ EVEM_RING, "a word of RAM_CMD" },
		{ EVEM_VARS, "a co-processor variable" },
		{ EVEM_PATCH_WORD, "the patch pointer's word" },
		{ NO_REGISTER, "a gap between registers" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(places); i++) {
		if (places[i].word == (site & ~3)) {
			snprintf(buf, size, "byte %u of %s", site & 3, places[i].name);
			return;
		}
	}
	snprintf(buf, size, "byte %u of register 0x%06x", site & 3, site & ~3);
}

/* The chip id's last two bytes are alike in every chip, and name none. */
bool evem_site_is_id(struct model *m, u32 site)
{
	return site == REG(R_ID) || site == EVEM_CHIP_ID || site == EVEM_CHIP_ID + 1;
}

u32 evem_lie_harms(struct model *m)
{
	const struct evem *e = to_evem(m);
	u32 harms = 0, i;

	/*
	 * The vendor's start-up wakes the chip 20 ms after PD_N, and then polls
	 * without limit for REG_ID and for the engines to leave reset.
	 */
	if (model_lie_slows(m, EVEM_WAIT_POWER_UP) || model_lie_changes(m, REG(R_ID), 0xff, 0x7c))
		harms |= MODEL_HARMS_ID | MODEL_HARMS_PICTURE;
	if (model_lie_changes(m, REG(R_CPURESET), CPURESET_ENGINES, 0))
		harms |= MODEL_HARMS_PICTURE;
	if (model_lie_changes(m, EVEM_CHIP_ID, 0xff, 0x08) ||
	    model_lie_changes(m, EVEM_CHIP_ID + 1, 0xff, e->sw.chip))
		harms |= MODEL_HARMS_ID;
	if (!evem_is_resistive(e))
		return harms;

	/* Touch is a poll of REG_TOUCH_RAW_XY, whose every bit is set without a finger. */
	for (i = 0; i < 4; i++)
		if (model_lie_hits(m, REG(R_RAW_XY) + i, 0xff))
			harms |= MODEL_HARMS_TOUCH;
	if (harms & MODEL_HARMS_PICTURE || model_lie_garbles(m, 4))
		harms |= MODEL_HARMS_TOUCH;

	return harms;
}
