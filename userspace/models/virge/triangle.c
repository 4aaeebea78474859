// SPDX-License-Identifier: MIT
/*
 * The ViRGE's triangle engine. Interpolants are unsigned so that they wrap as
 * the chip's adders do, whatever the registers hold.
 */
#include "models/virge/texture.h"
#include "models/virge/virge.h"

#define X_FRACTION	20
#define COORD_MAX	2047

/* Not measured: only the order of magnitude matters, to keep a driver waiting. */
#define ROW_NS		100
#define PIXEL_NS	20

struct interpolants {
	u32 r, g, b, a;
	u32 u, v, w, d;
	u32 z;		/* 16.16 */
};

struct triangle {
	u32 cmd;
	u8 *vram;
	u32 dest_base, dest_stride, dest_cpp;
	u32 z_base, z_stride;
	u32 z_test;	/* 0 if there is no Z buffer */
	int left, right, top, bottom;
	bool dither;

	bool textured, perspective, fog;
	unsigned int light, blend;
	unsigned int divide_shift;
	u32 texel_mask;
	u32 base_u, base_v, fog_color;
	struct texture texture;

	int direction;
	struct interpolants dx, dy;
};

static inline void step(struct interpolants *at, const struct interpolants *by, u32 count)
{
	at->r += by->r * count;
	at->g += by->g * count;
	at->b += by->b * count;
	at->a += by->a * count;
	at->u += by->u * count;
	at->v += by->v * count;
	at->w += by->w * count;
	at->d += by->d * count;
	at->z += by->z * count;
}

static u32 part(u32 delta, unsigned int thirty_seconds)
{
	return (s64)(s32)delta * thirty_seconds >> 5;
}

static void prestep(struct interpolants *at, const struct interpolants *by, unsigned int amount)
{
	at->r += part(by->r, amount);
	at->g += part(by->g, amount);
	at->b += part(by->b, amount);
	at->a += part(by->a, amount);
	at->u += part(by->u, amount);
	at->v += part(by->v, amount);
	at->w += part(by->w, amount);
	at->d += part(by->d, amount);
	at->z += part(by->z, amount);
}

static inline u32 channel(u32 value)
{
	return pixel_clamp((s32)value >> 7);
}

static inline u32 texel_at(const struct triangle *t, const struct interpolants *at)
{
	u32 u = at->u, v = at->v;

	if (t->perspective) {
		s32 w = at->w;
		/* 1 / W has 31 bits, so it saturates at W = 1/16. */
		s64 inverse = w > 1 << 15 ? (1LL << 46) / w : w > 0 ? INT32_MAX : 0;

		u = (s32)u * inverse >> t->divide_shift;
		v = (s32)v * inverse >> t->divide_shift;
	}
	return texture_sample(&t->texture, u + t->base_u, v + t->base_v, at->d);
}

static inline u32 lit(unsigned int light, u32 texel, u32 vertex)
{
	return light == VIRGE_LIGHT_MODULATE ? texel * vertex >> 8 : pixel_clamp(texel + vertex);
}

static inline u32 shade(const struct triangle *t, const struct interpolants *at)
{
	u32 texel;

	if (!t->textured)
		return channel(at->a) << 24 | channel(at->r) << 16 | channel(at->g) << 8 |
		       channel(at->b);
	texel = texel_at(t, at);
	if (t->light == VIRGE_LIGHT_DECAL)
		return texel & t->texel_mask;
	return (texel & 0xff000000) | lit(t->light, texel >> 16 & 0xff, channel(at->r)) << 16 |
	       lit(t->light, texel >> 8 & 0xff, channel(at->g)) << 8 |
	       lit(t->light, texel & 0xff, channel(at->b));
}

static inline void draw_pixel(const struct triangle *t, const struct interpolants *at, u8 *dest,
			      int x, int y)
{
	u32 color = shade(t, at);
	u32 alpha = t->blend == VIRGE_BLEND_VERTEX_ALPHA ? channel(at->a) : color >> 24;

	if (t->fog)
		color = pixel_blend(color, t->fog_color, channel(at->a));
	if (t->dest_cpp == 2) {
		if (t->blend)
			color = pixel_blend(color, pixel_from_1555(pixel_load(dest, 2)), alpha);
		pixel_store(dest, 2, pixel_to_555(t->dither ? pixel_dither(color, x, y) : color));
	} else {
		if (t->blend)
			color = pixel_blend(color, pixel_load(dest, 3), alpha);
		pixel_store(dest, 3, color);
	}
}

