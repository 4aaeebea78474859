// SPDX-License-Identifier: MIT
/* The Rage Pro's setup engine: from three vertices to each pixel's values. */
#include <math.h>

#include "chips/mach64/ragepro_regs.h"
#include "models/mach64/ragepro_texture.h"

/* Not measured. */
#define PIXEL_NS	22

enum { BLUE, GREEN, RED, ALPHA, FOG, DEPTH, S, T, W, VALUES };

struct plane {
	double origin, dx, dy;
};

struct triangle {
	struct mach64_pipe pipe;
	struct ragepro_sampler sampler;
	u32 alpha_test;
	u32 color;
	bool shaded;	/* or that colour all over */
	/* In quarters of a pixel. */
	s64 x[3], y[3];
	double one_over_area;
	struct plane planes[VALUES];
};

static double float_of(u32 word)
{
	return isfinite(model_float(word)) ? model_float(word) : 0;
}

static u32 vertex_word(const struct mach64 *mach64, int vertex, enum ragepro_vertex_word word)
{
	return mach64_reg(mach64, RAGEPRO_VERTEX(vertex) + 4 * word);
}

/* The chip trusts the area that it was given. The origin is the centre of pixel 0, 0. */
static struct plane fit(const struct triangle *t, const double value[3])
{
	double a = value[0] - value[2], b = value[1] - value[2], scale = t->one_over_area / 4;
	struct plane plane = {
		.dx = (a * (t->y[1] - t->y[2]) - b * (t->y[0] - t->y[2])) * scale,
		.dy = (b * (t->x[0] - t->x[2]) - a * (t->x[1] - t->x[2])) * scale,
	};

	plane.origin = value[2] + (plane.dx * (2 - t->x[2]) + plane.dy * (2 - t->y[2])) / 4;
	return plane;
}

static double steepness(const struct triangle *t, const double value[3], unsigned int log2)
{
	struct plane plane = fit(t, value);

	return ldexpf((float)fmax(fabs(plane.dx), fabs(plane.dy)), (int)log2);
}

static void set_up_texture(struct mach64 *mach64, struct triangle *t, double values[VALUES][3])
{
	u32 cntl = mach64_reg(mach64, RAGEPRO_TEX_CNTL);
	u32 *log = mach64_at(mach64, RAGEPRO_LOG_MAX_INC);
	double step = fmax(steepness(t, values[S], t->pipe.levels[0].width_log2),
			   steepness(t, values[T], t->pipe.levels[0].height_log2)) *
		      fmax(fmax(values[W][0], values[W][1]), values[W][2]);

	for (int i = 0; i < 3 && !(cntl & RAGEPRO_TEX_PREMULTIPLIED); i++) {
		values[S][i] *= values[W][i];
		values[T][i] *= values[W][i];
	}

	/* Unless the area's reciprocal is exact, the card's steps fall just short. */
	if (mach64_reg(mach64, RAGEPRO_ONE_OVER_AREA) & GENMASK(22, 0))
		step *= 1 - 0x1p-21;
	if (mach64_reg(mach64, RAGEPRO_SETUP_CNTL) & RAGEPRO_SETUP_LOG_MAX_INC)
		*log = FIELD_PREP(RAGEPRO_LOG_SIXTEENTHS, ragepro_log_step(step));

	t->pipe.clamp_s = cntl & RAGEPRO_TEX_CLAMP_S;
	t->pipe.clamp_t = cntl & RAGEPRO_TEX_CLAMP_T;
	ragepro_sampler_init(&t->sampler, &t->pipe,
			     ((s32)(*log << 8) >> 20) - (s32)FIELD_GET(RAGEPRO_TEX_SHARPEN, cntl));
}

static void set_up(struct mach64 *mach64, struct triangle *t)
{
	double values[VALUES][3];

	t->alpha_test = mach64_reg(mach64, RAGEPRO_ALPHA_TST_CNTL);
	t->color = vertex_word(mach64, 0, RAGEPRO_ARGB);
	t->shaded = t->color != vertex_word(mach64, 1, RAGEPRO_ARGB) ||
		    t->color != vertex_word(mach64, 2, RAGEPRO_ARGB);
	t->one_over_area = float_of(mach64_reg(mach64, RAGEPRO_ONE_OVER_AREA));
	for (int i = 0; i < 3; i++) {
		t->x[i] = (s16)(vertex_word(mach64, i, RAGEPRO_X_Y) >> 16);
		t->y[i] = (s16)vertex_word(mach64, i, RAGEPRO_X_Y);
		for (int c = BLUE; c <= ALPHA; c++)
			values[c][i] = vertex_word(mach64, i, RAGEPRO_ARGB) >> 8 * c & 255;
		values[FOG][i] = vertex_word(mach64, i, RAGEPRO_SPECULAR) >> 24;
		values[DEPTH][i] = vertex_word(mach64, i, RAGEPRO_Z) / 65536.0;
		for (int c = S; c <= W; c++)
			values[c][i] = float_of(vertex_word(mach64, i, RAGEPRO_S + c - S));
	}
	if (t->pipe.textured)
		set_up_texture(mach64, t, values);
	for (int i = 0; i < VALUES; i++)
		t->planes[i] = fit(t, values[i]);
}

static u32 truncate_to(double value, u32 most)
{
	return value >= most ? most : value > 0 ? (u32)(s32)value : 0;
}

