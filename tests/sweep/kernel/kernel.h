/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stand-in for the kernel, under which the unchanged drivers run on the host
 * in virtual time. It is included ahead of every file, and the kernel headers
 * that those name are empty. It holds what the drivers use, and no more.
 *
 * It does not model:
 * - Races. There is one CPU, and a task runs until it sleeps, waits or calls
 *   cond_resched(). Nothing checks the order of locks, or atomic context.
 * - The CPU's time. Only sleeps, delays and the buses take any, and a sleep
 *   ends as early as it may.
 * - KMS, fbdev, poll(), PWM, regulators, pin control or failed allocations.
 * - More than one chip, faults of the wires, or a Pi 5's posted GPIO writes.
 * The rig's suites cover those under a real kernel.
 */

#ifndef SWEEP_KERNEL_H
#define SWEEP_KERNEL_H

#include "../../host/ssd1963/services.h"

#include "helpers.h"
#include "tasks.h"
#include "work.h"
#include "device.h"
#include "log.h"
#include "gpio.h"
#include "buses.h"
#include "input.h"
#include "drm.h"

#endif
