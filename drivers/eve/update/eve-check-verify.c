// SPDX-License-Identifier: GPL-2.0-only
/*
 * SPI has no checksum, and only differences are sent: a lost bit would stay on
 * the glass, and copies would spread it. So RAM_G is compared with its mirror.
 */

#include <linux/crc32.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../eve-regs.h"
#include "eve-check-verify.h"

/* The most rows to resend for one bad bit. */
#define EVE_BAND_ROWS		16

/* Returns false if the chip's CRC of some slots differs from the mirror's; true on an error. */
static bool eve_verify_run(struct eve_ram *ram, unsigned int first, unsigned int end)
{
	u32 address = eve_ram_address(ram, first, 0), len = (end - first) * ram->stride;
	struct eve_queue *queue = ram->queue;
	u32 seqno;

	if (!len || queue->err)
		return true;

	seqno = eve_queue_command(queue, EVE_CMD_MEMCRC, address, len, 0, len * queue->caps.crc);
	eve_queue_send_and_sleep(queue);

	return eve_queue_result(queue, seqno) == ~crc32_le(~0, ram->mirror + address, len) ||
	       queue->err;
}

/* The first slot from @slot on that is not valid, or else @end. */
static unsigned int eve_verify_run_end(const struct eve_ram *ram, unsigned int slot,
				       unsigned int end)
{
	while (slot < end && ram->slots[slot].valid)
		slot++;

	return slot;
}

static bool eve_verify_part(struct eve_ram *ram, unsigned int part)
{
	unsigned int size = eve_ram_part_size(ram), end = min((part + 1) * size, ram->count);
	unsigned int first, last;

	for (first = part * size; first < end; first = last + 1) {
		last = eve_verify_run_end(ram, first, end);
		if (!eve_verify_run(ram, first, last))
			return false;
	}

	return true;
}

/*
 * Whether the FIFO's read pointer is where the driver expects. After a lost
 * command, results are read from the wrong place, and on a still picture the old
 * CRCs that lie there can be exactly the expected ones.
 */
static bool eve_verify_fifo_in_sync(struct eve_queue *queue)
{
	return eve_queue_read32(queue, EVE_REG_CMD_READ) ==
	       queue->queued * EVE_COMMAND_SIZE % EVE_RAM_CMD_SIZE || queue->err;
}

/**
 * eve_verify_due - verify the part that has waited longest, and any that is overdue
 * @ram: RAM_G
 * @now: the current time, in ns
 *
 * Return: false if something is wrong; eve_verify_all() finds out what.
 */
bool eve_verify_due(struct eve_ram *ram, u64 now)
{
	unsigned int oldest = 0, part;

	for (part = 1; part < EVE_PARTS; part++)
		if (ram->verified_at[part] < ram->verified_at[oldest])
			oldest = part;

	for (part = 0; part < EVE_PARTS; part++) {
		if (part != oldest && now - ram->verified_at[part] < EVE_OVERDUE_NS)
			continue;
		if (!eve_verify_part(ram, part))
			return false;
		if (!ram->queue->err)
			ram->verified_at[part] = now;
	}

	return eve_verify_fifo_in_sync(ram->queue);
}

/* Mark each band of slots whose CRC is wrong as corrupt. Returns the number of such bands. */
unsigned int eve_verify_all(struct eve_ram *ram)
{
	unsigned int wrong = 0, first, last;

	for (first = 0; first < ram->count; first = max(last, first + 1)) {
		last = eve_verify_run_end(ram, first, min(first + EVE_BAND_ROWS, ram->count));
		if (!eve_verify_run(ram, first, last)) {
			eve_ram_mark_corrupt(ram, first, last);
			wrong++;
		}
	}

	return wrong;
}

/* Verify one slot without the co-processor. Returns the number of corrupt slots, 0 or 1. */
unsigned int eve_verify_read_back(struct eve_ram *ram, unsigned int slot)
{
	u32 at = eve_ram_address(ram, slot, 0), end = at + ram->stride;
	u8 data[EVE_IO_MAX_READ];

	for (; at < end && ram->slots[slot].valid; at += sizeof(data)) {
		size_t len = min_t(size_t, end - at, sizeof(data));

		eve_queue_read(ram->queue, at, data, len);
		if (memcmp(data, ram->mirror + at, len) && !ram->queue->err) {
			eve_ram_mark_corrupt(ram, slot, slot + 1);
			return 1;
		}
	}

	return 0;
}
