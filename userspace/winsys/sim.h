/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_SIM_H
#define MIPLESS_SIM_H

#include "check/mipless_check.h"
#include "models/model.h"
#include "uapi/mipless_drm.h"

/* The little that the simulator must do of a kernel driver's work. */
struct sim_chip {
	const char *name;
	enum drm_mipless_chip id;
	const struct mipless_checker *checker;
	/* Both optional. The second gives MIPLESS_FEATURE_* bits. */
	void (*wake)(struct model *model);
	u32 (*features)(const struct model *model);
	/* Feed a checked stream to the engine. */
	void (*run)(struct model *model, const u32 *stream, u32 length);

	/*
	 * In place of run(), for memories that cannot be mapped. The first gives the
	 * size of each domain's: the frame's for colour and depth, then each unit's.
	 */
	void (*measure)(struct model *model, u32 *sizes);
	void (*run_indirect)(struct model *model, const u32 *sizes,
			     const struct mipless_check *check, u8 *const *buffers);
	/* Where a domain's addresses start, if colour and depth have memories of their own too. */
	u32 (*base)(const u32 *sizes, u32 domain);
};

extern const struct sim_chip sim_virge;
extern const struct sim_chip sim_g100;
extern const struct sim_chip sim_rage2c;
extern const struct sim_chip sim_ragepro;
extern const struct sim_chip sim_voodoo;
extern const struct sim_chip sim_r100;
extern const struct sim_chip sim_r200;
extern const struct sim_chip sim_glint500tx;

#endif
