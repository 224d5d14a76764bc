#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# probe.sh SRCTREE: print a -D flag for each feature that these kernel headers
# have. Version numbers would not do, because stable kernels backport.
set -eu
include=$1/include

# probe NAME HEADER PATTERN
probe() {
	if grep -qsE "$3" "$include/$2"; then
		printf -- '-DSTAR_HAVE_%s ' "$1"
	fi
}

probe HRTIMER_SETUP linux/hrtimer.h 'void hrtimer_setup\('
probe NAMESPACE_STRING linux/module.h 'MODULE_INFO\(import_ns, ns\)'
probe GPIO_SET_INT linux/gpio/driver.h 'int[[:space:]]+\(\*set\)\('
probe GPIOD_SET_INT linux/gpio/consumer.h '^int gpiod_set_value_cansleep'
probe DRM_CLIENTS_DIR drm/clients/drm_client_setup.h drm_client_setup
probe FBDEV_SETUP drm/drm_fbdev_dma.h 'void drm_fbdev_dma_setup\('
probe DRM_ATOMIC_COMMIT drm/drm_atomic.h '^struct drm_atomic_commit \{'
probe DRM_CREATE_STATE drm/drm_atomic_state_helper.h 'drm_atomic_helper_crtc_create_state'
probe VBLANK_TIMER drm/drm_vblank_helper.h DRM_CRTC_VBLANK_TIMER_FUNCS
probe BACKLIGHT_DISPLAY_NAME linux/backlight.h 'backlight_set_display_name\('
probe SERDEV_SHUTDOWN linux/serdev.h '\(\*shutdown\)\(struct serdev_device'
