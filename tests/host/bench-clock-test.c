// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which of the CPU's time the benchmark lets the wire hide.
 */

#include "../bench/eve-host.h"
#include "ktap.h"

#define MS		NSEC_PER_MSEC
/* With the 10 us of a message, these bytes take 2 ms at 8 MHz. */
#define BYTES		1990

/* The time of a write and some work, as the driver sees it. */
static u64 time_both(bool side_by_side, u64 work_ns)
{
	static const u16 length = BYTES;
	struct eve_host host;
	struct eve_io *io = &host.io;
	u64 start, took;

	eve_host_init(&host, 64, 32);
	CHECK_EQ(eve_host_boot(&host), 0);
	host.hz = 8000000;
	memset(io->buffer, 0, BYTES);
	io->buffer[0] = 0x80;
	eve_host_spend(&host, 0);

	start = io->ops->now(io);
	CHECK_EQ((side_by_side ? io->ops->start_write : io->ops->write)(io, &length, 1), 0);
	eve_host_spend(&host, work_ns);
	if (side_by_side) {
		CHECK_RANGE(io->ops->now(io) - start, work_ns, work_ns + 10000);
		CHECK_EQ(io->ops->finish_write(io), 0);
	}
	took = io->ops->now(io) - start;
	eve_host_free(&host);

	return took / 10000 * 10000;
}

static void work_adds_to_a_write_that_is_waited_for(void)
{
	CHECK_EQ(time_both(false, 1 * MS), 3 * MS);
}

static void the_longer_counts_beside_one_that_is_not(void)
{
	CHECK_EQ(time_both(true, 1 * MS), 2 * MS);
	/* To start the message is work too. */
	CHECK_EQ(time_both(true, 5 * MS), 5 * MS + 10000);
}

int main(void)
{
	RUN(work_adds_to_a_write_that_is_waited_for);
	RUN(the_longer_counts_beside_one_that_is_not);

	return ktap_done();
}
