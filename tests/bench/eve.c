// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's EVE back end; Documentation/performance.md has its parameters.
 */

#include "bench.h"
#include "eve-host.h"

static struct eve_host host;

static unsigned long param(const char *name, unsigned long fallback, unsigned long least,
			   unsigned long most)
{
	unsigned long value = bench_param(name, fallback);

	if (value < least || value > most)
		bench_die("%s=%lu is not from %lu to %lu", name, value, least, most);

	return value;
}

static void eve_bench_start(struct bench_panel *panel, const char *name, bool slow)
{
	unsigned int width = param("width", param("hactive", 800, 320, 1024), 320, 1024);
	unsigned int height = param("height", param("vactive", 480, 240, 512), 240, 512);
	unsigned int scale = 1 + param("half", 0, 0, 1);
	unsigned int rotation = param("rotate", 0, 0, 270);
	const char *motion = bench_param_word("motion", "off");
	const struct bench_pi *pi = bench_param_pi();

	if (strcmp(motion, "on") && strcmp(motion, "off") && strcmp(motion, "auto"))
		bench_die("motion=%s is not auto, on or off", motion);
	if (pi && pi->generation < 3)
		bench_die("pi=%s is not zero2, 3, 4 or 5", pi->name);
	if (rotation % 90)
		bench_die("rotate=%u is not 0, 90, 180 or 270", rotation);
	if (width % scale || height % scale)
		bench_die("half needs an even width and height");

	eve_host_init(&host, width, height);
	host.config.raw = param("raw", 0, 0, 1);
	host.config.lossy = strcmp(motion, "off");
	host.hz = param("speed", host.hz, 10000, host.hz);
	host.read_hz = param("read-speed", host.read_hz, 10000, 30000000);
	host.transaction_ns = param("transaction-ns", 0, 0, NSEC_PER_MSEC);
	if (pi)
		eve_host_set_pi(&host, pi->generation);
	if (rotation % 180 && !host.config.raw)
		eve_host_turn(&host, rotation);
	host.enter = bench_pause;
	host.leave = bench_resume;
	model_set(host.model, "chip", strcmp(name, "winstar-wf50f") ? 0x16 : 0x15);
	model_set(host.model, "profile", slow);
	model_set(host.model, "overlap", param("overlap", 0, 0, 2));
	if (eve_host_boot(&host))
		bench_die("%s", eve_update_error(host.updater));

	*panel = (struct bench_panel){
		.model = host.model,
		.width = width / scale,
		.height = height / scale,
		.cpp = 2,
		.wire_cpp = 2,
		.dithers = true,
		.scale = scale,
		.rotation = rotation,
		.lossy = host.config.lossy,
		.turns = host.config.rotation,
		.memory = eve_update_size() + EVE_IO_BUFFER_SIZE,
	};
}

static int eve_bench_flush(struct bench_panel *panel, struct star_update *update)
{
	return eve_update_flush(host.updater, update);
}

static void eve_bench_settle(struct bench_panel *panel)
{
	eve_host_settle(&host);
}

static int eve_bench_rest(struct bench_panel *panel, struct star_update *update)
{
	return eve_host_rest(&host, update);
}

static u64 eve_bench_lossy_frames(struct bench_panel *panel)
{
	return eve_host_stat(&host, "frames_lossy");
}

static void eve_bench_spend(u64 ns)
{
	eve_host_spend(&host, ns);
}

static void eve_bench_stop(struct bench_panel *panel)
{
	eve_host_free(&host);
}

const struct bench_backend bench_backend = {
	.start = eve_bench_start,
	.flush = eve_bench_flush,
	.settle = eve_bench_settle,
	.rest = eve_bench_rest,
	.lossy_frames = eve_bench_lossy_frames,
	.spend = eve_bench_spend,
	.workloads = animations,
	.stop = eve_bench_stop,
};
