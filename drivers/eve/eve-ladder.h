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

/* The steps, in the order in which they are tried. eve-ladder.c has their table. */
enum eve_step_id {
	EVE_STEP_NO_COPIES,
	EVE_STEP_NO_MOTION,
	EVE_STEP_SLOW_READS,
	EVE_STEP_SLOW_WRITES,
	EVE_STEP_RESET,
	EVE_STEP_NO_COPRO,
	EVE_STEP_NO_ODD_BITS,
	EVE_STEP_NO_VIDEO_CHECK,
	EVE_STEP_NO_PIXEL_CHECK,
	EVE_STEP_NO_READS,
	EVE_STEPS
};

/**
 * struct eve_step_state - the history of one step
 * @why: the symptom for which the step is in force, in words; NULL if it is not
 * @times: how often it has come into force
 * @calm_since: when it was taken, or one of its symptoms was last seen
 */
struct eve_step_state {
	const char *why;
	unsigned int times;
	ktime_t calm_since;
};

/**
 * struct eve_ladder - where a module stands on the ladder
 * @steps: the history of each step
 * @counts: how often each symptom was seen since its entry in @counted_since
 * @counted_since: when each count began
 * @misreads: reads that another read contradicted
 * @slowdowns: times that the write clock was lowered
 * @hang_resets: resets of the chip for a co-processor that hung
 */
struct eve_ladder {
	struct eve_step_state steps[EVE_STEPS];
	unsigned int counts[EVE_SYMPTOMS];
	ktime_t counted_since[EVE_SYMPTOMS];
	unsigned long misreads;
	unsigned long slowdowns;
	unsigned long hang_resets;
};

static inline bool eve_ladder_taken(const struct eve_ladder *ladder, enum eve_step_id id)
{
	return ladder->steps[id].why;
}

void eve_ladder_apply(struct eve_device *eve);
int eve_ladder_climb(struct eve_device *eve, bool *climbed);
void eve_ladder_descend(struct eve_device *eve);
void eve_ladder_show_stats(const struct eve_device *eve, struct seq_file *m);

#endif
