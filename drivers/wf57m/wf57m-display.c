// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display core's hooks: start the module, draw, and recover from errors.
 *
 * Nothing can be read back, and a module that was reset does not report it. The
 * only sign is that it does not answer while it boots. So every timeout leads
 * to a restart and a full redraw. To correct errors that go unnoticed, the
 * periodic check also repaints the picture a little at a time.
 */

#include <linux/cleanup.h>
#include <linux/container_of.h>
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>

#include "../common/star-health.h"
#include "../common/star-reset.h"
#include "wf57m.h"

#define WF57M_RESET_US		20000
/* A fill of the whole screen may take this many times the command timeout. */
#define WF57M_FILL_TIMEOUTS	10U
/* How long a hook draws before it returns, so that a newer frame or a stop gets in. */
#define WF57M_SLICE_MS		20

static struct wf57m *to_wf57m(struct star_display *display)
{
	return container_of(display, struct wf57m, display);
}

static int wf57m_send_settings(struct wf57m *wf)
{
	int ret;

	ret = wf57m_link_send_brightness(wf);
	if (ret)
		return ret;

	return wf57m_link_send_pwm(wf, &wf->pwm);
}

/*
 * Icons that another program left on the icon layer would cover the picture.
 * The erase command is in the series' guide but not in this module's datasheet,
 * so it may be refused or ignored, as long as the module answers afterwards.
 */
static int wf57m_erase_icons(struct wf57m *wf)
{
	struct wf57m_command cmd;
	int ret;

	if (wf->plan->caps.pixels_only || wf->display.health.no_checks)
		return 0;

	wf57m_command_erase_icons(&cmd);
	ret = wf57m_link_send(wf, &cmd, wf->timeout_ms * WF57M_FILL_TIMEOUTS);
	if (ret != WF57M_ERR_REFUSED && ret != WF57M_ERR_SILENT) {
		star_restore(&wf->display.health, STAR_FEATURE_ICON_ERASE);
		return ret;
	}

	ret = wf57m_send_settings(wf);
	if (ret)
		return ret;

	star_degrade(&wf->display.health, STAR_FEATURE_ICON_ERASE, "the icon layer is not erased",
		     "the module refuses or ignores the command");

	return 0;
}

/*
 * A command failed: mark the module as lost, and give the display core the
 * cause. @hint is extra advice for a refused command. Returns @err.
 */
static int wf57m_fail(struct wf57m *wf, int err, const char *hint)
{
	wf->running = false;
	if (!wf->lost_err)
		wf->lost_err = err;
	/* A lost module will not report the release of a key that is down. */
	wf57m_input_release_keys(wf);

	if (err == WF57M_ERR_SILENT)
		return star_display_fail(&wf->display, err, "%s, or raise boot-ms or timeout-ms",
					 wf->link->silence_hint);
	if (err == WF57M_ERR_REFUSED)
		return star_display_fail(&wf->display, err,
					 "the module refuses a command; check RX and its level shifter%s",
					 hint);

	return star_display_fail(&wf->display, err, "bus error %d", err);
}

/* Scale the timeout of a fill with its area, or a reboot could pass for a slow fill. */
static unsigned int wf57m_shape_timeout(const struct wf57m *wf, const struct wf57m_shape *shape)
{
	unsigned int area = (shape->end_x - shape->x + 1) * (shape->end_y - shape->y + 1);

	if (shape->type != WF57M_FILL)
		return wf->timeout_ms;

	return wf->timeout_ms * min(1 + area * WF57M_FILL_TIMEOUTS / (WF57M_WIDTH * WF57M_HEIGHT),
				    WF57M_FILL_TIMEOUTS);
}

static int wf57m_draw(struct wf57m *wf, const struct wf57m_shape *shape)
{
	static const char * const hints[WF57M_SHAPE_TYPES] = {
		[WF57M_PIXEL] = "",
		[WF57M_LINE] = ", or drop the parameter lines",
		[WF57M_OUTLINE] = ", or try the parameter pixels-only",
		[WF57M_FILL] = ", or drop the parameter fill",
	};
	unsigned int timeout_ms = wf57m_shape_timeout(wf, shape);
	struct wf57m_command cmd;
	int ret;

	wf57m_command_shape(&cmd, shape);

	guard(mutex)(&wf->lock);

	if (wf->async_err)
		return wf57m_fail(wf, wf->async_err, hints[shape->type]);

	ret = wf57m_link_send(wf, &cmd, timeout_ms);
	if (ret)
		return wf57m_fail(wf, ret, hints[shape->type]);

	return 0;
}

static void wf57m_hw_reset(struct wf57m *wf)
{
	if (wf->reset) {
		star_reset_pulse(wf->reset, WF57M_RESET_US);
		wf->stats.resets++;
	}
	wf->ready_at = ktime_add_ms(ktime_get(), wf->boot_ms);
}

