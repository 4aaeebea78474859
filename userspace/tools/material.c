// SPDX-License-Identifier: MIT
/* From assimp's materials to a colour and one texture. */
#include <string.h>

#include <assimp/material.h>
#include <assimp/scene.h>

#include "model.h"

struct texture_ref {
	struct aiString name;
	unsigned int uv_channel;
	enum aiTextureMapMode modes[3];
};

static bool get_texture(const struct aiMaterial *from, enum aiTextureType type,
			struct texture_ref *ref)
{
	*ref = (struct texture_ref){ };
	return aiGetMaterialTexture(from, type, 0, &ref->name, NULL, &ref->uv_channel, NULL, NULL,
				    ref->modes, NULL) == aiReturn_SUCCESS && ref->name.length;
}

static enum mipless_wrap wrap_from(enum aiTextureMapMode mode)
{
	switch (mode) {
	case aiTextureMapMode_Clamp:
	case aiTextureMapMode_Decal:
		return MIPLESS_WRAP_CLAMP;
	case aiTextureMapMode_Mirror:
		return MIPLESS_WRAP_MIRROR;
	default:
		return MIPLESS_WRAP_REPEAT;
	}
}

/* glTF says when alpha is to be ignored. */
static bool declared_opaque(const struct aiMaterial *from)
{
	struct aiString mode;

	return aiGetMaterialString(from, "$mat.gltf.alphaMode", 0, 0, &mode) == aiReturn_SUCCESS &&
	       !strcmp(mode.data, "OPAQUE");
}

/* Either name may be empty. */
static void build_texture(struct image *image, const struct aiScene *source, const char *model,
			  const char *color_name, const char *mask_name)
{
	struct image mask;

	if (*color_name && !image_load(image, source, model, color_name))
		return;
	if (!*mask_name || !strcmp(mask_name, color_name) ||
	    !image_load(&mask, source, model, mask_name))
		return;

	if (!image->pixels) {
		*image = mask;
		image->pixels = xcalloc(mask.width * mask.height, 4);
		memset(image->pixels, 255, (size_t)mask.width * mask.height * 4);
	}
	image_apply_mask(image, &mask);
	free(mask.pixels);
}

static int share_texture(struct scene *scene, const struct aiScene *source, const char *model,
			 const char *color_name, const char *mask_name, bool opaque)
{
	char *key = xasprintf("%s\n%s\n%d", color_name, mask_name, opaque);
	struct scene_texture *texture;

	for (unsigned int i = 0; i < scene->texture_count; i++) {
		if (!strcmp(scene->textures[i].key, key)) {
			free(key);
			return scene->textures[i].image.pixels ? (int)i : -1;
		}
	}

	/* There is room for one texture a material. */
	texture = &scene->textures[scene->texture_count++];
	texture->key = key;
	build_texture(&texture->image, source, model, color_name, mask_name);
	if (!texture->image.pixels)
		return -1;
	if (opaque)
		image_drop_alpha(&texture->image);
	texture->has_alpha = image_has_alpha(&texture->image);
	return texture - scene->textures;
}

static void load_color(float *rgba, const struct aiMaterial *from, bool textured)
{
	struct aiColor4D color = { 0.8f, 0.8f, 0.8f, 1 };
	float opacity = 1;

	if (aiGetMaterialColor(from, AI_MATKEY_BASE_COLOR, &color) != aiReturn_SUCCESS) {
		aiGetMaterialColor(from, AI_MATKEY_COLOR_DIFFUSE, &color);
		/* Beside a texture, grey or black is an exporter's default and not a tint. */
		if (textured && color.r == color.g && color.g == color.b)
			color = (struct aiColor4D){ 1, 1, 1, 1 };
	}

	/* Formats disagree on which way this runs, and 0 is meant as "not transparent". */
	aiGetMaterialFloatArray(from, AI_MATKEY_OPACITY, &opacity, NULL);
	if (!(opacity > 0) || declared_opaque(from))
		opacity = 1;
	memcpy(rgba, (float[]){ color.r, color.g, color.b, opacity }, 4 * sizeof(*rgba));
}

static struct placement load_placement(const struct model *model, const struct aiMaterial *from)
{
	struct placement placement = PLACEMENT_NONE;
	struct aiString name;

	if (aiGetMaterialString(from, AI_MATKEY_NAME, &name) == aiReturn_SUCCESS)
		placement = mtl_placement(&model->tidied.materials, name.data);
	/* The file's v runs upwards, and the mesh's has been flipped. */
	placement.offset[1] = 1 - placement.scale[1] - placement.offset[1];
	return placement;
}

void material_load(struct material *material, struct scene *scene, const struct model *model,
		   unsigned int index)
{
	const struct aiScene *source = model->source;
	const struct aiMaterial *from = source->mMaterials[index];
	struct texture_ref color, mask;
	bool has_color = get_texture(from, aiTextureType_BASE_COLOR, &color) ||
			 get_texture(from, aiTextureType_DIFFUSE, &color);
	bool has_mask = get_texture(from, aiTextureType_OPACITY, &mask);
	const struct texture_ref *ref = has_color ? &color : &mask;

	*material = (struct material){
		.loaded = true,
		.texture = -1,
		.uv_channel = ref->uv_channel < AI_MAX_NUMBER_OF_TEXTURECOORDS ? ref->uv_channel :
										 0,
		.placement = load_placement(model, from),
		.wrap = { wrap_from(ref->modes[0]), wrap_from(ref->modes[1]) },
	};
	if (has_color || has_mask)
		material->texture = share_texture(scene, source, model->path, color.name.data,
						  mask.name.data, declared_opaque(from));
	load_color(material->color, from, has_color);
}
