// SPDX-License-Identifier: GPL-2.0-only
/*
 * A Pi's SPI controller. The chip takes a whole message at once and runs ahead
 * of the clock, and the caller then sleeps until the clock has caught up.
 */

#include "../board.h"

#define DMA_MIN_LEN		96
#define DMA_ALIGN		4
#define CS_CHANGE_DEFAULT_NS	10000

static struct spi_device device;
static struct mutex bus_lock;

size_t spi_max_transfer_size(struct spi_device *spi)
{
	return board.spi_max_transfer;
}

static u64 delay_ns(struct spi_delay delay)
{
	return delay.value * (delay.unit == SPI_DELAY_UNIT_USECS ? NSEC_PER_USEC : 1);
}

static void pass(u64 ns)
{
	if (ns)
		model_run_until(board.chip, board.chip->now + ns);
}

static bool refused(const struct spi_transfer *t)
{
	unsigned long bits = (unsigned long)t->tx_buf | (unsigned long)t->rx_buf | t->len;

	if (t->len > board.spi_max_transfer)
		model_violation(board.chip, "spi-too-long", "%u bytes", t->len);
	else if (board.spi_strict_dma && t->len >= DMA_MIN_LEN && !IS_ALIGNED(bits, DMA_ALIGN))
		model_violation(board.chip, "spi-unaligned", "%u bytes, %lu past a boundary", t->len,
				(unsigned long)(t->tx_buf ?: t->rx_buf) % DMA_ALIGN);
	else
		return false;

	return true;
}

static void transfer(struct spi_device *spi, struct spi_transfer *t)
{
	u32 hz = t->speed_hz ?: spi->max_speed_hz;
	u32 divisor = round_up(DIV_ROUND_UP(board.spi_clock, hz), 2);
	const struct model_spi_transfer wire = {
		.tx = t->tx_buf,
		.rx = t->rx_buf,
		.len = t->len,
		.hz = (board.spi_true_clock ?: board.spi_clock) / divisor,
		.lanes = (t->tx_buf ? t->tx_nbits : t->rx_nbits) ?: 1,
		.mode = spi->mode & SPI_MODE_X_MASK,
	};

	t->effective_speed_hz = board.spi_clock / divisor;
	pass(board.spi_transfer_ns + (t->len >= DMA_MIN_LEN ? board.spi_dma_ns : 0));
	board.chip->ops->spi_transfer(board.chip, &wire);
	pass(delay_ns(t->delay));
}

static void select_chip(struct spi_device *spi, bool selected)
{
	pass(selected ? 0 : delay_ns(spi->cs_hold));
	board.chip->ops->spi_select(board.chip, selected);
	pass(delay_ns(selected ? spi->cs_setup : spi->cs_inactive));
}

int spi_sync_transfer(struct spi_device *spi, struct spi_transfer *transfers, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		if (refused(&transfers[i]))
			return -EINVAL;

	guard(mutex)(&bus_lock);

	if (board.chip->now < virtual_ns)
		board_catch_up();
	select_chip(spi, true);
	for (struct spi_transfer *t = transfers; count--; t++) {
		transfer(spi, t);
		if (t->cs_change && !WARN_ON(!count)) {
			select_chip(spi, false);
			pass(delay_ns(t->cs_change_delay) ?: CS_CHANGE_DEFAULT_NS);
			select_chip(spi, true);
		}
	}
	select_chip(spi, false);
	task_wait(NULL, board.chip->now);

	return 0;
}

/* Work takes no time here, so there is nothing to gain by returning early. */
int spi_async(struct spi_device *spi, struct spi_message *message)
{
	message->status = spi_sync_transfer(spi, message->transfers, message->count);
	message->complete(message->context);

	return 0;
}

static u32 width_mode(const char *name, u32 dual, u32 quad)
{
	u32 width = 1;

	device_property_read_u32(&device.dev, name, &width);

	return width == 4 ? quad : width == 2 ? dual : 0;
}

static struct device *spi_create(void)
{
	struct device *dev = &device.dev;

	mutex_init(&bus_lock);
	device = (struct spi_device){ .irq = irq_of_device(), .max_speed_hz = board.spi_clock / 2 };
	device_property_read_u32(dev, "spi-max-frequency", &device.max_speed_hz);
	device.mode = (device_property_present(dev, "spi-cpol") ? SPI_CPOL : 0) |
		      (device_property_present(dev, "spi-cpha") ? SPI_CPHA : 0) |
		      width_mode("spi-tx-bus-width", SPI_TX_DUAL, SPI_TX_QUAD) |
		      width_mode("spi-rx-bus-width", SPI_RX_DUAL, SPI_RX_QUAD);

	return dev;
}

static int spi_probe(struct device *dev)
{
	return container_of(dev->driver, struct spi_driver, driver)->probe(&device);
}

const struct bus_type spi_bus_type = { spi_create, spi_probe };
