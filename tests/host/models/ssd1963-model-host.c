// SPDX-License-Identifier: GPL-2.0-only
/*
 * A slow and correct 8080 host, for testing the SSD1963 model.
 */

#include "ssd1963-model-host.h"

#define SLOW_NS		1500

void pin(enum pin which, int level)
{
	chip->ops->pin_write(chip, which, level);
}

void data(int word)
{
	unsigned int i;

	for (i = 0; i < 16; i++)
		pin(D0 + i, word == MODEL_FLOATING ? word : word >> i & 1);
}

u16 sample(void)
{
	unsigned int i;
	u16 word = 0;

	for (i = 0; i < 16; i++)
		word |= (chip->ops->pin_read(chip, D0 + i) == 1) << i;

	return word;
}

void strobe(enum pin which, u32 low_ns, u32 high_ns)
{
	pin(which, 0);
	chip_wait(low_ns);
	pin(which, 1);
	chip_wait(high_ns);
}

void put(u16 word)
{
	data(word);
	strobe(WR, SLOW_NS, SLOW_NS);
}

u16 get(void)
{
	u16 word;

	data(MODEL_FLOATING);
	pin(RD, 0);
	chip_wait(SLOW_NS);
	word = sample();
	pin(RD, 1);
	chip_wait(SLOW_NS);

	return word;
}

void send_bytes(const u8 *bytes, size_t len)
{
	size_t i;

	pin(DC, 0);
	chip_wait(2);
	put(bytes[0]);
	pin(DC, 1);
	chip_wait(2);
	for (i = 1; i < len; i++)
		put(bytes[i]);
}

u64 ask(u8 command, unsigned int len)
{
	u64 value = 0;

	SEND(command);
	while (len--)
		value = value << 8 | (u8)get();

	return value;
}

void window(u32 x0, u32 y0, u32 x1, u32 y1)
{
	SEND(0x2a, x0 >> 8, x0, x1 >> 8, x1);
	SEND(0x2b, y0 >> 8, y0, y1 >> 8, y1);
}

void put_rgb(u32 rgb)
{
	put(rgb >> 16);
	put(rgb >> 8 & 0xff);
	put(rgb & 0xff);
}

void plug(void)
{
	chip_new(&ssd1963_model_ops);
	chip_set("width", WIDTH);
	chip_set("height", HEIGHT);
}

void power_up(void)
{
	pin(CS, 0);
	chip->ops->power(chip, true);
	chip_wait(SLOW_NS);
}

void start_pll(void)
{
	SEND(0xe0, 0x00);
	SEND(0xe2, 0x1d, 0x02, 0x04);
	SEND(0xe0, 0x01);
	chip_wait(100 * NSEC_PER_USEC);
	SEND(0xe0, 0x03);
	SEND(0x01);
	chip_wait(5 * NSEC_PER_MSEC);
}

void configure(void)
{
	SEND(0xe6, 0x04, 0xcc, 0xcc);
	SEND(0xb0, 0x20, 0x00, 0x00, WIDTH - 1, 0x00, HEIGHT - 1, 0x00);
	SEND(0xb4, 0x04, 0x1f, 0x00, 0x2e, 0x13, 0x00, 0x00, 0x00);
	SEND(0xb6, 0x02, 0x0c, 0x00, 0x17, 0x09, 0x00, 0x00);
	SEND(0xb8, 0x0f, 0x01);
	SEND(0xba, 0x01);
	SEND(0xf0, 0x00);
}

void fill(void)
{
	unsigned int i;

	window(0, 0, WIDTH - 1, HEIGHT - 1);
	SEND(0x2c);
	for (i = 0; i < WIDTH * HEIGHT; i++)
		put_rgb(pattern(i % WIDTH, i / WIDTH));
}

void light_up(void)
{
	SEND(0x29);
	pin(BL_E, 1);
}

void boot_with(const char *name, u32 value)
{
	plug();
	chip_set(name, value);
	power_up();
	start_pll();
	configure();
	fill();
	light_up();
}

void boot(void)
{
	boot_with("warm", 0);
}
