/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What every chip model looks like from outside: pins, buses, glass, fingers.
 *
 * Models compile in the kernel, where they run under a spinlock, and on the
 * host. So they never allocate, sleep, use floating point or keep much on the
 * stack. They share nothing with the drivers.
 */

#ifndef MODEL_H
#define MODEL_H

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

#define MODEL_NEVER		(~0ULL)
#define MODEL_FLOATING		(-1)
#define MODEL_MAX_PIXELS	(1024 * 1024)
#define MODEL_MAX_SITES		1024
#define MODEL_SLOW_FACTOR	3

/* What a lie takes from a plain driver. */
#define MODEL_HARMS_ID		0x1
#define MODEL_HARMS_PICTURE	0x2
#define MODEL_HARMS_TOUCH	0x4

struct model;

/* A u32 in the chip's state that picks a reading of an unconfirmed fact. */
struct model_switch {
	const char *name;
	size_t offset;
	u32 max;
};

/* A u64 in the chip's state, listed by "rig stats". */
struct model_counter {
	const char *name;
	size_t offset;
};

enum {
	MODEL_LIE_NONE,
	MODEL_LIE_STUCK_LOW,	/* bit "bit" of the byte at "site" reads as 0 */
	MODEL_LIE_STUCK_HIGH,	/* or as 1 */
	MODEL_LIE_SLOW,		/* wait number "site" takes three times as long */
	MODEL_LIE_GARBLE,	/* one in "rate" bytes read is random, but never the id */
};

/*
 * One way in which a chip departs from its datasheet. Every model has the
 * switches lie, lie_site, lie_bit, lie_rate and lie_seed for these.
 *
 * A site is a place that a byte is read from: a byte of a register, of a reply
 * or of a report. Bulk memory has only a few. Each model's header lists its own.
 *
 * A host that keeps to a documented delay breaks no rule when the chip is slow:
 * what it sends in the extra time is lost without a violation.
 */
struct model_lie {
	u32 kind;
	u32 site;
	u32 bit;
	u32 rate;
	u32 seed;
};

struct model_spi_transfer {
	const u8 *tx;		/* NULL: the host sends zeros, or does not drive */
	u8 *rx;			/* NULL: the host does not listen */
	size_t len;
	u32 hz;
	u8 lanes;		/* 1, 2 or 4 */
	u8 mode;		/* 0 to 3 */
};

struct model_glass {
	u32 *pixels;		/* the caller's; 0xRRGGBB, row after row */
	u32 width;
	u32 height;
	u32 light;		/* 0 is dark, 255 the brightest */
};

/*
 * Only name, size and init are required. Call the hooks through the model_*()
 * functions where there is one, and call model_run_until() first.
 */
struct model_ops {
	const char *name;
	size_t size;		/* of the state, which starts with struct model */
	const char *const *pins;		/* ends with NULL */
	const struct model_switch *switches;	/* ends with an empty entry */
	const struct model_counter *counters;	/* likewise */
	const char *const *waits;		/* what a host may wait for; ends with NULL */

	/* Give the switches their defaults. The state is zeroed and unpowered. */
	void (*init)(struct model *m);
	/* Switches, counters and pin levels outlast a power cycle. */
	void (*power)(struct model *m, bool on);
	/* When a pin or the UART may next change by itself, or MODEL_NEVER. */
	u64 (*next_event)(struct model *m);
	/* Do what is due by m->now. */
	void (*advance)(struct model *m);

	/* A level is 0, 1 or MODEL_FLOATING, which is how every pin starts. */
	void (*pin_write)(struct model *m, unsigned int pin, int level);
	int (*pin_read)(struct model *m, unsigned int pin);

	void (*spi_select)(struct model *m, bool selected);
	/* Starts at m->now, which the model moves on by the time on the wire. */
	void (*spi_transfer)(struct model *m, const struct model_spi_transfer *t);

	/* One message, ended by STOP or by a repeated START. False: no ACK. */
	bool (*i2c_message)(struct model *m, u8 address, bool read, u8 *data,
			    size_t len, bool stop);

	/* A byte whose stop bit ends at m->now. */
	void (*uart_write)(struct model *m, u8 byte, u32 baud);
	/* The next byte that has wholly arrived by m->now, or -1. */
	int (*uart_read)(struct model *m, u32 baud);

