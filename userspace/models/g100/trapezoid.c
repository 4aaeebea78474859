// SPDX-License-Identifier: MIT
/* Shaded and textured trapezoids. The engine steps its own registers, and leaves them so. */
#include <math.h>

#include "models/g100/g100.h"
#include "models/pixel.h"

/* Not measured. */
#define ROW_NS		60
#define PIXEL_NS	15
#define TEXEL_NS	15

#define ADDRESS_MASK	(G100_MAX_MEMORY - 1)
#define WEIGHT_BITS	8
#define GREY		0x80808410	/* near enough, at either width */

enum { R, G, B, A, S, T, Q, Z, FOG, PLANES };

static const struct {
	u16 start, dx, dy;
} planes[PLANES] = {
	[R] = { G100_R_START, G100_R_DX, G100_R_DY },
	[G] = { G100_G_START, G100_G_DX, G100_G_DY },
	[B] = { G100_B_START, G100_B_DX, G100_B_DY },
	[A] = { G100_A_START, G100_A_DX, G100_A_DY },
	[S] = { G100_S_START, G100_S_DX, G100_S_DY },
	[T] = { G100_T_START, G100_T_DX, G100_T_DY },
	[Q] = { G100_Q_START, G100_Q_DX, G100_Q_DY },
	[Z] = { G100_Z_START, G100_Z_DX, G100_Z_DY },
	[FOG] = { G100_FOG_START, G100_FOG_DX, G100_FOG_DY },
};

/* A nibble a row, the top row and the left pixel lowest. */
static const u16 stipples[16] = {
	0xffff, 0xa5a5, 0x5a5a, 0x0505, 0x0a0a, 0x5050, 0xa0a0, 0x0401,
	0x8020, 0x0208, 0x1040, 0x4010, 0x0802, 0x2080, 0x0104, 0x0000,
};

struct axis {
	double scale;	/* from S / Q to fixed-point texels */
	s32 last;
	bool clamp;
};

/* The state of one trapezoid, decoded. */
struct pipe {
	u32 dx[PLANES];
	u32 access, control, alpha, key, fog_color;
	unsigned int width_log2;
	u32 depth_passes;	/* a bit each for less, equal and greater */
	bool depth_write;
	bool textured, bilinear, shift_texels, negative_to_zero, mark_overdraw;
	struct axis s, t;
	const u8 *texels;
	u32 texel_pitch;
};

/* The ninth bit is a sign, so 256 is black. */
static inline u32 channel(u32 value)
{
	return value & BIT(G100_FRACTION_BITS + 8) ? 0 : value >> G100_FRACTION_BITS & 0xff;
}

static inline u32 axis_wrap(const struct axis *axis, s32 texel)
{
	return pixel_wrap(texel, axis->last, axis->clamp);
}

static inline s32 axis_position(const struct pipe *pipe, const struct axis *axis, u32 value,
				double inverse)
{
	/* The nudge makes up for an inverse that is rounded down. */
	double exact = (s32)value * axis->scale * inverse + 0x1p-20;
	s64 position = fabs(exact) < 0x1p62 ? (s64)exact : 0;

	if (exact >= 0)
		return (s32)(position & INT32_MAX);
	if (pipe->negative_to_zero)
		return (s32)(-(-position & -BIT(WEIGHT_BITS)) | (-position & 0xff));
	return (s32)(position - 1);
}

static inline u32 texel_bits(const struct pipe *pipe, u32 s, u32 t)
{
	return pixel_load(pipe->texels + (size_t)(t * pipe->texel_pitch + s) * 2, 2);
}

static inline u32 texel_color(const struct pipe *pipe, u32 bits)
{
	switch (FIELD_GET(G100_TEX_FORMAT, pipe->control)) {
	case G100_TEXEL_565:
		return pixel_from_565(bits) & (pipe->shift_texels ? 0xfff8fcf8 : ~0U);
	case G100_TEXEL_1555:
		return pipe->shift_texels ? (pixel_from_1555(bits) & 0xf8f8f8) | 0xff000000 :
					    pixel_from_1555(bits);
	default:
		return pixel_from_4444(bits) & (pipe->shift_texels ? 0xf0f0f0f0 : ~0U);
	}
}

