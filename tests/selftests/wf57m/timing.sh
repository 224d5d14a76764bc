#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# wf57m-timing HZ GAP BUSY-DELAY, or on the UART wf57m-timing ACK-PAUSE: the
# overlay's parameters have given the driver these values.
# shellcheck source=tests/selftests/lib/ktap.sh
. /rig/ktap.sh

if [ $# -eq 1 ]; then
	properties=winstar,ack-pause-ms
else
	properties="spi-max-frequency winstar,byte-gap-us winstar,busy-delay-us"
fi
for property in $properties; do
	value=$(od -An -tx1 "/sys/class/drm/card0/device/of_node/$property" | tr -d ' ')
	check "$property is $1" [ "$value" = "$(printf %08x "$1")" ]
	shift
done
ktap_done
