// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker: the only caller of a chip driver's hooks. Each run takes the
 * newest request and moves the chip towards it, restarting a chip that is lost.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>
#include <linux/param.h>
#include <linux/property.h>
#include <linux/ratelimit.h>
#include <linux/string.h>
#include <linux/vmalloc.h>
#include <linux/workqueue.h>

#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "../common/star-health-publish.h"
#include "star-internal.h"

#define STAR_MIN_BACKOFF_MS	10
#define STAR_MAX_BACKOFF_MS	640
/* The back-off starts over once a chip has run for this long. */
#define STAR_STABLE_MS		5000

#define STAR_LOG_INTERVAL	(60 * HZ)
#define STAR_LOG_BURST		6

/* Move the reason for an error to where the log and debugfs find it. */
static const char *star_worker_take_error(struct star_display *display, int err)
{
	if (!display->error.text[0])
		star_display_fail(display, err, "bus error %d", err);

	guard(mutex)(&display->request.lock);
	display->last_error = display->error;
	star_error_clear(&display->error);

	return display->last_error.text;
}

/* A clock that stands still while a hook waits for the bus. */
static u64 star_worker_cpu_ns(const struct star_display *display)
{
	return ktime_get_ns() - display->waited_ns;
}

/* Convert what has been committed, so that commits can go on meanwhile. */
static void star_worker_take_frame(struct star_display *display)
{
	struct star_request *request = &display->request;
	u64 start = star_worker_cpu_ns(display);

	star_shadow_take(&request->shadow, &display->worker.update);
	display->worker.plan_ns += star_worker_cpu_ns(display) - start;

	display->stats.frames_merged += display->worker.partial;
	WRITE_ONCE(request->new_frame, false);
}

static int star_worker_start_chip(struct star_display *display)
{
	struct star_worker *worker = &display->worker;
	int ret;

	ret = display->config.funcs->start(display);
	if (ret)
		return ret;

	star_update_invalidate(&worker->update, 0, worker->update.next.height);
	worker->running = true;
	worker->lossy = false;
	worker->active = false;
	worker->brightness = 0;
	worker->check_at = ktime_add_ms(ktime_get(), READ_ONCE(display->check_ms));

	return 0;
}

/* Switch the external backlight, if any, and set the one that the chip controls. */
static int star_worker_set_backlight(struct star_display *display, bool on, unsigned int level)
{
	struct star_worker *worker = &display->worker;

	if (on != worker->backlight_on) {
		worker->backlight_on = on;
		if (on)
			backlight_enable(display->backlight);
		else
			backlight_disable(display->backlight);
	}

	if (level == worker->brightness || !worker->running)
		return 0;
	worker->brightness = level;

	return display->config.funcs->set_brightness(display, level);
}

static int star_worker_set_active(struct star_display *display, bool active)
{
	const struct star_display_funcs *funcs = display->config.funcs;
	struct star_worker *worker = &display->worker;

	if (active == worker->active || !worker->running)
		return 0;
	worker->active = active;

	return funcs->set_active ? funcs->set_active(display, active) : 0;
}

static int star_worker_blank(struct star_display *display)
{
	int ret;

	display->worker.partial = false;

	ret = star_worker_set_backlight(display, false, 0);
	if (ret)
		return ret;

	return star_worker_set_active(display, false);
}

static bool star_worker_checks(const struct star_display *display)
{
	return display->config.funcs->check && !display->health.no_checks;
}

static int star_worker_check(struct star_display *display)
{
	struct star_worker *worker = &display->worker;
	int ret;

	if (!star_worker_checks(display) || ktime_before(ktime_get(), worker->check_at))
		return 0;

	ret = display->config.funcs->check(display, &worker->update);
	worker->check_at = ktime_add_ms(ktime_get(), READ_ONCE(display->check_ms));

	return ret;
}

static int star_worker_refine(struct star_display *display)
{
	struct star_worker *worker = &display->worker;
	int ret;

	if (!worker->lossy || ktime_before(ktime_get(), worker->refine_at))
		return 0;

	ret = display->config.funcs->refine(display, &worker->update);
	if (ret < 0)
		return ret;
	worker->lossy = ret;
	if (ret == STAR_FLUSH_LOSSY)
		worker->refine_at = ktime_add_ms(ktime_get(), STAR_REFINE_MS);

	return 0;
}

static int star_worker_flush(struct star_display *display)
{
	struct star_worker *worker = &display->worker;
	int ret;

	if (!star_update_narrow(&worker->update)) {
		/* The last part of a frame may have used up its slice. */
		display->stats.frames_sent += worker->partial;
		worker->partial = false;
		return star_worker_refine(display);
	}

	worker->partial = false;
	ret = display->config.funcs->flush(display, &worker->update);
	if (ret < 0)
		return ret;

	worker->lossy = ret == STAR_FLUSH_LOSSY;
	worker->refine_at = 0;
	worker->update.idle = false;
	if (ret == STAR_FLUSH_PARTIAL) {
		worker->partial = true;
	} else {
		star_update_mark_sent(&worker->update);
		display->stats.frames_sent++;
	}

	return 0;
}

