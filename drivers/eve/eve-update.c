// SPDX-License-Identifier: GPL-2.0-only
/*
 * The update path's entry points, and what it does when the chip fails it.
 */

#include <linux/errno.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/sprintf.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "eve-draw.h"
#include "eve-measure.h"
#include "eve-regs.h"
#include "eve-update.h"
#include "eve-verify.h"

#define EVE_MIN_WIDTH		16
#define EVE_CHECKS_PER_ROUND	(1000 / EVE_CHECK_MS)
/* Reading RAM_G back may take one part in this many of the time. */
#define EVE_READ_BACK_SHARE	125
/* A read that takes this many times as long as a write was held up by something else. */
#define EVE_SLOWEST_READ	16
/* A co-processor that stalls this often, with no good frame or calm spell between, is given up. */
#define EVE_MAX_STALLS		3
#define EVE_CALM_CHECKS		(20 * EVE_CHECKS_PER_ROUND)

/**
 * struct eve_updater - the update path
 * @config: as given
 * @queue: the way to the chip
 * @ram: its memory
 * @screen: its display list
 * @draw: work space for a frame
 * @fallen_back: the log has said that the co-processor is not used
 * @stalls: since the last good frame or calm spell
 * @stalled_at: the count of checks at the last of them
 * @troubles: stalls and garbled checks that no check has reported yet
 * @checks: how many there have been
 * @checked_at: the time of the last
 * @solids_at: when the solids were last dropped
 * @read_slot: the last that was read back
 * @read_credit: the nanoseconds that reading back may take; a debt if negative
 * @mirror: of RAM_G
 */
