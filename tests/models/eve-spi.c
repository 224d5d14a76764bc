// SPDX-License-Identifier: GPL-2.0-only
/*
 * EVE's SPI port: framing, speed limits, and the time that bytes take.
 */

#include "eve-chip.h"

#define MAX_HZ			30000000
#define FT81X_QUAD_MAX_HZ	25000000
#define BOOT_MAX_HZ		11000000
#define WIDTH_SECOND_DUMMY	BIT(2)
#define RST_PULSE		0x68
#define CMDB_WRITE		(EVEM_REGS + 4 * R_CMDB_WRITE)

/* The part of a transfer that has crossed the wire. */
struct evem_wire {
	const struct model_spi_transfer *t;
	u64 start;
	size_t done;
};

static void evem_wire_pass(struct evem *e, struct evem_wire *w, size_t len)
{
	w->done += len;
	e->model.now = w->start + div_u64((u64)w->done * (8 / w->t->lanes) * NSEC_PER_SEC,
					  w->t->hz);
	evem_advance(&e->model);
}

static u8 evem_wire_byte(const struct evem_wire *w, size_t i)
{
	return w->t->tx ? w->t->tx[w->done + i] : 0;
}

static void evem_flip_bits(struct evem *e, u8 *data, u32 len, u32 hz, u32 limit)
{
	u32 every = max(e->sw.bad_every, 1U);
	u64 at;

	if (!limit || hz <= limit)
		return;

	for (at = every - 1 - min(e->spi.clean_bytes, every - 1); at < len; at += every)
		data[at] ^= 0x10;
	e->spi.clean_bytes = every - 1 - (at - len);
}

static u32 evem_read_limit(const struct evem *e)
{
	u64 hz = e->sw.bad_read_hz;

	return hz ? min_t(u64, hz + evem_spi_drive(e) * e->sw.drive_gain_hz, U32_MAX) : 0;
}

static bool evem_answers(const struct evem *e)
{
	const struct evem_power *p = &e->power;

	if (!p->clock_hz)
		return false;

	return p->booted || e->now >= p->answers_from;
}

static bool evem_may_access(struct evem *e, bool write)
{
	const struct evem_power *p = &e->power;
	u32 address = e->spi.address;

	if (e->now < p->commands_from || (p->state == EVEM_ACTIVE && e->now < p->access_from)) {
		evem_violation(e, "too-early", "access to 0x%06x, %llu ns too soon", address,
			       max(p->commands_from, p->access_from) - e->now);
		return false;
	}
	if (e->now < p->deaf_until)
		return false;
	if (write && !evem_running(e)) {
		evem_violation(e, "write-asleep", "write to 0x%06x while not running", address);
		return false;
	}
	if (!evem_answers(e))
		return false;
	if (address >= EVEM_DL && address < EVEM_RING && (address & 3)) {
		evem_violation(e, "register-align", "access at 0x%06x", address);
		return false;
	}

	return true;
}

static void evem_decode_header(struct evem *e)
{
	struct evem_spi *s = &e->spi;

	s->address = (s->header[0] & 0x3f) << 16 | s->header[1] << 8 | s->header[2];
	s->count = 0;
	s->fill = 0;
	s->word = 0;
	s->phase = EVEM_IGNORE;

	switch (s->header[0] >> 6) {
	case 0:
		if (!s->address && e->power.state != EVEM_ACTIVE)
			evem_host_command(e, 0, 0);
		else
			s->phase = EVEM_DUMMY;
		break;
	case 1:
		s->phase = EVEM_HOST;
		break;
	case 2:
		s->to_queue = s->address == CMDB_WRITE;
		s->room = evem_copro_space(e);
		if (evem_may_access(e, true))
			s->phase = EVEM_WRITE;
		break;
	default:
		evem_violation(e, "spi-framing", "first byte 0x%02x", s->header[0]);
	}
}

static void evem_take_header(struct evem *e, struct evem_wire *w)
{
	struct evem_spi *s = &e->spi;
	size_t i, len = min_t(size_t, w->t->len - w->done, 3 - s->count);

	for (i = 0; i < len; i++)
		s->header[s->count++] = evem_wire_byte(w, i);
	e->count.header_bytes += len;
	evem_wire_pass(e, w, len);
	if (s->count == 3)
		evem_decode_header(e);
}

