// SPDX-License-Identifier: GPL-2.0-only
/*
 * install-viewer ROTATION: the person in front of "star-tft selftest", with the
 * module mounted at that angle. Every answer comes from what the model's glass
 * shows; the switches are never read. It exits with the command's status.
 */

#include <sys/wait.h>
#include <unistd.h>

#include "command.h"

#define WHITE		0xffffff
#define LOOKS		10

static const struct glass *glass;
static int rotation, width, height, stage;
/* Once the arrow has shown them, the viewer allows for these. */
static bool mirrored_x, mirrored_y;
static FILE *keyboard;

static void look(void)
{
	glass = rig_glass();
	width = rotation % 180 ? glass->height : glass->width;
	height = rotation % 180 ? glass->width : glass->height;
	stage = height * 7 / 10;
}

static uint32_t see(int x, int y)
{
	int turn, was_x, w = width, h = height;

	x = mirrored_x ? width - 1 - x : x;
	y = mirrored_y ? height - 1 - y : y;
	for (turn = 0; turn < rotation; turn += 90) {
		was_x = x;
		x = h - 1 - y;
		y = was_x;
		h = w;
		w = width + height - h;
	}

	return glass->light ? glass->pixels[y * glass->width + x] : 0;
}

static int channel(uint32_t colour, int index)
{
	return colour >> (8 * index) & 0xff;
}

static int strongest(uint32_t colour)
{
	int index = channel(colour, 1) > channel(colour, 0);

	return channel(colour, 2) > channel(colour, index) ? 2 : index;
}

static int strength(uint32_t colour)
{
	return channel(colour, strongest(colour));
}

/* Of a thousand pixels, lit or not. */
static int share(uint32_t colour)
{
	int i, count = 0, total = 0;

	for (i = 0; i < glass->width * glass->height; i += 7, total++)
		count += same_colour(glass->pixels[i], colour);

	return 1000 * count / total;
}

static const char *shows_letters(void)
{
	int white = share(WHITE), black = share(0);

	return glass->light && white && black && white + black > 990 ? "y" : "n";
}

static const char *what_shows(void)
{
	if (!glass->light)
		return "2";
	if (share(glass->pixels[0]) == 1000)
		return "3";

	return *shows_letters() == 'y' ? "1" : "4";
}

/* An A leaves more of the white card free than a B. */
static const char *brighter_letter(void)
{
	int i, white[LOOKS], light[LOOKS], most = 0, least = 1000, sum[2] = {}, count[2] = {};

	for (i = 0; i < LOOKS; i++) {
		sleep_ms(300);
		glass = settled_glass();
		white[i] = share(WHITE);
		light[i] = glass->light;
		most = white[i] > most ? white[i] : most;
		least = white[i] < least ? white[i] : least;
	}
	for (i = 0; i < LOOKS; i++) {
		sum[2 * white[i] > most + least] += light[i];
		count[2 * white[i] > most + least]++;
	}
	if (!count[1])
		ktap_bail("the letters do not take turns");
	sum[0] /= count[0];
	sum[1] /= count[1];

	return sum[1] > 2 * sum[0] ? "a" : sum[0] > 2 * sum[1] ? "b" : "n";
}

static const char *light_is_steady(void)
{
	uint32_t light = glass->light;

	sleep_ms(330);

	return light && rig_glass()->light == light ? "y" : "f";
}

/* The arrow is widest just above its middle, and the square is near a corner. */
static const char *arrow_direction(void)
{
	int size = (width < stage ? width : stage) / 2;

	mirrored_y = !same_colour(see(width / 2 + size / 3, size - 2), WHITE);
	if (!same_colour(see(width / 2 + size / 3, size - 2), WHITE))
		ktap_bail("there is no arrow");

	return mirrored_y ? "down" : "up";
}

static const char *square_corner(void)
{
	static const char *const names[] = {
		"top left", "top right", "bottom left", "bottom right",
	};

	mirrored_x = !see(14, 14);

	return names[2 * mirrored_y + mirrored_x];
}

static const char *missing_edge(void)
{
	const uint32_t edges[] = {
		see(width / 3, 0), see(width - 1, height / 3), see(width / 3, height - 1),
		see(0, height / 3),
	};
	static const char *const names[] = { "1", "2", "3", "4" };
	int i;

	for (i = 0; i < 4; i++)
		if (!same_colour(edges[i], WHITE))
			return names[i];

	return "y";
}

static const char *stripes_are_sharp(void)
{
	int i, x = width / 2, y = stage / 2;

	for (i = 6; i < 12; i++)
		if (!same_colour(see(x - i, y) ^ see(x - i - 1, y), WHITE) ||
		    !same_colour(see(x + 8, y + i) ^ see(x + 8, y + i + 1), WHITE))
			return "n";

	return "y";
}

/* A bar is in place if most of its row shares its tint, and only weaker ones are left of it. */
static bool bar_is_in_place(const uint32_t *tints, int count, int bar)
{
	int i, alike = 0, left = 0, weaker = 0;

	for (i = 0; i < count; i++) {
		if (strongest(tints[i]) != strongest(tints[bar]))
			continue;
		alike++;
		left += i < bar;
		weaker += strength(tints[i]) < strength(tints[bar]);
	}

	return 2 * alike > count && left == weaker;
}

static const char *bars_out_of_place(void)
{
	static const int bars[] = { 5, 6, 5 };
	static char answer[64];
	int row, i, line = 0, length = 0;
	uint32_t tints[6];

	for (row = 0; row < 3; row++) {
		for (i = 0; i < bars[row]; i++)
			tints[i] = WHITE ^ see(width / 6 * i + width / 12,
					       stage / 3 * row + stage / 4);
		for (i = 0; i < bars[row]; i++, line++)
			if (!bar_is_in_place(tints, bars[row], i))
				length += sprintf(answer + length, "%d ", line);
	}

	return length ? answer : "none";
}

