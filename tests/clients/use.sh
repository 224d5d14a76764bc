#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# use.sh ORDER console|desktop|kiosk|nothing: run "star-tft use" on a system that
# starts labwc as Raspberry Pi OS does, boot it, and undo that again.
# shellcheck source=tests/clients/lib.sh disable=SC2317 # the set-ups are called by name
. /rig/clients/lib.sh
order=$1
export PYTHONPYCACHEPREFIX=/tmp/python

# Mesa's software renderer stands in for the GPU. labwc draws on its first card and
# copies to the other. That is the panel, whose path sorts first, unless it is told.
add_desktop() {
	cards=
	[ "$order" != hdmi-first ] || cards=WLR_DRM_DEVICES=/dev/dri/card0:/dev/star-tft/card
	cat >/etc/systemd/system/display-manager.service <<-END
		[Unit]
		After=systemd-user-sessions.service systemd-logind.service dev-star\\x2dtft-card.device
		Wants=dev-star\\x2dtft-card.device
		Conflicts=getty@tty1.service
		[Service]
		ExecStart=/usr/bin/labwc -m -s "$wayland_client"
		Environment=WLR_RENDERER=gles2 WLR_RENDERER_ALLOW_SOFTWARE=1 $cards
		User=pi
		PAMName=desktop
		TTYPath=/dev/tty1
		StandardInput=tty
		StandardOutput=journal
	END
	printf '%s\n' 'account required pam_permit.so' 'session required pam_systemd.so' \
		>/etc/pam.d/desktop
	mkdir -p /home/pi/.config/labwc
	echo '<labwc_config><core><gap>7</gap></core></labwc_config>' >/home/pi/.config/labwc/rc.xml
	chown -R pi:pi /home/pi
}

settings() {
	find /etc/pam.d /etc/udev /etc/xdg /etc/systemd/system /home/pi/.config /var/lib/star-tft \
		2>/dev/null | sort
	cat /home/pi/.config/labwc/rc.xml
}

# use WORD...: and boot.
use() {
	settings >/tmp/before
	check "star-tft use $1" star-tft use "$@"
	start_systemd
	check "the cards came in that order" await came_in_order
}

undoes() {
	star-tft "$@" && settings | diff /tmp/before -
}

doctor_says() {
	star-tft doctor --wait 0 >/tmp/report || return
	for pattern; do
		grep -qE -- "$pattern" /tmp/report || not sed 's/^/# /' /tmp/report || return
	done
}

# paint_console: the four quarters, as coloured blanks on the first console.
paint_console() {
	# shellcheck disable=SC2046
	set -- $(stty -F /dev/tty1 size)
	printf '\033]P%s' 1ff0000 200ff00 30000ff 4ffffff
	for row in $(seq "$1"); do
		left=$((row > $1 / 2 ? 43 : 41))
		printf '\033[%d;1H\033[%dm\033[2K\033[%dG\033[%dm\033[K' \
			"$row" "$left" $(($2 / 2 + 1)) $((left + 1))
	done
} >/dev/tty1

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

kiosk() {
	cat >/tmp/program <<-END
		#!/bin/sh
		printf '%s\\0' "\$(id -un)" "\$@" >/home/pi/arguments
		echo \$\$ >/home/pi/process
		exec $wayland_client
	END
	chmod +x /tmp/program
	# shellcheck disable=SC1003,SC2016
	set -- '%h 100%' '$HOME' '${HOME}' '$$' ';' '\;' '' ' "a" '\''b'\' '\n\' '#' -- --user \
		"$(printf 'x\nUser=root\r\t\303\251\377')" '`id`' '\'
	use kiosk /tmp/program "$@"
	works kiosk || return
	printf '%s\0' pi "$@" >/tmp/arguments
	check "it runs as the user, with its arguments" cmp /tmp/arguments /home/pi/arguments
	check "the desktop has not started" not systemctl -q is-active display-manager
	check "nor has the login prompt" not systemctl -q is-active getty@tty1
	process=$(cat /home/pi/process) || return
	kill "$process"
	check "it comes back after it has ended" shows
	check "and takes a tap" tapped 100 200
	check "removing star-tft undoes it" undoes overlays remove
	check "the kiosk has stopped" await not test -e "/proc/$(cat /home/pi/process)"
}

probe "$order"
hide_cursor
add_desktop
prepare_systemd
"$2"
[ ! -d /run/systemd/system ] || journalctl -b >"$OUT/journal.log"
ktap_done
