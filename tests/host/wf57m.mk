# SPDX-License-Identifier: GPL-2.0-only

wf57m-fixture := tests/host/wf57m-fixture.c $(wildcard tests/models/wf57m*.c) \
	$(addprefix drivers/wf57m/wf57m-,op.c plan.c proto.c)
wf57m-fixture-alone := $(wf57m-fixture) tests/models/model.c drivers/display/star-frame.c

host-tests += wf57m-plan
wf57m-plan-src := tests/host/wf57m-plan-test.c $(wf57m-fixture-alone)

host-tools += bench-wf57m
bench-wf57m-src = $(bench-src) tests/bench/wf57m.c $(wf57m-fixture)

fuzzers += wf57m-frames wf57m-replies
wf57m-frames-src := tests/fuzz/wf57m-frames.c $(wf57m-fixture-alone)
wf57m-replies-src := tests/fuzz/wf57m-replies.c \
	$(addprefix drivers/wf57m/wf57m-,finger.c proto.c reply.c)
