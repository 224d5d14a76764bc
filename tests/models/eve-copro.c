// SPDX-License-Identifier: GPL-2.0-only
/*
 * EVE's co-processor. A command takes effect when its time is up, and not
 * before, so a host that does not wait for it gets the wrong result.
 */

#include "eve-chip.h"

#define RING_MASK		(EVEM_PAGE - 1)
#define FIRST_COMMAND		0xffffff00
#define PATCH_POINTER		0x162
#define PATCH_AFTER_BOOT	0x5a24
#define FAULT_TEXT		0x800
#define LIST_WORD_NS		200

#define CMD_DLSTART		0xffffff00
#define CMD_SWAP		0xffffff01
#define CMD_INTERRUPT		0xffffff02
#define CMD_MEMCRC		0xffffff18
#define CMD_MEMWRITE		0xffffff1a
#define CMD_MEMSET		0xffffff1b
#define CMD_MEMZERO		0xffffff1c
#define CMD_MEMCPY		0xffffff1d
#define CMD_INFLATE		0xffffff22
#define CMD_GETPTR		0xffffff23
#define CMD_COLDSTART		0xffffff32
#define CMD_SNAPSHOT2		0xffffff37
#define CMD_SYNC		0xffffff42
#define CMD_INFLATE2		0xffffff50

/* No speeds are published. These are assumptions, in bytes a microsecond. */
static const struct evem_profile {
	u32 fill, aligned_copy, bytewise;
	u32 start_ns;
	u32 inflate_slowdown;
} evem_profiles[] = {
	{ 200, 50, 7, 3000, 1 },
	{ 20, 5, 2, 10000, 2 },
};

/* With the command itself; 0 for one that is not known here. */
static u32 evem_command_words(const struct evem *e, u32 command)
{
	switch (command) {
	case CMD_DLSTART:
	case CMD_SWAP:
	case CMD_COLDSTART:
		return 1;
	case CMD_INTERRUPT:
	case CMD_INFLATE:
	case CMD_GETPTR:
		return 2;
	case CMD_MEMWRITE:
	case CMD_MEMZERO:
		return 3;
	case CMD_MEMCRC:
	case CMD_MEMSET:
	case CMD_MEMCPY:
		return 4;
	case CMD_SNAPSHOT2:
		return 5;
	case CMD_SYNC:
		return evem_is_bt81x(e) ? 1 : 0;
	case CMD_INFLATE2:
		return evem_is_bt81x(e) ? 3 : 0;
	default:
		return command < FIRST_COMMAND;
	}
}

static u32 evem_command_address(const u32 *word)
{
	return word[0] == CMD_SNAPSHOT2 ? word[2] : word[1];
}

/* Bytes that the command writes, or sums, from its address on. */
static u32 evem_command_length(const u32 *word)
{
	switch (word[0]) {
	case CMD_MEMSET:
	case CMD_MEMCPY:
		return word[3];
	case CMD_MEMCRC:
	case CMD_MEMWRITE:
	case CMD_MEMZERO:
		return word[2];
	case CMD_SNAPSHOT2:
		return evem_snapshot_bytes(word);
	default:
		return 0;
	}
}

static u32 evem_waiting(const struct evem *e, u32 from)
{
	return (e->reg[R_CMD_WRITE] - from) & RING_MASK;
}

static u32 evem_pop(struct evem_copro *c)
{
	u32 word = c->ring[c->fetch / 4];

	c->fetch = (c->fetch + 4) & RING_MASK;
	return word;
}

u32 evem_copro_space(const struct evem *e)
{
	return (e->reg[R_CMD_READ] - e->reg[R_CMD_WRITE] - 4) & RING_MASK;
}

bool evem_copro_stopped(const struct evem *e)
{
	return e->copro.faulted || e->copro.hung || (e->reg[R_CPURESET] & 1);
}

void evem_copro_reset(struct evem *e)
{
	struct evem_copro *c = &e->copro;

	memset(c, 0, offsetof(struct evem_copro, inflate));
	memset(c->vars, 0, sizeof(c->vars));
	put_unaligned_le16(PATCH_AFTER_BOOT, c->vars + PATCH_POINTER);
	c->due = MODEL_NEVER;
}

