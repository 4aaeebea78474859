// SPDX-License-Identifier: MIT
/* The words that tell a user what a chip does, and what stands in where it cannot. */

#include "device.h"

const char *mipless_lod_name(enum mipless_lod lod)
{
	static const char *const names[MIPLESS_LOD_COUNT] = {
		"auto", "base", "batch", "polygon", "scanline", "exact", "software", "hardware",
	};

	return (unsigned int)lod < ARRAY_SIZE(names) ? names[lod] : NULL;
}

const char *mipless_substitution(unsigned int bit)
{
	static const char *const phrases[SUBSTITUTE_COUNT] = {
		[SUBSTITUTE_TEXTURE_SIZE] = "a texture is larger than the chip takes: reduced",
		[SUBSTITUTE_FACES] = "the chip cannot take this cube map: 2D faces",
		[SUBSTITUTE_SECOND_UNIT] = "the chip has no second unit that can do this: software",
		[SUBSTITUTE_BLEND] = "the chip lacks these blend factors: software",
		[SUBSTITUTE_ALPHA_PRODUCT] =
			"the chip cannot multiply texel and vertex alpha: software",
		[SUBSTITUTE_ALPHA_TEST] = "the chip has no alpha test: software",
		[SUBSTITUTE_COMBINE] = "the chip cannot combine the texture this way: software",
		[SUBSTITUTE_FOG] = "the chip cannot fog this surface: software",
		[SUBSTITUTE_STIPPLE] = "the chip cannot blend: stippled by alpha",
		[SUBSTITUTE_TRILINEAR] = "two passes cannot be mixed here: dithered mipmaps",
		[SUBSTITUTE_SAMPLES] = "offset samples cannot be mixed here: ripmap",
		[SUBSTITUTE_HARDWARE] = "the chip's own mipmapping cannot do this: exact",
		[SUBSTITUTE_SECOND_LEVEL] = "the second unit's level is the chip's own choice",
		[SUBSTITUTE_SOFTWARE_RIPMAP] = "software has no ripmaps: offset samples",
		[SUBSTITUTE_SLICES] = "the chip cannot take this volume: 2D slices",
		[SUBSTITUTE_ESTIMATOR] = "edges do not measure a cube map or a volume: derivatives",
		[SUBSTITUTE_VOLUME_RIPMAP] = "a volume has no ripmaps: offset samples",
		[SUBSTITUTE_VOLUME_SAMPLES] = "a volume's samples cannot be mixed here: isotropic",
		[SUBSTITUTE_NEAREST] = "two passes cannot be mixed here: the nearest level",
		[SUBSTITUTE_CUT_LIMIT] = "a triangle reached the limit on cuts: drawn at one level",
		[SUBSTITUTE_ROOM_BITS] = "the card has too little memory for a texture: 16 bits",
		[SUBSTITUTE_ROOM_LEVELS] =
			"the card has too little memory for a texture: finest levels left out",
		[SUBSTITUTE_ROOM_SIZE] = "the card has too little memory for a texture: reduced",
	};

	return bit < ARRAY_SIZE(phrases) ? phrases[bit] : NULL;
}

/* Each is what the silicon does, a semicolon, and what the library adds. */
static void describe_types(const struct chip *chip, const char **types)
{
	const char *own = "mipmaps; exact levels", *one = "one level; mipmaps";

	types[MIPLESS_TEXTURE_2D] = chip->hardware_lod ? own : one;
	types[MIPLESS_TEXTURE_1D] = types[MIPLESS_TEXTURE_2D];
	types[MIPLESS_TEXTURE_3D] = chip->max_volume_log2 ? one : "none; mipmapped slices";
	if (chip->abilities & CHIP_CUBE_CHAIN)
		types[MIPLESS_TEXTURE_CUBE] = own;
	else if (chip->abilities & CHIP_CUBE)
		types[MIPLESS_TEXTURE_CUBE] = one;
	else
		types[MIPLESS_TEXTURE_CUBE] = "none; mipmapped faces";
}

static const char *describe_trilinear(const struct chip *chip)
{
	if (!chip_blends_over(chip))
		return "the chip cannot blend: dither stands in";
	if (chip->abilities & CHIP_TRILINEAR)
		return "two passes; the chip's own, or dithered, where blending forbids";
	if (chip->abilities & CHIP_STIPPLE)
		return "two passes; dithered where the surface's own blending forbids";

	return "two passes; the nearest level, or dithered, where blending forbids";
}

void device_describe(struct mipless_device *device)
{
	const struct chip *chip = device->chip;
	struct mipless_info *info = &device->info;

	info->chip = chip->name;
	info->max_target_size = chip->max_target_size;
	info->max_texture_size = BIT(chip->max_texture_log2);
	info->true_color = chip->true_color_format;

	info->lod[MIPLESS_LOD_AUTO] = "exact, or base where only one level can show";
	info->lod[MIPLESS_LOD_BASE] = "one level for the texture";
	info->lod[MIPLESS_LOD_BATCH] = "one level for a draw call";
	info->lod[MIPLESS_LOD_POLYGON] = "one level for a triangle";
	info->lod[MIPLESS_LOD_SCANLINE] = "one level for a run of rows";
	info->lod[MIPLESS_LOD_EXACT] = "triangles cut where the level changes";
	info->lod[MIPLESS_LOD_SOFTWARE] = "drawn by the CPU";
	info->lod[MIPLESS_LOD_HARDWARE] =
		chip->hardware_lod ?: "the chip has none: exact stands in";

	info->mip[MIPLESS_MIP_NEAREST] = "one pass";
	info->mip[MIPLESS_MIP_DITHER] = chip->abilities & CHIP_STIPPLE ?
		"levels interleaved by stipple masks" : "levels interleaved by rows";
	info->mip[MIPLESS_MIP_LINEAR] = describe_trilinear(chip);
	info->mip[MIPLESS_MIP_NONE] = "one pass";
	info->aniso[MIPLESS_ANISO_SAMPLES] = chip_blends_over(chip) ?
		"a pass a sample; ripmap where the surface's own blending forbids" :
		"the chip cannot blend: ripmap stands in";
	info->aniso[MIPLESS_ANISO_RIPMAP] = "one pass";

	describe_types(chip, info->texture_types);
}
