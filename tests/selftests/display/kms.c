// SPDX-License-Identifier: GPL-2.0-only
/*
 * display-kms: flip events, imported buffers and a client's odd requests.
 */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "screen.h"

#define MAX_HOLD_US	100000

static struct screen screen;
static struct buffer buffers[2];

static long long event_us(const struct drm_event_vblank *event)
{
	return event->tv_sec * 1000000LL + event->tv_usec;
}

static void flip_events_come_at_the_refresh_rate(void)
{
	long long period = 1000LL * screen.mode.htotal * screen.mode.vtotal / screen.mode.clock;
	struct drm_event_vblank first, last;
	int i;

	CHECK_EQ(screen_show(&screen, &buffers[0], 0, 0), 0);
	CHECK(glass_shows(&buffers[0]));
	for (i = 0; i <= 10; i++) {
		CHECK_EQ(screen_flip(&screen, &buffers[i % 2]), 0);
		CHECK_EQ(screen_wait_flip(&screen, i ? &last : &first), 0);
	}

	/* The driver paces no client faster than 240 Hz. */
	period = period < 4167 ? 4167 : period;
	CHECK(last.sequence - first.sequence >= 10);
	CHECK_RANGE((event_us(&last) - event_us(&first)) / (last.sequence - first.sequence),
		    period * 9 / 10, period * 11 / 10);
}

static void a_client_is_not_held_to_the_pace_of_the_bus(void)
{
	struct drm_event_vblank event;
	uint64_t committed;
	int i;

	buffer_paint(&buffers[0]);
	buffer_paint(&buffers[1]);
	for (i = 1; i <= 8; i++) {
		long long frames = driver_stat("frames_in");

		CHECK_EQ(screen_flip(&screen, &buffers[i % 2]), 0);
		while (driver_stat("frames_in") == frames)
			sleep_ms(1);
		committed = now_ms();
		CHECK_EQ(screen_wait_flip(&screen, &event), 0);
		CHECK(event_us(&event) <= (committed + 2) * 1000 + MAX_HOLD_US);
	}
	CHECK(glass_shows(&buffers[0]));
}

static bool a_system_heap_buffer_exists(void)
{
	return !system("grep -qw system /sys/kernel/debug/dma_buf/bufinfo");
}

/* KASAN does not see a file that is put once too often, so ask the kernel for its list. */
static void an_import_gives_back_just_the_reference_it_took(void)
{
	struct drm_gem_close gem = {};
	struct buffer imported;

	if (!CHECK_EQ(buffer_import(&screen, &imported, "/dev/dma_heap/system"), 0))
		return;

	gem.handle = imported.handle;
	CHECK_EQ(screen_ioctl(&screen, DRM_IOCTL_MODE_RMFB, &imported.fb), 0);
	CHECK_EQ(screen_ioctl(&screen, DRM_IOCTL_GEM_CLOSE, &gem), 0);
	CHECK(a_system_heap_buffer_exists());
	munmap(imported.map, imported.size);
	CHECK(!a_system_heap_buffer_exists());
}

static void show_from_heap(const char *path)
{
	struct drm_mode_rect rect;
	struct buffer imported;

	if (!CHECK_EQ(buffer_import(&screen, &imported, path), 0))
		return;

	buffer_paint(&imported);
	CHECK_EQ(screen_show(&screen, &imported, 0, 0), 0);
	CHECK(glass_shows(&imported));
	rect = buffer_scribble(&imported);
	CHECK_EQ(screen_dirty(&screen, &imported, &rect, 1), 0);
	CHECK(glass_shows(&imported));
	buffer_destroy(&screen, &imported);
}

static void an_imported_buffer_is_shown(void)
{
	show_from_heap(find_path("/dev/dma_heap/default_cma_region") ?: "/dev/dma_heap/reserved");
}

static void an_imported_buffer_of_scattered_pages_is_shown(void)
{
	show_from_heap("/dev/dma_heap/system");
}