static int star_worker_show(struct star_display *display, unsigned int brightness)
{
	u64 start;
	int ret;

	ret = star_worker_check(display);
	if (ret)
		return ret;

	start = star_worker_cpu_ns(display);
	ret = star_worker_flush(display);
	display->worker.plan_ns += star_worker_cpu_ns(display) - start;
	if (ret)
		return ret;

	ret = star_worker_set_active(display, true);
	if (ret)
		return ret;

	return star_worker_set_backlight(display, true, brightness);
}

static void star_worker_failed(struct star_display *display, int err)
{
	const char *reason = star_worker_take_error(display, err);
	struct star_worker *worker = &display->worker;
	ktime_t now = ktime_get();

	/* Log the first failed restart too: its error can name the faulty wire. */
	if (++worker->failures <= 2 && __ratelimit(&worker->log_limit))
		drm_warn(&display->drm, "%s; restarting the display\n", reason);

	if (worker->running && ktime_ms_delta(now, worker->retry_at) > STAR_STABLE_MS)
		worker->backoff_ms = 0;
	worker->backoff_ms = clamp(2 * worker->backoff_ms, STAR_MIN_BACKOFF_MS,
				   STAR_MAX_BACKOFF_MS);
	worker->retry_at = ktime_add_ms(now, worker->backoff_ms);
	worker->running = false;
	display->stats.errors++;

	/* With the chip lost, this only switches off an external backlight. */
	star_worker_blank(display);
}

static void star_worker_step(struct star_display *display, bool active, bool need_check,
			     unsigned int brightness)
{
	struct star_worker *worker = &display->worker;
	int ret = 0;

	if (!worker->running) {
		if (ktime_before(ktime_get(), worker->retry_at))
			return;
		ret = star_worker_start_chip(display);
	}

	if (!ret)
		ret = active ? star_worker_show(display, brightness) : star_worker_blank(display);
	if (!ret && !active && need_check)
		ret = star_worker_check(display);

	if (ret) {
		star_worker_failed(display, ret);
	} else if (worker->failures) {
		worker->failures = 0;
		display->stats.restarts++;
		if (__ratelimit(&worker->log_limit))
			drm_info(&display->drm, "the display is back\n");
	}
	star_error_clear(&display->error);
}

/* Schedule the next run, unless a commit has queued one already. */
static void star_worker_run_at(struct star_worker *worker, ktime_t when)
{
	s64 ns = max_t(s64, ktime_to_ns(ktime_sub(when, ktime_get())), 0);

	queue_delayed_work(worker->queue, &worker->work,
			   ns ? nsecs_to_jiffies(ns) + 1 : 0);
}

static void star_worker_run(struct work_struct *work)
{
	struct star_display *display = container_of(work, struct star_display,
						    worker.work.work);
	struct star_request *request = &display->request;
	struct star_worker *worker = &display->worker;
	unsigned int brightness;
	bool active, need_check, need_restart, new_frame;

	scoped_guard(mutex, &request->lock) {
		new_frame = request->new_frame;
		if (new_frame)
			star_worker_take_frame(display);
		active = request->active;
		brightness = request->brightness;
		need_check = request->need_check;
		request->need_check = false;
		need_restart = request->need_restart;
		request->need_restart = false;
	}

	/* Ignore an error: the start hook takes the chip from any state. */
	if (need_restart) {
		star_worker_blank(display);
		worker->running = false;
	}

	star_worker_step(display, active, need_check, brightness);
	star_health_update(&display->health, worker->failures);

	guard(mutex)(&request->lock);
	star_cpu_time_add(&display->stats.plan, worker->plan_ns, new_frame);
	worker->plan_ns = 0;
	worker->update.idle |= !request->new_frame;
	request->pending = request->new_frame || request->need_restart ||
			   active != request->active ||
			   brightness != request->brightness ||
			   worker->partial || (active && worker->lossy) || !worker->running;

	if (!worker->running)
		star_worker_run_at(worker, worker->retry_at);
	else if (worker->partial)
		star_worker_run_at(worker, 0);
	else if (active && worker->lossy)
		star_worker_run_at(worker, worker->refine_at);
	else if (active && star_worker_checks(display))
		star_worker_run_at(worker, worker->check_at);
}

/* Call with the request locked, after changing it. */
void star_worker_kick(struct star_display *display)
{
	lockdep_assert_held(&display->request.lock);

	display->request.pending = true;
	mod_delayed_work(display->worker.queue, &display->worker.work, 0);
}

