// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963's clock arithmetic, limits and window planner.
 */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "../../drivers/ssd1963/ssd1963-plan.c"
#include "../../drivers/ssd1963/ssd1963-timing.c"
#include "../damage.h"

static const struct ssd1963_panel rff500q = {
	.h = { 800, 210, 20, 26 },
	.v = { 480, 22, 10, 13 },
	.pixel_hz = 30000000,
	.bus_width = 16,
	SSD1963_PANEL_DEFAULTS,
};

static struct ssd1963_setup accept(struct kunit *test, const struct ssd1963_panel *panel)
{
	struct star_error error = {};
	struct ssd1963_setup setup;

	KUNIT_ASSERT_EQ_MSG(test, ssd1963_setup_init(&setup, panel, &error), 0, "%s", error.text);

	return setup;
}

#define EXPECT_BYTES(got, ...) do {				\
	static const u8 want[] = { __VA_ARGS__ };		\
								\
	KUNIT_EXPECT_MEMEQ(test, got, want, sizeof(want));	\
} while (0)

static void rff500q_registers(struct kunit *test)
{
	struct ssd1963_setup setup = accept(test, &rff500q);

	EXPECT_BYTES(setup.pll, 0x1d, 0x02, 0x04);
	EXPECT_BYTES(setup.regs[SSD1963_REG_LSHIFT], 0x04, 0xcc, 0xcc);
	EXPECT_BYTES(setup.regs[SSD1963_REG_LCD_MODE], 0x20, 0, 0x03, 0x1f, 0x01, 0xdf, 0);
	EXPECT_BYTES(setup.regs[SSD1963_REG_HORI], 0x04, 0x1f, 0, 0x2e, 0x13, 0, 0, 0);
	EXPECT_BYTES(setup.regs[SSD1963_REG_VERT], 0x02, 0x0c, 0, 0x17, 0x09, 0, 0);
	EXPECT_BYTES(setup.regs[SSD1963_REG_GPIO_CONF], 0x0f, 0x01);
}

/* 5.3 MHz is the datasheet's worked example. */
static void pixel_clock_matches_the_datasheet(struct kunit *test)
{
	struct ssd1963_panel panel = rff500q;
	struct ssd1963_setup setup;

	panel.h.active = 320;
	panel.v.active = 240;
	panel.pixel_hz = 5300000;
	setup = accept(test, &panel);
	EXPECT_BYTES(setup.regs[SSD1963_REG_LSHIFT], 0x00, 0xd9, 0x16);
}

static void any_reference_gives_a_legal_pll(struct kunit *test)
{
	struct ssd1963_panel panel = rff500q;

	for (panel.reference_hz = 2500000; panel.reference_hz <= 50000000;
	     panel.reference_hz += 95000) {
		struct ssd1963_setup setup = accept(test, &panel);
		u32 vco = panel.reference_hz * (setup.pll[0] + 1);

		KUNIT_ASSERT_TRUE(test, vco > 250000000 && vco < 800000000);
		KUNIT_ASSERT_EQ(test, setup.pll_hz, vco / (setup.pll[1] + 1));
		KUNIT_ASSERT_TRUE(test, setup.pll_hz > 90000000 && setup.pll_hz <= 100000000);
		KUNIT_ASSERT_LE(test, abs_diff(setup.pixel_hz, panel.pixel_hz), 50);
	}
}

struct refusal {
	const char *error;
	size_t offset;
	u32 value;
};

#define REFUSAL(field, value, error) { error, offsetof(struct ssd1963_panel, field), value }

