# SPDX-License-Identifier: GPL-2.0-only

eve-model-host := tests/models/model.c $(wildcard tests/models/eve*.c) \
	$(addprefix tests/host/models/,model-checks.c model-pins.c eve-model-host.c)
eve-model-tests := $(addprefix eve-,bus-model video-model list-model copro-model touch-model \
	lies-model quirks-model astc-model snapshot-model)

host-tests += $(eve-model-tests)
$(foreach t,$(eve-model-tests),$(eval $t-src := $(eve-model-host) tests/host/models/$t-test.c))

host-tests += eve-astcenc-model
eve-astcenc-model-src := tests/models/eve-astc.c tests/host/models/eve-astcenc-model-test.c
$(out)/test/eve-astcenc-model: | need-astcenc

need-astcenc:
	@command -v astcenc >/dev/null || { . scripts/lib.sh && need astcenc; }

.PHONY: need-astcenc
