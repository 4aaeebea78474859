// SPDX-License-Identifier: MIT
/*
 * Random valid states, textures and geometry on every chip. No draw may crash, be refused,
 * upset the checker or the model, or send more triangles than the limit on cuts allows.
 *
 * MIPLESS_TEST_DRAWS is the number of draws for each chip in each case, and
 * MIPLESS_TEST_SEED the seed of the first group. A group repeats from its seed alone.
 */

#include <float.h>
#include <stdlib.h>

#include "canvas.h"
#include "lib/device.h"

#define DRAWS		400
#define GROUP		50
#define TEXTURES	4
#define MAX_VERTICES	12
#define MAX_TEXELS	(128 * 128)
/* A repeated triangle is drawn at up to this many depths. */
#define MAX_REPEATS	16

enum geometry { ORDINARY, EXTREME };

static unsigned int setting(const char *name, unsigned int otherwise)
{
	const char *value = getenv(name);

	return value ? strtoul(value, NULL, 0) : otherwise;
}

static bool one_in(u32 n)
{
	return !random_below(n);
}

static unsigned int random_side(unsigned int most_log2)
{
	return one_in(5) ? 1 + random_below(BIT(most_log2)) : BIT(random_below(most_log2 + 1));
}

static void create_texture(void)
{
	static u8 texels[MAX_TEXELS][4];
	struct mipless_texture_desc desc = {
		.type = one_in(2) ? MIPLESS_TEXTURE_2D : random_below(4),
		.height = 1,
		.depth = 1,
		.levels = one_in(6),
		.flags = one_in(4) ? MIPLESS_TEXTURE_TRUE_COLOR : 0,
	};
	const u32 alpha = random_below(3);

	desc.width = random_side(desc.type < MIPLESS_TEXTURE_3D ? 9 : 4);
	if (desc.type == MIPLESS_TEXTURE_CUBE)
		desc.height = desc.width;
	else if (desc.type != MIPLESS_TEXTURE_1D)
		desc.height = mini((int)random_side(desc.type == MIPLESS_TEXTURE_3D ? 4 : 9),
				   (int)(MAX_TEXELS / desc.width));
	if (desc.type == MIPLESS_TEXTURE_3D)
		desc.depth = random_side(4);

	for (unsigned int i = 0; i < desc.width * desc.height * desc.depth; i++) {
		const u32 bits = random_below(UINT32_MAX);

		memcpy(texels[i], &bits, 4);
		texels[i][3] = alpha == 0 ? 255 : alpha == 1 ? (bits & 1) * 255 : texels[i][3];
	}
	for (int face = 0; face < (desc.type == MIPLESS_TEXTURE_CUBE ? 6 : 1); face++)
		desc.images[face][0] = texels[0];
	canvas_texture(&desc);
}

static void random_sampler(struct mipless_sampler *sampler)
{
	sampler->lod = one_in(2) ? MIPLESS_LOD_AUTO : random_below(MIPLESS_LOD_COUNT);
	sampler->estimator = one_in(4);
	sampler->min_filter = random_below(2);
	sampler->mag_filter = random_below(2);
	sampler->mip = random_below(MIPLESS_MIP_COUNT);
	for (int i = 0; i < 3; i++)
		sampler->wrap[i] = one_in(2) ? MIPLESS_WRAP_REPEAT : random_below(3);
	if (one_in(6)) {
		sampler->base_level = random_below(12);
		sampler->max_level = sampler->base_level + random_below(12);
	}
	if (one_in(6)) {
		sampler->min_lod = random_between(-4, 12);
		sampler->max_lod = sampler->min_lod + (one_in(4) ? 0 : random_between(0, 12));
	}
	if (one_in(3)) {
		sampler->bias_mode = random_below(2);
		sampler->bias = random_between(-1, 1) * (sampler->bias_mode ? 7.75f : 16);
	}
	if (one_in(5)) {
		sampler->anisotropy = 1 + random_below(MIPLESS_MAX_ANISOTROPY);
		sampler->aniso_method = random_below(2);
	}
}

static struct mipless_rect random_rect(void)
{
	struct mipless_rect rect = { 0 };

	if (one_in(6)) {
		rect.x = random_below(CANVAS_WIDTH);
		rect.y = random_below(CANVAS_HEIGHT);
		rect.width = random_below(2 * CANVAS_WIDTH);
		rect.height = random_below(2 * CANVAS_HEIGHT);
	}

	return rect;
}

