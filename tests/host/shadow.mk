# SPDX-License-Identifier: GPL-2.0-only

host-tests += shadow
shadow-src = $(display-pure) tests/bench/exact.c tests/bench/quality.c tests/host/shadow-test.c
shadow-libs := -lm
