// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963 model against the datasheet's values, and its switches and faults.
 */

#include "ssd1963-model-host.h"

#define WHITE		0xffffff

static bool shows_pattern(void)
{
	const struct model_glass *glass = chip_glass();
	unsigned int i;

	for (i = 0; i < WIDTH * HEIGHT; i++)
		if (glass->pixels[i] != pattern(i % WIDTH, i / WIDTH))
			return false;

	return true;
}

static void reset_values(void)
{
	plug();
	power_up();
	CHECK_EQ(ask(0xa1, 5), 0x01576101ff);
	CHECK_EQ(ask(0x0a, 1), 0x08);
	CHECK_EQ(ask(0x0d, 1), 0x03);
	CHECK_EQ(ask(0xb1, 7), 0x0020027f01df00);
	CHECK_EQ(ask(0xb5, 8), 0x02af002007000000);
	CHECK_EQ(ask(0xb7, 7), 0x01ef0004010000);
	CHECK_EQ(ask(0xbd, 4), 0x40804000);
	CHECK_EQ(ask(0xd1, 1), 0x42);
	CHECK_EQ(ask(0xe3, 3), 0x2d0300);
	CHECK_EQ(ask(0xe4, 1), 0);
	CHECK_EQ(ask(0xe7, 3), 0x07ffff);
	CHECK_EQ(ask(0xf1, 1), 5);
	CHECK_EQ(chip->transactions, 12);
	CHECK_EQ(chip_count("write_cycles"), 12);
	CHECK_EQ(chip_count("read_cycles"), 42);
	CHECK_EQ(chip->bytes, 54);
}

static void clocks(void)
{
	boot();
	CHECK_EQ(chip_count("system_hz"), 100000000);
	SEND(0xe6, 0x00, 0xd9, 0x16);
	CHECK_EQ(DIV_ROUND_CLOSEST(chip_count("pclk_hz"), 1000), 5300);
	SEND(0xe6, 0x01, 0x70, 0xa3);
	CHECK_EQ(DIV_ROUND_CLOSEST(chip_count("pclk_hz"), 1000), 9000);
	SEND(0xe6, 0x05, 0x53, 0xf6);
	CHECK_EQ(DIV_ROUND_CLOSEST(chip_count("pclk_hz"), 100000), 333);

	boot_with("ref_hz", 9000000);
	CHECK_EQ(chip_count("system_hz"), 90000000);
	SEND(0xe0, 0x00);
	CHECK_EQ(chip_count("system_hz"), 9000000);
	SEND(0xe2, 0x23, 0x02, 0x00);
	CHECK_EQ(ask(0xe3, 3), 0x1d0204);
}

static void lock_time_and_fault(void)
{
	boot_with("lock_us", 50);
	SEND(0xe0, 0x00);
	SEND(0xe0, 0x01);
	CHECK_EQ(ask(0xe4, 1), 0);
	chip_wait(50 * NSEC_PER_USEC);
	CHECK_EQ(ask(0xe4, 1), 4);

	CHECK_EQ(chip_fault("pll-no-lock", 0), 0);
	SEND(0xe0, 0x00);
	SEND(0xe0, 0x01);
	chip_wait(NSEC_PER_SEC);
	CHECK_EQ(ask(0xe4, 1), 0);
	CHECK_EQ(chip_fault("clear", 0), 0);
	start_pll();
	CHECK_EQ(ask(0xe4, 1), 4);
	CHECK_EQ(chip_count("pll_starts"), 4);
}

static void resets(void)
{
	unsigned int keeps;

	for (keeps = 0; keeps < 2; keeps++) {
		boot_with("soft_reset_keeps", keeps);
		pin(BL_E, 0);
		SEND(0x01);
		chip_wait(5 * NSEC_PER_MSEC);
		CHECK_EQ(chip_count("system_hz"), 100000000);
		CHECK_EQ(ask(0xe7, 3), 0x07ffff);
		CHECK_EQ(ask(0xf1, 1), 5);
		configure();
		SEND(0x29);
		CHECK_EQ(shows_pattern(), keeps);
	}

	chip_set("reset_us", 10);
	strobe(RST, 100 * NSEC_PER_USEC, 10 * NSEC_PER_USEC);
	CHECK_EQ(ask(0xe3, 3), 0x2d0300);
	CHECK_EQ(chip_count("system_hz"), 10000000);
	CHECK_EQ(chip_count("resets"), 1);
	CHECK_EQ(chip_count("soft_resets"), 2);
}

static void old_memory_never_comes_back(void)
{
	unsigned int i;

	boot();
	pin(BL_E, 0);
	for (i = 0; i < 260; i++) {
		start_pll();
		configure();
		SEND(0x29);
		CHECK(!shows_pattern());
	}
}

