// SPDX-License-Identifier: GPL-2.0-only
/*
 * The files in debugfs by which the guest's rig command works the board:
 *
 *   control   takes "CHIP COMMAND ARG...", with "-" for no chip in particular
 *   switches  key=value lines
 */

#include <linux/debugfs.h>
#include <linux/hex.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/suspend.h>
#include <linux/vmalloc.h>

#include "../../models/eve.h"
#include "../../models/ft5x06.h"
#include "../../models/ili2130.h"
#include "../../models/ssd1963.h"
#include "../../models/wf57m.h"
#include "board.h"

#define MAX_COMMAND	1024

static const struct model_ops *const models[] = {
	&eve_model_ops, &ft5x06_model_ops, &ili2130_model_ops, &ssd1963_model_ops,
	&wf57m_model_ops,
};

const char *const board_bus_names[BUS_COUNT] = {
	[BUS_NONE] = "gpio",
	[BUS_SPI0] = "spi0.0",
	[BUS_SPI1] = "spi0.1",
	[BUS_I2C] = "i2c1",
	[BUS_UART] = "uart0",
};

static const struct {
	const char *name;
	u32 *value;
	u32 least, most;
} board_switches[] = {
	{ "spi_clock", &board.spi_clock, 1000000, 2000000000 },
	{ "spi_true_clock", &board.spi_true_clock, 1000000, 2000000000 },
	{ "spi_lanes", &board.spi_lanes, 1, 4 },
	{ "spi_max_transfer", &board.spi_max_transfer, 4, U32_MAX },
	{ "spi_max_message", &board.spi_max_message, 4, U32_MAX },
	{ "spi_dma_align", &board.spi_dma_align, 0, 1 },
	{ "miso_idle", &board.miso_idle, 0, 1 },
	{ "miso_open", &board.miso_open, 0, 1 },
};

/* A command's words after the first, and those that are numbers as such. */
struct args {
	struct board_chip *chip;
	char *word[3];
	u32 number[3];
};

static struct board_chip *find_chip(const char *name)
{
	struct board_chip *chip;

	board_for_each_chip(chip)
		if (!strcmp(chip->name, name))
			return chip;

	return NULL;
}

/* The chip that was named, else the first; if its model has this hook. */
#define chip_with(args, hook) ({						\
	struct board_chip *each, *found = NULL;					\
	board_for_each_chip(each)						\
		if (!found && each->model->ops->hook && each == ((args)->chip ?: each)) \
			found = each;						\
	found;									\
})

/* Take "CHIP." off the front of the first word. */
static int split_chip(struct args *args)
{
	if (!strchr(args->word[0], '.'))
		return 0;
	args->chip = find_chip(strsep(&args->word[0], "."));

	return args->chip ? 0 : -ENODEV;
}

static int do_add(struct args *args)
{
	struct board_chip *chip = &board.chips[board.chip_count];
	unsigned int i;

	if (board.chip_count == BOARD_MAX_CHIPS || find_chip(args->word[0]))
		return -EEXIST;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		if (strcmp(models[i]->name, args->word[1]))
			continue;

		chip->model = vzalloc(models[i]->size);
		if (!chip->model)
			return -ENOMEM;
		strscpy(chip->name, args->word[0]);
		model_init(chip->model, models[i]);
		scoped_guard(board)
			board.chip_count++;
		return 0;
	}

	return -ENOENT;
}

static int do_attach(struct args *args)
{
	struct board_chip *chip = find_chip(args->word[0]);
	int bus = match_string(board_bus_names, BUS_COUNT, args->word[1]);
	const struct model_ops *ops;

	if (!chip)
		return -ENODEV;
	ops = chip->model->ops;
	if (bus < 0 || (bus == BUS_I2C && !ops->i2c_message) ||
	    (bus == BUS_UART && !ops->uart_write) ||
	    ((bus == BUS_SPI0 || bus == BUS_SPI1) && !ops->spi_transfer))
		return -ENOENT;
	chip->bus = bus;

	return 0;
}

