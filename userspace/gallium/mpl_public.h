/* SPDX-License-Identifier: MIT */
/* What Mesa's loaders see of the driver. */
#ifndef MPL_PUBLIC_H
#define MPL_PUBLIC_H

#include "util/driconf.h"

struct pipe_screen;
struct pipe_screen_config;
struct sw_winsys;

static const driOptionDescription mpl_driconf[] = {
	DRI_CONF_SECTION_QUALITY
	DRI_CONF_OPT_S(mipless_lod, auto,
		       "Level by: auto, base, batch, polygon, scanline, exact, software, hardware")
	DRI_CONF_OPT_S(mipless_mip, program,
		       "Filter between levels: nearest, dither, linear, or as the program asks")
	DRI_CONF_OPT_I(mipless_anisotropy, 1, 1, 8, "Anisotropy of mipmapped textures")
	DRI_CONF_OPT_S(mipless_aniso_method, samples, "Anisotropy by samples or by ripmap")
	DRI_CONF_OPT_F(mipless_bias, 0, -16, 16, "Added to the program's level bias")
	DRI_CONF_OPT_B(mipless_exact_specular, false,
		       "Have softpipe draw highlights that the chip cannot add after texturing")
	DRI_CONF_OPT_B(mipless_stencil, false, "Offer stencil buffers, which softpipe draws to")
};

struct pipe_screen *pipe_mipless_create_screen(int fd, const struct pipe_screen_config *config);
struct pipe_screen *mpl_simulator_screen_create(struct sw_winsys *display);

#endif
