// SPDX-License-Identifier: MIT
/* Matrox G100: limits, probing and state. g100_simd.c writes the trapezoids. */

#include "g100.h"
#include "lib/device.h"
#include "lib/error.h"
#include "probe.h"

#define PROBE_WIDTH	8
/* A key that the mask cannot give, and one that it must. */
#define KEY_NOTHING	G100_TRANS_KEY
#define KEY_EVERYTHING	0

static bool same(uvec4 a, uvec4 b)
{
	uvec4 difference = a ^ b;

	return !(difference[0] | difference[1] | difference[2] | difference[3]);
}

static void put(struct stream *stream, u32 header, uvec4 values)
{
	stream->next = g100_packet(stream->next, header, values);
}

static u32 g100_access(const struct mipless_target *target, bool dither)
{
	return (dither ? 0 : G100_MACCESS_NO_DITHER) |
	       (formats[target->format].cpp == 4 ? G100_WIDTH_32 : G100_WIDTH_16);
}

static void g100_bind_target(const struct mipless_target *target)
{
	static const u32 unused[] = {
		G100_PACKET(G100_R_START, G100_G_START, G100_B_START, G100_A_START),
		G100_PACKET(G100_R_DX, G100_G_DX, G100_B_DX, G100_A_DX),
		G100_PACKET(G100_R_DY, G100_G_DY, G100_B_DY, G100_A_DY),
		G100_PACKET(G100_FOG_START, G100_FOG_DX, G100_FOG_DY, G100_TEXTRANS),
	};
	struct stream *stream = &target->device->stream;
	struct g100 *g100 = target->device->chip_state;
	u32 pitch = target->color_pitch / formats[target->format].cpp;

	/* The checker wants every parameter set, even those that no triangle may need. */
	for (size_t i = 0; i < ARRAY_SIZE(unused); i++)
		put(stream, unused[i], (uvec4){ 0 });

	put(stream, G100_PACKET(G100_MACCESS, G100_YDSTORG, G100_PITCH, G100_CXBNDRY),
	    (uvec4){ g100_access(target, false), 0, pitch | G100_PITCH_LINEAR,
		     FIELD_PREP(G100_CLIP_RIGHT, target->width - 1) });
	stream_reloc(stream, target->color);
	put(stream,
	    G100_PACKET(G100_YTOP, G100_YBOT, G100_PAD, target->depth ? G100_ZORG : G100_PAD),
	    (uvec4){ 0, (target->height - 1) * pitch });
	if (target->depth)
		stream_reloc(stream, target->depth);

	g100->color = target->color;
	g100->texture = NULL;
	g100->pass_state = (uvec4){ 0 };
	stream->fresh = false;
}

static void g100_bind_pass(const struct mipless_target *target, const struct material *material,
			   bool textured)
{
	static const u8 tests[] = {
		[MIPLESS_LESS] = G100_Z_LESS,
		[MIPLESS_EQUAL] = G100_Z_EQUAL,
		[MIPLESS_LESS_EQUAL] = G100_Z_LESS_EQUAL,
		[MIPLESS_GREATER] = G100_Z_GREATER,
		[MIPLESS_NOT_EQUAL] = G100_Z_NOT_EQUAL,
		[MIPLESS_GREATER_EQUAL] = G100_Z_GREATER_EQUAL,
		[MIPLESS_ALWAYS] = G100_Z_ALWAYS,
	};
	static const u8 sources[] = {
		[ALPHA_OF_VERTEX] = G100_ALPHA_VERTEX,
		[ALPHA_OF_TEXEL] = G100_ALPHA_TEXEL,
		[ALPHA_OF_BOTH] = G100_ALPHA_PRODUCT,
	};
	/* The first two quarters make a chequerboard, as do the last two. */
	static const u8 stipples[] = {
		G100_STIPPLE_ALL, G100_STIPPLE_QUARTERS, G100_STIPPLE_QUARTERS + 3,
		G100_STIPPLE_QUARTERS + 1, G100_STIPPLE_QUARTERS + 2,
	};
	struct g100 *g100 = target->device->chip_state;
	const struct pass *pass = material->pass;
	bool translucent = pass_blends(pass);
	uvec4 state = {
		(textured ? G100_OP_TEXTURED : G100_OP_SHADED) | G100_DWG_NO_SHIFT |
		FIELD_PREP(G100_DWG_ACCESS, pass->depth_write ? G100_ACCESS_WRITE_Z :
								G100_ACCESS_KEEP_Z) |
		FIELD_PREP(G100_DWG_Z_TEST, tests[pass->depth_test]) |
		FIELD_PREP(G100_DWG_LOGIC, G100_LOGIC_COPY) |
		FIELD_PREP(G100_DWG_STIPPLE, stipples[material->phase]),
		g100_access(target, pass->dither) | (pass->fog ? G100_MACCESS_FOG : 0),
		G100_ALPHA_FIXED | (translucent ? G100_ALPHA_STIPPLE : 0) |
		FIELD_PREP(G100_ALPHA_SOURCE, sources[translucent ? pass->alpha : ALPHA_OF_VERTEX]),
		pass_fog_rgb(pass),
	};

	if (!same(state, g100->pass_state))
		put(&target->device->stream,
		    G100_PACKET(G100_DWGCTL, G100_MACCESS, G100_ALPHACTRL, G100_FOG_COLOR), state);
	g100->pass_state = state;
}

