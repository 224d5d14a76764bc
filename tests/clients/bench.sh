#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The benchmark counts the instructions that the module spends. This guest's kernel
# has no sanitizers, and its clock counts instructions, so the figures repeat.
# shellcheck source=tests/clients/lib.sh disable=SC2317 # the checks are called by name
. /rig/clients/lib.sh

panel=raystar-rff500f,speed=25000000,motion=on,mips=1000

# figure KEY LINE
figure() {
	echo "$2" | tr ' ' '\n' | sed -n "s/^$1=//p"
}

holds() {
	awk "BEGIN { exit !($1) }"
}

ONLY=video BENCH_RECORD=/tmp bench-eve $panel nominal >/dev/null
bench=$(BENCH_COUNT=1 bench-eve $panel nominal video </tmp/video)
load-drivers
module=$(bench-play 30 /tmp/video)
printf '# %s\n' "$bench" "$module"

counted=$(figure minstr_per_lossy_frame "$bench")
spent="($(figure commit_cpu_us "$module") + $(figure plan_cpu_us "$module")) / 1000"
check "both make lossy frames" holds "$(figure lossy_share "$module") > 0.9 &&
	$(figure lossy_share_with_cpu "$bench") > 0.8"
check "both run the same code" [ "$(figure vector "$bench")" = "$(figure vector "$module")" ]
check "they agree on a frame's cost" holds "$spent > 0.8 * $counted && $spent < 1.3 * $counted"
check "the CPU bounds the rate" holds "$(figure fps_with_cpu "$bench") * $counted < 1100"
ktap_done
