// SPDX-License-Identifier: GPL-2.0-only
/*
 * Properties of the WF57M's planner, on random pictures and the model.
 */

#include "ktap.h"
#include "wf57m-fixture.h"

/* Two scans, each of at most one shape a pixel and one background fill a row. */
#define MAX_SHAPES	(2 * (FIXTURE_PIXELS + WF57M_HEIGHT))

static const struct wf57m_box screen = { 0, 0, WF57M_WIDTH, WF57M_HEIGHT };

/* Few colours, so that shapes often border on their own colour. */
static u16 random_color(void)
{
	static const u16 palette[] = { 0, 0xffff, 0xf800, 0x1234 };

	return palette[ktap_below(ARRAY_SIZE(palette))];
}

/* A third of the boxes start near the far edge, where shapes may leave the glass. */
static unsigned int random_start(unsigned int limit)
{
	return ktap_below(3) ? ktap_below(limit) : limit - 1 - ktap_below(6);
}

static void paint_random_boxes(struct fixture *fixture, unsigned int boxes)
{
	struct wf57m_box box = { random_start(WF57M_WIDTH), random_start(WF57M_HEIGHT) };

	while (boxes--) {
		box.x2 = box.x1 + 1 + ktap_below(24);
		box.y2 = box.y1 + 1 + ktap_below(20);
		fixture_paint(fixture, box, ktap_random(), random_color(), random_color());
		box.x1 -= min(box.x1, ktap_below(8));
		box.y1 -= min(box.y1, ktap_below(8));
	}
}

static bool finish_exact(struct fixture *fixture)
{
	struct model *model = fixture->link.model;
	u64 naks;

	CHECK(fixture_flush(fixture, MAX_SHAPES) < MAX_SHAPES);
	model_count(model, "naks", &naks);

	return CHECK(!star_update_narrow(&fixture->update)) &&
	       CHECK_EQ(fixture_wrong_pixels(fixture), 0) && CHECK_EQ(naks, 0) &&
	       CHECK_MSG(!model->violations, "%s: %s", model->rule, model->detail);
}

/* Newer frames take over at random points, and now and then all is repainted. */
static void exact_on_each_variant(unsigned int number)
{
	struct wf57m_caps caps = fixture_caps(number);
	struct fixture *fixture = fixture_new(number % 2, caps);
	unsigned int variant, tried = 0;

	for (variant = 0; variant < FIXTURE_VARIANTS; variant++) {
		if (!fixture_set_variant(fixture, variant))
			continue;

		model_set(fixture->link.model, "depth", ktap_below(2) ? 16 : 24);
		if (++tried % 8 == 0 && !caps.pixels_only) {
			fixture_paint(fixture, screen, 0, random_color(), 0);
			if (ktap_below(2))
				fixture_reset(fixture);
		}
		paint_random_boxes(fixture, 3);
		fixture_flush(fixture, ktap_below(40));
		paint_random_boxes(fixture, 2);
		if (!CHECK_MSG(finish_exact(fixture), "on variant %u", variant))
			break;
	}
	if (!number || caps.pixels_only)
		CHECK_EQ(tried, FIXTURE_VARIANTS);

	ktap_result("exact on %u variants: pixels-only=%d fill=%d lines=%d ends=%d", tried,
		    caps.pixels_only, caps.fill, caps.lines, caps.ends);
	fixture_free(fixture);
}

/* The previous frame returns before the overdraw of the newer one is repaired. */
static void a_frame_can_be_taken_back(void)
{
	struct fixture *fixture = fixture_new(false, fixture_caps(0));
	unsigned int shapes;

	finish_exact(fixture);
	for (shapes = 1; shapes < 12; shapes++) {
		struct wf57m_box box = { 30, 30, 60, 36 };

		fixture_paint(fixture, box, 0, 0xffff, 0);
		fixture_flush(fixture, shapes);
		fixture_paint(fixture, box, 0, 0, 0);
		finish_exact(fixture);
	}
	fixture_free(fixture);
}

