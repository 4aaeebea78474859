/* SPDX-License-Identifier: MIT */
/* The R100 and R200 models. Documentation/chips/radeon.rst lists their guesses. */
#ifndef MIPLESS_MODEL_RADEON_H
#define MIPLESS_MODEL_RADEON_H

#include "models/crtc.h"
#include "models/engine.h"
#include "models/monitor.h"
#include "models/radeon/pipe.h"

#define CP_BURST_WORDS	256

struct radeon;

struct radeon_range {
	u16 first, last;
};

struct radeon_generation {
	/* Its own engine registers, up to an empty range. */
	const struct radeon_range *registers;
	bool has_draw_2;
	bool level_rule_unknown;
	bool perspective_colors;	/* a guess either way */
	/* Each returns false after a fault, or if the engine hangs. */
	bool (*decode_vertex)(struct radeon *radeon, struct pipe_layout *layout);
	bool (*decode)(struct radeon *radeon, struct pipe_color *combined);
};

struct radeon_variant {
	const struct radeon_generation *generation;
	u16 device;
	enum { DEPTH_ROWS, DEPTH_R100_TILES, DEPTH_R200_TILES } depth_layout;
	bool lacks_transform;
	bool texture_hangs;
	bool pll_needs_delay;
	bool pll_needs_reads;
};

/* The ring or an indirect buffer, and the packet that it is in. */
struct radeon_stream {
	u8 burst[CP_BURST_WORDS * 4];
	unsigned int fetched, taken;
	u32 header;
	u32 left;	/* words of the packet */
};

struct radeon_cp {
	struct radeon_stream ring, indirect;
	u32 indirect_at;
	u32 indirect_left;
};

struct radeon_engine {
	struct model_fifo fifo;
	u64 busy_ns;
	bool wedged;
	bool color_dirty, depth_dirty;
	bool drawn;	/* since the last wait for the 3D engine */

	struct pipe_layout layout;
	u32 vertices[3][MAX_VERTEX];
	unsigned int vertex, word;
	u32 vertices_left;
	enum { PIPE_STALE, PIPE_READY, PIPE_REFUSED } decoded;
};

struct radeon_display {
	struct crtc crtc;
	enum { ON_VGA, ON_DVI, ON_ADAPTER, ON_BOTH } plugged;
	struct monitor vga, dvi;
	u32 pll[RADEON_PLL_INDEX + 1];
	/* What the oscillator last took. */
	u32 divider, dividers[4];
	u64 pll_settle_ns;
	bool pll_index_fresh;
	u32 start;
};

/* What the BIOS left for its text mode, which shows only while all of it holds. */
struct radeon_text {
	bool present;
	struct vga vga;
	u32 regs[RADEON_RBBM_STATUS / 4];
	u32 pll[RADEON_PLL_INDEX + 1];
	u8 palette[256 * 3];
};

struct radeon {
	struct model model;
	const struct radeon_variant *variant;
	bool opengl_levels;
	bool perspective_colors;
	bool scissor_hangs, mask_always, size_survives, controller_busy;
	struct model_failures failures;

	u8 *vram;
	u32 vram_size;
	bool sdram_was_reset;
	u32 regs[RADEON_ENGINE_END / 4];
	bool known[RADEON_ENGINE_END / 4];
	bool irq_pin;

	u64 microcode[RADEON_MICROCODE_PAIRS];
	bool microcode_written[RADEON_MICROCODE_PAIRS];
	bool has_microcode;
	/* The one translation that the GART keeps. */
	bool gart_cached;
	u32 gart_page, gart_entry;

	struct radeon_cp cp;
	struct radeon_engine engine;
	struct radeon_display display;
	struct radeon_text text;
	struct pipe pipe;
	struct fragments fragments;
};

#define REG(reg)		(radeon->regs[(reg) / 4])
#define FIELD(reg, field)	FIELD_GET(field, REG(reg))

/* Reports a fault, and is false. */
#define REFUSE(...)		(model_fault(&radeon->model, __VA_ARGS__), false)

/* device.c */
struct model *radeon_model_create(struct model_spec *spec, const struct radeon_variant *variant);
void radeon_model_raise(struct radeon *radeon, u32 irqs);
/* A write that has left the FIFO or the command processor, or that needs neither. */
void radeon_model_write(struct radeon *radeon, u32 reg, u32 value);

