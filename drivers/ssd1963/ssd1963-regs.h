/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The SSD1963's commands beyond MIPI DCS, from Solomon's datasheet, rev 1.6.
 *
 * Commands and parameters take one bus cycle a byte on DB7-0, whatever the
 * width of the bus, high byte first. Reads have no dummy cycle.
 */

#ifndef SSD1963_REGS_H
#define SSD1963_REGS_H

#include <linux/bits.h>

#define SSD1963_MAX_WIDTH		864
#define SSD1963_MAX_HEIGHT		480

/* MIPI_DCS_GET_POWER_MODE */
#define SSD1963_POWER_IDLE		BIT(6)
#define SSD1963_POWER_PARTIAL		BIT(5)
#define SSD1963_POWER_DISPLAY_ON	BIT(2)

/* MIPI_DCS_GET_DISPLAY_MODE */
#define SSD1963_DISPLAY_SCROLLING	BIT(7)
#define SSD1963_DISPLAY_INVERTED	BIT(5)

/* MIPI_DCS_SET_ADDRESS_MODE; these three act at scan-out, not on memory. */
#define SSD1963_ADDRESS_BGR		BIT(3)
#define SSD1963_ADDRESS_FLIP_X		BIT(1)
#define SSD1963_ADDRESS_FLIP_Y		BIT(0)

#define SSD1963_SET_LCD_MODE		0xb0
#define SSD1963_GET_LCD_MODE		0xb1
#define SSD1963_LCD_24_BIT		BIT(5)
#define SSD1963_LCD_LATCH_RISING	BIT(2)
#define SSD1963_LCD_HSYNC_HIGH		BIT(1)
#define SSD1963_LCD_VSYNC_HIGH		BIT(0)
/* In the second byte. The datasheet no longer lists this bit, but vendors' code sets it. */
#define SSD1963_LCD_TTL			BIT(7)

#define SSD1963_SET_HORI_PERIOD		0xb4
#define SSD1963_GET_HORI_PERIOD		0xb5
#define SSD1963_SET_VERT_PERIOD		0xb6
#define SSD1963_GET_VERT_PERIOD		0xb7
#define SSD1963_MAX_TOTAL		2048
#define SSD1963_MAX_SYNC		128

#define SSD1963_SET_GPIO_CONF		0xb8
#define SSD1963_GET_GPIO_CONF		0xb9
#define SSD1963_GPIO_MASK		0x0f
/* In the second byte: GPIO0 does not follow sleep. */
#define SSD1963_GPIO0_PLAIN		BIT(0)
#define SSD1963_SET_GPIO_VALUE		0xba

#define SSD1963_SET_POST_PROC		0xbc
#define SSD1963_GET_POST_PROC		0xbd

/* PWM = PLL / 65536 / (first byte + 1); the second is the duty in 256ths. */
#define SSD1963_SET_PWM_CONF		0xbe
#define SSD1963_GET_PWM_CONF		0xbf
#define SSD1963_PWM_DUTY_BYTE		1
#define SSD1963_PWM_ENABLE		BIT(0)

#define SSD1963_SET_DBC_CONF		0xd0
#define SSD1963_GET_DBC_CONF		0xd1
#define SSD1963_DBC_MANUAL_OFF		BIT(6)

#define SSD1963_SET_PLL			0xe0
#define SSD1963_PLL_ENABLE		BIT(0)
#define SSD1963_PLL_SYSTEM_CLOCK	BIT(1)

/* VCO = reference * (M + 1), PLL = VCO / (N + 1) */
#define SSD1963_SET_PLL_MN		0xe2
#define SSD1963_GET_PLL_MN		0xe3
#define SSD1963_PLL_N_MASK		0x1f
#define SSD1963_PLL_MN_APPLY		BIT(2)

#define SSD1963_GET_PLL_STATUS		0xe4
#define SSD1963_PLL_LOCKED		BIT(2)

/* pixel clock = PLL * (value + 1) / 2^20 */
#define SSD1963_SET_LSHIFT_FREQ		0xe6
#define SSD1963_GET_LSHIFT_FREQ		0xe7
#define SSD1963_LSHIFT_BITS		20

#define SSD1963_SET_PIXEL_INTERFACE	0xf0
#define SSD1963_GET_PIXEL_INTERFACE	0xf1
#define SSD1963_PIXEL_8_BIT		0
#define SSD1963_PIXEL_16_BIT_565	3

#endif
