// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ILI2130 model, and through it what the I2C touch models share.
 */

#include "model-pins.h"
#include "models/ili2130.h"

#define ADDRESS		0x41
#define SEND(...)	I2C_WRITE(ADDRESS, __VA_ARGS__)

static u8 got[64];

static void start(void)
{
	chip_new(&ili2130_model_ops);
	chip_power(true);
	chip_wait(600 * MS);
}

static bool read_packet(void)
{
	return chip_i2c_read(ADDRESS, got, sizeof(got));
}

static void ask(u8 command)
{
	CHECK(SEND(command));
	chip_wait(5 * MS);
	CHECK(read_packet());
}

static void next_packet(void)
{
	CHECK(chip_await_edge(30 * MS));
	CHECK(read_packet());
}

static u8 sum(void)
{
	u8 total = 0;

	for (size_t i = 0; i < sizeof(got); i++)
		total += got[i];

	return total;
}

static void touch_many(u32 count)
{
	for (u32 id = 0; id < count; id++)
		CHECK_EQ(chip_touch(id, 400, 120), 0);
}

static void queries(void)
{
	start();
	ask(0x40);
	CHECK_BYTES(got, 0x07, 0x00, 0x00, 0x00, 0xa1, 0x25, 0x50, 0x00);
	ask(0x61);
	CHECK_BYTES(got, 0x30, 0x21);
	CHECK(!strcmp((char *)got + 6, "ILI2130000000000"));
	ask(0x42);
	CHECK_EQ(got[0], 6);
	ask(0xc0);
	CHECK_EQ(got[0], 0x5a);
	ask(0x80);
	CHECK_EQ(got[0], 0x50);
	ask(0x21);
	CHECK_BYTES(got, 0, 0, 0, 0, 0xff, 0x3f, 0xff, 0x3f);
	ask(0x20);
	CHECK(got[8] == 10 && got[12] == 0);

	chip_set("range_max", 16384);
	chip_set("fingers", 5);
	chip_set("format", 0x11);
	ask(0x20);
	CHECK_BYTES(got, 0, 0x40, 0, 0x40);
	CHECK(got[8] == 5 && got[12] == 0x11);
}

static void known_reports(void)
{
	u8 down[64] = { 0x48, 0x40, 0x00, 0x20, 0x00, 0x10, [61] = 0x01, 0x00, 0x47 };
	u8 lifted[64] = { 0x48, 0x00, 0x00, 0x20, 0x00, 0x10, [61] = 0x01, 0x00, 0x87 };

	start();
	chip_touch(0, 400, 120);
	next_packet();
	CHECK(!memcmp(got, down, 64));
	chip_lift(0);
	next_packet();
	CHECK(!memcmp(got, lifted, 64));
	CHECK(!chip_await_edge(1000 * MS));

	chip_touch(0, 400, 120);
	chip_touch(63, 799, 0);
	CHECK(chip_await_edge(10 * MS));
	SEND(0x10);
	read_packet();
	CHECK_BYTES(got + 6, 0x7f, 0xec, 0x3f, 0, 0);
	CHECK(got[61] == 2 && !sum());

	chip_set("overshoot", 1);
	chip_set("palm", 1);
	next_packet();
	CHECK_BYTES(got + 7, 0x00, 0x40);
	CHECK(got[62] == 0x80 && !sum());
	CHECK_EQ(chip_count("reports_read"), 4);
}

static void brief_taps_and_gaps_are_seen(void)
{
	start();
	chip_touch(1, 0, 0);
	chip_lift(1);
	next_packet();
	CHECK_EQ(got[1], 0x41);
	chip_touch(1, 0, 0);
	next_packet();
	CHECK_EQ(got[1], 0x01);
	next_packet();
	CHECK_EQ(got[1], 0x41);
}

static void sensor_orientation(void)
{
	start();
	chip_set("width", 1024);
	chip_set("height", 512);
	chip_touch(0, 1023, 1);
	chip_set("invert_x", 1);
	next_packet();
	CHECK_BYTES(got + 2, 0, 0, 0x20, 0);
	chip_set("invert_y", 1);
	chip_set("swap_xy", 1);
	next_packet();
	CHECK_BYTES(got + 2, 0xc0, 0x3f, 0, 0);
	CHECK_EQ(chip_touch(0, 1024, 0), -ERANGE);
	CHECK_EQ(chip_touch(64, 0, 0), -ERANGE);
}

static void scan_and_pulse_times(void)
{
	start();
	chip_set("scan_us", 5000);
	chip_set("pulse_us", 50);
	chip_touch(0, 0, 0);
	chip_wait(5049 * US);
	CHECK(chip_interrupting());
	chip_wait(US);
	CHECK(!chip_interrupting());
	chip_wait(45 * MS);
	CHECK_EQ(chip_count("frames"), 10);

	chip_set("repeat", 0);
	CHECK(!chip_await_edge(100 * MS));
	chip_touch(0, 1, 0);
	CHECK(chip_await_edge(5 * MS));
}

