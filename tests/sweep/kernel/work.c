// SPDX-License-Identifier: GPL-2.0-only
/* Each work item has a task of its own, from when it is queued until it is cancelled. */

#include "kernel.h"

static int work_task(void *data)
{
	struct work_struct *work = data;

	while (!work->cancelled) {
		struct workqueue_struct *queue = work->queue;

		if (!work->pending || virtual_ns < work->due) {
			task_wait(work, work->pending ? work->due : NEVER);
			continue;
		}

		work->pending = false;
		if (queue)
			mutex_lock(&queue->order);
		work->func(work);
		if (queue)
			mutex_unlock(&queue->order);
	}

	return 0;
}

bool mod_delayed_work(struct workqueue_struct *queue, struct delayed_work *dwork,
		      unsigned long delay)
{
	struct work_struct *work = &dwork->work;
	bool was_pending = work->pending;

	if (work->disabled)
		return false;

	work->queue = queue;
	work->pending = true;
	work->due = timer_deadline(delay);
	if (!work->task)
		work->task = task_start(work_task, work);
	task_wake(work);

	return was_pending;
}

bool queue_delayed_work(struct workqueue_struct *queue, struct delayed_work *dwork,
			unsigned long delay)
{
	if (dwork->work.pending || dwork->work.disabled)
		return false;

	return !mod_delayed_work(queue, dwork, delay);
}

bool disable_delayed_work_sync(struct delayed_work *dwork)
{
	struct work_struct *work = &dwork->work;
	bool was_pending = work->pending;
	int result;

	work->disabled++;
	work->pending = false;
	task_wait_for(&work->cancelled, !work->cancelled, NEVER);
	if (work->task) {
		work->cancelled = true;
		task_wake(work);
		task_join(work->task, NEVER, &result);
		work->task = NULL;
		work->cancelled = false;
		task_wake(&work->cancelled);
	}

	return was_pending;
}

void enable_delayed_work(struct delayed_work *dwork)
{
	if (!WARN_ON(!dwork->work.disabled))
		dwork->work.disabled--;
}

bool cancel_delayed_work_sync(struct delayed_work *dwork)
{
	bool was_pending = disable_delayed_work_sync(dwork);

	enable_delayed_work(dwork);

	return was_pending;
}

static void work_autocancel(void *dwork)
{
	cancel_delayed_work_sync(dwork);
}

int devm_delayed_work_autocancel(struct device *dev, struct delayed_work *dwork,
				 void (*function)(struct work_struct *work))
{
	INIT_DELAYED_WORK(dwork, function);

	return devm_add_action(dev, work_autocancel, dwork);
}
