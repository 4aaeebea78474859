// SPDX-License-Identifier: MIT
/*
 * Textures with three coordinates, reduced to what the cutter knows: rho over a
 * flat texture in perspective.
 *
 * On one face of a cube, s and t are quotients by the major axis, which stands
 * where Q stood. In a volume a triangle is flat too, so rho has no third term
 * along axes that lie in the triangle's own plane.
 */

#include "draw.h"
#include "lod/cube.h"

/* Triangles that each part of a polygon may add to its share of the allowance. */
#define PART_ALLOWANCE	4

/* A polygon on its way to being cut by faces. */
struct cube {
	const struct brush *brush;
	struct lod_plane direction;	/* over w, from the origin of the brush's planes */
	float allowance;		/* for each pixel */
};

static vec4 direction_at(const struct lod_plane *direction, const struct lod_planes *origin,
			 float x, float y)
{
	return lod_plane_value(direction, x - origin->x, y - origin->y);
}

/* Move @planes to a point, and onto the face that shows there, which is returned. */
static int face_planes(const struct lod_plane *direction, float x, float y,
		       struct lod_planes *planes)
{
	const struct lod_plane tex = planes->tex;
	const vec4 at = direction_at(direction, planes, x, y);
	const float z = lod_tex_value(planes, x, y)[LANE_Z];
	const int face = lod_cube_face(at);

	planes->tex = source_divide(&(struct lod_plane){
		lod_cube_project(face, at),
		lod_cube_project(face, direction->dx),
		lod_cube_project(face, direction->dy),
	});
	planes->tex.at[LANE_Z] = z;
	planes->tex.dx[LANE_Z] = tex.dx[LANE_Z];
	planes->tex.dy[LANE_Z] = tex.dy[LANE_Z];
	planes->color.at = lod_plane_value(&planes->color, x - planes->x, y - planes->y);
	planes->x = x;
	planes->y = y;

	return face;
}

static void volume_field(const struct plan *plan, const struct lod_planes *origin,
			 const struct lod_plane *coords, struct lod_field *field)
{
	const vec4 size = { plan->size[0], plan->size[1], plan->depth };
	const vec4 a = coords->dx * size, b = coords->dy * size;
	const float length = sqrtf(vec_dot3(a, a));
	const vec4 axis = length > 0 ? a / length : a;
	const float along = vec_dot3(axis, b);
	const vec4 rest = b - axis * along;
	const struct lod_planes flat = {
		.tex.dx = { length, 0, 0, coords->dx[LANE_Q] },
		.tex.dy = { along, sqrtf(vec_dot3(rest, rest)), 0, coords->dy[LANE_Q] },
		.x = origin->x,
		.y = origin->y,
	};

	lod_field_init(field, &flat, vec_splat(1));
}

static bool find_coords(const struct draw *draw, const struct triangle *triangle,
			const struct lod_planes *planes, struct lod_plane *over_w)
{
	struct source source;

	return source_init(&source, draw, triangle, planes) &&
	       source_coords(&source, draw, 0, over_w);
}

/* Rho squared at one point of a triangle. */
float space_rho2(const struct draw *draw, const struct triangle *triangle, float x, float y)
{
	struct lod_planes planes;
	struct lod_plane coords;
	struct lod_field field;

	triangle_planes(draw, triangle, &planes);
	if (!find_coords(draw, triangle, &planes, &coords))
		return 1;

	if (draw->plan.texture->type == MIPLESS_TEXTURE_CUBE) {
		face_planes(&coords, x, y, &planes);
		lod_field_init(&field, &planes, draw->plan.size);
	} else {
		coords = source_divide(&coords);
		volume_field(&draw->plan, &planes, &coords, &field);
	}

	return lod_slope_rho2(lod_field_slope(&field, x, y));
}

static void draw_face(const struct cube *cube, const struct lod_polygon *polygon, float x, float y)
{
	const struct plan *plan = &cube->brush->draw->plan;
	struct lod_planes planes = cube->brush->planes;
	struct brush brush = *cube->brush;
	int face = face_planes(&cube->direction, x, y, &planes);

	lod_field_init(&brush.field, &planes, plan->size);
	if (!plan->keys[0].whole) {
		brush.planes = planes;
		brush.face = face;
	}
	strategy_paint(&brush, polygon,
		       cube->allowance * lod_polygon_area(polygon) + PART_ALLOWANCE);
}

/*
 * Faces meet in six planes through the cube's centre, where two axes are equal or
 * opposite, and each is a straight line on the screen. Cut by those that bound
 * the face at the polygon's middle. @tried has a bit for each that has cut it.
 */
static void cut_faces(const struct cube *cube, const struct lod_polygon *polygon,
		      unsigned int tried)
{
	const struct lod_planes *origin = &cube->brush->planes;
	vec4 directions[LOD_MAX_CORNERS];
	struct lod_polygon parts[2];
	int face, major;
	float x, y;

	lod_polygon_centre(polygon, &x, &y);
	face = lod_cube_face(direction_at(&cube->direction, origin, x, y));
	major = face / 2;
	for (unsigned int i = 0; i < polygon->count; i++)
		directions[i] = direction_at(&cube->direction, origin, polygon->corners[i].x,
					     polygon->corners[i].y);

	for (int bound = 0; bound < 4; bound++) {
		int minor = (major + 1 + bound / 2) % 3, opposite = bound & 1;
		unsigned int plane = BIT(2 * (3 - major - minor) + opposite);
		float side[LOD_MAX_CORNERS], least = 0;

		for (unsigned int i = 0; i < polygon->count; i++) {
			side[i] = directions[i][major] +
				  (opposite ? 1.0f : -1.0f) * directions[i][minor];
			side[i] = face & 1 ? -side[i] : side[i];
			least = minf(least, side[i]);
		}
		if (tried & plane || !(least < 0))
			continue;

		if (!lod_polygon_split_or_divide(polygon, side, parts))
			continue;

		/* A cut adds corners, unless it ends on two. Parts with fewer may try again. */
		if (parts[0].count + parts[1].count > polygon->count + 2)
			tried |= plane;
		cut_faces(cube, &parts[0], tried);
		cut_faces(cube, &parts[1], tried);
		return;
	}
	draw_face(cube, polygon, x, y);
}

void space_draw(struct brush *brush, const struct triangle *triangle,
		const struct lod_polygon *polygon, float allowance)
{
	const struct plan *plan = &brush->draw->plan;
	struct cube cube = { .brush = brush };
	struct lod_plane coords;

	if (!find_coords(brush->draw, triangle, &brush->planes, &cube.direction))
		return;

	coords = source_divide(&cube.direction);
	brush->extra.at[LANE_P] = coords.at[2];
	brush->extra.dx[LANE_P] = coords.dx[2];
	brush->extra.dy[LANE_P] = coords.dy[2];

	if (plan->texture->type == MIPLESS_TEXTURE_3D) {
		volume_field(plan, &brush->planes, &coords, &brush->field);
		strategy_paint(brush, polygon, allowance);
	} else if (plan->keys[0].whole && brush->rho2 >= 0 && plan->anisotropy == 1) {
		strategy_paint(brush, polygon, allowance);
	} else {
		cube.allowance = allowance / maxf(lod_polygon_area(polygon), 1);
		cut_faces(&cube, polygon, 0);
	}
}
