// SPDX-License-Identifier: MIT
/* Triangle setup, coverage by the top-left rule, and the depth test. */
#include <math.h>

#include "models/radeon/radeon.h"

#define PIXEL_NS	3	/* not measured */
#define GRID		16
#define MAX_COORD	32768.0f
#define MAX_PIXEL	2047

struct corner {
	s32 x, y;	/* on the grid, with pixel centres at its multiples */
	double z, w;	/* w is 1 / W */
};

struct setup {
	struct corner corners[3];
	s64 area;	/* doubled; positive if clockwise on the screen */
	int left, top, right, bottom;	/* the last two are inside */
	/* The weights of corners 1 and 2, as planes. */
	double weights[2][3];
	double depth[3];
};

static s32 snap(u32 cntl, double value)
{
	s32 step = 1 << FIELD_GET(RADEON_SNAP_STEP, cntl);
	u32 mode = FIELD_GET(RADEON_SNAP_MODE, cntl);
	double steps = value * GRID / step + (mode == RADEON_SNAP_TRUNCATE ? 0 : 0.5);
	s32 whole = (s32)steps - ((s32)steps > steps);

	if (mode >= RADEON_SNAP_EVEN && whole == steps && (whole & 1) != (mode == RADEON_SNAP_ODD))
		whole--;
	return whole * step - (cntl & RADEON_CENTER_OPENGL ? GRID / 2 : 0);
}

/* False for a vertex that is no number, or absurdly far. */
static bool place(const struct radeon *radeon, const u32 *words, struct corner *corner)
{
	const struct pipe_layout *layout = &radeon->engine.layout;
	const struct pipe *pipe = &radeon->pipe;
	double w = layout->w && !pipe->w_is_one ? model_float(words[layout->w]) : 1;
	double x = model_float(words[0]), y = model_float(words[1]);

	corner->w = pipe->w_is_w ? 1 / w : w;
	corner->z = layout->z ? model_float(words[layout->z]) : 0;
	if (!pipe->z_divided)
		corner->z *= corner->w;
	if (!pipe->xy_divided) {
		x *= corner->w;
		y *= corner->w;
	}
	if (!(fabs(x) < MAX_COORD && fabs(y) < MAX_COORD))
		return false;
	corner->x = snap(REG(RADEON_SE_CNTL), x);
	corner->y = snap(REG(RADEON_SE_CNTL), y);
	return true;
}

static s64 floor_div(s64 value, s64 divisor)
{
	return value / divisor - (value % divisor < 0);
}

static void narrow(int *first, int *last, s32 a, s32 b, s32 c)
{
	s32 low = a < b ? a : b, high = a < b ? b : a;

	low = (s32)floor_div((c < low ? c : low) + GRID - 1, GRID);
	high = (s32)floor_div(c > high ? c : high, GRID);
	*first = low > *first ? low : *first;
	*last = high < *last ? high : *last;
}

/* False if nothing can be drawn. */
static bool outline(const struct radeon *radeon, struct setup *setup)
{
	const struct corner *a = &setup->corners[0], *b = a + 1, *c = a + 2;
	u32 cntl = REG(RADEON_SE_CNTL);
	bool front;

	for (unsigned int i = 0; i < 3; i++)
		if (!place(radeon, radeon->engine.vertices[i], &setup->corners[i]))
			return false;
	setup->area = (s64)(b->x - a->x) * (c->y - a->y) - (s64)(c->x - a->x) * (b->y - a->y);
	front = (setup->area < 0) == !!(cntl & RADEON_FRONT_CCW);
	if (!setup->area || !(cntl & (front ? RADEON_FRONT_SOLID : RADEON_BACK_SOLID)))
		return false;

	if (radeon->pipe.scissored) {
		setup->left = FIELD(RADEON_RE_TOP_LEFT, RADEON_SCISSOR_X);
		setup->top = FIELD(RADEON_RE_TOP_LEFT, RADEON_SCISSOR_Y);
		setup->right = FIELD(RADEON_RE_WIDTH_HEIGHT, RADEON_SCISSOR_X);
		setup->bottom = FIELD(RADEON_RE_WIDTH_HEIGHT, RADEON_SCISSOR_Y);
	}
	narrow(&setup->left, &setup->right, a->x, b->x, c->x);
	narrow(&setup->top, &setup->bottom, a->y, b->y, c->y);
	return setup->left <= setup->right && setup->top <= setup->bottom;
}

static void weigh(struct setup *setup)
{
	const struct corner *a = &setup->corners[0];
	double x = setup->left * GRID - a->x, y = setup->top * GRID - a->y;

	for (unsigned int i = 0; i < 2; i++) {
		const struct corner *other = &setup->corners[2 - i];
		double scale = (i ? -1 : 1) / (double)setup->area;
		double dx = (other->y - a->y) * scale, dy = (a->x - other->x) * scale;

		setup->weights[i][0] = x * dx + y * dy;
		setup->weights[i][1] = dx * GRID;
		setup->weights[i][2] = dy * GRID;
	}
}

