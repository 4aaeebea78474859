// SPDX-License-Identifier: MIT
/* ATI Rage Pro triangles: the planes, sampled at three corners. */

#include "lib/device.h"
#include "ragepro.h"

#define PACKET_WORDS	(1 + RAGEPRO_VERTEX_WORDS)
/* Snapping can take a corner past the horizon. */
#define LEAST_Q		0x1p-20f

/* What triangles of one material share. */
struct ragepro_run {
	vec4 scale;		/* of s and t */
	vec4 wraps;		/* 1 for each of them whose whole repeats can go */
	struct material material;
	bool colored;
	bool fog;
	bool chain;
};

static __always_inline void ragepro_run_init(struct ragepro_run *run,
					     const struct material *material)
{
	const struct pass *pass = material->pass;

	run->material = *material;
	run->scale = material->image ? image_scale(material->image) : (vec4){ 0, 0, 1, 1 };
	run->wraps = (vec4){ !(pass->units[0].clamp & BIT(0)), !(pass->units[0].clamp & BIT(1)) };
	run->colored = pass->colored;
	run->fog = pass->fog;
	run->chain = pass->units[0].chain;
}

static __always_inline u32 ragepro_argb(vec4 rgba)
{
	return vec_to_bytes(vec_swizzle(rgba, LANE_B, LANE_G, LANE_R, LANE_A));
}

static __always_inline void ragepro_vertex(u32 *out, const struct prim *prim,
					   const struct ragepro_run *run,
					   const struct lod_plane *plane, vec4 x, vec4 y)
{
	const struct lod_plane *color = &prim->planes.color;
	vec4 value = plane->at + plane->dx * x + plane->dy * y;

	value[LANE_Q] = maxf(value[LANE_Q], LEAST_Q);
	if (unlikely(run->chain))
		value /= vec_shuffle(value, vec_splat(1), LANE_Q, LANE_Q, 4, 4);
	vec_store3(&out[RAGEPRO_S], (uvec4)vec_swizzle(value, LANE_U, LANE_V, LANE_Q, LANE_Q));
	out[RAGEPRO_SPECULAR] = 0;
	if (unlikely(run->fog)) {
		float fog = lod_plane_value(&prim->extra, x[0], y[0])[LANE_FOG];

		out[RAGEPRO_SPECULAR] = (u32)lrintf(clampf(fog, 0, 255)) << 24;
	}
	out[RAGEPRO_Z] = (u32)lrintf(clampf(value[LANE_Z], 0, 65535) * 0x1p15f) << 1;
	out[RAGEPRO_ARGB] = run->colored ? ragepro_argb(color->at + color->dx * x + color->dy * y) :
					   ~0U;
}

static __always_inline u32 *ragepro_triangle(u32 *restrict out, const struct prim *prim,
					     const struct ragepro_run *run)
{
	const struct lod_plane plane = lod_projective(&prim->planes.tex, run->scale, run->wraps);
	const vec4 x = prim->shape.x - prim->planes.x, y = prim->shape.y - prim->planes.y;
	/* The chip's pixel centres are at halves. */
	const ivec4 xs = vec_round(prim->shape.x * RAGEPRO_GRID) + RAGEPRO_GRID / 2;
	const ivec4 ys = vec_round(prim->shape.y * RAGEPRO_GRID) + RAGEPRO_GRID / 2;
	const uvec4 xy = (uvec4)xs << 16 | ((uvec4)ys & 0xffff);
	const s32 area = (xs[0] - xs[2]) * (ys[1] - ys[2]) - (ys[0] - ys[2]) * (xs[1] - xs[2]);

	if (unlikely(!area))
		return out;

#define VERTEX(n) do { \
	out[0] = RAGEPRO_VERTEX_PACKET(n); \
	ragepro_vertex(out + 1, prim, run, &plane, vec_lane(x, n), vec_lane(y, n)); \
	out[1 + RAGEPRO_X_Y] = xy[n]; \
	out += PACKET_WORDS; \
} while (0)
	VERTEX(0);
	VERTEX(1);
	VERTEX(2);
#undef VERTEX
	*out++ = float_bits(RAGEPRO_GRID * RAGEPRO_GRID / (float)area);

	return out;
}

void SIMD_NAME(ragepro_emit)(const struct mipless_target *target, const struct prim *const *prims,
			     unsigned int count)
{
	struct stream *stream = &target->device->stream;
	struct ragepro_run run = { 0 };

	for (const struct prim *const *end = prims + count; prims < end; prims++) {
		const struct material *material = &(*prims)->material;

		if (unlikely(material_differs(material, &run.material) ||
			     !stream_has_room(stream, stream->next, RAGEPRO_PRIM_WORDS))) {
			if (!mach64_rebind(target->device, &run.material, material,
					   RAGEPRO_PRIM_WORDS))
				ragepro_bind(target, material);
			ragepro_run_init(&run, material);
		}
		/* The setup engine draws whole triangles, so a dithered row needs the scissor. */
		if (unlikely(material->phase))
			mach64_set_rows(stream, target->device->chip_state,
					(*prims)->shape.rows[ROW_TOP],
					(*prims)->shape.rows[ROW_END]);
		stream->next = ragepro_triangle(stream->next, *prims, &run);
	}
}
