# SPDX-License-Identifier: GPL-2.0-only

wf57m-model-host := tests/models/model.c $(wildcard tests/models/wf57m*.c) \
	tests/host/models/model-checks.c tests/host/models/wf57m-model-host.c

host-tests += wf57m-draw-model wf57m-link-model wf57m-quirks-model
wf57m-draw-model-src := $(wf57m-model-host) tests/host/models/wf57m-draw-model-test.c
wf57m-link-model-src := $(wf57m-model-host) tests/host/models/wf57m-link-model-test.c
wf57m-quirks-model-src := $(wf57m-model-host) tests/host/models/wf57m-quirks-model-test.c
