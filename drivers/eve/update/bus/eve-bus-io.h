/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the update path needs from the outside. SPI provides it in the
 * kernel; the benchmark and the host tests put a chip model behind it.
 */

#ifndef EVE_BUS_IO_H
#define EVE_BUS_IO_H

#include <linux/types.h>

#define EVE_IO_BUFFER_SIZE	32768
#define EVE_IO_MAX_WRITES	128
#define EVE_IO_MAX_READ		256
/* A Raspberry Pi 5 sends longer transfers by DMA, which needs whole, aligned words. */
#define EVE_IO_FIFO_SIZE	64
#define EVE_IO_ALIGN		4

/* How often a value is read before it counts as unreadable. */
#define EVE_READ_TRIES		4

/**
 * enum eve_symptom - something that was found wrong
 * @EVE_MISREAD: another read contradicted a read
 * @EVE_UNREADABLE: no answer could be confirmed, however often it was read
 * @EVE_ODD_REGISTER: a register does not read as it was just written
 * @EVE_NO_VIDEO: REG_FRAMES stands still
 * @EVE_BAD_PATTERN: a test pattern arrives when it is written slowly, but not fast
 * @EVE_WRONG_CRC: the CRC of some rows is wrong, with copies and fills in use
 * @EVE_BAD_WRITE: pixels that were plainly written read back wrong
 * @EVE_WRONG_LOSSY: RAM_G was found wrong while a lossy frame was shown
 * @EVE_FALSE_CRC: the CRC of some rows is wrong, but they read back right
 * @EVE_STALL: the co-processor faulted or hung, and was restarted
 * @EVE_HANG: the co-processor runs no command after that restart
 * @EVE_COPY_UNPROVEN: copies and fills have not passed the self-test
 * @EVE_CRC_UNPROVEN: the CRC has not passed the self-test
 * @EVE_SYMPTOMS: the number of symptoms
 *
 * The checks only count symptoms, and send again what was wrong. eve-ladder.c
 * decides on every further remedy.
 */
enum eve_symptom {
	EVE_MISREAD,
	EVE_UNREADABLE,
	EVE_ODD_REGISTER,
	EVE_NO_VIDEO,
	EVE_BAD_PATTERN,
	EVE_WRONG_CRC,
	EVE_BAD_WRITE,
	EVE_WRONG_LOSSY,
	EVE_FALSE_CRC,
	EVE_STALL,
	EVE_HANG,
	EVE_COPY_UNPROVEN,
	EVE_CRC_UNPROVEN,
	EVE_SYMPTOMS
};

enum eve_stat {
	EVE_STAT_PIXEL_BYTES,
	EVE_STAT_ADDRESS_BYTES,
	EVE_STAT_COMMAND_BYTES,
	EVE_STAT_CONTROL_BYTES,
	EVE_STAT_READ_BYTES,
	EVE_STAT_COPIED,
	EVE_STAT_FILLED,
	EVE_STAT_SCROLLED,
	EVE_STAT_BURST_RUNS,
	EVE_STAT_LOSSY_FRAMES,
	EVE_STAT_PLANNER,
	EVE_STAT_MOTION,
	EVE_STAT_SPI_RATE,
	EVE_STAT_TRANSACTION_NS,
	EVE_STAT_LONG_TRANSACTION_NS,
	EVE_STAT_TIMINGS,
	EVE_STAT_COMMAND_NS,
	EVE_STAT_CRC_RATE,
	EVE_STAT_SET_RATE,
	EVE_STAT_COPY_RATE,
	EVE_STAT_ODD_COPY_RATE,
	EVE_STAT_OVERLAP_DOWN,
	EVE_STAT_OVERLAP_UP,
	EVE_STAT_RECOVERED_COPRO,
	EVE_STAT_RECOVERED_PIXELS,
	EVE_STAT_COUNT
};

/**
 * struct eve_caps - what the self-test found out about the bus and the co-processor
 * @byte_ns: the time of a byte on the bus
 * @write_ticks: the overhead of a write transaction: its address and chip select
 * @long_ticks: the same for a transaction of %EVE_LONG_TRANSFER bytes or more
 * @command: ticks for the co-processor to start a command
 * @crc: ticks a byte for CMD_MEMCRC
 * @set: ticks a byte for CMD_MEMSET
 * @copy: ticks a byte for CMD_MEMCPY, if addresses and length are multiples of 4
 * @unaligned_copy: ticks a byte for any other CMD_MEMCPY
 * @crc_ok: CMD_MEMCRC gives the right result
 * @copy_ok: so do copies and fills
 * @overlap_down: an overlapping copy to a lower address works like memmove()
 * @overlap_up: an overlapping copy to a higher address works like memmove()
 * @overlap_repeats: such a copy instead repeats the bytes between the two addresses
 */
struct eve_caps {
	u32 byte_ns;
	u32 write_ticks;
	u32 long_ticks;
	u32 command;
	u32 crc;
	u32 set;
	u32 copy;
	u32 unaligned_copy;
	bool crc_ok;
	bool copy_ok;
	bool overlap_down;
	bool overlap_up;
	bool overlap_repeats;
};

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
 * struct eve_io - the bus to one chip, and what has been found out over it
 * @ops: the operations
 * @buffer: %EVE_IO_BUFFER_SIZE bytes, fit for DMA, for the update path alone
 * @max_message: the most bytes that the controller takes in a transfer or in a
 *		 message, whichever is less; at least 64
 * @caps: set by eve-check-timing.c and eve-check-selftest.c
 * @stats: counters for debugfs
 * @found: how often each symptom was seen since the ladder last looked
 */
struct eve_io {
	const struct eve_io_ops *ops;
	u8 *buffer;
	size_t max_message;
	struct eve_caps caps;
	u64 stats[EVE_STAT_COUNT];
	unsigned int found[EVE_SYMPTOMS];
};

#endif
