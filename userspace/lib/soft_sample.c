// SPDX-License-Identifier: MIT
/* Texture sampling on the CPU, after OpenGL 2.0, sections 3.8.6 to 3.8.9. */

#include "lod/cube.h"
#include "lod/rho.h"
#include "soft.h"

void soft_sampler_init(struct soft_sampler *sampler, const struct mipless_unit *unit)
{
	const struct mipless_texture *texture = unit->texture;

	sampler->texture = texture;
	sampler->state = &unit->sampler;
	sampler->axes = texture->type == MIPLESS_TEXTURE_1D ? 1 :
			texture->type == MIPLESS_TEXTURE_3D ? 3 : 2;
	lod_rule_init(&sampler->rule, &unit->sampler, (int)texture->levels, 0);
}

static int wrap(enum mipless_wrap mode, int at, int size)
{
	int period = mode == MIPLESS_WRAP_MIRROR ? 2 * size : size;

	if (mode == MIPLESS_WRAP_CLAMP)
		return clampi(at, 0, size - 1);

	if (period & (period - 1)) {
		at %= period;
		at += at < 0 ? period : 0;
	} else {
		at &= period - 1;
	}

	return at < size ? at : period - 1 - at;
}

static vec4 sample_level(const struct soft_sampler *sampler, const struct bitmap *bitmap,
			 bool linear, vec4 at)
{
	size_t offsets[3][2] = { 0 }, stride = 4;
	vec4 texels[8], weight = { 0 };
	int count = linear ? 1 << sampler->axes : 1;

	for (int i = 0; i < sampler->axes; stride *= bitmap->size[i++]) {
		enum mipless_wrap mode = sampler->texture->type == MIPLESS_TEXTURE_CUBE ?
					 MIPLESS_WRAP_CLAMP : sampler->state->wrap[i];
		int size = (int)bitmap->size[i];
		float u = clampf(at[i] * (float)size - (linear ? 0.5f : 0), -0x1p30f, 0x1p30f);
		int first = -ceil_int(-u);

		weight[i] = u - (float)first;
		offsets[i][0] = stride * wrap(mode, first, size);
		offsets[i][1] = stride * wrap(mode, first + 1, size);
	}

	texels[0] = vec_from_bytes(bitmap->rgba + offsets[0][0] + offsets[1][0] + offsets[2][0]);
	for (int i = 1; i < count; i++)
		texels[i] = vec_from_bytes(bitmap->rgba + offsets[0][i & 1] +
					   offsets[1][i >> 1 & 1] + offsets[2][i >> 2]);
	for (int axis = 0; count > 1; axis++) {
		count /= 2;
		for (size_t i = 0; i < (size_t)count; i++)
			texels[i] =
				texels[2 * i] + (texels[2 * i + 1] - texels[2 * i]) * weight[axis];
	}

	return texels[0];
}

/* Turn a direction into a face, and coordinates on it. */
static int project_on_cube(struct soft_coords *coords)
{
	int face = lod_cube_face(coords->at);
	vec4 at = lod_cube_project(face, coords->at);
	vec4 dx = lod_cube_project(face, coords->dx), dy = lod_cube_project(face, coords->dy);

	coords->at = at / at[LANE_Q];
	coords->dx = (dx - coords->at * dx[LANE_Q]) / at[LANE_Q];
	coords->dy = (dy - coords->at * dy[LANE_Q]) / at[LANE_Q];

	return face;
}

static float length2(vec4 a)
{
	return vec_dot3(a, a);
}

/* The colour at pixel (@x, @y), from 0 to 255. */
vec4 soft_sample(const struct soft_sampler *sampler, struct soft_coords coords, int x, int y)
{
	static const u8 bayer[4][4] = {
		{ 0, 8, 2, 10 }, { 12, 4, 14, 6 }, { 3, 11, 1, 9 }, { 15, 7, 13, 5 },
	};
	const struct mipless_texture *texture = sampler->texture;
	const struct lod_rule *rule = &sampler->rule;
	int face = texture->type == MIPLESS_TEXTURE_CUBE ? project_on_cube(&coords) : 0;
	const struct bitmap *levels = texture->faces[face];
	vec4 size = { 0 }, along = { 0 }, sum = { 0 };
	float rho2, lambda, second = 0;
	struct lod_rung rung;
	int samples = 1;

	for (int i = 0; i < sampler->axes; i++)
		size[i] = (float)levels[rule->base].size[i];
	rho2 = maxf(length2(coords.dx * size), length2(coords.dy * size));

	if (sampler->state->anisotropy > 1) {
		struct lod_footprint footprint = lod_footprint(coords.dx * size, coords.dy * size);

		samples = ceil_int(clampf(footprint.ratio, 1, (float)sampler->state->anisotropy));
		rho2 /= (float)(samples * samples);
		along = coords.dx * footprint.along_x + coords.dy * footprint.along_y;
	}

	lambda = 0.5f * log2f(rho2) + rule->bias;
	rung = lod_rule_choose(rule, lambda, rule->mip == MIPLESS_MIP_DITHER ?
			       lod_dither_threshold(bayer[y & 3][x & 3], 16) : rule->rounding);
	if (rung.blends)
		second = lod_rule_weight(rule, &rung, lambda);

	for (int i = 0; i < samples; i++) {
		vec4 at = coords.at + along * (((float)i + 0.5f) / (float)samples - 0.5f);

		sum += sample_level(sampler, &levels[rung.level], rung.linear, at) * (1 - second);
		if (second > 0)
			sum += sample_level(sampler, &levels[rung.level + 1], rung.linear, at) *
			       second;
	}

	return sum / (float)samples;
}
