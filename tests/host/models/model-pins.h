/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Power, named pins, fingers and I2C for the chip model under test.
 */

#ifndef MODEL_PINS_H
#define MODEL_PINS_H

#include "model-checks.h"

#define MS			1000000ULL
#define US			1000ULL

#define BYTES(...)		((const u8[]){ __VA_ARGS__ })
#define CHECK_BYTES(got, ...)	\
	CHECK_MSG(!memcmp(got, BYTES(__VA_ARGS__), sizeof(BYTES(__VA_ARGS__))), #__VA_ARGS__)
#define TOUCH_RAW(...)		chip_touch_raw(BYTES(__VA_ARGS__), sizeof(BYTES(__VA_ARGS__)))
#define I2C_WRITE(to, ...)	chip_i2c_write(to, BYTES(__VA_ARGS__), sizeof(BYTES(__VA_ARGS__)))

void chip_power(bool on);
void chip_drive(const char *pin, int level);
/* Hold a pin low for this long. */
void chip_pulse(const char *pin, u64 ns);
bool chip_interrupting(void);
/* Wait for int_n to go low, by next_event() alone, as the rig does. */
bool chip_await_interrupt(u64 limit_ns);
/* Likewise, but a pulse that has begun does not count. */
bool chip_await_edge(u64 limit_ns);

int chip_touch(u32 id, u32 x, u32 y);
int chip_lift(u32 id);
int chip_touch_raw(const u8 *report, size_t len);

/* Each is one message with a STOP; false if it is not acknowledged. */
bool chip_i2c_write(u8 address, const u8 *data, size_t len);
bool chip_i2c_read(u8 address, u8 *data, size_t len);

#endif