static inline bool z_passes(const struct triangle *t, u32 z, u8 *stored)
{
	u32 old = pixel_load(stored, 2);

	if (!(t->z_test & (z > old ? VIRGE_Z_GREATER : z == old ? VIRGE_Z_EQUAL : VIRGE_Z_LESS)))
		return false;
	if (t->cmd & VIRGE_CMD_Z_WRITE)
		pixel_store(stored, 2, z);
	return true;
}

static void __attribute__((flatten))
draw_span(const struct triangle *t, struct interpolants at, int x, int y, int count)
{
	u32 dest = t->dest_base + y * t->dest_stride + x * t->dest_cpp;
	u32 depth = t->z_base + y * t->z_stride + x * 2;

	while (count--) {
		if (!t->z_test || z_passes(t, at.z >> 16, t->vram + depth))
			draw_pixel(t, &at, t->vram + dest, x, y);
		step(&at, &t->dx, 1);
		x += t->direction;
		dest += t->direction * t->dest_cpp;
		depth += t->direction * 2;
	}
}

static int ceiling(u32 x)
{
	return (s32)(x + BIT(X_FRACTION) - 1) >> X_FRACTION;
}

static bool in_memory(struct virge *virge, const char *what, u32 end)
{
	if (end > virge->vram_size)
		model_fault(&virge->model, "%s reaches 0x%x, past the end of video memory", what,
			    end);
	return end <= virge->vram_size;
}

/* Covers the columns from ceil(left edge) to before ceil(right edge). -1 on a fault. */
static int draw_row(struct virge *virge, const struct triangle *t, struct interpolants at, int y,
		    u32 long_x, u32 short_x)
{
	bool rightwards = t->direction > 0;
	int low = ceiling(rightwards ? long_x : short_x);
	int high = ceiling(rightwards ? short_x : long_x) - 1;
	int first = low > t->left ? low : t->left;
	int last = high < t->right ? high : t->right;
	unsigned int fraction = (long_x - 1) >> (X_FRACTION - 5) & 31;

	if (first > last || y < t->top || y > t->bottom)
		return 0;
	if (first < 0 || y < 0) {
		model_fault(&virge->model, "unclipped pixel at %d,%d", first, y);
		return -1;
	}
	if (!in_memory(virge, "the target",
		       t->dest_base + y * t->dest_stride + (last + 1) * t->dest_cpp))
		return -1;
	if (t->z_test &&
	    !in_memory(virge, "the Z buffer", t->z_base + y * t->z_stride + (last + 1) * 2))
		return -1;

	/* From the edge to the first pixel: rounded up going right, down going left. */
	prestep(&at, &t->dx, rightwards ? 32 - fraction : fraction);
	step(&at, &t->dx, rightwards ? first - low : high - last);
	draw_span(t, at, rightwards ? first : last, y, last - first + 1);
	return last - first + 1;
}

static bool bad_command(struct virge *virge, const char *field)
{
	model_fault(&virge->model, "command 0x%08x has an unknown %s", virge_reg(virge, VIRGE_CMD),
		    field);
	return false;
}