/* Mesa opens the card again, and maps there what the compositor has exported. */
static void our_own_buffer_can_be_mapped_after_an_import(void)
{
	struct drm_prime_handle prime = { .handle = buffers[0].handle, .flags = DRM_RDWR };
	int other = open(find_path("/dev/dri/card*"), O_RDWR);
	struct drm_mode_map_dumb dumb = {};
	void *map;

	CHECK_EQ(screen_ioctl(&screen, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime), 0);
	CHECK_EQ(ioctl(other, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime), 0);
	dumb.handle = prime.handle;
	CHECK_EQ(ioctl(other, DRM_IOCTL_MODE_MAP_DUMB, &dumb), 0);
	map = mmap(NULL, buffers[0].size, PROT_READ, MAP_SHARED, other, dumb.offset);
	if (CHECK(map != MAP_FAILED)) {
		CHECK(!memcmp(map, buffers[0].map, buffers[0].size));
		munmap(map, buffers[0].size);
	}
	close(prime.fd);
	close(other);
}

static void an_oversized_buffer_with_odd_pitch_and_offset_is_shown(void)
{
	struct buffer big = {
		.format = DRM_FORMAT_XRGB8888,
		.width = buffers[0].width + 37,
		.height = buffers[0].height + 21,
		.pitch = (buffers[0].width + 37) * 4 + 3,
		.offset = 1001,
	};
	struct drm_mode_rect rect;
	struct buffer view;

	buffer_allocate(&screen, &big);
	view = big;
	view.width = buffers[0].width;
	view.height = buffers[0].height;
	view.offset += 19 * big.pitch + 33 * 4;

	buffer_paint(&view);
	CHECK_EQ(screen_show(&screen, &big, 33, 19), 0);
	CHECK(glass_shows(&view));

	rect = buffer_scribble(&view);
	rect = (struct drm_mode_rect){ rect.x1 + 33, rect.y1 + 19, rect.x2 + 33, rect.y2 + 19 };
	CHECK_EQ(screen_dirty(&screen, &big, &rect, 1), 0);
	rect = (struct drm_mode_rect){ 0, 0, 33, 19 };
	CHECK_EQ(screen_dirty(&screen, &big, &rect, 1), 0);
	CHECK(glass_shows(&view));
	buffer_destroy(&screen, &big);
}

static void clips_may_be_empty_off_screen_or_thousands(void)
{
	static struct drm_mode_rect rects[5000] = { { 5, 5, 5, 5 }, { 60000, 0, 65535, 9 } };
	struct buffer *buffer = &buffers[0];
	unsigned int i;

	CHECK_EQ(screen_show(&screen, buffer, 0, 0), 0);
	CHECK_EQ(screen_dirty(&screen, buffer, &rects[0], 1), -EINVAL);
	CHECK_EQ(screen_dirty(&screen, buffer, &rects[1], 1), 0);

	rects[0] = rects[1];
	for (i = 2; i < ARRAY_SIZE(rects); i++)
		rects[i] = buffer_random_rect(buffer);

	/* The driver merges a thousand, and reads the whole frame for more. */
	for (i = 1000; i <= ARRAY_SIZE(rects); i *= 5) {
		rects[i - 1] = buffer_scribble(buffer);
		CHECK_EQ(screen_commit(&screen, buffer, rects, i), 0);
		CHECK_EQ(screen_wait_flip(&screen, NULL), 0);
		CHECK(glass_shows(buffer));
	}
}

/* The colours are premultiplied, and black lies behind them. */
static void argb_is_shown_whatever_its_alpha(void)
{
	struct buffer argb;
	unsigned int i;

	buffer_create(&screen, &argb, DRM_FORMAT_ARGB8888);
	buffer_paint(&argb);
	for (i = 0; i < argb.width * argb.height; i++)
		argb.map[4 * i + 3] = i;
	CHECK_EQ(screen_show(&screen, &argb, 0, 0), 0);
	CHECK(glass_shows(&argb));

	CHECK_EQ(screen_show(&screen, &buffers[0], 0, 0), 0);
	buffer_destroy(&screen, &argb);
}

static struct drm_wait_vblank_reply wait_vblank(void)
{
	union drm_wait_vblank wait = { .request = { _DRM_VBLANK_RELATIVE, 1 } };

	CHECK_EQ(screen_ioctl(&screen, DRM_IOCTL_WAIT_VBLANK, &wait), 0);

	return wait.reply;
}

static long long frames_between(struct drm_wait_vblank_reply a, struct drm_wait_vblank_reply b)
{
	long long us = (b.tval_sec - a.tval_sec) * 1000000LL + b.tval_usec - a.tval_usec;

	return us * screen.mode.clock / (1000LL * screen.mode.htotal * screen.mode.vtotal);
}

