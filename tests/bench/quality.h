/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Two flaws that a mean error hides: stripes in a gradient, and still parts
 * that are blurred while something else moves.
 */

#ifndef QUALITY_H
#define QUALITY_H

#include "workloads.h"

/**
 * struct stillness - what each pixel of a trace has done so far
 * @last: the last frame
 * @age: frames since the pixel changed
 * @moved: it has changed twice within three frames
 * @inexact: set by the caller once the glass has shown it wrong
 */
struct stillness {
	struct canvas last;
	u8 *age;
	u8 *moved;
	u8 *inexact;
};

void stillness_init(struct stillness *still, int width, int height);
void stillness_add(struct stillness *still, const struct canvas *frame, bool first);
/* The pixels, more than 16 from any that moved, that were ever inexact. */
unsigned int stillness_count(const struct stillness *still);
void stillness_free(struct stillness *still);

/* In 8-bit levels; 0 if the frame has no gentle gradient. The glass is a multiple of its size. */
double banding(const struct canvas *frame, const struct canvas *glass);

#endif
