// SPDX-License-Identifier: MIT
/* The self-test's pictures. Each expectation is worked out here, with no help from the library. */
#include <string.h>

#include "selftest.h"

/* One pixel, in the units of the picture's -1 to 1. */
#define PIXEL_X		(2.0 / TEST_WIDTH)
#define PIXEL_Y		(2.0 / TEST_HEIGHT)

#define BANDS		5
#define FLOOR_FAR	16.0
/* Texture repeats in a unit of the floor. */
#define FLOOR_SCALE	0.5

/* A cube's faces, or as many of a volume's slices, side by side. */
#define PARTS		6
#define PART_SIZE	8

#define CELL_COLUMNS	8
#define CELL_ROWS	6
#define CELLS		(CELL_COLUMNS * CELL_ROWS)
#define CELL_SIZE	256
#define CELL_BYTES	(2 * CELL_SIZE * CELL_SIZE)

static const uint8_t backdrop[4] = { 40, 120, 200, 255 };
static const uint8_t orange[4] = { 248, 160, 16, 255 };

static bool mix(double *rgb, const uint8_t *a, const uint8_t *b, double weight_of_b)
{
	for (unsigned int i = 0; i < 3; i++)
		rgb[i] = a[i] + (b[i] - a[i]) * weight_of_b;
	return true;
}

static bool plain(double *rgb, const uint8_t *color)
{
	return mix(rgb, color, color, 0);
}

static bool near_whole(double value, double margin)
{
	return fabs(value - round(value)) < margin;
}

static void make_screen(struct mipless_vertex *vertices, const uint8_t *color)
{
	make_rectangle(vertices, -1, -1, 2, 2, 1, 1);
	for (unsigned int i = 0; i < 6; i++)
		memcpy(vertices[i].color, color, 4);
}

static int draw_clear(struct canvas *canvas)
{
	return mipless_clear(canvas->target, MIPLESS_CLEAR_COLOR, backdrop, 1);
}

static bool expect_clear(const struct selftest_check *check, double x, double y, double *rgb)
{
	return plain(rgb, backdrop);
}

/* A ramp from the near plane to the far one, against a depth buffer cleared to a quarter. */
static int draw_depth_clear(struct canvas *canvas)
{
	struct mipless_vertex vertices[6];

	make_screen(vertices, orange);
	for (unsigned int i = 0; i < 6; i++)
		vertices[i].position[2] = vertices[i].position[1];
	return mipless_clear(canvas->target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH, backdrop,
			     0.25f) ?: canvas_draw(canvas, vertices, 6);
}

static bool expect_depth_clear(const struct selftest_check *check, double x, double y, double *rgb)
{
	return fabs(y + 0.5) > PIXEL_Y && plain(rgb, y < -0.5 ? orange : backdrop);
}

static bool expect_gouraud(const struct selftest_check *check, double x, double y, double *rgb)
{
	rgb[0] = 128 + 120 * x;
	rgb[1] = 128 + 120 * y;
	rgb[2] = 128 - 60 * (x + y);
	return true;
}

static int draw_gouraud(struct canvas *canvas)
{
	struct mipless_vertex vertices[6];

	make_screen(vertices, orange);
	for (unsigned int i = 0; i < 6; i++) {
		double rgb[3];

		expect_gouraud(NULL, vertices[i].position[0], vertices[i].position[1], rgb);
		for (unsigned int k = 0; k < 3; k++)
			vertices[i].color[k] = rgb[k];
	}
	return canvas_draw(canvas, vertices, 6);
}

/* Two planes that cross on the line 2x = y. */
static int draw_depth(struct canvas *canvas)
{
	struct mipless_vertex vertices[12];

	make_screen(vertices, orange);
	make_screen(vertices + 6, backdrop);
	for (unsigned int i = 0; i < 6; i++) {
		vertices[i].position[2] = 0.8f * vertices[i].position[0];
		vertices[i + 6].position[2] = 0.4f * vertices[i].position[1];
	}
	return canvas_draw(canvas, vertices, 12);
}

static bool expect_depth(const struct selftest_check *check, double x, double y, double *rgb)
{
	return fabs(2 * x - y) > 2 * PIXEL_X + PIXEL_Y && plain(rgb, 2 * x < y ? orange : backdrop);
}

