/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The proof that a chip draws ASTC as the encoder means it.
 */

#ifndef EVE_CHECK_ASTC_H
#define EVE_CHECK_ASTC_H

#include <linux/types.h>

#include "eve-frame-dlist.h"

/* The test picture needs glass of this many pixels each way. */
#define EVE_PROOF_SIDE		64

bool eve_prove_astc(struct eve_dlist *dlist, unsigned int width, unsigned int height);

#endif
