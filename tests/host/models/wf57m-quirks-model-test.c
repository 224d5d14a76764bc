// SPDX-License-Identifier: GPL-2.0-only
/*
 * The WF57M model: its lies, and the ways in which a real module may differ
 * from its documents.
 */

#include "wf57m-model-host.h"

#define DIM		"39 00 05"
#define SPI_DIM		"31 04 39 00 05 0A 00 0D"
#define BUSY_POLL	"01 FF"
#define TOUCH_POLL	"0A FF FF FF FF FF"
#define BUSY		"00 01"
#define IDLE		"00 00"

#define HARMS_BOTH	(MODEL_HARMS_PICTURE | MODEL_HARMS_TOUCH)

static u32 ms_to_answer(const char *hex)
{
	u32 ms;

	uart_send(uart_frame(hex));
	for (ms = 1; ms < 1000 && !*uart_receive(MS); ms++)
		;

	return ms;
}

static u32 harms(u32 kind, u32 site, u32 bit)
{
	chip_lie(kind, site, bit);

	return chip_harms();
}

static void stuck_bits(void)
{
	boot();
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, 0x0600, 7), HARMS_BOTH);
	CHECK_HEX(command(DIM), "86");
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, 0x0600, 1), 0);
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, 0x0100, 0), HARMS_BOTH);
	CHECK_HEX(spi(BUSY_POLL), BUSY);
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, 0x0100, 1), 0);

	chip->ops->touch(chip, 0, 300, 100);
	CHECK_EQ(harms(MODEL_LIE_STUCK_LOW, 0x0a01, 0), MODEL_HARMS_TOUCH);
	CHECK_HEX(spi(TOUCH_POLL), "00 41 00 2C 00 64");
	CHECK_EQ(harms(MODEL_LIE_STUCK_LOW, 0x0a01, 1), 0);
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, 0x4103, 0), MODEL_HARMS_TOUCH);
	CHECK_HEX(uart_receive(5 * MS), "41 01 2C 01 64");
	CHECK_EQ(chip->num_sites, 12);
	CHECK(!strcmp(chip_site_name(0x4103), "byte 3 of a touch report"));

	chip_garble(1, 1);
	CHECK(strcmp(spi(TOUCH_POLL), "00 41 01 2C 00 64"));
	CHECK_EQ(chip_harms(), HARMS_BOTH);
}

static void slow_commands(void)
{
	static const char *const cases[][2] = {
		{ "pixel", "33 30 00 01 00 01 FF 00 00" },
		{ "line", "34 30 00 00 00 00 00 05 00 00 01 FF 00 00" },
		{ "rectangle", "35 30 00 00 00 00 00 05 00 05 00 FF 00 00" },
		{ "erase", "36 00 00 00 00 00 05 00 05" },
		{ "text", "31 03 00 00 00 00 00 FF FF FF FF FF FF" },
		{ "other-command", DIM },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		boot_with("command_us", 10000);
		chip_slow(cases[i][0]);
		CHECK_EQ(chip_harms(), 0);
		for (size_t j = 0; j < ARRAY_SIZE(cases); j++)
			CHECK_EQ(ms_to_answer(cases[j][1]), 11 + 20 * (i == j));
	}
}

static void slow_waits(void)
{
	boot_with("command_us", 10000);
	chip_slow("ack");
	CHECK_EQ(ms_to_answer(DIM), 32);

	chip_slow("boot");
	chip_fault("reboot", 0);
	chip_wait(1499 * MS);
	CHECK_HEX(spi(BUSY_POLL), "FF FF");
	chip_wait(MS);
	CHECK_HEX(spi(BUSY_POLL), IDLE);

	chip_slow("touch-report");
	chip->ops->touch(chip, 0, 1, 1);
	chip_wait(130 * MS);
	CHECK_EQ(chip_count("touch_reports"), 3);
}

static void wide_touch_range(void)
{
	boot_with("range_x", 800);
	chip_set("range_y", 480);
	chip->ops->touch(chip, 0, 160, 131);
	CHECK_HEX(uart_receive(5 * MS), "41 01 90 01 06");
}

static void busy_rises_late(void)
{
	boot_with("busy_late_us", 100);
	chip_set("command_us", 1000);
	chip_set("spi_int", 4);
	spi(SPI_DIM);
	CHECK_EQ(chip->ops->next_event(chip), chip->now + 100 * NSEC_PER_USEC);
	CHECK_EQ(chip->ops->pin_read(chip, model_find_pin(chip, "spi_int")), 0);
	CHECK_HEX(spi(BUSY_POLL), IDLE);
	spi("31 04 39 00 06 0A 00 0D");
	CHECK_BROKE("busy");
	CHECK_EQ(chip_count("backlight"), 5);
	chip_wait(100 * NSEC_PER_USEC);
	CHECK_HEX(spi(BUSY_POLL), BUSY);
}

static void slow_clock(void)
{
	boot_with("spi_max_hz", 1000000);
	spi(SPI_DIM);
	CHECK_BROKE("spi-too-fast");
	spi_settings.hz = 1000000;
	spi(SPI_DIM);
	CHECK_EQ(chip_count("backlight"), 5);
}

static void late_ack_and_pause(void)
{
	boot_with("ack_delay_ms", 150);
	CHECK_EQ(ms_to_answer(DIM), 151);

	boot_with("ack_pause_ms", 10);
	CHECK_EQ(ms_to_answer(DIM), 1);
	chip_wait(10 * MS);
	CHECK_EQ(ms_to_answer(DIM), 1);
	chip_wait(8 * MS);
	CHECK_HEX(command(DIM), "");
	CHECK_BROKE("busy");
}

static void going_dark(void)
{
	boot();
	command(DIM);
	CHECK_EQ(chip_count("went_dark"), 0);
	command("39 00 00");
	command(DIM);
	command("38 23 00");
	command("38 23 01");
	CHECK_EQ(chip_count("went_dark"), 2);
	chip_fault("reboot", 0);
	chip_fault("reboot", 0);
	CHECK_EQ(chip_count("went_dark"), 3);
}

int main(void)
{
	RUN_CLEAN(stuck_bits);
	RUN_CLEAN(slow_commands);
	RUN_CLEAN(slow_waits);
	RUN_CLEAN(wide_touch_range);
	RUN_CLEAN(busy_rises_late);
	RUN_CLEAN(slow_clock);
	RUN_CLEAN(late_ack_and_pause);
	RUN_CLEAN(going_dark);

	return ktap_done();
}
