// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever the calibration and the touch registers hold, a pen stays in the
 * picture, has a pressure, and is lifted when the contact ends.
 */

#include <assert.h>

#include "../../drivers/eve/touch/eve-pen.h"

static void check_down(const struct eve_pen *pen)
{
	bool sideways = pen->rotation % 180;
	struct star_touch_point raw = { pen->filtered.x, pen->filtered.y };
	struct star_touch_point point = eve_pen_position(pen, raw);

	assert(point.x < (sideways ? pen->height : pen->width));
	assert(point.y < (sideways ? pen->width : pen->height));
	assert(eve_pen_pressure(pen) >= 1 && eve_pen_pressure(pen) <= EVE_PEN_MAX_PRESSURE);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct eve_pen pen = {};
	size_t at = 8 + sizeof(pen.transform);
	unsigned int gaps = 0;

	if (size < at)
		return -1;

	pen.width = 1 + get_unaligned_le16(data) % 2047;
	pen.height = 1 + get_unaligned_le16(data + 2) % 2047;
	pen.threshold = 1 + get_unaligned_le16(data + 4) % 32767;
	pen.rotation = data[6] % 4 * 90;
	memcpy(pen.transform, data + 8, sizeof(pen.transform));
	if (!eve_pen_transform_valid(&pen) && (data[7] & 8))
		eve_pen_default_transform(&pen);

	for (; at + EVE_PEN_REGS_SIZE <= size; at += EVE_PEN_REGS_SIZE) {
		gaps = eve_pen_feed(&pen, data + at) ? 0 : gaps + 1;
		if (pen.down) {
			assert(gaps < 2);
			check_down(&pen);
		}
	}

	return 0;
}
