// SPDX-License-Identifier: GPL-2.0-only
/*
 * GEM DMA buffers whose mappings outlive the device.
 *
 * drm_dev_unplug() empties every mapping. The stock buffers have no fault
 * handler to fill them again, so a compositor would die of SIGBUS when the
 * display is unbound. The memory is ordinary RAM, and is still there.
 */

#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <asm/page.h>

#include <drm/drm_gem.h>

#include "../compat/compat-gem.h"
#include "star-display.h"

static vm_fault_t star_gem_fault(struct vm_fault *vmf)
{
	struct drm_gem_object *obj = vmf->vma->vm_private_data;
	void *addr = to_drm_gem_dma_obj(obj)->vaddr;

	/* Behind an IOMMU the mapping was made of pages, and takes no bare PFN. */
	if (!(vmf->vma->vm_flags & VM_PFNMAP))
		return VM_FAULT_SIGBUS;
	if (!(vmf->vma->vm_flags & VM_SHARED) || vmf->pgoff >= obj->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	addr += vmf->pgoff << PAGE_SHIFT;

	return vmf_insert_pfn(vmf->vma, vmf->address, is_vmalloc_addr(addr) ?
			      vmalloc_to_pfn(addr) : page_to_pfn(virt_to_page(addr)));
}

static const struct vm_operations_struct star_gem_vm_ops = {
	.open = drm_gem_vm_open,
	.close = drm_gem_vm_close,
	.fault = star_gem_fault,
};

static const struct drm_gem_object_funcs star_gem_funcs = {
	.free = drm_gem_dma_object_free,
	.print_info = drm_gem_dma_object_print_info,
	.get_sg_table = drm_gem_dma_object_get_sg_table,
	.vmap = drm_gem_dma_object_vmap,
	.mmap = drm_gem_dma_object_mmap,
	.vm_ops = &star_gem_vm_ops,
};

/* The gem_create_object hook in STAR_DISPLAY_DRIVER_OPS. */
struct drm_gem_object *star_gem_create_object(struct drm_device *drm, size_t size)
{
	struct drm_gem_dma_object *buffer = kzalloc(sizeof(*buffer), GFP_KERNEL);

	if (!buffer)
		return ERR_PTR(-ENOMEM);
	buffer->base.funcs = &star_gem_funcs;

	return &buffer->base;
}
EXPORT_SYMBOL_GPL(star_gem_create_object);
