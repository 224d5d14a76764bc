// SPDX-License-Identifier: GPL-2.0-only
/* The ways in which a real touch chip may differ from what its driver expects. */

#include "fixture.h"

#define SWAPPED		"touchscreen-swapped-x-y"
#define NO_CHECKS	"linux,no-checks"
#define MINUTE_MS	60000

static const char *const chips[] = { "ft5x06", "ili2130" };

static void start(const char *chip, const char *properties, const char *switches)
{
	fixture_open(chip, properties, switches);
	CHECK_EQ(fixture_probe(), 0);
	fixture_run(100);
}

static void play(const char *report)
{
	fixture_touch_raw(report);
	fixture_run(20);
}

static void hold(unsigned int x, unsigned int y)
{
	fixture_touch(0, x, y);
	fixture_run(300);
	fixture_lift(0);
	fixture_run(100);
}

#define CHECK_FINGER(x, y)	CHECK_MSG(fixture_finger_at(x, y), "%s", fixture.why)

static void one_report_beyond_the_range_is_named(void)
{
	start("ft5x06", NULL, NULL);
	play("000001838002000000");
	CHECK_EQ(input_seen.raw, 896 << 16 | 512);
	fixture_run(5000);
	CHECK_EQ(input_seen.landings, 0);
	CHECK(fixture_stat("out_of_range") > 0);
	CHECK_EQ(fixture_stat("largest_x"), 896);
	CHECK_EQ(fixture_stat("largest_y"), 512);
	CHECK_EQ(fixture_logged("sizex=896 sizey=512"), 1);
	CHECK_EQ(fixture_stat("bad_reports"), 0);
}

static void the_sizes_that_are_named_make_the_glass_work(void)
{
	static const char *const wirings[] = { "", "-interrupts" };

	for (unsigned int i = 0; i < ARRAY_SIZE(wirings); i++) {
		start("ft5x06", wirings[i], "range_x=1792 range_y=1024");
		hold(793, 473);
		hold(400, 240);
		CHECK(fixture_stat_is("suggested_range", "sizex=1792 sizey=1024"));
		CHECK(strstr(fixture_stat_text("degraded_touch_range") ?: "", "sizex=1792"));
		CHECK_EQ(fixture_logged("sizex="), 1);
		CHECK_EQ(fixture_logged("sizex=1792 sizey=1024"), 1);
		CHECK_EQ(fixture_stat("recovered_irq"), 0);
	}

	start("ft5x06", "touchscreen-size-x=1792 touchscreen-size-y=1024",
	      "range_x=1792 range_y=1024");
	CHECK_TAP(400, 240);
	CHECK_TAP(799, 479);
	CHECK(!fixture_stat_text("suggested_range"));
}

static void a_flipped_bit_names_no_size(void)
{
	start("ft5x06", NULL, NULL);
	play("000001806400640000");
	play("000001806400640000");
	play("000001886400640000");
	play("000001806400640000");
	CHECK_EQ(fixture_stat("out_of_range"), 1);
	CHECK_EQ(fixture_stat("largest_x"), 100);
	CHECK(!fixture_stat_text("suggested_range"));
}

static void a_wrong_range_of_an_ili2130_is_named_and_can_be_set(void)
{
	start("ili2130", NULL, "range_max=4095");
	hold(799, 479);
	CHECK_EQ(fixture_logged("rangex=16384 rangey=16352"), 1);

	start("ili2130", "winstar,range-x=16384 winstar,range-y=16384", "range_max=4095");
	CHECK_TAP(700, 400);

	fixture_open("ili2130", "winstar,range-y=1", NULL);
	CHECK_EQ(fixture_probe(), -EINVAL);
	CHECK_EQ(fixture_logged("winstar,range-y is 1"), 1);
}

static void swapping_is_enough_where_the_long_side_is_y(void)
{
	start("ft5x06", SWAPPED, NULL);
	play("00000180f002040000");
	CHECK_EQ(input_seen.landed.x, 516);
	CHECK_EQ(input_seen.landed.y, 240);
	CHECK_FINGER(516, 240);

	start("ft5x06", SWAPPED " touchscreen-inverted-x", "swap_xy=1 invert_y=1");
	CHECK_TAP(790, 30);
	CHECK_EQ(input_seen.raw, 449 << 16 | 790);

	start("ft5x06", SWAPPED " touchscreen-size-x=800 touchscreen-size-y=480",
	      "swap_xy=1 range_x=800 range_y=480");
	CHECK_TAP(0, 479);
}