/* DRM stops the timer five seconds after its last user. */
static void vblanks_are_counted_while_nobody_listens(void)
{
	struct drm_wait_vblank_reply before = wait_vblank(), after;

	sleep_ms(9000);
	after = wait_vblank();
	CHECK_RANGE(after.sequence - before.sequence, frames_between(before, after) - 1,
		    frames_between(before, after) + 2);
}

static void the_count_goes_on_after_a_mode_set(void)
{
	struct drm_wait_vblank_reply before = wait_vblank(), after;

	CHECK_EQ(screen_dpms(&screen, false), 0);
	sleep_ms(200);
	CHECK_EQ(screen_dpms(&screen, true), 0);
	after = wait_vblank();
	CHECK_RANGE(after.sequence - before.sequence, 1, frames_between(before, after) + 1);
}

static void a_crtc_without_a_plane_shows_black(void)
{
	const struct screen_property off[] = {
		{ screen.plane, "FB_ID", 0 }, { screen.plane, "CRTC_ID", 0 },
	};
	const struct screen_property far[] = { { screen.plane, "CRTC_X", 5000 } };
	struct buffer black;

	buffer_create(&screen, &black, DRM_FORMAT_XRGB8888);
	CHECK_EQ(screen_set(&screen, off, ARRAY_SIZE(off)), 0);
	CHECK(glass_shows(&black));
	CHECK_EQ(screen_show(&screen, &buffers[0], 0, 0), 0);
	CHECK(glass_shows(&buffers[0]));

	CHECK_EQ(screen_set(&screen, far, ARRAY_SIZE(far)), 0);
	CHECK(glass_shows(&black));
	CHECK_EQ(screen_show(&screen, &buffers[0], 0, 0), 0);
	CHECK(glass_shows(&buffers[0]));
	buffer_destroy(&screen, &black);
}

static void a_crtc_may_be_disabled_under_its_plane(void)
{
	const struct screen_property off[] = {
		{ screen.crtc, "ACTIVE", 0 }, { screen.crtc, "MODE_ID", 0 },
		{ screen.connector, "CRTC_ID", 0 },
	};

	CHECK_EQ(screen_set(&screen, off, ARRAY_SIZE(off)), 0);
	CHECK(glass_light(0, 0));
	CHECK_EQ(screen_show(&screen, &buffers[0], 0, 0), 0);
	CHECK(glass_shows(&buffers[0]));
}

static void an_absurd_clock_is_refused(void)
{
	const uint32_t ours = screen.mode.clock;
	const uint32_t clocks[] = { 1, ours / 10, ours * 10, INT_MAX };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(clocks); i++) {
		screen.mode.clock = clocks[i];
		CHECK_EQ(screen_show(&screen, &buffers[0], 0, 0), -EINVAL);
	}

	/* A mode from "video=" or cvt has the right size, and a timing of its own. */
	screen.mode.clock = ours * 5 / 4;
	CHECK_EQ(screen_show(&screen, &buffers[0], 0, 0), 0);
	screen.mode.clock = ours;
	CHECK_EQ(screen_show(&screen, &buffers[0], 0, 0), 0);
}

static void another_size_is_refused(void)
{
	screen.mode.hdisplay -= 2;
	CHECK_EQ(screen_show(&screen, &buffers[1], 0, 0), -EINVAL);
	CHECK(glass_shows(&buffers[0]));
}

int main(void)
{
	screen_open(&screen);
	buffer_create(&screen, &buffers[0], DRM_FORMAT_XRGB8888);
	buffer_create(&screen, &buffers[1], DRM_FORMAT_XRGB8888);

	RUN(flip_events_come_at_the_refresh_rate);
	RUN(a_client_is_not_held_to_the_pace_of_the_bus);
	RUN(an_import_gives_back_just_the_reference_it_took);
	RUN(an_imported_buffer_is_shown);
	RUN(an_imported_buffer_of_scattered_pages_is_shown);
	RUN(our_own_buffer_can_be_mapped_after_an_import);
	RUN(an_oversized_buffer_with_odd_pitch_and_offset_is_shown);
	RUN(clips_may_be_empty_off_screen_or_thousands);
	RUN(argb_is_shown_whatever_its_alpha);
	RUN(vblanks_are_counted_while_nobody_listens);
	RUN(the_count_goes_on_after_a_mode_set);
	RUN(a_crtc_without_a_plane_shows_black);
	RUN(a_crtc_may_be_disabled_under_its_plane);
	RUN(an_absurd_clock_is_refused);
	RUN(another_size_is_refused);

	return ktap_done();
}
