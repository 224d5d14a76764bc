/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * FocalTech FT5x06 at I2C address 0x38. touch-chip.h has the pins, and more
 * switches, counters, faults and rules; here ready_ms is 300 and scan_us 8000.
 *
 * Up to five fingers, with ids up to 15, in pixels. The last frame stays in the
 * registers. An idle chip drops to monitor mode, and then takes 40 ms to see a finger.
 *
 * Switches, with their defaults. These two act at the next reset:
 *   irq_mode 1			register 0xa4; 0: low for the whole touch, 1: pulses
 *   first_read 1		0: is sound, 1: gives rubbish, 2: gives 0xff. Unless
 *				it is sound, writes before it are lost
 * and these at once:
 *   startup_rubbish 1		touch registers hold rubbish until the first frame,
 *				but zeros for 20 ms at 700 ms after reset
 *   hold_irq 0			INT is low for the whole touch, whatever 0xa4 says
 *   all_ff 0			every register reads 0xff
 *   beyond_count 0		unused records hold 0: 0xff, 1: zeros, 2: likely fingers
 *   bad_up 0			up records have 1: X and Y swapped, 2: a wild position
 *   repeat_id 0		a further record repeats the first one's id elsewhere
 *   off_panel 0		the last finger's X is beyond the glass
 *   weight 0xff		the bytes for weight and area
 *   range_x 0, range_y 0	if set, the sensor's axis is scaled to this, not to pixels
 *   far_edge 0			the last row and column read as the range itself
 *   up_first 0			up records come before the fingers that stay
 *   idle_read 0			an idle read is 0: sound, 1: a finger at a new place
 *				each time, 2: followed by a reset
 *   chip_id 0x55, maker_id 0x79, firmware 0x0b
 *
 * Counters: idle_reads (of the touch registers, with no finger and no frame for
 * 100 ms), and the present value of interrupt_mode (register 0xa4).
 *
 * A site is a register's address. None counts as the chip's id.
 *
 * A raw report is the registers from 0x00, up to 63; the rest read 0xff.
 *
 * Rules: read-only, register-value, flash-command, hibernate-without-reset.
 */

#ifndef FT5X06_MODEL_H
#define FT5X06_MODEL_H

#include "model.h"

extern const struct model_ops ft5x06_model_ops;

#endif