static bool decode_texture(struct virge *virge, struct triangle *t)
{
	struct texture *texture = &t->texture;
	unsigned int filter = FIELD_GET(VIRGE_CMD_FILTER, t->cmd);
	unsigned int log2 = FIELD_GET(VIRGE_CMD_TEX_LOG2, t->cmd);
	bool chain = filter < VIRGE_FILTER_NEAREST;
	u32 address = virge_reg(virge, VIRGE_TEX_BASE) & VIRGE_BASE_ADDRESS;
	u32 flat_stride = virge_reg(virge, VIRGE_STRIDE) & VIRGE_STRIDE_BITS;
	u32 cpp;

	texture->format = FIELD_GET(VIRGE_CMD_TEXEL, t->cmd);
	if (texture->format > VIRGE_TEXEL_1555)
		return bad_command(virge, "texel format");
	if (log2 > VIRGE_TEX_LOG2_MAX)
		return bad_command(virge, "texture size");
	if (!chain && filter != VIRGE_FILTER_NEAREST && filter != VIRGE_FILTER_BILINEAR)
		return bad_command(virge, "filter");
	if (t->light > VIRGE_LIGHT_DECAL)
		return bad_command(virge, "lighting mode");

	cpp = texture->format == VIRGE_TEXEL_8888 ? 4 : 2;
	texture->wrap = t->cmd & VIRGE_CMD_WRAP;
	texture->bilinear = filter & VIRGE_FILTER_MIP_BILINEAR;
	texture->two_levels = filter & VIRGE_FILTER_MIP2_NEAREST;
	texture->last_level = chain ? log2 : 0;
	texture->border = texel_decode(texture->format,
				       virge_reg(virge, VIRGE_TEX_BORDER) & 0xffffff);
	for (unsigned int i = 0; i <= texture->last_level; i++) {
		u32 side = BIT(log2 - i);
		u32 stride = chain ? side * cpp : flat_stride;
		u32 end = address + (side - 1) * stride + side * cpp;

		if (!in_memory(virge, "the texture", end))
			return false;
		texture->levels[i] = (struct level){ virge->vram + address, stride, log2 - i };
		address = end;
	}

	t->divide_shift = 46 - UNIT_LOG2 - virge->perspective_log2 + log2;
	t->base_u = (virge_reg(virge, VIRGE_BASE_U) & 0xfffff) << 11;
	t->base_v = (virge_reg(virge, VIRGE_BASE_V) & 0xfffff) << 11;
	t->fog = t->cmd & VIRGE_CMD_FOG;
	t->fog_color = virge_reg(virge, VIRGE_FOG_COLOR);
	if (t->fog && t->blend == VIRGE_BLEND_VERTEX_ALPHA)
		return bad_command(virge, "pairing of fog and vertex alpha");
	return true;
}

static bool decode_target(struct virge *virge, struct triangle *t)
{
	unsigned int format = FIELD_GET(VIRGE_CMD_DEST, t->cmd);
	unsigned int z_mode = FIELD_GET(VIRGE_CMD_Z_MODE, t->cmd);
	u32 columns = virge_reg(virge, VIRGE_CLIP_LEFT_RIGHT);
	u32 rows = virge_reg(virge, VIRGE_CLIP_TOP_BOTTOM);
	bool clip = t->cmd & VIRGE_CMD_CLIP;

	if (format != VIRGE_DEST_1555 && format != VIRGE_DEST_888)
		return bad_command(virge, "target format");
	if (z_mode != VIRGE_Z_MODE_NORMAL && z_mode != VIRGE_Z_MODE_OFF)
		return bad_command(virge, "Z mode");
	t->blend = FIELD_GET(VIRGE_CMD_BLEND, t->cmd);
	if (t->blend < VIRGE_BLEND_TEXEL_ALPHA)
		t->blend = VIRGE_BLEND_OFF;

	t->vram = virge->vram;
	t->dither = virge->dither;
	t->dest_cpp = format == VIRGE_DEST_888 ? 3 : 2;
	t->dest_base = virge_reg(virge, VIRGE_DEST_BASE) & VIRGE_BASE_ADDRESS;
	t->dest_stride = virge_reg(virge, VIRGE_STRIDE) >> 16 & VIRGE_STRIDE_BITS;
	t->z_base = virge_reg(virge, VIRGE_Z_BASE) & VIRGE_BASE_ADDRESS;
	t->z_stride = virge_reg(virge, VIRGE_Z_STRIDE) & VIRGE_STRIDE_BITS;
	/* The test that never passes turns the Z buffer off instead. */
	t->z_test = z_mode == VIRGE_Z_MODE_NORMAL ? FIELD_GET(VIRGE_CMD_Z_TEST, t->cmd) : 0;
	t->left = clip ? (int)FIELD_GET(VIRGE_CLIP_FIRST, columns) : INT32_MIN;
	t->right = clip ? FIELD_GET(VIRGE_CLIP_LAST, columns) : COORD_MAX;
	clip &= virge->clips_rows;
	t->top = clip ? (int)FIELD_GET(VIRGE_CLIP_FIRST, rows) : INT32_MIN;
	t->bottom = clip ? FIELD_GET(VIRGE_CLIP_LAST, rows) : COORD_MAX;
	return true;
}

