/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_SCENE_H
#define TOOLS_SCENE_H

#include <mipless.h>

#include "image.h"
#include "options.h"
#include "vec.h"

struct scene_texture {
	struct image image;	/* no pixels: it could not be loaded */
	char *key;		/* what it was made from, so that materials share it */
	bool has_alpha;
};

/* One batch, in world space. */
struct scene_mesh {
	struct mipless_vertex *vertices;
	float (*normals)[3];
	uint32_t *indices;
	unsigned int vertex_count;
	unsigned int index_count;
	int texture;		/* index, or -1 */
	enum mipless_wrap wrap[2];
	bool white;		/* the vertex colours leave a texel as it is */
	bool blend;
	bool depth_write;
	double order;		/* drawn in rising order */
};

struct scene {
	struct scene_mesh *meshes;
	struct scene_texture *textures;
	unsigned int mesh_count;
	unsigned int texture_count;
	unsigned int triangle_count;
	float matrix[16];
	struct vec forward;	/* the camera's */
	struct vec light;
};

/* Loads the model, places the camera, bakes the lighting and sorts the meshes. */
int scene_load(struct scene *scene, const struct options *options);
void scene_free(struct scene *scene);

/* A step of scene_load(). */
int camera_place(struct scene *scene, const struct options *options);

#endif