static void fit(const struct setup *setup, const double *values, double *plane)
{
	for (unsigned int i = 0; i < 3; i++)
		plane[i] = (values[1] - values[0]) * setup->weights[0][i] +
			   (values[2] - values[0]) * setup->weights[1][i];
	plane[0] += values[0];
}

static struct plane fit_floats(const struct setup *setup, double *values, bool perspective)
{
	double plane[3];

	for (unsigned int i = 0; perspective && i < 3; i++)
		values[i] *= setup->corners[i].w;
	fit(setup, values, plane);
	return (struct plane){ (float)plane[0], (float)plane[1], (float)plane[2] };
}

static struct plane fit_color(const struct radeon *radeon, const struct setup *setup,
			      unsigned int index)
{
	unsigned int color = index / CHANNELS, channel = index % CHANNELS;
	unsigned int word = radeon->engine.layout.colors[color];
	u32 cntl = REG(RADEON_SE_CNTL), flat = FIELD_GET(RADEON_FLAT_VERTEX, cntl);
	u32 mode = FIELD_GET(RADEON_SHADE_DIFFUSE, cntl >> (4 * color + 2 * (channel == ALPHA)));
	bool swapped = REG(RADEON_SE_VF_CNTL) & RADEON_VF_RGBA && channel % 2 == 0;
	double values[3];

	for (unsigned int i = 0; i < 3; i++) {
		unsigned int from = mode != RADEON_SHADE_FLAT ? i : flat < 2 ? flat : 2;
		u32 bits = radeon->engine.vertices[from][word] >> 8 * (channel ^ 2 * swapped);

		if (mode == RADEON_SHADE_SOLID || !word)
			bits = REG(RADEON_RE_SOLID_COLOR) >> 8 * channel;
		values[i] = (bits & 255) * (1.0 / 255);
	}
	return fit_floats(setup, values, radeon->pipe.perspective_colors);
}

static void fit_planes(struct radeon *radeon, struct setup *setup)
{
	struct fragments *fragments = &radeon->fragments;
	const struct pipe *pipe = &radeon->pipe;
	double values[3] = { 1, 1, 1 };

	weigh(setup);
	fragments->origin_x = setup->left;
	fragments->origin_y = setup->top;
	fragments->w = fit_floats(setup, values, true);

	for (unsigned int i = 0; i < 2 * CHANNELS; i++)
		if (pipe_reads(pipe, ROW_DIFFUSE + i, 1))
			fragments->colors[i] = fit_color(radeon, setup, i);

	for (unsigned int n = 0; n < 4 * R200_UNITS; n++) {
		const struct pipe_unit *unit = &pipe->units[n / 4];
		unsigned int word = unit->words[n % 4];

		if (!pipe_reads(pipe, ROW_TEXEL + n / 4 * CHANNELS, CHANNELS))
			continue;
		for (unsigned int i = 0; i < 3; i++)
			values[i] = word ? model_float(radeon->engine.vertices[i][word]) : 1;
		fragments->coords[n / 4][n % 4] = fit_floats(setup, values, unit->perspective);
	}

	for (unsigned int i = 0; i < 3; i++)
		values[i] = setup->corners[i].z * (pipe->depth.size == 2 ? 0xffff : 0xffffff) + 0.5;
	fit(setup, values, setup->depth);
}

/* Blocks of 16 rows take 1 KiB each on the R100, and 2 KiB on the R200. */
static inline u32 depth_offset(int layout, u32 size, u32 pitch, u32 x, u32 y)
{
	u32 bytes = x * size, block, swap;

	if (layout == DEPTH_ROWS)
		return y * pitch * size + bytes;

	if (layout == DEPTH_R100_TILES) {
		block = y / 16 * (pitch * size / 64) + bytes / 64;
		block = (block & ~3) << 10 | (block & 3) << 8 | (y & 8) << 7 |
			((bytes >> 1 ^ y) & 16) << 7;
		if (size == 2)
			return block | (x & 7) << 1 | (y & 7) << 4 | (x & 8) << 4;
		return block | (x & 7) << 2 | (y & 3) << 5 | ((x >> 2 ^ y) & 4) << 5;
	}

	block = y / 16 * (pitch * size / 128) + bytes / 128;
	swap = pitch * size & 128 ? 0 : y / 16 & 1;
	block = (block ^ swap) << 11 | (y & 12) << 7 | (bytes & 16) << 4 | (bytes & 96) << 1;
	if (size == 2)
		return block | (x & 4) << 3 | (y & 2) << 3 | (x & 2) << 2 | (y & 1) << 2 |
		       (x & 1) << 1;
	return block | (y & 2) << 4 | (x & 2) << 3 | (y & 1) << 3 | (x & 1) << 2;
}

