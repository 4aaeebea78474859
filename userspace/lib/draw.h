/* SPDX-License-Identifier: MIT */
/*
 * One draw call. It is planned (plan.c), its vertices are transformed and its
 * triangles assembled and clipped (pipeline_simd.c, clip.c), and then each
 * triangle is set up and given levels. A triangle that needs one pass and no cut
 * goes straight to the chip's queue; the rest go through strategy.c and paint.c,
 * or to the software rasteriser. repeat.c sees that a triangle that is drawn again
 * meets its own depth.
 */
#ifndef MIPLESS_DRAW_H
#define MIPLESS_DRAW_H

#include "chips/chip.h"
#include "history.h"
#include "lod/cutter.h"

/* Triangles set up at a time, and pieces held for the chip. */
#define DRAW_BATCH		(CHIP_BATCH / 2)
/* Bits of lod_vertex.outside: below and above in x, y, z and w, and s, t or w too large. */
#define OUTSIDE_ABOVE_SHIFT	4
#define OUTSIDE_RANGE_SHIFT	8
#define MIN_CLIP_W		1e-12f
/* Times any position in a window, this is still finite. */
#define MAX_CLIP_W		1e33f
#define MAX_TEXCOORD		0x1p24f

/*
 * The steps that one triangle may take, where a step is a cut or a triangle for the chip:
 * some, and more for each of its pixels, up to a most. No more are cut after that, so what
 * is left comes to at most LIMIT_OVERRUN triangles.
 */
#define LIMIT_STEPS		2048
#define LIMIT_STEPS_A_PIXEL	1
#define LIMIT_MOST_STEPS	(1 << 17)
#define LIMIT_OVERRUN		4096

struct triangle {
	u32 vertices[3];
	float area;		/* twice the pixels */
	u32 source;		/* which of the mesh's it comes from */
};

/* In a source: clipping made several triangles of it. */
#define SOURCE_FAN		BIT(31)

enum pass_kind {
	PASS_ONLY,
	PASS_FOGGED,		/* the only one, with the chip's fog */
	PASS_FIRST,		/* of several: only the last writes depth */
	PASS_MIDDLE,
	PASS_LAST,
	PASS_FOG,		/* the fog's colour, untextured, last */
	PASS_KINDS
};

struct plan {
	vec4 size;		/* for lod_slope() */
	float depth;		/* a volume's, likewise */
	struct mipless_texture *texture;
	bool spatial;		/* a cube or a volume */
	bool sliced;		/* a volume, as flat textures */
	enum mipless_lod lod;	/* never auto */
	enum chip_fit (*fits)(struct prim *prim);
	u32 substitutions;
	bool by_edges;
	unsigned int anisotropy;
	enum mipless_aniso aniso_method;
	bool colored;		/* the vertices' colours matter */
	bool whitened;		/* only their alpha does, if that */
	bool translucent;	/* blends over the target by the vertex alpha */
	bool layers;		/* several passes can be mixed */
	bool fog;
	bool chip_fog;		/* the chip can fog a single pass */
	bool invisible;
	bool one_pass;		/* and no cuts but the strategy's */
	u8 clamp;		/* a bit for each axis that must be clamped by cutting */
	struct image_key keys[MIPLESS_MAX_UNITS];	/* unit 0's lacks its levels */
	struct lod_rule rule1;
	struct pass pass;	/* what the others are made from */

	/* These are kept from draw to draw. */
	struct lod_rule rule;
	unsigned int ladder_count;
	struct lod_ladder ladders[LOD_DITHER_PHASES];
	struct pass passes[PASS_KINDS][2];	/* by whether it filters linearly */
};

struct draw {
	const struct chip *chip;
	const struct pipeline *pipeline;
	struct mipless_target *target;
	const struct mipless_state *state;
	const struct mipless_mesh *mesh;
	struct plan plan;

	/* Object space to window space times w, and the box to clip to there. */
	vec4 matrix[4];
	vec4 low;
	vec4 high;
	float grid;		/* steps to a pixel */
	int error;		/* from making an image */

	/* These grow to the largest draw so far, and are kept. */
	struct lod_vertex *vertices;
	u32 vertex_count;
	u32 vertex_room;
	struct triangle *triangles;
	u32 triangle_count;
	u32 triangle_room;
	float area;		/* of all the triangles */
	/* The run of them that is being drawn. */
	const struct triangle *first;
	const struct triangle *end;

