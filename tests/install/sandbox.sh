# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# A throw-away Debian trixie with Debian's kernel headers and the compilers that
# they were made for. Tests install into it, and this machine stays as it is.
# Source tests/rig/lib.sh first, and set $top to the checkout.

: "${top:?}" "${cache:?}"
host_arch=$(dpkg --print-architecture)

sandbox_packages="ccache device-tree-compiler dkms gcc libc6-dev libelf1t64 make pahole python3
gcc-14-aarch64-linux-gnu gcc-14-arm-linux-gnueabi gcc-14-arm-linux-gnueabihf
gcc-14-x86-64-linux-gnu initramfs-tools xz-utils"

# unpack_headers ARCH RELEASE
unpack_headers() (
	version=${2%%-*}
	for package in "$host_arch/linux-kbuild-$version" "$1/linux-headers-$version-common" \
		"$1/linux-headers-$2"; do
		stamp=$cache/headers/${package#*/}.unpacked
		[ ! -e "$stamp" ] || continue
		say "fetching ${package#*/}"
		debian_unpack "${package%/*}" "$cache/headers" "${package#*/}" || exit 1
		# Each test decides which kernels look installed.
		rm -rf "$cache/headers/usr/lib/modules"
		touch "$stamp"
	done
)

# kernel_headers ARCH/SERIES/FLAVOUR: unpack the latest that the mirror has, and
# print its release. A mirror may list a package before it carries it.
kernel_headers() (
	arch=${1%%/*} flavour=${1##*/} series=${1#*/}
	series=${series%/*}
	lock headers
	for release in $(debian_apt "$arch" apt-cache pkgnames "linux-headers-$series." |
		sed -n "s/^linux-headers-\([^-]*-$flavour\)\$/\1/p" | sort -rV); do
		if unpack_headers "$arch" "$release"; then
			echo "$release"
			exit 0
		fi
	done
	die "Debian has no headers of Linux $series for $flavour"
)

sandbox_root() (
	root=$cache/sandbox-$(echo "$sandbox_packages" | cache_key)
	lock sandbox
	if [ ! -d "$root" ]; then
		need mmdebstrap debian-archive-keyring
		mirror=$(debian_mirror) || exit 1
		say "making a Debian system with compilers, once: about two minutes"
		as_root rm -rf "$root.new"
		as_root mmdebstrap --quiet --mode=root --variant=apt \
			--include="$(echo "$sandbox_packages" | tr '\n' ' ')" \
			--dpkgopt='path-exclude=/usr/share/doc/*' \
			--dpkgopt='path-exclude=/usr/share/locale/*' \
			trixie "$root.new" "$mirror" >&2 || exit 1
		as_root mv "$root.new" "$root"
	fi
	echo "$root"
)

# sandbox OUT COMMAND...: run it as root, without a network, in a copy of the
# checkout at /src. Only what it leaves in /out, the folder OUT, is kept.
sandbox() (
	out=$1
	shift
	root=$(sandbox_root) || exit 1
	scratch=$(mktemp -d)
	trap 'rmdir "$scratch"' EXIT
	mkdir -p "$out"
	# shellcheck disable=SC2016
	as_root unshare --mount --net sh -euc '
		layers=$1 scratch=$2 top=$3 out=$4 jobs=$5
		shift 5
		mount -t tmpfs tmpfs "$scratch"
		cd "$scratch"
		mkdir upper work root
		mount -t overlay overlay -o "lowerdir=$layers,upperdir=upper,workdir=work" root
		mkdir root/src root/out
		mount -t proc proc root/proc
		mount --rbind /dev root/dev
		mount --bind "$out" root/out
		tar -C "$top" -c --exclude=./build --exclude=./.git --exclude="*.o" \
			--exclude="*.ko" --exclude=".*.cmd" . | tar -C root/src -x
		status=0
		chroot root env -i -C /src PATH=/usr/local/bin:/usr/sbin:/usr/bin HOME=/root \
			JOBS="$jobs" "$@" || status=$?
		chown -R --reference="$out" "$out"
		exit "$status"
	' sandbox "$root:$cache/headers" "$scratch" "$top" "$(realpath "$out")" \
		"${JOBS:-$(nproc)}" "$@"
)

# judge NAME LOG PLANS: count the results in a log, which must hold that many plans.
judge() (
	passed=$(grep -c '^ok ' "$2" || :) failed=$(grep -c '^not ok ' "$2" || :)
	[ "$(grep -c '^1\.\.[1-9]' "$2")" = "$3" ] || failed=$((failed + 1))
	[ "$failed" = 0 ] || say "the log is $2"
	echo "$1: $passed passed, $failed failed"
	[ "$failed" = 0 ]
)
