// SPDX-License-Identifier: GPL-2.0-only
/*
 * The reply parser. Messages have neither length nor checksum, and each first
 * byte also occurs inside coordinates, so only position and range tell them
 * apart.
 */

#include <linux/math.h>
#include <linux/unaligned.h>

#include "wf57m-proto.h"
#include "wf57m-reply.h"

#define WF57M_ACK		0x06
#define WF57M_NAK		0x15
#define WF57M_RELEASE		0x20
#define WF57M_PRESS		0x40
#define WF57M_TOUCH		0x41
#define WF57M_FIRST_KEY		0x41

/* Where each byte is in a touch report. */
enum { WF57M_AT_XH = 1, WF57M_AT_XL, WF57M_AT_YH, WF57M_AT_YL };

#define WF57M_NEARBY		8

/* No real finger keeps to one pixel for so long, and no poll takes so long. */
#define WF57M_STILL_MS		2000
/* The limit once lifts have been seen, which a loose wire can fake. */
#define WF57M_REST_MS		10000

enum wf57m_verdict wf57m_verdict_of(u8 byte)
{
	if (byte == WF57M_ACK)
		return WF57M_ACCEPTED;

	return byte == WF57M_NAK ? WF57M_REJECTED : WF57M_NO_VERDICT;
}

static struct wf57m_reply wf57m_parse_touch(const u8 *report)
{
	u16 x = get_unaligned_be16(report + WF57M_AT_XH);
	u16 y = get_unaligned_be16(report + WF57M_AT_YH);

	if (report[0] != WF57M_TOUCH || x >= WF57M_WIDTH || y >= WF57M_HEIGHT)
		return (struct wf57m_reply){ .news = WF57M_JUNK };

	return (struct wf57m_reply){ .news = WF57M_TOUCHED, .x = x, .y = y };
}

static struct wf57m_reply wf57m_parse_first(struct wf57m_parser *parser, u8 byte)
{
	/* In what is left of a broken report, a coordinate can pass for a press. */
	bool in_step = !parser->len && !parser->astray;
	bool starts = byte == WF57M_TOUCH || (byte == WF57M_PRESS && in_step);

	parser->astray = !starts && (parser->len || byte != WF57M_RELEASE);
	parser->len = 0;
	if (!starts)
		return (struct wf57m_reply){
			.news = byte == WF57M_RELEASE ? WF57M_RELEASED : WF57M_JUNK
		};

	parser->message[parser->len++] = byte;

	return (struct wf57m_reply){};
}

/* Whether the byte can be the next of a message that has begun. */
static bool wf57m_parse_fits(const struct wf57m_parser *parser, u8 byte)
{
	if (!parser->len)
		return false;
	if (parser->message[0] == WF57M_PRESS)
		return byte >= WF57M_FIRST_KEY && byte < WF57M_FIRST_KEY + WF57M_KEYS;
	if (parser->len == WF57M_AT_XH)
		return byte <= WF57M_WIDTH >> 8;
	if (parser->len == WF57M_AT_YH)
		return byte <= WF57M_HEIGHT >> 8;

	return true;
}

static struct wf57m_reply wf57m_parse_whole(struct wf57m_parser *parser)
{
	struct wf57m_reply reply = wf57m_parse_touch(parser->message);

	parser->len = 0;
	parser->last_y = reply.y;

	return reply;
}

/* Where five bytes that pass for a report may hide a verdict, else 0. */
static unsigned int wf57m_parse_suspect(const u8 *message)
{
	if (wf57m_verdict_of(message[WF57M_AT_YL]))
		return WF57M_AT_YL;

	return wf57m_verdict_of(message[WF57M_AT_XL]) && !message[WF57M_AT_YL] ? WF57M_AT_XL : 0;
}

/* Such a report was held back. This byte is its true end, or else comes after it. */
static struct wf57m_reply wf57m_parse_held(struct wf57m_parser *parser, u8 byte)
{
	unsigned int at = wf57m_parse_suspect(parser->message);
	enum wf57m_verdict verdict = wf57m_verdict_of(byte);
	/* It is the next report or a release, unless the finger was about in that row. */
	bool next = (byte == WF57M_TOUCH || byte == WF57M_RELEASE) &&
		    abs_diff(parser->last_y, (u16)byte) > WF57M_NEARBY;
	struct wf57m_reply reply;

	if (!verdict && !next) {
		verdict = wf57m_verdict_of(parser->message[at]);
		parser->message[at] = 0;
		parser->message[WF57M_AT_YL] = byte;
	}

	reply = wf57m_parse_whole(parser);
	reply.verdict = verdict;
	/* A release is said only once, so it matters more than the point. */
	if (next)
		reply.news = wf57m_parse_first(parser, byte).news ?: reply.news;

