// SPDX-License-Identifier: MIT
/*
 * Has softpipe shade a triangle whose pixels and depths come from the library. Softpipe's
 * own differ a little from the chip's, so its passes and the chip's would not meet.
 *
 * The depth test is made here. Softpipe's own is off meanwhile, and a stage ahead of its
 * blender writes the depths of the pixels that are left.
 */

#include "softpipe/sp_quad_pipe.h"
#include "softpipe/sp_tile_cache.h"

#include "mpl_context.h"

struct shader {
	struct quad_stage writer;
	struct mpl_context *context;
	const struct pipe_depth_stencil_alpha_state *tests;	/* the program's */
	struct tgsi_interp_coef position;
	struct tgsi_interp_coef inputs[PIPE_MAX_SHADER_INPUTS];

	/* The pair of rows that is being gathered. */
	unsigned int y;
	unsigned int left[2];
	unsigned int right[2];

	/* The quad that is being drawn. */
	struct quad_header quad;
	struct softpipe_cached_tile *tile;
	uint16_t depths[TGSI_QUAD_SIZE];
};

/* From values at the three vertices to a plane over the pixels. */
struct weights {
	float x;
	float y;
	float dx[2];
	float dy[2];
};

static void set_plane(struct tgsi_interp_coef *plane, int channel, const struct weights *weights,
		      const float values[3])
{
	const float ab = values[1] - values[0], ac = values[2] - values[0];

	plane->dadx[channel] = ab * weights->dx[0] + ac * weights->dx[1];
	plane->dady[channel] = ab * weights->dy[0] + ac * weights->dy[1];
	plane->a0[channel] = values[0] - plane->dadx[channel] * weights->x -
			     plane->dady[channel] * weights->y;
}

static void set_window_position(const struct shader *shader, struct tgsi_interp_coef *plane)
{
	const struct softpipe_context *softpipe = shader->context->softpipe;
	const unsigned int *properties = softpipe->fs_variant->info.properties;
	const float centre = properties[TGSI_PROPERTY_FS_COORD_PIXEL_CENTER] ? 0 : 0.5f;
	const bool upwards = properties[TGSI_PROPERTY_FS_COORD_ORIGIN];

	*plane = shader->position;
	plane->a0[0] = centre;
	plane->dadx[0] = 1;
	plane->a0[1] = centre + (upwards ? (float)softpipe->framebuffer.height - 1 : 0);
	plane->dady[1] = upwards ? -1 : 1;
}

static void set_input(struct shader *shader, unsigned int index, const struct weights *weights,
		      const float *const v[3])
{
	const struct softpipe_context *softpipe = shader->context->softpipe;
	const enum sp_interp_mode mode = softpipe->setup_info.attrib[index].interp;
	const unsigned int first = 4 * softpipe->setup_info.attrib[index].src_index;
	const float *provoking = v[softpipe->rasterizer->flatshade_first ? 0 : 2];
	struct tgsi_interp_coef *plane = &shader->inputs[index];

	if (softpipe->fs_variant->info.input_semantic_name[index] == TGSI_SEMANTIC_FACE) {
		*plane = (struct tgsi_interp_coef){ .a0 = { shader->quad.input.facing ? -1 : 1 } };
		return;
	}
	if (mode == SP_INTERP_POS) {
		set_window_position(shader, plane);
		return;
	}

	for (int channel = 0; channel < TGSI_NUM_CHANNELS; channel++) {
		float values[3];

		for (int i = 0; i < 3; i++)
			values[i] =
				(mode == SP_INTERP_CONSTANT ? provoking : v[i])[first + channel] *
				(mode == SP_INTERP_PERSPECTIVE ? v[i][3] : 1);
		set_plane(plane, channel, weights, values);
	}
}

/* False if the triangle has no area. */
static bool set_up(struct shader *shader, const struct mpl_primitive *triangle)
{
	const struct softpipe_context *softpipe = shader->context->softpipe;
	const float *const v[] = {
		mpl_vertex(shader->context, triangle->vertices[0]),
		mpl_vertex(shader->context, triangle->vertices[1]),
		mpl_vertex(shader->context, triangle->vertices[2]),
	};
	const float bx = v[1][0] - v[0][0], by = v[1][1] - v[0][1];
	const float cx = v[2][0] - v[0][0], cy = v[2][1] - v[0][1];
	const float scale = 1 / (bx * cy - cx * by);
	const struct weights weights = {
		v[0][0] - 0.5f,
		v[0][1] - 0.5f,
		{ cy * scale, -by * scale },
		{ -cx * scale, bx * scale },
	};

	if (!isfinite(scale))
		return false;

	shader->quad.input.facing = (scale < 0) != softpipe->rasterizer->front_ccw;
	for (int channel = 2; channel < 4; channel++)
		set_plane(&shader->position, channel, &weights,
			  (float[]){ v[0][channel], v[1][channel], v[2][channel] });
	for (unsigned int i = 0; i < softpipe->fs_variant->info.num_inputs; i++)
		set_input(shader, i, &weights, v);

	return true;
}

static bool has_16_bits(const struct shader *shader)
{
	return shader->context->depth->base.base.format == PIPE_FORMAT_Z16_UNORM;
}

