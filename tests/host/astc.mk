# SPDX-License-Identifier: GPL-2.0-only

astc-encoder := $(wildcard drivers/eve/update/lossy/eve-astc*.c) drivers/display/star-frame.c

$(out)/test/astc-encoder: | need-astcenc

host-tests += astc-encoder
astc-encoder-src := $(astc-encoder) tests/host/astc-encoder-test.c
astc-encoder-libs := -lm

fuzzers += astc-frames
astc-frames-src := $(astc-encoder) tests/fuzz/astc-frames.c
