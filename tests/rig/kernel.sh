#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel.sh source|build [SERIES]: print the folder that holds Debian's source
# of that kernel series, or the rig's build of it. Makes it on first use.
# The series "stock" is Debian's prebuilt 6.12, which has no source here.
set -eu
rig=$(cd "$(dirname "$0")" && pwd)
. "$rig/lib.sh"

series=${2:-6.12}
[ "$*" != "build stock" ] || exec "$rig/stock.sh"
case $series in
*[!0-9.]* | '') die "KERNEL is a series such as 6.12 or 7.3, or stock, not '$series'" ;;
esac
source=$cache/linux-$series

fetch_source() (
	lock "linux-$series"
	[ ! -d "$source" ] || exit 0
	need xz-utils
	say "fetching the source of Linux $series"
	rm -rf "$source.new"
	debian_unpack "$(dpkg --print-architecture)" "$source.new" "linux-source-$series"
	tar -x -C "$source.new" -f "$source.new/usr/src/linux-source-$series.tar.xz"
	mv "$source.new/linux-source-$series" "$source"
	rm -rf "$source.new"
)

kmake() {
	# A calling make's variables and job server are not meant for Kbuild.
	env -u MAKEFLAGS -u MAKELEVEL -u MFLAGS make -C "$source" O="$build" \
		ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- "$@"
}

progress() {
	count=0
	while read -r step _; do
		[ "$step" = CC ] || continue
		count=$((count + 1))
		[ $((count % 200)) -ne 0 ] || say "compiled $count of about 1,100 files"
	done
}

build_kernel() (
	lock "$(basename "$build")"
	[ ! -e "$build/built" ] || exit 0
	need make flex bison bc libssl-dev libelf-dev kmod
	say "building Linux $series for the rig, once: about $((30 / $(nproc) + 1)) minutes"
	mkdir -p "$build"
	# To fit two kernels into CI, the sanitizers of any but the default one
	# watch only our modules and the subsystems that handle their objects.
	if [ "$series" != 6.12 ]; then
		watched='drivers/gpu/% drivers/spi drivers/input kernel/time'
		# shellcheck disable=SC2016
		export UBSAN_SANITIZE=n KASAN_SANITIZE='$(if $(filter '"$watched"',$(obj)),,n)'
	fi
	kmake KCONFIG_ALLCONFIG="$rig/kernel.config" allnoconfig >"$build/log" 2>&1
	# Kconfig drops an option silently, and a check would go with it.
	lost=$(sed '/^# Only in some series/,$d' "$rig/kernel.config" | grep '^CONFIG' |
		grep -vxFf "$build/.config" || :)
	[ -z "$lost" ] || die "Linux $series did not take: $lost"
	{ kmake -j"$(nproc)" Image modules 2>&1 && touch "$build/built"; } |
		tee -a "$build/log" |
		progress
	[ -e "$build/built" ] || {
		tail -n 30 "$build/log" >&2
		die "the kernel build failed; see $build/log"
	}
)

case ${1:-} in
source)
	fetch_source
	echo "$source"
	;;
build)
	need_arm64_compiler
	build=$cache/kernel-$series-$({
		grep '^CONFIG' "$rig/kernel.config"
		aarch64-linux-gnu-gcc --version
	} | cache_key)
	fetch_source
	build_kernel
	echo "$build"
	;;
*) die "usage: kernel.sh source|build [SERIES]" ;;
esac
