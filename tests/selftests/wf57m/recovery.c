// SPDX-License-Identifier: GPL-2.0-only
/*
 * wf57m-recovery [ROUNDS]: garbled commands, refusals, silence and resets.
 */

#include <stdlib.h>
#include <string.h>

#include "common.h"

static unsigned int rounds;

static void change_picture(void)
{
	paint(250, 100, 10, 2, 0, true);
}

/* The model counts frames that a fault damages as violations, so clear them. */
static void check_it_heals(void)
{
	CHECK(glass_shows(&buffer));
	rig("fault clear");
	rig("forgive");
}

static void check_it_restarts(const char *counter, long long before)
{
	uint64_t start = now_ms();

	while (driver_stat(counter) == before && now_ms() - start < rig_patience_ms())
		sleep_ms(50);
	CHECK_EQ(driver_stat(counter), before + 1);
	check_it_heals();
	ktap_note("exact after %llu ms", (unsigned long long)(now_ms() - start));
}

static void a_reset_while_idle_is_noticed(void)
{
	long long before = driver_stat("recovered_silence");

	CHECK_EQ(write_file(find_path("/sys/class/backlight/*/brightness"), "40"), 0);
	CHECK(glass_light(100, 104));
	rig("set stale_icon 1");
	rig("fault brownout");
	check_it_restarts("recovered_silence", before);
	CHECK_EQ(rig_stat("display.backlight"), 40);
}

static void a_reset_while_drawing_is_noticed(void)
{
	long long before = driver_stat("recovered_silence");

	paint(100, 100, 30, on_uart() ? 2 : 30, 0, true);
	sleep_ms(30);
	rig("fault reboot");
	check_it_restarts("recovered_silence", before);
	paint(100, 100, 30, 30, 0, false);
}

static void a_reset_does_not_pass_for_a_slow_fill(void)
{
	long long before = driver_stat("recovered_silence");

	rig("set command_us 60000");
	paint(100, 100, 30, 30, 0x00ff00, false);
	sleep_ms(45);
	rig("fault reboot");
	rig("set command_us 20");
	check_it_restarts("recovered_silence", before);
	paint(100, 100, 30, 30, 0, false);
}

static void a_slow_command_is_waited_for(void)
{
	long long errors = driver_stat("errors");

	rig("set command_us 60000");
	change_picture();
	CHECK(glass_shows(&buffer));
	rig("set command_us 20");
	CHECK_EQ(driver_stat("errors"), errors);
}

static void a_hung_module_is_reset_if_it_can_be(void)
{
	long long before = driver_stat("recovered_silence"), resets = rig_stat("display.resets");

	log_mark();
	rig("fault silence 0");
	sleep_ms(20000);
	CHECK_RANGE(rig_stat("display.resets") - resets, !!resets, resets ? 10 : 0);
	CHECK_RANGE(log_count("star-tft"), 0, 4);
	rig("fault clear");
	check_it_restarts("recovered_silence", before);
}

static void a_bus_error_restarts_it(void)
{
	long long before = driver_stat("recovered_bus");

	rig("fault bus-error %u", ktap_below(10));
	change_picture();
	check_it_restarts("recovered_bus", before);
}

static void a_refusal_is_retried(void)
{
	long long errors = driver_stat("errors"), before = driver_stat("recovered_refusal");

	rig("fault nak 3");
	change_picture();
	CHECK(glass_shows(&buffer));
	CHECK_EQ(driver_stat("recovered_refusal"), before + 1);
	CHECK_EQ(driver_stat("errors"), errors);
}

static void a_refusal_is_not_retried_for_ever(void)
{
	long long before = driver_stat("recovered_refusal");

	rig("fault nak 4");
	check_it_restarts("recovered_refusal", before);
	CHECK(strstr(read_key("/sys/kernel/debug/dri/0/stats", "last_error"), "refuses"));
}

static void a_lost_ack_means_a_redraw(void)
{
	long long before = driver_stat("recovered_silence");

	rig("fault lose-ack 1");
	check_it_restarts("recovered_silence", before);
}

static void junk_from_the_module_is_skipped(void)
{
	static const int bytes[] = { 0x00, 0xff, 0x41, 0x40, 0x20 };
	long long errors = driver_stat("errors");

	change_picture();
	for (int i = 0; i < ARRAY_SIZE(bytes); i++) {
		rig("fault junk-byte %d", bytes[i]);
		sleep_ms(30);
	}
	CHECK(glass_shows(&buffer));
	CHECK(driver_stat("junk_bytes") >= 2);
	CHECK_EQ(driver_stat("errors"), errors);
}

static void garble(const char *fault)
{
	for (unsigned int i = 0; i < rounds; i++) {
		long long struck = rig_stat("faults_struck");

		/* How the module's parser resynchronises is unknown too. */
		rig("set cs_resets %u", ktap_below(2));
		rig("set checks_header %u", ktap_below(2));
		rig("fault %s %u", fault, ktap_below(200));
		change_picture();
		driver_idle(rig_patience_ms());
		sleep_ms(200);
		CHECK_EQ(rig_stat("faults_struck"), struck + 1);
		check_it_heals();
	}
	ktap_result("%s at %u random points", fault, rounds);
}

/* On SPI a refusal is as silent as a garbled command. */
static void what_goes_unnoticed_is_repainted(void)
{
	long long errors = driver_stat("errors");

	CHECK_EQ(screen_dpms(&screen, false), 0);
	CHECK(glass_light(0, 0));
	rig("fault nak 60");
	CHECK_EQ(screen_dpms(&screen, true), 0);
	change_picture();
	CHECK(driver_idle(rig_patience_ms()));
	CHECK(glass_errors(&buffer));
	CHECK(glass_shows(&buffer));
	CHECK_EQ(driver_stat("errors"), errors);
}

int main(int argc, char **argv)
{
	rounds = argc > 1 ? atoi(argv[1]) : 2;

	RUN(show_a_picture);
	RUN(a_slow_command_is_waited_for);
	RUN(a_reset_while_idle_is_noticed);
	RUN(a_reset_while_drawing_is_noticed);
	RUN(a_reset_does_not_pass_for_a_slow_fill);
	RUN(a_hung_module_is_reset_if_it_can_be);
	RUN(a_bus_error_restarts_it);
	if (on_uart()) {
		RUN(a_refusal_is_retried);
		RUN(a_refusal_is_not_retried_for_ever);
		RUN(a_lost_ack_means_a_redraw);
		RUN(junk_from_the_module_is_skipped);
	} else {
		RUN(what_goes_unnoticed_is_repainted);
	}
	garble("flip-bit");
	garble("lose-byte");
	garble("extra-byte");

	return ktap_done();
}