static int draw_blend(struct canvas *canvas)
{
	struct mipless_vertex vertices[6];

	make_screen(vertices, orange);
	for (unsigned int i = 0; i < 6; i++)
		vertices[i].color[3] = vertices[i].position[0] > 0 ? 255 : 0;
	canvas->state.blend_src = MIPLESS_FACTOR_SRC_ALPHA;
	canvas->state.blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
	return draw_clear(canvas) ?: canvas_draw(canvas, vertices, 6);
}

static bool expect_blend(const struct selftest_check *check, double x, double y, double *rgb)
{
	return mix(rgb, backdrop, orange, (x + 1) / 2);
}

/* Upright bands side by side; band n has 2^n texels to a pixel. */
static void make_bands(struct mipless_vertex *vertices)
{
	for (unsigned int n = 0; n < BANDS; n++) {
		double repeats = (double)(1 << n) / TEST_TEXTURE_SIZE;

		make_rectangle(&vertices[6 * n], 2.0 * n / BANDS - 1, -1, 2.0 / BANDS, 2,
			       repeats * TEST_WIDTH / BANDS, repeats * TEST_HEIGHT / 4);
	}
}

static unsigned int band_at(double x)
{
	return (x + 1) / 2 * BANDS;
}

/* Band n lies at a distance of n + 1. */
static int draw_fog(struct canvas *canvas)
{
	struct mipless_vertex vertices[6 * BANDS];

	make_bands(vertices);
	for (unsigned int i = 0; i < 6 * BANDS; i++) {
		unsigned int distance = i / 6 + 1;

		memcpy(vertices[i].color, orange, 4);
		for (unsigned int k = 0; k < 4; k++)
			vertices[i].position[k] *= distance;
	}
	canvas->state.fog = (struct mipless_fog){ MIPLESS_FOG_LINEAR, .start = 1, .end = BANDS };
	memcpy(canvas->state.fog.color, backdrop, 4);
	return canvas_draw(canvas, vertices, 6 * BANDS);
}

static bool expect_fog(const struct selftest_check *check, double x, double y, double *rgb)
{
	return mix(rgb, orange, backdrop, band_at(x) / (BANDS - 1.0));
}

static int draw_bands(struct canvas *canvas)
{
	bool by_batch = canvas->state.units[0].sampler.lod == MIPLESS_LOD_BATCH;
	unsigned int batch = by_batch ? 6 : 6 * BANDS;
	struct mipless_vertex vertices[6 * BANDS];
	int error = 0;

	make_bands(vertices);
	canvas->state.units[0].texture = canvas->tinted;
	for (unsigned int first = 0; first < 6 * BANDS && !error; first += batch)
		error = canvas_draw(canvas, &vertices[first], batch);
	return error;
}

static bool expect_bands(const struct selftest_check *check, double x, double y, double *rgb)
{
	return plain(rgb, tints[check->lod == MIPLESS_LOD_BASE ? 0 : band_at(x)]);
}

/* A floor whose horizon is the top edge: the row at y shows the distance w = 2 / (1 - y). */
static int draw_floor(struct canvas *canvas, struct mipless_texture *texture)
{
	struct mipless_vertex vertices[6];

	make_rectangle(vertices, -FLOOR_FAR, 1, 2 * FLOOR_FAR, FLOOR_FAR - 1, 0, 0);
	for (unsigned int i = 0; i < 6; i++) {
		float *position = vertices[i].position, w = position[1];

		vertices[i].texcoord[0] = FLOOR_SCALE * position[0];
		vertices[i].texcoord[1] = FLOOR_SCALE * w;
		position[1] = w - 2;
		position[2] = 0.5f * position[1];
		position[3] = w;
	}
	canvas->state.units[0].texture = texture;
	return canvas_draw(canvas, vertices, 6);
}

static int draw_perspective(struct canvas *canvas)
{
	canvas->state.units[0].sampler.min_filter = MIPLESS_FILTER_NEAREST;
	canvas->state.units[0].sampler.mag_filter = MIPLESS_FILTER_NEAREST;
	return draw_floor(canvas, canvas->squares);
}

