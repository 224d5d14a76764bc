// SPDX-License-Identifier: GPL-2.0-only
/*
 * display-health: what a monitoring script sees of a display and its I2C touch
 * chip, without root and without debugfs.
 */

#include <fcntl.h>
#include <limits.h>
#include <linux/netlink.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "input.h"

#define NOBODY		65534
#define IRQ_GPIO	27
#define WAIT_MS		10000

static struct touchscreen ts;
static int health, degraded, uevents;
static char device[NAME_MAX];

/* Reading a file also arms poll() for its next change. */
static const char *contents(int fd)
{
	static char text[4096];
	ssize_t len = pread(fd, text, sizeof(text) - 1, 0);

	text[len > 0 ? len : 0] = '\0';

	return len < 0 ? "unreadable" : text;
}

static int open_file(const char *folder, const char *name, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", folder, name);

	return open(path, flags);
}

static void watch_as_nobody(const char *chip)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	const char *folder;

	rig_select(chip);
	folder = rig_device();
	snprintf(device, sizeof(device), "%s", strrchr(folder, '/'));

	CHECK_EQ(seteuid(NOBODY), 0);
	health = open_file(folder, "health", O_RDONLY);
	degraded = open_file(folder, "degraded", O_RDONLY);
	CHECK(open_file(folder, "health", O_WRONLY) < 0);
	uevents = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);
	CHECK_EQ(bind(uevents, (struct sockaddr *)&kernel, sizeof(kernel)), 0);
	CHECK_EQ(seteuid(0), 0);

	CHECK(!strcmp(contents(health), "ok\n"));
	CHECK(!strcmp(contents(degraded), ""));
}

static bool wakes(int fd, int ms)
{
	struct pollfd changed = { fd, POLLPRI };

	return poll(&changed, 1, ms) == 1 && changed.revents & POLLPRI;
}

/* Whether a change uevent of this device with that health is among those waiting. */
static bool announced(const char *word)
{
	char event[4096], want[32];
	bool found = false;
	ssize_t len;

	snprintf(want, sizeof(want), "HEALTH=%s", word);
	while ((len = recv(uevents, event, sizeof(event) - 1, 0)) > 0) {
		event[len] = '\0';
		found |= !strncmp(event, "change@", 7) && !strcmp(strrchr(event, '/'), device) &&
			 memmem(event, len, want, strlen(want) + 1);
	}

	return found;
}

static void check_becomes(const char *word)
{
	bool there = false;

	while (!there && CHECK_MSG(wakes(health, WAIT_MS), "no wake-up for %s", word))
		there = !strncmp(contents(health), word, strlen(word));
	sleep_ms(200);
	CHECK(announced(word));
	CHECK(wakes(degraded, 0));
	contents(health);
	contents(degraded);
}

static void check_unplugging(const char *chip)
{
	watch_as_nobody(chip);
	CHECK(!wakes(health, 3000));

	rig("fault unplug");
	check_becomes("lost");
	/* The driver keeps retrying, which is no news. */
	CHECK(!wakes(health, 3000));

	rig("fault replug");
	check_becomes("ok");
	rig("forgive");
}

static void a_display_is_lost_and_comes_back(void)
{
	check_unplugging("display");
}

static void a_display_names_what_it_gave_up(void)
{
	watch_as_nobody("display");
	rig("set bad_every 4");
	rig("set bad_read_hz 7000000");
	check_becomes("degraded");
	CHECK_MSG(strstr(contents(degraded), "read_clock "), "%s", contents(degraded));
	rig("set bad_read_hz 0");
}

static void a_touch_chip_is_lost_and_comes_back(void)
{
	touch_open(&ts);
	check_unplugging("touch");
}

static void a_touch_chip_names_what_it_gave_up(void)
{
	watch_as_nobody("touch");
	rig("fault open %d", IRQ_GPIO);
	CHECK(touch_put(&ts, 0, 300, 200));
	check_becomes("degraded");
	CHECK(!strcmp(contents(degraded), "irq the line is dead\n"));

	rig("fault clear");
	CHECK(touch_lift(&ts, 0));
	CHECK(touch_tap(&ts, 70, 80));
	check_becomes("ok");
	CHECK(!strcmp(contents(degraded), ""));
}

static void an_unbind_takes_the_files_away(void)
{
	touch_close(&ts);
	CHECK_EQ(rig_unbind(), 0);
	CHECK(wakes(health, 0));
	CHECK(!strcmp(contents(health), "unreadable"));
}

int main(void)
{
	RUN(a_display_is_lost_and_comes_back);
	RUN(a_display_names_what_it_gave_up);
	RUN(a_touch_chip_is_lost_and_comes_back);
	RUN(a_touch_chip_names_what_it_gave_up);
	RUN(an_unbind_takes_the_files_away);

	return ktap_done();
}
