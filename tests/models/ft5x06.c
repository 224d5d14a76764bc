// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of the FocalTech FT5x06 touch controller.
 */

#include <linux/unaligned.h>

#include "ft5x06.h"
#include "touch-chip.h"

#define ADDRESS			0x38
#define RECORDS			5
#define RECORD_SIZE		6
#define FRAME_SIZE		0x3f
#define MONITOR_SCAN_NS		(40 * NSEC_PER_MSEC)
#define BLANK_FROM_NS		(700 * NSEC_PER_MSEC)
#define BLANK_FOR_NS		(20 * NSEC_PER_MSEC)
#define IDLE_AFTER_NS		(100 * NSEC_PER_MSEC)
#define WAIT_MONITOR_SCAN	TOUCH_CHIP_WAIT_OWN

/* What mainline's driver waits after reset, and the maker whose axes it swaps. */
#define PLAIN_START_MS		300
#define PLAIN_SWAPPING_MAKER	0x59

#define REG_MODE		0x00
#define REG_COUNT		0x02
#define REG_RECORDS		0x03
#define REG_SETTINGS		0x80
#define REG_AUTO_MONITOR	0x86
#define REG_MONITOR_DELAY	0x87
#define REG_CALIBRATION		0xa0
#define REG_CHIP_ID		0xa3
#define REG_IRQ_MODE		0xa4
#define REG_POWER		0xa5
#define REG_FIRMWARE		0xa6
#define REG_MAKER_ID		0xa8

enum { POWER_ACTIVE, POWER_MONITOR, POWER_HIBERNATE = 3 };
enum { IDLE_READ_SOUND, IDLE_READ_GARBAGE, IDLE_READ_RESETS };

struct ft_switches {
	u32 irq_mode, first_read, startup_rubbish, hold_irq, all_ff, beyond_count, bad_up;
	u32 repeat_id, off_panel, weight, chip_id, maker_id, firmware;
	u32 range_x, range_y, far_edge, up_first, idle_read;
};

struct ft_model {
	struct touch_chip chip;
	struct ft_switches sw;
	u64 interrupt_mode, idle_reads;
	bool was_read, has_frame;
	u64 last_frame;
	u64 idle_from;		/* unless a finger is down */
	u8 pointer;
	u8 reg[256];
};

/* As logged from a real chip after reset. */
static const u8 ft_rubbish[][4] = {
	{ 0x0a, 0x69, 0x4c, 0xaa }, { 0x04, 0xc4, 0xa2, 0x8a }, { 0x84, 0x3c, 0xa0, 0xe8 },
	{ 0x8f, 0xdf, 0x9d, 0xe5 }, { 0x8e, 0x8c, 0x55, 0x54 }, { 0x02, 0x1b, 0x9d, 0xbe },
};

static struct ft_model *to_ft(struct model *m)
{
	return container_of(m, struct ft_model, chip.model);
}

static void ft_blank_frame(struct ft_model *ft)
{
	memset(ft->reg, 0, REG_RECORDS);
	memset(ft->reg + REG_RECORDS, 0xff, FRAME_SIZE - REG_RECORDS);
}

static void ft_reset(struct model *m)
{
	/* As read from a real chip. */
	static const u8 settings[] = {
		0x2d, 0x2d, 0x12, 0x14, 0x11, 0xa0, 0x01, 0x05, 0x00, 0x1e, 0x00, 0x01,
	};
	static const u8 state[] = {
		0x13, 0x00, 0x02, 0x54, 0x01, 0x00, 0x0b, 0x01,
		0x79, 0x01, 0x0c, 0x00, 0x00, 0x01, 0x01, 0x0a,
	};
	struct ft_model *ft = to_ft(m);

	memset(ft->reg, 0, sizeof(ft->reg));
	ft_blank_frame(ft);
	memcpy(ft->reg + REG_SETTINGS, settings, sizeof(settings));
	memcpy(ft->reg + REG_CALIBRATION, state, sizeof(state));
	ft->interrupt_mode = ft->sw.irq_mode;
	ft->was_read = !ft->sw.first_read;
	ft->has_frame = false;
	ft->last_frame = m->now;
	ft->idle_from = m->now + IDLE_AFTER_NS;
	ft->pointer = 0;
}

