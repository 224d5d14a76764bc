/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Moving pictures of the kinds that people show, drawn at any size. They use
 * integers alone, so a frame is the same on every machine.
 */

#ifndef WORKLOADS_H
#define WORKLOADS_H

#include <stdint.h>

struct canvas {
	uint32_t *pixels;	/* XRGB8888, row after row */
	int width;
	int height;
};

struct workload {
	const char *name;
	unsigned int frames;
	/* Draws all of frame n, whatever the canvas held. */
	void (*draw)(const struct canvas *canvas, int n);
};

/* Each ends with an empty entry. Only the EVE is given the animations. */
extern const struct workload workloads[];
extern const struct workload animations[];

#endif
