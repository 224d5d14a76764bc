#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In the rig, on the board of the suite touch/corners-90: the installed run_kselftest.sh.
# shellcheck disable=SC2317 # check calls the functions by name
. /rig/ktap.sh

# The runner exits with 0 whatever happens, so its lines decide. This path keeps
# the rig's own copies of the programs from standing in for the installed ones.
kselftest() {
	PATH=/usr/sbin:/usr/bin:/rig/busybox /opt/kselftest/run_kselftest.sh "$@" 2>&1 |
		cat >/run/results
	grep -E '^(# )?(not ok|Bail)' /run/results | sed 's/^/# /'
	! grep -q '^not ok' /run/results
}

# ran NAME...: these passed, and every other test that was asked for skipped.
ran() {
	[ "$(sed -n 's/^ok [0-9]* selftests: star-tft: \([^ ]*\)$/\1/p' /run/results | sort)" = \
		"$(printf '%s\n' "$@" | sort | grep .)" ] &&
		grep -qx "1\.\.$(grep -c '^ok ' /run/results)" /run/results
}

# The runner writes there, and the guest has no udev to make the link.
ln -s /proc/self/fd/1 /dev/stdout

check "with the models, nothing fails" \
	kselftest -t star-tft:touch-corners-90.sh -t star-tft:eve-probe.sh
check "the suite for this board runs, and one for another skips" ran touch-corners-90.sh

mount -t tmpfs none /sys/kernel/debug/rig
check "as on a real board, nothing fails" kselftest
check "the tests that need no model run, and the others skip" \
	ran panel-display panel-names panel-touch
check "they say why" grep -q '^# 1..0 # SKIP this needs the chip models' /run/results
umount /sys/kernel/debug/rig

rig -c display unbind
rig -c touch unbind
check "without a panel, nothing fails" \
	kselftest -t star-tft:panel-display -t star-tft:panel-names -t star-tft:panel-touch
check "and all skip" ran
ktap_done
