// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark matches the module: given the same frames, the module makes as many
 * write cycles as the benchmark's slow profile, which also goes through gpiolib.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "screen.h"

#define FRAMES	7
#define TRACE	"/tmp/trace"
#define KEY	"write_cycles_per_frame="

static struct screen screen;
static struct buffer buffer;

/* Show frames and save them in TRACE. Returns the mean cycles of all but the first. */
static long long module_cycles(void)
{
	FILE *trace = fopen(TRACE, "w");
	long long start = 0;
	int n, i;

	if (!trace || buffer.pitch != buffer.width * 4)
		ktap_bail("cannot record a trace");

	for (n = 0; n < FRAMES; n++) {
		buffer_scribble(&buffer);
		for (i = 0; i < 60; i++)
			buffer_put(&buffer, ktap_below(buffer.width), ktap_below(buffer.height),
				   ktap_random());
		CHECK_EQ(fwrite(buffer.map, buffer.pitch, buffer.height, trace), buffer.height);
		if (n == 1)
			start = rig_stat("display.write_cycles");
		CHECK_EQ(screen_dirty(&screen, &buffer, NULL, 0), 0);
		CHECK(driver_idle(rig_patience_ms()));
	}
	CHECK_EQ(fclose(trace), 0);

	return (rig_stat("display.write_cycles") - start) / (FRAMES - 1);
}

static long long bench_cycles(void)
{
	char command[160], line[400] = "";
	const char *field;
	FILE *bench;

	snprintf(command, sizeof(command),
		 "bench-ssd1963 ssd1963-generic,hactive=%u,vactive=%u,bus-width=%lld slow t <%s",
		 buffer.width, buffer.height, driver_stat("bus_width"), TRACE);
	bench = popen(command, "r");
	if (!bench)
		ktap_bail("cannot run the benchmark");
	CHECK(fgets(line, sizeof(line), bench));
	CHECK_EQ(pclose(bench), 0);
	field = strstr(line, KEY);

	return field ? atoll(field + strlen(KEY)) : -1;
}

int main(void)
{
	long long module, bench;

	screen_open(&screen);
	buffer_create(&screen, &buffer, DRM_FORMAT_XRGB8888);
	CHECK_EQ(screen_show(&screen, &buffer, 0, 0), 0);

	module = module_cycles();
	CHECK(glass_shows(&buffer));
	bench = bench_cycles();
	CHECK_RANGE(module, bench * 95 / 100, bench * 105 / 100);
	ktap_result("the module makes %lld cycles a frame, the benchmark %lld", module, bench);

	return ktap_done();
}
