/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Ilitek ILI2130 at I2C address 0x41. touch-chip.h has the pins, and more
 * switches, counters, faults and rules; here ready_ms is 600 and scan_us 10000.
 *
 * Every finger is reported, up to 40 with ids up to 63, whatever the chip says
 * that it can track. A report can be read once, and the next replaces it.
 *
 * Switches, with their defaults
 *   protocol 6			major version; 3 has the older layouts
 *   bootloader 0		the firmware does not start
 *   fingers 10			as command 0x20 gives it
 *   format 0			of reports: 0 to 5, 0x10 or 0x11; any other is laid out as 0
 *   short_records 0		formats 2 and 3 have 8 bytes a record, not 10
 *   straight_packets 0		records run on across packets
 *   later_count 1		packets after the first repeat the count; else it is 0
 *   range_max 16383		as commands 0x20 and 0x21 give it
 *   overshoot 0		the last row and column read 16384
 *   palm 0			reports carry the palm flag
 *   empty_reports 0		each scan without a finger gives a sound report of none
 *   report_life_ms 0		if set, an unread report is gone after this
 *   no_report 2		other reads give 0: 0x00, 1: 0xff, 2: a stale report without its id
 *   ack_probe 0		a message of no bytes is acknowledged
 *
 * Counters: reports_read, empty_reads.
 *
 * Sites: command << 8 | the byte's place in the reply, with 0x10 for any packet
 * of a report. The id is the chip number, which begins the reply to 0x61.
 *
 * Faults
 *   foreign N			N debug or pen packets, each with a pulse
 *   bad-checksum N		the next N reports have a bit of X flipped
 *
 * A raw report is up to 8 packets of 64 bytes; the last is filled with zeros.
 *
 * Rules: flash-command, unknown-command, repeated-start, reply-too-soon.
 */

#ifndef ILI2130_MODEL_H
#define ILI2130_MODEL_H

#include "model.h"

extern const struct model_ops ili2130_model_ops;

#endif