static bool expect_perspective(const struct selftest_check *check, double x, double y, double *rgb)
{
	double w = 2 / (1 - y), w_step = w * w / 2 * PIXEL_Y;
	/* In squares, two to a repeat. */
	double column = 2 * FLOOR_SCALE * x * w, row = 2 * FLOOR_SCALE * w;
	double texel = 2.0 / TEST_TEXTURE_SIZE;

	if (w > FLOOR_FAR || near_whole(row, texel + 2 * FLOOR_SCALE * w_step) ||
	    near_whole(column, texel + 2 * FLOOR_SCALE * (w * PIXEL_X + fabs(x) * w_step)))
		return false;
	return plain(rgb, tints[2 * ((int)floor(row) & 1) + ((int)floor(column) & 1)]);
}

static int draw_tinted_floor(struct canvas *canvas)
{
	return draw_floor(canvas, canvas->tinted);
}

/* OpenGL 2.0, section 3.8.8. */
static bool expect_tinted_floor(const struct selftest_check *check, double x, double y, double *rgb)
{
	double w = 2 / (1 - y);
	double across = w * PIXEL_X, up = hypot(x, 1) * w * w / 2 * PIXEL_Y;
	double lambda = log2(TEST_TEXTURE_SIZE * FLOOR_SCALE * fmax(across, up));
	unsigned int level;

	if (y > 1 - 2 / FLOOR_FAR - PIXEL_Y)
		return false;
	lambda = fmin(fmax(lambda, 0), log2(TEST_TEXTURE_SIZE));
	if (check->mip == MIPLESS_MIP_NEAREST)
		return plain(rgb, tints[(unsigned int)ceil(lambda + 0.5) - 1]);
	level = lambda;
	return mix(rgb, tints[level], tints[(level + 1) % TINT_COUNT], lambda - level);
}

static void cell_color(uint8_t *color, unsigned int cell, unsigned int square)
{
	color[0] = 80 * (cell & 3);
	color[1] = 80 * (cell >> 2 & 3);
	color[2] = 80 * (((cell >> 4) + square) & 3);
	color[3] = 255;
}

static int draw_cell(struct canvas *canvas, unsigned int cell, struct mipless_texture *texture)
{
	const double width = 2.0 / CELL_COLUMNS, height = 2.0 / CELL_ROWS;
	unsigned int column = cell % CELL_COLUMNS, row = cell / CELL_COLUMNS;
	struct mipless_vertex vertices[6];

	make_rectangle(vertices, column * width - 1, row * height - 1, width, height, 1, 1);
	canvas->state.units[0].texture = texture;
	return canvas_draw(canvas, vertices, 6);
}

/* Fill what the textures leave of a large card. A target, unlike a texture, has no second copy. */
static int push_out(struct canvas *canvas)
{
	const unsigned int count = fmax(0, (double)canvas->card_memory / CELL_BYTES - CELLS / 1.5);
	struct mipless_target **targets = xcalloc(count + 1, sizeof(struct mipless_target *));
	int error = 0;

	for (unsigned int i = 0; i < count && !error; i++)
		error = mipless_target_create(canvas->device, CELL_SIZE, CELL_SIZE, 0,
					      &targets[i]) ?:
			mipless_clear(targets[i], MIPLESS_CLEAR_COLOR, tints[0], 1) ?:
			mipless_flush(canvas->device);
	error = error ?: mipless_finish(canvas->device);
	for (unsigned int i = 0; targets[i]; i++)
		mipless_target_destroy(targets[i]);
	free(targets);
	return error;
}

static int draw_cells(struct canvas *canvas, struct mipless_texture **textures)
{
	int error = canvas_begin(canvas, MIPLESS_LOD_BASE, MIPLESS_MIP_NONE);

	for (unsigned int i = 0; i < CELLS && !error; i++)
		error = draw_cell(canvas, i, textures[i]);
	return error ?: mipless_flush(canvas->device);
}

