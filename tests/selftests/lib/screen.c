// SPDX-License-Identifier: GPL-2.0-only
/*
 * A KMS client on bare ioctls.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/dma-heap.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "screen.h"

#define PTR(p)	((uintptr_t)(p))

int screen_ioctl(struct screen *screen, unsigned long request, void *arg)
{
	while (ioctl(screen->fd, request, arg))
		if (errno != EINTR && errno != EAGAIN)
			return -errno;

	return 0;
}

static void must(struct screen *screen, unsigned long request, void *arg)
{
	int ret = screen_ioctl(screen, request, arg);

	if (ret)
		ktap_bail("DRM ioctl %#lx: %s", request & 0xff, strerror(-ret));
}

static void read_connector(struct screen *screen)
{
	struct drm_mode_get_connector probe = { .connector_id = screen->connector };
	struct drm_mode_get_connector get = {
		.connector_id = screen->connector,
		.count_modes = ARRAY_SIZE(screen->modes),
		.modes_ptr = PTR(screen->modes),
	};

	must(screen, DRM_IOCTL_MODE_GETCONNECTOR, &probe);
	must(screen, DRM_IOCTL_MODE_GETCONNECTOR, &get);
	screen->mode_count = get.count_modes;
	screen->mode = screen->modes[0];
	screen->width_mm = get.mm_width;
	screen->height_mm = get.mm_height;
}

void screen_open(struct screen *screen)
{
	struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
	struct drm_mode_card_res card = {
		.count_crtcs = 1,
		.crtc_id_ptr = PTR(&screen->crtc),
		.count_connectors = 1,
		.connector_id_ptr = PTR(&screen->connector),
	};
	struct drm_mode_get_plane_res planes = {
		.count_planes = 1,
		.plane_id_ptr = PTR(&screen->plane),
	};
	char path[32];

	snprintf(path, sizeof(path), "/dev/dri/card%d", driver_card());
	screen->fd = open(path, O_RDWR | O_CLOEXEC);
	if (screen->fd < 0)
		ktap_bail("the display has no DRM device");

	must(screen, DRM_IOCTL_SET_CLIENT_CAP, &atomic);
	must(screen, DRM_IOCTL_MODE_GETRESOURCES, &card);
	must(screen, DRM_IOCTL_MODE_GETPLANERESOURCES, &planes);
	read_connector(screen);
}

void screen_close(struct screen *screen)
{
	close(screen->fd);
}

/* Its id, or 0 once the device has gone. */
static uint32_t find_property(struct screen *screen, uint32_t object, const char *name)
{
	uint64_t values[32];
	uint32_t i, ids[32];
	struct drm_mode_obj_get_properties list = {
		.obj_id = object,
		.count_props = ARRAY_SIZE(ids),
		.props_ptr = PTR(ids),
		.prop_values_ptr = PTR(values),
	};

	if (screen_ioctl(screen, DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &list))
		return 0;

	for (i = 0; i < list.count_props; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		if (!screen_ioctl(screen, DRM_IOCTL_MODE_GETPROPERTY, &property) &&
		    !strcmp(property.name, name))
			return ids[i];
	}

	return 0;
}

int screen_show(struct screen *screen, const struct buffer *buffer, int x, int y)
{
	struct drm_mode_crtc crtc = {
		.crtc_id = screen->crtc,
		.fb_id = buffer->fb,
		.x = x,
		.y = y,
		.set_connectors_ptr = PTR(&screen->connector),
		.count_connectors = 1,
		.mode = screen->mode,
		.mode_valid = 1,
	};

	return screen_ioctl(screen, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

int screen_dpms(struct screen *screen, bool on)
{
	struct drm_mode_connector_set_property set = {
		.connector_id = screen->connector,
		.prop_id = find_property(screen, screen->connector, "DPMS"),
		.value = on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF,
	};

	return screen_ioctl(screen, DRM_IOCTL_MODE_SETPROPERTY, &set);
}

int screen_dirty(struct screen *screen, const struct buffer *buffer,
		 const struct drm_mode_rect *rects, unsigned int count)
{
	struct drm_clip_rect clips[DRM_MODE_FB_DIRTY_MAX_CLIPS];
	struct drm_mode_fb_dirty_cmd dirty = {
		.fb_id = buffer->fb,
		.num_clips = count,
		.clips_ptr = count ? PTR(clips) : 0,
	};
	unsigned int i;

	for (i = 0; i < count && i < ARRAY_SIZE(clips); i++)
		clips[i] = (struct drm_clip_rect){ rects[i].x1, rects[i].y1,
						   rects[i].x2, rects[i].y2 };

	return screen_ioctl(screen, DRM_IOCTL_MODE_DIRTYFB, &dirty);
}

int screen_flip(struct screen *screen, const struct buffer *buffer)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = screen->crtc,
		.fb_id = buffer->fb,
		.flags = DRM_MODE_PAGE_FLIP_EVENT,
	};

	return screen_ioctl(screen, DRM_IOCTL_MODE_PAGE_FLIP, &flip);
}

