// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's harness: bench-DRIVER PANEL[,param=value...] PROFILE [NAME]
 *
 * With NAME it reads frames from standard input, else it draws the workloads.
 * Each frame takes the display core's path for a client that gives no damage.
 */

#include <math.h>
#include <time.h>

#include "../../drivers/display/star-pixels.h"
#include "../../drivers/display/star-shadow.h"
#include "bench.h"
#include "workloads.h"

#define MAX_PARAMS	16
#define MAX_COUNTERS	8
#define SPAN_OVERHEAD	16	/* bytes that the spans baseline pays for a run */
#define MAX_PSNR_DB	99	/* for a frame with no error at all */

struct totals {
	u64 bytes;
	u64 box;
	u64 spans;
	u64 model_ns;
	u64 cpu_ns;
	u64 memcpy_ns;
	double psnr_db;
	u64 counters[MAX_COUNTERS];
};

struct run {
	struct bench_panel panel;
	struct star_shadow shadow;
	struct star_update update;
	struct canvas client;
	u32 *wanted;		/* the client's picture as it should lie on the glass */
	u32 *copy;
	u32 *glass;
	unsigned int frames;
	u64 wrong;
	u64 settle_ns;
	struct totals sum;
};

static struct {
	const char *name;
	const char *value;
	bool known;
} params[MAX_PARAMS];

static const char *panel_spec, *panel_name, *profile;
static u64 cpu_total, cpu_since, clock_ns = U64_MAX;
static bool timing;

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
	if (timing)
		cpu_total += elapsed(cpu_since);
}

void bench_resume(void)
{
	if (timing)
		cpu_since = thread_ns();
}

static void parse_panel(const char *spec)
{
	char *rest = strdup(spec);
	unsigned int i;

	panel_spec = spec;
	panel_name = strsep(&rest, ",");
	for (i = 0; rest; i++) {
		char *value = strsep(&rest, ",");

		if (i == MAX_PARAMS)
			bench_die("more than %d parameters", MAX_PARAMS);
		params[i].name = strsep(&value, "=");
		params[i].value = value ?: "1";
	}
}

const char *bench_param_word(const char *name, const char *fallback)
{
	unsigned int i;

	for (i = 0; i < MAX_PARAMS && params[i].name; i++) {
		if (strcmp(params[i].name, name))
			continue;
		params[i].known = true;
		fallback = params[i].value;
	}

	return fallback;
}

unsigned long bench_param(const char *name, unsigned long fallback)
{
	const char *word = bench_param_word(name, NULL);
	unsigned long value;
	char *end;

	if (!word)
		return fallback;

	value = strtoul(word, &end, 0);
	if (*end || end == word || word[0] == '-')
		bench_die("%s=%s: not a number", name, word);

	return value;
}

