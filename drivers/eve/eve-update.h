/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The update path: it owns RAM_G, the display list and the co-processor.
 * It reaches the chip through &struct eve_io alone, so it also compiles on the
 * host. The caller runs one of these functions at a time.
 *
 * After any error the chip must be booted and eve_update_start() called again;
 * eve_update_error() says what went wrong.
 */

#ifndef EVE_UPDATE_H
#define EVE_UPDATE_H

#include "../display/star-frame.h"
#include "eve-io.h"

/* With a check this often, each verifies a quarter of the picture; later ones do more. */
#define EVE_CHECK_MS		250

struct eve_updater;

/**
 * struct eve_update_config - what the update path must be told
 * @width: of the glass. Frames are RGB565, of this size or exactly half of it.
 * @height: of the glass
 * @bt81x: the chip has a patch pointer
 * @raw: draw with plain writes only; the co-processor just checks them
 */
struct eve_update_config {
	unsigned int width;
	unsigned int height;
	bool bt81x;
	bool raw;
};

size_t eve_update_size(const struct eve_update_config *config);
struct eve_updater *eve_update_init(void *memory, struct eve_io *io,
				    const struct eve_update_config *config);
int eve_update_start(struct eve_updater *eve);
int eve_update_flush(struct eve_updater *eve, struct star_update *update);
int eve_update_check(struct eve_updater *eve, struct star_update *update);
bool eve_update_sound(const struct eve_updater *eve);
const char *eve_update_error(const struct eve_updater *eve);
const char *eve_update_stat(const struct eve_updater *eve, unsigned int index,
			    u64 *value);

#endif