static void warm_starts(void)
{
	plug();
	chip_set("warm", 1);
	power_up();
	CHECK_EQ(chip_count("system_hz"), 80000000);
	CHECK_EQ(ask(0x0a, 1), 0x1c);
	CHECK_EQ(ask(0x0d, 1), 0xa3);

	boot_with("warm", 1);
	CHECK(shows_pattern());

	plug();
	chip_set("warm", 2);
	power_up();
	get();
	get();
	CHECK_EQ(ask(0x0a, 1), 0x08);
}

static void whole_frame_in_565(void)
{
	const struct model_glass *glass;
	unsigned int i;

	chip_new(&ssd1963_model_ops);
	power_up();
	start_pll();
	configure();
	SEND(0xb0, 0x20, 0x00, 0x03, 0x1f, 0x01, 0xdf, 0x00);
	SEND(0xf0, 0x03);
	window(0, 0, 799, 479);
	SEND(0x2c);
	data(0xf800);
	for (i = 1; i < 800 * 480; i++)
		strobe(WR, 15, 15);
	put(0x001f);
	light_up();

	glass = chip_glass();
	CHECK(glass->width == 800 && glass->height == 480 && glass->light == 255);
	CHECK_EQ(glass->pixels[0], 0xff0000);
	CHECK_EQ(glass->pixels[800 * 480 - 2], 0xff0000);
	CHECK_EQ(glass->pixels[800 * 480 - 1], 0x0000ff);
	CHECK_EQ(chip_count("pixel_bytes"), 768000);
	CHECK_EQ(chip_count("pixels"), 384000);
	CHECK_EQ(chip_count("windows"), 1);
}

static void formats(void)
{
	static const u32 widened[] = { 0x848284, 0x808080, 0x878387 };
	unsigned int widen;

	for (widen = 0; widen < 3; widen++) {
		boot_with("widen", widen);
		SEND(0xf0, 0x03);
		SEND(0x2c);
		put(0x8410);
		CHECK_EQ(chip_pixel(0, 0), widened[widen]);
		SEND(0x2e);
		CHECK_EQ(get(), 0x8410);
	}

	SEND(0xf0, 0x02);
	SEND(0x2c);
	put(0x1122);
	put(0x3344);
	put(0x5566);
	CHECK_EQ(chip_pixel(0, 0), 0x112233);
	CHECK_EQ(chip_pixel(1, 0), 0x445566);
	SEND(0x2e);
	CHECK_EQ(get(), 0x1122);
	CHECK_EQ(get(), 0x3344);

	SEND(0xf0, 0x00);
	CHECK_EQ(ask(0x2e, 3), 0x112233);
	CHECK_EQ(ask(0x3e, 3), 0x445566);
	SEND(0x3c, 1, 2, 3);
	CHECK_EQ(chip_pixel(2, 0), 0x010203);
}

static void data_lines(void)
{
	boot_with("read_high_byte", 0x3c);
	data(MODEL_FLOATING);
	CHECK_EQ(chip->ops->pin_read(chip, D0 + 7), MODEL_FLOATING);
	CHECK_EQ(chip->ops->pin_read(chip, D0 + 8), 0);
	SEND(0xf0, 0x03);
	CHECK_EQ(chip->ops->pin_read(chip, D0 + 8), MODEL_FLOATING);

	SEND(0xa1);
	data(MODEL_FLOATING);
	pin(RD, 0);
	CHECK_EQ(chip->ops->next_event(chip), chip->now + 32);
	chip_wait(31);
	CHECK(sample() != 0x3c01);
	chip_wait(1);
	CHECK_EQ(sample(), 0x3c01);
}

static void deselected_chip_is_deaf(void)
{
	boot();
	pin(CS, 1);
	SEND(0x28);
	CHECK(shows_pattern());
	pin(CS, 0);
	SEND(0x28);
	CHECK_EQ(chip_pixel(0, 0), WHITE);
}

/* The order in which a window of 3x2 is filled. */
static void fill_orders(void)
{
	static const struct {
		u8 mode, swaps;
		const char *order;
	} cases[] = {
		{ 0x00, 0, "012345" }, { 0x40, 0, "210543" }, { 0x80, 0, "345012" },
		{ 0xc0, 0, "543210" }, { 0x20, 0, "024135" }, { 0x60, 0, "420531" },
		{ 0xa0, 0, "135024" }, { 0x60, 1, "135024" }, { 0x40, 1, "210543" },
	};
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		boot_with("order_swaps", cases[i].swaps);
		SEND(0x36, cases[i].mode);
		window(2, 1, 4, 2);
		SEND(0x2c);
		for (n = 0; n < 6; n++)
			put_rgb('0' + n);
		for (n = 0; n < 6; n++)
			CHECK_EQ(chip_pixel(2 + n % 3, 1 + n / 3), cases[i].order[n]);
		CHECK_EQ(chip_pixel(5, 1), pattern(5, 1));
	}
}

