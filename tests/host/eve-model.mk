# SPDX-License-Identifier: GPL-2.0-only

eve-model-host := tests/models/model.c $(wildcard tests/models/eve*.c) \
	$(addprefix tests/host/,model-checks.c model-pins.c eve-model-host.c)
eve-model-tests := $(addprefix eve-,bus-model video-model list-model copro-model touch-model \
	lies-model quirks-model)

host-tests += $(eve-model-tests)
$(foreach t,$(eve-model-tests),$(eval $t-src := $(eve-model-host) tests/host/$t-test.c))
