/* SPDX-License-Identifier: GPL-2.0-only */
/* The ways in which a chip is wired and described. */

#ifndef SWEEP_SETUPS_H
#define SWEEP_SETUPS_H

#include "models/model.h"

struct setup {
	const char *name;
	const struct model_ops *model;
	const struct bus_type *bus;
	const char *properties;		/* see properties_add() */
	const char *switches;		/* see fixture_set() */
	bool picture, touch;
	bool motion;			/* updates and live lies come in the middle of a film */
	/* The corner of the glass in which pictures have detail; 0: all of it. */
	unsigned int detail_width, detail_height;
	unsigned int sample;		/* how many lies take about two seconds */
};

/* Ends with an empty entry. */
extern const struct setup setups[];

/* Gives up on the program if there is none of that name. */
const struct setup *setup_find(const char *name);

#endif