static void reads_without_a_report(void)
{
	static const u8 second[] = { 0x00, 0xff, 0x40 };

	for (u32 kind = 0; kind < 3; kind++) {
		start();
		chip_set("no_report", kind);
		chip_touch(0, 0, 0);
		next_packet();
		read_packet();
		CHECK(got[0] != 0x48 && got[1] == second[kind]);
		CHECK_EQ(chip_count("empty_reads"), 1);
	}

	for (u32 life = 0; life <= 5; life += 5) {
		start();
		chip_set("report_life_ms", life);
		chip_touch(0, 0, 0);
		chip_wait(16 * MS);
		read_packet();
		CHECK_EQ(got[0] == 0x48, !life);
	}
}

static void several_packets(void)
{
	for (u32 later = 0; later < 2; later++) {
		start();
		chip_set("later_count", later);
		touch_many(12);
		next_packet();
		CHECK(got[46] == 0x49 && !got[51] && got[61] == 12 && !sum());
		chip_wait(20 * MS);
		read_packet();
		CHECK_BYTES(got, 0x48, 0x4a, 0x00, 0x20, 0x00, 0x10, 0x4b);
		CHECK(got[61] == 12 * later && !sum());
	}

	chip_set("straight_packets", 1);
	next_packet();
	CHECK(got[51] == 0x4a && got[56] == 0x4b && got[61] == 12 && !sum());

	touch_many(40);
	CHECK_EQ(chip_touch(40, 0, 0), -ENOSPC);
}

