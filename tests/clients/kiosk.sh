#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# kiosk.sh ORDER STEP...: the first step, under_cage, direct, splash or initramfs, boots a kiosk.
# Each later one replaces it.
# As on a Raspberry Pi, there is a pointer, a cursor, a login and HDMI-CEC.
# shellcheck source=tests/clients/system.sh disable=SC2046,SC2086,SC2317 # steps are called by name
. /rig/clients/system.sh
dim=12 off=15
idle_times="--dim-after $dim --off-after $off"

# plug_in KIND NAME: sets $device to the process of input.py.
plug_in() {
	python3 $here/input.py "$1" &
	device=$!
	await grep -q "Name=\"$2\"" /proc/bus/input/devices
}

uptime_ms() {
	awk '{ printf "%d", $1 * 1000 }' /proc/uptime
}

# light_is OPERATOR N: as the model has it, from 0 to 255.
light_is() {
	set -- "$(rig stats display.light)" "$@"
	[ -n "$1" ] || return
	test "$@" || not echo "# the light is $1"
}

# shot NAME: for people to look at.
shot() {
	rig shot "$OUT/$1.png"
}

has_login() {
	grep -aq 'login:' /dev/vcs1 && python3 -c 'import fcntl, sys
sys.exit(any(fcntl.ioctl(open("/dev/tty1"), 0x4B3B, bytes(4))))' # KDGETMODE: text
}

kiosk_process() {
	pidof qml scene
}

within() {
	echo "# it took $(($(uptime_ms) - since)) ms"
	[ $(($(uptime_ms) - since)) -le $(($1 * 1000)) ]
}

# boot_without_panel WORD...: for "star-tft use". The panel is plugged in later.
boot_without_panel() {
	rig fault unplug
	settings >/tmp/before
	check "star-tft use $1" star-tft use "$@"
	start_systemd
	check "with no panel, the boot ends" grep -qx running "$OUT/boot.log"
	check "and HDMI has a login" await has_login
	check "the desktop has not started" not systemctl -q is-active display-manager
	await logged 1 'no chip answers'
	echo 4 >/proc/sys/kernel/printk
	check "the console shows no errors during a probe" await grep -q ^3 /proc/sys/kernel/printk
	check "and does after it" await grep -q ^4 /proc/sys/kernel/printk
	# The worst moment is just after a probe's second try, which is the last with the crystal.
	await grep -q ^3 /proc/sys/kernel/printk
	echo 1 >/proc/sys/kernel/printk
	sleep 3.3
	since=$(uptime_ms)
	rig fault replug
}

late_kiosk() {
	check "a late panel gets its kiosk, with no pointer" shows
	[ ! -e "$OUT/case-$ktap_cases.png" ] || return
	check "within 10 s" within 10
	check "on its crystal" grep -qx clock_source=crystal /sys/kernel/debug/dri/[0-9]/stats
	check "the login has gone" not systemctl -q is-active getty@tty1
	check "and so has the search" await not systemctl -q is-active star-tft-retry
	systemctl start getty@tty1
	echo "text on the console" >/dev/tty1
	check "the console stays out of the picture, and a tap arrives" tapped 60 70
}

