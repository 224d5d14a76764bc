// SPDX-License-Identifier: GPL-2.0-only
/*
 * Both links of the WF57M, for testing its model.
 */

#include "wf57m-model-host.h"

#define MAX_BYTES	512

struct model_spi_transfer spi_settings;

static size_t from_hex(const char *hex, u8 *bytes)
{
	size_t len = 0;
	char *end;

	for (; *hex; hex = end) {
		bytes[len++] = strtoul(hex, &end, 16);
		if (end == hex || len == MAX_BYTES)
			ktap_bail("bad hex: %s", hex);
	}

	return len;
}

static const char *to_hex(const u8 *bytes, size_t len)
{
	static char hex[3 * MAX_BYTES + 1];
	size_t i;

	for (i = 0; i < len; i++)
		sprintf(hex + 3 * i, " %02X", bytes[i]);

	return len ? hex + 1 : "";
}

void check_hex(const char *got, const char *want, const char *file, int line)
{
	ktap_check(!strcmp(got, want), file, line, "got \"%s\", not \"%s\"", got, want);
}

void boot_with(const char *name, u32 value)
{
	spi_settings = (struct model_spi_transfer){ .hz = 2000000, .lanes = 1, .mode = 3 };
	chip_new(&wf57m_model_ops);
	chip_set(name, value);
	chip->ops->power(chip, true);
	chip_wait(500 * MS);
}

void boot(void)
{
	boot_with("fill", 1);
}

void uart_byte(u8 byte)
{
	chip_wait(BYTE_NS);
	chip->ops->uart_write(chip, byte, 19200);
}

void uart_send(const char *hex)
{
	u8 bytes[MAX_BYTES];
	size_t i, len = from_hex(hex, bytes);

	for (i = 0; i < len; i++)
		uart_byte(bytes[i]);
}

const char *uart_receive(u64 ns)
{
	u8 bytes[MAX_BYTES];
	size_t len = 0;
	int byte;

	chip_wait(ns);
	while (len < MAX_BYTES && (byte = chip->ops->uart_read(chip, 19200)) >= 0)
		bytes[len++] = byte;

	return to_hex(bytes, len);
}

const char *uart_frame(const char *hex)
{
	u8 frame[MAX_BYTES + 7] = { 0x01, 0, 0x02, 0x04 };
	size_t i, len = from_hex(hex, frame + 4) + 7;

	frame[1] = len;
	frame[len - 3] = 0x0a;
	for (i = 0; i < len - 2; i++)
		frame[len - 2] += frame[i];
	frame[len - 1] = 0x0d;

	return to_hex(frame, len);
}

const char *command(const char *hex)
{
	uart_send(uart_frame(hex));

	return uart_receive(50 * MS);
}

const char *spi(const char *hex)
{
	struct model_spi_transfer t = spi_settings;
	u8 tx[MAX_BYTES], rx[MAX_BYTES];

	t.tx = tx;
	t.rx = rx;
	t.len = from_hex(hex, tx);
	chip->ops->spi_select(chip, true);
	chip->ops->spi_transfer(chip, &t);
	chip->ops->spi_select(chip, false);

	return to_hex(rx, t.len);
}
