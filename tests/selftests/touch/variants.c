// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each reading of the touch chips' unconfirmed facts: our drivers either work
 * with it, or name it in the log.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input.h"

static struct touchscreen ts;
static bool is_ft5x06;

struct setting {
	const char *name;
	unsigned int value;
};

static const struct variant {
	const char *model;	/* NULL for both */
	struct setting settings[3];
	const char *refusal;	/* NULL if it must work */
} variants[] = {
	{ NULL, { { "ready_ms", 1200 }, { "deaf_reads", 1 } } },
	{ NULL, { { "ready_ms", 1200 }, { "deaf_reads", 2 } } },
	{ NULL, { { "ready_ms", 5000 } } },
	{ NULL, { { "scan_us", 2000 }, { "pulse_us", 5 } } },
	{ NULL, { { "scan_us", 40000 } } },
	{ NULL, { { "repeat", 0 } } },
	{ "ft5x06", { { "irq_mode", 0 } } },
	{ "ft5x06", { { "irq_mode", 0 }, { "ready_ms", 700 }, { "deaf_reads", 1 } } },
	{ "ft5x06", { { "first_read", 0 }, { "startup_rubbish", 0 }, { "weight", 0 } } },
	{ "ft5x06", { { "chip_id", 0xff }, { "maker_id", 0x59 }, { "firmware", 0 } } },
	{ "ft5x06", { { "all_ff", 1 } }, "reads as all 0xff" },
	{ "ili2130", { { "format", 1 } } },
	{ "ili2130", { { "range_max", 16384 }, { "overshoot", 1 }, { "no_report", 0 } } },
	{ "ili2130", { { "overshoot", 1 }, { "no_report", 1 }, { "report_life_ms", 8 } } },
	{ "ili2130", { { "fingers", 40 }, { "later_count", 0 }, { "palm", 1 } } },
	{ "ili2130", { { "bootloader", 1 } }, "bootloader (1.8)" },
	{ "ili2130", { { "protocol", 3 } }, "protocol 3.0.3" },
	{ "ili2130", { { "format", 7 } } },
	{ "ili2130", { { "format", 0x11 } } },
	{ "ili2130", { { "fingers", 0 }, { "range_max", 0 } } },
	{ "ili2130", { { "fingers", 41 }, { "range_max", 65535 } } },
};

static void check_it_works(void)
{
	if (!CHECK(touch_try_open(&ts, 20000)))
		return;

	touch_watch(&ts, 1000);
	CHECK_EQ(ts.down + ts.seen.frames, 0);
	CHECK(touch_tap(&ts, 799, 479));
	CHECK(touch_tap(&ts, 0, 0));
	if (is_ft5x06)
		CHECK_EQ(rig_stat("touch.interrupt_mode"), 1);

	for (unsigned int id = 0; id < ts.slots; id++)
		CHECK(touch_put(&ts, id, 10 + 19 * id, 400 - 9 * id));
	for (unsigned int id = 0; id < ts.slots; id++)
		rig("lift %u", id);
	CHECK(touch_await_count(&ts, 0, TOUCH_WAIT_MS));
	CHECK_EQ(ts.seen.malformed + touch_stat("recovered_irq"), 0);
}

/* Sets the switches, and leaves their earlier values in their place. */
static void exchange(struct variant *variant)
{
	for (struct setting *s = variant->settings; s < variant->settings + 3 && s->name; s++) {
		unsigned int value = s->value;
		char key[64];

		snprintf(key, sizeof(key), "touch.%s", s->name);
		s->value = rig_stat(key);
		rig("set %s %u", s->name, value);
	}
}

static void try_variant(const struct variant *variant)
{
	struct variant copy = *variant;
	char name[128] = "";

	touch_close(&ts);
	rig_unbind();
	exchange(&copy);
	log_mark();
	CHECK_EQ(rig_bind(), 0);

	if (variant->refusal) {
		CHECK(!touch_try_open(&ts, 3000));
		CHECK_EQ(log_count(variant->refusal), 1);
		CHECK(strstr(touch_stat_text("last_error"), variant->refusal));
	} else {
		check_it_works();
	}
	exchange(&copy);

	for (const struct setting *s = copy.settings; s < copy.settings + 3 && s->name; s++)
		sprintf(strchr(name, '\0'), " %s=%u", s->name, s->value);
	ktap_result("%s%s", variant->refusal ? "refuses" : "works with", name);
}

static void it_has_its_name_and_firmware(void)
{
	FILE *file = fopen(find_path("%s/firmware_version", rig_device()) ?: "", "r");
	char text[64] = "";

	CHECK(file && fgets(text, sizeof(text), file) && !fclose(file));
	CHECK(!strcmp(text, is_ft5x06 ? "0b\n" : "07.00.00.00.a1.25.50.00\n"));
	CHECK(!strcmp(ts.name, is_ft5x06 ? "star-tft FT5x06 touchscreen" :
					   "star-tft ILI2130 touchscreen"));
	CHECK_EQ(ts.x_axis.resolution, is_ft5x06 ? 7 : 152);
	CHECK_EQ(ts.y_axis.resolution, is_ft5x06 ? 7 : 252);
}

static void an_id_beyond_the_slots_gets_one(void)
{
	CHECK(touch_put(&ts, 14, 100, 100));
	CHECK(touch_put(&ts, 0, 200, 200));
	CHECK(touch_lift(&ts, 14));
	CHECK(touch_await_at(&ts, 200, 200, 0));
	CHECK(touch_lift(&ts, 0));
}

static void ten_fingers_outlast_an_unreadable_second_packet(void)
{
	rig("set straight_packets 1");
	for (unsigned int id = 0; id < 12; id++)
		rig("touch %u %u 100", id, 20 + 50 * id);
	touch_watch(&ts, 1500);
	CHECK_EQ(ts.down, 10);
	for (unsigned int id = 0; id < 12; id++)
		rig("lift %u", id);
	CHECK(touch_await_count(&ts, 0, TOUCH_WAIT_MS));
	rig("set straight_packets 0");
}

int main(void)
{
	touch_open(&ts);
	is_ft5x06 = !strcmp(read_key(RIG_DIR "stats", "touch.model"), "ft5x06");

	RUN(it_has_its_name_and_firmware);
	RUN(an_id_beyond_the_slots_gets_one);
	if (!is_ft5x06)
		RUN(ten_fingers_outlast_an_unreadable_second_packet);

	for (const struct variant *v = variants; v < variants + ARRAY_SIZE(variants); v++)
		if (!v->model || is_ft5x06 == !strcmp(v->model, "ft5x06"))
			try_variant(v);

	return ktap_done();
}
