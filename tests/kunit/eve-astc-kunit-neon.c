// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/eve/update/eve-astc-fit-neon.c"
