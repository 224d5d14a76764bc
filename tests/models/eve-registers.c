// SPDX-License-Identifier: GPL-2.0-only
/*
 * EVE's registers, and the rest of its memory map outside RAM_G.
 */

#include "eve-chip.h"

#define ROM			0x1e0000
#define MEDIA_FIFO_READ		0x309014
#define MEDIA_FIFO_WRITE	0x309018
#define NOTHING			0xdeadbeef

#define RO			BIT(0)
#define TIMING			BIT(1)
#define BT81X			BIT(2)
#define BT817			BIT(3)

static const struct evem_register {
	u8 bits;
	u8 flags;
	u32 reset;
} evem_registers[R_COUNT] = {
	[R_ID]		= { 8, RO, 0x7c },
	[R_FRAMES]	= { 32, RO },
	[R_CLOCK]	= { 32, RO },
	[R_FREQUENCY]	= { 28, 0, 60000000 },
	[R_CPURESET]	= { 3 },
	[R_HCYCLE]	= { 12, TIMING, 548 },
	[R_HOFFSET]	= { 12, TIMING, 43 },
	[R_HSIZE]	= { 12, TIMING, 480 },
	[R_HSYNC0]	= { 12, TIMING },
	[R_HSYNC1]	= { 12, TIMING, 41 },
	[R_VCYCLE]	= { 12, TIMING, 292 },
	[R_VOFFSET]	= { 12, TIMING, 12 },
	[R_VSIZE]	= { 12, TIMING, 272 },
	[R_VSYNC0]	= { 10, TIMING },
	[R_VSYNC1]	= { 10, TIMING, 10 },
	[R_DLSWAP]	= { 2 },
	[R_ROTATE]	= { 3 },
	[R_OUTBITS]	= { 9, TIMING },
	[R_DITHER]	= { 1, 0, 1 },
	[R_SWIZZLE]	= { 4, TIMING },
	[R_CSPREAD]	= { 1, TIMING, 1 },
	[R_PCLK_POL]	= { 1, TIMING },
	[R_PCLK]	= { 8, TIMING },
	[R_VOL_PB]	= { 8, 0, 0xff },
	[R_VOL_SOUND]	= { 8, 0, 0xff },
	[R_SOUND]	= { 16 },
	[R_PLAY]	= { 1 },
	[R_GPIO_DIR]	= { 8, 0, 0x80 },
	[R_GPIO]	= { 8 },
	[R_GPIOX_DIR]	= { 16, 0, 0x8000 },
	[R_GPIOX]	= { 16 },
	[R_INT_FLAGS]	= { 8, RO },
	[R_INT_EN]	= { 1 },
	[R_INT_MASK]	= { 8, 0, 0xff },
	[R_PB_START]	= { 20 },
	[R_PB_LENGTH]	= { 20 },
	[R_PB_READPTR]	= { 20, RO },
	[R_PB_FREQ]	= { 16, 0, 8000 },
	[R_PB_FORMAT]	= { 2 },
	[R_PB_LOOP]	= { 1 },
	[R_PB_PLAY]	= { 1 },
	[R_PWM_HZ]	= { 14, 0, 250 },
	[R_PWM_DUTY]	= { 8, 0, 128 },
	[R_MACRO_0]	= { 32 },
	[R_MACRO_1]	= { 32 },
	[R_CMD_READ]	= { 12 },
	[R_CMD_WRITE]	= { 12 },
	[R_CMD_DL]	= { 13 },
	[R_TOUCH_MODE]	= { 2, 0, 3 },
	[R_ADC_MODE]	= { 1, 0, 1 },
	[R_CHARGE]	= { 16, 0, 9000 },
	[R_SETTLE]	= { 4, 0, 3 },
	[R_OVERSAMPLE]	= { 4, 0, 7 },
	[R_RZTHRESH]	= { 16, 0, 0xffff },
	[R_RAW_XY]	= { 32, RO, 0xffffffff },
	[R_RZ]		= { 16, RO, 0x7fff },
	[R_SCREEN_XY]	= { 32, RO, 0x80008000 },
	[R_TOUCH_A]	= { 32, 0, 0x10000 },
	[R_TOUCH_B]	= { 32 },
	[R_TOUCH_C]	= { 32 },
	[R_TOUCH_D]	= { 32 },
	[R_TOUCH_E]	= { 32, 0, 0x10000 },
	[R_TOUCH_F]	= { 32 },
	[R_TOUCH_CONFIG] = { 16, 0, 0x0381 },
	[R_SPI_WIDTH]	= { 3 },
	[R_DIRECT_XY]	= { 32, RO, 0x80000000 },
	[R_DIRECT_Z]	= { 32, RO },
	[R_CMDB_SPACE]	= { 12, RO },
	[R_ADAPTIVE]	= { 1, BT81X, 1 },
	[R_FLASH_STATUS] = { 2, BT81X | RO, 1 },
	[R_UNDERRUN]	= { 32, BT817 | RO },
	[R_PCLK_FREQ]	= { 12, BT817 | TIMING },
	[R_PCLK_2X]	= { 1, BT817 | TIMING },
};