/* 6 MiB of textures are drawn before and after the card is overfilled by 2 MiB or more. */
static int draw_eviction(struct canvas *canvas)
{
	struct mipless_texture *textures[CELLS] = { };
	int error = 0;

	for (unsigned int i = 0; i < CELLS && !error; i++) {
		uint8_t c[4][4];

		for (unsigned int square = 0; square < 4; square++)
			cell_color(c[square], i, square);
		error = create_squares_texture(canvas->device, CELL_SIZE,
					       (const uint8_t *[]){ c[0], c[1], c[2], c[3] },
					       &textures[i]);
	}
	error = error ?: draw_cells(canvas, textures) ?: push_out(canvas) ?:
		draw_cells(canvas, textures);
	for (unsigned int i = 0; i < CELLS; i++)
		mipless_texture_destroy(textures[i]);
	return error;
}

static bool expect_eviction(const struct selftest_check *check, double x, double y, double *rgb)
{
	unsigned int column = (x + 1) * CELL_COLUMNS, row = (y + 1) * CELL_ROWS;
	uint8_t color[4];

	if (near_whole((x + 1) * CELL_COLUMNS, PIXEL_X * CELL_COLUMNS) ||
	    near_whole((y + 1) * CELL_ROWS, PIXEL_Y * CELL_ROWS))
		return false;
	cell_color(color, row / 2 * CELL_COLUMNS + column / 2, 2 * (row & 1) + (column & 1));
	return plain(rgb, color);
}

/* Turn s and t, from 0 to 1, into a direction on a face (OpenGL 2.0, table 3.19). */
static void point_at_face(float *coords, unsigned int face)
{
	const float s = 2 * coords[0] - 1, t = 2 * coords[1] - 1;
	const float directions[PARTS][3] = {
		{ 1, -t, -s }, { -1, -t, s }, { s, 1, t },
		{ s, -1, -t }, { s, -t, 1 }, { -s, -t, -1 },
	};

	memcpy(coords, directions[face], sizeof(directions[face]));
}

/* Each part has four squares, which show its orientation. */
static int draw_parts(struct canvas *canvas, enum mipless_texture_type type)
{
	const bool cube = type == MIPLESS_TEXTURE_CUBE;
	struct mipless_texture_desc desc = { type, PART_SIZE, PART_SIZE, cube ? 1 : PART_SIZE, 1 };
	uint8_t texels[PART_SIZE][PART_SIZE][PART_SIZE][4];
	struct mipless_unit *unit = canvas->state.units;
	struct mipless_vertex vertices[6 * PARTS];
	int error;

	for (unsigned int i = 0; i < PART_SIZE * PART_SIZE * PART_SIZE; i++) {
		unsigned int x = i % PART_SIZE, y = i / PART_SIZE % PART_SIZE;
		unsigned int part = i / PART_SIZE / PART_SIZE;

		cell_color(texels[part][y][x], part, 2 * y / PART_SIZE * 2 + 2 * x / PART_SIZE);
	}
	for (unsigned int part = 0; part < PARTS; part++) {
		desc.images[part][0] = texels[part][0][0];
		make_rectangle(&vertices[6 * part], 2.0 * part / PARTS - 1, -1, 2.0 / PARTS, 2, 1,
			       1);
		for (unsigned int i = 6 * part; i < 6 * part + 6; i++) {
			vertices[i].texcoord[2] = (part + 0.5f) / PART_SIZE;
			if (cube)
				point_at_face(vertices[i].texcoord, part);
		}
	}

	unit->sampler.min_filter = MIPLESS_FILTER_NEAREST;
	unit->sampler.mag_filter = MIPLESS_FILTER_NEAREST;
	error = mipless_texture_create(canvas->device, &desc, &unit->texture) ?:
		canvas_draw(canvas, vertices, 6 * PARTS);
	mipless_texture_destroy(unit->texture);
	return error;
}

static int draw_faces(struct canvas *canvas)
{
	return draw_parts(canvas, MIPLESS_TEXTURE_CUBE);
}

static int draw_slices(struct canvas *canvas)
{
	return draw_parts(canvas, MIPLESS_TEXTURE_3D);
}

static bool expect_parts(const struct selftest_check *check, double x, double y, double *rgb)
{
	unsigned int column = (x + 1) * PARTS;
	uint8_t color[4];

	if (near_whole((x + 1) * PARTS, PIXEL_X * PARTS) || near_whole(y, 2 * PIXEL_Y))
		return false;
	cell_color(color, column / 2, 2 * (y > 0) + (column & 1));
	return plain(rgb, color);
}

