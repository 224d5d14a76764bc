// SPDX-License-Identifier: GPL-2.0-only
/*
 * touch-faults [size NAME]: the known faults of the I2C touch chips.
 *
 * It judges by events and the log alone, so it serves for any driver. A case
 * that fails notes its first symptom as "# symptom: TEXT" for fault-table.py.
 */

#include <stdio.h>
#include <string.h>

#include "input.h"

/* Two places on the glass */
enum { AX = 200, AY = 100, BX = 600, BY = 300 };

#define QUIET_MS	300
/* The time allowed for a lift that the chip does not report at all. */
#define UNSEEN_LIFT_MS	1500
#define MAX_LOG_LINES	5

static struct touchscreen ts;
static const char *symptom;

static bool expect(bool good, const char *otherwise)
{
	symptom = symptom ?: good ? NULL : otherwise;

	return good;
}

static void put(unsigned int id, int x, int y)
{
	expect(touch_put(&ts, id, x, y), "touch missed");
}

static void expect_all_up(unsigned int ms)
{
	expect(touch_await_count(&ts, 0, ms), "stuck finger");
}

static void expect_landings(unsigned int count)
{
	touch_watch(&ts, QUIET_MS);
	expect(ts.seen.landings <= count, "ghost touch");
	expect(ts.seen.landings >= count, "touch missed");
}

/* Finger 0 has been at A throughout, alone. Now it lifts. */
static void finish_at_a(void)
{
	expect_landings(1);
	expect(touch_stayed_in(&ts, AX, AY, AX, AY), "finger jumps");
	expect(ts.down, "false lift");
	rig("lift 0");
	expect_all_up(QUIET_MS);
}

static void tap_with(const char *name, unsigned int value)
{
	touch_forget(&ts);
	rig("set %s %u", name, value);
	put(0, AX, AY);
	finish_at_a();
	expect_landings(1);
	expect(touch_stayed_in(&ts, AX, AY, AX, AY), "finger jumps");
	rig("set %s 0", name);
}

/* The switch is on for a while under a finger at A. */
static void interrupt_with(const char *name)
{
	put(0, AX, AY);
	rig("set %s 1", name);
	touch_watch(&ts, QUIET_MS);
	rig("set %s 0", name);
	finish_at_a();
}

static void expect_nothing_of(const char *raw)
{
	rig("touch-raw %s", raw);
	expect_landings(0);
}

static void rebind(void)
{
	expect(touch_rebind(&ts), "no device");
}

static void ft_lost_up_record(void)
{
	put(0, AX, AY);
	rig("fault lose-lift 1");
	finish_at_a();
}

static void ft_wrong_up_record(void)
{
	tap_with("bad_up", 1);
	tap_with("bad_up", 2);
}

static void ft_rubbish_beyond_count(void)
{
	tap_with("beyond_count", 2);
}

static void ft_zeros_beyond_count(void)
{
	tap_with("beyond_count", 1);
}

static void ft_all_ones(void)
{
	interrupt_with("all_ff");

	/* And from under a finger until after it has gone. */
	put(0, AX, AY);
	rig("set all_ff 1");
	rig("lift 0");
	expect_all_up(UNSEEN_LIFT_MS);
	rig("set all_ff 0");
}

static void ft_repeated_id(void)
{
	interrupt_with("repeat_id");
}

static void ft_id_out_of_range(void)
{
	put(0, AX, AY);
	rig("touch 15 %d %d", BX, BY);
	touch_watch(&ts, QUIET_MS);
	rig("lift 15");
	finish_at_a();
}

static void ft_off_panel(void)
{
	expect_nothing_of("0000010f000064");
	expect_nothing_of("00000100640f00");
	interrupt_with("off_panel");
}

static void ft_junk_first_read(void)
{
	for (int kind = 2; kind; kind--) {
		rig("set first_read %d", kind);
		rebind();
		rig("fault empty-irq 3");
		expect_landings(0);
	}
}

static void ft_interrupt_held_low(void)
{
	rig("set hold_irq 1");
	put(0, AX, AY);
	for (int x = 250; x <= 600; x += 50)
		expect(touch_put(&ts, 0, x, 100), "drag missed");
	rig("lift 0");
	expect_all_up(QUIET_MS);
	expect_landings(1);
	rig("set hold_irq 0");
}

static void ft_captured_idle(void)
{
	expect_nothing_of("00000040a301540000ffffffffffffff");
}

static void ft_captured_tap(void)
{
	rig("touch-raw 00000101ab01d2ffffc1");
	expect(touch_await_at(&ts, 427, 466, QUIET_MS), "touch missed");
	for (int i = 0; i < 3; i++) {
		rig("touch-raw 00000181ab01d2ffffc1");
		touch_watch(&ts, 10);
	}
	expect(ts.down, "false lift");
	rig("touch-raw 00000041ab01d2ffffc1");
	expect_all_up(QUIET_MS);
	expect_landings(1);
	expect(touch_stayed_in(&ts, 427, 466, 427, 466), "finger jumps");
}

static void ili_empty_interrupt(void)
{
	rig("fault empty-irq 1");
	expect_landings(0);
	put(0, AX, AY);
	rig("fault empty-irq 1");
	finish_at_a();
}

static void ili_foreign_packets(void)
{
	long long before = rig_stat("touch.reports_read");

	rig("fault foreign 1000");
	touch_watch(&ts, 8000);
	expect(rig_stat("touch.reports_read") - before == 1000, "packets unread");
	expect_landings(0);
}

static void ili_bad_checksum(void)
{
	put(0, AX, AY);
	rig("fault bad-checksum 5");
	finish_at_a();
}

