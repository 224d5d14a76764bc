// SPDX-License-Identifier: GPL-2.0-only

#include <assert.h>

#include "../../drivers/eve/eve-regs.h"
#include "eve-host.h"

#define BOOT_HZ		10000000
#define DMA_MIN_LEN	96
#define REG(offset)	(0x302000 + (offset))

static struct eve_host *to_host(struct eve_io *io)
{
	return container_of(io, struct eve_host, io);
}

static void idle(struct eve_host *host, u64 ns)
{
	model_run_until(host->model, host->model->now + ns);
}

/* The cost of a buffer's transfers. A long one sends its last bytes in a second. */
static u32 transfers_ns(const struct eve_host *host, size_t len)
{
	bool split = len > EVE_IO_FIFO_SIZE && len % EVE_IO_ALIGN;

	return (1 + split) * host->transfer_ns + (len >= DMA_MIN_LEN ? host->dma_ns : 0);
}

/* Under one chip select: send some bytes, then receive some. */
static void transact(struct eve_host *host, const u8 *tx, size_t tx_len, u8 *rx, size_t rx_len)
{
	u32 hz = rx ? min(host->hz, host->read_hz) : host->hz;
	struct model_spi_transfer out = { .tx = tx, .len = tx_len, .hz = hz, .lanes = 1 };
	struct model_spi_transfer in = { .rx = rx, .len = rx_len, .hz = hz, .lanes = 1 };
	struct model *model = host->model;

	/* A read's dummy byte is part of its second transfer. */
	idle(host, host->transaction_ns + transfers_ns(host, tx_len) +
		   (rx ? transfers_ns(host, 1 + rx_len) : 0));
	model->ops->spi_select(model, true);
	model->ops->spi_transfer(model, &out);
	if (rx_len)
		model->ops->spi_transfer(model, &in);
	model->ops->spi_select(model, false);
}

static u64 begin_message(struct eve_host *host)
{
	if (host->enter)
		host->enter();
	idle(host, host->message_ns);

	return host->model->now;
}

static int end_message(struct eve_host *host, u64 start)
{
	host->longest_ns = max(host->longest_ns, host->model->now - start);
	if (host->leave)
		host->leave();

	return host->fail_in && !--host->fail_in ? -EIO : 0;
}

static int host_read(struct eve_io *io, u32 address, void *data, size_t len)
{
	const u8 header[] = { address >> 16, address >> 8, address, 0 };
	struct eve_host *host = to_host(io);
	u64 start = begin_message(host);

	assert(len <= EVE_IO_MAX_READ && sizeof(header) + len <= io->max_message);
	transact(host, header, sizeof(header), data, len);

	return end_message(host, start);
}

static int host_read_pair(struct eve_io *io, const u32 *addresses, u16 *values)
{
	struct eve_host *host = to_host(io);
	u64 start = begin_message(host);

	for (int i = 0; i < 2; i++) {
		const u8 header[] = { addresses[i] >> 16, addresses[i] >> 8, addresses[i], 0 };
		u8 data[2];

		transact(host, header, sizeof(header), data, sizeof(data));
		values[i] = get_unaligned_le16(data);
	}

	return end_message(host, start);
}

static int send(struct eve_host *host, const u16 *lengths, unsigned int count, bool wait)
{
	u64 start = begin_message(host);
	struct eve_io *io = &host->io;
	size_t at = 0;

	assert(count && count <= EVE_IO_MAX_WRITES);
	for (; count--; at += ALIGN(*lengths, EVE_IO_ALIGN), lengths++) {
		assert(at + *lengths <= min_t(size_t, io->max_message, EVE_IO_BUFFER_SIZE));
		if (host->flip_in && host->flip_in <= *lengths)
			io->buffer[at + host->flip_in - 1] ^= BIT(host->model->bytes % 8);
		host->flip_in -= min_t(unsigned long, host->flip_in, *lengths);
		transact(host, io->buffer + at, *lengths, NULL, 0);
	}
	if (!wait && host->counts_cpu)
		host->ahead_ns = host->model->now - start;

	return end_message(host, start);
}

