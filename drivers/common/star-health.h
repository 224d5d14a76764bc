/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The record of what a device has given up, and why.
 *
 * Each driver decides what to give up and when to try it again. A change reaches
 * the user only through star-health-publish.h, so a driver may try something
 * and take it back unseen.
 */

#ifndef STAR_HEALTH_H
#define STAR_HEALTH_H

#include <linux/bits.h>
#include <linux/compiler.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/stdarg.h>
#include <linux/string.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "../compat/compat-sprintf.h"
#include "star-error.h"

struct device;

/* What a driver can do without. Documentation/reliability.md explains each. */
enum star_feature {
	STAR_FEATURE_CHECKS,
	STAR_FEATURE_READS,
	STAR_FEATURE_READ_BACK,
	STAR_FEATURE_TOUCH_RANGE,
	/* EVE */
	STAR_FEATURE_COPIES,
	STAR_FEATURE_MOTION,
	STAR_FEATURE_MOTION_PROOF,
	STAR_FEATURE_READ_CLOCK,
	STAR_FEATURE_WRITE_CLOCK,
	STAR_FEATURE_RESET,
	STAR_FEATURE_COPROCESSOR,
	STAR_FEATURE_REGISTER_CHECK,
	STAR_FEATURE_VIDEO_CHECK,
	STAR_FEATURE_PIXEL_CHECK,
	STAR_FEATURE_INTERRUPT,
	/* SSD1963 */
	STAR_FEATURE_READ_SPEED,
	STAR_FEATURE_WRITE_SPEED,
	STAR_FEATURE_REGISTERS,
	STAR_FEATURE_PLL_LOCK,
	/* WF57M */
	STAR_FEATURE_PACING,
	STAR_FEATURE_ICON_ERASE,
	/* I2C touch */
	STAR_FEATURE_IDLE_READS,
	STAR_FEATURE_CHECKSUMS,
	STAR_FEATURE_COUNT,
	STAR_FEATURE_PROTOCOL,
	STAR_FEATURE_FORMAT,
	STAR_FEATURE_FINGERS,
	STAR_FEATURE_RANGE,
	STAR_FEATURE_IRQ,
	STAR_FEATURES
};

/**
 * struct star_degraded - the history of one feature
 * @why: the last reason for giving it up
 * @effect: what the log adds to that, or NULL
 * @times: how often it was given up
 * @calm_since: when it was last given up, or the cause of that was last seen
 */
struct star_degraded {
	struct star_error why;
	const char *effect;
	unsigned int times;
	ktime_t calm_since;
};

/**
 * struct star_health - the health of one device
 * @dev: the device
 * @no_checks: the user wants a plain driver, which never looks back at the chip
 * @notify: tells user space of a change
 * @lock: protects all below; no other lock is taken under it
 * @features: the history of each
 * @degraded: a bit for each feature that is given up
 * @reworded: those whose reason has changed since it was published
 * @published: @degraded, as the user sees it
 * @logged: those that have had their line in the log
 * @lost: the chip does not work, and is being retried
 */
struct star_health {
	struct device *dev;
	bool no_checks;
	struct delayed_work notify;
	struct mutex lock;	/* protects all below */
	struct star_degraded features[STAR_FEATURES];
	u64 degraded;
	u64 reworded;
	u64 published;
	u64 logged;
	bool lost;
};

/* Needs no lock in the code that gives up and restores @feature. */
static inline bool star_is_degraded(const struct star_health *health, enum star_feature feature)
{
	return health->degraded & BIT_ULL(feature);
}

/**
 * star_degrade - go on without a feature, until star_restore() or star_retry()
 * @health: the device's record
 * @feature: what is given up
 * @effect: a constant text for the log: what happens now, or what to check. May be NULL.
 * @fmt: the reason
 */
static inline __printf(4, 5)
void star_degrade(struct star_health *health, enum star_feature feature, const char *effect,
		  const char *fmt, ...)
{
	struct star_degraded *entry = &health->features[feature];
	struct star_error why;
	va_list args;

	va_start(args, fmt);
	vsnprintf(why.text, sizeof(why.text), fmt, args);
	va_end(args);

	mutex_lock(&health->lock);
	if (strcmp(why.text, entry->why.text))
		health->reworded |= BIT_ULL(feature);
	entry->why = why;
	entry->effect = effect;
	entry->times += !star_is_degraded(health, feature);
	entry->calm_since = ktime_get();
	health->degraded |= BIT_ULL(feature);
	mutex_unlock(&health->lock);
}

static inline void star_restore(struct star_health *health, enum star_feature feature)
{
	mutex_lock(&health->lock);
	health->degraded &= ~BIT_ULL(feature);
	mutex_unlock(&health->lock);
}

/* Restore a feature that was given up and has been calm for @calm_ms. Returns whether it did. */
static inline bool star_retry(struct star_health *health, enum star_feature feature,
			      unsigned int calm_ms)
{
	if (!star_is_degraded(health, feature) ||
	    ktime_before(ktime_get(), ktime_add_ms(health->features[feature].calm_since, calm_ms)))
		return false;

	star_restore(health, feature);

	return true;
}

/* A feature gets one line in the log. This grants another, so the caller limits the rate. */
static inline void star_log_again(struct star_health *health, enum star_feature feature)
{
	mutex_lock(&health->lock);
	health->logged &= ~BIT_ULL(feature);
	mutex_unlock(&health->lock);
}

#endif
