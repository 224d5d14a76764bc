/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The wire protocol, memory map and commands of the FT81x and BT81x.
 */

#ifndef EVE_REGS_H
#define EVE_REGS_H

#include <linux/bits.h>

/* A transaction starts with a 22-bit address, high byte first. */
#define EVE_ADDRESS_SIZE		3
#define EVE_ADDRESS_WRITE		BIT(23)

/* Host commands: the command, a parameter and a zero. */
#define EVE_HOST_ACTIVE			0x00
#define EVE_HOST_SLEEP			0x42
#define EVE_HOST_CLKEXT			0x44
#define EVE_HOST_CLKINT			0x48
#define EVE_HOST_CLKSEL			0x61	/* the multiplier; only in SLEEP */
#define   EVE_CLKSEL_HIGH_RANGE		BIT(6)	/* for multipliers from 4 */
#define EVE_HOST_RST_PULSE		0x68
#define EVE_HOST_PIN_PD_STATE		0x71
#define   EVE_PIN_BACKLIGHT		0x30
#define   EVE_PIN_PULL_DOWN		1
#define   EVE_PIN_PULL_UP		2

#define EVE_RAM_G			0x000000
#define EVE_RAM_G_SIZE			0x100000
#define EVE_CHIP_ID			0x0c0000	/* until it is overwritten */
#define   EVE_CHIP_ID_MODEL		GENMASK(15, 8)
#define   EVE_CHIP_ID_FAMILY		0x08		/* the low byte */
#define EVE_RAM_DL			0x300000
#define EVE_RAM_DL_SIZE			0x2000
#define EVE_RAM_CMD			0x308000
#define EVE_RAM_CMD_SIZE		0x1000

#define EVE_REG_ID			0x302000
#define   EVE_ID			0x7c
#define EVE_REG_FRAMES			0x302004
#define EVE_REG_CLOCK			0x302008
#define EVE_REG_FREQUENCY		0x30200c
#define EVE_REG_CPURESET		0x302020
#define   EVE_CPURESET_COPRO		BIT(0)
#define   EVE_CPURESET_TOUCH		BIT(1)
#define   EVE_CPURESET_AUDIO		BIT(2)
#define EVE_REG_HCYCLE			0x30202c
#define EVE_REG_VCYCLE			0x302040
#define   EVE_AXIS_OFFSET		0x04		/* from either of those */
#define   EVE_AXIS_SIZE			0x08
#define   EVE_AXIS_SYNC0		0x0c
#define   EVE_AXIS_SYNC1		0x10
#define EVE_REG_DLSWAP			0x302054
#define   EVE_DLSWAP_LINE		1
#define   EVE_DLSWAP_FRAME		2
#define EVE_REG_ROTATE			0x302058
#define EVE_REG_OUTBITS			0x30205c
#define   EVE_OUTBITS_888		0
#define   EVE_OUTBITS_666		0x1b6
#define EVE_REG_DITHER			0x302060
#define EVE_REG_SWIZZLE			0x302064
#define   EVE_SWIZZLE_MAX		15
#define EVE_REG_CSPREAD			0x302068
#define EVE_REG_PCLK_POL		0x30206c
#define EVE_REG_PCLK			0x302070
#define   EVE_PCLK_FROM_PLL		1		/* BT817/8 */
#define EVE_REG_VOL_PB			0x302080
#define EVE_REG_VOL_SOUND		0x302084
#define EVE_REG_GPIOX_DIR		0x302098
#define EVE_REG_GPIOX			0x30209c
#define   EVE_GPIOX_DISP		BIT(15)
#define   EVE_GPIOX_SPI_DRIVE		GENMASK(11, 10)	/* 5, 10, 15 or 20 mA */
#define   EVE_DRIVE_STEP_MA		5
#define   EVE_DRIVE_MAX_MA		20
#define   EVE_GPIOX_PINS		GENMASK(3, 0)
#define EVE_REG_INT_FLAGS		0x3020a8	/* cleared by reading */
#define   EVE_INT_TOUCH			BIT(1)
#define EVE_REG_INT_EN			0x3020ac
#define EVE_REG_INT_MASK		0x3020b0
#define EVE_REG_PWM_HZ			0x3020d0
#define   EVE_PWM_HZ_MIN		250
#define   EVE_PWM_HZ_MAX		10000
#define EVE_REG_PWM_DUTY		0x3020d4
#define   EVE_PWM_DUTY_MAX		128
#define EVE_REG_MACRO_1			0x3020dc
#define EVE_REG_CMD_READ		0x3020f8
#define EVE_REG_CMD_WRITE		0x3020fc
#define EVE_REG_CMD_DL			0x302100
#define EVE_REG_TOUCH_MODE		0x302104
#define   EVE_TOUCH_MODE_OFF		0
#define   EVE_TOUCH_MODE_CONTINUOUS	3
#define EVE_REG_TOUCH_ADC_MODE		0x302108
#define   EVE_TOUCH_ADC_DIFFERENTIAL	1
#define EVE_REG_TOUCH_RZTHRESH		0x302118	/* then RAW_XY, RZ, SCREEN_XY */
#define   EVE_TOUCH_RAW_MAX		1023
#define   EVE_TOUCH_RZ_NONE		0x7fff
#define   EVE_TOUCH_SCREEN_NONE		0x80008000
#define EVE_REG_SPI_WIDTH		0x302188	/* log2 of the data lines */
#define   EVE_SPI_EXTRA_DUMMY		BIT(2)
#define EVE_REG_CMDB_SPACE		0x302574
#define   EVE_CMDB_EMPTY		0xffc
#define   EVE_CMDB_FAULT		GENMASK(1, 0)
#define EVE_REG_CMDB_WRITE		0x302578
#define EVE_REG_ADAPTIVE_FRAMERATE	0x30257c	/* BT81x */
#define EVE_REG_UNDERRUN		0x30260c	/* BT817/8 */
#define EVE_REG_PCLK_FREQ		0x302614	/* BT817/8 */
#define   EVE_PCLK_FREQ_RANGE		GENMASK(11, 10)
#define   EVE_PCLK_FREQ_MULTIPLIER	GENMASK(9, 4)
#define   EVE_PCLK_FREQ_DIVISOR		GENMASK(3, 0)
#define EVE_REG_COPRO_PATCH_PTR		0x309162	/* BT81x; 16 bits */

