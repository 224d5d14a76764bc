// SPDX-License-Identifier: GPL-2.0-only
/*
 * wf57m-stuck: no fault leaves a finger or a key down, and both work afterwards.
 * SPI_INT is not wired, so the lines that can stick are data and reset.
 */

#include "common.h"
#include "input.h"
#include "keys.h"

#define LIFT_MS		250
#define KEY_UP_MS	1000
#define RETURN_MS	5000
/* The longest that a finger may keep to one pixel on SPI. */
#define REST_MS		10000

static struct touchscreen ts;
static bool uart;

static unsigned int since(uint64_t start)
{
	return now_ms() - start;
}

static void press_key(void)
{
	rig("fault key 2");
	CHECK_EQ(next_key(), KEY_PROG2);
}

static void check_input_works(void)
{
	CHECK(touch_returns(&ts, RETURN_MS));
	if (!uart)
		return;

	press_key();
	rig("fault key-release");
	CHECK_EQ(next_key(), -KEY_PROG2);
}

/* The finger and the key are let go while the module cannot say so. */
static void inject_fault(const char *fault, bool blanked)
{
	long long before = driver_stat("recovered_silence");
	unsigned int lift_ms, key_ms = 0;
	uint64_t start;
	int key;

	CHECK_EQ(screen_dpms(&screen, !blanked), 0);
	CHECK(touch_put(&ts, 0, 100, 80));
	if (uart)
		press_key();
	touch_watch(&ts, 300);
	CHECK(ts.down && (!uart || !next_key()));

	start = now_ms();
	rig("fault %s", fault);
	if (!strcmp(fault, "brownout"))
		rig("lift 0");
	CHECK(touch_await_count(&ts, 0, LIFT_MS));
	lift_ms = since(start);
	if (uart) {
		while (!(key = next_key()) && since(start) < KEY_UP_MS)
			;
		CHECK_EQ(key, -KEY_PROG2);
		key_ms = since(start);
	}
	rig("lift 0");

	if (strcmp(fault, "brownout")) {
		sleep_ms(1000);
		rig("fault clear");
		start = now_ms();
	}
	/* A restart may still reset a module that has come up by itself. */
	while (driver_says("state=lost") && since(start) < RETURN_MS)
		sleep_ms(50);
	check_input_works();
	ktap_note("finger up after %u ms, key after %u; input is back %u ms after the fault",
		  lift_ms, key_ms, since(start));

	CHECK_EQ(screen_dpms(&screen, true), 0);
	CHECK(glass_shows(&buffer));
	/* With MISO low, the module never looks busy. */
	if (!strcmp(fault, "miso-low"))
		rig("forgive");
	else
		CHECK_EQ(driver_stat("recovered_silence"), before + 1);
	ktap_result("%s, %s", fault, blanked ? "blanked" : "lit");
}

static void a_reset_under_a_finger_is_noticed(void)
{
	long long before = driver_stat("recovered_silence"), boot_ms = rig_stat("display.boot_ms");

	CHECK(touch_put(&ts, 0, 100, 80));
	rig("set boot_ms 250");
	rig("fault brownout");
	rig("set boot_ms %lld", boot_ms);
	touch_watch(&ts, 3000);
	CHECK_EQ(driver_stat("recovered_silence"), before + 1);
	CHECK(touch_lift(&ts, 0));
	CHECK(glass_shows(&buffer));
}

/* In rows 64 and 66, the remains of a report look like a key's. */
static void flipped_touch_reports(void)
{
	unsigned int worst = 0;

	for (int y = 64; y <= 66; y += 2) {
		for (int bit = 0; bit < 40; bit++) {
			unsigned long long report = 0x4100640000ULL | y;
			uint64_t start = now_ms();

			rig("touch-raw %010llx%010llx", report ^ 1ULL << bit, report);
			touch_watch(&ts, 40);
			CHECK_MSG(touch_await_count(&ts, 0, LIFT_MS), "bit %d", bit);
			worst = since(start) > worst ? since(start) : worst;
			CHECK_MSG(!uart || !next_key(), "bit %d presses a key", bit);
		}
	}
	ktap_note("finger up after %u ms at most", worst);
	check_input_works();
}

static void flipped_key_reports(void)
{
	for (int bit = 0; bit < 16; bit++) {
		int key;

		rig("touch-raw %04x20", 0x4042 ^ 1 << bit);
		key = next_key();
		CHECK_EQ(next_key(), -key);
	}
	for (int bit = 0; bit < 8; bit++) {
		press_key();
		rig("touch-raw %02x", 0x20 ^ 1 << bit);
		CHECK_EQ(next_key(), -KEY_PROG2);
		sleep_ms(100);
	}
	check_input_works();
}

static void a_key_during_probe_is_not_kept(void)
{
	close(keys);
	rig("after 1500 fault key 1");
	rig("after 1600 fault key-release");
	CHECK(touch_rebind(&ts));
	open_keys();
	check_input_works();
}

/* The zeros look like a lift, on firmware that never shows one. */
static void miso_low_under_a_repeated_point(void)
{
	uint64_t start;

	CHECK_EQ(screen_dpms(&screen, false), 0);
	CHECK(glass_light(0, 0));
	rig("set idle_touch 4");
	CHECK(touch_put(&ts, 0, 100, 80));
	rig("fault miso-low");
	rig("lift 0");
	CHECK(touch_await_count(&ts, 0, LIFT_MS));
	touch_watch(&ts, 200);
	rig("fault clear");

	start = now_ms();
	touch_watch(&ts, 100);
	CHECK(touch_await_count(&ts, 0, REST_MS + LIFT_MS));
	ktap_note("finger up after %u ms", since(start));
	check_input_works();
}

int main(void)
{
	RUN(show_a_picture);
	uart = on_uart();
	touch_open(&ts);
	if (uart)
		open_keys();

	for (int blanked = 0; blanked <= 1; blanked++) {
		inject_fault("brownout", blanked);
		inject_fault("unplug", blanked);
		inject_fault("stuck-low 25", blanked);
		inject_fault(uart ? "silence 0" : "miso-high", blanked);
		if (!uart)
			inject_fault("miso-low", blanked);
	}
	RUN(a_reset_under_a_finger_is_noticed);
	RUN(flipped_touch_reports);
	if (uart) {
		RUN(flipped_key_reports);
		RUN(a_key_during_probe_is_not_kept);
	} else {
		RUN(miso_low_under_a_repeated_point);
	}

	return ktap_done();
}
