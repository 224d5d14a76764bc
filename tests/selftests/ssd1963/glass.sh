#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# ssd1963-glass SIZE PIXEL_KHZ: the display is on, with the timing that its glass needs.
# shellcheck source=tests/selftests/lib/ktap.sh
. /rig/ktap.sh

in_khz() {
	echo $((($1 + 500) / 1000))
}

check "the mode is $1" grep -qx "$1" /sys/class/drm/card0-DPI-1/modes
check "the display is on" test "$(driver_stat state)" = on
check "the pixel clock is $2 kHz" test "$(in_khz "$(rig stats display.pclk_hz)")" = "$2"
check "the statistics agree" test "$(in_khz "$(driver_stat pixel_hz)")" = "$2"
check "every pixel was written" test "$(rig stats display.pixels)" -ge $((${1%x*} * ${1#*x}))
check "no rule of the glass is broken" test "$(rig stats violations)" = 0
ktap_done
