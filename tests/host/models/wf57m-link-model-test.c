// SPDX-License-Identifier: GPL-2.0-only
/*
 * The WF57M model's links: timing, damaged frames, touch, reset and faults.
 */

#include "wf57m-model-host.h"

#define DIM		"39 00 05"
#define UART_DIM	"01 0A 02 04 39 00 05 0A 59 0D"
#define SPI_DIM		"31 04 39 00 05 0A 00 0D"
#define BUSY_POLL	"01 FF"
#define TOUCH_POLL	"0A FF FF FF FF FF"
#define IDLE		"00 00"
#define BUSY		"00 01"
#define NO_TOUCH	"00 00 00 00 00 00"
#define POINT_A		"41 00 96 00 B4"
#define POINT_B		"41 01 2C 00 64"

enum { RST, SPI_INT };

static bool dimmed(void)
{
	return chip_count("backlight") == 5;
}

static void touch(u32 x, u32 y)
{
	CHECK_EQ(chip->ops->touch(chip, 0, x, y), 0);
}

static void lift(void)
{
	CHECK_EQ(chip->ops->lift(chip, 0), 0);
}

static void ack_timing(void)
{
	boot_with("command_us", 3000);
	chip_set("pixel_ns", 10000);
	uart_send(uart_frame("36 00 00 00 00 00 09 00 09"));
	CHECK_EQ(chip->ops->next_event(chip), chip->now + 4 * MS);
	CHECK_HEX(uart_receive(4 * MS + BYTE_NS - 10), "");
	CHECK_HEX(uart_receive(10), ACK);
	CHECK_EQ(chip->ops->next_event(chip), MODEL_NEVER);

	chip_set("ack_early", 1);
	uart_send(UART_DIM);
	CHECK_HEX(uart_receive(BYTE_NS), ACK);
	CHECK_HEX(command(DIM), ACK);
}

static void sending_ahead(void)
{
	boot();
	uart_send(UART_DIM " " UART_DIM);
	CHECK_BROKE("busy");
	CHECK_HEX(uart_receive(50 * MS), ACK);

	boot_with("queue", 1);
	chip_set("command_us", 20000);
	uart_send(UART_DIM " " UART_DIM);
	CHECK_CLEAN();
	uart_send(UART_DIM);
	CHECK_BROKE("busy");
	CHECK_HEX(uart_receive(20 * MS), ACK);
	CHECK_HEX(uart_receive(50 * MS), ACK);
}

static void baud(void)
{
	boot();
	chip->ops->uart_write(chip, 0x00, 19500);
	CHECK_CLEAN();
	chip->ops->uart_write(chip, 0x00, 115200);
	CHECK_BROKE("baud");
	uart_send(UART_DIM);
	chip_wait(MS);
	CHECK(chip->ops->uart_read(chip, 9600) > 0x06);
}

static void damaged_uart_frames(void)
{
	static const char *const frames[] = {
		"01 0A 02 04 39 00 05 0A 58 0D", "01 0A 02 04 39 00 05 0A 59 0C",
		"01 0A 02 04 39 00 05 0B 5A 0D", "01 0A 03 04 39 00 05 0A 5A 0D", "01 07",
	};
	unsigned int i;

	for (i = 0; i < 2 * ARRAY_SIZE(frames); i++) {
		boot_with("naks_bad_frames", i % 2);
		uart_send(frames[i / 2]);
		if (strlen(frames[i / 2]) < 8)
			uart_send("00 00 00 00 00");
		CHECK_BROKE("bad-frame");
		CHECK_HEX(uart_receive(MS), i % 2 ? NAK : "");
		CHECK(!dimmed());
		CHECK_HEX(command(DIM), ACK);
	}
}