static bool ft_monitoring(const struct ft_model *ft)
{
	u64 idle = ft->chip.model.now - ft->last_frame;

	return ft->reg[REG_POWER] == POWER_MONITOR ||
	       (ft->reg[REG_AUTO_MONITOR] && !ft->reg[REG_COUNT] &&
		idle >= (u64)ft->reg[REG_MONITOR_DELAY] * NSEC_PER_SEC);
}

static void ft_put_record(struct ft_model *ft, u32 index, struct touch_chip_contact c)
{
	u8 *record = ft->reg + REG_RECORDS + index * RECORD_SIZE;

	put_unaligned_be16(c.event << 14 | (c.x & 0xfff), record);
	put_unaligned_be16(c.id << 12 | (c.y & 0xfff), record + 2);
	memset(record + 4, ft->sw.weight, 2);
}

/* The pixels along one of the sensor's axes. */
static u32 ft_pixels(const struct ft_model *ft, bool is_x)
{
	return max(is_x == !ft->chip.swap_xy ? ft->chip.width : ft->chip.height, 1U);
}

static u32 ft_range(const struct ft_model *ft, bool is_x)
{
	return (is_x ? ft->sw.range_x : ft->sw.range_y) ?: ft_pixels(ft, is_x);
}

static u16 ft_scale(const struct ft_model *ft, u32 pixel, bool is_x)
{
	if (ft->sw.far_edge && pixel + 1 == ft_pixels(ft, is_x))
		return ft_range(ft, is_x);

	return DIV_ROUND_UP(pixel * ft_range(ft, is_x), ft_pixels(ft, is_x));
}

static struct touch_chip_contact ft_place(const struct ft_model *ft, struct touch_chip_contact c)
{
	c.x = ft_scale(ft, c.x, true);
	c.y = ft_scale(ft, c.y, false);

	return c;
}

static struct touch_chip_contact ft_corrupt_up(const struct ft_model *ft,
					       struct touch_chip_contact c)
{
	if (ft->sw.bad_up == 1) {
		swap(c.x, c.y);
	} else if (ft->sw.bad_up == 2) {
		c.x ^= 0xaaa;
		c.y ^= 0x555;
	}

	return c;
}

static void ft_fill_unused(struct ft_model *ft, u32 index)
{
	for (; index < RECORDS; index++) {
		struct touch_chip_contact ghost = {
			index, TOUCH_CHIP_STAYS, 111 + 50 * index, 333 - 50 * index
		};

		if (ft->sw.beyond_count == 1)
			memset(ft->reg + REG_RECORDS + index * RECORD_SIZE, 0, RECORD_SIZE);
		else if (ft->sw.beyond_count == 2)
			ft_put_record(ft, index, ghost);
	}
}

/* The first "down" of the records in use go behind the others. */
static void ft_move_ups_first(struct ft_model *ft, u32 down, u32 used)
{
	u8 *records = ft->reg + REG_RECORDS, moved[RECORDS * RECORD_SIZE];
	u32 down_len = down * RECORD_SIZE, up_len = (used - down) * RECORD_SIZE;

	memcpy(moved, records, down_len);
	memmove(records, records + down_len, up_len);
	memcpy(records + up_len, moved, down_len);
}