static void evem_take_dummy(struct evem *e, struct evem_wire *w)
{
	struct evem_spi *s = &e->spi;

	e->count.header_bytes++;
	evem_wire_pass(e, w, 1);
	if (++s->count == (s->width & WIDTH_SECOND_DUMMY ? 2 : 1))
		s->phase = evem_may_access(e, false) ? EVEM_READ : EVEM_IGNORE;
}

static u32 evem_ram_run(const struct evem *e, const struct evem_wire *w)
{
	return min_t(size_t, w->t->len - w->done, EVEM_RAM_SIZE - e->spi.address);
}

static void evem_write_ram(struct evem *e, struct evem_wire *w)
{
	u32 address = e->spi.address, len = evem_ram_run(e, w);
	u32 scanned = evem_scanned(e, address, len);

	evem_copro_check_race(e, address, len, true);
	if (w->t->tx)
		memcpy(e->ram + address, w->t->tx + w->done, len);
	else
		memset(e->ram + address, 0, len);
	evem_flip_bits(e, e->ram + address, len, w->t->hz, e->sw.bad_write_hz);
	evem_ram_mark(e, address, len, true);

	e->count.pixel_bytes += len;
	e->count.spi_hz = w->t->hz;
	e->spi.address += len;
	e->copro.host_wrote = true;
	e->spi.writing_ram = true;
	evem_wire_pass(e, w, len);
	e->spi.writing_ram = false;
	/* A swap may have come while the bytes were on their way. */
	evem_count_write(e, scanned | evem_scanned(e, address, len));
}

static void evem_read_ram(struct evem *e, struct evem_wire *w)
{
	u32 len = evem_ram_run(e, w);

	evem_copro_check_race(e, e->spi.address, len, false);
	if (w->t->rx) {
		memcpy(w->t->rx + w->done, e->ram + e->spi.address, len);
		evem_reply_ram(e, e->spi.address, w->t->rx + w->done, len);
	}
	e->spi.address += len;
	evem_wire_pass(e, w, len);
}

/* Words are latched whole, so that a counter cannot tear. */
static void evem_read_word(struct evem *e, struct evem_wire *w)
{
	struct evem_spi *s = &e->spi;
	u32 i, len = min_t(size_t, w->t->len - w->done, 4 - (s->address & 3));

	if (!s->fill || !(s->address & 3))
		s->word = evem_load(e, s->address & ~3);
	s->fill = 1;
	for (i = 0; i < len; i++, s->address++)
		if (w->t->rx)
			w->t->rx[w->done + i] = model_reply(&e->model, evem_site(e, s->address),
							    s->word >> 8 * (s->address & 3));
	evem_wire_pass(e, w, len);
}

static void evem_read(struct evem *e, struct evem_wire *w)
{
	const struct model_spi_transfer *t = w->t;
	size_t from = w->done;

	if (t->lanes > 1 && t->tx)
		evem_violation(e, "spi-contention", "the host drives the lines during a read");

	while (w->done < t->len) {
		if (e->spi.address < EVEM_RAM_SIZE)
			evem_read_ram(e, w);
		else
			evem_read_word(e, w);
	}

	e->count.read_bytes += t->len - from;
	if (t->rx)
		evem_flip_bits(e, t->rx + from, t->len - from, t->hz, evem_read_limit(e));
}

/* Store the bytes gathered, which end just before the present address. */
static void evem_flush_word(struct evem *e)
{
	struct evem_spi *s = &e->spi;
	u32 first = s->address - s->fill, shift = 8 * (first & 3);

	evem_store(e, first & ~3, s->word << shift, U32_MAX >> (32 - 8 * s->fill) << shift);
	s->fill = 0;
	s->word = 0;
}

static void evem_queue_word(struct evem *e)
{
	struct evem_spi *s = &e->spi;

	/* Space that came free during this write is space that the host gambled on. */
	if (s->room < 4 && !evem_copro_stopped(e)) {
		evem_violation(e, "fifo-overrun", "more commands than REG_CMDB_SPACE allowed");
		s->room = U32_MAX;
	}
	s->room -= 4;
	evem_copro_push(e, s->word);
	s->fill = 0;
	s->word = 0;
}

