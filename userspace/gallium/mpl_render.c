// SPDX-License-Identifier: MIT
/*
 * Takes the draw module's batches. They are in softpipe's vertex buffer and
 * layout, so each primitive can still go to either rasteriser.
 */

#include "draw/draw_pipe.h"
#include "draw/draw_private.h"
#include "softpipe/sp_tex_tile_cache.h"
#include "util/u_box.h"
#include "util/u_prim.h"

#include "mpl_context.h"

#define VERTEX_BUFFER_BYTES	(96 * 1024)

static struct mpl_context *to_context(struct vbuf_render *render)
{
	return (struct mpl_context *)render;
}

static void bound(const struct mpl_context *context, const struct mpl_primitive *primitive,
		  const struct pipe_scissor_state *clip, struct pipe_box *box)
{
	float low[2] = { INFINITY, INFINITY }, high[2] = { -INFINITY, -INFINITY }, reach = 2;

	if (context->corners == 1)
		reach += mpl_point_size(context, mpl_vertex(context, primitive->vertices[0])) / 2;

	for (unsigned int i = 0; i < context->corners; i++) {
		const float *position = mpl_vertex(context, primitive->vertices[i]);

		for (int axis = 0; axis < 2; axis++) {
			low[axis] = MIN2(position[axis] - reach, low[axis]);
			high[axis] = MAX2(position[axis] + reach, high[axis]);
		}
	}

	box->x = (int)CLAMP(low[0], clip->minx, clip->maxx);
	box->y = (int)CLAMP(low[1], clip->miny, clip->maxy);
	box->width = (int)CLAMP(high[0], clip->minx, clip->maxx) - box->x;
	box->height = (int)CLAMP(high[1], clip->miny, clip->maxy) - box->y;
}

static void fetch_textures(struct softpipe_context *softpipe)
{
	for (unsigned int i = 0; i < softpipe->num_sampler_views[PIPE_SHADER_FRAGMENT]; i++) {
		struct pipe_sampler_view *view = softpipe->sampler_views[PIPE_SHADER_FRAGMENT][i];

		if (view && view->texture->target != PIPE_BUFFER &&
		    mpl_tiles_to_cpu(mpl_resource(view->texture), NULL, false))
			sp_flush_tex_tile_cache(softpipe->tex_cache[PIPE_SHADER_FRAGMENT][i]);
	}
}

/* With the screen's lock held. @within narrows the scissor, or is NULL. */
void mpl_fall_back(struct mpl_context *context, const struct mpl_primitive *primitives,
		   unsigned int count, const char *reason, const struct pipe_scissor_state *within)
{
	struct softpipe_context *softpipe = context->softpipe;
	const struct pipe_depth_stencil_alpha_state *tests = softpipe->depth_stencil;
	struct vbuf_render *soft = context->soft_render;
	const struct pipe_scissor_state all = *softpipe->cliprect;

	mpl_count_fallback(reason, count);
	fetch_textures(softpipe);
	soft->set_primitive(soft, u_reduced_prim(context->prim));
	context->soft_drew = true;

	for (; count; count--, primitives++) {
		struct pipe_box box;

		bound(context, primitives, within ?: &all, &box);
		if (!box.width || !box.height)
			continue;
		mpl_surface_to_cpu(softpipe->framebuffer.cbufs[0], &box, true);
		if (tests->depth_enabled)
			mpl_surface_to_cpu(softpipe->framebuffer.zsbuf, &box,
					   tests->depth_writemask);
		if (mpl_shade_applies(context)) {
			mpl_shade(context, primitives, &box);
			continue;
		}
		*softpipe->cliprect = *(within ?: &all);
		soft->draw_elements(soft, primitives->vertices, context->corners);
		*softpipe->cliprect = all;
	}
}

static void draw_batch(struct mpl_context *context)
{
	struct mpl_setup setup;
	const char *obstacle;

	if (!context->primitive_count)
		return;

	simple_mtx_lock(&context->screen->lock);
	obstacle = mpl_setup_init(&setup, context);
	if (obstacle)
		mpl_fall_back(context, context->primitives, context->primitive_count, obstacle,
			      NULL);
	else
		mpl_draw_passes(context, &setup);
	simple_mtx_unlock(&context->screen->lock);
	context->primitive_count = 0;
}

static inline void add(struct mpl_context *context, unsigned int a, unsigned int b, unsigned int c)
{
	context->primitives[context->primitive_count++] = (struct mpl_primitive){ { a, b, c } };
	if (context->primitive_count == MPL_BATCH)
		draw_batch(context);
}

