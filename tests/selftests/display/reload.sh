#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# display-reload ROUNDS: the modules are unloaded under the console and loaded
# again. A timer or work item that outlived them would run freed code.
. /rig/ktap.sh

unload() {
	# The kernel lists each module before those that it needs.
	sed -n 's/^\(star_tft[^ ]*\) .*/\1/p' /proc/modules | xargs rmmod &&
		sleep 5 && ! grep -q star_tft /proc/modules && [ ! -e /dev/fb0 ]
}

load() {
	load-drivers
	[ "$(driver_stat state)" = on ] && [ "$(driver_stat errors)" = 0 ]
}

for round in $(seq "$1"); do
	echo "round $round" >/dev/tty1
	check "round $round: the modules unload" unload
	check "round $round: they load, and show the console" load
done
ktap_done
