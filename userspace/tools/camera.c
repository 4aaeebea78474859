// SPDX-License-Identifier: MIT
/* Framing the model, and fitting the near and far planes to what is in view. */
#include <string.h>

#include "scene.h"
#include "util.h"

/* The share of the picture's width or height that a framed model fills. */
#define FILL		0.9
/* A model this much thinner than it is long is looked at nearly face on. */
#define FLAT		0.05
/* Beyond this ratio of far to near, a 16-bit depth buffer is of no use. */
#define MAX_DEPTH_RATIO	1e4

struct camera {
	struct vec eye;
	struct vec right;
	struct vec up;
	struct vec forward;
	double tan_x;
	double tan_y;
	double near;
	double far;
};

/* How far the model reaches along @direction, or -INFINITY with no finite vertex. */
static double reach(const struct scene *scene, struct vec direction)
{
	double most = -INFINITY;

	for (unsigned int m = 0; m < scene->mesh_count; m++) {
		const struct scene_mesh *mesh = &scene->meshes[m];

		for (unsigned int i = 0; i < mesh->vertex_count; i++) {
			double along = vec_dot(vec_from(mesh->vertices[i].position), direction);

			if (isfinite(along) && along > most)
				most = along;
		}
	}
	return most;
}

static struct vec corner(const struct scene *scene, double sign)
{
	return (struct vec){ sign * reach(scene, (struct vec){ sign, 0, 0 }),
			     sign * reach(scene, (struct vec){ 0, sign, 0 }),
			     sign * reach(scene, (struct vec){ 0, 0, sign }) };
}

/* From the front, a little to the right and above. */
static struct vec default_direction(struct vec size)
{
	double flat = FLAT * vec_length(size);

	if (size.y < flat && size.y <= size.x && size.y <= size.z)
		return (struct vec){ -0.3, -1, -0.8 };
	if (size.x < flat && size.x < size.z)
		return (struct vec){ -1, -0.35, -0.55 };
	return (struct vec){ -0.7, -0.5, -1 };
}

static void aim(struct camera *camera, struct vec direction, double roll)
{
	struct vec right, up;

	camera->forward = vec_unit(direction);
	right = vec_cross(camera->forward, (struct vec){ 0, 1, 0 });
	/* Straight up or down, +x stays to the right. */
	right = vec_length(right) > 1e-9 ? vec_unit(right) : (struct vec){ 1, 0, 0 };
	up = vec_cross(right, camera->forward);

	camera->right = vec_mad(vec_scale(right, cos(roll)), sin(roll), up);
	camera->up = vec_cross(camera->right, camera->forward);
}

/*
 * Slides two opposite sides of the view up against the model. Unless @fixed,
 * @at moves along @side to between them. Returns the eye's distance from @at.
 */
static double fit_sides(const struct scene *scene, struct vec forward, struct vec side,
			double tangent, bool fixed, struct vec *at)
{
	struct vec back = vec_scale(forward, -tangent);
	struct vec normal_a = vec_mad(back, 1, side), normal_b = vec_mad(back, -1, side);
	double a = reach(scene, normal_a) - vec_dot(*at, normal_a);
	double b = reach(scene, normal_b) - vec_dot(*at, normal_b);

	if (fixed)
		return fmax(a, b) / tangent;
	*at = vec_mad(*at, (a - b) / 2, side);
	return (a + b) / 2 / tangent;
}

static void frame(struct camera *camera, const struct scene *scene, struct vec at, bool fixed,
		  double size)
{
	struct vec forward = camera->forward;
	double across = fit_sides(scene, forward, camera->right, camera->tan_x * FILL, fixed, &at);
	double down = fit_sides(scene, forward, camera->up, camera->tan_y * FILL, fixed, &at);
	/* A wide view fits even with the eye on the surface. */
	double clear = reach(scene, vec_scale(forward, -1)) + vec_dot(at, forward) + 0.05 * size;

	camera->eye = vec_mad(at, -fmax(fmax(across, down), clear), forward);
}

