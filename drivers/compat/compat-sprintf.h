/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STAR_COMPAT_SPRINTF_H
#define STAR_COMPAT_SPRINTF_H

/* The order matters: in early 6.12 releases, sprintf.h uses va_list without its header. */
#include <linux/stdarg.h>
#include <linux/sprintf.h>

#endif