static void ft_report(struct model *m, const struct touch_chip_contact *contact, u32 count)
{
	struct ft_model *ft = to_ft(m);
	struct touch_chip_contact c;
	u32 i, used;

	ft_blank_frame(ft);
	for (i = 0; i < count && contact[i].event != TOUCH_CHIP_LIFTS; i++) {
		bool last = i + 1 == count || contact[i + 1].event == TOUCH_CHIP_LIFTS;

		c = ft_place(ft, contact[i]);
		if (ft->sw.off_panel && last)
			c.x += max(ft_range(ft, true), ft_range(ft, false));
		ft_put_record(ft, i, c);
	}

	used = i;
	if (ft->sw.repeat_id && used && count < RECORDS) {
		c = ft_place(ft, contact[0]);
		c.x = c.x > 100 ? c.x - 100 : c.x + 100;
		ft_put_record(ft, used++, c);
	}
	ft->reg[REG_COUNT] = used;

	for (; i < count; i++)
		ft_put_record(ft, used++, ft_corrupt_up(ft, ft_place(ft, contact[i])));
	if (ft->sw.up_first)
		ft_move_ups_first(ft, ft->reg[REG_COUNT], used);
	ft_fill_unused(ft, used);

	ft->chip.frames++;
	ft->has_frame = true;
	ft->last_frame = m->now;
	ft->idle_from = m->now + IDLE_AFTER_NS;
	ft->reg[REG_POWER] = POWER_ACTIVE;
}

static u8 ft_rubbish_at(u8 address)
{
	u32 offset = (u8)(address - REG_RECORDS);

	if (address < REG_RECORDS)
		return address == REG_COUNT ? RECORDS : 0;

	return ft_rubbish[offset / RECORD_SIZE % ARRAY_SIZE(ft_rubbish)][offset % RECORD_SIZE % 4];
}

static u8 ft_read_register(const struct ft_model *ft, u8 address)
{
	u64 age = ft->chip.model.now - ft->chip.started;

	if (ft->sw.all_ff || (!ft->was_read && ft->sw.first_read == 2))
		return 0xff;
	if (!ft->was_read)
		return ft_rubbish_at(address);
	if (address < FRAME_SIZE && !ft->has_frame && ft->sw.startup_rubbish)
		return age - BLANK_FROM_NS < BLANK_FOR_NS ? 0 : ft_rubbish_at(address);

	switch (address) {
	case REG_CHIP_ID:
		return ft->sw.chip_id;
	case REG_IRQ_MODE:
		return ft->interrupt_mode;
	case REG_POWER:
		return ft_monitoring(ft) ? POWER_MONITOR : POWER_ACTIVE;
	case REG_FIRMWARE:
		return ft->sw.firmware;
	case REG_MAKER_ID:
		return ft->sw.maker_id;
	default:
		return ft->reg[address];
	}
}

/* A finger on the glass, and at another place in each read. */
static u8 ft_garbage_at(const struct ft_model *ft, u8 address)
{
	u32 x = (u32)ft->idle_reads * 277 % ft_range(ft, true);
	u32 y = (u32)ft->idle_reads * 173 % ft_range(ft, false);
	const u8 frame[] = { 0, 0, 1, TOUCH_CHIP_STAYS << 6 | x >> 8, x, y >> 8, y };

	return address < sizeof(frame) ? frame[address] : 0xff;
}

static void ft_read(struct ft_model *ft, u8 *data, size_t len)
{
	struct model *m = &ft->chip.model;
	bool idle = ft->was_read && ft->pointer < FRAME_SIZE && !ft->reg[REG_COUNT] &&
		    m->now >= ft->idle_from;
	bool garbage = idle && ft->sw.idle_read == IDLE_READ_GARBAGE;
	size_t i;

	ft->idle_reads += idle;
	for (i = 0; i < len; i++, ft->pointer++)
		data[i] = model_reply(m, ft->pointer, garbage ? ft_garbage_at(ft, ft->pointer) :
								ft_read_register(ft, ft->pointer));
	ft->was_read = true;
	if (idle && ft->sw.idle_read == IDLE_READ_RESETS)
		touch_chip_restart(&ft->chip);
}