static int wf57m_hw_init(struct wf57m *wf)
{
	int ret;

	guard(mutex)(&wf->lock);

	wf->async_err = 0;
	wf->brightness = 0;

	ret = wf57m_send_settings(wf);
	if (ret)
		return wf57m_fail(wf, ret, "");

	ret = wf57m_erase_icons(wf);
	if (ret)
		return wf57m_fail(wf, ret, "");

	if (wf->lost_err == WF57M_ERR_SILENT)
		wf->stats.recovered_silence++;
	else if (wf->lost_err == WF57M_ERR_REFUSED)
		wf->stats.recovered_refusal++;
	else if (wf->lost_err)
		wf->stats.recovered_bus++;
	wf->lost_err = 0;
	wf->running = true;

	return 0;
}

/*
 * A reset shows the picture stored in the module's flash, with the backlight
 * on. So after probe, reset only a module that does not answer. Do not then
 * wait for it to boot, which would block an unbind or a suspend: fail, and let
 * the display core retry.
 */
static int wf57m_start(struct star_display *display)
{
	struct wf57m *wf = to_wf57m(display);
	bool probed = wf->probed;
	int ret;

	if (!probed) {
		wf57m_hw_reset(wf);
		msleep(wf->boot_ms);
		wf->probed = true;
	} else if (ktime_before(ktime_get(), wf->ready_at)) {
		return star_display_fail(display, WF57M_ERR_SILENT, "%s", wf->link->silence_hint);
	}

	display->check_ms = WF57M_CHECK_MS;
	wf57m_plan_reset(wf->plan);

	ret = wf57m_hw_init(wf);
	if (ret == WF57M_ERR_SILENT && probed && wf->reset)
		wf57m_hw_reset(wf);

	return ret;
}

/* The display core has switched the backlight off, unless the module was lost. */
static void wf57m_stop(struct star_display *display)
{
	struct wf57m *wf = to_wf57m(display);
	struct wf57m_pwm_config off;

	guard(mutex)(&wf->lock);

	wf->brightness = 0;
	if (wf->lost_err || wf->async_err)
		wf57m_link_send_brightness(wf);

	off = wf->pwm;
	off.enabled = false;
	if (wf->pwm.enabled)
		wf57m_link_send_pwm(wf, &off);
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
		u64 start = ktime_get_ns();

		ret = wf57m_draw(wf, &shape);
		display->waited_ns += ktime_get_ns() - start;
		if (ret)
			return ret;

		wf->stats.shapes[shape.type]++;
		if (ktime_after(ktime_get(), end))
			return STAR_FLUSH_PARTIAL;
	}

	return 0;
}

static int wf57m_set_brightness(struct star_display *display, unsigned int level)
{
	struct wf57m *wf = to_wf57m(display);
	int ret;

	guard(mutex)(&wf->lock);

	wf->brightness = level;

	if (wf->async_err)
		return wf57m_fail(wf, wf->async_err, "");

	ret = wf57m_link_send_brightness(wf);
	if (ret)
		return wf57m_fail(wf, ret, "");

	return 0;
}

/* Draw one shape again. After each whole screen, send the settings again instead. */
static int wf57m_repaint(struct wf57m *wf, const struct star_update *update)
{
	struct wf57m_shape shape;
	int ret;

	if (wf57m_plan_repaint(wf->plan, update, &shape))
		return wf57m_draw(wf, &shape);

	guard(mutex)(&wf->lock);

	wf->stats.repainted_screens++;

	if (wf->async_err)
		return wf57m_fail(wf, wf->async_err, "");

	ret = wf57m_send_settings(wf);
	if (ret)
		return wf57m_fail(wf, ret, "");

	return 0;
}

static int wf57m_check(struct star_display *display, struct star_update *update)
{
	ktime_t end = ktime_add_ms(ktime_get(), WF57M_SLICE_MS);
	struct wf57m *wf = to_wf57m(display);
	unsigned int count = wf->link->repaints_per_check;
	int ret;

	do {
		ret = wf57m_repaint(wf, update);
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
	seq_printf(m, "retraced_screens=%lu\n", stats->repainted_screens);
	seq_printf(m, "touch_reports=%lu\n", stats->touch_reports);
	seq_printf(m, "junk_bytes=%lu\n", stats->junk_bytes);
	seq_printf(m, "resets=%lu\n", stats->resets);
	seq_printf(m, "recovered_refusal=%lu\n", stats->recovered_refusal);
	seq_printf(m, "recovered_silence=%lu\n", stats->recovered_silence);
	seq_printf(m, "recovered_bus=%lu\n", stats->recovered_bus);
	wf57m_touch_show_stats(wf, m);
}

const struct star_display_funcs wf57m_display_funcs = {
	.start = wf57m_start,
	.stop = wf57m_stop,
	.flush = wf57m_flush,
	.set_brightness = wf57m_set_brightness,
	.check = wf57m_check,
	.show_stats = wf57m_show_stats,
};
