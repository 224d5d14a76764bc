# SPDX-License-Identifier: GPL-2.0-only

touch-model-host := tests/models/model.c tests/models/touch-chip.c \
	tests/host/models/model-checks.c tests/host/models/model-pins.c
ili2130-model := $(wildcard tests/models/ili2130*.c)

host-tests += ili2130-model ft5x06-model touch-lies-model
ili2130-model-src := $(touch-model-host) $(ili2130-model) tests/host/models/ili2130-model-test.c
ft5x06-model-src := $(touch-model-host) tests/models/ft5x06.c tests/host/models/ft5x06-model-test.c
touch-lies-model-src := $(touch-model-host) tests/models/ft5x06.c $(ili2130-model) \
	tests/host/models/touch-lies-model-test.c