struct eve_updater {
	struct eve_update_config config;
	struct eve_queue queue;
	struct eve_ram ram;
	struct eve_screen screen;
	struct eve_draw draw;
	bool fallen_back;
	unsigned int stalls;
	unsigned int stalled_at;
	unsigned int troubles;
	unsigned int checks;
	u64 checked_at;
	u64 solids_at;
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

static bool eve_update_planned(const struct eve_updater *eve)
{
	return eve->queue.traits.sound && !eve->config.raw;
}

/* Note the co-processor's flaw, or NULL for none. A lasting one is logged once. */
static void eve_update_judge(struct eve_updater *eve, const char *symptom, const char *flaw)
{
	struct eve_io *io = eve->queue.io;
	char text[128];

	if (flaw && !eve->fallen_back) {
		snprintf(text, sizeof(text), "%s (%s): falling back to raw updates", symptom, flaw);
		io->ops->notice(io, text);
	}
	eve->fallen_back = flaw;
	eve->queue.traits.sound = !flaw;
	eve->queue.stats[EVE_STAT_PLANNER] = eve_update_planned(eve);
}

/* If the co-processor has stalled, restart it and return true. */
static bool eve_update_recover(struct eve_updater *eve)
{
	/* It hangs, and has not finished one command since it was restarted. */
	bool dead = eve->queue.err == -ETIMEDOUT && !eve->queue.done;

	if (!eve_queue_forgive(&eve->queue))
		return false;

	eve->queue.stats[EVE_STAT_RECOVERED_COPRO]++;
	eve->troubles++;
	eve_queue_restart(&eve->queue);
	if (eve->checks - eve->stalled_at > EVE_CALM_CHECKS)
		eve->stalls = 0;
	eve->stalled_at = eve->checks;
	if (++eve->stalls >= (dead ? 2 : EVE_MAX_STALLS) && !eve->queue.err) {
		eve_update_judge(eve, "too many stalls", eve->queue.why);
		eve->queue.traits.crc = 0;
	}

	return true;
}

/**
 * eve_update_size - how much memory eve_update_init() needs
 * @config: as there
 *
 * Return: a size in bytes, too large for kmalloc().
 */
size_t eve_update_size(const struct eve_update_config *config)
{
	return sizeof(struct eve_updater);
}

/**
 * eve_update_init - set the update path up, without touching the chip
 * @memory: eve_update_size() zeroed bytes; nothing else is ever allocated
 * @io: the way to the chip
 * @config: is copied
 *
 * Return: the handle, which lies in @memory.
 */
struct eve_updater *eve_update_init(void *memory, struct eve_io *io,
				    const struct eve_update_config *config)
{
	struct eve_updater *eve = memory;

	eve->config = *config;
	eve->queue.io = io;
	eve->queue.bt81x = config->bt81x;
	eve->ram.queue = &eve->queue;
	eve->ram.mirror = eve->mirror;
	eve->screen.ram = &eve->ram;
	eve->draw.screen = &eve->screen;

	return eve;
}

/**
 * eve_update_start - take over a chip whose set-up is done
 * @eve: the update path
 *
 * Tests and times the bus and the co-processor, which overwrites RAM_G. From
 * here on the bus must run at its final speed and the video must be running.
 * The screen is black until the first flush.
 *
 * Return: 0 or an errno.
 */
int eve_update_start(struct eve_updater *eve)
{
	unsigned int width = eve->config.width, height = eve->config.height;
	struct eve_queue *queue = &eve->queue;
	const char *flaw;

	eve->stalls = 0;
	eve_queue_open(queue);
	if (width < EVE_MIN_WIDTH || max(width, height) > EVE_MAX_SIZE ||
	    width * height * 2 > EVE_RAM_G_SIZE)
		eve_queue_fail(queue, -EINVAL, "the chip cannot show a bitmap of the panel's size");

	eve_screen_blank(&eve->screen);
	flaw = eve_measure(queue, eve->mirror);
	if (queue->err)
		return queue->err;

	eve_update_judge(eve, "self-test failed", flaw);
	eve_plan_init(&eve->draw.plan, &eve->ram);

	return 0;
}

/**
 * eve_update_flush - draw an update
 * @eve: the update path
 * @update: narrowed and not empty
 *
 * Return: 0 once the chip holds the new picture, or an errno.
 */
int eve_update_flush(struct eve_updater *eve, struct star_update *update)
{
	const struct star_frame *frame = &update->next;

	if (frame->width != eve->screen.width)
		eve_screen_reset(&eve->screen, frame->width, frame->height,
				 eve->config.width / frame->width);

	eve_draw_frame(&eve->draw, update, eve_update_planned(eve));
	if (!eve_update_recover(eve)) {
		if (eve->draw.planned && eve->queue.done)
			eve->stalls = 0;
		return eve->queue.err;
	}

	/* Any part of the frame may be missing, and so may its list. */
	eve_ram_forget(&eve->ram);
	eve_screen_show(&eve->screen);
	eve_draw_frame(&eve->draw, update, false);

	return eve->queue.err;
}

static unsigned int eve_update_check_crc(struct eve_updater *eve, u64 now)
{
	struct eve_queue *queue = &eve->queue;
	unsigned int wrong = 0;
	bool clean;

	eve_queue_poll(queue);
	clean = eve_verify_due(&eve->ram, now);
	if (!eve_update_recover(eve)) {
		if (clean)
			return 0;
		/* A lost byte may have put the FIFO out of step, which spoils every CRC. */
		eve_queue_restart(queue);
	}

	/* Find all the damage now, lest it be copied. */
	if (queue->traits.crc)
		wrong = eve_verify_all(&eve->ram);
	eve_update_recover(eve);
	/* Reading back would take long to find what the co-processor did as it failed. */
	if (!queue->traits.crc)
		eve_ram_forget(&eve->ram);
	if (!clean && !wrong)
		eve->troubles++;

	return wrong;
}

/* Reads are timed, since their clock may be far below that of the writes. */
static unsigned int eve_update_check_read(struct eve_updater *eve, u64 now)
{
	u64 most = (u64)eve->queue.traits.byte_ns * eve->ram.stride * EVE_SLOWEST_READ;
	u32 passed = min_t(u64, now - eve->checked_at, NSEC_PER_SEC);
	struct eve_io *io = eve->queue.io;
	unsigned int wrong = 0, i;

	eve->read_credit = min_t(s64, eve->read_credit, 0) + passed / EVE_READ_BACK_SHARE;
	for (i = 0; i < eve->ram.count && eve->read_credit > 0; i++) {
		u64 start = io->ops->now(io), took;

		/* At half size, the buffers that are out of sight will be shown again. */
		eve->read_slot = (eve->read_slot + 1) % eve->ram.count;
		if (eve->screen.scale == 1 && !eve->screen.taken[eve->read_slot])
			continue;

		wrong += eve_verify_read(&eve->ram, eve->read_slot);
		took = io->ops->now(io) - start;
		eve->read_credit -= min(took, most);
	}

	return wrong;
}

/* Neither the solids nor the list are checked; they are cheap to make again. */
static void eve_update_refresh(struct eve_updater *eve, u64 now, bool suspect)
{
	if (suspect || now - eve->solids_at >= EVE_OVERDUE_NS) {
		eve_ram_drop_solids(&eve->ram);
		eve->solids_at = now;
	}
	if (suspect || now - eve->screen.listed_at >= EVE_OVERDUE_NS)
		eve_screen_show(&eve->screen);
}

/**
 * eve_update_check - compare the next part of RAM_G with what it should hold
 * @eve: the update path
 * @update: rows that differ are invalidated in it
 *
 * A co-processor that has faulted or hangs is restarted, here as in a flush.
 *
 * Return: how many such faults and wrong bands were met since the last call,
 * which tells how good the wires are, or an errno.
 */
int eve_update_check(struct eve_updater *eve, struct star_update *update)
{
	struct eve_screen *screen = &eve->screen;
	struct eve_io *io = eve->queue.io;
	u64 now = io->ops->now(io);
	unsigned int wrong, y;

	eve->checks++;
	if (!screen->listed)
		return eve->queue.err;

	wrong = eve->queue.traits.crc ? eve_update_check_crc(eve, now) :
					eve_update_check_read(eve, now);
	eve->checked_at = now;
	eve_update_refresh(eve, now, wrong || eve->troubles);
	if (eve->queue.err)
		return eve->queue.err;

	for (y = 0; y < screen->height; y++)
		if (!eve->ram.slots[screen->shown[y]].known)
			star_update_invalidate(update, y, y + 1);

	eve->queue.stats[EVE_STAT_RECOVERED_PIXELS] += wrong;
	wrong += eve->troubles;
	eve->troubles = 0;

	return wrong;
}

/**
 * eve_update_sound - whether the co-processor can be relied on
 * @eve: the update path
 *
 * Return: false if it failed its self-test or has been given up since.
 */
bool eve_update_sound(const struct eve_updater *eve)
{
	return eve->queue.traits.sound;
}

/**
 * eve_update_error - explain the last errno
 * @eve: the update path
 *
 * Return: a phrase for the log.
 */
const char *eve_update_error(const struct eve_updater *eve)
{
	return eve->queue.why;
}

/**
 * eve_update_stat - step through the statistics; safe at any time
 * @eve: the update path
 * @index: from 0
 * @value: receives the value
 *
 * Return: its key, or NULL after the last.
 */
const char *eve_update_stat(const struct eve_updater *eve, unsigned int index,
			    u64 *value)
{
	if (index >= EVE_STAT_COUNT)
		return NULL;

	*value = eve->queue.stats[index];

	return eve_stat_names[index];
}
