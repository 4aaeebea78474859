// SPDX-License-Identifier: MIT
/* The 500TX's rasteriser: it reads the units' modes, and walks a trapezoid's spans. */
#include "models/glint/pipe.h"

#define SETUP_NS	200
#define ROW_NS		40
#define PIXEL_NS	20
#define TEXTURED_NS	80
#define EDGE_ONE	BIT(GLINT_EDGE_BITS)

/* @which is 0 for the start, 1 for the step across and 2 for that along the edge. */
static s64 plane_value(const u32 *regs, enum glint_plane plane, unsigned int which)
{
	if (plane <= PLANE_ALPHA)
		return model_signed(regs[GLINT_RED + 3 * plane + which], GLINT_COLOR_WIDTH);
	if (plane == PLANE_FOG)
		return (s32)regs[GLINT_FOG + which];
	if (plane < PLANE_Z)
		return (s32)regs[GLINT_S + 3 * (plane - PLANE_S) + which];

	/* Enough of the whole part for any slope, and few enough that no sum overflows. */
	return (s64)model_signed(regs[GLINT_Z + 2 * which], 28) * BIT(GLINT_Z_FRACTION) +
	       (regs[GLINT_Z + 2 * which + 1] >> (32 - GLINT_Z_FRACTION));
}

static u32 to_argb(u32 color)
{
	return (color & 0xff00ff00) | (color & 0xff) << 16 | (color >> 16 & 0xff);
}

static struct glint_axis read_axis(u32 log2, bool repeats)
{
	return (struct glint_axis){ (double)(WEIGHT_ONE << log2), (s32)BIT(log2) - 1, repeats };
}

static const char *read_texture(const struct glint *glint, struct glint_pipe *pipe)
{
	const u32 *regs = glint->engine.regs;
	const u32 rgb = GLINT_TEXEL_RGB_ORDER | GLINT_TEXEL_THREE;
	const u32 address = regs[GLINT_ADDRESS_MODE], mode = regs[GLINT_READ_MODE];
	const u32 address_needs = GLINT_ON | GLINT_ADDRESS_DIVIDE | GLINT_ADDRESS_2D;
	const u32 mode_needs = GLINT_ON | GLINT_READ_16_BITS | GLINT_READ_2D;
	u32 format = regs[GLINT_TEXEL_FORMAT], base = regs[GLINT_TEXTURE_BASE];
	u32 height_log2 = FIELD_GET(GLINT_READ_HEIGHT, mode);
	bool wide = mode & GLINT_READ_32_BITS;

	pipe->width_log2 = FIELD_GET(GLINT_READ_WIDTH, mode);
	pipe->s = read_axis(pipe->width_log2, mode & GLINT_READ_REPEAT_S);
	pipe->t = read_axis(height_log2, mode & GLINT_READ_REPEAT_T);
	pipe->bilinear = mode & GLINT_READ_BILINEAR;
	pipe->texel = wide ? TEXEL_8888 : format & GLINT_TEXEL_555 ? TEXEL_555 : TEXEL_565;
	pipe->combine = FIELD_GET(GLINT_COMBINE_OP, regs[GLINT_COMBINE_MODE]);
	pipe->texel_alpha = regs[GLINT_COMBINE_MODE] & GLINT_COMBINE_ALPHA;

	if ((address & address_needs) != address_needs || (mode & mode_needs) != mode_needs ||
	    !(address & GLINT_ADDRESS_REPEAT_S) == pipe->s.repeats ||
	    !(address & GLINT_ADDRESS_REPEAT_T) == pipe->t.repeats ||
	    (pipe->bilinear &&
	     (~mode & GLINT_READ_BILINEAR || regs[GLINT_FILTER_MODE] != GLINT_ON)) ||
	    (wide ? format != (rgb | GLINT_TEXEL_FOUR) : (format & ~GLINT_TEXEL_555) != rgb) ||
	    !(regs[GLINT_COMBINE_MODE] & GLINT_COMBINE_RGB) ||
	    (pipe->combine > GLINT_DECAL && pipe->combine != GLINT_REPLACE) || base % 32)
		return "a texture mode that is not modelled";
	if (base / 32 + ((1ULL << (pipe->width_log2 + height_log2 + wide)) + 1) / 2 >
	    glint->local_words)
		return "texture is outside the local buffer";
	pipe->texels = glint->local + base / 32;

	return NULL;
}

