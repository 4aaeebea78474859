// SPDX-License-Identifier: MIT

#include <stdlib.h>

#include "device.h"
#include "error.h"
#include "fit.h"

static int grow(void **array, u32 *room, u32 needed, size_t size)
{
	u32 wanted = needed + needed / 4 + 256;
	void *larger;

	if (likely(needed <= *room))
		return 0;

	larger = reallocarray(*array, wanted, size);
	if (!larger)
		return fail_memory();
	*array = larger;
	*room = wanted;

	return 0;
}

/* Make room for this many in all. The arrays may move. */
int draw_grow(struct draw *draw, u32 vertices, u32 triangles)
{
	return grow((void **)&draw->vertices, &draw->vertex_room, vertices,
		    sizeof(*draw->vertices)) ?:
	       grow((void **)&draw->triangles, &draw->triangle_room, triangles,
		    sizeof(*draw->triangles)) ?:
	       grow((void **)&draw->written, &draw->written_room, triangles,
		    sizeof(*draw->written)) ?:
	       grow((void **)&draw->repeats, &draw->repeat_room, triangles,
		    sizeof(*draw->repeats)) ?:
	       grow((void **)&draw->keys, &draw->key_room, triangles, sizeof(*draw->keys));
}

void triangle_planes(const struct draw *draw, const struct triangle *triangle,
		     struct lod_planes *planes)
{
	const struct lod_vertex *a = &draw->vertices[triangle->vertices[0]];
	const struct lod_vertex *b = &draw->vertices[triangle->vertices[1]];
	const struct lod_vertex *c = &draw->vertices[triangle->vertices[2]];

	lod_planes_init(planes, a, b, c, (float)lod_area2(a, b, c), draw->chip->grid, true);
}

void draw_flush(struct draw *draw)
{
	struct mipless_device *device = draw->target->device;

	device->chip->emit[device->simd](draw->target, draw->queue, draw->queued);
	device->stats.triangles_out += draw->queued;
	draw->queued = 0;
	draw->piece_count = 0;
}

/* NULL on failure, which is reported at the end of the draw. */
const struct image *draw_image(struct draw *draw, int level_s, int level_t, unsigned int part)
{
	const bool plain = level_s == level_t && !part;
	const struct image *image = NULL;
	struct image_key key;

	if (likely(plain && draw->images[level_s]))
		return draw->images[level_s];

	key = draw->plan.keys[0];
	key.level[0] = level_s;
	key.level[1] = level_t;
	key.part = part;
	if (!draw->error)
		draw->error = texture_image(draw->plan.texture, key, &image);
	if (plain)
		draw->images[level_s] = image;

	return image;
}

bool draw_load_material(struct draw *draw, unsigned int rung)
{
	struct lod_rung choice = plan_rung(&draw->plan, draw->plan.ladders, rung);
	struct material *material = &draw->materials[rung];

	if (draw->plan.texture) {
		material->image = draw_image(draw, choice.level, choice.level, 0);
		if (!material->image)
			return false;
	}
	material->pass = &draw->plan.passes[PASS_ONLY][choice.linear];

	return true;
}

static struct mipless_rect rect_or_all(const struct mipless_target *target,
				       const struct mipless_rect *rect)
{
	if (rect->x | rect->y | rect->width | rect->height)
		return *rect;

	return (struct mipless_rect){ 0, 0, target->width, target->height };
}

/*
 * Triangles are clipped to the scissor too, so chips never rely on theirs. The
 * left side stops at the first pixel's centre, as chips take no negative x.
 */
static bool set_window(struct draw *draw)
{
	const struct mipless_target *target = draw->target;
	struct mipless_rect view = rect_or_all(target, &draw->state->viewport);
	struct mipless_rect scissor = rect_or_all(target, &draw->state->scissor);
	int left = maxi((int)view.x, (int)scissor.x), top = maxi((int)view.y, (int)scissor.y);
	int right = mini((int)(view.x + view.width), (int)(scissor.x + scissor.width));
	int bottom = mini((int)(view.y + view.height), (int)(scissor.y + scissor.height));
	vec4 scale = { (float)view.width / 2, -(float)view.height / 2, DEPTH_RANGE / 2, 1 };
	vec4 centre = { (float)view.x - 0.5f + scale[0], (float)view.y - 0.5f - scale[1],
			DEPTH_NEAR + scale[2], 0 };

	right = mini(right, (int)target->width);
	bottom = mini(bottom, (int)target->height);

	for (size_t i = 0; i < 4; i++) {
		vec4 column = vec_load(&draw->state->matrix[4 * i]);

		draw->matrix[i] = column * scale + centre * column[3];
	}
	draw->low = (vec4){ maxf((float)left - 0.5f, 0), (float)top - 0.5f, DEPTH_NEAR, 0 };
	draw->high =
		(vec4){ (float)right - 0.5f, (float)bottom - 0.5f, DEPTH_NEAR + DEPTH_RANGE, 1 };

	return left < right && top < bottom;
}

