// SPDX-License-Identifier: GPL-2.0-only
/*
 * ssd1963-wires STEP: a bad wire fails the probe with one line that names it.
 * Every STEP-th data line is tried, and the last.
 */

#include <stdio.h>
#include <stdlib.h>

#include "screen.h"

#define DB0_GPIO	8

static unsigned int width;

static void check_refused(const char *message)
{
	log_mark();
	CHECK(rig_bind() < 0);
	CHECK_MSG(log_count(message) == 1, "the log lacks \"%s\"", message);
	CHECK_EQ(rig_glass()->light, 0);
	rig("fault clear");
	/* Garbled commands break the chip's rules. */
	rig("forgive");
}

static void test_data_lines(const char *fault, const char *format, unsigned int step)
{
	unsigned int last = width - 1 - (fault[0] == 'b'), line;
	char message[80];

	for (line = 0; line <= last; line++) {
		if (line % step && line != last)
			continue;
		rig("fault %s %u", fault, DB0_GPIO + line);
		snprintf(message, sizeof(message), format, line, line + 1);
		check_refused(message);
	}
	ktap_result("%s: the data line is named", fault);
}

static void a_dead_control_line_reads_as_no_chip(void)
{
	static const char *const faults[] = {
		"stuck-high 4", "stuck-high 5", "stuck-high 6", "stuck-high 7", "stuck-low 24",
		"unplug",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		rig("fault %s", faults[i]);
		check_refused("check power, RST, CS, RD, WR and D/C");
	}
}

static void half_a_bus_suggests_the_other_width(void)
{
	unsigned int line;

	for (line = 8; line < 16; line++)
		rig("fault open %u", DB0_GPIO + line);
	check_refused("DB8 to DB15 are open: wire them or set bus-width=8");
}

static void good_wires_pass(void)
{
	CHECK_EQ(rig_bind(), 0);
	CHECK(driver_idle(rig_patience_ms()));
	CHECK_EQ(rig_stat("violations"), 0);
}

static void a_wire_that_fails_in_use_is_named_and_recovers(void)
{
	struct screen screen;
	struct buffer buffer;
	char message[80];
	int tries;

	screen_open(&screen);
	buffer_create(&screen, &buffer, DRM_FORMAT_XRGB8888);
	buffer_paint(&buffer);
	CHECK_EQ(screen_show(&screen, &buffer, 0, 0), 0);
	CHECK(glass_shows(&buffer));

	log_mark();
	rig("fault stuck-high %u", DB0_GPIO + width - 2);
	snprintf(message, sizeof(message), "data line DB%u is stuck high", width - 2);
	for (tries = 0; tries < 30 && !log_count(message); tries++)
		sleep_ms(500);
	CHECK_EQ(log_count(message), 1);

	rig("fault clear");
	CHECK(glass_shows(&buffer));
	rig("forgive");
}

int main(int argc, char **argv)
{
	unsigned int step = argc == 2 ? atoi(argv[1]) : 0;

	if (!step)
		ktap_bail("usage: ssd1963-wires STEP");
	width = driver_stat("bus_width");
	if (rig_unbind())
		ktap_bail("cannot unbind");

	test_data_lines("stuck-low", "data line DB%u is stuck low", step);
	test_data_lines("stuck-high", "data line DB%u is stuck high", step);
	test_data_lines("open", "data line DB%u is open", step);
	test_data_lines("bridge", "data lines DB%u and DB%u are bridged", step);
	RUN(a_dead_control_line_reads_as_no_chip);
	if (width == 16)
		RUN(half_a_bus_suggests_the_other_width);
	RUN(good_wires_pass);
	RUN(a_wire_that_fails_in_use_is_named_and_recovers);

	return ktap_done();
}
