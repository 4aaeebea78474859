// SPDX-License-Identifier: MIT
/*
 * mipless-sweep CHIP FIRST COUNT [PICTURE.ppm]
 *
 * Draws the scenes of COUNT seeds with the default strategy, and prints a line of
 * JSON for each. The picture has the last scene as drawn, beside the reference.
 */

#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sweep.h"

#define MAX_PIXELS	(800 * 600)
#define MAX_TEXELS	(256 * 256)
#define MAX_LEVELS	9

static struct reference_pixel reference[MAX_PIXELS];
static int8_t levels[MAX_PIXELS];

static void check(int error)
{
	if (error)
		errx(1, "%s", mipless_error());
}

/* The channels are the digits of level + 1 in base 3, so that black is no level. */
static void level_color(int level, uint8_t *rgb)
{
	for (int i = 0, rest = level + 1; i < 3; i++, rest /= 3)
		rgb[i] = rest % 3 * 127;
}

static struct mipless_texture *create_texture(struct mipless_device *device,
					      const struct scene *scene)
{
	static uint8_t texels[MAX_LEVELS][MAX_TEXELS][4];
	struct mipless_texture_desc desc = {
		.width = scene->texture_size[0], .height = scene->texture_size[1], .depth = 1,
	};
	struct mipless_texture *texture;

	for (int level = 0; level < MAX_LEVELS; level++) {
		for (int i = 0; i < MAX_TEXELS >> 2 * level; i++) {
			level_color(level, texels[level][i]);
			texels[level][i][3] = 255;
		}
		desc.images[0][level] = texels[level][0];
	}
	check(mipless_texture_create(device, &desc, &texture));

	return texture;
}

static void draw(struct mipless_device *device, const struct scene *scene)
{
	const struct mipless_mesh mesh = {
		MIPLESS_TRIANGLES, scene->vertices, .vertex_count = scene->vertex_count,
	};
	static uint8_t rgba[MAX_PIXELS][4];
	struct mipless_target *target;
	struct mipless_state state;

	mipless_state_init(&state);
	state.units[0].texture = create_texture(device, scene);
	check(mipless_target_create(device, scene->width, scene->height, 0, &target));
	check(mipless_clear(target, MIPLESS_CLEAR_COLOR, (const uint8_t[]){ 0, 0, 0, 0 }, 1));
	mipless_device_reset_stats(device);
	check(mipless_draw(target, &state, &mesh));
	check(mipless_target_read(target, rgba[0]));
	mipless_target_destroy(target);
	mipless_texture_destroy(state.units[0].texture);

	for (unsigned int i = 0; i < scene->width * scene->height; i++)
		levels[i] = (int8_t)((rgba[i][0] + 63) / 127 + (rgba[i][1] + 63) / 127 * 3 +
				     (rgba[i][2] + 63) / 127 * 9 - 1);
}

static void print_score(unsigned int seed, const struct scene *scene,
			const struct mipless_stats *stats)
{
	const struct score score = reference_judge(scene, reference, levels);

	printf("{\"seed\": %u, \"scene\": \"%s, %ux%u, fov %.0f, roll %.0f, ", seed, scene->kind,
	       scene->width, scene->height, scene->fov, scene->roll);
	printf("texture %ux%u, repeat %.2f by %.2f\", ", scene->texture_size[0],
	       scene->texture_size[1], scene->repeat[0], scene->repeat[1]);
	printf("\"judged\": %u, \"right\": %u, \"far_off\": %u, \"cracks\": %u, ", score.judged,
	       score.right, score.far_off, score.cracks);
	printf("\"triangles_in\": %" PRIu64 ", \"triangles_out\": %" PRIu64 ", ",
	       stats->triangles_in, stats->triangles_out - stats->perspective_triangles);
	printf("\"software_triangles\": %" PRIu64 ", \"limited_pieces\": %" PRIu64 "}\n",
	       stats->software_triangles, stats->limited_pieces);
}

static void save_picture(const char *name, const struct scene *scene)
{
	FILE *file = fopen(name, "w");

	if (!file)
		err(1, "%s", name);
	fprintf(file, "P6 %u %u 255\n", 2 * scene->width, scene->height);
	for (unsigned int i = 0; i < 2 * scene->width * scene->height; i++) {
		const unsigned int at = i / (2 * scene->width) * scene->width + i % scene->width;
		uint8_t rgb[3];

		level_color(i / scene->width % 2 ? reference_level(scene, &reference[at]) :
						   levels[at], rgb);
		fwrite(rgb, sizeof(rgb), 1, file);
	}
	if (fclose(file))
		err(1, "%s", name);
}

int main(int argc, char **argv)
{
	struct mipless_device *device;
	static struct scene scene;
	unsigned int first, count;

	if (argc != 4 && argc != 5)
		errx(2, "usage: mipless-sweep CHIP FIRST COUNT [PICTURE.ppm]");
	first = strtoul(argv[2], NULL, 0);
	count = strtoul(argv[3], NULL, 0);

	check(mipless_device_simulate(argv[1], 0, &device));
	for (unsigned int seed = first; seed < first + count; seed++) {
		scene_generate(&scene, seed);
		reference_render(&scene, reference);
		draw(device, &scene);
		print_score(seed, &scene, mipless_device_stats(device));
	}
	if (argc == 5)
		save_picture(argv[4], &scene);
	mipless_device_close(device);

	return 0;
}
