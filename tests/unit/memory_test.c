// SPDX-License-Identifier: MIT
/* Textures that give way on a card with little room. */

#include "canvas.h"
#include "lib/device.h"
#include "small_card.h"

#define WHITE		0xffffffff
#define BITS		BIT(SUBSTITUTE_ROOM_BITS)
#define LEVELS		BIT(SUBSTITUTE_ROOM_LEVELS)
#define SIZE		BIT(SUBSTITUTE_ROOM_SIZE)
/* The pages of a 256x256 level at 16 bits. */
#define FINEST		32

/* A square with coordinates up to @extent has this tint, and its textures give way only so. */
static void expect_draw(float extent, u32 tint, u32 ways)
{
	u32 color;

	canvas_clear();
	canvas_quad(0, WHITE, 0, extent);
	color = pure_color(canvas_read()->at[CANVAS_HEIGHT / 2][CANVAS_WIDTH / 2]);
	expect(color == tint && (canvas.stats->substitutions & (BITS | LEVELS | SIZE)) == ways,
	       "%s in %u bytes: %06x and bits %#x, not %06x and %#x", mipless_lod_name(sampler0.lod),
	       small_card.room, color, canvas.stats->substitutions, tint, ways);
	assert_int_equal(canvas.stats->software_triangles, 0);
}

/* Magnified, so that it wants the finest level. */
static void expect_level(u32 pages, int level, u32 ways)
{
	leave_pages(pages);
	expect_draw(0.05f, tint_color(level), ways);
}

/* The extent at which a texture of 256 texels a side is just past this level. */
static float extent_for(int level)
{
	return exp2f((float)level + 0.1f) * CANVAS_HEIGHT / 256;
}

static void every_strategy_leaves_out_only_the_levels_that_do_not_fit(void **state)
{
	for_each_chip() {
		leave_pages(1);
		canvas_tinted(MIPLESS_TEXTURE_2D, 256);
		for (sampler0.lod = 0; sampler0.lod < MIPLESS_LOD_COUNT; sampler0.lod++) {
			/* A chain is a third larger than its first level. */
			bool chain = sampler0.lod == MIPLESS_LOD_HARDWARE &&
				     canvas.device->chip->hardware_lod;
			u32 finest = chain ? 43 : FINEST, next = chain ? 11 : FINEST / 4;

			if (sampler0.lod == MIPLESS_LOD_SOFTWARE)
				continue;
			expect_level(finest - 1, 1, LEVELS);
			expect_level(finest, 0, 0);
			expect_level(next - 1, 2, LEVELS);
			expect_level(next, 1, LEVELS);
			expect_level(1, 3, LEVELS);
		}
	}
}

static void a_shortened_chain_keeps_its_later_levels_in_place(void **state)
{
	for_each_chip() {
		if (!canvas.device->chip->hardware_lod)
			continue;
		leave_pages(FINEST / 4);
		canvas_tinted(MIPLESS_TEXTURE_2D, 256);
		sampler0.lod = MIPLESS_LOD_HARDWARE;
		for (int level = 0; level < 6; level++)
			expect_draw(extent_for(level), tint_color(maxi(level, 2)), LEVELS);
		assert_int_equal(canvas.stats->lods_used, BIT(MIPLESS_LOD_HARDWARE));
	}
}

static void a_draw_that_needs_only_coarse_levels_gives_no_way(void **state)
{
	for_each_chip() {
		leave_pages(FINEST / 4);
		canvas_tinted(MIPLESS_TEXTURE_2D, 256);
		expect_draw(extent_for(1), tint_color(1), 0);
	}
}

static void true_colour_falls_to_16_bits_first(void **state)
{
	for_each_chip() {
		if (!canvas.device->chip->true_texel_format)
			continue;
		leave_pages(1);
		canvas_tinted(MIPLESS_TEXTURE_2D, 256)->flags |= MIPLESS_TEXTURE_TRUE_COLOR;
		expect_level(2 * FINEST, 0, 0);
		expect_level(2 * FINEST - 1, 0, BITS);
		expect_level(FINEST - 1, 1, LEVELS);
		expect_level(FINEST / 2 - 1, 1, LEVELS | BITS);
	}
}

static void the_last_level_that_a_sampler_allows_is_reduced(void **state)
{
	for_each_chip() {
		leave_pages(1);
		canvas_tinted(MIPLESS_TEXTURE_2D, 256);
		sampler0.max_level = 1;
		expect_level(1, 1, LEVELS | SIZE);
		sampler0.mip = MIPLESS_MIP_NONE;
		expect_level(1, 0, SIZE);
		expect_level(FINEST, 0, 0);

		/* Two filters make it a chain, on a chip that has them. */
		sampler0.lod = MIPLESS_LOD_HARDWARE;
		sampler0.min_filter = MIPLESS_FILTER_NEAREST;
		expect_level(1, 0, SIZE);
	}
}

