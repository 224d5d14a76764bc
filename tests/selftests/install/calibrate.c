// SPDX-License-Identifier: GPL-2.0-only
/*
 * install-calibrate [BEFORE AFTER]: star-tft calibrate, on a resistive panel whose
 * plates fit the glass badly. With arguments, on a board whose sensor differs from
 * the panel and parameters BEFORE; AFTER is what must be saved.
 * The test presses where the glass shows a cross, as a user would.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "command.h"

#define CONFIG	"/boot/firmware/config.txt"

static int rotation = 90;

static void press_the_cross(int error)
{
	const struct glass *glass = settled_glass();
	int i, count = 0, x = 0, y = 0;

	for (i = 0; i < glass->width * glass->height; i++) {
		if (same_colour(glass->pixels[i], YELLOW)) {
			x += i % glass->width;
			y += i / glass->width;
			count++;
		}
	}
	if (CHECK(count))
		press(x / count + error, y / count);
}

static int press_all(int last_error, const char *outcome)
{
	FILE *command = popen("star-tft calibrate 2>&1", "r");
	int i;

	for (i = 0; i < 5; i++) {
		await_line(command, "Press cross");
		press_the_cross(i == 4 ? last_error : 0);
	}
	await_line(command, outcome);

	return WEXITSTATUS(pclose(command));
}

static void a_stray_press_saves_nothing(void)
{
	CHECK_EQ(press_all(60, "disagree"), 1);
	CHECK(system("grep -q calibration " CONFIG));
}

static int raw_reading(int x, int y)
{
	int fd = open(find_path("/dev/input/event*"), O_RDONLY | O_NONBLOCK), raw = 0;
	struct input_event event;

	press(x, y);
	while (read(fd, &event, sizeof(event)) > 0)
		if (event.type == EV_MSC)
			raw = event.value;
	close(fd);

	return raw;
}

static void the_saved_transform_meets_other_points(void)
{
	static const int points[][2] = { { 5, 5 }, { 790, 20 }, { 300, 470 } };
	FILE *found;
	int32_t m[6];
	int i, axis;

	CHECK_EQ(press_all(0, "next boot"), 0);
	CHECK(!system("grep -q ^dtoverlay=raystar-rff500f,rotate=90 " CONFIG));
	found = popen("grep calibration= " CONFIG, "r");
	if (sscanf(await_line(found, "calibration="), "%8x%8x%8x%8x%8x%8x",
		   m, m + 1, m + 2, m + 3, m + 4, m + 5) != 6)
		ktap_bail("the calibration is not six cells");
	pclose(found);

	for (i = 0; i < ARRAY_SIZE(points); i++) {
		int raw = raw_reading(points[i][0], points[i][1]);

		for (axis = 0; axis < 2; axis++) {
			const int32_t *row = m + 3 * axis;

			CHECK_RANGE((row[0] * (raw >> 16) + row[1] * (raw & 0xffff) + row[2]) >> 16,
				    points[i][axis] - 3, points[i][axis] + 3);
		}
	}
}

static void touch_follows_at_once(void)
{
	int fd = open(find_path("/dev/input/event*"), O_RDONLY);
	int share[2] = { 200, 150 }; /* in thousandths */
	const struct glass *glass = rig_glass();
	struct input_absinfo axis;

	press(glass->width * share[0] / 1000, glass->height * share[1] / 1000);
	for (int turned = 0; turned < rotation; turned += 90) {
		int x = share[0];

		share[0] = share[1];
		share[1] = 1000 - x;
	}
	for (int code = ABS_X; code <= ABS_Y; code++) {
		CHECK(!ioctl(fd, EVIOCGABS(code), &axis));
		CHECK_RANGE(axis.value * 1000 / (axis.maximum + 1), share[code] - 10,
			    share[code] + 10);
	}
	close(fd);
}

static int write_calibration(const char *text)
{
	int fd = open(find_path("/sys/class/input/input*/calibration"), O_WRONLY);
	int ret = write(fd, text, strlen(text)) < 0 ? errno : 0;

	close(fd);

	return ret;
}

static void a_bad_calibration_changes_nothing(void)
{
	CHECK_EQ(write_calibration("1 0 0 0 1"), EINVAL);
	CHECK_EQ(write_calibration("1 0 0 0 1 0 0"), EINVAL);
	CHECK_EQ(write_calibration("1 0 0 0 1 0x"), EINVAL);
	CHECK_EQ(write_calibration("1 0 0 0 1 2147483648"), ERANGE);
	CHECK_EQ(write_calibration("1 2 0 2 4 0"), EDOM);
	touch_follows_at_once();
	CHECK_EQ(write_calibration("none\n"), 0);
	CHECK(!system("grep -qx none /sys/class/input/input*/calibration"));
}

static const char *before, *after;

static bool is_enabled(const char *choice)
{
	char command[256];

	snprintf(command, sizeof(command), "star-tft status | grep -qF 'Enabled:  %s ('", choice);

	return !system(command);
}

static void a_stray_press_changes_no_axis(void)
{
	CHECK_EQ(press_all(60, "disagree"), 1);
	CHECK(is_enabled(before));
}

static void range_and_orientation_are_saved(void)
{
	CHECK_EQ(press_all(0, "next boot"), 0);
	CHECK(is_enabled(after));
}

static void a_reset_leaves_the_other_parameters(void)
{
	CHECK(!system("star-tft calibrate --reset >/dev/null"));
	CHECK(system("grep -E 'size[xy]|range[xy]|inv[xy]|swapxy' " CONFIG));
	CHECK(!system("grep -q rotate= " CONFIG));
}

static void write_block(const char *choice)
{
	char command[256];

	snprintf(command, sizeof(command), "star-tft enable %s >/dev/null", choice);
	if (system(command))
		ktap_bail("cannot enable the panel");
}

int main(int argc, char **argv)
{
	if (argc == 3) {
		before = argv[1];
		after = argv[2];
		rotation = atoi(strstr(before, "rotate=") + strlen("rotate="));
		write_block(before);
		RUN(a_stray_press_changes_no_axis);
		RUN(range_and_orientation_are_saved);
		RUN(touch_follows_at_once);
		RUN(a_bad_calibration_changes_nothing);
		RUN(a_reset_leaves_the_other_parameters);

		return ktap_done();
	}

	rig("set raw_left 950");
	rig("set raw_right 70");
	rig("set raw_top 130");
	rig("set raw_swap 1");
	write_block("raystar-rff500f,rotate=90");

	RUN(a_stray_press_saves_nothing);
	RUN(the_saved_transform_meets_other_points);
	RUN(touch_follows_at_once);

	return ktap_done();
}