static const char *read_frame(const u32 *regs, struct glint_pipe *pipe)
{
	u32 blend = regs[GLINT_BLEND_MODE];

	pipe->narrow = regs[GLINT_PIXEL_SIZE] == GLINT_PIXEL_16;
	pipe->dithered = pipe->narrow && regs[GLINT_PACK_MODE] & GLINT_PACK_DITHER;
	pipe->blended = blend & GLINT_ON;
	pipe->source = FIELD_GET(GLINT_BLEND_SOURCE, blend);
	pipe->target = FIELD_GET(GLINT_BLEND_TARGET, blend);

	if (regs[GLINT_PIXEL_SIZE] > GLINT_PIXEL_16 || ~regs[GLINT_SOFT_MASK] ||
	    ~regs[GLINT_HARD_MASK] ||
	    (regs[GLINT_PACK_MODE] & ~(pipe->dithered ? GLINT_PACK_DITHER : 0)) !=
	    (GLINT_ON | GLINT_PACK_RGB_ORDER | (pipe->narrow ? GLINT_PACK_5555 : 0)))
		return "a pixel format that is not modelled";
	if (pipe->blended &&
	    (!(regs[GLINT_FRAME_READ] & GLINT_READ_TARGET) || !(blend & GLINT_BLEND_RGB_ORDER) ||
	     !(blend & GLINT_BLEND_5555) == pipe->narrow ||
	     pipe->source > GLINT_ONE_MINUS_SOURCE_ALPHA ||
	     pipe->target > GLINT_ONE_MINUS_SOURCE_ALPHA))
		return "a blend that is not modelled";

	return NULL;
}

static const char *read_modes(const struct glint *glint, struct glint_pipe *pipe)
{
	const u32 *regs = glint->engine.regs, command = glint->engine.walk.command;
	const u32 alpha = regs[GLINT_ALPHA_TEST], depth = regs[GLINT_DEPTH_MODE];

	*pipe = (struct glint_pipe){
		.gouraud = regs[GLINT_SHADE_MODE] & GLINT_SHADE_GOURAUD,
		.flat_color = to_argb(regs[GLINT_FLAT_COLOR]),
		.textured = command & GLINT_RENDER_TEXTURE && regs[GLINT_COMBINE_MODE] & GLINT_ON,
		.fogged = command & GLINT_RENDER_FOG && regs[GLINT_FOG_MODE] & GLINT_ON,
		.fog_color = to_argb(regs[GLINT_FOG_COLOR]),
		.alpha_passes = alpha & GLINT_ON ? FIELD_GET(GLINT_ALPHA_COMPARE, alpha) : ~0U,
		.alpha_reference = FIELD_GET(GLINT_ALPHA_REFERENCE, alpha),
		.depth_passes = FIELD_GET(GLINT_DEPTH_COMPARE, depth),
		.depth_write = depth & GLINT_DEPTH_WRITE && regs[GLINT_LOCAL_WRITE] & GLINT_ON,
		.color_write = regs[GLINT_FRAME_WRITE] & GLINT_ON,
	};

	if (!(regs[GLINT_SHADE_MODE] & GLINT_ON))
		return "draws with no colour";
	if (depth & GLINT_ON && !(regs[GLINT_LOCAL_READ] & GLINT_READ_TARGET))
		return "tests depths that it does not read";

	return (pipe->color_write ? read_frame(regs, pipe) : NULL) ?:
	       (pipe->textured ? read_texture(glint, pipe) : NULL);
}

/* The pixels [left, right) of a row, whose values are given at the first of them. */
static const char *draw_span(struct glint *glint, const struct glint_pipe *pipe, s64 *values,
			     const s64 *steps, u32 left, u32 right, u32 y)
{
	const u32 *regs = glint->engine.regs;
	u64 pixel = regs[GLINT_FRAME_BASE] + (u64)y * glint_pitch_of(regs[GLINT_FRAME_READ]);
	u64 word = regs[GLINT_LOCAL_BASE] + (u64)y * glint_pitch_of(regs[GLINT_LOCAL_READ]);
	bool deep = regs[GLINT_DEPTH_MODE] & GLINT_ON;
	u32 cpp = pipe->narrow ? 2 : 4, stipple = ~0U;
	u8 *pixels = glint->frame;

	if ((pipe->color_write && (pixel + right) * cpp > glint->frame_size) ||
	    (deep && word + right > glint->local_words))
		return "draws outside memory";
	if (pipe->color_write)
		pixels += pixel * cpp;
	if (glint->engine.walk.command & GLINT_RENDER_STIPPLE &&
	    regs[GLINT_STIPPLE_MODE] & GLINT_ON)
		stipple = regs[GLINT_STIPPLE + y % 2];

	for (size_t x = left; x < right; x++) {
		if (stipple >> x % 2 & 1)
			glint_fragment(pipe, values, x, y, pixels + x * cpp,
				       deep ? glint->local + word + x : NULL);
		for (int i = 0; i < PLANES; i++)
			values[i] += steps[i];
	}

	return NULL;
}

static s32 within(s32 value, u32 least, u32 most)
{
	return value < (s32)least ? (s32)least : value > (s32)most ? (s32)most : value;
}

