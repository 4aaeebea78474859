/* SPDX-License-Identifier: MIT */
/* Random scenes, and the level that OpenGL gives each of their pixels. */
#ifndef MIPLESS_TEST_SWEEP_H
#define MIPLESS_TEST_SWEEP_H

#include <mipless.h>

#define SCENE_MAX_VERTICES	(6 * 48 * 48)

struct scene {
	const char *kind;
	bool loose;	/* its triangles share no edges */
	unsigned int width;
	unsigned int height;
	unsigned int texture_size[2];
	unsigned int levels;
	/* Degrees. */
	double fov;
	double roll;
	double pitch;
	double yaw;
	double repeat[2];
	/* In clip space, three for each triangle. */
	unsigned int vertex_count;
	struct mipless_vertex vertices[SCENE_MAX_VERTICES];
};

struct reference_pixel {
	int triangle;	/* the last that covers it, or -1 */
	float lambda;
};

struct score {
	unsigned int judged;
	unsigned int right;
	unsigned int far_off;	/* by two levels or more */
	unsigned int cracks;
};

/* scene.c */
void scene_generate(struct scene *scene, unsigned int seed);

/* reference.c */
void reference_render(const struct scene *scene, struct reference_pixel *pixels);
int reference_level(const struct scene *scene, const struct reference_pixel *pixel);
struct score reference_judge(const struct scene *scene, const struct reference_pixel *pixels,
			     const int8_t *levels);

#endif
