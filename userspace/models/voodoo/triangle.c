// SPDX-License-Identifier: MIT
/* Triangles: coverage, the iterators and the FBI's pixel pipeline. */

#include "texture.h"

#define UNIT_REVISION	1

struct pipe {
	u32 path, alpha, mode, stipple;
	const u32 *fog_table;	/* or NULL */
	u32 fog_color;
	u32 config;		/* sent in place of a texel, or 0 */
	unsigned int units;
	struct sst_sampler samplers[VOODOO_UNITS];
};

static bool sampler_init(struct sst *sst, struct sst_sampler *sampler, const struct sst_unit *unit)
{
	u32 format = FIELD_GET(VOODOO_TEX_FORMAT, unit->mode);
	u32 first = FIELD_GET(VOODOO_LOD_MIN, unit->lod);
	u32 last = FIELD_GET(VOODOO_LOD_MAX, unit->lod);
	u32 at = (unit->base * 8 + voodoo_level_span(unit->lod, 0, first / 4)) & (unit->size - 1);

	if (format < VOODOO_TEXEL_565 || format > VOODOO_TEXEL_4444 || first > last ||
	    last > 4 * VOODOO_LAST_LEVEL || unit->init0 != VOODOO_TEX_INIT0_DEFAULT ||
	    unit->init1 & VOODOO_TEX_INIT1_RESET) {
		model_fault(&sst->model, "a texture unit is not set up: mode 0x%x, levels 0x%x",
			    unit->mode, unit->lod);
		return false;
	}

	for (u32 level = first / 4; level <= last / 4; level++) {
		u32 end = at + voodoo_level_span(unit->lod, level, level + 1);

		if (end > unit->size || (at ^ (end - 1)) >> 21) {
			model_fault(&sst->model, "a level crosses 2 MiB, or the memory's end");
			return false;
		}
		sampler->levels[level].start = at / 2;
		sampler->levels[level].width = voodoo_level_side(unit->lod, level, 0);
		sampler->levels[level].height = voodoo_level_side(unit->lod, level, 1);
		at = end;
	}

	sampler->unit = unit;
	sampler->true_lod = sst->true_lod;
	sampler->lod_min = (s32)first * 64;
	sampler->lod_max = (s32)last * 64;
	sampler->bias = (s8)(FIELD_GET(VOODOO_LOD_BIAS, unit->lod) << 2) * 16;
	sampler->lod = sst_longer_step((double)unit->s.dx, (double)unit->t.dx, (double)unit->s.dy,
				       (double)unit->t.dy);

	return true;
}

static bool needs_other(u32 combine)
{
	return !(combine & VOODOO_COMBINE_NO_OTHER) ||
	       FIELD_GET(VOODOO_COMBINE_FACTOR, combine) == VOODOO_FACTOR_OTHER_ALPHA;
}

static bool pipe_init(struct sst *sst, struct pipe *pipe)
{
	const struct sst_unit *units = sst->units;

	pipe->path = SST_REG(sst, VOODOO_PATH);
	pipe->alpha = SST_REG(sst, VOODOO_ALPHA_MODE);
	pipe->mode = SST_REG(sst, VOODOO_MODE);
	pipe->stipple = pipe->mode & VOODOO_MODE_STIPPLE ? SST_REG(sst, VOODOO_STIPPLE) : ~0U;
	pipe->fog_table = SST_REG(sst, VOODOO_FOG_MODE) & VOODOO_FOG_ON ?
			  &SST_REG(sst, VOODOO_FOG_TABLE) : NULL;
	pipe->fog_color = SST_REG(sst, VOODOO_FOG_COLOR);
	pipe->config = 0;
	pipe->units = 0;
	if (!(pipe->path & VOODOO_PATH_TEXTURE))
		return true;

	if (SST_REG(sst, VOODOO_INIT3) & VOODOO_INIT3_NO_TEXTURES) {
		model_fault(&sst->model, "a textured triangle while texturing is disabled");
		return false;
	}
	if (sst->stray_texels) {
		model_fault(&sst->model, "the FBI was not reset after a unit's reset or new delay");
		return false;
	}
	if (units->init1 & VOODOO_TEX_INIT1_SEND_CONFIG) {
		pipe->config = UNIT_REVISION | (units[1].memory ? VOODOO_CONFIG_SECOND_UNIT : 0) |
			       FIELD_PREP(VOODOO_CONFIG_SPEED, (sst->rated_mhz - 40) / 4);
		return true;
	}

	pipe->units = 1 + (units[1].memory &&
			   (needs_other(FIELD_GET(VOODOO_TEX_COLOR, units->mode)) ||
			    needs_other(FIELD_GET(VOODOO_TEX_ALPHA, units->mode))));

	return sampler_init(sst, pipe->samplers, units) &&
	       (pipe->units < 2 || sampler_init(sst, pipe->samplers + 1, units + 1));
}

