#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# panel-drivers.sh: the folders of drivers/ that $PANEL needs. An overlay's
# source names each one in a compatible or in a file that it includes.
set -euf
cd "$(dirname "$0")/../.."

sources=$(printf '%s\n' "$PANEL" | tr + '\n' | sed 's/,.*//; s,.*,dts/&-overlay.dts,')
for driver in $(find drivers -name Kbuild | cut -d/ -f2); do
	# shellcheck disable=SC2086
	if grep -sqE "^#include \"$driver|compatible = \"[a-z]+,$driver\"" $sources; then
		printf '%s ' "$driver"
	fi
done
