# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The files that the installers copy, from the top of a checkout.

# What an install owns, under its prefix.
owned="bin/star-tft share/star-tft share/man/man1/star-tft.1 lib/udev/rules.d/70-star-tft.rules"

# sources PATH...: the files there that a build reads, without the leavings of one.
sources() {
	find "$@" -type f ! -name '*.mod.c' \( -name '*.[ch]' -o -name '*.sh' -o -name '*.mk' \
		-o -name Kbuild -o -name Kconfig -o -name .kunitconfig -o -name dkms.conf \)
}

# stage_in WORK: lay out WORK/files and WORK/source. The overlays are built in a
# copy, so that root leaves no files in the user's checkout.
stage_in() {
	mkdir "$1/tree"
	tar -c --exclude=./build --exclude=./.git . | tar -x -C "$1/tree"
	env -u PANEL STAR_TFT_CACHE="$1/cache" make -s -C "$1/tree" dtbs
	(cd "$1/tree" && sh scripts/stage.sh "$1/files" "$1/source")
}

# copy_owned FROM TO, delete_owned PREFIX
copy_owned() {
	for path in $owned; do
		mkdir -p "$(dirname "$2/$path")"
		cp -RP "$1/$path" "$2/$path"
	done
}

delete_owned() {
	for path in $owned; do
		rm -rf "${1:?}/$path"
	done
}
