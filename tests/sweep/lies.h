/* SPDX-License-Identifier: GPL-2.0-only */
/* The lies that a chip can tell a driver, and their names. */

#ifndef SWEEP_LIES_H
#define SWEEP_LIES_H

#include "trial.h"

struct lies {
	struct trial *trials;	/* those of one site lie side by side */
	unsigned int count;
};

/* Every lie about what was read and waited for in an honest trial, just run. */
struct lies lies_list(const struct verdict *honest);
/* Keep so many, picked by SEED. */
void lies_sample(struct lies *lies, unsigned int count);

/* Such as "low:0x302000:7", "slow:2" or "garble:100:1:live". Valid until the next call. */
const char *lie_name(const struct trial *trial);
bool lie_parse(const char *name, struct trial *trial);
/* Its site or wait in words. Valid until the next call. */
const char *lie_subject(const struct trial *trial);
bool lie_is_stuck_bit(const struct trial *trial);

#endif
