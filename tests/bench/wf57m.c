// SPDX-License-Identifier: GPL-2.0-only
/*
 * The WF57M's benchmark: the driver's planner and frames on the model, with
 * workloads in a real console font. $BENCH_FONT names that, an 8x16 PSF1 file.
 */

#include "../host/wf57m-fixture.h"
#include "bench.h"

#define GLYPH_WIDTH	8
#define GLYPH_HEIGHT	16
#define COLUMNS		(WF57M_WIDTH / GLYPH_WIDTH)
#define CELLS		(COLUMNS * WF57M_HEIGHT / GLYPH_HEIGHT)
#define PRINTABLE	('~' - '!' + 1)
#define CONSOLE_GREY	0xaaaaaa
#define BATCH		256

static struct wf57m_plan plan;
static struct fixture_link link_to_model;

static const u8 *glyph(unsigned int character)
{
	static struct {
		u8 magic[2], mode, height;
		u8 glyphs[256][GLYPH_HEIGHT];
	} font;

	if (!font.height) {
		const char *path = getenv("BENCH_FONT");
		FILE *file = path ? fopen(path, "rb") : NULL;

		if (!file || fread(&font, sizeof(font), 1, file) != 1 ||
		    memcmp(font.magic, "\x36\x04", 2) || font.height != GLYPH_HEIGHT)
			bench_die("BENCH_FONT must name an 8x16 font in the PSF1 format");
		fclose(file);
	}

	return font.glyphs[character];
}

/* Each printable character is as common as the next, and there are no spaces. */
static void text(const struct canvas *canvas, int first, int cells)
{
	int cell, x, y;

	memset(canvas->pixels, 0, FIXTURE_PIXELS * sizeof(*canvas->pixels));
	for (cell = 0; cell < cells; cell++) {
		const u8 *rows = glyph('!' + (first + cell) * 37 % PRINTABLE);
		u32 *corner = canvas->pixels + cell / COLUMNS * GLYPH_HEIGHT * WF57M_WIDTH +
			      cell % COLUMNS * GLYPH_WIDTH;

		for (y = 0; y < GLYPH_HEIGHT; y++)
			for (x = 0; x < GLYPH_WIDTH; x++)
				corner[y * WF57M_WIDTH + x] = rows[y] << x & 0x80 ? CONSOLE_GREY : 0;
	}
}

static void draw_clear(const struct canvas *canvas, int n)
{
	text(canvas, 0, n ? 0 : CELLS);
}

static void draw_character(const struct canvas *canvas, int n)
{
	text(canvas, 0, n);
}

static void draw_screen(const struct canvas *canvas, int n)
{
	text(canvas, 0, n ? CELLS : 0);
}

static void draw_scroll(const struct canvas *canvas, int n)
{
	text(canvas, n * COLUMNS, CELLS);
}

static enum wf57m_ends ends_param(void)
{
	const char *word = bench_param_word("ends", "unknown");

	if (!strcmp(word, "included"))
		return WF57M_ENDS_INCLUDED;
	if (!strcmp(word, "excluded"))
		return WF57M_ENDS_EXCLUDED;
	if (strcmp(word, "unknown"))
		bench_die("ends=%s: it must be unknown, included or excluded", word);

	return WF57M_ENDS_UNKNOWN;
}

static void start(struct bench_panel *panel, const char *name, bool slow)
{
	bool fast = bench_param("fast", 0);
	unsigned long speed = bench_param("speed", (fast ? 2 : 1) * HZ_PER_MHZ);

	if (speed < 10 * HZ_PER_KHZ || speed > 2 * HZ_PER_MHZ)
		bench_die("speed=%lu: it must be 10000 to 2000000", speed);

	plan.caps = (struct wf57m_caps){
		.pixels_only = bench_param("pixels-only", 0),
		.fill = bench_param("fill", 0),
		.lines = bench_param("lines", 0),
		.ends = ends_param(),
	};
	wf57m_plan_reset(&plan);

	link_to_model = fixture_connect(bench_param("uart", 0));
	link_to_model.spi_hz = speed;
	link_to_model.byte_gap_us = bench_param("byte-gap-us", fast ? 0 : WF57M_BYTE_GAP_US);
	link_to_model.busy_delay_us = bench_param("busy-delay-us", fast ? 0 : WF57M_BUSY_DELAY_US);
	link_to_model.ack_pause_ms = bench_param("ack-pause-ms", fast ? 0 : WF57M_ACK_PAUSE_MS);
	*panel = (struct bench_panel){ link_to_model.model, WF57M_WIDTH, WF57M_HEIGHT, 2, 2 };
	model_set(panel->model, "end_included", plan.caps.ends != WF57M_ENDS_EXCLUDED);
	if (slow) {
		model_set(panel->model, "command_us", 200);
		model_set(panel->model, "pixel_ns", 1000);
	}
}

static int flush(struct bench_panel *panel, struct star_update *update)
{
	struct wf57m_shape shapes[BATCH];
	unsigned int i, count = 0;

	wf57m_plan_begin(&plan, update);
	while (count < BATCH && wf57m_plan_next(&plan, &shapes[count]))
		count++;

	bench_pause();
	for (i = 0; i < count; i++)
		fixture_send(&link_to_model, &shapes[i]);
	bench_resume();

	return count == BATCH;
}

static void stop(struct bench_panel *panel)
{
	free(panel->model);
}

const struct bench_backend bench_backend = {
	.start = start,
	.flush = flush,
	.counters = (const char *const[]){ "commands", NULL },
	.workloads = (const struct workload[]){
		{ "clear", 2, draw_clear },
		{ "typed-character", PRINTABLE + 1, draw_character },
		{ "text-screen", 2, draw_screen },
		{ "text-scroll", 6, draw_scroll },
		{}
	},
	.stop = stop,
};
