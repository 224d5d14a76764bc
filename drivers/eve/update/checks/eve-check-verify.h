/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Verifying that RAM_G holds what its mirror says.
 */

#ifndef EVE_CHECK_VERIFY_H
#define EVE_CHECK_VERIFY_H

#include <linux/time64.h>

#include "../exact/eve-row-ram.h"

/* Anything verified this long ago is verified now: by the next check a second has passed. */
#define EVE_OVERDUE_NS		(NSEC_PER_SEC - NSEC_PER_SEC / EVE_PARTS / 2)

bool eve_verify_due(struct eve_ram *ram, u64 now);
unsigned int eve_verify_all(struct eve_ram *ram, bool copies);
unsigned int eve_verify_read_back(struct eve_ram *ram, unsigned int slot);

#endif
