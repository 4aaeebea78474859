// SPDX-License-Identifier: MIT
/* The level maths and the cutters, on seeded random triangles. */

#include "canvas.h"
#include "lod/cutter.h"
#include "lod/span.h"

#define WIDTH	640
#define HEIGHT	480
#define SIDE	256
#define LEVELS	9

struct subject {
	struct lod_vertex vertices[3];
	const struct lod_vertex *sorted[3];
	const struct lod_vertex *clockwise[3];
	struct lod_planes planes;
	struct lod_field field;
	double area2;
};

static u8 covered[HEIGHT][WIDTH], rungs[HEIGHT][WIDTH];

static struct mipless_sampler default_sampler(void)
{
	struct mipless_state state;

	mipless_state_init(&state);
	return state.units[0].sampler;
}

/* A @grid of 1 puts the vertices on pixel centres, where every tie happens. */
static void random_subject(struct subject *subject, float size, float grid)
{
	do {
		float x = random_between(0, WIDTH - 1 - size);
		float y = random_between(0, HEIGHT - 1 - size);

		for (int i = 0; i < 3; i++) {
			struct lod_vertex *v = &subject->vertices[i];
			float q = exp2f(random_between(-5, 0));

			v->x = floorf((x + random_between(0, size)) * grid) / grid;
			v->y = floorf((y + random_between(0, size)) * grid) / grid;
			v->row = ceil_int(v->y);
			v->tex = q * (vec4){ random_between(-4, 4), random_between(-4, 4), 0, 1 };
			subject->sorted[i] = v;
		}
		lod_sort(&subject->sorted[0], &subject->sorted[1], &subject->sorted[2]);
		subject->area2 = lod_area2(subject->sorted[0], subject->sorted[1],
					   subject->sorted[2]);
	} while (fabs(subject->area2) < 1);

	for (int i = 0; i < 3; i++)
		subject->clockwise[i] = subject->sorted[subject->area2 > 0 ? i : 2 - i];
	lod_planes_init(&subject->planes, subject->sorted[0], subject->sorted[1],
			subject->sorted[2], (float)subject->area2, false, false);
	lod_field_init(&subject->field, &subject->planes, vec_splat(SIDE));
}

/* By barycentric weights, in doubles. */
static double texel_at(const struct subject *subject, int axis, double x, double y)
{
	double sum = 0, q = 0;

	for (int i = 0; i < 3; i++) {
		const struct lod_vertex *a = subject->sorted[(i + 1) % 3];
		const struct lod_vertex *b = subject->sorted[(i + 2) % 3];
		double weight = (a->x - x) * (b->y - y) - (b->x - x) * (a->y - y);

		sum += weight * subject->sorted[i]->tex[axis];
		q += weight * subject->sorted[i]->tex[LANE_Q];
	}

	return SIDE * sum / q;
}

static double true_lambda(const struct subject *s, double x, double y)
{
	const double h = 1e-5;
	double u = texel_at(s, 0, x, y), v = texel_at(s, 1, x, y);

	return log2(fmax(hypot(texel_at(s, 0, x + h, y) - u, texel_at(s, 1, x + h, y) - v),
			 hypot(texel_at(s, 0, x, y + h) - u, texel_at(s, 1, x, y + h) - v)) / h);
}

static void rho_matches_finite_differences(void **state)
{
	struct subject subject;

	random_seed(1);
	for (int i = 0; i < 2000; i++) {
		const struct lod_vertex *v = subject.vertices;
		vec4 x, y, rho2, nearness;

		random_subject(&subject, 400, LOD_SUBPIXELS);
		if (fabs(subject.area2) < 1000)
			continue;
		x = (vec4){ v[0].x, v[1].x, v[2].x, subject.planes.x };
		y = (vec4){ v[0].y, v[1].y, v[2].y, subject.planes.y };
		rho2 = lod_field_rho2(&subject.field, x, y);
		nearness = lod_field_nearness(&subject.field, x, y);

		for (int j = 0; j < 4; j++) {
			double lambda = true_lambda(&subject, x[j], y[j]);

			assert_float_equal(lod_lambda(rho2[j]), lambda, 0.01);
			assert_float_equal(-2 * log2f(nearness[j]), lambda, 0.01);
		}
	}
}

