// SPDX-License-Identifier: GPL-2.0-only
/*
 * Power, named pins, fingers and I2C for the chip model under test.
 */

#include "model-pins.h"

void chip_power(bool on)
{
	chip->ops->power(chip, on);
}

void chip_drive(const char *pin, int level)
{
	chip->ops->pin_write(chip, model_find_pin(chip, pin), level);
}

void chip_pulse(const char *pin, u64 ns)
{
	chip_drive(pin, 0);
	chip_wait(ns);
	chip_drive(pin, 1);
}

bool chip_interrupting(void)
{
	return chip->ops->pin_read(chip, model_find_pin(chip, "int_n")) == 0;
}

static bool await_level(bool low, u64 end)
{
	while (chip_interrupting() != low) {
		u64 next = chip->ops->next_event(chip);

		next = max(next, chip->now + 1);
		model_run_until(chip, min(next, end));
		if (next > end)
			return false;
	}

	return true;
}

bool chip_await_interrupt(u64 limit_ns)
{
	return await_level(true, chip->now + limit_ns);
}

bool chip_await_edge(u64 limit_ns)
{
	u64 end = chip->now + limit_ns;

	return await_level(false, end) && await_level(true, end);
}

int chip_touch(u32 id, u32 x, u32 y)
{
	return chip->ops->touch(chip, id, x, y);
}

int chip_lift(u32 id)
{
	return chip->ops->lift(chip, id);
}

int chip_touch_raw(const u8 *report, size_t len)
{
	return chip->ops->touch_raw(chip, report, len);
}

bool chip_i2c_write(u8 address, const u8 *data, size_t len)
{
	return chip->ops->i2c_message(chip, address, false, (u8 *)data, len, true);
}

bool chip_i2c_read(u8 address, u8 *data, size_t len)
{
	return chip->ops->i2c_message(chip, address, true, data, len, true);
}
