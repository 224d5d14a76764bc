#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# root.sh: as tests/rig/root.sh, for the guest with systemd, desktops and toolkits.
# $PACKAGES names more of Debian's packages to add. No package's scripts are run;
# init does what is needed of them.
set -eu
. "$(dirname "$0")/../rig/lib.sh"

packages="busybox-static coreutils dbus fonts-dejavu-core kmod libpam-systemd libpython3-stdlib
python3-minimal seatd systemd udev
cage labwc weston wlr-randr x11-xserver-utils xinput xserver-xorg-core xserver-xorg-input-libinput
libsdl2-2.0-0 mpv plymouth qml-qt6 qml6-module-qtquick qt6-qpa-plugins qt6-wayland
bash dash findutils grep initramfs-tools libc-bin sed util-linux zstd"
# labwc needs a newer Mesa than Debian 13's to draw on two cards without a GPU.
mesa="libegl-mesa0 libgbm1 libgl1-mesa-dri libglx-mesa0 mesa-libgallium"
# Dependencies that none of those programs loads.
unwanted='^(cpp|iso-codes|perl|shared-mime|systemd-sysv|libfreerdp'
unwanted=$unwanted'|libwinpr|libgstreamer|libisl|libneatvnc)'

# closure PACKAGE...: the guest's packages, these, and all that they depend on.
closure() {
	# shellcheck disable=SC2086
	backports=$(printf '%s/trixie-backports\n' $mesa)
	# shellcheck disable=SC2086
	names=$(debian_closure arm64 $packages $backports "$@")
	echo "$names" | grep -vxF "$(echo "$mesa" | tr ' ' '\n')"
	echo "$backports"
}

# pack FOLDER: put its tree/ behind the kernel's 512 MiB in an image of the guest's RAM.
pack() {
	rm -rf "$1/tree/usr/share/doc" "$1/tree/usr/share/man" "$1/tree/usr/share/locale"
	mkfs.erofs --quiet --all-root "$1/root.new" "$1/tree" >&2
	dd if="$1/root.new" of="$1/ram.new" bs=1M seek=512 status=none
	truncate -s %128M "$1/ram.new"
	rm "$1/root.new"
	mv "$1/ram.new" "$1/ram.img"
}

make_base() {
	say "making the root file system with the clients, once: about two minutes"
	rm -rf "$root"
	mkdir -p "$root/tree"
	cd "$root/tree"
	mkdir -p usr/bin usr/sbin usr/lib dev proc sys run root rig/busybox
	ln -s usr/bin usr/sbin usr/lib .
	closure >../closure
	grep -Ev "$unwanted" ../closure >../packages
	# shellcheck disable=SC2046
	debian_unpack arm64 . $(cat ../packages)
	ln -sf busybox usr/bin/sh
	ln -s blas/libblas.so.3 lapack/liblapack.so.3 usr/lib/aarch64-linux-gnu/
	for applet in awk cmp killall; do
		ln -s /usr/bin/busybox "rig/busybox/$applet"
	done
	pack "$root"
}

add_packages() {
	say "adding $PACKAGES to the clients' root file system"
	rm -rf "$root"
	mkdir "$root"
	cp -al "$base/tree" "$root/"
	# shellcheck disable=SC2086
	closure $PACKAGES >"$root/closure"
	# shellcheck disable=SC2046
	debian_unpack arm64 "$root/tree" $(grep -vxFf "$base/packages" "$root/closure")
	pack "$root"
}

need erofs-utils
lock clients
base=$cache/clients-$(cache_key <"$0")
root=$base
[ -e "$root/ram.img" ] || make_base
if [ -n "${PACKAGES:-}" ]; then
	root=$base-$(echo "$PACKAGES" | cache_key)
	[ -e "$root/ram.img" ] || add_packages
fi
echo "$root"