/* Co-processor commands, and the words that follow each. */
#define EVE_CMD_MEMCRC			0xffffff18	/* address, length, result */
#define EVE_CMD_MEMWRITE		0xffffff1a	/* address, length, data */
#define EVE_CMD_MEMSET			0xffffff1b	/* address, byte, length */
#define EVE_CMD_MEMZERO			0xffffff1c	/* address, length */
#define EVE_CMD_MEMCPY			0xffffff1d	/* to, from, length */
#define EVE_CMD_SNAPSHOT2		0xffffff37	/* format, address, y and x, h and w */

/* Formats of bitmaps. */
#define EVE_FORMAT_RGB565		7
#define EVE_FORMAT_EXTENDED		31		/* BT81x; see EVE_DL_EXT_FORMAT() */
#define EVE_FORMAT_ASTC_8X8		0x93b7
#define EVE_ASTC_ALIGN			64		/* the strictest reading of the guides */

/* Display list words. Sizes are split between a word and its _H companion. */
#define EVE_MAX_SIZE			2047		/* of a bitmap, either way */
#define EVE_DL(op, fields)		((u32)(op) << 24 | (fields))
#define EVE_DL_DISPLAY			EVE_DL(0x00, 0)
#define EVE_DL_BITMAP_SOURCE(address)	EVE_DL(0x01, address)
#define EVE_DL_LAYOUT(format, stride, h) \
	EVE_DL(0x07, (format) << 19 | ((stride) & 0x3ff) << 9 | ((h) & 0x1ff))
#define EVE_DL_LAYOUT_H(stride, h)	EVE_DL(0x28, (stride) >> 10 << 2 | (h) >> 9)
#define EVE_DL_EXT_FORMAT(format)	EVE_DL(0x2e, format)
#define EVE_DL_SIZE(w, h)		EVE_DL(0x08, ((w) & 0x1ff) << 9 | ((h) & 0x1ff))
#define EVE_DL_SIZE_H(w, h)		EVE_DL(0x29, (w) >> 9 << 2 | (h) >> 9)
/* A bitmap's pixel is (A x + B y + C, D x + E y + F), from the vertex; 256 is 1.0. */
#define EVE_DL_TRANSFORM_A(factor)	EVE_DL(0x15, (factor) & 0x1ffff)
#define EVE_DL_TRANSFORM_B(factor)	EVE_DL(0x16, (factor) & 0x1ffff)
#define EVE_DL_TRANSFORM_C(offset)	EVE_DL(0x17, offset)
#define EVE_DL_TRANSFORM_D(factor)	EVE_DL(0x18, (factor) & 0x1ffff)
#define EVE_DL_TRANSFORM_E(factor)	EVE_DL(0x19, (factor) & 0x1ffff)
#define EVE_DL_TRANSFORM_F(offset)	EVE_DL(0x1a, offset)
#define EVE_DL_BEGIN_BITMAPS		EVE_DL(0x1f, 1)
#define EVE_DL_END			EVE_DL(0x21, 0)
#define EVE_DL_CLEAR			EVE_DL(0x26, 7)
#define EVE_DL_VERTEX_FORMAT(bits)	EVE_DL(0x27, bits)
#define EVE_DL_VERTEX2F(x, y)		EVE_DL(0x40, ((x) & 0x7fff) << 15 | ((y) & 0x7fff))

#endif