/**
 * star_display_request_check - have the chip checked even while the screen is blanked
 * @display: the display, which may be suspended or unplugged
 *
 * For a chip's touch code, which keeps running and may notice that the chip has
 * been reset. A request that comes within &star_display.check_ms of the last
 * check is dropped, so repeat it for as long as the chip looks wrong.
 */
void star_display_request_check(struct star_display *display)
{
	guard(mutex)(&display->request.lock);
	if (display->request.active)
		return;

	display->request.need_check = true;
	star_worker_kick(display);
}
EXPORT_SYMBOL_GPL(star_display_request_check);

/**
 * star_display_request_restart - have the start hook run again, and the picture restored
 * @display: the display
 */
void star_display_request_restart(struct star_display *display)
{
	guard(mutex)(&display->request.lock);
	display->request.need_restart = true;
	star_worker_kick(display);
}
EXPORT_SYMBOL_GPL(star_display_request_restart);

/* Leave the screen dark, and keep off the bus until star_worker_unpark(). */
void star_worker_park(struct star_display *display)
{
	struct star_worker *worker = &display->worker;

	disable_delayed_work_sync(&worker->work);

	/* Ignore an error: the stop hook darkens the screen in any case. */
	star_worker_blank(display);
	if (display->config.funcs->stop)
		display->config.funcs->stop(display);
	worker->running = false;
}

void star_worker_unpark(struct star_display *display)
{
	enable_delayed_work(&display->worker.work);

	guard(mutex)(&display->request.lock);
	star_worker_kick(display);
}

/* The first start, in probe, where a failure is final. */
int star_worker_start(struct star_display *display)
{
	int ret;

	backlight_disable(display->backlight);

	ret = star_worker_start_chip(display);
	if (!ret) {
		star_health_publish(&display->health);
		return 0;
	}

	dev_err_probe(display->drm.dev, ret, "%s\n", star_worker_take_error(display, ret));
	star_worker_park(display);

	return ret;
}

static void star_worker_release(struct drm_device *drm, void *unused)
{
	struct star_display *display = to_star_display(drm);

	if (display->worker.queue)
		destroy_workqueue(display->worker.queue);
	vfree(display->worker.update.glass.pixels);
	vfree(display->worker.update.next.pixels);
	vfree(display->worker.update.source.pixels);
	vfree(display->request.shadow.frame.pixels);
}

static bool star_worker_alloc_frame(struct star_display *display, struct star_frame *frame,
				    unsigned int cpp)
{
	frame->width = display->config.mode.hdisplay;
	frame->height = display->config.mode.vdisplay;
	frame->cpp = cpp;
	frame->pixels = vcalloc(frame->height, frame->width * frame->cpp);

	return frame->pixels;
}

int star_worker_init(struct star_display *display)
{
	/* Frames lie on their side if the chip turns them. */
	unsigned int height = max(display->config.mode.hdisplay, display->config.mode.vdisplay);
	struct star_request *request = &display->request;
	struct star_worker *worker = &display->worker;
	struct star_update *update = &worker->update;
	struct drm_device *drm = &display->drm;
	int ret;

	INIT_DELAYED_WORK(&worker->work, star_worker_run);
	ratelimit_state_init(&worker->log_limit, STAR_LOG_INTERVAL, STAR_LOG_BURST);

	ret = drmm_mutex_init(drm, &request->lock);
	if (ret)
		return ret;

	ret = drmm_add_action(drm, star_worker_release, NULL);
	if (ret)
		return ret;

	worker->queue = alloc_ordered_workqueue("star-tft-%s", 0, dev_name(drm->dev));
	update->rows = drmm_kcalloc(drm, height, sizeof(*update->rows), GFP_KERNEL);
	if (!worker->queue || !update->rows)
		return -ENOMEM;

	return 0;
}

/* Call after the first start, which settles what the chip needs. */
int star_worker_init_frames(struct star_display *display)
{
	const struct star_display_config *config = &display->config;
	unsigned int width = config->mode.hdisplay, height = config->mode.vdisplay;
	struct star_shadow *shadow = &display->request.shadow;
	struct star_update *update = &display->worker.update;
	void *memory = vzalloc(star_shadow_size(width, height));

	if (!memory)
		return -ENOMEM;

	star_shadow_init(shadow, memory, width, height);
	shadow->rotation = config->turns ? 0 : display->rotation;
	shadow->dither = config->dither &&
			 !device_property_read_bool(display->drm.dev, "linux,no-dither");

	if (!star_worker_alloc_frame(display, &update->next, config->cpp) ||
	    !star_worker_alloc_frame(display, &update->glass, config->cpp) ||
	    (config->source && !star_worker_alloc_frame(display, &update->source, STAR_SOURCE_CPP)))
		return -ENOMEM;
	star_update_invalidate(update, 0, height);

	return 0;
}