/* memory.c */
bool radeon_memory_clocked(const struct radeon *radeon);
bool radeon_memory_runs(const struct radeon *radeon);
/* By addresses in the engine's map. Each faults if it returns false. */
bool radeon_vram_offset(struct radeon *radeon, const char *what, u32 address, u64 size,
			u32 *offset);
/* Within one page. */
bool radeon_memory_read(struct radeon *radeon, u32 address, void *data, u32 size);
bool radeon_memory_store(struct radeon *radeon, u32 address, u32 value);

/* cp.c */
void radeon_cp_write(struct radeon *radeon, u32 reg, u32 value);
bool radeon_cp_has_work(const struct radeon *radeon);
bool radeon_cp_can_run(const struct radeon *radeon);
void radeon_cp_step(struct radeon *radeon);

/* engine.c */
void radeon_engine_push(struct radeon *radeon, u32 reg, u32 value);
void radeon_engine_write(struct radeon *radeon, u32 reg, u32 value);
u32 radeon_engine_status(const struct radeon *radeon);
void radeon_engine_reset(struct radeon *radeon);
void radeon_engine_run(struct radeon *radeon, u64 ns);
u64 radeon_engine_next(const struct radeon *radeon);

/* state.c */
#define FILTER_MODELLED	(RADEON_MAG_LINEAR | RADEON_MIN_FILTER | RADEON_MAX_LEVEL | \
			 RADEON_WRAP_S | RADEON_WRAP_T | RADEON_WRAP_WHOLE_BORDER)
#define FORMAT_MODELLED	(RADEON_TEX_FORMAT | RADEON_TEX_ALPHA | RADEON_TEX_WIDTH | \
			 RADEON_TEX_HEIGHT | RADEON_TEX_FACE5 | RADEON_TEX_CUBE)

bool radeon_pipe_decode(struct radeon *radeon);
/* Faults if the register has a bit set outside the mask. */
bool radeon_pipe_only(struct radeon *radeon, u32 reg, u32 modelled);
/* What TXFILTER and TXFORMAT have alike in both chips. */
bool radeon_pipe_unit(struct radeon *radeon, struct pipe_unit *unit, u32 filter, u32 format);
/* Takes the register that holds each face's address, and the one for their sizes. */
bool radeon_pipe_place(struct radeon *radeon, struct pipe_unit *unit, const u32 *faces, u32 sizes,
		       u32 format);
bool radeon_pipe_route(struct radeon *radeon, struct pipe_unit *unit, unsigned int set,
		       unsigned int count);

/* program.c */
#define PIPE_VALUES	16

/* What the first combiner may read, by half an enum radeon_argument. */
void radeon_pipe_values(const struct radeon *radeon, struct pipe_color *values);
struct pipe_color radeon_pipe_constant(u32 argb);
struct pipe_term radeon_pipe_invert(struct pipe_term term);
struct pipe_term radeon_pipe_step(struct radeon *radeon, struct pipe_step step);
/* Adds the specular colour, fog and blending to what the combiners gave. */
bool radeon_pipe_finish(struct radeon *radeon, struct pipe_color color);

/* triangle.c: returns the nanoseconds that the pixels take. */
u64 radeon_rasterise(struct radeon *radeon);

/* fragment.c: empties the batch. */
void radeon_shade(struct radeon *radeon);

/* texture.c */
void radeon_sample(struct radeon *radeon, unsigned int index, const vec4 *x, const vec4 *y,
		   unsigned int vectors);

/* output.c */
void radeon_outputs_init(struct radeon *radeon, struct model_spec *spec);
u32 radeon_ddc_read(struct radeon *radeon, u32 reg);
void radeon_ddc_write(struct radeon *radeon, u32 reg, u32 value);
bool radeon_has_signal(const struct radeon *radeon);
bool radeon_on_primary_dac(const struct radeon *radeon);

/* text.c */
void radeon_text_start(struct radeon *radeon);
bool radeon_text_scanout(const struct radeon *radeon, struct model_screen *screen, u32 *pixels);

/* display.c */
void radeon_display_init(struct radeon *radeon, struct model_spec *spec);
u32 radeon_display_read(struct radeon *radeon, u32 reg);
void radeon_display_write(struct radeon *radeon, u32 reg, u32 value);
void radeon_display_run(struct radeon *radeon, u64 ns);
bool radeon_display_scanout(struct model *model, struct model_screen *screen, u32 *pixels);

#endif
