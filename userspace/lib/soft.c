// SPDX-License-Identifier: MIT
/*
 * The software rasteriser. It covers the pixels that the chip would, with the
 * chip's depths, in the chip's own buffers. All else is interpolated in
 * perspective from the mesh's unclipped triangle.
 */

#include <endian.h>

#include "cover.h"
#include "device.h"
#include "soft.h"

struct soft {
	struct draw *draw;
	struct soft_sampler samplers[MIPLESS_MAX_UNITS];
	unsigned int units;
	bool blends;

	/* Each of these over w, from the origin of the triangle's planes. */
	struct lod_plane color;
	struct lod_plane coords[MIPLESS_MAX_UNITS];
	struct lod_plane one;
};

static bool set_up(struct soft *soft, const struct triangle *triangle,
		   const struct lod_planes *planes)
{
	struct source source;
	vec4 colors[3];

	if (!source_init(&source, soft->draw, triangle, planes))
		return false;

	for (int i = 0; i < 3; i++)
		colors[i] = vec_from_bytes(soft->draw->mesh->vertices[source.index[i]].color);
	soft->color = source_plane(&source, colors);
	soft->one = source_plane(&source, (vec4[]){ vec_splat(1), vec_splat(1), vec_splat(1) });

	for (unsigned int unit = 0; unit < soft->units; unit++)
		if (!source_coords(&source, soft->draw, unit, &soft->coords[unit]))
			return false;

	return true;
}

static bool compare(enum mipless_compare test, int value, int reference)
{
	return test & (value < reference ? MIPLESS_LESS :
		       value == reference ? MIPLESS_EQUAL : MIPLESS_GREATER);
}

static vec4 with_alpha(vec4 color, float alpha)
{
	color[LANE_A] = alpha;
	return color;
}

static vec4 saturate(vec4 color)
{
	return vec_min(vec_max(color, vec_splat(0)), vec_splat(255));
}

static vec4 combine(enum mipless_combine mode, vec4 color, vec4 texel)
{
	vec4 product = color * texel * (1.0f / 255);

	switch (mode) {
	case MIPLESS_COMBINE_REPLACE:
		return texel;
	case MIPLESS_COMBINE_DECAL:
		return with_alpha(color + (texel - color) * (texel[LANE_A] / 255), color[LANE_A]);
	case MIPLESS_COMBINE_ADD:
		return with_alpha(saturate(color + texel), product[LANE_A]);
	default:
		return product;
	}
}

static vec4 factor(enum mipless_factor which, vec4 source, vec4 behind)
{
	/* The factors come in pairs: one, and one minus it. */
	const vec4 firsts[] = { vec_splat(0), vec_lane(source, LANE_A), source, behind };
	vec4 value = firsts[which / 2] * (1.0f / 255);

	return which & 1 ? 1.0f - value : value;
}

static vec4 shade(const struct soft *soft, float dx, float dy, int x, int y)
{
	const struct mipless_state *state = soft->draw->state;
	float w = 1.0f / lod_plane_value(&soft->one, dx, dy)[0];
	vec4 color = saturate(lod_plane_value(&soft->color, dx, dy) * w);

	for (unsigned int unit = 0; unit < soft->units; unit++) {
		const struct lod_plane *plane = &soft->coords[unit];
		struct soft_coords coords = { .at = lod_plane_value(plane, dx, dy) * w };

		coords.dx = (plane->dx - coords.at * soft->one.dx) * w;
		coords.dy = (plane->dy - coords.at * soft->one.dy) * w;
		color = combine(state->units[unit].combine, color,
				soft_sample(&soft->samplers[unit], coords, x, y));
	}

	if (state->fog.mode != MIPLESS_FOG_OFF) {
		vec4 fog = with_alpha(vec_from_bytes(state->fog.color), color[LANE_A]);

		color = fog + (color - fog) * fog_factor(&state->fog, w);
	}

	return color;
}

static void draw_pixel(const struct soft *soft, const struct cover *cover, int x, int y)
{
	const struct mipless_target *target = soft->draw->target;
	const struct mipless_state *state = soft->draw->state;
	u8 *pixel = (u8 *)target->color->map + (size_t)y * target->color_pitch +
		    (size_t)x * formats[target->format].cpp;
	float dx = (float)x - cover->planes.x, dy = (float)y - cover->planes.y;
	u16 *depth = NULL;
	int z = 0;
	ivec4 rounded;
	vec4 color;
	u8 rgba[4];

	if (target->depth) {
		const struct cover_depth incoming = cover_depth(cover, x, y);
		int stored;

		depth = target_depth(target, x, y);
		stored = le16toh(*depth);
		z = stored >= incoming.least && stored <= incoming.most ? stored : incoming.own;
		if (!compare(state->depth_test, z, stored))
			return;
	}

	color = shade(soft, dx, dy, x, y);
	if (!compare(state->alpha_test, (int)lrintf(color[LANE_A]),
		     (int)lrintf(state->alpha_ref * 255)))
		return;

	if (soft->blends) {
		vec4 behind;

		format_unpack(target->format, pixel, rgba, 1);
		behind = vec_from_bytes(rgba);
		color = color * factor(state->blend_src, color, behind) +
			behind * factor(state->blend_dst, color, behind);
	}

	rounded = vec_round(saturate(color));
	for (int i = 0; i < 4; i++)
		rgba[i] = rounded[i];
	format_pack(target->format, rgba, pixel, 1);
	if (depth && state->depth_write)
		*depth = htole16(z);
}

static void draw_triangle(struct soft *soft, const struct triangle *triangle)
{
	const struct mipless_target *target = soft->draw->target;
	const struct mipless_rect all = { 0, 0, target->width, target->height };
	struct cover cover;

	if (!cover_init(&cover, soft->draw, triangle, &all) ||
	    !set_up(soft, triangle, &cover.planes))
		return;
	target->device->stats.software_triangles++;

	for (int y = cover.top; y < cover.bottom; y++) {
		int left, right;

		cover_span(&cover, y, &left, &right);
		for (int x = left; x < right; x++)
			draw_pixel(soft, &cover, x, y);
	}
}

/* Draws the run of triangles. */
int soft_draw(struct draw *draw)
{
	const struct mipless_state *state = draw->state;
	struct soft soft = {
		.draw = draw,
		.blends = state->blend_src != MIPLESS_FACTOR_ONE ||
			  state->blend_dst != MIPLESS_FACTOR_ZERO,
	};
	int ret = target_locate_depth(draw->target) ?: target_access(draw->target);

	if (ret)
		return ret;

	for (; soft.units < MIPLESS_MAX_UNITS && state->units[soft.units].texture; soft.units++)
		soft_sampler_init(&soft.samplers[soft.units], &state->units[soft.units]);
	for (const struct triangle *triangle = draw->first; triangle < draw->end; triangle++)
		draw_triangle(&soft, triangle);

	return 0;
}
