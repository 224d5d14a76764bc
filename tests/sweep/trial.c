// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a driver must do under a lie that would not trouble a plain driver: show
 * the picture within 5 s of its probe, and then each update within 5 s; go dark
 * at most once in ten minutes; report a tap at their start and at their end;
 * break no rule; and keep the log short. Under any other lie it must only not
 * crash, warn or hang, which unbinding it shows.
 */

#include "fixture.h"
#include "trial.h"

#define PICTURE_MS	5000
#define LIFE_MS		(10 * 60 * 1000)
/* With nothing to judge, a minute shows whatever ten would. */
#define EXCUSED_LIFE_MS	(60 * 1000)
#define UPDATES		12
#define FRAME_MS	16
#define FILM_FRAMES	8
#define MAX_DARK	1
#define MAX_LOG_LINES	20

struct demands {
	bool picture, touch;
};

static const char *stage;

static bool begin(const char *name)
{
	stage = name;
	log_remark("-- %s", name);

	return true;
}

static struct demands demands_under(const struct model_lie *lie)
{
	struct model *chip = board.chip;
	struct model_lie before = chip->lie;
	u32 harms;

	chip->lie = *lie;
	harms = lie->kind == MODEL_LIE_NONE ? 0 : chip->ops->lie_harms(chip);
	chip->lie = before;

	return (struct demands){
		fixture.setup->picture && !(harms & (MODEL_HARMS_ID | MODEL_HARMS_PICTURE)),
		fixture.setup->touch && !(harms & (MODEL_HARMS_ID | MODEL_HARMS_TOUCH)),
	};
}

static bool shows(struct demands demands, unsigned int ms)
{
	return !fixture.setup->picture || fixture_shows_within(ms) || !demands.picture;
}

static bool taps(struct demands demands, bool late)
{
	unsigned int x = fixture.width / 3, y = fixture.height * 2 / 3;

	if (!fixture.setup->touch)
		return true;

	begin(late ? "late tap" : "early tap");
	if (late)
		return fixture_tap(fixture.width - 1 - x / 2, y / 4) || !demands.touch;

	return fixture_tap(x, y) || !demands.touch;
}

static bool starts(struct demands demands)
{
	unsigned int deadline;
	int ret;

	begin("start");
	fixture_power(true);
	fixture_run(1000);
	deadline = fixture_now_ms() + PICTURE_MS;

	ret = fixture_probe();
	if (!demands.picture && !demands.touch)
		return true;
	if (ret)
		return fixture_fail("the probe fails: %s", strerrorname_np(-ret));
	if (fixture_now_ms() > deadline)
		return fixture_fail("the probe is slow: %u ms", fixture_now_ms() + PICTURE_MS - deadline);
	if (!shows(demands, deadline - fixture_now_ms()))
		return false;

	/* A touch chip may be found after the probe. */
	while (demands.touch && !input_seen.touchscreen && fixture_now_ms() < deadline)
		fixture_run(10);

	return true;
}

static void film(void)
{
	begin("film");
	for (unsigned int frame = 0; frame < FILM_FRAMES; frame++) {
		fixture_scribble(0, 0, fixture.width, fixture.height * 7 / 8);
		fixture_run(FRAME_MS);
	}
}

/* With an honest chip so far, the film must have come to lossy frames. */
static bool moves(void)
{
	film();

	return fixture_count("astc_shown") || fixture_fail("the film is not lossy");
}

static void draw(unsigned int number)
{
	unsigned int width = fixture_detail_width(), height = fixture_detail_height();

	switch (number % 6) {
	case 0:
		begin("small update");
		fixture_scribble(width / 3, height / 3, width / 4, height / 4);
		break;
	case 1:
		begin("scroll");
		for (unsigned int frame = 0; frame < 4; frame++) {
			fixture_scroll(0, DIV_ROUND_UP(height, 12));
			fixture_run(FRAME_MS);
		}
		break;
	case 2:
		begin("sideways scroll");
		fixture_scroll(DIV_ROUND_UP(width, 16), 0);
		break;
	case 3:
		begin("fill");
		fixture_fill(1, 1, width * 3 / 4, height / 2, 0xc86432 + number * 0x0810);
		break;
	case 4:
		begin("clear");
		fixture_fill(0, 0, fixture.width, fixture.height, 0x104020 * (1 + number / 6));
		break;
	default:
		begin("full update");
		fixture_scribble(0, 0, width, height);
	}
}

static bool stays_lit(struct demands demands, u64 dark_before)
{
	u64 times = demands.picture ? fixture_count("went_dark") - dark_before : 0;

	return times <= MAX_DARK || fixture_fail("the glass goes dark: %llu times", times);
}

static bool behaves(struct demands demands)
{
	if (!demands.picture && !demands.touch && !kernel_log.warnings)
		return true;
	if (kernel_log.lines > MAX_LOG_LINES && !kernel_log.warnings)
		return fixture_fail("the log is long: %u lines", kernel_log.lines);

	return fixture_clean();
}

static bool lives(struct demands demands)
{
	unsigned int life_ms = demands.picture || demands.touch ? LIFE_MS : EXCUSED_LIFE_MS;
	u64 dark = demands.picture ? fixture_count("went_dark") : 0;

	if (fixture.setup->motion)
		film();
	if (!taps(demands, false))
		return false;

	for (unsigned int i = 0; i < UPDATES; i++) {
		if (fixture.setup->motion && i % 5 == 1)
			film();
		if (fixture.setup->picture)
			draw(i);
		if (!shows(demands, PICTURE_MS))
			return false;

		begin("rest");
		fixture_run(life_ms / UPDATES);
		if (!stays_lit(demands, dark) || !shows(demands, PICTURE_MS) || !behaves(demands))
			return false;
	}

	return taps(demands, true) && stays_lit(demands, dark);
}

static u32 take_sites(u32 *sites)
{
	u32 count = board.chip->num_sites;

	memcpy(sites, board.chip->sites, count * sizeof(*sites));
	board.chip->num_sites = 0;

	return count;
}

static void show_stats(void)
{
	const char *line = kernel_log.echo ? debugfs_read_stats() : "";

	for (; *line; line = strchrnul(line, '\n'), line += !!*line)
		log_remark("stats: %s", line);
}

void trial_run(const struct trial *trial, struct verdict *verdict)
{
	struct demands all = demands_under(&(struct model_lie){});
	struct demands demands = demands_under(&trial->lie);
	bool ok;

	verdict->excused = demands.picture != all.picture || demands.touch != all.touch;
	log_remark("the picture is %s, and touch is %s", demands.picture ? "judged" : "not judged",
		   demands.touch ? "judged" : "not judged");

	if (!trial->live)
		board.chip->lie = trial->lie;
	ok = starts(trial->live ? all : demands);
	verdict->num_first_sites = take_sites(verdict->first_sites);

	if (fixture.setup->motion && (trial->live || trial->lie.kind == MODEL_LIE_NONE))
		ok = ok && moves();
	board.chip->lie = trial->lie;
	ok = ok && lives(demands);
	verdict->num_live_sites = take_sites(verdict->live_sites);

	show_stats();
	if (ok) {
		begin("end");
		fixture_unbind();
		ok = behaves(demands);
	}

	verdict->failed = !ok;
	verdict->told = board.chip->lies_told;
	snprintf(verdict->why, sizeof(verdict->why), "%s, %u s: %s", stage,
		 fixture_now_ms() / 1000, fixture.why);
	strscpy(verdict->log, kernel_log.last);
	fixture_unbind();
}
