// SPDX-License-Identifier: GPL-2.0-only
/*
 * The UART link. The module answers each command with ACK or NAK, and only then
 * is the next one sent. Touch and key reports can arrive at any time.
 */

#include <linux/completion.h>
#include <linux/container_of.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/input.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/pm.h>
#include <linux/serdev.h>
#include <linux/string.h>
#include <linux/time64.h>

#include <drm/drm_connector.h>

#include "../common/star-health.h"
#include "../common/star-property.h"
#include "../compat/compat-serdev.h"
#include "wf57m.h"

#define WF57M_UART_BAUD		19200
#define WF57M_UART_BYTE_BITS	10

/*
 * The padding byte neither starts nor ends a frame, and lets a receiver that is
 * out of step find the start bit again.
 */
#define WF57M_UART_PAD		0xff
/* After a pause this long, a partly received report is dropped. */
#define WF57M_UART_GAP_MS	50
/* An answer may come this long after the command's timeout. */
#define WF57M_UART_LATE_MS	400

/**
 * struct wf57m_uart - the state of the UART link
 * @serdev: the serial device
 * @wf: the module
 * @pause_ms: how long the module needs after an answer
 * @parser: the reply parser; used only by the receive callback
 * @received_at: when the last byte arrived; used only by the receive callback
 * @acked: completed by an ACK or a NAK
 * @ack_due: a command has been sent and not yet answered
 * @answer: what has arrived since the command was sent; a NAK outranks an ACK
 * @maybe_acked: a byte that was parsed as a coordinate may have been the ACK or NAK
 * @garbled: a byte that made no sense may have been the ACK or NAK
 * @padding: enough bytes to complete a frame with any corrupted length byte
 */
struct wf57m_uart {
	struct serdev_device *serdev;
	struct wf57m *wf;
	u32 pause_ms;
	struct wf57m_parser parser;
	ktime_t received_at;
	struct completion acked;
	bool ack_due;
	enum wf57m_ack answer;
	bool maybe_acked;
	bool garbled;
	u8 padding[U8_MAX];
};

static void wf57m_uart_receive_byte(struct wf57m_uart *bus, u8 byte)
{
	struct wf57m_reply reply = wf57m_parse_byte(&bus->parser, byte, READ_ONCE(bus->ack_due));

	if (reply.ack) {
		if (READ_ONCE(bus->answer) != WF57M_ACK_REFUSED)
			WRITE_ONCE(bus->answer, reply.ack);
		WRITE_ONCE(bus->ack_due, false);
		complete(&bus->acked);
	} else if (wf57m_decode_ack(byte)) {
		WRITE_ONCE(bus->maybe_acked, true);
	}

	if (reply.event == WF57M_EVENT_JUNK) {
		WRITE_ONCE(bus->garbled, true);
		bus->wf->stats.junk_bytes++;
	}
	wf57m_input_report(bus->wf, reply);
}

static size_t wf57m_uart_receive(struct serdev_device *serdev, const u8 *data, size_t len)
{
	struct star_display *display = serdev_device_get_drvdata(serdev);
	struct wf57m_uart *bus = container_of(display, struct wf57m, display)->bus;
	ktime_t now = ktime_get();
	size_t i;

	if (ktime_ms_delta(now, bus->received_at) > WF57M_UART_GAP_MS)
		bus->parser = (struct wf57m_parser){};
	bus->received_at = now;

	for (i = 0; i < len; i++)
		wf57m_uart_receive_byte(bus, data[i]);

	return len;
}

static const struct serdev_device_ops wf57m_uart_ops = {
	.receive_buf = wf57m_uart_receive,
};

static unsigned int wf57m_uart_wire_ms(size_t len)
{
	return DIV_ROUND_UP(len * WF57M_UART_BYTE_BITS * MSEC_PER_SEC, WF57M_UART_BAUD);
}

/*
 * The port's buffer is far larger than anything sent here, so a short write
 * means that the port is stuck. Do not wait for room: a signal to a process
 * that is setting the PWM pin would interrupt the wait and truncate the frame.
 */
static int wf57m_uart_write(struct wf57m_uart *bus, const u8 *data, size_t len)
{
	int ret = serdev_device_write_buf(bus->serdev, data, len);

	if (ret == len)
		return 0;
	serdev_device_write_flush(bus->serdev);

	return ret < 0 ? ret : -EIO;
}

/*
 * A command was refused or not answered. If a byte was lost or added, the
 * module may be waiting for the rest of a frame, so send padding to complete
 * it.
 */
static int wf57m_uart_resync(struct wf57m_uart *bus)
{
	int ret;

	ret = wf57m_uart_write(bus, bus->padding, sizeof(bus->padding));
	if (ret)
		return ret;
	msleep(wf57m_uart_wire_ms(sizeof(bus->padding)) + WF57M_UART_GAP_MS);

	return 0;
}

static int wf57m_uart_result(struct wf57m_uart *bus)
{
	enum wf57m_ack answer = READ_ONCE(bus->answer);

	if (answer == WF57M_ACK_NONE)
		return WF57M_ERR_SILENT;

	return answer == WF57M_ACK_REFUSED ? WF57M_ERR_REFUSED : 0;
}

static bool wf57m_uart_wait(struct wf57m_uart *bus, unsigned int timeout_ms)
{
	return wait_for_completion_timeout(&bus->acked, msecs_to_jiffies(timeout_ms));
}

/*
 * Whether the answer may have come and been misread. The module is then running
 * and still has its picture, so the command can be retried. Touch reports do
 * not show that, as they resume after a reboot. A reset can put junk on the
 * line too, so junk counts only if the wait was too short for a reboot.
 */
