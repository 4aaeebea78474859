/* SPDX-License-Identifier: MIT */
/*
 * The driver extends softpipe, which keeps the state, the resources and the draw
 * module. Each batch of finished vertices goes to libmipless if the chip can draw
 * it, and else on to softpipe's rasteriser.
 */
#ifndef MPL_SCREEN_H
#define MPL_SCREEN_H

#include <mipless.h>

#include "pipe/p_state.h"
#include "softpipe/sp_screen.h"
#include "util/list.h"
#include "util/simple_mtx.h"
#include "util/u_math.h"

/* This relies on the headers above. */
#include "frontend/sw_winsys.h"

struct mpl_options {
	enum mipless_lod lod;
	enum mipless_mip mip;		/* MIPLESS_MIP_NONE: as the program asks */
	unsigned int anisotropy;
	enum mipless_aniso aniso_method;
	float bias;
	bool exact_specular;
	bool stencil;
};

struct mpl_screen {
	struct softpipe_screen base;
	struct pipe_screen soft;	/* softpipe's functions, where they are replaced */
	struct mpl_options options;
	char name[80];
	/* Held for every use of the device, and of a resource's tiles and variants. */
	simple_mtx_t lock;
	struct mipless_device *device;
	const struct mipless_info *info;
	struct list_head shown;		/* resources that are shown from the card */
	unsigned int flushes;		/* each outdates the copies of imported textures */
};

static inline struct mpl_screen *mpl_screen(struct pipe_screen *screen)
{
	return (struct mpl_screen *)screen;
}

/* Takes @device over, even on failure, and @winsys on success. */
struct pipe_screen *mpl_screen_create(struct sw_winsys *winsys, struct mipless_device *device);
bool mpl_is_window_format(enum pipe_format format);
/* Tells the user of a call to the library that failed. Returns whether it succeeded. */
bool mpl_check(int ret);

/* mpl_winsys.c */
bool mpl_export(int fd, uint32_t handle, unsigned int pitch, struct winsys_handle *to);

/* mpl_options.c */
void mpl_options_read(struct mpl_options *options);

/* mpl_report.c */
void mpl_count_chip(const struct mipless_device *device, unsigned int primitives);
void mpl_report_stand_in(const char *phrase);
void mpl_count_fallback(const char *reason, unsigned int primitives);

#endif
