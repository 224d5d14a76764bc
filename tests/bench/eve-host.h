/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The EVE update path on the chip model, for the benchmark, tests and fuzzer.
 */

#ifndef EVE_HOST_H
#define EVE_HOST_H

#include "../../drivers/eve/update/eve-update.h"
#include "../models/eve.h"

/**
 * struct eve_host - a bus with a chip on it
 * @io: the bus
 * @model: the chip; set its switches before eve_host_boot()
 * @config: for the update path
 * @hz: the SPI clock
 * @read_hz: the most for reads
 * @message_ns: what each message costs besides its bytes
 * @transaction_ns: what each chip select costs
 * @transfer_ns: what each transfer costs, as eve-spi.c cuts a transaction into them
 * @dma_ns: what a transfer of 96 bytes or more costs on top
 * @width: of the glass
 * @height: of the glass
 * @updater: the update path, once booted
 * @enter: called before the model runs, if set
 * @leave: called after it
 * @fail_in: if not 0, the message with this number from now fails
 * @flip_in: if not 0, the written byte with this number from now has a bit flipped
 * @write_status: the result of the write that was not waited for
 * @counts_cpu: eve_host_spend() has been called
 * @ahead_ns: how far the model is ahead of the CPU, while that write is on the wire
 * @longest_ns: the time of the longest message
 */
struct eve_host {
	struct eve_io io;
	struct model *model;
	struct eve_update_config config;
	u32 hz;
	u32 read_hz;
	u32 message_ns;
	u32 transaction_ns;
	u32 transfer_ns;
	u32 dma_ns;
	unsigned int width;
	unsigned int height;
	struct eve_updater *updater;
	void (*enter)(void);
	void (*leave)(void);
	unsigned long fail_in;
	unsigned long flip_in;
	int write_status;
	bool counts_cpu;
	u64 ahead_ns;
	u64 longest_ns;
};

void eve_host_init(struct eve_host *host, unsigned int width, unsigned int height);
void eve_host_set_pi(struct eve_host *host, unsigned int pi);
void eve_host_turn(struct eve_host *host, unsigned int rotation);
void eve_host_set_up(struct eve_host *host);
int eve_host_boot(struct eve_host *host);
void eve_host_spend(struct eve_host *host, u64 ns);
void eve_host_settle(struct eve_host *host);
int eve_host_rest(struct eve_host *host, struct star_update *update);
u64 eve_host_stat(const struct eve_host *host, const char *name);
void eve_host_free(struct eve_host *host);

#endif
