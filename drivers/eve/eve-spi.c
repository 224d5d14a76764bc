// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's SPI port, with one, two or four data lines.
 */

#include <linux/align.h>
#include <linux/completion.h>
#include <linux/container_of.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/iopoll.h>
#include <linux/ktime.h>
#include <linux/log2.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include <asm/page.h>

#include "../common/star-property.h"
#include "eve-regs.h"
#include "eve-spi.h"

#define EVE_SPI_MIN_HZ		10000
#define EVE_SPI_MIN_MESSAGE	64
/* Room for an address and two dummy bytes, rounded up to whole words. */
#define EVE_SPI_OVERHEAD	8
#define EVE_SPI_BUFFER_SIZE	(EVE_IO_MAX_READ + EVE_SPI_OVERHEAD)

#define EVE_HANDOVER_US		30
#define EVE_POLL_US		2000
/* Over two frames at the lowest refresh rate. */
#define EVE_POLL_TIMEOUT_US	120000

static struct eve_spi *to_eve_spi(struct eve_io *io)
{
	return container_of(io, struct eve_spi, io);
}

static void eve_spi_lock(struct eve_spi *bus)
{
	mutex_lock(&bus->turnstile);
	mutex_lock(&bus->lock);
	mutex_unlock(&bus->turnstile);
}

static void eve_spi_add_transfer(struct eve_spi *bus, u32 hz, const u8 *tx, u8 *rx, size_t len)
{
	bus->transfers[bus->count++] = (struct spi_transfer){
		.tx_buf = tx,
		.rx_buf = rx,
		.len = len,
		.tx_nbits = bus->lanes,
		.rx_nbits = bus->lanes,
		.speed_hz = bus->booting ? min_t(u32, hz, EVE_SPI_BOOT_HZ) : hz,
		/* Zero would mean the SPI core's default of 10 us. */
		.cs_change_delay = { 100, SPI_DELAY_UNIT_NSECS },
	};
}

/*
 * Add an aligned buffer to the message. One that may go by DMA is cut to whole
 * words, and its last bytes follow in a transfer of their own.
 */
static void eve_spi_add(struct eve_spi *bus, u32 hz, const u8 *tx, u8 *rx, size_t len)
{
	size_t body = len > EVE_IO_FIFO_SIZE ? ALIGN_DOWN(len, EVE_IO_ALIGN) : len;

	eve_spi_add_transfer(bus, hz, tx, rx, body);
	if (body < len)
		eve_spi_add_transfer(bus, hz, tx ? tx + body : NULL, rx ? rx + body : NULL,
				     len - body);
}

/* Count the message that was built, and start an empty one. */
static void eve_spi_account(struct eve_spi *bus, int err)
{
	if (err)
		bus->errors++;
	while (bus->count)
		bus->bytes += bus->transfers[--bus->count].len;
}

static int eve_spi_sync(struct eve_spi *bus)
{
	int ret = spi_sync_transfer(bus->spi, bus->transfers, bus->count);

	eve_spi_account(bus, ret);

	return ret;
}

static int eve_spi_send(struct eve_spi *bus, u32 header, const void *data, size_t len)
{
	int ret;

	eve_spi_lock(bus);
	put_unaligned_be24(header, bus->tx);
	if (len)
		memcpy(bus->tx + EVE_ADDRESS_SIZE, data, len);
	eve_spi_add(bus, bus->write_hz, bus->tx, NULL, EVE_ADDRESS_SIZE + len);
	ret = eve_spi_sync(bus);
	mutex_unlock(&bus->lock);

	return ret;
}

/*
 * Add a read that uses both buffers from @offset on. Returns where its data will
 * be. The dummy bytes are part of the receive transfer: shared lines change
 * direction in them.
 */
static const u8 *eve_spi_add_read(struct eve_spi *bus, size_t offset, u32 address, size_t len)
{
	u32 hz = bus->booting ? min_t(u32, bus->read_hz, EVE_SPI_SLOWEST_HZ) : bus->read_hz;
	unsigned int dummy = bus->lanes > 1 ? 2 : 1;

	put_unaligned_be24(address, bus->tx + offset);
	eve_spi_add(bus, hz, bus->tx + offset, NULL, EVE_ADDRESS_SIZE);
	eve_spi_add(bus, hz, NULL, bus->rx + offset, dummy + len);

	return bus->rx + offset + dummy;
}

