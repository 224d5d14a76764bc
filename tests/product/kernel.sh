#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The small kernel: arm64, from allnoconfig, with the drivers and their KUnit
# suites hooked into its tree and built in. The kernel's kunit.py builds it.
#
#   kernel.sh kunit [GLOB]   run the suites
#   kernel.sh COMMAND...     run that, with $SMALL_KERNEL as the build's folder
#
# All checkouts share the kernel, so it stays locked until the command ends.
set -eu
cd "$(dirname "$0")/../.."
. tests/rig/lib.sh
# A calling make's variables and job server are not meant for Kbuild.
unset MAKEFLAGS MAKELEVEL MFLAGS V

need_arm64_compiler
need bc bison flex libssl-dev make python3 qemu-system-arm
source=$(tests/rig/kernel.sh source)
small=$cache/small-6.12-$(aarch64-linux-gnu-gcc --version | cache_key)
tree=$small/linux build=$small/build
lock "$(basename "$small")"

kunit() {
	"$tree/tools/testing/kunit/kunit.py" "$@" --build_dir="$build" --arch=arm64 \
		--cross_compile=aarch64-linux-gnu- --kunitconfig=drivers/star-tft/tests/kunit </dev/null
}

# Hard links spare a copy of the source. The files that get a line must be our own.
if [ ! -d "$tree" ]; then
	rm -rf "$small"
	mkdir -p "$build"
	cp -al "$source" "$tree.new"
	cp --remove-destination "$source/drivers/Kconfig" "$source/drivers/Makefile" \
		"$tree.new/drivers/"
	mv "$tree.new" "$tree"
fi
sh scripts/in-tree.sh "$tree"

# kunit.py starts from the kernel's defaults, which take twice as long to build. It
# keeps any .config that satisfies the .kunitconfig which it last saw.
cat tests/product/kernel.config tests/kunit/.kunitconfig >"$small/options"
key=$(cat "$small/options" Kconfig | cache_key)
if [ "$key" != "$(cat "$small/configured" 2>/dev/null)" ]; then
	rm -f "$small/configured"
	kunit config >&2
	make -s -C "$tree" O="$build" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- \
		KCONFIG_ALLCONFIG="$small/options" allnoconfig
	echo "$key" >"$small/configured"
fi
[ -e "$build/vmlinux" ] || say "building a small Linux, once: about $((8 / $(nproc) + 1)) minutes"
kunit build --jobs="${JOBS:-$(nproc)}" >&2
lost=$(grep '^CONFIG' "$small/options" | grep -vxFf "$build/.config" || :)
[ -z "$lost" ] || die "the small kernel did not take: $lost"

if [ "${1:-}" = kunit ]; then
	shift
	kunit exec --timeout=1800 "$@"
	# kunit.py is content with a skipped case, and with a warning.
	! grep -E '# SKIP|WARNING:|BUG:' "$build/test.log" || die "see $build/test.log"
else
	SMALL_KERNEL=$build "$@"
fi
