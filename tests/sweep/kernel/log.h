/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's log, and the "stats" file in debugfs. */

#ifndef SWEEP_LOG_H
#define SWEEP_LOG_H

struct seq_file {
	void *private;
	size_t count;
	char text[16384];
};

struct kernel_log {
	bool echo;		/* print each line as it comes, with its time */
	unsigned int lines;
	unsigned int warnings;	/* from WARN_ON() */
	char last[256];
	struct seq_file all;	/* as much as fits */
};

extern struct kernel_log kernel_log;

void log_reset(void);
/* Printed along with the log, but no part of it. */
__printf(1, 2) void log_remark(const char *fmt, ...);
__printf(1, 2) void log_line(const char *fmt, ...);
bool log_warning(bool wrong, const char *file, int line);

#define KERN_ERR		""
#define KERN_WARNING		""
#define KERN_INFO		""
#define dev_printk(level, dev, ...)	((void)(level), (void)(dev), log_line(__VA_ARGS__))
#define dev_err(dev, ...)	dev_printk(KERN_ERR, dev, __VA_ARGS__)
#define dev_warn		dev_err
#define dev_warn_ratelimited	dev_err
#define dev_notice		dev_err
#define dev_info		dev_err
#define dev_dbg(dev, ...)	((void)(dev), log_remark(__VA_ARGS__))
#define dev_err_probe(dev, err, ...)	({ dev_err(dev, __VA_ARGS__); (int)(err); })
#define WARN_ON(condition)	log_warning(condition, __FILE__, __LINE__)
#define WARN_ON_ONCE		WARN_ON

struct ratelimit_state {
	unsigned long interval, begin;
	unsigned int burst, printed;
};

#define ratelimit_state_init(state, span, lines) (*(state) = (struct ratelimit_state){ \
	.interval = span, .burst = lines })
#define ratelimit_set_flags(state, flags)	((void)(state))
bool __ratelimit(struct ratelimit_state *state);

__printf(2, 3) void seq_printf(struct seq_file *m, const char *fmt, ...);
#define seq_puts(m, text)	seq_printf(m, "%s", text)
#define seq_putc(m, c)		seq_printf(m, "%c", c)

struct dentry;

struct file_operations {
	int (*show)(struct seq_file *m, void *unused);
};

#define DEFINE_SHOW_ATTRIBUTE(name) static const struct file_operations name##_fops = { name##_show }
#define debugfs_create_dir(name, parent)	((void)(parent), NULL)
#define debugfs_create_file(name, mode, parent, data, fops) debugfs_add(name, (fops)->show, data)
#define debugfs_remove(dentry)			debugfs_add("stats", NULL, dentry)
void debugfs_add(const char *name, int (*show)(struct seq_file *m, void *unused), void *data);
/* Empty while no driver has the file. Valid until the next call. */
const char *debugfs_read_stats(void);

#endif
