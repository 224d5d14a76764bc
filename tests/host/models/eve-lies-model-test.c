// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model's lies, and through them what every model's lies share.
 */

#include "eve-model-host.h"

#define CHIP_ID		0x0c0000
#define REG_RAW_XY	0x30211c
#define REG_TOUCH_MODE	0x302104
#define EMPTY		0xffc

#define HARMS_ALL	(MODEL_HARMS_ID | MODEL_HARMS_PICTURE | MODEL_HARMS_TOUCH)

static u8 got[20000], again[20000];

static void read_garbled(u32 seed, u8 *to)
{
	eve_start();
	memset(to, 0, sizeof(got));
	eve_write(0, to, sizeof(got));
	chip_garble(25, seed);
	eve_read(0, to, sizeof(got));
}

static u64 busy_ns(const char *slow, const u32 *words, size_t size)
{
	eve_start();
	if (slow)
		chip_slow(slow);
	eve_write(REG_CMDB_WRITE, words, size);
	chip_wait(100 * MS);
	CHECK_EQ(eve_get(REG_CMDB_SPACE), EMPTY);

	return chip_count("copro_busy_ns");
}

static void check_slow_command(const char *wait, const u32 *words, size_t size)
{
	u64 honest = busy_ns(NULL, words, size);

	CHECK(honest);
	CHECK_EQ(busy_ns(wait, words, size), 3 * honest);
	CHECK_EQ(busy_ns("swap", words, size), honest);
}

#define CHECK_SLOW(wait, ...) \
	check_slow_command(wait, WORDS(__VA_ARGS__), sizeof(WORDS(__VA_ARGS__)))

static u32 harms(u32 kind, u32 site, u32 bit)
{
	chip_lie(kind, site, bit);

	return chip_harms();
}

static void stuck_bits(void)
{
	eve_start();
	eve_put(REG_MACRO_0, 0x00ff00ff);
	chip_lie(MODEL_LIE_STUCK_LOW, REG_MACRO_0 + 2, 3);
	CHECK_EQ(eve_get(REG_MACRO_0), 0x00f700ff);
	chip_lie(MODEL_LIE_STUCK_HIGH, REG_MACRO_0 + 2, 3);
	CHECK_EQ(eve_get(REG_MACRO_0), 0x00ff00ff);
	chip_lie(MODEL_LIE_STUCK_HIGH, REG_MACRO_0 + 1, 0);
	CHECK_EQ(eve_get(REG_MACRO_0), 0x00ff01ff);
	CHECK_EQ(chip->lies_told, 2);

	WRITE_WORDS(0x100, 0, 0, 0);
	chip_lie(MODEL_LIE_STUCK_HIGH, 1, 7);
	eve_read(0x103, got, 8);
	CHECK_BYTES(got, 0, 0, 0x80, 0, 0, 0, 0x80, 0);
	chip_lie(MODEL_LIE_NONE, 0, 0);
	CHECK_EQ(eve_get(0x104), 0);

	CHECK_EQ(model_set(chip, "lie_bit", 8), -ERANGE);
	CHECK_EQ(model_set(chip, "lie", MODEL_LIE_GARBLE + 1), -ERANGE);
}

static void sites_are_recorded_once(void)
{
	eve_start();
	eve_get(REG_ID);
	eve_get(REG_ID);
	eve_read(0x1001, got, sizeof(got));
	eve_read(RAM_CMD, got, 4096);
	eve_read(RAM_DL, got, 8192);
	CHECK_EQ(chip->num_sites, 16);
	CHECK(chip_has_site(REG_ID + 3) && chip_has_site(0) && chip_has_site(RAM_CMD + 1));
	CHECK(!strcmp(chip_site_name(REG_ID + 3), "byte 3 of register 0x302000"));
	CHECK(!strcmp(chip_site_name(RAM_CMD + 1), "byte 1 of a word of RAM_CMD"));

	chip->num_sites = 0;
	eve_read(CHIP_ID - 4, got, 12);
	CHECK(chip->num_sites == 8 && chip_has_site(CHIP_ID + 1));
	chip->num_sites = 0;
	eve_put(CHIP_ID, 0);
	eve_get(CHIP_ID);
	CHECK(chip->num_sites == 4 && !chip_has_site(CHIP_ID + 1));
}

static void garbling(void)
{
	u32 i, wrong = 0;

	read_garbled(1, got);
	for (i = 0; i < sizeof(got); i++)
		wrong += !!got[i];
	CHECK_RANGE(wrong, 700, 900);
	CHECK_EQ(chip->lies_told, wrong);
	read_garbled(1, again);
	CHECK(!memcmp(got, again, sizeof(got)));
	read_garbled(2, again);
	CHECK(memcmp(got, again, sizeof(got)));

	chip_garble(1, 1);
	for (i = 0; i < 20; i++)
		CHECK((u8)eve_get(REG_ID) == 0x7c && (u16)eve_get(CHIP_ID) == 0x1608);
}

