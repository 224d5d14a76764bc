// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1963 model: the pins, and the timing of the 8080 bus.
 *
 * The datasheet draws pulse widths on CS and gives them in system clocks as
 * "typical". Here they are minima, and apply to WR and RD.
 */

#include "ssd1963-state.h"

#define CS_SETUP_NS		2
#define CS_READ_HOLD_NS		3
#define DC_SETUP_NS		1
#define DC_HOLD_NS		2
#define DATA_SETUP_NS		4
#define DATA_HOLD_NS		1
#define RESET_NS		(100 * NSEC_PER_USEC)

#define LINES(mask)		((u32)(mask) << SSDM_D0)
#define PULLED_UP		(BIT(SSDM_CS) | BIT(SSDM_WR) | BIT(SSDM_RD) | BIT(SSDM_RST))

static bool is_high(const struct ssdm *s, enum ssdm_pin pin)
{
	return s->bus.high & BIT(pin);
}

static u32 pulse_ns(const struct ssdm *s, u32 half_clocks, u32 least)
{
	u32 hz = s->count.system_hz;

	return max_t(u64, least, div_u64((u64)half_clocks * (NSEC_PER_SEC / 2) + hz - 1, hz));
}

static void check_contention(struct ssdm *s)
{
	const struct ssdm_bus *b = &s->bus;
	u32 lines = b->high & b->grounded;

	if (b->cycle == SSDM_READ_CYCLE)
		lines |= b->driven & LINES(0xffff) & ~b->grounded;
	if (lines)
		ssdm_violation(s, "contention", "both ends drive data lines %#06x",
			       lines >> SSDM_D0);
}

/* Follow a change of the system clock or the pixel format. */
void ssdm_bus_configure(struct ssdm *s)
{
	static const u16 unused[8] = {
		[SSDM_FORMAT_8] = 0xff00, [SSDM_FORMAT_9] = 0xfe00, [SSDM_FORMAT_12] = 0xf000,
	};
	struct ssdm_bus *b = &s->bus;

	b->write_ns = pulse_ns(s, 3, 13);
	b->read_low_ns = pulse_ns(s, 18, 80);
	b->read_high_ns = pulse_ns(s, 7, 30);
	b->grounded = LINES(unused[s->reg[SSDM_FORMAT][0]]);
	check_contention(s);
}

/* The chip takes no cycle for a while. */
void ssdm_bus_pause(struct ssdm *s, enum ssdm_wait wait, u64 ns)
{
	s->bus.ready_at = s->model.now + ns;
	s->bus.deaf_until = s->model.now + model_wait(&s->model, wait, ns);
}

static bool too_short(struct ssdm *s, const char *rule, u64 ns, u64 least)
{
	if (likely(ns >= least))
		return false;

	ssdm_violation(s, rule, "%llu ns where %llu are needed, at a system clock of %llu Hz",
		       ns, least, s->count.system_hz);
	return true;
}

/* Returns whether the chip is fit to take a cycle that begins now. */
static bool check_ready(struct ssdm *s)
{
	const struct ssdm_bus *b = &s->bus;
	u64 now = s->model.now;

	if (!is_high(s, SSDM_RST)) {
		ssdm_violation(s, "in-reset", "a bus cycle while RST is low");
		return false;
	}
	if (now < b->ready_at) {
		ssdm_violation(s, "too-early", "%llu ns of a reset or sleep command's wait remain",
			       b->ready_at - now);
		return false;
	}
	if (now < b->deaf_until) {
		/* The rest of a command that was lost is no fault of the host's. */
		s->mode.excused = true;
		return false;
	}
	if (now < b->free_at)
		return !too_short(s, b->last_cycle == SSDM_READ_CYCLE ? "read-high" : "write-high",
				  now - b->ended_at, b->free_at - b->ended_at);

	return true;
}

static void begin_cycle(struct ssdm *s, enum ssdm_cycle cycle)
{
	struct ssdm_bus *b = &s->bus;
	u64 now = s->model.now;

	too_short(s, "cs-setup", now - b->cs_at, CS_SETUP_NS);
	too_short(s, "dc-setup", now - b->dc_at, DC_SETUP_NS);
	b->corrupt = !check_ready(s);
	b->cycle = cycle;
	b->began_at = now;
}

