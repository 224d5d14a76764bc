/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Blocks with known pixels, to prove that a chip draws what the encoder means.
 */

#ifndef EVE_ASTC_PROOF_H
#define EVE_ASTC_PROOF_H

#include <linux/types.h>

#include "eve-astc-format.h"

/* One block for each mode, then one of a single colour. */
#define EVE_ASTC_PROOF_BLOCKS		(EVE_ASTC_MODES + 1)

/* Correct decoders differ by this in a channel, as they may round to 8 bits or truncate. */
#define EVE_ASTC_PROOF_TOLERANCE	1

void eve_astc_proof_block(unsigned int index, u8 *out, u32 *pixels);

#endif
