// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1963 model: commands, their parameters and their replies.
 */

#include "ssd1963-state.h"

#define SETTLE_NS		(5 * NSEC_PER_MSEC)
#define PLL_MN_APPLY		BIT(2)

struct command {
	bool known;
	u8 params;
	u8 reply;
	u8 reserved[SSDM_MAX_PARAMS];
	u8 reset[SSDM_MAX_PARAMS];
};

#define DOES			{ .known = true }
#define SETS(n, ...)		{ .known = true, .params = (n), __VA_ARGS__ }
#define GETS(n)			{ .known = true, .reply = (n) }

static const struct command commands[256] = {
	[SSDM_NOP]		= DOES,
	[SSDM_SOFT_RESET]	= DOES,
	[SSDM_GET_POWER]	= GETS(1),
	[SSDM_GET_ADDRESS_MODE]	= GETS(1),
	[SSDM_GET_DISPLAY_MODE]	= GETS(1),
	[SSDM_GET_TEAR]		= GETS(1),
	[SSDM_SLEEP]		= DOES,
	[SSDM_WAKE]		= DOES,
	[SSDM_PARTIAL]		= DOES,
	[SSDM_NORMAL]		= DOES,
	[SSDM_INVERT_OFF]	= DOES,
	[SSDM_INVERT_ON]	= DOES,
	[SSDM_GAMMA]		= SETS(1, .reserved = { 0xf0 }, .reset = { 8 }),
	[SSDM_DISPLAY_OFF]	= DOES,
	[SSDM_DISPLAY_ON]	= DOES,
	[SSDM_COLUMN]		= SETS(4),
	[SSDM_PAGE]		= SETS(4),
	[SSDM_WRITE]		= DOES,
	[SSDM_READ]		= DOES,
	[SSDM_PARTIAL_AREA]	= SETS(4),
	[SSDM_SCROLL_AREA]	= SETS(6),
	[SSDM_TEAR_OFF]		= DOES,
	[SSDM_TEAR_ON]		= SETS(1, .reserved = { 0xfe }),
	[SSDM_ADDRESS_MODE]	= SETS(1),
	[SSDM_SCROLL_START]	= SETS(2),
	[SSDM_IDLE_OFF]		= DOES,
	[SSDM_IDLE_ON]		= DOES,
	[SSDM_OLD_FORMAT]	= { .params = 1 },
	[SSDM_WRITE_MORE]	= DOES,
	[SSDM_READ_MORE]	= DOES,
	[SSDM_TEAR_LINE]	= SETS(2),
	[SSDM_GET_SCAN_LINE]	= GETS(2),
	[SSDM_GET_ID]		= GETS(5),
	[SSDM_LCD_MODE]		= SETS(7, .reserved = { 0xc0, 0x9f, 0xf8, 0, 0xf8, 0, 0xc0 },
				       .reset = { 0x00, 0x20, 0x02, 0x7f, 0x01, 0xdf }),
	[SSDM_LCD_MODE + 1]	= GETS(7),
	[SSDM_HORIZONTAL]	= SETS(8, .reserved = { 0xf8, 0, 0xf8, 0, 0x80, 0xf8, 0, 0xfc },
				       .reset = { 0x02, 0xaf, 0x00, 0x20, 0x07 }),
	[SSDM_HORIZONTAL + 1]	= GETS(8),
	[SSDM_VERTICAL]		= SETS(7, .reserved = { 0xf8, 0, 0xf8, 0, 0x80, 0xf8, 0 },
				       .reset = { 0x01, 0xef, 0x00, 0x04, 0x01 }),
	[SSDM_VERTICAL + 1]	= GETS(7),
	[SSDM_GPIO_CONFIG]	= SETS(2, .reserved = { 0, 0xfe }),
	[SSDM_GPIO_CONFIG + 1]	= GETS(2),
	[SSDM_GPIO_VALUE]	= SETS(1, .reserved = { 0xf0 }),
	[SSDM_GET_GPIO]		= GETS(1),
	[SSDM_POST_PROCESS]	= SETS(4, .reserved = { 0, 0, 0, 0xfe },
				       .reset = { 0x40, 0x80, 0x40 }),
	[SSDM_POST_PROCESS + 1]	= GETS(4),
	[SSDM_PWM]		= SETS(6, .reserved = { 0, 0, 0xf6 }),
	[SSDM_PWM + 1]		= GETS(7),
	/* The timing generators, and how they reach the GPIOs. */
	[0xc0] = SETS(7), [0xc1] = GETS(7), [0xc2] = SETS(7), [0xc3] = GETS(7),
	[0xc4] = SETS(7), [0xc5] = GETS(7), [0xc6] = SETS(7), [0xc7] = GETS(7),
	[0xc8] = SETS(2), [0xc9] = GETS(2), [0xca] = SETS(2), [0xcb] = GETS(2),
	[0xcc] = SETS(2), [0xcd] = GETS(2), [0xce] = SETS(2), [0xcf] = GETS(2),
	[SSDM_DBC]		= SETS(1, .reserved = { 0x92 }, .reset = { 0x40 }),
	[SSDM_DBC + 1]		= GETS(1),
	[SSDM_DBC_THRESHOLDS]	= SETS(9),
	[SSDM_DBC_THRESHOLDS + 1] = GETS(9),
	[SSDM_PLL]		= SETS(1, .reserved = { 0xfc }),
	[SSDM_PLL_MN]		= SETS(3, .reserved = { 0, 0xc0 }, .reset = { 0x2d, 0x03 }),
	[SSDM_PLL_MN + 1]	= GETS(3),
	[SSDM_GET_PLL_STATUS]	= GETS(1),
	[SSDM_DEEP_SLEEP]	= DOES,
	[SSDM_PIXEL_CLOCK]	= SETS(3, .reserved = { 0xf0 }, .reset = { 0x07, 0xff, 0xff }),
	[SSDM_PIXEL_CLOCK + 1]	= GETS(3),
	[SSDM_FORMAT]		= SETS(1, .reserved = { 0xf8 }, .reset = { SSDM_FORMAT_24 }),
	[SSDM_FORMAT + 1]	= GETS(1),
};

