// SPDX-License-Identifier: GPL-2.0-only
/*
 * The update path's entry points, and recovery from a stalled co-processor.
 * eve-update.h describes the layers below.
 */

#include <linux/errno.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/sprintf.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "eve-frame-draw.h"
#include "eve-check-selftest.h"
#include "../eve-regs.h"
#include "eve-update.h"
#include "eve-check-verify.h"

#define EVE_MIN_WIDTH		16
#define EVE_CHECKS_PER_SEC	(1000 / EVE_CHECK_MS)
/* Reading RAM_G back may take one part in this many of the time. */
#define EVE_READ_BACK_SHARE	125
/* A read that is this many times slower than a write was preempted; charge it no more. */
#define EVE_SLOWEST_READ	16
/*
 * The co-processor is no longer used after this many stalls. A good frame clears
 * the count, and so do %EVE_STALL_EXPIRY_CHECKS checks without a stall.
 */
#define EVE_MAX_STALLS		3
#define EVE_STALL_EXPIRY_CHECKS	(20 * EVE_CHECKS_PER_SEC)

/**
 * struct eve_updater - the state of the update path
 * @config: the caller's configuration
 * @queue: packs commands and writes into messages
 * @ram: the slots of RAM_G
 * @dlist: the display list
 * @draw: the state of the frame that is being drawn
 * @fallen_back: the fallback to raw updates has been logged
 * @stalls: recent stalls of the co-processor; see %EVE_MAX_STALLS
 * @stalled_at: the value of @checks at the last stall
 * @new_errors: stalls and false CRC alarms that eve_update_check() has yet to report
 * @checks: calls of eve_update_check()
 * @checked_at: the time of the last check, in ns
 * @fill_rows_at: when the fill rows were last dropped, in ns
 * @read_slot: the slot that was last read back
 * @read_credit: the nanoseconds that reading back may still take; negative if overdrawn
 * @mirror: the storage for &eve_ram.mirror
 */
