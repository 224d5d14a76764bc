#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# bench.sh PANEL[,param=value...] PROFILE [TRACE...]
#
# Builds the panel's benchmark and runs it on the project's workloads, or on
# files of XRGB8888 frames, plain or packed by zstd.

set -eu

top=$(cd "$(dirname "$0")/../.." && pwd)

refuse() {
	printf 'bench: %s\n' "$*" >&2
	exit 1
}

[ $# -ge 2 ] || refuse "usage: $0 PANEL PROFILE [TRACE...]"
panel=$1 profile=${2:-nominal}
shift 2

case ${panel%%,*} in
raystar-rff500f | winstar-wf50f | eve-generic) driver=eve ;;
raystar-rff500q | ssd1963-generic) driver=ssd1963 ;;
winstar-wf57m) driver=wf57m ;;
*) refuse "no panel '${panel%%,*}'; there are raystar-rff500f, winstar-wf50f," \
	"eve-generic, raystar-rff500q, ssd1963-generic and winstar-wf57m" ;;
esac

for trace; do
	{ [ -f "$trace" ] && [ -r "$trace" ]; } || refuse "cannot read the file $trace"
done

# shellcheck source=tests/rig/lib.sh
. "$top/tests/rig/lib.sh"
need gcc libc6-dev make python3 zstd >&2
program=build/host/tool/bench-$driver
make -s -C "$top" -f tests/host/Makefile "$program" >&2

if [ $driver = wf57m ] && [ $# -eq 0 ]; then
	# Unpacked, because installing the package would set up this machine's console.
	fonts=$cache/console-fonts
	[ -d "$fonts" ] || {
		debian_unpack "$(dpkg --print-architecture)" "$fonts.$$" console-setup-linux >&2
		mv -T "$fonts.$$" "$fonts"
	}
	export BENCH_FONT="$top/$program.psf"
	gzip -dc "$fonts/usr/share/consolefonts/Lat15-VGA16.psf.gz" >"$BENCH_FONT"

	# With no parameters: the cautious defaults first, and then with fills.
	if [ "$panel" = winstar-wf57m ]; then
		"$top/tests/bench/bench.py" $driver "$panel" "$profile"
		panel=$panel,fill
	fi
fi

DRIVERS=$(PANEL=$panel "$top/tests/rig/panel-drivers.sh")
export DRIVERS
exec "$top/tests/bench/bench.py" $driver "$panel" "$profile" "$@"