void evem_registers_reset(struct evem *e)
{
	unsigned int i;

	for (i = 0; i < R_COUNT; i++)
		e->reg[i] = evem_registers[i].reset;
	if (evem_is_resistive(e))
		e->reg[R_TOUCH_CONFIG] |= 0x8000;
	if (e->sw.chip <= 0x11)
		e->reg[R_OUTBITS] = 0x1b6;
}

bool evem_has_register(const struct evem *e, u32 i)
{
	if (i >= R_COUNT || !evem_registers[i].bits)
		return false;
	if (evem_registers[i].flags & BT817)
		return evem_is_bt817(e);

	return evem_is_bt81x(e) || !(evem_registers[i].flags & BT81X);
}

/* The bits that read as ones whatever was written. */
static u32 evem_reserved_ones(const struct evem *e, u32 i)
{
	u32 above = (u64)U32_MAX << evem_registers[i].bits;
	u32 within = i == R_GPIOX_DIR ? 0x7ff0 : i == R_GPIOX ? 0x01f0 : 0;

	if (!e->sw.reserved_ones)
		return 0;

	return e->sw.reserved_ones == 1 ? within : within | above;
}

static u32 evem_register_value(struct evem *e, u32 i)
{
	u32 value = e->reg[i];

	switch (i) {
	case R_FRAMES:
		return evem_frames(e);
	case R_CLOCK:
		return evem_clock(e);
	case R_CMDB_SPACE:
		return evem_copro_space(e);
	case R_CPURESET:
		return e->sw.touch_reset_stuck && !evem_is_resistive(e) ? value | 2 : value;
	case R_INT_FLAGS:
		e->reg[i] = 0;
		break;
	case R_RAW_XY:
	case R_SCREEN_XY:
	case R_DIRECT_XY:
		evem_touch_was_read(e);
		break;
	}

	return value;
}

static u32 evem_read_register(struct evem *e, u32 i)
{
	/* A burst may run across the gaps between registers. */
	if (!evem_has_register(e, i))
		return NOTHING;

	return evem_register_value(e, i) | evem_reserved_ones(e, i);
}

static bool evem_value_allowed(u32 i, u32 value)
{
	switch (i) {
	case R_DLSWAP:
		return value == 1 || value == 2;
	case R_PWM_HZ:
		return value >= 250 && value <= 10000;
	case R_PWM_DUTY:
		return value <= 128;
	case R_OVERSAMPLE:
		return value >= 1 && value <= 15;
	case R_SPI_WIDTH:
		return value < 8 && (value & 3) != 3;
	case R_CMD_READ:
	case R_CMD_WRITE:
	case R_CMD_DL:
		if (value & 3)
			return false;
	}

	return !((u64)value >> evem_registers[i].bits);
}

/* The old 8-bit registers and the new 16-bit ones share DISP, GPIO0 and GPIO1. */
static void evem_mirror_gpio(struct evem *e, u32 i)
{
	u32 value = e->reg[i];

	if (i == R_GPIO || i == R_GPIO_DIR)
		e->reg[i + 2] = (e->reg[i + 2] & 0x7ffc) | (value & 0x80) << 8 | (value & 3);
	else
		e->reg[i - 2] = (e->reg[i - 2] & 0x7c) | (value >> 8 & 0x80) | (value & 3);
	e->video.recheck = true;
}