static const struct refusal refusals[] = {
	REFUSAL(h.active, 865, "hactive is 865"),
	REFUSAL(h.active, 15, "hactive is 15"),
	REFUSAL(v.active, 481, "vactive is 481"),
	REFUSAL(h.sync, 129, "hsync-len is 129"),
	REFUSAL(v.sync, 0, "vsync-len is 0"),
	REFUSAL(h.front, U32_MAX, "hfront-porch is 4294967295"),
	REFUSAL(h.back, 1019, "hback-porch is 2049"),
	REFUSAL(v.front, 1546, "vback-porch is 2049"),
	REFUSAL(pixel_hz, 100000001, "(clock-frequency) is 100000001"),
	REFUSAL(pixel_hz, 30000, "(clock-frequency) is 30000"),
	REFUSAL(reference_hz, 0, "reference-clock-hz is 0"),
	REFUSAL(reference_hz, 50000001, "reference-clock-hz is 50000001"),
	REFUSAL(cycle_ns, 29, "cycle-ns is 29"),
	REFUSAL(bus_width, 9, "bus-width is 9"),
	REFUSAL(panel_bits, 16, "panel-bits is 16"),
	REFUSAL(gpio_outputs, 16, "gpio-outputs is 16"),
	REFUSAL(gpio_levels, 16, "gpio-levels is 16"),
	REFUSAL(pwm_hz, 5, "pwm-hz is 5"),
	REFUSAL(pwm_hz, 1527, "pwm-hz is 1527"),
};

KUNIT_ARRAY_PARAM_DESC(refusal, refusals, error);

static void impossible_value_is_named(struct kunit *test)
{
	const struct refusal *refusal = test->param_value;
	struct ssd1963_panel panel = rff500q;
	struct star_error error = {};
	struct ssd1963_setup setup;

	memcpy((u8 *)&panel + refusal->offset, &refusal->value, sizeof(u32));
	KUNIT_EXPECT_EQ(test, ssd1963_setup_init(&setup, &panel, &error), -EINVAL);
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(error.text, refusal->error), "%s", error.text);
}

