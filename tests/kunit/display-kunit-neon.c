// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/display/star-strip-neon.c"
