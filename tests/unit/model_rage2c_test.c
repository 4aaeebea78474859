// SPDX-License-Identifier: MIT
/* The Rage IIc model against what a real card drew, and where no one has measured. */

#include <stdlib.h>

#include "mach64_card.h"
#include "model_rage2c_scenes.h"
#include "models/pixel.h"

#define SIDE		64
#define SPAN_END	48
#define BACKGROUND	0x5aa5
#define TARGET		0x200000
#define DEPTH		0x210000
#define LEVEL(log2)	(0x220000 + 0x2000 * (log2))
#define SURFACE(at)	((at) >> MACH64_OFFSET_SHIFT | FIELD_PREP(MACH64_PITCH, SIDE / 8))
#define SHADED		FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_SHADE)

/* Pixels, of which the last are one step of green too high. */
static unsigned int compared, matched, nearly;

static u8 *pixel_at(u32 surface, int x, int y)
{
	return card.vram + surface + 2 * (size_t)(y * SIDE + x);
}

static void begin(void)
{
	for (int i = 0; i < SIDE * SIDE; i++)
		pixel_store(pixel_at(TARGET, i, 0), 2, BACKGROUND);
	for (u32 i = 0; i < RAGE2C_SHADE_WORDS; i++)
		mach64_card_set(RAGE2C_RED + 4 * i, 0);

	mach64_card_set(MACH64_SCALE_3D_CNTL, SHADED);
	mach64_card_set(MACH64_Z_CNTL, 0);
	mach64_card_set(MACH64_DP_WRITE_MASK, ~0U);
	mach64_card_set(MACH64_DP_PIX_WIDTH, FIELD_PREP(MACH64_PIX_DST, MACH64_FORMAT_565) |
					     FIELD_PREP(MACH64_PIX_TEXEL, MACH64_FORMAT_565));
	mach64_card_set(MACH64_DST_OFF_PITCH, SURFACE(TARGET));
	mach64_card_set(MACH64_SC_LEFT_RIGHT, 55 << 16 | 8);
	mach64_card_set(MACH64_SC_TOP_BOTTOM, 55 << 16 | 8);
}

static int start(void **state)
{
	compared = 0;
	matched = 0;
	nearly = 0;
	mach64_card_start("rage2c");
	begin();

	return 0;
}

static void set_edge(u32 reg, const struct edge *edge)
{
	mach64_card_set(reg, edge->err & GENMASK(RAGE2C_EDGE_BITS - 1, 0));
	mach64_card_set(reg + 4, edge->inc);
	mach64_card_set(reg + 8, edge->dec & GENMASK(RAGE2C_EDGE_BITS - 1, 0));
}

static void launch(const struct edge *trail, int rows)
{
	set_edge(RAGE2C_TRAIL_ERR, trail);
	mach64_card_set(RAGE2C_LAUNCH, RAGE2C_LAUNCH_BOTH | rows |
				       FIELD_PREP(RAGE2C_LAUNCH_TRAIL_X, trail->x));
}

static void draw(const struct outline *outline, int rows)
{
	mach64_card_set(RAGE2C_DIRECTIONS, outline->directions);
	mach64_card_set(RAGE2C_LEAD_START, FIELD_PREP(RAGE2C_START_X, outline->lead.x) | SCENE_TOP);
	set_edge(RAGE2C_LEAD_ERR, &outline->lead);
	launch(&outline->trail, rows);
}

static int figure(const char *list, long index)
{
	for (const char *at = list;;) {
		char *end;
		long value = strtol(at, &end, 10);

		if (end == at) {
			at = list;
			continue;
		}
		index -= *end == '*' ? strtol(end + 1, &end, 10) : 1;
		if (index < 0)
			return (int)value;
		at = end;
	}
}

static void compare(const char *name, int x, int y, u32 drawn, u32 measured)
{
	compared++;
	matched += drawn == measured;
	nearly += drawn == measured + BIT(5);
	if (drawn != measured)
		print_message("%s at %d,%d: %04x, but the card drew %04x\n", name, x, y, drawn,
			      measured);
}

static void compare_row(const char *name, const struct row *row)
{
	for (int x = shapes[BOX].lead.x; x < SPAN_END; x++) {
		int i = x - row->first;

		compare(name, x, row->y, pixel_load(pixel_at(TARGET, x, row->y), 2),
			i < 0 ? BACKGROUND :
				figure(row->red, i) << 11 | figure(row->green, i) << 5 |
					figure(row->blue, i));
	}
}

static void expect_all_matched(size_t scenes)
{
	print_message("%u of %u pixels match, in %zu scenes\n", matched, compared, scenes);
	assert_true(compared > 0);
	assert_int_equal(matched, compared);
}

static void edges_walk_as_measured(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(edge_scenes); i++) {
		const struct edge_scene *scene = &edge_scenes[i];

		begin();
		draw(&scene->outline, SCENE_ROWS);
		for (int at = 0; at < SIDE * SIDE; at++) {
			int x = at % SIDE, row = at / SIDE - SCENE_TOP;
			bool inside = row >= 0 && row < SCENE_ROWS &&
				      x >= figure(scene->first, row) &&
				      x <= figure(scene->last, row);

			compare(scene->name, x, at / SIDE, pixel_load(pixel_at(TARGET, at, 0), 2),
				inside ? 0 : BACKGROUND);
		}
	}
	expect_all_matched(ARRAY_SIZE(edge_scenes));
}

