#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Which call starts fbdev, on kernels that are configured unlike the rig's?
# shellcheck disable=SC2317 # check calls the functions by name
set -eu
cd "$(dirname "$0")/../.."
. tests/selftests/lib/ktap.sh
source=$(tests/rig/kernel.sh source)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Only the headers that decide are real. The compiler makes do without the rest.
mkdir -p "$work/drm" "$work/linux"
cp "$source/include/drm/drm_client_setup.h" "$source/include/drm/drm_fbdev_dma.h" "$work/drm/"
sed -n 's/^#include <\(.*\)>/\1/p' drivers/compat/compat-gem.h "$work"/drm/*.h |
	(cd "$work" && mkdir drm/clients && xargs touch)

# calls TEXT OPTION...: drm_client_setup() leads to this text.
calls() {
	text=$1
	shift
	printf '#include "drivers/compat/compat-gem.h"\n' |
		cpp -P -I. -I"$work" '-DIS_ENABLED(option)=1' -DCONFIG_DRM_FBDEV_EMULATION "$@" |
		grep -q "$text"
}

features=$(sh drivers/compat/probe.sh "$source")
# shellcheck disable=SC2086
check "with DRM_CLIENT_SETUP, the kernel's own" \
	calls '^void drm_client_setup(' $features -DCONFIG_DRM_CLIENT_SETUP
# shellcheck disable=SC2086
check "without it, the older call" calls ' drm_fbdev_dma_setup(drm,' $features
check "with neither, a warning" calls 'no /dev/fb'
ktap_done
