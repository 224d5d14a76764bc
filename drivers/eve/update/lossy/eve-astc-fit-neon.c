// SPDX-License-Identifier: GPL-2.0-only

#define STAR_LANES_NEON
#include "eve-astc-fit.c"