static int eve_spi_receive(struct eve_spi *bus, u32 address, void *data, size_t len)
{
	const u8 *rx;
	int ret;

	eve_spi_lock(bus);
	rx = eve_spi_add_read(bus, 0, address, len);
	ret = eve_spi_sync(bus);
	if (!ret)
		memcpy(data, rx, len);
	mutex_unlock(&bus->lock);

	return ret;
}

static size_t eve_spi_chunk_len(const struct eve_spi *bus, size_t len)
{
	size_t room = min_t(size_t, bus->io.max_message, EVE_SPI_BUFFER_SIZE);

	return min(len, round_down(room - EVE_SPI_OVERHEAD, sizeof(u32)));
}

int eve_spi_command(struct eve_spi *bus, u8 command, u8 parameter)
{
	return eve_spi_send(bus, command << 16 | parameter << 8, NULL, 0);
}

int eve_spi_read(struct eve_spi *bus, u32 address, void *data, size_t len)
{
	size_t done, chunk;
	int ret = 0;

	for (done = 0; done < len && !ret; done += chunk) {
		chunk = eve_spi_chunk_len(bus, len - done);
		ret = eve_spi_receive(bus, address + done, data + done, chunk);
	}

	return ret;
}

int eve_spi_write(struct eve_spi *bus, u32 address, const void *data, size_t len)
{
	size_t done, chunk;
	int ret = 0;

	for (done = 0; done < len && !ret; done += chunk) {
		chunk = eve_spi_chunk_len(bus, len - done);
		ret = eve_spi_send(bus, EVE_ADDRESS_WRITE | (address + done),
				   data + done, chunk);
	}

	return ret;
}

int eve_spi_read32(struct eve_spi *bus, u32 address, u32 *value)
{
	__le32 word = 0;
	int ret;

	ret = eve_spi_read(bus, address, &word, sizeof(word));
	*value = le32_to_cpu(word);

	return ret;
}

int eve_spi_write32(struct eve_spi *bus, u32 address, u32 value)
{
	__le32 word = cpu_to_le32(value);

	return eve_spi_write(bus, address, &word, sizeof(word));
}

/*
 * Wait until the bits of @mask in a register equal @want. Returns 0, -ETIME with
 * the last value read in @value, or the bus's error.
 */
int eve_spi_poll(struct eve_spi *bus, u32 address, u32 mask, u32 want, u32 *value)
{
	int ret;

	if (read_poll_timeout(eve_spi_read32, ret, ret || (*value & mask) == want,
			      EVE_POLL_US, EVE_POLL_TIMEOUT_US, false, bus, address, value))
		return -ETIME;

	return ret;
}

/* Wait until a register differs from @old. Returns as eve_spi_poll() does. */
int eve_spi_poll_change(struct eve_spi *bus, u32 address, u32 old, u32 *value)
{
	int ret;

	if (read_poll_timeout(eve_spi_read32, ret, ret || *value != old,
			      EVE_POLL_US, EVE_POLL_TIMEOUT_US, false, bus, address, value))
		return -ETIME;

	return ret;
}

/* Keep both clocks at or below @hz from now on. */
void eve_spi_limit(struct eve_spi *bus, u32 hz)
{
	bus->limit_hz = min(bus->limit_hz, hz);
	bus->write_hz = min(bus->write_hz, hz);
	bus->read_hz = min(bus->read_hz, hz);
}

int eve_spi_set_lanes(struct eve_spi *bus, u8 lanes)
{
	u8 width = lanes > 1 ? ilog2(lanes) | EVE_SPI_EXTRA_DUMMY : 0;
	int ret;

	if (lanes == bus->lanes)
		return 0;

	ret = eve_spi_write(bus, EVE_REG_SPI_WIDTH, &width, sizeof(width));
	bus->lanes = lanes;

	return ret;
}

