#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# install.sh install|uninstall, from the top of a checkout. $PANEL is enabled,
# and $USE goes to "star-tft use".
#
# The DKMS version carries a hash of the source. So new drivers are built beside
# those in use, which stay until nothing can fail any more.
set -eu
umask 022
PATH=$PATH:/usr/sbin:/sbin
. scripts/lib.sh
. scripts/files.sh
# The calling make's options are not meant for the builds here, or for those of DKMS.
unset MAKEFLAGS MAKELEVEL MFLAGS

prefix=/usr/local
tools="device-tree-compiler dkms gcc make python3"

# quietly COMMAND...: show its output only if it fails.
quietly() {
	"$@" >"$work/log" 2>&1 || {
		status=$?
		tail -n 30 "$work/log" >&2
		return "$status"
	}
}

# on_failure COMMAND: run it if the install does not finish; the last comes first.
on_failure() {
	undo="$1 || say 'could not undo everything: $1 failed'; $undo"
}

finish() {
	trap '' HUP INT TERM
	if [ -n "$undo" ]; then
		eval "$undo"
		say "the install failed, and was undone"
	fi
	rm -rf "$work"
}

dkms_versions() {
	for link in /var/lib/dkms/star-tft/*/source; do
		[ ! -L "$link" ] || basename "$(dirname "$link")"
	done
}

remove_drivers() {
	[ ! -d "/var/lib/dkms/star-tft/$1" ] || quietly dkms remove "star-tft/$1" --all || return
	rm -rf "/usr/src/star-tft-$1"
}

remove_new_drivers() {
	remove_drivers "$version"
}

remove_files() {
	delete_owned "$prefix"
	rmdir "$prefix/lib/udev/rules.d" "$prefix/lib/udev" "$prefix/share/man/man1" 2>/dev/null || :
}

restore_files() {
	remove_files && tar -x -C "$prefix" -f "$work/previous.tar"
}

remove_new_packages() {
	quietly xargs -r dpkg --purge <"$work/new-packages"
}

# Before the first package is installed.
prepare_apt() {
	[ ! -e "$work/new-packages" ] || return 0
	: >"$work/new-packages"
	on_failure remove_new_packages
	apt_update
}

# additions PACKAGE...: the packages that installing these would add.
additions() {
	# An upgrade has the old version, in brackets, as its third word.
	apt-get -s --no-install-recommends install "$@" 2>/dev/null |
		awk '$1 == "Inst" && $3 !~ /^\[/ { print $2 }'
}

install_packages() {
	[ $# != 0 ] || return 0
	say "installing $*"
	prepare_apt
	additions "$@" >>"$work/new-packages"
	quietly apt_install "$@" || die "could not install $*"
}

# install_headers [PACKAGE [METAPACKAGE]]: as "kernels.sh packages" names them.
install_headers() {
	[ $# != 0 ] || return 0
	prepare_apt
	if ! installed "$1"; then
		additions "$1" | grep -qxF "$1" ||
			die "the headers of Linux $(uname -r) are missing, and apt cannot install $1." \
				"Move to a kernel that has them, then reboot:" \
				"sudo apt full-upgrade${2:+ && sudo apt install $2}"
		# A metapackage that has moved on may bring a newer kernel, which cannot be undone.
		if [ $# = 2 ] && ! additions "$2" | grep -qxF "$1"; then
			installed "$2" || say "for the headers of future kernels: sudo apt install $2"
			set -- "$1"
		fi
		install_packages "$@"
	fi
	sh scripts/kernels.sh headers
}

stage() {
	stage_in "$work"
	hash=$(cd "$work/source" && find . -type f -exec sha256sum {} + | LC_ALL=C sort | sha256sum)
	version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)+$(echo "$hash" | cut -c1-8)
	sed -i "s/^PACKAGE_VERSION=.*/PACKAGE_VERSION=\"$version\"/" "$work/source/dkms.conf"
}

# state VERSION KERNEL: nothing, "built" or "installed".
state() {
	dkms status "star-tft/$1" -k "$2" | sed -n 's/.*: \(built\|installed\).*/\1/p'
}

# why_skipped KERNEL: after DKMS has declined to build for it.
why_skipped() {
	! sh drivers/compat/needs.sh "$1" "/lib/modules/$1/build/.config" \
		EVE SSD1963 WF57M ILI2130 FT5X06 || echo "DKMS will not build for Linux $1"
}

