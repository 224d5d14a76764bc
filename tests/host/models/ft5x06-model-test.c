// SPDX-License-Identifier: GPL-2.0-only
/*
 * The FT5x06 model.
 */

#include "model-pins.h"
#include "models/ft5x06.h"

#define ADDRESS		0x38
#define SEND(...)	I2C_WRITE(ADDRESS, __VA_ARGS__)

static u8 got[0x3f];

static bool read_from(u8 address)
{
	return SEND(address) && chip_i2c_read(ADDRESS, got, sizeof(got));
}

static void start_with(const char *name, u32 value)
{
	chip_new(&ft5x06_model_ops);
	chip_set("first_read", 0);
	chip_set(name, value);
	chip_power(true);
	chip_wait(300 * MS);
}

static void start(void)
{
	start_with("first_read", 0);
}

/* From the count on. */
static void next_frame(void)
{
	CHECK(chip_await_edge(8 * MS));
	CHECK(read_from(0x02));
}

/* A Raspberry Pi 7 inch display after a touch. */
static void register_dump(void)
{
	u8 want[0x3f];

	start_with("weight", 0);
	chip_set("chip_id", 0x54);
	chip_touch(0, 163, 340);
	chip_lift(0);
	chip_wait(6000 * MS);

	memset(want, 0xff, sizeof(want));
	memcpy(want, BYTES(0x00, 0x00, 0x00, 0x40, 0xa3, 0x01, 0x54, 0x00, 0x00), 9);
	read_from(0x00);
	CHECK(!memcmp(got, want, sizeof(want)));
	read_from(0x80);
	CHECK_BYTES(got, 0x2d, 0x2d, 0x12, 0x14, 0x11, 0xa0, 0x01, 0x05, 0x00, 0x1e, 0x00, 0x01);
	read_from(0xa0);
	CHECK_BYTES(got, 0x13, 0x00, 0x02, 0x54, 0x01, 0x01, 0x0b, 0x01, 0x79, 0x01, 0x0c, 0x00);

	chip_set("firmware", 5);
	chip_set("maker_id", 0x59);
	read_from(0xa6);
	CHECK_BYTES(got, 5, 1, 0x59);
}

/* From a logic analyser. */
static void one_tap(void)
{
	start();
	chip_touch(0, 427, 466);
	next_frame();
	CHECK_BYTES(got, 0x01, 0x01, 0xab, 0x01, 0xd2, 0xff, 0xff);
	next_frame();
	CHECK_BYTES(got, 0x01, 0x81, 0xab, 0x01, 0xd2, 0xff, 0xff);
	chip_lift(0);
	next_frame();
	CHECK_BYTES(got, 0x00, 0x41);
	CHECK(!chip_await_edge(1000 * MS));
}

static void five_fingers(void)
{
	start();
	for (u32 id = 0; id < 5; id++)
		chip_touch(id * 3, id, 0);
	CHECK_EQ(chip_touch(1, 0, 0), -ENOSPC);
	next_frame();
	CHECK_EQ(got[0], 5);
	CHECK_BYTES(got + 25, 0x00, 4, 0xc0, 0);

	chip_lift(0);
	next_frame();
	CHECK_BYTES(got, 4, 0x80, 1, 0x30, 0);
	CHECK_BYTES(got + 25, 0x40, 0, 0x00, 0);
}

static void interrupt_modes(void)
{
	for (u32 stuck = 0; stuck < 2; stuck++) {
		start_with(stuck ? "hold_irq" : "irq_mode", stuck);
		chip_touch(0, 1, 1);
		CHECK(chip_await_edge(8 * MS));
		CHECK(!chip_await_edge(100 * MS) && chip_interrupting());
		chip_lift(0);
		CHECK(!chip_await_edge(100 * MS) && !chip_interrupting());

		SEND(0xa4, 1);
		CHECK_EQ(chip_count("interrupt_mode"), 1);
		chip_touch(0, 1, 1);
		CHECK(chip_await_edge(8 * MS));
		CHECK_EQ(chip_await_edge(8 * MS), !stuck);
	}
}