/* Wrong capabilities must show, or the cases above would prove nothing about them. */
static void wrong_caps_give_wrong_pixels(void)
{
	static const struct {
		struct wf57m_caps caps;
		const char *name;
		u32 value;
	} cases[] = {
		{ { .fill = true }, "fill", 0 },
		{ { .lines = true }, "equal", 0 },
		{ { .ends = WF57M_ENDS_INCLUDED }, "end_included", 0 },
		{ { .ends = WF57M_ENDS_EXCLUDED }, "end_included", 1 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fixture *fixture = fixture_new(false, cases[i].caps);

		model_set(fixture->link.model, cases[i].name, cases[i].value);
		fixture_flush(fixture, MAX_SHAPES);
		fixture_paint(fixture, (struct wf57m_box){ 10, 10, 50, 50 }, 0, 0xffff, 0);
		fixture_flush(fixture, MAX_SHAPES);
		CHECK_MSG(fixture_wrong_pixels(fixture), "%s=%u", cases[i].name, cases[i].value);
		fixture_free(fixture);
	}
}

static void every_region_gets_its_turn(void)
{
	struct wf57m_box top = { 0, 0, 40, 20 }, bottom = { 300, 225, 320, 240 };
	unsigned int number, frame;

	for (number = 0; number < FIXTURE_CAPS; number += 7) {
		struct fixture *fixture = fixture_new(false, fixture_caps(number));

		finish_exact(fixture);
		fixture_paint(fixture, bottom, 4, 0xffff, 0xf800);
		for (frame = 0; frame < 80; frame++) {
			fixture_paint(fixture, top, 7, frame, 0);
			fixture_flush(fixture, 20);
		}
		CHECK(!memcmp(fixture->glass[225], fixture->next[225], 15 * sizeof(fixture->next[0])));
		finish_exact(fixture);
		fixture_free(fixture);
	}
}

static void a_clear_is_one_fill(void)
{
	struct fixture *fixture = fixture_new(false, (struct wf57m_caps){ .fill = true });
	unsigned int round, i;

	for (round = 0; round < 10; round++) {
		for (i = 0; i < 6; i++)
			paint_random_boxes(fixture, 4);
		finish_exact(fixture);
		fixture_paint(fixture, screen, 0, random_color(), 0);
		CHECK_EQ(fixture_flush(fixture, MAX_SHAPES), 1);
		finish_exact(fixture);
	}
	fixture_free(fixture);
}

/* Whether a shape, with its ends if they may count, lies on its own colour. */
static bool changes_nothing(const struct fixture *fixture, const struct wf57m_shape *shape)
{
	bool ends = fixture->plan.caps.ends != WF57M_ENDS_EXCLUDED;
	unsigned int x2 = max(shape->end_x + ends, shape->x + 1);
	unsigned int y2 = max(shape->end_y + ends, shape->y + 1);
	unsigned int x, y;

	for (y = shape->y; y < y2 && y < WF57M_HEIGHT; y++)
		for (x = shape->x; x < x2 && x < WF57M_WIDTH; x++)
			if (fixture->next[y][x] != shape->color)
				return false;

	return true;
}

static void repaint_fixes_and_never_corrupts(void)
{
	const struct wf57m_shape stray = { WF57M_OUTLINE, 3, 5, 319, 239, 0x07e0 };
	unsigned int number;

	for (number = 0; number < FIXTURE_CAPS; number++) {
		struct fixture *fixture = fixture_new(false, fixture_caps(number));
		struct wf57m_shape shape;
		unsigned int changed = 0;

		model_set(fixture->link.model, "end_included", number / 4 != WF57M_ENDS_EXCLUDED);
		paint_random_boxes(fixture, 6);
		finish_exact(fixture);
		fixture_send(&fixture->link, &stray);
		CHECK(fixture_wrong_pixels(fixture));

		while (wf57m_plan_repaint(&fixture->plan, &fixture->update, &shape)) {
			fixture_send(&fixture->link, &shape);
			changed += !changes_nothing(fixture, &shape);
		}
		CHECK_EQ(changed, 0);
		CHECK_EQ(fixture_wrong_pixels(fixture), 0);
		fixture_free(fixture);
	}
}

/* A module that has lost step could otherwise find a flash command in a colour. */
static void no_colour_hides_a_flash_command(void)
{
	struct wf57m_shape shape = { WF57M_PIXEL, 0x108, 2 };
	struct wf57m_command cmd;
	u8 frame[WF57M_MAX_FRAME];
	unsigned int color, hidden = 0;

	for (color = 0; color <= U16_MAX; color++) {
		size_t len;

		shape.color = color;
		wf57m_command_shape(&cmd, &shape);
		len = wf57m_frame_uart(&cmd, frame);
		hidden += !!memmem(frame + 3, len - 3, "\x02\x04", 2);
		len = wf57m_frame_spi(&cmd, frame);
		hidden += memmem(frame, len, "\x04\x3f", 2) || memmem(frame, len, "\x04\x7e", 2);
	}
	CHECK_EQ(hidden, 0);
}

int main(void)
{
	unsigned int number;

	for (number = 0; number < FIXTURE_CAPS; number++)
		exact_on_each_variant(number);
	RUN(a_frame_can_be_taken_back);
	RUN(wrong_caps_give_wrong_pixels);
	RUN(every_region_gets_its_turn);
	RUN(a_clear_is_one_fill);
	RUN(repaint_fixes_and_never_corrupts);
	RUN(no_colour_hides_a_flash_command);

	return ktap_done();
}
