#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""suites.py BUILD [TABLE]: finds the test suites, runs them and reads their KTAP.

With a table, it runs only the suites in that file.
From the environment: ONLY (patterns of names), TAG (smoke or soak), SEED, V, JOBS
and TIMEOUT (seconds for a suite).
"""

import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from fnmatch import fnmatch
from pathlib import Path

from machine import TOP, Job, Outcome, RigError, boot

TAGS = {"smoke", "soak", "hold", "ends-dark", "kmemleak", "dma-debug", "smp", "fb-pages"}
TIMEOUT = int(os.environ.get("TIMEOUT") or 1800)
HOST_MAKE = ["make", "-s", "--no-print-directory", "-f", "tests/host/Makefile"]
SHELL_PIECES = re.compile(r"""'[^']*'|"(?:\\.|[^"\\])*"|\\.|[<>]&|&&|\|\||\$\(|.""")


@dataclass
class Suite:
    """A program on the host, or a job for the guest."""

    name: str
    run: Path | Job
    tags: set[str] = field(default_factory=set)
    arguments: list[str] = field(default_factory=list)


@dataclass
class Result:
    name: str
    passed: int
    failures: list[str]
    seconds: float
    output: str


def words(text: str, separator: str | None) -> list[str]:
    return [] if text == "-" else text.split(separator)


def strict(command: str) -> str:
    """A line's command as a script that fails if any of its programs does.

    A program that crashes before it prints leaves no other trace. "set -e" would
    overlook the first of "a && b; c", and would not reach into "sh -c".
    """
    steps = [""]
    for piece in SHELL_PIECES.findall(command):
        if piece == ";":
            steps.append("")
        elif re.match(r'(&|\|\||#|\()$|(".*)?(`|\$\()', piece):
            raise RigError(f"{piece} would hide a program's failure; join programs by ;, && or |")
        elif piece[0] in "'\"" and re.search(r"\bsh +-\w*c +$", steps[-1]):
            steps[-1] += shlex.quote(strict(shlex.split(piece)[0]))
        else:
            steps[-1] += piece
    lines = [f"{step.strip()} || failed=$?" for step in steps if step.strip()]
    return "\n".join(["set -o pipefail", "failed=0", *lines, "exit $failed"])


def guest_suites(table: Path) -> list[Suite]:
    suites = []
    for number, line in enumerate(table.read_text().splitlines(), 1):
        if not line.strip() or line.startswith("#"):
            continue
        columns = [column.strip() for column in line.split("|", 4)]
        if len(columns) != 5 or not TAGS.issuperset(words(columns[1], None)):
            raise RigError(f"{table}:{number}: want 'name | tags | panels | board | command', "
                           f"with tags from {', '.join(sorted(TAGS))}")
        name, tags, panels, board, command = columns
        try:
            script = strict(command).encode()
        except RigError as error:
            raise RigError(f"{table}:{number}: {error}") from None
        job = Job(words(panels, "+"), script, words(board, ","), set(words(tags, None)))
        suites.append(Suite(f"{table.parent.name}/{name}", job, job.tags))
    return suites


def sweep_suites(table: Path) -> list[Suite]:
    """For each line, a sample of the lies, and all of them for the soak."""
    suites = []
    program = Path("build/host/tool/sweep")
    for line in table.read_text().splitlines():
        if columns := shlex.split(line, comments=True):
            name, arguments = "sweep/" + "-".join(columns[:2]), [columns[0], *columns[2:]]
            suites.append(Suite(name, program, set(), arguments))
            suites.append(Suite(f"{name}-all", program, {"soak"}, [*arguments, "--all"]))
    return suites


def find_suites() -> list[Suite]:
    suites = sweep_suites(TOP / "tests/sweep/swept")
    for area in sorted((TOP / "tests/selftests").glob("*/")):
        if area.name != "lib":
            suites += guest_suites(area / "suites")
    listed = subprocess.check_output([*HOST_MAKE, "list-host-tests"], cwd=TOP, text=True)
    for name in listed.split():
        suites.append(Suite(f"host/{name}", Path("build/host/test") / name))
    for path in sorted((TOP / "tests").glob("*/*-test.*")):
        if path.suffix in (".py", ".sh"):
            suites.append(Suite(f"host/{path.parent.name}-{path.stem}", path))

    names = [suite.name for suite in suites]
    if twice := {name for name in names if names.count(name) > 1}:
        raise RigError(f"more than one suite is called {', '.join(twice)}")
    return suites


