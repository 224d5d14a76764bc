// SPDX-License-Identifier: GPL-2.0-only
/*
 * One fault on the SSD1963's bus, at step after step of a start, two updates and
 * a check. A seeded sample of the steps is tried; with an argument, every one.
 */

#include "screen.h"

#define RELOCK_MS	2000
/* Enough for a relock, and then a sweep of the picture. */
#define MAX_CHECKS	12

enum fault {
	NO_FAULT, ERROR, LATE_ERROR, FLIP_DATA, FLIP_DC, LOSE_STROBE, EXTRA_STROBE, FLIP_READ,
	NUM_FAULTS
};

static const struct {
	const char *name;
	unsigned int stride;
} faults[NUM_FAULTS] = {
	[ERROR] = { "a call that fails", 7 },
	[LATE_ERROR] = { "a call that fails after it has moved the pin", 7 },
	[FLIP_DATA] = { "a flipped bit", 1 },
	[FLIP_DC] = { "a flipped D/C", 1 },
	[LOSE_STROBE] = { "a lost strobe", 1 },
	[EXTRA_STROBE] = { "a doubled strobe", 1 },
	[FLIP_READ] = { "a misread bit", 5 },
};

static struct ssd1963_chip *const chip = &board.chip;
static enum fault armed;
static unsigned int countdown;

static bool should_inject(enum fault fault)
{
	if (fault != armed || countdown--)
		return false;
	armed = NO_FAULT;

	return true;
}

static void pulse_wr(void)
{
	board_set(BOARD_WR, 0);
	udelay(2);
	board_set(BOARD_WR, 1);
	udelay(2);
}

static void pulse_wr_with_flipped(unsigned int line)
{
	int level = board_get(line);

	board_set(line, !level);
	pulse_wr();
	board_set(line, level);
}

/* Called as WR is about to fall. Returns true if a faulty cycle replaced this one. */
static bool garble_cycle(void)
{
	if (should_inject(FLIP_DATA)) {
		pulse_wr_with_flipped(BOARD_DB0 + ktap_below(8));
	} else if (should_inject(FLIP_DC)) {
		pulse_wr_with_flipped(BOARD_DC);
	} else if (should_inject(EXTRA_STROBE)) {
		pulse_wr();
		pulse_wr();
	} else {
		return should_inject(LOSE_STROBE);
	}

	return true;
}

static int faulty_set(unsigned int line, int level)
{
	if (should_inject(ERROR))
		return -EIO;
	if (line != BOARD_WR || level || !garble_cycle())
		board_set(line, level);

	return should_inject(LATE_ERROR) ? -ETIMEDOUT : 0;
}

static int faulty_get(unsigned int line)
{
	return should_inject(ERROR) ? -EIO : board_get(line) ^ should_inject(FLIP_READ);
}

/* Restart after an error, as the display core does. The fault is over, so this must work. */
static void restart_after(int ret)
{
	if (ret)
		screen_start();
}

static void update(void)
{
	screen_scribble(3, 1, 9, 2);
	restart_after(screen_try_flush());
}

static void check(void)
{
	unsigned int interval_ms;
	int ret;

	ret = ssd1963_check(chip, &screen, &interval_ms);
	if (!ret)
		ret = screen_try_flush();
	restart_after(ret);
	fsleep(interval_ms * USEC_PER_MSEC);
}

static bool heals(void)
{
	unsigned int checks;

	for (checks = 0; checks < MAX_CHECKS && !screen_intact(); checks++)
		check();

	return screen_intact();
}

static int show_first_frame(void)
{
	int ret;

	star_update_invalidate(&screen, 0, screen.next.height);
	ret = screen_try_flush();
	if (ret)
		return ret;

	ret = ssd1963_set_active(chip, true);
	if (ret)
		return ret;

	return ssd1963_set_brightness(chip, 255);
}

/* Returns whether the fault was injected. */
static bool try_step(enum fault fault, unsigned int step)
{
	armed = fault;
	countdown = step;
	board.model->violations = 0;

	CHECK_MSG(!ssd1963_start(chip), "step %u fails the start: %s", step, chip->error.text);
	restart_after(show_first_frame());
	update();
	if (armed)
		check();
	if (armed)
		return false;

	/* An error is seen at once, and no wrong word gets to the chip. */
	if (fault == ERROR || fault == LATE_ERROR) {
		CHECK_MSG(screen_intact(), "the error at step %u went unnoticed", step);
		/* Without RST the chip sees that a command was cut short. */
		CHECK_MSG(!board.model->violations || !chip->reset, "step %u: %s: %s", step,
			  board.model->rule, board.model->detail);
		return true;
	}

	/* Some damage shows only in the next update. */
	CHECK_MSG(heals(), "the glitch at step %u stays", step);
	update();
	CHECK_MSG(heals(), "the glitch at step %u corrupts later updates", step);

	return true;
}

static void test_fault(enum fault fault, unsigned int stride, unsigned int width, bool bare)
{
	struct board_wiring wiring = { &gpio_block_pi4, true, bare, bare, bare };
	struct ssd1963_panel panel = screen_small_panel(width);
	unsigned int step, tried = 0;

	panel.h.active = 16;
	panel.v.active = 4;
	panel.pixel_hz = 60000;
	panel.pwm_hz = 218;
	panel.relock_ms = RELOCK_MS;
	screen_open(&wiring, &panel);
	screen_switch("light", 2);
	screen_power_on();
	board.set = faulty_set;
	board.get = faulty_get;

	for (step = ktap_below(stride); try_step(fault, step); step += stride)
		tried++;
	armed = NO_FAULT;
	CHECK(tried);
	/* Only with RD does a glitch show during the start. A misread bit is just read again. */
	CHECK_EQ(!!chip->stats.recovered_start,
		 fault <= LATE_ERROR || (!bare && fault != FLIP_READ));

	screen_close();
	ktap_result("%u bits, %s: %s, at %u steps", width,
		    bare ? "no CS, RD or RST" : "all lines", faults[fault].name, tried);
}

/* After an error the chip may be driving the data lines, or take them for a command. */
static void stop_after_an_error_breaks_no_rule(void)
{
	struct board_wiring wiring = { &gpio_block_pi4, true };
	struct ssd1963_panel panel = screen_small_panel(16);
	unsigned int step = 0;

	panel.v.active = 2;
	panel.pixel_hz = 100000;
	screen_open(&wiring, &panel);
	screen_power_on();
	board.set = faulty_set;

	for (;; step++) {
		armed = ERROR;
		countdown = step;
		if (ssd1963_pll_verify_rate(chip) == SSD1963_MATCH)
			break;
		ssd1963_stop(chip);
		CHECK_EQ(screen_brightness(), 0);
		screen_start();
		screen_check();
	}
	CHECK(armed && step);
	armed = NO_FAULT;
	screen_close();
}

int main(int argc, char **argv)
{
	enum fault fault;

	for (fault = ERROR; fault < NUM_FAULTS; fault++) {
		unsigned int stride = argc > 1 ? 1 : faults[fault].stride;

		test_fault(fault, stride, 16, false);
		/* A pixel taken for a command can start deep sleep, which needs RD or RST to end. */
		if (fault != FLIP_DC && fault != FLIP_READ)
			test_fault(fault, stride, 8, true);
	}
	RUN(stop_after_an_error_breaks_no_rule);

	return ktap_done();
}
