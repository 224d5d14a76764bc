/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The board, for programs in the guest. All times are the guest's.
 */

#ifndef RIG_H
#define RIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "ktap.h"

#define RIG_DIR		"/sys/kernel/debug/rig/"
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))

struct glass {
	uint32_t width;
	uint32_t height;
	uint32_t light;		/* 0 is dark, 255 the brightest */
	uint32_t pixels[];	/* 0xRRGGBB */
};

/* Aim what follows at one chip, as "rig -c" does; NULL for none. */
void rig_select(const char *chip);

/* A command as "rig" takes it. Returns 0 or a negative errno. */
KTAP_PRINTF(1, 2) int rig_try(const char *fmt, ...);
/* The same; bails out on an error. */
KTAP_PRINTF(1, 2) void rig(const char *fmt, ...);

/* A number from "rig stats" or "rig switches"; bails out if there is none. */
long long rig_stat(const char *key);
/* The glass as it is now; valid until the next call. */
const struct glass *rig_glass(void);

/* The sysfs folder of the chip's device, or on a real board the display's. Valid until the next call. */
const char *rig_device(void);
/* Return 0 or a negative errno; binding fails if the probe does. */
int rig_bind(void);
int rig_unbind(void);
/* Pick the allocations that may fail, by kernel functions on their stack, or NULL. */
void rig_aim_at_memory(const char *under, const char *spared);
/* Bind, and fail the one of those after this many; false if there was none. */
bool rig_bind_without_memory(unsigned int step);
/* Suspend to idle for this long. Returns the light in the middle of it. */
int rig_suspend(unsigned int ms);

/* The display's DRM minor, or -1. */
int driver_card(void);
/* A number from the display driver's stats file; bails out if there is none. */
long long driver_stat(const char *key);
/* Whether that file has this line, such as "state=on". */
bool driver_says(const char *line);
/* Wait until the driver has nothing left to send; false on a time-out. */
bool driver_idle(unsigned int timeout_ms);
/* The longest that this panel may take over a picture: $RIG_PATIENCE seconds. */
unsigned int rig_patience_ms(void);

/* Forget the kernel's log so far; count the later lines that hold some text. */
void log_mark(void);
int log_count(const char *text);

uint64_t now_ms(void);
void sleep_ms(unsigned int ms);
/* The value of a key in a file of key=value lines, or NULL; valid until the next call. */
const char *read_key(const char *path, const char *key);
/* These return a negative errno on failure. */
long long read_number(const char *path);
KTAP_PRINTF(2, 3) int write_file(const char *path, const char *fmt, ...);
/* The only path that matches a pattern, or NULL; valid until the next call. */
KTAP_PRINTF(1, 2) const char *find_path(const char *fmt, ...);

#endif