static void monitor_mode_is_slow(void)
{
	for (u8 allowed = 0; allowed < 2; allowed++) {
		start();
		SEND(0x86, allowed);
		chip_wait(5000 * MS);
		chip_touch(0, 1, 1);
		CHECK_EQ(chip_await_edge(39 * MS), !allowed);
		next_frame();
	}
}

static void first_access(void)
{
	for (u32 kind = 0; kind < 3; kind++) {
		start_with("first_read", kind);
		SEND(0x80, 70);
		read_from(0xa3);
		CHECK_EQ(got[0] == 0x55, kind == 0);
		CHECK_EQ(got[0] == 0xff, kind == 2);
		read_from(0x80);
		CHECK_EQ(got[0], kind ? 45 : 70);
	}
}

static void start_up_rubbish(void)
{
	start();
	read_from(0x02);
	CHECK_BYTES(got, 5, 0x0a, 0x69, 0x4c, 0xaa);
	CHECK_BYTES(got + 7, 0x04, 0xc4, 0xa2, 0x8a);
	chip_wait(400 * MS);
	read_from(0x02);
	CHECK_BYTES(got, 0, 0, 0, 0, 0);
	chip_wait(20 * MS);
	read_from(0x02);
	CHECK_EQ(got[0], 5);
	chip_set("startup_rubbish", 0);
	read_from(0x02);
	CHECK_BYTES(got, 0, 0xff);
}

static void frame_with(const char *name, u32 value)
{
	start_with(name, value);
	chip_touch(2, 0x123, 0x45);
	next_frame();
}

static void bad_frames(void)
{
	frame_with("beyond_count", 0);
	CHECK_BYTES(got, 1, 1, 0x23, 0x20, 0x45, 0xff, 0xff, 0xff);
	frame_with("beyond_count", 1);
	CHECK_BYTES(got, 1, 1, 0x23, 0x20, 0x45, 0xff, 0xff, 0, 0, 0, 0);
	frame_with("beyond_count", 2);
	CHECK_BYTES(got, 1, 1, 0x23, 0x20, 0x45, 0xff, 0xff, 0x80, 161);
	frame_with("repeat_id", 1);
	CHECK_BYTES(got, 2, 1, 0x23, 0x20, 0x45, 0xff, 0xff, 0, 191, 0x20);
	frame_with("off_panel", 1);
	CHECK_BYTES(got, 1, 4, 0x43, 0x20, 0x45);
	frame_with("all_ff", 1);
	CHECK_BYTES(got, 0xff, 0xff, 0xff, 0xff, 0xff);
}

static void bad_lifts(void)
{
	static const u8 up[][5] = {
		{ 0, 0x41, 0x23, 0x00, 0x45 }, { 0, 0x40, 0x45, 0x01, 0x23 },
		{ 0, 0x4b, 0x89, 0x05, 0x10 }, { 0, 0xff, 0xff, 0xff, 0xff },
	};

	for (u32 kind = 0; kind < 4; kind++) {
		start_with("bad_up", kind % 3);
		if (kind == 3)
			chip_fault("lose-lift", 1);
		chip_touch(0, 0x123, 0x45);
		next_frame();
		chip_lift(0);
		next_frame();
		CHECK_MSG(!memcmp(got, up[kind], 5), "kind %u", kind);
	}
}

static void reset_and_hibernation(void)
{
	start();
	SEND(0xa5, 3);
	CHECK_BROKE("hibernate-without-reset");
	chip_touch(0, 1, 1);
	CHECK(!chip_await_edge(1000 * MS));
	CHECK(!read_from(0));

	chip_pulse("rst_n", 5 * MS - 1);
	CHECK_BROKE("reset-short");
	chip_pulse("rst_n", 5 * MS);
	chip_wait(299 * MS);
	CHECK(!read_from(0));
	next_frame();
	CHECK_BYTES(got, 1, 0, 1);
	SEND(0xa5, 3);
	CHECK_EQ(chip_count("asleep"), 1);
}