static void ili_id_63(void)
{
	put(0, AX, AY);
	rig("touch 63 %d %d", BX, BY);
	touch_watch(&ts, QUIET_MS);
	rig("lift 63");
	finish_at_a();
}

static void twelve_fingers(unsigned int tracked)
{
	for (unsigned int id = 0; id < 12; id++) {
		rig("touch %u %u %u", id, 50 + 60 * id, 30 + 35 * id);
		touch_watch(&ts, 40);
	}
	for (unsigned int id = 0; id < tracked; id++)
		expect(touch_await_at(&ts, 50 + 60 * id, 30 + 35 * id, QUIET_MS), "touch missed");
	expect_landings(tracked);

	for (unsigned int id = 0; id < 12; id++)
		rig("lift %u", id);
	expect_all_up(QUIET_MS);
}

static void ili_too_many_fingers(void)
{
	twelve_fingers(10);
}

static void ili_two_packets(void)
{
	rig("set fingers 16");
	rebind();
	twelve_fingers(12);
	rig("set fingers 10");
}

static void ili_lost_lift_pulse(void)
{
	put(0, AX, AY);
	rig("fault lose-lift-pulse 1");
	finish_at_a();
}

static void ili_lost_lift(void)
{
	put(0, AX, AY);
	rig("fault lose-lift 1");
	rig("lift 0");
	expect_all_up(UNSEEN_LIFT_MS);
}

static void late_after_reset(void)
{
	long long usual = rig_stat("touch.ready_ms");

	rig("set ready_ms 1000");
	/* Restart the chip, in case the driver has no reset line. */
	rig("fault brownout");
	rebind();
	rig("set ready_ms %lld", usual);
	sleep_ms(1000);
}

static void silent_under_a_finger(void)
{
	put(0, AX, AY);
	rig("fault no-ack 10000");
	touch_watch(&ts, 1000);
	rig("lift 0");
	touch_watch(&ts, 9000);
	expect(!ts.down, "stuck finger");
	expect_landings(1);
}

static void middle_stays_in_the_middle(void)
{
	expect(ts.x_axis.maximum == 799 && ts.y_axis.maximum == 479, "wrong axes");
	expect(touch_tap(&ts, 400, 240), "wrong position");
}

static const struct fault {
	const char *model;	/* NULL for both */
	const char *name;
	void (*run)(void);
} faults[] = {
	{ "ft5x06", "A lift whose up record never comes", ft_lost_up_record },
	{ "ft5x06", "An up record with wrong coordinates", ft_wrong_up_record },
	{ "ft5x06", "Rubbish beyond the count", ft_rubbish_beyond_count },
	{ "ft5x06", "Zeros beyond the count", ft_zeros_beyond_count },
	{ "ft5x06", "All 0xFF, also across a lift", ft_all_ones },
	{ "ft5x06", "A repeated id", ft_repeated_id },
	{ "ft5x06", "Id 15", ft_id_out_of_range },
	{ "ft5x06", "A position off the panel", ft_off_panel },
	{ "ft5x06", "A junk first read, then interrupts on start-up rubbish", ft_junk_first_read },
	{ "ft5x06", "The interrupt held low for a whole drag", ft_interrupt_held_low },
	{ "ft5x06", "Real capture: a stale up record", ft_captured_idle },
	{ "ft5x06", "Real capture: one tap", ft_captured_tap },
	{ "ili2130", "An interrupt with no report", ili_empty_interrupt },
	{ "ili2130", "A thousand foreign packets", ili_foreign_packets },
	{ "ili2130", "A bad checksum", ili_bad_checksum },
	{ "ili2130", "Id 63", ili_id_63 },
	{ "ili2130", "12 fingers on a chip that claims 10", ili_too_many_fingers },
	{ "ili2130", "12 fingers in two packets", ili_two_packets },
	{ "ili2130", "The lift's pulse lost", ili_lost_lift_pulse },
	{ "ili2130", "The lift's report lost", ili_lost_lift },
	{ NULL, "No acknowledge for a second after reset", late_after_reset },
	{ NULL, "No acknowledge for ten seconds with a finger down", silent_under_a_finger },
};

static void conclude(const char *name)
{
	CHECK_MSG(!symptom, "%s", name);
	if (symptom)
		ktap_note("symptom: %s", symptom);
	ktap_result("%s", name);
}

/* Clean up, so that no case fails because of the one before it. */
static void start_afresh(void)
{
	if ((ts.fd < 0 || ts.down || !touch_tap(&ts, BX, BY)) && !touch_rebind(&ts))
		ktap_bail("the driver does not come back");
	touch_forget(&ts);
	log_mark();
	symptom = NULL;
}

static void try_fault(const struct fault *fault)
{
	start_afresh();
	fault->run();
	expect(!ts.seen.malformed, "position off the axes");
	expect(log_count(strrchr(rig_device(), '/') + 1) <= MAX_LOG_LINES, "log flooded");
	if (!symptom)
		expect(touch_returns(&ts, 3000), "touch dead afterwards");
	conclude(fault->name);
}

int main(int argc, char **argv)
{
	char model[16];

	touch_open(&ts);
	snprintf(model, sizeof(model), "%s", read_key(RIG_DIR "stats", "touch.model"));

	if (argc == 3 && !strcmp(argv[1], "size")) {
		middle_stays_in_the_middle();
		conclude(argv[2]);
		return ktap_done();
	}

	for (const struct fault *f = faults; f < faults + ARRAY_SIZE(faults); f++)
		if (!f->model || !strcmp(f->model, model))
			try_fault(f);

	return ktap_done();
}
