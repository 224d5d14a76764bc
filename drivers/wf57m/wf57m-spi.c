// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SPI link. It has no checksum and no acknowledgment, only a busy bit.
 */

#include <linux/bits.h>
#include <linux/cache.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/input.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/time64.h>

#include <drm/drm_connector.h>

#include "../common/star-property.h"
#include "wf57m.h"

#define WF57M_SPI_MAX_HZ	2000000
#define WF57M_SPI_CS_SETUP_NS	120
#define WF57M_SPI_CS_HOLD_NS	50

#define WF57M_SPI_READ_STATUS	0x01
#define WF57M_SPI_READ_TOUCH	0x0a
#define WF57M_SPI_BUSY		BIT(0)

/* Poll without sleeping for this long, which is enough for most commands. */
#define WF57M_SPI_SPIN_US	100
#define WF57M_SPI_MAX_SLEEP_US	2000
/* Skip the status read before a command if the module was ready this recently. */
#define WF57M_SPI_READY_US	1000
/* A module that stays busy this long without a command is booting or unplugged. */
#define WF57M_SPI_IDLE_MS	10

struct wf57m_spi {
	struct spi_device *spi;
	u32 delay_us;			/* if set, wait this long instead of polling */
	u32 gap_us;			/* the pause after each byte */
	u32 busy_delay_us;		/* how late the busy bit may rise */
	ktime_t ready_until;
	struct spi_transfer transfers[WF57M_MAX_FRAME];
	u8 tx[WF57M_MAX_FRAME] __aligned(ARCH_DMA_MINALIGN);
	u8 rx[WF57M_MAX_FRAME] __aligned(ARCH_DMA_MINALIGN);
};

/* To pause between bytes, use one transfer each: few controllers honour word_delay. */
static int wf57m_spi_exchange(struct wf57m_spi *bus, size_t len)
{
	unsigned int i, count = bus->gap_us ? len : 1;

	for (i = 0; i < count; i++)
		bus->transfers[i] = (struct spi_transfer){
			.tx_buf = bus->tx + i,
			.rx_buf = bus->rx + i,
			.len = len / count,
			.delay = { bus->gap_us, SPI_DELAY_UNIT_USECS },
		};

	return spi_sync_transfer(bus->spi, bus->transfers, count);
}

/* The answer starts at rx[1]. */
static int wf57m_spi_read(struct wf57m_spi *bus, u8 request, size_t len)
{
	bus->tx[0] = request;
	memset(bus->tx + 1, 0xff, len);

	return wf57m_spi_exchange(bus, 1 + len);
}

/*
 * Wait for the busy bit to clear. This takes from microseconds to a second, so
 * the pause between reads grows, which read_poll_timeout() cannot do.
 */
static int wf57m_spi_wait(struct wf57m_spi *bus, unsigned int timeout_ms)
{
	ktime_t start = ktime_get();

	for (;;) {
		s64 waited_us = ktime_us_delta(ktime_get(), start);
		int ret = wf57m_spi_read(bus, WF57M_SPI_READ_STATUS, 1);

		if (ret)
			return ret;
		if (!(bus->rx[1] & WF57M_SPI_BUSY))
			break;
		if (waited_us > timeout_ms * USEC_PER_MSEC)
			return WF57M_ERR_SILENT;
		if (waited_us > WF57M_SPI_SPIN_US)
			fsleep(min_t(s64, waited_us / 4, WF57M_SPI_MAX_SLEEP_US));
	}
	bus->ready_until = ktime_add_us(ktime_get(), WF57M_SPI_READY_US);

	return 0;
}

static int wf57m_spi_check_idle(struct wf57m *wf)
{
	struct wf57m_spi *bus = wf->bus;

	if (wf->display.health.no_checks || bus->delay_us ||
	    ktime_before(ktime_get(), bus->ready_until))
		return 0;

	return wf57m_spi_wait(bus, WF57M_SPI_IDLE_MS);
}

