/* SPDX-License-Identifier: MIT */
#ifndef MPL_CONTEXT_H
#define MPL_CONTEXT_H

#include "draw/draw_vbuf.h"
#include "softpipe/sp_context.h"
#include "softpipe/sp_quad.h"
#include "softpipe/sp_state.h"

#include "mpl_program.h"
#include "mpl_texture.h"

/* Primitives that are drawn at a time. A line or a point becomes four vertices. */
#define MPL_BATCH		1024
#define MPL_BATCH_VERTICES	(4 * MPL_BATCH)
#define MPL_BATCH_INDICES	(6 * MPL_BATCH)
#define MPL_VERTEX_INDICES	(UINT16_MAX + 1)
/* No chip draws to a wider target. */
#define MPL_MAX_WIDTH		2048

/* A value at each vertex: a sum of a constant and some of its floats. */
struct mpl_linear {
	float constant;
	unsigned int count;
	struct {
		float scale;
		uint16_t at;
		bool flat;
	} inputs[2];
};

struct mpl_unit {
	struct mpl_resource *resource;
	struct mpl_variant_key key;
	struct mipless_sampler sampler;
	struct mpl_linear coords[4];
};

/* Gallium's state, in the library's terms. The state has no textures yet. */
struct mpl_setup {
	struct mipless_state state;
	struct mpl_linear scale[4];
	struct mpl_linear offset[3];
	struct mpl_linear fog_distance;
	unsigned int unit_count;
	struct mpl_unit units[MIPLESS_MAX_UNITS];
	bool second_adds;
	bool specular;		/* the offset is OpenGL's secondary colour */
	bool decal;
	bool flat;
	/* For a target that keeps its alpha, as the factors for the grey that stands for it. */
	bool writes_alpha;
	enum mipless_factor alpha_src;
	enum mipless_factor alpha_dst;
};

/* A point, a line or a triangle, as indices of the draw module's vertices. */
struct mpl_primitive {
	uint16_t vertices[3];
	uint16_t needs;		/* mpl_passes.c's */
};

/* What one pass draws with. */
struct mpl_pass {
	struct mipless_target *target;
	struct mipless_state state;
	const struct mpl_linear *color;
	const struct mpl_linear *alpha;
	const struct mpl_unit *units[MIPLESS_MAX_UNITS];
	bool flat;
	bool projective;
};

struct mpl_context {
	struct vbuf_render base;
	struct softpipe_context *softpipe;
	struct mpl_screen *screen;
	/* Softpipe's functions, its rasteriser, and the draw stage that owns that. */
	struct pipe_context soft;
	struct vbuf_render *soft_render;
	struct draw_stage *soft_stage;
	/* Softpipe's tile caches may hold pixels. */
	bool soft_drew;

	/* The framebuffer's resources, if the chip can draw to them. */
	struct mpl_resource *color;
	struct mpl_resource *depth;
	const char *color_obstacle;
	const char *depth_obstacle;

	/* The batch. */
	const float *vertices;
	unsigned int vertex_floats;
	enum pipe_prim_type prim;
	unsigned int corners;		/* of each primitive */
	unsigned int primitive_count;
	struct mpl_primitive primitives[MPL_BATCH];

	/* Scratch for one pass. */
	struct mipless_vertex out[MPL_BATCH_VERTICES];
	float out_coords1[MPL_BATCH_VERTICES][3];
	uint32_t out_indices[MPL_BATCH_INDICES];
	uint16_t out_source[MPL_BATCH_VERTICES];
	uint16_t out_of[MPL_VERTEX_INDICES];
	/* And for two rows of a triangle that softpipe shades. */
	struct mipless_depth span_depths[2][MPL_MAX_WIDTH];
};

static inline const float *mpl_vertex(const struct mpl_context *context, unsigned int index)
{
	return context->vertices + (size_t)index * context->vertex_floats;
}

static inline float mpl_point_size(const struct mpl_context *context, const float *vertex)
{
	const struct softpipe_context *softpipe = context->softpipe;

	return softpipe->psize_slot > 0 ? vertex[4 * (size_t)softpipe->psize_slot] :
					  softpipe->rasterizer->point_size;
}

static inline float mpl_value(const struct mpl_linear *linear, const float *vertex,
			      const float *provoking)
{
	float value = linear->constant;

	for (unsigned int i = 0; i < linear->count; i++)
		value += linear->inputs[i].scale *
			 (linear->inputs[i].flat ? provoking : vertex)[linear->inputs[i].at];

	return value;
}

/* mpl_context.c */
struct pipe_context *mpl_context_create(struct pipe_screen *screen, void *priv, unsigned int flags);
void mpl_flush_soft(struct mpl_context *context);
/* Around the chip's drawing, with the screen's lock held. @whole: PIPE_CLEAR_* bits. */
void mpl_chip_begin(struct mpl_context *context, unsigned int whole);
void mpl_chip_end(struct mpl_context *context, bool color, bool depth);

/* mpl_mipmap.c */
bool mpl_generate_mipmap(struct pipe_context *pipe, struct pipe_resource *base,
			 enum pipe_format format, unsigned int first_level, unsigned int last_level,
			 unsigned int first_layer, unsigned int last_layer);

/* mpl_vertex.c */
void mpl_vertex_shader_speed_up(struct draw_vertex_shader **interpreted);

/* mpl_render.c */
void mpl_render_init(struct mpl_context *context);
void mpl_fall_back(struct mpl_context *context, const struct mpl_primitive *primitives,
		   unsigned int count, const char *reason, const struct pipe_scissor_state *within);

/* mpl_shade.c */
bool mpl_shade_applies(const struct mpl_context *context);
void mpl_shade(struct mpl_context *context, const struct mpl_primitive *triangle,
	       const struct pipe_box *box);

/* mpl_state.c */
void mpl_set_window(struct mipless_state *state, const struct softpipe_context *softpipe);
/* Returns why the chip cannot draw, or NULL. */
const char *mpl_setup_init(struct mpl_setup *setup, struct mpl_context *context);

/* mpl_passes.c */
void mpl_draw_passes(struct mpl_context *context, const struct mpl_setup *setup);

/* mpl_mesh.c */
void mpl_draw_mesh(struct mpl_context *context, const struct mpl_pass *pass,
		   const struct mpl_primitive *primitives, unsigned int count, unsigned int needs);
void mpl_rasterize(struct mpl_context *context, const struct mpl_primitive *triangle,
		   const struct pipe_depth_stencil_alpha_state *tests, const struct pipe_box *box,
		   mipless_span_fn callback, void *data);

#endif
