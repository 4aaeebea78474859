// SPDX-License-Identifier: MIT
/* ATI Rage IIc triangles: two trapezoids, which the long edge leads. */

#include "lib/device.h"
#include "lod/edge.h"
#include "rage2c.h"
#include "rage2c_fit.h"

#define PLANE(reg)	(((reg) - RAGE2C_RED) / 4)
#define EDGE(reg)	(((reg) - RAGE2C_LEAD_ERR) / 4)

#define ST_ONE		((float)BIT(RAGE2C_ST_BITS))
#define COLOR_ONE	((float)BIT(RAGE2C_COLOR_POINT))
#define DEPTH_ONE	((float)BIT(RAGE2C_DEPTH_POINT))

/* What triangles of one material share. */
struct rage2c_run {
	float bias;	/* makes the chip's truncations roundings */
	struct material material;
	bool colored;
	bool fog;
};

struct rage2c_walk {
	/* By EDGE_*: error, increment, decrement, and the launch word or the start. */
	uvec4 edges[3];
	uvec4 directions;
	float x;	/* the first pixel on the leading edge */
	float y;
	float way;	/* that the leading edge goes */
	float loss;	/* half of what the widest span loses by going the other way */
};

/* S and T in the registers' units, about their centre. Lanes are as in struct rage2c_fit. */
struct rage2c_quadratic {
	vec4 centre;
	vec4 value;
	vec4 steps;
	vec4 curve;
	vec4 twist;
};

static __always_inline void rage2c_walk_init(struct rage2c_walk *walk, const struct prim *prim,
					     const struct lod_tops *tops)
{
	const uvec4 launch = { RAGE2C_LAUNCH_BOTH, RAGE2C_LAUNCH_BOTH };
	const struct lod_shape *shape = &prim->shape;
	const struct lod_steppers steppers = lod_steppers_from(tops);
	const ivec4 none = { 0 }, lead_left = vec_lane(steppers.leftwards, EDGE_LONG);
	const bool against = (lead_left[0] & 1) == shape->long_on_left;
	/* Leftwards, a span has the pixel under its leading edge too. */
	ivec4 x = steppers.x - !shape->long_on_left;
	ivec4 rows = vec_swizzle(shape->rows, ROW_MIDDLE, ROW_END, ROW_TOP, ROW_TOP) -
		     vec_shuffle(shape->rows, none, ROW_TOP, ROW_MIDDLE, 4, 4);
	uvec4 last = ((uvec4)x << 16 & RAGE2C_LAUNCH_TRAIL_X) | (uvec4)rows | launch;
	uvec4 error = (uvec4)steppers.error, inc = (uvec4)steppers.step,
	      dec = (uvec4)-steppers.unit;
	uvec4 front = vec_shuffle(error, inc, 0, 4, 1, 5),
	      back = vec_shuffle(dec, last, 0, 4, 1, 5);

	walk->edges[EDGE_UPPER] = vec_shuffle(front, back, 0, 1, 4, 5);
	walk->edges[EDGE_LOWER] = vec_shuffle(front, back, 2, 3, 6, 7);
	walk->edges[EDGE_LONG] = vec_shuffle(vec_shuffle(error, inc, 2, 6, 3, 7),
					     vec_shuffle(dec, last, 2, 6, 3, 7), 0, 1, 4, 5);
	walk->directions = ((uvec4)~steppers.leftwards & RAGE2C_TRAIL_RIGHT) |
			   ((uvec4)~lead_left & RAGE2C_LEAD_RIGHT) |
			   (RAGE2C_DOWN | shape->long_on_left * RAGE2C_FILL_RIGHT);
	walk->x = (float)x[EDGE_LONG];
	walk->y = (float)shape->rows[ROW_TOP];
	walk->way = (float)(lead_left[0] | 1);
	walk->loss = shape->width * (float)(against * RAGE2C_ST_GRAIN) / 2;
}

static __always_inline vec4 swap_axes(vec4 steps)
{
	return vec_swizzle(steps, 2, 3, 0, 1);
}

static __always_inline void rage2c_quadratic_init(struct rage2c_quadratic *quadratic,
						  const struct prim *prim)
{
	const struct image *image = prim->material.image;
	const vec4 scale = vec_swizzle(image->texels, 0, 1, 0, 1) * (float)rage2c_texel(image);
	struct rage2c_fit fit;
	vec4 steps, mixed;

	if (likely(prim->easy))
		rage2c_fit_plain(&fit, prim);
	else
		rage2c_fit_init(&fit, prim);
	steps = fit.steps * scale;
	mixed = steps * swap_axes(fit.w_steps);

	quadratic->centre = vec_swizzle(fit.centre, 0, 0, 1, 1);
	quadratic->value = fit.value * scale;
	quadratic->steps = steps * fit.w;
	/* The rest follows from these as rounded, so that their error is least at the centre. */
	quadratic->curve = vec_float(vec_round(steps * (fit.w_steps + fit.w_steps)));
	quadratic->twist = vec_float(vec_round(mixed + swap_axes(mixed)));
}

