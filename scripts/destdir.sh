#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# destdir.sh install|uninstall, from the top of a checkout: the files of an
# install, under $DESTDIR. Nothing outside that folder changes, so this needs
# neither root nor Debian, and installs no tool.
set -eu
umask 022
. scripts/lib.sh
. scripts/files.sh
unset MAKEFLAGS MAKELEVEL MFLAGS

prefix=${PREFIX:-/usr/local}
case /$prefix/ in
*/../* | /[!/]*) die "PREFIX is a path from the root, such as /usr, not '$prefix'" ;;
esac
root=$(realpath -m -- "$DESTDIR")
files=$root$prefix
source=$root/usr/src/star-tft-$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

has_config_txt() {
	[ -f "$root/boot/firmware/config.txt" ] || [ -f "$root/boot/config.txt" ]
}

remove_staged() {
	delete_owned "$files"
	rm -rf "$source"
}

# Without a config.txt under DESTDIR, an empty one serves to check the parameters.
check_panel() {
	set -- --root "$root"
	if ! has_config_txt; then
		mkdir "$work/overlays"
		: >"$work/config.txt"
		set -- --root "$work" --boot "$work"
	fi
	"$work/files/bin/star-tft" "$@" enable --dry-run -- "$PANEL" >/dev/null
}

install_staged() {
	[ -z "${USE:-}" ] || die "USE sets up a running system: run 'star-tft use' on the target"
	for tool in cpp dtc ${PANEL:+python3}; do
		command -v "$tool" >/dev/null || die "$tool is missing, and DESTDIR installs no package"
	done
	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	trap 'exit 1' HUP INT TERM
	stage_in "$work"
	[ -z "${PANEL:-}" ] || check_panel

	mkdir -p "$files" "${source%/*}"
	remove_staged
	copy_owned "$work/files" "$files"
	cp -R "$work/source" "$source"

	[ -n "${PANEL:-}" ] || return 0
	if has_config_txt; then
		"$work/files/bin/star-tft" --root "$root" enable -- "$PANEL"
	else
		say "$DESTDIR has no boot/firmware/config.txt, so no panel was enabled." \
			"On the target: sudo star-tft enable '$PANEL'"
	fi
}

case ${1:-} in
install) install_staged ;;
uninstall)
	if has_config_txt && [ -e "$files/bin/star-tft" ]; then
		"$files/bin/star-tft" --root "$root" overlays remove
	fi
	remove_staged
	;;
*) die "usage: destdir.sh install|uninstall" ;;
esac