/* Keeps the part of a polygon on the positive side of a plane through the origin. */
static unsigned int clip(struct vec *points, unsigned int count, struct vec normal)
{
	struct vec kept[16];
	unsigned int n = 0;

	for (unsigned int i = 0; i < count && n + 2 <= ARRAY_SIZE(kept); i++) {
		struct vec a = points[i], b = points[(i + 1) % count];
		double da = vec_dot(a, normal), db = vec_dot(b, normal);

		if (da >= 0)
			kept[n++] = a;
		if (da * db < 0)
			kept[n++] = vec_mad(a, da / (da - db), vec_sub(b, a));
	}
	memcpy(points, kept, n * sizeof(*kept));
	return n;
}

static void widen_depth_range(struct camera *camera, const struct scene_mesh *mesh,
			      const uint32_t *triangle)
{
	struct vec wide = vec_scale(camera->forward, camera->tan_x);
	struct vec high = vec_scale(camera->forward, camera->tan_y);
	unsigned int count = 3;
	struct vec points[16];

	for (unsigned int i = 0; i < 3; i++) {
		points[i] = vec_sub(vec_from(mesh->vertices[triangle[i]].position), camera->eye);
		if (!isfinite(vec_length(points[i])))
			return;
	}
	for (int sign = -1; sign <= 1; sign += 2) {
		count = clip(points, count, vec_mad(wide, sign, camera->right));
		count = clip(points, count, vec_mad(high, sign, camera->up));
	}
	for (unsigned int i = 0; i < count; i++) {
		camera->near = fmin(camera->near, vec_dot(points[i], camera->forward));
		camera->far = fmax(camera->far, vec_dot(points[i], camera->forward));
	}
}

static void fit_depth_range(struct camera *camera, const struct scene *scene)
{
	camera->near = INFINITY;
	camera->far = 0;
	for (unsigned int m = 0; m < scene->mesh_count; m++)
		for (unsigned int i = 0; i < scene->meshes[m].index_count; i += 3)
			widen_depth_range(camera, &scene->meshes[m], &scene->meshes[m].indices[i]);

	if (!camera->far) {
		warnx("warning: no part of the model is in view; check --eye and --at");
		camera->near = 1;
		camera->far = 1;
	}
	camera->near = fmax(0.9 * camera->near, camera->far / MAX_DEPTH_RATIO);
	camera->far *= 1.1;
}

static void set_row(float *matrix, unsigned int row, struct vec axis, struct vec eye, double offset)
{
	matrix[row] = axis.x;
	matrix[row + 4] = axis.y;
	matrix[row + 8] = axis.z;
	matrix[row + 12] = offset - vec_dot(axis, eye);
}

static void set_matrix(float *matrix, const struct camera *camera)
{
	double range = camera->far - camera->near;

	set_row(matrix, 0, vec_scale(camera->right, 1 / camera->tan_x), camera->eye, 0);
	set_row(matrix, 1, vec_scale(camera->up, 1 / camera->tan_y), camera->eye, 0);
	set_row(matrix, 2, vec_scale(camera->forward, (camera->far + camera->near) / range),
		camera->eye, -2 * camera->far * camera->near / range);
	set_row(matrix, 3, camera->forward, camera->eye, 0);
}

int camera_place(struct scene *scene, const struct options *options)
{
	struct vec low = corner(scene, -1), size = vec_sub(corner(scene, 1), low);
	struct vec at = options->has_at ? options->at : vec_mad(low, 0.5, size);
	struct camera camera = { .eye = options->eye, .tan_y = tan(options->fov * M_PI / 360) };
	struct vec direction = options->has_eye ? vec_sub(at, camera.eye) : default_direction(size);

	if (!isnormal(vec_length(size)))
		return fail("%s: the model has no extent: its vertices coincide or are not finite",
			    options->model);
	/* From the model's very middle, look the way OpenGL does. */
	if (!vec_length(direction))
		direction.z = -1;

	camera.tan_x = camera.tan_y * options->width / options->height;
	aim(&camera, direction, options->roll * M_PI / 180);
	if (!options->has_eye)
		frame(&camera, scene, at, options->has_at, vec_length(size));
	fit_depth_range(&camera, scene);

	set_matrix(scene->matrix, &camera);
	scene->forward = camera.forward;
	/* From behind the viewer, a little above and to the left. */
	direction = vec_mad(camera.forward, 0.25, camera.right);
	scene->light = vec_unit(vec_mad(direction, -0.35, camera.up));
	return 0;
}