static void end_cycle(struct ssdm *s, const char *rule, u32 low_ns, u32 high_ns)
{
	struct ssdm_bus *b = &s->bus;
	u64 now = s->model.now;

	b->last_low_ns = now - b->began_at;
	if (too_short(s, rule, b->last_low_ns, low_ns))
		b->corrupt = true;
	b->last_cycle = b->cycle;
	b->cycle = SSDM_NO_CYCLE;
	b->ended_at = now;
	b->free_at = now + high_ns;
}

static unsigned int pixel_cycle_bytes(const struct ssdm *s)
{
	return s->reg[SSDM_FORMAT][0] == SSDM_FORMAT_8 ? 1 : 2;
}

static void end_write(struct ssdm *s)
{
	struct ssdm_bus *b = &s->bus;
	u8 command = s->mode.command;
	bool data = is_high(s, SSDM_DC);
	bool pixel = data && (command == SSDM_WRITE || command == SSDM_WRITE_MORE);
	unsigned int bytes = pixel ? pixel_cycle_bytes(s) : 1;
	u32 floating = (BIT(SSDM_DC) | LINES(bytes == 2 ? 0xffff : 0xff)) & ~b->driven;
	u16 word = b->high >> SSDM_D0;

	end_cycle(s, "write-low", b->write_ns, b->write_ns);
	s->count.write_cycles++;
	s->model.bytes += bytes;
	if (too_short(s, "data-setup", s->model.now - b->data_at, DATA_SETUP_NS) || b->corrupt)
		return;
	if (unlikely(floating))
		ssdm_violation(s, "floating", "a write with D/C %s and data lines %#06x undriven",
			       floating & BIT(SSDM_DC) ? "undriven" : "driven",
			       floating >> SSDM_D0);

	if (unlikely(s->wake_reads)) {
		ssdm_violation(s, "deep-sleep", "a write in deep sleep");
	} else if (pixel) {
		s->count.pixel_bytes += bytes;
		ssdm_memory_write(s, word);
	} else if (data) {
		ssdm_parameter(s, word);
	} else {
		ssdm_command(s, word);
	}
}

static bool reading_memory(const struct ssdm *s)
{
	return s->mode.command == SSDM_READ || s->mode.command == SSDM_READ_MORE;
}

static u16 fetch(struct ssdm *s)
{
	u16 word;

	if (s->wake_reads) {
		s->wake_reads--;
		return ssdm_tell(s, SSDM_SITE_NO_REPLY, 0);
	}
	if (!is_high(s, SSDM_DC)) {
		ssdm_violation(s, "bad-read", "a read with D/C low");
		return 0;
	}
	if (!reading_memory(s)) {
		word = ssdm_reply(s);
		return ssdm_tell(s, SSDM_SITE_HIGH_BYTE, s->sw.read_high_byte) << 8 | word;
	}

	s->model.bytes += pixel_cycle_bytes(s) - 1;
	word = ssdm_memory_read(s);

	return s->model.now < s->mode.readable_at ? ~word : word;
}

static u64 access_ns(struct ssdm *s)
{
	u32 ns = max(s->sw.access_ns, reading_memory(s) ? s->sw.memory_access_ns : 0);

	return model_wait(&s->model, SSDM_WAIT_ACCESS, ns);
}

static void begin_read(struct ssdm *s)
{
	struct ssdm_bus *b = &s->bus;

	begin_cycle(s, SSDM_READ_CYCLE);
	if (b->last_cycle == SSDM_WRITE_CYCLE &&
	    too_short(s, "write-before-read", b->last_low_ns, b->read_low_ns))
		b->corrupt = true;
	check_contention(s);
	s->count.read_cycles++;
	s->model.bytes++;
	b->valid_at = s->model.now + access_ns(s);
	b->out = b->corrupt ? 0 : fetch(s);
}

static void strobe_changed(struct ssdm *s, enum ssdm_cycle cycle, bool high)
{
	struct ssdm_bus *b = &s->bus;

	if (high) {
		if (b->cycle != cycle)
			return;
		if (cycle == SSDM_WRITE_CYCLE)
			end_write(s);
		else
			end_cycle(s, "read-low", b->read_low_ns, b->read_high_ns);
	} else if (is_high(s, SSDM_CS)) {
		return;
	} else if (!(b->high & (BIT(SSDM_WR) | BIT(SSDM_RD)))) {
		ssdm_violation(s, "both-strobes", "WR and RD are low together");
		b->corrupt = true;
	} else if (cycle == SSDM_WRITE_CYCLE) {
		begin_cycle(s, cycle);
	} else {
		begin_read(s);
	}
}

