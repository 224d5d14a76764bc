/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The WF57M's planner and frames, wired to its model.
 */

#ifndef WF57M_FIXTURE_H
#define WF57M_FIXTURE_H

#include "../../drivers/wf57m/wf57m-plan.h"
#include "models/wf57m.h"

#define FIXTURE_PIXELS	(WF57M_WIDTH * WF57M_HEIGHT)
/* Each set of capabilities, and each variant of how the model draws, has a number. */
#define FIXTURE_CAPS	13
#define FIXTURE_VARIANTS	144

/* A module, and the host's end of its link. */
struct fixture_link {
	struct model *model;
	bool uart;
	u32 spi_hz;
	u32 byte_gap_us, busy_delay_us, ack_pause_ms;
};

struct fixture {
	struct fixture_link link;
	struct wf57m_plan plan;
	struct star_update update;
	struct star_row rows[WF57M_HEIGHT];
	u16 next[WF57M_HEIGHT][WF57M_WIDTH] __aligned(8);
	u16 glass[WF57M_HEIGHT][WF57M_WIDTH] __aligned(8);
	u32 shown[FIXTURE_PIXELS];
};

/* Connect to a new model that has booted, at top speed. The caller frees the model. */
struct fixture_link fixture_connect(bool uart);
/* Send a shape, and wait until the module is ready again. */
void fixture_send(const struct fixture_link *link, const struct wf57m_shape *shape);

struct fixture *fixture_new(bool uart, struct wf57m_caps caps);
void fixture_free(struct fixture *fixture);
struct wf57m_caps fixture_caps(unsigned int number);
/* Set the model's switches. Returns whether the fixture's caps hold for that variant. */
bool fixture_set_variant(struct fixture *fixture, unsigned int number);

/* Paint a box, cut to the glass, in a pattern of two colours or with noise. */
void fixture_paint(struct fixture *fixture, struct wf57m_box box, u8 pattern, u16 fg, u16 bg);
/* Reset the planner and mark the whole glass unknown, as a restart does. */
void fixture_reset(struct fixture *fixture);
/* One turn of the display core's worker. Returns the number of shapes sent. */
unsigned int fixture_flush(struct fixture *fixture, unsigned int max_shapes);
unsigned int fixture_wrong_pixels(struct fixture *fixture);

#endif
