/* SPDX-License-Identifier: GPL-2.0-only */
/* Work queues. */

#ifndef SWEEP_WORK_H
#define SWEEP_WORK_H

struct work_struct;

struct workqueue_struct {
	struct mutex order;
};

struct work_struct {
	void (*func)(struct work_struct *work);
	struct workqueue_struct *queue;
	struct task_struct *task;
	u64 due;
	unsigned int disabled;
	bool pending, cancelled;
};

struct delayed_work {
	struct work_struct work;
};

/* On the system's queues every item runs by itself. */
#define system_wq		NULL
#define system_freezable_wq	NULL
#define system_highpri_wq	NULL
#define alloc_ordered_workqueue(...) calloc(1, sizeof(struct workqueue_struct))
#define destroy_workqueue(queue) free(queue)

#define INIT_DELAYED_WORK(dwork, function) ((dwork)->work = (struct work_struct){ function })
#define to_delayed_work(item)	container_of(item, struct delayed_work, work)
#define delayed_work_pending(dwork) ((dwork)->work.pending)
#define schedule_delayed_work(dwork, delay) queue_delayed_work(system_wq, dwork, delay)

bool queue_delayed_work(struct workqueue_struct *queue, struct delayed_work *dwork,
			unsigned long delay);
bool mod_delayed_work(struct workqueue_struct *queue, struct delayed_work *dwork,
		      unsigned long delay);
bool cancel_delayed_work_sync(struct delayed_work *dwork);
bool disable_delayed_work_sync(struct delayed_work *dwork);
void enable_delayed_work(struct delayed_work *dwork);
int devm_delayed_work_autocancel(struct device *dev, struct delayed_work *dwork,
				 void (*function)(struct work_struct *work));

#endif
