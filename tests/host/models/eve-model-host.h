/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A minimal SPI host for the tests of the EVE model. Addresses are spelled out
 * here again, so that a slip in the model's own table shows.
 */

#ifndef EVE_MODEL_HOST_H
#define EVE_MODEL_HOST_H

#include "model-pins.h"
#include "models/eve.h"

#define RAM_DL			0x300000
#define REG_ID			0x302000
#define REG_FRAMES		0x302004
#define REG_CLOCK		0x302008
#define REG_FREQUENCY		0x30200c
#define REG_CPURESET		0x302020
#define REG_HCYCLE		0x30202c
#define REG_DLSWAP		0x302054
#define REG_ROTATE		0x302058
#define REG_SWIZZLE		0x302064
#define REG_CSPREAD		0x302068
#define REG_PCLK_POL		0x30206c
#define REG_PCLK		0x302070
#define REG_ADAPTIVE		0x30257c
#define REG_GPIOX_DIR		0x302098
#define REG_GPIOX		0x30209c
#define REG_INT_FLAGS		0x3020a8
#define REG_INT_EN		0x3020ac
#define REG_INT_MASK		0x3020b0
#define REG_PWM_DUTY		0x3020d4
#define REG_MACRO_0		0x3020d8
#define REG_CMD_READ		0x3020f8
#define REG_CMD_WRITE		0x3020fc
#define REG_CMD_DL		0x302100
#define REG_SPI_WIDTH		0x302188
#define REG_CMDB_SPACE		0x302574
#define REG_CMDB_WRITE		0x302578
#define RAM_CMD			0x308000

#define JUNK			0x7f017f

#define WORDS(...)		((const u32[]){ __VA_ARGS__ })
#define WRITE_WORDS(to, ...)	eve_write(to, WORDS(__VA_ARGS__), sizeof(WORDS(__VA_ARGS__)))
#define WRITE_BYTES(to, ...)	eve_write(to, BYTES(__VA_ARGS__), sizeof(BYTES(__VA_ARGS__)))
#define QUEUE(...)		WRITE_WORDS(REG_CMDB_WRITE, __VA_ARGS__)
#define SHOW(...)		eve_show(WORDS(__VA_ARGS__), sizeof(WORDS(__VA_ARGS__)))

/* A list that sets up an 800x480 RGB565 bitmap at address 0, and goes on as given. */
#define FULL_LIST(...)		{ 0x26000007, 0x05000000, 0x01000000, 0x073c81e0, 0x28000004, \
				  0x080241e0, 0x29000004, 0x1f000001, __VA_ARGS__ }
#define SHOW_FULL(...)		eve_show((u32[])FULL_LIST(__VA_ARGS__), \
					 sizeof((u32[])FULL_LIST(__VA_ARGS__)))
#define AT_ORIGIN		0x80000000

/* The speed, width and mode of every transfer. */
extern struct model_spi_transfer eve_bus;

void eve_transact(const void *tx, size_t tx_len, void *rx, size_t rx_len);
void eve_command(u8 command, u8 parameter);
void eve_write(u32 address, const void *data, size_t len);
void eve_read(u32 address, void *data, size_t len);
void eve_put(u32 address, u32 value);
u32 eve_get(u32 address);

/* A new chip with an exact oscillator, powered and asleep. */
void eve_open(void);
/* The host commands of a boot, and the wait after them. */
void eve_wake(u8 source, u8 multiplier);
/* Wake it at 72 MHz, tell it so, and speed the bus up. */
void eve_boot(void);
/* Open and boot. */
void eve_start(void);
void eve_set_timing(void);
/* Video on and fully lit, with a black list. */
void eve_light_up(void);

/* Swap a list in, wait for that, and take a picture. */
void eve_show(const u32 *list, size_t size);
/* Likewise under any rotation. Returns whether the list broke a rule, which is forgotten. */
bool eve_show_damaged(const u32 *list, size_t size);
/* Of that picture. */
u32 eve_pixel(u32 x, u32 y);

#endif
