// SPDX-License-Identifier: MIT
/*
 * Normals for a mesh that has none: each is the mean of the faces that meet
 * there at a shallow angle. assimp's own step compares every pair of them,
 * which takes minutes at the tip of a fine cone.
 */
#include <stdbool.h>

#include "shape.h"
#include "table.h"
#include "util.h"
#include "vec.h"

/* Degrees. Sharper edges stay sharp. */
#define SMOOTHING_ANGLE	50
/* Vertices meet if they are closer than this share of the mesh's diagonal. */
#define NEAR		1e-4
/* A cell of the grid is this many times as wide as that distance. */
#define CELL_WIDTH	4
/* Where a cell holds more vertices, an even sample stands for them. This bounds the work. */
#define MAX_SAMPLES	128

struct sample {
	struct aiVector3D position;
	struct aiVector3D normal;	/* of its face, times the vertices that it stands for */
	float least;			/* what its product with a smooth neighbour reaches */
};

struct grid {
	struct vec low;
	double near;
	struct table cells;
	uint32_t *starts;		/* where each cell's samples begin, and the last's end */
	struct sample *samples;
};

static struct vec widen(struct aiVector3D v)
{
	return (struct vec){ v.x, v.y, v.z };
}

static struct aiVector3D narrow(struct vec v)
{
	return (struct aiVector3D){ v.x, v.y, v.z };
}

static bool is_finite(struct aiVector3D v)
{
	return isfinite(v.x) && isfinite(v.y) && isfinite(v.z);
}

static struct aiVector3D unit_or_zero(struct vec v)
{
	struct aiVector3D unit = narrow(vec_unit(v));

	return is_finite(unit) ? unit : (struct aiVector3D){ };
}

/* A vertex that faces share takes the last one's. */
static struct aiVector3D *face_normals(const struct aiMesh *mesh, const uint32_t *indices,
				       unsigned int index_count)
{
	struct aiVector3D *normals = xcalloc(mesh->mNumVertices, sizeof(*normals));

	for (const uint32_t *at = indices; at < indices + index_count; at += 3) {
		struct vec a = widen(mesh->mVertices[at[0]]), b = widen(mesh->mVertices[at[1]]);
		struct vec c = widen(mesh->mVertices[at[2]]);
		struct aiVector3D normal = unit_or_zero(vec_cross(vec_sub(b, a), vec_sub(c, a)));

		for (unsigned int k = 0; k < 3; k++)
			normals[at[k]] = normal;
	}
	return normals;
}

static void measure(struct grid *grid, const struct aiMesh *mesh)
{
	struct vec low = { INFINITY, INFINITY, INFINITY }, high = vec_scale(low, -1);

	for (unsigned int i = 0; i < mesh->mNumVertices; i++) {
		struct aiVector3D v = mesh->mVertices[i];

		if (!is_finite(v))
			continue;
		low = (struct vec){ fmin(low.x, v.x), fmin(low.y, v.y), fmin(low.z, v.z) };
		high = (struct vec){ fmax(high.x, v.x), fmax(high.y, v.y), fmax(high.z, v.z) };
	}
	grid->low = low;
	grid->near = NEAR * vec_length(vec_sub(high, low)) ?: 1;
}

/* The cell of a point that is @shift times the near distance from @position on each axis. */
static void cell_of(const struct grid *grid, struct aiVector3D position, int shift, int32_t *cell)
{
	struct vec at = vec_scale(vec_sub(widen(position), grid->low), 1 / grid->near);

	/* The half cell keeps a flat mesh off the border between two layers. */
	shift += CELL_WIDTH / 2;
	cell[0] = (at.x + shift) / CELL_WIDTH;
	cell[1] = (at.y + shift) / CELL_WIDTH;
	cell[2] = (at.z + shift) / CELL_WIDTH;
}

static uint32_t sample_count(uint32_t vertices)
{
	return vertices < MAX_SAMPLES ? vertices : MAX_SAMPLES;
}

