/* SPDX-License-Identifier: MIT */
/* A board with a GLINT 500TX, a DAC and, unless switched off, a GLINT Delta. */
#ifndef MIPLESS_MODEL_GLINT_H
#define MIPLESS_MODEL_GLINT_H

#include "chips/glint/glint_dac_regs.h"
#include "chips/glint/glint_regs.h"
#include "models/engine.h"

#define GLINT_TIMING_REGS	((GLINT_VIDEO_MODE - GLINT_H_TOTAL) / 8 + 1)

enum glint_plane {
	PLANE_RED, PLANE_GREEN, PLANE_BLUE, PLANE_ALPHA, PLANE_FOG, PLANE_S, PLANE_T, PLANE_Q,
	PLANE_Z, PLANES
};

/* Where the last trapezoid got to. */
struct glint_walk {
	u32 command;
	u32 dominant;
	u32 y;
	s64 values[PLANES];
};

struct glint_engine {
	u32 regs[GLINT_TAGS];
	struct glint_walk walk;
	u64 busy_ns;
	bool wedged;
	u32 unset;		/* units that have not been turned off since the reset */

	u32 fifo[GLINT_FIFO_DEPTH + 1];
	u32 first, queued;
	/* Of the packet being read: a mask of its tags to come, or a count for one tag. */
	u32 tag, mask, repeats;

	u32 dma_address, dma_count;
	u32 to_end;		/* words until a transfer's last, once that is in the FIFO */

	/* The engine waits while depths are left to upload. */
	u32 upload_word, upload_left;
	u32 syncs;
};

struct glint_dac {
	enum { DAC_RGB526, DAC_RGB526DB, DAC_RGB640, DAC_TVP3026, DAC_TVP3030, DAC_RGB525 } kind;
	u32 reference_khz;
	u8 regs[RGB640_OVERLAY(RGB640_WINDOWS)];
	u32 index;
	u8 palette[256 * 3], mask;
	u32 palette_at;
	/* TI's pixel and loop clocks: N, M and P. */
	u8 plls[2][3];
};

/* What the DAC's registers amount to. */
struct glint_video {
	u32 khz;	/* 0 without a clock, or in a mode that is not modelled */
	u32 word_bytes, pixel_bytes;
	bool green_has_six, synced, lit, looks_up;
};

struct glint_display {
	u32 timing[GLINT_TIMING_REGS];
	u32 frame_mode;
	struct glint_dac dac;
	bool firegl;
	bool paused;		/* the FIFO was looked at since the last write */
	u32 shown_row;
	u64 frame_ns;		/* 0 while stopped */
	u64 beam_ns;		/* since blanking began */
};

struct glint {
	struct model model;
	struct model_failures failures;
	bool has_delta;
	u8 *frame;
	u32 frame_size;
	u32 *local;
	u32 local_words;
	u64 reset_ns;
	u32 disconnect, delta_disconnect;
	struct glint_engine engine;
	struct glint_display display;
};

/* engine.c */
void glint_engine_reset(struct glint *glint);
void glint_engine_push(struct glint *glint, u32 word);
void glint_engine_start_dma(struct glint *glint, u32 count);
void glint_engine_run(struct glint *glint, u64 ns);
u64 glint_engine_next(const struct glint *glint);
u32 glint_engine_space(const struct glint *glint);
u32 glint_output_words(const struct glint *glint);
u32 glint_output_pop(struct glint *glint);

/* These three return the time that they take. */
u64 glint_render(struct glint *glint, u32 command);
u64 glint_continue(struct glint *glint, u32 rows);
u64 glint_delta_triangle(struct glint *glint, u32 command);

/* dac.c */
void glint_dac_init(struct glint_dac *dac, struct model_spec *spec, bool has_delta);
bool glint_dac_read(const struct glint_dac *dac, u32 reg, u32 *value);
bool glint_dac_write(struct glint_dac *dac, u32 reg, u8 value);
struct glint_video glint_dac_video(const struct glint_dac *dac);

/* display.c */
void glint_display_init(struct glint *glint, struct model_spec *spec);
bool glint_display_read(struct glint *glint, u32 reg, u32 *value);
bool glint_display_write(struct glint *glint, u32 reg, u32 value);
void glint_display_run(struct glint *glint, u64 ns);
bool glint_scanout(struct model *model, struct model_screen *screen, u32 *pixels);

#endif
