// SPDX-License-Identifier: MIT
/* A second pass over the same triangles meets the first, however either is drawn. */

#include <stdlib.h>

#include "canvas.h"
#include "lib/device.h"

#define BLACK	0x000000U
#define FIRST	0xffff00U
#define SECOND	0x00ff00U
#define FRONT	0x0000ffU
#define SIDE	64
#define CELLS	4
#define SHEETS	96

static struct mipless_vertex sheet[6 * CELLS * CELLS];
static unsigned int sheet_count;
static struct picture before;

/* With @holes, squares of a quarter of its side are transparent. */
static struct mipless_texture *plain_texture(u32 rgb, bool holes)
{
	static u8 texels[7][SIDE * SIDE][4];
	struct mipless_texture_desc desc = { .width = SIDE, .height = SIDE, .depth = 1 };

	for (int level = 0; level < 7; level++) {
		const int side = SIDE >> level;

		for (int i = 0; i < side * side; i++) {
			const bool hole = holes && (i % side * 4 / side + i / side * 4 / side) & 1;

			memcpy(texels[level][i], (u8[]){ rgb >> 16, rgb >> 8, rgb, hole ? 0 : 255 },
			       4);
		}
		desc.images[0][level] = texels[level][0];
	}

	return canvas_texture(&desc);
}

/* A flat sheet at any angle, so that no part of it hides another. It may cross the near plane. */
static void random_sheet(void)
{
	static const u8 corners[6][2] = {
		{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 0 }, { 1, 1 }, { 0, 1 }
	};
	const unsigned int cells = 1 + random_below(CELLS);
	const float distance = exp2f(random_between(-2, 5)), yaw = random_between(-1.4f, 1.4f);
	const float size = distance * random_between(0.5f, 3);
	const float pitch = random_below(8) ? random_between(-1.4f, 1.4f) : 0;
	const float turn = random_below(8) ? yaw : 0;

	perspective(canvas.state.matrix, random_below(2) ? random_between(0, 360) : 0);
	sheet_count = 6 * cells * cells;
	for (unsigned int i = 0; i < sheet_count; i++) {
		const unsigned int column = i / 6 % cells + corners[i % 6][0];
		const unsigned int row = i / 6 / cells + corners[i % 6][1];
		const float u = (float)column / (float)cells - 0.5f;
		const float v = (float)row / (float)cells - 0.5f;

		sheet[i] = (struct mipless_vertex){
			{ size * u * cosf(turn), size * v * cosf(pitch),
			  size * (u * sinf(turn) + v * sinf(pitch)) - distance, 1 },
			{ u, v }, { 255, 255, 255, 255 },
		};
	}
}

static void random_technique(void)
{
	sampler0.lod = random_below(2) ? MIPLESS_LOD_AUTO : random_below(MIPLESS_LOD_COUNT);
	sampler0.mip = random_below(2) ? MIPLESS_MIP_NEAREST : random_below(MIPLESS_MIP_COUNT);
	sampler0.wrap[0] = random_below(3);
	sampler0.wrap[1] = random_below(3);
	sampler0.anisotropy = random_below(8) ? 1 : 2;
	sampler0.aniso_method = random_below(2);
}

static void draw_sheet(struct mipless_texture *texture, enum mipless_compare test, bool write,
		       u8 alpha)
{
	struct mipless_vertex vertices[ARRAY_SIZE(sheet)];
	const float repeats = exp2f(random_between(-1, 4));

	for (unsigned int i = 0; i < sheet_count; i++) {
		vertices[i] = sheet[i];
		vertices[i].texcoord[0] *= repeats;
		vertices[i].texcoord[1] *= repeats;
		vertices[i].color[3] = alpha;
	}
	random_technique();
	canvas.state.units[0].texture = texture;
	canvas.state.depth_test = test;
	canvas.state.depth_write = write;
	canvas_draw(MIPLESS_TRIANGLES, vertices, sheet_count);
}

/* Covers the top left of the target, nearer than nearly all of any sheet. */
static void draw_front(void)
{
	const struct mipless_state saved = canvas.state;

	mipless_state_init(&canvas.state);
	canvas.state.scissor = (struct mipless_rect){ 0, 0, CANVAS_WIDTH / 2, CANVAS_HEIGHT / 3 };
	canvas_quad(-1, FRONT << 8 | 255, 0, 0);
	canvas.state = saved;
}

static void draw_first_pass(struct mipless_texture *texture, bool holes)
{
	canvas_clear();
	random_sheet();
	canvas.state.alpha_test = holes ? MIPLESS_GREATER : MIPLESS_ALWAYS;
	canvas.state.alpha_ref = 0.5f;
	draw_sheet(texture, random_below(2) ? MIPLESS_LESS : MIPLESS_LESS_EQUAL, true, 255);
	canvas.state.alpha_test = MIPLESS_ALWAYS;
	draw_front();
	before = *canvas_read();
}

