# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# KTAP output for shell selftests, which start with ". /rig/ktap.sh".

ktap_cases=0
ktap_status=0
echo "KTAP version 1"

# check NAME COMMAND...: one case, which passes if the command succeeds.
check() {
	ktap_name=$1
	shift
	ktap_cases=$((ktap_cases + 1))
	if "$@"; then
		echo "ok $ktap_cases $ktap_name"
	else
		echo "# failed: $*"
		echo "not ok $ktap_cases $ktap_name"
		ktap_status=1
	fi
}

not() {
	! "$@"
}

# logged COUNT PATTERN: whether that many lines of the kernel's log match.
logged() {
	[ "$(dmesg | grep -cE -- "$2")" -eq "$1" ]
}

# driver_stat KEY: from the stats file of the first display.
driver_stat() {
	sed -n "s/^$1=//p" /sys/kernel/debug/dri/0/stats
}

# ktap_skip REASON: the whole program, before its first case. 4 is kselftest's status.
ktap_skip() {
	echo "1..0 # SKIP $1"
	exit 4
}

ktap_done() {
	echo "1..$ktap_cases"
	exit "$ktap_status"
}
