#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# install-doctor CASE: break one link after another, and see doctor name it.
. /rig/ktap.sh

# What star-tft runs under: nothing, as_nobody or without_debugfs
as=

as_nobody() {
	PYTHONDONTWRITEBYTECODE=1 /usr/sbin/chroot --userspec=65534:65534 --groups= / "$@"
}

without_debugfs() {
	unshare -m sh -c 'umount /sys/kernel/debug && exec "$@"' sh "$@"
}

# doctor OPTION...: it asks for touches on standard error; give it three.
doctor() {
	{
		$as star-tft doctor "$@" 2>&1 >/tmp/report
		echo $? >/tmp/status
	} | while read -r line; do
		echo "# $line"
		case $line in
		Touch*)
			for _ in 1 2 3; do
				sleep 0.5 && rig touch 0 200 100 && sleep 1 && rig lift 0
			done
			;;
		esac
	done
	sed 's/^/# /' /tmp/report
}

says() {
	for pattern; do
		grep -qE -- "$pattern" /tmp/report || return
	done
}

says_nothing_of() {
	! says "$1"
}

# names LINK CAUSE REMEDY OPTION...: it stops there, and only there.
names() {
	link=$1 cause=$2 remedy=$3
	shift 3
	doctor "$@"
	[ "$(cat /tmp/status)" = 1 ] && says "^FAIL $link .*$cause" "^ *remedy .*$remedy" &&
		[ "$(grep -E '^(ok|FAIL)' /tmp/report | sed -n '/^FAIL/,$p' | wc -l)" = 1 ]
}

content() {
	doctor --wait 30
	[ "$(cat /tmp/status)" = 0 ] && says "$@"
}

# no_picture CAUSE: no link is broken, yet it does not call all well.
no_picture() {
	doctor --wait 0
	[ "$(cat /tmp/status)" = 0 ] && says "^note +(picture|light) .*$1" "does not show its picture" &&
		says_nothing_of "No fault|Nothing is broken"
}

# health STATUS WORD: of status --check
health() {
	word=$($as star-tft status --check)
	[ "$? $word" = "$1 $2" ]
}

# json EXPRESSION: about s, the output of status --json
json() {
	$as star-tft status --json | python3 -c "import json, sys
s = json.load(sys.stdin)
assert $1, s"
}

# take_card COLOUR: as a compositor would, until "kill $master".
take_card() {
	rm -f /tmp/taken
	PYTHONPATH=/src/scripts python3 -c "import time
from star_tft.screen import Screen
screen = Screen('card0')
screen.canvas.clear($1)
screen.canvas.cross(50, 50, 0xffffff)
screen.show()
open('/tmp/taken', 'w')
time.sleep(9999)" &
	master=$!
	until [ -e /tmp/taken ]; do sleep 0.2; done
}

