// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any sequence of frames, cut short anywhere, ends exact on the WF57M's model.
 */

#include <assert.h>

#include "host/wf57m-fixture.h"

#define MAX_STEPS	16
#define MAX_SHAPES	(2 * (FIXTURE_PIXELS + WF57M_HEIGHT))

struct step {
	u8 x, y, width, height;
	u8 pattern, fg, bg;
	u8 shapes;
};

static void take_step(struct fixture *fixture, const struct step *step)
{
	/* Only plain boxes are large: a screen of noise is slow, and shows no more. */
	unsigned int mask = step->pattern % 8 < 2 ? U8_MAX : 31;
	struct wf57m_box box = { step->x * (WF57M_WIDTH - 1) / U8_MAX,
				 step->y * (WF57M_HEIGHT - 1) / U8_MAX };

	box.x2 = box.x1 + 1 + (step->width & mask) * 5 / 4;
	box.y2 = box.y1 + 1 + (step->height & mask);
	fixture_paint(fixture, box, step->pattern, step->fg % 4 * 0x5555, step->bg % 4 * 0x5555);
	if (step->shapes == U8_MAX && !fixture->plan.caps.pixels_only)
		fixture_reset(fixture);
	fixture_flush(fixture, step->shapes);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const struct step *steps = (const struct step *)(data + 2);
	struct fixture *fixture;
	unsigned int i;

	if (size < 2 + sizeof(*steps))
		return 0;

	fixture = fixture_new(data[0] & 0x80, fixture_caps(data[0] % FIXTURE_CAPS));
	for (i = data[1]; !fixture_set_variant(fixture, i % FIXTURE_VARIANTS); i++)
		;
	for (i = 0; i < min((size - 2) / sizeof(*steps), MAX_STEPS); i++)
		take_step(fixture, &steps[i]);

	assert(fixture_flush(fixture, MAX_SHAPES) < MAX_SHAPES);
	assert(!fixture_wrong_pixels(fixture) && !fixture->link.model->violations);
	fixture_free(fixture);

	return 0;
}
