#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# in-tree.sh KERNEL-SOURCE, from the top of a checkout: copy the drivers to
# drivers/star-tft there, and hook them into its Kconfig and Makefile. A second
# run brings the copy up to date, and leaves unchanged files alone.
set -eu
. scripts/lib.sh
. scripts/files.sh

kernel=${1:-}
[ -n "$kernel" ] || die "name the kernel's source: make in-tree KERNEL_SRC=dir"
for file in Makefile drivers/Kconfig drivers/Makefile; do
	[ -f "$kernel/$file" ] || die "$kernel is not a kernel's source: it has no $file"
done
release=$(sed -n 's/^\(VERSION\|PATCHLEVEL\) = //p' "$kernel/Makefile" | paste -sd.)
lack=$(sh drivers/compat/needs.sh "$release" /dev/null) || die "$lack"

copy=$kernel/drivers/star-tft
files=$(sources Kbuild Kconfig drivers tests/kunit tests/*.h)
mkdir -p "$copy"
(cd "$copy" && sources . | cut -c3- | grep -vxF "$files" | xargs -r rm)
for file in $files; do
	install -C -D -m 644 "$file" "$copy/$file"
done

# Last, so that the drivers start after DRM and the buses.
# shellcheck disable=SC2016
{
	grep -q drivers/star-tft/ "$kernel/drivers/Kconfig" ||
		sed -i '$a source "drivers/star-tft/Kconfig"' "$kernel/drivers/Kconfig"
	grep -q star-tft/ "$kernel/drivers/Makefile" ||
		sed -i '$a obj-y += star-tft/' "$kernel/drivers/Makefile"
}
