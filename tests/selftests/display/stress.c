// SPDX-License-Identifier: GPL-2.0-only
/*
 * display-stress bind|suspend|overlay ROUNDS [FILE.dtbo]: the device comes and
 * goes while one process draws on it and another touches it. Every second round
 * draws into an imported buffer.
 */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "screen.h"

static const char *overlay_file;

/* Ends with 0 once the device has gone, and with 1 on any other error. */
static _Noreturn void keep_drawing(struct screen *screen, struct buffer *buffer)
{
	for (;;) {
		struct drm_mode_rect rect = buffer_scribble(buffer);
		int ret = screen_flip(screen, buffer) ?: screen_wait_flip(screen, NULL) ?:
			  screen_dirty(screen, buffer, &rect, 1);

		if (ret)
			_exit(ret != -ENODEV);
	}
}

/* The open input device makes a polling driver poll. */
static _Noreturn void keep_touching(void)
{
	int fd = -1;

	rig_select(NULL);
	for (;;) {
		close(fd);
		fd = open("/dev/input/event0", O_RDONLY);
		rig_try("touch 0 %u %u", ktap_below(32), ktap_below(32));
		sleep_ms(60);
		rig_try("lift 0");
		sleep_ms(60);
	}
}

static void apply_overlay(void)
{
	static char blob[65536];
	int from = open(overlay_file, O_RDONLY), to = open(RIG_DIR "overlay", O_WRONLY);
	ssize_t len = read(from, blob, sizeof(blob));

	CHECK(len > 0 && write(to, blob, len) == len);
	close(from);
	close(to);
	CHECK_EQ(system("load-drivers; sleep 1"), 0);
}

static void open_and_show(struct screen *screen, struct buffer *buffer, bool imported)
{
	screen_open(screen);
	if (imported)
		CHECK_EQ(buffer_import(screen, buffer, "/dev/dma_heap/system"), 0);
	else
		buffer_create(screen, buffer, DRM_FORMAT_XRGB8888);
	buffer_paint(buffer);
	CHECK_EQ(screen_show(screen, buffer, 0, 0), 0);
	CHECK(glass_shows(buffer));
}

static void run_round(const char *kind, bool imported)
{
	bool suspend = !strcmp(kind, "suspend");
	struct screen screen;
	struct buffer buffer;
	int status;
	pid_t drawer;

	if (overlay_file)
		apply_overlay();
	open_and_show(&screen, &buffer, imported);
	drawer = fork();
	if (!drawer)
		keep_drawing(&screen, &buffer);
	sleep_ms(20 + ktap_below(60));

	if (suspend) {
		CHECK_EQ(rig_suspend(4000), 0);
		sleep_ms(50);
		CHECK_EQ(waitpid(drawer, &status, WNOHANG), 0);
		kill(drawer, SIGKILL);
		waitpid(drawer, &status, 0);
		CHECK_EQ(screen_dirty(&screen, &buffer, NULL, 0), 0);
		CHECK(glass_shows(&buffer));
	} else {
		CHECK_EQ(overlay_file ? rig_try("remove-overlay") : rig_unbind(), 0);
		CHECK(driver_card() < 0);
		waitpid(drawer, &status, 0);
		CHECK_EQ(status, 0);
	}

	buffer_destroy(&screen, &buffer);
	screen_close(&screen);
	if (!suspend && !overlay_file)
		CHECK_EQ(rig_bind(), 0);
}

int main(int argc, char **argv)
{
	pid_t toucher;
	int i;

	if (argc < 3 || (argc == 4) != !strcmp(argv[1], "overlay"))
		ktap_bail("usage: display-stress bind|suspend|overlay ROUNDS [FILE.dtbo]");
	overlay_file = argv[3];

	toucher = fork();
	if (!toucher)
		keep_touching();

	for (i = 0; i < atoi(argv[2]); i++)
		run_round(argv[1], i % 2);
	ktap_result("%d rounds of %s under a client", i, argv[1]);

	kill(toucher, SIGKILL);
	waitpid(toucher, NULL, 0);
	rig_try("lift 0");

	return ktap_done();
}
