// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's harness: bench-DRIVER PANEL[,param=value...] PROFILE [NAME]
 *
 * With NAME it reads frames from standard input, else it draws the workloads.
 * Each frame takes the display core's path for a client that gives no damage.
 *
 * In the environment, ONLY has patterns that pick workloads, and:
 *   BENCH_RECORD=FOLDER  only saves the client's frames there, and prints name and size
 *   BENCH_COUNT=1        in the rig, where a nanosecond is an instruction: reads such
 *                        frames, and reports the CPU's part. It never looks at the glass
 */

#include <fnmatch.h>
#include <time.h>

#include "../../drivers/display/star-pixels.h"
#include "../../drivers/display/star-shadow.h"
#include "bench.h"
#include "exact.h"
#include "quality.h"
#include "workloads.h"

#define MAX_COUNTERS	8
#define SPAN_OVERHEAD	16	/* bytes that the spans baseline pays for a run */

struct totals {
	u64 bytes;
	u64 box;
	u64 spans;
	u64 model_ns;
	u64 cpu_ns;
	u64 memcpy_ns;
	u64 lossy_frames;
	u64 lossy_cpu_ns;
	double psnr_db;
	u64 counters[MAX_COUNTERS];
};

struct run {
	struct bench_panel panel;
	struct star_shadow shadow;
	struct star_update update;
	struct canvas client;
	u32 *wanted;		/* the client's picture as it should lie on the glass */
	u32 *exact;		/* that picture once it is dithered */
	u32 *copy;
	u32 *glass;
	unsigned int frames;
	u64 wrong;
	u64 settle_ns;
	size_t memory;
	struct stillness still;
	FILE *recording;
	struct totals sum;
};

static const char *panel_spec, *panel_name, *profile, *record_folder, *vector;
static u64 cpu_total, cpu_since, clock_ns = U64_MAX;
static unsigned long mips;
static bool timing, counting;

void bench_die(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	fputs("bench: ", stderr);
	vfprintf(stderr, fmt, args);
	fputc('\n', stderr);
	va_end(args);
	exit(1);
}

void *bench_alloc(size_t size)
{
	void *memory = malloc(size);

	if (!memory)
		bench_die("out of memory");

	/* Unlike calloc(), this takes the page faults now and off the clock. */
	explicit_bzero(memory, size);

	return memory;
}

