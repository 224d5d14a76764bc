/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The helpers for GEM DMA buffers and their fbdev client, on kernels that are
 * older or were configured without them.
 */

#ifndef STAR_COMPAT_GEM_H
#define STAR_COMPAT_GEM_H

#include <drm/drm_gem.h>

#if IS_ENABLED(CONFIG_DRM_GEM_DMA_HELPER)

#include <drm/drm_fbdev_dma.h>
#include <drm/drm_gem_dma_helper.h>

#define star_fbdev_setup		drm_fbdev_dma_setup
#define STAR_GEM_CREATE_OBJECT		star_gem_create_object

#else

/* No driver of a PC kernel selects them. Its caches are coherent, so shmem serves. */
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_shmem_helper.h>

#define DEFINE_DRM_GEM_DMA_FOPS		DEFINE_DRM_GEM_FOPS
#define drm_gem_dma_dumb_create		drm_gem_shmem_dumb_create
#define star_fbdev_setup		drm_fbdev_shmem_setup
#define STAR_GEM_CREATE_OBJECT		NULL	/* shmem has a fault handler */
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#define DRM_FBDEV_DMA_DRIVER_OPS	DRM_FBDEV_SHMEM_DRIVER_OPS
#endif

#endif

/* 6.13, and 6.12.30 for DMA buffers: the driver has a hook for fbdev. */
#ifdef DRM_FBDEV_DMA_DRIVER_OPS
#define STAR_HAVE_FBDEV_PROBE
#else
#define DRM_FBDEV_DMA_DRIVER_OPS	.patchlevel = 0
#endif

/*
 * drm_client_setup() came with that hook. It does nothing unless one of the
 * kernel's own drivers selects DRM_CLIENT_SETUP, which has no prompt. Until
 * 6.13 the older way to start fbdev is there too, and needs no such option.
 */
#if defined(STAR_HAVE_FBDEV_PROBE) && defined(CONFIG_DRM_CLIENT_SETUP)

/* 6.14 moved the header. */
#ifdef STAR_HAVE_DRM_CLIENTS_DIR
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif

#else

#include <drm/drm_fourcc.h>
#include <drm/drm_print.h>

#define drm_client_setup		star_client_setup

static inline void drm_client_setup(struct drm_device *drm, const struct drm_format_info *format)
{
#ifdef STAR_HAVE_FBDEV_SETUP
	star_fbdev_setup(drm, format ? drm_format_info_bpp(format, 0) : 0);
#else
	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))
		drm_warn(drm, "no /dev/fb: enable a DRM driver that selects DRM_CLIENT_SELECTION\n");
#endif
}

#endif

#endif
