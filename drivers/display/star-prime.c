// SPDX-License-Identifier: GPL-2.0-only
/*
 * Buffers imported from other devices.
 *
 * Only the CPU reads them, so they are not mapped for DMA. The GEM DMA helper
 * would do that, and would refuse scattered pages, such as those of a card
 * behind an IOMMU. Pages beyond our DMA mask would need bounce buffers too.
 */

#include <linux/container_of.h>
#include <linux/dma-buf.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/iosys-map.h>
#include <linux/mm.h>
#include <linux/slab.h>

#include <drm/drm_gem.h>
#include <drm/drm_prime.h>
#include <drm/drm_print.h>

#include "../compat/compat-module.h"
#include "star-display.h"

struct star_prime_object {
	struct drm_gem_object base;
	struct iosys_map map;	/* kept until the end, as mapping at each commit is slow */
};

static struct star_prime_object *to_star_prime_object(struct drm_gem_object *obj)
{
	return container_of(obj, struct star_prime_object, base);
}

static void star_prime_object_free(struct drm_gem_object *obj)
{
	struct star_prime_object *buffer = to_star_prime_object(obj);

	dma_buf_vunmap_unlocked(obj->import_attach->dmabuf, &buffer->map);
	drm_prime_gem_destroy(obj, NULL);
	drm_gem_object_release(obj);
	kfree(buffer);
}

static int star_prime_object_vmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	*map = to_star_prime_object(obj)->map;

	return 0;
}

static const struct drm_gem_object_funcs star_prime_object_funcs = {
	.free = star_prime_object_free,
	.vmap = star_prime_object_vmap,
};

/* The gem_prime_import hook in STAR_DISPLAY_DRIVER_OPS. */
struct drm_gem_object *star_prime_import(struct drm_device *drm, struct dma_buf *dma_buf)
{
	struct star_prime_object *buffer;
	struct dma_buf_attachment *attach;
	struct drm_gem_object *obj;
	int ret;

	/* With no gem_prime_import_sg_table hook, this takes only the device's own buffers. */
	obj = drm_gem_prime_import(drm, dma_buf);
	if (!IS_ERR(obj))
		return obj;

	buffer = kzalloc(sizeof(*buffer), GFP_KERNEL);
	if (!buffer)
		return ERR_PTR(-ENOMEM);

	attach = dma_buf_attach(dma_buf, drm->dev);
	if (IS_ERR(attach)) {
		ret = PTR_ERR(attach);
		goto err_free;
	}

	ret = dma_buf_vmap_unlocked(dma_buf, &buffer->map);
	if (ret)
		goto err_detach;

	get_dma_buf(dma_buf);
	obj = &buffer->base;
	obj->funcs = &star_prime_object_funcs;
	drm_gem_private_object_init(drm, obj, PAGE_ALIGN(dma_buf->size));
	obj->import_attach = attach;
	obj->resv = dma_buf->resv;

	return obj;

err_detach:
	dma_buf_detach(dma_buf, attach);
err_free:
	kfree(buffer);
	drm_err_ratelimited(drm, "cannot map a buffer from %s: %pe\n", dma_buf->exp_name,
			    ERR_PTR(ret));
	return ERR_PTR(ret);
}
EXPORT_SYMBOL_GPL(star_prime_import);

MODULE_IMPORT_NS("DMA_BUF");