void evem_copro_kick(struct evem *e)
{
	struct evem_copro *c = &e->copro;

	if (c->due == MODEL_NEVER && !evem_copro_stopped(e) &&
	    (c->job != EVEM_FETCH || evem_waiting(e, c->fetch)))
		c->due = max(e->now, c->ready_at);
}

void evem_copro_hold(struct evem *e, bool held)
{
	struct evem_copro *c = &e->copro;

	c->due = MODEL_NEVER;
	if (held) {
		e->count.copro_resets++;
		c->job = EVEM_FETCH;
		c->words = 0;
		c->faulted = false;
		c->hung = c->hung_for_good;
		evem_video_suspend(e, false);
		return;
	}

	if (e->reg[R_CMD_READ] || e->reg[R_CMD_WRITE] || e->reg[R_CMD_DL])
		evem_violation(e, "copro-recovery", "reset ended with the pointers not zeroed");
	c->fetch = e->reg[R_CMD_READ] & ~3;
	c->ready_at = e->now + model_wait(&e->model, EVEM_WAIT_RESTART, EVEM_MS(e->sw.restart_ms));
	/* Nothing tells the host that a slow restart is still under way. */
	c->patch_suspect = evem_is_bt81x(e) && !evem_is_bt817(e) &&
			   !model_lie_slows(&e->model, EVEM_WAIT_RESTART);
	put_unaligned_le16(0, c->vars + PATCH_POINTER);
	evem_copro_kick(e);
}

void evem_copro_fault(struct evem *e, const char *text)
{
	struct evem_copro *c = &e->copro;

	c->faulted = true;
	c->due = MODEL_NEVER;
	evem_video_suspend(e, false);
	e->reg[R_CMD_READ] = 0xfff;
	e->reg[R_INT_FLAGS] |= EVEM_INT_CMDEMPTY;
	if (evem_is_bt81x(e))
		snprintf((char *)c->vars + FAULT_TEXT, 128, "ERROR: %s", text);
}

static void evem_reject(struct evem *e, const char *rule, const char *text)
{
	const u32 *word = e->copro.word;

	evem_violation(e, rule, "%s: %08x %08x %08x %08x", text, word[0], word[1], word[2],
		       word[3]);
	evem_copro_fault(e, text);
}

void evem_copro_push(struct evem *e, u32 word)
{
	if (e->reg[R_CPURESET] & 1)
		evem_violation(e, "copro-recovery", "a command while REG_CPURESET is set");

	e->copro.ring[e->reg[R_CMD_WRITE] / 4] = word;
	e->reg[R_CMD_WRITE] = (e->reg[R_CMD_WRITE] + 4) & RING_MASK;
	evem_copro_kick(e);
}

static enum evem_wait evem_command_wait(u32 command)
{
	switch (command) {
	case CMD_MEMSET:
	case CMD_MEMZERO:
		return EVEM_WAIT_FILL;
	case CMD_MEMCPY:
		return EVEM_WAIT_COPY;
	case CMD_MEMCRC:
		return EVEM_WAIT_CRC;
	case CMD_MEMWRITE:
		return EVEM_WAIT_WRITE;
	case CMD_INFLATE:
	case CMD_INFLATE2:
		return EVEM_WAIT_INFLATE;
	case CMD_SNAPSHOT2:
		return EVEM_WAIT_SNAPSHOT;
	default:
		return EVEM_WAIT_COMMAND;
	}
}

static void evem_spend(struct evem *e, u64 ns)
{
	ns = model_wait(&e->model, evem_command_wait(e->copro.word[0]), ns);
	e->copro.due = e->now + ns;
	e->count.copro_busy_ns += ns;
}

/* Hand what has been fetched back to the host. */
static void evem_release(struct evem *e)
{
	u32 fetch = e->copro.fetch;

	if (e->reg[R_CMD_READ] != fetch && fetch == e->reg[R_CMD_WRITE])
		e->reg[R_INT_FLAGS] |= EVEM_INT_CMDEMPTY;
	e->reg[R_CMD_READ] = fetch;
}

static bool evem_starved(struct evem *e)
{
	if (evem_waiting(e, e->copro.fetch))
		return false;

	evem_release(e);
	e->copro.due = MODEL_NEVER;
	return true;
}

