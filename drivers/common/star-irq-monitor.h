/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Whether a touch controller's interrupt line works.
 *
 * A line is dead when polling finds touches that raised no interrupt, and stuck
 * when it raises interrupts with no touch. The driver polls in both cases.
 */

#ifndef STAR_IRQ_MONITOR_H
#define STAR_IRQ_MONITOR_H

#include <linux/types.h>

/**
 * struct star_irq_monitor - the recent record of an interrupt line
 * @max_missed: the value of @missed at which the line is dead
 * @max_spurious: the value of @spurious at which the line is stuck
 * @missed: touches in a row that came without an interrupt
 * @spurious: interrupts in a row that came without a touch
 */
struct star_irq_monitor {
	unsigned int max_missed;
	unsigned int max_spurious;
	unsigned int missed;
	unsigned int spurious;
};

static inline bool star_irq_is_dead(const struct star_irq_monitor *monitor)
{
	return monitor->missed >= monitor->max_missed;
}

static inline bool star_irq_is_stuck(const struct star_irq_monitor *monitor)
{
	return monitor->spurious >= monitor->max_spurious;
}

/* An interrupt announced a touch, or the line gets another chance. */
static inline void star_irq_reset(struct star_irq_monitor *monitor)
{
	monitor->missed = 0;
	monitor->spurious = 0;
}

/* The line was quiet for a while, so it is not stuck. */
static inline void star_irq_note_quiet(struct star_irq_monitor *monitor)
{
	monitor->spurious = 0;
}

/* A touch came with no interrupt. Returns true when that makes the line dead. */
static inline bool star_irq_note_missed(struct star_irq_monitor *monitor)
{
	return !star_irq_is_dead(monitor) && ++monitor->missed == monitor->max_missed;
}

/* An interrupt came with no touch. Returns true when that makes the line stuck. */
static inline bool star_irq_note_spurious(struct star_irq_monitor *monitor)
{
	return !star_irq_is_stuck(monitor) && ++monitor->spurious == monitor->max_spurious;
}

#endif
