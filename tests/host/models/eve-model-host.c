// SPDX-License-Identifier: GPL-2.0-only
/*
 * A minimal SPI host for the tests of the EVE model.
 */

#include "eve-model-host.h"

static const struct model_glass *picture;

struct model_spi_transfer eve_bus;

static void transfer(const void *tx, void *rx, size_t len)
{
	struct model_spi_transfer t = eve_bus;

	t.tx = tx;
	t.rx = rx;
	t.len = len;
	chip->ops->spi_transfer(chip, &t);
}

void eve_transact(const void *tx, size_t tx_len, void *rx, size_t rx_len)
{
	chip->ops->spi_select(chip, true);
	transfer(tx, NULL, tx_len);
	transfer(NULL, rx, rx_len);
	chip->ops->spi_select(chip, false);
}

void eve_command(u8 command, u8 parameter)
{
	eve_transact((u8[]){ command, parameter, 0 }, 3, NULL, 0);
}

void eve_write(u32 address, const void *data, size_t len)
{
	chip->ops->spi_select(chip, true);
	transfer((u8[]){ 0x80 | address >> 16, address >> 8, address }, NULL, 3);
	transfer(data, NULL, len);
	chip->ops->spi_select(chip, false);
}

void eve_read(u32 address, void *data, size_t len)
{
	eve_transact((u8[]){ address >> 16, address >> 8, address, 0 }, 4, data, len);
}

void eve_put(u32 address, u32 value)
{
	eve_write(address, &value, 4);
}

u32 eve_get(u32 address)
{
	u32 value;

	eve_read(address, &value, 4);
	return value;
}

void eve_open(void)
{
	chip_new(&eve_model_ops);
	chip_set("oscillator", 1000);
	eve_bus = (struct model_spi_transfer) { .hz = 10000000, .lanes = 1 };
	chip_power(true);
	chip_wait(20 * MS);
}

void eve_wake(u8 source, u8 multiplier)
{
	eve_bus.hz = 10000000;
	eve_command(source, 0);
	eve_command(0x61, multiplier);
	eve_command(0x00, 0);
	chip_wait(300 * MS);
}

void eve_boot(void)
{
	eve_wake(0x48, 0x46);
	eve_put(REG_FREQUENCY, 72000000);
	eve_bus.hz = 30000000;
}

void eve_start(void)
{
	eve_open();
	eve_boot();
}

void eve_set_timing(void)
{
	WRITE_WORDS(REG_HCYCLE, 816, 8, 800, 0, 4, 496, 8, 480, 0, 4);
	WRITE_WORDS(REG_SWIZZLE, 0, 0, 1);
}

void eve_light_up(void)
{
	eve_set_timing();
	WRITE_WORDS(RAM_DL, 0x26000007, 0);
	eve_put(REG_DLSWAP, 2);
	eve_put(REG_GPIOX, 0x8000);
	eve_put(REG_PCLK, 3);
	eve_put(REG_PWM_DUTY, 0);
}

void eve_show(const u32 *list, size_t size)
{
	eve_write(RAM_DL, list, size);
	eve_put(REG_DLSWAP, 2);
	chip_wait(17 * MS);
	picture = chip_glass();
}

bool eve_show_damaged(const u32 *list, size_t size)
{
	eve_put(REG_ROTATE, ktap_below(8));
	eve_show(list, size);
	if (!chip->violations)
		return false;

	CHECK_EQ(eve_pixel(0, 0), JUNK);
	chip->violations = 0;
	return true;
}

u32 eve_pixel(u32 x, u32 y)
{
	return picture->pixels[y * picture->width + x];
}