build_drivers() {
	if [ ! -d "/var/lib/dkms/star-tft/$version" ]; then
		on_failure remove_new_drivers
		rm -rf "/usr/src/star-tft-$version"
		cp -R "$work/source" "/usr/src/star-tft-$version"
		quietly dkms add "star-tft/$version"
	fi
	for kernel in $kernels; do
		[ -z "$(state "$version" "$kernel")" ] || continue
		say "building the drivers for Linux $kernel, which takes some minutes"
		quietly dkms build "star-tft/$version" -k "$kernel" || case $?/$kernel in
		"77/$(uname -r)") die "$(why_skipped "$kernel")" ;;
		77/*) say "skipping Linux $kernel, which could not run them" ;;
		*)
			tail -n 30 "/var/lib/dkms/star-tft/$version/build/make.log" >&2 || :
			die "the build for Linux $kernel failed"
			;;
		esac
	done
}

restore_drivers() {
	while read -r old kernel; do
		quietly dkms uninstall "star-tft/$version" -k "$kernel" </dev/null || :
		quietly dkms install "star-tft/$old" -k "$kernel" </dev/null || return
	done <"$work/replaced"
}

install_drivers() {
	: >"$work/replaced"
	on_failure restore_drivers
	for kernel in $kernels; do
		[ "$(state "$version" "$kernel")" = built ] || continue
		for old in $(dkms_versions); do
			[ "$(state "$old" "$kernel")" = installed ] || continue
			echo "$old $kernel" >>"$work/replaced"
			quietly dkms uninstall "star-tft/$old" -k "$kernel"
		done
		quietly dkms install "star-tft/$version" -k "$kernel"
	done
}

install_files() {
	for path in $owned; do
		[ ! -e "$prefix/$path" ] || echo "$path"
	done | tar -c -C "$prefix" -f "$work/previous.tar" -T -
	on_failure restore_files
	remove_files
	copy_owned "$work/files" "$prefix"
}

# use COMMAND OPTION...: xargs splits $USE at spaces outside quotes, and expands nothing.
use() {
	command=$1
	shift
	[ -z "${USE:-}" ] || printf '%s\n' "$USE" | xargs "$command" use "$@"
}

# Prints the setting under which the root file system forgets all changes at each boot.
overlay_setting() {
	cat /proc/cmdline /boot/firmware/cmdline.txt /boot/cmdline.txt /etc/overlayroot.conf \
		/etc/overlayroot.local.conf 2>/dev/null | grep -v '^[[:space:]]*#' |
		grep -aoE "overlayroot=[\"']?[[:alnum:]/][[:graph:]]*|boot=overlay" | grep -v disabled |
		head -n 1
}

# check_overlay die|say: what to do if the overlay is in use. In overlayroot-chroot it is not.
check_overlay() {
	setting=$(overlay_setting)
	[ -n "$setting" ] || return 0
	case $(awk '$2 == "/" { type = $3 } END { print type }' /proc/mounts) in
	overlay | aufs) "$1" "with $setting, the next boot forgets all changes but the boot" \
		"partition's. Switch that off ('sudo raspi-config nonint disable_overlayfs')," \
		"reboot, make the change, and switch it on again" ;;
	*) say "with $setting, a change lasts only if it is made without that overlay, as now" ;;
	esac
}

install_all() {
	check_overlay die
	sh scripts/kernels.sh supported
	headers=$(sh scripts/kernels.sh packages)
	case ${USE:-} in
	kiosk*' --direct '*) ;;
	kiosk*) tools="$tools cage libpam-systemd" ;;
	esac
	# shellcheck disable=SC2046,SC2086
	install_packages $(lacking $tools)
	stage
	[ -z "${PANEL:-}" ] || "$work/files/bin/star-tft" enable --dry-run -- "$PANEL"
	use "$work/files/bin/star-tft" --dry-run >/dev/null || die "USE=$USE was refused"
	# shellcheck disable=SC2086
	install_headers $headers
	kernels=$(sh scripts/kernels.sh list)
	build_drivers
	install_files
	install_drivers

	# Each of these changes everything or nothing, so the first is the point of no return.
	if [ -n "${PANEL:-}" ]; then
		"$prefix/bin/star-tft" enable -- "$PANEL"
		undo=
		"$prefix/bin/star-tft" overlays install || say "the other overlays were not copied"
	else
		"$prefix/bin/star-tft" overlays install
		undo=
		say "installed. 'star-tft list' shows the panels, 'sudo star-tft enable PANEL' picks one"
	fi
	for old in $(dkms_versions); do
		[ "$old" = "$version" ] || remove_drivers "$old" ||
			say "could not remove the old drivers, star-tft/$old"
	done
	sh scripts/initramfs.sh
	use "$prefix/bin/star-tft" || die "the drivers are installed, but USE=$USE failed"
}

uninstall_all() {
	check_overlay say
	[ ! -e "$prefix/bin/star-tft" ] || "$prefix/bin/star-tft" overlays remove
	for old in $(dkms_versions); do
		remove_drivers "$old"
	done
	sh scripts/initramfs.sh
	remove_files
	say "uninstalled. Reboot to free the pins"
}

[ "$(id -u)" = 0 ] || die "this needs root: sudo make ${1:-install}"
command -v apt-get >/dev/null || die "this needs Raspberry Pi OS, Ubuntu or another Debian"
! installed star-tft-dkms ||
	die "the package star-tft-dkms is installed; remove it with: sudo apt purge star-tft-dkms"

undo=
work=$(mktemp -d)
trap finish EXIT
trap 'exit 1' HUP INT TERM

case ${1:-} in
install) install_all ;;
uninstall) uninstall_all ;;
*) die "usage: install.sh install|uninstall" ;;
esac
