// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model: SPI, power states, boot, clocks and registers.
 */

#include "eve-model-host.h"

#define CHIP_ID		0x0c0000
#define SILENCE		0xffffffff

#define TRANSACT(rx, len, ...) \
	eve_transact(BYTES(__VA_ARGS__), sizeof(BYTES(__VA_ARGS__)), rx, len)

static void reset_values(void)
{
	static const u32 known[][2] = {
		{ 0x000, 0x7c }, { 0x004, 0 }, { 0x00c, 60000000 }, { 0x020, 0 }, { 0x02c, 548 },
		{ 0x030, 43 }, { 0x034, 480 }, { 0x038, 0 }, { 0x03c, 41 }, { 0x040, 292 },
		{ 0x044, 12 }, { 0x048, 272 }, { 0x04c, 0 }, { 0x050, 10 }, { 0x054, 0 },
		{ 0x058, 0 }, { 0x05c, 0 }, { 0x060, 1 }, { 0x064, 0 }, { 0x068, 1 }, { 0x06c, 0 },
		{ 0x070, 0 }, { 0x080, 0xff }, { 0x084, 0xff }, { 0x090, 0x80 }, { 0x094, 0 },
		{ 0x098, 0x8000 }, { 0x09c, 0 }, { 0x0a8, 0 }, { 0x0ac, 0 }, { 0x0b0, 0xff },
		{ 0x0c0, 8000 }, { 0x0d0, 250 }, { 0x0d4, 128 }, { 0x0d8, 0 }, { 0x0f8, 0 },
		{ 0x0fc, 0 }, { 0x100, 0 }, { 0x104, 3 }, { 0x108, 1 }, { 0x10c, 9000 },
		{ 0x110, 3 }, { 0x114, 7 }, { 0x118, 0xffff }, { 0x11c, 0xffffffff },
		{ 0x120, 0x7fff }, { 0x124, 0x80008000 }, { 0x150, 0x10000 }, { 0x154, 0 },
		{ 0x160, 0x10000 }, { 0x168, 0x8381 }, { 0x188, 0 }, { 0x574, 0xffc },
	};

	eve_open();
	eve_wake(0x48, 0x46);
	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		CHECK_MSG(eve_get(REG_ID + known[i][0]) == known[i][1], "at %#x", known[i][0]);
}

static void generations(void)
{
	static const u8 chips[] = { 0x10, 0x11, 0x12, 0x13, 0x15, 0x16, 0x17, 0x18 };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		eve_open();
		chip_set("chip", chips[i]);
		eve_wake(0x48, 0);
		CHECK_EQ(eve_get(CHIP_ID), 0x010008 | chips[i] << 8);
		CHECK_EQ(eve_get(0x302168), chips[i] & 1 ? 0x0381 : 0x8381);
		CHECK_EQ(eve_get(0x30205c), chips[i] < 0x12 ? 0x1b6 : 0);
		eve_put(0x30257c, 0);
		CHECK_BROKE(chips[i] < 0x15 ? "bad-address" : NULL);
		eve_put(0x302614, 0x451);
		CHECK_BROKE(chips[i] < 0x17 ? "bad-address" : NULL);
	}
}

static void ram_takes_any_alignment_and_starts_random(void)
{
	u32 junk;
	u8 got[3];

	eve_start();
	junk = eve_get(0x1000);
	CHECK(junk != eve_get(0x1004));
	WRITE_BYTES(0xffffd, 1, 2, 3);
	eve_read(0xffffd, got, 3);
	CHECK_BYTES(got, 1, 2, 3);

	eve_put(0x1000, 0);
	eve_command(0x68, 0);
	eve_boot();
	CHECK(eve_get(0x1000) && eve_get(0x1000) != junk);
	CHECK_EQ(chip_count("resets"), 2);
}

static void bytes_take_time_and_are_counted(void)
{
	static u8 frame[768000];
	u64 start;

	eve_start();
	start = chip->now;
	eve_write(0, frame, sizeof(frame));
	CHECK_EQ(chip->now - start, 204800800);
	eve_put(RAM_DL, 0);
	QUEUE(0xffffff32, 0xffffff32);
	eve_get(0);

	CHECK_EQ(chip_count("pixel_bytes"), 768000);
	CHECK_EQ(chip_count("list_bytes"), 4);
	CHECK_EQ(chip_count("command_bytes"), 8);
	CHECK_EQ(chip_count("register_bytes"), 4);
	CHECK_EQ(chip_count("read_bytes"), 4);
	CHECK_EQ(chip_count("header_bytes"), 8 * 3 + 1);
	CHECK_EQ(chip->bytes, 768000 + 20 + 25);
	CHECK_EQ(chip->transactions, 8);
	CHECK_EQ(chip_count("spi_hz"), 30000000);
}

