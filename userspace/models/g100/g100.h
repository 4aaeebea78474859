/* SPDX-License-Identifier: MIT */
/* The Matrox G100 model. Documentation/chips/g100.rst lists its guesses. */
#ifndef MIPLESS_MODEL_G100_H
#define MIPLESS_MODEL_G100_H

#include "chips/g100/g100_dac_regs.h"
#include "chips/g100/g100_regs.h"
#include "models/engine.h"
#include "models/monitor.h"
#include "models/vga.h"

struct g100_engine {
	u32 regs[256];	/* by packet index */
	struct model_fifo fifo;
	enum { G100_WAITING, G100_SETTING_UP, G100_DRAWING, G100_WEDGED } phase;
	u64 busy_ns;

	/* Where the next trapezoid starts, unless it is told otherwise. */
	s32 row_address;
	u32 row;

	u32 dma_address;
	u32 dma_end;
	bool dma_running;
};

struct g100 {
	struct model model;
	u32 reference_khz;
	bool negative_to_zero;
	bool shift_texels;
	bool mark_overdraw;
	bool hang_in_long_batch;
	struct model_failures failures;

	u8 *vram;
	u32 vram_size;
	u32 option;
	u32 option2;
	bool memory_started;
	bool all_planes;	/* the plane mask, which outlasts a soft reset */

	struct g100_engine engine;
	bool in_reset;
	u64 reset_ns;	/* how much longer it must be held */
	u32 opmode;
	u32 irq_status;
	u32 irq_enabled;
	bool irq_pin;

	struct vga vga;
	struct monitor monitor;
	u8 ext_index, ext[G100_EXT_COUNT];
	u8 dac_index, dac[G100_X_COUNT];
	u8 palette[256 * 3];
	u32 scanout_start;
};

static inline u32 *g100_at(struct g100 *g100, u32 reg)
{
	return &g100->engine.regs[G100_INDEX(reg)];
}

static inline u32 g100_reg(const struct g100 *g100, u32 reg)
{
	return g100->engine.regs[G100_INDEX(reg)];
}

/* device.c */
void g100_raise(struct g100 *g100, u32 irqs);
bool g100_memory_works(const struct g100 *g100);

/* engine.c */
void g100_engine_push(struct g100 *g100, u32 reg, u32 value);
void g100_engine_start_dma(struct g100 *g100, u32 end);
u32 g100_engine_status(const struct g100 *g100);
u32 g100_engine_fifo_status(const struct g100 *g100);
void g100_engine_reset(struct g100 *g100);
void g100_engine_run(struct g100 *g100, u64 ns);
u64 g100_engine_next(const struct g100 *g100);

/* trapezoid.c: returns the nanoseconds that the pixels take, or MODEL_NEVER. */
u64 g100_draw(struct g100 *g100);

/* display.c */
void g100_display_init(struct g100 *g100, struct model_spec *spec);
bool g100_display_read(struct g100 *g100, u32 reg, u8 *value);
bool g100_display_write(struct g100 *g100, u32 reg, u8 value);
u32 g100_display_line(const struct g100 *g100);
void g100_display_run(struct g100 *g100, u64 ns);
u64 g100_display_next(const struct g100 *g100);
bool g100_scanout(struct model *model, struct model_screen *screen, u32 *pixels);

#endif
