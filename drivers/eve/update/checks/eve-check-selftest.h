/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The self-test of the co-processor, run at each start.
 */

#ifndef EVE_CHECK_SELFTEST_H
#define EVE_CHECK_SELFTEST_H

#include "../bus/eve-bus-queue.h"

#define EVE_SELFTEST_SCRATCH	8192

void eve_selftest_copro(struct eve_queue *queue, u8 *scratch);

#endif
