// SPDX-License-Identifier: MIT
/*
 * assimp's triangulation takes time that grows with the square of a polygon's
 * corners, even for a cone's base. Such a polygon passes through it as a point.
 */
#include <stdbool.h>

#include <assimp/scene.h>
#include <stb/stb_ds.h>

#include "polygons.h"
#include "vec.h"

#define MANY_CORNERS	128
/* The share of the area that may fold over, for each corner, as coordinates are rounded. */
#define FOLD_A_CORNER	1e-8

struct hidden_polygon {
	const unsigned int *indices;
	unsigned int count;
};

static struct vec corner(const struct aiMesh *mesh, const struct aiFace *face, unsigned int i)
{
	const struct aiVector3D *v = &mesh->mVertices[face->mIndices[i]];

	return (struct vec){ v->x, v->y, v->z };
}

/* Twice the area of a triangle of the fan, along its normal. */
static struct vec fan_area(const struct aiMesh *mesh, const struct aiFace *face, unsigned int i)
{
	struct vec hub = corner(mesh, face, face->mNumIndices - 1);

	return vec_cross(vec_sub(corner(mesh, face, i), hub),
			 vec_sub(corner(mesh, face, i + 1), hub));
}

/* A fan covers the polygon if none of its triangles faces the other way. */
static bool is_fan(const struct aiMesh *mesh, const struct aiFace *face)
{
	struct vec area = { };
	double folded = 0;

	for (unsigned int i = 0; i + 2 < face->mNumIndices; i++)
		area = vec_mad(area, 1, fan_area(mesh, face, i));
	for (unsigned int i = 0; i + 2 < face->mNumIndices; i++)
		folded -= fmin(vec_dot(fan_area(mesh, face, i), area), 0);
	return folded <= FOLD_A_CORNER * face->mNumIndices * vec_dot(area, area);
}

struct hidden_polygon *polygons_hide(const struct aiScene *source, unsigned int *most_left)
{
	struct hidden_polygon *hidden = NULL;

	*most_left = 0;
	for (unsigned int m = 0; m < source->mNumMeshes; m++) {
		struct aiMesh *mesh = source->mMeshes[m];

		/* assimp aborts if this is 0 or announces a polygon, and there is none. */
		mesh->mPrimitiveTypes = aiPrimitiveType_TRIANGLE |
					(mesh->mPrimitiveTypes & ~aiPrimitiveType_POLYGON);
		for (unsigned int i = 0; i < mesh->mNumFaces; i++) {
			struct aiFace *face = &mesh->mFaces[i];
			struct hidden_polygon polygon = { face->mIndices, face->mNumIndices };

			if (polygon.count >= MANY_CORNERS && is_fan(mesh, face)) {
				arrput(hidden, polygon);
				face->mNumIndices = 1;
			}
			if (face->mNumIndices > *most_left)
				*most_left = face->mNumIndices;
			if (face->mNumIndices > 3)
				mesh->mPrimitiveTypes |= aiPrimitiveType_POLYGON;
		}
	}
	return hidden;
}

/* assimp keeps the order of faces, and a point's array of indices. */
void polygons_restore(const struct aiScene *source, struct hidden_polygon *hidden)
{
	int next = 0;

	for (unsigned int m = 0; source && m < source->mNumMeshes; m++) {
		const struct aiMesh *mesh = source->mMeshes[m];

		for (unsigned int i = 0; i < mesh->mNumFaces && next < arrlen(hidden); i++)
			if (mesh->mFaces[i].mIndices == hidden[next].indices)
				mesh->mFaces[i].mNumIndices = hidden[next++].count;
	}
	arrfree(hidden);
}
