// SPDX-License-Identifier: GPL-2.0-only
/* The fixture's fingers. */

#include "fixture.h"

#define TAP_MS		200
/* A driver may have to wait out a lift that it never heard of. */
#define LIFT_MS		2000
#define SLACK_PIXELS	1

void fixture_touch(unsigned int id, unsigned int x, unsigned int y)
{
	fixture_to_glass(&x, &y);
	log_remark("finger %u touches %u, %u", id, x, y);
	if (board.chip->ops->touch(board.chip, id, x, y))
		ktap_bail("the model refuses finger %u at %u, %u", id, x, y);
}

void fixture_lift(unsigned int id)
{
	log_remark("finger %u lifts", id);
	if (board.chip->ops->lift(board.chip, id))
		ktap_bail("the model refuses to lift finger %u", id);
}

void fixture_touch_raw(const char *hex)
{
	u8 report[512];
	size_t len = 0;

	log_remark("raw report %s", hex);
	while (len < sizeof(report) && 2 * len + 1 < strlen(hex) &&
	       sscanf(hex + 2 * len, "%2hhx", &report[len]) == 1)
		len++;
	if (hex[2 * len] || board.chip->ops->touch_raw(board.chip, report, len))
		ktap_bail("the model refuses the report %s", hex);
}

static int to_pixel(int value, const struct input_absinfo *axis, int pixels)
{
	return DIV_ROUND_CLOSEST((s64)(value - axis->minimum) * (pixels - 1),
				 max(axis->maximum - axis->minimum, 1));
}

bool fixture_finger_at(unsigned int x, unsigned int y)
{
	fixture_fail(input_seen.touchscreen ? "no finger is down" : "there is no touchscreen");

	for (unsigned int slot = 0; slot < INPUT_MAX_SLOTS; slot++) {
		const struct input_finger *finger = &input_seen.fingers[slot];
		int at_x = to_pixel(finger->x, &input_seen.x, fixture.width);
		int at_y = to_pixel(finger->y, &input_seen.y, fixture.height);

		if (!finger->down)
			continue;
		if (abs(at_x - (int)x) <= SLACK_PIXELS && abs(at_y - (int)y) <= SLACK_PIXELS)
			return true;
		fixture_fail("the finger is misplaced: at %d, %d, not %u, %u", at_x, at_y, x, y);
	}

	return false;
}

/* A report that noise has corrupted may be dropped, so any moment of the touch will do. */
bool fixture_tap(unsigned int x, unsigned int y)
{
	unsigned int ms, landings = input_seen.landings;
	bool arrived = false;

	fixture_touch(0, x, y);
	for (ms = 0; ms < TAP_MS; ms += 5) {
		fixture_run(5);
		arrived = arrived || (input_seen.down <= 1 && fixture_finger_at(x, y));
	}
	if (!arrived && input_seen.down > 1)
		fixture_fail("too many fingers are down: %u", input_seen.down);

	fixture_lift(0);
	for (ms = 0; ms < LIFT_MS && input_seen.down; ms += 5)
		fixture_run(5);

	if (!arrived)
		return false;
	if (input_seen.down || input_seen.landings == landings)
		return fixture_fail("the finger stays down");

	return true;
}
