/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The Winstar WF57M: 320x240, drawing commands over SPI or a UART.
 *
 * Pins: rst_n (high when floating), spi_int. While it is unpowered, in reset,
 * starting or silent, the module ignores all bytes and MISO reads 0xff.
 *
 * Switches for drawing (default in brackets):
 *   fill		a rectangle of thickness 0 is 0 outlined, 1 filled,
 *			2 not drawn, 3 refused [1]
 *   end_included	the end coordinate is drawn [1]
 *   line_end_differs	lines take the opposite reading of end_included [0]
 *   equal		a shape whose start and end share an x or a y is
 *			0 not drawn, 1 drawn, 2 refused [1]
 *   clip		a shape that ends off the screen 0 wraps round in memory,
 *			1 is clipped, 2 is refused [1]
 *   erase_colour	[0]
 *   erase_icons	erasing also clears the icon layer [0]
 *   black_icons	black is opaque on the icon layer [0]
 *   stale_icon		the icon layer is not empty after power or reset [0]
 *   depth		bits a pixel in the frame buffer: 16, 18 or 24 [24]
 *   sleep_inverted	the sleep command sleeps on 1 and wakes on 0 [0]
 *   boot_backlight	[100]
 * For time:
 *   command_us, pixel_ns	a command's time, and more for each pixel [20, 100]
 *   boot_ms		from power or reset to the first command [500]
 *   reset_us		the shortest reset pulse [1000]
 * For the parser, which skips bytes between frames:
 *   parser_timeout_ms	a pause this long drops a part frame; 0: never [0]
 *   checks_header	a UART frame is dropped at its first wrong header byte,
 *			not after as many bytes as its length claims [0]
 *   naks_bad_frames	a damaged frame is answered [1]
 *   cs_resets		releasing CS drops a part frame [1]
 * For the UART:
 *   queue		commands that may be sent ahead of an answer, up to 7 [0]
 *   ack_early		the ACK comes before the work, not after it [0]
 *   ack_delay_ms	every answer comes this much later [0]
 *   ack_pause_ms	the module stays busy this long after an answer [0]
 *   ack_cuts_in	an answer may split a touch or switch message [0]
 *   queries		name and free flash are 0 refused, 1 answered,
 *			2 answered as by old firmware, 3 ignored [1]
 * For SPI:
 *   spi_mode		0 to 3; 4 takes modes 0 and 3 [3]
 *   spi_max_hz		[2000000]
 *   busy_late_us	the busy bit and pin rise this long after a command [0]
 *   byte_gap_ns	needed between bytes [0]
 *   shares_cs		one CS may cover several commands and polls [0]
 *   busy_poll, touch_poll	the polls work [1, 1]
 *   status_bits	bits 7:1 of the busy poll's answer [0]
 *   miso_idle		sent when there is nothing to say [0]
 *   idle_touch		the touch poll without a finger gives 0 zeros, 1 0xff,
 *			2 0x41 and zeros, 3 0x41 and 0xff, 4 the last point [0]
 *   spi_int		0 floats; is 1 low or 2 high while touched;
 *			3 low or 4 high while busy [0]
 * For touch, of which only the first finger counts:
 *   range_x, range_y	positions are scaled to these [320, 240]
 *   touch_ms		between reports on the UART [20]
 *   resting		a finger that does not move is reported again [1]
 *
 * Counters: commands (carried out) and of them pixels, lines, rectangles,
 * erases, texts, settings, queries; pixel_bytes (whole frames of drawing
 * commands), naks (refusals, on SPI too), bad_frames, skipped_bytes,
 * busy_polls, touch_polls, touch_reports, resets (by the pin), went_dark (times
 * that the light went out); and the state: backlight, asleep, pwm_on,
 * pwm_frequency, pwm_duty. A transaction is a CS on SPI and a frame on the UART.
 *
 * Sites on SPI: 0x0100 the busy poll's answer, 0x0a00 to 0x0a04 the touch poll's.
 * On the UART: 0x0600 ACK or NAK, 0x4100 to 0x4104 a touch report, 0x4000 a switch
 * message, 0x4600 a query's text. None counts as an id.
 *
 * Faults:
 *   nak N, lose-ack N	the next N commands (at least one) are refused, or go
 *			unanswered though carried out
 *   junk-byte N	the byte N is sent on the UART
 *   silence N		deaf and mute for N ms; 0: until "clear"
 *   busy N		the command under way takes N ms more
 *   reboot		the firmware starts again
 *   key N, key-release	switch N, 1 to 4, is pressed; a switch is released
 *
 * Rules:
 *   baud spi-too-fast spi-mode spi-gap spi-framing poll-mosi reset-too-short
 *   busy unknown-command bad-field backwards off-screen
 *   bad-frame (not while the parser recovers from bytes that it ignored)
 *   unmodelled (thick or slanting lines, whose pixels are not documented)
 *   flash-loader stored-picture calibration (these are the owner's)
 * What a switch refuses breaks no rule. Text is drawn in a made-up 8x16 font.
 */

#ifndef MODEL_WF57M_H
#define MODEL_WF57M_H

#include "model.h"

extern const struct model_ops wf57m_model_ops;

#endif
