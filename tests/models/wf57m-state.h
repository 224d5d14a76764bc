/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of the WF57M model share.
 */

#ifndef MODEL_WF57M_STATE_H
#define MODEL_WF57M_STATE_H

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "wf57m.h"

#define WFM_WIDTH		320
#define WFM_HEIGHT		240
#define WFM_PIXELS		(WFM_WIDTH * WFM_HEIGHT)
#define WFM_MAX_ANSWERS		8
#define WFM_OUT_BYTES		256
#define WFM_REPORT_BYTES	5
#define WFM_TEXT_HEADER		12
#define WFM_TEXT_MAX		40

enum wfm_pin { WFM_RST, WFM_SPI_INT };

enum wfm_command {
	WFM_TEXT	= 0x31,
	WFM_PICTURE	= 0x32,
	WFM_PIXEL	= 0x33,
	WFM_LINE	= 0x34,
	WFM_RECTANGLE	= 0x35,
	WFM_ERASE	= 0x36,
	WFM_PWM		= 0x37,
	WFM_SLEEP	= 0x38,
	WFM_BACKLIGHT	= 0x39,
	WFM_FREE_FLASH	= 0x3a,
	WFM_LOADER	= 0x3f,
	WFM_ERASE_ICONS	= 0x41,
	WFM_NAME	= 0x46,
	WFM_LOADER_STEP	= 0x5e,
	WFM_CALIBRATE	= 0x7e,
};

enum wfm_answer { WFM_ACK, WFM_NAK, WFM_NO_ANSWER, WFM_SAY_NAME, WFM_SAY_FREE };

enum wfm_wait {
	WFM_WAIT_BOOT, WFM_WAIT_PIXEL, WFM_WAIT_LINE, WFM_WAIT_RECTANGLE, WFM_WAIT_ERASE,
	WFM_WAIT_TEXT, WFM_WAIT_COMMAND, WFM_WAIT_ACK, WFM_WAIT_REPORT, WFM_WAIT_COUNT
};

/* Either touch site is followed by those of the report's other bytes. */
enum wfm_site {
	WFM_SITE_BUSY		= 0x0100,
	WFM_SITE_ANSWER		= 0x0600,
	WFM_SITE_SPI_TOUCH	= 0x0a00,
	WFM_SITE_EVENT		= 0x4000,
	WFM_SITE_UART_TOUCH	= 0x4100,
	WFM_SITE_QUERY		= 0x4600,
};

struct wfm_switches {
	u32 fill, end_included, line_end_differs, equal, clip;
	u32 erase_colour, erase_icons, black_icons, stale_icon, depth;
	u32 sleep_inverted, boot_backlight;
	u32 command_us, pixel_ns, boot_ms, reset_us;
	u32 parser_timeout_ms, checks_header, naks_bad_frames, cs_resets;
	u32 queue, ack_early, ack_cuts_in, queries;
	u32 spi_mode, byte_gap_ns, shares_cs, busy_poll, touch_poll, status_bits;
	u32 miso_idle, idle_touch, spi_int, touch_ms, resting;
	u32 range_x, range_y, busy_late_us, spi_max_hz, ack_delay_ms, ack_pause_ms;
};

struct wfm_counters {
	u64 commands, pixels, lines, rectangles, erases, texts, settings, queries;
	u64 pixel_bytes, naks, bad_frames, skipped_bytes;
	u64 busy_polls, touch_polls, touch_reports, resets, went_dark;
	u64 backlight, asleep, pwm_on, pwm_frequency, pwm_duty;
};

struct wfm_parser {
	u8 frame[256];
	u32 len;
	u64 last_at;
	bool early;		/* the frame began while the module was busy */
	bool excused;		/* bytes were ignored since the last good frame */
};

struct wfm_uart {
	struct {
		u64 due;
		enum wfm_answer what;
	} answers[WFM_MAX_ANSWERS];
	u32 pending;
	u64 answered_at;	/* when the last answer has wholly left */
	u8 out[WFM_OUT_BYTES];
	u16 site[WFM_OUT_BYTES];
	u64 arrives[WFM_OUT_BYTES];
	u32 head, tail;		/* run freely */
	u64 free_at;
};

struct wfm_spi {
	bool used;		/* this CS has had its command or poll */
	bool corrupt;		/* the rest of this CS is lost */
	u8 reply[WFM_REPORT_BYTES];
	u32 reply_left;
	u32 reply_site;		/* of its next byte */
	u64 byte_ended_at;
	bool raw_waiting;
	u8 raw[WFM_REPORT_BYTES];
};

struct wfm_finger {
	bool down, new_to_uart, new_to_spi;
	u32 id;
	u8 report[WFM_REPORT_BYTES];
	u64 report_at;		/* the earliest time for the next one */
};

struct wfm {
	struct model model;
	struct wfm_switches sw;
	struct wfm_counters count;
	struct wfm_parser parser;
	struct wfm_uart uart;
	struct wfm_spi spi;
	struct wfm_finger finger;
	bool powered, in_reset, lit;
	u64 reset_at, booted_at, silent_until, busy_until;
	u64 busy_shown_from;
	u32 to_refuse, to_leave_unanswered;
	u32 plotted;		/* pixels, by the command under way */
	bool layers_changed;	/* and the glass does not show it yet */
	u32 background[WFM_PIXELS], icons[WFM_PIXELS], shown[WFM_PIXELS];
};

static inline struct wfm *to_wfm(struct model *m)
{
	return container_of(m, struct wfm, model);
}

static inline bool wfm_running(const struct wfm *w)
{
	return w->powered && !w->in_reset && w->model.now >= w->booted_at;
}

static inline bool wfm_listening(const struct wfm *w)
{
	return wfm_running(w) && w->model.now >= w->silent_until;
}

static inline bool wfm_busy(const struct wfm *w)
{
	return w->model.now < w->busy_until;
}

static inline bool wfm_shows_busy(const struct wfm *w)
{
	return wfm_busy(w) && w->model.now >= w->busy_shown_from;
}

static inline u32 wfm_word(const u8 *p)
{
	return p[0] << 8 | p[1];
}

#define wfm_violation(w, ...)	model_violation(&(w)->model, __VA_ARGS__)

/* wf57m-commands.c */
int wfm_payload_len(u8 command);
bool wfm_parser_hears(struct wfm *w);
void wfm_bad_frame(struct wfm *w, const char *why);
enum wfm_answer wfm_execute(struct wfm *w, u8 command, const u8 *payload, u32 len);

/* wf57m-draw.c */
void wfm_draw_start_up(struct wfm *w);
bool wfm_draw(struct wfm *w, u8 command, const u8 *payload, u32 len);
void wfm_glass(struct model *m, struct model_glass *glass);
void wfm_watch_glass(struct wfm *w);

/* wf57m-lie.c */
extern const char *const wfm_waits[];
void wfm_site_name(struct model *m, u32 site, char *buf, size_t size);
u32 wfm_lie_harms(struct model *m);

/* wf57m-uart.c */
void wfm_uart_send(struct wfm *w, enum wfm_site site, const u8 *bytes, size_t len);
void wfm_uart_advance(struct model *m);
u64 wfm_uart_next_event(const struct wfm *w);
void wfm_uart_write(struct model *m, u8 byte, u32 baud);
int wfm_uart_read(struct model *m, u32 baud);

/* wf57m-spi.c */
void wfm_spi_select(struct model *m, bool selected);
void wfm_spi_transfer(struct model *m, const struct model_spi_transfer *t);

#endif
