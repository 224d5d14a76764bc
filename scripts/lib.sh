# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the install, build and test scripts share: messages, the cache, and this
# machine's packages.

cache=${STAR_TFT_CACHE:-${XDG_CACHE_HOME:-${HOME:-/root}/.cache}/star-tft}

say() {
	printf '%s\n' "star-tft: $*" >&2
}

die() {
	say "$@"
	exit 1
}

# lock NAME: hold NAME until this shell ends, so that parallel runs share work.
lock() {
	mkdir -p "$cache"
	exec 9>"$cache/$1.lock"
	flock -n 9 || {
		say "waiting for another run to finish with $1"
		flock 9
	}
}

installed() {
	dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# One unreachable third-party source must not stop an install.
apt_update() {
	as_root apt-get -qq update >&2 || say "some package lists are out of date"
}

# apt_install [OPTION...] PACKAGE...
apt_install() {
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=600 \
		--no-install-recommends install "$@"
}

# lacking PACKAGE...: print those that are not installed, each after a space.
lacking() (
	for package; do
		installed "$package" || printf ' %s' "$package"
	done
)

# need PACKAGE...: install those that this machine lacks.
need() (
	command -v apt-get >/dev/null ||
		die "this needs Debian or a derivative, to install: $*"
	missing=$(lacking "$@")
	[ -n "$missing" ] || exit 0

	lock apt
	say "installing$missing"
	apt_update
	# shellcheck disable=SC2086
	apt_install $missing >"$cache/apt.log" 2>&1 || {
		tail -n 20 "$cache/apt.log" >&2
		die "could not install$missing"
	}
)
