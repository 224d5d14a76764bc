#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Under labwc, mpv plays a film in a window beside text. The film is lossy, and the
# text stays exact. $OUT/playing.png is the manual's picture.
# shellcheck source=tests/clients/lib.sh disable=SC2317 # the checks are called by name
. /rig/clients/lib.sh

picture() {
	python3 -S $here/window.py "$@"
}

# capture NAME: the glass as it is, without waiting for it to settle.
capture() {
	rig capture && cat /sys/kernel/debug/rig/glass >"/tmp/$1"
}

shows_text() {
	sleep 2
	rig settle && capture still && picture text /tmp/still
}

lossy_frames_reach() {
	[ "$(driver_stat frames_lossy)" -ge "$1" ]
}

# A capture stops the guest's only CPU, so the film must get going again before the next.
plays_on() {
	await lossy_frames_reach $(($(driver_stat frames_lossy) + 15))
}

mkdir -p ~/.config/labwc
cat >~/.config/labwc/rc.xml <<-END
	<labwc_config><windowRules>
	  <windowRule identifier="mpv" serverDecoration="no">
	    <action name="MoveTo" x="21" y="93"/>
	  </windowRule>
	</windowRules></labwc_config>
END
load-drivers
start-udev
hide_cursor
start_seatd
picture film /tmp/film.y4m
start labwc env WLR_DRM_DEVICES=/dev/star-tft/card WLR_RENDERER=pixman labwc
export WAYLAND_DISPLAY=wayland-0
await test -S "$XDG_RUNTIME_DIR/$WAYLAND_DISPLAY"
start qt env QT_QPA_PLATFORM=wayland QT_QUICK_BACKEND=software $qml $here/window.qml
check "the text is up" await shows_text

start mpv mpv --vo=wlshm --profile=sw-fast --load-scripts=no --osc=no --no-border \
	--loop-file /tmp/film.y4m
check "the driver runs its vector code" [ "$(driver_stat vector)" = neon ]
for look in 1 2; do
	check "look $look: lossy frames flow" plays_on
	capture "playing-$look"
done

plays_on
sent=$(driver_stat frames_sent)
sleep 1
echo "# $(($(driver_stat frames_sent) - sent)) frames a second reach the chip"
killall -STOP mpv
rig settle
capture paused
killall -CONT mpv

for look in 1 2; do
	check "look $look: the film is lossy" picture lossy "/tmp/playing-$look"
	check "look $look: the text is exact" picture same /tmp/still "/tmp/playing-$look"
done
check "all is exact once the film halts" picture text /tmp/paused
check "and the text is as it was" picture same /tmp/still /tmp/paused
check "no lossy frame tore" [ "$(rig stats display.astc_torn)" = 0 ]
picture png /tmp/playing-2 "$OUT/playing.png"
stop
ktap_done
