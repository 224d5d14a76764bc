/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The commands of Winstar's M series, after the "M-series TFT Commands
 * Reference Guide". Pure functions: this also compiles on the host.
 *
 *	UART:	01 length 02 04 opcode payload 0a sum 0d
 *	SPI:	31 04 opcode payload 0a 00 0d
 *
 * Numbers are big-endian. The commands that write the flash, which holds the
 * user's pictures and touch calibration, are left out on purpose. So is the
 * sleep command, because the vendor's documents disagree on its values.
 */

#ifndef WF57M_PROTO_H
#define WF57M_PROTO_H

#include <linux/types.h>

#define WF57M_WIDTH		320
#define WF57M_HEIGHT		240
#define WF57M_MAX_BRIGHTNESS		100

/*
 * Default pauses. The vendor specifies none, but the module is a microcontroller
 * that handles each byte in firmware. The pause after an ACK is the one that a
 * distributor's Arduino library makes.
 */
#define WF57M_BYTE_GAP_US	10
#define WF57M_BUSY_DELAY_US	100
#define WF57M_ACK_PAUSE_MS	10

#define WF57M_MAX_PAYLOAD	13
#define WF57M_MAX_FRAME		(WF57M_MAX_PAYLOAD + 8)

enum wf57m_opcode {
	WF57M_CMD_PIXEL = 0x33,
	WF57M_CMD_LINE = 0x34,
	WF57M_CMD_RECTANGLE = 0x35,
	WF57M_CMD_PWM = 0x37,
	WF57M_CMD_BRIGHTNESS = 0x39,
	WF57M_CMD_ERASE_ICONS = 0x41,
};

struct wf57m_command {
	enum wf57m_opcode opcode;
	unsigned int len;
	u8 payload[WF57M_MAX_PAYLOAD];
};

enum wf57m_shape_type {
	WF57M_PIXEL,
	WF57M_LINE,
	WF57M_OUTLINE,
	WF57M_FILL,
	WF57M_SHAPE_TYPES
};

/* A drawing command's arguments as they go on the wire; the colour is RGB565. */
struct wf57m_shape {
	enum wf57m_shape_type type;
	u16 x, y;
	u16 end_x, end_y;
	u16 color;
};

/* The settings of the PWM pin: @frequency is in steps of 3 kHz, @duty in percent. */
struct wf57m_pwm_config {
	bool enabled;
	u8 frequency;
	u8 duty;
};

void wf57m_command_shape(struct wf57m_command *cmd, const struct wf57m_shape *shape);
void wf57m_command_erase_icons(struct wf57m_command *cmd);
void wf57m_command_brightness(struct wf57m_command *cmd, unsigned int level);
void wf57m_command_pwm(struct wf57m_command *cmd, const struct wf57m_pwm_config *pwm);

size_t wf57m_frame_uart(const struct wf57m_command *cmd, u8 frame[WF57M_MAX_FRAME]);
size_t wf57m_frame_spi(const struct wf57m_command *cmd, u8 frame[WF57M_MAX_FRAME]);

int wf57m_pwm_round(struct wf57m_pwm_config *pwm, u64 period_ns, u64 duty_ns);

#endif
