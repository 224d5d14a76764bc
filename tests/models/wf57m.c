// SPDX-License-Identifier: GPL-2.0-only
/*
 * WF57M model: switches, power, pins, fingers and faults.
 */

#include "wf57m-state.h"

#define SWITCH(name, max)	{ #name, offsetof(struct wfm, sw.name), max }
#define COUNTER(name)		{ #name, offsetof(struct wfm, count.name) }

#define TOUCH_TAG		0x41
#define KEY_TAG			0x40
#define KEY_RELEASED		0x20
#define KEYS			4

enum spi_int { INT_FLOATS, INT_TOUCH_LOW, INT_TOUCH_HIGH, INT_BUSY_LOW, INT_BUSY_HIGH };

static const char *const pins[] = { "rst_n", "spi_int", NULL };

static const struct model_switch switches[] = {
	SWITCH(fill, 3),
	SWITCH(end_included, 1),
	SWITCH(line_end_differs, 1),
	SWITCH(equal, 2),
	SWITCH(clip, 2),
	SWITCH(erase_colour, 0xffffff),
	SWITCH(erase_icons, 1),
	SWITCH(black_icons, 1),
	SWITCH(stale_icon, 1),
	SWITCH(depth, 24),
	SWITCH(sleep_inverted, 1),
	SWITCH(boot_backlight, 100),
	SWITCH(command_us, U32_MAX),
	SWITCH(pixel_ns, U32_MAX),
	SWITCH(boot_ms, U32_MAX),
	SWITCH(reset_us, U32_MAX),
	SWITCH(parser_timeout_ms, U32_MAX),
	SWITCH(checks_header, 1),
	SWITCH(naks_bad_frames, 1),
	SWITCH(cs_resets, 1),
	SWITCH(queue, WFM_MAX_ANSWERS - 1),
	SWITCH(ack_early, 1),
	SWITCH(ack_cuts_in, 1),
	SWITCH(queries, 3),
	SWITCH(spi_mode, 4),
	SWITCH(byte_gap_ns, U32_MAX),
	SWITCH(shares_cs, 1),
	SWITCH(busy_poll, 1),
	SWITCH(touch_poll, 1),
	SWITCH(status_bits, 0xff),
	SWITCH(miso_idle, 0xff),
	SWITCH(idle_touch, 4),
	SWITCH(spi_int, 4),
	SWITCH(touch_ms, U32_MAX),
	SWITCH(resting, 1),
	SWITCH(range_x, 4096),
	SWITCH(range_y, 4096),
	SWITCH(busy_late_us, U32_MAX),
	SWITCH(spi_max_hz, 2000000),
	SWITCH(ack_delay_ms, U32_MAX),
	SWITCH(ack_pause_ms, U32_MAX),
	{ }
};

static const struct model_counter counters[] = {
	COUNTER(commands),
	COUNTER(pixels),
	COUNTER(lines),
	COUNTER(rectangles),
	COUNTER(erases),
	COUNTER(texts),
	COUNTER(settings),
	COUNTER(queries),
	COUNTER(pixel_bytes),
	COUNTER(naks),
	COUNTER(bad_frames),
	COUNTER(skipped_bytes),
	COUNTER(busy_polls),
	COUNTER(touch_polls),
	COUNTER(touch_reports),
	COUNTER(resets),
	COUNTER(went_dark),
	COUNTER(backlight),
	COUNTER(asleep),
	COUNTER(pwm_on),
	COUNTER(pwm_frequency),
	COUNTER(pwm_duty),
	{ }
};

static void init(struct model *m)
{
	to_wfm(m)->sw = (struct wfm_switches) {
		.fill = 1,
		.end_included = 1,
		.equal = 1,
		.clip = 1,
		.depth = 24,
		.boot_backlight = 100,
		.command_us = 20,
		.pixel_ns = 100,
		.boot_ms = 500,
		.reset_us = 1000,
		.naks_bad_frames = 1,
		.cs_resets = 1,
		.queries = 1,
		.spi_mode = 3,
		.busy_poll = 1,
		.touch_poll = 1,
		.touch_ms = 20,
		.resting = 1,
		.range_x = WFM_WIDTH,
		.range_y = WFM_HEIGHT,
		.spi_max_hz = 2000000,
	};
}