	/* For each triangle: what it has left in the depth buffer, and what it found there. */
	struct depth_range *written;
	struct repeat *repeats;		/* set only if repeated */
	struct history_key *keys;	/* and these only if keyed */
	/* The history that the triangles have yet to be added to. */
	struct history *unrecorded;
	u32 written_room;
	u32 repeat_room;
	u32 key_room;
	/* For a run of repeats: which end of their ranges to draw at, or EQUAL for all. */
	enum mipless_compare repeat_side;
	bool needs_offsets;		/* even where they are not cut */
	bool repeated;
	bool keyed;
	bool solid;			/* no pixel was dropped */
	bool cut;			/* the chip has got a piece of the brush's triangle */

	float rho2;		/* for base and batch */
	float least_area;	/* for exact */
	float spare;		/* triangles left in exact's budget */
	float area_left;	/* of the triangles from area_counted on */
	u32 area_counted;

	const struct image *image1;
	const struct image *images[MIPLESS_MAX_LEVELS];	/* of the first face, made on demand */
	struct material materials[LOD_MAX_RUNGS];	/* for one_pass, made on demand */
	unsigned int queued;
	unsigned int piece_count;
	const struct prim *queue[CHIP_BATCH];		/* into the two below */
	struct prim whole[DRAW_BATCH];
	struct prim pieces[DRAW_BATCH];
};

/* A triangle on its way through paint.c. */
struct brush {
	struct lod_planes planes;
	struct lod_field field;
	const struct lod_planes *eye;	/* with the true Q, which a cube's face replaces */
	struct draw *draw;
	const struct prim *whole;	/* the triangle as set up; NULL if joined with others */
	const struct repeat *repeat;	/* NULL if it is new */
	float depth_gap;		/* between the planes and the vertices that were joined */
	const struct lod_ladder *ladder;
	unsigned int phase;	/* as in struct material */
	float rho2;		/* one for the whole triangle, or negative */
	struct lod_plane extra;	/* as in struct prim */
	int finest_level;
	unsigned int face;
};

/* Clockwise. */
struct outline {
	unsigned int count;
	const struct lod_vertex *corners[LOD_MAX_CORNERS];
};

/* One pass over a polygon. */
struct layer {
	struct material material;
	enum { CARRY_NOTHING, CARRY_ALPHA, CARRY_FOG } carry;	/* in the corners' values */
	bool second;		/* of two levels */
	float x;		/* where it samples, from the pixel's centre */
	float y;
};

/* A mesh's triangle before clipping, to interpolate what struct lod_vertex lacks. */
struct source {
	u32 index[3];
	double weights[3][3];
};

/* state.c */
int state_check(const struct mipless_target *target, const struct mipless_state *state);
float fog_factor(const struct mipless_fog *fog, float distance);

/* plan.c */
void plan_draw(struct draw *draw);
void plan_set_depth(struct plan *plan, enum mipless_compare test, bool write);

/* draw.c */
int draw_grow(struct draw *draw, u32 vertices, u32 triangles);
int draw_assemble(struct draw *draw, struct mipless_target *target,
		  const struct mipless_state *state, const struct mipless_mesh *mesh, u32 *count);
void triangle_planes(const struct draw *draw, const struct triangle *triangle,
		     struct lod_planes *planes);
void draw_flush(struct draw *draw);
const struct image *draw_image(struct draw *draw, int level_s, int level_t, unsigned int part);
bool draw_load_material(struct draw *draw, unsigned int rung);

/* pipeline_simd.c */
struct pipeline {
	void (*transform)(struct draw *draw);
	int (*assemble)(struct draw *draw, u32 count);
	void (*rasterize)(struct draw *draw);
};

extern const struct pipeline pipeline_generic, pipeline_sse2, pipeline_avx2;

/* clip.c */
void clip_position(const struct draw *draw, u32 index, double position[4]);
int clip_triangle(struct draw *draw, u32 source, u32 left);

/* mean.c */
float fan_rho2(const struct draw *draw, const struct triangle *triangle);
float batch_rho2(const struct draw *draw);

/* outline.c */
const struct triangle *outline_find(struct brush *brush, const struct triangle *triangle, bool join,
				    struct outline *outline);

/* strategy.c */
void brush_set_planes(struct brush *brush, const struct lod_planes *planes);
void strategy_begin(struct draw *draw, u32 count);
void strategy_paint(struct brush *brush, const struct lod_polygon *polygon, float allowance);
const struct triangle *strategy_draw(struct draw *draw, const struct triangle *triangle,
				     const struct prim *whole);

