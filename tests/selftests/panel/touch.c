// SPDX-License-Identifier: GPL-2.0-only
/*
 * panel-touch: what can be seen of a touch panel that nobody touches.
 */

#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "rig.h"

#define QUIET_MS	3000

static int fd;

static int open_touchscreen(void)
{
	glob_t events = {};
	int found = -1;

	glob("/dev/input/event*", 0, NULL, &events);
	for (size_t i = 0; i < events.gl_pathc && found < 0; i++) {
		char name[80] = "";

		found = open(events.gl_pathv[i], O_RDONLY);
		ioctl(found, EVIOCGNAME(sizeof(name) - 1), name);
		if (strncmp(name, "star-tft ", 9) || !strstr(name, "touchscreen")) {
			close(found);
			found = -1;
		}
	}
	globfree(&events);

	return found;
}

static bool has_bit(unsigned long request, unsigned int bit)
{
	unsigned char bits[KEY_CNT / 8] = {};

	return ioctl(fd, request, bits) >= 0 && bits[bit / 8] >> bit % 8 & 1;
}

/* By these udev tells a touchscreen from a touchpad or a joystick. */
static void it_is_a_touchscreen(void)
{
	CHECK(has_bit(EVIOCGPROP(INPUT_PROP_CNT / 8), INPUT_PROP_DIRECT));
	CHECK(has_bit(EVIOCGBIT(EV_KEY, KEY_CNT / 8), BTN_TOUCH));

	for (int code = ABS_X; code <= ABS_Y; code++) {
		struct input_absinfo axis = {};

		CHECK_EQ(ioctl(fd, EVIOCGABS(code), &axis), 0);
		CHECK(axis.maximum > axis.minimum);
	}
}

static void it_reports_nothing_while_untouched(void)
{
	struct pollfd events = { .fd = fd, .events = POLLIN };

	CHECK_EQ(poll(&events, 1, QUIET_MS), 0);
	CHECK(!has_bit(EVIOCGKEY(KEY_CNT / 8), BTN_TOUCH));
}

int main(void)
{
	/* An I2C chip's input device comes once the chip has answered. */
	for (int i = 0; (fd = open_touchscreen()) < 0; i++) {
		if (i == 20)
			ktap_skip("this needs root, and a star-tft touchscreen");
		sleep_ms(250);
	}

	RUN(it_is_a_touchscreen);
	RUN(it_reports_nothing_while_untouched);

	return ktap_done();
}
