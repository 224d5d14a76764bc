// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/eve/update/lossy/eve-astc-fit-neon.c"
