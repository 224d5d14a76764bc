// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's rig command; Documentation/testing.md describes it.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "png.h"
#include "rig.h"

/* fbdev holds writes to a mapping back for up to 50 ms. */
#define DEFERRED_IO_MS	100

static const char usage[] =
	"usage: rig [-c CHIP] COMMAND\n"
	"  shot FILE.png    settle    stats [KEY]    switches [KEY]\n"
	"  touch ID X Y     lift ID   touch-raw HEX\n"
	"  set SWITCH VALUE           fault NAME [N]    forgive\n"
	"  bind    unbind   suspend MS   alarm MS   after MS COMMAND   remove-overlay\n"
	"  add CHIP MODEL   attach CHIP BUS   wire CHIP.PIN GPIO|low|high|none\n";

static int show(const char *path, const char *key)
{
	const char *value;
	FILE *file;
	int c;

	if (key) {
		value = read_key(path, key);
		return value && puts(value) >= 0 ? 0 : -ENOENT;
	}

	file = fopen(path, "r");
	if (!file)
		return -errno;
	while ((c = getc(file)) != EOF)
		putchar(c);
	fclose(file);

	return 0;
}

static int settle(void)
{
	sleep_ms(DEFERRED_IO_MS);

	return driver_idle(rig_patience_ms()) ? 0 : -ETIMEDOUT;
}

/* A picture that never comes to rest is taken as it is. */
static int shot(const char *path)
{
	settle();

	return png_write(path, rig_glass());
}

static int pass_on(char **words)
{
	const char *gap = " ";
	char *text = NULL;
	size_t size;
	FILE *line = open_memstream(&text, &size);

	fprintf(line, "%s%s", words[0], words[1] ? " " : "");
	/* A report may be given as one word or byte by byte. */
	if (!strcmp(words[0], "touch-raw"))
		gap = "";
	while (*++words) {
		char *part, *rest = *words;

		while ((part = strsep(&rest, " ")))
			fprintf(line, "%s%s", part, rest || words[1] ? gap : "");
	}
	fclose(line);

	return rig_try("%s", text);
}

static int run(int count, char **words)
{
	int ret;

	if (count <= 2 && !strcmp(words[0], "stats"))
		return show(RIG_DIR "stats", words[1]);
	if (count <= 2 && !strcmp(words[0], "switches"))
		return show(RIG_DIR "switches", words[1]);
	if (count == 2 && !strcmp(words[0], "shot"))
		return shot(words[1]);
	if (count == 1 && !strcmp(words[0], "settle"))
		return settle();
	if (count == 1 && !strcmp(words[0], "bind"))
		return rig_bind();
	if (count == 1 && !strcmp(words[0], "unbind"))
		return rig_unbind();
	if (count == 2 && !strcmp(words[0], "suspend")) {
		ret = rig_suspend(atoi(words[1]));
		return ret < 0 ? ret : 0;
	}

	return pass_on(words);
}

static const char *explain(int err)
{
	switch (err) {
	case ENOENT:
		return "no such switch, fault, key, pin or file";
	case ENODEV:
		return "no such chip, or no driver took it";
	case ERANGE:
		return "the value is out of range";
	case EOPNOTSUPP:
		return "no such command; see rig --help";
	default:
		return strerror(err);
	}
}

int main(int argc, char **argv)
{
	int i, ret, first = 1;

	if (argc > 2 && !strcmp(argv[1], "-c")) {
		rig_select(argv[2]);
		first = 3;
	}
	if (first == argc || !strcmp(argv[first], "--help")) {
		fputs(usage, first == argc ? stderr : stdout);
		return first == argc ? 2 : 0;
	}

	ret = run(argc - first, argv + first);
	if (!ret)
		return 0;

	fputs("rig", stderr);
	for (i = 1; i < argc; i++)
		fprintf(stderr, " %s", argv[i]);
	fprintf(stderr, ": %s\n", explain(-ret));

	return 1;
}
