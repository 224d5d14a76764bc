/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a device's health reaches the user: the log, the "health" and "degraded"
 * files in sysfs, a uevent, and the statistics.
 */

#ifndef STAR_HEALTH_PUBLISH_H
#define STAR_HEALTH_PUBLISH_H

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/cleanup.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/jiffies.h>
#include <linux/kobject.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "../compat/compat-sprintf.h"
#include "star-health.h"

/* Changes within this time share one uevent, so that a loose wire cannot flood udev. */
#define STAR_HEALTH_NOTIFY_MS	100

/* Scripts match on these names. */
static inline const char *star_feature_name(enum star_feature feature)
{
	static const char *const names[STAR_FEATURES] = {
		[STAR_FEATURE_CHECKS] = "checks",
		[STAR_FEATURE_READS] = "reads",
		[STAR_FEATURE_READ_BACK] = "read_back",
		[STAR_FEATURE_TOUCH_RANGE] = "touch_range",
		[STAR_FEATURE_COPIES] = "copies",
		[STAR_FEATURE_MOTION] = "motion",
		[STAR_FEATURE_MOTION_PROOF] = "motion",
		[STAR_FEATURE_READ_CLOCK] = "read_clock",
		[STAR_FEATURE_WRITE_CLOCK] = "write_clock",
		[STAR_FEATURE_COPROCESSOR] = "coprocessor",
		[STAR_FEATURE_REGISTER_CHECK] = "register_check",
		[STAR_FEATURE_VIDEO_CHECK] = "video_check",
		[STAR_FEATURE_PIXEL_CHECK] = "pixel_check",
		[STAR_FEATURE_INTERRUPT] = "interrupt",
		[STAR_FEATURE_READ_SPEED] = "read_speed",
		[STAR_FEATURE_WRITE_SPEED] = "write_speed",
		[STAR_FEATURE_REGISTERS] = "registers",
		[STAR_FEATURE_PLL_LOCK] = "pll_lock",
		[STAR_FEATURE_PACING] = "pacing",
		[STAR_FEATURE_ICON_ERASE] = "icon_erase",
		[STAR_FEATURE_IDLE_READS] = "idle_reads",
		[STAR_FEATURE_CHECKSUMS] = "checksums",
		[STAR_FEATURE_COUNT] = "count",
		[STAR_FEATURE_PROTOCOL] = "protocol",
		[STAR_FEATURE_FORMAT] = "format",
		[STAR_FEATURE_FINGERS] = "fingers",
		[STAR_FEATURE_RANGE] = "range",
		[STAR_FEATURE_IRQ] = "irq",
	};

	return names[feature];
}

/* The user is not told of a used-up reset, which takes nothing away, nor of one name twice. */
static inline u64 star_health_visible(const struct star_health *health)
{
	u64 hidden = BIT_ULL(STAR_FEATURE_RESET);

	if (star_is_degraded(health, STAR_FEATURE_MOTION))
		hidden |= BIT_ULL(STAR_FEATURE_MOTION_PROOF);

	return health->degraded & ~hidden;
}

/* Make the record known. This is cheap if nothing has changed. */
static inline void star_health_publish(struct star_health *health)
{
	u64 visible;

	guard(mutex)(&health->lock);

	visible = star_health_visible(health);
	if (visible != health->published || (visible & health->reworded))
		schedule_delayed_work(&health->notify, msecs_to_jiffies(STAR_HEALTH_NOTIFY_MS));
	health->published = visible;
	health->reworded = 0;

	/* What a failing start gives up on its way would only bury the cause. */
	if (health->lost)
		return;

	for (u64 left = visible & ~health->logged; left; left &= left - 1) {
		const struct star_degraded *entry = &health->features[__ffs64(left)];

		dev_warn(health->dev, "%s%s%s\n", entry->why.text, entry->effect ? "; " : "",
			 entry->effect ?: "");
	}
	health->logged |= visible;
}

/* The same, for the display core and the touch core, which know whether the chip works. */
static inline void star_health_update(struct star_health *health, bool lost)
{
	scoped_guard(mutex, &health->lock) {
		if (lost != health->lost)
			schedule_delayed_work(&health->notify,
					      msecs_to_jiffies(STAR_HEALTH_NOTIFY_MS));
		health->lost = lost;
	}
	star_health_publish(health);
}

static inline const char *star_health_word(struct star_health *health)
{
	guard(mutex)(&health->lock);

	return health->lost ? "lost" : health->published ? "degraded" : "ok";
}

static inline ssize_t star_health_emit_degraded(struct star_health *health, char *buf)
{
	int len = 0;

	guard(mutex)(&health->lock);
	for (u64 left = health->published; left; left &= left - 1)
		len += sysfs_emit_at(buf, len, "%s %s\n", star_feature_name(__ffs64(left)),
				     health->features[__ffs64(left)].why.text);

	return len;
}

static inline void star_health_show_stats(struct star_health *health, struct seq_file *m)
{
	guard(mutex)(&health->lock);
	for (u64 left = health->published; left; left &= left - 1)
		seq_printf(m, "degraded_%s=%s\n", star_feature_name(__ffs64(left)),
			   health->features[__ffs64(left)].why.text);
}

static inline void star_health_notify(struct work_struct *work)
{
	struct star_health *health = container_of(work, struct star_health, notify.work);
	char word[sizeof("HEALTH=degraded")];
	char *envp[2] = { word, NULL };

	snprintf(word, sizeof(word), "HEALTH=%s", star_health_word(health));
	sysfs_notify(&health->dev->kobj, NULL, "health");
	sysfs_notify(&health->dev->kobj, NULL, "degraded");
	kobject_uevent_env(&health->dev->kobj, KOBJ_CHANGE, envp);
}

/* Call this first in probe, so that an unbind stops all that publishes before @health. */
static inline int star_health_init(struct star_health *health, struct device *dev)
{
	health->dev = dev;
	mutex_init(&health->lock);
	health->no_checks = device_property_read_bool(dev, "linux,no-checks");
	if (health->no_checks)
		star_degrade(health, STAR_FEATURE_CHECKS, "faults are neither noticed nor repaired",
			     "checks=off is set");

	return devm_delayed_work_autocancel(dev, &health->notify, star_health_notify);
}

#endif
