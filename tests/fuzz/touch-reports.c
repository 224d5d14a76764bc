// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever a touch chip sends, no byte beyond the report is read and every
 * finger ends up on the picture.
 */

#include <assert.h>
#include <stdint.h>

#include "../../drivers/common/star-geometry.h"
#include "../../drivers/touch/ft5x06-report.h"
#include "../../drivers/touch/ili2130-report.h"

struct source {
	const u8 *data;
	size_t size;
};

/* Copy the next bytes of the input, or zeros once it is used up. */
static void take(struct source *in, void *to, size_t size)
{
	size_t have = min(size, in->size);

	memset(to, 0, size);
	memcpy(to, in->data, have);
	in->data += have;
	in->size -= have;
}

static struct star_touch_area take_area(struct source *in)
{
	struct star_touch_area area;

	take(in, &area, sizeof(area));
	area.min.x %= S16_MAX;
	area.min.y %= S16_MAX;
	area.max.x = S16_MAX - area.max.x % (S16_MAX - area.min.x);
	area.max.y = S16_MAX - area.max.y % (S16_MAX - area.min.y);

	return area;
}

static bool inside(struct star_touch_point point, const struct star_touch_area *area)
{
	return point.x >= area->min.x && point.x <= area->max.x &&
	       point.y >= area->min.y && point.y <= area->max.y;
}

static void check_frame(const struct star_touch_frame *frame,
			const struct star_touch_area *range, const struct star_touch_area *glass)
{
	const struct star_touch_area turned = {
		{ glass->min.y, glass->min.x }, { glass->max.y, glass->max.x },
	};

	assert(!(frame->down & frame->unknown));
	assert(!(frame->beyond & ~frame->unknown));
	assert(!((frame->down | frame->unknown) >> STAR_TOUCH_MAX_IDS));

	for (u64 left = frame->down; left; left &= left - 1) {
		struct star_touch_point point = frame->points[__ffs64(left)];
		struct star_touch_point scaled = star_touch_scale(point, range, glass);
		struct star_touch_point quarter = star_touch_rotate(scaled, glass, 90);
		struct star_touch_point back = star_touch_rotate(quarter, &turned, 270);

		assert(point.x <= range->max.x + range->max.x / 16 + 1);
		assert(point.y <= range->max.y + range->max.y / 16 + 1);
		assert(inside(scaled, glass) && inside(quarter, &turned));
		assert(back.x == scaled.x && back.y == scaled.y);
	}
}

static void fuzz_ft5x06(struct source *in, const struct star_touch_area *glass)
{
	u8 report[FT5X06_REPORT_SIZE];
	struct ft5x06_parser parser;

	take(in, report, sizeof(report));
	ft5x06_parser_init(&parser, glass, report);

	while (in->size) {
		struct star_touch_frame frame = { };

		take(in, report, sizeof(report));
		if (ft5x06_parse(&parser, report, report[1] & 1, &frame) !=
		    STAR_TOUCH_REPORT_FINGERS)
			continue;

		assert(hweight32(frame.down) <= (report[2] & 15) || ft5x06_ignores_count(&parser));
		check_frame(&frame, glass, glass);
	}
}

/* Byte 62 holds flags that nothing reads; here it asks for a valid packet. */
static void take_packet(struct source *in, u8 *packet)
{
	take(in, packet, ILI2130_PACKET_SIZE);
	if (packet[62] & 1)
		return;

	packet[0] = 0x48;
	packet[63] = 0;
	for (unsigned int i = 0; i < 63; i++)
		packet[63] -= packet[i];
}

static void fuzz_ili2130(struct source *in, const struct star_touch_area *glass, u8 kind)
{
	struct ili2130_parser parser = {
		take_area(in), ili2130_record_size(kind & 1), .ignore_sums = kind & 4,
	};
	struct star_touch_frame frame = { };
	u8 first[ILI2130_PACKET_SIZE];
	unsigned int packets;
	u8 *report;

	take_packet(in, first);
	packets = ili2130_packet_count(&parser, first);
	assert(packets >= 1 && packets <= ILI2130_MAX_PACKETS);

	/* Exactly as long as was asked for, so that ASan sees an overrun. */
	report = malloc(packets * ILI2130_PACKET_SIZE);
	memcpy(report, first, sizeof(first));
	for (unsigned int i = 1; i < packets; i++)
		take_packet(in, report + i * ILI2130_PACKET_SIZE);

	if (ili2130_parse(&parser, report, &frame) == STAR_TOUCH_REPORT_FINGERS)
		check_frame(&frame, &parser.range, glass);
	free(report);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct source in = { data, size };
	struct star_touch_area glass = take_area(&in);
	u8 kind;

	take(&in, &kind, 1);
	if (kind & 2)
		fuzz_ft5x06(&in, &glass);
	else
		fuzz_ili2130(&in, &glass, kind);

	return 0;
}
