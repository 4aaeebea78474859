// SPDX-License-Identifier: MIT
/* 3dfx Voodoo Graphics triangles. Its float registers take the planes much as they are. */

#include "lib/device.h"
#include "voodoo.h"

#define AT(reg)		(((reg) - VOODOO_VERTICES) / 4)
#define PARAMETERS	AT(VOODOO_TRIANGLE)
/* Q is at most 3, and W must stay under 2. */
#define W_ONE		0.625f
#define W_LEAST		0x1p-14f
#define EVEN_STEP	0x1p-6f

/* From texture coordinates, depth and Q to the chip's S, T, depth and W. */
struct voodoo_mapping {
	vec4 scale;
	vec4 period;	/* 0 for an axis that does not wrap */
	vec4 per_period;
};

/* What triangles of one material share. */
struct voodoo_run {
	struct material material;
	struct voodoo_mapping mappings[VOODOO_UNITS];
	bool colored;
	bool alpha;
	bool chain;
	bool extras;
	bool two_steps;
};

/* The first corner from the planes' origin, and the other two from the first. */
struct voodoo_corners {
	vec4 x, y;
	vec4 bx, by, cx, cy;
};

static __always_inline struct voodoo_mapping voodoo_map(const struct image *image,
							const struct pass_unit *unit)
{
	vec4 period = { 0 }, per_period = { 0 };
	float span;

	if (!image)
		return (struct voodoo_mapping){ .scale = { 0, 0, 1, W_ONE } };

	for (int i = 0; i < 2; i++) {
		if (unit->clamp & BIT(i))
			continue;
		period[i] = image->key.mirror & BIT(i) ? 2 : 1;
		per_period[i] = image->key.mirror & BIT(i) ? 0.5f : 1;
	}

	span = (float)(256 >> maxi(image->log2[0], image->log2[1])) * W_ONE;
	return (struct voodoo_mapping){
		.scale = { image->texels[0] * span, image->texels[1] * span, 1, W_ONE },
		.period = period,
		.per_period = per_period,
	};
}

static __always_inline void voodoo_run_init(struct voodoo_run *run, const struct voodoo *voodoo,
					    const struct material *material)
{
	const struct pass *pass = material->pass;

	run->material = *material;
	run->mappings[0] = voodoo_map(material->image, pass->units);
	if (pass->second_unit)
		run->mappings[1] = voodoo_map(material->image1, pass->units + 1);
	run->colored = pass->colored;
	run->alpha = pass_blends(pass) || pass->alpha_test != MIPLESS_ALWAYS;
	run->chain = material->image && pass->units[0].chain;
	run->extras = pass->fog || pass->second_unit;
	run->two_steps = !voodoo->two_units && material->image && voodoo_trilinear(pass->units);
}

/* Whole repeats are dropped: the chip's level errs by the coordinate times W's gradient. */
static __always_inline struct lod_plane voodoo_texture_plane(const struct lod_plane *tex,
							     const struct voodoo_mapping *mapping,
							     const struct voodoo_corners *corners)
{
	vec4 repeats = vec_float(vec_round(tex->at * mapping->per_period));
	vec4 at = tex->at - repeats * mapping->period;
	vec4 st = vec_shuffle(at, vec_splat(0), 0, 1, 4, 5);
	vec4 dx = (tex->dx + st * vec_lane(tex->dx, LANE_Q)) * mapping->scale;
	vec4 dy = (tex->dy + st * vec_lane(tex->dy, LANE_Q)) * mapping->scale;

	at = at * mapping->scale + dx * corners->x + dy * corners->y;

	return (struct lod_plane){ at, dx, dy };
}

/*
 * The level is the logarithm of S and T's longer step, less that of W. 86Box
 * halves the first and takes 3 off, which is right at EVEN_STEP. Scale to that.
 */
static __always_inline vec4 voodoo_even_step(const struct lod_plane *plane)
{
	vec4 across = plane->dx * plane->dx, down = plane->dy * plane->dy;
	float step = maxf(across[LANE_U] + across[LANE_V], down[LANE_U] + down[LANE_V]);
	float scale = maxf(EVEN_STEP / sqrtf(maxf(step, EVEN_STEP * EVEN_STEP)), W_LEAST);

	return (vec4){ scale, scale, 1, scale };
}