static int ladder_level(const struct lod_ladder *ladder, float lambda)
{
	return ladder->rungs[lod_ladder_find(ladder, exp2f(2 * lambda))].level;
}

static void ladder_follows_opengl(void **state)
{
	struct mipless_sampler sampler = default_sampler();
	struct lod_ladder ladder;
	struct lod_rule rule;

	random_seed(2);
	for (int i = 0; i < 20000; i++) {
		float lambda = random_between(-20, 20), clamped;
		int base = (int)random_below(LEVELS), level;

		sampler.base_level = base;
		sampler.max_level = base + random_below(12);
		sampler.min_lod = random_between(-4, 6);
		sampler.max_lod = sampler.min_lod + random_between(0, 10);
		lod_rule_init(&rule, &sampler, LEVELS, 0);
		lod_ladder_init(&ladder, &rule, rule.rounding);

		/* OpenGL 2.0, equations 3.18 and 3.27. */
		clamped = fminf(fmaxf(lambda, sampler.min_lod), sampler.max_lod);
		level = clamped <= 0.5f ? base : (int)ceilf((float)base + clamped + 0.5f) - 1;
		level = mini(level, mini((int)sampler.max_level, LEVELS - 1));
		assert_int_equal(ladder_level(&ladder, lambda), level);
	}
}

static void glide_snaps_and_truncates(void **state)
{
	struct mipless_sampler sampler = default_sampler();
	struct lod_ladder ladder;
	struct lod_rule rule;

	sampler.bias_mode = MIPLESS_BIAS_GLIDE;
	sampler.bias = -1.38f;
	lod_rule_init(&rule, &sampler, LEVELS, 0);
	lod_ladder_init(&ladder, &rule, rule.rounding);
	assert_float_equal(rule.bias, -1.5, 0);
	assert_int_equal(ladder_level(&ladder, 2.99f), 2);
	assert_int_equal(ladder_level(&ladder, 3.01f), 3);
}

static void dither_phases_average_to_lambda(void **state)
{
	struct mipless_sampler sampler = default_sampler();
	struct lod_ladder ladder;
	struct lod_rule rule;

	sampler.mip = MIPLESS_MIP_DITHER;
	lod_rule_init(&rule, &sampler, LEVELS, 0);
	for (int step = 0; step < 800; step++) {
		float lambda = ((float)step + 0.1f) / 100, sum = 0;

		for (int phase = 0; phase < LOD_DITHER_PHASES; phase++) {
			lod_ladder_init(&ladder, &rule,
					lod_dither_threshold(phase, LOD_DITHER_PHASES));
			sum += (float)ladder_level(&ladder, lambda);
		}
		assert_float_equal(sum / LOD_DITHER_PHASES, lambda, 0.5 / LOD_DITHER_PHASES);
	}
}

static void edge_estimate_survives_level_edges(void **state)
{
	/* Four texels a pixel, with two edges on the axes. */
	const struct lod_vertex corner = { .tex = { 0, 0, 0, 1 } };
	const struct lod_vertex right = { .tex = { 1, 0, 0, 1 }, .true_x = 64 };
	const struct lod_vertex down = { .tex = { 0, 1, 0, 1 }, .true_y = 64 };
	const struct lod_vertex *v[] = { &corner, &right, &down };

	/* Those give level 2, and the diagonal half a level more. */
	assert_float_equal(lod_lambda(lod_edge_rho2(v, vec_splat(SIDE))), 2 + 0.5 / 3, 0.01);
}

static void footprint_finds_the_long_axis(void **state)
{
	/* Eight texels along (0.6, 0.8), and two across. */
	struct lod_footprint footprint = lod_footprint((vec4){ 4.8f, -1.6f }, (vec4){ 6.4f, 1.2f });

	assert_float_equal(footprint.ratio, 4, 0.001);
	assert_float_equal(fabsf(0.6f * footprint.along_x + 0.8f * footprint.along_y), 1, 0.0001);
	assert_int_equal(lod_ripmap_gap((vec4){ 1, 0, 0, 4 }, 8), 2);
	assert_int_equal(lod_ripmap_gap((vec4){ 64, 0, 0, 1 }, 8), -3);
}

