/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Sending commands to the module, over either SPI or the UART.
 */

#ifndef WF57M_LINK_H
#define WF57M_LINK_H

#include <linux/errno.h>
#include <linux/types.h>

#include "wf57m-proto.h"
#include "wf57m-reply.h"

/* These codes were chosen because no SPI or serial controller returns them. */
#define WF57M_ERR_REFUSED	(-EBADMSG)	/* the command may be sent again at once */
#define WF57M_ERR_SILENT	(-ENOLINK)	/* the module did not answer in time */

struct wf57m;

/**
 * struct wf57m_link - the constants and hooks of SPI or of the UART
 * @name: the link's name in debugfs
 * @silence_hint: the log text for %WF57M_ERR_SILENT, with the wires to check
 * @bustype: BUS_*, for the input devices
 * @connector_type: DRM_MODE_CONNECTOR_*
 * @repaints_per_check: how many shapes each periodic check draws again
 * @send: Send a command and wait until the module has executed it.
 * @read_touch: Poll for a touch report. NULL for a link on which the module
 *		sends reports unasked; it passes them to wf57m_input_report().
 *
 * Both hooks are called with &wf57m.lock held. They return 0,
 * %WF57M_ERR_REFUSED, %WF57M_ERR_SILENT or the bus's error.
 */
struct wf57m_link {
	const char *name;
	const char *silence_hint;
	u16 bustype;
	int connector_type;
	unsigned int repaints_per_check;
	int (*send)(struct wf57m *wf, const struct wf57m_command *cmd, unsigned int timeout_ms);
	int (*read_touch)(struct wf57m *wf, u8 report[WF57M_TOUCH_SIZE]);
};

/* Call these with &wf57m.lock held. */
int wf57m_link_send(struct wf57m *wf, const struct wf57m_command *cmd, unsigned int timeout_ms);
int wf57m_link_send_brightness(struct wf57m *wf);
int wf57m_link_send_pwm(struct wf57m *wf, const struct wf57m_pwm_config *pwm);

/* For input and PWM. These take the lock, and store any error in &wf57m.async_err. */
int wf57m_link_set_pwm(struct wf57m *wf, const struct wf57m_pwm_config *pwm);
int wf57m_link_read_touch(struct wf57m *wf, u8 report[WF57M_TOUCH_SIZE]);
int wf57m_link_ping(struct wf57m *wf);

#endif
