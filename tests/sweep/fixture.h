/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A real driver and a chip's model, in virtual time, for a host test. Every
 * tests/sweep/NAME-test.c becomes the suite host/sweep-NAME. A case reads:
 *
 *	fixture_open("eve", "bridgetek,crystal", "crystal=1");
 *	CHECK_EQ(fixture_probe(), 0);
 *	CHECK_SHOWS(5000);
 *	CHECK_TAP(30, 40);
 *	CHECK_EQ(fixture_stat("restarts"), 0);
 *	CHECK_CLEAN();
 *
 * With V=1 in the environment the log, input events and violations are printed.
 * board.chip is the model, input_seen has the fingers and keys, kernel_log the
 * log, and kms_blank() and kms_set_brightness() act as a client would.
 * A name that nothing knows ends the program.
 */

#ifndef SWEEP_FIXTURE_H
#define SWEEP_FIXTURE_H

#include "board.h"
#include "ktap.h"
#include "setups.h"

struct fixture {
	const struct setup *setup;
	struct device *dev;
	bool powered, bound;
	u32 rotation;			/* of the picture on the glass */
	unsigned int width, height;	/* of the picture */
	u32 frame[MODEL_MAX_PIXELS];	/* 0xRRGGBB, row after row */
	char why[200];			/* the last look or tap failed */
};

extern struct fixture fixture;

/*
 * Close the fixture before, and build a set-up, without power yet. The words of
 * "properties" and "switches" come after the set-up's own; either may be NULL.
 */
void fixture_open(const char *setup, const char *properties, const char *switches);
/* Unbind the driver. Ends the program if that hangs. */
void fixture_unbind(void);
void fixture_close(void);

/* "name=value ...", for switches of the model or of &struct board, at any time. */
void fixture_set(const char *switches);
void fixture_fault(const char *name, u32 arg);
void fixture_power(bool on);
/*
 * Bind the driver, after a second of power if the chip has never had any, and
 * commit a first picture. Returns what probe did; ends the program if it hangs.
 */
int fixture_probe(void);
int fixture_suspend(void);
int fixture_resume(void);

void fixture_run(unsigned int ms);
unsigned int fixture_now_ms(void);

/* These change fixture.frame, and commit it. What they draw is the same in every run. */
void fixture_commit(void);
void fixture_fill(unsigned int x, unsigned int y, unsigned int width, unsigned int height, u32 rgb);
void fixture_scribble(unsigned int x, unsigned int y, unsigned int width, unsigned int height);
/* Move the area of detail left and up, and scribble on what that uncovers. */
void fixture_scroll(unsigned int dx, unsigned int dy);
unsigned int fixture_detail_width(void);
unsigned int fixture_detail_height(void);

/* From 0, which is dark, to 255. */
unsigned int fixture_light(void);
/* The glass is lit and shows fixture.frame exactly. */
bool fixture_shows(void);
bool fixture_shows_part(unsigned int x, unsigned int y, unsigned int width, unsigned int height);
/* Run until it does, or for that long. */
bool fixture_shows_within(unsigned int ms);

/* Turn a position in the picture into one on the glass. */
void fixture_to_glass(unsigned int *x, unsigned int *y);

/* Positions are pixels of the picture. These take no time. */
void fixture_touch(unsigned int id, unsigned int x, unsigned int y);
void fixture_lift(unsigned int id);
/* A report in hexadecimal, as the model's header describes it. */
void fixture_touch_raw(const char *hex);
/* A finger is down at that pixel or next to it, with the axes laid over the picture. */
bool fixture_finger_at(unsigned int x, unsigned int y);
/* Touch and lift. Returns whether one finger came down there, and went up again. */
bool fixture_tap(unsigned int x, unsigned int y);

/* A key of the driver's stats file. The text is NULL if there is no such key. */
const char *fixture_stat_text(const char *key);
bool fixture_stat_is(const char *key, const char *text);
long long fixture_stat(const char *key);
/* A file in the device's sysfs folder; valid until the next call. */
const char *fixture_sysfs(const char *name);
/* Returns 0 or an errno. */
int fixture_sysfs_write(const char *name, const char *text);
/* A counter of the model. */
u64 fixture_count(const char *name);
/* How many lines of the log contain the text. */
unsigned int fixture_logged(const char *text);

/* No rule of the chip or of the board was broken, and the kernel did not warn. */
bool fixture_clean(void);
#define CHECK_CLEAN()		CHECK_MSG(fixture_clean(), "%s", fixture.why)
#define CHECK_SHOWS(ms)		CHECK_MSG(fixture_shows_within(ms), "%s", fixture.why)
#define CHECK_TAP(x, y)		CHECK_MSG(fixture_tap(x, y), "%s", fixture.why)

/* Sets fixture.why, and returns false. */
__printf(1, 2) bool fixture_fail(const char *fmt, ...);
/* For fixture_open() and fixture_probe(). */
void fixture_reset_picture(void);
void fixture_first_picture(void);

#endif
