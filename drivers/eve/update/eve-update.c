// SPDX-License-Identifier: GPL-2.0-only
/*
 * The update path's entry points, but for the periodic check. eve-update.h
 * describes the layers below.
 */

#include <linux/errno.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "../eve-regs.h"
#include "bus/eve-bus.h"
#include "checks/eve-checks.h"
#include "eve-update.h"
#include "eve-updater.h"
#include "exact/eve-frame-draw.h"
#include "lossy/eve-lossy.h"

#define EVE_MIN_WIDTH		16
/* Of a line's system clocks, those that the longest list of an exact frame may take. */
#define EVE_LIST_CLOCKS		(2 * EVE_EXACT_LIST_WORDS)
/* The bus is timed again after this many messages in a row that belie its timing. */
#define EVE_MISTIMED_MESSAGES	4
#define EVE_RETIME_BYTES	2048
#define EVE_MAX_RETIME_NS	(64ULL * NSEC_PER_SEC)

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
	[EVE_STAT_LOSSY_FRAMES] = "frames_lossy",
	[EVE_STAT_PLANNER] = "planner",
	[EVE_STAT_MOTION] = "motion",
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

static bool eve_update_use_lossy(const struct eve_updater *updater)
{
	return updater->config.lossy && !updater->limits.no_lossy;
}

static unsigned int eve_update_savings(const struct eve_updater *updater)
{
	if (updater->config.raw)
		return 0;

	return EVE_SAVE_SCROLL | (eve_update_use_copies(updater) ? EVE_SAVE_COPIES : 0);
}

/*
 * Time the bus again if its speed seems to have changed, as a Pi 4's does with
 * the load. A busy CPU looks the same, so each false alarm doubles the pause.
 */
static void eve_update_retime(struct eve_updater *updater)
{
	struct eve_queue *queue = &updater->queue;
	u64 now = queue->io->ops->now(queue->io);
	u32 old = queue->io->caps.byte_ns;

	if (queue->mistimed < EVE_MISTIMED_MESSAGES || now < updater->retime_at ||
	    !updater->ram.has_scratch || queue->err)
		return;

	eve_time_bus(queue, EVE_STAGE, updater->mirror, EVE_RETIME_BYTES);
	if (abs_diff(old, queue->io->caps.byte_ns) > old / 8)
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
 * eve_update_can_be_lossy - whether the chip has the means to show lossy frames
 * @config: the size and rotation of the frames, and the chip
 *
 * Return: true if &eve_update_config.lossy may be set.
 */
bool eve_update_can_be_lossy(const struct eve_update_config *config)
{
	return eve_lossy_fits(config);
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
	updater->dlist.line_clocks = config->line_clocks;
	updater->dlist.frame_clocks = config->frame_clocks;
	updater->dlist.rotation = config->rotation;
	updater->draw.dlist = &updater->dlist;
	updater->draw.writer.ram = &updater->ram;
	updater->draw.writer.burst.queue = &updater->queue;
	eve_lossy_init(&updater->lossy, &updater->draw);

	return updater;
}

/**
 * eve_update_prove_lossy - find out whether the chip draws lossy frames right
 * @updater: the update path, before eve_update_start()
 * @proof: receives the answer
 *
 * The video must be running, with the glass disabled. The bus may be slow.
 *
 * Return: 0 or an errno.
 */
int eve_update_prove_lossy(struct eve_updater *updater, enum eve_proof *proof)
{
	eve_queue_reset(&updater->queue);
	*proof = eve_lossy_prove(&updater->dlist, updater->config.width, updater->config.height);

	return updater->queue.err;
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
	queue->io->stats[EVE_STAT_PLANNER] = eve_update_use_copies(updater);

	return 0;
}

/* After a stall, any row and the display list may be wrong. Send all raw, and exact. */
static int eve_update_conclude(struct eve_updater *updater, const struct star_update *update)
{
	if (!eve_update_recover(updater))
		return updater->queue.err;

	eve_ram_invalidate(&updater->ram);
	if (eve_update_is_lossy(updater)) {
		eve_lossy_end(&updater->lossy, update, 0);
	} else {
		eve_dlist_show(&updater->dlist);
		eve_draw_frame(&updater->draw, update, 0);
	}

	return updater->queue.err;
}

/**
 * eve_update_flush - draw an update
 * @updater: the update path
 * @update: the new frame and its damage, after star_update_narrow(); not empty
 *
 * Return: 0 once the chip holds the new picture, perhaps lossy, or an errno.
 */
int eve_update_flush(struct eve_updater *updater, struct star_update *update)
{
	const struct star_frame *frame = &update->next;
	unsigned int savings = eve_update_savings(updater);

	/* This is the first frame, or the mode has changed between full and half size. */
	if (frame->width != updater->dlist.width)
		eve_dlist_resize(&updater->dlist, frame->width, frame->height,
				 updater->config.width / frame->width);

	eve_update_retime(updater);
	if (eve_update_use_lossy(updater) && updater->dlist.scale == 1)
		eve_lossy_draw(&updater->lossy, update, savings);
	else if (eve_update_is_lossy(updater))
		eve_lossy_end(&updater->lossy, update, savings);
	else
		eve_draw_frame(&updater->draw, update, savings);

	return eve_update_conclude(updater, update);
}

/**
 * eve_update_is_lossy - whether the glass shows a lossy frame
 * @updater: the update path
 *
 * Return: true if eve_update_refine() is to be called between frames.
 */
bool eve_update_is_lossy(const struct eve_updater *updater)
{
	return eve_dlist_has_layer(&updater->dlist);
}

/**
 * eve_update_refine - make the parts of a lossy frame exact that have come to rest
 * @updater: the update path
 * @update: the frame that was last flushed
 * @more: is set if another call should follow at once, and not after a pause
 *
 * Return: 0 or an errno.
 */
int eve_update_refine(struct eve_updater *updater, const struct star_update *update, bool *more)
{
	unsigned int savings = eve_update_savings(updater);

	*more = false;
	if (!eve_update_is_lossy(updater))
		return updater->queue.err;

	if (eve_update_use_lossy(updater))
		*more = eve_lossy_refine(&updater->lossy, update, savings);
	else
		eve_lossy_end(&updater->lossy, update, savings);

	return eve_update_conclude(updater, update);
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
	updater->queue.io->stats[EVE_STAT_PLANNER] = eve_update_use_copies(updater);
	updater->queue.io->stats[EVE_STAT_MOTION] = eve_update_use_lossy(updater);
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

	eve_time_set_byte_ns(queue, div_u64((u64)queue->io->caps.byte_ns * old_hz, new_hz));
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
	return updater->queue.io->stats[EVE_STAT_SPI_RATE];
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

	*value = updater->queue.io->stats[index];

	return eve_stat_names[index];
}