static void cover(const struct lod_shape *shape, int add, unsigned int rung)
{
	struct lod_spans spans;
	int left, right;

	lod_spans_init(&spans, shape, LOD_EDGES_20_BITS);
	for (int y = shape->rows[ROW_TOP]; y < shape->rows[ROW_END]; y++) {
		lod_span(&spans, shape, y, &left, &right);
		for (int x = left; x < right; x++) {
			covered[y][x] += add;
			rungs[y][x] = add > 0 ? rung : rungs[y][x];
		}
	}
}

static void cover_piece(void *opaque, struct lod_polygon *piece, unsigned int rung)
{
	struct lod_shape shape;

	*(unsigned int *)opaque += lod_polygon_shapes(piece);
	for (unsigned int i = 0; i < lod_polygon_shapes(piece); i++)
		if (lod_polygon_shape(piece, i, &shape))
			cover(&shape, 1, rung);
}

static void cover_grid_piece(void *opaque, struct lod_polygon *piece, unsigned int rung);

/* Cuts a subject, leaves its pixels at 1 in covered, and returns the triangles made. */
static unsigned int cut(const struct subject *subject, bool exact, unsigned int grid,
			struct lod_ladder *ladder)
{
	const struct mipless_sampler sampler = default_sampler();
	unsigned int triangles = 0;
	struct lod_cutter cutter = {
		&subject->field, ladder, 1, 8, 100, grid ? cover_grid_piece : cover_piece,
		&triangles, !grid,
	};
	struct lod_limit limit = { 1000 };
	struct lod_polygon polygon;
	struct lod_rule rule;

	lod_rule_init(&rule, &sampler, LEVELS, 0);
	lod_ladder_init(ladder, &rule, rule.rounding);
	lod_polygon_init(&polygon, subject->clockwise, 3, grid, &limit);
	if (exact)
		lod_cut_exact(&cutter, &polygon);
	else
		lod_cut_rows(&cutter, &polygon);

	return triangles;
}

static void pieces_tile_their_triangle(void **state)
{
	static const u8 none[HEIGHT][WIDTH];
	static const float grids[] = { 1, 2, LOD_SUBPIXELS };
	struct lod_ladder ladder;
	struct subject subject;
	struct lod_shape whole;

	random_seed(3);
	memset(covered, 0, sizeof(covered));
	for (int i = 0; i < 20000; i++) {
		random_subject(&subject, i % 10 ? 60 : 470, grids[i % 3]);
		assert_in_range(cut(&subject, i % 4, 0, &ladder), 0, 200);
		lod_shape_init(&whole, subject.sorted[0], subject.sorted[1], subject.sorted[2],
			       subject.area2 > 0);
		cover(&whole, -1, 0);
		expect(!memcmp(covered, none, sizeof(none)), "triangle %d is not tiled", i);
	}
}

/* A setup engine's view: exact edge functions of the three corners, with the top-left rule. */
static void cover_on_grid(const struct lod_corner *const corners[3], int add)
{
	vec4 xs = { corners[0]->x, corners[1]->x, corners[2]->x };
	vec4 ys = { corners[0]->y, corners[1]->y, corners[2]->y };

	for (int y = ceil_int(vec_min3(ys)); y <= (int)vec_max3(ys); y++) {
		for (int x = ceil_int(vec_min3(xs)); x <= (int)vec_max3(xs); x++) {
			bool inside = true;

			for (int i = 0; i < 3 && inside; i++) {
				double dx = xs[(i + 1) % 3] - xs[i], dy = ys[(i + 1) % 3] - ys[i];
				double side = dx * (y - (double)ys[i]) - dy * (x - (double)xs[i]);

				inside = side > 0 || (side == 0 && (dy < 0 || (dy == 0 && dx > 0)));
			}
			covered[y][x] += inside ? add : 0;
		}
	}
}

static void cover_grid_piece(void *opaque, struct lod_polygon *piece, unsigned int rung)
{
	for (const struct lod_corner *c = piece->corners; c < piece->corners + piece->count; c++)
		assert_true(fmodf(c->x * (float)piece->grid, 1) == 0 &&
			    fmodf(c->y * (float)piece->grid, 1) == 0);

	for (unsigned int i = 0; i + 2 < piece->count; i++) {
		const u8 *at = piece->fan ? (u8[]){ 0, i + 1, i + 2 } : piece->triangles[i];
		const struct lod_corner *c = piece->corners;

		cover_on_grid((const struct lod_corner *[]){ &c[at[0]], &c[at[1]], &c[at[2]] }, 1);
	}
	++*(unsigned int *)opaque;
}

