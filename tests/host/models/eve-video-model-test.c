// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model: video timing, swaps, interrupts and the backlight.
 */

#include "eve-model-host.h"

#define SHOW_COLOUR(rgb)	SHOW(0x02000000 | (rgb), 0x26000007, 0)
#define FRAME_NS		16864000

static void start_lit(void)
{
	eve_start();
	eve_light_up();
}

static void frames_are_counted_while_video_runs(void)
{
	start_lit();
	CHECK_EQ(chip_count("pclk_hz"), 24000000);
	chip_wait(10000 * MS);
	CHECK_EQ(eve_get(REG_FRAMES), 592);
	eve_put(REG_PCLK, 0);
	chip_wait(1000 * MS);
	CHECK_EQ(eve_get(REG_FRAMES), 592);
}

static void bad_timing(void)
{
	static const struct {
		u32 address, value;
		const char *rule;
	} slips[] = {
		{ REG_PCLK, 2, "panel-timing" }, { REG_PCLK, 4, "panel-timing" },
		{ 0x30202c, 897, "panel-timing" }, { 0x30202c, 811, "panel-timing" },
		{ 0x302030, 16, "panel-timing" }, { 0x302034, 799, "panel-timing" },
		{ 0x30203c, 1, "panel-timing" }, { 0x302040, 505, "panel-timing" },
		{ 0x302044, 5, "panel-timing" }, { 0x302048, 479, "panel-timing" },
		{ 0x30204c, 4, "panel-timing" }, { REG_SWIZZLE, 2, "panel-signal" },
		{ REG_CSPREAD, 1, "panel-signal" }, { REG_PCLK_POL, 0, "panel-signal" },
		{ 0x30205c, 0x124, "panel-signal" },
	};

	start_lit();
	for (size_t i = 0; i < ARRAY_SIZE(slips); i++) {
		u32 good = eve_get(slips[i].address);

		eve_put(slips[i].address, slips[i].value);
		CHECK_BROKE(slips[i].rule);
		CHECK_EQ(chip_pixel(0, 0), JUNK);
		eve_put(slips[i].address, good);
		CHECK_CLEAN();
	}
	CHECK_EQ(chip_pixel(0, 0), 0);

	eve_open();
	eve_wake(0x48, 0x46);
	eve_light_up();
	CHECK_BROKE("frequency");
}

static void upset_timing_can_be_mended(void)
{
	u32 which;

	start_lit();
	for (which = 0; !chip_fault("timing", which); which++) {
		CHECK_EQ(chip_pixel(0, 0), JUNK);
		eve_set_timing();
		eve_put(REG_PCLK, 3);
		CHECK_EQ(chip_pixel(0, 0), 0);
	}
	CHECK_EQ(which, 14);
}

static void another_panel(void)
{
	static const struct {
		const char *name;
		u32 value;
		const char *rule;
	} needs[] = {
		{ "width", 480, "panel-timing" }, { "height", 272, "panel-timing" },
		{ "pclk_min_khz", 8000, "panel-timing" }, { "hcycle_min", 500, "panel-timing" },
		{ "vcycle_min", 280, "panel-timing" }, { "porches", 0, "panel-signal" },
		{ "pclk_pol", 2, "panel-signal" }, { "cspread", 2, "panel-signal" },
		{ "swizzle", 3, NULL }, { "pclk_max_khz", 10000, "panel-timing" },
		{ "pclk_max_khz", 11000, NULL }, { "hcycle_max", 547, "panel-timing" },
		{ "hcycle_max", 548, NULL }, { "vcycle_max", 291, "panel-timing" },
		{ "vcycle_max", 292, NULL },
	};

	eve_start();
	eve_put(REG_SWIZZLE, 3);
	for (size_t i = 0; i < ARRAY_SIZE(needs); i++) {
		chip_set(needs[i].name, needs[i].value);
		eve_put(REG_PCLK, 7);
		CHECK_BROKE(needs[i].rule);
	}
	eve_put(REG_GPIOX, 0x8000);
	SHOW_COLOUR(0x123456);
	CHECK_EQ(chip_glass()->width, 480);
	CHECK_EQ(chip_glass()->height, 272);
	CHECK_EQ(eve_pixel(479, 271), 0x123456);
}