static int eve_spi_io_read(struct eve_io *io, u32 address, void *data, size_t len)
{
	struct eve_spi *bus = to_eve_spi(io);
	u64 start = ktime_get_ns();
	int ret;

	ret = eve_spi_read(bus, address, data, len);
	bus->waited_ns += ktime_get_ns() - start;

	return ret;
}

static int eve_spi_io_read_pair(struct eve_io *io, const u32 *addresses, u16 *values)
{
	struct eve_spi *bus = to_eve_spi(io);
	u64 start = ktime_get_ns();
	const u8 *first, *second;
	int ret;

	eve_spi_lock(bus);
	first = eve_spi_add_read(bus, 0, addresses[0], sizeof(*values));
	bus->transfers[bus->count - 1].cs_change = true;
	second = eve_spi_add_read(bus, EVE_SPI_OVERHEAD, addresses[1], sizeof(*values));
	ret = eve_spi_sync(bus);
	values[0] = get_unaligned_le16(first);
	values[1] = get_unaligned_le16(second);
	mutex_unlock(&bus->lock);
	bus->waited_ns += ktime_get_ns() - start;

	return ret;
}

static void eve_spi_add_writes(struct eve_spi *bus, const u16 *lengths, unsigned int count)
{
	const u8 *tx = bus->io.buffer;
	unsigned int i;

	for (i = 0; i < count; i++) {
		eve_spi_add(bus, bus->write_hz, tx, NULL, lengths[i]);
		/* On the last transfer the flag would keep the chip selected. */
		bus->transfers[bus->count - 1].cs_change = i + 1 < count;
		tx += ALIGN(lengths[i], EVE_IO_ALIGN);
	}
}

static int eve_spi_io_write(struct eve_io *io, const u16 *lengths, unsigned int count)
{
	struct eve_spi *bus = to_eve_spi(io);
	u64 start = ktime_get_ns();
	int ret;

	eve_spi_lock(bus);
	eve_spi_add_writes(bus, lengths, count);
	ret = eve_spi_sync(bus);
	mutex_unlock(&bus->lock);
	bus->waited_ns += ktime_get_ns() - start;

	return ret;
}

static void eve_spi_async_complete(void *context)
{
	complete(context);
}

static int eve_spi_io_start_write(struct eve_io *io, const u16 *lengths, unsigned int count)
{
	struct eve_spi *bus = to_eve_spi(io);
	u64 start = ktime_get_ns();
	int ret;

	eve_spi_lock(bus);
	eve_spi_add_writes(bus, lengths, count);
	memcpy(bus->async_transfers, bus->transfers, bus->count * sizeof(*bus->transfers));
	spi_message_init_with_transfers(&bus->async, bus->async_transfers, bus->count);
	bus->async.complete = eve_spi_async_complete;
	bus->async.context = &bus->async_done;
	ret = spi_async(bus->spi, &bus->async);
	swap(io->buffer, bus->async_buffer);
	eve_spi_account(bus, ret);
	mutex_unlock(&bus->lock);

	/* The controller's thread may need this CPU to start the message, so give it way. */
	if (!ret)
		usleep_range(EVE_HANDOVER_US, 2 * EVE_HANDOVER_US);
	bus->waited_ns += ktime_get_ns() - start;

	return ret;
}

static int eve_spi_io_finish_write(struct eve_io *io)
{
	struct eve_spi *bus = to_eve_spi(io);
	u64 start = ktime_get_ns();

	wait_for_completion(&bus->async_done);
	if (bus->async.status) {
		eve_spi_lock(bus);
		bus->errors++;
		mutex_unlock(&bus->lock);
	}
	bus->waited_ns += ktime_get_ns() - start;

	return bus->async.status;
}

static void eve_spi_io_sleep(struct eve_io *io, unsigned int us)
{
	u64 start = ktime_get_ns();

	usleep_range(us, us + us / 8 + 1);
	to_eve_spi(io)->waited_ns += ktime_get_ns() - start;
}