static void formats(void)
{
	static const struct {
		u8 format, is_short, size, per_packet, first_id;
	} cases[] = {
		{ 0, 0, 5, 10, 0 }, { 1, 0, 6, 10, 0 }, { 2, 0, 10, 5, 0 }, { 2, 1, 8, 7, 0 },
		{ 3, 0, 10, 5, 0 }, { 3, 1, 8, 7, 0 }, { 0x10, 0, 10, 6, 0 }, { 0x11, 0, 5, 10, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start();
		chip_set("format", cases[i].format);
		chip_set("short_records", cases[i].is_short);
		touch_many(40);
		next_packet();
		CHECK_BYTES(got + 1 + cases[i].size, 0x41 + cases[i].first_id, 0, 0x20, 0, 0x10);
		CHECK(!sum());
		if (cases[i].size > 5)
			CHECK_EQ(got[6] != 0, cases[i].format & 1);
		read_packet();
		CHECK_EQ(got[1], 0x40 + cases[i].first_id + cases[i].per_packet);
	}

	for (u32 format = 4; format <= 5; format++) {
		start();
		chip_set("format", format);
		touch_many(1);
		next_packet();
		CHECK(got[1] != 0x40 && got[format == 4 ? 55 : 61] == 1);
	}
}

static void older_protocol(void)
{
	start();
	chip_set("protocol", 3);
	ask(0x42);
	CHECK_EQ(got[0], 3);
	ask(0x20);
	CHECK_EQ(got[6], 10);
	chip_touch(1, 400, 120);
	chip_touch(6, 400, 120);
	next_packet();
	CHECK_BYTES(got, 2, 0, 0, 0, 0, 0, 0xa0, 0x00, 0x10, 0x00);
	read_packet();
	CHECK_BYTES(got, 0xa0, 0x00, 0x10, 0x00);
}

static void bootloader(void)
{
	start();
	chip_set("bootloader", 1);
	ask(0x42);
	CHECK_BYTES(got, 1, 8);
	ask(0xc0);
	CHECK_EQ(got[0], 0x55);
	chip_set("protocol", 3);
	ask(0x42);
	CHECK_BYTES(got, 1, 7);
	chip_touch(0, 0, 0);
	CHECK(!chip_await_edge(100 * MS));
}

static void reset_and_start_up(void)
{
	start();
	chip_touch(0, 0, 0);
	chip_pulse("rst_n", 10 * MS - 1);
	CHECK_BROKE("reset-short");
	chip_pulse("rst_n", 10 * MS);
	CHECK(!chip_await_edge(599 * MS));
	CHECK(!read_packet());
	chip_set("deaf_reads", 1);
	CHECK(read_packet() && !got[0]);
	chip_set("deaf_reads", 2);
	CHECK(read_packet() && got[0] == 0xff);
	next_packet();
	CHECK_EQ(got[1], 0x40);

	chip_set("ready_ms", 1000);
	SEND(0x60);
	CHECK(!chip_await_edge(999 * MS));
	next_packet();
	CHECK_EQ(chip_count("resets"), 4);
	chip_drive("rst_n", 0);
	CHECK(!read_packet());
}

static void sleep_and_suspend(void)
{
	start();
	SEND(0xf0, 3, 0);
	chip_touch(0, 0, 0);
	CHECK(!chip_await_edge(100 * MS));
	SEND(0x30);
	CHECK_EQ(chip_count("asleep"), 1);
	CHECK(!read_packet());
	CHECK(SEND(0x31));
	CHECK(!chip_await_edge(100 * MS));
	SEND(0xf0, 0, 0);
	CHECK(chip_await_edge(20 * MS));
}

static void bus_rules(void)
{
	static const u8 flash[] = { 0xc1, 0xc2, 0xc3, 0xcc };

	start();
	for (size_t i = 0; i < sizeof(flash); i++) {
		SEND(flash[i]);
		CHECK_BROKE("flash-command");
	}
	SEND(0x99);
	CHECK_BROKE("unknown-command");
	SEND(0xf0, 4, 0);
	CHECK_BROKE("unknown-command");
	chip->ops->i2c_message(chip, ADDRESS, false, (u8[]){ 0x42 }, 1, false);
	CHECK_BROKE("repeated-start");
	SEND(0x42);
	chip_wait(5 * MS - 1);
	read_packet();
	CHECK_BROKE("reply-too-soon");
	CHECK_EQ(got[0], 0xff);

	CHECK(!chip_i2c_read(0x38, got, 1));
	CHECK(!chip_i2c_write(ADDRESS, NULL, 0));
	chip_set("ack_probe", 1);
	CHECK(chip_i2c_write(ADDRESS, NULL, 0));
}

static void lost_pulses_and_lifts(void)
{
	start();
	chip_fault("lose-pulse", 2);
	chip_fault("lose-lift-pulse", 0);
	chip_touch(0, 0, 0);
	CHECK(!chip_await_edge(29 * MS));
	next_packet();
	chip_lift(0);
	CHECK(!chip_await_edge(100 * MS));
	read_packet();
	CHECK_BYTES(got, 0x48, 0x00);

	chip_fault("lose-lift", 0);
	chip_touch(0, 0, 0);
	next_packet();
	chip_lift(0);
	CHECK(!chip_await_edge(100 * MS));
	read_packet();
	CHECK(got[0] != 0x48);

	chip_fault("lose-pulse", 1000);
	chip_fault("clear", 0);
	chip_touch(0, 0, 0);
	CHECK(chip_await_edge(10 * MS));
}

static void bad_packets(void)
{
	u32 count;

	start();
	chip_fault("empty-irq", 3);
	CHECK(chip_interrupting());
	for (count = 1; chip_await_edge(100 * MS); count++)
		CHECK(read_packet() && got[0] != 0x48);
	CHECK_EQ(count, 3);

	chip_fault("foreign", 1000);
	for (count = 0; chip_await_edge(100 * MS); count++)
		CHECK(read_packet() && got[0] && got[0] != 0x48);
	CHECK_EQ(count, 1000);
	CHECK_EQ(chip_count("pulses"), 1003);

	chip_fault("bad-checksum", 1);
	chip_touch(0, 0, 0);
	next_packet();
	CHECK(got[0] == 0x48 && sum());
	next_packet();
	CHECK(!sum());
	CHECK_EQ(chip_fault("no-such", 0), -ENOENT);
}

static void raw_reports(void)
{
	u8 report[65] = { 0x48, 0x40, 0, 0x20, 0, 0x10, 0x41, 0xff, 0x3f, [61] = 2, 0, 0xc7, 9 };

	start();
	chip_touch(5, 0, 0);
	CHECK_EQ(chip_touch_raw(report, sizeof(report)), 0);
	CHECK(chip_interrupting());
	chip_wait(20 * MS);
	read_packet();
	CHECK(!memcmp(got, report, 64) && !sum());
	read_packet();
	CHECK_BYTES(got, 9, 0);
	CHECK_EQ(chip_touch_raw(report, 0), -EINVAL);
}

static void empty_reports(void)
{
	start();
	chip_set("empty_reports", 1);
	for (int i = 0; i < 200; i++) {
		next_packet();
		CHECK(got[0] == 0x48 && !got[61] && !sum());
	}
	chip_touch(0, 400, 120);
	for (int i = 0; i < 3; i++) {
		next_packet();
		CHECK(got[61] == 1 && got[1] == 0x40);
	}
	chip_lift(0);
	next_packet();
	CHECK(got[61] == 1 && !got[1]);
	next_packet();
	CHECK(got[0] == 0x48 && !got[61]);

	SEND(0x30);
	CHECK(!chip_await_edge(100 * MS));
}

int main(void)
{
	RUN_CLEAN(queries);
	RUN_CLEAN(known_reports);
	RUN_CLEAN(brief_taps_and_gaps_are_seen);
	RUN_CLEAN(sensor_orientation);
	RUN_CLEAN(scan_and_pulse_times);
	RUN_CLEAN(reads_without_a_report);
	RUN_CLEAN(several_packets);
	RUN_CLEAN(formats);
	RUN_CLEAN(older_protocol);
	RUN_CLEAN(bootloader);
	RUN_CLEAN(reset_and_start_up);
	RUN_CLEAN(sleep_and_suspend);
	RUN_CLEAN(bus_rules);
	RUN_CLEAN(lost_pulses_and_lifts);
	RUN_CLEAN(bad_packets);
	RUN_CLEAN(raw_reports);
	RUN_CLEAN(empty_reports);
	return ktap_done();
}
