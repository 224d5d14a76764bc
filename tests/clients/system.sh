# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the scripts share that run "star-tft use" and boot the result. Their first
# argument is the order of the cards, as for probe().

# shellcheck source=tests/clients/lib.sh
. /rig/clients/lib.sh
order=$1
# No package's script has compiled Python's library.
export PYTHONPYCACHEPREFIX=/tmp/python
mkdir -p /etc/systemd/system.conf.d
printf '%s\n' '[Manager]' DefaultEnvironment=PYTHONPYCACHEPREFIX=/tmp/python \
	>/etc/systemd/system.conf.d/python.conf

# Mesa's software renderer stands in for the GPU. labwc draws on its first card and
# copies to the other. That is the panel, whose path sorts first, unless it is told.
# Raspberry Pi OS forces libliftoff.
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
		Environment=WLR_DRM_FORCE_LIBLIFTOFF=1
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
		/etc/initramfs-tools 2>/dev/null | sort
	cat /home/pi/.config/labwc/rc.xml /etc/xdg/labwc-greeter/rc.xml 2>/dev/null || :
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
