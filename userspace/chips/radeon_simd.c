// SPDX-License-Identifier: MIT
/* Radeon triangles: the planes, sampled at three corners, as floats. */

#include "lib/device.h"
#include "radeon.h"

/* Snapping can take a corner past the horizon. */
#define LEAST_Q		0x1p-20f

/* What a vertex has besides its position and colour. */
struct radeon_layout {
	unsigned int coords;
	bool fog;
	bool second_unit;
};

/* How a unit's s, t and r go to the chip. Whole periods are dropped, for precision. */
struct radeon_mapping {
	vec4 scale;
	vec4 period;
	vec4 per_period;
};

static __always_inline struct radeon_mapping radeon_map(const struct pass_unit *unit,
							const struct image *image)
{
	/* The chip would count t in a 1D texture's level. */
	struct radeon_mapping mapping = {
		.scale = { 1, image->texture->type != MIPLESS_TEXTURE_1D, 1 },
	};

	for (int i = 0; i < 3 && !radeon_is_cube(image); i++) {
		mapping.period[i] = 2;
		mapping.per_period[i] = unit->clamp & BIT(i) ? 0 : 0.5f;
	}

	return mapping;
}

static __always_inline vec4 radeon_reduce(const struct radeon_mapping *mapping, vec4 at)
{
	return at - vec_float(vec_round(at * mapping->per_period)) * mapping->period;
}

static __always_inline u32 *radeon_triangle(u32 *restrict out, const struct prim *prim,
					    const struct radeon_mapping *mappings, bool colored,
					    struct radeon_layout layout)
{
	const struct lod_planes *planes = &prim->planes;
	const struct lod_plane *extra = &prim->extra;
	const vec4 dx = prim->shape.x - planes->x, dy = prim->shape.y - planes->y;
	/* The chip's pixel centres are at halves. */
	const vec4 x = prim->shape.x + 0.5f, y = prim->shape.y + 0.5f;
	const vec4 origin = vec_shuffle(vec_splat(0), planes->tex.at, 0, 1, 6, 7);
	const vec4 low = { -INFINITY, -INFINITY, 0, LEAST_Q };
	const vec4 high = { INFINITY, INFINITY, UINT16_MAX, INFINITY };
	vec4 at = planes->tex.at, at1 = { 0 };

	if (layout.coords == 3)
		at[2] = extra->at[LANE_P];
	if (layout.coords)
		at = radeon_reduce(&mappings[0], at);
	if (layout.second_unit)
		at1 = radeon_reduce(&mappings[1],
				    vec_shuffle(extra->at, at1, LANE_U1, LANE_V1, 4, 4));

#pragma GCC unroll 3
	for (int i = 0; i < 3; i++) {
		vec4 tex = origin + planes->tex.dx * dx[i] + planes->tex.dy * dy[i];
		vec4 more = { 0 }, q;

		tex = vec_min(vec_max(tex, low), high);
		q = vec_lane(tex, LANE_Q);
		if (layout.fog || layout.second_unit || layout.coords == 3)
			more = extra->dx * dx[i] + extra->dy * dy[i];

		vec_store(out, (uvec4)((vec4){ x[i], y[i], tex[LANE_Z], tex[LANE_Q] } *
				       (vec4){ 1, 1, 0x1p-16f, 1 }));
		out += 4;
		*out++ = colored ? vec_to_bytes(lod_plane_value(&planes->color, dx[i], dy[i])) :
				   ~0U;
		if (layout.fog)
			*out++ = (u32)lrintf(clampf(extra->at[LANE_FOG] + more[LANE_FOG], 0, 255))
				 << 24;
		if (layout.coords == 3)
			tex[2] = more[LANE_P];
		if (layout.coords)
			vec_store3(out, (uvec4)((at + tex / q) * mappings[0].scale));
		out += layout.coords;
		if (layout.second_unit) {
			vec_store3(out, (uvec4)((at1 + more / q) * mappings[1].scale));
			out += 2;
		}
	}

	return out;
}

static __always_inline u32 *radeon_triangles(u32 *out, const struct prim *const *prims,
					     unsigned int count, struct radeon_layout layout)
{
	const struct material *material = &prims[0]->material;
	const struct pass *pass = material->pass;
	const bool colored = pass->colored;
	struct radeon_mapping mappings[MIPLESS_MAX_UNITS] = { 0 };

	if (layout.coords)
		mappings[0] = radeon_map(&pass->units[0], material->image);
	if (layout.second_unit)
		mappings[1] = radeon_map(&pass->units[1], material->image1);
	for (unsigned int i = 0; i < count; i++)
		out = radeon_triangle(out, prims[i], mappings, colored, layout);

	return out;
}

static void radeon_packet(const struct radeon *radeon, const struct prim *const *prims,
			  unsigned int count)
{
	const struct material *material = &prims[0]->material;
	const struct radeon_layout layout = {
		radeon_coords(material), material->pass->fog, material->pass->second_unit,
	};
	u32 *header = radeon->stream->next, *first = header + radeon->header_words, *end;

	memcpy(header, radeon->header, sizeof(radeon->header));
	if (likely(layout.coords == 2 && !layout.fog && !layout.second_unit))
		end = radeon_triangles(first, prims, count, (struct radeon_layout){ 2 });
	else
		end = radeon_triangles(first, prims, count, layout);

	header[0] += FIELD_PREP(RADEON_PACKET_MORE, end - first);
	first[-1] |= FIELD_PREP(RADEON_VF_COUNT, 3 * count);
	radeon->stream->next = end;
}

void SIMD_NAME(radeon_emit)(const struct mipless_target *target, const struct prim *const *prims,
			    unsigned int count)
{
	const struct material *before = NULL;

	for (unsigned int run; count; count -= run, prims += run) {
		const struct material *material = &prims[0]->material;

		/* Each dithered row has its own scissor. */
		for (run = 1; run < count && !material->phase; run++)
			if (material_differs(&prims[run]->material, material))
				break;
		radeon_bind(target, prims[0], before, run);
		radeon_packet(target->device->chip_state, prims, run);
		before = material;
	}
}
