// SPDX-License-Identifier: GPL-2.0-only
/*
 * bench-play RATE FILE: in the guest, write the frames of a file to /dev/fb0,
 * RATE a second, to and fro, and print how many the driver sent to the chip.
 *
 * The frames are loaded first, so that to play one costs a single copy.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "rig.h"

#define SECOND		1000000000LL
#define WARM_UP_S	1
#define MEASURE_S	3
#define MAX_BYTES	(128 << 20)

struct film {
	char *frames;
	size_t size;
	int count;
	int fb;
};

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * SECOND + now.tv_nsec;
}

static void load(struct film *film, const char *path)
{
	struct fb_var_screeninfo mode;
	FILE *file = fopen(path, "r");

	film->fb = open("/dev/fb0", O_WRONLY);
	if (film->fb < 0 || ioctl(film->fb, FBIOGET_VSCREENINFO, &mode))
		err(1, "/dev/fb0");
	if (mode.bits_per_pixel != 32)
		errx(1, "/dev/fb0 has %u bits a pixel, not 32", mode.bits_per_pixel);

	film->size = mode.xres * mode.yres * 4;
	film->frames = malloc(MAX_BYTES);
	if (!file || !film->frames)
		err(1, "%s", path);
	film->count = fread(film->frames, film->size, MAX_BYTES / film->size, file);
	if (film->count < 2)
		errx(1, "%s has fewer than 2 frames", path);
	fclose(file);
}

static void show(const struct film *film, int tick)
{
	int last = film->count - 1, frame = last - abs(tick % (2 * last) - last);

	if (pwrite(film->fb, film->frames + frame * film->size, film->size, 0) != film->size)
		err(1, "/dev/fb0");
}

/* Like a video player, this drops a frame whose time has passed. Returns the rest. */
static int play(const struct film *film, int rate, long long start, int from_s, int to_s)
{
	int tick, shown = 0;

	for (tick = from_s * rate; tick < to_s * rate; tick++) {
		long long next = start + (tick + 1) * SECOND / rate;
		struct timespec until = { next / SECOND, next % SECOND };

		if (now_ns() >= next)
			continue;
		show(film, tick + 1);
		shown++;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	}

	return shown;
}

static const char *driver_word(const char *key)
{
	char path[64];

	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%d/stats", driver_card());

	return read_key(path, key) ?: "unknown";
}

int main(int argc, char **argv)
{
	long long start, sent, lossy;
	struct film film;
	int rate, shown;

	rate = argc == 3 ? atoi(argv[1]) : 0;
	if (rate < 1)
		errx(1, "usage: bench-play RATE FILE");
	load(&film, argv[2]);
	show(&film, 0);
	sleep_ms(100);
	if (!driver_idle(rig_patience_ms()))
		errx(1, "the first frame did not arrive");

	start = now_ns();
	play(&film, rate, start, 0, WARM_UP_S);
	sent = driver_stat("frames_sent");
	lossy = driver_stat("frames_lossy");
	shown = play(&film, rate, start, WARM_UP_S, WARM_UP_S + MEASURE_S);
	sent = driver_stat("frames_sent") - sent;
	lossy = driver_stat("frames_lossy") - lossy;

	printf("fps_played=%.1f fps_sent=%.1f lossy_share=%.2f", (double)shown / MEASURE_S,
	       (double)sent / MEASURE_S, (double)lossy / (sent ?: 1));
	printf(" commit_cpu_us=%lld plan_cpu_us=%lld vector=%s\n", driver_stat("commit_cpu_us"),
	       driver_stat("plan_cpu_us"), driver_word("vector"));

	return 0;
}