static void uart_recovery(void)
{
	unsigned int i;

	boot();
	uart_send("01 FF 00");
	chip_wait(NSEC_PER_SEC);
	CHECK_HEX(command(DIM), "");
	for (i = 0; i < 255; i++)
		uart_byte(0);
	CHECK_BROKE("bad-frame");
	CHECK_EQ(chip_count("skipped_bytes"), 13);
	CHECK_HEX(command(DIM), NAK " " ACK);

	boot_with("checks_header", 1);
	uart_send("01 FF 00");
	CHECK_BROKE("bad-frame");
	CHECK_HEX(uart_receive(MS), NAK);
	CHECK_HEX(command(DIM), ACK);

	boot_with("parser_timeout_ms", 10);
	uart_send("01 FF 00");
	chip_wait(10 * MS);
	CHECK_HEX(command(DIM), ACK);
	CHECK_BROKE("bad-frame");
}

static void busy_poll(void)
{
	u64 start;

	boot();
	start = chip->now;
	spi(SPI_DIM);
	CHECK_EQ(chip->now - start, 32000);
	CHECK_HEX(spi(BUSY_POLL), BUSY);
	spi("31 04 39 00 06 0A 00 0D");
	CHECK_BROKE("busy");
	CHECK(dimmed());
	CHECK_HEX(spi(BUSY_POLL), IDLE);
	CHECK_HEX(uart_receive(MS), "");

	chip_set("status_bits", 0x83);
	CHECK_HEX(spi(BUSY_POLL), "00 82");
	chip_set("busy_poll", 0);
	chip_set("miso_idle", 0x54);
	spi(SPI_DIM);
	CHECK_HEX(spi(BUSY_POLL), "54 54");
	CHECK_EQ(chip_count("busy_polls"), 4);
	spi("01 00");
	CHECK_BROKE("poll-mosi");
}

static void spi_wires(void)
{
	unsigned int wanted, mode;

	for (wanted = 0; wanted <= 4; wanted++) {
		for (mode = 0; mode < 4; mode++) {
			bool works = mode == wanted || (wanted == 4 && mode % 3 == 0);

			boot_with("spi_mode", wanted);
			spi_settings.mode = mode;
			spi(SPI_DIM);
			CHECK_EQ(dimmed(), works);
			CHECK_BROKE(works ? NULL : "spi-mode");
		}
	}

	boot();
	spi_settings.hz++;
	spi(SPI_DIM);
	CHECK_BROKE("spi-too-fast");
	CHECK(!dimmed());

	boot_with("byte_gap_ns", 1000);
	spi("00");
	chip_wait(1000);
	spi("00");
	CHECK_CLEAN();
	chip_wait(999);
	spi("00");
	CHECK_BROKE("spi-gap");
}

static void spi_framing(void)
{
	unsigned int on;

	for (on = 0; on < 2; on++) {
		boot_with("shares_cs", on);
		spi(BUSY_POLL " " SPI_DIM);
		CHECK_EQ(dimmed(), on);
		CHECK_BROKE(on ? NULL : "spi-framing");

		boot_with("cs_resets", on);
		spi("31 04 39 00");
		CHECK_BROKE(on ? "bad-frame" : NULL);
		spi("05 0A 00 0D");
		CHECK_EQ(dimmed(), !on);
		chip->violations = 0;
	}

	boot();
	spi("31 04 39 00 05 0A 59 0D");
	CHECK_BROKE("bad-frame");
	spi("31 05");
	CHECK_BROKE("bad-frame");
	spi("31 04 46 0A 00 0D");
	CHECK_BROKE("unknown-command");
	spi("31 04 3F 0A 00 0D");
	CHECK_BROKE("flash-loader");
	chip_wait(MS);
	spi("31 04 50 0A 00 0D");
	CHECK_BROKE("unknown-command");
	chip_wait(MS);
	spi("31 04 31 03 00 00 0A 00 0D FF FF FF 00 00 00 41 42 0A 00 0D");
	CHECK_EQ(chip_count("texts"), 1);
}

static void touch_on_uart(void)
{
	boot();
	touch(150, 180);
	CHECK_EQ(chip->ops->touch(chip, 1, 5, 5), 0);
	CHECK_EQ(chip->ops->lift(chip, 1), 0);
	CHECK_HEX(uart_receive(30 * MS), POINT_A " " POINT_A);
	touch(300, 100);
	CHECK_HEX(uart_receive(20 * MS), POINT_B);
	lift();
	CHECK_HEX(uart_receive(100 * MS), "");
	CHECK_EQ(chip_count("touch_reports"), 3);
	CHECK_EQ(chip->ops->touch(chip, 0, 320, 0), -ERANGE);

	boot_with("resting", 0);
	chip_set("touch_ms", 100);
	touch(150, 180);
	touch(300, 100);
	CHECK_HEX(uart_receive(99 * MS), POINT_A);
	CHECK_HEX(uart_receive(500 * MS), POINT_B);
}