void ssdm_reset(struct ssdm *s, bool hard)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (commands[i].params && (hard || i < SSDM_PLL || i > SSDM_DEEP_SLEEP))
			memcpy(s->reg[i], commands[i].reset, SSDM_MAX_PARAMS);
	memset(&s->mode, 0, sizeof(s->mode));
	s->wake_reads = 0;
	s->junk_lit = false;
	s->bus.cycle = SSDM_NO_CYCLE;
	if (hard || !s->sw.soft_reset_keeps)
		ssdm_memory_forget(s);
	ssdm_clocks_update(s);
}

static void prepare_reply(struct ssdm *s, u8 command)
{
	struct ssdm_modes *mode = &s->mode;
	u8 gamma = s->reg[SSDM_GAMMA][0];
	u8 *reply = mode->reply;
	u32 line;

	switch (command) {
	case SSDM_GET_POWER:
		*reply = mode->idle << 6 | mode->partial << 5 | mode->awake << 4 |
			 !mode->partial << 3 | mode->on << 2;
		break;
	case SSDM_GET_ADDRESS_MODE:
		*reply = s->reg[SSDM_ADDRESS_MODE][0] & 0xfc;
		break;
	case SSDM_GET_DISPLAY_MODE:
		*reply = mode->scrolling << 7 | mode->inverted << 5 | (gamma == 8 ? 3 : gamma / 2);
		break;
	case SSDM_GET_TEAR:
		*reply = mode->tear << 7;
		break;
	case SSDM_GET_SCAN_LINE:
		line = ssdm_scan_line(s);
		reply[0] = line >> 8;
		reply[1] = line;
		break;
	case SSDM_GET_ID:
		memcpy(reply, ssdm_id, sizeof(ssdm_id));
		break;
	case SSDM_GET_GPIO:
		*reply = ssdm_gpio_levels(s);
		break;
	case SSDM_DBC + 1:
		*reply = s->reg[SSDM_DBC][0] | BIT(1);
		break;
	case SSDM_GET_PLL_STATUS:
		*reply = ssdm_pll_locked(s) << 2;
		if (s->sw.lock_needs_select && !(s->reg[SSDM_PLL][0] & SSDM_PLL_SELECTED))
			*reply = 0;
		break;
	default:
		memcpy(reply, s->reg[command - 1], SSDM_MAX_PARAMS);
	}
}