set_brightness() {
	backlight=$(echo /sys/class/backlight/*)
	echo $(($(cat "$backlight/max_brightness") / 2)) >"$backlight/brightness"
	await light_is -lt 200
	lit=$(rig stats display.light)
}

wakeups() {
	grep ^voluntary "/proc/$(systemctl show --value --property=MainPID star-tft-idle)/status"
}

# The square is at 60, 70.
idling() {
	set_brightness
	rig touch 0 60 70
	sleep $((dim + 2))
	check "a resting finger keeps the light on" light_is = "$lit"
	rig lift 0
	sleep 2
	before=$(wakeups)
	sleep $((dim - 4))
	check "the light stays until its time" light_is = "$lit"
	check "and the service does not poll" [ "$before" = "$(wakeups)" ]
	sleep 3
	check "then it dims" light_is -lt $((lit / 2))
	check "but is not dark" light_is -gt 0
	check "a touch wakes it" scene wake 500 300 "$lit"
	rig lift 0
	sleep $((off + 2))
	check "later it goes off" light_is = 0
	check "a touch wakes that too" scene wake 600 100 "$lit"
	sleep $((dim + 2))
	rig touch 0 600 400
	sleep 0.5
	rig lift 0
	sleep 1
	check "neither pressed anything, though one was long and moved" shows 60 70
	check "a tap where it lifted arrives there" tapped 600 400

	sleep $((off + 2))
	check "it goes off again" light_is = 0
	systemctl kill --signal=KILL star-tft-idle
	sleep 1.5
	check "if the service dies, the panel is lit" light_is = "$lit"
	check "and touch works" tapped 270 190
}

rebinding() {
	sleep $((dim + 2))
	check "the panel is dim" light_is -lt "$lit"
	rig unbind
	check "when it goes, the login comes back" await has_login
	rig bind
	check "after a rebind, the kiosk does" shows
	check "at the user's brightness" light_is = "$lit"
	sleep $((dim + 2))
	check "and it dims again" light_is -lt "$lit"
	check "which is not saved for the next boot" \
		grep -qx $(($(cat "$backlight/max_brightness") / 2)) /var/lib/systemd/backlight/*
}

# press_crosses COMMAND...: which prints what "star-tft calibrate" has said so far.
press_crosses() {
	for number in 1 2 3 4 5; do
		await said "cross $number" "$@" || return
		[ $number != 1 ] || shot calibrate
		rig touch 0 $("$@" | sed -n "s/.*cross $number of 5, at \(.*\), /\1 /p")
		sleep 0.4
		rig lift 0
	done
}

said() {
	text=$1
	shift
	"$@" | grep -q -- "$text"
}

calibrate() {
	star-tft calibrate >/tmp/calibrate 2>&1 &
	press_crosses cat /tmp/calibrate
	wait $!
	set -- $? "$1"
	sed 's/^/# /' /tmp/calibrate
	[ "$1" = 0 ] && grep -q -- "$2" /tmp/calibrate
}

refuses_at_once() {
	not star-tft calibrate >/tmp/calibrate 2>&1 && grep -q remount,rw /tmp/calibrate &&
		not grep -q cross /tmp/calibrate && [ "$process" = "$(kiosk_process)" ]
}

# calibrating PARAMETER: the sensor has come to be mirrored.
calibrating() {
	process=$(kiosk_process)
	mount --bind -o ro /boot/firmware /boot/firmware
	mount -o remount,bind,ro /boot/firmware
	check "calibrate refuses a read-only partition before any press" refuses_at_once
	umount /boot/firmware
	check "calibrate works while the kiosk runs" calibrate "from now on"
	check "and saves" grep -q "$1" /boot/firmware/config.txt
	check "the kiosk is back" shows
	check "and a tap lands right at once" tapped 200 100
}

ending() {
	await kiosk_process
	process=$(kiosk_process)
	sleep $((off + 2))
	check "star-tft $* undoes it" undoes "$@"
	check "the kiosk has stopped" not test -e "/proc/$process"
	check "the panel is lit" light_is -gt 0
	check "the picture has gone" scene gone
	check "and the login is back" await has_login
}

under_cage() {
	cat >/tmp/program <<-END
		#!/bin/sh
		printf '%s\\0' "\$(id -un)" "\$@" >/home/pi/arguments
		echo \$\$ >/home/pi/process
		echo started
		exec $wayland_client
	END
	chmod +x /tmp/program
	# shellcheck disable=SC1003,SC2016
	set -- '%h 100%' '$HOME' '${HOME}' '$$' ';' '\;' '' ' "a" '\''b'\' '\n\' '#' -- --user \
		"$(printf 'x\nUser=root\r\t\303\251\377')" '`id`' '\'
	star-tft enable winstar-wf50f >/dev/null
	boot_without_panel kiosk $idle_times /tmp/program "$@"
	late_kiosk || return
	printf '%s\0' pi "$@" >/tmp/arguments
	check "it runs as the user, with its arguments" cmp /tmp/arguments /home/pi/arguments
	idling
	kill "$(cat /home/pi/process)"
	check "it comes back after it has ended" shows
	rig set touch.invert_x 1
	calibrating invx
	ending overlays remove
}

direct() {
	star-tft enable raystar-rff500f >/dev/null
	boot_without_panel kiosk --direct $idle_times /rig/bin/scene draw
	late_kiosk || return
	check "it runs as the user" [ "$(stat -c %U "/proc/$(kiosk_process)")" = pi ]
	idling
	kill "$(kiosk_process)"
	check "it comes back after it has ended" shows
	rebinding
	rig set raw_left 950
	rig set raw_right 70
	calibrating calibration=
	mv /boot/firmware/config.txt /tmp/
	check "on another board, calibrate prints the property" \
		calibrate 'bridgetek,touch-transform = <0x[0-9a-f x]\{63\}>;'
	ending use none
}

# recipe NAME WORD...: one "use" replaces another, and with it the running kiosk.
recipe() {
	name=$1
	shift
	star-tft use kiosk --direct "$@" >/dev/null
	check "$name: the picture" shows
	check "$name: a tap" tapped 60 70
}

# Those of Documentation/desktop.md
recipes() {
	qt="$qml $here/scene.qml"
	recipe "Qt on linuxfb" env QT_QPA_PLATFORM=linuxfb QT_QUICK_BACKEND=software $qt
	recipe "Qt on DRM" env QT_QPA_PLATFORM=linuxfb QT_QPA_FB_DRM=1 QT_QUICK_BACKEND=software $qt
	echo '{ "device": "/dev/star-tft/card", "hwcursor": false }' >/home/pi/kms.json
	recipe "Qt on eglfs" env QT_QPA_PLATFORM=eglfs QT_QPA_KMS_CONFIG=kms.json $qt
	star-tft use kiosk --direct env SDL_VIDEODRIVER=kmsdrm python3 $here/scene.py >/dev/null
	check "SDL 2: the picture" shows
	# SDL does not ask where the last touch was, so it would miss a tap at that very place.
	check "SDL 2: a tap" tapped 270 190
}

# A button of the kiosk's may start calibrate. The copy of setpriv stands in for sudo.
calibrate_button() {
	star-tft enable winstar-wf50f >/dev/null
	install -m 4755 /usr/bin/setpriv /tmp/sudo
	star-tft use kiosk --direct sh -c 'mkdir once && /tmp/sudo --reuid=0 star-tft calibrate
		exec /rig/bin/scene draw' >/dev/null
	rig set touch.invert_x 1
	check "the kiosk itself can start calibrate" press_crosses journalctl -u star-tft-calibrate
	check "and comes back" shows
	check "with taps that land right" tapped 200 100
}

# As on DietPi
without_logind() {
	systemctl mask --now --quiet systemd-logind
	star-tft use kiosk $wayland_client >/dev/null
	check "cage without logind: the picture" shows
	check "cage without logind: a tap" tapped 60 70
}

# Run as far as Plymouth, with the command line that asks for a splash.
enter_initramfs() {
	mkdir /tmp/initramfs
	mount -t tmpfs initramfs /tmp/initramfs
	unmkinitramfs "$image" /tmp/initramfs || return
	# The archives of an image come out apart, or together, by the tool's version.
	for part in /tmp/initramfs/early* /tmp/initramfs/main; do
		[ ! -d "$part" ] || cp -al "$part/." /tmp/initramfs
	done
	for folder in dev proc sys run; do
		mkdir -p /tmp/initramfs/$folder
		mount --rbind /$folder /tmp/initramfs/$folder
	done
	mkdir -p /tmp/initramfs/root
	mount --rbind / /tmp/initramfs/root
	echo 'console=tty1 quiet splash plymouth.ignore-serial-consoles' >/tmp/cmdline
	mount --bind /tmp/cmdline /tmp/initramfs/proc/cmdline
	in_initramfs /scripts/init-top/udev && in_initramfs /scripts/init-premount/plymouth
}

in_initramfs() {
	env -i PATH=/usr/sbin:/usr/bin quiet=y rootmnt=/root SYSTEMD_IGNORE_CHROOT=1 \
		chroot /tmp/initramfs "$@" >>"$OUT/initramfs.log" 2>&1
}

image_has_drivers() {
	lsinitramfs "$image" | grep star-tft-eve.ko >/dev/null
}

prepare_splash() {
	# Plymouth takes what is written to the console.
	exec >/dev/ttyAMA0 2>&1
	load-drivers
	add_theme
	printf '%s\n' '[Daemon]' Theme=scene >/etc/plymouth/plymouthd.conf
}

use_slow_program() {
	check "star-tft use kiosk" star-tft use kiosk --direct \
		sh -c 'until [ -e go ]; do sleep 1; done; exec /rig/bin/scene draw'
}

hand_over() {
	start_systemd
	check "Plymouth has ended" not plymouth --ping
	check "the kiosk runs" systemctl -q is-active star-tft-kiosk
	check "no login came before it" not said 'Started getty@tty1' journalctl -b
	check "the splash stays until the program draws" shows
	touch /home/pi/go
	sleep 2
	check "which then takes a tap" tapped 60 70
}

# Plymouth runs before systemd, as if the initramfs had started it.
splash() {
	prepare_splash
	use_slow_program
	start-udev
	mkdir -p /run/plymouth
	plymouthd --pid-file=/run/plymouth/pid --tty=/dev/tty1 \
		--kernel-command-line='splash plymouth.ignore-serial-consoles'
	plymouth show-splash
	check "the splash is on the panel" shows
	udevadm control --exit
	hand_over
}

initramfs() {
	prepare_splash
	rig unbind
	rmmod star-tft-eve
	printf '%s\n' MODULES=list RESUME=none COMPRESSLEVEL=1 >/etc/initramfs-tools/conf.d/small
	rm /usr/share/initramfs-tools/hooks/fsck
	image=/boot/initrd.img-$(uname -r)
	: >"$image"
	echo CONFIG_RD_ZSTD=y >"/boot/config-$(uname -r)"
	mkdir -p /var/tmp
	ln -s mawk /usr/bin/awk
	# busybox's shell would run its own find and cpio.
	ln -sf dash /usr/bin/sh
	use_slow_program
	check "the initramfs has the drivers" image_has_drivers
	check "it starts Plymouth" enter_initramfs
	ln -sf busybox /usr/bin/sh
	check "whose splash is on the panel" shows
	in_initramfs /scripts/init-bottom/plymouth
	in_initramfs udevadm control --exit
	hand_over
}

console() {
	star-tft use console $idle_times >/dev/null
	check "the console's login replaces the kiosk" await has_login
	shot login
	printf '\033[?25l' >/dev/tty1
	paint_console
	check "on the panel" shows
	set_brightness
	plug_in keyboard keyboard
	for _ in 1 2; do
		sleep $((dim - 4))
		kill -USR1 $device
	done
	check "typing keeps the light on" light_is = "$lit"
	sleep $((off + 2))
	check "without that it goes off" light_is = 0
	kill -USR1 $device
	sleep 0.2
	check "a key wakes it" light_is = "$lit"

	# A program that grabs the touches hides them from the service.
	python3 -c 'import fcntl, time
fcntl.ioctl(touch := open("/dev/star-tft/touch"), 0x40044590, 1)
time.sleep(999)' &
	sleep $((off + 2))
	check "it stays lit if no touch could wake it" light_is = "$lit"
	kill $!
	sleep $((off + 1))
	check "and dims once one could" light_is -lt "$lit"
	check "a touch wakes the console" scene wake 500 300 "$lit"
	rig lift 0
}

probe "$order"
add_desktop
prepare_systemd
rm /etc/systemd/system/getty@.service.d/silent.conf
echo 1 >/sys/module/vt/parameters/global_cursor_default
printf '\033c' >/dev/tty1
plug_in cec vc4-hdmi-0
shift
for step; do
	"$step"
done
journalctl -b -o short-monotonic >"$OUT/journal.log"
ktap_done