/* Iterators wrap, but for one step past either end. */
static __always_inline u32 iterated(u32 value, int bits)
{
	u32 whole = value >> 12 & GENMASK(bits + 3, 0);

	return whole == GENMASK(bits + 3, 0) ? 0 : whole == BIT(bits) ? whole - 1 :
	       whole & (BIT(bits) - 1);
}

/* The table is looked up by W as a float: four bits of octave and twelve within it. */
static u32 fog(const struct pipe *pipe, u32 color, u64 w)
{
	u32 depth = 0, entry, amount;

	if (!(w >> 32 & 0xffff)) {
		int octave = __builtin_clz((u32)w | 1);

		depth = octave > 15 ? 0xffff : octave << 12 | (~(u32)w >> (19 - octave) & 0xfff);
		depth += depth < 0xffff;
	}
	entry = pipe->fog_table[depth >> 11] >> (depth & 0x400 ? 16 : 0);
	amount = FIELD_GET(VOODOO_FOG_VALUE, entry) +
		 (FIELD_GET(VOODOO_FOG_STEP, entry) * (depth >> 2 & 0xff) >> 10);

	return (color & SST_OPAQUE) |
	       (pixel_lerp(color, pipe->fog_color, pixel_clamp((s32)amount) + 1) & ~SST_OPAQUE);
}

static __always_inline u32 weigh(u32 factor, u32 value, u32 alpha, u32 opposite)
{
	u32 kind = factor & ~VOODOO_BLEND_ONE_MINUS;
	u32 by = kind == VOODOO_BLEND_ALPHA ? alpha : kind == VOODOO_BLEND_COLOR ? opposite : 0;

	return value * (factor & VOODOO_BLEND_ONE_MINUS ? 256 - by : factor ? by + 1 : 0) >> 8;
}

static u32 blend(u32 mode, u32 source, u32 dest)
{
	u32 result = 0;

	for (int at = 0; at < 24; at += 8) {
		u32 new = (u8)(source >> at), old = (u8)(dest >> at);
		u32 sum = weigh(FIELD_GET(VOODOO_ALPHA_SOURCE, mode), new, source >> 24, old) +
			  weigh(FIELD_GET(VOODOO_ALPHA_DEST, mode), old, source >> 24, new);

		result |= pixel_clamp((s32)sum) << at;
	}

	return result;
}

/* Dithering first scales 255 down to the top step. */
static __always_inline u32 pack(u32 color, bool dither, u32 x, u32 y)
{
	u32 r = (u8)(color >> 16), g = (u8)(color >> 8), b = (u8)color, d;

	if (!dither)
		return pixel_to_565(color);

	d = pixel_bayer(x, y);
	return (2 * r - r / 16 + r / 128 + d) >> 4 << 11 | (4 * g - g / 16 + g / 64 + d) >> 4 << 5 |
	       (2 * b - b / 16 + b / 128 + d) >> 4;
}

