#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Builds build/star-tft-dkms_VERSION_all.deb, from the top of a checkout.
set -eu
. scripts/lib.sh

need build-essential debhelper device-tree-compiler dh-dkms python3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/star-tft" build
tar -c --exclude=./build --exclude=./.git . | tar -x -C "$work/star-tft"
(cd "$work/star-tft" && env -u MAKEFLAGS -u MAKELEVEL dpkg-buildpackage -b -uc) \
	>"$work/log" 2>&1 || {
	tail -n 30 "$work/log" >&2
	die "the package did not build"
}
rm -f build/star-tft-dkms_*.deb
mv "$work"/star-tft-dkms_*_all.deb build/
ls build/star-tft-dkms_*.deb
