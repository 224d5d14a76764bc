// SPDX-License-Identifier: GPL-2.0-only
/*
 * The UART link. Each command gets a verdict, ACK or NAK, before the next is
 * sent. Touch and key reports arrive in between, unasked.
 */

#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/serdev.h>

#include "../compat/compat-serdev.h"
#include "wf57m.h"

#define WF57M_UART_BAUD		19200
#define WF57M_UART_BYTE_BITS	10

/* It starts no frame and ends none, and lets a receiver find the start bit again. */
#define WF57M_UART_PAD		0xff
/* A pause after which a report that has begun will not be finished. */
#define WF57M_UART_GAP_MS	50

struct wf57m_uart {
	struct serdev_device *serdev;
	struct wf57m *wf;
	struct wf57m_parser parser;	/* this and the next are the receiver's */
	ktime_t received_at;
	struct completion answered;
	bool awaited;
	bool refused;
	bool hidden;			/* a byte taken for a coordinate may be the verdict */
	u8 padding[U8_MAX];		/* as long as a garbled length can make a frame */
};

static void wf57m_uart_take(struct wf57m_uart *bus, u8 byte)
{
	struct wf57m_reply reply = wf57m_parse_byte(&bus->parser, byte, READ_ONCE(bus->awaited));

	if (reply.verdict == WF57M_REJECTED)
		WRITE_ONCE(bus->refused, true);
	if (reply.verdict) {
		WRITE_ONCE(bus->awaited, false);
		complete(&bus->answered);
	} else if (wf57m_verdict_of(byte)) {
		WRITE_ONCE(bus->hidden, true);
	}

	bus->wf->stats.junk_bytes += reply.news == WF57M_JUNK;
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
		wf57m_uart_take(bus, data[i]);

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
 * A port's buffer holds far more than is ever on its way, so one that takes
 * less than all is stuck. Waiting for room would also let a signal to the
 * PWM's user cut a frame short.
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
 * After a lost or an extra byte the module may be part-way through what it
 * takes for a frame. Padding completes that. A refusal, or a verdict that got
 * lost in a report, shows that the module is there and has its picture. Reports
 * alone do not: they come again once it has rebooted under a finger.
 */
static int wf57m_uart_resync(struct wf57m_uart *bus)
{
	bool hidden = READ_ONCE(bus->hidden);
	int ret;

	ret = wf57m_uart_write(bus, bus->padding, sizeof(bus->padding));
	if (ret)
		return ret;
	msleep(wf57m_uart_wire_ms(sizeof(bus->padding)) + WF57M_UART_GAP_MS);
	WRITE_ONCE(bus->awaited, false);

	return READ_ONCE(bus->refused) || hidden ? WF57M_REFUSED : WF57M_SILENT;
}

static int wf57m_uart_send(struct wf57m *wf, const struct wf57m_command *cmd,
			   unsigned int timeout_ms)
{
	struct wf57m_uart *bus = wf->bus;
	u8 frame[WF57M_MAX_FRAME];
	size_t len = wf57m_frame_uart(cmd, frame);
	int ret;

	WRITE_ONCE(bus->refused, false);
	WRITE_ONCE(bus->hidden, false);
	reinit_completion(&bus->answered);
	WRITE_ONCE(bus->awaited, true);
	ret = wf57m_uart_write(bus, frame, len);
	if (ret)
		return ret;

	timeout_ms += wf57m_uart_wire_ms(len);
	if (wait_for_completion_timeout(&bus->answered, msecs_to_jiffies(timeout_ms)) &&
	    !READ_ONCE(bus->refused))
		return 0;

	return wf57m_uart_resync(bus);
}

static const struct wf57m_link wf57m_uart_link = {
	.name = "uart",
	.silence = "no answer from the module; check power, TX, RX and the level shifter",
	.bustype = BUS_RS232,
	.connector_type = DRM_MODE_CONNECTOR_Unknown,
	/* Frames have a checksum here, so this is mostly a sign of life. */
	.retraces = 1,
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

	return ret ? dev_err_probe(dev, ret, "cannot turn parity off\n") : 0;
}

static int wf57m_uart_probe(struct serdev_device *serdev)
{
	struct wf57m_uart *bus;

	bus = devm_kzalloc(&serdev->dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->serdev = serdev;
	init_completion(&bus->answered);
	memset(bus->padding, WF57M_UART_PAD, sizeof(bus->padding));

	bus->wf = wf57m_create(&serdev->dev, &wf57m_uart_link, bus);
	if (IS_ERR(bus->wf))
		return PTR_ERR(bus->wf);

	/* The core will set the same, but bytes may arrive before that. */
	serdev_device_set_drvdata(serdev, &bus->wf->display);

	return wf57m_uart_open(serdev) ?: wf57m_register(bus->wf);
}

static void wf57m_uart_shutdown(struct serdev_device *serdev)
{
	star_display_shutdown(&serdev->dev);
}

static struct serdev_device_driver wf57m_uart_driver = {
	.driver = {
		.name = WF57M_NAME,
		.of_match_table = wf57m_of_match,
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