static unsigned int stored_depth(const struct shader *shader, unsigned int x, unsigned int y)
{
	if (has_16_bits(shader))
		return shader->tile->data.depth16[y % TILE_SIZE][x % TILE_SIZE];

	return (uint16_t)(shader->tile->data.depth32[y % TILE_SIZE][x % TILE_SIZE] >> 8);
}

static void write_depths(struct quad_stage *stage, struct quad_header *quads[], unsigned int count)
{
	const struct shader *shader = (struct shader *)stage;

	u_foreach_bit(i, shader->quad.inout.mask) {
		const unsigned int x = (shader->quad.input.x0 + (i & 1)) % TILE_SIZE;
		const unsigned int y = (shader->quad.input.y0 + (i >> 1)) % TILE_SIZE;
		const uint32_t depth = shader->depths[i];

		if (has_16_bits(shader))
			shader->tile->data.depth16[y][x] = depth;
		else
			shader->tile->data.depth32[y][x] = depth << 8 | depth >> 8;
	}
	stage->next->run(stage->next, quads, count);
}

/* Gallium numbers its comparisons with a bit each for less, equal and greater. */
static bool passes_depth_test(struct shader *shader, unsigned int x, unsigned int y, int pixel)
{
	const struct mipless_depth *incoming = &shader->context->span_depths[y & 1][x];
	const unsigned int stored = stored_depth(shader, x, y);
	const bool equal = stored >= incoming->least && stored <= incoming->most;

	shader->depths[pixel] = equal ? stored : incoming->depth;

	return shader->tests->depth_func &
	       (equal ? PIPE_FUNC_EQUAL : incoming->depth < stored ? PIPE_FUNC_LESS :
								     PIPE_FUNC_GREATER);
}

static void draw_quad(struct shader *shader, unsigned int left)
{
	struct softpipe_context *softpipe = shader->context->softpipe;
	struct quad_header *quad = &shader->quad;

	shader->tile = sp_get_cached_tile(softpipe->zsbuf_cache, (int)left, (int)shader->y, 0);
	quad->input.x0 = (int)left;
	quad->input.y0 = (int)shader->y;
	quad->inout.mask = 0;
	for (int i = 0; i < TGSI_QUAD_SIZE; i++) {
		const unsigned int x = left + (i & 1), row = i >> 1;

		if (x >= shader->left[row] && x < shader->right[row] &&
		    passes_depth_test(shader, x, shader->y + row, i))
			quad->inout.mask |= 1 << i;
	}

	if (quad->inout.mask)
		softpipe->quad.shade->run(softpipe->quad.shade, &quad, 1);
}

static void draw_rows(struct shader *shader)
{
	const unsigned int right = MAX2(shader->right[0], shader->right[1]);

	for (unsigned int x = MIN2(shader->left[0], shader->left[1]) & ~1U; x < right; x += 2)
		draw_quad(shader, x);
	for (int row = 0; row < 2; row++) {
		shader->left[row] = MPL_MAX_WIDTH;
		shader->right[row] = 0;
	}
}

static void take_span(void *data, unsigned int x, unsigned int y, unsigned int count,
		      const struct mipless_depth *depths)
{
	struct shader *shader = data;

	/* A clipped triangle comes as several, which may share a row. */
	if ((y & ~1U) != shader->y || shader->right[y & 1])
		draw_rows(shader);
	shader->y = y & ~1U;
	shader->left[y & 1] = x;
	shader->right[y & 1] = x + count;
	memcpy(&shader->context->span_depths[y & 1][x], depths, count * sizeof(*depths));
}

bool mpl_shade_applies(const struct mpl_context *context)
{
	const struct softpipe_context *softpipe = context->softpipe;

	return context->corners == 3 && context->depth && softpipe->depth_stencil->depth_enabled &&
	       !softpipe->fs_variant->info.writes_z && !softpipe->blitter->running &&
	       context->color->base.base.width0 <= MPL_MAX_WIDTH;
}

/* Draws the part of a triangle that is within @box, where softpipe's pixels must be current. */
void mpl_shade(struct mpl_context *context, const struct mpl_primitive *triangle,
	       const struct pipe_box *box)
{
	struct softpipe_context *softpipe = context->softpipe;
	struct pipe_depth_stencil_alpha_state *tests = softpipe->depth_stencil, rest = *tests;
	struct shader shader = {
		.writer = { softpipe, softpipe->quad.blend, .run = write_depths },
		.context = context,
		.tests = tests,
		.left = { MPL_MAX_WIDTH, MPL_MAX_WIDTH },
		.quad = { .posCoef = &shader.position, .coef = shader.inputs },
	};

	if (!set_up(&shader, triangle))
		return;

	rest.depth_enabled = false;
	softpipe->depth_stencil = &rest;
	sp_build_quad_pipeline(softpipe);
	softpipe->quad.first->begin(softpipe->quad.first);
	if (tests->depth_writemask)
		softpipe->quad.depth_test->next = &shader.writer;

	mpl_rasterize(context, triangle, tests, box, take_span, &shader);
	draw_rows(&shader);

	softpipe->depth_stencil = tests;
	sp_build_quad_pipeline(softpipe);
	softpipe->quad.first->begin(softpipe->quad.first);
}
