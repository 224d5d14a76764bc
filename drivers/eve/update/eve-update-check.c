// SPDX-License-Identifier: GPL-2.0-only
/*
 * The update path's periodic check, and recovery from a stalled co-processor.
 */

#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "bus/eve-bus.h"
#include "checks/eve-checks.h"
#include "eve-update.h"
#include "eve-updater.h"

/* Reading RAM_G back may take one part in this many of the time. */
#define EVE_READ_BACK_SHARE	125
/* A read that is this many times slower than a write was preempted; charge it no more. */
#define EVE_SLOWEST_READ	16

/* A failed self-test is a symptom for as long as its result stands. */
void eve_update_report_selftest(struct eve_updater *updater)
{
	struct eve_queue *queue = &updater->queue;

	if (queue->no_reads || queue->io->found[EVE_UNREADABLE])
		return;

	if (!queue->io->caps.crc_ok)
		queue->io->found[EVE_CRC_UNPROVEN]++;
	else if (!queue->io->caps.copy_ok)
		queue->io->found[EVE_COPY_UNPROVEN]++;
}

/*
 * Clear a stall, and restart the co-processor unless the reads were at fault.
 * Returns whether there was one.
 */
bool eve_update_recover(struct eve_updater *updater)
{
	struct eve_queue *queue = &updater->queue;
	int stall = eve_queue_clear_stall(queue);
	unsigned int *found = queue->io->found;

	if (!stall)
		return false;

	updater->stalled = true;
	if (stall != -EILSEQ) {
		queue->io->stats[EVE_STAT_RECOVERED_COPRO]++;
		found[EVE_STALL]++;
		eve_fifo_restart(queue);
		stall = eve_queue_clear_stall(queue);
	}

	if (stall == -EILSEQ)
		found[EVE_UNREADABLE]++;
	else if (stall == -ETIMEDOUT)
		found[EVE_HANG]++;

	return true;
}

/* Verify RAM_G by the co-processor's CRC. Returns the number of corrupt bands. */
static unsigned int eve_update_check_crc(struct eve_updater *updater, u64 now)
{
	bool clean = eve_verify_due(&updater->ram, now);
	unsigned int *found = updater->queue.io->found;
	unsigned int wrong;

	if (!eve_update_recover(updater) && clean)
		return 0;

	/* Find all corrupt rows now, before a copy spreads them. Failing that, redraw all. */
	if (!found[EVE_HANG] && !found[EVE_UNREADABLE]) {
		wrong = eve_verify_all(&updater->ram, eve_update_use_copies(updater));
		if (!eve_update_recover(updater))
			return wrong;
	}
	eve_ram_invalidate(&updater->ram);

	return 0;
}

/*
 * Verify RAM_G by reading slots back in turn. Returns the number of corrupt
 * slots. The budget is in time, not bytes, as reads may be clocked far slower
 * than writes.
 */
static unsigned int eve_update_check_read(struct eve_updater *updater, u64 now)
{
	u64 most = (u64)updater->queue.io->caps.byte_ns * updater->ram.stride * EVE_SLOWEST_READ;
	u32 passed = min_t(u64, now - updater->checked_at, NSEC_PER_SEC);
	struct eve_io *io = updater->queue.io;
	unsigned int wrong = 0, i;

	updater->read_credit = min_t(s64, updater->read_credit, 0) + passed / EVE_READ_BACK_SHARE;
	for (i = 0; i < updater->ram.count && updater->read_credit > 0; i++) {
		u64 start = io->ops->now(io), took;

		/* At half size and in motion, buffers that are out of sight are shown again. */
		updater->read_slot = (updater->read_slot + 1) % updater->ram.count;
		if (updater->dlist.scale == 1 && !eve_dlist_has_layer(&updater->dlist) &&
		    !updater->dlist.in_use[updater->read_slot])
			continue;

		wrong += eve_verify_read_back(&updater->ram, updater->read_slot);
		took = io->ops->now(io) - start;
		updater->read_credit -= min(took, most);
	}
	eve_update_recover(updater);
	if (wrong)
		io->found[EVE_BAD_WRITE]++;

	return wrong;
}

/* The fill rows and the display list are not verified: rebuilding them is cheaper. */
static void eve_update_refresh(struct eve_updater *updater, u64 now, bool suspect)
{
	if (suspect || now - updater->fill_rows_at >= EVE_OVERDUE_NS) {
		eve_ram_drop_fill_rows(&updater->ram);
		updater->fill_rows_at = now;
	}
	if (suspect || now - updater->dlist.sent_at >= EVE_OVERDUE_NS)
		eve_dlist_show(&updater->dlist);
}

/**
 * eve_update_check - compare the next part of RAM_G with what it should hold
 * @updater: the update path
 * @update: rows that differ are invalidated in it
 *
 * A co-processor that has faulted or hangs is restarted, here as in a flush.
 *
 * Return: 0 or an errno.
 */
int eve_update_check(struct eve_updater *updater, struct star_update *update)
{
	struct eve_dlist *dlist = &updater->dlist;
	struct eve_io *io = updater->queue.io;
	u64 now = io->ops->now(io);
	unsigned int wrong = 0, y;

	if (!dlist->active || updater->limits.no_reads)
		return updater->queue.err;

	if (eve_update_use_crc(updater))
		wrong = eve_update_check_crc(updater, now);
	else if (!updater->limits.no_verify)
		wrong = eve_update_check_read(updater, now);
	eve_update_report_selftest(updater);
	eve_update_refresh(updater, now, wrong || updater->stalled);
	updater->checked_at = now;
	updater->stalled = false;
	if (updater->queue.err)
		return updater->queue.err;

	/* A corrupt piece of the layer is sent again with the next frame or slice. */
	io->found[EVE_WRONG_LOSSY] += wrong && eve_dlist_has_layer(dlist);
	for (y = 0; y < dlist->height; y++)
		if (!updater->ram.slots[dlist->shown[y]].valid)
			star_update_invalidate(update, y, y + 1);

	updater->queue.io->stats[EVE_STAT_RECOVERED_PIXELS] += wrong;

	return 0;
}
