// SPDX-License-Identifier: MIT
/* S3 ViRGE: limits, probing and state. virge_simd.c writes the triangles. */

#include <stdio.h>

#include "lib/device.h"
#include "lib/error.h"
#include "probe.h"
#include "virge.h"

#define PROBE_WIDTH	32

static u32 virge_depth_command(const struct mipless_target *target, const struct pass *pass)
{
	u32 test = (pass->depth_test & MIPLESS_LESS ? VIRGE_Z_LESS : 0) |
		   (pass->depth_test & MIPLESS_EQUAL ? VIRGE_Z_EQUAL : 0) |
		   (pass->depth_test & MIPLESS_GREATER ? VIRGE_Z_GREATER : 0);

	if (!target->depth || (pass->depth_test == MIPLESS_ALWAYS && !pass->depth_write))
		return FIELD_PREP(VIRGE_CMD_Z_MODE, VIRGE_Z_MODE_OFF);

	return FIELD_PREP(VIRGE_CMD_Z_TEST, test) | (pass->depth_write ? VIRGE_CMD_Z_WRITE : 0);
}

/* All of the command but what the image decides. */
u32 virge_pass_command(const struct mipless_target *target, const struct pass *pass, bool textured)
{
	u32 blend = !pass_blends(pass) && !pass->keep_color ? VIRGE_BLEND_OFF :
		    pass->alpha == ALPHA_OF_TEXEL ? VIRGE_BLEND_TEXEL_ALPHA :
		    VIRGE_BLEND_VERTEX_ALPHA;
	u32 dest = target->format == FORMAT_RGB888 ? VIRGE_DEST_888 : VIRGE_DEST_1555;
	u32 cmd = VIRGE_CMD_3D | VIRGE_CMD_CLIP | FIELD_PREP(VIRGE_CMD_DEST, dest) |
		  FIELD_PREP(VIRGE_CMD_BLEND, blend) | virge_depth_command(target, pass);

	if (!textured)
		return cmd;

	/* Wrap is always on: without it, a real DX shows only the border colour. */
	cmd |= VIRGE_CMD_WRAP | (pass->fog ? VIRGE_CMD_FOG : 0);
	if (virge_needs_white(target->device->chip_state, pass))
		return cmd | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_LIT_PERSP) |
		       FIELD_PREP(VIRGE_CMD_LIGHT, VIRGE_LIGHT_MODULATE);
	if (!pass->colored)
		return cmd | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_UNLIT_PERSP);

	/* Replacing is modulating by white, in which mode 86Box clamps the alpha. */
	return cmd | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_LIT_PERSP) |
	       FIELD_PREP(VIRGE_CMD_LIGHT, pass->units[0].combine == MIPLESS_COMBINE_ADD ?
						   VIRGE_LIGHT_ADD : VIRGE_LIGHT_MODULATE);
}

/* Set every register that a draw may use, but for the texture's. */
void virge_bind_target(const struct mipless_target *target)
{
	const u32 parameters = (VIRGE_ROWS - VIRGE_BASE_V) / 4 + 1;
	struct stream *stream = &target->device->stream;
	struct virge *virge = target->device->chip_state;
	u32 *out = stream->next;

	if (target->depth) {
		*out++ = VIRGE_PACKET(VIRGE_Z_BASE, 1);
		*out++ = 0;
		stream_reloc(stream, target->depth);
	}

	virge->color = target->color;
	virge->texture = NULL;
	virge->stride = FIELD_PREP(VIRGE_STRIDE_DEST, target->color_pitch);
	virge->fog = UINT32_MAX;

	*out++ = VIRGE_PACKET(VIRGE_DEST_BASE, 5);
	*out++ = 0;
	stream_reloc(stream, target->color);
	*out++ = FIELD_PREP(VIRGE_CLIP_LAST, target->width - 1);
	*out++ = FIELD_PREP(VIRGE_CLIP_LAST, target->height - 1);
	*out++ = virge->stride;
	*out++ = target->depth_pitch;

	if (stream->fresh) {
		*out++ = VIRGE_PACKET(VIRGE_BASE_V, parameters);
		memset(out, 0, parameters * sizeof(*out));
		out += parameters;
	}
	stream->fresh = false;
	stream->next = out;
}

