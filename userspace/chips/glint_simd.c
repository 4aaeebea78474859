// SPDX-License-Identifier: MIT
/* GLINT triangles: three vertices for a Delta, or a trapezoid and its continuation. */

#include "glint.h"
#include "lib/device.h"
#include "lod/edge.h"

/* With one to spare for a vector that is stored whole. */
#define TRIANGLE_WORDS	48
#define EDGE_ONE	((float)BIT(GLINT_EDGE_BITS))
#define COLOR_ONE	((float)BIT(GLINT_COLOR_FRACTION))
#define COLOR_MOST	((float)(BIT(GLINT_COLOR_WIDTH - 1) - 1))
#define FOG_ONE		((float)BIT(GLINT_FOG_FRACTION) / 255)
/* Depths are rounded in 32 bits, with room for a start that is just out of range. */
#define Z_FRACTION	14
#define FIXED_MOST	(0x1p31f - 128)
/* Leaves the Delta room for the slopes of a sliver. */
#define DELTA_ST_SCALE	0x1p-35f

/* By EDGE_* lane, each at the highest row that the shape uses it for. */
struct glint_edges {
	ivec4 x;
	ivec4 step;
};

/* Bits are dropped at the line's top, so that the walk still depends on the line alone. */
static __always_inline struct glint_edges glint_edges(const struct lod_shape *shape)
{
	const struct lod_tops tops = lod_tops(shape);
	ivec4 step = (ivec4)-tops.edges.step >> (LOD_EDGE_BITS - GLINT_EDGE_BITS);
	ivec4 x = (ivec4)tops.edges.x >> (LOD_EDGE_BITS - GLINT_EDGE_BITS);

	return (struct glint_edges){ (ivec4)((uvec4)x + (uvec4)step * (uvec4)tops.rows), step };
}

static __always_inline uvec4 glint_fixed(vec4 values, float most)
{
	return (uvec4)vec_round(vec_min(vec_max(values, vec_splat(-most)), vec_splat(most)));
}

/* Gives each lane's start, step across and step along the edge. */
static __always_inline void glint_transpose(uvec4 *lanes, uvec4 at, uvec4 across, uvec4 along)
{
	uvec4 low = vec_shuffle(at, across, 0, 4, 1, 5), high = vec_shuffle(at, across, 2, 6, 3, 7);

	lanes[0] = vec_shuffle(low, along, 0, 1, 4, 4);
	lanes[1] = vec_shuffle(low, along, 2, 3, 5, 5);
	lanes[2] = vec_shuffle(high, along, 0, 1, 6, 6);
	lanes[3] = vec_shuffle(high, along, 2, 3, 7, 7);
}

/* The dominant edge: where it starts, its slope, and the way from it into the shape. */
struct glint_origin {
	float x;
	float y;
	float slope;
	float inwards;
};

/* Of the result, dx leads away from the dominant edge and dy along it. */
static __always_inline struct lod_plane glint_from_edge(const struct lod_plane *plane,
							const struct glint_origin *origin)
{
	return (struct lod_plane){
		lod_plane_value(plane, origin->x, origin->y),
		plane->dx * origin->inwards,
		plane->dy + plane->dx * origin->slope,
	};
}

/* Only the ratios of S and T to Q matter, so they are scaled to fill the registers. */
static __always_inline u32 *glint_write_texture(u32 *out, const struct prim *prim,
						const struct glint_run *run,
						const struct glint_origin *origin)
{
	const struct lod_plane whole = lod_projective(&prim->planes.tex, run->scale, run->wraps);
	const struct lod_plane tex = glint_from_edge(&whole, origin);
	float rows = (float)(prim->shape.rows[ROW_END] - prim->shape.rows[ROW_TOP]);
	vec4 most = vec_abs(tex.at) + vec_abs(whole.dx) * (prim->shape.width + 1) +
		    vec_abs(whole.dy) * rows;
	vec4 scale = vec_fill_scale(vec_max(vec_swizzle(most, LANE_U, LANE_V, LANE_Q, LANE_Q),
					    vec_splat(0x1p-20f)));
	uvec4 lanes[4], z;

	scale = vec_shuffle(scale, vec_splat(BIT(Z_FRACTION)), 0, 1, 6, 3);
	glint_transpose(lanes, (uvec4)vec_round(tex.at * scale),
			glint_fixed(tex.dx * scale, FIXED_MOST), (uvec4)vec_round(tex.dy * scale));

	if (likely(run->material.image)) {
		out[0] = GLINT_TEXTURE_PACKET;
		vec_store3(out + 1, lanes[LANE_U]);
		vec_store3(out + 4, lanes[LANE_V]);
		vec_store3(out + 7, lanes[LANE_Q]);
		out += 10;
	}
	if (!run->depth)
		return out;

	z = (uvec4)((ivec4)lanes[LANE_Z] >> Z_FRACTION);
	lanes[LANE_Z] <<= 32 - Z_FRACTION;
	out[0] = GLINT_Z_PACKET;
	vec_store(out + 1, vec_shuffle(z, lanes[LANE_Z], 0, 4, 1, 5));
	vec_store3(out + 5, vec_shuffle(z, lanes[LANE_Z], 2, 6, 3, 7));

	return out + 7;
}