static int host_write(struct eve_io *io, const u16 *lengths, unsigned int count)
{
	return send(to_host(io), lengths, count, true);
}

/* The model takes the message at once, and is then ahead of the CPU. */
static int host_start_write(struct eve_io *io, const u16 *lengths, unsigned int count)
{
	to_host(io)->write_status = send(to_host(io), lengths, count, false);

	return 0;
}

/* Have the hooks report the CPU's work so far. */
static void catch_up(struct eve_host *host)
{
	if (host->counts_cpu && host->enter && host->leave) {
		host->enter();
		host->leave();
	}
}

static int host_finish_write(struct eve_io *io)
{
	struct eve_host *host = to_host(io);

	catch_up(host);
	host->ahead_ns = 0;

	return host->write_status;
}

static void host_sleep(struct eve_io *io, unsigned int us)
{
	struct eve_host *host = to_host(io);

	if (host->enter)
		host->enter();
	idle(host, us * NSEC_PER_USEC);
	if (host->leave)
		host->leave();
}

static u64 host_now(struct eve_io *io)
{
	struct eve_host *host = to_host(io);

	catch_up(host);

	return host->model->now - host->ahead_ns;
}

static const struct eve_io_ops host_ops = {
	.read = host_read,
	.read_pair = host_read_pair,
	.write = host_write,
	.start_write = host_start_write,
	.finish_write = host_finish_write,
	.sleep = host_sleep,
	.now = host_now,
};

static void *zeroed(size_t size)
{
	void *memory = calloc(1, size);

	assert(memory);

	return memory;
}

void eve_host_init(struct eve_host *host, unsigned int width, unsigned int height)
{
	*host = (struct eve_host){
		.io = { &host_ops, zeroed(EVE_IO_BUFFER_SIZE), 65532 },
		.model = zeroed(eve_model_ops.size),
		.config = { .width = width, .height = height, .pclk = 3, .bt81x = true },
		.width = width,
		.height = height,
		.hz = 30000000,
		.read_hz = 12000000,
		.message_ns = 10000,
	};
	/* At 24 MHz, less the oscillator's error. */
	host->config.frame_ns = (max(width, 800U) + 16) * (max(height, 480U) + 16) * 44;
	host->config.line_clocks = (max(width, 800U) + 16) * 3;
	host->config.frame_clocks = host->config.line_clocks * (max(height, 480U) + 16);
	model_init(host->model, &eve_model_ops);
	model_set(host->model, "width", width);
	model_set(host->model, "height", height);
	/* Any size gets the 5 inch glass's timing, stretched if need be. */
	model_set(host->model, "porches", 0);
	model_set(host->model, "hcycle_max", 4095);
	model_set(host->model, "vcycle_max", 4095);
}

/*
 * The bus of a Raspberry Pi 3 or 4 with its core clock pinned, or of a Pi 5. A
 * Pi 3 has the controller of a Pi 4, and is taken to drive it at half the speed.
 */
void eve_host_set_pi(struct eve_host *host, unsigned int pi)
{
	static const struct {
		u32 clock, transfer_ns, dma_ns;
	} buses[] = {
		[3] = { 400000000, 6000, 60000 },
		[4] = { 500000000, 3000, 30000 },
		[5] = { 200000000, 25000, 0 },
	};
	u32 clock = buses[pi].clock;

	host->hz = clock / round_up(DIV_ROUND_UP(clock, host->hz), 2);
	host->read_hz = clock / round_up(DIV_ROUND_UP(clock, host->read_hz), 2);
	host->transfer_ns = buses[pi].transfer_ns;
	host->dma_ns = buses[pi].dma_ns;
}

/* Have the chip turn the frames by 90 or 270 degrees. */
void eve_host_turn(struct eve_host *host, unsigned int rotation)
{
	host->config.rotation = rotation;
	host->config.width = host->height;
	host->config.height = host->width;
}