static __always_inline struct lod_plane voodoo_scaled(struct lod_plane plane, vec4 scale)
{
	return (struct lod_plane){ plane.at * scale, plane.dx * scale, plane.dy * scale };
}

static __always_inline struct lod_plane voodoo_at_corner(const struct lod_plane *plane,
							 const struct voodoo_corners *corners)
{
	return (struct lod_plane){
		plane->at + plane->dx * corners->x + plane->dy * corners->y, plane->dx, plane->dy,
	};
}

/* The iterators wrap, and snapping can carry a corner's value out of their range. */
static __always_inline void voodoo_confine(struct lod_plane *plane,
					   const struct voodoo_corners *corners, vec4 low,
					   vec4 high)
{
	vec4 a = plane->at;
	vec4 b = a + plane->dx * corners->bx + plane->dy * corners->by;
	vec4 c = a + plane->dx * corners->cx + plane->dy * corners->cy;
	u32 outside = vec_unless_ge(vec_min(a, vec_min(b, c)), low) |
		      vec_unless_ge(high, vec_max(a, vec_max(b, c)));
	vec4 area, dx, dy;

	if (likely(!outside))
		return;

	area = corners->bx * corners->cy - corners->cx * corners->by;
	a = vec_min(vec_max(a, low), high);
	b = (vec_min(vec_max(b, low), high) - a) / area;
	c = (vec_min(vec_max(c, low), high) - a) / area;
	dx = b * corners->cy - c * corners->by;
	dy = c * corners->bx - b * corners->cx;

	/* The last lane may be depth, which must not be rounded anew for a colour's sake. */
	if (!(outside & BIT(3))) {
		dx[3] = plane->dx[3];
		dy[3] = plane->dy[3];
	}
	*plane = (struct lod_plane){ a, dx, dy };
}

static u32 *voodoo_write_extras(u32 *out, const struct prim *prim, const struct voodoo_run *run,
				const struct voodoo_corners *corners, vec4 scale)
{
	const struct lod_plane *tex = &prim->planes.tex, *extra = &prim->extra;
	struct lod_plane plane;

	if (run->material.pass->second_unit) {
		plane.at = vec_shuffle(extra->at, tex->at, LANE_U1, LANE_V1, 6, 7);
		plane.dx = vec_shuffle(extra->dx, tex->dx, LANE_U1, LANE_V1, 6, 7);
		plane.dy = vec_shuffle(extra->dy, tex->dy, LANE_U1, LANE_V1, 6, 7);
		plane = voodoo_texture_plane(&plane, &run->mappings[1], corners);
		plane = voodoo_scaled(plane, scale);
		*out++ = VOODOO_PACKET(VOODOO_UNIT1_PLANES, VOODOO_UNIT1_PLANES_WORDS);
		for (int i = 0; i < 2; i++) {
			out[i] = float_bits(plane.at[i]);
			out[i + 2] = float_bits(plane.dx[i]);
			out[i + 4] = float_bits(plane.dy[i]);
		}
		out += VOODOO_UNIT1_PLANES_WORDS;
	}

	if (run->material.pass->fog) {
		plane.at = vec_lane(extra->at, LANE_FOG) * (1.0f / 255);
		plane.dx = vec_lane(extra->dx, LANE_FOG) * (1.0f / 255);
		plane.dy = vec_lane(extra->dy, LANE_FOG) * (1.0f / 255);
		plane = voodoo_at_corner(&plane, corners);
		/* A negative W counts as no fog at all. */
		voodoo_confine(&plane, corners, vec_splat(0x1p-10f), vec_splat(1.5f));
		*out++ = VOODOO_PACKET(VOODOO_FOG_PLANE, VOODOO_FOG_PLANE_WORDS);
		*out++ = float_bits(plane.at[0]);
		*out++ = float_bits(plane.dx[0]);
		*out++ = float_bits(plane.dy[0]);
	}

	*out++ = VOODOO_PACKET(VOODOO_FLOAT(VOODOO_TRIANGLE), 1);
	return out;
}

static __always_inline void voodoo_write_planes(u32 *out, vec4 rgbz, vec4 color, vec4 tex)
{
	vec_store(out, (uvec4)rgbz);
	vec_store(out + VOODOO_ALPHA, (uvec4)vec_shuffle(color, tex, LANE_A, 4 + LANE_U, 4 + LANE_V,
							 4 + LANE_Q));
}

