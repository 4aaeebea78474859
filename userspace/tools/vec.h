/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_VEC_H
#define TOOLS_VEC_H

#include <math.h>

struct vec {
	double x;
	double y;
	double z;
};

static inline struct vec vec_from(const float *v)
{
	return (struct vec){ v[0], v[1], v[2] };
}

static inline struct vec vec_scale(struct vec a, double k)
{
	return (struct vec){ a.x * k, a.y * k, a.z * k };
}

/* a + k * b */
static inline struct vec vec_mad(struct vec a, double k, struct vec b)
{
	return (struct vec){ a.x + k * b.x, a.y + k * b.y, a.z + k * b.z };
}

static inline struct vec vec_sub(struct vec a, struct vec b)
{
	return vec_mad(a, -1, b);
}

static inline double vec_dot(struct vec a, struct vec b)
{
	return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct vec vec_cross(struct vec a, struct vec b)
{
	return (struct vec){ a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x };
}

static inline double vec_length(struct vec a)
{
	return sqrt(vec_dot(a, a));
}

static inline struct vec vec_unit(struct vec a)
{
	return vec_scale(a, 1 / vec_length(a));
}

#endif
