#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A film in mpv and a fade in Qt reach an EVE's glass as lossy frames, and end exact.
# shellcheck source=tests/clients/lib.sh disable=SC2317 # the checks are called by name
. /rig/clients/lib.sh

model_stat() {
	rig stats | sed -n "s/^display\.$1=//p"
}

# Twelve frames of noise, and then the picture of scene.c.
make_film() {
	python3 - <<-'END'
		import random
		def save(number, pixels):
		    open(f"/tmp/film-{number:02}.ppm", "wb").write(b"P6 800 480 255\n" + pixels)
		noise = random.randbytes(800 * 481 * 3)
		for number in range(12):
		    save(number, noise[number * 7:][:800 * 480 * 3][::1 if number % 2 else -1])
		def half(left, right):
		    return (bytes.fromhex(left) * 400 + bytes.fromhex(right) * 400) * 240
		save(12, half("ff0000", "00ff00") + half("0000ff", "ffffff"))
	END
}

has_moved() {
	[ "$(model_stat astc_swaps)" -ge $((swaps + 3)) ]
}

is_exact() {
	[ "$(model_stat astc_shown)" = 0 ] && [ "$(model_stat astc_torn)" = 0 ]
}

# plays NAME COMMAND...
plays() {
	swaps=$(model_stat astc_swaps)
	start "$@"
	check "$1: the last picture" shows
	check "$1: lossy frames on the way" has_moved
	check "$1: none tore, and the last is exact" is_exact
	echo "# $(($(model_stat astc_swaps) - swaps)) lossy frames"
	stop
}

load-drivers
start-udev
make_film
plays mpv mpv --vo=drm --drm-device=/dev/star-tft/card --profile=sw-fast --load-scripts=no \
	--osc=no --keep-open --framedrop=no --mf-fps=30 'mf:///tmp/film-*.ppm'
plays qt env QT_QPA_PLATFORM=linuxfb:fb=/dev/star-tft/fb QT_QUICK_BACKEND=software \
	$qml $here/fade.qml
ktap_done
