/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Bridgetek EVE (FT810-813, BT815-818) with a panel and a backlight.
 *
 * Pins: pd_n (pulled up), int_n (open drain unless REG_GPIOX says otherwise).
 *
 * Switches, with their defaults. Set those of the chip and panel before boot.
 *   chip 0x16			0x10-0x13 or 0x15-0x18; even ones are resistive
 *   crystal 0			one is fitted
 *   oscillator 980		speed of the internal clock, in thousandths
 *   boot_ms 300		from ACTIVE to the end of boot
 *   boot_quiet_ms 300		an access sooner than this after ACTIVE is too early
 *   idle_miso 1		a sleeping or booting chip reads 0: 0x00, 1: 0xff
 *   reset_stays_active 0	RST_PULSE reboots an active chip, instead of SLEEP
 *   reset_needs_clock 0	RST_PULSE does nothing in SLEEP
 *   sleep_keeps_ram 1		RAM_G outlasts STANDBY and SLEEP
 *   touch_reset_stuck 0	REG_CPURESET bit 1 stays set on a capacitive chip
 *   bad_write_hz 0		if set, faster writes to RAM_G get bit errors
 *   bad_read_hz 0		likewise reads of anything
 *   bad_every 5000		bytes from one such error to the next
 *   drive_gain_hz 0		each 5 mA more on the SPI pads, by PINDRIVE or
 *				REG_GPIOX, raises bad_read_hz by this
 *   reserved_ones 0		these read as ones: 1: the unused bits inside REG_GPIOX
 *				and _DIR, 2: also all bits above a register's width
 *   profile 0			co-processor speed; 0: nominal, 1: slow
 *   crc_slowdown 1		MEMCRC takes this many times as long as MEMSET
 *   overlap 0			MEMCPY goes 0: upwards, 1: as memmove(), 2: downwards
 *   memcpy_broken 0		MEMCPY gets its last byte wrong
 *   bad_copy_writing 0		likewise, but only if the host writes RAM_G meanwhile
 *   bad_copy_queue 0		if set, only with at least this many bytes in the queue
 *   bad_copy_video 0		only 1: while video runs, 2: in memory that is scanned out
 *   restart_ms 100		from the co-processor's reset until it runs
 *   swap_without_video 0	a swap is done at once while REG_PCLK is 0
 *   rotate_at_once 0		REG_ROTATE does not wait for the next swap
 *   rotate_reversed 0		its values 2 and 3, and 6 and 7, change places
 *   sample_centre 0		the bitmap transform maps a pixel's centre, not its corner
 *   across_clocks 100		for 100 pixels drawn across a bitmap's rows: in portrait,
 *				or with BITMAP_TRANSFORM_D
 *   astc_clocks 66		for 100 pixels of ASTC, on top of that
 *   adaptive_works 1		REG_ADAPTIVE_FRAMERATE stretches a late line. If not, a
 *				BT817 counts each list that has one in REG_UNDERRUN
 *   astc_order 0		a tile of 2x2 blocks goes 0: down, right, up, 2: by rows,
 *				3: by columns; 1: there are no tiles
 *   astc_broken 0		ASTC is drawn 1: black, 2: as garbage, 3: not at all,
 *				4: as garbage, but for blocks of one colour
 *   astc_rounding 0		a colour is 0: the top byte of the result, 1: rounded by way
 *				of a half float, 2: a step above 0, 3: a step below
 *   astc_strict 1		to draw an illegal block breaks a rule
 *   snapshot_broken 0		CMD_SNAPSHOT2 1: hangs, with the video suspended, 2: faults,
 *				3: writes nothing, 4: faults and zeroes REG_PCLK
 *   snapshot_needs_stop 0	it writes garbage unless REG_PCLK is 0
 *   snapshot_blinks 1		its pause in the video counts as went_dark and unclocked
 *   snapshot_row_us 100		its time for a row, besides MEMWRITE's for the bytes
 *   snapshot_rounds 0		it rounds to 16 bits a pixel, instead of cutting
 *   snapshot_alpha 0x5a		the alpha that it writes; the screen's is not modelled
 *   watch_swaps 0		measure swap_step, at the cost of drawing 32 rows a swap
 *   backlight_active_low 1	the light is on while the PWM pin is low
 *   pd_pull_works 0		PIN_PD_STATE can pull that pin up in power-down
 *   width 800, height 480, pclk_min_khz 23000, pclk_max_khz 27000,
 *   hcycle_min 808, hcycle_max 896, vcycle_min 492, vcycle_max 504
 *   true_pclk 0			the glass loses the picture if the oscillator's error takes
 *				the pixel clock out of range. That breaks no rule
 *   unclocked_ms 0		if set, DISP may be high for this long without a clock
 *   midframe_shows 0		a swap between two visible rows breaks a rule
 *   porches 1			also hold to the 5 inch glass's porches and pulses
 *   pclk_pol 1, cspread 0	what the panel needs; 2: either
 *   swizzle 0			how it is wired
 *   raw_left 0, raw_right 1023, raw_top 0, raw_bottom 1023
 *				the reading at each edge, in either order
 *   raw_swap 0			the plates' axes change places
 *   touch_rz 400		contact resistance
 *   touch_noise 60		error of the first and last sample read of a touch
 *   touch_irq_repeats 0	TOUCH is raised by every sample, not just at first
 *   convert_when_idle 0	CONVCOMPLETE is raised without a finger too
 *
 * Counters
 *   pixel_bytes		put in RAM_G by the host, directly or through the queue
 *   header_bytes, command_bytes, list_bytes, register_bytes, read_bytes
 *				the rest of the wire, by kind
 *   copied_bytes, filled_bytes, crc_bytes, inflated_bytes
 *   copro_commands, copro_busy_ns, copro_resets, swaps
 *   resets			boots begun
 *   pd_pulses			times that PD_N rose
 *   junk_shown			times that the lit panel came to show unwritten memory
 *   scanned_writes		writes to RAM_G that the running list reads
 *   astc_torn			those that it reads as ASTC, in whole rows of tiles
 *   astc_errors			times that a list, or a write, brought illegal blocks to be drawn
 *   astc_swaps			swaps to a list that draws ASTC
 *   astc_entered, astc_left	swaps to such a list from another kind, and back
 *   swap_step			the most, of 255, that a swap changed the lit picture: in
 *				a channel's mean over a sixteenth of one of 16 rows
 *   enter_step, leave_step	likewise for the swaps of astc_entered and astc_left
 *   snapshots			begun
 *   midframe_changes		line swaps and macro writes while video runs
 *   touch_gap_us		longest that a finger was down with no sample read
 *   went_dark			times that a lit picture lost its light, DISP or video
 *   unclocked, unclocked_us	times that DISP was high with no pixel clock; the longest
 *   midframe_swaps		swaps between two visible rows of a lit picture
 *   bad_copies			corrupted by one of the switches
 *   clockless_boots		begun after CLKEXT, with no crystal
 * and the present values of
 *   awake, light, lanes, spi_hz (last pixel write), clock_hz, pclk_hz, touch_mode,
 *   on_crystal (CLKEXT is in force), spi_drive_ma, astc_shown
 *
 * Sites. A byte of a register, of the patch pointer's word or of the intact chip
 * id has its address. Other bytes have the address modulo 4, plus 0 in RAM_G,
 * 0x300000 in RAM_DL, 0x308000 in RAM_CMD, 0x309000 in the co-processor's
 * variables and 0x302ffc where nothing is. The id is REG_ID and the chip id's
 * first two bytes.
 *
 * Faults
 *   copro-fault N		N = 1 also zeroes REG_PCLK
 *   copro-hang N		N = 1 outlasts REG_CPURESET
 *   clear			ends a hang
 *   timing N			changes the Nth of HCYCLE, HOFFSET, HSIZE, HSYNC0,
 *				HSYNC1, the five vertical ones, SWIZZLE, CSPREAD,
 *				PCLK_POL, PCLK
 *   corrupt N			inverts the byte at address N of RAM_G
 *   zero-touch-gap		starts touch_gap_us afresh
 *   zero-steps			likewise swap_step, enter_step and leave_step
 *
 * A raw touch report is REG_TOUCH_RAW_XY and, optionally, _RZ and _SCREEN_XY:
 * 4, 8 or 12 bytes as on the wire. It stays until the next touch, lift or report.
 *
 * Rules. None applies from a loss of power until the host has reset the chip.
 *   spi-mode, spi-too-fast, spi-boot-speed, spi-lanes, spi-contention, spi-framing
 *   pd-short, too-early, write-asleep, host-command, command-ignored, clock
 *   bad-address, read-only, register-align, register-value, frequency
 *   panel-timing, panel-signal, pwm-frozen, glass-unclocked, swap-midframe
 *   dl-busy, dl-stale, dl-opcode, dl-bitmap, dl-budget, astc-block
 *   fifo-overrun, fifo-partial, copro-command, copro-range, copro-recovery,
 *   patch-pointer, inflate, snapshot
 *   copro-race			the host touched RAM_G that a queued command will
 *				write, or wrote what it will copy. Racing MEMCRC
 *				or INFLATE only corrupts the result
 *   unmodelled			legal, perhaps, but the model cannot vouch for it
 */

#ifndef EVE_MODEL_H
#define EVE_MODEL_H

#include "model.h"

extern const struct model_ops eve_model_ops;

/* Call "hook" after every swap. It may read the glass and counters, and nothing else. */
void eve_model_on_swap(struct model *m, void (*hook)(struct model *m, void *data), void *data);

#endif