static void pieces_on_a_grid_tile_their_triangle(void **state)
{
	static const u8 none[HEIGHT][WIDTH];
	unsigned int pieces = 0;
	struct lod_ladder ladder;
	struct lod_polygon whole;
	struct subject subject;

	random_seed(5);
	memset(covered, 0, sizeof(covered));
	for (int i = 0; i < 3000; i++) {
		unsigned int grid = i % 2 ? 4 : 16;

		random_subject(&subject, i % 31 ? 40 : 470, (float)grid);
		pieces += cut(&subject, i % 5, grid, &ladder);
		lod_polygon_init(&whole, subject.clockwise, 3, grid, NULL);
		cover_on_grid((const struct lod_corner *[]){ whole.corners, whole.corners + 1,
							     whole.corners + 2 }, -1);
		expect(!memcmp(covered, none, sizeof(none)), "triangle %d is not tiled", i);
	}
	assert_true(pieces > 6000);
}

static void steppers_follow_their_lines(void **state)
{
	struct subject subject;
	struct lod_shape shape;

	random_seed(6);
	for (int i = 0; i < 3000; i++) {
		struct lod_steppers steppers;
		struct lod_tops tops;

		random_subject(&subject, i % 2 ? 30 : 470, i % 3 ? LOD_SUBPIXELS : 1);
		lod_shape_init(&shape, subject.sorted[0], subject.sorted[1], subject.sorted[2],
			       true);
		tops = lod_tops(&shape);
		steppers = lod_steppers_from(&tops);

		for (int e = 0; e < 3; e++) {
			double slope =
				((double)shape.x1[e] - shape.x0[e]) / (shape.y1[e] - shape.y0[e]);
			int x = steppers.x[e], error = steppers.error[e];

			for (int y = ceil_int(shape.y0[e]); y < ceil_int(shape.y1[e]); y++) {
				double edge = shape.x0[e] + slope * (y - (double)shape.y0[e]);

				assert_true(x >= edge - 0.02 && x < edge + 1);
				/* Pieces start part of the way down. */
				assert_int_equal(lod_steppers_from(&tops).x[e], x);
				tops.rows[e]++;
				assert_in_range(steppers.step[e], 0, (1 << 17) - 1);
				for (error += steppers.step[e]; error >= 0;
				     error -= steppers.unit[e])
					x += steppers.leftwards[e] ? -1 : 1;
			}
		}
	}
}

static void exact_follows_any_curve(void **state)
{
	unsigned int pixels = 0, right = 0;
	struct lod_ladder ladder;
	struct subject subject;

	random_seed(4);
	for (int i = 0; i < 300; i++) {
		random_subject(&subject, 470, LOD_SUBPIXELS);
		memset(covered, 0, sizeof(covered));
		cut(&subject, true, 0, &ladder);

		for (int at = 0; at < WIDTH * HEIGHT; at += 7) {
			int x = at % WIDTH, y = at / WIDTH, error;

			if (!covered[y][x])
				continue;
			error = ladder.rungs[rungs[y][x]].level -
				clampi((int)lrint(true_lambda(&subject, x, y)), 0, LEVELS - 1);
			expect(error >= -1 && error <= 1, "triangle %d is %d levels off", i, error);
			pixels++;
			right += !error;
		}
	}
	expect(right > pixels * 0.986, "%u of %u pixels are right", right, pixels);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(rho_matches_finite_differences),
		cmocka_unit_test(ladder_follows_opengl),
		cmocka_unit_test(glide_snaps_and_truncates),
		cmocka_unit_test(dither_phases_average_to_lambda),
		cmocka_unit_test(edge_estimate_survives_level_edges),
		cmocka_unit_test(footprint_finds_the_long_axis),
		cmocka_unit_test(pieces_tile_their_triangle),
		cmocka_unit_test(pieces_on_a_grid_tile_their_triangle),
		cmocka_unit_test(steppers_follow_their_lines),
		cmocka_unit_test(exact_follows_any_curve),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
