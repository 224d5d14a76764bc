/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the module sends. Pure functions: this also compiles on the host.
 *
 *	06		the command was carried out
 *	15		the command was refused
 *	41 XH XL YH YL	a finger is here
 *	40 41..44	a switch was pressed
 *	20		some switch was released
 *
 * Only the finger's report exists on SPI, where the host has to ask for it.
 */

#ifndef WF57M_REPLY_H
#define WF57M_REPLY_H

#include <linux/types.h>

#define WF57M_TOUCH_SIZE	5
#define WF57M_KEYS		4

enum wf57m_verdict {
	WF57M_NO_VERDICT,
	WF57M_ACCEPTED,
	WF57M_REJECTED,
};

enum wf57m_news {
	WF57M_NO_NEWS,
	WF57M_JUNK,
	WF57M_TOUCHED,
	WF57M_PRESSED,
	WF57M_RELEASED,
};

/* @x and @y are on the glass, and @key is below WF57M_KEYS. */
struct wf57m_reply {
	enum wf57m_verdict verdict;
	enum wf57m_news news;
	u16 x, y;
	u8 key;
};

/* Zero it to start between two messages. */
struct wf57m_parser {
	u8 message[WF57M_TOUCH_SIZE];
	unsigned int len;
	u16 last_y;
	bool astray;	/* the last byte may have been part of a broken report */
};

/* What a poll gets once the finger has gone, which nobody documents. */
enum wf57m_habit {
	WF57M_HABIT_UNKNOWN,
	WF57M_HABIT_FORGETS,	/* anything but a point */
	WF57M_HABIT_REPEATS,	/* the last point, for ever */
};

/**
 * struct wf57m_finger - a finger, as polls show it; zero it to start
 * @down: whether it is on the glass
 * @x: where it is, or last was
 * @y: likewise
 * @blank: the last answer was no report at all
 * @habit: of the firmware
 * @polled_ms: when a poll last worked, or 0
 * @seen_ms: when one last gave a point
 * @moved_ms: when that last was a new point, or a new touch
 * @lift_ms: when the finger counts as lifted
 */
struct wf57m_finger {
	bool down;
	u16 x, y;
	bool blank;
	enum wf57m_habit habit;
	u64 polled_ms, seen_ms, moved_ms, lift_ms;
};

enum wf57m_verdict wf57m_verdict_of(u8 byte);
struct wf57m_reply wf57m_parse_byte(struct wf57m_parser *parser, u8 byte, bool awaited);
void wf57m_finger_poll(struct wf57m_finger *finger, const u8 *report, u64 now_ms,
		       unsigned int release_ms);

#endif