	/* What the panel shows now, whether or not it is lit. */
	void (*glass)(struct model *m, struct model_glass *glass);

	/* Positions are pixels of the glass. These return 0 or an errno. */
	int (*touch)(struct model *m, u32 id, u32 x, u32 y);
	int (*lift)(struct model *m, u32 id);
	int (*touch_raw)(struct model *m, const u8 *report, size_t len);
	/* Something that happens once. -ENOENT for a name it does not know. */
	int (*fault)(struct model *m, const char *name, u32 arg);

	/* Describe a site, for messages. */
	void (*site_name)(struct model *m, u32 site, char *buf, size_t size);
	/* Whether the byte at a site is part of the chip's id. */
	bool (*site_is_id)(struct model *m, u32 site);
	/*
	 * MODEL_HARMS_* for m->lie: whether it hides the chip's id, or takes the
	 * picture or touch from a plain driver. That is one which sends the
	 * vendor's start-up sequence and pixels, and reads touch as mainline does.
	 * Touch means up to two fingers, with ids 0 and 1, at their exact positions.
	 */
	u32 (*lie_harms)(struct model *m);
};

struct model {
	const struct model_ops *ops;
	u64 now;		/* nanoseconds; never goes back */
	u64 bytes;		/* on its bus, both ways, counted by the model */
	u64 transactions;
	u64 violations;
	const char *rule;	/* the last one broken */
	char detail[120];

	struct model_lie lie;
	u64 lies_told;		/* bytes changed and waits stretched */
	u32 garble_count;	/* bytes that could have been garbled */
	u32 waits_begun;	/* a bit for each of ops->waits */
	u32 num_sites;		/* may be zeroed, to start afresh */
	u32 sites[MODEL_MAX_SITES];	/* those read so far, each once */
	u16 site_hint[256];	/* by hash, where in sites[] to look first */
};

/* The switches that every model has, besides ops->switches. */
extern const struct model_switch model_lie_switches[];

/* Set up zeroed memory of ops->size bytes. The chip is left unpowered. */
void model_init(struct model *m, const struct model_ops *ops);
/* Move time on, through each event on the way. An earlier time does nothing. */
void model_run_until(struct model *m, u64 now);
/* Returns 0, -ENOENT or -ERANGE. */
int model_set(struct model *m, const char *name, u32 value);
/* Returns the index of the pin, or -ENOENT. */
int model_find_pin(const struct model *m, const char *name);
/* Returns 0 or -ENOENT. */
int model_count(const struct model *m, const char *name, u64 *value);

/* Every byte that the host reads passes through here. Returns what the host gets. */
u8 model_reply(struct model *m, u32 site, u8 byte);
/* The same for bulk memory: byte i has the site base + (first + i) % period. */
void model_reply_bulk(struct model *m, u32 base, u32 period, u32 first, u8 *data, size_t len);
/* Begin a wait that honestly takes "time", in any unit. Returns how long it takes. */
u64 model_wait(struct model *m, u32 wait, u64 time);

/* For lie_harms(): a bit of "mask" is stuck, in the byte at "site". */
bool model_lie_hits(const struct model *m, u32 site, u8 mask);
/* Likewise, and at the other level than it has in "truth". */
bool model_lie_changes(const struct model *m, u32 site, u8 mask, u8 truth);
/* Likewise in a field that varies, but in which only the bits of "ones" are ever set. */
bool model_lie_changes_field(const struct model *m, u32 site, u8 mask, u8 ones);
/* Likewise in a number of up to "most": the bits of "mask" at site "high", then site "low". */
bool model_lie_changes_position(const struct model *m, u32 high, u32 low, u8 mask, u32 most);
/* What the stuck bit, if any, makes of "truth" at "site". */
u8 model_lie_stuck(const struct model *m, u32 site, u8 truth);
bool model_lie_slows(const struct model *m, u32 wait);
/* Garbling corrupts more than one in a hundred readings of that many bytes. */
bool model_lie_garbles(const struct model *m, u32 bytes);

/* Count a broken rule; "rule" is a short constant name, such as "spi-too-fast". */
__printf(3, 4)
void model_violation(struct model *m, const char *rule, const char *fmt, ...);

#endif
