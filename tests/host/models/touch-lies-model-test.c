// SPDX-License-Identifier: GPL-2.0-only
/*
 * The lies of the I2C touch models. Their verdicts on each stuck bit and slow
 * wait are held against a plain driver, which reads the chip as mainline does.
 */

#include "model-pins.h"
#include "models/ft5x06.h"
#include "models/ili2130.h"

#define FT		0x38
#define ILI		0x41
#define SLOTS		64

struct point {
	u32 down, x, y;
};

/* What a plain driver has told user space. */
struct input {
	u32 slots, slot;
	bool swapped;
	u8 range[8];
	struct point point[SLOTS];
};

struct plain_driver {
	const struct model_ops *chip;
	bool (*probe)(struct input *in);
	void (*interrupt)(struct input *in);
};

/* Between them these set and clear every bit of a position. */
static const struct point places[] = {
	{ 1, 0, 0 }, { 1, 511, 255 }, { 1, 512, 256 }, { 1, 799, 479 }, { 1, 267, 161 },
	{ 1, 533, 319 }, { 1, 3, 7 }, { 1, 100, 50 },
};

#define STEPS		(2 * ARRAY_SIZE(places) + 4)

/* The input core stays on the last slot when it is given one that it lacks. */
static void report(struct input *in, u32 id, struct point p)
{
	if (id < in->slots)
		in->slot = id;
	in->point[in->slot] = p.down ? p : (struct point) { };
}

static bool ft_read(u8 address, u8 *data, size_t len)
{
	return I2C_WRITE(FT, address) && chip_i2c_read(FT, data, len);
}

static bool ft_probe(struct input *in)
{
	u8 maker;

	chip_wait(300 * MS);
	if (!ft_read(0x00, &maker, 1) || !ft_read(0xa8, &maker, 1))
		return false;
	in->slots = 5;
	in->swapped = maker == 0x59;

	return true;
}

static void ft_interrupt(struct input *in)
{
	u8 frame[33];

	ft_read(0x00, frame, sizeof(frame));
	for (const u8 *r = frame + 3; r < frame + sizeof(frame); r += 6) {
		struct point p = { r[0] >> 6 != 1, get_unaligned_be16(r) & 0xfff,
				   get_unaligned_be16(r + 2) & 0xfff };

		if (in->swapped)
			swap(p.x, p.y);
		if (r[0] >> 6 != 3)
			report(in, r[2] >> 4, p);
	}
}

static bool ili_ask(u8 command, u8 *reply, size_t len)
{
	if (!I2C_WRITE(ILI, command))
		return false;
	chip_wait(5 * MS);

	return chip_i2c_read(ILI, reply, len);
}

static bool ili_probe(struct input *in)
{
	u8 reply[32];

	chip_wait(1000 * MS);
	if (!ili_ask(0x42, reply, 3) || reply[0] == 3 || !ili_ask(0x61, reply, 32) ||
	    !ili_ask(0x21, in->range, 8) || !ili_ask(0x20, reply, 15))
		return false;
	in->slots = reply[8];

	return in->slots <= 40;
}

static void ili_interrupt(struct input *in)
{
	u8 packet[64];

	chip_i2c_read(ILI, packet, sizeof(packet));
	if (packet[0] != 0x48 || packet[61] > in->slots)
		return;

	memset(in->point, 0, sizeof(in->point));
	for (const u8 *r = packet + 1; r < packet + 1 + 5 * packet[61]; r += 5)
		if (r[0] & 0x40)
			report(in, r[0] & 0x3f, (struct point) { 1, get_unaligned_le16(r + 1),
								 get_unaligned_le16(r + 3) });
}

static const struct plain_driver ft = { &ft5x06_model_ops, ft_probe, ft_interrupt };
static const struct plain_driver ili = { &ili2130_model_ops, ili_probe, ili_interrupt };

/* Each finger visits every place. They lift in turn, land together and lift together. */
static void move_fingers(size_t step)
{
	size_t n = ARRAY_SIZE(places);

	if (step < 2 * n) {
		chip_touch(step / n, places[step % n].x, places[step % n].y);
	} else if (step < 2 * n + 2) {
		chip_lift(step - 2 * n);
	} else if (step == 2 * n + 2) {
		chip_touch(0, 1, 1);
		chip_touch(1, 2, 2);
	} else {
		chip_lift(0);
		chip_lift(1);
	}
}

