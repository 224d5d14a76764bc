#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The calls of those who build images, with their arguments, against the rig's kernel.
# Each leaves some drivers out, to save time; "make test-kernels" builds them all.
# shellcheck disable=SC2317 # check calls the functions by name
set -eu
. tests/rig/lib.sh
PATH=$PATH:/usr/sbin:/sbin
need kmod
source=$(tests/rig/kernel.sh source)
kernel=$(tests/rig/kernel.sh build)
release=$(cat "$kernel/include/config/kernel.release")
cross=aarch64-linux-gnu-
. tests/selftests/lib/ktap.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/src"
cp -r Makefile Kbuild dkms.conf drivers scripts "$work/src/"
cd "$work/src"
# The sanitizers of that kernel would only cost time.
export KASAN_SANITIZE=n UBSAN_SANITIZE=n
jobs=-j${JOBS:-$(nproc)}

quietly() {
	"$@" >"$work/log" 2>&1 && ! grep -i 'warning' "$work/log" && return
	tail -n 20 "$work/log" | sed 's/^/# /'
	return 1
}

# holds ROOT NAME...: just these modules of ours, all for arm64.
holds() {
	folder=$1/lib/modules/$release
	shift
	[ "$(find "$folder" -name '*.ko' -printf '%f\n' | sort)" = \
		"$(printf 'star-tft-%s.ko\n' "$@" | sort)" ] &&
		! modinfo -F vermagic "$folder"/*/drivers/*/*.ko | grep -v "^$release .*aarch64"
}

lacks_the_encoder() {
	"${cross}nm" "$work/root/lib/modules/$release"/*/drivers/eve/star-tft-eve.ko >"$work/symbols" &&
		! grep ' eve_astc_' "$work/symbols"
}

start_afresh() {
	make -s clean
	rm -rf "$work/root"
}

# Yocto's module class: a source without a .config, the build in O, and ARCH in the
# environment. Its compiler is a command with options.
yocto() {
	quietly env ARCH=arm64 CROSS_COMPILE="$cross" make "$jobs" KERNEL_SRC="$source" O="$kernel" \
		CC="${cross}gcc  -fuse-ld=bfd -ffile-prefix-map=$PWD=/usr/src/debug " \
		LD="${cross}ld.bfd " OBJCOPY="${cross}objcopy " STRIP="${cross}strip " \
		KBUILD_EXTRA_SYMBOLS= CONFIG_STAR_TFT_EVE=n CONFIG_STAR_TFT_SSD1963=n \
		CONFIG_STAR_TFT_WF57M=n "$@"
}

check "Yocto's do_compile" yocto KERNEL_PATH="$source" KERNEL_VERSION="$release" AR="${cross}ar "
check "Yocto's do_install" yocto DEPMOD=echo MODLIB="$work/root/lib/modules/$release" \
	INSTALL_FW_PATH="$work/root/lib/firmware" modules_install
check "it gives the modules that were not left out" holds "$work/root" touch ili2130 ft5x06
check "and the symbols that the class looks for" test -s Module.symvers

# Buildroot's kernel-module infrastructure calls the kernel's Makefile, not ours.
buildroot() {
	quietly make "$jobs" -C "$kernel" HOSTCC="gcc -O2" ARCH=arm64 INSTALL_MOD_PATH="$work/root" \
		CROSS_COMPILE="$cross" WERROR=0 REGENERATE_PARSERS=1 DEPMOD=true INSTALL_MOD_STRIP=1 \
		CONFIG_STAR_TFT_EVE_LOSSY=n CONFIG_STAR_TFT_SSD1963=n CONFIG_STAR_TFT_WF57M=n \
		CONFIG_STAR_TFT_ILI2130=n CONFIG_STAR_TFT_FT5X06=n PWD="$PWD/." M="$PWD/." "$@"
}

start_afresh
check "Buildroot's build, of EVE without lossy frames" buildroot KCFLAGS=-Werror modules
check "Buildroot's install" buildroot modules_install
check "it gives the modules that were chosen" holds "$work/root" display eve
check "without the encoder" lacks_the_encoder

by_hand() {
	make "$jobs" KERNEL_SRC="$kernel" ARCH=arm64 CROSS_COMPILE="$cross" "$@"
}

start_afresh
check "by hand, one touch driver" quietly by_hand CONFIG_STAR_TFT_EVE=n CONFIG_STAR_TFT_SSD1963=n \
	CONFIG_STAR_TFT_WF57M=n CONFIG_STAR_TFT_ILI2130=n
# The kernel's own modules_install would have left these, for depmod.
install -D -t "$work/root/lib/modules/$release" "$kernel"/modules.builtin* "$kernel/modules.order"
check "modules_install" quietly by_hand INSTALL_MOD_PATH="$work/root" modules_install
check "it gives that and its core" holds "$work/root" touch ft5x06
check "and their dependencies" \
	grep -q 'ft5x06.ko: .*star-tft-touch.ko' "$work/root/lib/modules/$release/modules.dep"

# refused TEXT ARGUMENT...: in one line of ours, and before anything is compiled.
refused() {
	text=$1
	shift
	! by_hand "$@" >"$work/log" 2>&1 && grep -q -- "star-tft: .*$text" "$work/log" &&
		[ "$(grep -cvE '^make(\[[0-9]+\])?[: ]' "$work/log")" = 1 ] && return
	sed 's/^/# /' "$work/log"
	return 1
}

# lack OPTIONS: $work/lacking is the same kernel, without those that the pattern matches.
lack() {
	[ -d "$work/lacking" ] || cp -rs "$kernel" "$work/lacking"
	for file in .config include/config/auto.conf; do
		rm "$work/lacking/$file"
		grep -vE "^CONFIG_($1)=" "$kernel/$file" >"$work/lacking/$file"
	done
}

# What DKMS does with dkms.conf, to decide whether to skip a kernel.
dkms_builds() {
	# shellcheck disable=SC2016
	kernel_source_dir=$1 bash -c '. ./dkms.conf; for option in $BUILD_EXCLUSIVE_CONFIG; do
		grep -q "^$option=[ym]" "$kernel_source_dir/.config" || exit; done'
}

start_afresh
check "a folder without a kernel is named" refused "no kernel .*/nowhere" KERNEL_SRC=/nowhere
check "an old kernel is named" refused "Linux 6.6 is too old" PATCHLEVEL=6
check "so is a wrong value" refused "EVE is m or n, not 'y'" CONFIG_STAR_TFT_EVE=y
check "DKMS takes a kernel that has everything" dkms_builds "$kernel"
for option in DRM_KMS_HELPER DRM_GEM_DMA_HELPER BACKLIGHT_CLASS_DEVICE GPIOLIB INPUT SPI I2C CRC32
do
	lack "$option|DRM_GEM_SHMEM_HELPER"
	check "a kernel without $option is explained" \
		refused "without CONFIG_$option" KERNEL_SRC="$work/lacking"
	check "and DKMS skips it" not dkms_builds "$work/lacking"
done
lack DRM_GEM_DMA_HELPER
echo CONFIG_DRM_GEM_SHMEM_HELPER=m >>"$work/lacking/.config"
check "the other GEM helper will do" dkms_builds "$work/lacking"
lack INPUT
check "cleaning works with any kernel" quietly make -C "$work/lacking" ARCH=arm64 M="$PWD" clean
ktap_done