static void fill(struct grid *grid, const struct aiMesh *mesh, const struct aiVector3D *normals)
{
	uint32_t *cells = xcalloc(mesh->mNumVertices, sizeof(*cells));
	uint32_t *sizes = xcalloc(mesh->mNumVertices, sizeof(*sizes)), *seen;
	int32_t cell[3];

	table_init(&grid->cells, sizeof(cell), mesh->mNumVertices);
	for (unsigned int i = 0; i < mesh->mNumVertices; i++) {
		if (!is_finite(mesh->mVertices[i]))
			continue;
		cell_of(grid, mesh->mVertices[i], 0, cell);
		cells[i] = table_add(&grid->cells, cell);
		sizes[cells[i]]++;
	}

	grid->starts = xcalloc(grid->cells.count + 1, sizeof(*grid->starts));
	for (uint32_t i = 0; i < grid->cells.count; i++)
		grid->starts[i + 1] = grid->starts[i] + sample_count(sizes[i]);
	grid->samples = xcalloc(grid->starts[grid->cells.count], sizeof(*grid->samples));

	/* A cell's vertices are dealt to its samples in runs, and the last of each run stays. */
	seen = xcalloc(grid->cells.count, sizeof(*seen));
	for (unsigned int i = 0; i < mesh->mNumVertices; i++) {
		uint32_t size = sizes[cells[i]], count = sample_count(size), slot;
		double weight;

		if (!is_finite(mesh->mVertices[i]))
			continue;
		weight = (double)size / count;
		slot = (uint64_t)seen[cells[i]]++ * count / size;
		grid->samples[grid->starts[cells[i]] + slot] = (struct sample){
			.position = mesh->mVertices[i],
			.normal = narrow(vec_scale(widen(normals[i]), weight)),
			.least = weight * cos(SMOOTHING_ANGLE * M_PI / 180),
		};
	}
	free(seen);
	free(sizes);
	free(cells);
}

static struct vec add_cell(const struct grid *grid, const int32_t *cell, struct vec position,
			   struct vec normal, struct vec sum)
{
	uint32_t number = table_find(&grid->cells, cell);

	if (number == TABLE_ABSENT)
		return sum;
	for (uint32_t i = grid->starts[number]; i < grid->starts[number + 1]; i++) {
		const struct sample *other = &grid->samples[i];
		struct vec apart = vec_sub(widen(other->position), position);

		if (vec_dot(apart, apart) < grid->near * grid->near &&
		    vec_dot(widen(other->normal), normal) >= other->least)
			sum = vec_mad(sum, 1, widen(other->normal));
	}
	return sum;
}

static struct aiVector3D smooth(const struct grid *grid, struct aiVector3D position,
				struct aiVector3D normal)
{
	int32_t low[3], high[3], cell[3];
	struct vec sum = { };

	cell_of(grid, position, -1, low);
	cell_of(grid, position, 1, high);
	for (cell[0] = low[0]; cell[0] <= high[0]; cell[0]++)
		for (cell[1] = low[1]; cell[1] <= high[1]; cell[1]++)
			for (cell[2] = low[2]; cell[2] <= high[2]; cell[2]++)
				sum = add_cell(grid, cell, widen(position), widen(normal), sum);
	/* A sample may hold nothing like this face. */
	return vec_dot(sum, sum) > 0 ? unit_or_zero(sum) : normal;
}

struct aiVector3D *smooth_normals(const struct aiMesh *mesh, const uint32_t *indices,
				  unsigned int index_count)
{
	struct aiVector3D *normals = face_normals(mesh, indices, index_count);
	struct grid grid;

	measure(&grid, mesh);
	fill(&grid, mesh, normals);
	for (unsigned int i = 0; i < mesh->mNumVertices; i++)
		if (is_finite(mesh->mVertices[i]))
			normals[i] = smooth(&grid, mesh->mVertices[i], normals[i]);
	free(table_finish(&grid.cells));
	free(grid.starts);
	free(grid.samples);
	return normals;
}
