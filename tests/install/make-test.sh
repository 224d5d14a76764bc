#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# What "make install" and "make bench" hand to their scripts, for which stubs stand in.
# shellcheck disable=SC2016,SC2317 # nothing may expand these; check calls the functions
cd "$(dirname "$0")/../.." || exit
. tests/selftests/lib/ktap.sh
unset MAKEFLAGS MAKELEVEL MFLAGS PANEL

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp --parents Makefile scripts/*.mk dts/winstar-wf50f-overlay.dts "$work"
cd "$work" || exit
echo 'printf %s "$PANEL" >panel' | tee scripts/destdir.sh >scripts/install.sh
mkdir -p tests/bench
printf '%s\n' '#!/bin/sh' 'printf %s "$1" >panel' >tests/bench/bench.sh
chmod +x tests/bench/bench.sh
goal=install

# gives PANEL ARGUMENT...
gives() {
	want=$1
	shift
	rm -f panel
	make -s "$goal" "$@" || return
	[ "$(cat panel)" = "$want" ] || { echo "# got: $(cat panel)"; return 1; }
}

# refuses TEXT ARGUMENT...: before the installer runs.
refuses() {
	text=$1
	shift
	rm -f panel
	! make -s "$goal" "$@" 2>errors && grep -qF -- "$text" errors && [ ! -e panel ]
}

check "no panel" gives ''
check "a panel alone" gives x,rotate=90 PANEL=x,rotate=90
check "a parameter" gives x,rotate=90 PANEL=x rotate=90
check "hyphenated names, after those in PANEL" \
	gives x,cs=1,reset-gpio=5,touch-irq-gpio=6 touch-irq-gpio=6 PANEL=x,cs=1 reset-gpio=5
check "parameters without a value" gives x,rotate=90,invx,flip-y PANEL=x invx rotate=90 flip-y
check "an empty value" gives x,rotate= PANEL=x rotate=
check "spaces, capitals and a colon" \
	gives 'WF50F: Rotate = 90,speed=30  MHz' 'PANEL=WF50F: Rotate = 90' 'speed=30  MHz'
check "unknown names reach the command, which refuses them" \
	gives x,ROTAT=90,name=1 PANEL=x ROTAT=90 name=1
check "our variables and make's are no parameters" \
	gives x PANEL=x KDIR=/k JOBS=1 DESTDIR=/d V=1 CC=gcc SHELL=/bin/sh MAKEFLAGS=
check "without DESTDIR too" gives x PANEL=x KDIR=/k KERNEL_SRC=/k PREFIX=/usr
check "nor is another target" gives x PANEL=x clean
export rotate=90
check "nor is the environment" gives x PANEL=x
unset rotate

text='$(shell touch ran) `touch ran`;"'\''#% \ $$ x:=$(shell touch ran)'
check "values stay text" gives "$text,a-b=$text,speed=$text" "PANEL=$text" "speed=$text" "a-b=$text"
check "and nothing in them ran" test ! -e ran

check "a parameter needs a panel" refuses "'rotate'" rotate=90
check "a misspelt PANEL is named" refuses "'PANLE'" PANLE=x
check "so is a panel without PANEL=" refuses "'wf50f'" wf50f

goal=bench
check "the rig's targets take parameters too, beside their own variables" \
	gives winstar-wf50f,rotate=90,invx PANEL=winstar-wf50f rotate=90 invx TIMEOUT=9 GUEST=clients
ktap_done
