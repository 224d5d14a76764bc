/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STAR_DITHER_H
#define STAR_DITHER_H

struct star_strip;

void star_dither_choose(const struct star_strip *strip);

#endif
