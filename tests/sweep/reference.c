// SPDX-License-Identifier: MIT
/* OpenGL 2.0, section 3.8.8, at every pixel and in doubles. It shares no code with the library. */

#include <math.h>
#include <stdlib.h>

#include "sweep.h"

/* Two triangles whose lambdas differ by more than this meet at a visible edge. */
#define LAMBDA_JUMP	0.25f

/* A linear function of a pixel's position. */
struct linear {
	double x, y, constant;
};

static double evaluate(const struct linear *f, double x, double y)
{
	return f->x * x + f->y * y + f->constant;
}

/* Each vertex's barycentric weight over w, which needs no clipping. False if there is no area. */
static bool find_weights(const struct scene *scene, const struct mipless_vertex *vertices,
			 struct linear weights[3])
{
	double x[3], y[3], w[3], volume = 0;

	for (int i = 0; i < 3; i++) {
		w[i] = vertices[i].position[3];
		x[i] = (w[i] + vertices[i].position[0]) * scene->width / 2 - w[i] / 2;
		y[i] = (w[i] - vertices[i].position[1]) * scene->height / 2 - w[i] / 2;
	}
	for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
		volume += w[i] * (x[j] * y[k] - x[k] * y[j]);
	if (volume == 0)
		return false;

	for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
		weights[i] = (struct linear){
			(y[j] * w[k] - y[k] * w[j]) / volume,
			(w[j] * x[k] - w[k] * x[j]) / volume,
			(x[j] * y[k] - x[k] * y[j]) / volume,
		};

	return true;
}

static void add_scaled(struct linear *sum, const struct linear *f, double scale)
{
	sum->x += f->x * scale;
	sum->y += f->y * scale;
	sum->constant += f->constant * scale;
}

/* Narrows a row's range of x to where no weight is negative. */
static void narrow(const struct linear weights[3], double y, double *left, double *right)
{
	for (const struct linear *f = weights; f < weights + 3; f++) {
		const double at_zero = evaluate(f, 0, y);

		if (f->x > 0)
			*left = fmax(*left, -at_zero / f->x);
		else if (f->x < 0)
			*right = fmin(*right, -at_zero / f->x);
		else if (at_zero < 0)
			*right = -1;
	}
}

static void render_triangle(const struct scene *scene, unsigned int index,
			    struct reference_pixel *pixels)
{
	const struct mipless_vertex *vertices = &scene->vertices[(size_t)3 * index];
	struct linear weights[3], q = { 0 }, u = { 0 }, v = { 0 }, z = { 0 };

	if (!find_weights(scene, vertices, weights))
		return;
	for (int i = 0; i < 3; i++) {
		add_scaled(&q, &weights[i], 1);
		add_scaled(&u, &weights[i],
			   (double)vertices[i].texcoord[0] * scene->texture_size[0]);
		add_scaled(&v, &weights[i],
			   (double)vertices[i].texcoord[1] * scene->texture_size[1]);
		add_scaled(&z, &weights[i], vertices[i].position[2]);
	}

	for (unsigned int y = 0; y < scene->height; y++) {
		double left = 0, right = scene->width - 1;

		narrow(weights, y, &left, &right);
		for (int x = (int)ceil(fmin(left, scene->width)); x <= right; x++) {
			const double w = 1 / evaluate(&q, x, y);
			const double s = evaluate(&u, x, y) * w, t = evaluate(&v, x, y) * w;
			const double across = hypot(u.x - s * q.x, v.x - t * q.x);
			const double down = hypot(u.y - s * q.y, v.y - t * q.y);

			if (fabs(evaluate(&z, x, y)) <= 1)
				pixels[y * scene->width + x] = (struct reference_pixel){
					(int)index, (float)log2(fmax(across, down) * w),
				};
		}
	}
}

/* There is no depth test: each triangle covers those before it. */
void reference_render(const struct scene *scene, struct reference_pixel *pixels)
{
	for (unsigned int i = 0; i < scene->width * scene->height; i++)
		pixels[i].triangle = -1;
	for (unsigned int i = 0; i < scene->vertex_count / 3; i++)
		render_triangle(scene, i, pixels);
}

int reference_level(const struct scene *scene, const struct reference_pixel *pixel)
{
	if (pixel->triangle < 0)
		return -1;

	return (int)fminf(fmaxf(ceilf(pixel->lambda - 0.5f), 0), (float)scene->levels - 1);
}

/* Snapping a vertex may give such a pixel to another surface, or to none. */
static bool is_at_edge(const struct reference_pixel *pixel, int width)
{
	const int steps[] = { -width, -1, 1, width };

	for (int i = 0; i < 4; i++) {
		const struct reference_pixel *other = pixel + steps[i];

		if (other->triangle < 0 || (other->triangle != pixel->triangle &&
					    fabsf(other->lambda - pixel->lambda) > LAMBDA_JUMP))
			return true;
	}

	return false;
}

/* Loose triangles may have a gap between them that is thinner than a pixel. */
static bool may_be_gap(const struct scene *scene, const struct reference_pixel *pixel)
{
	const int width = (int)scene->width, own = pixel->triangle;

	return scene->loose && (pixel[-width].triangle != own || pixel[-1].triangle != own ||
				pixel[1].triangle != own || pixel[width].triangle != own);
}

/* @levels has the level that was drawn at each pixel, or -1. */
struct score reference_judge(const struct scene *scene, const struct reference_pixel *pixels,
			     const int8_t *levels)
{
	struct score score = { 0 };

	for (unsigned int y = 1; y < scene->height - 1; y++) {
		for (unsigned int at = y * scene->width + 1; at < (y + 1) * scene->width - 1;
		     at++) {
			int error;

			if (pixels[at].triangle < 0 || is_at_edge(&pixels[at], (int)scene->width))
				continue;
			error = abs(levels[at] - reference_level(scene, &pixels[at]));
			score.judged++;
			score.cracks += levels[at] < 0 && !may_be_gap(scene, &pixels[at]);
			score.right += levels[at] >= 0 && !error;
			score.far_off += levels[at] >= 0 && error > 1;
		}
	}

	return score;
}
