#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# panel-names: each bound device still has the names that version 1.1.0 gave it.
# Users' scripts rely on them, so these lists may only grow.
# shellcheck disable=SC2317,SC2086 # check calls the functions; the lists are words
PATH=${0%/*}:/rig:$PATH
# shellcheck source=tests/selftests/lib/ktap.sh
. ktap.sh

debugfs=/sys/kernel/debug
display_keys="state pending last_error frames_in frames_sent frames_merged errors restarts
commit_cpu_us commit_cpu_max_us chip"
eve_keys="clock_source system_clock_hz pixel_clock_khz spi_limit_hz spi_hz spi_read_hz spi_lanes
spi_errors chip_turns touch recovered_reset recovered_registers recovered_hang recovered_reads
recovered_spi_clock recovered_coprocessor recovered_pixels bytes_pixels bytes_addresses
bytes_commands bytes_control bytes_reads pixels_copied pixels_filled pixels_scrolled
runs_in_bursts frames_lossy planner motion spi_bytes_per_s spi_transaction_ns
spi_long_transaction_ns spi_timings command_ns crc_bytes_per_s set_bytes_per_s copy_bytes_per_s
unaligned_copy_bytes_per_s overlap_down overlap_up"
eve_touch_keys="touch_samples touch_longest_gap_us recovered_interrupt"
ssd1963_keys="backend bus_width readable pll_hz pixel_hz measured_cycle_ns cycles_written
cycles_pixels cycles_read windows rows_checked rows_refreshed relocks recovered_start
recovered_reset recovered_setup recovered_pixels"
wf57m_keys="link commands pixels lines outlines fills retraced_screens touch_reports junk_bytes
resets recovered_refusal recovered_silence recovered_bus touch_out_of_range touch_largest_x
touch_largest_y"
touch_keys="chip state last_error irq interrupts polls reports bad_reports foreign_reports
bus_errors resets recovered_chip recovered_irq recovered_finger unconfirmed out_of_range
largest_x largest_y"

# has_keys FILE KEY...
has_keys() {
	text=$(cat "$1") || return
	shift
	lacking=
	for key; do
		case "
$text" in
		*"
$key="*) ;;
		*) lacking="$lacking $key" ;;
		esac
	done
	[ -z "$lacking" ] || { echo "# lacking:$lacking"; false; }
}

has_input() {
	grep -qsxF "$1" "$device"/input/input*/name
}

# The overlays' touch=off leaves this property.
has_touch() {
	[ ! -e "$device/of_node/winstar,no-touch" ]
}

check_display() {
	card=$(basename "$device"/drm/card[0-9]*)
	check "$driver: the DRM driver's name" grep -q "^$driver " "$debugfs/dri/${card#card}/name"
	check "$driver: the keys of its statistics" \
		has_keys "$debugfs/dri/${card#card}/stats" $display_keys "$@"
}

check_i2c_touch() {
	check "$driver: the input device" has_input "star-tft $1 touchscreen"
	check "$driver: firmware_version" grep -q . "$device/firmware_version"
	check "$driver: the keys of its statistics" \
		has_keys "$debugfs/star-tft-touch/${device##*/}/stats" $touch_keys
}

check_eve() {
	if grep -qs '^touch=off' "$debugfs/dri/$(basename "$device"/drm/card[0-9]* | cut -c5-)/stats"
	then
		check_display $eve_keys
	else
		check_display $eve_keys $eve_touch_keys
		check "$driver: the input device" has_input "star-tft EVE touchscreen"
	fi
	check "$driver: the backlight" [ -w "/sys/class/backlight/${device##*/}/brightness" ]
	check "$driver: raw_updates" [ -w /sys/module/star_tft_eve/parameters/raw_updates ]
}

check_wf57m() {
	check_display $wf57m_keys
	if has_touch; then
		check "$driver: the input device" has_input "star-tft WF57M touchscreen"
	fi
	if [ -e "$device/of_node/linux,keycodes" ]; then
		check "$driver: the keys' input device" has_input "star-tft WF57M keys"
	fi
}

set -- /sys/bus/*/drivers/star-tft-*/*/modalias
[ -e "$1" ] || ktap_skip "no star-tft driver is bound to a device"
[ -n "$(ls $debugfs 2>/dev/null)" ] || ktap_skip "this needs root, and debugfs on $debugfs"

for alias; do
	device=${alias%/*}
	driver=$(basename "${device%/*}")
	case $driver in
	star-tft-eve) check_eve ;;
	star-tft-ssd1963) check_display $ssd1963_keys ;;
	star-tft-wf57m) check_wf57m ;;
	star-tft-ili2130) check_i2c_touch ILI2130 ;;
	star-tft-ft5x06) check_i2c_touch FT5x06 ;;
	*) check "$driver is a released name" false ;;
	esac
done
ktap_done
