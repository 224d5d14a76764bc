#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# needs.sh RELEASE CONFIG [DRIVER...]: if that kernel cannot take these drivers,
# say why in one line and fail. CONFIG is its .config or auto.conf. A DRIVER is
# the end of its option's name, such as EVE.
set -eu
release=$1 config=$2
shift 2

major=${release%%.*} minor=${release#*.}
if [ $((major * 1000 + ${minor%%[!0-9]*})) -lt 6012 ]; then
	echo "Linux $release is too old: the drivers need 6.12 or later"
	exit 1
fi

# Either side of a | will do.
display='DRM_KMS_HELPER DRM_GEM_DMA_HELPER|DRM_GEM_SHMEM_HELPER BACKLIGHT_CLASS_DEVICE GPIOLIB'
lacking=
for driver; do
	case $driver in
	EVE) needs="$display INPUT SPI CRC32" ;;
	SSD1963) needs=$display ;;
	WF57M) needs="$display INPUT SPI|SERIAL_DEV_BUS" ;;
	ILI2130 | FT5X06) needs="GPIOLIB INPUT I2C" ;;
	*) needs= ;;
	esac
	for option in $needs; do
		grep -qE "^CONFIG_($option)=[ym]" "$config" || lacking="$lacking $option"
	done
done
[ -n "$lacking" ] || exit 0

# shellcheck disable=SC2086
lacking=$(printf 'CONFIG_%s\n' $lacking | sort -u | paste -sd, | sed 's/,/, /g; s/|/ or CONFIG_/g')
echo "Linux $release was built without $lacking, which the drivers need"
exit 1