/* Outside RAM_G, only whole words of the list and the registers are modelled. */
static bool evem_reachable(u32 address, u32 len)
{
	u32 size = EVEM_REGS + EVEM_PAGE - EVEM_DL, offset = address - EVEM_DL;

	return evem_in_ram(address, len) ||
	       (!((address | len) & 3) && offset < size && len <= size - offset);
}

static u32 evem_get(struct evem *e, u32 address)
{
	return address < EVEM_RAM_SIZE ? get_unaligned_le32(e->ram + address) :
					 evem_load(e, address);
}

static void evem_put(struct evem *e, u32 address, u32 word, u32 len)
{
	u8 bytes[4];

	if (address >= EVEM_RAM_SIZE) {
		evem_store(e, address, word, U32_MAX);
		return;
	}

	put_unaligned_le32(word, bytes);
	memcpy(e->ram + address, bytes, len);
	evem_ram_mark(e, address, len, true);
}

static void evem_do_fill(struct evem *e, u32 to, u8 value, u32 len)
{
	u32 i;

	e->count.filled_bytes += len;
	if (evem_in_ram(to, len)) {
		memset(e->ram + to, value, len);
		evem_ram_mark(e, to, len, true);
		return;
	}
	for (i = 0; i < len; i += 4)
		evem_put(e, to + i, value * 0x01010101U, 4);
}

/* The queue only grows while a command runs, so it is now at its fullest. */
static bool evem_copy_goes_wrong(const struct evem *e, u32 to, u32 from, u32 len)
{
	const struct evem_switches *sw = &e->sw;

	if (sw->memcpy_broken || (sw->bad_copy_writing && e->copro.host_wrote))
		return true;
	if (sw->bad_copy_queue && evem_waiting(e, e->reg[R_CMD_READ]) >= sw->bad_copy_queue)
		return true;
	if (sw->bad_copy_video == 2)
		return evem_scanned(e, to, len) || evem_scanned(e, from, len);

	return sw->bad_copy_video && e->video.line_clocks;
}

static void evem_do_copy(struct evem *e, u32 to, u32 from, u32 len)
{
	u32 i;

	e->count.copied_bytes += len;
	if (evem_in_ram(to, len) && evem_in_ram(from, len)) {
		evem_ram_copy(e, to, from, len);
		if (len && evem_copy_goes_wrong(e, to, from, len)) {
			e->ram[to + len - 1] ^= 0x55;
			e->count.bad_copies++;
		}
		return;
	}
	for (i = 0; i < len; i += 4)
		evem_put(e, to + i, evem_get(e, from + i), 4);
}

static u32 evem_do_crc(struct evem *e, u32 from, u32 len)
{
	u32 i, crc = 0;
	u8 bytes[4];

	e->count.crc_bytes += len;
	if (evem_in_ram(from, len))
		return evem_crc(e, 0, e->ram + from, len);

	for (i = 0; i < len; i += 4) {
		put_unaligned_le32(evem_get(e, from + i), bytes);
		crc = evem_crc(e, crc, bytes, 4);
	}
	return crc;
}

static void evem_append(struct evem *e, u32 word)
{
	u32 offset = e->reg[R_CMD_DL];

	if (offset >= 4 * EVEM_DL_WORDS) {
		evem_reject(e, "copro-range", "display list overflow");
		return;
	}
	evem_store(e, EVEM_DL + offset, word, U32_MAX);
	e->reg[R_CMD_DL] += 4;
}

static u32 evem_command_scanned(const struct evem *e, const u32 *word)
{
	if (word[0] == CMD_MEMCRC)
		return 0;

	return evem_scanned(e, evem_command_address(word), evem_command_length(word));
}

