// SPDX-License-Identifier: GPL-2.0-only
/*
 * Talking to the module: start, draw, and recover.
 *
 * Nothing can be read back, and a module that was reset does not say so. All
 * that shows is its silence while it boots. So any silence ends in a restart
 * and a repaint, and the picture is slowly retraced for what goes unnoticed.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/seq_file.h>

#include "wf57m.h"

#define WF57M_TRIES		4
#define WF57M_RESET_MS		20
/* A fill may have the whole screen to paint. */
#define WF57M_FILL_TIMEOUTS	10U
/* How long to draw before looking for a newer frame, or a reason to stop. */
#define WF57M_SLICE_MS		20

static struct wf57m *to_wf57m(struct star_display *display)
{
	return container_of(display, struct wf57m, display);
}

static int wf57m_send(struct wf57m *wf, const struct wf57m_command *cmd, unsigned int timeout_ms)
{
	unsigned int tries = 0;
	int ret;

	lockdep_assert_held(&wf->lock);

	do {
		ret = wf->link->send(wf, cmd, timeout_ms);
		wf->stats.commands++;
	} while (ret == WF57M_REFUSED && ++tries < WF57M_TRIES);

	wf->stats.recovered_refusal += !ret && tries;

	return ret;
}

static int wf57m_send_light(struct wf57m *wf)
{
	struct wf57m_command cmd;

	wf57m_command_light(&cmd, wf->light);

	return wf57m_send(wf, &cmd, wf->timeout_ms);
}

static int wf57m_send_wave(struct wf57m *wf, const struct wf57m_wave *wave)
{
	struct wf57m_command cmd;

	if (!wave->frequency)
		return 0;

	wf57m_command_wave(&cmd, wave);

	return wf57m_send(wf, &cmd, wf->timeout_ms);
}

static int wf57m_send_settings(struct wf57m *wf)
{
	return wf57m_send_light(wf) ?: wf57m_send_wave(wf, &wf->wave);
}

/*
 * Whatever another program left on the icon layer would cover our picture. The
 * command is in the series' guide but not in this module's datasheet.
 */
static int wf57m_erase_icons(struct wf57m *wf)
{
	struct wf57m_command cmd;
	int ret;

	if (wf->plan->rules.pixels_only)
		return 0;

	wf57m_command_erase_icons(&cmd);
	ret = wf57m_send(wf, &cmd, wf->timeout_ms * WF57M_FILL_TIMEOUTS);

	return ret == WF57M_REFUSED ? 0 : ret;
}

/* Pass a hook's result to the core. A refusal is put down to @suspect. */
static int wf57m_result(struct wf57m *wf, int err, const char *suspect)
{
	if (!err)
		return 0;

	wf->running = false;
	if (!wf->lost_by)
		wf->lost_by = err;
	/* The release of a key may never come now. */
	wf57m_input_report(wf, (struct wf57m_reply){ .news = WF57M_RELEASED });

	if (err == WF57M_SILENT)
		return star_display_fail(&wf->display, err, "%s, or raise boot-ms or timeout-ms",
					 wf->link->silence);
	if (err == WF57M_REFUSED)
		return star_display_fail(&wf->display, err,
					 "the module refuses a command; check RX and its level shifter%s",
					 suspect);

	return star_display_fail(&wf->display, err, "bus error %d", err);
}

/* No longer than the area calls for, or a whole reboot could pass for one slow fill. */
static unsigned int wf57m_shape_timeout(const struct wf57m *wf, const struct wf57m_shape *shape)
{
	unsigned int area = (shape->end_x - shape->x + 1) * (shape->end_y - shape->y + 1);

	if (shape->tool != WF57M_FILL)
		return wf->timeout_ms;

	return wf->timeout_ms * min(1 + area * WF57M_FILL_TIMEOUTS / (WF57M_WIDTH * WF57M_HEIGHT),
				    WF57M_FILL_TIMEOUTS);
}