/* Across each band, r alone changes, by a texel a pixel. The bias then gives band n level n. */
static int draw_deep_bands(struct canvas *canvas, enum mipless_texture_type type)
{
	const unsigned int size = TEST_WIDTH / BANDS;
	const bool cube = type == MIPLESS_TEXTURE_CUBE;
	const struct mipless_texture_desc desc = { type, size, size, cube ? 1 : size };
	struct mipless_unit *unit = canvas->state.units;
	int error = tint_texture(canvas->device, desc, &unit->texture);

	for (unsigned int n = 0; n < BANDS && !error; n++) {
		struct mipless_vertex vertices[6];

		make_rectangle(vertices, 2.0 * n / BANDS - 1, -1, 2.0 / BANDS, 2, 1, 0);
		for (unsigned int i = 0; i < 6; i++) {
			vertices[i].texcoord[2] = vertices[i].texcoord[0] - 0.5f;
			vertices[i].texcoord[0] = 0.5f;
		}
		unit->sampler.bias = n;
		error = canvas_draw(canvas, vertices, 6);
	}
	mipless_texture_destroy(unit->texture);
	return error;
}

static int draw_cube_bands(struct canvas *canvas)
{
	return draw_deep_bands(canvas, MIPLESS_TEXTURE_CUBE);
}

static int draw_volume_bands(struct canvas *canvas)
{
	return draw_deep_bands(canvas, MIPLESS_TEXTURE_3D);
}

#define CHECK(name, picture, lod, mip, tolerance, percent, ...) \
	{ name, draw_##picture, expect_##picture, tolerance, percent, MIPLESS_LOD_##lod, \
	  MIPLESS_MIP_##mip, __VA_ARGS__ }

/*
 * Five bits a channel are steps of 8. Dithering adds up to 7, and widening to 8
 * bits up to 7 more, so a shaded pass may be 15 out, and two passes more.
 */
const struct selftest_check selftest_checks[] = {
	CHECK("colour clear", clear, BASE, NEAREST, 8, 100),
	CHECK("depth clear", depth_clear, BASE, NEAREST, 8, 100),
	CHECK("Gouraud shading", gouraud, BASE, NEAREST, 15, 100),
	CHECK("perspective texture", perspective, BASE, NEAREST, 16, 99),
	CHECK("depth test", depth, BASE, NEAREST, 8, 100),
	CHECK("blending", blend, BASE, NEAREST, 20, 100, .mixes = true),
	CHECK("fog", fog, BASE, NEAREST, 18, 100),
	CHECK("levels: base", bands, BASE, NEAREST, 16, 100),
	CHECK("levels: batch", bands, BATCH, NEAREST, 16, 100),
	CHECK("levels: polygon", bands, POLYGON, NEAREST, 16, 100),
	CHECK("levels: scanline", bands, SCANLINE, NEAREST, 16, 100),
	CHECK("levels: hardware", bands, HARDWARE, NEAREST, 16, 100),
	CHECK("levels: exact", tinted_floor, EXACT, NEAREST, 16, 95),
	CHECK("levels: software", tinted_floor, SOFTWARE, NEAREST, 16, 98),
	CHECK("levels: auto", tinted_floor, AUTO, NEAREST, 16, 95),
	CHECK("trilinear", tinted_floor, EXACT, LINEAR, 48, 95, .mixes = true),
	{ "cube faces", draw_faces, expect_parts, 16, 100, MIPLESS_LOD_AUTO },
	{ "cube levels", draw_cube_bands, expect_bands, 16, 100, MIPLESS_LOD_AUTO },
	{ "cube: hardware", draw_cube_bands, expect_bands, 16, 100, MIPLESS_LOD_HARDWARE },
	{ "volume slices", draw_slices, expect_parts, 16, 100, MIPLESS_LOD_AUTO },
	{ "volume levels", draw_volume_bands, expect_bands, 16, 100, MIPLESS_LOD_AUTO },
	CHECK("eviction", eviction, BASE, NEAREST, 16, 100),
	{ }
};