static void the_far_edge_is_clamped(void)
{
	start("ft5x06", NULL, NULL);
	play("000001832000f00000");
	CHECK_EQ(input_seen.down, 1);
	CHECK_EQ(input_seen.landed.x, 799);
	CHECK_EQ(input_seen.landed.y, 240);

	start("ft5x06", "touchscreen-inverted-y", "far_edge=1 invert_y=1");
	CHECK_TAP(799, 0);
	CHECK_EQ(fixture_stat("out_of_range"), 0);
	CHECK(!fixture_stat_text("suggested_range"));
}

static void an_up_record_does_not_use_up_the_count(void)
{
	start("ft5x06", NULL, NULL);
	play("000002806400640000812c10c80000");
	CHECK_EQ(input_seen.down, 2);
	play("000001406400640000812c10c80000");
	CHECK_EQ(input_seen.down, 1);
	CHECK_FINGER(300, 200);

	/* Here the up record is counted, and zeros follow. */
	play("000002406420640000812c10c80000000000000000");
	CHECK_EQ(input_seen.down, 1);
	CHECK_EQ(input_seen.landings, 2);

	start("ft5x06", NULL, "up_first=1 beyond_count=2");
	fixture_touch(0, 10, 20);
	fixture_touch(1, 300, 200);
	fixture_run(100);
	fixture_lift(0);
	fixture_run(100);
	CHECK_EQ(input_seen.down, 1);
	CHECK_EQ(input_seen.landings, 2);
}

static void idle_garbage_is_no_finger(void)
{
	static const char *const wirings[] = { "", "-interrupts" };

	for (unsigned int i = 0; i < ARRAY_SIZE(wirings); i++) {
		start("ft5x06", wirings[i], "idle_read=1");
		fixture_run(MINUTE_MS);
		CHECK_EQ(input_seen.landings, 0);
		CHECK(fixture_stat("unconfirmed") > 100);
		CHECK_TAP(30, 40);
		CHECK_EQ(fixture_stat("recovered_irq"), 0);
	}
}

static void a_poll_still_finds_a_finger_when_the_interrupt_is_dead(void)
{
	start("ft5x06", NULL, "irq_cut=1");
	hold(30, 40);
	fixture_run(500);
	CHECK_EQ(input_seen.landings, 1);
	CHECK_TAP(50, 60);
	CHECK(fixture_stat_is("degraded_irq", "the line is dead"));
}

static void check_that_it_is_left_alone(void)
{
	u64 transactions;

	CHECK_TAP(30, 40);
	fixture_run(100);
	transactions = board.chip->transactions;
	fixture_run(MINUTE_MS);
	CHECK_EQ(board.chip->transactions, transactions);
	CHECK_TAP(700, 400);
	CHECK_CLEAN();
}

static void a_closed_device_is_not_polled(void)
{
	static const char *const wirings[] = { "", "-interrupts", "linux,no-idle-reads" };

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(wirings) * ARRAY_SIZE(chips); i++) {
		bool inhibit = i & 1;
		u64 transactions;

		start(chips[i / 2 % 2], wirings[i / 4], NULL);
		CHECK_TAP(30, 40);
		input_client_close(inhibit);
		transactions = board.chip->transactions;
		if (inhibit)
			hold(100, 200);
		fixture_run(MINUTE_MS);
		CHECK_EQ(board.chip->transactions, transactions);

		input_client_open();
		fixture_run(100);
		CHECK_EQ(input_seen.landings, 1);
		CHECK_TAP(700, 400);
		CHECK_EQ(fixture_stat("recovered_irq"), 0);
		CHECK_CLEAN();
	}
}

/* As when a Quit button acts on the press. */
static void no_finger_stays_down_after_a_close(void)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(chips); i++) {
		start(chips[i], "-interrupts", NULL);
		fixture_touch(0, 100, 200);
		fixture_run(300);
		CHECK_EQ(input_seen.down, 1);
		input_client_close(false);
		fixture_lift(0);
		fixture_run(1000);
		CHECK_EQ(input_seen.down, 0);
	}
}

static void a_chip_lost_while_closed_is_found_at_the_next_open(void)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(chips); i++) {
		start(chips[i], NULL, NULL);
		input_client_close(false);
		fixture_power(false);
		fixture_run(5000);
		input_client_open();
		fixture_run(200);
		CHECK(fixture_stat_is("state", "lost"));

		/* An open must not cut short the wait for the chip's boot. */
		fixture_power(true);
		for (unsigned int ms = 0; ms < 10000; ms += 20) {
			input_client_close(false);
			input_client_open();
			fixture_run(20);
		}
		CHECK_TAP(30, 40);
		CHECK_EQ(fixture_stat("resets"), 2);
		CHECK_RANGE(fixture_stat("bus_errors"), 3, 8);
	}
}

