#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# check-bindings.sh KERNEL-SOURCE: dt-schema checks each binding, its examples,
# each overlay in its default form, and the nodes of product.md.
set -eu
cd "$(dirname "$0")/.."
ours=Documentation/devicetree/bindings
theirs=$1/$ours
work=build/bindings
# Debian's Python has the modules, whatever else is on the path.
PATH=/usr/bin:$PATH

# borrow FILE: copy in the kernel's schemas that it refers to, and theirs.
borrow() {
	sed -n 's/.*[$]ref: *"\{0,1\}\([^#" ]*\.yaml\).*/\1/p' "$work/schemas/$1" |
		while read -r ref; do
			case $ref in
			/schemas/*) ref=${ref#/schemas/} ;;
			*) ref=$(realpath -ms --relative-to=/ "/$(dirname "$1")/$ref") ;;
			esac
			if [ -e "$theirs/$ref" ] && [ ! -e "$work/schemas/$ref" ]; then
				install -D -m 644 "$theirs/$ref" "$work/schemas/$ref"
				(borrow "$ref")
			fi
		done
}

# The manual's nodes, on a board that has just the controllers which they name.
product_board() {
	cat <<-'END'
		/dts-v1/;
		/ {
			spi1: spi-1 {}; spi2: spi-2 {}; spi3: spi-3 {};
			i2c2: i2c-2 {}; i2c3: i2c-3 {}; uart2: serial-2 {};
			gpio1: gpio-1 {
				gpio-controller; #gpio-cells = <2>;
				interrupt-controller; #interrupt-cells = <2>;
			};
			gpio2: gpio-2 { gpio-controller; #gpio-cells = <2>; };
		};
	END
	# shellcheck disable=SC2016
	sed -n '/^```dts$/,/^```$/{/^```/!p}' Documentation/product.md
}

check_all() {
	bindings=$(cd $ours && find . -name '*.yaml' | cut -c3-)
	for binding in $bindings; do
		borrow "$binding"
		yamllint -c "$theirs/.yamllint" "$ours/$binding"
		dt-extract-example "$ours/$binding" |
			cpp -nostdinc -undef -x assembler-with-cpp -I"$1/include" |
			dtc -q -o "$work/$(basename "$binding").dtb"
	done
	(cd $work/schemas && echo "$bindings" | xargs dt-doc-validate -u .)

	{
		echo '/dts-v1/; / { #address-cells = <2>; #size-cells = <2>; chosen: chosen {}; };'
		cat tests/rig/board.dtsi
	} | dtc -q -@ -o $work/base
	for overlay in build/overlays/*.dtbo; do
		tests/rig/dtparams.py "$overlay" $work/overlay
		fdtoverlay -i $work/base -o "$work/$(basename "$overlay" o)" $work/overlay
	done

	product_board | cpp -nostdinc -undef -x assembler-with-cpp -I"$1/include" |
		dtc -q -o $work/product.dtb
	# dt-validate passes over a node that no binding claims.
	dtc -q -O dts $work/product.dtb | sed -n 's/.*compatible = "\([^"\\]*\).*/\1/p' |
		sort -u >$work/compatibles
	[ -s $work/compatibles ] || echo "product.md has no nodes"
	while read -r compatible; do
		grep -rqE -- "[-:] $compatible( |\$)" $ours || echo "product.md: no binding has $compatible"
	done <$work/compatibles

	dt-mk-schema -j -o $work/schema.json $work/schemas
	for binding in $bindings; do
		dt-validate -s $work/schema.json -l "$binding" $work/*.dtb
	done
}

make -s dtbs
rm -rf $work
mkdir -p $work
cp -r $ours $work/schemas
# These tools report without failing, so any output is a failure.
(check_all "$1"; touch $work/finished) 2>&1 | tee $work/log
[ -e $work/finished ] && [ ! -s $work/log ]