static void second_pll(void)
{
	for (u32 external = 0; external < 2; external++) {
		eve_open();
		chip_set("chip", 0x17);
		chip_set("crystal", 1);
		eve_wake(external ? 0x44 : 0x48, 0);
		eve_set_timing();
		eve_put(0x302614, 0xd14);
		eve_put(REG_PCLK, 1);
		CHECK_BROKE(external ? NULL : "clock");
	}
	CHECK_EQ(chip_count("pclk_hz"), 25500000);
	eve_put(0x302614, 0x914);
	CHECK_BROKE("panel-timing");
}

static void swap_comes_at_the_end_of_the_frame(void)
{
	u64 start;

	start_lit();
	start = chip->now;
	eve_put(REG_INT_MASK, 1);
	eve_put(REG_INT_EN, 1);
	CHECK(chip_interrupting());
	CHECK_EQ(eve_get(REG_INT_FLAGS), 1);
	CHECK_EQ(eve_get(REG_INT_FLAGS), 0);

	chip_wait(5 * MS);
	WRITE_WORDS(RAM_DL, 0x020000ff, 0x26000007, 0);
	eve_put(REG_DLSWAP, 2);
	CHECK_EQ(eve_get(REG_DLSWAP), 2);
	CHECK_EQ(chip_pixel(0, 0), 0);
	CHECK(chip_await_interrupt(20 * MS));
	CHECK_RANGE(chip->now - start, FRAME_NS - 5 * US, FRAME_NS);
	CHECK_EQ(eve_get(REG_DLSWAP), 0);
	CHECK_EQ(chip_pixel(0, 0), 0xff);
	CHECK_EQ(chip_count("midframe_changes"), 0);

	eve_get(REG_INT_FLAGS);
	CHECK(!chip_await_interrupt(100 * MS));
	WRITE_WORDS(RAM_DL, 0x0200ff00, 0x26000007, 0);
	eve_put(REG_DLSWAP, 1);
	CHECK(chip_await_interrupt(34 * US));
	CHECK_EQ(chip_count("midframe_changes"), 1);
	CHECK_EQ(chip_count("swaps"), 3);
}

static void interrupt_pin(void)
{
	int pin;

	start_lit();
	pin = model_find_pin(chip, "int_n");
	CHECK_EQ(chip->ops->pin_read(chip, pin), MODEL_FLOATING);
	eve_put(REG_INT_MASK, 0xfe);
	eve_put(REG_INT_EN, 1);
	eve_put(REG_GPIOX, 0x8200);
	CHECK_EQ(chip->ops->pin_read(chip, pin), 1);
	eve_put(REG_INT_MASK, 1);
	CHECK_EQ(chip->ops->pin_read(chip, pin), 0);
	chip_drive("pd_n", 0);
	CHECK_EQ(chip->ops->pin_read(chip, pin), MODEL_FLOATING);
}

static void swap_rules(void)
{
	start_lit();
	WRITE_WORDS(RAM_DL, 0x26000007);
	eve_put(REG_DLSWAP, 2);
	CHECK_BROKE("dl-stale");
	eve_put(RAM_DL + 4, 0);
	CHECK_BROKE("dl-busy");

	for (u32 done = 0; done < 2; done++) {
		eve_start();
		chip_set("swap_without_video", done);
		SHOW_COLOUR(0);
		CHECK_EQ(eve_get(REG_DLSWAP), done ? 0 : 2);
	}
}

