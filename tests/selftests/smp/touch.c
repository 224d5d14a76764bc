// SPDX-License-Identifier: GPL-2.0-only
/*
 * smp-touch ROUNDS: unbind and bind an I2C touch driver while another process
 * keeps a finger moving. Unlike touch-stress, it counts on no short delay, which
 * the build machine's clock would not keep.
 */

#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "input.h"

#define PATIENCE_MS	20000

static _Noreturn void keep_moving(void)
{
	for (;;) {
		rig_try("touch 1 %u %u", 400 + ktap_below(400), ktap_below(480));
		sleep_ms(10);
	}
}

int main(int argc, char **argv)
{
	struct touchscreen ts = {};
	int round, rounds = argc > 1 ? atoi(argv[1]) : 1;
	pid_t mover;

	touch_open(&ts);
	mover = fork();
	if (!mover)
		keep_moving();

	for (round = 0; round < rounds; round++) {
		touch_watch(&ts, ktap_below(50));
		CHECK_EQ(rig_unbind(), 0);
		touch_close(&ts);
		CHECK_EQ(rig_bind(), 0);
		CHECK(touch_try_open(&ts, PATIENCE_MS));
		rig("touch 0 %d 100", 50 + 20 * round);
		CHECK(touch_await_at(&ts, 50 + 20 * round, 100, PATIENCE_MS));
		CHECK_EQ(ts.seen.malformed, 0);
	}
	ktap_result("%d rounds of unbind and bind under a moving finger", round);

	kill(mover, SIGKILL);
	waitpid(mover, NULL, 0);

	return ktap_done();
}