static void idle_reads_can_be_switched_off(void)
{
	start("ft5x06", "linux,no-idle-reads", "idle_read=2");
	check_that_it_is_left_alone();
	CHECK_EQ(fixture_count("idle_reads"), 0);
	CHECK(fixture_stat_is("degraded_idle_reads", "touch-idle-reads=off is set"));

	start("ili2130", "linux,no-idle-reads", NULL);
	check_that_it_is_left_alone();

	start("ft5x06", "linux,no-idle-reads -interrupts", NULL);
	CHECK_TAP(30, 40);
}

static void idle_reads_stop_if_they_reset_the_chip(void)
{
	start("ft5x06", NULL, "idle_read=2");
	fixture_run(4000);
	check_that_it_is_left_alone();
	CHECK(fixture_stat_text("degraded_idle_reads"));
	CHECK_EQ(fixture_logged("read while idle"), 1);
}

static void idle_reads_outlast_a_loose_wire(void)
{
	start("ft5x06", NULL, NULL);
	for (unsigned int i = 0; i < 10; i++) {
		fixture_run(1000);
		fixture_power(false);
		fixture_run(400);
		fixture_power(true);
		fixture_run(1500);
	}
	CHECK_EQ(fixture_stat("recovered_chip"), 10);
	CHECK(!fixture_stat_text("degraded_idle_reads"));
}

static void set_stuck_bit(unsigned int level, u32 site, unsigned int bit)
{
	char switches[80];

	snprintf(switches, sizeof(switches), "lie=%u lie_site=%u lie_bit=%u", 1 + level, site, bit);
	fixture_set(switches);
}

static void a_restart_that_does_not_help_is_not_repeated(void)
{
	start("ft5x06", NULL, NULL);
	set_stuck_bit(1, 0x00, 4);
	fixture_run(MINUTE_MS);
	CHECK_EQ(fixture_stat("recovered_chip"), 1);
	CHECK_EQ(fixture_logged("does not read back"), 1);
	CHECK(fixture_stat_text("degraded_read_back"));
	CHECK_TAP(30, 40);

	fixture_set("lie=0");
	fixture_run(3000);
	CHECK(!fixture_stat_text("degraded_read_back"));
}

static void a_count_that_denies_a_finger_is_ignored(void)
{
	start("ft5x06", NULL, NULL);
	set_stuck_bit(0, 0x02, 0);
	CHECK_TAP(30, 40);
	CHECK(fixture_stat_text("degraded_count"));

	fixture_set("lie=0");
	CHECK_TAP(50, 60);
	CHECK(!fixture_stat_text("degraded_count"));
}

static void a_record_that_outlasts_its_finger_is_no_finger(void)
{
	start("ft5x06", NULL, NULL);
	for (unsigned int i = 1; i <= 5; i++) {
		play("000001806400640000");
		play("000000806400640000");
		fixture_run(50);
		CHECK_EQ(input_seen.down, 0);
		fixture_run(1000);
		CHECK_EQ(input_seen.landings, i);
	}
}

static void impossible_answers_of_an_ili2130_are_replaced(void)
{
	static const char *const cases[][3] = {
		{ "format=7", "degraded_format", "report format 7" },
		{ "protocol=7", "degraded_protocol", "protocol 7.0.3" },
		{ "fingers=0", "degraded_fingers", "claims 0 fingers" },
		{ "fingers=41", "degraded_fingers", "claims 41 fingers" },
		{ "range_max=0", "degraded_range", "range of 0 to 0" },
		{ "range_max=65535", "degraded_range", "range of 0 to 65535" },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		start("ili2130", NULL, cases[i][0]);
		fixture_touch(0, 10, 20);
		fixture_touch(1, 700, 400);
		fixture_run(50);
		CHECK_FINGER(10, 20);
		CHECK_FINGER(700, 400);
		CHECK(fixture_stat_text(cases[i][1]));
		CHECK_EQ(fixture_logged(cases[i][2]), 1);
	}
}

static void a_chip_that_is_still_starting_is_waited_for(void)
{
	start("ili2130", NULL, "ready_ms=1200 deaf_reads=1 fingers=20");
	fixture_run(1000);
	CHECK_EQ(fixture_logged("20 fingers"), 1);
	CHECK_EQ(kernel_log.lines, 1);
}

