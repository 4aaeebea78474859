// SPDX-License-Identifier: MIT
/* Softpipe's context, with what must reach the card or wait for it replaced. */

#include "draw/draw_context.h"
#include "draw/draw_pipe.h"
#include "softpipe/sp_tile_cache.h"

#include "mpl_context.h"

static struct mpl_context *mpl_context(struct pipe_context *pipe)
{
	return (struct mpl_context *)softpipe_context(pipe)->vbuf_backend;
}

/* Unlike softpipe_flush(), this is safe inside the draw module. */
void mpl_flush_soft(struct mpl_context *context)
{
	if (!context->soft_drew)
		return;

	sp_flush_tile_cache(context->softpipe->cbuf_cache[0]);
	sp_flush_tile_cache(context->softpipe->zsbuf_cache);
	context->soft_drew = false;
}

void mpl_chip_begin(struct mpl_context *context, unsigned int whole)
{
	const struct mipless_target *depth = context->depth ? context->depth->card : NULL;
	const struct pipe_blend_state *blend = context->softpipe->blend;

	mpl_flush_soft(context);
	mpl_tiles_to_card(context->color, whole & PIPE_CLEAR_COLOR0);
	if (context->depth)
		mpl_tiles_to_card(context->depth, whole & PIPE_CLEAR_DEPTH);
	mipless_target_set_dither(context->color->card, blend && blend->dither);
	mpl_check(mipless_target_use_depth(context->color->card, depth));
	if (context->color->card_alpha)
		mpl_check(mipless_target_use_depth(context->color->card_alpha, depth));
}

void mpl_chip_end(struct mpl_context *context, bool color, bool depth)
{
	if (color)
		mpl_tiles_drawn(context->color);
	if (depth)
		mpl_tiles_drawn(context->depth);
}

static const char *attach(const struct pipe_framebuffer_state *framebuffer,
			  struct pipe_surface *surface, struct mpl_resource **resource)
{
	const char *obstacle;

	*resource = NULL;
	if (!surface)
		return "there is no colour buffer";
	if (surface->u.tex.level)
		return "the target is a mip level";
	if (surface->format != surface->texture->format || surface->width != framebuffer->width ||
	    surface->height != framebuffer->height)
		return "the target is used in another size or format";

	obstacle = mpl_tiles_create(mpl_resource(surface->texture));
	if (!obstacle)
		*resource = mpl_resource(surface->texture);

	return obstacle;
}

static void mpl_set_framebuffer_state(struct pipe_context *pipe,
				      const struct pipe_framebuffer_state *state)
{
	struct mpl_context *context = mpl_context(pipe);

	context->soft.set_framebuffer_state(pipe, state);

	simple_mtx_lock(&context->screen->lock);
	context->depth = NULL;
	context->depth_obstacle = NULL;
	context->color_obstacle = attach(state, state->nr_cbufs ? state->cbufs[0] : NULL,
					 &context->color);
	if (context->color && state->zsbuf)
		context->depth_obstacle = attach(state, state->zsbuf, &context->depth);
	simple_mtx_unlock(&context->screen->lock);

	/* Polygon offset must count in the card's steps of depth. */
	if (state->zsbuf)
		draw_set_zs_format(context->softpipe->draw,
				   context->depth ? PIPE_FORMAT_Z16_UNORM : state->zsbuf->format);
}

static void mpl_clear(struct pipe_context *pipe, unsigned int buffers,
		      const struct pipe_scissor_state *scissor, const union pipe_color_union *color,
		      double depth, unsigned int stencil)
{
	struct mpl_context *context = mpl_context(pipe);
	const struct pipe_framebuffer_state *framebuffer = &context->softpipe->framebuffer;
	const bool of_color = context->color && buffers & PIPE_CLEAR_COLOR0;
	const bool of_depth = context->color && context->depth && buffers & PIPE_CLEAR_DEPTH;
	const unsigned int on_chip = (of_color ? PIPE_CLEAR_COLOR0 : 0) |
				     (of_depth ? PIPE_CLEAR_DEPTHSTENCIL : 0);
	uint8_t rgba[4] = { 0 };

	for (int i = 0; i < 4 && of_color; i++)
		rgba[i] = float_to_ubyte(color->f[i]);

	simple_mtx_lock(&context->screen->lock);
	if (on_chip) {
		mpl_chip_begin(context, on_chip);
		mpl_check(mipless_clear(context->color->card,
					(of_color ? MIPLESS_CLEAR_COLOR : 0) |
						(of_depth ? MIPLESS_CLEAR_DEPTH : 0),
					rgba, SATURATE(depth)));
		memset(rgba, rgba[3], 3);
		if (of_color && context->color->card_alpha)
			mpl_check(mipless_clear(context->color->card_alpha, MIPLESS_CLEAR_COLOR,
						rgba, 0));
		mpl_chip_end(context, of_color, of_depth);
	}

	buffers &= ~on_chip;
	if (buffers & PIPE_CLEAR_COLOR)
		mpl_surface_to_cpu(framebuffer->cbufs[0], NULL, true);
	if (buffers & PIPE_CLEAR_DEPTHSTENCIL)
		mpl_surface_to_cpu(framebuffer->zsbuf, NULL, true);
	simple_mtx_unlock(&context->screen->lock);

	if (buffers) {
		context->soft.clear(pipe, buffers, scissor, color, depth, stencil);
		context->soft_drew = true;
	}
}