static void evem_write_word(struct evem *e, struct evem_wire *w)
{
	struct evem_spi *s = &e->spi;
	u32 missing = 4 - (s->to_queue ? s->fill : s->address & 3);
	u32 i, len = min_t(size_t, w->t->len - w->done, missing);

	for (i = 0; i < len; i++)
		s->word |= (u32)evem_wire_byte(w, i) << 8 * s->fill++;
	evem_wire_pass(e, w, len);

	if (s->to_queue || s->address >= EVEM_RING)
		e->count.command_bytes += len;
	else if (s->address >= EVEM_REGS)
		e->count.register_bytes += len;
	else
		e->count.list_bytes += len;

	if (!s->to_queue)
		s->address += len;
	if (len < missing)
		return;

	if (s->to_queue)
		evem_queue_word(e);
	else
		evem_flush_word(e);
}

/* Whether the chip can make sense of these bytes at all. */
static bool evem_check_wire(struct evem *e, const struct model_spi_transfer *t)
{
	u32 lanes = 1 << (e->spi.width & 3);
	u32 limit = lanes == 4 && !evem_is_bt81x(e) ? FT81X_QUAD_MAX_HZ : MAX_HZ;

	if (t->mode) {
		evem_violation(e, "spi-mode", "SPI mode %u", t->mode);
	} else if (t->hz > limit) {
		evem_violation(e, "spi-too-fast", "%u Hz; the limit is %u", t->hz, limit);
	} else if (t->hz >= BOOT_MAX_HZ && !e->power.booted) {
		evem_violation(e, "spi-boot-speed", "%u Hz before the end of boot", t->hz);
	} else if (t->lanes != lanes) {
		/* Without PD_N, a host can only try a reset in each width. */
		if (t->len != 3 || !t->tx || t->tx[0] != RST_PULSE || e->spi.count)
			evem_violation(e, "spi-lanes", "%u lanes; the chip uses %u", t->lanes,
				       lanes);
	} else {
		return true;
	}

	return false;
}

void evem_spi_transfer(struct model *m, const struct model_spi_transfer *t)
{
	struct evem_wire w = { .t = t, .start = m->now };
	struct evem *e = to_evem(m);
	struct evem_spi *s = &e->spi;

	if (!t->len || !t->hz || !t->lanes)
		return;

	m->bytes += t->len;
	if (s->phase != EVEM_IGNORE && !evem_check_wire(e, t))
		s->phase = EVEM_IGNORE;

	while (w.done < t->len) {
		size_t from = w.done;

		switch (s->phase) {
		case EVEM_HEADER:
			evem_take_header(e, &w);
			break;
		case EVEM_DUMMY:
			evem_take_dummy(e, &w);
			break;
		case EVEM_READ:
			evem_read(e, &w);
			continue;
		case EVEM_WRITE:
			if (s->address < EVEM_RAM_SIZE)
				evem_write_ram(e, &w);
			else
				evem_write_word(e, &w);
			break;
		case EVEM_HOST:
			evem_violation(e, "spi-framing", "host command of more than 3 bytes");
			s->phase = EVEM_IGNORE;
			break;
		case EVEM_IGNORE:
			evem_wire_pass(e, &w, t->len - w.done);
			break;
		}

		/* Only now, since rx and tx may be one buffer. */
		if (t->rx)
			memset(t->rx + from, e->sw.idle_miso ? 0xff : 0, w.done - from);
	}
}

static void evem_end_transaction(struct evem *e)
{
	struct evem_spi *s = &e->spi;

	if (s->phase == EVEM_HEADER && s->count)
		evem_violation(e, "spi-framing", "transaction of %u bytes", s->count);
	else if (s->phase == EVEM_HOST && s->header[2])
		evem_violation(e, "spi-framing", "host command ends with 0x%02x", s->header[2]);
	else if (s->phase == EVEM_HOST)
		evem_host_command(e, s->header[0], s->header[1]);
	else if (s->phase == EVEM_WRITE && s->fill && s->to_queue)
		evem_violation(e, "fifo-partial", "%u bytes left over", s->fill);
	else if (s->phase == EVEM_WRITE && s->fill)
		evem_flush_word(e);
}

void evem_spi_select(struct model *m, bool selected)
{
	struct evem *e = to_evem(m);
	struct evem_spi *s = &e->spi;

	if (selected == s->selected)
		return;

	s->selected = selected;
	if (selected) {
		m->transactions++;
		s->phase = e->power.state == EVEM_OFF || e->power.pd_low ? EVEM_IGNORE :
									     EVEM_HEADER;
		s->count = 0;
		s->width = e->reg[R_SPI_WIDTH];
	} else {
		evem_end_transaction(e);
		s->phase = EVEM_IGNORE;
		evem_advance(m);
	}
}