static bool fits_in_memory(struct radeon *radeon, const struct setup *setup)
{
	const struct pipe_surface *color = &radeon->pipe.color, *depth = &radeon->pipe.depth;
	int layout = radeon->variant->depth_layout;
	u32 end = (setup->bottom * color->pitch + setup->right + 1) * color->size, unused;

	if (!radeon_vram_offset(radeon, "a colour buffer", REG(RADEON_RB3D_COLOROFFSET), end,
				&unused))
		return false;
	if (!depth->size)
		return true;
	end = depth_offset(layout, depth->size, depth->pitch, setup->right, setup->bottom);
	end = layout == DEPTH_ROWS ? end + depth->size : (end | (RADEON_Z_ALIGN - 1)) + 1;
	return radeon_vram_offset(radeon, "a depth buffer", REG(RADEON_RB3D_DEPTHOFFSET), end,
				  &unused);
}

/* Inlined for each layout and size of depth. */
static __always_inline void queue_span(struct radeon *radeon, const struct setup *setup, int y,
				       int first, int last, int layout, u32 size)
{
	const u32 test = FIELD(RADEON_RB3D_ZSTENCILCNTL, RADEON_Z_TEST);
	const u32 most = size == 2 ? 0xffff : 0xffffff, pitch = radeon->pipe.depth.pitch;
	const double slope = setup->depth[1];
	const double start = setup->depth[0] + setup->depth[2] * (y - setup->top);
	const u8 *depths = radeon->vram + radeon->pipe.depth.offset;
	struct fragments *fragments = &radeon->fragments;
	unsigned int count = fragments->count;

	for (int x = first; x <= last; x++) {
		bool passes = true;

		if (size) {
			double exact = start + slope * (x - setup->left);
			u32 depth = exact > 0 ? exact < most ? (s32)exact : (s32)most : 0;
			u32 at = depth_offset(layout, size, pitch, x, y);

			passes = pipe_compare(test, depth, pixel_load(depths + at, size) & most);
			fragments->depth[count] = depth;
			fragments->depth_at[count] = at;
		}
		fragments->x.at[count] = x;
		fragments->y.at[count] = y;
		count += passes;
		if (count == BATCH) {
			fragments->count = count;
			radeon_shade(radeon);
			count = 0;
		}
	}
	fragments->count = count;
}

static void draw_span(struct radeon *radeon, const struct setup *setup, int y, int first, int last)
{
	int layout = radeon->variant->depth_layout;
	u32 size = radeon->pipe.depth.size;

	if (!size)
		queue_span(radeon, setup, y, first, last, DEPTH_ROWS, 0);
	else if (size == 2 && layout == DEPTH_R100_TILES)
		queue_span(radeon, setup, y, first, last, DEPTH_R100_TILES, 2);
	else if (size == 2 && layout == DEPTH_R200_TILES)
		queue_span(radeon, setup, y, first, last, DEPTH_R200_TILES, 2);
	else
		queue_span(radeon, setup, y, first, last, layout, size);
}

/* Narrows a row to the inner side of an edge that runs clockwise. */
static void cut(const struct corner *from, const struct corner *to, int y, int *first, int *last)
{
	s64 dx = to->x - from->x, dy = to->y - from->y;
	/* A pixel is inside if x * GRID * dy is less than this, or equal on a top or left edge. */
	s64 limit = dx * (y * GRID - from->y) + dy * from->x, x;

	if (dy < 0) {
		x = -floor_div(limit, -dy * GRID);
		*first = x > *first ? (int)(x < MAX_PIXEL + 1 ? x : MAX_PIXEL + 1) : *first;
	} else if (dy > 0) {
		x = floor_div(limit - 1, dy * GRID);
		*last = x < *last ? (int)(x > -1 ? x : -1) : *last;
	} else if (limit < (dx < 0)) {
		*last = -1;
	}
}

u64 radeon_rasterise(struct radeon *radeon)
{
	struct setup setup = { .right = MAX_PIXEL, .bottom = MAX_PIXEL };
	const struct corner *a = setup.corners, *b, *c;
	u64 pixels = 0;

	if (!outline(radeon, &setup) || !fits_in_memory(radeon, &setup))
		return 0;
	fit_planes(radeon, &setup);
	b = setup.area > 0 ? a + 1 : a + 2;
	c = setup.area > 0 ? a + 2 : a + 1;

	for (int y = setup.top; y <= setup.bottom; y++) {
		int first = setup.left, last = setup.right;

		cut(a, b, y, &first, &last);
		cut(b, c, y, &first, &last);
		cut(c, a, y, &first, &last);
		if (first <= last) {
			draw_span(radeon, &setup, y, first, last);
			pixels += last - first + 1;
		}
	}
	if (radeon->fragments.count)
		radeon_shade(radeon);
	return pixels * PIXEL_NS;
}