/* repeat.c */
int repeat_begin(struct draw *draw);
void repeat_find(struct draw *draw);
int repeat_draw(struct draw *draw);
void repeat_end(struct draw *draw, bool solid);
unsigned int repeat_offsets(const struct draw *draw, const struct repeat *repeat, float *offset);
void repeat_note_cut(const struct brush *brush, const struct triangle *first,
		     const struct triangle *last);
void repeat_forget(struct draw *draw, struct history *history);
void repeat_disturb(struct draw *draw, struct history *history);

/* space.c */
float space_rho2(const struct draw *draw, const struct triangle *triangle, float x, float y);
void space_draw(struct brush *brush, const struct triangle *triangle,
		const struct lod_polygon *polygon, float allowance);

/* paint.c */
void paint(const struct brush *brush, struct lod_polygon *polygon, unsigned int rung);

/* slice.c */
void slice_queue(const struct brush *brush, const struct lod_planes *planes,
		 const struct lod_polygon *polygon, const struct layer *layer);

/* layer.c */
void layer_queue_flat(const struct brush *brush, const struct lod_planes *planes,
		      const struct lod_polygon *polygon, const struct layer *layer);
void layer_queue(const struct brush *brush, const struct lod_planes *planes,
		 const struct lod_polygon *polygon, const struct layer *layer);

/* source.c */
bool source_init(struct source *source, const struct draw *draw, const struct triangle *triangle,
		 const struct lod_planes *planes);
struct lod_plane source_plane(const struct source *source, const vec4 values[3]);
bool source_coords(const struct source *source, const struct draw *draw, unsigned int unit,
		   struct lod_plane *plane);
struct lod_plane source_divide(const struct lod_plane *plane);

/* soft.c */
int soft_draw(struct draw *draw);

/* What a rung samples. A chain is sampled from its first level on. */
static inline struct lod_rung plan_rung(const struct plan *plan, const struct lod_ladder *ladder,
					unsigned int rung)
{
	if (plan->keys[0].chain)
		return (struct lod_rung){ plan->rule.finest, plan->rule.min_linear };

	return plan->texture ? ladder->rungs[rung] : (struct lod_rung){ 0 };
}

/* Somewhere to build a piece, which draw_queue_piece() then keeps. */
static inline struct prim *draw_next_piece(struct draw *draw)
{
	if (unlikely(draw->piece_count == DRAW_BATCH))
		draw_flush(draw);

	return &draw->pieces[draw->piece_count];
}

static inline void draw_queue_piece(struct draw *draw)
{
	draw->queue[draw->queued++] = &draw->pieces[draw->piece_count++];
}

/* The vertices of the mesh's triangle @i, with the winding of the first. */
static __always_inline void mesh_triangle(enum mipless_primitive primitive, const u32 *indices,
					  u32 i, u32 out[3])
{
	if (primitive == MIPLESS_TRIANGLES) {
		out[0] = 3 * i;
		out[1] = 3 * i + 1;
		out[2] = 3 * i + 2;
	} else {
		out[0] = primitive == MIPLESS_TRIANGLE_FAN ? 0 : i + (i & 1);
		out[1] = primitive == MIPLESS_TRIANGLE_FAN ? i + 1 : i + 1 - (i & 1);
		out[2] = i + 2;
	}

	if (indices) {
		out[0] = indices[out[0]];
		out[1] = indices[out[1]];
		out[2] = indices[out[2]];
	}
}

/* Times a triangle's clockwise area, this is positive if it is to be culled. */
static inline float cull_sign(enum mipless_cull cull)
{
	return (float)((cull == MIPLESS_CULL_BACK) - (cull == MIPLESS_CULL_FRONT));
}

/* The list has an entry past its end, whose source is no triangle's. */
static __always_inline bool fan_goes_on(const struct triangle *triangle)
{
	return triangle[1].source == triangle->source;
}

/* Sorts a triangle's vertices, and returns twice its area, or 0 if it covers no row. */
static __always_inline float triangle_sort(const struct lod_vertex *vertices,
					   const struct triangle *triangle,
					   const struct lod_vertex *sorted[3])
{
	sorted[0] = &vertices[triangle->vertices[0]];
	sorted[1] = &vertices[triangle->vertices[1]];
	sorted[2] = &vertices[triangle->vertices[2]];
	lod_sort(&sorted[0], &sorted[1], &sorted[2]);
	if (sorted[0]->row == sorted[2]->row)
		return 0;

	return (float)lod_area2(sorted[0], sorted[1], sorted[2]);
}

#endif
