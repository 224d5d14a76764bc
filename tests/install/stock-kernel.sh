#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Installs the .deb in an arm64 guest on Debian's stock kernel, does what the
# firmware would with the guest's config.txt, and boots the guest again.
#
# DKMS builds in the guest. To spare emulated compiling, the same compiler first
# runs here and fills a ccache. COLD=1 does without; AGAIN=1 repeats only the
# second boot.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)
. "$top/tests/rig/lib.sh"
. "$top/tests/install/sandbox.sh"
cd "$top"

need cpio device-tree-compiler mtools qemu-system-arm
need_arm64_compiler
release=$(kernel_headers arm64/6.12/arm64)
root=$(tests/install/stock-root.sh "$release")
# Relative, since QEMU would split the checkout's path at a comma.
out=build/test-install
payload=$out/initramfs/payload

on_card() {
	tool=$1
	shift
	"$tool" -i "$out/boot.img" "$@"
}

make_disks() {
	rm -rf "$out/initramfs" "$out/boot.img"
	mkdir -p "$out"
	cp -R "$root/initramfs" "$out/"
	cp --sparse=always "$root/root.img" "$out/"
	on_card mformat -C -T 32768 -h 2 -s 32 ::
	on_card mmd ::overlays
	printf 'dtparam=audio=on\n\n[cm5]\ndtoverlay=dwc2\n' | on_card mcopy - ::config.txt
}

cross_build() {
	say "building the board module, and the drivers for the ccache"
	cp build/star-tft-dkms_*.deb "$out/star-tft.deb"
	sandbox "$out" sh tests/install/stock-cross.sh "$release"
	mkdir -p "$payload"
	cp "$out/star-tft.deb" "$out/rig-board.ko" "$payload/"
	[ -n "${COLD:-}" ] || cp -R "$out/ccache" "$payload/"
}

make_initramfs() {
	env -u MAKEFLAGS make -s -f tests/rig/Makefile KERNEL=stock build/rig-stock/board.dtb \
		build/guest/bin/rig build/guest/bin/install-pattern
	cp build/guest/bin/rig build/guest/bin/install-pattern tests/selftests/lib/ktap.sh \
		tests/install/stock-guest.sh tests/install/ccache.sh \
		tests/rig/modules/winstar-wf50f.sh "$payload/"
	cp tests/install/stock-init "$out/initramfs/init"
	(cd "$out/initramfs" && find . | cpio --quiet -o -H newc -R 0:0) >"$out/initramfs.cpio"
}

# boot STEP TREE DRIVE-OPTIONS QEMU-ARGUMENT...
boot() {
	step=$1 tree=$2 options=$3
	shift 3
	say "booting the guest to $step the package"
	timeout --foreground 7200 qemu-system-aarch64 -machine virt -cpu cortex-a53 -smp 2 -m 1024 \
		-nodefaults -display none -no-reboot -serial stdio "$@" \
		-kernel "$root/vmlinuz" -initrd "$out/initramfs.cpio" -dtb "$tree" \
		-append "console=ttyAMA0 loglevel=1 panic=-1 nr_cpus=${JOBS:-2} step=$step" \
		-drive "file=$out/root.img,format=raw,if=virtio,$options" \
		-drive "file=$out/boot.img,format=raw,if=virtio,$options" </dev/null |
		sed -u 's/\r$//' | tee "$out/$step.log"
}

# What the firmware does with the lines that count for every board.
merge_overlay() {
	choice=$(on_card mtype ::config.txt | awk -F= '
		/^\[/ { all = $0 == "[all]" }
		all && /^dt(overlay|param)=./ { sub(/^[a-z]*=/, ""); gsub(/,/, " "); print }')
	# shellcheck disable=SC2086
	set -- $choice
	on_card mcopy -n "::overlays/${1:?no overlay was enabled}.dtbo" "$out/chosen.dtbo"
	shift
	tests/rig/dtparams.py "$out/chosen.dtbo" "$out/plain.dtbo" "$@"
	fdtoverlay -i build/rig-stock/board.dtb -o "$out/merged.dtb" "$out/plain.dtbo"
}

if [ -z "${AGAIN:-}" ]; then
	make_disks
	cross_build
fi
make_initramfs
[ -n "${AGAIN:-}" ] || boot install build/rig-stock/board.dtb cache=unsafe
merge_overlay
# The chip models need the rig's clock, which counts instructions.
JOBS=1 boot use "$out/merged.dtb" snapshot=on -icount shift=0
cat "$out/install.log" "$out/use.log" >"$out/log"
judge install "$out/log" 3
