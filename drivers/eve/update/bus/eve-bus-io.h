/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the update path needs from the outside. SPI provides it in the
 * kernel; the benchmark and the host tests put a chip model behind it.
 */

#ifndef EVE_BUS_IO_H
#define EVE_BUS_IO_H

#include <linux/types.h>

#include "../eve-symptom.h"

#define EVE_IO_BUFFER_SIZE	32768
#define EVE_IO_MAX_WRITES	128
#define EVE_IO_MAX_READ		256
/* A Raspberry Pi 5 sends longer transfers by DMA, which needs whole, aligned words. */
#define EVE_IO_FIFO_SIZE	64
#define EVE_IO_ALIGN		4

/* How often a value is read before it counts as unreadable. */
#define EVE_READ_TRIES		4

struct eve_io;

/**
 * struct eve_io_ops - the bus and the clock
 *
 * @read: One message that reads up to %EVE_IO_MAX_READ bytes into @data, which
 *	may be on the stack. Returns 0 or an errno.
 * @read_pair: One message that reads 16 bits at each of two addresses, in that
 *	order. Returns 0 or an errno.
 * @write: One message of up to %EVE_IO_MAX_WRITES transactions, each under a
 *	chip select of its own. They lie in &eve_io.buffer, ready for the wire
 *	with their addresses, each at the next multiple of %EVE_IO_ALIGN.
 *	Returns 0 or an errno.
 * @start_write: Like @write, but returns while the message is on the wire, with
 *	&eve_io.buffer free for the next. If it returns 0, @finish_write must come
 *	before any other message.
 * @finish_write: Wait for that message. Returns 0 or an errno.
 * @sleep: Wait for at least @us microseconds, and not much longer.
 * @now: A monotonic time in nanoseconds.
 */
struct eve_io_ops {
	int (*read)(struct eve_io *io, u32 address, void *data, size_t len);
	int (*read_pair)(struct eve_io *io, const u32 *addresses, u16 *values);
	int (*write)(struct eve_io *io, const u16 *lengths, unsigned int count);
	int (*start_write)(struct eve_io *io, const u16 *lengths, unsigned int count);
	int (*finish_write)(struct eve_io *io);
	void (*sleep)(struct eve_io *io, unsigned int us);
	u64 (*now)(struct eve_io *io);
};

/**
 * struct eve_io - the bus to one chip
 * @ops: the operations
 * @buffer: %EVE_IO_BUFFER_SIZE bytes, fit for DMA, for the update path alone
 * @max_message: the most bytes that the controller takes in a transfer or in a
 *		 message, whichever is less; at least 64
 * @found: how often each symptom was seen since the ladder last looked
 */
struct eve_io {
	const struct eve_io_ops *ops;
	u8 *buffer;
	size_t max_message;
	unsigned int found[EVE_SYMPTOMS];
};

#endif
