#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# wf57m-pwm: the PWM pin, through sysfs. It leaves the driver unbound.
# shellcheck source=tests/selftests/lib/ktap.sh
. /rig/ktap.sh

pwm=/sys/class/pwm/pwmchip0/pwm0

put() {
	echo "$2" 2>/dev/null >"$pwm/$1"
}

pin() {
	echo "$(rig stats display.pwm_on) $(rig stats display.pwm_frequency) $(rig stats display.pwm_duty)"
}

rig settle
echo 0 >"${pwm%/*}/export"
put period 10000
put duty_cycle 2500
check "it is off until enabled" [ "$(rig stats display.pwm_on)" = 0 ]
put enable 1
check "100 kHz becomes 102 kHz, a quarter high" [ "$(pin)" = "1 34 25" ]
check "a period that is too short is refused" not put period 3000
check "inverting is refused" not put polarity inversed
check "and neither changes the pin" [ "$(pin)" = "1 34 25" ]

rig fault brownout
sleep 5
check "it is restored after a reset" [ "$(pin)" = "1 34 25" ]

echo 4 >/sys/class/graphics/fb0/blank
rig settle
rig fault unplug
check "a module that has gone unnoticed does not stop a suspend" rig suspend 4000
rig fault replug
echo 0 >/sys/class/graphics/fb0/blank
sleep 8
rig forgive
check "and the pin comes back with it" [ "$(pin)" = "1 34 25" ]

put enable 0
check "it can be turned off" [ "$(rig stats display.pwm_on)" = 0 ]
put enable 1
check "the driver unbinds" rig unbind
check "which turns it off" [ "$(rig stats display.pwm_on)" = 0 ]
ktap_done