static void transfers_may_split_anywhere(void)
{
	u8 bytes[] = { 0xb0, 0x20, 0xd8, 1, 2, 3, 4, 5 };
	u8 duplex[] = { 0x30, 0x20, 0xd8, 0, 0, 0, 0, 0, 0, 0 };
	struct model_spi_transfer t = { .len = 1, .hz = 1000000, .lanes = 1 };

	eve_start();
	eve_put(REG_MACRO_0 + 4, 0xaabbccdd);
	chip->ops->spi_select(chip, true);
	for (t.tx = bytes; t.tx < bytes + sizeof(bytes); t.tx++)
		chip->ops->spi_transfer(chip, &t);
	chip->ops->spi_select(chip, false);

	chip->ops->spi_select(chip, true);
	for (t.tx = t.rx = duplex, t.len = 5; t.rx < duplex + sizeof(duplex); t.tx = t.rx += 5)
		chip->ops->spi_transfer(chip, &t);
	chip->ops->spi_select(chip, false);
	CHECK_BYTES(duplex + 4, 1, 2, 3, 4, 5, 0xcc);
}

static void dual_and_quad(void)
{
	for (u8 width = 1; width <= 2; width++) {
		u64 start;
		u8 id;

		eve_start();
		eve_put(REG_SPI_WIDTH, 4 | width);
		CHECK_EQ(eve_get(REG_ID), SILENCE);
		CHECK_BROKE("spi-lanes");

		eve_bus.lanes = 1 << width;
		start = chip->now;
		TRANSACT(&id, 1, 0x30, 0x20, 0, 0, 0);
		CHECK_EQ(id, 0x7c);
		CHECK_RANGE(chip->now - start, (1600 >> width) - 2, 1600 >> width);
		CHECK_EQ(chip_count("lanes"), 1 << width);
		TRANSACT(NULL, 0, 0x30, 0x20, 0, 0, 0, 0);
		CHECK_BROKE("spi-contention");
		eve_command(0x42, 0);
		CHECK_BROKE("command-ignored");

		eve_bus.lanes = 1;
		eve_command(0x68, 0);
		CHECK_EQ(chip_count("awake"), 1);
		eve_bus.lanes = 1 << width;
		eve_command(0x68, 0);
		CHECK_EQ(chip_count("lanes"), 1);
	}
}

static void speed_and_mode(void)
{
	eve_open();
	eve_bus.hz = 11000000;
	eve_command(0x48, 0);
	CHECK_BROKE("spi-boot-speed");
	eve_boot();
	eve_bus.hz = 30000001;
	CHECK_EQ(eve_get(REG_ID), SILENCE);
	CHECK_BROKE("spi-too-fast");
	eve_bus = (struct model_spi_transfer) { .hz = 1000000, .lanes = 1, .mode = 3 };
	eve_get(REG_ID);
	CHECK_BROKE("spi-mode");

	eve_open();
	chip_set("chip", 0x13);
	eve_wake(0x48, 0);
	eve_put(REG_SPI_WIDTH, 2);
	eve_bus = (struct model_spi_transfer) { .hz = 25000000, .lanes = 4 };
	CHECK_EQ(eve_get(REG_ID), 0x7c);
	eve_bus.hz++;
	eve_get(REG_ID);
	CHECK_BROKE("spi-too-fast");
}

static void malformed_transactions(void)
{
	eve_start();
	TRANSACT(NULL, 0, 0xc0, 0, 0);
	CHECK_BROKE("spi-framing");
	TRANSACT(NULL, 0, 0x42, 0);
	CHECK_BROKE("spi-framing");
	TRANSACT(NULL, 0, 0x42, 0, 1);
	CHECK_BROKE("spi-framing");
	TRANSACT(NULL, 0, 0x42, 0, 0, 0);
	CHECK_BROKE("spi-framing");
	eve_command(0x55, 0);
	CHECK_BROKE("host-command");
	CHECK_EQ(chip_count("awake"), 1);
}

