// SPDX-License-Identifier: MIT

#include "rho.h"

/*
 * The DRI wiki's estimate: along each edge, the texels crossed over the change
 * in x, or in y if that gives more. A change of under a pixel would divide by
 * next to nothing, so it is left out; if both are, the edge's length serves.
 * The wiki does not say how the edges combine: this takes their mean level.
 */
float lod_edge_rho2(const struct lod_vertex *const vertices[3], vec4 size)
{
	float lambda = 0;

	for (int i = 0; i < 3; i++) {
		const struct lod_vertex *a = vertices[i], *b = vertices[(i + 1) % 3];
		vec4 texels = (b->tex / b->tex[LANE_Q] - a->tex / a->tex[LANE_Q]) * size;
		float dx2 = (b->true_x - a->true_x) * (b->true_x - a->true_x);
		float dy2 = (b->true_y - a->true_y) * (b->true_y - a->true_y);
		float divisor;

		if (dx2 >= 1 && dy2 >= 1)
			divisor = minf(dx2, dy2);
		else if (dx2 >= 1 || dy2 >= 1)
			divisor = maxf(dx2, dy2);
		else
			divisor = dx2 + dy2;

		lambda += lod_lambda((texels[0] * texels[0] + texels[1] * texels[1]) / divisor);
	}

	return exp2f(lambda * (2.0f / 3));
}

/* The axes of the ellipse that the texel steps for one pixel in x and in y span. */
struct lod_footprint lod_footprint(vec4 along_x, vec4 along_y)
{
	float xx = vec_dot3(along_x, along_x), yy = vec_dot3(along_y, along_y);
	float xy = vec_dot3(along_x, along_y);
	float spread = hypotf(0.5f * (xx - yy), xy);
	float major2 = 0.5f * (xx + yy) + spread;
	float x = xx > yy ? major2 - yy : xy;
	float y = xx > yy ? xy : major2 - xx;
	float length = hypotf(x, y);

	if (!(length > 0 && isfinite(length) && major2 > 1))
		return (struct lod_footprint){ 1, 1, 0 };

	return (struct lod_footprint){
		.ratio = sqrtf(major2 / maxf(major2 - 2 * spread, 1)),
		.along_x = x / length,
		.along_y = y / length,
	};
}

/* How many levels finer u may be than v; negative if it is v that may be finer. */
int lod_ripmap_gap(vec4 slope, unsigned int anisotropy)
{
	vec4 square = slope * slope;
	float gap = lod_lambda(square[1] + square[3]) - lod_lambda(square[0] + square[2]);
	int most = 31 - __builtin_clz(anisotropy);

	return clampi((int)lrintf(gap), -most, most);
}