static void evem_register_changed(struct evem *e, u32 i, u32 old)
{
	switch (i) {
	case R_CPURESET:
		if ((old ^ e->reg[i]) & 1)
			evem_copro_hold(e, e->reg[i] & 1);
		break;
	case R_DLSWAP:
		evem_request_swap(e, e->reg[i]);
		break;
	case R_ROTATE:
		if (e->sw.rotate_at_once) {
			e->scene.rotate = e->reg[i];
			evem_list_changed(e);
		}
		break;
	case R_PCLK:
		e->video.pclk_written = true;
		break;
	case R_PLAY:
	case R_PB_PLAY:		/* there is no audio pin, so a sound is over at once */
		e->reg[i] = 0;
		break;
	case R_GPIO_DIR ... R_GPIOX:
		evem_mirror_gpio(e, i);
		break;
	case R_PWM_DUTY:
	case R_ADAPTIVE:
		e->video.recheck = true;
		break;
	case R_MACRO_0:
	case R_MACRO_1:
		e->count.midframe_changes += e->video.line_clocks && old != e->reg[i];
		evem_list_changed(e);
		break;
	case R_CMD_READ:
		if (!(e->reg[R_CPURESET] & 1))
			evem_violation(e, "copro-recovery", "REG_CMD_READ written outside reset");
		break;
	case R_CMD_WRITE:
		evem_copro_kick(e);
		break;
	case R_TOUCH_MODE:
		evem_touch_restart(e);
		break;
	}
}

static void evem_write_register(struct evem *e, u32 i, u32 value, u32 mask)
{
	u32 address = EVEM_REGS + 4 * i, old;

	if (!evem_has_register(e, i)) {
		evem_violation(e, "bad-address", "no register to write at 0x%06x", address);
		return;
	}
	if (evem_registers[i].flags & RO) {
		evem_violation(e, "read-only", "write to 0x%06x", address);
		return;
	}

	old = e->reg[i];
	value = (value | (old & ~mask)) & ~evem_reserved_ones(e, i);
	if (!evem_value_allowed(i, value)) {
		evem_violation(e, "register-value", "0x%x written to 0x%06x", value, address);
		return;
	}

	e->reg[i] = value;
	if (evem_registers[i].flags & TIMING)
		e->video.retime = true;
	evem_register_changed(e, i, old);
	evem_watch_panel(e);
}

u32 evem_load(struct evem *e, u32 address)
{
	if (address - EVEM_REGS < EVEM_PAGE)
		return evem_read_register(e, (address - EVEM_REGS) / 4);
	if (address - EVEM_RING < EVEM_PAGE)
		return e->copro.ring[(address - EVEM_RING) / 4];
	if (address - EVEM_VARS < EVEM_PAGE)
		return get_unaligned_le32(e->copro.vars + (address - EVEM_VARS));
	if (address - EVEM_DL < 4 * EVEM_DL_WORDS)
		return e->video.list[e->video.back][(address - EVEM_DL) / 4];

	if (address >= ROM && address < EVEM_DL)
		evem_violation(e, "unmodelled", "read of the ROM at 0x%06x", address);
	else
		evem_violation(e, "bad-address", "read of 0x%06x", address);
	return NOTHING;
}

static void evem_write_list(struct evem *e, u32 i, u32 value, u32 mask)
{
	u32 *word = &e->video.list[e->video.back][i];

	if (e->reg[R_DLSWAP])
		evem_violation(e, "dl-busy", "RAM_DL written while a swap is pending");
	*word = (*word & ~mask) | value;
	e->video.fresh[i] = 1;
}

void evem_store(struct evem *e, u32 address, u32 value, u32 mask)
{
	if (address - EVEM_REGS < EVEM_PAGE) {
		evem_write_register(e, (address - EVEM_REGS) / 4, value, mask);
	} else if (address - EVEM_DL < 4 * EVEM_DL_WORDS) {
		evem_write_list(e, (address - EVEM_DL) / 4, value, mask);
	} else if (address - EVEM_RING < EVEM_PAGE) {
		u32 *word = &e->copro.ring[(address - EVEM_RING) / 4];

		*word = (*word & ~mask) | value;
	} else if (address == EVEM_PATCH_WORD && mask == 0xffff0000 && evem_is_bt81x(e)) {
		/* Any sooner, and the restart overwrites it. */
		if (e->now >= e->copro.ready_at)
			put_unaligned_le16(value >> 16, e->copro.vars + (address + 2 - EVEM_VARS));
	} else if (address == MEDIA_FIFO_READ || address == MEDIA_FIFO_WRITE) {
		evem_violation(e, "unmodelled", "the media FIFO");
	} else {
		evem_violation(e, "bad-address", "write to 0x%06x", address);
	}
}