static __always_inline void shade(const struct pipe *pipe, const u32 *values, u64 w, u32 x, u32 y,
				  u16 *pixel, u16 *depth)
{
	u32 z = iterated(values[VOODOO_Z], 16), local, other, texel = pipe->config, mask, color;

	if (!(pipe->stipple >> (y % 4 * 8 + 7 - x % 8) & 1) ||
	    (pipe->mode & VOODOO_MODE_DEPTH_TEST &&
	     !pixel_passes(FIELD_GET(VOODOO_MODE_DEPTH_COMPARE, pipe->mode), z, *depth)))
		return;

	for (unsigned int i = pipe->units; i--;)
		texel = sst_sample(&pipe->samplers[i], x, y, texel);

	local = iterated(values[VOODOO_ALPHA], 8) << 24 | iterated(values[VOODOO_RED], 8) << 16 |
		iterated(values[VOODOO_GREEN], 8) << 8 | iterated(values[VOODOO_BLUE], 8);
	mask = (pipe->path & VOODOO_PATH_OTHER_TEXEL ? ~SST_OPAQUE : 0) |
	       (pipe->path & VOODOO_PATH_OTHER_TEXEL_ALPHA ? SST_OPAQUE : 0);
	other = (texel & mask) | (local & ~mask);
	color = sst_combine(FIELD_GET(VOODOO_PATH_COLOR, pipe->path),
			    FIELD_GET(VOODOO_PATH_ALPHA, pipe->path), other, local, 0);

	if (pipe->alpha & VOODOO_ALPHA_TEST &&
	    !pixel_passes(FIELD_GET(VOODOO_ALPHA_COMPARE, pipe->alpha), color >> 24,
			  pipe->alpha >> 24))
		return;
	if (pipe->fog_table)
		color = fog(pipe, color, w);
	if (pipe->alpha & VOODOO_ALPHA_BLEND)
		color = blend(pipe->alpha, color, pixel_from_565(*pixel));

	if (pipe->mode & VOODOO_MODE_WRITE_COLOR)
		*pixel = pack(color, pipe->mode & VOODOO_MODE_DITHER, x, y);
	if (pipe->mode & VOODOO_MODE_WRITE_DEPTH)
		*depth = z;
}

static __always_inline u64 plane_at(const struct sst_plane *plane, s32 dx, s32 dy)
{
	return plane->start + (u64)plane->dx * dx + (u64)plane->dy * dy;
}

/* @dx and @dy are those of the first pixel from the first vertex's. */
static void draw_span(struct sst *sst, struct pipe *pipe, u32 x, u32 end, u32 y, s32 dx, s32 dy)
{
	u16 *colors = sst->frame + sst_row(sst, FIELD_GET(VOODOO_MODE_BUFFER, pipe->mode), y);
	u32 depths = sst_row(sst, VOODOO_DEPTH, y), wrap = sst_reach(sst) - 1;
	u64 w = plane_at(&sst->planes[VOODOO_W], dx, dy);
	u32 values[VOODOO_S], steps[VOODOO_S];

	for (int i = 0; i < VOODOO_S; i++) {
		values[i] = plane_at(&sst->planes[i], dx, dy);
		steps[i] = sst->planes[i].dx;
	}
	for (unsigned int i = 0; i < pipe->units; i++) {
		pipe->samplers[i].s = plane_at(&sst->units[i].s, dx, dy);
		pipe->samplers[i].t = plane_at(&sst->units[i].t, dx, dy);
		pipe->samplers[i].w = plane_at(&sst->units[i].w, dx, dy);
	}

	for (; x < end; x++, w += sst->planes[VOODOO_W].dx) {
		shade(pipe, values, w, x, y, colors + sst_column(x),
		      sst->frame + ((depths + sst_column(x)) & wrap));
		for (int i = 0; i < VOODOO_S; i++)
			values[i] += steps[i];
		for (unsigned int i = 0; i < pipe->units; i++) {
			pipe->samplers[i].s += sst->units[i].s.dx;
			pipe->samplers[i].t += sst->units[i].t.dx;
			pipe->samplers[i].w += sst->units[i].w.dx;
		}
	}
}

/* Whether a pixel lies in its own buffer, and that in the memory. */
static bool in_buffers(const struct sst *sst, u32 mode, u32 x, u32 y)
{
	u32 buffer = FIELD_GET(VOODOO_MODE_BUFFER, mode);
	u32 pages = FIELD_GET(VOODOO_INIT2_PAGES, SST_REG(sst, VOODOO_INIT2));
	u32 at = sst_row(sst, buffer, y) + sst_column(x);
	bool depth = mode & (VOODOO_MODE_DEPTH_TEST | VOODOO_MODE_WRITE_DEPTH);

	return x / 64 < FIELD_GET(VOODOO_INIT1_TILES, SST_REG(sst, VOODOO_INIT1)) &&
	       buffer <= VOODOO_BACK && at - sst_row(sst, buffer, 0) < pages * VOODOO_PAGE / 2 &&
	       (depth ? sst_row(sst, VOODOO_DEPTH, y) + sst_column(x) : at) < sst_reach(sst);
}