static void addresses_and_values(void)
{
	static const struct {
		u32 address, value;
		const char *rule;
	} writes[] = {
		{ 0x0ffffe, 0, "bad-address" }, { 0x302010, 0, "bad-address" },
		{ 0x309160, 0, "bad-address" }, { 0x309018, 0, "unmodelled" },
		{ REG_ID, 0, "read-only" }, { REG_HCYCLE + 1, 0, "register-align" },
		{ REG_HCYCLE, 4096, "register-value" }, { REG_DLSWAP, 0, "register-value" },
		{ REG_DLSWAP, 3, "register-value" }, { REG_PWM_DUTY, 129, "register-value" },
		{ 0x3020d0, 249, "register-value" }, { 0x3020d0, 10001, "register-value" },
		{ 0x302114, 0, "register-value" }, { REG_SPI_WIDTH, 3, "register-value" },
		{ REG_CMD_WRITE, 2, "register-value" },
	};

	eve_start();
	for (size_t i = 0; i < ARRAY_SIZE(writes); i++) {
		eve_put(writes[i].address, writes[i].value);
		CHECK_BROKE(writes[i].rule);
	}
	eve_get(0x100000);
	CHECK_BROKE("bad-address");
	eve_get(0x2ffffc);
	CHECK_BROKE("unmodelled");

	WRITE_BYTES(REG_HCYCLE, 0);
	CHECK_EQ(eve_get(REG_HCYCLE), 0x200);
}

static void power_down_pin(void)
{
	eve_start();
	chip_pulse("pd_n", 5 * MS - 1);
	CHECK_BROKE("pd-short");
	chip_pulse("pd_n", 5 * MS);
	CHECK_CLEAN();
	eve_bus.hz = 10000000;
	chip_wait(19 * MS);
	eve_command(0x00, 0);
	CHECK_BROKE("too-early");
	chip_wait(MS);
	eve_command(0x00, 0);
	CHECK_EQ(chip_count("clock_hz"), 60000000);
}

static void boot_takes_time(void)
{
	eve_open();
	eve_command(0x00, 0);
	chip_wait(299 * MS);
	eve_get(REG_ID);
	CHECK_BROKE("too-early");
	eve_command(0x42, 0);
	CHECK_BROKE("too-early");

	for (u32 high = 0; high < 2; high++) {
		eve_open();
		chip_set("idle_miso", high);
		chip_set("boot_quiet_ms", 40);
		chip_set("boot_ms", 100);
		eve_command(0x00, 0);
		chip_wait(40 * MS);
		CHECK_EQ(eve_get(REG_ID), high ? SILENCE : 0);
		chip_wait(40 * MS);
		CHECK_EQ(eve_get(REG_ID), 0x7c);
		CHECK_EQ(eve_get(REG_CPURESET), 7);
		CHECK(eve_get(CHIP_ID) != 0x011608);
		eve_put(0, 0);
		CHECK_BROKE("write-asleep");
		chip_wait(20 * MS);
		CHECK_EQ(eve_get(REG_CPURESET), 0);
	}
}

static u32 clocks_in_a_second(void)
{
	u64 start = chip->now;
	u32 before = eve_get(REG_CLOCK);

	model_run_until(chip, start + 1000 * MS);
	return eve_get(REG_CLOCK) - before;
}