static void evem_finish(struct evem *e)
{
	struct evem_copro *c = &e->copro;
	u32 *result = &c->ring[((c->fetch - 4) & RING_MASK) / 4];
	const u32 *word = c->word;

	if ((word[0] == CMD_DLSTART && e->reg[R_DLSWAP]) ||
	    (word[0] == CMD_SYNC && !e->video.line_clocks)) {
		c->due = MODEL_NEVER;
		return;
	}

	/* A swap may have come while the command ran. */
	evem_count_write(e, evem_command_scanned(e, word) & ~c->scanned & EVEM_SCANNED_ASTC);

	switch (word[0]) {
	case CMD_DLSTART:
		e->reg[R_CMD_DL] = 0;
		break;
	case CMD_SWAP:
		evem_request_swap(e, 2);
		break;
	case CMD_INTERRUPT:
		e->reg[R_INT_FLAGS] |= EVEM_INT_CMDFLAG;
		break;
	case CMD_MEMCRC:
		*result = evem_do_crc(e, word[1], word[2]);
		break;
	case CMD_MEMSET:
		evem_do_fill(e, word[1], word[2], word[3]);
		break;
	case CMD_MEMZERO:
		evem_do_fill(e, word[1], 0, word[2]);
		break;
	case CMD_MEMCPY:
		evem_do_copy(e, word[1], word[2], word[3]);
		break;
	case CMD_GETPTR:
		*result = c->inflate_end;
		break;
	case CMD_SNAPSHOT2:
		evem_snapshot_finish(e, word);
		break;
	default:
		if (word[0] < FIRST_COMMAND)
			evem_append(e, word[0]);
	}

	c->job = EVEM_FETCH;
	c->words = 0;
	if (!evem_copro_stopped(e))
		evem_release(e);
}

static u64 evem_duration(const struct evem *e, const u32 *word)
{
	const struct evem_profile *p = &evem_profiles[e->sw.profile];
	u32 rate = p->fill;

	if (word[0] < FIRST_COMMAND)
		return LIST_WORD_NS;
	if (word[0] == CMD_INTERRUPT)
		return p->start_ns + EVEM_MS(word[1]);
	if (word[0] == CMD_MEMWRITE)
		return p->start_ns;
	if (word[0] == CMD_MEMCRC)
		return p->start_ns + (u64)(word[2] * 1000 / rate) * e->sw.crc_slowdown;
	if (word[0] == CMD_SNAPSHOT2)
		return p->start_ns + (u64)(word[4] >> 16) * e->sw.snapshot_row_us * NSEC_PER_USEC +
		       evem_command_length(word) * 1000 / p->bytewise;
	if (word[0] == CMD_MEMCPY)
		rate = (word[1] | word[2] | word[3]) & 3 ? p->bytewise : p->aligned_copy;

	return p->start_ns + evem_command_length(word) * 1000 / rate;
}

static bool evem_in_range(const u32 *word)
{
	u32 len = evem_command_length(word);

	if (word[0] == CMD_INFLATE || word[0] == CMD_INFLATE2)
		return word[1] < EVEM_RAM_SIZE;
	if (word[0] == CMD_SNAPSHOT2)
		return evem_in_ram(word[2], len);
	if (word[0] == CMD_MEMCPY && !evem_reachable(word[2], len))
		return false;

	return !len || evem_reachable(word[1], len);
}

static void evem_begin(struct evem *e)
{
	struct evem_copro *c = &e->copro;
	const u32 *word = c->word;
	const char *error;

	if (c->patch_suspect && get_unaligned_le16(c->vars + PATCH_POINTER) != PATCH_AFTER_BOOT)
		evem_violation(e, "patch-pointer", "not restored after the restart");
	c->patch_suspect = false;

	if (!evem_in_range(word)) {
		evem_reject(e, "copro-range", "address out of range");
		return;
	}
	if (word[0] == CMD_INFLATE2 && word[2]) {
		evem_reject(e, "unmodelled", "unsupported option");
		return;
	}
	error = word[0] == CMD_SNAPSHOT2 ? evem_snapshot_error(e, word) : NULL;
	if (error) {
		evem_reject(e, "snapshot", error);
		return;
	}

	e->count.copro_commands += word[0] >= FIRST_COMMAND;
	c->scanned = evem_command_scanned(e, word);
	evem_count_write(e, c->scanned);
	evem_spend(e, evem_duration(e, word));

	c->job = EVEM_WORK;
	c->host_wrote = e->spi.writing_ram;
	if (word[0] == CMD_MEMWRITE) {
		c->job = EVEM_DATA;
	} else if (word[0] == CMD_INFLATE || word[0] == CMD_INFLATE2) {
		c->job = EVEM_INFLATE;
		evem_inflate_start(&c->inflate, word[1]);
	} else if (word[0] == CMD_SYNC) {
		c->due = evem_frame_end(e);
	} else if (word[0] == CMD_SNAPSHOT2) {
		evem_snapshot_begin(e);
	}
}

