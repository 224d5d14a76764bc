# SPDX-License-Identifier: GPL-2.0-only

fuzzers += touch-reports
touch-reports-src := tests/fuzz/touch-reports.c drivers/touch/ft5x06-report.c \
	drivers/touch/ili2130-report.c