static void ft_write_register(struct ft_model *ft, u8 address, u8 value)
{
	struct model *m = &ft->chip.model;

	if (address == 0xbc || address == 0xfc) {
		model_violation(m, "flash-command", "write to upgrade register 0x%02x", address);
	} else if ((address == REG_MODE && value) || (address == REG_IRQ_MODE && value > 1) ||
		   (address == REG_POWER && value > POWER_MONITOR && value != POWER_HIBERNATE)) {
		model_violation(m, "register-value", "0x%02x to register 0x%02x", value, address);
	} else if (address == REG_POWER && value == POWER_HIBERNATE) {
		if (!ft->chip.reset_wired)
			model_violation(m, "hibernate-without-reset", "nothing can wake the chip");
		ft->chip.asleep = true;
	} else if (address == REG_IRQ_MODE) {
		ft->interrupt_mode = value;
	} else if (address == REG_MODE || address == REG_POWER ||
		   (address >= REG_SETTINGS && address <= REG_CALIBRATION)) {
		ft->reg[address] = value;
	} else {
		model_violation(m, "read-only", "write to register 0x%02x", address);
	}
}

static bool ft_i2c_message(struct model *m, u8 address, bool read, u8 *data, size_t len,
			   bool stop)
{
	struct ft_model *ft = to_ft(m);
	size_t i;

	if (!touch_chip_addressed(&ft->chip, address == ADDRESS, len))
		return false;
	if (!touch_chip_ready(&ft->chip) || ft->chip.asleep)
		return touch_chip_deaf(&ft->chip, read, data, len);
	if (!len)
		return true;

	if (!read) {
		ft->pointer = data[0];
		for (i = 1; i < len && ft->was_read; i++)
			ft_write_register(ft, ft->pointer++, data[i]);
		return true;
	}

	if (ft->pointer <= REG_RECORDS && ft->pointer + len > REG_RECORDS)
		touch_chip_hold(&ft->chip, false);
	ft_read(ft, data, len);
	return true;
}

static int ft_pin_read(struct model *m, unsigned int pin)
{
	struct ft_model *ft = to_ft(m);

	/* A raw report gets its pulse in either mode. */
	if (pin == TOUCH_CHIP_INT_N && (ft->sw.hold_irq || !ft->interrupt_mode) &&
	    !ft->chip.held_until)
		return ft->reg[REG_COUNT] && !ft->chip.asleep ? 0 : MODEL_FLOATING;

	return touch_chip_pin_read(m, pin);
}

static int ft_touch(struct model *m, u32 id, u32 x, u32 y)
{
	struct ft_model *ft = to_ft(m);
	bool idle = ft->chip.scan_due == MODEL_NEVER;
	int err = touch_chip_touch(m, id, x, y);

	if (!err && idle && ft_monitoring(ft))
		ft->chip.scan_due = m->now + model_wait(m, WAIT_MONITOR_SCAN, MONITOR_SCAN_NS);

	return err;
}

static int ft_touch_raw(struct model *m, const u8 *report, size_t len)
{
	struct ft_model *ft = to_ft(m);

	if (!len || len > FRAME_SIZE)
		return -EINVAL;
	if (!touch_chip_ready(&ft->chip) || ft->chip.asleep)
		return -EAGAIN;

	ft_blank_frame(ft);
	memcpy(ft->reg, report, len);
	ft->has_frame = true;
	ft->idle_from = m->now + IDLE_AFTER_NS;
	touch_chip_hold(&ft->chip, true);
	touch_chip_pulse(&ft->chip);
	return 0;
}

static void ft_site_name(struct model *m, u32 site, char *buf, size_t size)
{
	snprintf(buf, size, "register 0x%02x", site);
}

/* Mainline ignores the count, and acts on every record whose event is not 3. */
static bool ft_lie_corrupts_record(const struct ft_model *ft, u32 index)
{
	const struct model *m = &ft->chip.model;
	u32 at = REG_RECORDS + index * RECORD_SIZE;

	if (index >= TOUCH_CHIP_PLAIN_FINGERS)
		return model_lie_changes(m, at, 0xc0, 0xff);

	/* Bit 7 low turns "stays" into "lands". The first record is empty only when all are. */
	if (!index && model_lie_changes(m, at, 0x80, 0xff))
		return false;

	return model_lie_hits(m, at, 0xc0) || model_lie_changes_field(m, at + 2, 0xf0, 0x10) ||
	       model_lie_changes_position(m, at, at + 1, 0x0f, ft_range(ft, true) - 1) ||
	       model_lie_changes_position(m, at + 2, at + 3, 0x0f, ft_range(ft, false) - 1);
}

