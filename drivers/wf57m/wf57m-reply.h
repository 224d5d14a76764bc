/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the module sends. Pure functions: this also compiles on the host.
 *
 *	06		ACK: the command was executed
 *	15		NAK: the command was refused
 *	41 XH XL YH YL	a touch report
 *	40 41..44	a switch was pressed
 *	20		some switch was released
 *
 * SPI has only the touch report, and the host has to poll for it.
 */

#ifndef WF57M_REPLY_H
#define WF57M_REPLY_H

#include <linux/types.h>

#define WF57M_TOUCH_SIZE	5
#define WF57M_KEYS		4

/* The series reports up to 800x480. The high bytes of such positions allow these. */
#define WF57M_TOUCH_MAX_X	0x3ff
#define WF57M_TOUCH_MAX_Y	0x1ff

enum wf57m_ack {
	WF57M_ACK_NONE,
	WF57M_ACK_OK,
	WF57M_ACK_REFUSED,
};

enum wf57m_event {
	WF57M_EVENT_NONE,
	WF57M_EVENT_JUNK,
	WF57M_EVENT_TOUCH,
	WF57M_EVENT_KEY_DOWN,
	WF57M_EVENT_KEY_UP,
};

/*
 * What a byte completes. A touch has @x and @y, in the module's own range. A key
 * press has @key, below WF57M_KEYS.
 */
struct wf57m_reply {
	enum wf57m_ack ack;
	enum wf57m_event event;
	u16 x, y;
	u8 key;
};

/**
 * struct wf57m_parser - the UART parser's state; zeroed, it is between messages
 * @message: the bytes of the current message
 * @len: how many of them have arrived
 * @last_y: the row of the last touch report
 * @out_of_sync: the last byte may have been part of a corrupt report
 */
struct wf57m_parser {
	u8 message[WF57M_TOUCH_SIZE];
	unsigned int len;
	u16 last_y;
	bool out_of_sync;
};

enum wf57m_ack wf57m_decode_ack(u8 byte);
struct wf57m_reply wf57m_parse_byte(struct wf57m_parser *parser, u8 byte, bool ack_due);
struct wf57m_reply wf57m_parse_touch(const u8 *report);

#endif
