// SPDX-License-Identifier: GPL-2.0-only
/*
 * The scheduler. Time jumps to whichever comes first: the end of a task's wait,
 * or something that the chip does by itself.
 */

#include <setjmp.h>
#include <ucontext.h>

#include "../board.h"
#include "ktap.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define __sanitizer_start_switch_fiber(save, ...)	((void)(save))
#define __sanitizer_finish_switch_fiber(save, ...)	((void)(save))
#define ASAN_UNPOISON_MEMORY_REGION(...)
#endif

#define MAX_TASKS	16
#define STACK_SIZE	(256 * 1024)

struct task_struct {
	bool used, begun, ended, should_stop;
	int (*function)(void *data);
	void *data;
	int result;
	const void *channel;
	u64 wake_at;
	u64 ticket;		/* of two that are due, the one that waited first runs */
	const void *stack;
	size_t stack_size;
	jmp_buf resume;
};

static struct task_struct tasks[MAX_TASKS];
static u8 stacks[MAX_TASKS][STACK_SIZE] __aligned(16);
static struct task_struct *tasks_end, *previous;
static u64 tickets;

u64 virtual_ns;
struct task_struct *current;

#define for_each_task(task)	for (struct task_struct *task = tasks; task < tasks_end; task++)

void tasks_reset(void)
{
	memset(tasks, 0, sizeof(tasks));
	current = tasks;
	current->used = true;
	current->begun = true;
	tasks_end = tasks + 1;
	virtual_ns = 0;
}

static void task_main(void)
{
	__sanitizer_finish_switch_fiber(NULL, &previous->stack, &previous->stack_size);
	current->result = current->function(current->data);
	current->ended = true;
	task_wake(current);
	task_wait(NULL, NEVER);
}

static void task_begin(struct task_struct *task)
{
	static ucontext_t context;

	task->begun = true;
	getcontext(&context);
	context.uc_stack.ss_sp = (void *)task->stack;
	context.uc_stack.ss_size = task->stack_size;
	makecontext(&context, task_main, 0);
	setcontext(&context);
}

/* swapcontext() would cost a system call each time. */
static void switch_to(struct task_struct *task)
{
	void *fake_stack = NULL;

	previous = current;
	current = task;
	if (!_setjmp(previous->resume)) {
		__sanitizer_start_switch_fiber(&fake_stack, current->stack, current->stack_size);
		if (!current->begun)
			task_begin(current);
		_longjmp(current->resume, 1);
	}
	__sanitizer_finish_switch_fiber(fake_stack, &previous->stack, &previous->stack_size);
}

static struct task_struct *first_due(void)
{
	struct task_struct *first = tasks;

	for_each_task(task)
		if (task->wake_at < first->wake_at ||
		    (task->wake_at == first->wake_at && task->ticket < first->ticket))
			first = task;

	return first;
}

void task_wait(const void *channel, u64 deadline)
{
	struct task_struct *next;

	current->channel = channel;
	current->wake_at = max(deadline, virtual_ns);
	current->ticket = ++tickets;

	for (;;) {
		board_catch_up();
		next = first_due();
		if (next->wake_at <= virtual_ns)
			break;
		virtual_ns = min(next->wake_at, board_next_event());
		if (virtual_ns == NEVER)
			ktap_bail("deadlock: every task waits for another");
	}

	next->channel = NULL;
	if (next != current)
		switch_to(next);
}

void task_wake(const void *channel)
{
	for_each_task(task)
		if (task->channel == channel)
			task->wake_at = min(task->wake_at, virtual_ns);
}

struct task_struct *task_start(int (*function)(void *data), void *data)
{
	struct task_struct *task = tasks;

	while (task->used)
		if (++task == tasks + MAX_TASKS)
			ktap_bail("more than %d tasks", MAX_TASKS);
	tasks_end = max(tasks_end, task + 1);

	*task = (struct task_struct){
		.used = true,
		.function = function,
		.data = data,
		.wake_at = virtual_ns,
		.ticket = ++tickets,
		.stack = stacks[task - tasks],
		.stack_size = STACK_SIZE,
	};
	ASAN_UNPOISON_MEMORY_REGION(task->stack, STACK_SIZE);

	return task;
}

bool task_join(struct task_struct *task, u64 deadline, int *result)
{
	if (!task_wait_for(task, task->ended, deadline))
		return false;

	*result = task->result;
	task->used = false;

	return true;
}

ktime_t ktime_get(void)
{
	return virtual_ns;
}

void ndelay(unsigned long ns)
{
	virtual_ns += ns;
}

void fsleep(unsigned long us)
{
	task_wait(NULL, virtual_ns + us * NSEC_PER_USEC);
}

void cond_resched(void)
{
	task_wait(NULL, virtual_ns);
}

struct task_struct *kthread_start(int (*function)(void *data), void *data)
{
	return task_start(function, data);
}

bool kthread_should_stop(void)
{
	return current->should_stop;
}

int kthread_stop(struct task_struct *task)
{
	int result = 0;

	task->should_stop = true;
	if (task->channel)
		task_wake(task->channel);
	task_join(task, NEVER, &result);

	return result;
}

static int task_id(const struct task_struct *task)
{
	return task - tasks + 1;
}

int mutex_init(void *lock)
{
	((struct mutex *)lock)->holder = 0;

	return 0;
}

bool mutex_is_mine(const struct mutex *lock)
{
	return lock->holder == task_id(current);
}

void *mutex_lock(void *lock)
{
	struct mutex *mutex = lock;

	if (mutex_is_mine(mutex))
		ktap_bail("deadlock: a task takes a mutex that it holds");
	if (!mutex->holder)
		mutex->holder = task_id(current);
	task_wait_for(mutex, mutex_is_mine(mutex), NEVER);

	return mutex;
}

/* The longest waiter is handed the mutex, since nothing would preempt a holder for it. */
void mutex_unlock(void *lock)
{
	struct task_struct *heir = NULL;
	struct mutex *mutex = lock;

	lockdep_assert_held(mutex);
	for_each_task(task)
		if (task->channel == mutex && (!heir || task->ticket < heir->ticket))
			heir = task;

	mutex->holder = heir ? task_id(heir) : 0;
	if (heir)
		heir->wake_at = virtual_ns;
}

void complete(struct completion *c)
{
	c->done++;
	task_wake(c);
}

unsigned long wait_for_completion_timeout(struct completion *c, unsigned long timeout)
{
	u64 deadline = timer_deadline(timeout);

	if (!task_wait_for(c, c->done, deadline))
		return 0;
	c->done--;

	return virtual_ns < deadline ? nsecs_to_jiffies(deadline - virtual_ns) ?: 1 : 1;
}
