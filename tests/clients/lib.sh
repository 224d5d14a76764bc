# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034 # the scripts use these variables
#
# What the scripts of the clients' guest share. They start with ". /rig/clients/lib.sh".

# shellcheck source=tests/selftests/lib/ktap.sh
. /rig/ktap.sh

here=/rig/clients
qml=/usr/lib/qt6/bin/qml
wayland_client="/usr/bin/env QT_QPA_PLATFORM=wayland QT_QUICK_BACKEND=software $qml $here/scene.qml"
export PATH="$PATH:/usr/local/bin" XDG_RUNTIME_DIR=/run/root
mkdir -p $XDG_RUNTIME_DIR
chmod 700 $XDG_RUNTIME_DIR

# await COMMAND...: until it succeeds, for up to a minute.
await() {
	for _ in $(seq 200); do
		! "$@" >/dev/null 2>&1 || return 0
		sleep 0.3
	done
	return 1
}

# start NAME COMMAND...: in the background, until "stop". Its output goes to $OUT/NAME.log.
start() {
	log=$OUT/$1.log
	shift
	setsid "$@" >>"$log" 2>&1 &
	started="$! ${started:-}"
}

# stop: all that was started, the latest first. Its picture must not pass for the next one's.
stop() {
	for process in $started; do
		kill -- "-$process" 2>/dev/null
		wait "$process" 2>/dev/null
	done
	started=
	unset DISPLAY
	cat /dev/zero >/dev/star-tft/fb 2>/dev/null
	check "its picture goes when it ends" scene gone
}

# shows [X Y]: the glass comes to show the picture of scene.c. If not, it is saved.
shows() {
	scene await "$@" || not rig shot "$OUT/case-$ktap_cases.png"
}

# tapped X Y: the client marks that place when a finger has been there.
tapped() {
	rig touch 0 "$1" "$2" && sleep 0.3 && rig lift 0 && shows "$1" "$2"
}

# probe alone|hdmi-first|panel-first: load vkms, which stands in for HDMI. If it
# comes first, the panel's drivers are left to udev or load-drivers.
probe() {
	[ "$1" != panel-first ] || load-drivers
	[ "$1" = alone ] || modprobe vkms enable_writeback=0
	case $1 in
	hdmi-first) panel_number=1 ;;
	*) panel_number=0 ;;
	esac
}

came_in_order() {
	[ "$(realpath /dev/star-tft/card /dev/star-tft/fb | tr -dc 0-9)" = "$panel_number$panel_number" ]
}

# A pointer would cover part of the picture, so the cursor theme gets one clear pixel.
hide_cursor() {
	mkdir -p /usr/share/icons/default/cursors
	python3 -c 'import struct, sys; image = 0xFFFD0002, 24
sys.stdout.buffer.write(struct.pack("<4s16I", b"Xcur", 16, 0x10000, 1, *image, 28, 36, *image,
                                    1, 1, 1, 0, 0, 0, 0))' >/usr/share/icons/default/cursors/default
}

# add_theme: the scene, as Plymouth's theme of that name.
add_theme() {
	theme=/usr/share/plymouth/themes/scene
	mkdir -p $theme
	scene png $theme/scene.png
	# Plymouth centres each screen on a canvas as large as the largest.
	cat >$theme/scene.script <<-END
		image = Image("scene.png");
		sprite = Sprite(image);
		sprite.SetX((Window.GetWidth() - image.GetWidth()) / 2);
		sprite.SetY((Window.GetHeight() - image.GetHeight()) / 2);
	END
	printf '%s\n' '[Plymouth Theme]' ModuleName=script '[script]' ImageDir=$theme \
		ScriptFile=$theme/scene.script >$theme/scene.plymouth
}

start_seatd() {
	seatd -g video >"$OUT/seatd.log" 2>&1 &
	await test -S /run/seatd.sock
}

# start_xorg [NAME=VALUE...]
start_xorg() {
	export DISPLAY=:0
	start xorg env "$@" Xorg -nocursor -noreset -logfile "$OUT/Xorg.0.log" -extension GLX
	await test -S /tmp/.X11-unix/X0
}

# works NAME: the picture, then taps in two quarters. Fails if there is no picture.
works() {
	check "$1: the picture" shows
	[ ! -e "$OUT/case-$ktap_cases.png" ] || return
	check "$1: a tap" tapped 60 70
	check "$1: another" tapped 270 190
}

# A silent login prompt on tty1 alone, no splash, no second /tmp, and none
# of the slow work of a first boot.
prepare_systemd() {
	units=/etc/systemd/system
	mkdir -p $units/getty.target.wants $units/getty@.service.d
	ln -sf /usr/lib/systemd/system/getty@.service $units/getty.target.wants/getty@tty1.service
	printf '%s\n' '[Service]' Type=simple ExecStart= 'ExecStart=sleep infinity' \
		>$units/getty@.service.d/silent.conf
	for unit in serial-getty@.service ldconfig.service systemd-hwdb-update.service \
		systemd-journal-catalog-update.service systemd-sysusers.service \
		systemd-firstboot.service user@.service plymouth-start.service tmp.mount; do
		ln -sf /dev/null "$units/$unit"
	done
}

# start_systemd: boot the rest of the system, and return when that is done.
start_systemd() {
	kill -USR1 1
	await test -S /run/systemd/private
	systemctl is-system-running --wait >"$OUT/boot.log"
	# systemd has left an escape sequence on the line.
	echo
}
