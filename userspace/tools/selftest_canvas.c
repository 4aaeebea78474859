// SPDX-License-Identifier: MIT
/* Targets, textures and shapes for the self-test. */
#include <string.h>

#include "selftest.h"

/* One level of four plain squares, row by row. */
int create_squares_texture(struct mipless_device *device, unsigned int size,
			   const uint8_t *const colors[4], struct mipless_texture **texture)
{
	uint8_t *pixels = xcalloc(size * size, 4), *pixel = pixels;
	const struct mipless_texture_desc desc = {
		.width = size, .height = size, .depth = 1, .levels = 1, .images = { { pixels } },
	};
	int error;

	for (unsigned int y = 0; y < size; y++)
		for (unsigned int x = 0; x < size; x++, pixel += 4)
			memcpy(pixel, colors[2 * (y >= size / 2) + (x >= size / 2)], 4);
	error = mipless_texture_create(device, &desc, texture);
	free(pixels);
	return error;
}

int canvas_init(struct canvas *canvas, struct mipless_device *device, uint32_t card_memory)
{
	const struct mipless_texture_desc desc = {
		.width = TEST_TEXTURE_SIZE, .height = TEST_TEXTURE_SIZE, .depth = 1,
	};
	const uint8_t *const colors[] = { tints[0], tints[1], tints[2], tints[3] };

	*canvas = (struct canvas){ .device = device, .card_memory = card_memory };
	return mipless_target_create(device, TEST_WIDTH, TEST_HEIGHT, MIPLESS_TARGET_DEPTH,
				     &canvas->target) ?:
	       create_squares_texture(device, TEST_TEXTURE_SIZE, colors, &canvas->squares) ?:
	       tint_texture(device, desc, &canvas->tinted);
}

void canvas_free(struct canvas *canvas)
{
	mipless_texture_destroy(canvas->tinted);
	mipless_texture_destroy(canvas->squares);
	mipless_target_destroy(canvas->target);
}

int canvas_begin(struct canvas *canvas, enum mipless_lod lod, enum mipless_mip mip)
{
	mipless_state_init(&canvas->state);
	canvas->state.units[0].sampler.lod = lod;
	canvas->state.units[0].sampler.mip = mip;
	mipless_device_reset_stats(canvas->device);
	return mipless_clear(canvas->target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH,
			     (const uint8_t[]){ 0, 0, 0, 255 }, 1);
}

void make_rectangle(struct mipless_vertex vertices[6], double x, double y, double width,
		    double height, double s, double t)
{
	static const uint8_t corners[6][2] = {
		{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 0 }, { 1, 1 }, { 0, 1 },
	};

	for (unsigned int i = 0; i < 6; i++)
		vertices[i] = (struct mipless_vertex){
			.position = { x + corners[i][0] * width, y + corners[i][1] * height, 0, 1 },
			.texcoord = { corners[i][0] * s, corners[i][1] * t },
			.color = { 255, 255, 255, 255 },
		};
}

int canvas_draw(struct canvas *canvas, const struct mipless_vertex *vertices, unsigned int count)
{
	const struct mipless_mesh mesh = { .vertices = vertices, .vertex_count = count };

	return mipless_draw(canvas->target, &canvas->state, &mesh);
}
