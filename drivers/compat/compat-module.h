/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STAR_COMPAT_MODULE_H
#define STAR_COMPAT_MODULE_H

#include <linux/module.h>

/* 6.13: a namespace is given as a string. */
#ifndef STAR_HAVE_NAMESPACE_STRING
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns)	MODULE_INFO(import_ns, ns)
#endif

#endif
