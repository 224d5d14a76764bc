// SPDX-License-Identifier: GPL-2.0-only
/*
 * How long a fault takes an I2C touchscreen out of use, in modelled time. For a
 * board with the interrupt on its default pin.
 *
 * "No finger is stuck" counts from a lift at the very start of the fault.
 * "Touch works" counts from the fault, or from the replug, until a finger that
 * lands at that moment is reported. Each is the worst of several rounds.
 */

#include "input.h"

#define ROUNDS		6
/* Long enough for the driver to have checked the chip and reset its back-off. */
#define SETTLE_MS		2500
/* Faults are spread over the driver's idle polls, and replugs over its retries. */
#define POLL_MS		250
#define RETRY_MS	1000

#define STUCK_LIMIT_MS	1100
#define WORKS_LIMIT_MS	2000

static struct touchscreen ts;

static const struct fault {
	const char *name;
	const char *command;
	unsigned int places;	/* messages or bytes in a read, at which to inject in turn */
	unsigned int lasts_ms;
} faults[] = {
	{ "a bus error", "bus-error", 2 },
	{ "a bus time-out", "bus-timeout", 2 },
	{ "a flipped bit", "flip-read", ROUNDS },
	{ "a brown-out", "brownout" },
	{ "the interrupt stuck low", "stuck-low 27" },
	{ "the interrupt stuck high", "stuck-high 27" },
	{ "a minute unplugged", "unplug", .lasts_ms = 60000 },
};

static void settle(unsigned int round)
{
	rig("fault clear");
	CHECK(touch_returns(&ts, WORKS_LIMIT_MS));
	touch_watch(&ts, SETTLE_MS + round * POLL_MS / ROUNDS);
}

/* Returns the time at which the fault was injected. */
static uint64_t inject(const struct fault *fault, unsigned int round)
{
	if (fault->places)
		rig("fault %s %u", fault->command, round % fault->places);
	else
		rig("fault %s", fault->command);

	return now_ms();
}

static unsigned int time_until_lifted(const struct fault *fault, unsigned int round)
{
	uint64_t start;

	settle(round);
	CHECK(touch_put(&ts, 0, 300, 200));
	start = inject(fault, round);
	rig("lift 0");
	CHECK(touch_await_count(&ts, 0, 2 * STUCK_LIMIT_MS));

	return now_ms() - start;
}

static unsigned int time_until_it_works(const struct fault *fault, unsigned int round)
{
	uint64_t start;
	unsigned int ms;

	settle(round);
	start = inject(fault, round);
	if (fault->lasts_ms) {
		touch_watch(&ts, fault->lasts_ms + round * RETRY_MS / ROUNDS);
		rig("fault clear");
		start = now_ms();
	}
	rig("touch 0 500 300");
	CHECK(touch_await_at(&ts, 500, 300, 2 * WORKS_LIMIT_MS));
	ms = now_ms() - start;

	/* Give the driver time to detect a dead interrupt line. */
	touch_watch(&ts, 150);
	CHECK(touch_lift(&ts, 0));

	return ms;
}

static unsigned int worst(unsigned int (*measure)(const struct fault *, unsigned int),
			  const struct fault *fault)
{
	long long injected = rig_stat("faults_struck");
	unsigned int longest = 0;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		unsigned int ms = measure(fault, round);

		longest = ms > longest ? ms : longest;
	}
	if (fault->places)
		CHECK_RANGE(rig_stat("faults_struck") - injected, ROUNDS / 2, ROUNDS);

	return longest;
}

int main(void)
{
	touch_open(&ts);

	for (const struct fault *f = faults; f < faults + ARRAY_SIZE(faults); f++) {
		unsigned int stuck = worst(time_until_lifted, f);
		unsigned int works = worst(time_until_it_works, f);

		CHECK_RANGE(stuck, 0, STUCK_LIMIT_MS);
		CHECK_RANGE(works, 0, WORKS_LIMIT_MS);
		ktap_result("%s: no finger is stuck after %u ms, touch works after %u ms",
			    f->name, stuck, works);
	}

	return ktap_done();
}
