// SPDX-License-Identifier: GPL-2.0-only
/* The device's one interrupt, from a pin that is pulled up. */

#include "../board.h"

#define IRQ_NUMBER	42

static struct irq_state {
	irq_handler_t handler, thread;
	void *data;
	struct delayed_work work;	/* runs the thread */
	unsigned int pin, depth;
	bool requested, started, on_level, low, fell, masked;
} line;

void irq_reset(void)
{
	line = (struct irq_state){};
}

int irq_of_device(void)
{
	return property_value("interrupts", 0) ? IRQ_NUMBER : 0;
}

u32 irq_get_trigger_type(int irq)
{
	return atoi(property_value("interrupts", 1) ?: "0");
}

/* An edge that comes while the interrupt is disabled or masked is kept for later. */
void irq_sample(void)
{
	bool low;

	if (!line.requested)
		return;

	low = board.irq_stuck || (!board.irq_cut && !board.chip->ops->pin_read(board.chip, line.pin));
	line.fell |= low && !line.low && line.started;
	line.low = low;
	if (line.depth || line.masked || !(line.on_level ? low : line.fell))
		return;

	line.fell = false;
	if (line.handler && line.handler(IRQ_NUMBER, line.data) != IRQ_WAKE_THREAD)
		return;
	line.masked = true;
	schedule_delayed_work(&line.work, 0);
}

static void irq_thread(struct work_struct *work)
{
	line.thread(IRQ_NUMBER, line.data);
	line.masked = false;
	task_wake(&line);
}

static void irq_free(void *unused)
{
	disable_irq(IRQ_NUMBER);
	cancel_delayed_work_sync(&line.work);
	irq_reset();
}

int devm_request_threaded_irq(struct device *dev, int irq, irq_handler_t handler,
			      irq_handler_t thread, unsigned long flags, const char *name,
			      void *data)
{
	if (line.requested)
		return -EBUSY;

	line = (struct irq_state){
		.handler = handler,
		.thread = thread,
		.data = data,
		.pin = board_pin(property_value("interrupts", 0)),
		.depth = !!(flags & IRQF_NO_AUTOEN),
		.requested = true,
		.started = !(flags & IRQF_NO_AUTOEN),
	};
	line.on_level = (flags | irq_get_trigger_type(irq)) & IRQF_TRIGGER_LOW;
	INIT_DELAYED_WORK(&line.work, irq_thread);

	return devm_add_action(dev, irq_free, NULL);
}

void enable_irq(int irq)
{
	if (WARN_ON(!line.depth))
		return;

	line.depth--;
	line.started = true;
	board_catch_up();
}

void disable_irq_nosync(int irq)
{
	line.depth++;
}

void disable_irq(int irq)
{
	disable_irq_nosync(irq);
	task_wait_for(&line, !line.masked, NEVER);
}
