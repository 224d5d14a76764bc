/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The recovery ladder: which remedy each symptom gets, and when what was given
 * up is tried again.
 */

#ifndef EVE_LADDER_H
#define EVE_LADDER_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "update/eve-symptom.h"

struct eve_device;
struct seq_file;

/**
 * struct eve_ladder - the symptoms so far. The steps in force are in &struct star_health.
 * @counts: how often each symptom was seen since its entry in @counted_since
 * @counted_since: when each count began
 * @misreads: reads that another read contradicted
 * @slowdowns: times that the write clock was lowered
 * @hang_resets: resets of the chip for a co-processor that hung
 */
struct eve_ladder {
	unsigned int counts[EVE_SYMPTOMS];
	ktime_t counted_since[EVE_SYMPTOMS];
	unsigned long misreads;
	unsigned long slowdowns;
	unsigned long hang_resets;
};

void eve_ladder_apply(struct eve_device *eve);
int eve_ladder_climb(struct eve_device *eve, bool *climbed);
void eve_ladder_descend(struct eve_device *eve);
void eve_ladder_show_stats(const struct eve_device *eve, struct seq_file *m);

#endif