static int wf57m_draw(struct wf57m *wf, const struct wf57m_shape *shape)
{
	static const char * const suspects[WF57M_TOOLS] = {
		[WF57M_PIXEL] = "",
		[WF57M_LINE] = ", or drop the parameter lines",
		[WF57M_OUTLINE] = ", or try the parameter pixels-only",
		[WF57M_FILL] = ", or drop the parameter fill",
	};
	unsigned int timeout_ms = wf57m_shape_timeout(wf, shape);
	struct wf57m_command cmd;

	wf57m_command_shape(&cmd, shape);

	guard(mutex)(&wf->lock);

	return wf57m_result(wf, wf->upset ?: wf57m_send(wf, &cmd, timeout_ms),
			    suspects[shape->tool]);
}

static void wf57m_reset(struct wf57m *wf)
{
	if (wf->reset) {
		gpiod_set_value_cansleep(wf->reset, 1);
		msleep(WF57M_RESET_MS);
		gpiod_set_value_cansleep(wf->reset, 0);
		wf->stats.resets++;
	}
	wf->ready_at = ktime_add_ms(ktime_get(), wf->boot_ms);
}

static int wf57m_greet(struct wf57m *wf)
{
	int ret;

	guard(mutex)(&wf->lock);

	wf->upset = 0;
	wf->light = 0;
	ret = wf57m_result(wf, wf57m_send_settings(wf) ?: wf57m_erase_icons(wf), "");
	if (ret)
		return ret;

	if (wf->lost_by == WF57M_SILENT)
		wf->stats.recovered_silence++;
	else if (wf->lost_by == WF57M_REFUSED)
		wf->stats.recovered_refusal++;
	else if (wf->lost_by)
		wf->stats.recovered_bus++;
	wf->lost_by = 0;
	wf->running = true;

	return 0;
}

/*
 * A reset lights the screen with the owner's first picture, so after probe it
 * is kept for a module that does not answer. The core's retries then serve as
 * the wait for the boot, which would otherwise hold up an unbind or a suspend.
 */
static int wf57m_start(struct star_display *display)
{
	struct wf57m *wf = to_wf57m(display);
	bool probed = wf->probed;
	int ret;

	if (!probed) {
		wf57m_reset(wf);
		msleep(wf->boot_ms);
		wf->probed = true;
	} else if (ktime_before(ktime_get(), wf->ready_at)) {
		return star_display_fail(display, WF57M_SILENT, "%s", wf->link->silence);
	}

	display->check_ms = WF57M_CHECK_MS;
	wf57m_plan_forget(wf->plan);

	ret = wf57m_greet(wf);
	if (ret == WF57M_SILENT && probed && wf->reset)
		wf57m_reset(wf);

	return ret;
}

/* The core has put the light out, unless it took the module for lost. */
static void wf57m_stop(struct star_display *display)
{
	struct wf57m *wf = to_wf57m(display);
	struct wf57m_wave off;

	guard(mutex)(&wf->lock);

	wf->light = 0;
	if (wf->lost_by || wf->upset)
		wf57m_send_light(wf);

	off = wf->wave;
	off.enabled = false;
	if (wf->wave.enabled)
		wf57m_send_wave(wf, &off);
	wf->running = false;
}

static int wf57m_flush(struct star_display *display, struct star_update *update)
{
	ktime_t end = ktime_add_ms(ktime_get(), WF57M_SLICE_MS);
	struct wf57m *wf = to_wf57m(display);
	struct wf57m_shape shape;
	int ret;

	wf57m_plan_begin(wf->plan, update);
	while (wf57m_plan_next(wf->plan, &shape)) {
		ret = wf57m_draw(wf, &shape);
		if (ret)
			return ret;

		wf->stats.shapes[shape.tool]++;
		if (ktime_after(ktime_get(), end))
			return STAR_FLUSH_PARTIAL;
	}

	return 0;
}