static void draw_span(const struct triangle *restrict t, int y, int first, int last)
{
	const struct mach64_pipe *pipe = &t->pipe;
	bool fog = FIELD_GET(MACH64_3D_MIX, pipe->cntl) == MACH64_MIX_FOG;
	double row[VALUES];

	for (int i = 0; i < VALUES; i++)
		row[i] = t->planes[i].origin + t->planes[i].dy * y;

#define VALUE(i) (row[i] + t->planes[i].dx * x)
	for (int x = first; x <= last; x++) {
		u32 z = truncate_to(VALUE(DEPTH), 65535), texel = ~0U, color = t->color;

		if (!mach64_depth_passes(pipe, x, y, z))
			continue;
		for (int c = ALPHA; t->shaded && c >= BLUE; c--)
			color = color << 8 | truncate_to(VALUE(c), 255);
		if (pipe->textured) {
			texel = ragepro_sample(&t->sampler, pipe, VALUE(S), VALUE(T), VALUE(W));
			if (mach64_masked(pipe, texel))
				continue;
			color = mach64_light(pipe, texel, color);
			texel |= pipe->cntl & MACH64_3D_TEXEL_ALPHA ? 0 : ~0U;
		}
		if (t->alpha_test & RAGEPRO_ALPHA_TEST_ON &&
		    !mach64_test(FIELD_GET(RAGEPRO_ALPHA_TEST, t->alpha_test),
				 (t->alpha_test & RAGEPRO_ALPHA_OF_VERTEX ? color : texel) >> 24,
				 FIELD_GET(RAGEPRO_ALPHA_REFERENCE, t->alpha_test)))
			continue;
		if (fog)
			color = (color & 0xffffff) | truncate_to(VALUE(FOG), 255) << 24;
		mach64_write_pixel(pipe, x, y, z, color);
	}
#undef VALUE
}

/* The first column whose centre is on or to the right of an edge, on a row that crosses it. */
static s64 crossing(const struct triangle *t, int upper, int lower, int y)
{
	s64 height = t->y[lower] - t->y[upper] ?: 1;
	s64 over = (t->x[upper] - 2) * height +
		   (t->x[lower] - t->x[upper]) * (4 * y + 2 - t->y[upper]);

	return over / (4 * height) + (over % (4 * height) > 0);
}

static u64 ragepro_draw(struct mach64 *mach64)
{
	struct triangle t;
	int top = 0, bottom = 0, middle, y;
	u64 pixels = 0;

	if (!mach64_pipe_begin(mach64, &t.pipe))
		return 0;
	set_up(mach64, &t);

	for (int i = 1; i < 3; i++) {
		top = t.y[i] < t.y[top] ? i : top;
		bottom = t.y[i] >= t.y[bottom] ? i : bottom;
	}
	middle = 3 - top - bottom;

	y = (t.y[top] + 1) >> 2;
	for (y = y > t.pipe.top ? y : t.pipe.top; y <= t.pipe.bottom && 4 * y + 2 < t.y[bottom];
	     y++) {
		s64 a = crossing(&t, top, bottom, y);
		s64 b = 4 * y + 2 < t.y[middle] ? crossing(&t, top, middle, y) :
						  crossing(&t, middle, bottom, y);
		s64 first = a < b ? a : b, last = a + b - first - 1;

		first = first > t.pipe.left ? first : t.pipe.left;
		last = last < t.pipe.right ? last : t.pipe.right;
		if (first <= last) {
			draw_span(&t, y, first, last);
			pixels += last - first + 1;
		}
	}
	return pixels * PIXEL_NS;
}

static bool ragepro_has(u32 reg)
{
	if (reg >= RAGEPRO_VERTEX(0) && reg < RAGEPRO_VERTEX(3))
		return reg % 0x20 < 4 * RAGEPRO_VERTEX_WORDS || reg == RAGEPRO_ONE_OVER_AREA;
	return reg == RAGEPRO_GUI_CNTL || reg == RAGEPRO_BM_GUI_TABLE ||
	       reg == RAGEPRO_BM_GUI_TABLE_CMD || reg == RAGEPRO_SETUP_CNTL ||
	       reg == RAGEPRO_ALPHA_TST_CNTL || reg == RAGEPRO_LOG_MAX_INC ||
	       reg == RAGEPRO_TEX_CNTL;
}

static bool ragepro_launches(u32 reg)
{
	return reg == RAGEPRO_ONE_OVER_AREA;
}

static bool ragepro_usual_texture_state(const struct mach64 *mach64)
{
	const u32 cache = RAGEPRO_TEX_CACHE_FLUSH | RAGEPRO_TEX_CACHE_LARGE;
	u32 formats = mach64_reg(mach64, MACH64_DP_PIX_WIDTH);

	return (mach64_reg(mach64, RAGEPRO_TEX_CNTL) & cache) == cache &&
	       formats & MACH64_PIX_SECOND && formats & MACH64_PIX_SRC;
}

#define RAGEPRO_VARIANT \
	.default_mib = 8, \
	.bus_master = true, \
	.has = ragepro_has, \
	.launches = ragepro_launches, \
	.usual_texture_state = ragepro_usual_texture_state, \
	.draw = ragepro_draw

struct model *ragepro_model_create(struct model_spec *spec)
{
	static const struct mach64_variant variants[] = {
		{ RAGEPRO_VARIANT, .device = 0x4750, .revision = 0x5c },
		{ RAGEPRO_VARIANT, .device = 0x4751, .revision = 0x5c },
		{ RAGEPRO_VARIANT, .device = 0x4752, .revision = 0x27, .xl = true },
	};
	unsigned int variant = model_choice(spec, "variant", "gp|gq|xl", 0);
	struct mach64 *mach64 = mach64_create(spec, &variants[variant]);

	return mach64 ? &mach64->model : NULL;
}
