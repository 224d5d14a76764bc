#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# "make in-tree", and each option of Kconfig alone on top of allnoconfig.
# shellcheck disable=SC2317 # check calls the functions by name
set -eu
. tests/rig/lib.sh
need_arm64_compiler
need bison flex make
. tests/selftests/lib/ktap.sh

all="EVE SSD1963 WF57M ILI2130 FT5X06"
mkdir -p "$cache"
# Beside the source, so that hard links can stand for a copy.
work=$(mktemp -d "$cache/options.XXXXXX")
trap 'rm -rf "$work"' EXIT
tree=$work/linux

hook() {
	make -s in-tree KERNEL_SRC="$tree"
}

hooks_nothing_twice() {
	touch "$tree/drivers/star-tft/drivers/eve/withdrawn.c" "$work/stamp"
	hook && [ "$(cat "$tree/drivers/Kconfig" "$tree/drivers/Makefile" | grep -c star-tft)" = 2 ] &&
		[ -z "$(find "$tree/drivers/star-tft" -type f -newer "$work/stamp")" ] &&
		[ ! -e "$tree/drivers/star-tft/drivers/eve/withdrawn.c" ]
}

# suffices y|m DRIVER...: Kconfig takes these without a warning, and with all that they need.
suffices() {
	value=$1
	shift
	printf "CONFIG_STAR_TFT_%s=$value\n" "$@" >"$work/options"
	echo CONFIG_EXPERT=y >>"$work/options"
	[ "$value" = y ] || echo CONFIG_MODULES=y >>"$work/options"
	make -s -C "$tree" O="$work/build" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- \
		KCONFIG_ALLCONFIG="$work/options" allnoconfig >"$work/log" 2>&1 &&
		! grep . "$work/log" && ! grep -vxFf "$work/build/.config" "$work/options" &&
		sh drivers/compat/needs.sh "$series" "$work/build/.config" "$@"
}

use_series() {
	series=$1
	source=$(tests/rig/kernel.sh source "$series")
	rm -rf "$tree" "$work/build"
	cp -al "$source" "$tree"
	cp --remove-destination "$source/drivers/Kconfig" "$source/drivers/Makefile" "$tree/drivers/"
	check "$series: the drivers are hooked in" hook
}

use_series 6.12
check "a second time, only what has changed is touched" hooks_nothing_twice
for driver in $all; do
	check "$driver selects what it needs" suffices y "$driver"
done
check "touch alone brings no DRM" not grep -q '^CONFIG_DRM=' "$work/build/.config"

use_series 7.3
# shellcheck disable=SC2086
check "all drivers select what they need, as modules" suffices m $all
ktap_done
