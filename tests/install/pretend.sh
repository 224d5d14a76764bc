# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Makes the sandbox pass for a Raspberry Pi, and checks what was done to it.

. tests/selftests/lib/ktap.sh

config=/boot/firmware/config.txt
mkdir -p /boot/firmware/overlays /lib/modules
printf 'dtparam=audio=on\r\n[pi5]' >$config
# Debug information would only cost time.
echo "parallel_jobs=$JOBS" >/etc/dkms/framework.conf.d/jobs.conf
export KCFLAGS=-g0
# So would the programs that a real initramfs needs.
rm /usr/share/initramfs-tools/hooks/*

# running RELEASE [MACHINE]: what uname says from now on.
running() {
	cat >/usr/local/bin/uname <<-END
		#!/bin/sh
		case \$1 in
		-r) echo $1 ;;
		-m) echo ${2:-$(/usr/bin/uname -m)} ;;
		*) /usr/bin/uname "\$@" ;;
		esac
	END
	chmod +x /usr/local/bin/uname
	mkdir -p "/lib/modules/$1/kernel"
}

# add_bare_kernel RELEASE: a kernel with one module, without which DKMS takes it for gone.
add_bare_kernel() {
	mkdir -p "/lib/modules/$1/kernel"
	touch "/lib/modules/$1/modules.order" "/lib/modules/$1/modules.builtin" \
		"/lib/modules/$1/modules.builtin.modinfo"
	rm -f "/usr/src/linux-headers-$1/vmlinux"
	gcc -c -x c -o "/lib/modules/$1/kernel/own.ko" /dev/null
	depmod "$1"
}

# add_kernel RELEASE: the same, with headers.
add_kernel() {
	add_bare_kernel "$1"
	ln -s "/usr/src/linux-headers-$1" "/lib/modules/$1/build"
}

# offer NAME [DEPENDS]: apt's only source gains a package, of the files in /tmp/offer/NAME.
offer() {
	mkdir -p "/tmp/offer/$1/DEBIAN" /tmp/archive
	printf '%s\n' "Package: $1" "Version: 1" "Architecture: all" "Description: a stand-in" \
		"Maintainer: nobody <nobody@star-tft.invalid>" ${2:+"Depends: $2"} \
		>"/tmp/offer/$1/DEBIAN/control"
	dpkg-deb -b "/tmp/offer/$1" "/tmp/archive/$1.deb" >/dev/null
	(cd /tmp/archive && dpkg-scanpackages . >Packages 2>/dev/null)
	rm -f /etc/apt/sources.list.d/*
	echo 'deb [trusted=yes] file:/tmp/archive ./' >/etc/apt/sources.list
}

# offer_headers RELEASE [FOLDER]
offer_headers() {
	mkdir -p "/tmp/offer/linux-headers-$1/usr/lib/modules/$1"
	ln -s "${2:-/usr/src/linux-headers-$1}" "/tmp/offer/linux-headers-$1/usr/lib/modules/$1/build"
	offer "linux-headers-$1"
}

# add_initramfs RELEASE [MODULE]: with no more than that module, to save time.
add_initramfs() {
	printf '%s\n' MODULES=list COMPRESS=gzip COMPRESSLEVEL=1 BUSYBOX=n \
		>/etc/initramfs-tools/conf.d/small
	echo "${2:-}" >/etc/initramfs-tools/modules
	echo CONFIG_RD_GZIP=y >"/boot/config-$1"
	succeeds update-initramfs -c -k "$1"
}

remove_initramfs() {
	rm "/boot/initrd.img-$1" "/boot/config-$1" /etc/initramfs-tools/conf.d/small
}

# eve_module ROOT RELEASE: the checksum of that module under ROOT, or nothing.
eve_module() {
	find "$1" -path "*/$2/*" -name 'star-tft-eve.ko*' -exec sh -c 'xzcat -f "$0" | md5sum' {} \;
}

# initramfs_is_current RELEASE: it holds the installed EVE driver, or none if none is installed.
initramfs_is_current() {
	rm -rf /tmp/initramfs
	unmkinitramfs "/boot/initrd.img-$1" /tmp/initramfs &&
		[ "$(eve_module /tmp/initramfs "$1")" = "$(eve_module /usr/lib/modules "$1")" ]
}

# Every name that an installer might leave, and the content of the files it might change.
snapshot() {
	find /boot /etc /usr /var/lib -path /var/lib/dpkg -prune -o -path /var/lib/apt -prune \
		-o -name 'linux-headers-*' -prune -o -path '/var/lib/dkms/mok.*' -o -print | sort
	find /boot /usr/local /usr/lib/modules -type f -exec md5sum {} + | sort
	dpkg-query -W
}

remember() {
	snapshot >"/tmp/$1"
}

same_as() {
	snapshot | diff "/tmp/$1" -
}

show_output() {
	tail -n 40 /tmp/output
	return 1
}

succeeds() {
	"$@" >/tmp/output 2>&1 || show_output
}

said() {
	grep -qF -- "$1" /tmp/output || show_output
}

# refused TEXT COMMAND...: it fails, says this, and changes nothing.
refused() {
	text=$1
	shift
	remember refusal
	! "$@" >/tmp/output 2>&1 && said "$text" && same_as refusal
}

# with_broken_source COMMAND...
with_broken_source() {
	cp Kbuild /tmp/Kbuild
	# shellcheck disable=SC2016
	echo '$(error this Kbuild is broken)' >>Kbuild
	"$@"
	status=$?
	cp /tmp/Kbuild Kbuild
	return "$status"
}

# From now on, DKMS gets the modules of the first build: more would prove no more.
# A stamp tells the modules of one build from those of the next.
reuse_modules() {
	cat >/usr/local/bin/make <<-'END'
		#!/bin/sh
		case $* in
		*M=/var/lib/dkms/*)
			for name in $(sed -n 's/^BUILT_MODULE_NAME.*="\(.*\)"/\1/p' dkms.conf); do
				xzcat -f /out/prebuilt/$name.ko* >/tmp/module.ko
				date +%s%N >/tmp/stamp
				objcopy --add-section .stamp=/tmp/stamp /tmp/module.ko
				for folder in drivers/*/; do
					cp /tmp/module.ko $folder$name.ko
				done
			done
			;;
		*) exec /usr/bin/make "$@" ;;
		esac
	END
	chmod +x /usr/local/bin/make
	hash -r
}

# has_drivers RELEASE: all are installed, and the devices' aliases lead to them.
has_drivers() {
	[ "$(find "/lib/modules/$1/updates" -name 'star-tft-*' | wc -l)" = \
		"$(grep -c ^BUILT_MODULE_NAME dkms.conf)" ] || return
	for alias in spi:rff500f spi:wf50f spi:eve spi:wf57m of:NdisplayT_Craystar,rff500q \
		i2c:wf50f-touch i2c:rff500q-touch; do
		modprobe -S "$1" -R "$alias" | grep -q '^star_tft' || return
	done
}

has_overlays() {
	[ "$(find /boot/firmware/overlays -name '*.dtbo' | wc -l)" = \
		"$(find dts -name '*-overlay.dts' | wc -l)" ]
}
