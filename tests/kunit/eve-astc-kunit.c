// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ASTC encoder's two builds, on the CPU's own vector unit.
 */

#include <kunit/test.h>
#include <linux/module.h>

/* The suite has a switch of its own, and leaves the drivers' alone. */
#define star_vector_enabled eve_astc_test_vector

#include "../../drivers/eve/update/lossy/eve-astc.c"
#include "../../drivers/eve/update/lossy/eve-astc-fit.c"
#include "../../drivers/eve/update/lossy/eve-astc-format.c"
#include "eve-astc-blocks.h"

/* Several runs, and an edge. */
#define WIDTH		300
#define TILES		DIV_ROUND_UP(WIDTH, EVE_ASTC_TILE_SIDE)
#define BAND_BYTES	(TILES * EVE_ASTC_TILE_BYTES)
#define ROUNDS		60

bool star_vector_enabled;

static void both_builds_give_the_same_bytes(struct kunit *test)
{
	struct star_frame frame = { .width = WIDTH, .height = EVE_ASTC_TILE_SIDE };
	struct eve_astc *astc = kunit_kzalloc(test, sizeof(*astc), GFP_KERNEL);
	u8 *plain = kunit_kzalloc(test, BAND_BYTES, GFP_KERNEL);
	u8 *vector = kunit_kzalloc(test, BAND_BYTES, GFP_KERNEL);
	u32 seed = 1, round;

	star_vector_enabled = true;
	if (!star_vector_usable())
		kunit_skip(test, "this kernel or CPU has no NEON");

	frame.pixels = kunit_kzalloc(test, frame.width * frame.height * 4, GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, astc && plain && vector && frame.pixels);
	eve_astc_init(astc);

	for (round = 0; round < ROUNDS; round++) {
		frame.cpp = 2 + round % 3;
		astc_paint_hard_blocks(&frame, &seed);
		star_vector_enabled = true;
		eve_astc_encode_tiles(astc, &frame, 0, TILES, 0, vector);
		star_vector_enabled = false;
		KUNIT_ASSERT_FALSE(test, star_vector_usable());
		eve_astc_encode_tiles(astc, &frame, 0, TILES, 0, plain);
		KUNIT_ASSERT_MEMEQ_MSG(test, vector, plain, BAND_BYTES, "round %u", round);
	}
}

static struct kunit_case eve_astc_cases[] = {
	KUNIT_CASE(both_builds_give_the_same_bytes),
	{}
};

static struct kunit_suite eve_astc_suite = {
	.name = "eve-astc",
	.test_cases = eve_astc_cases,
};

kunit_test_suite(eve_astc_suite);

MODULE_DESCRIPTION("KUnit tests for the ASTC encoder's vector build");
MODULE_LICENSE("GPL");
