/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the SSD1963 driver asks of the kernel beyond pure helpers. board.c turns
 * it into register accesses, pin changes and time in the GPIO block's model.
 *
 * CONFIG_DRM_MIPI_DBI is not set here, so commands go through drivers/compat.
 */

#ifndef SSD1963_SERVICES_H
#define SSD1963_SERVICES_H

#include "../kernel.h"

struct device;
struct gpio_desc;

#define GFP_KERNEL		0
void *devm_kzalloc(struct device *dev, size_t size, int flags);

void writel(u32 value, void *reg);
u32 readl(const void *reg);
#define writel_relaxed		writel

enum pin_config_param { PIN_CONFIG_BIAS_PULL_DOWN, PIN_CONFIG_BIAS_PULL_UP };
#define pinconf_to_config_packed(param, arg)	((arg) << 8 | (param))
int gpiod_set_config(struct gpio_desc *desc, unsigned long config);
int gpiod_direction_input(struct gpio_desc *desc);
int gpiod_direction_output(struct gpio_desc *desc, int value);
#define STAR_HAVE_GPIOD_SET_INT
int gpiod_set_value_cansleep(struct gpio_desc *desc, int value);
int gpiod_get_value_cansleep(const struct gpio_desc *desc);
int gpiod_get_array_value_cansleep(unsigned int count, struct gpio_desc **descs, void *info,
				   unsigned long *values);

typedef s64 ktime_t;
ktime_t ktime_get(void);
#define ktime_add_ns(t, ns)	((t) + (ns))
#define ktime_add_ms(t, ms)	((t) + (ms) * NSEC_PER_MSEC)
#define ktime_sub(a, b)		((a) - (b))
#define ktime_to_ns(t)		(t)
#define ktime_us_delta(a, b)	(((a) - (b)) / NSEC_PER_USEC)
#define ktime_after(a, b)	((a) > (b))
#define ktime_before(a, b)	((a) < (b))

void ndelay(unsigned long ns);
#define udelay(us)		ndelay((us) * NSEC_PER_USEC)
void fsleep(unsigned long us);
void cond_resched(void);

/* There is one thread. */
#define mutex_init(lock)	((void)(lock))
#define mutex_lock(lock)	((void)(lock))
#define mutex_unlock(lock)	((void)(lock))

/* The sweep has real ones. */
#ifndef SWEEP_KERNEL_H
struct mutex { };
struct delayed_work { };
#endif

struct mipi_dbi {
	int cmdlock;
	int (*command)(struct mipi_dbi *dbi, u8 *cmd, u8 *param, size_t num);
	const u8 *read_commands;
};

enum {
	MIPI_DCS_NOP = 0x00,
	MIPI_DCS_SOFT_RESET = 0x01,
	MIPI_DCS_GET_POWER_MODE = 0x0a,
	MIPI_DCS_GET_ADDRESS_MODE = 0x0b,
	MIPI_DCS_GET_DISPLAY_MODE = 0x0d,
	MIPI_DCS_ENTER_SLEEP_MODE = 0x10,
	MIPI_DCS_ENTER_NORMAL_MODE = 0x13,
	MIPI_DCS_EXIT_INVERT_MODE = 0x20,
	MIPI_DCS_SET_DISPLAY_OFF = 0x28,
	MIPI_DCS_SET_DISPLAY_ON = 0x29,
	MIPI_DCS_SET_COLUMN_ADDRESS = 0x2a,
	MIPI_DCS_SET_PAGE_ADDRESS = 0x2b,
	MIPI_DCS_WRITE_MEMORY_START = 0x2c,
	MIPI_DCS_READ_MEMORY_START = 0x2e,
	MIPI_DCS_SET_ADDRESS_MODE = 0x36,
	MIPI_DCS_EXIT_IDLE_MODE = 0x38,
	MIPI_DCS_READ_DDB_START = 0xa1,
};

#endif