static void a_reduced_image_keeps_its_picture(void **state)
{
	static u8 texels[256 * 256][4];

	for (size_t i = 0; i < ARRAY_SIZE(texels); i++)
		memcpy(texels[i], (u8[]){ i % 256, i / 256, 0, 255 }, 4);

	for_each_chip() {
		struct picture whole;

		leave_pages(FINEST);
		canvas_texture(&(struct mipless_texture_desc){
			.width = 256, .height = 256, .depth = 1, .levels = 1,
			.images = { { texels[0] } },
		});
		canvas_quad(0, WHITE, 0.1f, 0.9f);
		whole = *canvas_read();
		leave_pages(1);
		canvas_clear();
		canvas_quad(0, WHITE, 0.1f, 0.9f);
		expect(picture_psnr(&whole, canvas_read()) > 35, "the picture has moved");
		assert_true(substituted("too little memory for a texture: reduced"));
	}
}

static void images_count_at_their_stored_size(void **state)
{
	for_each_chip() {
		const struct chip *chip = canvas.device->chip;

		/* Resampled up to 256 a side, or down to 128 if need be. */
		leave_pages(1);
		canvas_tinted(MIPLESS_TEXTURE_2D, 150);
		expect_level(FINEST, 0, 0);
		expect_level(FINEST - 1, 0, SIZE);
		expect_level(FINEST / 4 - 1, 1, LEVELS | SIZE);

		canvas_tinted(MIPLESS_TEXTURE_1D, 256);
		if (chip->max_aspect_log2)
			expect_level(FINEST - 1, 0, 0);
		else
			expect_level(FINEST - 1, 1, LEVELS);

		canvas_tinted(MIPLESS_TEXTURE_2D, 128);
		sampler0.wrap[0] = MIPLESS_WRAP_MIRROR;
		sampler0.wrap[1] = MIPLESS_WRAP_MIRROR;
		if (chip->abilities & CHIP_MIRROR)
			expect_level(FINEST / 4, 0, 0);
		else
			expect_level(FINEST - 1, 1, LEVELS);
	}
}

static void every_filter_draws_in_one_page(void **state)
{
	const struct mipless_vertex floor[] = {
		{ { -4, -1, -1, 1 }, { 0, 0 }, { 255, 255, 255, 255 } },
		{ { 4, -1, -1, 1 }, { 0.5f, 0 }, { 255, 255, 255, 255 } },
		{ { -4, -1, -6, 1 }, { 0, 0.3f }, { 255, 255, 255, 255 } },
		{ { 4, -1, -6, 1 }, { 0.5f, 0.3f }, { 255, 255, 255, 255 } },
	};

	for_each_chip() {
		leave_pages(1);
		canvas_tinted(MIPLESS_TEXTURE_2D, 256);
		perspective(canvas.state.matrix, 0);
		for (int i = 0; i < 3 * 3; i++) {
			sampler0.mip = i % 3;
			sampler0.anisotropy = i < 3 ? 1 : 8;
			sampler0.aniso_method = i < 6 ? MIPLESS_ANISO_SAMPLES :
							MIPLESS_ANISO_RIPMAP;
			canvas_clear();
			canvas_draw(MIPLESS_TRIANGLE_STRIP, floor, ARRAY_SIZE(floor));
			assert_int_equal(pure_color(canvas_read()->at[110][80]), tint_color(3));
			assert_true(substituted("finest levels left out"));
		}
	}
}

static void cubes_and_volumes_give_way(void **state)
{
	for_each_chip() {
		const struct chip *chip = canvas.device->chip;
		const u32 faces = chip->abilities & CHIP_CUBE ? 6 : 1;
		const u32 slices = chip->max_volume_log2 ? 64 : 1;

		leave_pages(1);
		canvas_tinted(MIPLESS_TEXTURE_CUBE, 256);
		sampler0.max_lod = 0;
		expect_level(faces * FINEST, 0, 0);
		expect_level(faces * FINEST - 1, 1, LEVELS);
		sampler0.mip = MIPLESS_MIP_NONE;
		expect_level(1, 0, SIZE);

		canvas_tinted(MIPLESS_TEXTURE_3D, 64);
		expect_level(1, 0, SIZE);
		sampler0.mip = MIPLESS_MIP_NEAREST;
		expect_level(slices * 2, 0, 0);
		expect_level(slices * 2 - 1, 1, LEVELS);
	}
}