static bool wf57m_uart_maybe_answered(struct wf57m_uart *bus, unsigned int timeout_ms)
{
	return READ_ONCE(bus->maybe_acked) ||
	       (READ_ONCE(bus->garbled) && timeout_ms <= bus->wf->timeout_ms);
}

/* Wait for the answer to a frame of @len bytes that has just been queued. */
static int wf57m_uart_await_answer(struct wf57m_uart *bus, size_t len, unsigned int timeout_ms)
{
	bool timed = star_is_degraded(&bus->wf->display.health, STAR_FEATURE_PACING);
	bool misread = false;
	int ret;

	if (!wf57m_uart_wait(bus, wf57m_uart_wire_ms(len) + timeout_ms) && !timed) {
		/* Retry a misread answer soon, so that a module that is booting misses it. */
		misread = !bus->wf->display.health.no_checks &&
			  wf57m_uart_maybe_answered(bus, timeout_ms);
		if (!misread)
			wf57m_uart_wait(bus, WF57M_UART_LATE_MS);
	}

	ret = wf57m_uart_result(bus);
	if (!ret || bus->wf->display.health.no_checks)
		return ret;

	ret = wf57m_uart_resync(bus);
	if (ret)
		return ret;

	/* The answer may have arrived during the padding. */
	ret = wf57m_uart_result(bus);

	return ret && misread ? WF57M_ERR_REFUSED : ret;
}

static int wf57m_uart_send(struct wf57m *wf, const struct wf57m_command *cmd,
			   unsigned int timeout_ms)
{
	struct wf57m_uart *bus = wf->bus;
	u8 frame[WF57M_MAX_FRAME];
	size_t len = wf57m_frame_uart(cmd, frame);
	int ret;

	WRITE_ONCE(bus->answer, WF57M_ACK_NONE);
	WRITE_ONCE(bus->maybe_acked, false);
	WRITE_ONCE(bus->garbled, false);
	reinit_completion(&bus->acked);
	WRITE_ONCE(bus->ack_due, true);
	ret = wf57m_uart_write(bus, frame, len);
	if (ret)
		return ret;

	ret = wf57m_uart_await_answer(bus, len, timeout_ms);
	WRITE_ONCE(bus->ack_due, false);
	if (bus->pause_ms)
		usleep_range(bus->pause_ms * USEC_PER_MSEC, (bus->pause_ms + 1) * USEC_PER_MSEC);

	return ret;
}

static const struct wf57m_link wf57m_uart_link = {
	.name = "uart",
	.silence_hint = "no answer from the module; check power, TX, RX and the level shifter",
	.bustype = BUS_RS232,
	.connector_type = DRM_MODE_CONNECTOR_Unknown,
	/* UART frames have a checksum, so the repaint mainly tests for an answer. */
	.repaints_per_check = 1,
	.send = wf57m_uart_send,
};

static int wf57m_uart_open(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	unsigned int baud;
	int ret;

	serdev_device_set_client_ops(serdev, &wf57m_uart_ops);
	ret = devm_serdev_device_open(dev, serdev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot open the serial port\n");

	serdev_device_set_flow_control(serdev, false);
	baud = serdev_device_set_baudrate(serdev, WF57M_UART_BAUD);
	if (abs_diff(baud, (unsigned int)WF57M_UART_BAUD) > WF57M_UART_BAUD / 50)
		return dev_err_probe(dev, -EINVAL, "the serial port runs at %u baud, not %u\n",
				     baud, WF57M_UART_BAUD);

	ret = serdev_device_set_parity(serdev, SERDEV_PARITY_NONE);
	if (ret)
		return dev_err_probe(dev, ret, "cannot turn parity off\n");

	return 0;
}

static int wf57m_uart_probe(struct serdev_device *serdev)
{
	struct wf57m_uart *bus;
	int ret;

	bus = devm_kzalloc(&serdev->dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->serdev = serdev;
	init_completion(&bus->acked);
	memset(bus->padding, WF57M_UART_PAD, sizeof(bus->padding));

	bus->pause_ms = WF57M_ACK_PAUSE_MS;
	ret = star_property_read_u32(&serdev->dev, "winstar,ack-pause-ms", 0, 100, &bus->pause_ms);
	if (ret)
		return ret;

	bus->wf = wf57m_create(&serdev->dev, &wf57m_uart_link, bus);
	if (IS_ERR(bus->wf))
		return PTR_ERR(bus->wf);

	/* star_display_register() sets this too, but bytes may arrive before it runs. */
	serdev_device_set_drvdata(serdev, &bus->wf->display);

	ret = wf57m_uart_open(serdev);
	if (ret)
		return ret;

	return wf57m_register(bus->wf);
}

static void wf57m_uart_shutdown(struct serdev_device *serdev)
{
	star_display_shutdown(&serdev->dev);
}

static struct serdev_device_driver wf57m_uart_driver = {
	.driver = {
		.name = WF57M_NAME,
		.of_match_table = wf57m_of_match,
		.dev_groups = star_display_groups,
		.pm = pm_sleep_ptr(&star_display_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = wf57m_uart_probe,
};

int wf57m_uart_register(void)
{
	star_serdev_set_shutdown(&wf57m_uart_driver, wf57m_uart_shutdown, star_display_shutdown);

	return serdev_device_driver_register(&wf57m_uart_driver);
}

void wf57m_uart_unregister(void)
{
	serdev_device_driver_unregister(&wf57m_uart_driver);
}
