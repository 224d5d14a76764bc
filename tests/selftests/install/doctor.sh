#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# install-doctor CASE: break one link after another, and see doctor name it.
. /rig/ktap.sh

# doctor OPTION...: it asks for touches on standard error; give it three.
doctor() {
	{
		star-tft doctor "$@" 2>&1 >/tmp/report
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
		"spi-max-frequency=30000000" "restarts=0"
	check "the drivers are those installed" says_nothing_of "drivers differ"
	cp "$modules/extra/star-tft-display.ko" "$modules/extra/star-tft-eve.ko"
	rig fault open 24
	check "dead interrupt line" names touch "interrupt line is dead" "GPIO24.*set irq-gpio=none" \
		--wait 30
	check "another driver is installed" says "^note +module .*drivers differ: star-tft-eve[.]$"
	rig fault clear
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
