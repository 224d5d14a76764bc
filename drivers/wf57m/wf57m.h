/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The Winstar WF57M: a display that takes drawing commands over SPI or a UART.
 *
 * Each file calls only those below it:
 *
 *	wf57m-drv.c			registers the two bus drivers
 *	wf57m-spi.c, wf57m-uart.c	the links: one command on the wire
 *	wf57m-probe.c			properties and registration
 *	wf57m-display.c			the display core's hooks
 *	wf57m-input.c			the input devices, and the keys
 *	wf57m-touch.c, wf57m-pwm.c	the touchscreen and the PWM pin
 *	wf57m-link.c			retries and shares the link
 *
 * wf57m-link.c calls back up through struct wf57m_link. The files below these
 * are pure functions, which also compile on the host:
 *
 *	wf57m-plan.c			which part of a frame to draw next
 *	wf57m-op.c			which shape draws it best
 *	wf57m-proto.c			commands as bytes
 *	wf57m-finger.c			touch and lift, from polls on SPI
 *	wf57m-reply.c			parses what the module sends
 */

#ifndef WF57M_H
#define WF57M_H

#include <linux/input.h>
#include <linux/input/touchscreen.h>
#include <linux/mod_devicetable.h>
#include <linux/mutex.h>
#include <linux/spi/spi.h>
#include <linux/workqueue.h>

#include "../common/star-axes.h"
#include "../common/star-calibration.h"
#include "../common/star-geometry.h"
#include "../display/star-display.h"
#include "wf57m-finger.h"
#include "wf57m-link.h"
#include "wf57m-plan.h"
#include "wf57m-proto.h"
#include "wf57m-reply.h"

#define WF57M_NAME		"star-tft-wf57m"

/* Shorter than the boot time, so that a check notices the silence of a reboot. */
#define WF57M_CHECK_MS		100

struct gpio_desc;
struct seq_file;
struct spi_driver;

/**
 * struct wf57m_touch - the touchscreen
 * @dev: the input device, or NULL if touch is switched off
 * @range: the range of the module's positions
 * @extent: the positions far beyond @range
 * @was_beyond: the last position was one of them
 * @props: the inversion and swapping that the touchscreen properties ask for
 * @glass: the axis ranges after those, but before rotation
 * @rotation: degrees by which the picture is turned clockwise
 * @calibration: if set, replaces all of those
 * @release: on the UART, ends a touch when its reports stop
 * @release_ms: how long a finger stays down after its last report
 * @finger: on SPI, the state of the polled finger
 */
struct wf57m_touch {
	struct input_dev *dev;
	struct star_touch_area range;
	struct star_touch_extent extent;
	bool was_beyond;
	struct touchscreen_properties props;
	struct star_touch_area glass;
	u32 rotation;
	struct star_calibration calibration;
	struct delayed_work release;
	u32 release_ms;
	struct wf57m_finger finger;
};

/**
 * struct wf57m_input - the keys
 * @keys: the four switches; NULL on SPI, which does not report them
 * @key_check: while a key is down, checks that the module still answers
 * @keycodes: the key code of each switch
 */
struct wf57m_input {
	struct input_dev *keys;
	struct delayed_work key_check;
	unsigned short keycodes[WF57M_KEYS];
};

struct wf57m_stats {
	unsigned long commands;
	unsigned long shapes[WF57M_SHAPE_TYPES];	/* excluding repaints */
	unsigned long repainted_screens;
	unsigned long touch_reports;
	unsigned long junk_bytes;
	unsigned long recovered_refusal;
	unsigned long recovered_silence;
	unsigned long recovered_bus;
	unsigned long resets;
};

/**
 * struct wf57m - one module
 * @display: the display core's state
 * @link: the constants and hooks of SPI or of the UART
 * @bus: the link's private state
 * @reset: the reset line, or NULL
 * @boot_ms: the time from power-on or reset to the first command
 * @timeout_ms: the longest that a command other than a fill may take
 * @plan: the planner's state
 * @ready_at: when the module will have booted
 * @probed: the start hook has run at least once
 * @lost_err: the error that the next start recovers from, or 0
 * @brightness: the backlight's level
 * @lock: serialises use of the link, and protects @running to @pwm
 * @running: the module is started, so input and PWM may use the link
 * @async_err: a link error that input or PWM met. The next display hook returns
 *	       it, so that the display core restarts the module.
 * @unanswered: without checks, how many commands in a row had no answer
 * @pwm: the PWM pin's settings; the frequency is 0 until the pin is first used
 * @touch: the touchscreen
 * @input: the keys
 * @stats: counters for debugfs
 *
 * Only the display hooks, which the core serialises, change @plan to @brightness.
 */
struct wf57m {
	struct star_display display;
	const struct wf57m_link *link;
	void *bus;
	struct gpio_desc *reset;
	u32 boot_ms;
	u32 timeout_ms;

	struct wf57m_plan *plan;
	ktime_t ready_at;
	bool probed;
	int lost_err;
	unsigned int brightness;

	struct mutex lock;	/* serialises use of the link */
	bool running;
	int async_err;
	unsigned int unanswered;
	struct wf57m_pwm_config pwm;

	struct wf57m_touch touch;
	struct wf57m_input input;
	struct wf57m_stats stats;
};

/* wf57m-probe.c */
extern const struct of_device_id wf57m_of_match[];
struct wf57m *wf57m_create(struct device *dev, const struct wf57m_link *link, void *bus);
int wf57m_register(struct wf57m *wf);

/* wf57m-display.c */
extern const struct star_display_funcs wf57m_display_funcs;

/* wf57m-input.c */
int wf57m_input_init(struct wf57m *wf);
int wf57m_input_register(struct wf57m *wf);
void wf57m_input_release_keys(struct wf57m *wf);
void wf57m_input_report(struct wf57m *wf, struct wf57m_reply reply);

/* wf57m-touch.c */
int wf57m_touch_init(struct wf57m *wf, struct device *dev);
void wf57m_touch_report(struct wf57m *wf, u16 x, u16 y);
void wf57m_touch_show_stats(struct wf57m *wf, struct seq_file *m);

/* wf57m-pwm.c, wf57m-spi.c, wf57m-uart.c: built only if the kernel has the subsystem */
int wf57m_pwm_register(struct wf57m *wf);
extern struct spi_driver wf57m_spi_driver;
int wf57m_uart_register(void);
void wf57m_uart_unregister(void);

#endif