static u64 eve_spi_io_now(struct eve_io *io)
{
	return ktime_get_ns();
}

static const struct eve_io_ops eve_spi_io_ops = {
	.read = eve_spi_io_read,
	.read_pair = eve_spi_io_read_pair,
	.write = eve_spi_io_write,
	.start_write = eve_spi_io_start_write,
	.finish_write = eve_spi_io_finish_write,
	.sleep = eve_spi_io_sleep,
	.now = eve_spi_io_now,
};

/* The chip has one width for both directions. Quad includes dual. */
static u8 eve_spi_offered_lanes(u32 mode)
{
	if ((mode & SPI_TX_QUAD) && (mode & SPI_RX_QUAD))
		return 4;
	if ((mode & (SPI_TX_DUAL | SPI_TX_QUAD)) && (mode & (SPI_RX_DUAL | SPI_RX_QUAD)))
		return 2;

	return 1;
}

static int eve_spi_allocate(struct eve_spi *bus, struct device *dev)
{
	int ret;

	bus->transfers = devm_kcalloc(dev, 2 * EVE_IO_MAX_WRITES, sizeof(*bus->transfers),
				      GFP_KERNEL);
	bus->async_transfers = devm_kcalloc(dev, 2 * EVE_IO_MAX_WRITES, sizeof(*bus->transfers),
					    GFP_KERNEL);
	bus->tx = devm_kmalloc(dev, EVE_SPI_BUFFER_SIZE, GFP_KERNEL);
	bus->rx = devm_kmalloc(dev, EVE_SPI_BUFFER_SIZE, GFP_KERNEL);
	bus->io.buffer = (u8 *)devm_get_free_pages(dev, GFP_KERNEL,
						   get_order(EVE_IO_BUFFER_SIZE));
	bus->async_buffer = (u8 *)devm_get_free_pages(dev, GFP_KERNEL,
						      get_order(EVE_IO_BUFFER_SIZE));
	if (!bus->transfers || !bus->async_transfers || !bus->tx || !bus->rx || !bus->io.buffer ||
	    !bus->async_buffer)
		return -ENOMEM;

	init_completion(&bus->async_done);
	ret = devm_mutex_init(dev, &bus->lock);
	if (ret)
		return ret;

	return devm_mutex_init(dev, &bus->turnstile);
}

int eve_spi_init(struct eve_spi *bus, struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	int ret;

	if ((spi->mode & SPI_MODE_X_MASK) != SPI_MODE_0)
		return dev_err_probe(dev, -EINVAL,
				     "spi-cpol or spi-cpha is set, but the chip needs mode 0\n");

	/* spi_max_transfer_size() also respects the limit for a whole message. */
	bus->io.max_message = spi_max_transfer_size(spi);
	if (bus->io.max_message < EVE_SPI_MIN_MESSAGE)
		return dev_err_probe(dev, -EINVAL,
				     "the SPI controller takes %zu bytes at once; %u are needed\n",
				     bus->io.max_message, EVE_SPI_MIN_MESSAGE);

	if (spi->max_speed_hz > EVE_SPI_MAX_HZ)
		dev_warn(dev, "spi-max-frequency is %u; keeping to the chip's %lu\n",
			 spi->max_speed_hz, EVE_SPI_MAX_HZ);

	bus->read_limit_hz = EVE_SPI_READ_HZ;
	ret = star_property_read_u32(dev, "bridgetek,spi-read-hz", EVE_SPI_MIN_HZ, EVE_SPI_MAX_HZ,
				     &bus->read_limit_hz);
	if (ret)
		return ret;

	bus->io.ops = &eve_spi_io_ops;
	bus->spi = spi;
	bus->limit_hz = min_not_zero(spi->max_speed_hz, (u32)EVE_SPI_MAX_HZ);
	bus->write_hz = bus->limit_hz;
	bus->read_hz = min(bus->read_limit_hz, bus->limit_hz);
	bus->booting = true;
	bus->max_lanes = eve_spi_offered_lanes(spi->mode);
	bus->lanes = 1;

	return eve_spi_allocate(bus, dev);
}
