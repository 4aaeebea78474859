/* SPDX-License-Identifier: MIT */
/*
 * OpenGL's scale factor rho (2.0, section 3.8.8), kept squared so that no root
 * is taken. With u = U/Q, du/dx = (Ux*Q - U*Qx) / Q^2. The x terms of that
 * numerator cancel, so it is linear in y alone, and du/dy's is linear in x.
 */
#ifndef LOD_RHO_H
#define LOD_RHO_H

#include "triangle.h"

/* Keeps a triangle that maps to one texel finite. */
#define LOD_TINY	1e-20f

/* Pixels, and a relative change, within which a level's boundary is taken as straight. */
#define LOD_SHORT	24.0f
#define LOD_BEND	0.3f

/* Rho over one triangle. */
struct lod_field {
	vec4 slope;	/* du/dx, dv/dx, du/dy, dv/dy at the origin, in texels */
	vec4 twist;	/* their numerators' change, by y, y, x and x */
	float x;
	float y;
	float qx;
	float qy;
};

/* @size is the texture's width, height, width, height, with the bias folded in. */
static __always_inline vec4 lod_slope(const struct lod_planes *planes, vec4 size)
{
	return vec_shuffle(planes->tex.dx, planes->tex.dy, 0, 1, 4, 5) * size;
}

static __always_inline float lod_slope_rho2(vec4 slope)
{
	vec4 square = slope * slope;

	square += vec_swizzle(square, 1, 0, 3, 2);
	return maxf(square[0], square[2]);
}

static __always_inline void lod_field_init(struct lod_field *field,
					   const struct lod_planes *planes, vec4 size)
{
	vec4 slope = lod_slope(planes, size);
	vec4 q = vec_shuffle(planes->tex.dy, planes->tex.dx, 3, 3, 7, 7);
	vec4 cross = slope * q;

	field->slope = slope;
	field->twist = cross - vec_swizzle(cross, 2, 3, 0, 1);
	field->x = planes->x;
	field->y = planes->y;
	field->qx = q[2];
	field->qy = q[0];
}

/*
 * The square of a length over which nearness (below) is as good as linear: it
 * is one over which the numerators change little.
 */
static __always_inline float lod_field_straight2(const struct lod_field *field)
{
	return LOD_BEND * LOD_BEND * lod_slope_rho2(field->slope) /
	       (lod_slope_rho2(field->twist) + LOD_TINY);
}

/* At four points: Q, and the squared numerators, with how each changes along its own axis. */
struct lod_terms {
	vec4 q;
	vec4 of_x;	/* of the step down */
	vec4 of_y;	/* of the step across */
	vec4 dx;
	vec4 dy;
};

static __always_inline struct lod_terms lod_field_both_terms(const struct lod_field *field, vec4 x,
							     vec4 y)
{
	vec4 dx = x - field->x, dy = y - field->y;
	vec4 ux = field->slope[0] + field->twist[0] * dy;
	vec4 vx = field->slope[1] + field->twist[1] * dy;
	vec4 uy = field->slope[2] + field->twist[2] * dx;
	vec4 vy = field->slope[3] + field->twist[3] * dx;

	return (struct lod_terms){
		.q = vec_max(1.0f + field->qx * dx + field->qy * dy, vec_splat(1e-6f)),
		.of_x = uy * uy + vy * vy,
		.of_y = ux * ux + vx * vx,
		.dx = 2 * (uy * field->twist[2] + vy * field->twist[3]),
		.dy = 2 * (ux * field->twist[0] + vx * field->twist[1]),
	};
}

/* At four points: the larger squared numerator, and Q. */
static __always_inline vec4 lod_field_terms(const struct lod_field *field, vec4 x, vec4 y, vec4 *q)
{
	const struct lod_terms terms = lod_field_both_terms(field, x, y);

	*q = terms.q;
	return vec_max(terms.of_y, terms.of_x);
}

static __always_inline vec4 lod_field_rho2(const struct lod_field *field, vec4 x, vec4 y)
{
	vec4 q, numerator = lod_field_terms(field, x, y, &q);

	q *= q;
	return numerator / (q * q);
}

/*
 * Nearness is rho^(-1/2). It is Q times a slowly changing factor, so nearly
 * linear on the screen, which makes it the quantity to interpolate.
 */
static __always_inline vec4 lod_field_nearness(const struct lod_field *field, vec4 x, vec4 y)
{
	vec4 q, numerator = lod_field_terms(field, x, y, &q);

	return q / vec_sqrt(vec_sqrt(vec_max(numerator, vec_splat(LOD_TINY))));
}

/* The four derivatives at one point. */
static inline vec4 lod_field_slope(const struct lod_field *field, float x, float y)
{
	float dx = x - field->x, dy = y - field->y;
	float q = maxf(1.0f + field->qx * dx + field->qy * dy, 1e-6f);

	return 1.0f / (q * q) * (field->slope + field->twist * (vec4){ dy, dy, dx, dx });
}

/* Lambda, to 0.004, for weights and averages. Levels come from lod_ladder_find(). */
static inline float lod_lambda(float rho2)
{
	u32 bits = float_bits(rho2) & INT32_MAX;
	float fraction = (float)(s32)(bits & GENMASK(22, 0)) * 0x1p-23f;

	return 0.5f * ((float)((s32)(bits >> 23) - 127) + fraction +
		       0.3466f * fraction * (1.0f - fraction));
}

/* One pixel's footprint in the texture, for anisotropic filtering. */
struct lod_footprint {
	float ratio;	/* long axis over short, where a texel is the shortest */
	float along_x;	/* the long axis on the screen, as a unit vector */
	float along_y;
};

float lod_edge_rho2(const struct lod_vertex *const vertices[3], vec4 size);
struct lod_footprint lod_footprint(vec4 along_x, vec4 along_y);
int lod_ripmap_gap(vec4 slope, unsigned int anisotropy);

#endif