/* Use the chip under one lie, and note what user space knows after each step. */
static void run(const struct plain_driver *driver, struct model_lie lie, struct input *seen)
{
	struct input in = { };

	memset(seen, 0, STEPS * sizeof(*seen));
	chip_new(driver->chip);
	chip->lie = lie;
	chip_power(true);
	if (!driver->probe(&in))
		return;

	for (size_t step = 0; step < STEPS; step++) {
		move_fingers(step);
		for (int frame = 0; frame < 2 && chip_await_edge(130 * MS); frame++)
			driver->interrupt(&in);
		memcpy(seen[step].point, in.point, sizeof(in.point));
		memcpy(seen[step].range, in.range, sizeof(in.range));
	}
}

static void check_verdict(const struct plain_driver *driver, struct model_lie lie,
			  const struct input *honest)
{
	static struct input seen[STEPS];
	bool harmed;

	run(driver, lie, seen);
	harmed = memcmp(seen, honest, sizeof(seen));
	if (harmed != !!(chip_harms() & MODEL_HARMS_TOUCH))
		CHECK_MSG(false, "lie %u at 0x%x, bit %u, is %s", lie.kind, lie.site, lie.bit,
			  harmed ? "harmful" : "harmless");
}

static void check_verdicts(const struct plain_driver *driver, u32 want_sites)
{
	static struct input honest[STEPS];
	static u32 sites[MODEL_MAX_SITES];
	u32 i, bit, kind, count;

	run(driver, (struct model_lie) { }, honest);
	CHECK(honest[STEPS - 5].point[0].down && honest[STEPS - 5].point[1].down);
	count = chip->num_sites;
	CHECK_EQ(count, want_sites);
	memcpy(sites, chip->sites, sizeof(sites));

	for (i = 0; i < count; i++)
		for (kind = MODEL_LIE_STUCK_LOW; kind <= MODEL_LIE_STUCK_HIGH; kind++)
			for (bit = 0; bit < 8; bit++)
				check_verdict(driver, (struct model_lie) { kind, sites[i], bit },
					      honest);
	for (i = 0; driver->chip->waits[i]; i++)
		check_verdict(driver, (struct model_lie) { MODEL_LIE_SLOW, i }, honest);
}

static void start(const struct plain_driver *driver)
{
	struct input in;

	chip_new(driver->chip);
	chip_power(true);
	CHECK(driver->probe(&in));
}

static void ft5x06_verdicts(void)
{
	check_verdicts(&ft, 34);
	CHECK(!strcmp(chip_site_name(0xa8), "register 0xa8"));
}

static void ili2130_verdicts(void)
{
	check_verdicts(&ili, 3 + 32 + 8 + 15 + 64);
	CHECK(!strcmp(chip_site_name(0x103d), "byte 61 of a report"));
}

static void slow_scans(void)
{
	start(&ft);
	chip_wait(6000 * MS);
	chip_slow("monitor-scan");
	chip_touch(0, 1, 1);
	CHECK(!chip_await_edge(119 * MS) && chip_await_edge(MS));

	start(&ili);
	chip_slow("scan");
	chip_touch(0, 1, 1);
	CHECK(!chip_await_edge(29 * MS) && chip_await_edge(MS));
}

static void garbling_spares_the_id(void)
{
	u8 reply[6];

	start(&ili);
	chip_garble(1, 1);
	ili_ask(0x61, reply, sizeof(reply));
	CHECK_BYTES(reply, 0x30, 0x21);
	CHECK(memcmp(reply + 2, BYTES(0x00, 0xf0, 0x00, 0x40), 4));
	CHECK_EQ(chip_harms(), MODEL_HARMS_TOUCH);
	chip_garble(700, 1);
	CHECK_EQ(chip_harms(), 0);
	chip_lie(MODEL_LIE_STUCK_LOW, 0x6101, 0);
	CHECK_EQ(chip_harms(), MODEL_HARMS_ID);
}

int main(void)
{
	RUN_CLEAN(ft5x06_verdicts);
	RUN_CLEAN(ili2130_verdicts);
	RUN_CLEAN(slow_scans);
	RUN_CLEAN(garbling_spares_the_id);

	return ktap_done();
}
