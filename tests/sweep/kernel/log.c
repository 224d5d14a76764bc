// SPDX-License-Identifier: GPL-2.0-only
#include "kernel.h"
#include "ktap.h"

struct kernel_log kernel_log;

static int (*stats_show)(struct seq_file *m, void *unused);
static void *stats_data;

void log_reset(void)
{
	kernel_log = (struct kernel_log){ .echo = kernel_log.echo };
	stats_show = NULL;
}

/* The C library prints an error's %pe as an address and an "e". */
static void format_line(char *line, size_t size, const char *fmt, va_list args)
{
	char text[sizeof(kernel_log.last)];
	unsigned int low;
	char *at;

	vsnprintf(text, sizeof(text), fmt, args);
	*strchrnul(text, '\n') = '\0';
	at = strstr(text, "0xffffffffffffff");
	if (at && strlen(at) > 18 && at[18] == 'e' && sscanf(at + 16, "%2x", &low) == 1)
		snprintf(line, size, "%.*s-%s%s", (int)(at - text), text,
			 strerrorname_np(256 - low) ?: "?", at + 19);
	else
		strscpy(line, text, size);
}

void log_remark(const char *fmt, ...)
{
	char line[sizeof(kernel_log.last)];
	va_list args;

	if (!kernel_log.echo)
		return;

	va_start(args, fmt);
	format_line(line, sizeof(line), fmt, args);
	va_end(args);
	ktap_note("[%11.6f] %s", (double)virtual_ns / NSEC_PER_SEC, line);
}

void log_line(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	format_line(kernel_log.last, sizeof(kernel_log.last), fmt, args);
	va_end(args);

	kernel_log.lines++;
	seq_printf(&kernel_log.all, "%s\n", kernel_log.last);
	log_remark("kernel: %s", kernel_log.last);
}

bool log_warning(bool wrong, const char *file, int line)
{
	if (wrong) {
		kernel_log.warnings++;
		log_line("WARNING at %s:%d\n", file, line);
	}

	return wrong;
}

bool __ratelimit(struct ratelimit_state *state)
{
	if (!state->printed || time_after(jiffies, state->begin + state->interval)) {
		state->begin = jiffies;
		state->printed = 0;
	}

	return state->printed++ < state->burst;
}

void seq_printf(struct seq_file *m, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	m->count += vsnprintf(m->text + m->count, sizeof(m->text) - m->count, fmt, args);
	m->count = min(m->count, sizeof(m->text) - 1);
	va_end(args);
}

void debugfs_add(const char *name, int (*show)(struct seq_file *m, void *unused), void *data)
{
	if (strcmp(name, "stats"))
		return;

	stats_show = show;
	stats_data = data;
}

const char *debugfs_read_stats(void)
{
	static struct seq_file file;

	file = (struct seq_file){ stats_data };
	if (stats_show)
		stats_show(&file, NULL);

	return file.text;
}
