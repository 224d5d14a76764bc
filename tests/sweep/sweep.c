// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sweep of lies. An honest trial finds out what the driver reads; then each
 * lie about that gets a trial of its own, in a child process. See trial.c for
 * what a driver must do.
 */

#include <getopt.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "fixture.h"
#include "lies.h"

/* A trial takes a hundredth of this, unless the driver spins. */
#define CPU_LIMIT_S	20

static const char usage[] =
	"usage: sweep SETUP [OPTION...]    a sample of the lies, picked by SEED\n"
	"  --all             every lie\n"
	"  --sample N        so many\n"
	"  --only TEXT       every lie with TEXT in its name or its site's, such as\n"
	"                    garble, slow, live, :0x302000: or a register\n"
	"  --lie NAME        that one, or none, with the log and the stats\n"
	"  --list            name the lies and run none\n"
	"  --properties 'NAME[=VALUE] -NAME ...', --switches 'NAME=VALUE ...'\n"
	"                    change the set-up\n"
	"set-ups:";

static struct {
	const char *program, *setup, *only, *lie, *properties, *switches;
	unsigned int sample;
	bool all, list;
} options;

static struct {
	unsigned int run, failed, excused, untold;
} totals;

static _Noreturn void refuse(void)
{
	fputs(usage, stderr);
	for (const struct setup *setup = setups; setup->name; setup++)
		fprintf(stderr, " %s", setup->name);
	fputc('\n', stderr);
	exit(2);
}

static void parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "all", no_argument, NULL, 'a' },
		{ "sample", required_argument, NULL, 'n' },
		{ "only", required_argument, NULL, 'o' },
		{ "lie", required_argument, NULL, 'l' },
		{ "list", no_argument, NULL, 't' },
		{ "properties", required_argument, NULL, 'p' },
		{ "switches", required_argument, NULL, 's' },
		{ }
	};
	int option;

	while ((option = getopt_long(argc, argv, "", known, NULL)) != -1) {
		if (option == 'a')
			options.all = true;
		else if (option == 'n' && atoi(optarg) > 0)
			options.sample = atoi(optarg);
		else if (option == 'o')
			options.only = optarg;
		else if (option == 'l')
			options.lie = optarg;
		else if (option == 't')
			options.list = true;
		else if (option == 'p')
			options.properties = optarg;
		else if (option == 's')
			options.switches = optarg;
		else
			refuse();
	}
	if (optind != argc - 1)
		refuse();

	options.program = argv[0];
	options.setup = argv[optind];
}

/* The parent's fixture never gets power, so each child starts from the same state. */
static const struct verdict *run_in_child(const struct trial *trial)
{
	static struct verdict *verdict;
	int status;
	pid_t child;

	if (!verdict)
		verdict = mmap(NULL, sizeof(*verdict), PROT_READ | PROT_WRITE,
			       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (verdict == MAP_FAILED)
		ktap_bail("mmap: %m");
	*verdict = (struct verdict){};

	fflush(stdout);
	child = fork();
	if (!child) {
		setrlimit(RLIMIT_CPU, &(struct rlimit){ CPU_LIMIT_S, CPU_LIMIT_S + 1 });
		setrlimit(RLIMIT_CORE, &(struct rlimit){});
		trial_run(trial, verdict);
		_exit(0);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0)
		ktap_bail("cannot run a child: %m");

	if (status) {
		verdict->failed = true;
		snprintf(verdict->why, sizeof(verdict->why), "the trial did not end: %s",
			 WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "see above");
	}

	return verdict;
}

static void report(const struct trial *trial, const struct verdict *verdict)
{
	ktap_note("    %s", verdict->why);
	if (verdict->log[0])
		ktap_note("    log: %s", verdict->log);
	printf("#     %s %s --lie %s", options.program, options.setup, lie_name(trial));
	if (options.properties)
		printf(" --properties '%s'", options.properties);
	if (options.switches)
		printf(" --switches '%s'", options.switches);
	putchar('\n');
}

static bool same_subject(const struct trial *a, const struct trial *b)
{
	return lie_is_stuck_bit(a) == lie_is_stuck_bit(b) && a->lie.site == b->lie.site &&
	       a->lie.rate == b->lie.rate;
}

/* Run the lies of one site, and tell of the first that fails. Returns how many there are. */
static unsigned int sweep_site(const struct trial *trials, unsigned int most)
{
	const struct trial *first = NULL;
	struct seq_file names = {};
	struct verdict failure;
	unsigned int count;

	for (count = 0; count < most && same_subject(trials, &trials[count]); count++) {
		const struct verdict *verdict = run_in_child(&trials[count]);

		totals.run++;
		totals.excused += verdict->excused;
		totals.untold += !verdict->told && !verdict->excused && !verdict->failed;
		if (!verdict->failed)
			continue;

		totals.failed++;
		seq_printf(&names, " %s", lie_name(&trials[count]));
		if (!first) {
			first = &trials[count];
			failure = *verdict;
		}
	}

	if (first) {
		ktap_note("FAILED %s:%s", lie_subject(first), names.text);
		report(first, &failure);
	}

	return count;
}

static void keep_matching(struct lies *lies, const char *text)
{
	unsigned int kept = 0;

	for (struct trial *trial = lies->trials; trial < lies->trials + lies->count; trial++)
		if (strstr(lie_name(trial), text) || strcasestr(lie_subject(trial), text))
			lies->trials[kept++] = *trial;
	lies->count = kept;
}

static void sweep(const struct verdict *honest)
{
	struct lies lies = lies_list(honest);
	unsigned int known = lies.count;

	if (options.only)
		keep_matching(&lies, options.only);
	if (options.sample || !(options.all || options.only || options.list))
		lies_sample(&lies, options.sample ?: fixture.setup->sample);

	for (unsigned int i = 0; i < lies.count && options.list; i++)
		ktap_note("%-28s %s", lie_name(&lies.trials[i]), lie_subject(&lies.trials[i]));
	for (unsigned int i = 0; i < lies.count && !options.list;)
		i += sweep_site(&lies.trials[i], lies.count - i);
	free(lies.trials);
	if (options.list)
		return;

	ktap_note("%s: %u of %u lies run, %u failed; %u excused in whole or part, %u changed nothing",
		  options.setup, totals.run, known, totals.failed, totals.excused, totals.untold);
	CHECK_MSG(totals.run, "no lie matches");
	CHECK_EQ(totals.failed, 0);
	ktap_result("%s under lies", options.setup);
}

int main(int argc, char **argv)
{
	static struct verdict verdict;
	struct trial trial = {};

	parse_options(argc, argv);
	if (options.lie && !lie_parse(options.lie, &trial))
		refuse();

	/* Before any child, or each would print the header. */
	ktap_note("%s, SEED=%s", options.setup, getenv("SEED") ?: "0");
	fixture_open(options.setup, options.properties, options.switches);
	kernel_log.echo = options.lie;

	/* No child for a single lie, so that a debugger can follow it. */
	if (options.lie)
		trial_run(&trial, &verdict);
	else
		verdict = *run_in_child(&trial);
	if (!CHECK(!verdict.failed))
		report(&trial, &verdict);
	ktap_result("%s %s", options.setup, trial.lie.kind ? options.lie : "with an honest chip");

	if (!options.lie && !verdict.failed)
		sweep(&verdict);
	fixture_close();

	return ktap_done();
}
