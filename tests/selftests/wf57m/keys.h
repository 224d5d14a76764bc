/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The WF57M's switches, as an evdev client sees them.
 */

#ifndef WF57M_KEYS_H
#define WF57M_KEYS_H

#include <fcntl.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "rig.h"

static int keys;

static inline void open_keys(void)
{
	char path[32], name[80] = "";

	for (int i = 0; ; i++) {
		snprintf(path, sizeof(path), "/dev/input/event%d", i);
		keys = open(path, O_RDONLY | O_NONBLOCK);
		if (keys < 0 || ioctl(keys, EVIOCGNAME(sizeof(name)), name) < 0)
			ktap_bail("there are no keys");
		if (strstr(name, "WF57M keys"))
			return;
		close(keys);
	}
}

/* The next key event: its code, negated for a release; 0 if there is none. */
static inline int next_key(void)
{
	struct input_event event;

	sleep_ms(20);
	while (read(keys, &event, sizeof(event)) == sizeof(event))
		if (event.type == EV_KEY)
			return event.value ? event.code : -event.code;

	return 0;
}

#endif
