// SPDX-License-Identifier: GPL-2.0-only

#include <assert.h>

#include "wf57m-fixture.h"

#define BAUD		19200
#define BYTE_NS		(NSEC_PER_SEC * 10 / BAUD)
#define MESSAGE_NS	(10 * NSEC_PER_USEC)

static void *zeroed(size_t size)
{
	void *memory = calloc(1, size);

	assert(memory);

	return memory;
}

struct fixture_link fixture_connect(bool uart)
{
	struct model *m = zeroed(wf57m_model_ops.size);

	model_init(m, &wf57m_model_ops);
	m->ops->power(m, true);
	model_run_until(m, NSEC_PER_SEC);

	return (struct fixture_link){ m, uart, 2 * HZ_PER_MHZ };
}

static void pause_us(struct model *m, u64 us)
{
	model_run_until(m, m->now + us * NSEC_PER_USEC);
}

static void spi_message(const struct fixture_link *link, const u8 *tx, u8 *rx, size_t len)
{
	size_t i, step = link->byte_gap_us ? 1 : len;
	struct model *m = link->model;

	model_run_until(m, m->now + MESSAGE_NS);
	m->ops->spi_select(m, true);
	for (i = 0; i < len; i += step) {
		struct model_spi_transfer transfer = {
			tx + i, rx ? rx + i : NULL, step, link->spi_hz, 1, 3
		};

		m->ops->spi_transfer(m, &transfer);
		pause_us(m, link->byte_gap_us);
	}
	m->ops->spi_select(m, false);
}

static void uart_command(struct model *m, const u8 *frame, size_t len)
{
	while (len--) {
		model_run_until(m, m->now + BYTE_NS);
		m->ops->uart_write(m, *frame++, BAUD);
	}
	while (m->ops->uart_read(m, BAUD) < 0) {
		assert(m->ops->next_event(m) != MODEL_NEVER);
		model_run_until(m, m->ops->next_event(m));
	}
}

void fixture_send(const struct fixture_link *link, const struct wf57m_shape *shape)
{
	static const u8 poll[] = { 0x01, 0xff };
	u8 frame[WF57M_MAX_FRAME], status[2];
	struct wf57m_command cmd;

	wf57m_command_shape(&cmd, shape);
	if (link->uart) {
		uart_command(link->model, frame, wf57m_frame_uart(&cmd, frame));
		pause_us(link->model, link->ack_pause_ms * 1000);
		return;
	}

	spi_message(link, frame, NULL, wf57m_frame_spi(&cmd, frame));
	pause_us(link->model, link->busy_delay_us);
	do {
		spi_message(link, poll, status, sizeof(poll));
	} while (status[1] & 1);
}

struct fixture *fixture_new(bool uart, struct wf57m_caps caps)
{
	struct fixture *fixture = zeroed(sizeof(*fixture));

	fixture->link = fixture_connect(uart);
	fixture->plan.caps = caps;
	fixture->update = (struct star_update){
		.next = { fixture->next, WF57M_WIDTH, WF57M_HEIGHT, 2 },
		.glass = { fixture->glass, WF57M_WIDTH, WF57M_HEIGHT, 2 },
		.rows = fixture->rows,
	};
	fixture_reset(fixture);

	return fixture;
}

void fixture_free(struct fixture *fixture)
{
	free(fixture->link.model);
	free(fixture);
}

struct wf57m_caps fixture_caps(unsigned int number)
{
	if (number == FIXTURE_CAPS - 1)
		return (struct wf57m_caps){ .pixels_only = true };

	return (struct wf57m_caps){ .fill = number & 1, .lines = number & 2, .ends = number / 4 };
}

/* Take the next digit of a number, and set a switch to it. */
static unsigned int set_digit(struct fixture *fixture, const char *name, unsigned int *number,
			      unsigned int base)
{
	unsigned int digit = *number % base;
	int ret = model_set(fixture->link.model, name, digit);

	assert(!ret);
	*number /= base;

	return digit;
}

bool fixture_set_variant(struct fixture *fixture, unsigned int number)
{
	const struct wf57m_caps *caps = &fixture->plan.caps;
	bool fills = set_digit(fixture, "fill", &number, 4) == 1;
	bool included = set_digit(fixture, "end_included", &number, 2);
	bool lines_differ = set_digit(fixture, "line_end_differs", &number, 2);
	bool draws_lines = set_digit(fixture, "equal", &number, 3) == 1;
	bool clips = set_digit(fixture, "clip", &number, 3) == 1;

	if ((caps->fill && !fills) || (caps->lines && !draws_lines))
		return false;
	if (caps->ends != WF57M_ENDS_UNKNOWN)
		return included == (caps->ends == WF57M_ENDS_INCLUDED) &&
		       !(caps->lines && lines_differ);

	return !caps->fill || clips || (!included && !(caps->lines && lines_differ));
}

void fixture_paint(struct fixture *fixture, struct wf57m_box box, u8 pattern, u16 fg, u16 bg)
{
	unsigned int size = pattern / 8 % 4 + 1, x, y;

	box.x2 = min_t(unsigned int, box.x2, WF57M_WIDTH);
	for (y = box.y1; y < min_t(unsigned int, box.y2, WF57M_HEIGHT); y++) {
		for (x = box.x1; x < box.x2; x++) {
			u32 noise = (x / size * 7919 + y / size + fg) * 0x9e3779b1;
			const bool is_fg[8] = {
				true, true, x / size % 2, y / size % 2, (x / size + y / size) % 2,
				(noise ^ noise << 7) * noise >> 31, (noise * noise) >> 29 == 3,
			};

			fixture->next[y][x] = is_fg[pattern % 8] ? fg : bg;
			if (pattern % 8 == 7)
				fixture->next[y][x] = noise >> 16;
		}
		star_span_extend(&fixture->rows[y].damage, box.x1, box.x2);
	}
}

void fixture_reset(struct fixture *fixture)
{
	wf57m_plan_reset(&fixture->plan);
	star_update_invalidate(&fixture->update, 0, WF57M_HEIGHT);
}

unsigned int fixture_flush(struct fixture *fixture, unsigned int max_shapes)
{
	struct wf57m_shape shape;
	unsigned int count;

	if (!star_update_narrow(&fixture->update))
		return 0;

	wf57m_plan_begin(&fixture->plan, &fixture->update);
	for (count = 0; count < max_shapes; count++) {
		if (!wf57m_plan_next(&fixture->plan, &shape)) {
			star_update_mark_sent(&fixture->update);
			break;
		}
		fixture_send(&fixture->link, &shape);
	}

	return count;
}

unsigned int fixture_wrong_pixels(struct fixture *fixture)
{
	struct model_glass glass = { .pixels = fixture->shown };
	const u16 *next = fixture->update.next.pixels;
	unsigned int i, wrong = 0;

	fixture->link.model->ops->glass(fixture->link.model, &glass);
	for (i = 0; i < FIXTURE_PIXELS; i++) {
		u32 rgb = fixture->shown[i];

		wrong += next[i] != ((rgb >> 8 & 0xf800) | (rgb >> 5 & 0x7e0) | (rgb >> 3 & 0x1f));
	}

	return wrong;
}