/* Adds the pixels that pass the scissor to @count. */
static const char *draw_row(struct glint *glint, const struct glint_pipe *pipe, const s64 *across,
			    u32 other, u64 *count)
{
	const struct glint_walk *walk = &glint->engine.walk;
	const u32 *regs = glint->engine.regs;
	u32 min = regs[GLINT_SCISSOR_MIN], max = regs[GLINT_SCISSOR_MAX];
	s32 from = (s32)walk->dominant >> GLINT_EDGE_BITS, to = (s32)other >> GLINT_EDGE_BITS;
	s32 y = (s32)walk->y >> GLINT_EDGE_BITS, sign = from <= to ? 1 : -1;
	s32 left = within(sign > 0 ? from : to, min & GLINT_SCISSOR_X, GLINT_SCISSOR_X);
	s32 right = within(sign > 0 ? to : from, 0, max & GLINT_SCISSOR_X);
	s64 values[PLANES], steps[PLANES], whole, part = 0;

	if (y < (s32)FIELD_GET(GLINT_SCISSOR_Y, min) || y >= (s32)FIELD_GET(GLINT_SCISSOR_Y, max) ||
	    left >= right)
		return NULL;

	/* The chip walks away from the dominant edge. Walking rightwards gives the same sums. */
	whole = sign > 0 ? left - from : from - 1 - left;
	if (walk->command & GLINT_RENDER_SUBPIXEL)
		part = sign > 0 ? GLINT_EDGE_BIAS - walk->dominant % EDGE_ONE :
				  walk->dominant % EDGE_ONE + EDGE_ONE - GLINT_EDGE_BIAS;
	for (int i = 0; i < PLANES; i++) {
		values[i] = walk->values[i] + across[i] * whole +
			    (across[i] * part >> GLINT_EDGE_BITS);
		steps[i] = across[i] * sign;
	}
	*count += right - left;

	return draw_span(glint, pipe, values, steps, left, right, y);
}

u64 glint_continue(struct glint *glint, u32 rows)
{
	struct glint_walk *walk = &glint->engine.walk;
	const u32 *regs = glint->engine.regs;
	u32 other = regs[GLINT_X_OTHER];
	s64 across[PLANES], along[PLANES];
	struct glint_pipe pipe;
	const char *error;
	u64 count = 0;

	rows &= GLINT_ROWS_BITS;
	if (!rows)
		return SETUP_NS;

	error = read_modes(glint, &pipe);
	if (!(walk->command & GLINT_RENDER_TRAPEZOID) || regs[GLINT_SCISSOR_MODE] != GLINT_ON)
		error = "only trapezoids within a scissor are modelled";
	for (int i = 0; i < PLANES; i++) {
		across[i] = plane_value(regs, i, 1);
		along[i] = plane_value(regs, i, 2);
	}

	for (u32 row = 0; row < rows && !error; row++) {
		error = draw_row(glint, &pipe, across, other, &count);
		other += regs[GLINT_DX_OTHER];
		walk->dominant += regs[GLINT_DX_DOMINANT];
		walk->y += regs[GLINT_DY];
		/* The sums have 48 bits. */
		for (int i = 0; i < PLANES; i++)
			walk->values[i] = (s64)((u64)(walk->values[i] + along[i]) << 16) >> 16;
	}
	if (error)
		model_fault(&glint->model, "%s", error);

	return SETUP_NS + (u64)rows * ROW_NS + count * (pipe.textured ? TEXTURED_NS : PIXEL_NS);
}

static void upload(struct glint *glint)
{
	struct glint_engine *engine = &glint->engine;
	const u32 *regs = engine->regs;
	u32 count = regs[GLINT_X_OTHER] >> GLINT_EDGE_BITS;

	if (regs[GLINT_LOCAL_READ] != (GLINT_READ_TARGET | GLINT_LOCAL_AS_DEPTH) ||
	    !(regs[GLINT_OUTPUT_MODE] & GLINT_OUTPUT_DEPTH) || regs[GLINT_FRAME_WRITE] ||
	    regs[GLINT_ROWS] != 1 || regs[GLINT_X_DOMINANT] || regs[GLINT_Y] ||
	    regs[GLINT_SCISSOR_MIN] ||
	    regs[GLINT_SCISSOR_MAX] != (count | FIELD_PREP(GLINT_SCISSOR_Y, 1))) {
		model_fault(&glint->model, "only uploads of a first row of depths are modelled");
		return;
	}
	engine->upload_word = regs[GLINT_LOCAL_BASE];
	engine->upload_left = count;
}

u64 glint_render(struct glint *glint, u32 command)
{
	const u32 known = GLINT_RENDER_STIPPLE | GLINT_RENDER_TRAPEZOID | GLINT_RENDER_TEXTURE |
			  GLINT_RENDER_FOG | GLINT_RENDER_SUBPIXEL;
	struct glint_walk *walk = &glint->engine.walk;
	const u32 *regs = glint->engine.regs;

	if (command & ~known) {
		model_fault(&glint->model, "unknown command 0x%x", command);
		return 0;
	}
	if (regs[GLINT_LOCAL_WRITE] & GLINT_LOCAL_UPLOAD) {
		upload(glint);
		return SETUP_NS;
	}

	walk->command = command;
	walk->dominant = regs[GLINT_X_DOMINANT];
	walk->y = regs[GLINT_Y];
	for (int i = 0; i < PLANES; i++)
		walk->values[i] = plane_value(regs, i, 0);

	return glint_continue(glint, regs[GLINT_ROWS]);
}