static void slow_commands(void)
{
	CHECK_SLOW("fill", 0xffffff1b, 0, 0x55, 4000);
	CHECK_SLOW("fill", 0xffffff1c, 0, 4000);
	CHECK_SLOW("copy", 0xffffff1d, 0, 4000, 4000);
	CHECK_SLOW("crc", 0xffffff18, 0, 4000, 0);
	CHECK_SLOW("memwrite", 0xffffff1a, 0, 4, 0);
	CHECK_SLOW("inflate", 0xffffff22, 0, 0x4c4b0178, 0xa3851c4a, 0x1930ea90, 0xe45f3300, 0xe8);
	CHECK_SLOW("other-command", 0xffffff02, 1);
}

static void slow_start(void)
{
	eve_open();
	chip_slow("boot");
	eve_wake(0x48, 0x46);
	CHECK_EQ(eve_get(REG_ID), 0xffffffff);
	chip_wait(599 * MS);
	CHECK_EQ(eve_get(REG_CPURESET), 7);
	chip_wait(MS);
	CHECK_EQ(eve_get(REG_CPURESET), 0);
	CHECK_EQ(chip_harms(), 0);

	chip_slow("power-up");
	chip_pulse("pd_n", 5 * MS);
	chip_wait(59 * MS);
	eve_wake(0x48, 0x46);
	CHECK_EQ(chip_count("awake"), 0);
	eve_wake(0x48, 0x46);
	CHECK_EQ(chip_count("awake"), 1);
	CHECK_EQ(chip_harms(), HARMS_ALL);
}

static void slow_wake(void)
{
	eve_start();
	chip_slow("wake");
	eve_command(0x42, 0);
	eve_command(0x00, 0);
	eve_put(REG_MACRO_0, 1);
	CHECK_BROKE("too-early");
	chip_wait(59 * MS);
	eve_put(REG_MACRO_0, 1);
	chip_wait(MS);
	CHECK_EQ(eve_get(REG_MACRO_0), 0);
}

static void slow_swap_restart_and_touch(void)
{
	eve_start();
	eve_light_up();
	chip_slow("swap");
	SHOW(0x26000007, 0);
	chip_wait(17 * MS);
	CHECK_EQ(eve_get(REG_DLSWAP), 2);
	chip_wait(17 * MS);
	CHECK_EQ(eve_get(REG_DLSWAP), 0);

	chip_slow("copro-restart");
	eve_put(REG_CPURESET, 1);
	eve_put(REG_CPURESET, 0);
	QUEUE(0xffffff1c, 0, 4);
	chip_wait(299 * MS);
	CHECK_EQ(eve_get(REG_CMDB_SPACE), EMPTY - 12);
	chip_wait(2 * MS);
	CHECK_EQ(eve_get(REG_CMDB_SPACE), EMPTY);

	chip_slow("touch-conversion");
	chip_touch(0, 400, 240);
	eve_put(REG_TOUCH_MODE, 1);
	chip_wait(2900 * US);
	CHECK_EQ(eve_get(REG_RAW_XY), 0xffffffff);
	chip_wait(100 * US);
	CHECK(eve_get(REG_RAW_XY) != 0xffffffff);
}

static void harmful_lies(void)
{
	eve_open();
	CHECK_EQ(chip_harms(), 0);
	CHECK_EQ(harms(MODEL_LIE_STUCK_LOW, REG_ID, 2), HARMS_ALL);
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, REG_ID, 2), 0);
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, REG_ID + 1, 2), 0);
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, CHIP_ID + 1, 0), MODEL_HARMS_ID);
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, REG_CPURESET, 0), HARMS_ALL & ~MODEL_HARMS_ID);
	CHECK_EQ(harms(MODEL_LIE_STUCK_HIGH, REG_CPURESET, 3), 0);
	CHECK_EQ(harms(MODEL_LIE_STUCK_LOW, REG_CMDB_SPACE, 7), 0);
	CHECK_EQ(harms(MODEL_LIE_STUCK_LOW, REG_RAW_XY + 3, 7), MODEL_HARMS_TOUCH);

	chip_garble(400, 0);
	CHECK_EQ(chip_harms(), 0);
	chip_garble(25, 0);
	CHECK_EQ(chip_harms(), MODEL_HARMS_TOUCH);
	chip_set("chip", 0x15);
	CHECK_EQ(chip_harms(), 0);
}

int main(void)
{
	RUN_CLEAN(stuck_bits);
	RUN_CLEAN(sites_are_recorded_once);
	RUN_CLEAN(garbling);
	RUN_CLEAN(slow_commands);
	RUN_CLEAN(slow_start);
	RUN_CLEAN(slow_wake);
	RUN_CLEAN(slow_swap_restart_and_touch);
	RUN_CLEAN(harmful_lies);

	return ktap_done();
}