/* Also gives the bits of the heaviest texel, which alone the keys look at. */
static inline u32 sample(const struct pipe *pipe, const u32 *value, u32 *heaviest)
{
	double inverse = pipe->control & G100_TEX_AFFINE ? 1.0 / BIT(G100_Q_BITS) :
			 value[Q] ? 1.0 / (s32)value[Q] : 0;
	s32 s = axis_position(pipe, &pipe->s, value[S], inverse);
	s32 t = axis_position(pipe, &pipe->t, value[T], inverse);
	u32 s0 = axis_wrap(&pipe->s, s >> WEIGHT_BITS), t0 = axis_wrap(&pipe->t, t >> WEIGHT_BITS);
	u32 s1, t1, bits[4];

	bits[0] = texel_bits(pipe, s0, t0);
	*heaviest = bits[0];
	if (!pipe->bilinear)
		return texel_color(pipe, bits[0]);

	s1 = axis_wrap(&pipe->s, (s >> WEIGHT_BITS) + 1);
	t1 = axis_wrap(&pipe->t, (t >> WEIGHT_BITS) + 1);
	bits[1] = texel_bits(pipe, s1, t0);
	bits[2] = texel_bits(pipe, s0, t1);
	bits[3] = texel_bits(pipe, s1, t1);
	*heaviest = bits[(s >> 7 & 1) | (t >> 6 & 2)];

	return pixel_bilinear(texel_color(pipe, bits[0]), texel_color(pipe, bits[1]),
			      texel_color(pipe, bits[2]), texel_color(pipe, bits[3]), s & 0xff,
			      t & 0xff);
}

static inline bool alpha_is_keyed(const struct pipe *pipe, u32 bits)
{
	u32 format = FIELD_GET(G100_TEX_FORMAT, pipe->control);
	u32 field = format == G100_TEXEL_4444 ? 0xf000 : 0x8000;

	return format != G100_TEXEL_565 &&
	       (pipe->control & G100_TEX_ALPHA_MASK ? bits & field : 0) ==
	       (pipe->control & G100_TEX_ALPHA_KEY ? field : 0);
}

static inline bool alpha_shows(const struct pipe *pipe, u32 texel, u32 vertex, u32 x, u32 y)
{
	u32 source = FIELD_GET(G100_ALPHA_SOURCE, pipe->alpha);
	u32 alpha = source == G100_ALPHA_TEXEL ? texel :
		    source == G100_ALPHA_VERTEX ? vertex : texel * vertex >> 8;

	return alpha * 16 >= pixel_bayer(x, y) * 255;
}

/* False if the pixel is dropped. */
static inline bool texture_pixel(const struct pipe *pipe, const u32 *value, u32 x, u32 y,
				 u32 *color)
{
	u32 bits, texel = sample(pipe, value, &bits);
	bool shades = pipe->control & G100_TEX_KEY_SHADES;
	bool drops = pipe->control & G100_TEX_KEY_DROPS;
	bool keyed = (bits & FIELD_GET(G100_TRANS_MASK, pipe->key)) ==
		     FIELD_GET(G100_TRANS_KEY, pipe->key);

	if (keyed && (!shades || drops))
		return false;

	if (pipe->control & G100_TEX_MODULATE) {
		if (drops && alpha_is_keyed(pipe, bits))
			return false;
		*color = ((texel >> 16 & 0xff) * (*color >> 16) >> 8) << 16 |
			 ((texel >> 8 & 0xff) * (*color >> 8 & 0xff) & 0xff00) |
			 (texel & 0xff) * (*color & 0xff) >> 8;
	} else if (!(shades ? keyed : alpha_is_keyed(pipe, bits))) {
		*color = texel & 0xffffff;
	}

	if (pipe->access & G100_MACCESS_FOG)
		*color = pixel_blend(*color, pipe->fog_color, channel(value[FOG]));

	return !(pipe->alpha & G100_ALPHA_STIPPLE) ||
	       alpha_shows(pipe, texel >> 24, channel(value[A]), x, y);
}

static inline u32 narrow(const struct pipe *pipe, u32 color, u32 x, u32 y)
{
	u32 add = pipe->access & G100_MACCESS_NO_DITHER ? 0 : ((x ^ y) & 1) << 1 | (x & 1);
	u32 r = pixel_clamp((s32)((color >> 16) + 2 * add)) >> 3;
	u32 b = pixel_clamp((s32)((color & 0xff) + 2 * add)) >> 3;
	u32 g = color >> 8 & 0xff;

	if (pipe->access & G100_MACCESS_555)
		return r << 10 | pixel_clamp((s32)(g + 2 * add)) >> 3 << 5 | b;
	return r << 11 | pixel_clamp((s32)(g + add)) >> 2 << 5 | b;
}