static __always_inline u32 *voodoo_triangle(u32 *restrict out, const struct prim *prim,
					    const struct voodoo_run *run)
{
	const vec4 x = prim->shape.x, y = prim->shape.y;
	const vec4 across = x - vec_lane(x, 0), down = y - vec_lane(y, 0);
	const struct voodoo_corners corners = {
		vec_splat(x[0] - prim->planes.x), vec_splat(y[0] - prim->planes.y),
		vec_lane(across, 1), vec_lane(down, 1), vec_lane(across, 2), vec_lane(down, 2),
	};
	struct lod_plane tex = voodoo_texture_plane(&prim->planes.tex, run->mappings, &corners);
	struct lod_plane color = { 0 }, rgbz;
	vec4 scale = vec_splat(1);

	if (unlikely(run->chain)) {
		scale = voodoo_even_step(&tex);
		tex = voodoo_scaled(tex, scale);
	}
	if (run->colored) {
		color = voodoo_at_corner(&prim->planes.color, &corners);
		color.at += 0.5f;
		if (unlikely(run->alpha))
			voodoo_confine(&color, &corners, vec_splat(-0.5f), vec_splat(256.5f));
	}
	rgbz.at = vec_shuffle(color.at, tex.at, LANE_R, LANE_G, LANE_B, 4 + LANE_Z);
	rgbz.dx = vec_shuffle(color.dx, tex.dx, LANE_R, LANE_G, LANE_B, 4 + LANE_Z);
	rgbz.dy = vec_shuffle(color.dy, tex.dy, LANE_R, LANE_G, LANE_B, 4 + LANE_Z);
	voodoo_confine(&rgbz, &corners, vec_splat(-0.5f), (vec4){ 256.5f, 256.5f, 256.5f, 65536 });

	*out++ = VOODOO_PACKET(VOODOO_FLOAT(VOODOO_VERTICES), PARAMETERS + !run->extras);
	vec_store(out, (uvec4)(vec_shuffle(x, y, 0, 4, 1, 5) + 0.5f));
	vec_store(out + 4, (uvec4)(vec_shuffle(x, y, 2, 6, 3, 7) + 0.5f));
	voodoo_write_planes(out + AT(VOODOO_START(0)), rgbz.at, color.at, tex.at);
	voodoo_write_planes(out + AT(VOODOO_DX(0)), rgbz.dx, color.dx, tex.dx);
	voodoo_write_planes(out + AT(VOODOO_DY(0)), rgbz.dy, color.dy, tex.dy);
	out += PARAMETERS;

	if (unlikely(run->extras)) {
		const struct voodoo_corners copy = corners;

		out = voodoo_write_extras(out, prim, run, &copy, scale);
	}
	*out++ = float_bits(1) | (prim->shape.long_on_left ? 0 : VOODOO_TRIANGLE_LEFT);

	return out;
}

/* Both steps before the next triangle, which may lie over this one. */
static void voodoo_emit_steps(const struct mipless_target *target, const struct prim *prim,
			      const struct voodoo_run *run)
{
	struct stream *stream = &target->device->stream;

	for (enum voodoo_step step = VOODOO_COARSE; step <= VOODOO_FINE; step++)
		if (voodoo_bind(target, &prim->material, step))
			stream->next = voodoo_triangle(stream->next, prim, run);
	target->device->stats.triangles_out++;
}

void SIMD_NAME(voodoo_emit)(const struct mipless_target *target, const struct prim *const *prims,
			    unsigned int count)
{
	struct stream *stream = &target->device->stream;
	struct voodoo_run run = { 0 };
	u32 *out = stream->next;

	for (unsigned int i = 0; i < count; i++) {
		const struct prim *prim = prims[i];

		if (unlikely(material_differs(&prim->material, &run.material) ||
			     !stream_has_room(stream, out, VOODOO_MOST_WORDS))) {
			bool bound = false;

			stream->next = out;
			voodoo_run_init(&run, target->device->chip_state, &prim->material);
			if (run.two_steps)
				voodoo_emit_steps(target, prim, &run);
			else
				bound = voodoo_bind(target, &prim->material, VOODOO_ONLY);
			out = stream->next;
			if (!bound) {
				run.material.pass = NULL;
				continue;
			}
		}
		out = voodoo_triangle(out, prim, &run);
	}
	stream->next = out;
}