static bool decode(struct virge *virge, struct triangle *t)
{
	unsigned int op = FIELD_GET(VIRGE_CMD_OP, t->cmd);
	bool lighting = op == VIRGE_OP_LIT || op == VIRGE_OP_LIT_PERSP;

	t->perspective = op == VIRGE_OP_LIT_PERSP || op == VIRGE_OP_UNLIT_PERSP;
	t->textured = lighting || t->perspective || op == VIRGE_OP_UNLIT;
	t->light = lighting ? FIELD_GET(VIRGE_CMD_LIGHT, t->cmd) : VIRGE_LIGHT_DECAL;
	if (!(t->cmd & VIRGE_CMD_3D) || (!t->textured && op != VIRGE_OP_GOURAUD))
		return bad_command(virge, "opcode");
	if (!decode_target(virge, t))
		return false;
	/* A Trio3D/2X blends an unlit texel as if it were black. */
	t->texel_mask = virge->variant->trio && t->blend && !lighting ? 0xff000000 : ~0U;
	return !t->textured || decode_texture(virge, t);
}

/* Each quantity has three registers in this order. */
enum term { DX, DY, START };

static struct interpolants load(const struct virge *virge, enum term term)
{
	u32 gb = virge_reg(virge, VIRGE_GB_DX + 8 * term);
	u32 ar = virge_reg(virge, VIRGE_AR_DX + 8 * term);
	/* Colour steps are signed, and start values are not. */
	u32 sign = term == START ? 0 : 0x8000;

	return (struct interpolants){
		.r = ((ar & 0xffff) ^ sign) - sign,
		.g = (gb >> 16 ^ sign) - sign,
		.b = ((gb & 0xffff) ^ sign) - sign,
		.a = (ar >> 16 ^ sign) - sign,
		.u = virge_reg(virge, VIRGE_U_DX + 12 * term),
		.v = virge_reg(virge, VIRGE_V_DX + 12 * term),
		.w = virge_reg(virge, VIRGE_W_DX + 4 * term),
		.d = virge_reg(virge, VIRGE_D_DX + 12 * term),
		.z = virge_reg(virge, VIRGE_Z_DX + 4 * term) << !(term == DX && virge->half_z_step),
	};
}

u64 virge_draw(struct virge *virge)
{
	struct triangle t = { .cmd = virge_reg(virge, VIRGE_CMD) };
	struct interpolants at = load(virge, START);
	u32 counts = virge_reg(virge, VIRGE_ROWS);
	int lower = FIELD_GET(VIRGE_ROWS_01, counts);
	int rows = lower + FIELD_GET(VIRGE_ROWS_12, counts);
	int y = virge_reg(virge, VIRGE_Y_START) & COORD_MAX;
	u32 long_x = virge_reg(virge, VIRGE_X02_START);
	u32 short_x = virge_reg(virge, VIRGE_X01_START);
	u64 pixels = 0;

	if (FIELD_GET(VIRGE_CMD_OP, t.cmd) == VIRGE_OP_NOP || !decode(virge, &t))
		return 0;
	t.direction = counts & VIRGE_ROWS_RIGHTWARDS ? 1 : -1;
	t.dx = load(virge, DX);
	t.dy = load(virge, DY);

	for (int row = 0; row < rows; row++) {
		int drawn;

		if (row == lower)
			short_x = virge_reg(virge, VIRGE_X12_START);
		drawn = draw_row(virge, &t, at, y - row, long_x, short_x);
		if (drawn < 0)
			break;
		pixels += drawn;
		long_x += virge_reg(virge, VIRGE_X02_DY);
		short_x += virge_reg(virge, row < lower ? VIRGE_X01_DY : VIRGE_X12_DY);
		step(&at, &t.dy, 1);
	}
	return rows * ROW_NS + pixels * PIXEL_NS * (1 + t.textured + t.texture.bilinear);
}
