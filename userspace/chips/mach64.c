// SPDX-License-Identifier: MIT

#include "lib/device.h"
#include "mach64.h"

#define MAX_RELOCS	(2 + MACH64_TEX_LOG2_MAX + 1)

static const u8 mach64_formats[FORMAT_COUNT] = {
	[FORMAT_ARGB1555] = MACH64_FORMAT_1555,
	[FORMAT_ARGB4444] = MACH64_FORMAT_4444,
	[FORMAT_RGB565] = MACH64_FORMAT_565,
	[FORMAT_ARGB8888] = MACH64_FORMAT_8888,
};

enum mach64_test mach64_test_of(enum mipless_compare compare)
{
	static const u8 tests[] = {
		[MIPLESS_NEVER] = MACH64_TEST_NEVER,
		[MIPLESS_LESS] = MACH64_TEST_LESS,
		[MIPLESS_EQUAL] = MACH64_TEST_EQUAL,
		[MIPLESS_LESS_EQUAL] = MACH64_TEST_LEQUAL,
		[MIPLESS_GREATER] = MACH64_TEST_GREATER,
		[MIPLESS_NOT_EQUAL] = MACH64_TEST_NOTEQUAL,
		[MIPLESS_GREATER_EQUAL] = MACH64_TEST_GEQUAL,
		[MIPLESS_ALWAYS] = MACH64_TEST_ALWAYS,
	};

	return tests[compare];
}

static void mach64_bind_surface(struct stream *stream, u32 reg, const struct bo *bo, u32 pixels)
{
	*stream->next++ = MACH64_PACKET(reg, 1);
	*stream->next++ = FIELD_PREP(MACH64_PITCH, pixels / 8);
	stream_reloc(stream, bo);
}

static void mach64_bind_target(const struct mipless_target *target, struct mach64_state *state)
{
	struct stream *stream = &target->device->stream;

	*state = (struct mach64_state){ .color = target->color };
	memset(&state->regs, 0xff, sizeof(state->regs));
	stream->fresh = false;

	mach64_bind_surface(stream, MACH64_DST_OFF_PITCH, target->color,
			    target->color_pitch / formats[target->format].cpp);
	if (target->depth)
		mach64_bind_surface(stream, MACH64_Z_OFF_PITCH, target->depth,
				    target->depth_pitch / 2);
	*stream->next++ = MACH64_PACKET(MACH64_SC_LEFT_RIGHT, 1);
	*stream->next++ = FIELD_PREP(MACH64_SC_LAST, target->width - 1);
}

static u32 mach64_depth(const struct mipless_target *target, const struct pass *pass)
{
	if (!target->depth || (pass->depth_test == MIPLESS_ALWAYS && !pass->depth_write))
		return 0;

	return MACH64_Z_ON | FIELD_PREP(MACH64_Z_TEST, mach64_test_of(pass->depth_test)) |
	       (pass->depth_write ? MACH64_Z_WRITE : 0);
}

/* Fog is a blend with the fog's colour in the target's place. */
static u32 mach64_mix(const struct pass *pass)
{
	static const u8 factors[] = {
		[MIPLESS_FACTOR_ZERO] = MACH64_FACTOR_ZERO,
		[MIPLESS_FACTOR_ONE] = MACH64_FACTOR_ONE,
		[MIPLESS_FACTOR_SRC_ALPHA] = MACH64_FACTOR_ALPHA,
		[MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA] = MACH64_FACTOR_INV_ALPHA,
		[MIPLESS_FACTOR_SRC_COLOR] = MACH64_FACTOR_OTHER,
		[MIPLESS_FACTOR_ONE_MINUS_SRC_COLOR] = MACH64_FACTOR_INV_OTHER,
		[MIPLESS_FACTOR_DST_COLOR] = MACH64_FACTOR_OTHER,
		[MIPLESS_FACTOR_ONE_MINUS_DST_COLOR] = MACH64_FACTOR_INV_OTHER,
	};

	if (pass->fog)
		return FIELD_PREP(MACH64_3D_MIX, MACH64_MIX_FOG) |
		       FIELD_PREP(MACH64_3D_SRC_FACTOR, MACH64_FACTOR_ALPHA) |
		       FIELD_PREP(MACH64_3D_DST_FACTOR, MACH64_FACTOR_INV_ALPHA);

	return FIELD_PREP(MACH64_3D_MIX, pass_blends(pass) ? MACH64_MIX_BLEND : MACH64_MIX_OFF) |
	       FIELD_PREP(MACH64_3D_SRC_FACTOR, factors[pass->blend_src]) |
	       FIELD_PREP(MACH64_3D_DST_FACTOR, factors[pass->blend_dst]);
}

