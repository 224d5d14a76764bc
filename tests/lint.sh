#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# lint.sh [CHECK...]: the static checks; all of them, if none is named.
# shellcheck disable=SC2317 # the checks are called by name
set -eu
cd "$(dirname "$0")/.."
. tests/rig/lib.sh

jobs=${JOBS:-$(nproc)}

# files FIND-TEST...: the project's own, whether or not this is a git checkout.
# FILES, a regular expression, narrows them down.
files() {
	find . \( -name .git -o -name build -o -name '.*_cache' \) -prune -o \
		-type f ! -name '*.mod.c' \( "$@" \) -print | cut -c3- | grep -E "${FILES:-.}" | sort
}

# scripts SUFFIX INTERPRETER
scripts() {
	files -name "*.$1"
	files ! -name '*.*' -o -path './debian/*' | while read -r file; do
		if head -n 1 "$file" | grep -qE "^#!.*\\b$2\$"; then
			echo "$file"
		fi
	done
}

# run_checkpatch OPTION...: on the files named on standard input.
run_checkpatch() {
	xargs -r -n 8 -P "$jobs" perl "$source/scripts/checkpatch.pl" --no-tree --quiet --terse \
		--no-summary --show-types --file "$@" && found=0 || found=1
	# checkpatch leaves this cache in the folder that it runs in.
	rm -f .checkpatch-camelcase.*
	return "$found"
}

check_checkpatch() {
	need perl
	source=$(tests/rig/kernel.sh source) || return
	stand_ins='^tests/(host/kernel|host/neon/arm_neon|sweep/kernel/.*)\.h$'
	files -name '*.[ch]' | grep '^drivers/' | run_checkpatch --strict || failed=1
	# These two are advice on kernel interfaces, which programs lack.
	files -name '*.[ch]' | grep -v '^drivers/' | grep -vE "$stand_ins" |
		run_checkpatch --ignore PREFER_DEFINED_ATTRIBUTE_MACRO,PREFER_KERNEL_TYPES || failed=1
	# These define the very things that checkpatch tells others to use, some as stubs.
	files -name '*.h' | grep -E "$stand_ins" | run_checkpatch \
		--ignore PREFER_DEFINED_ATTRIBUTE_MACRO,NEW_TYPEDEFS,ARRAY_SIZE,COMPLEX_MACRO \
		--ignore IS_ENABLED_CONFIG,MACRO_ARG_UNUSED,PREFER_DEV_LEVEL
}

check_sparse() {
	kernel=$(tests/rig/kernel.sh build) || return
	need sparse
	rm -rf build/lint
	mkdir -p build/lint
	cp -r Kbuild drivers build/lint/
	# Neither sparse nor kernel-doc fails on a warning, so any output is a failure.
	env -u MAKEFLAGS -u V make -s -k -j"$jobs" -C "$kernel" M="$PWD/build/lint" ARCH=arm64 \
		CROSS_COMPILE=aarch64-linux-gnu- KASAN_SANITIZE=n UBSAN_SANITIZE=n \
		W=1 C=2 modules >build/lint/log 2>&1 || failed=1
	! grep . build/lint/log
}

# check-includes.py reads the dependency files that check_sparse leaves.
check_includes() {
	need python3 universal-ctags
	source=$(tests/rig/kernel.sh source) || return
	if diff -r drivers build/lint/drivers 2>&1 | grep -qv '^Only in build/lint/'; then
		check_sparse || return
	fi
	tests/check-includes.py build/lint "$source"
}

check_bindings() {
	need dt-schema yamllint
	source=$(tests/rig/kernel.sh source) || return
	tests/check-bindings.sh "$source"
}

check_mutants() {
	need python3
	python3 tests/mutants/mutate.py --check
}

check_shellcheck() {
	need shellcheck
	scripts sh sh | sort -u | xargs -r shellcheck --external-sources \
		--source-path=SCRIPTDIR:.:tests/rig --exclude=SC1091
}

check_flake8() {
	need flake8
	scripts py python3 | xargs -r /usr/bin/flake8 --max-line-length=100
}

check_mypy() {
	need mypy
	scripts py python3 | grep -vE -- '-test\.py$|^tests/(install|selftests)/' |
		MYPYPATH=scripts:tests/rig xargs -r /usr/bin/mypy --strict --scripts-are-modules \
			--cache-dir=build/mypy --no-error-summary
}

[ $# -gt 0 ] || set -- checkpatch sparse includes bindings mutants shellcheck flake8 mypy
status=0
for check; do
	say "lint: $check"
	failed=0
	"check_$check" || failed=1
	[ $failed = 0 ] || { say "lint: $check FAILED"; status=1; }
done
exit $status