static u64 in_ms(const struct wfm *w, u32 ms)
{
	return w->model.now + (u64)ms * NSEC_PER_MSEC;
}

static void halt(struct wfm *w)
{
	memset(&w->parser, 0, sizeof(w->parser));
	memset(&w->uart, 0, sizeof(w->uart));
	memset(&w->spi, 0, sizeof(w->spi));
	w->busy_until = 0;
	w->count.backlight = 0;
	w->count.asleep = 0;
	w->count.pwm_on = 0;
	w->count.pwm_frequency = 0;
	w->count.pwm_duty = 0;
	wfm_watch_glass(w);
}

static void boot(struct wfm *w)
{
	halt(w);
	w->booted_at = w->model.now +
		       model_wait(&w->model, WFM_WAIT_BOOT, w->sw.boot_ms) * NSEC_PER_MSEC;
	w->count.backlight = w->sw.boot_backlight;
	wfm_draw_start_up(w);
}

static void power(struct model *m, bool on)
{
	struct wfm *w = to_wfm(m);

	if (on == w->powered)
		return;

	w->powered = on;
	if (on)
		boot(w);
	else
		halt(w);
}

static u64 next_event(struct model *m)
{
	const struct wfm *w = to_wfm(m);
	u64 next = wfm_uart_next_event(w);

	if (w->sw.spi_int == INT_FLOATS)
		return next;
	if (w->sw.spi_int >= INT_BUSY_LOW && wfm_busy(w))
		next = min(next, wfm_shows_busy(w) ? w->busy_until : w->busy_shown_from);
	if (m->now < w->booted_at)
		next = min(next, w->booted_at);
	if (m->now < w->silent_until)
		next = min(next, w->silent_until);

	return next;
}

static void advance(struct model *m)
{
	wfm_watch_glass(to_wfm(m));
	wfm_uart_advance(m);
}

static void pin_write(struct model *m, unsigned int pin, int level)
{
	struct wfm *w = to_wfm(m);
	u64 low_ns = m->now - w->reset_at;

	if (pin != WFM_RST || w->in_reset == !level)
		return;

	w->in_reset = !level;
	w->reset_at = m->now;
	if (!w->powered)
		return;
	if (w->in_reset) {
		w->count.resets++;
		halt(w);
		return;
	}

	if (low_ns < (u64)w->sw.reset_us * NSEC_PER_USEC)
		wfm_violation(w, "reset-too-short", "%llu ns", low_ns);
	boot(w);
}

static int pin_read(struct model *m, unsigned int pin)
{
	const struct wfm *w = to_wfm(m);
	enum spi_int sense = w->sw.spi_int;
	bool touched = w->finger.down || w->spi.raw_waiting;
	bool active = sense >= INT_BUSY_LOW ? wfm_shows_busy(w) : touched;

	if (pin != WFM_SPI_INT || sense == INT_FLOATS || !wfm_listening(w))
		return MODEL_FLOATING;

	return active == (sense == INT_TOUCH_HIGH || sense == INT_BUSY_HIGH);
}

static int touch(struct model *m, u32 id, u32 x, u32 y)
{
	u32 raw_x = DIV_ROUND_UP(x * to_wfm(m)->sw.range_x, WFM_WIDTH);
	u32 raw_y = DIV_ROUND_UP(y * to_wfm(m)->sw.range_y, WFM_HEIGHT);
	const u8 report[WFM_REPORT_BYTES] = { TOUCH_TAG, raw_x >> 8, raw_x, raw_y >> 8, raw_y };
	struct wfm_finger *f = &to_wfm(m)->finger;

	if (x >= WFM_WIDTH || y >= WFM_HEIGHT)
		return -ERANGE;
	if (f->down && (id != f->id || !memcmp(f->report, report, sizeof(report))))
		return 0;

	if (!f->down)
		f->report_at = m->now;
	f->down = true;
	f->id = id;
	f->new_to_uart = true;
	f->new_to_spi = true;
	memcpy(f->report, report, sizeof(report));
	wfm_uart_advance(m);

	return 0;
}