static void answers_among_reports(void)
{
	unsigned int cuts;

	for (cuts = 0; cuts < 2; cuts++) {
		boot_with("ack_cuts_in", cuts);
		uart_send(UART_DIM);
		touch(150, 180);
		lift();
		CHECK_EQ(chip_fault("key", 2), 0);
		CHECK_HEX(uart_receive(10 * MS),
			  cuts ? "41 06 00 96 00 B4 40 42" : POINT_A " 40 42 " ACK);
	}
}

static void touch_on_spi(void)
{
	static const char *const idle[] = {
		NO_TOUCH, "00 FF FF FF FF FF", "00 41 00 00 00 00", "00 41 FF FF FF FF",
		"00 " POINT_A,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(idle); i++) {
		boot_with("idle_touch", i);
		touch(150, 180);
		CHECK_HEX(spi(TOUCH_POLL), "00 " POINT_A);
		CHECK_HEX(spi(TOUCH_POLL), "00 " POINT_A);
		lift();
		CHECK_HEX(spi(TOUCH_POLL), idle[i]);
	}

	boot_with("resting", 0);
	touch(150, 180);
	CHECK_HEX(spi(TOUCH_POLL), "00 " POINT_A);
	CHECK_HEX(spi(TOUCH_POLL), NO_TOUCH);
	boot_with("touch_poll", 0);
	touch(150, 180);
	CHECK_HEX(spi(TOUCH_POLL), NO_TOUCH);
	CHECK_EQ(chip_count("touch_polls"), 1);
}

static void raw_reports(void)
{
	boot();
	CHECK_EQ(chip->ops->touch_raw(chip, (const u8 *)"\x41\x07\x06", 3), 0);
	CHECK_HEX(uart_receive(5 * MS), "41 07 06");
	CHECK_HEX(spi(TOUCH_POLL), "00 41 07 06 00 00");
	CHECK_HEX(spi(TOUCH_POLL), NO_TOUCH);
}

