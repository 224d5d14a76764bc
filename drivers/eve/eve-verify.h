/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef EVE_VERIFY_H
#define EVE_VERIFY_H

#include <linux/time64.h>

#include "eve-ram.h"

/* What was last looked at this long ago cannot wait for the next check. */
#define EVE_OVERDUE_NS		(NSEC_PER_SEC - NSEC_PER_SEC / EVE_PARTS / 2)

bool eve_verify_due(struct eve_ram *ram, u64 now);
unsigned int eve_verify_all(struct eve_ram *ram);
unsigned int eve_verify_read(struct eve_ram *ram, unsigned int slot);

#endif
