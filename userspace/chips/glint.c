// SPDX-License-Identifier: MIT
/* 3Dlabs GLINT 500TX: limits and state. glint_simd.c writes the triangles. */

#include "glint.h"
#include "lib/device.h"

/* More than glint_bind() writes. */
#define STATE_WORDS	80

static void put(struct stream *stream, u32 tag, u32 value)
{
	*stream->next++ = tag;
	*stream->next++ = value;
}

static void set(struct mipless_device *device, u32 tag, u32 value)
{
	struct glint *glint = device->chip_state;

	if (glint->regs[tag] != value)
		put(&device->stream, tag, value);
	glint->regs[tag] = value;
}

static void glint_bind_target(const struct mipless_target *target)
{
	struct mipless_device *device = target->device;
	struct glint *glint = device->chip_state;
	struct stream *stream = &device->stream;
	bool narrow = formats[target->format].cpp == 2;

	if (stream->fresh)
		memset(glint, 0, sizeof(*glint));
	stream->fresh = false;
	glint->color = target->color;

	put(stream, GLINT_PIXEL_SIZE, narrow ? GLINT_PIXEL_16 : GLINT_PIXEL_32);
	put(stream, GLINT_FRAME_BASE, 0);
	stream_reloc(stream, target->color);
	if (target->depth) {
		put(stream, GLINT_LOCAL_BASE, 0);
		stream_reloc(stream, target->depth);
	}
	set(device, GLINT_SCISSOR_MAX, target->width | FIELD_PREP(GLINT_SCISSOR_Y, target->height));
	set(device, GLINT_FLAT_COLOR, ~0U);
	set(device, GLINT_FILTER_MODE, GLINT_ON);
}

static u32 glint_blend(const struct mipless_target *target, const struct pass *pass)
{
	static const u8 factors[] = {
		[MIPLESS_FACTOR_ZERO] = GLINT_ZERO,
		[MIPLESS_FACTOR_ONE] = GLINT_ONE,
		[MIPLESS_FACTOR_SRC_ALPHA] = GLINT_SOURCE_ALPHA,
		[MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA] = GLINT_ONE_MINUS_SOURCE_ALPHA,
		[MIPLESS_FACTOR_SRC_COLOR] = GLINT_OTHER_COLOR,
		[MIPLESS_FACTOR_ONE_MINUS_SRC_COLOR] = GLINT_ONE_MINUS_OTHER_COLOR,
		[MIPLESS_FACTOR_DST_COLOR] = GLINT_OTHER_COLOR,
		[MIPLESS_FACTOR_ONE_MINUS_DST_COLOR] = GLINT_ONE_MINUS_OTHER_COLOR,
	};

	if (!pass_blends(pass))
		return 0;

	return GLINT_ON | GLINT_BLEND_NO_ALPHA | GLINT_BLEND_RGB_ORDER |
	       (formats[target->format].cpp == 2 ? GLINT_BLEND_5555 : 0) |
	       FIELD_PREP(GLINT_BLEND_SOURCE, factors[pass->blend_src]) |
	       FIELD_PREP(GLINT_BLEND_TARGET, factors[pass->blend_dst]);
}

/* The first two quarters make a chequerboard, as do the last two. */
static void glint_bind_stipple(struct mipless_device *device, unsigned int phase)
{
	static const u8 rows[LOD_DITHER_PHASES][2] = { { 1, 0 }, { 0, 2 }, { 2, 0 }, { 0, 1 } };

	set(device, GLINT_STIPPLE_MODE, GLINT_ON);
	set(device, GLINT_STIPPLE, rows[phase - 1][0]);
	set(device, GLINT_STIPPLE + 1, rows[phase - 1][1]);
}