static void spi_int(void)
{
	/* When idle, touched and busy. */
	static const int levels[][3] = {
		{ MODEL_FLOATING, MODEL_FLOATING, MODEL_FLOATING },
		{ 1, 0, 1 }, { 0, 1, 0 }, { 1, 1, 0 }, { 0, 0, 1 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(levels); i++) {
		boot_with("spi_int", i);
		CHECK_EQ(chip->ops->pin_read(chip, SPI_INT), levels[i][0]);
		touch(1, 1);
		CHECK_EQ(chip->ops->pin_read(chip, SPI_INT), levels[i][1]);
		lift();
		spi(SPI_DIM);
		CHECK_EQ(chip->ops->pin_read(chip, SPI_INT), levels[i][2]);
	}
	CHECK_EQ(chip->ops->next_event(chip), chip->now + 20000);
}

static void pulse_reset(u64 ns)
{
	chip->ops->pin_write(chip, RST, 0);
	chip_wait(ns);
	chip->ops->pin_write(chip, RST, MODEL_FLOATING);
}

static void reset_and_boot(void)
{
	u32 start_up;

	boot_with("boot_ms", 100);
	start_up = chip_pixel(0, 0);
	command("33 30 00 00 00 00 FF 00 00");
	command(DIM);
	pulse_reset(MS);
	CHECK_EQ(chip_glass()->light, 0);
	CHECK_HEX(spi(BUSY_POLL), "FF FF");
	CHECK_HEX(command(DIM), "");
	chip_wait(45 * MS);
	CHECK(!dimmed() && chip_pixel(0, 0) == start_up);
	CHECK_HEX(command(DIM), ACK);
	CHECK_EQ(chip_count("resets"), 1);
	CHECK_CLEAN();

	chip_set("reset_us", 1001);
	pulse_reset(MS);
	CHECK_BROKE("reset-too-short");
	chip->ops->power(chip, false);
	chip_wait(NSEC_PER_SEC);
	CHECK_HEX(command(DIM), "");
}

static void faults(void)
{
	boot();
	chip_fault("nak", 2);
	CHECK_HEX(command(DIM), NAK);
	CHECK_HEX(command(DIM), NAK);
	CHECK(!dimmed() && chip_count("naks") == 2);
	chip_fault("lose-ack", 0);
	CHECK_HEX(command(DIM), "");
	CHECK(dimmed());

	uart_send(UART_DIM);
	chip_fault("busy", 100);
	CHECK_HEX(uart_receive(99 * MS), "");
	CHECK_HEX(spi(BUSY_POLL), BUSY);
	CHECK_HEX(uart_receive(2 * MS), ACK);

	chip_fault("key", 4);
	chip_fault("key-release", 0);
	chip_fault("junk-byte", 0x99);
	CHECK_HEX(uart_receive(5 * MS), "40 44 20 99");
	CHECK_EQ(chip_fault("key", 5), -ERANGE);
	CHECK_EQ(chip_fault("junk-byte", 256), -ERANGE);
	CHECK_EQ(chip_fault("other", 0), -ENOENT);

	chip_fault("reboot", 0);
	CHECK(!dimmed());
	CHECK_HEX(command(DIM), "");
}

static void silence(void)
{
	boot();
	chip_fault("silence", 0);
	touch(150, 180);
	CHECK_HEX(command(DIM), "");
	CHECK_HEX(spi(BUSY_POLL), "FF FF");
	chip_fault("clear", 0);
	CHECK_HEX(uart_receive(5 * MS), POINT_A);
	lift();

	/* It ends within a frame, whose rest looks like the start of another. */
	chip_fault("silence", 2);
	CHECK_HEX(command("33 30 01 02 00 64 FF 00 00"), NAK);
	CHECK_EQ(chip_count("bad_frames"), 1);
	CHECK_HEX(command(DIM), ACK);
}

/* Whatever has crossed the wires, filler and a pause bring the module back. */
static void survives_noise(void)
{
	static const u8 likely_bytes[] = { 0, 0, 0, 1, 2, 4, 0x0a, 0x0d, 0x30, 0x31, 0x35, 0xff };
	unsigned int round, i;
	char hex[200];

	boot_with("cs_resets", 0);
	for (round = 0; round < 400; round++) {
		int at = sprintf(hex, "31 04 %x", 0x31 + ktap_below(17));

		for (i = ktap_below(16); i; i--)
			at += sprintf(hex + at, " %x", likely_bytes[ktap_below(sizeof(likely_bytes))]);
		command(hex + 6);
		uart_send(hex);
		for (i = 0; i < 255; i++)
			uart_byte(0);
		uart_receive(MS);
		CHECK_HEX(command(DIM), ACK);

		spi(hex);
		for (i = 0; i < 64; i++)
			spi("FF");
		chip_wait(100 * MS);
		CHECK_HEX(spi(BUSY_POLL), IDLE);
		spi(SPI_DIM);
		CHECK_HEX(spi(BUSY_POLL), BUSY);
	}
	CHECK(chip->violations);
	chip->violations = 0;
}

int main(void)
{
	RUN_CLEAN(ack_timing);
	RUN_CLEAN(sending_ahead);
	RUN_CLEAN(baud);
	RUN_CLEAN(damaged_uart_frames);
	RUN_CLEAN(uart_recovery);
	RUN_CLEAN(busy_poll);
	RUN_CLEAN(spi_wires);
	RUN_CLEAN(spi_framing);
	RUN_CLEAN(touch_on_uart);
	RUN_CLEAN(answers_among_reports);
	RUN_CLEAN(touch_on_spi);
	RUN_CLEAN(raw_reports);
	RUN_CLEAN(spi_int);
	RUN_CLEAN(reset_and_boot);
	RUN_CLEAN(faults);
	RUN_CLEAN(silence);
	RUN_CLEAN(survives_noise);

	return ktap_done();
}
