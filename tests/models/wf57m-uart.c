// SPDX-License-Identifier: GPL-2.0-only
/*
 * WF57M model: frames from the UART, and answers and touches on it.
 */

#include "wf57m-state.h"

#define BAUD			19200
#define BAUD_SLACK		(BAUD * 3 / 100)
#define BYTE_NS			(NSEC_PER_SEC / (BAUD / 10))

#define START			0x01
#define ENVELOPE		8
#define AT_LENGTH		1
#define AT_COMMAND		4

static bool baud_suits(u32 baud)
{
	return baud >= BAUD - BAUD_SLACK && baud <= BAUD + BAUD_SLACK;
}

void wfm_uart_send(struct wfm *w, enum wfm_site site, const u8 *bytes, size_t len)
{
	u32 sites = site == WFM_SITE_UART_TOUCH ? WFM_REPORT_BYTES : 1;
	struct wfm_uart *u = &w->uart;
	u32 i;

	for (i = 0; i < len && wfm_listening(w); i++) {
		/* Nobody reads the UART of a module that is wired for SPI. */
		if (u->head - u->tail == WFM_OUT_BYTES)
			u->tail++;
		u->free_at = max(u->free_at, w->model.now) + BYTE_NS;
		u->out[u->head % WFM_OUT_BYTES] = bytes[i];
		u->site[u->head % WFM_OUT_BYTES] = site + i % sites;
		u->arrives[u->head++ % WFM_OUT_BYTES] = u->free_at;
	}
}

static void send_string(struct wfm *w, enum wfm_site site, const char *text)
{
	wfm_uart_send(w, site, (const u8 *)text, strlen(text));
}

/* Move the newest byte ahead of all that have not begun. Returns its arrival. */
static u64 cut_in(struct wfm *w)
{
	struct wfm_uart *u = &w->uart;
	u32 i;

	for (i = u->head - 1; i != u->tail; i--) {
		if (u->arrives[(i - 1) % WFM_OUT_BYTES] <= w->model.now + BYTE_NS)
			break;
		swap(u->out[i % WFM_OUT_BYTES], u->out[(i - 1) % WFM_OUT_BYTES]);
		swap(u->site[i % WFM_OUT_BYTES], u->site[(i - 1) % WFM_OUT_BYTES]);
	}

	return u->arrives[i % WFM_OUT_BYTES];
}

static void send_answer(struct wfm *w, enum wfm_answer what)
{
	if (what == WFM_NO_ANSWER || !wfm_listening(w))
		return;

	/* The real name is unknown; this one follows its siblings'. */
	if (what == WFM_SAY_NAME)
		send_string(w, WFM_SITE_QUERY, w->sw.queries == 2 ? "V" : "WF57M_V2_2");
	else if (what == WFM_SAY_FREE)
		send_string(w, WFM_SITE_QUERY, "\0024128767");
	send_string(w, WFM_SITE_ANSWER, what == WFM_NAK ? "\x15" : "\x06");
	w->uart.answered_at = w->sw.ack_cuts_in && what <= WFM_NAK ? cut_in(w) : w->uart.free_at;
}

static bool report_wanted(const struct wfm *w)
{
	return w->powered && w->finger.down && (w->finger.new_to_uart || w->sw.resting);
}

/* Reports wait for the line, so that they cannot pile up ahead of an answer. */
static u64 report_time(const struct wfm *w)
{
	return max(max(w->finger.report_at, w->uart.free_at), max(w->booted_at, w->silent_until));
}

void wfm_uart_advance(struct model *m)
{
	struct wfm *w = to_wfm(m);
	struct wfm_uart *u = &w->uart;

	while (u->pending && u->answers[0].due <= m->now) {
		send_answer(w, u->answers[0].what);
		memmove(u->answers, u->answers + 1, --u->pending * sizeof(u->answers[0]));
	}

	if (report_wanted(w) && report_time(w) <= m->now && wfm_listening(w)) {
		wfm_uart_send(w, WFM_SITE_UART_TOUCH, w->finger.report, WFM_REPORT_BYTES);
		w->count.touch_reports++;
		w->finger.new_to_uart = false;
		w->finger.report_at = m->now +
				      model_wait(m, WFM_WAIT_REPORT, w->sw.touch_ms) * NSEC_PER_MSEC;
	}
}