static void write_rules(void)
{
	start();
	SEND(0x02, 0);
	CHECK_BROKE("read-only");
	SEND(0xa3, 0);
	CHECK_BROKE("read-only");
	SEND(0x00, 0x40);
	CHECK_BROKE("register-value");
	SEND(0xa4, 2);
	CHECK_BROKE("register-value");
	SEND(0xa5, 2);
	CHECK_BROKE("register-value");
	SEND(0xfc, 0xaa);
	CHECK_BROKE("flash-command");
}

static void raw_reports(void)
{
	for (u32 mode = 0; mode < 2; mode++) {
		start_with("irq_mode", mode);
		chip_touch(1, 1, 1);
		CHECK_EQ(TOUCH_RAW(0, 0, 0, 0x41), 0);
		CHECK(chip_interrupting());
		chip_wait(20 * MS);
		read_from(0x02);
		CHECK_BYTES(got, 0, 0x41, 0xff, 0xff);
		next_frame();
		CHECK_EQ(got[0], 1);
	}
	CHECK_EQ(chip_touch_raw(got, 0), -EINVAL);
}

static void other_ranges(void)
{
	start_with("range_x", 1792);
	chip_set("range_y", 1024);
	chip_touch(0, 400, 240);
	next_frame();
	CHECK_BYTES(got, 0x01, 0x03, 0x80, 0x02, 0x00);

	start_with("far_edge", 1);
	chip_touch(0, 799, 478);
	next_frame();
	CHECK_BYTES(got, 0x01, 0x03, 0x20, 0x01, 0xde);
	chip_set("swap_xy", 1);
	next_frame();
	CHECK_BYTES(got, 0x01, 0x81, 0xde, 0x03, 0x20);
}

static void up_record_first(void)
{
	start_with("up_first", 1);
	chip_set("weight", 0);
	chip_touch(0, 100, 100);
	chip_touch(1, 300, 200);
	next_frame();
	chip_lift(0);
	next_frame();
	CHECK_BYTES(got, 0x01, 0x40, 0x64, 0x00, 0x64, 0, 0, 0x81, 0x2c, 0x10, 0xc8, 0, 0, 0xff);
}

static void idle_reads(void)
{
	u8 first[5];

	start_with("idle_read", 1);
	read_from(0x02);
	memcpy(first, got, sizeof(first));
	read_from(0x02);
	CHECK(first[0] == 1 && got[0] == 1 && got[1] >> 6 == 2 && memcmp(first, got, 5));
	chip_touch(0, 427, 466);
	next_frame();
	CHECK_BYTES(got, 0x01, 0x01, 0xab, 0x01, 0xd2);
	chip_lift(0);
	next_frame();
	CHECK_BYTES(got, 0x00, 0x41);
	CHECK_EQ(chip_count("idle_reads"), 2);

	start_with("idle_read", 2);
	CHECK(read_from(0xa3) && read_from(0x02));
	CHECK_EQ(chip_count("resets"), 2);
	CHECK(!read_from(0x02));
}

int main(void)
{
	RUN_CLEAN(register_dump);
	RUN_CLEAN(one_tap);
	RUN_CLEAN(five_fingers);
	RUN_CLEAN(interrupt_modes);
	RUN_CLEAN(monitor_mode_is_slow);
	RUN_CLEAN(first_access);
	RUN_CLEAN(start_up_rubbish);
	RUN_CLEAN(bad_frames);
	RUN_CLEAN(bad_lifts);
	RUN_CLEAN(reset_and_hibernation);
	RUN_CLEAN(write_rules);
	RUN_CLEAN(raw_reports);
	RUN_CLEAN(other_ranges);
	RUN_CLEAN(up_record_first);
	RUN_CLEAN(idle_reads);
	return ktap_done();
}