static void clock_choice(void)
{
	static const u8 mhz[][2] = {
		{ 0, 60 }, { 2, 24 }, { 3, 36 }, { 0x44, 48 }, { 0x45, 60 }, { 0x46, 72 },
		{ 0x86, 72 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(mhz); i++) {
		eve_open();
		eve_wake(0x48, mhz[i][0]);
		CHECK_EQ(clocks_in_a_second(), mhz[i][1] * 1000000);
	}
	eve_command(0x61, 0x44);
	CHECK_BROKE("command-ignored");
	chip_wait(59 * 1000 * MS);
	CHECK_RANGE(eve_get(REG_CLOCK), 46000000, 47000000);

	eve_open();
	eve_command(0x61, 0x06);
	CHECK_BROKE("clock");
	chip_set("chip", 0x12);
	eve_wake(0x48, 0x46);
	CHECK_BROKE("clock");
}

static void crystal(void)
{
	for (u32 fitted = 0; fitted < 2; fitted++) {
		eve_open();
		chip_set("crystal", fitted);
		chip_set("oscillator", 945);
		eve_wake(0x44, 0x46);
		CHECK_EQ(eve_get(REG_ID), fitted ? 0x7c : SILENCE);
		CHECK_EQ(clocks_in_a_second(), fitted ? 72000000 : 0);

		eve_command(0x48, 0);
		chip_wait(300 * MS);
		CHECK_EQ(clocks_in_a_second(), 68040000);
	}
}

static void reset_pulse(void)
{
	for (u32 stays = 0; stays < 2; stays++) {
		eve_start();
		chip_set("reset_stays_active", stays);
		eve_command(0x68, 0);
		chip_wait(300 * MS);
		CHECK_EQ(chip_count("awake"), stays);
		eve_bus.hz = 10000000;
		eve_command(0x00, 0);
		chip_wait(300 * MS);
		CHECK_EQ(eve_get(REG_FREQUENCY), 60000000);
		CHECK_EQ(clocks_in_a_second(), 72000000);
	}

	for (u32 ignored = 0; ignored < 2; ignored++) {
		eve_start();
		chip_set("reset_needs_clock", ignored);
		eve_bus.hz = 10000000;
		eve_command(0x42, 0);
		eve_command(0x68, 0);
		eve_command(0x00, 0);
		chip_wait(300 * MS);
		CHECK_EQ(eve_get(REG_FREQUENCY), ignored ? 72000000 : 60000000);
	}
}

static void standby_and_sleep(void)
{
	for (u32 keeps = 0; keeps < 2; keeps++) {
		eve_start();
		chip_set("sleep_keeps_ram", keeps);
		eve_put(4, 1234);
		eve_command(0x41, 0);
		CHECK_EQ(eve_get(REG_ID), SILENCE);
		eve_put(4, 1);
		CHECK_BROKE("write-asleep");
		chip_wait(1000 * MS);
		eve_get(0);	/* which looks like ACTIVE */
		CHECK_EQ(eve_get(4) == 1234, keeps);
		CHECK_RANGE(eve_get(REG_CLOCK), 21600000, 21700000);
	}

	eve_command(0x42, 0);
	eve_command(0x00, 0);
	chip_wait(19 * MS);
	eve_get(REG_ID);
	CHECK_BROKE("too-early");
	chip_wait(MS);
	CHECK_EQ(eve_get(REG_FREQUENCY), 72000000);

	eve_command(0x50, 0);
	eve_bus.hz = 10000000;
	eve_command(0x00, 0);
	chip_wait(300 * MS);
	CHECK_EQ(clocks_in_a_second(), 60000000);
}

static void brown_out_is_no_fault_of_the_host(void)
{
	eve_start();
	chip_power(false);
	CHECK_EQ(eve_get(REG_ID), SILENCE);
	chip_power(true);
	eve_put(4, 1);
	chip_wait(20 * MS);
	CHECK_EQ(eve_get(REG_ID), SILENCE);
	CHECK_CLEAN();

	chip_pulse("pd_n", 5 * MS);
	eve_get(REG_ID);
	CHECK_BROKE("spi-boot-speed");
}

static u32 bits_set_in_ram(void)
{
	u32 words[250], bits = 0;

	eve_read(0, words, sizeof(words));
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		bits += hweight32(words[i]);

	return bits;
}

static void bit_errors(void)
{
	eve_start();
	chip_set("bad_every", 100);
	chip_set("bad_write_hz", 30000000);
	eve_write(0, NULL, 1000);
	CHECK_EQ(bits_set_in_ram(), 0);

	chip_set("bad_read_hz", 20000000);
	CHECK_EQ(bits_set_in_ram(), 10);
	chip_set("bad_write_hz", 20000000);
	for (u32 at = 0; at < 1000; at += 40)
		eve_write(at, NULL, 40);
	eve_bus.hz = 20000000;
	CHECK_EQ(bits_set_in_ram(), 10);

	eve_put(8, 0);
	CHECK_EQ(chip_fault("corrupt", 9), 0);
	CHECK_EQ(eve_get(8), 0xff00);
	CHECK_EQ(chip_fault("corrupt", 0x100000), -ERANGE);
	CHECK_EQ(chip_fault("no-such", 0), -ENOENT);
}

int main(void)
{
	RUN_CLEAN(reset_values);
	RUN_CLEAN(generations);
	RUN_CLEAN(ram_takes_any_alignment_and_starts_random);
	RUN_CLEAN(bytes_take_time_and_are_counted);
	RUN_CLEAN(transfers_may_split_anywhere);
	RUN_CLEAN(dual_and_quad);
	RUN_CLEAN(speed_and_mode);
	RUN_CLEAN(malformed_transactions);
	RUN_CLEAN(addresses_and_values);
	RUN_CLEAN(power_down_pin);
	RUN_CLEAN(boot_takes_time);
	RUN_CLEAN(clock_choice);
	RUN_CLEAN(crystal);
	RUN_CLEAN(reset_pulse);
	RUN_CLEAN(standby_and_sleep);
	RUN_CLEAN(brown_out_is_no_fault_of_the_host);
	RUN_CLEAN(bit_errors);
	return ktap_done();
}
