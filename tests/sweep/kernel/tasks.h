/* SPDX-License-Identifier: GPL-2.0-only */
/* Virtual time, tasks that take turns, and the ways in which they wait. */

#ifndef SWEEP_TASKS_H
#define SWEEP_TASKS_H

#define NEVER			U64_MAX

struct task_struct;

/* Nanoseconds since the board got power. A task that spins adds to it. */
extern u64 virtual_ns;
extern struct task_struct *current;

/* Start time afresh, with the caller as the only task. */
void tasks_reset(void);
struct task_struct *task_start(int (*function)(void *data), void *data);
/* Wait for a task to end, and free it. Returns false if the deadline comes first. */
bool task_join(struct task_struct *task, u64 deadline, int *result);
/* Let the others run until task_wake() names this channel, or until the deadline. */
void task_wait(const void *channel, u64 deadline);
void task_wake(const void *channel);

/* Yields whether the condition came true in time. */
#define task_wait_for(channel, condition, deadline) ({				\
	u64 wait_end = (deadline);						\
	bool came_true;								\
	while (!(came_true = (condition)) && virtual_ns < wait_end)		\
		task_wait(channel, wait_end);					\
	came_true; })

#define HZ			250
#define NSEC_PER_JIFFY		(NSEC_PER_SEC / HZ)
#define get_jiffies_64()	(virtual_ns / NSEC_PER_JIFFY)
#define jiffies			((unsigned long)get_jiffies_64())
#define msecs_to_jiffies(ms)	DIV_ROUND_UP((unsigned long)(ms), MSEC_PER_SEC / HZ)
#define nsecs_to_jiffies(ns)	((unsigned long)((u64)(ns) / NSEC_PER_JIFFY))
#define time_after(a, b)	((long)((b) - (a)) < 0)
#define time_before(a, b)	time_after(b, a)
#define time_is_after_jiffies64(t) time_after(t, get_jiffies_64())

/* When a timer of so many jiffies fires. The timer wheel rounds up. */
static inline u64 timer_deadline(unsigned long delay)
{
	return delay ? (get_jiffies_64() + delay + 1) * NSEC_PER_JIFFY : virtual_ns;
}

#define KTIME_MAX		LLONG_MAX
#define ktime_get_ns()		((u64)ktime_get())
#define ktime_add(a, b)		((a) + (b))
#define ktime_add_us(t, us)	((t) + (us) * NSEC_PER_USEC)
#define ktime_to_us(t)		((t) / NSEC_PER_USEC)
#define ktime_to_ms(t)		((t) / NSEC_PER_MSEC)
#define ms_to_ktime(ms)		((ktime_t)(ms) * NSEC_PER_MSEC)
#define ktime_ms_delta(a, b)	ktime_to_ms((a) - (b))

#define usleep_range(least, most) fsleep(least)
#define msleep(ms)		task_wait(NULL, timer_deadline(msecs_to_jiffies(ms)))

#define read_poll_timeout(read, value, condition, sleep_us, timeout_us, sleep_first, ...) ({ \
	u64 poll_end = virtual_ns + (u64)(timeout_us) * NSEC_PER_USEC;		\
	if (sleep_first)							\
		fsleep(sleep_us);						\
	while ((value) = read(__VA_ARGS__), !(condition) && virtual_ns <= poll_end) \
		fsleep((sleep_us) / 4 + 1);					\
	(condition) ? 0 : -ETIMEDOUT; })

struct task_struct *kthread_start(int (*function)(void *data), void *data);
#define kthread_run(function, data, ...) kthread_start(function, data)
bool kthread_should_stop(void);
int kthread_stop(struct task_struct *task);
#define sched_set_fifo_low(task) ((void)(task))

/* A bare int will do as well, which is what &struct mipi_dbi has here. */
struct mutex {
	int holder;
};

#undef mutex_init
#undef mutex_lock
#undef mutex_unlock
int mutex_init(void *lock);
void *mutex_lock(void *lock);
void mutex_unlock(void *lock);
bool mutex_is_mine(const struct mutex *lock);
#define devm_mutex_init(dev, lock)	mutex_init(lock)
#define lockdep_assert_held(lock)	WARN_ON(!mutex_is_mine(lock))

static inline void mutex_leave_scope(void **lock)
{
	mutex_unlock(*lock);
}

#define guard(kind) \
	void *PASTE(held_, __COUNTER__) __cleanup(kind##_leave_scope) __maybe_unused = kind##_lock
#define scoped_guard(kind, lock) \
	for (void *held __cleanup(kind##_leave_scope) = kind##_lock(lock), *once = &held; \
	     once; once = NULL)

typedef struct {
	char channel;
} wait_queue_head_t;

#define init_waitqueue_head(queue)	((void)(queue))
#define wake_up(queue)			task_wake(queue)
#define wait_event_idle(queue, condition) ((void)task_wait_for(&(queue), condition, NEVER))
#define wait_event_idle_timeout(queue, condition, timeout) \
	task_wait_for(&(queue), condition, timer_deadline(timeout))

struct completion {
	unsigned int done;
};

#define init_completion(c)		((c)->done = 0)
#define reinit_completion(c)		init_completion(c)
#define wait_for_completion(c)		((void)task_wait_for(c, (c)->done, NEVER), (c)->done--)
void complete(struct completion *c);
unsigned long wait_for_completion_timeout(struct completion *c, unsigned long timeout);

#endif