static inline void draw_pixel(const struct pipe *pipe, const u32 *value, u32 x, u32 y, u8 *pixel,
			      u8 *depth)
{
	u32 z = (s32)value[Z] < 0 ? 0 : value[Z] >> G100_FRACTION_BITS;
	u32 color;

	/* Not the chip's doing: with no blending, tests could not see a second layer. */
	if (unlikely(pipe->mark_overdraw) && pixel_load(pixel, BIT(pipe->width_log2))) {
		pixel_store(pixel, BIT(pipe->width_log2), GREY);
		return;
	}

	if (depth && !pixel_passes(pipe->depth_passes, z, pixel_load(depth, 2)))
		return;

	color = channel(value[R]) << 16 | channel(value[G]) << 8 | channel(value[B]);
	if (pipe->textured && !texture_pixel(pipe, value, x, y, &color))
		return;

	if (pipe->width_log2 == G100_WIDTH_32)
		pixel_store(pixel, 4, color);
	else
		pixel_store(pixel, 2, narrow(pipe, color, x, y));
	if (depth && pipe->depth_write)
		pixel_store(depth, 2, z);
}

/* Returns the pixels that passed the clipper. */
static u32 draw_row(struct g100 *g100, const struct pipe *pipe)
{
	u32 address = g100->engine.row_address, y = g100->engine.row;
	u32 clip = g100_reg(g100, G100_CXBNDRY), value[PLANES], depth_at;
	u32 mask = FIELD_GET(G100_DWG_STIPPLE, g100_reg(g100, G100_DWGCTL));
	u32 stipple = stipples[mask] >> y % 4 * 4;
	s32 left = (s16)g100_reg(g100, G100_FXLEFT), end = (s16)g100_reg(g100, G100_FXRIGHT);
	s32 first = FIELD_GET(G100_CLIP_LEFT, clip), last = FIELD_GET(G100_CLIP_RIGHT, clip);
	bool depth = pipe->depth_write || pipe->depth_passes != 7;

	first = left > first ? left : first;
	end = end <= last ? end : last + 1;
	if (first >= end || address < (g100_reg(g100, G100_YTOP) & G100_ROW_BITS) ||
	    address > (g100_reg(g100, G100_YBOT) & G100_ROW_BITS))
		return 0;

	depth_at = ((g100_reg(g100, G100_ZORG) & G100_ZORG_BITS) + address * 2) & ADDRESS_MASK;
	if ((address + end) << pipe->width_log2 > g100->vram_size ||
	    (depth && depth_at + end * 2 > g100->vram_size)) {
		model_fault(&g100->model, "row at pixel address 0x%x lies outside memory", address);
		return 0;
	}

	for (int i = 0; i < PLANES; i++)
		value[i] = g100_reg(g100, planes[i].start) + pipe->dx[i] * (first - left);

	for (size_t x = first; x < (size_t)end; x++) {
		if (stipple >> x % 4 & 1)
			draw_pixel(pipe, value, x, y,
				   g100->vram + ((address + x) << pipe->width_log2),
				   depth ? g100->vram + depth_at + x * 2 : NULL);
		for (int i = 0; i < PLANES; i++)
			value[i] += pipe->dx[i];
	}
	return end - first;
}

/* The sums wrap at the registers' width. Returns the pixels moved. */
static s32 step_edge(u32 *x, u32 *error, unsigned int bits, u32 rise, u32 run, bool back)
{
	s32 sum = model_signed(*error, bits), step = model_signed(rise, G100_EDGE_BITS);
	s32 moves = 0;

	/* A negative rise gets there by wrapping round. */
	if (sum < 0 && step)
		moves = step > 0 ? (step - 1 - sum) / step : (sum + (1 << (bits - 1))) / -step + 1;
	*error = sum + moves * step + model_signed(run, G100_EDGE_BITS);
	moves = back ? -moves : moves;
	*x += moves;
	return moves;
}

static void next_row(struct g100 *g100, const struct pipe *pipe)
{
	u32 signs = g100_reg(g100, G100_SGN);
	s32 moves = step_edge(g100_at(g100, G100_FXLEFT), g100_at(g100, G100_LEFT_ERROR),
			      G100_LEFT_ERROR_BITS, g100_reg(g100, G100_LEFT_RISE),
			      g100_reg(g100, G100_LEFT_RUN), signs & G100_SGN_LEFT_BACK);

	step_edge(g100_at(g100, G100_FXRIGHT), g100_at(g100, G100_RIGHT_ERROR), G100_EDGE_BITS,
		  g100_reg(g100, G100_RIGHT_RISE), g100_reg(g100, G100_RIGHT_RUN),
		  signs & G100_SGN_RIGHT_BACK);
	for (int i = 0; i < PLANES; i++)
		*g100_at(g100, planes[i].start) += g100_reg(g100, planes[i].dy) +
						   pipe->dx[i] * moves;
	g100->engine.row_address += g100_reg(g100, G100_PITCH) & G100_PITCH_PIXELS;
	g100->engine.row++;
}

