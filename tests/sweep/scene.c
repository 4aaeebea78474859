// SPDX-License-Identifier: MIT
/* Floors, walls, tunnels, hills and loose triangles, seen through any camera. */

#include <math.h>
#include <stdlib.h>

#include "../unit/unit.h"
#include "sweep.h"

#define NEAR	0.1
#define FAR	1000.0

struct point {
	double x, y, z, s, t;
};

struct surface {
	struct point (*at)(const struct surface *surface, double u, double v);
	double length;
	double distance;	/* from the eye */
};

static double log_between(float low, float high)
{
	return exp2f(random_between(log2f(low), log2f(high)));
}

static void rotate(double *a, double *b, double degrees)
{
	const double angle = degrees * M_PI / 180, was = *a;

	*a = was * cos(angle) - *b * sin(angle);
	*b = was * sin(angle) + *b * cos(angle);
}

static void add_vertex(struct scene *scene, struct point p)
{
	const double focal = 1 / tan(scene->fov * M_PI / 360);

	rotate(&p.z, &p.x, scene->yaw);
	rotate(&p.y, &p.z, scene->pitch);
	rotate(&p.x, &p.y, scene->roll);
	scene->vertices[scene->vertex_count++] = (struct mipless_vertex){
		.position = {
			(float)(p.x * focal * scene->height / scene->width), (float)(p.y * focal),
			(float)((p.z * (FAR + NEAR) + 2 * FAR * NEAR) / (NEAR - FAR)), (float)-p.z,
		},
		.texcoord = { (float)(p.s * scene->repeat[0]), (float)(p.t * scene->repeat[1]) },
		.color = { 255, 255, 255, 255 },
	};
}

static void add_surface(struct scene *scene, const struct surface *surface, unsigned int columns,
			unsigned int rows)
{
	static const u8 corners[6][2] = {
		{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 0 }, { 1, 1 }, { 0, 1 }
	};

	for (unsigned int i = 0; i < 6 * columns * rows; i++) {
		const unsigned int column = i / 6 % columns + corners[i % 6][0];
		const unsigned int row = i / 6 / columns + corners[i % 6][1];

		add_vertex(scene,
			   surface->at(surface, (double)column / columns, (double)row / rows));
	}
}

static struct point floor_at(const struct surface *floor, double u, double v)
{
	const double side = 2 * floor->length;

	return (struct point){ (u - 0.5) * side, -floor->distance, (v - 0.5) * side,
			       u * side, v * side };
}

static struct point hills_at(const struct surface *hills, double u, double v)
{
	struct point p = floor_at(hills, u, v);

	p.y += 2 * (sin(p.x / 5) * sin(p.z / 7) - 1);

	return p;
}

static struct point wall_at(const struct surface *wall, double u, double v)
{
	return (struct point){ -wall->distance, 4 * u - 2, 1 - v * wall->length,
			       4 * u, v * wall->length };
}

static struct point tunnel_at(const struct surface *tunnel, double u, double v)
{
	const double angle = 2 * M_PI * fmod(u, 1);

	return (struct point){ tunnel->distance * cos(angle), tunnel->distance * sin(angle),
			       1 - v * tunnel->length, 2 * M_PI * u * tunnel->distance,
			       v * tunnel->length };
}

/* Some reach behind the eye. Their texture coordinates have nothing to do with their shape. */
static void add_loose_triangles(struct scene *scene)
{
	const unsigned int count = (unsigned int)log_between(3, 600);
	const float size = (float)log_between(1, 25), nearest = random_between(-2, 4);

	for (unsigned int i = 0; i < count; i++) {
		const double z = random_between(nearest, 30);
		const double x = z * random_between(-0.7f, 0.7f);
		const double y = z * random_between(-0.5f, 0.5f);

		for (int j = 0; j < 3; j++) {
			struct point p;

			p.x = x + random_between(-size, size);
			p.y = y + random_between(-size, size);
			p.z = random_between(-size, size) - z;
			p.s = random_between(0, size);
			p.t = random_between(0, size);
			add_vertex(scene, p);
		}
	}
}

static void choose_view(struct scene *scene)
{
	static const u16 windows[][2] = {
		{ 640, 480 }, { 640, 480 }, { 800, 600 }, { 512, 384 }, { 320, 240 }, { 160, 120 },
	};
	const unsigned int window = random_below(ARRAY_SIZE(windows) + 2);

	if (window < ARRAY_SIZE(windows)) {
		scene->width = windows[window][0];
		scene->height = windows[window][1];
	} else {
		scene->width = (unsigned int)log_between(64, 800);
		scene->height = (unsigned int)log_between(48, 600);
	}
	scene->fov = random_below(2) ? random_between(45, 90) : log_between(10, 150);
	/* An upright camera puts level boundaries along rows and columns. */
	scene->roll = random_below(3) ? random_between(0, 360) : 90.0 * random_below(4);
	scene->pitch = random_below(2) ? scene->fov * random_between(-0.1f, 0.4f) : 0;
	scene->yaw = random_below(3) ? scene->fov * random_between(-0.3f, 0.3f) : 0;
}

/* Up to the largest texture that every chip takes. */
static void choose_texture(struct scene *scene)
{
	const unsigned int longer = 5 + random_below(4), axis = random_below(2);

	scene->levels = longer + 1;
	scene->texture_size[axis] = BIT(longer);
	scene->texture_size[!axis] = BIT(random_below(2) ? longer : random_below(longer));
	scene->repeat[0] = log_between(0.02f, 8);
	scene->repeat[1] = random_below(2) ? scene->repeat[0] : log_between(0.02f, 8);
}

void scene_generate(struct scene *scene, unsigned int seed)
{
	static const char *const kinds[] = { "floor", "wall", "tunnel", "hills", "loose" };
	const unsigned int kind = seed % ARRAY_SIZE(kinds);
	struct surface surface;
	unsigned int cells;

	random_seed(seed * 2654435761U);
	scene->kind = kinds[kind];
	scene->loose = kind == ARRAY_SIZE(kinds) - 1;
	scene->vertex_count = 0;
	choose_view(scene);
	choose_texture(scene);
	surface.length = log_between(10, 600);
	surface.distance = log_between(0.3f, 3);
	cells = random_below(2) ? 1 : (unsigned int)log_between(2, 48);

	switch (kind) {
	case 0:
		if (random_below(2))
			scene->yaw = random_between(0, 360);
		surface.at = floor_at;
		add_surface(scene, &surface, cells, cells);
		break;
	case 1:
		surface.at = wall_at;
		add_surface(scene, &surface, random_below(2) ? 1 : cells, cells);
		break;
	case 2:
		surface.at = tunnel_at;
		add_surface(scene, &surface, (unsigned int)log_between(3, 48), cells);
		break;
	case 3:
		surface.at = hills_at;
		surface.length = random_between(20, 80);
		cells = 8 + random_below(41);
		add_surface(scene, &surface, cells, cells);
		break;
	default:
		add_loose_triangles(scene);
	}
}
