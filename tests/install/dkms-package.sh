#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# dkms-package.sh OLD NEW, in the sandbox: the .deb, with and without the headers
# of the kernel OLD, and as an upgrade. NEW never has any.
. tests/install/pretend.sh
old=$1 new=$2

# Prints the path of the same package as version 0.1.
earlier_package() {
	version=$(dpkg-deb -f /out/star-tft.deb Version)
	dpkg-deb -R /out/star-tft.deb /tmp/earlier
	mv "/tmp/earlier/usr/src/star-tft-$version" /tmp/earlier/usr/src/star-tft-0.1
	rm /tmp/earlier/DEBIAN/md5sums
	sed -Ei "/^(Version: |(DKMS|PACKAGE)_VERSION=)/s/$version/0.1/" /tmp/earlier/DEBIAN/* \
		/tmp/earlier/usr/src/star-tft-0.1/dkms.conf
	dpkg-deb -b /tmp/earlier /tmp/earlier.deb >/dev/null
	echo /tmp/earlier.deb
}

running 6.6.51+rpt-rpi-v8
check "an old kernel is explained" refused "6.12 or later" dpkg -i /out/star-tft.deb

running "$old"
remember clean
check "it installs without headers" succeeds dpkg -i /out/star-tft.deb
check "and names the package that has them" said "apt install linux-headers-$old"
check "the overlays are installed" has_overlays
check "make install stands back" refused "apt purge" make install
check "star-tft enable" succeeds star-tft enable wf50fsybgdsga
check "purge" succeeds dpkg --purge star-tft-dkms
check "nothing is left" same_as clean

# DKMS itself builds only for the running kernel and the newest.
add_kernel "$old"
running "$new"
mkdir /lib/modules/6.6.51+rpt-rpi-v8/build
touch /lib/modules/6.6.51+rpt-rpi-v8/build/Makefile
reuse_modules
dpkg-deb -x /out/star-tft.deb /tmp/package
remember clean
check "it has all of the source" diff -r -x '*.mod*' drivers /tmp/package/usr/src/star-tft-*/drivers
add_initramfs "$old"
image=$(stat -c '%i %y' "/boot/initrd.img-$old")
check "an earlier version installs" succeeds dpkg -i "$(earlier_package)"
check "an initramfs without the drivers is left alone" \
	test "$(stat -c '%i %y' "/boot/initrd.img-$old")" = "$image"
star-tft enable wf50f,rotate=90 >/dev/null
cp $config /tmp/config.txt
add_initramfs "$old" star-tft-eve
check "apt upgrades it" succeeds apt-get -y install /out/star-tft.deb
check "DKMS has only the new version" \
	test "$(dkms status | cut -d, -f1)" = "star-tft/$(dpkg-deb -f /out/star-tft.deb Version)"
check "the initramfs has the new drivers" initramfs_is_current "$old"
check "config.txt is as it was" cmp $config /tmp/config.txt
check "a kernel that is not running has the drivers" has_drivers "$old"
check "a kernel that is too old is skipped" \
	succeeds /etc/kernel/header_postinst.d/dkms 6.6.51+rpt-rpi-v8
check "purge" succeeds dpkg --purge star-tft-dkms
check "the initramfs has the drivers no more" initramfs_is_current "$old"
remove_initramfs "$old"
check "nothing is left" same_as clean
ktap_done