	return reply;
}

/* A byte that does not go on with a message as it stands. */
static struct wf57m_reply wf57m_parse_misfit(struct wf57m_parser *parser, u8 byte, bool awaited)
{
	struct wf57m_reply reply = { .verdict = wf57m_verdict_of(byte) };

	if (reply.verdict) {
		parser->astray = false;
		return reply;
	}

	reply.verdict = wf57m_verdict_of(parser->message[WF57M_AT_XL]);
	if (!awaited || parser->len != WF57M_AT_YH || !reply.verdict)
		return wf57m_parse_first(parser, byte);

	/* What passed for the low byte of x was the verdict. */
	parser->message[WF57M_AT_XL] = byte;

	return reply;
}

/**
 * wf57m_parse_byte - take the next byte from the UART
 * @parser: the state
 * @byte: the byte
 * @awaited: a verdict is due, and may come in the middle of another message
 *
 * Return: what this byte completes: a verdict, news, both or neither.
 */
struct wf57m_reply wf57m_parse_byte(struct wf57m_parser *parser, u8 byte, bool awaited)
{
	if (parser->len == WF57M_TOUCH_SIZE)
		return wf57m_parse_held(parser, byte);
	if (!wf57m_parse_fits(parser, byte))
		return wf57m_parse_misfit(parser, byte, awaited);

	if (parser->message[0] == WF57M_PRESS) {
		parser->len = 0;
		return (struct wf57m_reply){ .news = WF57M_PRESSED, .key = byte - WF57M_FIRST_KEY };
	}

	parser->message[parser->len++] = byte;
	if (parser->len < WF57M_TOUCH_SIZE || (awaited && wf57m_parse_suspect(parser->message)))
		return (struct wf57m_reply){};

	return wf57m_parse_whole(parser);
}

/* Zeros may be how the module says "nothing", unless it has just said so otherwise. */
static bool wf57m_finger_is_point(const struct wf57m_finger *finger, struct wf57m_reply reply,
				  u64 now_ms)
{
	if (reply.news != WF57M_TOUCHED)
		return false;
	if (reply.x || reply.y || finger->blank)
		return true;

	return finger->down && !finger->x && !finger->y &&
	       now_ms - finger->moved_ms < WF57M_STILL_MS;
}

/* Whether a point, the same as the last, means that the finger is still there. */
static bool wf57m_finger_rests(struct wf57m_finger *finger, u64 now_ms)
{
	bool forgets = finger->habit == WF57M_HABIT_FORGETS;

	if (finger->habit == WF57M_HABIT_REPEATS || (!finger->down && !forgets))
		return false;
	if (!finger->down)
		finger->moved_ms = now_ms;
	if (now_ms - finger->moved_ms < (forgets ? WF57M_REST_MS : WF57M_STILL_MS))
		return true;

	finger->habit = WF57M_HABIT_REPEATS;

	return false;
}

/**
 * wf57m_finger_poll - take the answer to a poll on SPI
 * @finger: the state
 * @report: the five bytes, or NULL if the poll failed
 * @now_ms: the time, above 0
 * @release_ms: how long a finger stays down with no sign of it
 */
void wf57m_finger_poll(struct wf57m_finger *finger, const u8 *report, u64 now_ms,
		       unsigned int release_ms)
{
	struct wf57m_reply reply = report ? wf57m_parse_touch(report) : (struct wf57m_reply){};
	/* After a break the module may have been touched, or reset, unseen. */
	bool follows = finger->polled_ms && now_ms - finger->polled_ms < WF57M_STILL_MS;

	if (wf57m_finger_is_point(finger, reply, now_ms)) {
		bool moved = follows && (reply.x != finger->x || reply.y != finger->y ||
					 (finger->blank && !reply.x && !reply.y));

		if (moved)
			finger->moved_ms = now_ms;
		if (moved || wf57m_finger_rests(finger, now_ms))
			finger->lift_ms = now_ms + release_ms;
		finger->seen_ms = now_ms;
		finger->x = reply.x;
		finger->y = reply.y;
	} else if (!report || !follows) {
		finger->seen_ms = 0;
	} else if (finger->seen_ms && finger->seen_ms != finger->polled_ms &&
		   now_ms - finger->seen_ms > release_ms) {
		/* It took more than one answer, which could have been garbled. */
		finger->habit = WF57M_HABIT_FORGETS;
	}

	finger->blank = reply.news == WF57M_JUNK;
	finger->polled_ms = report ? now_ms : 0;
	finger->down = now_ms < finger->lift_ms;
}