# A probe after this fault, and no other. The chip has reason to complain.
probe_with() {
	rig fault clear
	[ $# = 0 ] || rig fault "$@"
	rig forgive
	rig -c display bind 2>/dev/null
	rig settle
	rig forgive
}

no_overlay() {
	check "overlay not enabled" names overlay "no panel's overlay is enabled" "star-tft enable"
}

eve() {
	modules=/lib/modules/$(uname -r)
	cp "$modules/modules.dep" /tmp/
	sed -i /star-tft/d "$modules/modules.dep"
	check "module not built" names module "not built for this kernel" "headers .* missing"
	cp /tmp/modules.dep "$modules/"

	rig fault miso-low
	load-drivers
	check "MISO dead" names probe "MISO stays low" "GPIO9"
	probe_with stuck-low 25
	check "reset held low" names probe "reset line is held low: GPIO25" "short"
	probe_with
	check "all is well" content "^ok +chip +BT816" "^ok +bus .*measured 2[0-9]" "^ok +touch" \
		"spi-max-frequency=30000000" "restarts=0" "^No fault" "cannot see the glass.*selftest"
	check "the drivers are those installed" says_nothing_of "drivers differ"
	cp "$modules/extra/star-tft-display.ko" "$modules/extra/star-tft-eve.ko"
	rig fault open 24
	check "dead interrupt line" names touch "interrupt line is dead" "GPIO24.*set irq-gpio=none" \
		--wait 30
	check "another driver is installed" says "^note +module .*drivers differ: star-tft-eve[.]$"
	rig fault clear
}

dark() {
	light=$(echo /sys/class/backlight/*)
	echo 0 >"$light/brightness"
	as=as_nobody
	check "brightness 0, without root" names light "brightness is 0" "echo 128 .*/brightness"
	as=
	echo 128 >"$light/brightness"
	echo 4 >"$light/bl_power"
	check "bl_power 4" names light "bl_power is 4" "echo 0 .*/bl_power"
	echo 0 >"$light/bl_power"
	echo 4 >/sys/class/graphics/fb0/blank
	check "a blanked output" no_picture "is blanked"
	echo 0 >/sys/class/graphics/fb0/blank

	take_card 0
	check "a compositor with no window" no_picture "its picture is black"
	sleep 9999 <>/dev/fb0 &
	as=without_debugfs
	check "a program for /dev/fb under it, without debugfs" \
		names picture "sleep draws on /dev/fb0, which is hidden" "cannot draw under"
	check "the remedy" says "use kiosk --direct"
	kill $! "$master"
}

dark_more() {
	light=$(echo /sys/class/backlight/*)
	take_card 0x204060
	doctor --wait 0
	check "a compositor with a picture" says "^ok +picture +python3 has" "^No fault"
	sleep 9999 <>/dev/fb0 &
	check "a program for /dev/fb beside that" no_picture "sleep draws on /dev/fb0"
	kill $! "$master"
	echo 1 >"$light/brightness"
	check "the least brightness" no_picture "1 of 128"
	echo 128 >"$light/brightness"
	as=as_nobody
	doctor --wait 0
	check "without root, it says what it cannot know" says "^ok +chip" "^-- +bus .*need root" \
		"^-- +picture" "is unknown: run this with sudo"
	echo 1 >/sys/class/input/input0/inhibited
	check "inhibited touch" names touch "is inhibited" "echo 0 .*/inhibited"
}

# On a WF57M whose positions reach 800, 480
wf57m_touch() {
	as=as_nobody
	check "status: ok" health 0 ok
	as=
	sleep 9999 3</dev/input/event0 &
	doctor --wait 0
	check "it has no interrupt line" says "^-- +touch .*no touch was seen, so it is untested"
	rig touch 0 40 40 && sleep 0.3 && rig lift 0 && sleep 0.3
	doctor --wait 0
	check "an earlier touch counts" says "^ok +touch .*touches arrive"
	rig touch 0 319 239 && sleep 0.3 && rig lift 0
	check "a range that is too small" names touch "positions reach 79., 47." \
		"star-tft set sizex=(79.|800) sizey=(47.|480)'" --wait 0
	as=as_nobody
	check "status: degraded" health 1 degraded
	check "status in JSON" json "s['health'] == 'degraded' and s['enabled'] == [] and \
[(d['kind'], d['card'], list(d['degraded'])) for d in s['devices']] == \
[('display', '/dev/dri/card0', ['touch_range'])]"
	rig fault unplug
	sleep 5
	check "status: lost" health 2 lost
	kill $!
	rig unbind
	check "status: absent" health 2 absent
}

eve_more() {
	check "module not loaded" names module "not loaded" "modprobe star-tft-eve"
	load-drivers
	rig fault brownout
	sleep 4
	rig forgive
	doctor --wait 0
	check "a recovery is counted" says "^note +chip +has recovered .*restarts 1, reset 1"
	rig fault unplug
	sleep 5
	check "unplugged while running" names chip "stopped working" "Switch the Pi off"
}

ssd1963() {
	rig fault stuck-high 11
	load-drivers
	check "stuck data line" names probe "DB3 is stuck high" "star-tft wiring"
	probe_with
	rig fault open 27
	check "dead interrupt line" names touch "interrupt line is dead" GPIO27 --wait 30
	check "the links before it are well" says "^ok +chip +SSD1963" "^ok +bus +16 bits.* [1-9]"
	rig -c touch unbind
	rig -c touch fault unplug
	rig -c touch bind
	check "no touch chip" names touch "no touch chip .*no answer" SDA
	check "status counts that" json "[s['health'], *(d['health'] for d in s['devices'])] == \
['lost', 'ok', 'lost']"
}

ssd1963_more() {
	rig fault stuck-low 24
	load-drivers
	check "reset held low" names probe "reset line is held low: GPIO24" "short"
	probe_with
	check "all is well" content "^ok +chip +SSD1963" "^ok +touch .*FT5x06"
}

touch_range() {
	rig touch 0 795 475 && sleep 0.3 && rig lift 0
	check "a wrong touch range" names touch "positions reach 1781, 1014" \
		"calibrate.*star-tft set sizex=1792 sizey=1024'" --wait 0
}

wf57m() {
	rig fault unplug
	load-drivers
	check "no module on the wires" names probe "no answer.*level shifter" "Switch the Pi off"
	rig fault replug
	probe_with
	check "all is well" content "^ok +chip +WF57M" "^ok +bus" "^ok +touch"
	star-tft status >/tmp/report
	check "status" says "^Running: +winstar,wf57m: /dev/dri/card., output SPI-., 320x240, /dev/fb0"
}

"$1"
ktap_done
