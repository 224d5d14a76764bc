/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the models of the I2C touch chips share: reset, fingers, scans, pulses.
 *
 * Pins: rst_n (pulled up), int_n (open drain).
 *
 * Switches
 *   ready_ms			from the next power-on or reset until the chip works
 *   deaf_reads 0		until then, and asleep, it gives 0: no ACK, 1: 0x00, 2: 0xff
 *   scan_us			from one frame to the next
 *   pulse_us 200		width of an interrupt pulse
 *   repeat 1			fingers that keep still are reported again
 *   width 800, height 480	of the glass
 *   invert_x, invert_y, swap_xy	how the sensor lies on it; inverted first
 *
 * Counters: frames, pulses, resets, and the present value of asleep.
 *
 * Faults; N is at least 1
 *   lose-pulse N		the next N frames come without their pulse
 *   lose-lift-pulse N		likewise the next N that hold a lift
 *   lose-lift N		the next N lifts are not reported
 *   empty-irq N		N pulses with no new frame
 *   clear			ends all of these
 *
 * Rule: reset-short.
 */

#ifndef TOUCH_CHIP_H
#define TOUCH_CHIP_H

#include <linux/minmax.h>
#include <linux/time64.h>

#include "model.h"

#define TOUCH_CHIP_IDS		64

enum { TOUCH_CHIP_RST_N, TOUCH_CHIP_INT_N };

/* Each chip's own waits follow these. */
enum { TOUCH_CHIP_WAIT_START, TOUCH_CHIP_WAIT_SCAN, TOUCH_CHIP_WAIT_OWN };
#define TOUCH_CHIP_WAITS(...)	{ "start-up", "scan", __VA_ARGS__, NULL }

/* The fingers that a plain driver must be able to follow; see model_ops.lie_harms. */
#define TOUCH_CHIP_PLAIN_FINGERS	2

/* The values are the FT5x06's. */
enum touch_chip_event { TOUCH_CHIP_LANDS, TOUCH_CHIP_LIFTS, TOUCH_CHIP_STAYS };

struct touch_chip_contact {
	u8 id, event;
	u16 x, y;		/* pixels, along the sensor's axes */
};

struct touch_chip_finger {
	bool down, reported;
	bool landed, lifted;	/* not yet reported, however brief */
	u16 x, y;
};

struct touch_chip_kind {
	u32 reset_ms;
	u32 ids, fingers;
	/* Put the chip's own state as reset leaves it. */
	void (*reset)(struct model *m);
	/* Show the host those down and then those lifted; count it in "frames". */
	void (*report)(struct model *m, const struct touch_chip_contact *contact, u32 count);
};

struct touch_chip {
	struct model model;
	const struct touch_chip_kind *kind;
	u32 ready_ms, deaf_reads, scan_us, pulse_us, repeat;
	u32 width, height, invert_x, invert_y, swap_xy;
	u64 frames, pulses, resets, asleep;

	bool powered, reset_low, reset_wired;
	bool paused;		/* answers, but does not scan */
	u64 reset_enough;	/* when the pin has been low for long enough */
	u64 started, ready_at;

	struct touch_chip_finger finger[TOUCH_CHIP_IDS];
	struct touch_chip_contact contact[TOUCH_CHIP_IDS];
	bool changed;
	u64 scan_due;
	u64 held_until;

	u64 pulse_start, pulse_end;
	u32 pulses_owed;
	u32 lose_pulses, lose_lift_pulses, lose_lifts;
};

#define TOUCH_CHIP_SWITCH(name, max)	{ #name, offsetof(struct touch_chip, name), max }
#define TOUCH_CHIP_COUNTER(name)	{ #name, offsetof(struct touch_chip, name) }

/* Whole tables: the shared entries, and then the chip's own. */
#define TOUCH_CHIP_SWITCHES(...) {							\
	TOUCH_CHIP_SWITCH(ready_ms, 600000), TOUCH_CHIP_SWITCH(deaf_reads, 2),		\
	TOUCH_CHIP_SWITCH(scan_us, 1000000), TOUCH_CHIP_SWITCH(pulse_us, 5000),		\
	TOUCH_CHIP_SWITCH(width, 4096), TOUCH_CHIP_SWITCH(height, 4096),		\
	TOUCH_CHIP_SWITCH(invert_x, 1), TOUCH_CHIP_SWITCH(invert_y, 1),			\
	TOUCH_CHIP_SWITCH(swap_xy, 1), TOUCH_CHIP_SWITCH(repeat, 1),			\
	__VA_ARGS__, { }								\
}

#define TOUCH_CHIP_COUNTERS(...) {							\
	TOUCH_CHIP_COUNTER(frames), TOUCH_CHIP_COUNTER(pulses),				\
	TOUCH_CHIP_COUNTER(resets), TOUCH_CHIP_COUNTER(asleep),				\
	__VA_ARGS__, { }								\
}

extern const char *const touch_chip_pins[];

static inline struct touch_chip *to_touch_chip(struct model *m)
{
	return container_of(m, struct touch_chip, model);
}

void touch_chip_init(struct touch_chip *t, const struct touch_chip_kind *kind);
void touch_chip_restart(struct touch_chip *t);
bool touch_chip_ready(const struct touch_chip *t);
/* Count a message. False if it is not for this chip, or the chip is dead. */
bool touch_chip_addressed(struct touch_chip *t, bool match, size_t len);
/* Answer as a chip that is not listening. */
bool touch_chip_deaf(const struct touch_chip *t, bool read, u8 *data, size_t len);
/* The chip is slow to start, and a host that waits this long finds it deaf. */
bool touch_chip_starts_late(const struct touch_chip *t, u32 wait_ms);
void touch_chip_pulse(struct touch_chip *t);
/* Keep the next frame back for a while, since the host has yet to read something. */
void touch_chip_hold(struct touch_chip *t, bool hold);

/* Hooks for struct model_ops. */
void touch_chip_power(struct model *m, bool on);
u64 touch_chip_next_event(struct model *m);
void touch_chip_advance(struct model *m);
void touch_chip_pin_write(struct model *m, unsigned int pin, int level);
int touch_chip_pin_read(struct model *m, unsigned int pin);
int touch_chip_touch(struct model *m, u32 id, u32 x, u32 y);
int touch_chip_lift(struct model *m, u32 id);
int touch_chip_fault(struct model *m, const char *name, u32 arg);

#endif
