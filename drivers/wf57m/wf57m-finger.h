/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Deriving touch and lift from polls on SPI.
 * Pure functions: this also compiles on the host.
 */

#ifndef WF57M_FINGER_H
#define WF57M_FINGER_H

#include <linux/types.h>

/* What a poll returns after the finger has lifted. The vendor does not document it. */
enum wf57m_idle_reply {
	WF57M_IDLE_UNKNOWN,
	WF57M_IDLE_NO_POINT,	/* anything but a valid point */
	WF57M_IDLE_LAST_POINT,	/* the last point, for ever */
};

/**
 * struct wf57m_finger - the state of the polled finger; starts zeroed
 * @down: the finger is on the glass
 * @x: the column of the last point
 * @y: the row of the last point
 * @blank: the last poll returned something other than a touch report
 * @idle_reply: what this firmware has been seen to return after a lift
 * @polled_ms: the time of the last poll, or 0 if that failed
 * @seen_ms: when a poll last returned a point, or 0 after a break in polling
 * @moved_ms: when the finger last moved or touched down
 * @lift_ms: when the finger will count as lifted
 */
struct wf57m_finger {
	bool down;
	u16 x, y;
	bool blank;
	enum wf57m_idle_reply idle_reply;
	u64 polled_ms, seen_ms, moved_ms, lift_ms;
};

void wf57m_finger_poll(struct wf57m_finger *finger, const u8 *report, u64 now_ms,
		       unsigned int release_ms);

#endif
