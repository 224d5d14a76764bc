#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# programs.sh ORDER RECIPE...: each program gets the panel alone, as Documentation/desktop.md
# has it, whether or not there is another card.
# shellcheck source=tests/clients/lib.sh disable=SC2086,SC2317 # recipes are called by name
. /rig/clients/lib.sh

start_qt() {
	start qt env "$@" $qml $here/scene.qml
}

qt_linuxfb() {
	start_qt QT_QPA_PLATFORM=linuxfb:fb=/dev/star-tft/fb QT_QUICK_BACKEND=software
	works "Qt on linuxfb"
}

qt_drm() {
	set -- QT_QPA_PLATFORM=linuxfb QT_QPA_FB_DRM=1 QT_QUICK_BACKEND=software
	# This back end of Qt opens card0, whatever its configuration says.
	[ "$panel_number" = 0 ] || set -- "$@" unshare --mount \
		sh -c 'mount --bind /dev/star-tft/card /dev/dri/card0 && exec "$@"' -
	start_qt "$@"
	works "Qt on DRM"
}

qt_eglfs() {
	echo '{ "device": "/dev/star-tft/card", "hwcursor": false }' >/tmp/kms.json
	start_qt QT_QPA_PLATFORM=eglfs QT_QPA_KMS_CONFIG=/tmp/kms.json
	works "Qt on eglfs"
}

sdl() {
	start sdl env SDL_VIDEODRIVER=kmsdrm \
		SDL_KMSDRM_DEVICE_INDEX="$(realpath /dev/star-tft/card | tr -dc 0-9)" \
		python3 $here/scene.py
	works "SDL 2"
}

# The scene is the last frame of the film.
film() {
	rig shot /tmp/frame-1.png
	scene png /tmp/frame-2.png
	start mpv mpv --vo=drm --drm-device=/dev/star-tft/card --profile=sw-fast \
		--load-scripts=no --osc=no --keep-open 'mf:///tmp/frame-*.png'
	check "mpv: the picture" shows
}

splash() {
	add_theme
	mkdir -p /run/plymouth
	start plymouth plymouthd --no-daemon --tty=/dev/tty1 \
		--kernel-command-line='splash plymouth.splash=scene plymouth.ignore-serial-consoles'
	await plymouth --ping
	plymouth show-splash
	check "Plymouth: the picture" shows
	plymouth quit
}

under_cage() {
	start cage env WLR_DRM_DEVICES=/dev/star-tft/card WLR_RENDERER=pixman \
		cage -- $wayland_client
	works cage
}

x11_under_cage() {
	mkdir -p /tmp/.X11-unix
	start cage env WLR_DRM_DEVICES=/dev/star-tft/card WLR_RENDERER=pixman cage -- \
		/usr/bin/env QT_QPA_PLATFORM=xcb QT_QUICK_BACKEND=software $qml $here/scene.qml
	works "an X11 client in cage"
}

under_labwc() {
	mkdir -p ~/.config/labwc
	printf '%s\n' WLR_DRM_DEVICES=/dev/star-tft/card WLR_RENDERER=pixman \
		>~/.config/labwc/environment
	start labwc labwc -s "$wayland_client"
	works labwc
}

under_weston() {
	start weston weston --drm-device="$(basename "$(realpath /dev/star-tft/card)")" \
		--renderer=pixman --shell=kiosk -- $wayland_client
	works weston
}

# has_output DISPLAY NAME
has_output() {
	xrandr --display "$1" | grep "^$2 connected" | sed 's/^/# /' | grep .
}

under_xorg() {
	cat >"$xorg_conf"/99-star-tft.conf <<-END
		Section "Device"
		    Identifier "star-tft"
		    Driver "modesetting"
		    Option "kmsdev" "/dev/star-tft/card"
		    Option "AccelMethod" "none"
		EndSection

		Section "ServerFlags"
		    Option "AutoAddGPU" "false"
		EndSection
	END
	start_xorg
	check "Xorg calls the output $xorg_output" has_output :0 "$xorg_output"
	start_qt QT_QPA_PLATFORM=xcb QT_QUICK_BACKEND=software
	works Xorg
}

# Xorg lends its picture only from a card with OpenGL, and refuses llvmpipe by name.
xorg_across() {
	cat >"$xorg_conf"/99-star-tft.conf <<-END
		Section "OutputClass"
		    Identifier "star-tft"
		    MatchDriver "star-tft-eve|star-tft-ssd1963|star-tft-wf57m"
		    Driver "modesetting"
		    Option "AccelMethod" "none"
		EndSection
	END
	start_xorg force_gl_renderer=software
	output=$(xrandr | grep -o "^${xorg_output}[-0-9]*")
	check "$output goes to the right of HDMI" xrandr --output "$output" --auto --right-of Virtual-1
	check "touch is mapped to it" xinput map-to-output \
		"$(xinput list --name-only | grep '^star-tft .* touchscreen')" "$output"
	start_qt QT_QPA_PLATFORM=xcb QT_QUICK_BACKEND=software
	works "Xorg across both"
}

# HDMI is 1024 by 768, and the panel 800 by 480.
xorg_beside_hdmi() {
	cat >"$xorg_conf"/99-star-tft.conf <<-END
		Section "Device"
		    Identifier "HDMI"
		    Driver "modesetting"
		    BusID "platform:$(realpath /sys/class/drm/card?-Virtual-1/../device)"
		    Option "AccelMethod" "none"
		EndSection

		Section "Device"
		    Identifier "star-tft"
		    Driver "modesetting"
		    BusID "platform:$(realpath /sys/class/drm/card?-SPI-1/../device)"
		    Option "AccelMethod" "none"
		EndSection

		Section "Screen"
		    Identifier "HDMI"
		    Device "HDMI"
		EndSection

		Section "Screen"
		    Identifier "panel"
		    Device "star-tft"
		EndSection

		Section "ServerLayout"
		    Identifier "both"
		    Screen 0 "HDMI"
		    Screen 1 "panel" RightOf "HDMI"
		    Option "AutoAddGPU" "false"
		EndSection

		Section "InputClass"
		    Identifier "star-tft"
		    MatchProduct "star-tft"
		    Option "TransformationMatrix" "0.4386 0 0.5614 0 0.625 0 0 0 1"
		EndSection
	END
	start_xorg
	check "HDMI is the first screen" has_output :0.0 Virtual-1
	check "the panel is the second" has_output :0.1 "$xorg_output"
	start_qt DISPLAY=:0.1 QT_QPA_PLATFORM=xcb QT_QUICK_BACKEND=software
	works "Xorg beside HDMI"
}

# Raspberry Pi OS has such a file for its own card.
xorg_conf=/etc/X11/xorg.conf.d
mkdir -p $xorg_conf
cat >"$xorg_conf"/99-v3d.conf <<-END
	Section "OutputClass"
	    Identifier "HDMI"
	    MatchDriver "vkms"
	    Driver "modesetting"
	    Option "PrimaryGPU" "true"
	EndSection
END

export QT_XCB_GL_INTEGRATION=none
probe "$1"
shift
load-drivers
start-udev
check "the cards came in that order" came_in_order
case $(echo /sys/class/drm/card"$panel_number"-*) in
*-SPI-1) xorg_output=Unknown19-1 ;;
*-DPI-1) xorg_output=DPI-1 ;;
*) xorg_output=None-1 ;;
esac
hide_cursor
start_seatd
for recipe; do
	"$recipe"
	stop
done
ktap_done