/* The id registers are not reliable, so there is no id to hide. */
static u32 ft_lie_harms(struct model *m)
{
	const struct ft_model *ft = to_ft(m);
	u8 maker = model_lie_stuck(m, REG_MAKER_ID, ft->sw.maker_id);
	u32 i;

	for (i = 0; i < RECORDS; i++)
		if (ft_lie_corrupts_record(ft, i))
			return MODEL_HARMS_TOUCH;

	/* One finger takes four bytes, and the event of each other record. */
	if (model_lie_garbles(m, 4 + RECORDS - 1) ||
	    touch_chip_starts_late(&ft->chip, PLAIN_START_MS) ||
	    (maker != ft->sw.maker_id && maker == PLAIN_SWAPPING_MAKER))
		return MODEL_HARMS_TOUCH;

	return 0;
}

static const char *const ft_waits[] = TOUCH_CHIP_WAITS("monitor-scan");

static const struct touch_chip_kind ft_kind = {
	.reset_ms = 5,
	.ids = 16,
	.fingers = RECORDS,
	.reset = ft_reset,
	.report = ft_report,
};

static void ft_init(struct model *m)
{
	struct ft_model *ft = to_ft(m);

	touch_chip_init(&ft->chip, &ft_kind);
	ft->chip.ready_ms = 300;
	ft->chip.scan_us = 8000;
	ft->sw = (struct ft_switches) {
		.irq_mode = 1, .first_read = 1, .startup_rubbish = 1, .weight = 0xff,
		.chip_id = 0x55, .maker_id = 0x79, .firmware = 0x0b,
	};
}

#define SWITCH(name, max)	{ #name, offsetof(struct ft_model, sw.name), max }

static const struct model_switch ft_switches[] =
	TOUCH_CHIP_SWITCHES(SWITCH(irq_mode, 1), SWITCH(first_read, 2),
			    SWITCH(startup_rubbish, 1), SWITCH(hold_irq, 1),
			    SWITCH(all_ff, 1), SWITCH(beyond_count, 2),
			    SWITCH(bad_up, 2), SWITCH(repeat_id, 1),
			    SWITCH(off_panel, 1), SWITCH(weight, 255),
			    SWITCH(chip_id, 255), SWITCH(maker_id, 255),
			    SWITCH(firmware, 255), SWITCH(range_x, 4095),
			    SWITCH(range_y, 4095), SWITCH(far_edge, 1),
			    SWITCH(up_first, 1), SWITCH(idle_read, IDLE_READ_RESETS));

static const struct model_counter ft_counters[] =
	TOUCH_CHIP_COUNTERS({ "interrupt_mode", offsetof(struct ft_model, interrupt_mode) },
			    { "idle_reads", offsetof(struct ft_model, idle_reads) });

const struct model_ops ft5x06_model_ops = {
	.name = "ft5x06",
	.size = sizeof(struct ft_model),
	.pins = touch_chip_pins,
	.switches = ft_switches,
	.counters = ft_counters,
	.waits = ft_waits,
	.init = ft_init,
	.power = touch_chip_power,
	.next_event = touch_chip_next_event,
	.advance = touch_chip_advance,
	.pin_write = touch_chip_pin_write,
	.pin_read = ft_pin_read,
	.i2c_message = ft_i2c_message,
	.touch = ft_touch,
	.lift = touch_chip_lift,
	.touch_raw = ft_touch_raw,
	.fault = touch_chip_fault,
	.site_name = ft_site_name,
	.lie_harms = ft_lie_harms,
};
