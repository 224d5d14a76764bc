/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The Winstar WF57M: a display that takes drawing commands over SPI or a UART.
 */

#ifndef WF57M_H
#define WF57M_H

#include <linux/input.h>
#include <linux/input/touchscreen.h>
#include <linux/mod_devicetable.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../display/star-display.h"
#include "wf57m-plan.h"
#include "wf57m-proto.h"
#include "wf57m-reply.h"

#define WF57M_NAME		"star-tft-wf57m"

/* A link's verdicts, which no bus driver gives of its own accord. */
#define WF57M_REFUSED		(-EBADMSG)
#define WF57M_SILENT		(-ENOLINK)

/* Short, so that a check falls within the time that the module takes to boot. */
#define WF57M_CHECK_MS		100

struct gpio_desc;
struct spi_driver;
struct wf57m;

/**
 * struct wf57m_link - SPI or the UART
 * @name: for the statistics
 * @silence: what silence looks like, and the wires to blame for it
 * @bustype: BUS_*, for the input devices
 * @connector_type: DRM_MODE_CONNECTOR_*
 * @retraces: shapes to draw again at each check
 * @send: Have a command carried out. Returns 0, %WF57M_REFUSED if it may be
 *	  sent again at once, %WF57M_SILENT, or the bus's error.
 * @read_touch: Fetch a touch report; returns as @send does. A link without this
 *		passes reports, and keys too, to wf57m_input_report().
 *
 * Both hooks are called with &wf57m.lock held.
 */
struct wf57m_link {
	const char *name;
	const char *silence;
	u16 bustype;
	int connector_type;
	unsigned int retraces;
	int (*send)(struct wf57m *wf, const struct wf57m_command *cmd, unsigned int timeout_ms);
	int (*read_touch)(struct wf57m *wf, u8 report[WF57M_TOUCH_SIZE]);
};

struct wf57m_input {
	struct input_dev *touch;
	struct touchscreen_properties props;
	struct delayed_work release;
	u32 release_ms;
	struct wf57m_finger finger;	/* when polling */
	struct input_dev *keys;
	struct delayed_work watch;	/* while a key is down */
	unsigned short keycodes[WF57M_KEYS];
};

struct wf57m_stats {
	unsigned long commands;
	unsigned long shapes[WF57M_TOOLS];	/* for frames, not retraced */
	unsigned long retraced_screens;
	unsigned long touch_reports;
	unsigned long junk_bytes;
	unsigned long recovered_refusal;
	unsigned long recovered_silence;
	unsigned long recovered_bus;
	unsigned long resets;
};

/**
 * struct wf57m - a module
 * @display: the screen
 * @link: how it is connected
 * @bus: the link's own state
 * @reset: optional
 * @boot_ms: from power or reset to the first command
 * @timeout_ms: the longest that a command other than a fill may take
 * @plan: the planner; only the display's hooks touch it, as with the next four
 * @ready_at: when the module will have booted
 * @probed: it has been started before
 * @lost_by: the error that the next start recovers from, or 0
 * @light: the backlight's level
 * @lock: serialises the link, and covers the next three
 * @running: the module is started, so input and PWM may use the link
 * @upset: an error that they met, for the display's next hook to act on
 * @wave: the PWM pin; its frequency is 0 until it is first used
 * @input: touch and keys
 * @stats: for debugfs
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
	int lost_by;
	unsigned int light;

	struct mutex lock;	/* see above */
	bool running;
	int upset;
	struct wf57m_wave wave;

	struct wf57m_input input;
	struct wf57m_stats stats;
};

/* wf57m-drv.c */
extern const struct of_device_id wf57m_of_match[];
int wf57m_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value);
struct wf57m *wf57m_create(struct device *dev, const struct wf57m_link *link, void *bus);
int wf57m_register(struct wf57m *wf);

/* wf57m-display.c */
extern const struct star_display_funcs wf57m_display_funcs;
int wf57m_set_wave(struct wf57m *wf, const struct wf57m_wave *wave);
int wf57m_read_touch(struct wf57m *wf, u8 report[WF57M_TOUCH_SIZE]);
int wf57m_ping(struct wf57m *wf);

/* wf57m-input.c */
int wf57m_input_init(struct wf57m *wf);
int wf57m_input_register(struct wf57m *wf);
void wf57m_input_report(struct wf57m *wf, struct wf57m_reply reply);

/* These exist only if the kernel has their subsystem. */
int wf57m_pwm_register(struct wf57m *wf);
extern struct spi_driver wf57m_spi_driver;
int wf57m_uart_register(void);
void wf57m_uart_unregister(void);

#endif