/* Pixels that were @was, and are not @now. */
static unsigned int count_other(u32 was, u32 now)
{
	unsigned int count = 0;

	for (int y = 0; y < CANVAS_HEIGHT; y++)
		for (int x = 0; x < CANVAS_WIDTH; x++)
			count += pure_color(before.at[y][x]) == was &&
				 pure_color(canvas.picture.at[y][x]) != now;

	return count;
}

static void check_second_passes(bool holes)
{
	for_each_chip() {
		struct mipless_texture *first = plain_texture(FIRST, holes);
		struct mipless_texture *second = plain_texture(SECOND, false);
		unsigned int covered = 0;

		for (int i = 0; i < SHEETS; i++) {
			const enum mipless_compare test = 1 + i % 6;
			unsigned int wrong;

			draw_first_pass(first, holes);
			draw_sheet(second, test, random_below(2), 255);
			canvas_read();
			covered += count_other(FIRST, BLACK);

			wrong = count_other(FIRST, test & MIPLESS_EQUAL ? SECOND : FIRST);
			expect(!wrong, "sheet %d, test %d: %u pixels are not equal", i, test,
			       wrong);
			/* The sheet is behind the front, but for where the near plane cuts it. */
			wrong = test & MIPLESS_GREATER ? 0 : count_other(FRONT, FRONT);
			expect(wrong < 16, "sheet %d, test %d: %u pixels show through", i, test,
			       wrong);
			wrong = test & MIPLESS_LESS && holes ? 0 : count_other(BLACK, BLACK);
			expect(!wrong, "sheet %d, test %d: %u pixels are new", i, test, wrong);
		}
		assert_true(covered > SHEETS * CANVAS_PIXELS / 20);
	}
}

static void every_test_finds_the_first_pass_equal(void **state)
{
	check_second_passes(false);
}

static void equal_leaves_the_holes_of_an_alpha_test(void **state)
{
	check_second_passes(true);
}

static void later_passes_meet_all_earlier_ones(void **state)
{
	for_each_chip() {
		struct mipless_texture *firsts[] = {
			plain_texture(FIRST, false), plain_texture(FIRST, true),
		};
		struct mipless_texture *second = plain_texture(SECOND, false);

		for (int i = 0; i < SHEETS / 2; i++) {
			unsigned int missed;

			draw_first_pass(firsts[i & 1], i & 1);
			canvas.state.alpha_test = i & 1 ? MIPLESS_GREATER : MIPLESS_ALWAYS;
			for (int pass = 0; pass < 3; pass++)
				draw_sheet(firsts[i & 1], MIPLESS_LESS_EQUAL, true, 255);
			canvas.state.alpha_test = MIPLESS_ALWAYS;
			before = *canvas_read();

			draw_sheet(second, i & 2 ? MIPLESS_EQUAL : MIPLESS_LESS_EQUAL, true, 255);
			canvas_read();
			missed = count_other(FIRST, SECOND);
			expect(!missed, "sheet %d: %u pixels are missed", i, missed);
		}
	}
}

/* Over holes, the chip tries several depths. A pixel must be equal to only one. */
static void equal_blends_each_pixel_once(void **state)
{
	for_each_chip() {
		struct mipless_texture *first = plain_texture(FIRST, true);
		struct mipless_texture *second = plain_texture(SECOND, false);
		unsigned int covered = 0, twice = 0;

		canvas_blend_over();
		for (int i = 0; i < SHEETS / 2; i++) {
			draw_first_pass(first, true);
			draw_sheet(second, MIPLESS_EQUAL, false, 128);
			canvas_read();
			for (int y = 0; y < CANVAS_HEIGHT && !substituted("stippled"); y++) {
				for (int x = 0; x < CANVAS_WIDTH; x++) {
					const bool was_full = before.at[y][x][0] > 240;

					covered += was_full;
					twice += was_full && canvas.picture.at[y][x][0] < 90;
				}
			}
		}
		/* A Radeon's steps are 65535/65536 apart, so two of them can round alike. */
		expect(twice <= (canvas.device->chip->rounds_depth ? covered >> 14 : 0),
		       "%u of %u pixels are blended twice", twice, covered);
	}
}

