/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A Solomon SSD1963 on an 8080 bus, with its glass and backlight. The defaults
 * describe the Raystar RFF500Q.
 *
 * Pins: cs_n dc wr_n rd_n rst_n bl_e d0..d15. Left floating, the four *_n pins
 * are high and bl_e is low. Read data is wrong until the access time is over.
 *
 * Switches for the board, to be set before power (default in brackets):
 *   ref_hz		reference clock [10000000]
 *   width, height	of the glass [800, 480]
 *   pclk_min_hz, pclk_max_hz	what the glass takes [26400000, 46800000]
 *   glass_18bit, bgr, flip_x, flip_y	how the glass is wired [0]
 *   clock_edge		the glass latches on 0 either edge, 1 falling, 2 rising [0]
 *   hsync, vsync	it wants 0 either level, 1 active low, 2 active high [0]
 *   h_start, v_start	clocks or lines it wants from sync to data; 0: it uses DE [0]
 *   gpio_high, gpio_low	masks of the chip's GPIOs that enable the glass [1, 0]
 *   light		lit by 0 BL_E, 1 the chip's PWM, 2 both, 3 the supply [0]
 *   blank_colour	of glass that is not driven [0xffffff]
 *   warm		power finds the chip 0 reset, 1 running with a stranger's
 *			settings and half-way through a write, 2 in deep sleep [0]
 *
 * Switches for unconfirmed facts:
 *   reset_us		from the end of RST to the first cycle [20000]
 *   lock_us		for the PLL to lock [100]
 *   widen		RGB565 is padded with 0 its top bits, 1 zeros, 2 ones [0]
 *   read_high_byte	on d8..d15 while a register is read [0xa5]
 *   on_wakes		display-on alone sets the awake bit of the power mode [0]
 *   soft_reset_keeps	memory outlasts a soft reset [0]
 *   order_swaps	address mode bit 5 exchanges bits 7 and 6 [0]
 *   gpio0_asleep	level of GPIO0 in sleep, while sleep controls it [1]
 *   scan_from_visible	line 0 is the first visible row, not the sync [0]
 *   scan_latched	both bytes of the scan line are taken together [0]
 *   scan_when_off	the scan line counts while the display is off [0]
 *   bl_e_pwm		BL_E may be dimmed by PWM [1]
 *   tolerant		habits of vendors' samples pass: a PLL of up to 120 MHz,
 *			command 0x3a, reserved bits in parameters [0]
 *   access_ns		from the fall of RD until the data is right [32]
 *   memory_access_ns	the same for frame memory, if it is longer [0]
 *   read_pause_us	memory reads wrong for this long after 0x2e or 0x3e [0]
 *   misread_byte, misread_bits	a byte of this value, unless it is the id's, is
 *			read with these bits flipped [0, 0]
 *   odd_command, odd_bits	so is each byte of this command's reply [0, 0]
 *   lock_needs_select	0xe4 shows the lock only once the PLL is selected [0]
 *   write_more		0x3c 0 works, 1 starts the window again, 2 loses its pixels [0]
 *   pll_stop_shows	leaving the PLL under a lit picture breaks a rule [0]
 *
 * Counters: write_cycles, read_cycles, pixel_bytes (written), pixels (written),
 * windows (memory writes begun), resets (by RST), soft_resets, pll_starts,
 * junk_shown (times that unwritten memory came to light), system_hz, pclk_hz,
 * went_dark (times that a lit picture lost its light, its enable or its timing;
 * with bl_e_pwm, BL_E must stay low for 20 ms), pll_stops_shown (under a lit
 * picture), continued (commands 0x3c). A transaction is a command.
 *
 * Sites: command << 8 | the byte's place in the reply; 0x2e00 | its place in a
 * pixel; 0 when no reply is due; 1 for d8..d15 during a reply. The id is the
 * first three bytes of 0xa1.
 *
 * Faults:
 *   register N		changes one setting: 0 address mode, 1 pixel clock, 2 panel
 *			size, 3 line length, 4 frame length, 5 pixel format,
 *			6 display off, 7 inversion, 8 scrolling, 9 GPIO levels,
 *			10 PWM duty, 11 PLL off, 12 eight colours, 13 PLL locked
 *			but not the system clock
 *   pixel N		inverts pixel N of memory, counted row by row over the glass
 *   pll-no-lock	the PLL does not lock when next started, until "clear"
 *
 * Rules of the bus; a write that is too fast or too early is also lost:
 *   write-low write-high read-low read-high write-before-read
 *   cs-setup cs-hold dc-setup dc-hold data-setup data-hold
 *   both-strobes floating contention reset-too-short in-reset too-early
 * Of commands:
 *   unknown-command short-command stray-data reserved-bits bad-parameter
 *   bad-read deep-sleep unmodelled pll-range pll-running pll-unlocked pll-stopped
 * Of memory:
 *   pixel-format window window-overrun part-pixel continue scroll
 * Of the glass, which shows noise while a panel-* rule is broken:
 *   panel-size panel-type panel-signals panel-timing panel-clock bl-e-pwm
 *   junk-shown (not when a power cut, which the host cannot see, was the cause)
 */

#ifndef MODEL_SSD1963_H
#define MODEL_SSD1963_H

#include "model.h"

extern const struct model_ops ssd1963_model_ops;

#endif