/* @cull is a bit for each sign of the area: 1 for negative, 2 for positive. */
static inline void add_triangle(struct mpl_context *context, unsigned int cull, unsigned int a,
				unsigned int b, unsigned int c)
{
	const float *p = mpl_vertex(context, a), *q = mpl_vertex(context, b);
	const float *r = mpl_vertex(context, c);
	float area = (p[0] - r[0]) * (q[1] - r[1]) - (p[1] - r[1]) * (q[0] - r[0]);

	if (((area < 0) | (area > 0) << 1) & ~cull)
		add(context, a, b, c);
}

static unsigned int cull_signs(const struct softpipe_context *softpipe)
{
	const struct pipe_rasterizer_state *rasterizer = softpipe->rasterizer;
	unsigned int front = rasterizer->front_ccw ? 1 : 2;

	/* Else the draw module has culled, and these may be the halves of wide lines. */
	if (softpipe->reduced_api_prim != PIPE_PRIM_TRIANGLES ||
	    rasterizer->fill_front != PIPE_POLYGON_MODE_FILL ||
	    rasterizer->fill_back != PIPE_POLYGON_MODE_FILL)
		return 0;

	return (rasterizer->cull_face & PIPE_FACE_FRONT ? front : 0) |
	       (rasterizer->cull_face & PIPE_FACE_BACK ? front ^ 3 : 0);
}

#define FUNC		decompose
#define FUNC_VARS	struct mpl_context *context, const ushort *indices, unsigned int start, \
			unsigned int count, unsigned int cull
#define prim			(context->prim)
#define prim_flags		0
#define last_vertex_last	(!context->softpipe->rasterizer->flatshade_first)
#define quads_flatshade_last	true
#define FUNC_EXIT	((void)flags, draw_batch(context))
#define GET_ELT(i)	(indices ? indices[i] : start + (i))
#define POINT(a)			add(context, a, a, a)
#define LINE(flags, a, b)		add(context, a, b, b)
#define TRIANGLE(flags, a, b, c)	add_triangle(context, cull, a, b, c)
#include "draw/draw_decompose_tmp.h"
#undef prim

static void mpl_draw_elements(struct vbuf_render *render, const ushort *indices, unsigned int count)
{
	decompose(to_context(render), indices, 0, count, cull_signs(to_context(render)->softpipe));
}

static void mpl_draw_arrays(struct vbuf_render *render, unsigned int start, unsigned int count)
{
	decompose(to_context(render), NULL, start, count, cull_signs(to_context(render)->softpipe));
}

static void mpl_set_primitive(struct vbuf_render *render, enum pipe_prim_type prim)
{
	struct mpl_context *context = to_context(render);

	/* This also brings softpipe's derived state up to date. */
	context->soft_render->set_primitive(context->soft_render, prim);
	context->prim = prim;
	context->corners = u_vertices_per_prim(u_reduced_prim(prim));
}

static const struct vertex_info *mpl_get_vertex_info(struct vbuf_render *render)
{
	struct vbuf_render *soft = to_context(render)->soft_render;

	return soft->get_vertex_info(soft);
}

static boolean mpl_allocate_vertices(struct vbuf_render *render, ushort size, ushort count)
{
	struct mpl_context *context = to_context(render);
	struct vbuf_render *soft = context->soft_render;

	if (!soft->allocate_vertices(soft, size, count))
		return false;
	context->vertices = soft->map_vertices(soft);
	context->vertex_floats = size / sizeof(float);

	return true;
}

static void *mpl_map_vertices(struct vbuf_render *render)
{
	return (void *)to_context(render)->vertices;
}

/* Softpipe keeps its buffer from batch to batch. */
static void mpl_unmap_vertices(struct vbuf_render *render, ushort first, ushort last)
{
}

static void mpl_release_vertices(struct vbuf_render *render)
{
}

static void mpl_destroy(struct vbuf_render *render)
{
	struct draw_stage *stage = to_context(render)->soft_stage;

	if (stage)
		stage->destroy(stage);
	free(render);
}

void mpl_render_init(struct mpl_context *context)
{
	context->base = (struct vbuf_render){
		.max_indices = 3 * MPL_BATCH,
		.max_vertex_buffer_bytes = VERTEX_BUFFER_BYTES,
		.get_vertex_info = mpl_get_vertex_info,
		.allocate_vertices = mpl_allocate_vertices,
		.map_vertices = mpl_map_vertices,
		.unmap_vertices = mpl_unmap_vertices,
		.set_primitive = mpl_set_primitive,
		.draw_elements = mpl_draw_elements,
		.draw_arrays = mpl_draw_arrays,
		.release_vertices = mpl_release_vertices,
		.destroy = mpl_destroy,
	};
}
