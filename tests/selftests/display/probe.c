// SPDX-License-Identifier: GPL-2.0-only
/*
 * display-probe FAULT STRIDE [FIRST [END]]: probe again and again, with a fault
 * at every STRIDE-th step, until a probe has no such step. The faults:
 *
 *   no-memory        a step is an allocation, with fbdev switched off
 *   no-memory-fbdev  a step is an allocation for fbdev
 *   noise            a step is the mean distance between random bytes
 *   any other that "rig fault" takes with a count
 */

#include <stdlib.h>
#include <string.h>

#include "screen.h"

#define FBDEV_SWITCH	"/sys/module/drm_kms_helper/parameters/fbdev_emulation"

static void show_a_picture(void)
{
	struct screen screen;
	struct buffer buffer;

	screen_open(&screen);
	buffer_create(&screen, &buffer, DRM_FORMAT_RGB565);
	buffer_paint(&buffer);
	CHECK_EQ(screen_show(&screen, &buffer, 0, 0), 0);
	CHECK(glass_shows(&buffer));
	buffer_destroy(&screen, &buffer);
	screen_close(&screen);
}

/* Returns whether the fault struck. */
static bool bind_with_bus_fault(const char *fault, unsigned int step)
{
	long long struck = rig_stat("faults_struck");
	int ret;

	log_mark();
	rig("fault %s %u", fault, step);
	ret = rig_bind();
	rig("fault clear");
	if (ret)
		CHECK_MSG(log_count("star-tft") >= 1, "step %u failed in silence", step);

	return rig_stat("faults_struck") > struck;
}

/*
 * The kernel itself does not survive some of the failures, and the injector can
 * spare only one function at a time.
 */
static void aim_at_memory(bool fbdev)
{
	rig_unbind();
	CHECK_EQ(write_file(FBDEV_SWITCH, "%d", fbdev), 0);

	if (fbdev)
		/* Without the pixmap that this allocates, fbcon loops for ever. */
		rig_aim_at_memory("drm_client_register", "register_framebuffer");
	else
		/* The DRM core calls put_device() on the error that this returns. */
		rig_aim_at_memory(NULL, "drm_sysfs_minor_alloc");
}

int main(int argc, char **argv)
{
	unsigned int step, stride, tried = 0, refused = 0;
	bool memory, struck;

	if (argc < 3 || atoi(argv[2]) < 1)
		ktap_bail("usage: display-probe FAULT STRIDE [FIRST [END]]");
	memory = !strncmp(argv[1], "no-memory", strlen("no-memory"));
	if (memory)
		aim_at_memory(strstr(argv[1], "fbdev"));
	stride = atoi(argv[2]);

	step = (argc > 3 ? atoi(argv[3]) : 0) + ktap_below(stride);
	do {
		rig_unbind();
		struck = memory ? rig_bind_without_memory(step) :
				  bind_with_bus_fault(argv[1], step);
		tried += struck;
		refused += driver_card() < 0;
		/* A probe that got past the fault must have made a working screen. */
		if (driver_card() >= 0 && !memory)
			show_a_picture();
		step += stride;
	} while (struck && (argc < 5 || step < atoi(argv[4])));

	ktap_note("%u probes met the fault, and %u of them failed", tried, refused);
	CHECK(tried > 0);
	ktap_result("%s at every %u steps of probe does no harm", argv[1], stride);

	if (!memory)
		rig("forgive");
	/* END may have cut the sweep short, at a probe that failed. */
	if (struck && driver_card() < 0)
		CHECK_EQ(rig_bind(), 0);
	show_a_picture();
	ktap_result("the probe after those works");

	return ktap_done();
}
