// SPDX-License-Identifier: GPL-2.0-only
/*
 * SPI has no checksum, and only differences are sent: a lost bit would stay on
 * the glass, and copies would spread it. So RAM_G is compared with its mirror.
 *
 * Routine checks take one CRC of a part, which is a quarter of the slots. If it
 * is wrong, a CRC of each band of 16 slots finds what to send again.
 */

#include <linux/minmax.h>

#include "../bus/eve-bus.h"
#include "eve-checks.h"

/* The most rows to resend for one bad bit. */
#define EVE_BAND_ROWS		16

static bool eve_verify_crc_differs(struct eve_ram *ram, unsigned int first, unsigned int end)
{
	return first < end && !ram->queue->err &&
	       eve_fifo_crc_differs(ram->queue, eve_ram_address(ram, first, 0),
				    eve_ram_row(ram, first), (end - first) * ram->stride);
}

static bool eve_verify_bytes_differ(struct eve_ram *ram, unsigned int first, unsigned int end)
{
	return eve_queue_compare(ram->queue, eve_ram_address(ram, first, 0),
				 eve_ram_row(ram, first), (end - first) * ram->stride);
}

/* The first slot from @slot on that is not valid, or else @end. */
static unsigned int eve_verify_valid_end(const struct eve_ram *ram, unsigned int slot,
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
		last = eve_verify_valid_end(ram, first, end);
		if (eve_verify_crc_differs(ram, first, last))
			return false;
	}

	return true;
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

	return true;
}

/* Without copies to blame, either a write or the CRC is wrong. Reading back tells which. */
static void eve_verify_diagnose(struct eve_ram *ram, unsigned int first, unsigned int end,
				bool copies)
{
	unsigned int *found = ram->queue->io->found;

	if (copies)
		found[EVE_WRONG_CRC]++;
	else if (eve_verify_bytes_differ(ram, first, end))
		found[EVE_BAD_WRITE]++;
	else if (!ram->queue->err)
		found[EVE_FALSE_CRC]++;
}

/**
 * eve_verify_all - mark each band whose CRC is wrong as corrupt
 * @ram: RAM_G
 * @copies: copies and fills are in use
 *
 * Return: the number of such bands. However many, they are one symptom.
 */
unsigned int eve_verify_all(struct eve_ram *ram, bool copies)
{
	unsigned int wrong = 0, first, last;

	for (first = 0; first < ram->count; first = max(last, first + 1)) {
		last = eve_verify_valid_end(ram, first, min(first + EVE_BAND_ROWS, ram->count));
		if (!eve_verify_crc_differs(ram, first, last))
			continue;

		if (!wrong++)
			eve_verify_diagnose(ram, first, last, copies);
		eve_ram_mark_corrupt(ram, first, last);
	}

	return wrong;
}

/* Verify one slot without the co-processor. Returns the number of corrupt slots, 0 or 1. */
unsigned int eve_verify_read_back(struct eve_ram *ram, unsigned int slot)
{
	if (!ram->slots[slot].valid || !eve_verify_bytes_differ(ram, slot, slot + 1))
		return 0;

	eve_ram_mark_corrupt(ram, slot, slot + 1);

	return 1;
}
