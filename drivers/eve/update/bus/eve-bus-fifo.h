/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The co-processor's FIFO. Commands are queued like writes, but run later, so
 * each gets a sequence number to wait on.
 */

#ifndef EVE_BUS_FIFO_H
#define EVE_BUS_FIFO_H

#include <linux/types.h>

#include "eve-bus-queue.h"

u32 eve_fifo_command(struct eve_queue *queue, u32 opcode, u32 a, u32 b, u32 c, u32 ticks);
void eve_fifo_wait(struct eve_queue *queue, u32 seqno);
void eve_fifo_drain(struct eve_queue *queue);
bool eve_fifo_crc_differs(struct eve_queue *queue, u32 address, const u8 *want, u32 len);
void eve_fifo_restart(struct eve_queue *queue);
void eve_fifo_init(struct eve_queue *queue);

#endif