static void scan_out_and_wiring(void)
{
	static const struct {
		const char *name;
		u8 mode;
		u32 rgb;
	} cases[] = {
		{ "flip_x", 0x02, 0xc50602 }, { "flip_y", 0x01, 0xc50103 },
		{ "bgr", 0x08, 0x0201c5 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		boot_with(cases[i].name, 1);
		CHECK_EQ(chip_pixel(1, 2), cases[i].rgb);
		SEND(0x36, cases[i].mode);
		CHECK(shows_pattern());
		CHECK_EQ(ask(0x0b, 1), cases[i].mode & 0xfc);
		chip_set(cases[i].name, 0);
		CHECK_EQ(chip_pixel(1, 2), cases[i].rgb);
	}

	boot();
	chip_set("glass_18bit", 1);
	SEND(0xb0, 0x00, 0x00, 0x00, WIDTH - 1, 0x00, HEIGHT - 1, 0x00);
	SEND(0x29);
	CHECK_EQ(chip_pixel(7, 3), 0xc70400);
}

static void display_modes(void)
{
	static const u8 scrolled[HEIGHT] = { 0, 3, 4, 1, 2, 5 };
	unsigned int y;

	boot();
	SEND(0x33, 0, 1, 0, 4, 0, 1);
	SEND(0x37, 0, 3);
	for (y = 0; y < HEIGHT; y++)
		CHECK_EQ(chip_pixel(0, y), pattern(0, scrolled[y]));
	SEND(0x13);
	SEND(0x30, 0, 2, 0, 3);
	SEND(0x12);
	CHECK_EQ(chip_pixel(0, 1), 0);
	CHECK_EQ(chip_pixel(0, 3), pattern(0, 3));
	SEND(0x39);
	CHECK_EQ(chip_pixel(0, 3), 0xff0000);
	CHECK_EQ(ask(0x0a, 1), 0x64);
	SEND(0x13);
	SEND(0x38);
	SEND(0x21);
	CHECK_EQ(chip_pixel(0, 0), pattern(0, 0) ^ WHITE);
	SEND(0x20);
	CHECK(shows_pattern());
	SEND(0x35, 0);
	CHECK_EQ(ask(0x0e, 1), 0x80);
	SEND(0x34);
	CHECK_EQ(ask(0x0e, 1), 0);
}

static void sleep_and_wake(void)
{
	boot();
	CHECK_EQ(ask(0x0a, 1), 0x0c);
	boot_with("on_wakes", 1);
	CHECK_EQ(ask(0x0a, 1), 0x1c);

	SEND(0x10);
	chip_wait(5 * NSEC_PER_MSEC);
	CHECK_EQ(ask(0x0a, 1), 0x08);
	chip_set("blank_colour", 0x123456);
	CHECK_EQ(chip_pixel(0, 0), 0x123456);
	SEND(0xe5);
	get();
	get();
	SEND(0x11);
	CHECK(shows_pattern());
}

static void gpio_enables_glass(void)
{
	unsigned int level;

	boot();
	SEND(0xba, 0x0e);
	CHECK_EQ(ask(0xbb, 1), 0x0e);
	CHECK(!shows_pattern());
	chip_set("gpio_high", 0x04);
	CHECK(shows_pattern());
	chip_set("gpio_low", 0x02);
	CHECK(!shows_pattern());
	SEND(0xba, 0x04);
	CHECK(shows_pattern());
	SEND(0xb8, 0x0d, 0x01);
	CHECK(!shows_pattern());

	for (level = 0; level < 2; level++) {
		boot_with("gpio0_asleep", level);
		SEND(0xb8, 0x00, 0x00);
		CHECK_EQ(ask(0xbb, 1), level);
		SEND(0x11);
		chip_wait(5 * NSEC_PER_MSEC);
		CHECK_EQ(ask(0xbb, 1), !level);
	}
}

static void light_sources(void)
{
	/* With neither control on, BL_E alone, both, the PWM alone. */
	static const u8 light[4][4] = {
		{ 0, 255, 255, 0 }, { 0, 0, 64, 64 }, { 0, 0, 64, 0 }, { 255, 255, 255, 255 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(light); i++) {
		boot_with("light", i);
		pin(BL_E, MODEL_FLOATING);
		CHECK_EQ(chip_glass()->light, light[i][0]);
		chip_wait(NSEC_PER_SEC);
		pin(BL_E, 1);
		CHECK_EQ(chip_glass()->light, light[i][1]);
		SEND(0xbe, 0x06, 64, 0x01, 0xf0, 0x00, 0x00);
		CHECK_EQ(chip_glass()->light, light[i][2]);
		pin(BL_E, 0);
		CHECK_EQ(chip_glass()->light, light[i][3]);
		chip->ops->power(chip, false);
		CHECK_EQ(chip_glass()->light, 0);
	}

	boot();
	for (i = 0; i < 3; i++)
		strobe(BL_E, 4 * NSEC_PER_MSEC, NSEC_PER_MSEC);
	CHECK_EQ(chip_glass()->light, 51);
	chip_wait(10 * NSEC_PER_MSEC);
	CHECK_EQ(chip_glass()->light, 255);
}

/* A line of 1056 clocks at 30 MHz takes 35.2 us, and a frame has 525. */
static void scan_line(void)
{
	unsigned int on;

	for (on = 0; on < 2; on++) {
		boot_with("scan_from_visible", on);
		chip_wait(35200 * (525 + 300) + 10000);
		CHECK_EQ(ask(0x45, 2), on ? 300 - 23 : 300);

		boot_with("scan_latched", on);
		chip_wait(35200 * 255 + 10000);
		CHECK_EQ(ask(0x45, 1), 0);
		chip_wait(35200);
		CHECK_EQ((u8)get(), on ? 255 : 0);

		boot_with("scan_when_off", on);
		SEND(0x28);
		chip_wait(35200 * 100 + 10000);
		CHECK_EQ(ask(0x45, 2), on ? 100 : 0);
	}
}

static void faults(void)
{
	unsigned int which;

	for (which = 0; which <= 13; which++) {
		boot();
		CHECK_EQ(chip_fault("register", which), 0);
		if (which == 5)
			CHECK_EQ(ask(0xf1, 1), 5);
		else if (which == 10)
			CHECK_EQ(ask(0xbf, 2), 0x80);
		else
			CHECK_MSG(!shows_pattern(), "fault %u changed nothing", which);
	}
	CHECK_EQ(chip_fault("register", which), -ERANGE);

	boot();
	CHECK_EQ(chip_fault("pixel", WIDTH + 2), 0);
	CHECK_EQ(chip_pixel(2, 1), pattern(2, 1) ^ WHITE);
	CHECK_EQ(chip_fault("pixel", WIDTH * HEIGHT), -ERANGE);
	CHECK_EQ(chip_fault("other", 0), -ENOENT);
}

/* Broken wires can send anything; the sanitizers watch the model meanwhile. */
static void survives_noise(void)
{
	static const u8 commands[] = { 0x2a, 0x2b, 0x2c, 0x3c, 0x2e, 0x33, 0x36, 0x37, 0xb0, 0xf0 };
	unsigned int i, n;

	boot();
	for (i = 0; i < 20000; i++) {
		SEND(ktap_below(4) ? commands[ktap_below(sizeof(commands))] : ktap_random());
		for (n = ktap_below(10); n; n--)
			put(ktap_below(ktap_below(2) ? 4 : 0x10000));
		if (!ktap_below(4))
			get();
		chip_wait(5 * NSEC_PER_MSEC);
		chip_glass();
	}

	strobe(RST, 100 * NSEC_PER_USEC, 20 * NSEC_PER_MSEC);
	chip->violations = 0;
	start_pll();
	configure();
	fill();
	light_up();
	CHECK(shows_pattern());
}

int main(void)
{
	RUN_CLEAN(reset_values);
	RUN_CLEAN(clocks);
	RUN_CLEAN(lock_time_and_fault);
	RUN_CLEAN(resets);
	RUN_CLEAN(old_memory_never_comes_back);
	RUN_CLEAN(warm_starts);
	RUN_CLEAN(whole_frame_in_565);
	RUN_CLEAN(formats);
	RUN_CLEAN(data_lines);
	RUN_CLEAN(deselected_chip_is_deaf);
	RUN_CLEAN(fill_orders);
	RUN_CLEAN(scan_out_and_wiring);
	RUN_CLEAN(display_modes);
	RUN_CLEAN(sleep_and_wake);
	RUN_CLEAN(gpio_enables_glass);
	RUN_CLEAN(light_sources);
	RUN_CLEAN(scan_line);
	RUN_CLEAN(faults);
	RUN_CLEAN(survives_noise);

	return ktap_done();
}