struct eve_updater {
	struct eve_update_config config;
	struct eve_queue queue;
	struct eve_ram ram;
	struct eve_dlist dlist;
	struct eve_draw draw;
	bool fallen_back;
	unsigned int stalls;
	unsigned int stalled_at;
	unsigned int new_errors;
	unsigned int checks;
	u64 checked_at;
	u64 fill_rows_at;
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
	[EVE_STAT_PLANNER] = "planner",
	[EVE_STAT_SPI_RATE] = "spi_bytes_per_s",
	[EVE_STAT_TRANSACTION_NS] = "spi_transaction_ns",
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

static bool eve_update_use_planner(const struct eve_updater *updater)
{
	return updater->queue.caps.copro_ok && !updater->config.raw;
}

/*
 * Stop using the co-processor because of @failure, or use it again if that is
 * NULL. A failure that lasts across restarts is logged only once.
 */
static void eve_update_set_copro_state(struct eve_updater *updater, const char *symptom,
				       const char *failure)
{
	struct eve_io *io = updater->queue.io;
	char text[128];

	if (failure && !updater->fallen_back) {
		snprintf(text, sizeof(text), "%s (%s): falling back to raw updates",
			 symptom, failure);
		io->ops->notice(io, text);
	}
	updater->fallen_back = failure;
	updater->queue.caps.copro_ok = !failure;
	updater->queue.stats[EVE_STAT_PLANNER] = eve_update_use_planner(updater);
}

/* If the co-processor has stalled, restart it and return true. */
static bool eve_update_recover(struct eve_updater *updater)
{
	/* The co-processor hangs, and has finished no command since its last restart. */
	bool dead = updater->queue.err == -ETIMEDOUT && !updater->queue.done;

	if (!eve_queue_clear_stall(&updater->queue))
		return false;

	updater->queue.stats[EVE_STAT_RECOVERED_COPRO]++;
	updater->new_errors++;
	eve_queue_restart(&updater->queue);
	if (updater->checks - updater->stalled_at > EVE_STALL_EXPIRY_CHECKS)
		updater->stalls = 0;
	updater->stalled_at = updater->checks;
	if (++updater->stalls >= (dead ? 2 : EVE_MAX_STALLS) && !updater->queue.err) {
		eve_update_set_copro_state(updater, "too many stalls", updater->queue.why);
		updater->queue.caps.crc = 0;
	}

	return true;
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
	updater->ram.queue = &updater->queue;
	updater->ram.mirror = updater->mirror;
	updater->dlist.ram = &updater->ram;
	updater->draw.dlist = &updater->dlist;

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
	const char *failure;

	updater->stalls = 0;
	eve_queue_reset(queue);
	if (width < EVE_MIN_WIDTH || max(width, height) > EVE_MAX_SIZE ||
	    width * height * 2 > EVE_RAM_G_SIZE)
		eve_queue_fail(queue, -EINVAL, "the chip cannot show a bitmap of the panel's size");

	eve_dlist_blank(&updater->dlist);
	failure = eve_selftest_run(queue, updater->mirror);
	if (queue->err)
		return queue->err;

	eve_update_set_copro_state(updater, "self-test failed", failure);
	eve_plan_init(&updater->draw.plan, &updater->ram);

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

	eve_draw_frame(&updater->draw, update, eve_update_use_planner(updater));
	if (!eve_update_recover(updater)) {
		if (updater->draw.planned && updater->queue.done)
			updater->stalls = 0;
		return updater->queue.err;
	}

	/* The co-processor stalled, so any row and the display list may be wrong. Send all raw. */
	eve_ram_invalidate(&updater->ram);
	eve_dlist_show(&updater->dlist);
	eve_draw_frame(&updater->draw, update, false);

	return updater->queue.err;
}

/* Verify RAM_G by the co-processor's CRC. Returns the number of corrupt bands. */
static unsigned int eve_update_check_crc(struct eve_updater *updater, u64 now)
{
	struct eve_queue *queue = &updater->queue;
	unsigned int wrong = 0;
	bool clean;

	eve_queue_poll(queue);
	clean = eve_verify_due(&updater->ram, now);
	if (!eve_update_recover(updater)) {
		if (clean)
			return 0;
		/* A lost byte may have misaligned the FIFO, which makes every CRC wrong. */
		eve_queue_restart(queue);
	}

	/* Find all corrupt rows now, before a copy spreads them. */
	if (queue->caps.crc)
		wrong = eve_verify_all(&updater->ram);
	eve_update_recover(updater);
	/* Without a CRC, redrawing is quicker than finding what the failure has corrupted. */
	if (!queue->caps.crc)
		eve_ram_invalidate(&updater->ram);
	if (!clean && !wrong)
		updater->new_errors++;

	return wrong;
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
 * Return: the number of stalls and corrupt bands since the last call, which is
 * a measure of the wiring's quality, or an errno.
 */
int eve_update_check(struct eve_updater *updater, struct star_update *update)
{
	struct eve_dlist *dlist = &updater->dlist;
	struct eve_io *io = updater->queue.io;
	u64 now = io->ops->now(io);
	unsigned int wrong, y;

	updater->checks++;
	if (!dlist->active)
		return updater->queue.err;

	wrong = updater->queue.caps.crc ? eve_update_check_crc(updater, now) :
					  eve_update_check_read(updater, now);
	updater->checked_at = now;
	eve_update_refresh(updater, now, wrong || updater->new_errors);
	if (updater->queue.err)
		return updater->queue.err;

	for (y = 0; y < dlist->height; y++)
		if (!updater->ram.slots[dlist->shown[y]].valid)
			star_update_invalidate(update, y, y + 1);

	updater->queue.stats[EVE_STAT_RECOVERED_PIXELS] += wrong;
	wrong += updater->new_errors;
	updater->new_errors = 0;

	return wrong;
}

/**
 * eve_update_copro_ok - whether the co-processor can be relied on
 * @updater: the update path
 *
 * Return: false if it failed its self-test or has been given up since.
 */
bool eve_update_copro_ok(const struct eve_updater *updater)
{
	return updater->queue.caps.copro_ok;
}

/**
 * eve_update_spi_rate - the speed of writes, as measured at the last start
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