static void reports_without_a_finger_are_no_storm(void)
{
	start("ili2130", NULL, "empty_reports=1 palm=1");
	fixture_run(MINUTE_MS);
	CHECK(fixture_stat("interrupts") > 1000);
	CHECK_EQ(fixture_stat("recovered_irq"), 0);
	CHECK_TAP(30, 40);
	CHECK_CLEAN();
}

static void interrupts_without_a_report_are_a_storm(void)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(chips); i++) {
		start(chips[i], NULL, NULL);
		fixture_fault("empty-irq", 1000000);
		fixture_run(2000);
		CHECK(fixture_stat_is("irq", "stuck"));
		CHECK_TAP(30, 40);
	}
}

static void checksums_that_are_always_wrong_are_ignored_for_a_while(void)
{
	start("ili2130", NULL, NULL);
	set_stuck_bit(1, 0x1000 | 40, 0);
	CHECK_TAP(30, 40);
	CHECK(fixture_stat_text("degraded_checksums"));

	/* The model flips a bit of X, which the report before gives away. */
	fixture_touch(0, 30, 40);
	fixture_run(50);
	fixture_fault("bad-checksum", 1);
	for (unsigned int ms = 0; ms < 50; ms += 5) {
		fixture_run(5);
		CHECK_FINGER(30, 40);
	}

	fixture_set("lie=0");
	fixture_run(12000);
	CHECK(!fixture_stat_text("degraded_checksums"));
	CHECK_EQ(fixture_logged("checksums are wrong"), 1);
}

static void without_checks_the_chip_is_read_only_for_touches(void)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(chips); i++) {
		start(chips[i], NO_CHECKS, NULL);
		check_that_it_is_left_alone();
		CHECK(fixture_stat_is("degraded_checks", "checks=off is set"));

		fixture_touch(0, 30, 40);
		fixture_run(100);
		fixture_power(false);
		fixture_run(5000);
		CHECK_EQ(input_seen.down, 0);
		CHECK_EQ(fixture_stat("resets"), 1);
	}

	start("ili2130", NO_CHECKS, NULL);
	set_stuck_bit(1, 0x1000 | 40, 0);
	fixture_touch(0, 30, 40);
	fixture_run(19);
	CHECK_FINGER(30, 40);
}

static void without_checks_dead_reads_do_not_stop_the_start(void)
{
	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(chips); i++) {
		start(chips[i / 2], NO_CHECKS,
		      i % 2 ? "ready_ms=3000 deaf_reads=1" : "ready_ms=3000 deaf_reads=2");
		CHECK(input_seen.touchscreen);
		fixture_run(3000);
		CHECK_TAP(700, 400);
	}
}

int main(void)
{
	RUN(one_report_beyond_the_range_is_named);
	RUN(the_sizes_that_are_named_make_the_glass_work);
	RUN(a_flipped_bit_names_no_size);
	RUN(a_wrong_range_of_an_ili2130_is_named_and_can_be_set);
	RUN(swapping_is_enough_where_the_long_side_is_y);
	RUN(the_far_edge_is_clamped);
	RUN(an_up_record_does_not_use_up_the_count);
	RUN(idle_garbage_is_no_finger);
	RUN(a_poll_still_finds_a_finger_when_the_interrupt_is_dead);
	RUN(a_closed_device_is_not_polled);
	RUN(no_finger_stays_down_after_a_close);
	RUN(a_chip_lost_while_closed_is_found_at_the_next_open);
	RUN(idle_reads_can_be_switched_off);
	RUN(idle_reads_stop_if_they_reset_the_chip);
	RUN(idle_reads_outlast_a_loose_wire);
	RUN(a_restart_that_does_not_help_is_not_repeated);
	RUN(a_count_that_denies_a_finger_is_ignored);
	RUN(a_record_that_outlasts_its_finger_is_no_finger);
	RUN(impossible_answers_of_an_ili2130_are_replaced);
	RUN(a_chip_that_is_still_starting_is_waited_for);
	RUN(reports_without_a_finger_are_no_storm);
	RUN(interrupts_without_a_report_are_a_storm);
	RUN(checksums_that_are_always_wrong_are_ignored_for_a_while);
	RUN(without_checks_the_chip_is_read_only_for_touches);
	RUN(without_checks_dead_reads_do_not_stop_the_start);
	fixture_close();

	return ktap_done();
}
