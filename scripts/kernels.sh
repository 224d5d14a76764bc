#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# What DKMS needs of a kernel, and the remedy where that is lacking.
#
#   kernels.sh supported   the running kernel can take the drivers at all
#   kernels.sh headers     its headers are installed
#   kernels.sh packages    print the packages that would bring them, if they are not
#   kernels.sh list        print each installed kernel that can be built for
set -eu

running=$(uname -r)

refuse() {
	printf '%s\n' "$@" >&2
	exit 1
}

new_enough() {
	major=${1%%.*} minor=${1#*.}
	minor=${minor%%[!0-9]*}
	[ "$major" -gt 6 ] || { [ "$major" = 6 ] && [ "$minor" -ge 12 ]; }
}

check_supported() {
	new_enough "$running" || refuse \
		"Linux $running is too old: the drivers need 6.12 or later." \
		"On Raspberry Pi OS bookworm or later: sudo apt update && sudo apt full-upgrade," \
		"then reboot. Older systems, and Ubuntu before 25.04, need a newer release."

	case $(uname -m)/$(dpkg --print-architecture 2>/dev/null) in
	aarch64/armhf | aarch64/armel | armv8l/armhf | armv8l/armel)
		refuse "This is a 64-bit kernel under a 32-bit system, which has neither headers" \
			"nor a compiler for it. Install the 64-bit image. Or, on a Pi 3 or Zero 2, or a" \
			"Pi 4 with bookworm, put arm_64bit=0 in config.txt and reboot."
		;;
	esac
}

# The second package, if there is one, brings the headers of each future kernel.
header_packages() {
	[ ! -e "/lib/modules/$running/build/Makefile" ] || return 0
	[ -d "/lib/modules/$running" ] || refuse \
		"Linux $running is running but is no longer installed. Reboot first."
	case $running in
	*-rpi-*) package=linux-headers-rpi-${running##*-rpi-} ;;
	*-raspi) package=linux-headers-raspi ;;
	*+) refuse "Linux $running comes from rpi-update, and has no header package." \
		"Go back to the packaged kernel: sudo apt install --reinstall raspi-firmware," \
		"likewise your linux-image package, then reboot." ;;
	*) package= ;;
	esac
	echo "linux-headers-$running${package:+ $package}"
}

check_headers() {
	packages=$(header_packages) || exit
	[ -z "$packages" ] || refuse "The headers of Linux $running are missing. Install them:" \
		"sudo apt install $packages"
}

list_kernels() {
	for build in /lib/modules/*/build; do
		release=$(basename "$(dirname "$build")")
		if [ -e "$build/Makefile" ] && new_enough "$release"; then
			echo "$release"
		fi
	done
}

case ${1:-} in
supported) check_supported ;;
headers) check_headers ;;
packages) header_packages ;;
list) list_kernels ;;
*) refuse "usage: kernels.sh supported|headers|packages|list" ;;
esac