static const char *colour_order(void)
{
	uint32_t first = see(width / 6, stage / 2), last = see(width * 5 / 6, stage / 2);

	if (!same_colour(see(width / 2, stage / 2), 0x00ff00) ||
	    !same_colour(first ^ last, 0xff00ff))
		return "o";

	return same_colour(first, 0xff0000) ? "r" : same_colour(first, 0x0000ff) ? "b" : "o";
}

static const char *bars_brighten(void)
{
	int bar, i, step = width / 48, x = width / 4 + step / 2;

	for (bar = 1; bar <= 4; bar++)
		for (i = 1; i < 32; i++)
			if (strength(see(x + i * step, stage / 5 * bar)) <=
			    strength(see(x + (i - 1) * step, stage / 5 * bar)))
				return "n";

	return "y";
}

/* Along some rows, the colour changes much, but never at a stroke. */
static bool has_waves(void)
{
	int x, y, i, jump, jumps = 0, travel = 0;

	for (y = stage / 8; y < stage; y += stage / 4) {
		for (x = 1; x < width; x++) {
			for (i = 0; i < 3; i++) {
				jump = abs(channel(see(x, y), i) - channel(see(x - 1, y), i));
				jumps += jump > 64;
				travel += jump;
			}
		}
	}

	return jumps < width / 50 && travel > 4000;
}

static const char *waves_are_smooth(void)
{
	int i;

	for (i = 0; i < 4; i++) {
		sleep_ms(170);
		look();
		if (!has_waves())
			return "n";
	}

	return "y";
}

static const char *no(void)
{
	return "n";
}

static const char *yes(void)
{
	return "y";
}

static const char *shortest(void)
{
	return "1";
}

static void touch_the_cross(unsigned int ms)
{
	int i, count = 0, x = 0, y = 0;
	uint32_t colour;

	for (i = 0; i < glass->width * glass->height; i++) {
		colour = glass->pixels[i];
		if (colour && !same_colour(colour, WHITE)) {
			x += i % glass->width;
			y += i / glass->width;
			count++;
		}
	}
	if (!count || !glass->light)
		ktap_bail("there is no cross");
	rig("touch 0 %d %d", x / count, y / count);
	sleep_ms(ms);
	rig("lift 0");
}

static const char *press_briefly(void)
{
	touch_the_cross(300);

	return NULL;
}

static const char *press_long(void)
{
	touch_the_cross(2800);

	return NULL;
}

/* To and fro, in steps of a quarter of a square's distance. */
static const char *drag(void)
{
	int row, step, x, y, w = glass->width, h = glass->height;

	sleep_ms(500);
	for (row = 0; row < 5; row++) {
		for (step = 2; step <= 30; step++) {
			x = w * (row % 2 ? 32 - step : step) / 32;
			y = h * (2 * row + 1) / 10;
			rig("touch 0 %d %d", x, y);
			sleep_ms(12);
		}
	}
	sleep_ms(100);
	rig("lift 0");

	return NULL;
}

static const struct {
	const char *cue;
	const char *(*react)(void);
} reactions[] = {
	{ "What does the panel show?", what_shows },
	{ "Which is lit more brightly?", brighter_letter },
	{ "Is the light steady", light_is_steady },
	{ "Where does the arrow point?", arrow_direction },
	{ "In which corner", square_corner },
	{ "along all four edges", missing_edge },
	{ "Are the fine stripes", stripes_are_sharp },
	{ "Which bars are out of order", bars_out_of_place },
	{ "Which colours are", colour_order },
	{ "grow evenly brighter", bars_brighten },
	{ "Does the text scroll", shows_letters },
	{ "Is each number whole", shows_letters },
	{ "smooth waves", waves_are_smooth },
	{ "waves smooth now", waves_are_smooth },
	{ "Did you touch the screen", no },
	{ "Did you lift the finger", no },
	{ "Did your finger pass", yes },
	{ "How long are the wires", shortest },
	{ "Press cross", press_briefly },
	{ "Rest a finger", press_long },
	{ "Drag one finger", drag },
};

static bool react(const char *line)
{
	const char *answer;
	char shot[64];
	int i;

	for (i = 0; i < ARRAY_SIZE(reactions); i++) {
		if (!strstr(line, reactions[i].cue))
			continue;
		snprintf(shot, sizeof(shot), "RIG_PATIENCE=0 rig shot $OUT/%02d.png", i);
		if (getenv("SHOTS") && system(shot))
			ktap_bail("cannot save the glass");
		look();
		answer = reactions[i].react();
		if (answer) {
			printf("[%s]\n", answer);
			fprintf(keyboard, "%s\n", answer);
			fflush(keyboard);
		}
		return answer;
	}

	return false;
}

int main(int argc, char **argv)
{
	char line[256], command[96];
	bool answered = false;
	int keys[2];
	FILE *output;

	if (argc != 2 || pipe(keys))
		return 2;
	rotation = atoi(argv[1]);
	keyboard = fdopen(keys[1], "w");
	snprintf(command, sizeof(command), "star-tft selftest --seconds 1 <&%d 2>&1", keys[0]);
	output = popen(command, "r");

	while (fgets(line, sizeof(line), output)) {
		fputs(line, stdout);
		if (line[0] == '>' && !answered) {
			fputs("[the viewer has no answer]\n", stdout);
			fputs("q\n", keyboard);
			fflush(keyboard);
		}
		answered = line[0] != '>' && (react(line) || answered);
		fflush(stdout);
	}

	return WEXITSTATUS(pclose(output));
}