/* The chip's comparisons are numbered as the library's are. */
static void glint_bind_pass(const struct mipless_target *target, struct glint_run *run)
{
	const struct material *material = &run->material;
	struct mipless_device *device = target->device;
	const struct pass *pass = material->pass;
	const u8 *fog = pass->fog_color;
	u32 pitch = glint_pitch_code(target->width);

	run->colored = pass->colored;
	run->fog = pass->fog;
	run->depth = target->depth && (pass->depth_test != MIPLESS_ALWAYS || pass->depth_write);
	run->command = GLINT_RENDER_TRAPEZOID | GLINT_RENDER_SUBPIXEL |
		       (material->image ? GLINT_RENDER_TEXTURE : 0) |
		       (material->phase ? GLINT_RENDER_STIPPLE : 0) |
		       (run->fog ? GLINT_RENDER_FOG : 0);

	set(device, GLINT_FRAME_READ, pitch | (pass_blends(pass) ? GLINT_READ_TARGET : 0));
	set(device, GLINT_FRAME_WRITE, !pass->keep_color);
	set(device, GLINT_PACK_MODE, GLINT_ON | GLINT_PACK_RGB_ORDER |
	    (formats[target->format].cpp == 2 ? GLINT_PACK_5555 : 0) |
	    (pass->dither ? GLINT_PACK_DITHER : 0));
	set(device, GLINT_BLEND_MODE, glint_blend(target, pass));
	set(device, GLINT_SHADE_MODE, GLINT_ON | (run->colored ? GLINT_SHADE_GOURAUD : 0));
	set(device, GLINT_ALPHA_TEST, pass->alpha_test == MIPLESS_ALWAYS ? 0 :
	    GLINT_ON | FIELD_PREP(GLINT_ALPHA_COMPARE, pass->alpha_test) |
	    FIELD_PREP(GLINT_ALPHA_REFERENCE, pass->alpha_ref));

	set(device, GLINT_LOCAL_READ, run->depth ? pitch | GLINT_READ_TARGET : 0);
	set(device, GLINT_LOCAL_WRITE, run->depth && pass->depth_write);
	set(device, GLINT_DEPTH_MODE, !run->depth ? 0 :
	    GLINT_ON | FIELD_PREP(GLINT_DEPTH_COMPARE, pass->depth_test) |
	    (pass->depth_write ? GLINT_DEPTH_WRITE : 0));

	if (run->fog) {
		set(device, GLINT_FOG_MODE, GLINT_ON);
		set(device, GLINT_FOG_COLOR, GLINT_PACK_COLOR(fog[0], fog[1], fog[2], 0));
	}
	if (material->phase)
		glint_bind_stipple(device, material->phase);
	if (device->chip->grid)
		set(device, GLINT_DELTA_MODE,
		    GLINT_DELTA_500TX | GLINT_DELTA_16_BITS | GLINT_DELTA_SUBPIXEL |
		    (material->image ? GLINT_DELTA_TEXTURE : 0) |
		    (run->colored ? GLINT_DELTA_GOURAUD : 0) | (run->fog ? GLINT_DELTA_FOG : 0) |
		    (run->depth ? GLINT_DELTA_DEPTH : 0));
}

static void glint_bind_image(struct mipless_device *device, struct glint_run *run)
{
	static const u8 ops[] = {
		[MIPLESS_COMBINE_MODULATE] = GLINT_MODULATE,
		[MIPLESS_COMBINE_REPLACE] = GLINT_REPLACE,
		[MIPLESS_COMBINE_DECAL] = GLINT_DECAL,
	};
	const struct image *image = run->material.image;
	const struct pass *pass = run->material.pass;
	const struct pass_unit *unit = pass->units;
	const bool repeat_s = !(unit->clamp & 1), repeat_t = !(unit->clamp & 2);
	const bool wide = image->format == FORMAT_ARGB8888;
	struct glint *glint = device->chip_state;

	set(device, GLINT_ADDRESS_MODE, GLINT_ON | GLINT_ADDRESS_DIVIDE | GLINT_ADDRESS_2D |
	    (repeat_s ? GLINT_ADDRESS_REPEAT_S : 0) | (repeat_t ? GLINT_ADDRESS_REPEAT_T : 0));
	set(device, GLINT_READ_MODE, GLINT_ON | GLINT_READ_2D | GLINT_READ_16_BITS |
	    (wide ? GLINT_READ_32_BITS : 0) | (unit->linear ? GLINT_READ_BILINEAR : 0) |
	    (repeat_s ? GLINT_READ_REPEAT_S : 0) | (repeat_t ? GLINT_READ_REPEAT_T : 0) |
	    FIELD_PREP(GLINT_READ_WIDTH, image->log2[0]) |
	    FIELD_PREP(GLINT_READ_HEIGHT, image->log2[1]));
	set(device, GLINT_TEXEL_FORMAT,
	    GLINT_TEXEL_RGB_ORDER | GLINT_TEXEL_THREE | (wide ? GLINT_TEXEL_FOUR : 0));
	set(device, GLINT_COMBINE_MODE,
	    GLINT_ON | GLINT_COMBINE_RGB | FIELD_PREP(GLINT_COMBINE_OP, ops[unit->combine]) |
	    (pass->alpha != ALPHA_OF_VERTEX || unit->combine == MIPLESS_COMBINE_DECAL ?
	     GLINT_COMBINE_ALPHA : 0));

	if (image->bo != glint->texture || image->offsets[0] != glint->texture_offset) {
		put(&device->stream, GLINT_TEXTURE_BASE, image->offsets[0]);
		stream_reloc(&device->stream, image->bo);
		device->stats.texture_binds++;
		glint->texture = image->bo;
		glint->texture_offset = image->offsets[0];
	}

	run->scale = image_scale(image);
	run->wraps = (vec4){ repeat_s, repeat_t };
}

