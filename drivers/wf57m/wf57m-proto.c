// SPDX-License-Identifier: GPL-2.0-only
/*
 * Encoding of commands, and their framing for SPI and the UART.
 */

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/unaligned.h>

#include "wf57m-proto.h"

#define WF57M_UART_START	0x01
#define WF57M_UART_SB2		0x02
#define WF57M_SPI_START		0x31
#define WF57M_SB3		0x04
#define WF57M_EB1		0x0a
#define WF57M_EB3		0x0d
#define WF57M_UART_OVERHEAD	8

/* Draw on the visible layer, without rotation. */
#define WF57M_LAYER_DISPLAY	0x30

#define WF57M_PWM_OFF		0x10
#define WF57M_PWM_ON		0x11
#define WF57M_PWM_STEP_HZ	3000U
#define WF57M_PWM_STEPS		100U

static void wf57m_put(struct wf57m_command *cmd, u8 value)
{
	cmd->payload[cmd->len++] = value;
}

static void wf57m_put16(struct wf57m_command *cmd, u16 value)
{
	put_unaligned_be16(value, &cmd->payload[cmd->len]);
	cmd->len += 2;
}

static void wf57m_put_color(struct wf57m_command *cmd, u16 color)
{
	u8 red = FIELD_GET(GENMASK(15, 11), color);
	u8 green = FIELD_GET(GENMASK(10, 5), color);
	u8 blue = FIELD_GET(GENMASK(4, 0), color);

	wf57m_put(cmd, red << 3 | red >> 2);
	wf57m_put(cmd, green << 2 | green >> 4);
	wf57m_put(cmd, blue << 3 | blue >> 2);
}

void wf57m_command_shape(struct wf57m_command *cmd, const struct wf57m_shape *shape)
{
	static const enum wf57m_opcode opcodes[WF57M_SHAPE_TYPES] = {
		[WF57M_PIXEL] = WF57M_CMD_PIXEL,
		[WF57M_LINE] = WF57M_CMD_LINE,
		[WF57M_OUTLINE] = WF57M_CMD_RECTANGLE,
		[WF57M_FILL] = WF57M_CMD_RECTANGLE,
	};

	*cmd = (struct wf57m_command){ .opcode = opcodes[shape->type] };
	wf57m_put(cmd, WF57M_LAYER_DISPLAY);
	wf57m_put16(cmd, shape->x);
	wf57m_put16(cmd, shape->y);
	if (shape->type != WF57M_PIXEL) {
		wf57m_put16(cmd, shape->end_x);
		wf57m_put16(cmd, shape->end_y);
		/* The line thickness; 0 fills the rectangle. */
		wf57m_put(cmd, shape->type == WF57M_FILL ? 0 : 1);
	}
	wf57m_put_color(cmd, shape->color);
}

/* The corners are those with which the vendor's program erases the whole screen. */
void wf57m_command_erase_icons(struct wf57m_command *cmd)
{
	*cmd = (struct wf57m_command){ .opcode = WF57M_CMD_ERASE_ICONS };
	wf57m_put16(cmd, 0);
	wf57m_put16(cmd, 0);
	wf57m_put16(cmd, WF57M_WIDTH);
	wf57m_put16(cmd, WF57M_HEIGHT);
}

void wf57m_command_brightness(struct wf57m_command *cmd, unsigned int level)
{
	*cmd = (struct wf57m_command){ .opcode = WF57M_CMD_BRIGHTNESS };
	wf57m_put16(cmd, level);
}

void wf57m_command_pwm(struct wf57m_command *cmd, const struct wf57m_pwm_config *pwm)
{
	*cmd = (struct wf57m_command){ .opcode = WF57M_CMD_PWM };
	wf57m_put(cmd, pwm->enabled ? WF57M_PWM_ON : WF57M_PWM_OFF);
	wf57m_put16(cmd, pwm->frequency);
	wf57m_put16(cmd, pwm->duty);
}

/* Append the part that SPI and UART frames share. Returns the new length. */
static size_t wf57m_frame_body(const struct wf57m_command *cmd, u8 *frame, size_t len)
{
	frame[len++] = WF57M_SB3;
	frame[len++] = cmd->opcode;
	memcpy(frame + len, cmd->payload, cmd->len);
	len += cmd->len;
	frame[len++] = WF57M_EB1;
	frame[len++] = 0;
	frame[len++] = WF57M_EB3;

	return len;
}

size_t wf57m_frame_uart(const struct wf57m_command *cmd, u8 frame[WF57M_MAX_FRAME])
{
	size_t i, len;

	frame[0] = WF57M_UART_START;
	frame[1] = cmd->len + WF57M_UART_OVERHEAD;
	frame[2] = WF57M_UART_SB2;
	len = wf57m_frame_body(cmd, frame, 3);
	for (i = 0; i < len - 2; i++)
		frame[len - 2] += frame[i];

	return len;
}

size_t wf57m_frame_spi(const struct wf57m_command *cmd, u8 frame[WF57M_MAX_FRAME])
{
	frame[0] = WF57M_SPI_START;

	return wf57m_frame_body(cmd, frame, 1);
}

static u32 wf57m_pwm_period_ns(unsigned int frequency)
{
	return DIV_ROUND_UP((u32)NSEC_PER_SEC, frequency * WF57M_PWM_STEP_HZ);
}

/**
 * wf57m_pwm_round - find the settings for a waveform
 * @pwm: receives the frequency and the duty
 * @period_ns: the period, which is rounded down as the PWM class asks
 * @duty_ns: the high time, which is also rounded down
 *
 * Return: 0, or -ERANGE if the pin has no period so short.
 */
int wf57m_pwm_round(struct wf57m_pwm_config *pwm, u64 period_ns, u64 duty_ns)
{
	u32 period = min_t(u64, period_ns, wf57m_pwm_period_ns(1));

	if (period < wf57m_pwm_period_ns(WF57M_PWM_STEPS))
		return -ERANGE;

	pwm->frequency = DIV_ROUND_UP((u32)NSEC_PER_SEC, period * WF57M_PWM_STEP_HZ);
	period = wf57m_pwm_period_ns(pwm->frequency);
	pwm->duty = (u32)min_t(u64, duty_ns, period) * WF57M_PWM_STEPS / period;

	return 0;
}
