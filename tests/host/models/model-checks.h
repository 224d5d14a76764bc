/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One chip model under test, and checks on it.
 */

#ifndef MODEL_CHECKS_H
#define MODEL_CHECKS_H

#include "ktap.h"
#include "models/model.h"

extern struct model *chip;

/* Replace the chip with an unpowered one. The old one must have broken no rule. */
void chip_new(const struct model_ops *ops);
void chip_set(const char *name, u32 value);
u64 chip_count(const char *name);
int chip_fault(const char *name, u32 arg);
void chip_lie(u32 kind, u32 site, u32 bit);
void chip_garble(u32 rate, u32 seed);
/* Make the wait of this name slow. */
void chip_slow(const char *wait);
u32 chip_harms(void);
bool chip_has_site(u32 site);
const char *chip_site_name(u32 site);
void chip_wait(u64 ns);
const struct model_glass *chip_glass(void);
u32 chip_pixel(u32 x, u32 y);

/* The last rule broken is this one; violations are then forgotten. */
#define CHECK_BROKE(rule)	chip_check_broke(rule, __FILE__, __LINE__)
#define CHECK_CLEAN()		chip_check_broke(NULL, __FILE__, __LINE__)
void chip_check_broke(const char *rule, const char *file, int line);

/* As RUN(), and no violation may be left over. */
#define RUN_CLEAN(function)	(function(), CHECK_CLEAN(), ktap_result("%s", #function))

#endif
