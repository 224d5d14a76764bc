// SPDX-License-Identifier: GPL-2.0-only
/*
 * WF57M model: what becomes of a frame, whichever link brought it.
 */

#include "wf57m-state.h"

#define PWM_OFF			0x10
#define PWM_ON			0x11
#define SLEEP_KEY		0x23
#define PERCENT			100

/* Text is longer by its characters. Returns -1 for an unknown command. */
int wfm_payload_len(u8 command)
{
	switch (command) {
	case WFM_TEXT:
		return WFM_TEXT_HEADER;
	case WFM_PICTURE:
		return 7;
	case WFM_PIXEL:
	case WFM_ERASE:
	case WFM_ERASE_ICONS:
		return 8;
	case WFM_LINE:
	case WFM_RECTANGLE:
		return 13;
	case WFM_PWM:
		return 5;
	case WFM_SLEEP:
	case WFM_BACKLIGHT:
		return 2;
	case WFM_FREE_FLASH:
	case WFM_LOADER:
	case WFM_NAME:
	case WFM_CALIBRATE:
		return 0;
	default:
		return -1;
	}
}

void wfm_bad_frame(struct wfm *w, const char *why)
{
	struct wfm_parser *p = &w->parser;

	w->count.bad_frames++;
	if (!p->excused)
		wfm_violation(w, "bad-frame", "%s, after %u bytes", why, p->len);
	p->len = 0;
}

/* A byte has arrived. Returns whether the parser gets it. */
bool wfm_parser_hears(struct wfm *w)
{
	u64 timeout = (u64)w->sw.parser_timeout_ms * NSEC_PER_MSEC;
	struct wfm_parser *p = &w->parser;

	w->model.bytes++;
	if (!wfm_listening(w)) {
		p->excused = true;
		return false;
	}
	if (p->len && timeout && w->model.now - p->last_at >= timeout)
		wfm_bad_frame(w, "a pause");
	p->last_at = w->model.now;

	return true;
}

static bool change_setting(struct wfm *w, u8 command, const u8 *p)
{
	/* The module may have finished starting during this very transfer. */
	wfm_watch_glass(w);
	if (command == WFM_BACKLIGHT && wfm_word(p) <= PERCENT) {
		w->count.backlight = wfm_word(p);
	} else if (command == WFM_SLEEP && p[0] == SLEEP_KEY && p[1] <= 1) {
		w->count.asleep = p[1] == w->sw.sleep_inverted;
	} else if (command == WFM_PWM && (p[0] == PWM_ON || p[0] == PWM_OFF) &&
		   wfm_word(p + 1) <= PERCENT && wfm_word(p + 3) <= PERCENT) {
		w->count.pwm_on = p[0] == PWM_ON;
		w->count.pwm_frequency = wfm_word(p + 1);
		w->count.pwm_duty = wfm_word(p + 3);
	} else {
		wfm_violation(w, "bad-field", "command %#04x has a value out of range", command);
		return false;
	}
	w->count.settings++;
	wfm_watch_glass(w);

	return true;
}

static enum wfm_answer query(struct wfm *w, u8 command)
{
	if (!w->sw.queries)
		return WFM_NAK;

	w->count.queries++;
	if (w->sw.queries == 3)
		return WFM_NO_ANSWER;

	return command == WFM_NAME ? WFM_SAY_NAME : WFM_SAY_FREE;
}

static enum wfm_answer carry_out(struct wfm *w, u8 command, const u8 *payload, u32 len)
{
	switch (command) {
	case WFM_PWM:
	case WFM_SLEEP:
	case WFM_BACKLIGHT:
		return change_setting(w, command, payload) ? WFM_ACK : WFM_NAK;
	case WFM_NAME:
	case WFM_FREE_FLASH:
		return query(w, command);
	case WFM_CALIBRATE:
		wfm_violation(w, "calibration", "the touch calibration was started");
		return WFM_ACK;
	default:
		w->count.pixel_bytes += w->parser.len;
		return wfm_draw(w, command, payload, len) ? WFM_ACK : WFM_NAK;
	}
}

static bool acceptable(struct wfm *w, u8 command, u32 len)
{
	int least = wfm_payload_len(command);

	if (command == WFM_LOADER || command == WFM_LOADER_STEP) {
		wfm_violation(w, "flash-loader", "command %#04x", command);
		return false;
	}
	if (least < 0) {
		wfm_violation(w, "unknown-command", "command %#04x", command);
		return false;
	}
	if (len < least || len > least + (command == WFM_TEXT ? WFM_TEXT_MAX : 0)) {
		wfm_violation(w, "bad-field", "command %#04x with %u bytes", command, len);
		return false;
	}
	if (w->to_refuse) {
		w->to_refuse--;
		return false;
	}

	return true;
}

static enum wfm_wait command_wait(u8 command)
{
	switch (command) {
	case WFM_PIXEL:
		return WFM_WAIT_PIXEL;
	case WFM_LINE:
		return WFM_WAIT_LINE;
	case WFM_RECTANGLE:
		return WFM_WAIT_RECTANGLE;
	case WFM_ERASE:
	case WFM_ERASE_ICONS:
		return WFM_WAIT_ERASE;
	case WFM_TEXT:
		return WFM_WAIT_TEXT;
	default:
		return WFM_WAIT_COMMAND;
	}
}

static void begin_work(struct wfm *w, u8 command)
{
	u64 ns = (u64)w->sw.command_us * NSEC_PER_USEC + (u64)w->sw.pixel_ns * w->plotted;
	struct model *m = &w->model;

	if (!wfm_busy(w))
		w->busy_shown_from = m->now + (u64)w->sw.busy_late_us * NSEC_PER_USEC;
	w->busy_until = max(w->busy_until, m->now) + model_wait(m, command_wait(command), ns);
}

/* The parser holds a sound frame. */
enum wfm_answer wfm_execute(struct wfm *w, u8 command, const u8 *payload, u32 len)
{
	enum wfm_answer answer = WFM_NAK;
	struct wfm_parser *p = &w->parser;

	p->excused = false;
	if (p->early) {
		wfm_violation(w, "busy", "command %#04x began before the last was done", command);
		p->len = 0;
		return WFM_NO_ANSWER;
	}

	w->plotted = 0;
	if (acceptable(w, command, len))
		answer = carry_out(w, command, payload, len);
	p->len = 0;
	begin_work(w, command);

	if (answer == WFM_NAK) {
		w->count.naks++;
		return answer;
	}
	w->count.commands++;
	if (!w->to_leave_unanswered)
		return answer;

	w->to_leave_unanswered--;
	return WFM_NO_ANSWER;
}
