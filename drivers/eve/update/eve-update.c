// SPDX-License-Identifier: GPL-2.0-only
/*
 * The update path's entry points, and recovery from a stalled co-processor.
 * eve-update.h describes the layers below.
 */

#include <linux/errno.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "eve-bus-fifo.h"
#include "eve-frame-draw.h"
#include "eve-check-selftest.h"
#include "eve-check-timing.h"
#include "../eve-regs.h"
#include "eve-update.h"
#include "eve-check-verify.h"

#define EVE_MIN_WIDTH		16
/* Of a line's system clocks, those that the longest display list may take. */
#define EVE_LIST_CLOCKS		(2 * EVE_LIST_WORDS)
/* The bus is timed again after this many messages in a row that belie its timing. */
#define EVE_MISTIMED_MESSAGES	4
#define EVE_RETIME_BYTES	2048
#define EVE_MAX_RETIME_NS	(64ULL * NSEC_PER_SEC)
/* Reading RAM_G back may take one part in this many of the time. */
#define EVE_READ_BACK_SHARE	125
/* A read that is this many times slower than a write was preempted; charge it no more. */
#define EVE_SLOWEST_READ	16

/**
 * struct eve_updater - the state of the update path
 * @config: the caller's configuration
 * @limits: what the caller has given up
 * @queue: packs commands and writes into messages
 * @ram: the slots of RAM_G
 * @dlist: the display list
 * @draw: the state of the frame that is being drawn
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
	bool stalled;
	u64 checked_at;
	u64 fill_rows_at;
	u64 retime_at;
	u64 retime_pause;
	unsigned int read_slot;
	s64 read_credit;
	u8 mirror[EVE_RAM_G_SIZE] __aligned(8);
};

static const char *const eve_stat_names[EVE_STAT_COUNT] = {
	[EVE_STAT_PIXEL_BYTES] = "bytes_pixels",
	[EVE_STAT_ADDRESS_BYTES] = "bytes_addresses",
	[EVE_STAT_COMMAND_BYTES] = "bytes_commands",
	[EVE_STAT_CONTROL_BYTES] = "bytes_control",
	[EVE_STAT_READ_BYTES] = "bytes_reads",
	[EVE_STAT_COPIED] = "pixels_copied",
	[EVE_STAT_FILLED] = "pixels_filled",
	[EVE_STAT_SCROLLED] = "pixels_scrolled",
	[EVE_STAT_BURST_RUNS] = "runs_in_bursts",
	[EVE_STAT_PLANNER] = "planner",
	[EVE_STAT_SPI_RATE] = "spi_bytes_per_s",
	[EVE_STAT_TRANSACTION_NS] = "spi_transaction_ns",
	[EVE_STAT_LONG_TRANSACTION_NS] = "spi_long_transaction_ns",
	[EVE_STAT_TIMINGS] = "spi_timings",
	[EVE_STAT_COMMAND_NS] = "command_ns",
	[EVE_STAT_CRC_RATE] = "crc_bytes_per_s",
	[EVE_STAT_SET_RATE] = "set_bytes_per_s",
	[EVE_STAT_COPY_RATE] = "copy_bytes_per_s",
	[EVE_STAT_ODD_COPY_RATE] = "unaligned_copy_bytes_per_s",
	[EVE_STAT_OVERLAP_DOWN] = "overlap_down",
	[EVE_STAT_OVERLAP_UP] = "overlap_up",
	[EVE_STAT_RECOVERED_COPRO] = "recovered_coprocessor",
	[EVE_STAT_RECOVERED_PIXELS] = "recovered_pixels",
};

static bool eve_update_use_crc(const struct eve_updater *updater)
{
	const struct eve_update_limits *limits = &updater->limits;

	return updater->queue.caps.crc_ok && !limits->no_copro && !limits->no_verify &&
	       !limits->no_reads;
}

static bool eve_update_use_copies(const struct eve_updater *updater)
{
	return eve_update_use_crc(updater) && updater->queue.caps.copy_ok &&
	       !updater->limits.no_copies && !updater->config.raw;
}

static unsigned int eve_update_savings(const struct eve_updater *updater)
{
	if (updater->config.raw)
		return 0;

	return EVE_SAVE_SCROLL | (eve_update_use_copies(updater) ? EVE_SAVE_COPIES : 0);
}

/* A failed self-test is a symptom for as long as its result stands. */
static void eve_update_report_selftest(struct eve_updater *updater)
{
	struct eve_queue *queue = &updater->queue;

	if (queue->no_reads || queue->io->found[EVE_UNREADABLE])
		return;

	if (!queue->caps.crc_ok)
		queue->io->found[EVE_CRC_UNPROVEN]++;
	else if (!queue->caps.copy_ok)
		queue->io->found[EVE_COPY_UNPROVEN]++;
}