static __always_inline u32 *glint_write_color(u32 *out, const struct prim *prim,
					      const struct glint_origin *origin)
{
	const struct lod_plane color = glint_from_edge(&prim->planes.color, origin);
	uvec4 lanes[4];

	glint_transpose(lanes, glint_fixed((color.at + 0.5f) * COLOR_ONE, COLOR_MOST),
			glint_fixed(color.dx * COLOR_ONE, COLOR_MOST),
			glint_fixed(color.dy * COLOR_ONE, COLOR_MOST));
	out[0] = GLINT_COLOR_PACKET;
	vec_store3(out + 1, lanes[LANE_R]);
	vec_store3(out + 4, lanes[LANE_G]);
	vec_store3(out + 7, lanes[LANE_B]);
	vec_store3(out + 10, lanes[LANE_A]);

	return out + 13;
}

static __always_inline u32 *glint_write_fog(u32 *out, const struct prim *prim,
					    const struct glint_origin *origin)
{
	const struct lod_plane fog = glint_from_edge(&prim->extra, origin);
	vec4 values = { fog.at[LANE_FOG], fog.dx[LANE_FOG], fog.dy[LANE_FOG] };

	out[0] = GLINT_FOG_PACKET;
	vec_store3(out + 1, glint_fixed(values * FOG_ONE, FIXED_MOST));

	return out + 4;
}

/* The long edge dominates, so the interpolants carry on past the middle corner. */
static __always_inline u32 *glint_trapezoids(u32 *restrict out, const struct prim *prim,
					     const struct glint_edges *edges,
					     const struct glint_run *run)
{
	const s32 top = prim->shape.rows[ROW_TOP], middle = prim->shape.rows[ROW_MIDDLE];
	const s32 end = prim->shape.rows[ROW_END];
	const struct glint_origin origin = {
		.x = (float)edges->x[EDGE_LONG] * (1 / EDGE_ONE) - prim->planes.x,
		.y = (float)top - prim->planes.y,
		.slope = (float)edges->step[EDGE_LONG] * (1 / EDGE_ONE),
		.inwards = (float)(2 * prim->shape.long_on_left - 1),
	};
	const uvec4 x = (uvec4)edges->x + GLINT_EDGE_BIAS, step = (uvec4)edges->step;

	out = glint_write_texture(out, prim, run, &origin);
	if (run->colored)
		out = glint_write_color(out, prim, &origin);
	if (unlikely(run->fog))
		out = glint_write_fog(out, prim, &origin);

	out[0] = GLINT_UPPER_PACKET;
	vec_store(out + 1,
		  vec_shuffle(x, step, EDGE_LONG, 4 + EDGE_LONG, EDGE_UPPER, 4 + EDGE_UPPER));
	out[5] = (u32)top << GLINT_EDGE_BITS;
	out[6] = middle - top;
	out[7] = run->command;
	/* Even with no rows: a branch here, and in the checker, would cost more than the words. */
	out[8] = GLINT_LOWER_PACKET;
	out[9] = x[EDGE_LOWER];
	out[10] = step[EDGE_LOWER];
	out[11] = end - middle;

	return out + 12;
}

static __always_inline u32 *glint_vertex(u32 *out, u32 header, const struct prim *prim,
					 bool shaded, bool fog, vec4 value, vec4 place, vec4 x,
					 vec4 y)
{
	out[0] = header;
	vec_store3(out + 1, (uvec4)vec_swizzle(value, LANE_U, LANE_V, LANE_Q, LANE_Q));
	out += 4;
	if (shaded) {
		const struct lod_plane *color = &prim->planes.color;
		float clear = fog ? lod_plane_value(&prim->extra, x[0], y[0])[LANE_FOG] : 0;

		vec_store(out, (uvec4)((color->at + color->dx * x + color->dy * y + 0.5f) *
				       (1.0f / GLINT_DELTA_FULL_COLOR)));
		out[4] = float_bits(clear * (1.0f / 255));
		out += 5;
	}
	vec_store3(out, (uvec4)vec_shuffle(place, value, 0, 1, 4 + LANE_Z, 4 + LANE_Z));

	return out + 3;
}