/* @state is TEXORG, TEXCTL, TEXFILTER and TEXTRANS. */
static void g100_bind_texture(struct mipless_device *device, const struct bo *bo, uvec4 state)
{
	struct g100 *g100 = device->chip_state;

	if (bo == g100->texture && same(state, g100->texture_state))
		return;

	put(&device->stream, G100_PACKET(G100_TEXORG, G100_TEXCTL, G100_TEXFILTER, G100_TEXTRANS),
	    state);
	stream_reloc(&device->stream, bo);
	device->stats.texture_binds++;
	g100->texture = bo;
	g100->texture_state = state;
}

static void g100_bind_image(struct mipless_device *device, const struct image *image,
			    struct g100_run *run)
{
	static const u8 texels[FORMAT_COUNT] = {
		[FORMAT_RGB565] = G100_TEXEL_565,
		[FORMAT_ARGB1555] = G100_TEXEL_1555,
		[FORMAT_ARGB4444] = G100_TEXEL_4444,
	};
	const struct pass *pass = run->material.pass;
	const struct pass_unit *unit = pass->units;
	u32 control = texels[image->format] | G100_TEX_LINEAR |
		      FIELD_PREP(G100_TEX_PITCH, BIT(image->log2[0])) |
		      (unit->clamp & 1 ? G100_TEX_CLAMP_S : 0) |
		      (unit->clamp & 2 ? G100_TEX_CLAMP_T : 0);

	/* The stipple shows a little even of alpha 0. The key does not, but has to modulate. */
	if (pass_blends(pass) && pass->alpha != ALPHA_OF_VERTEX) {
		control |= G100_TEX_MODULATE | G100_TEX_KEY_DROPS | G100_TEX_ALPHA_MASK;
		run->colored = true;
	} else {
		control |= G100_TEX_ALPHA_KEY | (pass->colored ? G100_TEX_MODULATE : 0);
	}
	g100_bind_texture(device, image->bo,
			  (uvec4){ image->offsets[0], control,
				   unit->linear ? G100_FILTER_BILINEAR : 0, KEY_NOTHING });

	for (int i = 0; i < 2; i++) {
		u32 log2 = image->log2[i];

		run->range[i] = image->texels[i] * (float)(BIT(G100_ST_BITS) >> log2);
		run->periods[i] = unit->clamp & BIT(i) ? 0 : 0.5f;
		run->log2[i] = log2;
	}
	/* The bilinear filter has texel centres on whole numbers. */
	if (unit->linear)
		run->half_texel = image->half_texel;
}

void g100_bind(const struct mipless_target *target, const struct material *material, u32 words,
	       struct g100_run *run)
{
	const struct image *image = material->image;
	const struct pass *pass = material->pass;
	struct bo *bos[] = { target->color, target->depth, image ? image->bo : NULL };
	struct mipless_device *device = target->device;
	const struct g100 *g100 = device->chip_state;
	bool textured = image || pass->fog || pass_blends(pass);

	stream_reserve(&device->stream, G100_STATE_WORDS + words, bos, ARRAY_SIZE(bos));
	if (unlikely(device->stream.fresh || g100->color != target->color)) {
		g100_bind_target(target);
		g100_bind_pass(target, material, textured);
	} else if (pass != run->material.pass || material->phase != run->material.phase ||
		   !image != !run->material.image) {
		g100_bind_pass(target, material, textured);
	}