static void host_command(struct eve_host *host, u8 command, u8 parameter)
{
	const u8 bytes[] = { command, parameter, 0 };

	transact(host, bytes, sizeof(bytes), NULL, 0);
}

static void poke(struct eve_host *host, u32 address, u32 value)
{
	u8 bytes[7] = { 0x80 | address >> 16, address >> 8, address };

	put_unaligned_le32(value, bytes + 3);
	transact(host, bytes, sizeof(bytes), NULL, 0);
}

/* The least that makes the chip scan out; the driver's own boot needs a kernel. */
void eve_host_set_up(struct eve_host *host)
{
	unsigned int width = host->width, height = host->height;
	const u32 writes[][2] = {
		{ EVE_REG_FREQUENCY, 72000000 },
		{ REG(0x2c), max(width, 800U) + 16 }, { REG(0x30), 8 }, { REG(0x34), width },
		{ REG(0x38), 0 }, { REG(0x3c), 4 },
		{ REG(0x40), max(height, 480U) + 16 }, { REG(0x44), 8 }, { REG(0x48), height },
		{ REG(0x4c), 0 }, { REG(0x50), 4 },
		{ REG(0x60), 0 }, { REG(0x68), 0 }, { REG(0x6c), 1 },	/* dither, spread, edge */
		{ REG(0x9c), 0x8000 }, { EVE_REG_PCLK, 3 }, { REG(0xd4), 0 },	/* DISP, light */
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(writes); i++)
		poke(host, writes[i][0], writes[i][1]);
}

static void power_up(struct eve_host *host)
{
	host->model->ops->power(host->model, true);
	idle(host, 30 * NSEC_PER_MSEC);
	host_command(host, 0x48, 0);
	host_command(host, 0x61, 0x46);
	host_command(host, 0, 0);
	idle(host, 310 * NSEC_PER_MSEC);
	poke(host, EVE_RAM_DL, EVE_DL_CLEAR);
	poke(host, EVE_RAM_DL + 4, EVE_DL_DISPLAY);
	poke(host, EVE_REG_DLSWAP, EVE_DLSWAP_FRAME);
	eve_host_set_up(host);
	idle(host, 50 * NSEC_PER_MSEC);
}

/* Returns what eve_update_start() does. */
int eve_host_boot(struct eve_host *host)
{
	u32 hz = host->hz;

	host->hz = BOOT_HZ;
	power_up(host);
	host->hz = hz;
	host->updater = eve_update_init(zeroed(eve_update_size()), &host->io, &host->config);

	return eve_update_start(host->updater);
}

/* The CPU has worked for @ns. Only a write that was not waited for goes on meanwhile. */
void eve_host_spend(struct eve_host *host, u64 ns)
{
	u64 hidden = min(ns, host->ahead_ns);

	host->counts_cpu = true;
	host->ahead_ns -= hidden;
	idle(host, ns - hidden);
}

/* Wait until any new list is on the glass. */
void eve_host_settle(struct eve_host *host)
{
	idle(host, 40 * NSEC_PER_MSEC);
}

/* As the display core does when frames stop: have a lossy picture made exact. */
int eve_host_rest(struct eve_host *host, struct star_update *update)
{
	bool more = true;
	int ret = 0;

	while (!ret && eve_update_is_lossy(host->updater)) {
		if (!more)
			idle(host, STAR_REFINE_MS * NSEC_PER_MSEC);
		ret = eve_update_refine(host->updater, update, &more);
	}

	return ret;
}

u64 eve_host_stat(const struct eve_host *host, const char *name)
{
	unsigned int index = 0;
	const char *key;
	u64 value;

	do {
		key = eve_update_stat(host->updater, index++, &value);
		assert(key);
	} while (strcmp(key, name));

	return value;
}

void eve_host_free(struct eve_host *host)
{
	free(host->updater);
	free(host->model);
	free(host->io.buffer);
}
