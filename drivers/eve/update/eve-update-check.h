/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the frames' way shares with the periodic check.
 */

#ifndef EVE_UPDATE_CHECK_H
#define EVE_UPDATE_CHECK_H

#include <linux/types.h>

struct eve_updater;

void eve_update_report_selftest(struct eve_updater *updater);
bool eve_update_recover(struct eve_updater *updater);

#endif
