// SPDX-License-Identifier: MIT
/*
 * Draws a batch by its recipe. Only the primitives that an extra pass would change
 * get it, and only they fall back if the chip cannot draw it.
 */

#include "mpl_recipe.h"

/* Whether the primitive lies beyond one side of a clamped texture. */
static bool is_outside(const struct mpl_context *context, const struct mpl_unit *unit,
		       const struct mpl_primitive *primitive)
{
	unsigned int sides = ~0U;

	for (unsigned int i = 0; i < context->corners; i++) {
		const float *vertex = mpl_vertex(context, primitive->vertices[i]);
		unsigned int beyond = 0;

		for (int axis = 0; axis < 2; axis++) {
			float at = mpl_value(&unit->coords[axis], vertex, vertex);

			if (unit->sampler.wrap[axis] == MIPLESS_WRAP_CLAMP)
				beyond |= ((at <= 0) | (at >= 1) << 1) << 2 * axis;
		}
		sides &= beyond;
	}

	return sides;
}

static unsigned int needs_of(const struct recipe *recipe, const struct mpl_primitive *primitive)
{
	const struct mpl_context *context = recipe->context;
	unsigned int needs = recipe->extras & 1U << MULTIPLY;

	if (recipe->white_border && is_outside(context, &recipe->setup->units[1], primitive))
		needs = 0;

	for (unsigned int i = 0; i < context->corners && recipe->extras & 1U << ADD; i++) {
		const float *vertex = mpl_vertex(context, primitive->vertices[i]);

		for (int j = 0; j < 3; j++)
			if (mpl_value(&recipe->setup->offset[j], vertex, vertex) >= VISIBLE)
				return needs | 1U << ADD;
	}

	return needs;
}

static const char *obstacle_to(const struct recipe *recipe, const struct mpl_primitive *primitive)
{
	return (primitive->needs & 1U << MULTIPLY ? recipe->obstacles[MULTIPLY] : NULL) ?:
	       (primitive->needs & 1U << ADD ? recipe->obstacles[ADD] : NULL);
}

static void draw_run(const struct recipe *recipe, const struct mpl_primitive *primitives,
		     unsigned int count)
{
	struct mpl_context *context = recipe->context;

	if (!count)
		return;

	mpl_chip_begin(context, 0);
	mpl_draw_mesh(context, &recipe->base, primitives, count, 0);
	u_foreach_bit(kind, recipe->extras)
		mpl_draw_mesh(context, &recipe->extra[kind], primitives, count, 1U << kind);
	if (recipe->grey.target)
		mpl_draw_mesh(context, &recipe->grey, primitives, count, 0);
	mpl_chip_end(context, true, recipe->base.state.depth_write);

	if (context->screen->options.lod == MIPLESS_LOD_SOFTWARE)
		mpl_count_fallback("the strategy is software", count);
	else
		mpl_count_chip(context->screen->device, count);
}

/* The pixels within @box where a triangle has the second texture inside its border. */
static void narrow_to_texture(const struct recipe *recipe, const struct mpl_primitive *triangle,
			      struct pipe_scissor_state *box)
{
	const struct mpl_unit *unit = &recipe->setup->units[1];
	/* x, y, and what is linear between them: s / w, t / w and 1 / w. */
	float corners[2][8][5], low[2] = { INFINITY, INFINITY }, high[2] = { 0, 0 };
	unsigned int count = 3;

	for (int i = 0; i < 3; i++) {
		const float *vertex = mpl_vertex(recipe->context, triangle->vertices[i]);

		for (int axis = 0; axis < 2; axis++) {
			corners[0][i][axis] = vertex[axis];
			corners[0][i][2 + axis] =
				mpl_value(&unit->coords[axis], vertex, vertex) * vertex[3];
		}
		corners[0][i][4] = vertex[3];
	}

	for (int side = 0; side < 4; side++) {
		const bool open = unit->sampler.wrap[side / 2] != MIPLESS_WRAP_CLAMP;
		float (*from)[5] = corners[side & 1], (*to)[5] = corners[!(side & 1)];
		unsigned int kept = 0;

		for (unsigned int i = 0; i < count && kept + 2 <= ARRAY_SIZE(corners[0]); i++) {
			const float *a = from[i], *b = from[(i + 1) % count];
			float here = side & 1 ? a[4] - a[2 + side / 2] : a[2 + side / 2];
			float there = side & 1 ? b[4] - b[2 + side / 2] : b[2 + side / 2];

			if (open || here >= 0)
				memcpy(to[kept++], a, sizeof(to[0]));
			if (open || (here >= 0) == (there >= 0))
				continue;
			for (int j = 0; j < 5; j++)
				to[kept][j] = a[j] + (b[j] - a[j]) * here / (here - there);
			kept++;
		}
		count = kept;
	}

	for (unsigned int i = 0; i < 2 * count; i++) {
		low[i & 1] = MIN2(low[i & 1], corners[0][i / 2][i & 1]);
		high[i & 1] = MAX2(high[i & 1], corners[0][i / 2][i & 1] + 1);
	}
	box->minx = (unsigned int)CLAMP(low[0], box->minx, box->maxx);
	box->miny = (unsigned int)CLAMP(low[1], box->miny, box->maxy);
	box->maxx = (unsigned int)CLAMP(high[0], box->minx, box->maxx);
	box->maxy = (unsigned int)CLAMP(high[1], box->miny, box->maxy);
}