static void evem_fetch(struct evem *e)
{
	struct evem_copro *c = &e->copro;
	u32 words;

	do {
		if (evem_starved(e))
			return;
		if (!c->words)
			memset(c->word, 0, sizeof(c->word));
		c->word[c->words++] = evem_pop(c);
		words = evem_command_words(e, c->word[0]);
	} while (c->words < words);

	if (words)
		evem_begin(e);
	else
		evem_reject(e, "copro-command", "unsupported command");
}

/* MEMWRITE's address and length count along as its data comes. */
static void evem_take_data(struct evem *e)
{
	struct evem_copro *c = &e->copro;
	u32 to = c->word[1], len = min(c->word[2], 4U);

	if (!len) {
		evem_finish(e);
		return;
	}

	evem_release(e);
	if (evem_starved(e))
		return;

	if (!(c->scanned & EVEM_SCANNED_ASTC)) {
		c->scanned = evem_scanned(e, to, len);
		evem_count_write(e, c->scanned & EVEM_SCANNED_ASTC);
	}
	c->word[1] += len;
	c->word[2] -= len;
	if (to < EVEM_RAM_SIZE)
		e->count.pixel_bytes += len;
	evem_spend(e, len * 1000 / evem_profiles[e->sw.profile].bytewise);
	evem_put(e, to, evem_pop(c), len);
}

static void evem_take_deflated(struct evem *e)
{
	struct evem_copro *c = &e->copro;
	u32 ns = 0;

	switch (evem_inflate_step(e, &ns)) {
	case EVEM_INFLATE_MORE:
		evem_spend(e, ns * evem_profiles[e->sw.profile].inflate_slowdown);
		break;
	case EVEM_INFLATE_HUNGRY:
		evem_release(e);
		if (!evem_starved(e))
			evem_inflate_feed(&c->inflate, evem_pop(c));
		break;
	case EVEM_INFLATE_DONE:
		c->inflate_end = c->inflate.out;
		evem_count_write(e, evem_scanned(e, c->word[1], c->inflate_end - c->word[1]));
		evem_finish(e);
		break;
	case EVEM_INFLATE_BAD:
		evem_reject(e, "inflate", "corrupted DEFLATE data");
		break;
	}
}

void evem_copro_step(struct evem *e)
{
	switch (e->copro.job) {
	case EVEM_FETCH:
		evem_fetch(e);
		break;
	case EVEM_WORK:
		evem_finish(e);
		break;
	case EVEM_DATA:
		evem_take_data(e);
		break;
	case EVEM_INFLATE:
		evem_take_deflated(e);
		break;
	}
}

static bool evem_races(struct evem *e, const u32 *word, u32 address, u32 len, bool write)
{
	u32 length = evem_command_length(word);

	if (word[0] == CMD_MEMCRC)
		return false;
	if (!evem_overlap(address, len, evem_command_address(word), length) &&
	    !(write && word[0] == CMD_MEMCPY && evem_overlap(address, len, word[2], length)))
		return false;

	evem_violation(e, "copro-race", "%s of %u bytes at 0x%06x before %08x %08x %08x %08x is done",
		       write ? "write" : "read", len, address, word[0], word[1], word[2], word[3]);
	return true;
}

void evem_copro_check_race(struct evem *e, u32 address, u32 len, bool write)
{
	const struct evem_copro *c = &e->copro;
	u32 left = evem_waiting(e, c->fetch) / 4, at = 0;
	u32 word[EVEM_COMMAND_WORDS] = { };

	if (evem_copro_stopped(e) || c->job == EVEM_INFLATE || (c->job == EVEM_FETCH && c->words))
		return;
	if (c->job != EVEM_FETCH && evem_races(e, c->word, address, len, write))
		return;
	if (c->job == EVEM_DATA)
		at = DIV_ROUND_UP(c->word[2], 4);

	while (at < left) {
		u32 i, words;

		for (i = 0; i < ARRAY_SIZE(word); i++)
			word[i] = c->ring[(c->fetch / 4 + at + i) % ARRAY_SIZE(c->ring)];
		words = evem_command_words(e, word[0]);
		at += words;

		/* Where deflated data ends is only known once it is decoded. */
		if (!words || at > left || word[0] == CMD_INFLATE || word[0] == CMD_INFLATE2 ||
		    evem_races(e, word, address, len, write))
			return;
		if (word[0] == CMD_MEMWRITE)
			at += word[2] / 4 + !!(word[2] % 4);
	}
}