static u32 mach64_sampling(const struct pass *pass)
{
	static const u8 lights[] = {
		[MIPLESS_COMBINE_MODULATE] = MACH64_LIGHT_MODULATE,
		[MIPLESS_COMBINE_REPLACE] = MACH64_LIGHT_REPLACE,
		[MIPLESS_COMBINE_DECAL] = MACH64_LIGHT_DECAL,
	};
	const struct pass_unit *unit = pass->units;
	const struct lod_rule *chain = unit->chain;
	bool mipmapped = chain && chain->last > chain->finest;
	u32 minify = (chain ? chain->min_linear : unit->linear) ? MACH64_MINIFY_BILINEAR :
								  MACH64_MINIFY_NEAREST;

	return FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_TEXTURE) |
	       FIELD_PREP(MACH64_3D_LIGHT, lights[unit->combine]) |
	       FIELD_PREP(MACH64_3D_MINIFY,
			  minify + (mipmapped && chain->mip == MIPLESS_MIP_LINEAR)) |
	       (mipmapped ? 0 : MACH64_3D_NO_MIP) |
	       ((chain ? chain->mag_linear : unit->linear) ? MACH64_3D_MAG_BILINEAR : 0) |
	       (pass->alpha == ALPHA_OF_TEXEL || unit->combine == MIPLESS_COMBINE_DECAL ?
			MACH64_3D_TEXEL_ALPHA : 0);
}

static bool mach64_point(struct mach64_level_state *known, const struct bo *bo, u32 offset)
{
	bool moved = known->bo != bo || known->offset != offset;

	*known = (struct mach64_level_state){ bo, offset };

	return moved;
}

/* Each size has its own address register, so a change of level seldom needs an address. */
static void mach64_bind_image(struct mipless_device *device, const struct image *image)
{
	struct mach64_state *state = device->chip_state;
	struct stream *stream = &device->stream;
	unsigned int side = maxi(image->log2[0], image->log2[1]);

	device->stats.texture_binds += mach64_point(&state->image, image->bo, image->offsets[0]);
	mach64_set(stream, &state->regs.tex_size, MACH64_TEX_SIZE_PITCH,
		   FIELD_PREP(MACH64_TEX_WIDTH, image->log2[0]) |
			   FIELD_PREP(MACH64_TEX_SIDE, side) |
			   FIELD_PREP(MACH64_TEX_HEIGHT, image->log2[1]));

	for (unsigned int level = 0; level < image->levels; level++) {
		if (mach64_point(&state->levels[side - level], image->bo, image->offsets[level])) {
			*stream->next++ = MACH64_PACKET(MACH64_TEX_OFF(side - level), 1);
			*stream->next++ = image->offsets[level];
			stream_reloc(stream, image->bo);
		}
	}
}

void mach64_bind(const struct mipless_target *target, const struct material *material, u32 words)
{
	const struct image *image = material->image;
	const struct pass *pass = material->pass;
	struct bo *bos[] = { target->color, target->depth, image ? image->bo : NULL };
	struct mach64_state *state = target->device->chip_state;
	struct stream *stream = &target->device->stream;
	u32 format = mach64_formats[target->format];

	if (unlikely(stream->reloc_count + MAX_RELOCS > STREAM_RELOCS))
		stream_flush(stream);
	stream_reserve(stream, MACH64_STATE_WORDS + words, bos, ARRAY_SIZE(bos));
	if (unlikely(stream->fresh || state->color != target->color))
		mach64_bind_target(target, state);

	mach64_set_rows(stream, state, 0, (int)target->height);
	mach64_set(stream, &state->regs.z_cntl, MACH64_Z_CNTL, mach64_depth(target, pass));
	mach64_set(stream, &state->regs.write_mask, MACH64_DP_WRITE_MASK,
		   pass->keep_color ? 0 : ~0U);
	mach64_set(stream, &state->regs.cntl, MACH64_SCALE_3D_CNTL,
		   MACH64_3D_EXPAND | mach64_mix(pass) |
		   (pass->dither ? MACH64_3D_DITHER | MACH64_3D_DITHER_TABLE : 0) |
		   (image ? mach64_sampling(pass) :
			    FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_SHADE)));
	mach64_set(stream, &state->regs.pix_width, MACH64_DP_PIX_WIDTH,
		   FIELD_PREP(MACH64_PIX_DST, format) | FIELD_PREP(MACH64_PIX_HOST, format) |
		   FIELD_PREP(MACH64_PIX_TEXEL, image ? mach64_formats[image->format] : format));
	if (pass->fog)
		mach64_set(stream, &state->regs.fog, MACH64_DP_FRGD_CLR, pass_fog_rgb(pass));
	if (image)
		mach64_bind_image(target->device, image);
}

bool mach64_rebind(struct mipless_device *device, const struct material *before,
		   const struct material *material, u32 words)
{
	const struct stream *stream = &device->stream;
	const struct image *image = material->image;

	if (material->pass != before->pass || material->phase != before->phase || !image ||
	    !before->image || image->format != before->image->format || image->bo->slot < 0 ||
	    stream->reloc_count + MAX_RELOCS > STREAM_RELOCS ||
	    !stream_has_room(stream, stream->next, MACH64_STATE_WORDS + words))
		return false;

	mach64_bind_image(device, image);

	return true;
}