static int do_wire(struct args *args)
{
	static const char *const levels[] = { "none", "low", "high" };
	int level = match_string(levels, ARRAY_SIZE(levels), args->word[1]);
	struct board_line *line;
	struct model *m;
	u32 gpio;
	int pin;

	if (split_chip(args) || !args->chip)
		return -ENODEV;
	m = args->chip->model;
	pin = model_find_pin(m, args->word[0]);
	if (pin < 0)
		return pin;

	for (line = board.lines; line < board.lines + BOARD_LINES; line++)
		if (line->chip == args->chip && line->pin == pin)
			line->chip = NULL;

	if (level >= 0) {
		m->ops->pin_write(m, pin, level - 1);
		return 0;
	}

	if (kstrtou32(args->word[1], 0, &gpio) || gpio >= BOARD_LINES)
		return -ERANGE;
	line = &board.lines[gpio];
	if (line->chip)
		return -EBUSY;
	line->chip = args->chip;
	line->pin = pin;
	board_line_changed(line);

	return 0;
}

static int do_set(struct args *args)
{
	u32 value = args->number[1];
	struct board_chip *chip;
	int i, ret = -ENOENT;

	if (split_chip(args))
		return -ENODEV;

	for (i = 0; i < ARRAY_SIZE(board_switches); i++) {
		if (args->chip || strcmp(board_switches[i].name, args->word[0]))
			continue;
		if (value < board_switches[i].least || value > board_switches[i].most)
			return -ERANGE;
		*board_switches[i].value = value;
		return 0;
	}

	board_for_each_chip(chip)
		if (ret == -ENOENT && chip == (args->chip ?: chip))
			ret = model_set(chip->model, args->word[0], value);

	return ret;
}

static int do_fault(struct args *args)
{
	return split_chip(args) ?: board_fault(args->chip, args->word[0], args->number[1]);
}

/* A touch chip of its own comes before an engine in the display chip. */
static struct model *touch_model(struct args *args)
{
	struct board_chip *chip;

	args->chip = args->chip ?: find_chip("touch");
	chip = chip_with(args, touch);

	return chip ? chip->model : NULL;
}

static int do_touch(struct args *args)
{
	struct model *m = touch_model(args);

	return m ? m->ops->touch(m, args->number[0], args->number[1], args->number[2]) : -ENODEV;
}

static int do_lift(struct args *args)
{
	struct model *m = touch_model(args);

	return m ? m->ops->lift(m, args->number[0]) : -ENODEV;
}

static int do_touch_raw(struct args *args)
{
	struct model *m = touch_model(args);
	size_t digits = strlen(args->word[0]);
	u8 *report = args->word[0];

	if (!m || !m->ops->touch_raw)
		return -ENODEV;
	if (digits % 2 || hex2bin(report, args->word[0], digits / 2))
		return -EINVAL;

	return m->ops->touch_raw(m, report, digits / 2);
}

static int do_capture(struct args *args)
{
	return board_capture(chip_with(args, glass));
}

static int do_forgive(struct args *args)
{
	struct board_chip *chip;

	board.violations = 0;
	board_for_each_chip(chip)
		chip->model->violations = 0;

	return 0;
}

static int do_start(struct args *args)
{
	return board_start();
}

static int do_alarm(struct args *args)
{
	board_set_alarm(args->number[0]);

	return 0;
}

static int do_wake(struct args *args)
{
	pm_system_wakeup();

	return 0;
}

static int do_remove_overlay(struct args *args)
{
	return board_remove_overlay();
}

