/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_SHAPE_H
#define TOOLS_SHAPE_H

#include <stdint.h>

#include <assimp/mesh.h>

struct shape_vertex {
	struct aiVector3D position;
	struct aiVector3D normal;
	float uv[2];
	float color[4];
};

/* One of assimp's meshes as triangles, with normals, and with equal vertices joined. */
struct shape {
	struct shape_vertex *vertices;
	uint32_t *indices;
	unsigned int vertex_count;
	unsigned int index_count;
};

uint64_t count_triangles(const struct aiMesh *mesh);
/* @uv may be NULL. */
void shape_build(struct shape *shape, const struct aiMesh *mesh, const struct aiVector3D *uv);
void shape_free(struct shape *shape);

/* Returns an allocated normal for each vertex of @mesh. @indices are its triangles'. */
struct aiVector3D *smooth_normals(const struct aiMesh *mesh, const uint32_t *indices,
				  unsigned int index_count);

#endif
