/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_MTL_H
#define TOOLS_MTL_H

#include "lines.h"

/* assimp is given all of an OBJ file's material libraries as one, under this name. */
#define MERGED_LIBRARY	"$materials.mtl"

/* A texture's -s and -o options, which assimp drops. */
struct placement {
	float scale[2];
	float offset[2];
};

#define PLACEMENT_NONE	((struct placement){ .scale = { 1, 1 } })

static inline bool placements_equal(const struct placement *a, const struct placement *b)
{
	return a->scale[0] == b->scale[0] && a->scale[1] == b->scale[1] &&
	       a->offset[0] == b->offset[0] && a->offset[1] == b->offset[1];
}

struct mtl_material {
	char *name;
	struct text statements;		/* tidied */
	struct placement placement;
	unsigned int library;
	unsigned int mtllib_line;	/* where the OBJ file names that library */
};

/* The arrays and the table are stb_ds's. */
struct mtl_set {
	const char *model;
	char **libraries;
	struct mtl_material *materials;
	struct mtl_name {
		char *key;
		int *value;		/* the materials that answer to it */
	} *names;
	bool incomplete;		/* a library is missing */
};

/* Reads the libraries that an mtllib statement names. */
int mtl_add_libraries(struct mtl_set *set, const struct lines *lines, char *names);
/* To be called after the last library. This also writes MERGED_LIBRARY's text to @out. */
int mtl_merge(struct mtl_set *set, struct text *out);
/* The index of the material that a usemtl statement means, which is its name in @out; or -1. */
int mtl_find(struct mtl_set *set, const struct lines *lines, char *name);
/* For the material that assimp calls @name. */
struct placement mtl_placement(const struct mtl_set *set, const char *name);
void mtl_free(struct mtl_set *set);

/* Adds the materials of the last of set->libraries. */
int tidy_mtl(struct mtl_set *set, const struct text *text, unsigned int mtllib_line);

#endif
