# SPDX-License-Identifier: GPL-2.0-only

ssd1963-model := tests/models/model.c $(wildcard tests/models/ssd1963*.c)
ssd1963-model-host := $(ssd1963-model) tests/host/models/model-checks.c \
	tests/host/models/ssd1963-model-host.c

host-tests += ssd1963-model ssd1963-rules-model ssd1963-quirks-model gpio-block-model
ssd1963-model-src := $(ssd1963-model-host) tests/host/models/ssd1963-model-test.c
ssd1963-rules-model-src := $(ssd1963-model-host) tests/host/models/ssd1963-rules-model-test.c
ssd1963-quirks-model-src := $(ssd1963-model-host) tests/host/models/ssd1963-quirks-model-test.c
gpio-block-model-src := $(ssd1963-model-host) tests/models/gpio-block.c \
	tests/host/models/gpio-block-model-test.c
