/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of the update path, for eve-update.c and eve-update-check.c alone.
 */

#ifndef EVE_UPDATER_H
#define EVE_UPDATER_H

#include <linux/types.h>

#include "../eve-regs.h"
#include "bus/eve-bus.h"
#include "eve-update.h"
#include "exact/eve-frame-dlist.h"
#include "exact/eve-frame-draw.h"
#include "exact/eve-row-ram.h"
#include "lossy/eve-lossy.h"

/**
 * struct eve_updater - the state of the update path
 * @config: the caller's configuration
 * @limits: what the caller has given up
 * @queue: packs commands and writes into messages
 * @ram: the slots of RAM_G
 * @dlist: the display list
 * @draw: the state of the frame that is being drawn
 * @lossy: the state of lossy frames
 * @stalled: the co-processor has stalled since the last check
 * @checked_at: the time of the last check, in ns
 * @fill_rows_at: when the fill rows were last dropped, in ns
 * @retime_at: the bus is not timed again before this time, in ns
 * @retime_pause: the pause after that
 * @read_slot: the slot that was last read back
 * @read_credit: the nanoseconds that reading back may still take; negative if overdrawn
 * @mirror: the storage for &eve_ram.mirror, and before that the self-test's scratch
 */
struct eve_updater {
	struct eve_update_config config;
	struct eve_update_limits limits;
	struct eve_queue queue;
	struct eve_ram ram;
	struct eve_dlist dlist;
	struct eve_draw draw;
	struct eve_lossy lossy;
	bool stalled;
	u64 checked_at;
	u64 fill_rows_at;
	u64 retime_at;
	u64 retime_pause;
	unsigned int read_slot;
	s64 read_credit;
	u8 mirror[EVE_RAM_G_SIZE] __aligned(8);
};

static inline bool eve_update_use_crc(const struct eve_updater *updater)
{
	const struct eve_update_limits *limits = &updater->limits;

	return updater->queue.io->caps.crc_ok && !limits->no_copro && !limits->no_verify &&
	       !limits->no_reads;
}

static inline bool eve_update_use_copies(const struct eve_updater *updater)
{
	return eve_update_use_crc(updater) && updater->queue.io->caps.copy_ok &&
	       !updater->limits.no_copies && !updater->config.raw;
}

void eve_update_report_selftest(struct eve_updater *updater);
bool eve_update_recover(struct eve_updater *updater);

#endif
