#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# "make kselftest-install": build the collection star-tft, and lay it out in
# $INSTALL_PATH as the kernel's own kselftest-install would, with its runner.
set -eu
cd "$(dirname "$0")/../.."
. tests/rig/lib.sh

if [ -z "${KERNEL_SRC:-}" ]; then
	need make python3 rsync
	KERNEL_SRC=$(tests/rig/kernel.sh source)
fi
theirs=$KERNEL_SRC/tools/testing/selftests
[ -e "$theirs/lib.mk" ] || die "$KERNEL_SRC has no tools/testing/selftests; name a whole source tree"
target=$(realpath -m -- "${INSTALL_PATH:-build/kselftest}")

collection() {
	make -s --no-print-directory -C tests/selftests KERNEL_SRC="$(realpath "$KERNEL_SRC")" \
		OUTPUT="$PWD/build/kselftest-$(printf %s "${CROSS_COMPILE:-}${CC:-}" | cache_key)" \
		AR="${AR:-${CROSS_COMPILE:-}ar}" INSTALL_PATH="$target/star-tft" COLLECTION=star-tft "$@"
}

collection -j"${JOBS:-$(nproc)}" install
install -D -t "$target/kselftest" "$theirs/kselftest/runner.sh" "$theirs/kselftest/prefix.pl" \
	"$theirs/kselftest/ktap_helpers.sh"
install -t "$target" "$theirs/run_kselftest.sh"

# The folder may hold the kernel's own collections.
list=$target/kselftest-list.txt
{
	grep -sv '^star-tft:' "$list" || :
	collection emit_tests
} >"$list.new"
mv "$list.new" "$list"
say "installed; on the board, run: sudo $(basename "$target")/run_kselftest.sh -c star-tft"
