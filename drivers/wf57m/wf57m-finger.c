// SPDX-License-Identifier: GPL-2.0-only
/*
 * The module has no report for a lift. Once the finger has gone, a poll may
 * return garbage, zeros or the last point, depending on the firmware. So a
 * point that changes is always a touch, and a point that repeats is one only
 * for a limited time. The limit depends on what the firmware has been seen to
 * do.
 */

#include "wf57m-finger.h"
#include "wf57m-reply.h"

/*
 * A point that repeats for this long is stale, since real fingers jitter. A gap
 * this long between two polls means that polling was stopped.
 */
#define WF57M_STILL_MS		2000
/* Firmware that has shown a lift still gets a limit, as a loose wire can fake a lift. */
#define WF57M_REST_MS		10000

/*
 * Whether a reply holds a real point. (0, 0) may be the firmware's way to
 * report no touch, so it counts only directly after a reply that was not a
 * report, or while a recent touch at (0, 0) continues.
 */
static bool wf57m_finger_is_point(const struct wf57m_finger *finger, struct wf57m_reply reply,
				  u64 now_ms)
{
	if (reply.event != WF57M_EVENT_TOUCH)
		return false;
	if (reply.x || reply.y || finger->blank)
		return true;

	return finger->down && !finger->x && !finger->y &&
	       now_ms - finger->moved_ms < WF57M_STILL_MS;
}

/* Whether a point, the same as the last, means that the finger is still there. */
static bool wf57m_finger_still_down(struct wf57m_finger *finger, u64 now_ms)
{
	bool shows_lifts = finger->idle_reply == WF57M_IDLE_NO_POINT;

	if (finger->idle_reply == WF57M_IDLE_LAST_POINT || (!finger->down && !shows_lifts))
		return false;
	if (!finger->down)
		finger->moved_ms = now_ms;
	if (now_ms - finger->moved_ms < (shows_lifts ? WF57M_REST_MS : WF57M_STILL_MS))
		return true;

	finger->idle_reply = WF57M_IDLE_LAST_POINT;

	return false;
}

/**
 * wf57m_finger_poll - take the answer to a poll on SPI
 * @finger: the finger's state
 * @report: the five bytes, or NULL if the poll failed
 * @now_ms: the time, above 0
 * @release_ms: how long a finger stays down after its last point
 */
void wf57m_finger_poll(struct wf57m_finger *finger, const u8 *report, u64 now_ms,
		       unsigned int release_ms)
{
	struct wf57m_reply reply = report ? wf57m_parse_touch(report) : (struct wf57m_reply){};
	/* During a break in polling the module may have been touched or reset. */
	bool consecutive = finger->polled_ms && now_ms - finger->polled_ms < WF57M_STILL_MS;

	if (wf57m_finger_is_point(finger, reply, now_ms)) {
		bool moved = consecutive && (reply.x != finger->x || reply.y != finger->y ||
					     (finger->blank && !reply.x && !reply.y));

		if (moved)
			finger->moved_ms = now_ms;
		if (moved || wf57m_finger_still_down(finger, now_ms))
			finger->lift_ms = now_ms + release_ms;
		finger->seen_ms = now_ms;
		finger->x = reply.x;
		finger->y = reply.y;
	} else if (!report || !consecutive) {
		finger->seen_ms = 0;
	} else if (finger->seen_ms && finger->seen_ms != finger->polled_ms &&
		   now_ms - finger->seen_ms > release_ms) {
		/* Two polls without a point are a lift; one could be corruption. */
		finger->idle_reply = WF57M_IDLE_NO_POINT;
	}

	finger->blank = reply.event == WF57M_EVENT_JUNK;
	finger->polled_ms = report ? now_ms : 0;
	finger->down = now_ms < finger->lift_ms;
}