u8 ssdm_reply(struct ssdm *s)
{
	struct ssdm_modes *mode = &s->mode;
	const struct command *c = &commands[mode->command];
	u8 at = mode->done;

	/* A host that may have found the chip in deep sleep has to read blindly. */
	if (!c->reply && mode->done >= c->params)
		return ssdm_tell(s, SSDM_SITE_NO_REPLY, 0);

	if (mode->done >= c->reply) {
		ssdm_violation_once(s, "bad-read", "command %#04x has %u bytes to read",
				    mode->command, c->reply);
		return 0;
	}
	if (mode->command == SSDM_GET_SCAN_LINE && !s->sw.scan_latched)
		prepare_reply(s, mode->command);

	mode->done++;

	return ssdm_tell(s, SSDM_SITE(mode->command, at), mode->reply[at]);
}

static void display_on(struct ssdm *s)
{
	if (!s->mode.on) {
		s->mode.on = true;
		s->mode.unchecked = true;
		s->mode.scan_from = s->model.now;
	}
	ssdm_check_panel(s);
}

static void change_power(struct ssdm *s, u8 command)
{
	switch (command) {
	case SSDM_SOFT_RESET:
		s->count.soft_resets++;
		ssdm_reset(s, false);
		ssdm_bus_pause(s, SSDM_WAIT_SOFT_RESET, SETTLE_NS);
		break;
	case SSDM_WAKE:
		s->mode.awake = true;
		display_on(s);
		ssdm_bus_pause(s, SSDM_WAIT_WAKE, SETTLE_NS);
		break;
	default:
		s->mode.awake = false;
		s->mode.on = false;
		if (command == SSDM_DEEP_SLEEP)
			s->wake_reads = 2;
		else
			ssdm_bus_pause(s, SSDM_WAIT_SLEEP, SETTLE_NS);
	}
}

/* Commands that have neither parameters nor a reply. */
static void act(struct ssdm *s, u8 command)
{
	struct ssdm_modes *mode = &s->mode;

	switch (command) {
	case SSDM_SOFT_RESET:
	case SSDM_SLEEP:
	case SSDM_WAKE:
	case SSDM_DEEP_SLEEP:
		change_power(s, command);
		break;
	case SSDM_NORMAL:
		mode->scrolling = false;
		fallthrough;
	case SSDM_PARTIAL:
		mode->partial = command == SSDM_PARTIAL;
		break;
	case SSDM_INVERT_OFF:
	case SSDM_INVERT_ON:
		mode->inverted = command == SSDM_INVERT_ON;
		break;
	case SSDM_IDLE_OFF:
	case SSDM_IDLE_ON:
		mode->idle = command == SSDM_IDLE_ON;
		break;
	case SSDM_TEAR_OFF:
		mode->tear = false;
		break;
	case SSDM_DISPLAY_OFF:
		mode->on = false;
		break;
	case SSDM_DISPLAY_ON:
		mode->awake |= s->sw.on_wakes;
		display_on(s);
		break;
	case SSDM_WRITE:
	case SSDM_WRITE_MORE:
		s->count.windows += command == SSDM_WRITE;
		s->count.continued += command == SSDM_WRITE_MORE;
		/* A host that sends pixels has finished with the timing. */
		ssdm_check_panel(s);
		ssdm_memory_begin(s, &mode->writer,
				  command == SSDM_WRITE_MORE &&
				  s->sw.write_more != SSDM_MORE_RESTARTS);
		break;
	case SSDM_READ:
	case SSDM_READ_MORE:
		mode->readable_at = s->model.now + (u64)s->sw.read_pause_us * NSEC_PER_USEC;
		ssdm_memory_begin(s, &mode->reader, command == SSDM_READ_MORE);
		break;
	}
}

void ssdm_command(struct ssdm *s, u8 command)
{
	struct ssdm_modes *mode = &s->mode;
	const struct command *c = &commands[command];

	if (mode->done < commands[mode->command].params)
		ssdm_violation_once(s, "short-command", "command %#04x got %u of its %u parameters",
				    mode->command, mode->done, commands[mode->command].params);
	ssdm_memory_end(s);

	s->model.transactions++;
	mode->command = command;
	mode->done = 0;
	mode->excused = false;

	if (!c->known && !(command == SSDM_OLD_FORMAT && s->sw.tolerant))
		ssdm_violation_once(s, "unknown-command", "command %#04x", command);
	else if (c->reply)
		prepare_reply(s, command);
	else if (!c->params)
		act(s, command);
	ssdm_check_light(s);
}

