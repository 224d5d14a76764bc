#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# stock.sh: print a folder in which Debian's prebuilt arm64 kernel looks like one
# of kernel.sh's builds. Makes it on first use.
#
# stock.sh modules FOLDER TARGET FILE.ko...: put the kernel's modules that the guest
# and those files need into TARGET, numbered in the order to load them.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)
. "$top/tests/rig/lib.sh"
. "$top/tests/install/sandbox.sh"
PATH=$PATH:/usr/sbin:/sbin

# What the rig's own kernel has built in.
basics="nd_pmem of_pmem crc32c_generic erofs overlay virtio_mmio 9pnet_virtio 9p evdev fixed
gpio_backlight pwm_bl i2c-dev uinput"

# add_module NAME: after those that it depends on.
add_module() {
	set -- "$1" "$(grep -E "/$(echo "$1" | sed 's/[-_]/[-_]/g')\.ko\.xz$" "$kernel/index" || :)"
	# The index lacks our own modules, and any that are built in.
	[ -n "$2" ] && [ ! -e "$(echo "$target"/*-"$1".ko)" ] || return 0
	add_dependencies "$kernel/$2"
	count=$((count + 1))
	xzcat "$kernel/$2" >"$target/$count-$1.ko"
	# Checking a module's signature and its BTF takes seconds under emulation.
	aarch64-linux-gnu-objcopy --remove-section=.BTF "$target/$count-$1.ko"
}

add_dependencies() {
	for name in $(modinfo -F depends "$@" | tr , ' '); do
		add_module "$name"
	done
}

# Debian's modpost needs the C library of its own release, which this machine may predate.
write_modpost() {
	debian_unpack "$host_arch" "$kernel/libc" libc6
	loader=$(find "$kernel/libc" -type f -name 'ld-linux*')
	cat >"$kernel/modpost" <<-END
		#!/bin/sh
		exec '$loader' --library-path '${loader%/*}' \\
			'$headers/scripts/mod/modpost.real-lsb-64' "\$@"
	END
	chmod +x "$kernel/modpost"
}

# This machine's compiler may be older than Debian's, so two of its options go.
write_makefile() {
	cat >"$kernel/Makefile" <<-END
		modules:
		> \$(MAKE) -C $headers -f ${headers%-*}-common/Makefile modules \\
		>   CC=aarch64-linux-gnu-gcc MODPOST=$kernel/modpost KCFLAGS='\$(KCFLAGS) -g0' \\
		>   CONFIG_CC_HAS_MIN_FUNCTION_ALIGNMENT= CONFIG_INIT_STACK_ALL_ZERO= \\
		>   CONFIG_DEBUG_INFO_BTF_MODULES=
	END
	sed -i 's/^> /\t/' "$kernel/Makefile"
}

unpack_kernel() (
	say "fetching Debian's Linux $linux, once"
	rm -rf "$kernel"
	debian_unpack arm64 "$kernel" "linux-image-$linux"
	cd "$kernel"
	mkdir -p arch/arm64/boot include/config
	mv "boot/vmlinuz-$linux" arch/arm64/boot/Image
	echo "$linux" >include/config/kernel.release
	cp "usr/lib/modules/$linux"/modules.builtin* .
	: >modules.order
	write_modpost
	write_makefile
	find usr/lib/modules -name '*.ko.xz' >index.new
	mv index.new index
)

if [ "${1:-}" = modules ]; then
	kernel=$2 target=$3 count=100
	shift 3
	mkdir -p "$target"
	for basic in $basics; do
		add_module "$basic"
	done
	add_dependencies "$@"
else
	need kmod make xz-utils
	need_arm64_compiler
	linux=$(kernel_headers arm64/6.12/arm64)
	headers=$cache/headers/usr/src/linux-headers-$linux
	kernel=$cache/kernel-$linux-$(cache_key <"$0")
	lock "$(basename "$kernel")"
	[ -e "$kernel/index" ] || unpack_kernel
	echo "$kernel"
fi
