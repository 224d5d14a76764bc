/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The benchmark: a driver's own update code, compiled for the host, against a
 * chip model. One program is built for each driver, from the shared harness and
 * a back end that defines bench_backend.
 */

#ifndef BENCH_H
#define BENCH_H

#include <math.h>

#include "../../drivers/common/star-vector.h"
#include "../../drivers/display/star-frame.h"
#include "../models/model.h"
#include "workloads.h"

/**
 * struct bench_panel - a chip that is ready to draw
 * @model: its bytes, clock, glass and violations are what gets reported
 * @width: of the frames, as they lie on the glass
 * @height: likewise
 * @cpp: bytes a pixel in the frames that the driver wants, 2 or 4
 * @wire_cpp: bytes a pixel on the wire, for the two baselines
 * @scale: how many times larger the glass shows a frame; 0 means 1
 * @rotation: degrees by which the client's picture is turned clockwise on the glass
 * @turns: the chip does that, not the display core
 * @dithers: the driver has the parameter "dither"
 * @lossy: frames may be inexact until the picture rests
 * @memory: bytes that the chip's driver takes, besides the display core's; 0 if unknown
 */
struct bench_panel {
	struct model *model;
	unsigned int width;
	unsigned int height;
	unsigned int cpp;
	unsigned int wire_cpp;
	unsigned int scale;
	unsigned int rotation;
	bool turns;
	bool dithers;
	bool lossy;
	size_t memory;
};

/**
 * struct bench_pi - a Raspberry Pi
 * @name: the value of the parameter "pi"
 * @generation: 2 to 5; a Zero 2 has the chip of a Pi 3
 * @mips: millions of instructions a second on one core; 0 if unknown
 */
struct bench_pi {
	const char *name;
	unsigned int generation;
	unsigned int mips;
};

/**
 * struct bench_backend - one driver on its model
 * @start: Set up a fresh model and the driver, before each trace. @name is the
 *	panel without its parameters; ask bench_param() for those. @slow picks
 *	the profile.
 * @flush: As the display core's hook. It moves the model's clock on by the time
 *	on the bus and any wait for the chip. It is called again for as long as
 *	it returns more than 0.
 * @settle: Let the glass catch up, off the clock. Optional.
 * @rest: No more frames come. Return 0 once the picture is exact, or an errno.
 *	Needed if the panel is lossy.
 * @lossy_frames: How many there were so far. Needed if the panel is lossy.
 * @spend: The CPU has worked for so long: move the model's clock on by what the
 *	bus did not hide. Optional; without it, nothing is hidden.
 * @counters: Counters of the model to print as NAME_per_frame; ends with NULL.
 *	Optional.
 * @workloads: Run before the shared ones; ends with an empty entry. Optional.
 * @stop: Free what @start allocated.
 */
struct bench_backend {
	void (*start)(struct bench_panel *panel, const char *name, bool slow);
	int (*flush)(struct bench_panel *panel, struct star_update *update);
	void (*settle)(struct bench_panel *panel);
	int (*rest)(struct bench_panel *panel, struct star_update *update);
	u64 (*lossy_frames)(struct bench_panel *panel);
	void (*spend)(u64 ns);
	const char *const *counters;
	const struct workload *workloads;
	void (*stop)(struct bench_panel *panel);
};

extern const struct bench_backend bench_backend;

/* Put these round calls into the model, so that cpu_ms is the driver's alone. */
void bench_pause(void);
void bench_resume(void);

const char *bench_parse_panel(const char *spec);
void bench_refuse_unknown(const char *panel);
/* The number in PANEL,name=number; a bare name and "on" are 1, and "off" is 0. */
unsigned long bench_param(const char *name, unsigned long fallback);
/* Likewise for a word. */
const char *bench_param_word(const char *name, const char *fallback);
/* The parameter "pi", or NULL. */
const struct bench_pi *bench_param_pi(void);

/* Zeroed memory, or the end of the program. */
void *bench_alloc(size_t size);
__printf(1, 2) _Noreturn void bench_die(const char *fmt, ...);

/* From the squared errors of all channels; 99 for none at all. */
static inline double bench_psnr_db(u64 squares, unsigned int pixels)
{
	return squares ? fmin(10 * log10(255.0 * 255 * 3 * pixels / squares), 99) : 99;
}

/* Other machines only imitate NEON, which is not worth timing. Returns the code's name. */
static inline const char *bench_use_vector(bool wanted)
{
#ifndef __aarch64__
	wanted = false;
#endif
	star_vector_enabled = wanted;

	return wanted ? "neon" : "none";
}

#endif