/* Draw texel 1.28 of 32, of which 1 is green and 16 times that is red, over rising depth. */
static int virge_draw_probe(struct mipless_target *target, u8 *rgba)
{
	const float s = 1.28f / PROBE_WIDTH;
	const struct mipless_vertex vertices[] = {
		{ { -1, -1, -1, 1 }, { s } }, { { 1, -1, -0.5f, 1 }, { s } },
		{ { -1, 9, -1, 1 }, { s } }, { { 1, 9, -0.5f, 1 }, { s } },
	};
	const u8 texels[PROBE_WIDTH][4] = { [1] = { 0, 255, 0, 255 }, [20] = { 255, 0, 0, 255 } };

	return probe_draw(target, vertices, texels[0], PROBE_WIDTH, rgba);
}

/* Sources disagree on the perspective scale and on the depth step, so ask the card. */
static int virge_read_probe(struct mipless_target *target, struct virge *virge)
{
	const float full_step = DEPTH_RANGE / 4 / PROBE_WIDTH;
	u8 rgba[PROBE_WIDTH][4];
	const u8 *depth;
	int step, ret;

	virge->per_texel = 1.0f / 128;
	virge->z_step = 1;
	ret = virge_draw_probe(target, rgba[0]);
	if (ret)
		return ret;

	if ((rgba[4][0] > 127) == (rgba[4][1] > 127))
		return fail(-EIO, "the card draws a test texture in no known way");
	if (rgba[4][0] > 127)
		virge->per_texel = 1.0f / 2048;

	depth = target->depth->map;
	step = (depth[10] | depth[11] << 8) - (depth[8] | depth[9] << 8);
	if ((float)step < 0.75f * full_step)
		virge->z_step = 2;

	snprintf(virge->quirks, sizeof(virge->quirks), "perspective scale %.0f, %s depth step",
		 1 / virge->per_texel, virge->z_step == 1 ? "full" : "half");

	return 0;
}

static int virge_probe(struct mipless_device *device)
{
	struct virge *virge = device->chip_state;
	struct mipless_target *target;
	int ret;

	switch (device->info.pci_id & 0xffff) {
	case VIRGE_PCI_VX:
		device->info.name = "S3 ViRGE/VX";
		break;
	case VIRGE_PCI_DX:
		device->info.name = "S3 ViRGE/DX or GX";
		break;
	case VIRGE_PCI_GX2:
		device->info.name = "S3 ViRGE/GX2";
		break;
	case VIRGE_PCI_TRIO3D_2X:
		device->info.name = "S3 Trio3D/2X";
		virge->unlit_blend_is_black = true;
		break;
	default:
		device->info.name = "S3 ViRGE";
	}
	device->info.quirks = virge->quirks;

	ret = mipless_target_create(device, PROBE_WIDTH, 1, MIPLESS_TARGET_DEPTH, &target);
	if (ret)
		return ret;
	ret = virge_read_probe(target, virge);
	mipless_target_destroy(target);

	return ret;
}

/* A chain has one filter, for magnifying too. */
static bool virge_accepts(const struct mipless_device *device, const struct pass *pass)
{
	const struct lod_rule *rule = pass->units[0].chain;

	return !pass->second_unit && rule->mip != MIPLESS_MIP_DITHER &&
	       rule->min_linear == rule->mag_linear;
}

const struct chip chip_virge = {
	.name = "virge",
	.id = MIPLESS_CHIP_VIRGE,
	.abilities = CHIP_ADD | CHIP_FOG_BLENDED | CHIP_LEVEL_BY_VERTEX,
	.src_factors = BIT(MIPLESS_FACTOR_SRC_ALPHA),
	.dst_factors = BIT(MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA),
	.edge_rule = LOD_EDGES_20_BITS,
	.prestep_error = VIRGE_PRESTEP_BIAS,
	.max_target_size = 2040,
	.max_pitch = VIRGE_STRIDE_BITS,
	.pitch_align = 8,
	.color_format = FORMAT_XRGB1555,
	.true_color_format = FORMAT_RGB888,
	/* A row of texels is at least the 8 bytes that the stride counts in. */
	.min_texture_log2 = 2,
	.max_texture_log2 = VIRGE_TEX_LOG2_MAX,
	.max_aspect_log2 = 0,
	.texel_formats = { FORMAT_ARGB1555, FORMAT_ARGB1555, FORMAT_ARGB4444 },
	.true_texel_format = FORMAT_ARGB8888,
	.hardware_lod = "the chip interpolates a level given at each vertex",
	.state_size = sizeof(struct virge),
	.probe = virge_probe,
	.accepts = virge_accepts,
	.emit = SIMD_TABLE(virge_emit),
};
