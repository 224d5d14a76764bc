// SPDX-License-Identifier: GPL-2.0-only
/* What the driver has given up, and why: for the log and for debugfs. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/seq_file.h>
#include <linux/stdarg.h>

#include "../compat/compat-sprintf.h"
#include "touch-internal.h"

static const struct {
	const char *key;
	const char *effect;
} star_touch_features[STAR_TOUCH_FEATURES] = {
	[STAR_TOUCH_CHECKS] = { "checks", "faults will not be noticed" },
	[STAR_TOUCH_IDLE_READS] = { "idle_reads", "leaving an idle chip alone" },
	[STAR_TOUCH_READ_BACK] = { "read_back", "going on regardless" },
	[STAR_TOUCH_CHECKSUMS] = { "checksums", "comparing each report with the last" },
	[STAR_TOUCH_COUNT] = { "count", "going by the records" },
	[STAR_TOUCH_PROTOCOL] = { "protocol", "trying the usual one" },
	[STAR_TOUCH_FORMAT] = { "format", "trying the usual one" },
	[STAR_TOUCH_FINGERS] = { "fingers", "assuming the usual number" },
	[STAR_TOUCH_RANGE] = { "range", "assuming the usual one" },
};

/**
 * star_touch_degrade() - go on without a feature, until star_touch_restore()
 * @ts: the chip
 * @feature: what is given up
 * @fmt: the reason, which is logged only the first time
 */
void star_touch_degrade(struct star_touch *ts, enum star_touch_feature feature,
			const char *fmt, ...)
{
	struct star_touch_degraded *degraded = &ts->degraded[feature];
	va_list args;

	va_start(args, fmt);
	vsnprintf(degraded->why, sizeof(degraded->why), fmt, args);
	va_end(args);

	if (!degraded->logged)
		dev_warn(&ts->client->dev, "%s; %s\n", degraded->why,
			 star_touch_features[feature].effect);
	degraded->logged = true;
}
EXPORT_SYMBOL_GPL(star_touch_degrade);

void star_touch_degraded_show(const struct star_touch *ts, struct seq_file *m)
{
	for (unsigned int i = 0; i < STAR_TOUCH_FEATURES; i++)
		if (ts->degraded[i].why[0])
			seq_printf(m, "degraded_%s=%s\n", star_touch_features[i].key,
				   ts->degraded[i].why);
}
