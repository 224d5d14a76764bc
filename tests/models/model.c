// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the chip models share.
 */

#include "model.h"

const struct model_switch model_lie_switches[] = {
	{ "lie", offsetof(struct model, lie.kind), MODEL_LIE_GARBLE },
	{ "lie_site", offsetof(struct model, lie.site), U32_MAX },
	{ "lie_bit", offsetof(struct model, lie.bit), 7 },
	{ "lie_rate", offsetof(struct model, lie.rate), U32_MAX },
	{ "lie_seed", offsetof(struct model, lie.seed), U32_MAX },
	{ }
};

void model_init(struct model *m, const struct model_ops *ops)
{
	m->ops = ops;
	ops->init(m);
}

void model_run_until(struct model *m, u64 now)
{
	const struct model_ops *ops = m->ops;

	do {
		u64 next = ops->next_event ? ops->next_event(m) : MODEL_NEVER;

		if (next <= m->now || next > now)
			next = now;
		m->now = max(m->now, next);
		if (ops->advance)
			ops->advance(m);
	} while (m->now < now);
}

static int model_set_from(struct model *m, const struct model_switch *s, const char *name,
			  u32 value)
{
	for (; s && s->name; s++) {
		if (strcmp(s->name, name))
			continue;
		if (value > s->max)
			return -ERANGE;
		*(u32 *)((u8 *)m + s->offset) = value;
		return 0;
	}

	return -ENOENT;
}

int model_set(struct model *m, const char *name, u32 value)
{
	int ret = model_set_from(m, m->ops->switches, name, value);

	return ret == -ENOENT ? model_set_from(m, model_lie_switches, name, value) : ret;
}

int model_find_pin(const struct model *m, const char *name)
{
	int pin;

	for (pin = 0; m->ops->pins && m->ops->pins[pin]; pin++)
		if (!strcmp(m->ops->pins[pin], name))
			return pin;

	return -ENOENT;
}

int model_count(const struct model *m, const char *name, u64 *value)
{
	const struct model_counter *c;

	for (c = m->ops->counters; c && c->name; c++) {
		if (!strcmp(c->name, name)) {
			*value = *(const u64 *)((const u8 *)m + c->offset);
			return 0;
		}
	}

	return -ENOENT;
}

static u32 model_hash(u32 value)
{
	value = (value ^ value >> 16) * 0x7feb352d;
	value = (value ^ value >> 15) * 0x846ca68b;

	return value ^ value >> 16;
}

static void model_note_site(struct model *m, u32 site)
{
	u16 *hint = &m->site_hint[model_hash(site) % ARRAY_SIZE(m->site_hint)];
	u32 i;

	if (*hint < m->num_sites && m->sites[*hint] == site)
		return;

	for (i = 0; i < m->num_sites && m->sites[i] != site; i++)
		;
	if (i == MODEL_MAX_SITES)
		return;
	if (i == m->num_sites)
		m->sites[m->num_sites++] = site;
	*hint = i;
}

static u8 model_garble(struct model *m, u32 site, u8 byte)
{
	u32 dice;

	if (m->ops->site_is_id && m->ops->site_is_id(m, site))
		return byte;

	dice = model_hash(model_hash(m->lie.seed) + ++m->garble_count);

	return dice % m->lie.rate ? byte : model_hash(~dice);
}

u8 model_reply(struct model *m, u32 site, u8 byte)
{
	u8 told = model_lie_stuck(m, site, byte);

	model_note_site(m, site);
	if (m->lie.kind == MODEL_LIE_GARBLE && m->lie.rate)
		told = model_garble(m, site, byte);
	m->lies_told += told != byte;

	return told;
}

void model_reply_bulk(struct model *m, u32 base, u32 period, u32 first, u8 *data, size_t len)
{
	size_t i;

	/* An honest chip has only the sites to note. */
	if (m->lie.kind == MODEL_LIE_NONE && len > period)
		len = period;
	for (i = 0; i < len; i++)
		data[i] = model_reply(m, base + (first + i) % period, data[i]);
}

u64 model_wait(struct model *m, u32 wait, u64 time)
{
	m->waits_begun |= 1U << wait;
	if (!model_lie_slows(m, wait))
		return time;

	m->lies_told++;

	return time * MODEL_SLOW_FACTOR;
}

bool model_lie_hits(const struct model *m, u32 site, u8 mask)
{
	const struct model_lie *lie = &m->lie;

	return (lie->kind == MODEL_LIE_STUCK_LOW || lie->kind == MODEL_LIE_STUCK_HIGH) &&
	       lie->site == site && (mask >> lie->bit & 1);
}

bool model_lie_changes(const struct model *m, u32 site, u8 mask, u8 truth)
{
	u8 at_other_level = m->lie.kind == MODEL_LIE_STUCK_LOW ? truth : ~truth;

	return model_lie_hits(m, site, mask & at_other_level);
}

bool model_lie_changes_field(const struct model *m, u32 site, u8 mask, u8 ones)
{
	return model_lie_changes(m, site, mask, 0) || model_lie_changes(m, site, mask, ones);
}

bool model_lie_changes_position(const struct model *m, u32 high, u32 low, u8 mask, u32 most)
{
	u32 ones = 0;

	while (ones < most)
		ones = ones << 1 | 1;

	return model_lie_changes_field(m, high, mask, ones >> 8) ||
	       model_lie_changes_field(m, low, 0xff, ones);
}

u8 model_lie_stuck(const struct model *m, u32 site, u8 truth)
{
	return model_lie_changes(m, site, 0xff, truth) ? truth ^ 1 << m->lie.bit : truth;
}

bool model_lie_slows(const struct model *m, u32 wait)
{
	return m->lie.kind == MODEL_LIE_SLOW && m->lie.site == wait;
}

bool model_lie_garbles(const struct model *m, u32 bytes)
{
	return m->lie.kind == MODEL_LIE_GARBLE && m->lie.rate && m->lie.rate < 100 * bytes;
}

void model_violation(struct model *m, const char *rule, const char *fmt, ...)
{
	va_list args;

	m->violations++;
	m->rule = rule;
	va_start(args, fmt);
	vsnprintf(m->detail, sizeof(m->detail), fmt, args);
	va_end(args);
}
