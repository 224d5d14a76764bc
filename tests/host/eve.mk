# SPDX-License-Identifier: GPL-2.0-only

host-tests += eve-queue
eve-queue-src = $(planner-scene-src) tests/host/eve-queue-test.c

fuzzers += eve-pen eve-timing
eve-pen-src := tests/fuzz/eve-pen.c drivers/eve/touch/eve-pen.c
eve-timing-src := tests/fuzz/eve-timing.c drivers/eve/eve-timing.c
