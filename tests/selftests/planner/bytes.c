// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark tells the truth: given the same frames, the module puts as many
 * bytes on the wire. Plans depend on the bus, so the benchmark runs here in the
 * guest, on a bus like the one that the driver has measured. Dither is off, so
 * that every pixel of the glass can be compared with the frame.
 */

#include <stdio.h>
#include <string.h>

#include "../../bench/workloads.c"
#include "screen.h"

#define FRAMES		4
#define TRACE		"/tmp/trace"

static const char *const names[] = { "page-scroll", "chart", "window-drag", "page-switch" };

/* Leaves the frames in the trace. Returns the mean bytes of all but the first. */
static long long module_bytes(struct screen *screen, struct buffer *buffer,
			      const struct workload *workload)
{
	struct canvas canvas = { (uint32_t *)buffer->map, buffer->width, buffer->height };
	FILE *trace = fopen(TRACE, "w");
	long long start = 0;
	int n;

	if (!trace || buffer->pitch != buffer->width * 4)
		ktap_bail("cannot record a trace");

	for (n = 0; n < FRAMES; n++) {
		workload->draw(&canvas, n);
		CHECK_EQ(fwrite(canvas.pixels, buffer->pitch, buffer->height, trace),
			 buffer->height);
		if (n == 1)
			start = rig_stat("bytes");
		CHECK_EQ(screen_dirty(screen, buffer, NULL, 0), 0);
		CHECK(driver_idle(rig_patience_ms()));
	}
	CHECK_EQ(fclose(trace), 0);

	return (rig_stat("bytes") - start) / (FRAMES - 1);
}

static long long bench_bytes(void)
{
	long long rate = driver_stat("spi_bytes_per_s");
	long long select_ns = driver_stat("spi_transaction_ns") - 3000000000 / rate;
	char command[160], line[300] = "";
	const char *field;
	FILE *bench;

	snprintf(command, sizeof(command),
		 "bench-eve raystar-rff500f,dither=off,speed=%lld,transaction-ns=%lld nominal t <%s",
		 rate < 3750000 ? rate * 8 : 30000000, select_ns > 0 ? select_ns : 0, TRACE);
	bench = popen(command, "r");
	if (!bench)
		ktap_bail("cannot run the benchmark");
	CHECK(fgets(line, sizeof(line), bench));
	CHECK_EQ(pclose(bench), 0);
	field = strstr(line, "bytes_per_frame=");

	return field ? atoll(strchr(field, '=') + 1) : -1;
}

int main(void)
{
	struct screen screen;
	struct buffer buffer;
	long long deviations = 0;
	unsigned int i;

	screen_open(&screen);
	buffer_create(&screen, &buffer, DRM_FORMAT_XRGB8888);
	CHECK_EQ(screen_show(&screen, &buffer, 0, 0), 0);
	CHECK(driver_says("planner=1"));
	CHECK_RANGE(driver_stat("copy_bytes_per_s"), 42000000, 58000000);
	CHECK_RANGE(driver_stat("spi_bytes_per_s") * 8, rig_stat("display.spi_hz") * 0.9,
		    rig_stat("display.spi_hz") * 1.02);
	ktap_result("the chip and the bus are measured; a write costs %lld ns",
		    driver_stat("spi_transaction_ns"));

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		const struct workload *workload = workloads;
		long long module, bench;

		while (strcmp(workload->name, names[i]))
			workload++;
		module = module_bytes(&screen, &buffer, workload);
		CHECK(glass_shows(&buffer));
		bench = bench_bytes();
		/* So few frames are noisy: a nearly even choice may go either way. */
		CHECK_RANGE(module, bench * 90 / 100, bench * 110 / 100);
		deviations += llabs(module - bench) * 1000 / (bench ?: 1);
		ktap_result("%s: the module sends %lld bytes a frame, the benchmark %lld",
			    names[i], module, bench);
	}

	deviations /= ARRAY_SIZE(names);
	CHECK_RANGE(deviations, 0, 50);
	ktap_result("they differ by %.1f %% on average, and may by 5", deviations / 10.0);

	return ktap_done();
}