void glint_bind(const struct mipless_target *target, const struct material *material, u32 words,
		struct glint_run *run)
{
	const struct image *image = material->image;
	struct bo *bos[] = { target->color, target->depth, image ? image->bo : NULL };
	struct mipless_device *device = target->device;
	const struct glint *glint = device->chip_state;
	bool same_pass = material->pass == run->material.pass &&
			 material->phase == run->material.phase && !image == !run->material.image;

	stream_reserve(&device->stream, STATE_WORDS + words, bos, ARRAY_SIZE(bos));
	if (unlikely(device->stream.fresh || glint->color != target->color)) {
		glint_bind_target(target);
		same_pass = false;
	}

	run->material = *material;
	if (!same_pass)
		glint_bind_pass(target, run);
	if (image) {
		glint_bind_image(device, run);
	} else {
		set(device, GLINT_READ_MODE, 0);
		run->scale = (vec4){ 0, 0, 1, 1 };
	}
}

static unsigned int glint_pitch(unsigned int width)
{
	return glint_pitch_of(glint_pitch_code(width));
}

static int glint_probe(struct mipless_device *device);

#define FACTORS(color) \
	(BIT(MIPLESS_FACTOR_ZERO) | BIT(MIPLESS_FACTOR_ONE) | BIT(MIPLESS_FACTOR_SRC_ALPHA) | \
	 BIT(MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA) | BIT(MIPLESS_FACTOR_##color) | \
	 BIT(MIPLESS_FACTOR_ONE_MINUS_##color))

#define GLINT_CHIP \
	.name = "glint500tx", \
	.id = MIPLESS_CHIP_GLINT500TX, \
	.abilities = CHIP_DECAL | CHIP_CLAMP | CHIP_ALPHA_PRODUCT | CHIP_ALPHA_TEST | \
		     CHIP_FOG_UNTEXTURED | CHIP_FOG_BLENDED | CHIP_FOG_VERTEX_ALPHA | \
		     CHIP_STIPPLE, \
	.src_factors = FACTORS(DST_COLOR), \
	.dst_factors = FACTORS(SRC_COLOR), \
	.cuts_off_grid = true, \
	.edge_rule = LOD_EDGES_16_BITS, \
	.memory_of = { 0, 1, 2, 2 }, \
	.max_target_size = 2048, \
	.max_pitch = 2048 * 4, \
	.pitch_align = 32, \
	.color_format = FORMAT_XRGB1555, \
	.true_color_format = FORMAT_ARGB8888, \
	.max_texture_log2 = 10, \
	.max_aspect_log2 = 10, \
	.level_align = 4, \
	.texel_formats = { FORMAT_RGB565, FORMAT_ARGB8888, FORMAT_ARGB8888 }, \
	.true_texel_format = FORMAT_ARGB8888, \
	.state_size = sizeof(struct glint), \
	.probe = glint_probe, \
	.pitch = glint_pitch, \
	.emit = SIMD_TABLE(glint_emit)

const struct chip chip_glint500tx = { GLINT_CHIP };
static const struct chip chip_glint_delta = { GLINT_CHIP, .grid = GLINT_DELTA_GRID };

static int glint_probe(struct mipless_device *device)
{
	u64 features = 0;
	int ret = device->ws->ops->get_param(device->ws, MIPLESS_PARAM_FEATURES, 0, &features);

	device->info.name = "3Dlabs GLINT 500TX";
	device->info.quirks = "experimental: its number formats are guessed";
	if (features & MIPLESS_FEATURE_SETUP) {
		device->info.name = "3Dlabs GLINT 500TX with Delta";
		device->chip = &chip_glint_delta;
	}

	return ret;
}
