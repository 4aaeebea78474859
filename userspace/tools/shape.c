// SPDX-License-Identifier: MIT
/*
 * assimp can join vertices too, but it compares each with all others at the
 * same place, and joins those that differ in colour.
 */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "shape.h"
#include "table.h"
#include "util.h"

uint64_t count_triangles(const struct aiMesh *mesh)
{
	uint64_t count = 0;

	for (unsigned int i = 0; i < mesh->mNumFaces; i++)
		if (mesh->mFaces[i].mNumIndices >= 3)
			count += mesh->mFaces[i].mNumIndices - 2;
	return count;
}

/* Points and lines are left out. The polygons that remain are fans: see polygons.c. */
static void copy_indices(struct shape *shape, const struct aiMesh *mesh)
{
	shape->indices = xcalloc(count_triangles(mesh), 3 * sizeof(*shape->indices));
	for (unsigned int i = 0; i < mesh->mNumFaces; i++) {
		const unsigned int *corners = mesh->mFaces[i].mIndices;
		unsigned int count = mesh->mFaces[i].mNumIndices;

		for (unsigned int k = 0; k + 2 < count; k++) {
			shape->indices[shape->index_count++] = corners[k];
			shape->indices[shape->index_count++] = corners[k + 1];
			shape->indices[shape->index_count++] = corners[count - 1];
		}
	}
}

/* OBJ and OFF files do not say whether colours run to 1 or to 255. */
static bool has_byte_colors(const struct aiMesh *mesh)
{
	float most = 0;

	for (unsigned int i = 0; mesh->mColors[0] && i < mesh->mNumVertices; i++) {
		const struct aiColor4D *c = &mesh->mColors[0][i];

		if (c->r != rintf(c->r) || c->g != rintf(c->g) || c->b != rintf(c->b))
			return false;
		most = fmaxf(most, fmaxf(c->r, fmaxf(c->g, c->b)));
	}
	return most > 1 && most <= 255;
}

static void copy_color(float *rgba, const struct aiMesh *mesh, unsigned int i, bool bytes)
{
	struct aiColor4D c = { 1, 1, 1, 1 };

	if (mesh->mColors[0])
		c = mesh->mColors[0][i];
	if (bytes)
		c = (struct aiColor4D){ c.r / 255, c.g / 255, c.b / 255,
					c.a > 1 ? c.a / 255 : c.a };
	memcpy(rgba, (float[]){ c.r, c.g, c.b, c.a }, 4 * sizeof(*rgba));
}

/* Adding zero turns -0 into 0, so that equal numbers have equal bits. */
static struct aiVector3D canonical(struct aiVector3D v)
{
	return (struct aiVector3D){ v.x + 0.0f, v.y + 0.0f, v.z + 0.0f };
}

static void join_vertices(struct shape *shape, const struct aiMesh *mesh,
			  const struct aiVector3D *normals, const struct aiVector3D *uv)
{
	uint32_t *numbers = xcalloc(mesh->mNumVertices, sizeof(*numbers));
	bool bytes = has_byte_colors(mesh);
	struct table table;

	/* A vertex that no face uses would count when the camera frames the model. */
	for (unsigned int i = 0; i < mesh->mNumFaces; i++)
		for (unsigned int k = 0; k < mesh->mFaces[i].mNumIndices; k++)
			numbers[mesh->mFaces[i].mIndices[k]] = 1;

	table_init(&table, sizeof(*shape->vertices), mesh->mNumVertices);
	for (unsigned int i = 0; i < mesh->mNumVertices; i++) {
		struct shape_vertex vertex = {
			.position = canonical(mesh->mVertices[i]),
			.normal = canonical(normals[i]),
			.uv = { uv ? uv[i].x + 0.0f : 0, uv ? uv[i].y + 0.0f : 0 },
		};

		copy_color(vertex.color, mesh, i, bytes);
		if (numbers[i])
			numbers[i] = table_add(&table, &vertex);
	}
	for (unsigned int i = 0; i < shape->index_count; i++)
		shape->indices[i] = numbers[shape->indices[i]];
	shape->vertex_count = table.count;
	shape->vertices = table_finish(&table);
	free(numbers);
}

void shape_build(struct shape *shape, const struct aiMesh *mesh, const struct aiVector3D *uv)
{
	struct aiVector3D *made;

	*shape = (struct shape){ };
	copy_indices(shape, mesh);
	if (mesh->mNormals) {
		join_vertices(shape, mesh, mesh->mNormals, uv);
		return;
	}
	made = smooth_normals(mesh, shape->indices, shape->index_count);
	join_vertices(shape, mesh, made, uv);
	free(made);
}

void shape_free(struct shape *shape)
{
	free(shape->vertices);
	free(shape->indices);
}
