// SPDX-License-Identifier: MIT

#include "cover.h"
#include "device.h"

/* For the pixels in @rect, which lies within the target. False if the triangle covers no row. */
bool cover_init(struct cover *cover, struct draw *draw, const struct triangle *triangle,
		const struct mipless_rect *rect)
{
	const size_t index = triangle - draw->triangles;
	const struct lod_plane *tex = &cover->planes.tex;
	const struct lod_vertex *v[3];
	const float area2 = triangle_sort(draw->vertices, triangle, v);
	const float gain = draw->chip->rounds_depth ? UINT16_MAX / 65536.0f : 1;

	if (area2 == 0)
		return false;

	lod_planes_init(&cover->planes, v[0], v[1], v[2], area2, draw->chip->grid, false);
	lod_shape_init(&cover->shape, v[0], v[1], v[2], area2 > 0);
	lod_spans_init(&cover->spans, &cover->shape, draw->chip->edge_rule);
	cover->top = maxi(v[0]->row, (int)rect->y);
	cover->bottom = mini(v[2]->row, (int)(rect->y + rect->height));
	cover->left = (int)rect->x;
	cover->right = (int)(rect->x + rect->width);

	cover->depth = tex->at[LANE_Z] * gain + (draw->chip->rounds_depth ? 0.5f : 0);
	cover->depth_dx = tex->dx[LANE_Z] * gain;
	cover->depth_dy = tex->dy[LANE_Z] * gain;
	cover->equal = draw->repeated ? draw->repeats[index].range : (struct depth_range){ 0 };
	draw->written[index] = DEPTH_INEXACT;

	return true;
}

static void report_triangle(const struct cover *cover, mipless_span_fn callback, void *data)
{
	struct mipless_depth depths[MAX_TARGET_SIZE];

	for (int y = cover->top; y < cover->bottom; y++) {
		int left, right;

		cover_span(cover, y, &left, &right);
		for (int x = left; x < right; x++) {
			const struct cover_depth depth = cover_depth(cover, x, y);

			depths[x - left] = (struct mipless_depth){
				depth_to_user(depth.own), depth_to_user(depth.least),
				depth_to_user(depth.most),
			};
		}
		if (left < right)
			callback(data, left, y, right - left, depths);
	}
}

int mipless_rasterize(struct mipless_target *target, const struct mipless_state *state,
		      const struct mipless_mesh *mesh, const struct mipless_rect *rect,
		      mipless_span_fn callback, void *data)
{
	struct draw *draw = &target->device->draw;
	struct cover cover;
	u32 count;
	int ret;

	ret = target_check_rect(target, rect) ?: draw_assemble(draw, target, state, mesh, &count);
	if (ret || !draw->triangle_count)
		return ret;

	for (u32 i = 0; i < draw->triangle_count; i++)
		if (cover_init(&cover, draw, &draw->triangles[i], rect))
			report_triangle(&cover, callback, data);
	repeat_end(draw, false);

	return 0;
}