static void set_plane(u32 reg, const float *plane, float one)
{
	for (u32 i = 0; i < RAGE2C_PLANE_WORDS; i++)
		mach64_card_set(reg + 4 * i, (s32)(plane[i] * one));
}

static void colours_ramp_as_measured(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(shade_scenes); i++) {
		const struct shade_scene *scene = &shade_scenes[i];

		begin();
		for (u32 channel = 0; channel < 3; channel++)
			set_plane(RAGE2C_RED + channel * (RAGE2C_GREEN - RAGE2C_RED),
				  scene->planes[channel], BIT(RAGE2C_COLOR_POINT));
		draw(&shapes[scene->shape], SCENE_ROWS);
		compare_row(scene->name, &scene->row);
	}
	expect_all_matched(ARRAY_SIZE(shade_scenes));
}

/* The log's scene Z2, of which it gives the first row and the last. */
static void depth_ramps_as_measured(void **state)
{
	mach64_card_set(MACH64_Z_OFF_PITCH, SURFACE(DEPTH));
	mach64_card_set(MACH64_Z_CNTL, MACH64_Z_ON | MACH64_Z_TEST | MACH64_Z_WRITE);
	set_plane(RAGE2C_DEPTH, (const float[]){ 0x100, 0x10, 0x1000 }, BIT(RAGE2C_DEPTH_POINT));
	draw(&shapes[BOX], SCENE_ROWS);

	for (int x = 16; x < SPAN_END; x++) {
		compare("Z2", x, 16, pixel_load(pixel_at(DEPTH, x, 16), 2), x << 8);
		compare("Z2", x, 23, pixel_load(pixel_at(DEPTH, x, 23), 2), x << 8 | 0x70);
	}
	expect_all_matched(1);
}

static u32 texel(enum map map, u32 log2, u32 u, u32 v)
{
	if (map == NAMES)
		return u << 11 | v << 5 | 31;
	if (map == STRIPES)
		return (u & 1) * 0xf800 | (v & 1) * 0x7e0;

	return (16 + log2) << 11 | u << 5 | (v & 31);
}

static void set_coordinate(u32 reg, const struct coordinate *c, u32 side_log2)
{
	const float words[RAGE2C_COORDINATE_WORDS] = { c->dxx, c->dyy, c->dxy,
						       c->dx,  c->dy,  c->start };

	for (u32 i = 0; i < RAGE2C_COORDINATE_WORDS; i++)
		mach64_card_set(reg + 4 * i,
				(s32)(words[i] * (float)BIT(RAGE2C_ST_BITS - side_log2)));
}

static void set_texture(const struct texture_scene *scene)
{
	const struct texturing *texture = &scene->texture;
	u32 side = texture->log2[texture->log2[1] > texture->log2[0]];

	for (u32 log2 = 0; log2 <= side; log2++) {
		u32 width = BIT(texture->log2[0]) >> (side - log2) ?: 1;
		u32 height = BIT(texture->log2[1]) >> (side - log2) ?: 1;

		for (u32 i = 0; i < width * height; i++)
			pixel_store(pixel_at(LEVEL(log2), (int)i, 0), 2,
				    texel(texture->map, log2, i % width, i / width));
		mach64_card_set(MACH64_TEX_OFF(log2), LEVEL(log2));
	}

	mach64_card_set(MACH64_TEX_SIZE_PITCH, FIELD_PREP(MACH64_TEX_WIDTH, texture->log2[0]) |
					       FIELD_PREP(MACH64_TEX_HEIGHT, texture->log2[1]) |
					       FIELD_PREP(MACH64_TEX_SIDE, side));
	mach64_card_set(MACH64_SCALE_3D_CNTL,
			FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_TEXTURE) |
			FIELD_PREP(MACH64_3D_MINIFY, texture->filter % MAGNIFY_LINEAR) |
			(texture->filter & MAGNIFY_LINEAR ? MACH64_3D_MAG_BILINEAR : 0) |
			(texture->filter & ONE_LEVEL ? MACH64_3D_NO_MIP : 0));
	set_coordinate(RAGE2C_S, &scene->s, side);
	set_coordinate(RAGE2C_T, &scene->t, side);
}

static void replay(const struct texture_scene *scenes, size_t count)
{
	for (const struct texture_scene *scene = scenes; scene < scenes + count; scene++) {
		begin();
		set_texture(scene);
		draw(&shapes[scene->shape], SCENE_ROWS);
		compare_row(scene->name, &scene->row);
	}
}

static void texels_are_addressed_as_measured(void **state)
{
	replay(address_scenes, ARRAY_SIZE(address_scenes));
	expect_all_matched(ARRAY_SIZE(address_scenes));
}