/* One depth all over may be a whole number, which scaling it to 1 could round down. */
static __always_inline struct lod_plane glint_delta_plane(const struct prim *prim,
							  const struct glint_run *run)
{
	struct lod_plane tex = lod_projective(&prim->planes.tex, run->scale, run->wraps);

	if (unlikely(tex.dx[LANE_Z] == 0 && tex.dy[LANE_Z] == 0))
		tex.at[LANE_Z] = 0.5f - (float)ceil_int(-tex.at[LANE_Z]);

	return tex;
}

static __always_inline u32 *glint_delta(u32 *restrict out, const struct prim *prim,
					const struct glint_run *run, bool shaded)
{
	const struct lod_plane tex = glint_delta_plane(prim, run);
	const vec4 x = prim->shape.x - prim->planes.x, y = prim->shape.y - prim->planes.y;
	const vec4 xs = prim->shape.x + GLINT_DELTA_CENTRE, ys = prim->shape.y + GLINT_DELTA_CENTRE;
	const vec4 values[] = {
		tex.at + tex.dx * vec_lane(x, 0) + tex.dy * vec_lane(y, 0),
		tex.at + tex.dx * vec_lane(x, 1) + tex.dy * vec_lane(y, 1),
		tex.at + tex.dx * vec_lane(x, 2) + tex.dy * vec_lane(y, 2),
	};
	vec4 most = vec_max(vec_max(vec_abs(values[0]), vec_abs(values[1])), vec_abs(values[2]));
	vec4 scale = vec_fill_scale(vec_max(vec_swizzle(most, LANE_U, LANE_V, LANE_Q, LANE_Q),
					    vec_splat(0x1p-20f))) * DELTA_ST_SCALE;

	scale = vec_shuffle(scale, vec_splat(1.0f / GLINT_DELTA_FULL_Z), 0, 1, 6, 3);
#define VERTEX(n) \
	glint_vertex(out, GLINT_VERTEX_PACKET(n, shaded ? GLINT_VERTEX_RED : GLINT_VERTEX_X), \
		     prim, shaded, run->fog, values[n] * scale, \
		     vec_shuffle(xs, ys, n, 4 + (n), 0, 0), vec_lane(x, n), vec_lane(y, n))
	out = VERTEX(0);
	out = VERTEX(1);
	out = VERTEX(2);
#undef VERTEX
	out[0] = GLINT_TRIANGLE;
	out[1] = run->command;

	return out + 2;
}

static __always_inline bool glint_suits_delta(const struct lod_shape *shape)
{
	return shape->whole && shape->y[ROW_END] - shape->y[ROW_TOP] <= GLINT_DELTA_HEIGHT;
}

static __always_inline void glint_emit_on(const struct mipless_target *target,
					  const struct prim *const *prims, unsigned int count,
					  bool delta)
{
	struct stream *stream = &target->device->stream;
	struct glint_edges edges[CHIP_BATCH];
	struct glint_run run = { 0 };
	u32 *out = stream->next;

	/* A loop of its own, so that the next does not wait for the divisions. */
	for (unsigned int i = 0; i < count && !delta; i++)
		edges[i] = glint_edges(&prims[i]->shape);

	for (unsigned int i = 0; i < count; i++) {
		const struct prim *prim = prims[i];

		if (unlikely(material_differs(&prim->material, &run.material) ||
			     !stream_has_room(stream, out, TRIANGLE_WORDS))) {
			stream->next = out;
			glint_bind(target, &prim->material, TRIANGLE_WORDS, &run);
			out = stream->next;
		}

		if (delta && glint_suits_delta(&prim->shape)) {
			out = run.colored || run.fog ? glint_delta(out, prim, &run, true) :
						       glint_delta(out, prim, &run, false);
			continue;
		}
		if (delta)
			edges[i] = glint_edges(&prim->shape);
		out = glint_trapezoids(out, prim, &edges[i], &run);
	}
	stream->next = out;
}

void SIMD_NAME(glint_emit)(const struct mipless_target *target, const struct prim *const *prims,
			   unsigned int count)
{
	if (target->device->chip->grid)
		glint_emit_on(target, prims, count, true);
	else
		glint_emit_on(target, prims, count, false);
}