/* Most draws keep to what chips have, or nearly all would go to the software rasteriser. */
static void random_state(struct mipless_state *state)
{
	mipless_state_init(state);
	state->viewport = random_rect();
	state->scissor = random_rect();
	state->cull = one_in(4) ? random_below(3) : MIPLESS_CULL_NONE;
	for (int i = 0; i < (one_in(16) ? 0 : 1 + one_in(12)); i++) {
		state->units[i].texture = canvas.textures[random_below(TEXTURES)];
		state->units[i].combine = one_in(4) ? random_below(4) : random_below(2);
		random_sampler(&state->units[i].sampler);
	}
	if (one_in(4)) {
		state->fog.mode = 1 + random_below(3);
		state->fog.start = random_between(0, 10);
		state->fog.end = state->fog.start + random_between(0.1f, 40);
		state->fog.density = exp2f(random_between(-8, 1));
	}
	if (one_in(10)) {
		state->alpha_test = random_below(8);
		state->alpha_ref = random_between(0, 1);
	}
	state->depth_test = one_in(2) ? MIPLESS_LESS_EQUAL : random_below(8);
	state->depth_write = !one_in(4);
	if (one_in(5)) {
		state->blend_src = one_in(2) ? MIPLESS_FACTOR_SRC_ALPHA : random_below(8);
		state->blend_dst = one_in(2) ? MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA : random_below(8);
	}
}

static float extreme_float(void)
{
	static const float specials[] = {
		NAN, INFINITY, FLT_MAX, FLT_MIN, FLT_MIN / 64, FLT_TRUE_MIN, 0, 1, 0x1p24f, 1e-12f,
	};
	const float sign = one_in(2) ? 1 : -1, range = one_in(2) ? 24 : 127;

	return sign * (one_in(3) ? specials[random_below(ARRAY_SIZE(specials))] :
				   exp2f(random_between(-range, range)));
}

/* Triangles about a point in view. Large ones reach behind the eye. */
static void random_vertices(struct mipless_vertex *vertices, float (*coords)[3])
{
	const float z = exp2f(random_between(-2, 5)), size = z * exp2f(random_between(-5, 1.5f));
	const float centre[] = { z * random_between(-0.6f, 0.6f), z * random_between(-0.5f, 0.5f),
				 -z };
	const float repeats = exp2f(random_between(-4, 6));
	const bool opaque = one_in(2);

	for (int i = 0; i < MAX_VERTICES; i++) {
		for (int j = 0; j < 3; j++) {
			vertices[i].position[j] = centre[j] + random_between(-size, size);
			vertices[i].texcoord[j] = random_between(-repeats, repeats);
			vertices[i].color[j] = random_below(256);
			coords[i][j] = random_between(-repeats, repeats);
		}
		vertices[i].position[3] = 1;
		vertices[i].color[3] = opaque ? 255 : random_below(256);
	}
}

/* From one value to nearly all. Scaling a whole position keeps it in view, at any w. */
static void spoil_vertices(struct mipless_vertex *vertices, float (*coords)[3], unsigned int count)
{
	for (u32 left = BIT(random_below(5)); left; left--) {
		const unsigned int i = random_below(count), kind = random_below(8);
		const float value = extreme_float();

		for (int j = 0; j < 4 && kind < 3; j++)
			vertices[i].position[j] *= fabsf(value);
		if (kind == 3)
			vertices[i].position[random_below(4)] = value;
		else if (kind == 4 || kind == 5)
			vertices[i].texcoord[random_below(3)] = value;
		else if (kind == 6)
			coords[i][random_below(3)] = value;
		else if (kind == 7 && one_in(4))
			canvas.state.matrix[random_below(16)] = value;
	}
}

static void spoil_state(struct mipless_state *state)
{
	const float value = fabsf(extreme_float());

	if (!(value <= FLT_MAX) || !one_in(4))
		return;
	state->fog.density = value;
	state->fog.start = 0;
	state->fog.end = value ?: 1;
	state->units[0].sampler.min_lod = one_in(2) ? -INFINITY : value;
	state->units[0].sampler.max_lod = one_in(2) ? INFINITY : value;
}

/* The most triangles that the draw just made may have sent. */
static double most_triangles(void)
{
	const struct draw *draw = &canvas.device->draw;
	const bool by_rows = draw->plan.ladder_count > 1 && !(draw->chip->abilities & CHIP_STIPPLE);
	double most = 0;

	for (u32 i = 0; i < draw->triangle_count; i++)
		most += LIMIT_STEPS + LIMIT_STEPS_A_PIXEL * draw->triangles[i].area / 2 +
			LIMIT_OVERRUN;

	return most * (by_rows ? CANVAS_HEIGHT / LOD_DITHER_PHASES : 1) *
	       (draw->repeated ? MAX_REPEATS : 1);
}