static u64 thread_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);

	return (u64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

/* Reading the clock is a system call, whose least cost is left out. */
static void calibrate(void)
{
	int i;

	for (i = 0; i < 1000; i++) {
		u64 before = thread_ns();

		clock_ns = min(clock_ns, thread_ns() - before);
	}
}

static u64 elapsed(u64 since)
{
	return max(thread_ns() - since, clock_ns) - clock_ns;
}

void bench_pause(void)
{
	u64 ns;

	if (!timing)
		return;

	ns = elapsed(cpu_since);
	cpu_total += ns;
	if (counting && mips && bench_backend.spend)
		bench_backend.spend(ns * 1000 / mips);
}

void bench_resume(void)
{
	if (timing)
		cpu_since = thread_ns();
}

/* Memory that the display core would take too. */
static void *core_alloc(struct run *run, size_t size)
{
	run->memory += size;

	return bench_alloc(size);
}

static void start(struct run *run)
{
	struct bench_panel *panel = &run->panel;
	const struct bench_pi *pi = bench_param_pi();
	size_t pixels;
	bool dither;

	*run = (struct run){};
	vector = bench_use_vector(bench_param("vector", 1));
	bench_backend.start(panel, panel_name, !strcmp(profile, "slow"));
	mips = bench_param("mips", pi ? pi->mips : 0);
	dither = panel->dithers && bench_param("dither", 1);
	bench_refuse_unknown(panel_name);

	pixels = panel->width * panel->height;
	star_shadow_init(&run->shadow,
			 core_alloc(run, star_shadow_size(panel->width, panel->height)),
			 panel->width, panel->height);
	run->shadow.rotation = panel->turns ? 0 : panel->rotation;
	run->shadow.dither = dither && panel->cpp == 2;
	run->update.next.cpp = panel->cpp;
	run->update.glass.cpp = panel->cpp;
	run->update.next.pixels = core_alloc(run, pixels * panel->cpp);
	run->update.glass.pixels = core_alloc(run, pixels * panel->cpp);
	if (panel->lossy)
		run->update.source.pixels = core_alloc(run, pixels * STAR_SOURCE_CPP);
	run->update.rows = core_alloc(run, max(panel->width, panel->height) *
					   sizeof(struct star_row));
	run->client = (struct canvas){ bench_alloc(pixels * 4), panel->width, panel->height };
	if (panel->rotation % 180)
		swap(run->client.width, run->client.height);
	run->wanted = bench_alloc(pixels * 4);
	run->exact = bench_alloc(pixels * 4);
	run->copy = bench_alloc(pixels * 4);
	run->glass = bench_alloc(MODEL_MAX_PIXELS * 4);
	star_shadow_set_format(&run->shadow, run->client.width, run->client.height, 4);
	stillness_init(&run->still, panel->width, panel->height);
}

static void turn(const struct canvas *from, const struct canvas *to, unsigned int rotation)
{
	const struct star_frame frame = { to->pixels, to->width, to->height, 4 };

	for (int y = 0; y < from->height; y++)
		star_frame_put_line(&frame, rotation, 0, y, from->pixels + y * from->width, 4,
				    from->width);
}

static struct canvas wanted(const struct run *run)
{
	return (struct canvas){ run->wanted, run->panel.width, run->panel.height };
}

static void count_baselines(struct run *run)
{
	const struct star_update *update = &run->update;
	unsigned int cpp = run->panel.wire_cpp, y;
	struct star_span box = {};

	for (y = update->y1; y < update->y2; y++) {
		struct star_span span = {};

		while (star_update_next_run(update, y, SPAN_OVERHEAD / cpp, &span)) {
			run->sum.spans += SPAN_OVERHEAD + (span.x2 - span.x1) * cpp;
			star_span_extend(&box, span.x1, span.x2);
		}
	}
	run->sum.box += (box.x2 - box.x1) * (update->y2 - update->y1) * cpp;
}

static void draw(struct run *run)
{
	const struct canvas *client = &run->client;
	struct star_update *update = &run->update;
	int ret;

	star_shadow_put(&run->shadow, client->pixels, client->width * 4, NULL);
	star_shadow_take(&run->shadow, update);
	if (!star_update_narrow(update))
		return;

	if (!counting) {
		bench_pause();
		count_baselines(run);
		bench_resume();
	}

	do {
		ret = bench_backend.flush(&run->panel, update);
	} while (ret > 0 && star_update_narrow(update));
	if (ret < 0)
		bench_die("frame %u: %s", run->frames, strerror(-ret));
	star_update_mark_sent(update);
}

/* A lossy frame has colours between these, which show although they round to the right one. */
static bool is_rgb565(u32 colour)
{
	return (colour & 0x070307) == ((colour >> 5 & 0x070007) | (colour >> 6 & 0x000300));
}

/* Compare the glass with the frame. Returns the wrong pixels, and sums the squared errors. */
static u64 compare(struct run *run, u64 *squares)
{
	const struct bench_panel *panel = &run->panel;
	struct model_glass glass = { .pixels = run->glass };
	u32 mask = panel->cpp == 2 ? 0xf8fcf8 : 0xffffff;
	unsigned int scale = panel->scale ?: 1, x, y;
	u64 wrong = 0;

	if (bench_backend.settle)
		bench_backend.settle(&run->panel);
	panel->model->ops->glass(panel->model, &glass);
	if (glass.width != panel->width * scale || glass.height != panel->height * scale)
		bench_die("the glass shows %ux%u pixels", glass.width, glass.height);

	for (y = 0; y < glass.height; y++) {
		const u32 *row = run->wanted + y / scale * panel->width;
		const u32 *exact = run->shadow.dither ? run->exact + (row - run->wanted) : row;
		const u32 *got = glass.pixels + y * glass.width;

		for (x = 0; x < glass.width; x++) {
			u32 want = row[scale == 1 ? x : x / scale];
			bool differs = (got[x] ^ exact[scale == 1 ? x : x / scale]) & mask;

			wrong += differs;
			if (differs || (panel->lossy && !is_rgb565(got[x])))
				run->still.inexact[y / scale * panel->width + x / scale] = 1;
			for (int shift = 0; squares && shift < 24; shift += 8) {
				int error = (u8)(got[x] >> shift) - (u8)(want >> shift);

				*squares += error * error;
			}
		}
	}

	return wrong;
}

/*
 * The next frame follows at once, and may have to wait for this one's swap. So
 * the model is put back after it has run on to show the frame.
 */
static double measure_psnr(struct run *run)
{
	const struct bench_panel *panel = &run->panel;
	unsigned int scale = panel->scale ?: 1;
	size_t size = panel->model->ops->size;
	void *saved = memcpy(bench_alloc(size), panel->model, size);
	u64 squares = 0;

	compare(run, &squares);
	memcpy(panel->model, saved, size);
	free(saved);

	return bench_psnr_db(squares, panel->width * panel->height * scale * scale);
}

/* With BENCH_GLASS=FOLDER, save the glass there as it was last seen. */
static void save_glass(const struct run *run, const char *trace, const char *stage)
{
	unsigned int scale = run->panel.scale ?: 1;
	size_t pixels = run->panel.width * run->panel.height * scale * scale;
	const char *folder = getenv("BENCH_GLASS");
	char *path;
	FILE *file;

	if (!folder)
		return;

	if (asprintf(&path, "%s/%s-%s.xrgb", folder, trace, stage) < 0)
		bench_die("out of memory");
	file = fopen(path, "w");
	if (!file || fwrite(run->glass, 4, pixels, file) != pixels || fclose(file))
		bench_die("%s: %s", path, strerror(errno));
	free(path);
}

static void rest(struct run *run, const char *trace)
{
	u64 start = run->panel.model->now;
	int ret;

	save_glass(run, trace, "last");
	ret = bench_backend.rest(&run->panel, &run->update);
	if (ret)
		bench_die("after the last frame: %s", strerror(-ret));
	run->settle_ns = run->panel.model->now - start;
	run->wrong = compare(run, NULL);
	save_glass(run, trace, "settled");
}

/* Add the model's figures to the totals, or with a sign of -1 take them off. */
static void count_model(struct run *run, int sign)
{
	const char *const *names = bench_backend.counters;
	struct model *model = run->panel.model;
	unsigned int i;
	u64 value;

	run->sum.bytes += sign * model->bytes;
	run->sum.model_ns += sign * model->now;
	if (run->panel.lossy)
		run->sum.lossy_frames += sign * bench_backend.lossy_frames(&run->panel);
	for (i = 0; names && names[i]; i++) {
		if (i == MAX_COUNTERS || model_count(model, names[i], &value))
			bench_die("cannot count '%s'", names[i]);
		run->sum.counters[i] += sign * value;
	}
}

static void record(struct run *run, const char *trace)
{
	size_t pixels = run->panel.width * run->panel.height;
	char *path;

	if (!run->frames++) {
		if (asprintf(&path, "%s/%s", record_folder, trace) < 0)
			bench_die("out of memory");
		run->recording = fopen(path, "w");
		free(path);
	}
	if (!run->recording || fwrite(run->client.pixels, 4, pixels, run->recording) != pixels ||
	    fflush(run->recording))
		bench_die("%s/%s: %s", record_folder, trace, strerror(errno));
}

static void look(struct run *run)
{
	struct canvas picture = wanted(run);

	stillness_add(&run->still, &picture, !run->frames);
	if (run->shadow.dither)
		exact_picture(&run->client, run->panel.rotation, true, run->exact);
	if (run->panel.lossy)
		run->sum.psnr_db += measure_psnr(run);
	else
		run->wrong += compare(run, NULL);
}

static void frame(struct run *run, const char *trace)
{
	u64 lossy_frames = run->sum.lossy_frames, before;

	if (record_folder) {
		record(run, trace);
		return;
	}

	before = thread_ns();
	memcpy(run->copy, run->client.pixels, run->panel.width * run->panel.height * 4);
	run->sum.memcpy_ns += elapsed(before);

	count_model(run, -1);
	timing = true;
	cpu_total = 0;
	bench_resume();
	draw(run);
	bench_pause();
	timing = false;
	count_model(run, 1);
	run->sum.cpu_ns += cpu_total;
	if (run->sum.lossy_frames != lossy_frames)
		run->sum.lossy_cpu_ns += cpu_total;

	if (!counting)
		look(run);
	else if (!run->panel.lossy && bench_backend.settle)
		bench_backend.settle(&run->panel);
	if (!run->frames++)
		run->sum = (struct totals){};
}

static void print_rate(const char *key, double fps)
{
	printf(" %s=%.*f", key, fps < 1 ? 4 : 2, fps);
}

static void print_counts(const struct run *run)
{
	const struct totals *sum = &run->sum;
	double n = run->frames - 1, ns = sum->model_ns;

	printf("vector=%s minstr_per_frame=%.2f", vector, sum->cpu_ns / n / 1e6);
	if (sum->lossy_frames)
		printf(" minstr_per_lossy_frame=%.2f", sum->lossy_cpu_ns / 1e6 / sum->lossy_frames);
	if (!mips)
		return;

	if (!bench_backend.spend)
		ns += sum->cpu_ns * 1000.0 / mips;
	print_rate("fps_with_cpu", n * 1e9 / ns);
	if (run->panel.lossy)
		printf(" lossy_share_with_cpu=%.2f", sum->lossy_frames / n);
}

static void print_figures(struct run *run, const char *trace)
{
	const char *const *names = bench_backend.counters;
	const struct bench_panel *panel = &run->panel;
	struct canvas picture = wanted(run), glass = { run->glass };
	const struct totals *sum = &run->sum;
	double n = run->frames - 1;
	unsigned int i;

	if (panel->lossy)
		rest(run, trace);
	glass.width = panel->width * (panel->scale ?: 1);

	printf("trace=%s panel=%s profile=%s frames=%u", trace, panel_spec, profile, run->frames);
	printf(" bytes_per_frame=%.0f box_bytes=%.0f spans_bytes=%.0f",
	       sum->bytes / n, sum->box / n, sum->spans / n);
	print_rate("fps", n * 1e9 / sum->model_ns);
	printf(" cpu_ms=%.3f cpu_vs_memcpy=%.1f wrong_pixels=%llu", sum->cpu_ns / n / 1e6,
	       (double)sum->cpu_ns / sum->memcpy_ns, run->wrong);
	if (panel->lossy) {
		printf(" psnr_db=%.1f settle_ms=%.0f", sum->psnr_db / n, run->settle_ns / 1e6);
		printf(" lossy_share=%.2f inexact_still_pixels=%u", sum->lossy_frames / n,
		       stillness_count(&run->still));
	}
	for (i = 0; names && names[i]; i++)
		printf(" %s_per_frame=%.1f", names[i], sum->counters[i] / n);
	printf(" banding=%.2f", banding(&picture, &glass));
	if (panel->memory)
		printf(" memory_bytes=%zu", run->memory + panel->memory);
}

/* Returns whether the pictures were right and the chip's rules were kept. */
static bool finish(struct run *run, const char *trace)
{
	const struct model *model = run->panel.model;
	bool ok;

	if (run->recording) {
		fclose(run->recording);
		printf("%s %d %d", trace, run->client.width, run->client.height);
	} else if (counting) {
		print_counts(run);
	} else {
		print_figures(run, trace);
	}
	putchar('\n');
	fflush(stdout);
	ok = !run->wrong && !model->violations;
	if (model->violations)
		fprintf(stderr, "bench: %llu violations, the last %s: %s\n",
			model->violations, model->rule, model->detail);

	bench_backend.stop(&run->panel);
	free(run->shadow.frame.pixels);
	free(run->update.source.pixels);
	free(run->update.next.pixels);
	free(run->update.glass.pixels);
	free(run->update.rows);
	free(run->client.pixels);
	free(run->wanted);
	free(run->exact);
	free(run->copy);
	free(run->glass);
	stillness_free(&run->still);

	return ok;
}

static bool run_trace(const char *name)
{
	struct canvas on_glass;
	struct run run;
	size_t size, got;

	start(&run);
	size = run.panel.width * run.panel.height * 4;
	on_glass = wanted(&run);
	while ((got = fread(counting ? run.client.pixels : run.wanted, 1, size, stdin)) == size) {
		if (!counting)
			turn(&on_glass, &run.client, (360 - run.panel.rotation) % 360);
		frame(&run, name);
	}

	if (ferror(stdin))
		bench_die("%s: %s", name, strerror(errno));
	if (got)
		bench_die("%s ends %zu bytes into frame %u; a %ux%u XRGB8888 frame has %zu",
			  name, got, run.frames + 1, run.panel.width, run.panel.height, size);
	if (run.frames < 2)
		bench_die("%s has %u frames; it needs at least 2", name, run.frames);

	return finish(&run, name);
}

static bool run_workload(const struct workload *workload)
{
	struct canvas on_glass;
	struct run run;

	start(&run);
	on_glass = wanted(&run);
	while (run.frames < workload->frames) {
		workload->draw(&run.client, run.frames);
		turn(&run.client, &on_glass, run.panel.rotation);
		frame(&run, workload->name);
	}

	return finish(&run, workload->name);
}

static bool is_picked(const char *name)
{
	char *patterns = strdupa(getenv("ONLY") ?: ""), *pattern = strtok(patterns, " ");
	bool picked = !pattern;

	for (; pattern; pattern = strtok(NULL, " "))
		picked |= !fnmatch(pattern, name, 0);

	return picked;
}

static bool run_workloads(void)
{
	const struct workload *lists[] = { bench_backend.workloads, workloads }, *workload;
	bool ok = true, any = false;

	for (unsigned int i = 0; i < ARRAY_SIZE(lists); i++) {
		for (workload = lists[i]; workload && workload->name; workload++) {
			if (!is_picked(workload->name))
				continue;
			ok &= run_workload(workload);
			any = true;
		}
	}
	if (!any)
		bench_die("no workload matches ONLY='%s'", getenv("ONLY"));

	return ok;
}

int main(int argc, char **argv)
{
	if (argc < 3 || argc > 4)
		bench_die("usage: %s PANEL[,param=value...] PROFILE [NAME <frames]", argv[0]);
	panel_name = bench_parse_panel(argv[1]);
	panel_spec = getenv("BENCH_PANEL") ?: argv[1];
	profile = argv[2];
	if (strcmp(profile, "nominal") && strcmp(profile, "slow"))
		bench_die("no profile '%s'; there are nominal and slow", profile);
	record_folder = getenv("BENCH_RECORD");
	counting = getenv("BENCH_COUNT");

	calibrate();

	return !(argc == 4 ? run_trace(argv[3]) : run_workloads());
}
