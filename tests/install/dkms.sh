#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs "make install" and the package from "make deb" with the real DKMS, each
# in a sandbox of its own, and lintian on the package.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)
. "$top/tests/rig/lib.sh"
. "$top/tests/install/sandbox.sh"

out=$top/build/test-dkms
rm -rf "$out"
mkdir -p "$out/tree"
# The package must build without tests/.
tar -C "$top" -c --exclude=./build --exclude=./.git --exclude=./tests . | tar -C "$out/tree" -x
env -u MAKEFLAGS make -s -C "$out/tree" deb >/dev/null
mv "$out"/tree/build/star-tft-dkms_*.deb "$out/star-tft.deb"
rm -r "$out/tree"
need lintian
old=$(kernel_headers "$host_arch/6.12/$host_arch")
new=$(kernel_headers "$host_arch/7.3/$host_arch")

{
	(
		. "$top/tests/selftests/lib/ktap.sh"
		check "lintian finds no error" lintian --fail-on error "$out/star-tft.deb"
		ktap_done
	) || :
	for way in checkout package; do
		sandbox "$out" sh "tests/install/dkms-$way.sh" "$old" "$new" || :
	done
} 2>&1 | tee "$out/log"
judge dkms "$out/log" 3