/* The correction is made in the registers, so drawing again makes it twice. */
static void correct(struct sst_plane *plane, const s32 *vertex)
{
	u64 sum = (u64)plane->dx * (8 - (vertex[0] & 15)) + (u64)plane->dy * (8 - (vertex[1] & 15));

	plane->start = (s64)((u64)plane->start + ((s64)sum >> 4));
}

static void correct_planes(struct sst *sst, const s32 *vertex)
{
	for (int i = 0; i < VOODOO_PARAMS; i++)
		correct(&sst->planes[i], vertex);
	for (int i = 0; i < VOODOO_UNITS; i++) {
		correct(&sst->units[i].s, vertex);
		correct(&sst->units[i].t, vertex);
		correct(&sst->units[i].w, vertex);
	}
}

/* The first pixel whose centre is on or right of an edge, at a height in sixteenths. */
static s32 crossing(const s32 *from, const s32 *to, s32 y)
{
	s64 rise = to[1] - from[1];
	s64 above = (from[0] + 8) * rise + (s64)(to[0] - from[0]) * (y - from[1]) - 1;

	if (rise <= 0)
		return 0;

	return (s32)(above / (16 * rise) - (above % (16 * rise) < 0));
}

static s32 clip_to(s32 value, u32 clip)
{
	s32 first = (s32)FIELD_GET(VOODOO_CLIP_FIRST, clip);
	s32 end = (s32)FIELD_GET(VOODOO_CLIP_END, clip);

	return value < first ? first : value > end ? end : value;
}

static void load_vertices(const struct sst *sst, s32 v[3][2])
{
	for (int i = 0; i < 6; i++)
		v[i / 2][i % 2] = (s16)SST_REG(sst, VOODOO_VERTICES + 4 * i);
}

/*
 * By the specification a wrong sign makes the FBI draw for ever. It gives no
 * meaning to unsorted vertices, and Glide never sends a triangle without area.
 */
bool sst_triangle_ends(const struct sst *sst, bool left)
{
	s32 v[3][2];
	s64 area;

	load_vertices(sst, v);
	area = (s64)(v[0][0] - v[1][0]) * (v[1][1] - v[2][1]) -
	       (s64)(v[1][0] - v[2][0]) * (v[0][1] - v[1][1]);

	return v[0][1] <= v[1][1] && v[1][1] <= v[2][1] && area && (area < 0) == left;
}

u32 sst_triangle(struct sst *sst, bool left)
{
	bool clips = SST_REG(sst, VOODOO_MODE) & VOODOO_MODE_CLIP;
	u32 clip_x = clips ? SST_REG(sst, VOODOO_CLIP_X) : VOODOO_CLIP_END;
	u32 clip_y = clips ? SST_REG(sst, VOODOO_CLIP_Y) : VOODOO_CLIP_END;
	s32 v[3][2], bottom;
	struct pipe pipe;
	u32 pixels = 0;

	load_vertices(sst, v);
	if (!pipe_init(sst, &pipe))
		return 0;
	if (pipe.path & VOODOO_PATH_SUBPIXEL)
		correct_planes(sst, v[0]);

	bottom = clip_to((v[2][1] + 7) >> 4, clip_y);
	for (s32 y = clip_to((v[0][1] + 7) >> 4, clip_y); y < bottom; y++) {
		int lower = 16 * y + 8 >= v[1][1];
		s32 along = clip_to(crossing(v[0], v[2], 16 * y + 8), clip_x);
		s32 across = clip_to(crossing(v[lower], v[lower + 1], 16 * y + 8), clip_x);
		s32 x = left ? across : along, end = left ? along : across;

		if (x >= end)
			continue;
		if (!in_buffers(sst, pipe.mode, end - 1, y)) {
			model_fault(&sst->model, "pixel %d,%d is outside the buffers", end - 1, y);
			break;
		}
		draw_span(sst, &pipe, x, end, y, x - (v[0][0] >> 4), y - (v[0][1] >> 4));
		pixels += end - x;
	}

	return pixels;
}