static void *mpl_texture_map(struct pipe_context *pipe, struct pipe_resource *resource,
			     unsigned int level, unsigned int usage, const struct pipe_box *box,
			     struct pipe_transfer **transfer)
{
	struct mpl_context *context = mpl_context(pipe);

	/* Softpipe's caches map without waiting; mpl_fall_back() fetches for them. */
	if (!(usage & PIPE_MAP_UNSYNCHRONIZED) && !level && resource->target != PIPE_BUFFER &&
	    mpl_resource(resource)->card) {
		simple_mtx_lock(&context->screen->lock);
		mpl_tiles_to_cpu(mpl_resource(resource), box, usage & PIPE_MAP_WRITE);
		simple_mtx_unlock(&context->screen->lock);
	}

	return context->soft.texture_map(pipe, resource, level, usage, box, transfer);
}

/* Before others look at it. */
static void mpl_flush_resource(struct pipe_context *pipe, struct pipe_resource *base)
{
	struct mpl_context *context = mpl_context(pipe);
	struct mpl_resource *resource = mpl_resource(base);

	if (base->target == PIPE_BUFFER)
		return;

	simple_mtx_lock(&context->screen->lock);
	mpl_flush_soft(context);
	if (resource->shown_from_card)
		mpl_tiles_to_card(resource, false);
	else if (base->bind & MPL_BIND_SHOWN)
		mpl_tiles_to_cpu(resource, NULL, false);
	mpl_check(mipless_flush(context->screen->device));
	simple_mtx_unlock(&context->screen->lock);
}

static void mpl_flush(struct pipe_context *pipe, struct pipe_fence_handle **fence,
		      unsigned int flags)
{
	struct mpl_context *context = mpl_context(pipe);
	struct mpl_screen *screen = context->screen;

	context->soft.flush(pipe, NULL, flags);

	simple_mtx_lock(&screen->lock);
	if (context->color && context->color->shown_from_card)
		mpl_tiles_to_card(context->color, false);
	mpl_check(mipless_flush(screen->device));
	screen->flushes++;
	simple_mtx_unlock(&screen->lock);

	if (fence)
		*fence = (struct pipe_fence_handle *)screen->device;
}

static void *mpl_create_vs_state(struct pipe_context *pipe, const struct pipe_shader_state *state)
{
	struct sp_vertex_shader *shader = mpl_context(pipe)->soft.create_vs_state(pipe, state);

	if (shader)
		mpl_vertex_shader_speed_up(&shader->draw_data);

	return shader;
}

struct pipe_context *mpl_context_create(struct pipe_screen *screen, void *priv, unsigned int flags)
{
	struct pipe_context *pipe = softpipe_create_context(screen, priv, flags);
	struct softpipe_context *softpipe = softpipe_context(pipe);
	struct mpl_context *context;
	struct draw_stage *stage;

	if (!pipe)
		return NULL;
	context = calloc(1, sizeof(*context));
	if (!context)
		goto fail;

	context->softpipe = softpipe;
	context->screen = mpl_screen(screen);
	context->soft = *pipe;
	context->soft_render = softpipe->vbuf_backend;
	context->color_obstacle = "there is no colour buffer";
	mpl_render_init(context);

	/* The stage owns the context from here on, and the draw module the stage. */
	stage = draw_vbuf_stage(softpipe->draw, &context->base);
	if (!stage)
		goto fail;
	context->soft_stage = softpipe->vbuf;
	softpipe->vbuf = stage;
	softpipe->vbuf_backend = &context->base;
	draw_set_rasterize_stage(softpipe->draw, stage);
	draw_set_render(softpipe->draw, &context->base);

	pipe->set_framebuffer_state = mpl_set_framebuffer_state;
	pipe->create_vs_state = mpl_create_vs_state;
	pipe->generate_mipmap = mpl_generate_mipmap;
	pipe->clear = mpl_clear;
	pipe->texture_map = mpl_texture_map;
	pipe->flush_resource = mpl_flush_resource;
	pipe->flush = mpl_flush;

	return pipe;

fail:
	pipe->destroy(pipe);
	return NULL;
}
