// SPDX-License-Identifier: MIT
/* Drawing a scene with libmipless. */
#include <errno.h>
#include <string.h>

#include "tint.h"
#include "tool.h"

static int create_texture(struct mipless_device *device, const struct image *image,
			  const struct options *options, struct mipless_texture **texture)
{
	const struct mipless_texture_desc desc = {
		.type = MIPLESS_TEXTURE_2D,
		.width = image->width,
		.height = image->height,
		.depth = 1,
		.flags = options->true_color ? MIPLESS_TEXTURE_TRUE_COLOR : 0,
		.images = { { image->pixels } },
	};

	return check(options->tint_levels ? tint_texture(device, desc, texture) :
					    mipless_texture_create(device, &desc, texture));
}

static int create_target(struct renderer *renderer, const struct options *options)
{
	const unsigned int flags =
		MIPLESS_TARGET_DEPTH | (options->true_color ? MIPLESS_TARGET_TRUE_COLOR : 0);
	int error = mipless_target_create(renderer->device, options->width, options->height, flags,
					  &renderer->target);

	/* The size that the library offers is unlikely to be a mode's. */
	if (error == -ENOSPC && options->show)
		return screen_refuse_size(renderer->device, options, flags);
	if (!error)
		mipless_target_set_dither(renderer->target, options->dither);
	return check(error);
}

int renderer_init(struct renderer *renderer, struct mipless_device *device,
		  const struct options *options)
{
	const struct mipless_info *info = mipless_device_info(device);
	struct scene *scene = &renderer->scene;
	int status;

	*renderer = (struct renderer){ .device = device };
	if (options->width > info->max_target_size || options->height > info->max_target_size)
		return misuse("--size must be WxH, each from 1 to %u on the %s, not '%ux%u'",
			      info->max_target_size, info->name, options->width, options->height);

	status = scene_load(scene, options);
	if (status)
		return status;

	mipless_state_init(&renderer->state);
	memcpy(renderer->state.matrix, scene->matrix, sizeof(scene->matrix));
	renderer->state.units[0].sampler = options->sampler;

	status = create_target(renderer, options);

	renderer->textures = xcalloc(scene->texture_count, sizeof(struct mipless_texture *));
	for (unsigned int i = 0; i < scene->texture_count && !status; i++)
		if (scene->textures[i].image.pixels)
			status = create_texture(device, &scene->textures[i].image, options,
						&renderer->textures[i]);
	return status;
}

void renderer_free(struct renderer *renderer)
{
	for (unsigned int i = 0; renderer->textures && i < renderer->scene.texture_count; i++)
		mipless_texture_destroy(renderer->textures[i]);
	mipless_target_destroy(renderer->target);
	free(renderer->textures);
	scene_free(&renderer->scene);
}

static int draw_mesh(struct renderer *renderer, const struct scene_mesh *from)
{
	struct mipless_state *state = &renderer->state;
	struct mipless_unit *unit = &state->units[0];
	const struct mipless_mesh mesh = {
		.primitive = MIPLESS_TRIANGLES,
		.vertices = from->vertices,
		.vertex_count = from->vertex_count,
		.indices = from->indices,
		.index_count = from->index_count,
	};

	unit->texture = from->texture < 0 ? NULL : renderer->textures[from->texture];
	unit->combine = from->white ? MIPLESS_COMBINE_REPLACE : MIPLESS_COMBINE_MODULATE;
	memcpy(unit->sampler.wrap, from->wrap, sizeof(from->wrap));
	state->depth_write = from->depth_write;
	state->blend_src = from->blend ? MIPLESS_FACTOR_SRC_ALPHA : MIPLESS_FACTOR_ONE;
	state->blend_dst = from->blend ? MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA : MIPLESS_FACTOR_ZERO;
	return mipless_draw(renderer->target, state, &mesh);
}

int renderer_frame(void *data)
{
	static const uint8_t black[4] = { 0, 0, 0, 255 };
	struct renderer *renderer = data;
	int error;

	mipless_device_reset_stats(renderer->device);
	error = mipless_clear(renderer->target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH, black,
			      1);
	for (unsigned int i = 0; i < renderer->scene.mesh_count && !error; i++)
		error = draw_mesh(renderer, &renderer->scene.meshes[i]);
	return check(error ?: mipless_finish(renderer->device));
}
