#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# dkms-checkout.sh OLD NEW, in the sandbox: "make install" on the kernel OLD,
# an upgrade to NEW, and "make uninstall".
. tests/install/pretend.sh
old=$1 new=$2
panel=RFF500F-EYH-DSS,rotate=90

# Debian 13's make treats its command line differently from Debian 12's.
check "this make passes parameters on" succeeds tests/install/make-test.sh

# As under sudo, the checkout is another user's. The installer must do without tests/.
rm -r tests
chown -R nobody: .

# There is no network here, so apt offers dtc, packed again.
install -D -t /tmp/offer/device-tree-compiler/usr/bin /usr/bin/dtc
offer device-tree-compiler

running 6.6.51+rpt-rpi-v8
check "an old kernel is explained" refused "6.12 or later" make install PANEL=$panel
running 6.18.34+rpt-rpi-2712
check "headers that no package has are explained" \
	refused "apt install linux-headers-rpi-2712" make install PANEL=$panel

# These headers build nothing, so each install ends in a failure.
mkdir /tmp/headers
touch /tmp/headers/Makefile
offer_headers 6.18.34+rpt-rpi-2712 /tmp/headers
offer linux-headers-rpi-2712 linux-headers-6.18.34+rpt-rpi-2712
check "headers are removed again after a failure" refused "was undone" make install PANEL=$panel
check "they came with those of future kernels" \
	said "installing linux-headers-6.18.34+rpt-rpi-2712 linux-headers-rpi-2712"
offer_headers 6.18.39+rpt-rpi-2712 /tmp/headers
offer linux-headers-rpi-2712 linux-headers-6.18.39+rpt-rpi-2712
check "a metapackage for a newer kernel is only named" \
	refused "future kernels: sudo apt install linux-headers-rpi-2712" make install PANEL=$panel
check "and is not installed" not grep -q 'installing.*linux-headers-rpi' /tmp/output

running 6.18.48-v8-16k+
check "a kernel from rpi-update is explained" refused rpi-update make install PANEL=$panel
running 6.18.34+rpt-rpi-v8 aarch64
printf '#!/bin/sh\necho armhf\n' >/usr/local/bin/dpkg
chmod +x /usr/local/bin/dpkg
check "a 32-bit system is explained" refused "64-bit image" make install PANEL=$panel
rm /usr/local/bin/dpkg

running "$old"
add_bare_kernel "$old"
offer_headers "$old"
check "a bad parameter is refused" refused "0, 90, 180, 270" make install PANEL=wf50f,rotate=45
check "so is a misspelt one" refused rotat=90 make install PANEL=wf50f rotat=90
check "and an unknown USE" refused "USE=kisok was refused" make install PANEL=wf50f USE=kisok

dpkg --purge device-tree-compiler >/dev/null
check "a failed build is undone, packages too" \
	with_broken_source refused "Kbuild is broken" make install PANEL=$panel
check "a missing package was installed for it" said "installing device-tree-compiler"
check "and so were the headers" said "installing linux-headers-$old"
check "make installs dtc where it is missing" succeeds make need-dtc
check "and has it then" succeeds dpkg -s device-tree-compiler

# Packages stay after "make uninstall", so the clean state has the headers.
dpkg -i "/tmp/archive/linux-headers-$old.deb" >/dev/null
remember clean
dpkg --purge "linux-headers-$old" >/dev/null 2>&1
check "make install" succeeds make install PANEL=RFF500F-EYH-DSS rotate=90 backlight-hz=500
check "the drivers are installed" has_drivers "$old"
check "the overlays are installed" has_overlays
check "the panel is enabled" grep -q '^dtoverlay=raystar-rff500f,' $config
check "with both parameters" \
	test "$(grep -oE ',(rotate=90|backlight-hz=500)' $config | sort -u | wc -l)" = 2
check "the checkout is untouched" test -z "$(find . ! -user nobody)"
check "its owner owns nothing installed" \
	test -z "$(find /usr/local /usr/src/star-tft-* /var/lib/dkms /boot -user nobody)"

remember installed
check "a second run works" succeeds make install PANEL=RFF500F-EYH-DSS rotate=90 backlight-hz=500
check "and changes nothing" same_as installed
check "a failed upgrade keeps the drivers" \
	with_broken_source refused "Kbuild is broken" make install PANEL=wf57m

cp -r "/var/lib/dkms/star-tft/"*"/$old/"*/module /out/prebuilt
reuse_modules
add_initramfs "$old" star-tft-eve
echo '# changed' >>Kbuild
mkdir $config.star-tft.new
check "a failure at the last step brings the old drivers back" \
	refused "cannot write" make install PANEL=wf57m
rmdir $config.star-tft.new
before=$(dkms status)
check "an upgrade works" succeeds make install PANEL=wf57m USE=console
check "with its USE" test -e /etc/udev/rules.d/71-star-tft-console.rules
check "and replaces the drivers" test "$(dkms status | wc -l)" = 1 -a "$(dkms status)" != "$before"
check "with all of them" has_drivers "$old"
check "in the initramfs too" initramfs_is_current "$old"

echo '# changed again' >>Kbuild
echo update_initramfs=no >/etc/initramfs-tools/update-initramfs.conf
check "an upgrade works where the initramfs is frozen" succeeds make install
check "and says that it is" said "update-initramfs -c -k $old"
check "which is true" not initramfs_is_current "$old"
: >/etc/initramfs-tools/update-initramfs.conf
rm /usr/local/bin/make
hash -r

mv /src /away
cd / || exit
check "the command works away from the checkout" succeeds star-tft enable wf50f
add_kernel "$new"
check "a new kernel's hook works" succeeds /etc/kernel/header_postinst.d/dkms "$new"
mv /away /src
cd /src || exit
check "the new kernel has the drivers" has_drivers "$new"

check "make uninstall" succeeds make uninstall
check "the new kernel has them no more" test -z "$(find "/lib/modules/$new" -name 'star-tft*')"
check "nor has the initramfs" initramfs_is_current "$old"
remove_initramfs "$old"
rm -r "/lib/modules/$new"
check "nothing is left" same_as clean
ktap_done