struct tally {
	unsigned int on_chip;
	unsigned int limited;
	u64 most_sent;
};

static void draw_group(u32 seed, enum geometry geometry, struct tally *tally)
{
	struct mipless_vertex vertices[MAX_VERTICES];
	float coords[MAX_VERTICES][3], matrix[16];
	struct mipless_mesh mesh = { .vertices = vertices };

	random_seed(seed * 2654435761U + geometry);
	while (canvas.texture_count)
		mipless_texture_destroy(canvas.textures[--canvas.texture_count]);
	for (int i = 0; i < TEXTURES; i++)
		create_texture();
	canvas_clear();

	for (int i = 0; i < GROUP; i++) {
		random_state(&canvas.state);
		/* Otherwise this is a second pass over the last triangles. */
		if (!i || !one_in(5)) {
			mesh.primitive = random_below(3);
			mesh.vertex_count = one_in(2) ? 3 : 3 + random_below(MAX_VERTICES - 2);
			mesh.texcoords1 = one_in(2) ? coords : NULL;
			perspective(canvas.state.matrix, random_between(0, 360));
			random_vertices(vertices, coords);
			if (geometry == EXTREME)
				spoil_vertices(vertices, coords, mesh.vertex_count);
			memcpy(matrix, canvas.state.matrix, sizeof(matrix));
		}
		memcpy(canvas.state.matrix, matrix, sizeof(matrix));
		if (geometry == EXTREME)
			spoil_state(&canvas.state);

		mipless_device_reset_stats(canvas.device);
		expect(!mipless_draw(canvas.target, &canvas.state, &mesh) &&
		       !mipless_finish(canvas.device), "seed %u, draw %d: %s", seed, i,
		       mipless_error());
		expect((double)canvas.stats->triangles_out <= most_triangles(),
		       "seed %u, draw %d: too many triangles", seed, i);
		expect(!canvas.stats->limited_pieces == !substituted("limit on cuts"),
		       "seed %u, draw %d: the limit is not named", seed, i);
		tally->on_chip += canvas.stats->triangles_out > 0;
		tally->limited += canvas.stats->limited_pieces > 0;
		if (canvas.stats->triangles_out > tally->most_sent)
			tally->most_sent = canvas.stats->triangles_out;
	}
}

static void draw_at_random(enum geometry geometry)
{
	const unsigned int groups = (setting("MIPLESS_TEST_DRAWS", DRAWS) + GROUP - 1) / GROUP;
	u32 seed = setting("MIPLESS_TEST_SEED", 0);

	for_each_chip() {
		struct tally tally = { 0 };

		for (unsigned int i = 0; i < groups; i++)
			draw_group(seed++, geometry, &tally);
		print_message(
			"%s: %u draws, %u reached the chip, %u the limit; at most %u triangles\n",
			canvas.chip, groups * GROUP, tally.on_chip, tally.limited,
			(unsigned int)tally.most_sent);
		expect(tally.on_chip > groups * GROUP / 8, "few draws reach the chip");
	}
}

static void ordinary_draws_are_taken(void **state)
{
	draw_at_random(ORDINARY);
}

static void extreme_draws_are_bounded(void **state)
{
	draw_at_random(EXTREME);
}

/* No quadratic comes within a texel of this, however small its pieces. */
static void a_triangle_past_the_limit_is_still_drawn_whole(void **state)
{
	const struct mipless_vertex v[] = {
		{ { -1, -1, 0, 1 }, { 0, 0 } }, { { 1e4f, -1e4f, 0, 1e4f }, { 1e7f, 0 } },
		{ { -50, 50, 0, 50 }, { 0, 1e7f } }, { { 1e6f, 1e6f, 0, 1e6f }, { -1e7f, 1e7f } },
	};

	canvas_open("rage2c");
	canvas_tinted(MIPLESS_TEXTURE_2D, 256);
	sampler0.lod = MIPLESS_LOD_BASE;
	canvas.state.units[0].combine = MIPLESS_COMBINE_REPLACE;
	canvas_draw(MIPLESS_TRIANGLE_STRIP, v, 4);
	assert_true(canvas.stats->limited_pieces > 0 && substituted("limit on cuts"));
	assert_true((double)canvas.stats->triangles_out <= most_triangles());

	canvas_read();
	for (int at = 0; at < CANVAS_PIXELS; at++)
		assert_int_equal(
			pure_color(canvas.picture.at[at / CANVAS_WIDTH][at % CANVAS_WIDTH]),
			tint_color(0));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ordinary_draws_are_taken),
		cmocka_unit_test(extreme_draws_are_bounded),
		cmocka_unit_test(a_triangle_past_the_limit_is_still_drawn_whole),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