static int wf57m_set_light(struct star_display *display, unsigned int level)
{
	struct wf57m *wf = to_wf57m(display);

	guard(mutex)(&wf->lock);

	wf->light = level;

	return wf57m_result(wf, wf->upset ?: wf57m_send_light(wf), "");
}

static int wf57m_retrace(struct wf57m *wf, const struct star_update *update)
{
	struct wf57m_shape shape;

	if (wf57m_plan_retrace(wf->plan, update, &shape))
		return wf57m_draw(wf, &shape);

	guard(mutex)(&wf->lock);

	wf->stats.retraced_screens++;

	return wf57m_result(wf, wf->upset ?: wf57m_send_settings(wf), "");
}

static int wf57m_check(struct star_display *display, struct star_update *update)
{
	ktime_t end = ktime_add_ms(ktime_get(), WF57M_SLICE_MS);
	struct wf57m *wf = to_wf57m(display);
	unsigned int count = wf->link->retraces;
	int ret;

	do {
		ret = wf57m_retrace(wf, update);
	} while (!ret && --count && ktime_before(ktime_get(), end));

	return ret;
}

static void wf57m_show_stats(struct star_display *display, struct seq_file *m)
{
	struct wf57m *wf = to_wf57m(display);
	const struct wf57m_stats *stats = &wf->stats;

	seq_puts(m, "chip=WF57M\n");
	seq_printf(m, "link=%s\n", wf->link->name);
	seq_printf(m, "commands=%lu\n", stats->commands);
	seq_printf(m, "pixels=%lu\n", stats->shapes[WF57M_PIXEL]);
	seq_printf(m, "lines=%lu\n", stats->shapes[WF57M_LINE]);
	seq_printf(m, "outlines=%lu\n", stats->shapes[WF57M_OUTLINE]);
	seq_printf(m, "fills=%lu\n", stats->shapes[WF57M_FILL]);
	seq_printf(m, "retraced_screens=%lu\n", stats->retraced_screens);
	seq_printf(m, "touch_reports=%lu\n", stats->touch_reports);
	seq_printf(m, "junk_bytes=%lu\n", stats->junk_bytes);
	seq_printf(m, "resets=%lu\n", stats->resets);
	seq_printf(m, "recovered_refusal=%lu\n", stats->recovered_refusal);
	seq_printf(m, "recovered_silence=%lu\n", stats->recovered_silence);
	seq_printf(m, "recovered_bus=%lu\n", stats->recovered_bus);
}

const struct star_display_funcs wf57m_display_funcs = {
	.start = wf57m_start,
	.stop = wf57m_stop,
	.flush = wf57m_flush,
	.set_brightness = wf57m_set_light,
	.check = wf57m_check,
	.show_stats = wf57m_show_stats,
};

/* A module that is lost or suspended gets the wave when it is started. */
int wf57m_set_wave(struct wf57m *wf, const struct wf57m_wave *wave)
{
	int ret;

	guard(mutex)(&wf->lock);

	ret = wf->running ? wf57m_send_wave(wf, wave) : 0;
	if (ret)
		wf->upset = ret;

	/* The PWM core turns the pin off for suspend, which an error would abort. */
	if (ret && wave->enabled)
		return ret;
	wf->wave = *wave;

	return 0;
}

/* This goes on after an upset: on a blanked screen, only a touch may end it. */
int wf57m_read_touch(struct wf57m *wf, u8 report[WF57M_TOUCH_SIZE])
{
	int ret;

	guard(mutex)(&wf->lock);

	if (!wf->running)
		return WF57M_SILENT;

	ret = wf->link->read_touch(wf, report);
	if (ret)
		wf->upset = ret;

	return ret;
}

/* Stands in for the checks, which stop on a blanked screen. */
int wf57m_ping(struct wf57m *wf)
{
	int ret;

	guard(mutex)(&wf->lock);

	ret = wf->running && !wf->light ? wf57m_send_light(wf) : 0;
	if (ret)
		wf->upset = ret;

	return ret;
}
