// SPDX-License-Identifier: GPL-2.0-only
/*
 * The reply parser. Messages have no length and no checksum, and every start
 * byte can also occur as a coordinate. So bytes are told apart by their
 * position and range alone. An ACK or NAK may even arrive inside another
 * message.
 */

#include <linux/math.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "wf57m-reply.h"

#define WF57M_BYTE_ACK		0x06
#define WF57M_BYTE_NAK		0x15
#define WF57M_BYTE_RELEASE		0x20
#define WF57M_BYTE_PRESS		0x40
#define WF57M_BYTE_TOUCH		0x41
#define WF57M_FIRST_KEY		0x41

/* Where each byte is in a touch report. */
enum { WF57M_AT_XH = 1, WF57M_AT_XL, WF57M_AT_YH, WF57M_AT_YL };

/* How many rows a finger is expected to move between two reports. */
#define WF57M_NEARBY		8

enum wf57m_ack wf57m_decode_ack(u8 byte)
{
	if (byte == WF57M_BYTE_ACK)
		return WF57M_ACK_OK;

	return byte == WF57M_BYTE_NAK ? WF57M_ACK_REFUSED : WF57M_ACK_NONE;
}

/* Parse a whole touch report. Returns a touch, or junk if the report is invalid. */
struct wf57m_reply wf57m_parse_touch(const u8 *report)
{
	u16 x = get_unaligned_be16(report + WF57M_AT_XH);
	u16 y = get_unaligned_be16(report + WF57M_AT_YH);

	if (report[0] != WF57M_BYTE_TOUCH || x > WF57M_TOUCH_MAX_X || y > WF57M_TOUCH_MAX_Y)
		return (struct wf57m_reply){ .event = WF57M_EVENT_JUNK };

	return (struct wf57m_reply){ .event = WF57M_EVENT_TOUCH, .x = x, .y = y };
}

static struct wf57m_reply wf57m_parse_first(struct wf57m_parser *parser, u8 byte)
{
	/* In the rest of a corrupt report, a coordinate could be taken for a key press. */
	bool in_sync = !parser->len && !parser->out_of_sync;
	bool starts = byte == WF57M_BYTE_TOUCH || (byte == WF57M_BYTE_PRESS && in_sync);

	parser->out_of_sync = !starts && (parser->len || byte != WF57M_BYTE_RELEASE);
	parser->len = 0;
	if (!starts)
		return (struct wf57m_reply){
			.event = byte == WF57M_BYTE_RELEASE ? WF57M_EVENT_KEY_UP : WF57M_EVENT_JUNK
		};

	parser->message[parser->len++] = byte;

	return (struct wf57m_reply){};
}

/* Whether the byte can be the next of a message that has begun. */
static bool wf57m_parse_is_expected(const struct wf57m_parser *parser, u8 byte)
{
	if (!parser->len)
		return false;
	if (parser->message[0] == WF57M_BYTE_PRESS)
		return byte >= WF57M_FIRST_KEY && byte < WF57M_FIRST_KEY + WF57M_KEYS;
	if (parser->len == WF57M_AT_XH)
		return byte <= WF57M_TOUCH_MAX_X >> 8;
	if (parser->len == WF57M_AT_YH)
		return byte <= WF57M_TOUCH_MAX_Y >> 8;

	return true;
}

static struct wf57m_reply wf57m_parse_complete(struct wf57m_parser *parser)
{
	struct wf57m_reply reply = wf57m_parse_touch(parser->message);

	parser->len = 0;
	parser->last_y = reply.y;

	return reply;
}

/*
 * Five bytes that look like a report may be four bytes of one, with an ACK or
 * NAK among them. Returns the index of that byte, or 0 if there is none.
 */
static unsigned int wf57m_find_embedded_ack(const u8 *message)
{
	if (wf57m_decode_ack(message[WF57M_AT_YL]))
		return WF57M_AT_YL;
	if (wf57m_decode_ack(message[WF57M_AT_XL]) &&
	    message[WF57M_AT_YL] <= WF57M_TOUCH_MAX_Y >> 8)
		return WF57M_AT_XL;

	return 0;
}

/*
 * The report in the parser was held back, as it may contain an ACK or NAK.
 * Decide from @byte: either it is the true last byte of the report, or the
 * report was complete and @byte follows it.
 */
static struct wf57m_reply wf57m_parse_held(struct wf57m_parser *parser, u8 byte)
{
	unsigned int at = wf57m_find_embedded_ack(parser->message);
	enum wf57m_ack ack = wf57m_decode_ack(byte);
	u8 y_high = parser->message[at == WF57M_AT_YL ? WF57M_AT_YH : WF57M_AT_YL];
	u16 y = y_high << 8 | byte;
	/* A start byte begins a new message, unless it is close to the last Y. */
	bool next = (byte == WF57M_BYTE_TOUCH || byte == WF57M_BYTE_RELEASE) &&
		    abs_diff(parser->last_y, y) > WF57M_NEARBY;
	struct wf57m_reply reply;

	if (!ack && !next) {
		ack = wf57m_decode_ack(parser->message[at]);
		memmove(parser->message + at, parser->message + at + 1, WF57M_AT_YL - at);
		parser->message[WF57M_AT_YL] = byte;
	}

	reply = wf57m_parse_complete(parser);
	reply.ack = ack;
	/* A key release is sent only once, so report it rather than the point. */
	if (next) {
		enum wf57m_event event = wf57m_parse_first(parser, byte).event;

		if (event != WF57M_EVENT_NONE)
			reply.event = event;
	}

	return reply;
}

/* Handle a byte that cannot continue a message: an ACK, a NAK, a start byte or junk. */
static struct wf57m_reply wf57m_parse_unexpected(struct wf57m_parser *parser, u8 byte, bool ack_due)
{
	struct wf57m_reply reply = { .ack = wf57m_decode_ack(byte) };

	if (reply.ack) {
		parser->out_of_sync = false;
		return reply;
	}

	reply.ack = wf57m_decode_ack(parser->message[WF57M_AT_XL]);
	if (!ack_due || parser->len != WF57M_AT_YH || !reply.ack)
		return wf57m_parse_first(parser, byte);

	/* The byte stored as XL was the ACK or NAK, and this byte is the real XL. */
	parser->message[WF57M_AT_XL] = byte;

	return reply;
}

/**
 * wf57m_parse_byte - take the next byte from the UART
 * @parser: the parser's state
 * @byte: the received byte
 * @ack_due: an ACK or NAK is due, and may come in the middle of another message
 *
 * Return: what this byte completes: an ACK or NAK, an event, both or neither.
 */
struct wf57m_reply wf57m_parse_byte(struct wf57m_parser *parser, u8 byte, bool ack_due)
{
	if (parser->len == WF57M_TOUCH_SIZE)
		return wf57m_parse_held(parser, byte);
	if (!wf57m_parse_is_expected(parser, byte))
		return wf57m_parse_unexpected(parser, byte, ack_due);

	if (parser->message[0] == WF57M_BYTE_PRESS) {
		parser->len = 0;
		return (struct wf57m_reply){
			.event = WF57M_EVENT_KEY_DOWN,
			.key = byte - WF57M_FIRST_KEY,
		};
	}

	parser->message[parser->len++] = byte;
	if (parser->len < WF57M_TOUCH_SIZE || (ack_due && wf57m_find_embedded_ack(parser->message)))
		return (struct wf57m_reply){};

	return wf57m_parse_complete(parser);
}
