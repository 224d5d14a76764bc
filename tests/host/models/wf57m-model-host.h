/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Both links of the WF57M, for testing its model. Bytes are written and
 * returned as hex text, "01 0A"; a returned string lasts until the next call.
 */

#ifndef WF57M_MODEL_HOST_H
#define WF57M_MODEL_HOST_H

#include "model-checks.h"
#include "models/wf57m.h"

#define BYTE_NS		520834
#define MS		NSEC_PER_MSEC
#define ACK		"06"
#define NAK		"15"

#define CHECK_HEX(got, want)	check_hex(got, want, __FILE__, __LINE__)
void check_hex(const char *got, const char *want, const char *file, int line);

/* A new module that has started, with one switch set before power. */
void boot_with(const char *name, u32 value);
void boot(void);

void uart_byte(u8 byte);
void uart_send(const char *hex);
/* Wait, and return what has arrived. */
const char *uart_receive(u64 ns);
/* Wrap a command and its payload in a frame. */
const char *uart_frame(const char *hex);
/* Send that frame, and return the answer. */
const char *command(const char *hex);

/* One CS. Its settings go back to 2 MHz and mode 3 with each new module. */
extern struct model_spi_transfer spi_settings;
const char *spi(const char *hex);

#endif
