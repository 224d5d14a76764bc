/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef EXACT_H
#define EXACT_H

#include "workloads.h"

/*
 * What an RGB565 glass should show, with its low bits zero: the display core's
 * conversion of this picture alone, with no frame before it.
 */
void exact_picture(const struct canvas *client, unsigned int rotation, bool dither, u32 *glass);

#endif
