/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chip's SPI port, with one, two or four data lines.
 */

#ifndef EVE_SPI_H
#define EVE_SPI_H

#include <linux/completion.h>
#include <linux/mutex.h>
#include <linux/spi/spi.h>
#include <linux/types.h>
#include <linux/units.h>

#include "update/bus/eve-bus-io.h"

#define EVE_SPI_MAX_HZ		(30 * HZ_PER_MHZ)
#define EVE_SPI_FT81X_QUAD_HZ	(25 * HZ_PER_MHZ)
#define EVE_SPI_BOOT_HZ		(10 * HZ_PER_MHZ)
/* The chip's output takes up to 11 ns of the 17 that it has at 30 MHz. */
#define EVE_SPI_READ_HZ		(12 * HZ_PER_MHZ)
/* Wires that fail at this clock are not helped by a slower one. */
#define EVE_SPI_SLOWEST_HZ	(2 * HZ_PER_MHZ)

/**
 * struct eve_spi - the SPI bus to one chip
 * @io: the interface for the update path
 * @spi: the SPI device
 * @lock: held for one message; protects @transfers, @count, @tx and @rx
 * @turnstile: held while waiting for @lock, so that no thread takes @lock twice
 *	in a row while another waits. Touch thus waits one message at most.
 * @transfers: room for the transfers of %EVE_IO_MAX_WRITES transactions
 * @count: the transfers in the message that is being built
 * @async: the message that the update path does not wait for. It is on the wire
 *	without @lock, so that touch can queue its read behind it.
 * @async_transfers: its copy of @transfers
 * @async_buffer: its bytes; changes places with &eve_io.buffer
 * @async_done: completes when it has been sent
 * @tx: a DMA-safe buffer for short writes, and for the addresses of reads
 * @rx: a DMA-safe buffer for reads
 * @limit_hz: the fastest clock that the device tree and the chip allow
 * @read_limit_hz: likewise for reads
 * @write_hz: the clock for writes
 * @read_hz: the clock for reads, which have less margin
 * @booting: writes are capped at %EVE_SPI_BOOT_HZ, and reads at %EVE_SPI_SLOWEST_HZ
 * @max_lanes: the data lines that the controller and the device tree offer
 * @lanes: the data lines that the chip was last told to use
 * @bytes: the bytes sent and received so far
 * @waited_ns: the time that the update path has spent in the operations of @io
 * @errors: messages that the controller has failed
 *
 * Only the display's hooks change clocks and lanes, and lanes only while touch
 * is paused.
 */
struct eve_spi {
	struct eve_io io;
	struct spi_device *spi;
	struct mutex lock;	/* serialises messages */
	struct mutex turnstile;	/* makes @lock fair */
	struct spi_transfer *transfers;
	unsigned int count;
	struct spi_message async;
	struct spi_transfer *async_transfers;
	u8 *async_buffer;
	struct completion async_done;
	u8 *tx;
	u8 *rx;
	u32 limit_hz;
	u32 read_limit_hz;
	u32 write_hz;
	u32 read_hz;
	bool booting;
	u8 max_lanes;
	u8 lanes;
	unsigned long bytes;
	u64 waited_ns;
	unsigned long errors;
};

int eve_spi_init(struct eve_spi *bus, struct spi_device *spi);
void eve_spi_limit(struct eve_spi *bus, u32 hz);
int eve_spi_command(struct eve_spi *bus, u8 command, u8 parameter);
int eve_spi_read(struct eve_spi *bus, u32 address, void *data, size_t len);
int eve_spi_write(struct eve_spi *bus, u32 address, const void *data, size_t len);
int eve_spi_read32(struct eve_spi *bus, u32 address, u32 *value);
int eve_spi_write32(struct eve_spi *bus, u32 address, u32 value);
int eve_spi_poll(struct eve_spi *bus, u32 address, u32 mask, u32 want, u32 *value);
int eve_spi_poll_change(struct eve_spi *bus, u32 address, u32 old, u32 *value);
int eve_spi_set_lanes(struct eve_spi *bus, u8 lanes);

#endif
