/* SPDX-License-Identifier: MIT */
/* A cube map's faces, in the order +x, -x, +y, -y, +z, -z (OpenGL 2.0, section 3.8.6). */
#ifndef LOD_CUBE_H
#define LOD_CUBE_H

#include "vec.h"

#define LOD_FACES	6

static inline int lod_cube_face(vec4 direction)
{
	vec4 size = vec_abs(direction);
	int major = size[0] >= size[1] && size[0] >= size[2] ? 0 : size[1] >= size[2] ? 1 : 2;

	return 2 * major + (direction[major] < 0);
}

/*
 * A face's s and t times the major axis, then 0, then that axis. This is linear,
 * so it takes a direction's derivatives too.
 */
static inline vec4 lod_cube_project(int face, vec4 direction)
{
	static const struct { u8 s, t; s8 s_sign, t_sign; } faces[LOD_FACES] = {
		{ 2, 1, -1, -1 }, { 2, 1, 1, -1 }, { 0, 2, 1, 1 },
		{ 0, 2, 1, -1 }, { 0, 1, 1, -1 }, { 0, 1, -1, -1 },
	};
	float major = face & 1 ? -direction[face / 2] : direction[face / 2];

	return (vec4){ (major + direction[faces[face].s] * (float)faces[face].s_sign) / 2,
		       (major + direction[faces[face].t] * (float)faces[face].t_sign) / 2, 0,
		       major };
}

#endif
