// SPDX-License-Identifier: MIT
/* Interpolate in perspective over one of the mesh's own triangles, however it was clipped. */

#include "draw.h"

/* The planes of the vertices' weights over w are the inverse of their x, y and w as a matrix. */
bool source_init(struct source *source, const struct draw *draw, const struct triangle *triangle,
		 const struct lod_planes *planes)
{
	double (*weights)[3] = source->weights;
	double p[3][4], determinant = 0;

	mesh_triangle(draw->mesh->primitive, draw->mesh->indices, triangle->source & ~SOURCE_FAN,
		      source->index);
	for (int i = 0; i < 3; i++) {
		clip_position(draw, source->index[i], p[i]);
		p[i][0] -= planes->x * p[i][3];
		p[i][1] -= planes->y * p[i][3];
	}
	for (int i = 0; i < 3; i++) {
		const double *a = p[(i + 1) % 3], *b = p[(i + 2) % 3];

		weights[i][0] = a[0] * b[1] - a[1] * b[0];
		weights[i][1] = a[1] * b[3] - a[3] * b[1];
		weights[i][2] = a[3] * b[0] - a[0] * b[3];
		determinant += weights[i][0] * p[i][3];
	}
	for (int i = 0; i < 9; i++)
		weights[i / 3][i % 3] /= determinant;

	return isnormal(determinant);
}

/* The vertices' @values over w, from the origin of the planes. */
struct lod_plane source_plane(const struct source *source, const vec4 values[3])
{
	const double (*weights)[3] = source->weights;
	vec4 terms[3];

	for (int term = 0; term < 3; term++)
		for (int lane = 0; lane < 4; lane++)
			terms[term][lane] = (float)(weights[0][term] * values[0][lane] +
						    weights[1][term] * values[1][lane] +
						    weights[2][term] * values[2][lane]);

	return (struct lod_plane){ terms[0], terms[1], terms[2] };
}

/* A unit's s, t, r and 1 over w. False if a coordinate is out of range. */
bool source_coords(const struct source *source, const struct draw *draw, unsigned int unit,
		   struct lod_plane *plane)
{
	const struct mipless_mesh *mesh = draw->mesh;
	bool flat = draw->state->units[unit].texture->type < MIPLESS_TEXTURE_3D;
	vec4 values[3];

	for (int i = 0; i < 3; i++) {
		const float *from = unit && mesh->texcoords1 ? mesh->texcoords1[source->index[i]] :
				    mesh->vertices[source->index[i]].texcoord;

		values[i] = (vec4){ from[0], from[1], flat ? 0 : from[2], 1 };
		if (vec_unless_ge(vec_splat(MAX_TEXCOORD), vec_abs(values[i])))
			return false;
	}
	*plane = source_plane(source, values);

	return true;
}

/*
 * Divide a plane's first three lanes by its last, to the form of lod_planes.tex.
 * Where there is no quotient, as for a direction of no length, it is flat.
 */
struct lod_plane source_divide(const struct lod_plane *plane)
{
	const vec4 most = vec_splat(0x1p40f);
	const float w = 1 / plane->at[LANE_Q];
	const vec4 at = vec_shuffle(plane->at * w, vec_splat(0), 0, 1, 2, 4);
	const vec4 dx = (plane->dx - at * plane->dx[LANE_Q]) * w;
	const vec4 dy = (plane->dy - at * plane->dy[LANE_Q]) * w;

	if (vec_unless_ge(most, vec_abs(at) + vec_abs(dx) + vec_abs(dy)))
		return (struct lod_plane){ .at = { 0, 0, 0, 1 } };

	return (struct lod_plane){ vec_shuffle(at, vec_splat(1), 0, 1, 2, 4), dx, dy };
}