static void backlight(void)
{
	for (u32 low = 0; low < 2; low++) {
		eve_start();
		chip_set("backlight_active_low", low);
		CHECK_EQ(chip_glass()->light, low ? 255 : 0);
		eve_put(0x302094, 0x80);
		CHECK_EQ(eve_get(REG_GPIOX), 0x8000);
		CHECK_EQ(chip_glass()->light, low ? 0 : 255);
		eve_put(REG_PWM_DUTY, 32);
		CHECK_EQ(chip_count("light"), low ? 191 : 64);

		eve_command(0x41, 0);
		CHECK_BROKE("pwm-frozen");
		eve_command(0x00, 0);
		eve_put(REG_PWM_DUTY, low ? 128 : 0);
		eve_command(0x42, 0);
		CHECK_EQ(chip_glass()->light, 0);
		chip_drive("pd_n", 0);
		CHECK_EQ(chip_glass()->light, low ? 255 : 0);
		chip_power(false);
		CHECK_EQ(chip_glass()->light, 0);
	}

	for (u32 works = 0; works < 2; works++) {
		eve_start();
		chip_set("pd_pull_works", works);
		eve_command(0x71, 0x32);
		eve_command(0x50, 0);
		CHECK_EQ(chip_glass()->light, works ? 0 : 255);
	}
}

static void glass_is_black_without_video(void)
{
	start_lit();
	SHOW_COLOUR(0xff);
	eve_put(REG_GPIOX, 0);
	CHECK_EQ(chip_pixel(0, 0), 0);
	eve_put(REG_GPIOX, 0x8000);
	eve_command(0x41, 0);
	CHECK_EQ(chip_pixel(0, 0), 0);
	eve_command(0x00, 0);
	CHECK_EQ(chip_pixel(0, 0), 0xff);
	eve_put(REG_PCLK, 0);
	CHECK_EQ(chip_pixel(0, 0), 0);
}

static void light_over_unwritten_memory(void)
{
	start_lit();
	eve_write(0, NULL, 767999);
	eve_put(REG_PWM_DUTY, 128);
	SHOW_FULL(AT_ORIGIN, 0);
	CHECK_EQ(chip_count("junk_shown"), 0);
	eve_put(REG_PWM_DUTY, 0);
	CHECK_EQ(chip_count("junk_shown"), 1);

	eve_write(767999, NULL, 1);
	SHOW_FULL(AT_ORIGIN, 0);
	QUEUE(0xffffff1d, 100, 200, 2);
	chip_wait(MS);
	CHECK_EQ(chip_count("junk_shown"), 1);
	QUEUE(0xffffff1d, 100, 800000, 2);
	chip_wait(MS);
	CHECK_EQ(chip_count("junk_shown"), 2);

	eve_start();
	eve_set_timing();
	eve_put(REG_GPIOX, 0x8000);
	eve_put(REG_PWM_DUTY, 0);
	eve_put(REG_PCLK, 3);
	CHECK_EQ(chip_count("junk_shown"), 1);
}

static void writes_under_the_scan(void)
{
	static const u32 list[] = FULL_LIST(AT_ORIGIN, 0);

	start_lit();
	eve_write(0, NULL, 768000);
	SHOW_FULL(AT_ORIGIN, 0);
	eve_put(768000, 0);
	QUEUE(0xffffff1d, 768000, 0, 4, 0xffffff18, 0, 4, 0);
	chip_wait(MS);
	CHECK_EQ(chip_count("scanned_writes"), 0);
	eve_put(767999, 0);
	QUEUE(0xffffff1c, 0, 4);
	CHECK_EQ(chip_count("scanned_writes"), 2);

	/* The swap overtakes this write. */
	SHOW_COLOUR(0);
	eve_write(RAM_DL, list, sizeof(list));
	eve_put(REG_DLSWAP, 2);
	eve_write(0, NULL, 100000);
	CHECK_EQ(chip_count("scanned_writes"), 3);
}

int main(void)
{
	RUN_CLEAN(frames_are_counted_while_video_runs);
	RUN_CLEAN(bad_timing);
	RUN_CLEAN(upset_timing_can_be_mended);
	RUN_CLEAN(another_panel);
	RUN_CLEAN(second_pll);
	RUN_CLEAN(swap_comes_at_the_end_of_the_frame);
	RUN_CLEAN(interrupt_pin);
	RUN_CLEAN(swap_rules);
	RUN_CLEAN(backlight);
	RUN_CLEAN(glass_is_black_without_video);
	RUN_CLEAN(light_over_unwritten_memory);
	RUN_CLEAN(writes_under_the_scan);
	return ktap_done();
}
