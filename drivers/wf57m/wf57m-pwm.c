// SPDX-License-Identifier: GPL-2.0-only
/*
 * The general-purpose PWM pin, which has nothing to do with the backlight.
 *
 * Limitations:
 * - 3 to 300 kHz in steps of 3 kHz, of which only the top is documented.
 * - The duty is in whole percent, and the polarity is fixed.
 * - Nothing can be read back. The level while disabled is unknown, as is what
 *   becomes of the running period on a change.
 */

#include <linux/err.h>
#include <linux/errno.h>
#include <linux/pwm.h>

#include "wf57m.h"

static int wf57m_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			   const struct pwm_state *state)
{
	struct wf57m_pwm_config config = { .enabled = state->enabled, .frequency = 1 };
	int ret;

	if (state->polarity != PWM_POLARITY_NORMAL)
		return -EINVAL;

	if (state->enabled) {
		ret = wf57m_pwm_round(&config, state->period, state->duty_cycle);
		if (ret)
			return ret;
	}

	return wf57m_link_set_pwm(pwmchip_get_drvdata(chip), &config);
}

static const struct pwm_ops wf57m_pwm_ops = {
	.apply = wf57m_pwm_apply,
};

int wf57m_pwm_register(struct wf57m *wf)
{
	struct device *dev = wf->display.drm.dev;
	struct pwm_chip *chip;

	chip = devm_pwmchip_alloc(dev, 1, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &wf57m_pwm_ops;
	pwmchip_set_drvdata(chip, wf);

	return devm_pwmchip_add(dev, chip);
}