	*run = (struct g100_run){
		.range = { 0, 0, 0, BIT(G100_Q_BITS) },
		/* The stipple's thresholds lie at the bottom of each sixteenth of alpha. */
		.rounding = { 0.5f, 0.5f, 0.5f, pass->alpha == ALPHA_OF_VERTEX ? -7.5f : 0.5f },
		.power = INT32_MIN,
		.material = *material,
		.colored = pass->colored,
		.fog = pass->fog,
	};

	/* Only textured trapezoids are known to fog and stipple, so key a texel out of sight. */
	if (image)
		g100_bind_image(device, image, run);
	else if (textured)
		g100_bind_texture(device, target->color,
				  (uvec4){ 0, G100_TEXEL_565 | G100_TEX_LINEAR |
					   G100_TEX_KEY_SHADES, 0, KEY_EVERYTHING });
}

/* There is no colour mask, so the depth buffer is drawn into as if it held colours. */
void g100_clear_depth(const struct mipless_target *target, const struct prim *prim)
{
	static const struct pass pass = {
		.depth_test = MIPLESS_ALWAYS,
		.colored = true,
		.blend_src = MIPLESS_FACTOR_ONE,
	};
	struct mipless_target depth = *target;
	u32 z = (u32)prim->planes.tex.at[LANE_Z];
	struct prim fill = *prim;

	depth.format = FORMAT_RGB565;
	depth.color = target->depth;
	depth.color_pitch = target->depth_pitch;
	depth.depth = NULL;
	fill.material.pass = &pass;
	fill.planes.color.at = vec_float(((ivec4){ z >> 8 & 0xf8, z >> 3 & 0xfc, z << 3 & 0xf8 }));

	chip_g100.emit[target->device->simd](&depth, &(const struct prim *){ &fill }, 1);
}

/* Draw a row of eight texels across s = 0, the last of them green and the others red. */
static int g100_draw_probe(struct mipless_target *target, u8 *rgba)
{
	const struct mipless_vertex vertices[] = {
		{ { -1, -1, 0, 1 }, { -0.5f } }, { { 1, -1, 0, 1 }, { 0.5f } },
		{ { -1, 9, 0, 1 }, { -0.5f } }, { { 1, 9, 0, 1 }, { 0.5f } },
	};
	u8 texels[PROBE_WIDTH][4] = { 0 };

	for (int i = 0; i < PROBE_WIDTH; i++) {
		texels[i][i == PROBE_WIDTH - 1] = 255;
		texels[i][3] = 255;
	}

	return probe_draw(target, vertices, texels[0], PROBE_WIDTH, rgba);
}

static int g100_probe(struct mipless_device *device)
{
	struct g100 *g100 = device->chip_state;
	struct mipless_target *target;
	u8 rgba[PROBE_WIDTH][4];
	int ret;

	device->info.name = "Matrox G100";

	ret = mipless_target_create(device, PROBE_WIDTH, 1, 0, &target);
	if (ret)
		return ret;
	ret = g100_draw_probe(target, rgba[0]);
	mipless_target_destroy(target);
	if (ret)
		return ret;

	/* Pixel 3 is at texel -0.5, and pixel 2 at -1.5. */
	g100->needs_positive = rgba[2][1] > 127;
	if (g100->needs_positive == (rgba[3][1] > 127))
		return fail(-EIO, "the card draws a test texture in no known way");
	device->info.quirks = g100->needs_positive ? "negative texel coordinates round towards 0" :
						     "";

	return 0;
}

const struct chip chip_g100 = {
	.name = "g100",
	.id = MIPLESS_CHIP_G100,
	.abilities = CHIP_CLAMP | CHIP_ALPHA_PRODUCT | CHIP_ALPHA_STIPPLE | CHIP_STIPPLE |
		     CHIP_FOG_UNTEXTURED | CHIP_FOG_BLENDED | CHIP_FOG_VERTEX_ALPHA,
	.edge_rule = LOD_EDGES_BRESENHAM,
	.max_target_size = 2048,
	.max_pitch = 2048 * 4,
	.pitch_align = 32,
	.color_format = FORMAT_RGB565,
	.true_color_format = FORMAT_ARGB8888,
	.min_texture_log2 = 3,
	.max_texture_log2 = 10,
	.max_aspect_log2 = 7,
	.level_align = 32,
	.texel_formats = { FORMAT_RGB565, FORMAT_ARGB1555, FORMAT_ARGB4444 },
	.state_size = sizeof(struct g100),
	.probe = g100_probe,
	.emit = SIMD_TABLE(g100_emit),
};
