#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# stage.sh FILES SOURCE: lay out what gets installed, after "make dtbs". FILES
# stands for /usr or /usr/local, and SOURCE for the drivers' folder in /usr/src.
set -eu
. scripts/files.sh
files=$1 source=$2
share=$files/share/star-tft
umask 022

install -D -m 755 -t "$share" scripts/star-tft scripts/initramfs.sh scripts/kernels.sh
install -D -m 644 -t "$share/star_tft" scripts/star_tft/*.py
for text in dts/*.txt; do
	install -D -m 644 -t "$share/overlays" "$text" \
		"build/overlays/$(basename "$text" .txt).dtbo"
done
install -D -m 644 -t "$files/share/man/man1" scripts/star-tft.1
install -D -m 644 -t "$files/lib/udev/rules.d" scripts/70-star-tft.rules
mkdir -p "$files/bin"
ln -s ../share/star-tft/star-tft "$files/bin/star-tft"

for file in $(sources Kbuild dkms.conf drivers); do
	mode=644
	[ "$(head -c 2 "$file")" != '#!' ] || mode=755
	install -D -m "$mode" "$file" "$source/$file"
done
