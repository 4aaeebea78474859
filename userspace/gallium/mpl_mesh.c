// SPDX-License-Identifier: MIT
/* One pass over some of a batch's primitives, as a mesh for the library. */

#include "mpl_context.h"

/* Keeps a vertex on the near or the far plane from being rounded outside. */
#define DEPTH_INSET	0x1p-18f
/* The library's finest grid. A position keeps clear of the halfway points of its coarser ones. */
#define SUBPIXELS	256
#define TIE_MARGIN	0x1p-10f

/* The library divides by w again. Whatever w is, this must come back to the same grid point. */
static float settle(float coordinate)
{
	const float snapped = (float)lrintf(coordinate * SUBPIXELS) / SUBPIXELS;

	return snapped + (snapped < 1 ? TIE_MARGIN : -TIE_MARGIN);
}

static void place(float position[4], const float *vertex, float w)
{
	position[0] = settle(vertex[0]) * w;
	position[1] = settle(vertex[1]) * w;
	position[2] = CLAMP(vertex[2], DEPTH_INSET, 1 - DEPTH_INSET) * w;
	position[3] = w;
}

static void convert(struct mpl_context *context, const struct mpl_pass *pass, unsigned int out,
		    const float *vertex, const float *provoking)
{
	struct mipless_vertex *to = &context->out[out];
	float *coords[] = { to->texcoord, context->out_coords1[out] };
	float w = 1 / vertex[3];

	for (int i = 0; i < 3; i++)
		to->color[i] = float_to_ubyte(mpl_value(&pass->color[i], vertex, provoking));
	to->color[3] = float_to_ubyte(mpl_value(pass->alpha, vertex, provoking));

	for (int unit = 0; unit < MIPLESS_MAX_UNITS && pass->units[unit]; unit++)
		for (int i = 0; i < 3; i++)
			coords[unit][i] =
				mpl_value(&pass->units[unit]->coords[i], vertex, provoking);

	/* Chips divide by one plane only, so that is q / w. */
	if (pass->projective && pass->units[0]) {
		float divisor = 1 / mpl_value(&pass->units[0]->coords[3], vertex, provoking);

		for (int i = 0; i < 3; i++)
			to->texcoord[i] *= divisor;
		w *= divisor;
	}

	place(to->position, vertex, w);
}

static const float *provoking_of(const struct mpl_context *context,
				 const struct mpl_primitive *primitive)
{
	return mpl_vertex(
		context,
		primitive->vertices[context->softpipe->rasterizer->flatshade_first ? 0 : 2]);
}

static void add_triangle(struct mpl_context *context, const struct mpl_pass *pass,
			 const struct mpl_primitive *triangle, struct mipless_mesh *mesh)
{
	for (int i = 0; i < 3; i++) {
		unsigned int source = triangle->vertices[i], out = context->out_of[source];

		/* out_of is never cleared: an entry counts if the vertex that it names agrees. */
		if (pass->flat || out >= mesh->vertex_count || context->out_source[out] != source) {
			out = mesh->vertex_count++;
			context->out_of[source] = out;
			context->out_source[out] = source;
			convert(context, pass, out, mpl_vertex(context, source),
				provoking_of(context, triangle));
		}
		context->out_indices[mesh->index_count++] = out;
	}
}

/* A point is a square. A line is widened across its longer axis; wide ones come as triangles. */
static void add_quad(struct mpl_context *context, const struct mpl_pass *pass,
		     const struct mpl_primitive *primitive, struct mipless_mesh *mesh)
{
	static const uint8_t halves[] = { 0, 1, 2, 2, 1, 3 };
	const float *ends[] = {
		mpl_vertex(context, primitive->vertices[0]),
		mpl_vertex(context, primitive->vertices[1]),
	};
	const int across = fabsf(ends[1][0] - ends[0][0]) >= fabsf(ends[1][1] - ends[0][1]);
	float half_width = 0.5f, half_length = 0;

	if (context->corners == 1) {
		half_width *= mpl_point_size(context, ends[0]);
		half_length = half_width;
	}

	for (size_t i = 0; i < ARRAY_SIZE(halves); i++)
		context->out_indices[mesh->index_count++] = mesh->vertex_count + halves[i];
	for (int i = 0; i < 4; i++) {
		float *position = context->out[mesh->vertex_count].position;

		convert(context, pass, mesh->vertex_count++, ends[i / 2],
			provoking_of(context, primitive));
		position[across] += (i & 1 ? half_width : -half_width) * position[3];
		position[!across] += (i & 2 ? half_length : -half_length) * position[3];
	}
}

/* Draws those of the primitives that have all of @needs. */
void mpl_draw_mesh(struct mpl_context *context, const struct mpl_pass *pass,
		   const struct mpl_primitive *primitives, unsigned int count, unsigned int needs)
{
	struct mipless_mesh mesh = {
		.vertices = context->out,
		.texcoords1 = context->out_coords1,
		.indices = context->out_indices,
	};

	for (; count; count--, primitives++) {
		if (needs & ~primitives->needs)
			continue;
		if (context->corners == 3)
			add_triangle(context, pass, primitives, &mesh);
		else
			add_quad(context, pass, primitives, &mesh);
	}

	if (mesh.index_count)
		mpl_check(mipless_draw(pass->target, &pass->state, &mesh));
}

/* Gives the pixels and depths that the chip would draw for a triangle, within @box. */
void mpl_rasterize(struct mpl_context *context, const struct mpl_primitive *triangle,
		   const struct pipe_depth_stencil_alpha_state *tests, const struct pipe_box *box,
		   mipless_span_fn callback, void *data)
{
	struct mipless_vertex vertices[3] = { 0 };
	const struct mipless_mesh mesh = { .vertices = vertices, .vertex_count = 3 };
	const struct mipless_rect rect = { box->x, box->y, box->width, box->height };
	struct mipless_target *target = context->color->card;
	struct mipless_state state;

	for (int i = 0; i < 3; i++) {
		const float *vertex = mpl_vertex(context, triangle->vertices[i]);

		place(vertices[i].position, vertex, 1 / vertex[3]);
	}
	mipless_state_init(&state);
	mpl_set_window(&state, context->softpipe);
	state.depth_test = tests->depth_func;
	state.depth_write = tests->depth_writemask;

	mpl_check(mipless_target_use_depth(target, context->depth->card) ?:
		  mipless_rasterize(target, &state, &mesh, &rect, callback, data));
}