static __always_inline void rage2c_write_coordinates(u32 *out,
						     const struct rage2c_quadratic *quadratic,
						     const struct rage2c_walk *walk,
						     const struct rage2c_run *run)
{
	const vec4 way = { walk->way, walk->way, 1, 1 };
	const vec4 first_pixel = { walk->x, walk->x, walk->y, walk->y };
	const vec4 to_start = first_pixel - quadratic->centre;
	const vec4 at_start = quadratic->steps + quadratic->curve * to_start +
			      quadratic->twist * swap_axes(to_start);
	const ivec4 curve = vec_round(quadratic->curve);
	const ivec4 cross = vec_round(quadratic->twist * walk->way);
	vec4 start = (quadratic->steps + at_start) * (to_start * 0.5f);
	ivec4 first, ends, front, back;

	/* Whole repeats would overflow. Half a grain makes the chip's truncation a rounding. */
	start = quadratic->value + (start + swap_axes(start));
	start -= vec_float(vec_round(start * (1 / ST_ONE))) * ST_ONE;
	ends = vec_round(start + (walk->loss + run->bias));
	first = vec_round(at_start * way + (quadratic->curve + RAGE2C_ST_GRAIN) * 0.5f);

	/* Six words of S, then six of T. */
	front = vec_shuffle(cross, first, 0, 4, 1, 5);
	back = vec_shuffle(first, ends, 2, 6, 3, 7);
	vec_store(out, (uvec4)vec_shuffle(curve, front, 0, 2, 4, 5));
	vec_store(out + 4, (uvec4)vec_shuffle(back, curve, 0, 1, 5, 7));
	vec_store(out + 8, (uvec4)vec_shuffle(front, back, 2, 3, 6, 7));
}

/* The chip's words for four planes. They wrap, so a start outside the range does no harm. */
struct rage2c_planes {
	ivec4 dx, dy, start;
};

static __always_inline struct rage2c_planes rage2c_planes(const struct prim *prim,
							  const struct lod_plane *plane,
							  const struct rage2c_walk *walk,
							  float one, float bias)
{
	vec4 start = lod_plane_value(plane, walk->x - prim->planes.x, walk->y - prim->planes.y);

	return (struct rage2c_planes){
		.dx = vec_round(plane->dx * (walk->way * one)),
		.dy = vec_round(plane->dy * one),
		.start = vec_round((start + bias) * one),
	};
}

static __always_inline void rage2c_write_plane(u32 *out, const struct rage2c_planes *planes,
					       int lane)
{
	out[RAGE2C_DX] = planes->dx[lane];
	out[RAGE2C_DY] = planes->dy[lane];
	out[RAGE2C_START] = planes->start[lane];
}

static __always_inline void rage2c_write_shading(u32 *out, const struct prim *prim,
						 const struct rage2c_walk *walk,
						 const struct rage2c_run *run)
{
	struct rage2c_planes planes = { 0 };
	ivec4 low, high;

	if (run->colored)
		planes = rage2c_planes(prim, &prim->planes.color, walk, COLOR_ONE, 0.5f);
	low = vec_shuffle(planes.dx, planes.dy, 0, 4, 1, 5);
	high = vec_shuffle(planes.dx, planes.dy, 2, 6, 3, 7);
	vec_store3(&out[PLANE(RAGE2C_RED)], (uvec4)vec_shuffle(low, planes.start, 0, 1, 4, 4));
	vec_store3(&out[PLANE(RAGE2C_GREEN)], (uvec4)vec_shuffle(low, planes.start, 2, 3, 5, 5));
	vec_store3(&out[PLANE(RAGE2C_BLUE)], (uvec4)vec_shuffle(high, planes.start, 0, 1, 6, 6));
	vec_store3(&out[PLANE(RAGE2C_ALPHA)], (uvec4)vec_shuffle(high, planes.start, 2, 3, 7, 7));

	if (unlikely(run->fog)) {
		planes = rage2c_planes(prim, &prim->extra, walk, COLOR_ONE, 0.5f);
		rage2c_write_plane(&out[PLANE(RAGE2C_ALPHA)], &planes, LANE_FOG);
	}

	planes = rage2c_planes(prim, &prim->planes.tex, walk, DEPTH_ONE, 0);
	rage2c_write_plane(&out[PLANE(RAGE2C_DEPTH)], &planes, LANE_Z);
}