static int lift(struct model *m, u32 id)
{
	struct wfm_finger *f = &to_wfm(m)->finger;

	if (id == f->id)
		f->down = false;

	return 0;
}

/* The model cannot tell which link is wired, so both get the report. */
static int touch_raw(struct model *m, const u8 *report, size_t len)
{
	struct wfm *w = to_wfm(m);

	if (!len || len > WFM_OUT_BYTES)
		return -EINVAL;

	wfm_uart_send(w, WFM_SITE_UART_TOUCH, report, len);
	memset(w->spi.raw, w->sw.miso_idle, WFM_REPORT_BYTES);
	memcpy(w->spi.raw, report, min_t(size_t, len, WFM_REPORT_BYTES));
	w->spi.raw_waiting = true;

	return 0;
}

static void stay_busy(struct wfm *w, u32 ms)
{
	u32 i;

	w->busy_until = max(w->busy_until, w->model.now) + (u64)ms * NSEC_PER_MSEC;
	for (i = 0; i < w->uart.pending; i++)
		w->uart.answers[i].due += (u64)ms * NSEC_PER_MSEC;
}

static int send_event(struct wfm *w, const char *name, u32 arg)
{
	u8 bytes[2] = { KEY_TAG, KEY_TAG + arg };

	if (!strcmp(name, "key")) {
		if (arg < 1 || arg > KEYS)
			return -ERANGE;
		wfm_uart_send(w, WFM_SITE_EVENT, bytes, 2);
		return 0;
	}

	if (!strcmp(name, "key-release"))
		arg = KEY_RELEASED;
	else if (strcmp(name, "junk-byte"))
		return -ENOENT;
	if (arg > U8_MAX)
		return -ERANGE;

	bytes[0] = arg;
	wfm_uart_send(w, WFM_SITE_EVENT, bytes, 1);

	return 0;
}

static int fault(struct model *m, const char *name, u32 arg)
{
	struct wfm *w = to_wfm(m);

	if (!strcmp(name, "nak")) {
		w->to_refuse = max(arg, 1U);
	} else if (!strcmp(name, "lose-ack")) {
		w->to_leave_unanswered = max(arg, 1U);
	} else if (!strcmp(name, "silence")) {
		w->silent_until = arg ? in_ms(w, arg) : MODEL_NEVER;
	} else if (!strcmp(name, "busy")) {
		stay_busy(w, arg);
	} else if (!strcmp(name, "reboot")) {
		boot(w);
	} else if (!strcmp(name, "clear")) {
		w->to_refuse = 0;
		w->to_leave_unanswered = 0;
		w->silent_until = 0;
		wfm_uart_advance(m);
	} else {
		return send_event(w, name, arg);
	}

	return 0;
}

const struct model_ops wf57m_model_ops = {
	.name = "wf57m",
	.size = sizeof(struct wfm),
	.pins = pins,
	.switches = switches,
	.counters = counters,
	.waits = wfm_waits,
	.init = init,
	.power = power,
	.next_event = next_event,
	.advance = advance,
	.pin_write = pin_write,
	.pin_read = pin_read,
	.spi_select = wfm_spi_select,
	.spi_transfer = wfm_spi_transfer,
	.uart_write = wfm_uart_write,
	.uart_read = wfm_uart_read,
	.glass = wfm_glass,
	.touch = touch,
	.lift = lift,
	.touch_raw = touch_raw,
	.fault = fault,
	.site_name = wfm_site_name,
	.lie_harms = wfm_lie_harms,
};
