// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the benchmark takes for motion, and so for still pixels.
 */

#include "../bench/bench.h"
#include "../bench/quality.h"
#include "ktap.h"

#define SIDE	64

void *bench_alloc(size_t size)
{
	return calloc(1, size);
}

/* The glass is wrong everywhere, while the middle pixel changes at this interval. */
static unsigned int still_pixels(int interval)
{
	struct canvas frame = { bench_alloc(SIDE * SIDE * 4), SIDE, SIDE };
	struct stillness still;
	unsigned int count;

	stillness_init(&still, SIDE, SIDE);
	for (int n = 0; n < 20; n++) {
		frame.pixels[0] = 0x123456 + (n << 24);
		frame.pixels[SIDE / 2 * (SIDE + 1)] = n / interval;
		stillness_add(&still, &frame, !n);
	}
	CHECK_EQ(stillness_count(&still), 0);
	memset(still.inexact, 1, SIDE * SIDE);
	count = stillness_count(&still);
	stillness_free(&still);
	free(frame.pixels);

	return count;
}

static void motion_excuses_16_pixels_around_it(void)
{
	CHECK_EQ(still_pixels(1), SIDE * SIDE - 33 * 33);
	CHECK_EQ(still_pixels(2), SIDE * SIDE - 33 * 33);
}

static void a_slow_counter_is_not_motion(void)
{
	CHECK_EQ(still_pixels(3), SIDE * SIDE);
	CHECK_EQ(still_pixels(6), SIDE * SIDE);
}

int main(void)
{
	RUN(motion_excuses_16_pixels_around_it);
	RUN(a_slow_counter_is_not_motion);

	return ktap_done();
}