static int wf57m_spi_send(struct wf57m *wf, const struct wf57m_command *cmd,
			  unsigned int timeout_ms)
{
	struct wf57m_spi *bus = wf->bus;
	int ret;

	ret = wf57m_spi_check_idle(wf);
	if (ret)
		return ret;

	bus->ready_until = 0;
	ret = wf57m_spi_exchange(bus, wf57m_frame_spi(cmd, bus->tx));
	if (ret)
		return ret;

	if (!bus->delay_us) {
		if (bus->busy_delay_us)
			fsleep(bus->busy_delay_us);
		return wf57m_spi_wait(bus, timeout_ms);
	}

	/* delay_us is sized for a shape, but the erase covers the whole screen. */
	if (cmd->opcode == WF57M_CMD_ERASE_ICONS)
		msleep(wf->timeout_ms);
	fsleep(bus->delay_us);

	return 0;
}

static int wf57m_spi_read_touch(struct wf57m *wf, u8 report[WF57M_TOUCH_SIZE])
{
	struct wf57m_spi *bus = wf->bus;
	int ret;

	ret = wf57m_spi_check_idle(wf);
	if (ret)
		return ret;

	ret = wf57m_spi_read(bus, WF57M_SPI_READ_TOUCH, WF57M_TOUCH_SIZE);
	if (ret)
		return ret;

	memcpy(report, bus->rx + 1, WF57M_TOUCH_SIZE);

	return 0;
}

static const struct wf57m_link wf57m_spi_link = {
	.name = "spi",
	.silence_hint =
		"no answer, the module stays busy; check power, MISO, CS and the level shifter",
	.bustype = BUS_SPI,
	.connector_type = DRM_MODE_CONNECTOR_SPI,
	.repaints_per_check = 32,
	.send = wf57m_spi_send,
	.read_touch = wf57m_spi_read_touch,
};

static int wf57m_spi_setup(struct spi_device *spi)
{
	int ret;

	if (spi->max_speed_hz > WF57M_SPI_MAX_HZ)
		return dev_err_probe(&spi->dev, -EINVAL,
				     "spi-max-frequency is %u; the module's top speed is %u\n",
				     spi->max_speed_hz, WF57M_SPI_MAX_HZ);

	if (!spi->cs_setup.value)
		spi->cs_setup = (struct spi_delay){ WF57M_SPI_CS_SETUP_NS, SPI_DELAY_UNIT_NSECS };
	if (!spi->cs_hold.value)
		spi->cs_hold = (struct spi_delay){ WF57M_SPI_CS_HOLD_NS, SPI_DELAY_UNIT_NSECS };

	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "cannot set up SPI\n");

	return 0;
}

static int wf57m_spi_read_properties(struct wf57m_spi *bus, struct device *dev)
{
	int ret;

	bus->gap_us = WF57M_BYTE_GAP_US;
	bus->busy_delay_us = WF57M_BUSY_DELAY_US;

	ret = star_property_read_u32(dev, "winstar,command-delay-us", 0, 100000, &bus->delay_us);
	if (ret)
		return ret;

	ret = star_property_read_u32(dev, "winstar,byte-gap-us", 0, 1000, &bus->gap_us);
	if (ret)
		return ret;

	return star_property_read_u32(dev, "winstar,busy-delay-us", 0, 10000, &bus->busy_delay_us);
}

static int wf57m_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct wf57m_spi *bus;
	struct wf57m *wf;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->spi = spi;
	ret = wf57m_spi_read_properties(bus, dev);
	if (ret)
		return ret;

	ret = wf57m_spi_setup(spi);
	if (ret)
		return ret;

	wf = wf57m_create(dev, &wf57m_spi_link, bus);
	if (IS_ERR(wf))
		return PTR_ERR(wf);

	return wf57m_register(wf);
}

static void wf57m_spi_shutdown(struct spi_device *spi)
{
	star_display_shutdown(&spi->dev);
}

static const struct spi_device_id wf57m_spi_ids[] = {
	{ .name = "wf57m" },
	{ }
};
MODULE_DEVICE_TABLE(spi, wf57m_spi_ids);

struct spi_driver wf57m_spi_driver = {
	.driver = {
		.name = WF57M_NAME,
		.of_match_table = wf57m_of_match,
		.dev_groups = star_display_groups,
		.pm = pm_sleep_ptr(&star_display_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = wf57m_spi_ids,
	.probe = wf57m_spi_probe,
	.shutdown = wf57m_spi_shutdown,
};
