#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# use.sh ORDER console|desktop|greeter|nothing: run "star-tft use" on a system that
# starts labwc as Raspberry Pi OS does, boot it, and undo that again.
# shellcheck source=tests/clients/system.sh disable=SC2317 # the set-ups are called by name
. /rig/clients/system.sh

doctor_says() {
	star-tft doctor --wait 0 >/tmp/report || return
	for pattern; do
		grep -qE -- "$pattern" /tmp/report || not sed 's/^/# /' /tmp/report || return
	done
}

console() {
	use console
	udevadm settle
	paint_console
	check "the console is on the panel" shows
	check "doctor sees that" doctor_says '^ok +picture +the console'
	check "the desktop has not started" not systemctl -q is-active display-manager
	check "the login prompt has" systemctl -q is-active getty@tty1
	check "disable undoes it" undoes disable
}

# Without "use", the console stays on the first framebuffer.
nothing() {
	load-drivers
	start-udev
	check "doctor names the commands" doctor_says '^note +picture .*nothing draws' 'use console'
	exec 3<>/dev/star-tft/fb
	check "a program on a dark framebuffer is no picture" \
		doctor_says '^note +picture .* draws on /dev/fb1, but .* is disabled'
	exec 3<&-
	check "move-console" star-tft move-console
	paint_console
	check "the console is on the panel" shows
}

outputs_on() {
	[ "$(XDG_RUNTIME_DIR=/run/user/1000 wlr-randr | grep -c 'Enabled: yes')" = "$1" ]
}

desktop() {
	use desktop
	works labwc || return
	check "every card is part of the desktop" outputs_on "$(echo /dev/dri/card* | wc -w)"
	check "doctor sees a desktop" doctor_says '^ok +picture +a desktop'
	XDG_RUNTIME_DIR=/run/user/1000 wlr-randr --output "$(cd /sys/class/drm &&
		echo card"$panel_number"-* | cut -d- -f2-)" --off
	check "and an output that is off" doctor_says '^note +picture' 'remedy .*wlr-randr'
	check "use none undoes it" undoes use none
}

# Raspberry Pi OS's login screen is a labwc that reads only a folder of its own.
greeter() {
	mkdir -p /etc/xdg/labwc-greeter
	echo '<labwc_config/>' >/etc/xdg/labwc-greeter/rc.xml
	sed -i 's|labwc -m|labwc -C /etc/xdg/labwc-greeter|' /etc/systemd/system/display-manager.service
	use desktop
	works "the login screen" || return
	check "use none undoes it" undoes use none
}

probe "$order"
hide_cursor
add_desktop
prepare_systemd
"$2"
[ ! -d /run/systemd/system ] || journalctl -b >"$OUT/journal.log"
ktap_done