static void start(struct run *run)
{
	struct bench_panel *panel = &run->panel;
	size_t pixels;
	unsigned int i;

	*run = (struct run){};
	bench_backend.start(panel, panel_name, !strcmp(profile, "slow"));
	for (i = 0; i < MAX_PARAMS && params[i].name; i++)
		if (!params[i].known)
			bench_die("%s has no parameter '%s' here", panel_name, params[i].name);

	pixels = panel->width * panel->height;
	star_shadow_init(&run->shadow, bench_alloc(star_shadow_size(panel->width, panel->height)),
			 panel->width, panel->height);
	run->shadow.rotation = panel->turns ? 0 : panel->rotation;
	run->update.next = (struct star_frame){ bench_alloc(pixels * panel->cpp), .cpp = panel->cpp };
	run->update.glass = (struct star_frame){ bench_alloc(pixels * panel->cpp), .cpp = panel->cpp };
	if (panel->lossy)
		run->update.source.pixels = bench_alloc(pixels * 4);
	run->update.rows = bench_alloc(max(panel->width, panel->height) * sizeof(struct star_row));
	run->client = (struct canvas){ bench_alloc(pixels * 4), panel->width, panel->height };
	if (panel->rotation % 180)
		swap(run->client.width, run->client.height);
	run->wanted = bench_alloc(pixels * 4);
	run->copy = bench_alloc(pixels * 4);
	run->glass = bench_alloc(MODEL_MAX_PIXELS * 4);
	star_shadow_set_format(&run->shadow, run->client.width, run->client.height, 4);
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

	bench_pause();
	count_baselines(run);
	bench_resume();

	do {
		ret = bench_backend.flush(&run->panel, update);
	} while (ret > 0 && star_update_narrow(update));
	if (ret < 0)
		bench_die("frame %u: %s", run->frames, strerror(-ret));
	star_update_mark_sent(update);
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
		const u32 *got = glass.pixels + y * glass.width;

		for (x = 0; x < glass.width; x++) {
			u32 want = row[scale == 1 ? x : x / scale];

			wrong += !!((got[x] ^ want) & mask);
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
	double peak = 255.0 * 255 * 3 * panel->width * panel->height * scale * scale;
	size_t size = panel->model->ops->size;
	void *saved = memcpy(bench_alloc(size), panel->model, size);
	u64 squares = 0;

	compare(run, &squares);
	memcpy(panel->model, saved, size);
	free(saved);

	return squares ? fmin(10 * log10(peak / squares), MAX_PSNR_DB) : MAX_PSNR_DB;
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
	for (i = 0; names && names[i]; i++) {
		if (i == MAX_COUNTERS || model_count(model, names[i], &value))
			bench_die("cannot count '%s'", names[i]);
		run->sum.counters[i] += sign * value;
	}
}

static void frame(struct run *run)
{
	u64 before = thread_ns();

	memcpy(run->copy, run->client.pixels, run->panel.width * run->panel.height * 4);
	run->sum.memcpy_ns += elapsed(before);

	count_model(run, -1);
	timing = true;
	cpu_total = 0;
	bench_resume();
	draw(run);
	bench_pause();
	timing = false;
	run->sum.cpu_ns += cpu_total;
	count_model(run, 1);

	if (run->panel.lossy)
		run->sum.psnr_db += measure_psnr(run);
	else
		run->wrong += compare(run, NULL);
	if (!run->frames++)
		run->sum = (struct totals){};
}

/* Returns whether the pictures were right and the chip's rules were kept. */
static bool finish(struct run *run, const char *trace)
{
	const char *const *names = bench_backend.counters;
	const struct model *model = run->panel.model;
	const struct totals *sum = &run->sum;
	double n = run->frames - 1, fps = n * 1e9 / sum->model_ns;
	unsigned int i;
	bool ok;

	if (run->panel.lossy)
		rest(run, trace);
	ok = !run->wrong && !model->violations;

	printf("trace=%s panel=%s profile=%s frames=%u", trace, panel_spec, profile, run->frames);
	printf(" bytes_per_frame=%.0f box_bytes=%.0f spans_bytes=%.0f",
	       sum->bytes / n, sum->box / n, sum->spans / n);
	printf(" fps=%.*f cpu_ms=%.3f cpu_vs_memcpy=%.1f wrong_pixels=%llu",
	       fps < 1 ? 4 : 2, fps, sum->cpu_ns / n / 1e6,
	       (double)sum->cpu_ns / sum->memcpy_ns, run->wrong);
	if (run->panel.lossy)
		printf(" psnr_db=%.1f settle_ms=%.0f", sum->psnr_db / n, run->settle_ns / 1e6);
	for (i = 0; names && names[i]; i++)
		printf(" %s_per_frame=%.1f", names[i], sum->counters[i] / n);
	putchar('\n');
	fflush(stdout);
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
	free(run->copy);
	free(run->glass);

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
	while ((got = fread(run.wanted, 1, size, stdin)) == size) {
		turn(&on_glass, &run.client, (360 - run.panel.rotation) % 360);
		frame(&run);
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
		frame(&run);
	}

	return finish(&run, workload->name);
}

int main(int argc, char **argv)
{
	const struct workload *workload;
	bool ok = true;

	if (argc < 3 || argc > 4)
		bench_die("usage: %s PANEL[,param=value...] PROFILE [NAME <frames]", argv[0]);
	parse_panel(argv[1]);
	profile = argv[2];
	if (strcmp(profile, "nominal") && strcmp(profile, "slow"))
		bench_die("no profile '%s'; there are nominal and slow", profile);

	calibrate();
	if (argc == 4)
		return !run_trace(argv[3]);

	for (workload = bench_backend.workloads; workload && workload->name; workload++)
		ok &= run_workload(workload);
	for (workload = workloads; workload->name; workload++)
		ok &= run_workload(workload);

	return !ok;
}