static int count_triangles(const struct mipless_mesh *mesh, u32 *count)
{
	u32 corners = mesh->indices ? mesh->index_count : mesh->vertex_count;

	if ((unsigned int)mesh->primitive > MIPLESS_TRIANGLE_FAN)
		return fail(-EINVAL, "unknown primitive %d", mesh->primitive);
	if (mesh->vertex_count && !mesh->vertices)
		return fail(-EINVAL, "the mesh has a vertex count and no vertices");

	if (mesh->primitive == MIPLESS_TRIANGLES)
		*count = corners / 3;
	else
		*count = corners < 3 ? 0 : corners - 2;
	if (*count > MIPLESS_MAX_MESH || mesh->vertex_count > MIPLESS_MAX_MESH)
		return fail(-E2BIG, "a draw holds at most %u vertices and as many triangles",
			    MIPLESS_MAX_MESH);

	return 0;
}

static void draw_begin(struct draw *draw, struct mipless_target *target,
		       const struct mipless_state *state, const struct mipless_mesh *mesh)
{
	draw->chip = target->device->chip;
	draw->grid = (float)(draw->chip->grid ?: LOD_SUBPIXELS);
	draw->target = target;
	draw->state = state;
	draw->mesh = mesh;
	plan_draw(draw);
}

const char *mipless_draw_obstacle(struct mipless_target *target, const struct mipless_state *state,
				  const struct mipless_mesh *mesh)
{
	struct draw *draw = &target->device->draw;
	u32 count;

	if (state_check(target, state) || count_triangles(mesh, &count))
		return "the state or the mesh is out of range";

	draw_begin(draw, target, state, mesh);
	if (draw->plan.lod != MIPLESS_LOD_SOFTWARE)
		return fit_possible(draw) ? NULL : "the target leaves no room for a texture";
	if (state->units[0].sampler.lod == MIPLESS_LOD_SOFTWARE)
		return NULL;

	/* The reasons for software come before what stands in within it. */
	return mipless_substitution(__builtin_ctz(draw->plan.substitutions));
}

/* Plans a draw and finds its triangles, of which none may be left. @count is the mesh's. */
int draw_assemble(struct draw *draw, struct mipless_target *target,
		  const struct mipless_state *state, const struct mipless_mesh *mesh, u32 *count)
{
	static const struct pipeline *const pipelines[] = SIMD_TABLE(pipeline);
	bool visible;
	int ret;

	ret = state_check(target, state) ?: count_triangles(mesh, count) ?: repeat_begin(draw) ?:
	      draw_grow(draw, mesh->vertex_count, *count + 1);
	if (ret)
		return ret;

	draw->pipeline = pipelines[target->device->simd];
	draw_begin(draw, target, state, mesh);
	visible = set_window(draw) && !draw->plan.invisible;

	/* A bad index is found here, before anything is drawn. */
	draw->pipeline->transform(draw);
	ret = draw->pipeline->assemble(draw, *count);
	if (ret)
		return ret;

	draw->triangle_count = visible ? draw->triangle_count : 0;
	draw->first = draw->triangles;
	draw->end = draw->triangles + draw->triangle_count;
	draw->repeat_side = 0;
	draw->needs_offsets = false;
	repeat_find(draw);

	return 0;
}

static int draw_on_chip(struct draw *draw, u32 count)
{
	struct mipless_device *device = draw->target->device;
	int ret = 0;

	draw->image1 = NULL;
	if (draw->plan.pass.second_unit)
		ret = texture_image(draw->state->units[1].texture, draw->plan.keys[1],
				    &draw->image1);
	if (ret)
		return ret;

	memset(draw->images, 0, sizeof(draw->images));
	memset(draw->materials, 0, sizeof(draw->materials));
	draw->error = 0;
	strategy_begin(draw, count);
	if (draw->repeated)
		ret = repeat_draw(draw);
	else
		draw->pipeline->rasterize(draw);

	return ret ?: device->stream.error ? mipless_flush(device) : draw->error;
}

/* Whether every pixel that passes the depth test writes its depth. */
static bool drops_no_pixel(const struct draw *draw)
{
	if (draw->plan.lod == MIPLESS_LOD_SOFTWARE)
		return draw->state->alpha_test == MIPLESS_ALWAYS;

	return draw->plan.pass.alpha_test == MIPLESS_ALWAYS &&
	       !(draw->plan.substitutions & BIT(SUBSTITUTE_STIPPLE));
}

int mipless_draw(struct mipless_target *target, const struct mipless_state *state,
		 const struct mipless_mesh *mesh)
{
	struct mipless_device *device = target->device;
	struct draw *draw = &device->draw;
	u32 count;
	int ret = draw_assemble(draw, target, state, mesh, &count);

	if (ret)
		return ret;

	device->stats.triangles_in += count;
	device->stats.substitutions |= draw->plan.substitutions;
	if (draw->plan.texture || draw->plan.lod == MIPLESS_LOD_SOFTWARE)
		device->stats.lods_used |= BIT(draw->plan.lod);
	if (!draw->triangle_count)
		return 0;

	ret = draw->plan.lod == MIPLESS_LOD_SOFTWARE ? soft_draw(draw) : draw_on_chip(draw, count);
	repeat_end(draw, !ret && drops_no_pixel(draw));

	return ret;
}
