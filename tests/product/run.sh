#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# "make test-product": the ways into a product's image. ONLY picks parts.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)
cd "$top"
. tests/rig/lib.sh
. tests/install/sandbox.sh
unset MAKEFLAGS MAKELEVEL MFLAGS

logs=build/test-product
mkdir -p $logs
status=0
for part in ${ONLY:-options calls built-in kselftest}; do
	[ -x "tests/product/$part.sh" ] || die "ONLY takes options, calls, built-in and kselftest"
	{ "tests/product/$part.sh" || echo "not ok - $part failed"; } | tee "$logs/$part.log"
	judge "$part" "$logs/$part.log" 1 || status=1
done
exit $status