u64 wfm_uart_next_event(const struct wfm *w)
{
	const struct wfm_uart *u = &w->uart;
	u64 next = MODEL_NEVER;
	u32 i;

	for (i = u->head; i != u->tail && u->arrives[(i - 1) % WFM_OUT_BYTES] > w->model.now; i--)
		next = u->arrives[(i - 1) % WFM_OUT_BYTES];
	if (u->pending)
		next = min(next, u->answers[0].due);
	if (report_wanted(w) && report_time(w) > w->model.now)
		next = min(next, report_time(w));

	return next;
}

int wfm_uart_read(struct model *m, u32 baud)
{
	struct wfm_uart *u = &to_wfm(m)->uart;
	u8 byte = u->out[u->tail % WFM_OUT_BYTES];

	if (u->head == u->tail || u->arrives[u->tail % WFM_OUT_BYTES] > m->now)
		return -1;

	byte = model_reply(m, u->site[u->tail++ % WFM_OUT_BYTES], byte);
	m->bytes++;

	return baud_suits(baud) ? byte : byte ^ 0xe8;
}

static void bad_frame(struct wfm *w, const char *why)
{
	wfm_bad_frame(w, why);
	if (w->sw.naks_bad_frames)
		send_string(w, WFM_SITE_ANSWER, "\x15");
}

static bool header_sound(const struct wfm_parser *p)
{
	return (p->len < 2 || p->frame[AT_LENGTH] >= ENVELOPE) &&
	       (p->len < 3 || p->frame[2] == 0x02) && (p->len < 4 || p->frame[3] == 0x04);
}

/* Returns what is wrong with a whole frame, or NULL. */
static const char *frame_flaw(const struct wfm_parser *p)
{
	const u8 *end = p->frame + p->len;
	u8 sum = 0;
	u32 i;

	if (!header_sound(p))
		return "a wrong header";
	if (end[-3] != 0x0a || end[-1] != 0x0d)
		return "wrong closing bytes";
	for (i = 0; i < p->len - 2; i++)
		sum += p->frame[i];

	return sum == end[-2] ? NULL : "a wrong sum";
}

/* When to send an answer for work that ends at "done". A slow one is timed to its arrival. */
static u64 answer_time(struct wfm *w, u64 done)
{
	struct model *m = &w->model;
	u64 ns = done - m->now + (u64)w->sw.ack_delay_ms * NSEC_PER_MSEC;

	return m->now + model_wait(m, WFM_WAIT_ACK, ns + BYTE_NS) - BYTE_NS;
}

static void take_frame(struct wfm *w)
{
	struct wfm_parser *p = &w->parser;
	struct wfm_uart *u = &w->uart;
	u64 begins = max(w->busy_until, w->model.now);
	enum wfm_answer what;

	what = wfm_execute(w, p->frame[AT_COMMAND], p->frame + AT_COMMAND + 1, p->len - ENVELOPE);
	if (what == WFM_NO_ANSWER)
		return;

	u->answers[u->pending].what = what;
	u->answers[u->pending++].due = answer_time(w, w->sw.ack_early ? begins : w->busy_until);
	wfm_uart_advance(&w->model);
}

static bool ahead_of_answers(const struct wfm *w)
{
	u64 pause = w->uart.answered_at ? (u64)w->sw.ack_pause_ms * NSEC_PER_MSEC : 0;
	/* Half a byte back, the host was already sending. */
	bool on_the_wire = w->uart.answered_at + pause + BYTE_NS / 2 > w->model.now;

	return w->uart.pending + on_the_wire > w->sw.queue;
}

void wfm_uart_write(struct model *m, u8 byte, u32 baud)
{
	struct wfm *w = to_wfm(m);
	struct wfm_parser *p = &w->parser;
	const char *flaw;

	if (!wfm_parser_hears(w))
		return;
	if (!baud_suits(baud)) {
		wfm_violation(w, "baud", "%u baud", baud);
		return;
	}
	if (!p->len && byte != START) {
		w->count.skipped_bytes++;
		return;
	}

	if (!p->len)
		p->early = ahead_of_answers(w);
	p->frame[p->len++] = byte;
	if (p->len < 2 || (p->len < p->frame[AT_LENGTH] &&
			   (!w->sw.checks_header || header_sound(p))))
		return;

	m->transactions++;
	flaw = frame_flaw(p);
	if (flaw)
		bad_frame(w, flaw);
	else
		take_frame(w);
}
