#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Boot the small kernel with each module on the rig's board. Nothing of ours is
# loaded but that board.
set -eu
[ -n "${SMALL_KERNEL:-}" ] || exec tests/product/kernel.sh "$0"
. tests/rig/lib.sh
need cpio device-tree-compiler

root=$(tests/rig/root.sh)/tree
out=build/built-in
guest=$out/initramfs
jobs=-j${JOBS:-$(nproc)}

build_board() {
	mkdir -p $out/board
	cp -r --parents --preserve=timestamps -t $out/board Kbuild drivers/compat tests/Kbuild \
		tests/models tests/rig/board
	make -s "$jobs" -C "$SMALL_KERNEL" M="$PWD/$out/board" ARCH=arm64 \
		CROSS_COMPILE=aarch64-linux-gnu- STAR_TFT_RIG=1 CONFIG_STAR_TFT_EVE=n \
		CONFIG_STAR_TFT_SSD1963=n CONFIG_STAR_TFT_WF57M=n CONFIG_STAR_TFT_ILI2130=n \
		CONFIG_STAR_TFT_FT5X06=n modules
}

programs="build/guest/bin/rig build/guest/bin/touch-corners"
build_board >&2
make -s dtbs >&2
# shellcheck disable=SC2086
flock build make -s "$jobs" -f tests/rig/Makefile out=$out $programs $out/board.dtb >&2

rm -rf $guest
mkdir -p $guest/bin $guest/lib $guest/rig
# shellcheck disable=SC2086
cp $programs "$root/usr/bin/busybox" $guest/bin/
cp "$root/usr/lib/aarch64-linux-gnu/libc.so.6" "$root/usr/lib/ld-linux-aarch64.so.1" $guest/lib/
cp -r tests/rig/modules $out/board/tests/rig-board.ko $guest/rig/
cp tests/product/init $guest/
(cd $guest && find . | cpio --quiet -o -H newc -R 0:0) >$out/initramfs.cpio

PYTHONPATH=tests/rig python3 tests/product/boot.py "$SMALL_KERNEL/arch/arm64/boot/Image" $out