static void a_clear_or_a_put_makes_a_triangle_new(void **state)
{
	static u16 far[CANVAS_PIXELS];
	const struct mipless_rect all = { 0, 0, CANVAS_WIDTH, CANVAS_HEIGHT };

	memset(far, 0xff, sizeof(far));
	for_each_chip() {
		struct mipless_texture *first = plain_texture(FIRST, false);
		struct mipless_texture *second = plain_texture(SECOND, false);

		for (int i = 0; i < 24; i++) {
			const enum mipless_compare test = i & 1 ? MIPLESS_LESS : MIPLESS_EQUAL;

			draw_first_pass(first, false);
			if (i / 2 % 3 == 0) {
				expect_ok(
					mipless_clear(canvas.target, MIPLESS_CLEAR_DEPTH, NULL, 1));
			} else if (i / 2 % 3 == 1) {
				expect_ok(mipless_target_put_depth(canvas.target, &all, far));
			} else {
				const struct mipless_state saved = canvas.state;

				mipless_state_init(&canvas.state);
				canvas.state.depth_test = MIPLESS_ALWAYS;
				canvas_quad(1, FIRST << 8 | 255, 0, 0);
				canvas.state = saved;
			}
			draw_sheet(second, test, true, 255);
			canvas_read();
			assert_int_equal(count_other(FIRST, i & 1 ? SECOND : FIRST), 0);
		}
	}
}

/* Programs draw whole screens of flat layers at one depth, and some of them twice. */
static void a_repeat_does_not_rise_over_its_like(void **state)
{
	for_each_chip() {
		plain_texture(FIRST, true);
		for (int i = 0; i < 8; i++) {
			const float z = i < 4 ? 0 : random_between(-1, 1);

			canvas_clear();
			canvas.state.depth_test = MIPLESS_LESS_EQUAL;
			canvas.state.alpha_test = i & 1 ? MIPLESS_GREATER : MIPLESS_ALWAYS;
			canvas.state.units[0].texture = canvas.textures[0];
			sampler0.wrap[0] = MIPLESS_WRAP_CLAMP;
			for (int pass = 0; pass < 6; pass++) {
				sampler0.lod = i & 2 && pass & 1 ? MIPLESS_LOD_SOFTWARE :
								   MIPLESS_LOD_AUTO;
				canvas_quad(z, ~0U, -1, 2);
			}
			sampler0.lod = MIPLESS_LOD_AUTO;
			canvas.state.units[0].texture = NULL;
			canvas.state.scissor = (struct mipless_rect){ 0, 0, CANVAS_WIDTH, 10 };
			canvas_quad(z, SECOND << 8 | 255, 0, 0);
			canvas.state.scissor = (struct mipless_rect){ 0 };

			canvas_read();
			for (int at = 0; at < 10 * CANVAS_WIDTH; at++)
				expect(pure_color(canvas.picture.at[at / CANVAS_WIDTH]
								   [at % CANVAS_WIDTH]) == SECOND,
				       "case %d, pixel %d", i, at);
		}
	}
}

static u16 stored[CANVAS_HEIGHT][CANVAS_WIDTH];

static void check_span(void *data, unsigned int x, unsigned int y, unsigned int count,
		       const struct mipless_depth *depths)
{
	for (const struct mipless_depth *depth = depths; depth < depths + count; depth++, x++) {
		expect(stored[y][x] >= depth->least && stored[y][x] <= depth->most,
		       "%u, %u holds %u, outside %u to %u", x, y, stored[y][x], depth->least,
		       depth->most);
		expect(pure_color(before.at[y][x]) == FIRST, "%u, %u was not drawn, or comes twice",
		       x, y);
		memset(before.at[y][x], 0, 4);
	}
}

static void rasterize_gives_the_chips_pixels_and_depths(void **state)
{
	const struct mipless_rect all = { 0, 0, CANVAS_WIDTH, CANVAS_HEIGHT };

	for_each_chip() {
		struct mipless_texture *first = plain_texture(FIRST, false);

		for (int i = 0; i < SHEETS / 2; i++) {
			struct mipless_mesh mesh = { MIPLESS_TRIANGLES, sheet };

			canvas_clear();
			random_sheet();
			draw_sheet(first, MIPLESS_LESS, true, 255);
			before = *canvas_read();
			expect_ok(mipless_target_get_depth(canvas.target, &all, stored[0]));

			mesh.vertex_count = sheet_count;
			expect_ok(mipless_rasterize(canvas.target, &canvas.state, &mesh, &all,
						    check_span, NULL));
			assert_int_equal(count_other(FIRST, BLACK), 0);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_test_finds_the_first_pass_equal),
		cmocka_unit_test(equal_leaves_the_holes_of_an_alpha_test),
		cmocka_unit_test(later_passes_meet_all_earlier_ones),
		cmocka_unit_test(equal_blends_each_pixel_once),
		cmocka_unit_test(a_clear_or_a_put_makes_a_triangle_new),
		cmocka_unit_test(a_repeat_does_not_rise_over_its_like),
		cmocka_unit_test(rasterize_gives_the_chips_pixels_and_depths),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
