# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the test scripts share: scripts/lib.sh, and Debian's packages for the guests.

# A sourced file cannot tell where it is. Callers either stand at the top of the
# checkout, or are scripts two folders below it.
# shellcheck source=scripts/lib.sh
if [ -e tests/rig/lib.sh ] && [ -e scripts/lib.sh ]; then
	. ./scripts/lib.sh
else
	. "$(dirname "$0")/../../scripts/lib.sh"
fi
: "${cache:?}"

# cache_key: a short name for the text on standard input.
cache_key() {
	sha256sum | cut -c1-12
}

# The compiler whose commands start with aarch64-linux-gnu-.
need_arm64_compiler() {
	if [ "$(dpkg --print-architecture)" = arm64 ]; then
		need gcc libc6-dev
	else
		need gcc libc6-dev gcc-aarch64-linux-gnu libc6-dev-arm64-cross
	fi
}

# This machine's Debian mirror, else the one that mmdebstrap would use.
debian_mirror() (
	# shellcheck disable=SC2016
	mirror=$(apt-get indextargets --format '$(REPO_URI)' \
		'Origin: Debian' 'Label: Debian' | head -n 1)
	if [ -z "$mirror" ]; then
		need mmdebstrap
		# shellcheck disable=SC2016
		mirror=$(mmdebstrap --dry-run --verbose --variant=extract \
			--mode=chrootless trixie /dev/null 2>&1 |
			sed -n 's/^\(Get\|Hit\):[0-9]* \([^ ]*\) trixie InRelease.*/\2/p' |
			head -n 1)
	fi
	[ -n "$mirror" ] || die "no Debian mirror found; add one to apt's sources"
	printf '%s\n' "$mirror"
)

# debian_apt ARCH COMMAND ARG...: run apt-get or apt-cache on trixie and its
# backports, with a private state in which nothing is installed.
debian_apt() (
	arch=$1 tool=$2
	shift 2
	state=$cache/apt-$arch
	need debian-archive-keyring
	lock "apt-$arch"
	if [ -z "$(find "$state/updated" -mmin -720 2>/dev/null)" ]; then
		mirror=$(debian_mirror) || exit 1
		mkdir -p "$state/lists/partial" "$state/archives/partial" "$state/none"
		: >"$state/status"
		for suite in trixie trixie-backports; do
			echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
				"$mirror $suite main"
		done >"$state/sources.list"
		cat >"$state/apt.conf" <<-END
			APT::Architecture "$arch";
			APT::Architectures { "$arch"; };
			APT::Install-Recommends "false";
			APT::Sandbox::User "$(id -un)";
			Acquire::Languages "none";
			Acquire::Retries "3";
			Debug::NoLocking "true";
			Dir::Cache "$state";
			Dir::Etc::SourceList "$state/sources.list";
			Dir::Etc::SourceParts "$state/none";
			Dir::Etc::Preferences "$state/none/preferences";
			Dir::Etc::PreferencesParts "$state/none";
			Dir::State "$state";
			Dir::State::status "$state/status";
		END
		say "reading Debian's package lists for $arch"
		APT_CONFIG=$state/apt.conf apt-get -qq --error-on=any update >&2 || exit 1
		touch "$state/updated"
	fi
	APT_CONFIG=$state/apt.conf "$tool" "$@"
)

# debian_unpack ARCH DIR PACKAGE...: unpack just these packages into DIR.
debian_unpack() (
	arch=$1 dir=$2
	shift 2
	debs=$(mktemp -d)
	trap 'rm -rf "$debs"' EXIT
	mkdir -p "$dir"
	(cd "$debs" && debian_apt "$arch" apt-get -qq download "$@") ||
		die "could not download $*"
	for deb in "$debs"/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" |
			tar -x --keep-directory-symlink -C "$dir" || exit 1
	done
)

# debian_closure ARCH PACKAGE...: these packages and all that they depend on.
debian_closure() (
	arch=$1
	shift
	plan=$(debian_apt "$arch" apt-get -s install "$@") || die "cannot resolve $*"
	printf '%s\n' "$plan" | awk '$1 == "Inst" { print $2 }'
)
