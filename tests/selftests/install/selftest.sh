#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# install-selftest CASE [ROTATION]: "star-tft selftest", answered by install-viewer.
. /rig/ktap.sh
rotation=${2:-0}
report=$OUT/star-tft-report.txt

# take_test STATUS VERDICT
take_test() {
	cd "$OUT" || exit
	{
		install-viewer "$rotation"
		echo $? >/tmp/status
	} | sed 's/^/# /'
	check "it exits with $1" [ "$(cat /tmp/status)" = "$1" ]
	check "the verdict is $2" grep -qxF "Verdict: $2" "$report"
}

says() {
	for pattern; do
		grep -qE -- "$pattern" "$report" || not echo "# no line matches $pattern" || return
	done
}

# ends_in STEP TEXT: that failure's remedy ends with the text.
ends_in() {
	sed -n "/^FAIL $1 /,/^[^ ]/{/^ /p}" "$report" | xargs -0 echo | tr -s ' \n' ' ' | grep -q -- "$2 \$"
}

sound() {
	light=$(echo /sys/class/backlight/*)
	echo 0 >"$light/brightness"
	echo kiosk-seven >/proc/sys/kernel/hostname
	echo "star-tft: kiosk-seven has 192.0.2.7 and 02:00:5e:10:00:07" >/dev/kmsg
	take_test 0 PASS
	check "the brightness is put back" [ "$(cat "$light/brightness")" = 0 ]
	check "the log is in the report" says "star-tft: .removed. has"
	check "no name or address is" not says "kiosk-seven|192.0.2|5e:10"
	check "nothing is doubted" not says "^doubted"
	check "touch is measured" says "^Touch rate: +[0-9]{2,3} reports" "^Touch coverage: +40 of 40"
}

eve() {
	sound
	check "the bus and the chip are measured" says "^Bus rate: +2[0-9][.]. Mbit/s" \
		"^Co-processor, copy: +[45][0-9][.]. MB/s" "^Repairs of the display: +none"
	check "so are frames and load" says "^Scrolling: +[1-9][0-9.]+ frames a second.* [1-9][0-9]*% of" \
		"^Video: +[1-9][0-9.]+ frames a second.* [1-9][0-9]*% of"
	check "facts are settled" says "^holds +The backlight's polarity" \
		"^open +The screen stays dark when the Pi halts"
}

# On small glass, since the rig's CPU encodes a large frame more slowly than the bus sends it.
turned() {
	take_test 0 PASS
	check "lossy and turned frames are settled" says "^holds +ASTC" "^holds +The chip turns"
}

eve_faults() {
	take_test 1 "FAIL (dimming, video, aim)"
	check "wrong polarity" ends_in dimming "sudo star-tft set backlight-active=low"
	check "slow ASTC" ends_in video "sudo star-tft set motion=off"
	check "mirrored touch" says "^FAIL aim +touch is mirrored" "star-tft set calibration=ffff[0-9a-f]{44}$"
	check "all of it responds even so" says "^ok +drag +40 of 40"
	check "the facts are doubted" says "^doubted The backlight's polarity" "^doubted ASTC"
	check "the slow lines were real" [ "$(rig stats display.last_violation | cut -d: -f1)" = dl-budget ]
	rig forgive
}

wf57m() {
	sound
	check "commands are counted" says "^Bus rate: +[1-9][0-9]+ commands" \
		"^A counter: +[0-9.]*[1-9][0-9.]* frames"
}

swapped_wires() {
	rig wire display.d9 none
	rig wire display.d13 17
	rig wire display.d9 21
	load-drivers
	check "no read-back sees it" [ "$(cat /sys/bus/platform/devices/display/health)" = ok ]
	take_test 1 "FAIL (upright, wires)"
	check "the pair is named" says "^FAIL wires +DB9 and DB13 are swapped"
	check "with its pins" ends_in wires "DB9 from the module to pin 11 .* to pin 40 of the Pi"
	check "mirrored glass" ends_in upright "sudo star-tft set flip-x"
}

"$1"
ktap_done
