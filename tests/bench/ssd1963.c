// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963 in the benchmark: PANEL[,pi=2..5|zero2][,bus-width=8][,cycle-ns=N]
 * ssd1963-generic also takes hactive and vactive.
 *
 * The nominal profile drives the registers of a Pi 4. The slow one goes through
 * gpiolib on a Pi 5, the only board with a published time for that.
 *
 * A frame's commands are recorded, then replayed to the bus while the timer is paused.
 * So cpu_ms leaves out the strobing, which keeps a core busy for 1 / fps.
 */

#include "../host/ssd1963/board.h"
#include "bench.h"

/* Room for a window for every few pixels. */
#define RECORDING_WORDS	(16 * SSD1963_MAX_WIDTH * SSD1963_MAX_HEIGHT)

/* For each command: its code, its length in bytes, and its data. */
static u16 *recording, *recording_end;

static int record(struct mipi_dbi *dbi, u8 *cmd, u8 *param, size_t num)
{
	if (recording_end + 2 + DIV_ROUND_UP(num, 2) > recording + RECORDING_WORDS)
		return -ENOSPC;

	*recording_end++ = *cmd;
	*recording_end++ = num;
	memcpy(recording_end, param, num);
	recording_end += DIV_ROUND_UP(num, 2);

	return 0;
}

static int replay(void)
{
	u16 *at;
	int ret = 0;

	for (at = recording; at < recording_end && !ret; at += 2 + DIV_ROUND_UP(at[1], 2))
		ret = ssd1963_command(&board.chip, at[0], &at[2], at[1]);
	gpio_block_drain(&board.block);

	return ret;
}

static int ssd1963_bench_flush(struct bench_panel *panel, struct star_update *update)
{
	struct ssd1963_chip *chip = &board.chip;
	struct mipi_dbi dbi = chip->dbi;
	int ret;

	recording_end = recording;
	chip->dbi.command = record;
	ret = ssd1963_draw(chip, update);
	chip->dbi = dbi;

	bench_pause();
	if (!ret)
		ret = replay();
	if (!ret && !chip->active)
		ret = ssd1963_set_active(chip, true);
	gpio_block_drain(&board.block);
	bench_resume();

	return ret;
}

/* The driver's limits refuse a size that the chip cannot show. */
static void resize(struct ssd1963_panel *module)
{
	struct ssd1963_axis *h = &module->h, *v = &module->v;

	h->active = min_t(u64, bench_param("hactive", h->active), U32_MAX);
	v->active = min_t(u64, bench_param("vactive", v->active), U32_MAX);
	module->pixel_hz = 54 * (h->active + h->front + h->sync + h->back) *
			   (v->active + v->front + v->sync + v->back);
}

static void ssd1963_bench_start(struct bench_panel *panel, const char *name, bool slow)
{
	static const struct gpio_block_board *const pis[] = {
		[2] = &gpio_block_pi2, &gpio_block_pi3, &gpio_block_pi4, &gpio_block_pi5,
	};
	struct ssd1963_panel module = board_rff500q(bench_param("bus-width", 16));
	const struct bench_pi *named = bench_param_pi();
	unsigned int pi = named ? named->generation : slow ? 5 : 4;

	if (slow && pi != 5)
		bench_die("pi=%s: the slow profile is a Pi 5's", named->name);
	module.cycle_ns = min_t(u64, bench_param("cycle-ns", module.cycle_ns), U32_MAX);
	if (!strcmp(name, "ssd1963-generic"))
		resize(&module);

	board_build(&(struct board_wiring){ pis[pi], .gpiolib = slow }, &module);
	model_set(board.model, "pclk_min_hz", module.pixel_hz - 100);
	board.model->ops->power(board.model, true);
	if (ssd1963_start(&board.chip))
		bench_die("%s", board.chip.error.text);

	recording = bench_alloc(RECORDING_WORDS * sizeof(*recording));
	*panel = (struct bench_panel){
		.model = board.model,
		.width = module.h.active,
		.height = module.v.active,
		.cpp = ssd1963_cpp(&board.chip),
		.wire_cpp = module.bus_width == 16 ? 2 : 3,
		.dithers = true,
	};
}

static void ssd1963_bench_stop(struct bench_panel *panel)
{
	free(recording);
	board_free();
}

const struct bench_backend bench_backend = {
	.start = ssd1963_bench_start,
	.flush = ssd1963_bench_flush,
	.counters = (const char *const[]){ "write_cycles", "windows", NULL },
	.stop = ssd1963_bench_stop,
};