static void strobes_follow_clock_and_cycle(struct kunit *test)
{
	static const struct {
		u32 system_hz, cycle_ns;
		struct ssd1963_timing want;
	} cases[] = {
		{ 100000000, 30, { { 15, 15, 90, 35 } } },
		{ 100000000, 75, { { 50, 25, 150, 75 } } },
		{ 10000000, 75, { { 150, 150, 900, 350 } } },
		{ 99000000, 30, { { 16, 16, 91, 36 } } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct ssd1963_timing got = ssd1963_timing(cases[i].system_hz, cases[i].cycle_ns);

		KUNIT_EXPECT_MEMEQ(test, &got, &cases[i].want, sizeof(got));
	}
}

#define WIDTH	800
#define HEIGHT	24
#define COST	14

struct fixture {
	struct ssd1963_planner planner;
	struct star_update update;
	struct star_row rows[HEIGHT];
	u16 next[HEIGHT][WIDTH] __aligned(8);
	u16 glass[HEIGHT][WIDTH] __aligned(8);
	u16 chip[HEIGHT][WIDTH];
	unsigned int windows;
	unsigned int pixels;
	int error;
};

static int fixture_emit(struct ssd1963_planner *planner, const struct star_update *update,
			const struct ssd1963_window *window)
{
	struct fixture *fixture = container_of(planner, struct fixture, planner);
	unsigned int x, y;

	for (y = window->y1; y < window->y2; y++)
		for (x = window->x1; x < window->x2; x++, fixture->pixels++)
			fixture->chip[y][x] = fixture->next[y][x];
	fixture->windows++;

	return fixture->error;
}

static struct fixture *fixture_new(struct kunit *test)
{
	struct fixture *fixture = kunit_kzalloc(test, sizeof(*fixture), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, fixture);
	fixture->planner.cost = COST;
	fixture->planner.emit = fixture_emit;
	fixture->update.next = (struct star_frame){ fixture->next, WIDTH, HEIGHT, 2 };
	fixture->update.glass = (struct star_frame){ fixture->glass, WIDTH, HEIGHT, 2 };
	fixture->update.rows = fixture->rows;

	return fixture;
}

static void fixture_paint(struct fixture *fixture, const struct ssd1963_window *box)
{
	unsigned int x, y;

	for (y = box->y1; y < box->y2; y++)
		for (x = box->x1; x < box->x2; x++)
			fixture->next[y][x] = 1;
}

static int fixture_plan(struct fixture *fixture)
{
	damage_all(&fixture->update);
	star_update_narrow(&fixture->update);

	return ssd1963_plan(&fixture->planner, &fixture->update);
}

static void fixture_expect_covered(struct kunit *test, struct fixture *fixture)
{
	KUNIT_EXPECT_EQ(test, fixture_plan(fixture), 0);
	KUNIT_EXPECT_EQ(test, memcmp(fixture->chip, fixture->next, sizeof(fixture->next)), 0);
}

struct plan_case {
	const char *name;
	struct ssd1963_window boxes[3];
	unsigned int windows;
	unsigned int pixels;
};

static const struct plan_case plan_cases[] = {
	{ "whole frame", { { 0, WIDTH, 0, HEIGHT } }, 1, WIDTH * HEIGHT },
	{ "opposite corners", { { 0, 1, 0, 1 }, { 799, 800, 23, 24 } }, 2, 2 },
	{ "a gap as costly as a window", { { 0, 1, 3, 4 }, { 15, 16, 3, 4 } }, 1, 16 },
	{ "a costlier gap", { { 0, 1, 3, 4 }, { 16, 17, 3, 4 } }, 2, 2 },
	{ "columns side by side",
	  { { 10, 20, 5, 15 }, { 100, 110, 0, 10 }, { 200, 210, 8, 18 } }, 3, 300 },
	{ "a small notch", { { 0, 50, 0, 4 }, { 2, 50, 4, 8 } }, 1, 400 },
	{ "a notch that adds up", { { 0, 50, 0, 4 }, { 5, 50, 4, 24 } }, 2, 300 + 45 * 18 },
	{ "a wider last row", { { 0, 8, 0, 20 }, { 0, 9, 20, 21 } }, 2, 169 },
};

KUNIT_ARRAY_PARAM_DESC(plan, plan_cases, name);

static void windows_are_chosen_by_cost(struct kunit *test)
{
	const struct plan_case *c = test->param_value;
	struct fixture *fixture = fixture_new(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(c->boxes); i++)
		fixture_paint(fixture, &c->boxes[i]);
	fixture_expect_covered(test, fixture);
	KUNIT_EXPECT_EQ(test, fixture->windows, c->windows);
	KUNIT_EXPECT_EQ(test, fixture->pixels, c->pixels);
}

/* Opening a window takes eleven cycles. */
static void noise_costs_no_more_than_a_frame(struct kunit *test)
{
	struct rnd_state random;
	unsigned int percent, i;

	prandom_seed_state(&random, 1963);
	for (percent = 1; percent < 100; percent += 14) {
		struct fixture *fixture = fixture_new(test);

		for (i = 0; i < WIDTH * HEIGHT; i++)
			fixture->next[i / WIDTH][i % WIDTH] =
				prandom_u32_state(&random) % 100 < percent;
		fixture_expect_covered(test, fixture);
		KUNIT_EXPECT_LE(test, fixture->pixels + 11 * fixture->windows,
				WIDTH * HEIGHT * 101 / 100);
	}
}

static void an_error_ends_the_plan(struct kunit *test)
{
	struct fixture *fixture = fixture_new(test);

	fixture_paint(fixture, &(struct ssd1963_window){ 0, 1, 0, 1 });
	fixture_paint(fixture, &(struct ssd1963_window){ 100, 101, 0, 1 });
	fixture_paint(fixture, &(struct ssd1963_window){ 200, 201, 1, 2 });
	fixture->error = -EIO;
	KUNIT_EXPECT_EQ(test, fixture_plan(fixture), -EIO);
	KUNIT_EXPECT_EQ(test, fixture->windows, 1);
}

static struct kunit_case ssd1963_cases[] = {
	KUNIT_CASE(rff500q_registers),
	KUNIT_CASE(pixel_clock_matches_the_datasheet),
	KUNIT_CASE(any_reference_gives_a_legal_pll),
	KUNIT_CASE_PARAM(impossible_value_is_named, refusal_gen_params),
	KUNIT_CASE(strobes_follow_clock_and_cycle),
	KUNIT_CASE_PARAM(windows_are_chosen_by_cost, plan_gen_params),
	KUNIT_CASE(noise_costs_no_more_than_a_frame),
	KUNIT_CASE(an_error_ends_the_plan),
	{ }
};

static struct kunit_suite ssd1963_suite = {
	.name = "ssd1963",
	.test_cases = ssd1963_cases,
};

kunit_test_suite(ssd1963_suite);

MODULE_DESCRIPTION("KUnit tests for the SSD1963 driver");
MODULE_LICENSE("GPL");