static struct axis decode_axis(u32 size, bool clamp)
{
	int shift = (int)FIELD_GET(G100_SIZE_LOG2, size) + G100_Q_BITS - G100_ST_BITS + WEIGHT_BITS;

	return (struct axis){ ldexp(1, shift), FIELD_GET(G100_SIZE_LAST, size), clamp };
}

static const char *decode_texture(const struct g100 *g100, struct pipe *pipe)
{
	u32 origin = g100_reg(g100, G100_TEXORG) & G100_TEXORG_BITS;
	u32 format = FIELD_GET(G100_TEX_FORMAT, pipe->control);

	pipe->s = decode_axis(g100_reg(g100, G100_TEXWIDTH), pipe->control & G100_TEX_CLAMP_S);
	pipe->t = decode_axis(g100_reg(g100, G100_TEXHEIGHT), pipe->control & G100_TEX_CLAMP_T);
	pipe->texel_pitch = FIELD_GET(G100_TEX_PITCH, pipe->control) ?: 2048;
	pipe->bilinear = g100_reg(g100, G100_TEXFILTER) & G100_FILTER_BILINEAR;

	if (format < G100_TEXEL_1555 || format > G100_TEXEL_4444 ||
	    !(pipe->control & G100_TEX_LINEAR))
		return "texture mode is not modelled";
	if ((pipe->alpha & 0xff) != G100_ALPHA_FIXED)
		return "ALPHACTRL's reserved bits are wrong";
	if (origin + (pipe->t.last * pipe->texel_pitch + pipe->s.last + 1) * 2 > g100->vram_size)
		return "texture lies outside memory";
	pipe->texels = g100->vram + origin;
	return NULL;
}

/* Returns what is wrong, if anything. */
static const char *decode(const struct g100 *g100, struct pipe *pipe)
{
	static const u8 depth_passes[8] = { 7, 0, 2, 5, 1, 3, 4, 6 };
	u32 command = g100_reg(g100, G100_DWGCTL);
	u32 op = FIELD_GET(G100_DWG_OP, command), access = FIELD_GET(G100_DWG_ACCESS, command);

	*pipe = (struct pipe){
		.access = g100_reg(g100, G100_MACCESS),
		.control = g100_reg(g100, G100_TEXCTL),
		.alpha = g100_reg(g100, G100_ALPHACTRL),
		.key = g100_reg(g100, G100_TEXTRANS),
		.fog_color = g100_reg(g100, G100_FOG_COLOR) & 0xffffff,
		.width_log2 = FIELD_GET(G100_MACCESS_WIDTH, g100_reg(g100, G100_MACCESS)),
		.depth_passes = depth_passes[FIELD_GET(G100_DWG_Z_TEST, command)],
		.depth_write = access == G100_ACCESS_WRITE_Z,
		.textured = op == G100_OP_TEXTURED,
		.shift_texels = g100->shift_texels,
		.negative_to_zero = g100->negative_to_zero,
		.mark_overdraw = g100->mark_overdraw && op == G100_OP_TEXTURED,
	};
	for (int i = 0; i < PLANES; i++)
		pipe->dx[i] = g100_reg(g100, planes[i].dx);

	if (!g100_memory_works(g100))
		return "drawing before memory is started";
	if (!g100->all_planes)
		return "drawing without a plane mask of all ones";
	if (!(pipe->access & G100_MACCESS_JEDEC))
		return "drawing with bit 14 of MACCESS clear";
	if ((op != G100_OP_SHADED && !pipe->textured) || !pipe->depth_passes ||
	    (access != G100_ACCESS_KEEP_Z && !pipe->depth_write) ||
	    FIELD_GET(G100_DWG_LOGIC, command) != G100_LOGIC_COPY ||
	    (pipe->width_log2 != G100_WIDTH_16 && pipe->width_log2 != G100_WIDTH_32) ||
	    !(g100_reg(g100, G100_PITCH) & G100_PITCH_LINEAR))
		return "command is not modelled";
	return pipe->textured ? decode_texture(g100, pipe) : NULL;
}

u64 g100_draw(struct g100 *g100)
{
	u64 rows = FIELD_GET(G100_LEN_ROWS, g100_reg(g100, G100_LEN)), pixels = 0;
	struct pipe pipe;
	const char *wrong = decode(g100, &pipe);

	if (wrong) {
		model_fault(&g100->model, "%s: DWGCTL 0x%08x", wrong, g100_reg(g100, G100_DWGCTL));
		return MODEL_NEVER;
	}

	for (u32 row = 0; row < rows; row++) {
		pixels += draw_row(g100, &pipe);
		next_row(g100, &pipe);
	}
	return rows * ROW_NS + pixels * (PIXEL_NS + pipe.textured * TEXEL_NS);
}