static void texels_are_weighed_as_measured(void **state)
{
	replay(filter_scenes, ARRAY_SIZE(filter_scenes));
	expect_all_matched(ARRAY_SIZE(filter_scenes));
}

static void levels_are_chosen_as_measured(void **state)
{
	replay(level_scenes, ARRAY_SIZE(level_scenes));
	expect_all_matched(ARRAY_SIZE(level_scenes));
}

/* No simple rounding gives all of these: the card takes 83.5 down and 87.5 up. */
static void two_levels_are_mixed_nearly_as_measured(void **state)
{
	replay(two_level_scenes, ARRAY_SIZE(two_level_scenes));
	assert_int_equal(compared, 64);
	assert_int_equal(matched, 62);
	assert_int_equal(nearly, 2);
}

static void two_trapezoids_draw_what_one_does(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(address_scenes); i++) {
		const struct texture_scene *scene = &address_scenes[i];

		begin();
		set_texture(scene);
		draw(&shapes[scene->shape], 3);
		launch(&shapes[scene->shape].trail, SCENE_ROWS - 3);
		compare_row(scene->name, &scene->row);
	}
	expect_all_matched(ARRAY_SIZE(address_scenes));
}

/* Steps of a grain and a bit show whether skipped pixels lose what drawn ones would. */
static void the_scissor_moves_no_texel(void **state)
{
	const struct texture_scene scene = {
		"", NAMES_32, { 1 - 50 * GRAIN, 1.3f * GRAIN, .dxx = GRAIN / 32 },
	};
	const struct outline wide = { RIGHTWARDS, UPRIGHT(0), UPRIGHT(SIDE) };
	u8 whole[2 * SIDE];

	for (int left = 0; left < 55; left++) {
		begin();
		set_texture(&scene);
		mach64_card_set(MACH64_SC_LEFT_RIGHT, 55 << 16 | left);
		draw(&wide, 1);
		if (!left)
			memcpy(whole, pixel_at(TARGET, 0, SCENE_TOP), sizeof(whole));
		assert_memory_equal(pixel_at(TARGET, left, SCENE_TOP), &whole[2 * (size_t)left],
				    2 * (size_t)(56 - left));
	}
	assert_memory_not_equal(&whole[0], &whole[110], 2);
}

/* The checker lets edges and interpolators through unread. */
static void wild_trapezoids_stay_in_the_scissor(void **state)
{
	u32 seed = 1997, inside = 0;

	set_texture(&level_scenes[1]);
	for (int round = 0; round < 300; round++) {
		for (u32 reg = RAGE2C_LEAD_ERR; reg < RAGE2C_LAUNCH; reg += 4)
			mach64_card_set(reg, rand_r(&seed) ^ (u32)rand_r(&seed) << 16);
		for (u32 i = 0; i < RAGE2C_ST_WORDS; i++)
			mach64_card_set(RAGE2C_S + 4 * i, 2U * rand_r(&seed));
		mach64_card_set(RAGE2C_LEAD_START, (u32)rand_r(&seed) << 16 | rand_r(&seed) % 128);
		mach64_card_set(RAGE2C_LAUNCH, (u32)rand_r(&seed) << 16 | RAGE2C_LAUNCH_BOTH | 200);
	}

	for (int at = 0; at < SIDE * SIDE; at++) {
		int x = at % SIDE, y = at / SIDE;

		if (x >= 8 && x <= 55 && y >= 8 && y <= 55)
			inside += pixel_load(pixel_at(TARGET, at, 0), 2) != BACKGROUND;
		else
			assert_int_equal(pixel_load(pixel_at(TARGET, at, 0), 2), BACKGROUND);
	}
	assert_true(inside > 0);
}

static void lines_are_not_modelled(void **state)
{
	mach64_card_set(RAGE2C_LAUNCH, 8);
	card_expect_fault("no trapezoid");
}

static void it_has_no_setup_engine(void **state)
{
	mach64_card_set(0x300, 0);
	card_expect_fault("0x300");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(edges_walk_as_measured, start, card_off),
		cmocka_unit_test_setup_teardown(colours_ramp_as_measured, start, card_off),
		cmocka_unit_test_setup_teardown(depth_ramps_as_measured, start, card_off),
		cmocka_unit_test_setup_teardown(texels_are_addressed_as_measured, start, card_off),
		cmocka_unit_test_setup_teardown(texels_are_weighed_as_measured, start, card_off),
		cmocka_unit_test_setup_teardown(levels_are_chosen_as_measured, start, card_off),
		cmocka_unit_test_setup_teardown(two_levels_are_mixed_nearly_as_measured, start,
						card_off),
		cmocka_unit_test_setup_teardown(two_trapezoids_draw_what_one_does, start, card_off),
		cmocka_unit_test_setup_teardown(the_scissor_moves_no_texel, start, card_off),
		cmocka_unit_test_setup_teardown(wild_trapezoids_stay_in_the_scissor, start,
						card_off),
		cmocka_unit_test_setup_teardown(lines_are_not_modelled, start, card_off),
		cmocka_unit_test_setup_teardown(it_has_no_setup_engine, start, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
