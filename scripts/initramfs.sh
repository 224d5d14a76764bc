#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Rebuilds each initramfs that holds our modules, after they were replaced or
# removed. DKMS does not, and the next boot would load the old copies.
# With "add", rebuilds each that lacks them instead, for the hook that "use" writes.
#
# A failure only warns: the drivers have changed by now, and the old image boots.
set -eu
PATH=$PATH:/usr/sbin:/sbin

# lsinitrd is dracut's.
holds_modules() {
	{ lsinitramfs "$1" || lsinitrd "$1"; } 2>/dev/null | grep -q '/star-tft-[^/]*\.ko'
}

identity() {
	stat -c '%i %y' "$1"
}

# The newest comes last, since a hook may copy each image to one name on the boot partition.
for image in $(printf '%s\n' /boot/initrd.img-* | sort -V); do
	release=${image#/boot/initrd.img-}
	# This also skips backups, such as initrd.img-RELEASE.bak.
	[ -d "/lib/modules/$release" ] || continue
	if [ "${1:-}" = add ]; then
		! holds_modules "$image" || continue
		echo "star-tft: adding the drivers to $image, for Plymouth's splash" >&2
		risk="the splash will come late, without the drivers in"
	else
		holds_modules "$image" || continue
		echo "star-tft: rebuilding $image, which holds the drivers" >&2
		risk="the next boot may load the old drivers from"
	fi
	before=$(identity "$image")
	# update-initramfs also reports success when it is set to do nothing.
	if ! update-initramfs -u -k "$release" >&2 || [ "$(identity "$image")" = "$before" ]; then
		echo "star-tft: warning: $risk $image." \
			"Rebuild it: sudo update-initramfs -c -k $release" >&2
	fi
done
