#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Install the kselftest collection, and run that in the rig.
set -eu
. tests/rig/lib.sh
need_arm64_compiler

extra=$PWD/build/test-product/root
rm -rf "$extra"
make -s kselftest-install CROSS_COMPILE=aarch64-linux-gnu- INSTALL_PATH="$extra/opt/kselftest" >&2
make -s run PANEL=winstar-wf50f,rotate=90 EXTRA="$extra" RUN=tests/product/kselftest-guest.sh
