// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sending commands: retries, and sharing the link between display, input and PWM.
 */

#include <linux/cleanup.h>
#include <linux/lockdep.h>
#include <linux/math.h>
#include <linux/mutex.h>

#include "../common/star-health-publish.h"
#include "wf57m-link.h"
#include "wf57m.h"

#define WF57M_TRIES		4
/* Without checks, stop waiting for answers after this many are missing in a row. */
#define WF57M_MAX_UNANSWERED	3
/* A command then gets this fraction of its timeout. */
#define WF57M_TIMED_DIVISOR	50

/* Answers only set the pace, so the picture arrives even if nothing can be read. */
static int wf57m_link_send_unchecked(struct wf57m *wf, const struct wf57m_command *cmd,
				     unsigned int timeout_ms)
{
	struct star_health *health = &wf->display.health;
	int ret;

	if (star_is_degraded(health, STAR_FEATURE_PACING))
		timeout_ms = DIV_ROUND_UP(timeout_ms, WF57M_TIMED_DIVISOR);

	ret = wf->link->send(wf, cmd, timeout_ms);
	wf->stats.commands++;

	wf->unanswered = ret == WF57M_ERR_SILENT ? wf->unanswered + 1 : 0;
	if (wf->unanswered == WF57M_MAX_UNANSWERED)
		star_degrade(health, STAR_FEATURE_PACING, wf->link->silence_hint,
			     "pacing commands by time, as the module does not answer");
	else if (!wf->unanswered)
		star_restore(health, STAR_FEATURE_PACING);
	star_health_publish(health);

	return ret == WF57M_ERR_SILENT || ret == WF57M_ERR_REFUSED ? 0 : ret;
}

int wf57m_link_send(struct wf57m *wf, const struct wf57m_command *cmd, unsigned int timeout_ms)
{
	unsigned int tries = 0;
	int ret;

	lockdep_assert_held(&wf->lock);

	if (wf->display.health.no_checks)
		return wf57m_link_send_unchecked(wf, cmd, timeout_ms);

	do {
		ret = wf->link->send(wf, cmd, timeout_ms);
		wf->stats.commands++;
	} while (ret == WF57M_ERR_REFUSED && ++tries < WF57M_TRIES);

	if (!ret && tries)
		wf->stats.recovered_refusal++;

	return ret;
}

int wf57m_link_send_brightness(struct wf57m *wf)
{
	struct wf57m_command cmd;

	wf57m_command_brightness(&cmd, wf->brightness);

	return wf57m_link_send(wf, &cmd, wf->timeout_ms);
}

int wf57m_link_send_pwm(struct wf57m *wf, const struct wf57m_pwm_config *pwm)
{
	struct wf57m_command cmd;

	/* Leave the pin alone if it has never been used. */
	if (!pwm->frequency)
		return 0;

	wf57m_command_pwm(&cmd, pwm);

	return wf57m_link_send(wf, &cmd, wf->timeout_ms);
}

/* If the module is lost or suspended, the settings are sent when it next starts. */
int wf57m_link_set_pwm(struct wf57m *wf, const struct wf57m_pwm_config *pwm)
{
	int ret;

	guard(mutex)(&wf->lock);

	ret = wf->running ? wf57m_link_send_pwm(wf, pwm) : 0;
	if (ret)
		wf->async_err = ret;

	/* Disabling must not fail: the PWM core refuses to suspend while the pin is on. */
	if (ret && pwm->enabled)
		return ret;
	wf->pwm = *pwm;

	return 0;
}

/*
 * Keep polling even when async_err is set. No display hook runs to clear it on
 * a blanked screen, and a touch may be the only way to unblank.
 */
int wf57m_link_read_touch(struct wf57m *wf, u8 report[WF57M_TOUCH_SIZE])
{
	int ret;

	guard(mutex)(&wf->lock);

	if (!wf->running)
		return WF57M_ERR_SILENT;

	ret = wf->link->read_touch(wf, report);
	if (ret)
		wf->async_err = ret;

	return ret;
}

/*
 * Test that the module answers. With the backlight on, the periodic check does
 * that already, so a command is sent only while it is off.
 */
int wf57m_link_ping(struct wf57m *wf)
{
	int ret;

	guard(mutex)(&wf->lock);

	if (!wf->running || wf->brightness)
		return 0;

	ret = wf57m_link_send_brightness(wf);
	if (ret)
		wf->async_err = ret;

	return ret;
}
