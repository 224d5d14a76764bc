/* SPDX-License-Identifier: GPL-2.0-only */
/* One life of a driver, under one lie of its chip. */

#ifndef SWEEP_TRIAL_H
#define SWEEP_TRIAL_H

#include "models/model.h"

struct trial {
	struct model_lie lie;
	bool live;		/* it begins once the picture is up and touch works */
};

struct verdict {
	bool failed;
	bool excused;		/* from some demand, since a plain driver would suffer too */
	bool told;		/* the lie changed something */
	char why[240];
	char log[256];		/* the last line */
	/* What the driver has read since the picture came up. */
	u32 num_live_sites, live_sites[MODEL_MAX_SITES];
	/* And before. */
	u32 num_first_sites, first_sites[MODEL_MAX_SITES];
};

/* On a fixture that has just been opened. The driver is left unbound. */
void trial_run(const struct trial *trial, struct verdict *verdict);

#endif
