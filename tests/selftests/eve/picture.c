// SPDX-License-Identifier: GPL-2.0-only
/*
 * A quick look at whether the glass follows a client, and at what checking costs,
 * for suites that are about something else.
 */

#include "fixture.h"

static void the_glass_follows_a_client(void)
{
	CHECK(picture_open());
	picture_change();
	CHECK(glass_shows(&picture));
	CHECK_EQ(driver_stat("errors"), 0);
}

static void checking_takes_under_a_hundredth_of_the_bus(void)
{
	check_idle_traffic(20);
}

int main(void)
{
	RUN(the_glass_follows_a_client);
	RUN(checking_takes_under_a_hundredth_of_the_bus);

	return ktap_done();
}