int screen_commit(struct screen *screen, const struct buffer *buffer,
		  const struct drm_mode_rect *rects, unsigned int count)
{
	struct drm_mode_create_blob blob = { .data = PTR(rects), .length = count * sizeof(*rects) };
	int ret = count ? screen_ioctl(screen, DRM_IOCTL_MODE_CREATEPROPBLOB, &blob) : 0;
	uint32_t ids[] = {
		find_property(screen, screen->plane, "FB_ID"),
		find_property(screen, screen->plane, "FB_DAMAGE_CLIPS"),
	};
	uint64_t values[] = { buffer->fb, blob.blob_id };
	uint32_t id_count = ARRAY_SIZE(ids);
	struct drm_mode_atomic commit = {
		.flags = DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_ATOMIC_NONBLOCK,
		.count_objs = 1,
		.objs_ptr = PTR(&screen->plane),
		.count_props_ptr = PTR(&id_count),
		.props_ptr = PTR(ids),
		.prop_values_ptr = PTR(values),
	};

	ret = ret ?: screen_ioctl(screen, DRM_IOCTL_MODE_ATOMIC, &commit);
	if (blob.blob_id)
		screen_ioctl(screen, DRM_IOCTL_MODE_DESTROYPROPBLOB, &blob.blob_id);

	return ret;
}

int screen_set(struct screen *screen, const struct screen_property *list, unsigned int count)
{
	uint32_t objects[8], counts[8], ids[8], i;
	uint64_t values[8];
	struct drm_mode_atomic commit = {
		.flags = DRM_MODE_ATOMIC_ALLOW_MODESET,
		.count_objs = count,
		.objs_ptr = PTR(objects),
		.count_props_ptr = PTR(counts),
		.props_ptr = PTR(ids),
		.prop_values_ptr = PTR(values),
	};

	if (count > ARRAY_SIZE(objects))
		return -E2BIG;

	for (i = 0; i < count; i++) {
		objects[i] = list[i].object;
		counts[i] = 1;
		ids[i] = find_property(screen, list[i].object, list[i].name);
		values[i] = list[i].value;
	}

	return screen_ioctl(screen, DRM_IOCTL_MODE_ATOMIC, &commit);
}

int screen_wait_flip(struct screen *screen, struct drm_event_vblank *event)
{
	struct pollfd wait = { .fd = screen->fd, .events = POLLIN };
	struct drm_event_vblank got;

	if (poll(&wait, 1, 1000) != 1)
		return -ETIMEDOUT;
	if (read(screen->fd, &got, sizeof(got)) != sizeof(got) ||
	    got.base.type != DRM_EVENT_FLIP_COMPLETE)
		return -EIO;
	if (event)
		*event = got;

	return 0;
}

int buffer_add(struct screen *screen, struct buffer *buffer)
{
	struct drm_mode_fb_cmd2 fb = {
		.width = buffer->width,
		.height = buffer->height,
		.pixel_format = buffer->format,
		.handles = { buffer->handle },
		.pitches = { buffer->pitch },
		.offsets = { buffer->offset },
	};
	int ret = screen_ioctl(screen, DRM_IOCTL_MODE_ADDFB2, &fb);

	buffer->fb = fb.fb_id;

	return ret;
}

void buffer_allocate(struct screen *screen, struct buffer *buffer)
{
	struct drm_mode_create_dumb dumb = {
		.width = 1024,
		.height = (buffer->offset + buffer->pitch * buffer->height + 4095) / 4096,
		.bpp = 32,
	};
	struct drm_mode_map_dumb map = {};

	must(screen, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	map.handle = dumb.handle;
	must(screen, DRM_IOCTL_MODE_MAP_DUMB, &map);

	buffer->handle = dumb.handle;
	buffer->size = dumb.size;
	buffer->map = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, screen->fd,
			   map.offset);
	if (buffer->map == MAP_FAILED || buffer_add(screen, buffer))
		ktap_bail("cannot make a framebuffer");
}

void buffer_create(struct screen *screen, struct buffer *buffer, uint32_t format)
{
	*buffer = (struct buffer){
		.format = format,
		.width = screen->mode.hdisplay,
		.height = screen->mode.vdisplay,
	};
	buffer->pitch = buffer->width * buffer_cpp(buffer);
	buffer_allocate(screen, buffer);
}

int buffer_import(struct screen *screen, struct buffer *buffer, const char *heap)
{
	struct dma_heap_allocation_data data = { .fd_flags = O_RDWR };
	struct drm_prime_handle prime = {};
	int ret, fd = open(heap, O_RDONLY);

	*buffer = (struct buffer){
		.format = DRM_FORMAT_XRGB8888,
		.width = screen->mode.hdisplay,
		.height = screen->mode.vdisplay,
		.pitch = screen->mode.hdisplay * 4,
	};
	buffer->size = buffer->pitch * buffer->height;
	data.len = buffer->size;
	if (ioctl(fd, DMA_HEAP_IOCTL_ALLOC, &data))
		ktap_bail("cannot allocate from %s: %m", heap);
	close(fd);

	buffer->map = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, data.fd, 0);
	prime.fd = data.fd;
	ret = screen_ioctl(screen, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime);
	close(data.fd);
	buffer->handle = prime.handle;

	return ret ?: buffer_add(screen, buffer);
}

/* Errors are left alone: the device may have been unbound. */
void buffer_destroy(struct screen *screen, struct buffer *buffer)
{
	struct drm_gem_close gem = { .handle = buffer->handle };

	munmap(buffer->map, buffer->size);
	screen_ioctl(screen, DRM_IOCTL_MODE_RMFB, &buffer->fb);
	screen_ioctl(screen, DRM_IOCTL_GEM_CLOSE, &gem);
}