static void cs_changed(struct ssdm *s, bool high)
{
	struct ssdm_bus *b = &s->bus;

	if (!high) {
		b->cs_at = s->model.now;
		if (!is_high(s, SSDM_WR) || !is_high(s, SSDM_RD))
			ssdm_violation(s, "cs-setup", "CS fell after the strobe");
	} else if (b->cycle) {
		ssdm_violation(s, "cs-hold", "CS rose before the strobe");
		b->cycle = SSDM_NO_CYCLE;
	} else if (b->last_cycle == SSDM_READ_CYCLE) {
		too_short(s, "cs-hold", s->model.now - b->ended_at, CS_READ_HOLD_NS);
	}
}

static void dc_changed(struct ssdm *s)
{
	struct ssdm_bus *b = &s->bus;

	b->dc_at = s->model.now;
	if (b->cycle)
		ssdm_violation(s, "dc-setup", "D/C changed while a strobe was low");
	else if (b->last_cycle)
		too_short(s, "dc-hold", s->model.now - b->ended_at, DC_HOLD_NS);
}

static void rst_changed(struct ssdm *s, bool high)
{
	struct ssdm_bus *b = &s->bus;
	u64 now = s->model.now;

	if (high) {
		too_short(s, "reset-too-short", now - b->rst_at, RESET_NS);
		ssdm_bus_pause(s, SSDM_WAIT_RESET, (u64)s->sw.reset_us * NSEC_PER_USEC);
	} else {
		b->rst_at = now;
		s->count.resets++;
		ssdm_reset(s, true);
	}
}

static void data_changed(struct ssdm *s, u32 line)
{
	struct ssdm_bus *b = &s->bus;

	b->data_at = s->model.now;
	if (unlikely(b->data_at - b->ended_at < DATA_HOLD_NS) && b->last_cycle)
		ssdm_violation(s, b->last_cycle == SSDM_READ_CYCLE ? "contention" : "data-hold",
			       "a data line changed as the strobe rose");
	if (unlikely(b->grounded & line || b->cycle == SSDM_READ_CYCLE) && b->driven & line)
		check_contention(s);
}

void ssdm_pin_write(struct model *m, unsigned int pin, int level)
{
	struct ssdm *s = to_ssdm(m);
	struct ssdm_bus *b = &s->bus;
	u32 bit = BIT(pin);
	u32 driven = level == MODEL_FLOATING ? 0 : bit;
	u32 high = driven ? (level ? bit : 0) : bit & PULLED_UP;
	u32 moved = (b->high & bit) ^ high;
	u32 turned = (b->driven & bit) ^ driven;

	b->high ^= moved;
	b->driven ^= turned;
	if (!s->powered)
		return;

	if (pin >= SSDM_D0) {
		if (moved | turned)
			data_changed(s, bit);
	} else if (!moved) {
		return;
	} else if (pin == SSDM_WR || pin == SSDM_RD) {
		strobe_changed(s, pin == SSDM_WR ? SSDM_WRITE_CYCLE : SSDM_READ_CYCLE, high);
	} else if (pin == SSDM_DC) {
		dc_changed(s);
	} else if (pin == SSDM_CS) {
		cs_changed(s, high);
	} else if (pin == SSDM_RST) {
		rst_changed(s, high);
	} else {
		ssdm_bl_e_changed(s, high);
	}
}

int ssdm_pin_read(struct model *m, unsigned int pin)
{
	const struct ssdm *s = to_ssdm(m);
	const struct ssdm_bus *b = &s->bus;

	if (!s->powered || pin < SSDM_D0)
		return MODEL_FLOATING;
	if (b->grounded & BIT(pin))
		return 0;
	if (b->cycle != SSDM_READ_CYCLE || !is_high(s, SSDM_RST))
		return MODEL_FLOATING;

	return !!(LINES(b->out) & BIT(pin)) ^ (m->now < b->valid_at);
}

u64 ssdm_next_event(struct model *m)
{
	const struct ssdm_bus *b = &to_ssdm(m)->bus;

	if (b->cycle == SSDM_READ_CYCLE && m->now < b->valid_at)
		return b->valid_at;

	return MODEL_NEVER;
}
