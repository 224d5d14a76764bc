# SPDX-License-Identifier: GPL-2.0-only

eve-update-src := $(wildcard drivers/eve/update/*.c drivers/eve/update/*/*.c) \
	$(wildcard tests/models/eve*.c) tests/bench/eve-host.c

host-tools += bench-eve
bench-eve-src = $(bench-src) $(eve-update-src) tests/bench/eve.c

planner-scene-src := $(eve-update-src) tests/host/planner-scene.c tests/models/model.c \
	drivers/display/star-frame.c

host-tests += planner planner-faults planner-pi planner-lossy
planner-src := $(planner-scene-src) tests/host/planner-test.c
planner-pi-src := $(planner-scene-src) tests/host/planner-pi-test.c
planner-lossy-src := $(planner-scene-src) tests/host/planner-lossy-test.c
planner-faults-src := $(planner-scene-src) tests/host/planner-faults-test.c

fuzzers += planner-frames
planner-frames-src := $(planner-scene-src) tests/fuzz/planner-frames.c