def choose(suites: list[Suite], patterns: list[str], tag: str) -> list[Suite]:
    """A soak suite runs under TAG=soak, or when it is named in full."""
    for pattern in patterns:
        if not any(fnmatch(suite.name, pattern) for suite in suites):
            raise RigError(f"no suite matches '{pattern}'")
    return [suite for suite in suites
            if any(fnmatch(suite.name, pattern) for pattern in patterns or ["*"])
            and (tag == "soak" or "soak" not in suite.tags or suite.name in patterns)
            and (tag != "smoke" or "smoke" in suite.tags)]


def read_ktap(output: str) -> tuple[int, list[str]]:
    """The passes and failures of one or more programs, each with its plan."""
    passed, failures, cases, planned, programs, plans = 0, [], 0, 0, 0, 0
    for line in output.splitlines():
        if re.match(r"(not )?ok \d+", line):
            cases += 1
            if line.startswith("ok") and not re.search(r"# *(SKIP|TODO)", line, re.IGNORECASE):
                passed += 1
            else:
                failures.append(line)
        elif plan := re.fullmatch(r"1\.\.(\d+)", line):
            planned += int(plan[1])
            plans += int(plan[1]) > 0
        elif line.startswith("Bail out!"):
            failures.append(line)
        elif re.match(r"K?TAP version", line):
            programs += 1
    if not cases or cases != planned or programs != plans:
        failures.append(f"{programs} programs with {plans} plans ran {cases} of {planned} cases")
    return passed, failures


def run_on_host(program: Path, arguments: list[str]) -> Outcome:
    steps = [] if program.is_absolute() else [["flock", "build", *HOST_MAKE, str(program)]]
    output, status = "", 0
    for step in [*steps, ["timeout", str(TIMEOUT), str(TOP / program), *arguments]]:
        if not status:
            done = subprocess.run(step, cwd=TOP, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT, text=True, errors="replace")
            output, status = output + done.stdout, done.returncode
    return Outcome(status, output, "", [])


def run_suite(build: Path, suite: Suite) -> Result:
    start = time.monotonic()
    logs = TOP / "build/test" / suite.name
    logs.mkdir(parents=True, exist_ok=True)
    if isinstance(suite.run, Path):
        outcome = run_on_host(suite.run, suite.arguments)
    else:
        suite.run.environment["SEED"] = os.environ.get("SEED") or "0"
        if os.environ.get("COVERAGE"):
            suite.run.tags.add("coverage")
        try:
            outcome = boot(build, suite.run, logs, TIMEOUT)
        except RigError as error:
            outcome = Outcome(None, "", "", [str(error)])
    (logs / "output").write_text(outcome.console)

    passed, failures = read_ktap(outcome.console)
    if outcome.status and not failures:
        failures.append(f"exit status {outcome.status}")
    return Result(suite.name, passed, failures + outcome.problems, time.monotonic() - start,
                  outcome.console)


def report(result: Result) -> None:
    verdict = "FAIL" if result.failures else "ok"
    print(f"{verdict:4} {result.name:44} {result.passed:4} passed {result.seconds:6.1f} s")
    lines = result.output.splitlines()
    if not os.environ.get("V"):
        lines = [line for line in lines if result.failures and not line.startswith("ok ")][-40:]
    for line in lines:
        print("     | " + line)
    for failure in result.failures:
        print(f"     {failure}")
    if result.failures:
        print(f"     logs: build/test/{result.name}/")
    sys.stdout.flush()


def main(build: Path, table: Path | None) -> int:
    suites = guest_suites(table) if table else find_suites()
    suites = choose(suites, os.environ.get("ONLY", "").split(), os.environ.get("TAG", ""))
    passed = failed = 0
    with ThreadPoolExecutor(int(os.environ.get("JOBS") or os.cpu_count() or 1)) as pool:
        for done in as_completed([pool.submit(run_suite, build, suite) for suite in suites]):
            report(result := done.result())
            passed += result.passed
            failed += len(result.failures)
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    try:
        sys.exit(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]) if sys.argv[2:] else None))
    except (RigError, FileNotFoundError) as error:
        sys.exit(f"star-tft: {error}")