/* Both halves are always written, and the pointer moves over those that have rows. */
static __always_inline u32 *rage2c_triangle(u32 *restrict begin, const struct prim *prim,
					    const struct rage2c_walk *walk,
					    const struct rage2c_quadratic *quadratic,
					    const struct rage2c_run *run)
{
	const ivec4 rows = prim->shape.rows;
	const bool upper = rows[ROW_TOP] < rows[ROW_MIDDLE],
		   lower = rows[ROW_MIDDLE] < rows[ROW_END];
	const int first = upper ? EDGE_UPPER : EDGE_LOWER;
	u32 *out = begin;

	if (likely(run->material.image)) {
		*out++ = RAGE2C_PACKET_ST;
		rage2c_write_coordinates(out, quadratic, walk, run);
		out += RAGE2C_ST_WORDS;
	}

	*out++ = RAGE2C_PACKET_SHADE;
	rage2c_write_shading(out, prim, walk, run);
	out += RAGE2C_SHADE_WORDS;

	*out++ = RAGE2C_PACKET_EDGES;
	vec_store3(&out[EDGE(RAGE2C_LEAD_ERR)], walk->edges[EDGE_LONG]);
	out[EDGE(RAGE2C_DIRECTIONS)] = walk->directions[first];
	out[EDGE(RAGE2C_LEAD_START)] = walk->edges[EDGE_LONG][3];
	vec_store(&out[EDGE(RAGE2C_TRAIL_ERR)], walk->edges[first]);
	out += RAGE2C_EDGE_WORDS;

	out[0] = RAGE2C_PACKET_TURN;
	out[1] = walk->directions[EDGE_LOWER];
	out[2] = RAGE2C_PACKET_TRAIL;
	vec_store(&out[3], walk->edges[EDGE_LOWER]);

	return rows[ROW_TOP] < rows[ROW_END] ? out + (size_t)(upper & lower) * RAGE2C_LOWER_WORDS :
					       begin;
}

static void rage2c_bind(const struct mipless_target *target, struct material material,
			struct rage2c_run *run)
{
	const struct image *image = material.image;

	mach64_bind(target, &material, RAGE2C_TRIANGLE_WORDS);
	run->material = material;
	run->colored = material.pass->colored;
	run->fog = material.pass->fog;
	if (!image)
		return;

	/* Bilinear weights are truncated to eighths of a texel. */
	run->bias = material.pass->units[0].linear ? (float)rage2c_texel(image) / 16 :
						     RAGE2C_ST_GRAIN / 2.0f;
}

static void rage2c_emit_whole(const struct mipless_target *target, const struct prim *const *prims,
			      unsigned int count)
{
	struct stream *stream = &target->device->stream;
	struct rage2c_quadratic quadratics[CHIP_BATCH];
	struct rage2c_walk walks[CHIP_BATCH];
	struct lod_tops tops[CHIP_BATCH];
	struct rage2c_run run = { 0 };
	u32 *out = stream->next;

	/* Short loops let the processor overlap many triangles' long chains of results. */
	for (unsigned int i = 0; i < count; i++)
		tops[i] = lod_tops(&prims[i]->shape);
	for (unsigned int i = 0; i < count; i++)
		rage2c_walk_init(&walks[i], prims[i], &tops[i]);
	for (unsigned int i = 0; i < count; i++)
		if (likely(prims[i]->material.image))
			rage2c_quadratic_init(&quadratics[i], prims[i]);

	for (unsigned int i = 0; i < count; i++) {
		const struct material *material = &prims[i]->material;

		if (unlikely(!i || material->pass != run.material.pass ||
			     material->image != run.material.image ||
			     !stream_has_room(stream, out, RAGE2C_TRIANGLE_WORDS))) {
			stream->next = out;
			rage2c_bind(target, *material, &run);
			out = stream->next;
		}
		out = rage2c_triangle(out, prims[i], &walks[i], &quadratics[i], &run);
	}
	stream->next = out;
}

void SIMD_NAME(rage2c_emit)(const struct mipless_target *target, const struct prim *const *prims,
			    unsigned int count)
{
	const struct rage2c *rage2c = target->device->chip_state;

	if (likely(!rage2c->restarts)) {
		rage2c_emit_whole(target, prims, count);
		return;
	}

	for (unsigned int i = 0; i < count; i++) {
		struct prim upper = *prims[i], lower = upper;

		upper.shape.rows[ROW_END] = upper.shape.rows[ROW_MIDDLE];
		lower.shape.rows[ROW_TOP] = lower.shape.rows[ROW_MIDDLE];
		rage2c_emit_whole(target, (const struct prim *[]){ &upper, &lower }, 2);
	}
}
