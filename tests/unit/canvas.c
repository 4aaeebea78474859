// SPDX-License-Identifier: MIT

#include <stdlib.h>

#include "canvas.h"

struct canvas canvas;

void canvas_open(const char *spec)
{
	canvas_close(NULL);
	canvas.chip = spec;
	expect_ok(mipless_device_simulate(spec, 0, &canvas.device));
	expect_ok(mipless_target_create(canvas.device, CANVAS_WIDTH, CANVAS_HEIGHT,
					MIPLESS_TARGET_DEPTH, &canvas.target));
	canvas.stats = mipless_device_stats(canvas.device);
	mipless_state_init(&canvas.state);
	canvas_clear();
	random_seed(1996);
}

int canvas_close(void **state)
{
	while (canvas.texture_count)
		mipless_texture_destroy(canvas.textures[--canvas.texture_count]);
	mipless_target_destroy(canvas.target);
	mipless_device_close(canvas.device);
	memset(&canvas, 0, sizeof(canvas));

	return 0;
}

bool canvas_next_chip(unsigned int *index)
{
	/* Boards for which the library writes other packets than for their chip's default. */
	static const char *const boards[] = { "glint500tx:delta=off" };
	const char *only = getenv("MIPLESS_TEST_CHIP");
	unsigned int at = (*index)++;
	const char *name = at < ARRAY_SIZE(boards) ? boards[at] :
						     mipless_chip_name(at - ARRAY_SIZE(boards));

	if (only)
		name = at ? NULL : only;
	if (name)
		canvas_open(name);
	else
		canvas_close(NULL);

	return name;
}

void canvas_clear(void)
{
	static const u8 black[4];

	expect_ok(
		mipless_clear(canvas.target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH, black, 1));
	mipless_device_reset_stats(canvas.device);
}

void canvas_blend_over(void)
{
	canvas.state.blend_src = MIPLESS_FACTOR_SRC_ALPHA;
	canvas.state.blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
}

void canvas_draw(enum mipless_primitive primitive, const struct mipless_vertex *vertices,
		 unsigned int count)
{
	const struct mipless_mesh mesh = { primitive, vertices, .vertex_count = count };

	expect_ok(mipless_draw(canvas.target, &canvas.state, &mesh));
}

void canvas_quad(float z, u32 rgba, float from, float to)
{
	struct mipless_vertex corners[4];

	for (int i = 0; i < 4; i++)
		corners[i] = (struct mipless_vertex){
			{ i & 1 ? 1 : -1, i & 2 ? -1 : 1, z, 1 },
			{ i & 1 ? to : from, i & 2 ? to : from },
			{ rgba >> 24, rgba >> 16, rgba >> 8, rgba },
		};
	canvas_draw(MIPLESS_TRIANGLE_STRIP, corners, 4);
}

const struct picture *canvas_read(void)
{
	expect_ok(mipless_target_read(canvas.target, canvas.picture.at[0][0]));

	return &canvas.picture;
}

bool substituted(const char *words)
{
	for (unsigned int bit = 0; mipless_substitution(bit); bit++)
		if (canvas.stats->substitutions & BIT(bit) &&
		    strstr(mipless_substitution(bit), words))
			return true;

	return false;
}

struct mipless_texture *canvas_texture(const struct mipless_texture_desc *desc)
{
	struct mipless_texture **texture = &canvas.textures[canvas.texture_count];

	assert_true(canvas.texture_count < CANVAS_TEXTURES);
	expect_ok(mipless_texture_create(canvas.device, desc, texture));
	canvas.texture_count++;
	canvas.state.units[0].texture = *texture;

	return *texture;
}

u32 tint_color(int level)
{
	static const u32 tints[] = {
		0xff0000, 0x00ff00, 0x0000ff, 0xffff00, 0xff00ff, 0x00ffff, 0xffffff,
	};

	return tints[level % 7];
}

void tint_fill(u8 texels[][4], size_t count, int level)
{
	const u32 tint = tint_color(level);

	for (size_t i = 0; i < count; i++)
		memcpy(texels[i], (u8[]){ tint >> 16, tint >> 8, tint, 255 }, 4);
}

struct mipless_texture *canvas_tinted(enum mipless_texture_type type, unsigned int side)
{
	struct mipless_texture_desc desc = {
		.type = type,
		.width = side,
		.height = type == MIPLESS_TEXTURE_1D ? 1 : side,
		.depth = type == MIPLESS_TEXTURE_3D ? side : 1,
	};
	size_t texels = (size_t)desc.width * desc.height * desc.depth;
	u8 (*pixels)[4] = malloc(7 * texels * 4);

	assert_non_null(pixels);
	for (int level = 0; level < 7; level++)
		tint_fill(&pixels[level * texels], texels, level);
	for (int face = 0; face < 6; face++)
		for (int level = 0; level < MIPLESS_MAX_LEVELS; level++)
			desc.images[face][level] = pixels[level % 7 * texels];
	canvas_texture(&desc);
	free(pixels);

	return canvas.state.units[0].texture;
}

u32 pure_color(const u8 *pixel)
{
	return (pixel[0] > 127) * 0xff0000 | (pixel[1] > 127) * 0xff00 | (pixel[2] > 127) * 0xff;
}

double picture_psnr(const struct picture *a, const struct picture *b)
{
	double sum = 1e-9;

	for (int y = 0; y < CANVAS_HEIGHT; y++)
		for (int x = 0; x < CANVAS_WIDTH; x++)
			for (int i = 0; i < 3; i++)
				sum += pow(a->at[y][x][i] - b->at[y][x][i], 2);

	return 10 * log10(255.0 * 255 * 3 * CANVAS_PIXELS / sum);
}

void perspective(float matrix[16], float roll_degrees)
{
	const float near = 0.1f, far = 100, focal = 1.5f, aspect = 0.75f;
	float c = cosf(roll_degrees * (float)M_PI / 180),
	      s = sinf(roll_degrees * (float)M_PI / 180);

	memset(matrix, 0, 16 * sizeof(*matrix));
	matrix[0] = focal * aspect * c;
	matrix[1] = focal * s;
	matrix[4] = -focal * aspect * s;
	matrix[5] = focal * c;
	matrix[10] = (far + near) / (near - far);
	matrix[11] = -1;
	matrix[14] = 2 * far * near / (near - far);
}