/*
 * Clear a stall, and restart the co-processor unless the reads were at fault.
 * Returns whether there was one.
 */
static bool eve_update_recover(struct eve_updater *updater)
{
	struct eve_queue *queue = &updater->queue;
	int stall = eve_queue_clear_stall(queue);
	unsigned int *found = queue->io->found;

	if (!stall)
		return false;

	updater->stalled = true;
	if (stall != -EILSEQ) {
		queue->stats[EVE_STAT_RECOVERED_COPRO]++;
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

/*
 * Time the bus again if its speed seems to have changed, as a Pi 4's does with
 * the load. A busy CPU looks the same, so each false alarm doubles the pause.
 */
static void eve_update_retime(struct eve_updater *updater)
{
	struct eve_queue *queue = &updater->queue;
	u64 now = queue->io->ops->now(queue->io);
	u32 old = queue->caps.byte_ns;

	if (queue->mistimed < EVE_MISTIMED_MESSAGES || now < updater->retime_at ||
	    !updater->ram.has_scratch || queue->err)
		return;

	eve_time_bus(queue, EVE_STAGE, updater->mirror, EVE_RETIME_BYTES);
	if (abs_diff(old, queue->caps.byte_ns) > old / 8)
		updater->retime_pause = 0;
	updater->retime_pause = clamp_t(u64, 2 * updater->retime_pause, NSEC_PER_SEC,
					EVE_MAX_RETIME_NS);
	updater->retime_at = now + updater->retime_pause;
}

/**
 * eve_update_can_turn - whether the chip has the time to turn frames on their side
 * @width: of the glass
 * @height: of the glass
 * @line_clocks: the system clocks in one line of video
 *
 * No rate is published. This allows one clock, and so one memory read, a pixel.
 *
 * Return: true if &eve_update_config.rotation may be set.
 */
bool eve_update_can_turn(unsigned int width, unsigned int height, unsigned int line_clocks)
{
	return height >= 2 * EVE_MIN_WIDTH && width + EVE_LIST_CLOCKS <= line_clocks;
}

/**
 * eve_update_size - how much memory eve_update_init() needs
 *
 * Return: a size in bytes, too large for kmalloc().
 */
size_t eve_update_size(void)
{
	return sizeof(struct eve_updater);
}

/**
 * eve_update_init - set the update path up, without touching the chip
 * @memory: eve_update_size() zeroed bytes; nothing else is ever allocated
 * @io: the bus to the chip
 * @config: is copied
 *
 * Return: the handle, which lies in @memory.
 */
struct eve_updater *eve_update_init(void *memory, struct eve_io *io,
				    const struct eve_update_config *config)
{
	struct eve_updater *updater = memory;

	updater->config = *config;
	updater->queue.io = io;
	updater->queue.bt81x = config->bt81x;
	updater->queue.pclk = config->pclk;
	updater->ram.queue = &updater->queue;
	updater->ram.mirror = updater->mirror;
	updater->dlist.ram = &updater->ram;
	updater->dlist.frame_ns = config->frame_ns;
	updater->dlist.rotation = config->rotation;
	updater->draw.dlist = &updater->dlist;
	updater->draw.writer.ram = &updater->ram;
	updater->draw.writer.burst.queue = &updater->queue;

	return updater;
}

/**
 * eve_update_start - take over a chip whose set-up is done
 * @updater: the update path
 *
 * Tests and times the bus and the co-processor, which overwrites RAM_G. From
 * here on the bus must run at its final speed and the video must be running.
 * The screen is black until the first flush.
 *
 * Return: 0 or an errno.
 */
int eve_update_start(struct eve_updater *updater)
{
	unsigned int width = updater->config.width, height = updater->config.height;
	struct eve_queue *queue = &updater->queue;

	eve_queue_reset(queue);
	if (width < EVE_MIN_WIDTH || max(width, height) > EVE_MAX_SIZE ||
	    width * height * 2 > EVE_RAM_G_SIZE)
		eve_queue_fail(queue, -EINVAL, "the chip cannot show a bitmap of the panel's size");

	eve_dlist_blank(&updater->dlist);
	eve_time_bus(queue, EVE_RAM_G, updater->mirror, EVE_SELFTEST_SCRATCH);
	if (!queue->no_reads)
		eve_selftest_copro(queue, updater->mirror);
	if (queue->err)
		return queue->err;

	eve_update_report_selftest(updater);
	queue->stats[EVE_STAT_PLANNER] = eve_update_use_copies(updater);

	return 0;
}

/**
 * eve_update_flush - draw an update
 * @updater: the update path
 * @update: the new frame and its damage, after star_update_narrow(); not empty
 *
 * Return: 0 once the chip holds the new picture, or an errno.
 */
int eve_update_flush(struct eve_updater *updater, struct star_update *update)
{
	const struct star_frame *frame = &update->next;

	/* This is the first frame, or the mode has changed between full and half size. */
	if (frame->width != updater->dlist.width)
		eve_dlist_resize(&updater->dlist, frame->width, frame->height,
				 updater->config.width / frame->width);

	eve_update_retime(updater);
	eve_draw_frame(&updater->draw, update, eve_update_savings(updater));
	if (!eve_update_recover(updater))
		return updater->queue.err;

	/* After a stall, any row and the display list may be wrong. Send all raw. */
	eve_ram_invalidate(&updater->ram);
	eve_dlist_show(&updater->dlist);
	eve_draw_frame(&updater->draw, update, 0);

	return updater->queue.err;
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
	u64 most = (u64)updater->queue.caps.byte_ns * updater->ram.stride * EVE_SLOWEST_READ;
	u32 passed = min_t(u64, now - updater->checked_at, NSEC_PER_SEC);
	struct eve_io *io = updater->queue.io;
	unsigned int wrong = 0, i;

	updater->read_credit = min_t(s64, updater->read_credit, 0) + passed / EVE_READ_BACK_SHARE;
	for (i = 0; i < updater->ram.count && updater->read_credit > 0; i++) {
		u64 start = io->ops->now(io), took;

		/* At half size, the buffers that are out of sight will be shown again. */
		updater->read_slot = (updater->read_slot + 1) % updater->ram.count;
		if (updater->dlist.scale == 1 && !updater->dlist.in_use[updater->read_slot])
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

	for (y = 0; y < dlist->height; y++)
		if (!updater->ram.slots[dlist->shown[y]].valid)
			star_update_invalidate(update, y, y + 1);

	updater->queue.stats[EVE_STAT_RECOVERED_PIXELS] += wrong;

	return 0;
}

/**
 * eve_update_set_limits - give parts of the update path up, or take them back
 * @updater: the update path
 * @limits: is copied
 *
 * The picture is not disturbed. What has not passed the self-test of the last
 * start stays unused in any case.
 */
void eve_update_set_limits(struct eve_updater *updater, const struct eve_update_limits *limits)
{
	updater->limits = *limits;
	updater->queue.no_reads = limits->no_reads;
	updater->queue.stats[EVE_STAT_PLANNER] = eve_update_use_copies(updater);
}

/**
 * eve_update_scale_bus - follow a change of the write clock
 * @updater: the update path
 * @old_hz: the clock so far
 * @new_hz: the clock from now on
 *
 * The controller rounds the clock, so the bus is timed again before the next frame.
 */
void eve_update_scale_bus(struct eve_updater *updater, u32 old_hz, u32 new_hz)
{
	struct eve_queue *queue = &updater->queue;

	eve_time_set_byte_ns(queue, div_u64((u64)queue->caps.byte_ns * old_hz, new_hz));
	queue->mistimed = EVE_MISTIMED_MESSAGES;
	updater->retime_at = 0;
}

/**
 * eve_update_spi_rate - the speed of writes, as last measured
 * @updater: the update path
 *
 * Return: bytes a second.
 */
u64 eve_update_spi_rate(const struct eve_updater *updater)
{
	return updater->queue.stats[EVE_STAT_SPI_RATE];
}

/**
 * eve_update_error - explain the last errno
 * @updater: the update path
 *
 * Return: a phrase for the log.
 */
const char *eve_update_error(const struct eve_updater *updater)
{
	return updater->queue.why;
}

/**
 * eve_update_stat - step through the statistics; safe at any time
 * @updater: the update path
 * @index: from 0
 * @value: receives the value
 *
 * Return: its key, or NULL after the last.
 */
const char *eve_update_stat(const struct eve_updater *updater, unsigned int index,
			    u64 *value)
{
	if (index >= EVE_STAT_COUNT)
		return NULL;

	*value = updater->queue.stats[index];

	return eve_stat_names[index];
}