/* Adds a second texture to the first, so that both tints show. */
static void open_two_units(const char *spec)
{
	struct mipless_unit *units = canvas.state.units;

	canvas_open(spec);
	leave_pages(1);
	units[0].combine = MIPLESS_COMBINE_REPLACE;
	units[1].combine = MIPLESS_COMBINE_ADD;
	units[1].texture = canvas_tinted(MIPLESS_TEXTURE_2D, 256);
	canvas_tinted(MIPLESS_TEXTURE_2D, 256);
}

static void expect_levels(u32 pages, int first, int second, u32 ways)
{
	leave_pages(pages);
	expect_draw(0.05f, tint_color(first) | tint_color(second), ways);
}

static void two_units_share_one_memory(void **state)
{
	for (int i = 0; i < 2; i++) {
		struct mipless_unit *units = canvas.state.units;

		/* The second unit has a chain, of 43 pages or of 11. */
		open_two_units(i ? "r200" : "r100");
		expect_levels(FINEST + 43, 0, 0, 0);
		expect_levels(FINEST + 42, 1, 0, LEVELS);
		expect_levels(43, 0, 1, LEVELS);
		expect_levels(22, 1, 1, LEVELS);
		expect_levels(2, 3, 3, LEVELS);

		units[0].sampler.lod = MIPLESS_LOD_HARDWARE;
		units[1].texture = units[0].texture;
		expect_levels(43, 0, 0, 0);
	}
}

static void a_unit_with_its_own_memory_keeps_its_levels(void **state)
{
	open_two_units("voodoo");
	expect_levels(FINEST / 4, 1, 0, LEVELS);
}

static void textures_that_fit_one_at_a_time_take_turns(void **state)
{
	for_each_chip() {
		leave_pages(FINEST / 4);
		for (int i = 0; i < 3; i++) {
			canvas_tinted(MIPLESS_TEXTURE_2D, 128);
			canvas_quad(-0.1f * (float)i, WHITE, 0, 0.05f);
		}
		assert_int_equal(pure_color(canvas_read()->at[60][80]), tint_color(0));
		assert_int_equal(canvas.stats->substitutions, 0);
	}
}

static void the_kernel_is_asked_once_a_submission(void **state)
{
	for_each_chip() {
		leave_pages(FINEST / 4);
		canvas_tinted(MIPLESS_TEXTURE_2D, 256);
		small_card.questions = 0;
		for (int i = 0; i < 20; i++)
			canvas_quad(0, WHITE, 0, 0.05f);
		assert_int_equal(small_card.questions, 1);
	}
}

/* The display holds a buffer of the canvas's size, which leaves room for the depth and these. */
static void show_buffer(const struct bo *bo, u32 pages)
{
	struct mipless_scanout scanout;

	leave_pages(pages);
	mipless_target_scanout(canvas.target, &scanout);
	small_card.shown = bo;
	small_card.room -= canvas.target->color->size;
	small_card.probes = 0;
}

static void a_target_on_the_screen_is_counted_once(void **state)
{
	canvas_open("virge");
	canvas_tinted(MIPLESS_TEXTURE_2D, 256);
	show_buffer(canvas.target->color, FINEST);
	expect_draw(0.05f, tint_color(0), 0);
	expect_draw(0.05f, tint_color(0), 0);
	assert_int_equal(small_card.probes, 1);
	assert_int_equal(canvas.stats->submits, 1);

	show_buffer(NULL, FINEST + 1);
	expect_draw(0.05f, tint_color(1), LEVELS);
	expect_draw(0.05f, tint_color(1), LEVELS);
	assert_int_equal(small_card.probes, 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_strategy_leaves_out_only_the_levels_that_do_not_fit),
		cmocka_unit_test(a_shortened_chain_keeps_its_later_levels_in_place),
		cmocka_unit_test(a_draw_that_needs_only_coarse_levels_gives_no_way),
		cmocka_unit_test(true_colour_falls_to_16_bits_first),
		cmocka_unit_test(the_last_level_that_a_sampler_allows_is_reduced),
		cmocka_unit_test(a_reduced_image_keeps_its_picture),
		cmocka_unit_test(images_count_at_their_stored_size),
		cmocka_unit_test(every_filter_draws_in_one_page),
		cmocka_unit_test(cubes_and_volumes_give_way),
		cmocka_unit_test(two_units_share_one_memory),
		cmocka_unit_test(a_unit_with_its_own_memory_keeps_its_levels),
		cmocka_unit_test(textures_that_fit_one_at_a_time_take_turns),
		cmocka_unit_test(the_kernel_is_asked_once_a_submission),
		cmocka_unit_test(a_target_on_the_screen_is_counted_once),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