static const struct command {
	const char *name;
	const char *args;	/* w: a word; n: a number; o: a number or nothing */
	int (*run)(struct args *args);
	bool sleeps;
} commands[] = {
	{ "add", "ww", do_add, true },
	{ "alarm", "n", do_alarm },
	{ "attach", "ww", do_attach },
	{ "capture", "", do_capture },
	{ "fault", "wo", do_fault },
	{ "forgive", "", do_forgive },
	{ "lift", "n", do_lift },
	{ "remove-overlay", "", do_remove_overlay, true },
	{ "set", "wn", do_set },
	{ "start", "", do_start, true },
	{ "touch", "nnn", do_touch },
	{ "touch-raw", "w", do_touch_raw },
	{ "wake", "", do_wake, true },
	{ "wire", "ww", do_wire },
};

static int run_command(const struct command *command, struct args *args, char *text)
{
	int i;

	for (i = 0; command->args[i]; i++) {
		args->word[i] = strsep(&text, " ");
		if (!args->word[i] && command->args[i] == 'o')
			break;
		if (!args->word[i] ||
		    (command->args[i] != 'w' && kstrtou32(args->word[i], 0, &args->number[i])))
			return -EINVAL;
	}
	if (text)
		return -EINVAL;

	if (command->sleeps)
		return command->run(args);

	guard(board)();
	return command->run(args);
}

static int run_line(char *text);

/* "after MS COMMAND" reaches the time when user space is frozen. */
struct later {
	struct delayed_work work;
	char text[];
};

static void run_later(struct work_struct *work)
{
	struct later *later = container_of(work, struct later, work.work);

	WARN_ON(run_line(later->text));
	kfree(later);
}

static int queue_later(const char *chip, char *text)
{
	struct later *later;
	u32 ms;

	if (!text || kstrtou32(strsep(&text, " "), 0, &ms) || !text)
		return -EINVAL;

	later = kmalloc(struct_size(later, text, MAX_COMMAND), GFP_KERNEL);
	if (!later)
		return -ENOMEM;
	snprintf(later->text, MAX_COMMAND, "%s %s", chip, text);
	INIT_DELAYED_WORK(&later->work, run_later);
	schedule_delayed_work(&later->work, msecs_to_jiffies(ms));

	return 0;
}

static int run_line(char *text)
{
	const char *chip = strsep(&text, " ");
	const char *name = strsep(&text, " ") ?: "";
	struct args args = { .chip = find_chip(chip) };
	int i;

	if (!args.chip && strcmp(chip, "-"))
		return -ENODEV;
	if (!strcmp(name, "after"))
		return queue_later(chip, text);

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(commands[i].name, name))
			return run_command(&commands[i], &args, text);

	return -EOPNOTSUPP;
}

static ssize_t control_write(struct file *file, const char __user *user, size_t len, loff_t *pos)
{
	char *text __free(kfree) = len < MAX_COMMAND ? memdup_user_nul(user, len) :
						       ERR_PTR(-E2BIG);

	if (IS_ERR(text))
		return PTR_ERR(text);

	return run_line(strim(text)) ?: (ssize_t)len;
}

static const struct file_operations control_fops = { .write = control_write };

static void show_model_switches(struct seq_file *s, const struct board_chip *chip,
				const struct model_switch *sw)
{
	for (; sw && sw->name; sw++)
		seq_printf(s, "%s.%s=%u\n", chip->name, sw->name,
			   *(u32 *)((u8 *)chip->model + sw->offset));
}

static int switches_show(struct seq_file *s, void *unused)
{
	struct board_chip *chip;
	int i;

	guard(board)();
	for (i = 0; i < ARRAY_SIZE(board_switches); i++)
		seq_printf(s, "%s=%u\n", board_switches[i].name, *board_switches[i].value);
	board_for_each_chip(chip) {
		show_model_switches(s, chip, chip->model->ops->switches);
		show_model_switches(s, chip, model_lie_switches);
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(switches);

void board_control_init(void)
{
	struct dentry *dir = debugfs_create_dir("rig", NULL);

	debugfs_create_file("control", 0200, dir, NULL, &control_fops);
	debugfs_create_file("switches", 0400, dir, NULL, &switches_fops);
	board_overlay_init(dir);
	board_reports_init(dir);
}
