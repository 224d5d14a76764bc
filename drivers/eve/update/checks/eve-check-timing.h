/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Timing the bus and the co-processor, for the costs in &struct eve_caps.
 */

#ifndef EVE_CHECK_TIMING_H
#define EVE_CHECK_TIMING_H

#include <linux/types.h>

#include "../bus/eve-bus-queue.h"

void eve_time_set_byte_ns(struct eve_queue *queue, u32 byte_ns);
void eve_time_bus(struct eve_queue *queue, u32 address, const u8 *data, size_t size);
void eve_time_crc(struct eve_queue *queue);
void eve_time_copies(struct eve_queue *queue);

#endif