/* A small shadow on a large triangle: softpipe gets only the box around it. */
static bool draw_around(const struct recipe *recipe, const struct mpl_primitive *primitive)
{
	struct mpl_context *context = recipe->context;
	const struct pipe_scissor_state all = *context->softpipe->cliprect;
	struct pipe_scissor_state in = all;
	struct mpl_pass pass = recipe->base;

	if (context->corners != 3 || primitive->needs != 1U << MULTIPLY || !recipe->white_border ||
	    recipe->grey.target)
		return false;

	narrow_to_texture(recipe, primitive, &in);
	mpl_chip_begin(context, 0);
	for (int i = 0; i < 4; i++) {
		const unsigned int left[] = { all.minx, all.minx, in.maxx, all.minx };
		const unsigned int right[] = { all.maxx, in.minx, all.maxx, all.maxx };
		const unsigned int top[] = { all.miny, in.miny, in.miny, in.maxy };
		const unsigned int bottom[] = { in.miny, in.maxy, in.maxy, all.maxy };

		pass.state.scissor = (struct mipless_rect){
			left[i], top[i], right[i] - left[i], bottom[i] - top[i],
		};
		if (left[i] < right[i] && top[i] < bottom[i])
			mpl_draw_mesh(context, &pass, primitive, 1, 0);
	}
	mpl_chip_end(context, true, pass.state.depth_write);
	mpl_fall_back(context, primitive, 1, recipe->obstacles[MULTIPLY], &in);

	return true;
}

/* The depth test sorts these out, so the chip's go first, a pass at a time. */
static void draw_opaque(const struct recipe *recipe)
{
	struct mpl_context *context = recipe->context;
	struct mpl_primitive hard[MPL_BATCH];
	unsigned int easy = 0, count = 0;

	for (unsigned int i = 0; i < recipe->count; i++) {
		if (obstacle_to(recipe, &recipe->primitives[i]))
			hard[count++] = recipe->primitives[i];
		else
			recipe->primitives[easy++] = recipe->primitives[i];
	}

	draw_run(recipe, recipe->primitives, easy);
	for (unsigned int i = 0; i < count; i++)
		if (!draw_around(recipe, &hard[i]))
			mpl_fall_back(context, &hard[i], 1, obstacle_to(recipe, &hard[i]), NULL);
}

/*
 * Each primitive gets all its passes before the next. Changing sides costs more than
 * softpipe does, so that takes all from the first that it must to the last.
 */
static void draw_in_order(const struct recipe *recipe)
{
	struct mpl_context *context = recipe->context;
	const struct mpl_primitive *first = recipe->primitives;
	const struct mpl_primitive *end = first + recipe->count;

	for (const struct mpl_primitive *next = first; next < end; next++) {
		const char *obstacle = obstacle_to(recipe, next);
		const struct mpl_primitive *last = end - 1;

		if (!next->needs)
			continue;
		draw_run(recipe, first, next + !obstacle - first);
		if (obstacle && !draw_around(recipe, next)) {
			while (!obstacle_to(recipe, last))
				last--;
			mpl_fall_back(context, next, last + 1 - next, obstacle, NULL);
			next = last;
		}
		first = next + 1;
	}
	draw_run(recipe, first, end - first);
}

static const char *try_drawing(struct mpl_context *context, struct mpl_setup setup,
			       struct mpl_primitive *primitives, unsigned int count)
{
	struct recipe recipe = { context, primitives, count, &setup };
	const struct mipless_state *state = &setup.state;
	const char *obstacle = mpl_recipe_plan(&recipe);

	if (obstacle)
		return obstacle;

	for (unsigned int i = 0; i < count && recipe.extras; i++)
		primitives[i].needs = needs_of(&recipe, &primitives[i]);

	if (!recipe.extras)
		draw_run(&recipe, primitives, count);
	else if (state->depth_write && !mpl_blends(state) && state->alpha_test == MIPLESS_ALWAYS &&
		 !(state->depth_test & MIPLESS_LESS) != !(state->depth_test & MIPLESS_GREATER))
		draw_opaque(&recipe);
	else
		draw_in_order(&recipe);

	return NULL;
}

/* -1 if it is not the same at all its corners. */
static int alpha_of(const struct mpl_context *context, const struct mpl_setup *setup,
		    const struct mpl_primitive *primitive)
{
	int alphas[3];

	for (int i = 0; i < 3; i++) {
		const float *vertex = mpl_vertex(context, primitive->vertices[i]);

		alphas[i] = float_to_ubyte(mpl_value(&setup->scale[3], vertex, vertex));
	}

	return alphas[0] == alphas[1] && alphas[1] == alphas[2] ? alphas[0] : -1;
}

void mpl_draw_passes(struct mpl_context *context, const struct mpl_setup *setup)
{
	struct mpl_primitive *first = context->primitives, *end = first + context->primitive_count;
	const char *obstacle = try_drawing(context, *setup, first, end - first);

	/* A run with one alpha may still do, such as lettering or its shadow. */
	for (struct mpl_primitive *next = first; obstacle && first < end; first = next) {
		const int alpha = alpha_of(context, setup, first);
		const char *why = obstacle;

		while (next < end && alpha_of(context, setup, next) == alpha)
			next++;
		if (next - first < context->primitive_count)
			why = try_drawing(context, *setup, first, next - first);
		if (why)
			mpl_fall_back(context, first, next - first, why, NULL);
	}
}
