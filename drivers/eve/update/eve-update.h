/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The update path: from a frame in memory to bytes on the SPI wires.
 *
 * The chip has 1 MiB of memory, RAM_G, and scans the picture out of it as a
 * display list directs. SPI is slow, so the aim is to send few bytes. The chip's
 * co-processor can copy and fill within RAM_G, for 16 bytes a command.
 *
 * RAM_G is divided into slots of one row each, and the driver keeps a mirror of
 * it. Every copy and fill is applied to the mirror too. Whatever still differs
 * from the new frame after that is written as pixels, so a poor choice of
 * commands costs time but never gives a wrong picture.
 *
 * A frame goes down these layers. Each file calls only files listed below it.
 *
 *  eve-update.c         eve_update_flush() gets the new frame, the old one and
 *                       the damaged span of each row from the display core.
 *  eve-update-check.c   Restarts a stalled co-processor; runs the periodic check.
 *  lossy/               Where exact frames cannot keep up, takes the areas that
 *                       move out of the frame, and sends them compressed, by
 *                       steps 3 to 7. Start at eve-lossy.h.
 *  exact/, once a frame:
 *   eve-frame-draw.c    eve_draw_frame() draws an exact frame, by steps 1 to 7.
 *   eve-frame-moves.c   1. Find content that has scrolled or moved.
 *   eve-frame-slots.c   2. If whole rows have scrolled, show them from the slots
 *                          where they already are.
 *   eve-frame-dlist.c      Sends the new display list, once the rows that come
 *                          into view have been drawn.
 *  exact/, once a damaged row:
 *   eve-row-plan.c      3. Choose the copies and fills that save the most time.
 *   eve-row-write.c     4. When the chip has run them, queue writes of the
 *                          pixels that still differ.
 *   eve-row-ram.c       5. Queue each copy or fill, and apply it to the mirror.
 *  bus/, for every command and write:
 *   eve-bus-burst.c        Where each transfer costs much, gathers short writes.
 *   eve-bus-fifo.c         Numbers the commands, and waits for them.
 *   eve-bus-queue.c     6. Pack both into SPI messages. Send a message when it is
 *                          full, before a read or a wait, and at the frame's end.
 *   eve-bus-io.h        7. &eve_io_ops.write puts the message on the wires. In
 *                          the kernel that is ../eve-spi.c.
 *
 * Steps 3 and 5 need the co-processor, and are left out while it is not used. A
 * raw update does not search or scroll either. It is made for small damage, when
 * RAM_G has no room to spare, and on request.
 *
 * Most rows are changed in place, while they are visible. Rows that scroll into
 * view, the first frame, lossy areas and every frame of the half-size mode are
 * instead drawn in hidden slots, and then shown by sending a display list.
 *
 * checks/ is not on a frame's way. Only the first two files above lead there:
 *
 *  eve-check-selftest.c  At each start, tests the co-processor.
 *  eve-check-timing.c    Times it and the bus. Step 3 takes its costs from this.
 *  eve-check-verify.c    A few times a second, compares RAM_G with the mirror.
 *
 * These checks send again what was wrong, and count symptoms in &eve_io.found.
 * What to give up is the caller's decision: see eve_update_set_limits().
 *
 * The update path owns RAM_G, the display list and the co-processor. It reaches
 * the chip through &struct eve_io alone, so it also compiles on the host.
 *
 * The caller runs one of the functions below at a time. After an error,
 * eve_update_error() gives the cause, and the caller must boot the chip and call
 * eve_update_start() again.
 */

#ifndef EVE_UPDATE_H
#define EVE_UPDATE_H

#include "../../display/star-frame.h"
#include "bus/eve-bus-io.h"

/*
 * The shortest interval between calls of eve_update_check(). At this rate each
 * call verifies a quarter of the picture; a call that comes late verifies more.
 */
#define EVE_CHECK_MS		250

struct eve_updater;

/**
 * struct eve_update_config - what the update path must be told
 * @width: of the frames, which are RGB565, of this size or exactly half of it
 * @height: of the frames
 * @rotation: 0 if frames lie as the glass does. Else 90 or 270, by which the chip
 *	turns them clockwise; see eve_update_can_turn().
 * @frame_ns: the longest that the chip takes to scan the glass once
 * @line_clocks: the system clocks in one line of video
 * @frame_clocks: the same in a frame
 * @pclk: the value of REG_PCLK, which one kind of fault clears
 * @bt81x: the chip is a BT81x, whose co-processor needs more care at a restart
 * @lossy: lossy frames may be used; see eve_update_can_be_lossy()
 * @raw: make raw updates only; the co-processor is still used to verify them
 */
struct eve_update_config {
	unsigned int width;
	unsigned int height;
	unsigned int rotation;
	u32 frame_ns;
	unsigned int line_clocks;
	u32 frame_clocks;
	u8 pclk;
	bool bt81x;
	bool lossy;
	bool raw;
};

/**
 * struct eve_update_limits - what the update path must do without
 * @no_lossy: lossy frames
 * @no_copies: copies and fills
 * @no_copro: every command, so RAM_G is verified by reading it back
 * @no_verify: verifying RAM_G, and so copies and fills, which would spread damage
 * @no_reads: every read, and so every command, verifying and the self-test
 */
struct eve_update_limits {
	bool no_lossy;
	bool no_copies;
	bool no_copro;
	bool no_verify;
	bool no_reads;
};

/* What the test of lossy frames has shown. */
enum eve_proof {
	EVE_PROOF_PASSED,
	EVE_PROOF_WRONG,	/* or the chip could not show that it draws them right */
	EVE_PROOF_SLOW,		/* the chip draws them too slowly for its lines */
};

bool eve_update_can_turn(unsigned int width, unsigned int height, unsigned int line_clocks);
bool eve_update_can_be_lossy(const struct eve_update_config *config);
size_t eve_update_size(void);
struct eve_updater *eve_update_init(void *memory, struct eve_io *io,
				    const struct eve_update_config *config);
int eve_update_prove_lossy(struct eve_updater *updater, enum eve_proof *proof);
int eve_update_start(struct eve_updater *updater);
int eve_update_flush(struct eve_updater *updater, struct star_update *update);
bool eve_update_is_lossy(const struct eve_updater *updater);
int eve_update_refine(struct eve_updater *updater, const struct star_update *update, bool *more);
int eve_update_check(struct eve_updater *updater, struct star_update *update);
void eve_update_set_limits(struct eve_updater *updater, const struct eve_update_limits *limits);
void eve_update_scale_bus(struct eve_updater *updater, u32 old_hz, u32 new_hz);
u64 eve_update_spi_rate(const struct eve_updater *updater);
const char *eve_update_error(const struct eve_updater *updater);
const char *eve_update_stat(const struct eve_updater *updater, unsigned int index,
			    u64 *value);

#endif
