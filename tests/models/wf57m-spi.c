// SPDX-License-Identifier: GPL-2.0-only
/*
 * WF57M model: frames and polls on SPI.
 */

#include "wf57m-state.h"

#define EITHER_MODE		4
#define PULLED_UP		0xff

#define START			0x31
#define BUSY_POLL		0x01
#define TOUCH_POLL		0x0a
#define ENVELOPE		6
#define AT_COMMAND		2

enum idle_touch { IDLE_ZEROS, IDLE_ONES, IDLE_TAGGED_ZEROS, IDLE_TAGGED_ONES, IDLE_STALE };

void wfm_spi_select(struct model *m, bool selected)
{
	struct wfm *w = to_wfm(m);

	m->transactions += selected;
	w->spi.used = false;
	w->spi.corrupt = false;
	w->spi.reply_left = 0;
	if (!selected && w->parser.len && w->sw.cs_resets)
		wfm_bad_frame(w, "CS was released");
}

static void prepare_touch(struct wfm *w, u8 *reply)
{
	enum idle_touch idle = w->sw.idle_touch;
	struct wfm_finger *f = &w->finger;

	if (w->spi.raw_waiting) {
		memcpy(reply, w->spi.raw, WFM_REPORT_BYTES);
		w->spi.raw_waiting = false;
	} else if ((f->down && (f->new_to_spi || w->sw.resting)) || idle == IDLE_STALE) {
		memcpy(reply, f->report, WFM_REPORT_BYTES);
		f->new_to_spi = false;
	} else {
		memset(reply, idle == IDLE_ONES || idle == IDLE_TAGGED_ONES ? 0xff : 0,
		       WFM_REPORT_BYTES);
		if (idle >= IDLE_TAGGED_ZEROS)
			reply[0] = 0x41;
	}
}

/* The reply ends where its buffer does. */
static void begin_poll(struct wfm *w, u8 poll)
{
	struct wfm_spi *spi = &w->spi;

	memset(spi->reply, w->sw.miso_idle, WFM_REPORT_BYTES);
	if (poll == BUSY_POLL) {
		w->count.busy_polls++;
		spi->reply_left = 1;
		spi->reply_site = WFM_SITE_BUSY;
		if (w->sw.busy_poll)
			spi->reply[WFM_REPORT_BYTES - 1] = (w->sw.status_bits & ~1) |
							   wfm_shows_busy(w);
	} else {
		w->count.touch_polls++;
		spi->reply_left = WFM_REPORT_BYTES;
		spi->reply_site = WFM_SITE_SPI_TOUCH;
		if (w->sw.touch_poll)
			prepare_touch(w, spi->reply);
	}
}

static void begin_item(struct wfm *w, u8 byte, bool was_busy)
{
	struct wfm_parser *p = &w->parser;

	if (byte != START && byte != BUSY_POLL && byte != TOUCH_POLL) {
		w->count.skipped_bytes++;
		return;
	}
	if (w->spi.used && !w->sw.shares_cs) {
		if (!p->excused)
			wfm_violation(w, "spi-framing", "a second command or poll under one CS");
		w->spi.corrupt = true;
		return;
	}

	w->spi.used = true;
	if (byte == START) {
		p->early = was_busy;
		p->frame[p->len++] = byte;
	} else {
		begin_poll(w, byte);
	}
}

/* There is no length byte: the command gives the length, or for text the closing bytes. */
static void continue_frame(struct wfm *w, u8 byte)
{
	struct wfm_parser *p = &w->parser;
	const u8 *end = p->frame + ++p->len;
	u8 command;
	bool closed;
	int payload;

	p->frame[p->len - 1] = byte;
	if (p->len == 2 && byte != 0x04)
		wfm_bad_frame(w, "a wrong header");
	if (p->len <= AT_COMMAND)
		return;

	command = p->frame[AT_COMMAND];
	payload = wfm_payload_len(command);
	if (command == WFM_NAME || command == WFM_FREE_FLASH) {
		wfm_violation(w, "unknown-command", "command %#04x is for the UART only", command);
		p->len = 0;
		w->spi.corrupt = true;
		return;
	}
	if (payload < 0) {
		wfm_execute(w, command, end, 0);
		w->spi.corrupt = true;
		return;
	}
	if (p->len < payload + ENVELOPE)
		return;

	closed = !memcmp(end - 3, "\x0a\x00\x0d", 3);
	if (closed)
		wfm_execute(w, command, p->frame + AT_COMMAND + 1, p->len - ENVELOPE);
	else if (command != WFM_TEXT || p->len >= payload + ENVELOPE + WFM_TEXT_MAX)
		wfm_bad_frame(w, "wrong closing bytes");
}

/* The byte began at "began" and ends now. Returns what the module sent meanwhile. */
static u8 exchange(struct wfm *w, u8 byte, u64 began)
{
	struct wfm_spi *spi = &w->spi;
	u64 gap = began - spi->byte_ended_at;

	spi->byte_ended_at = w->model.now;
	if (!wfm_parser_hears(w))
		return PULLED_UP;
	if (!spi->corrupt && gap < w->sw.byte_gap_ns) {
		wfm_violation(w, "spi-gap", "%llu ns between bytes", gap);
		spi->corrupt = true;
	}
	if (spi->corrupt)
		return w->sw.miso_idle;

	if (spi->reply_left) {
		if (byte != 0xff && !w->parser.excused)
			wfm_violation(w, "poll-mosi", "%#04x was sent during a reply", byte);
		return model_reply(&w->model, spi->reply_site++,
				   spi->reply[WFM_REPORT_BYTES - spi->reply_left--]);
	}

	if (w->parser.len)
		continue_frame(w, byte);
	else
		begin_item(w, byte, began < w->busy_until);

	return w->sw.miso_idle;
}

static bool wires_suit(struct wfm *w, const struct model_spi_transfer *t)
{
	bool mode_suits = w->sw.spi_mode == EITHER_MODE ? t->mode == 0 || t->mode == 3 :
							  t->mode == w->sw.spi_mode;

	if (t->hz > w->sw.spi_max_hz)
		wfm_violation(w, "spi-too-fast", "%u Hz", t->hz);
	else if (!mode_suits || t->lanes > 1)
		wfm_violation(w, "spi-mode", "mode %u on %u lanes", t->mode, t->lanes);
	else
		return true;

	return false;
}

void wfm_spi_transfer(struct model *m, const struct model_spi_transfer *t)
{
	struct wfm *w = to_wfm(m);
	u64 start = m->now;
	size_t i;

	if (t->len && !wires_suit(w, t))
		w->spi.corrupt = true;

	for (i = 0; i < t->len; i++) {
		u64 began = m->now;
		u8 byte;

		m->now = start + div_u64((u64)(i + 1) * 8 * NSEC_PER_SEC, max(t->hz, 1U));
		byte = exchange(w, t->tx ? t->tx[i] : 0, began);
		if (t->rx)
			t->rx[i] = byte;
	}
	wfm_uart_advance(m);
}
