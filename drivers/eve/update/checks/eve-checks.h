/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The checks that the update path makes itself: that RAM_G holds what its mirror
 * says, that the co-processor works, and how fast it and the bus are.
 */

#ifndef EVE_CHECKS_H
#define EVE_CHECKS_H

#include <linux/time64.h>

#include "../exact/eve-row-ram.h"

/* Anything verified this long ago is verified now: by the next check a second has passed. */
#define EVE_OVERDUE_NS		(NSEC_PER_SEC - NSEC_PER_SEC / EVE_PARTS / 2)

bool eve_verify_due(struct eve_ram *ram, u64 now);
unsigned int eve_verify_all(struct eve_ram *ram, bool copies);
unsigned int eve_verify_read_back(struct eve_ram *ram, unsigned int slot);

#define EVE_SELFTEST_SCRATCH	8192

void eve_selftest_copro(struct eve_queue *queue, u8 *scratch);

void eve_time_set_byte_ns(struct eve_queue *queue, u32 byte_ns);
void eve_time_bus(struct eve_queue *queue, u32 address, const u8 *data, size_t size);
void eve_time_crc(struct eve_queue *queue);
void eve_time_copies(struct eve_queue *queue);

#endif
