// SPDX-License-Identifier: GPL-2.0-only
/*
 * ssd1963-healing: the picture comes back by itself, and with RD the statistics
 * say what was wrong. The host tests go through every kind of damage.
 */

#include <string.h>

#include "screen.h"

static struct buffer buffer;

static void test_fault(const char *fault, const char *counter)
{
	long long before = driver_stat(counter);
	uint64_t start = now_ms();

	rig("fault %s", fault);
	CHECK(glass_errors(&buffer));
	CHECK(glass_shows(&buffer));
	ktap_note("exact again after %llu ms", (unsigned long long)(now_ms() - start));

	/* Until the next check, the driver talks to a chip that has lost its set-up. */
	if (!strcmp(fault, "brownout"))
		rig("forgive");
	sleep_ms(1000);
	/* The glass is right before the driver has verified its repair and counted it. */
	CHECK_EQ(driver_stat(counter) - before, driver_stat("readable"));
	CHECK_EQ(glass_errors(&buffer), 0);
	CHECK_EQ(rig_stat("violations"), 0);
	ktap_result("%s", fault);
}

int main(void)
{
	struct screen screen;

	screen_open(&screen);
	buffer_create(&screen, &buffer, DRM_FORMAT_XRGB8888);
	buffer_paint(&buffer);
	CHECK_EQ(screen_show(&screen, &buffer, 0, 0), 0);
	CHECK(glass_shows(&buffer));
	ktap_result("a picture");

	test_fault("pixel 100", "recovered_pixels");
	test_fault("register 7", "recovered_setup");
	test_fault("brownout", "recovered_reset");

	return ktap_done();
}