static bool accept_pll_mn(struct ssdm *s, u8 *p)
{
	if (s->reg[SSDM_PLL][0] & SSDM_PLL_ON) {
		ssdm_violation(s, "pll-running", "the dividers were written with the PLL on");
		return false;
	}

	/* The datasheet and working samples set the other bits either way. */
	p[1] &= 0x1f;
	p[2] &= PLL_MN_APPLY;

	return p[2];
}

static bool accept_scroll(struct ssdm *s, u8 command, const u8 *p)
{
	u32 first = p[0] << 8 | p[1];
	u32 top = ssdm_word(s, SSDM_SCROLL_AREA, 0);
	u32 rows = ssdm_word(s, SSDM_SCROLL_AREA, 2) ?: ssdm_rows(s);
	bool valid;

	if (command == SSDM_SCROLL_AREA)
		valid = first + (p[2] << 8 | p[3]) + (p[4] << 8 | p[5]) == ssdm_rows(s);
	else
		valid = first >= top && first < top + rows;
	if (!valid)
		ssdm_violation(s, "scroll", "command %#04x does not fit the panel or the area",
			       command);

	return valid;
}

/* Returns whether the parameters take effect. */
static bool accept(struct ssdm *s, u8 command, u8 *p)
{
	bool valid = true;

	switch (command) {
	case SSDM_PLL_MN:
		return accept_pll_mn(s, p);
	case SSDM_SCROLL_AREA:
	case SSDM_SCROLL_START:
		return accept_scroll(s, command, p);
	case SSDM_POST_PROCESS:
	case SSDM_DBC:
		if (p[commands[command].params - 1] & BIT(0))
			ssdm_violation(s, "unmodelled", "command %#04x has no published effect",
				       command);
		break;
	case SSDM_GAMMA:
		valid = *p && !(*p & (*p - 1));
		break;
	case SSDM_TEAR_LINE:
		valid = p[0] || p[1] != 1;
		break;
	case SSDM_FORMAT:
		valid = *p <= SSDM_FORMAT_9;
		break;
	}
	if (!valid)
		ssdm_violation(s, "bad-parameter", "command %#04x with %#04x", command, *p);

	return valid;
}

static void store(struct ssdm *s, u8 command, const u8 *p)
{
	struct ssdm_modes *mode = &s->mode;
	bool changed = memcmp(s->reg[command], p, commands[command].params);

	if (command == SSDM_PLL)
		ssdm_pll_control(s, *p);
	else
		memcpy(s->reg[command], p, commands[command].params);

	switch (command) {
	case SSDM_COLUMN:
	case SSDM_PAGE:
	case SSDM_ADDRESS_MODE:
		if (changed) {
			memset(&mode->writer, 0, sizeof(mode->writer));
			memset(&mode->reader, 0, sizeof(mode->reader));
		}
		break;
	case SSDM_SCROLL_START:
		mode->scrolling = true;
		break;
	case SSDM_TEAR_ON:
	case SSDM_TEAR_LINE:
		mode->tear = true;
		break;
	case SSDM_PLL:
	case SSDM_PIXEL_CLOCK:
	case SSDM_LCD_MODE:
	case SSDM_HORIZONTAL:
	case SSDM_VERTICAL:
		mode->unchecked |= changed;
		fallthrough;
	case SSDM_FORMAT:
		ssdm_clocks_update(s);
		break;
	}
}

void ssdm_parameter(struct ssdm *s, u8 byte)
{
	struct ssdm_modes *mode = &s->mode;
	const struct command *c = &commands[mode->command];

	if (mode->done >= c->params) {
		ssdm_violation_once(s, "stray-data", "command %#04x takes %u parameters",
				    mode->command, c->params);
		return;
	}
	if (byte & c->reserved[mode->done] && !s->sw.tolerant)
		ssdm_violation(s, "reserved-bits", "parameter %u of command %#04x is %#04x",
			       mode->done + 1, mode->command, byte);

	mode->params[mode->done] = byte & ~c->reserved[mode->done];
	if (++mode->done < c->params || !accept(s, mode->command, mode->params))
		return;

	store(s, mode->command, mode->params);
	ssdm_check_light(s);
}
