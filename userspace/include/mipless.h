/* SPDX-License-Identifier: MIT */
/*
 * libmipless: mipmapped triangles on 1990s 3D cards.
 *
 * Functions that return int give 0 or a negative errno, and on failure leave a
 * sentence for mipless_error(). A device and its objects belong to one thread
 * at a time. Closing or destroying NULL does nothing. Pixels are bytes in the
 * order red, green, blue, alpha.
 */
#ifndef MIPLESS_H
#define MIPLESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

#define MIPLESS_MAX_UNITS		2
#define MIPLESS_MAX_TEXTURE_SIZE	8192
#define MIPLESS_MAX_TEXTURE_TEXELS	(1U << 26)
#define MIPLESS_MAX_LEVELS		14
#define MIPLESS_MAX_ANISOTROPY		8
/* Vertices, and triangles, in one draw. */
#define MIPLESS_MAX_MESH		(1U << 22)

#define MIPLESS_GL_BIAS_MIN		(-16.0f)
#define MIPLESS_GL_BIAS_MAX		16.0f
#define MIPLESS_GLIDE_BIAS_MIN		(-8.0f)
#define MIPLESS_GLIDE_BIAS_MAX		7.75f

struct mipless_device;
struct mipless_target;
struct mipless_texture;

/* What one mip level is chosen for. */
enum mipless_lod {
	MIPLESS_LOD_AUTO,	/* the cheapest that gives OpenGL's levels */
	MIPLESS_LOD_BASE,	/* the texture */
	MIPLESS_LOD_BATCH,	/* a draw call */
	MIPLESS_LOD_POLYGON,	/* a triangle */
	MIPLESS_LOD_SCANLINE,	/* a run of rows */
	MIPLESS_LOD_EXACT,	/* a pixel, by cutting triangles */
	MIPLESS_LOD_SOFTWARE,	/* a pixel, drawn by the CPU */
	MIPLESS_LOD_HARDWARE,	/* whatever the chip's own mipmapping does */
	MIPLESS_LOD_COUNT
};

/* How the polygon and batch strategies measure a triangle. */
enum mipless_estimator {
	MIPLESS_ESTIMATOR_DERIVATIVES,	/* true derivatives at the centroid */
	MIPLESS_ESTIMATOR_EDGES,	/* the DRI wiki's differences along edges */
};

enum mipless_filter {
	MIPLESS_FILTER_NEAREST,
	MIPLESS_FILTER_LINEAR,
};

enum mipless_mip {
	MIPLESS_MIP_NEAREST,
	MIPLESS_MIP_DITHER,	/* two levels, interleaved by the level's fraction */
	MIPLESS_MIP_LINEAR,
	MIPLESS_MIP_NONE,
	MIPLESS_MIP_COUNT
};

enum mipless_wrap {
	MIPLESS_WRAP_REPEAT,
	MIPLESS_WRAP_CLAMP,	/* to the edge */
	MIPLESS_WRAP_MIRROR,
};

enum mipless_bias_mode {
	MIPLESS_BIAS_GL,	/* the nearest level is found by rounding */
	MIPLESS_BIAS_GLIDE,	/* by truncating; the bias snaps to quarters */
};

enum mipless_aniso {
	MIPLESS_ANISO_SAMPLES,	/* several passes, offset along the footprint */
	MIPLESS_ANISO_RIPMAP,	/* one pass, from a level reduced more in one direction */
};

/* Fields mean what they mean in OpenGL. Start from mipless_state_init(). */
struct mipless_sampler {
	enum mipless_lod lod;
	enum mipless_estimator estimator;
	enum mipless_filter min_filter;
	enum mipless_filter mag_filter;
	enum mipless_mip mip;
	enum mipless_wrap wrap[3];
	unsigned int base_level;
	unsigned int max_level;
	float min_lod;
	float max_lod;
	float bias;
	enum mipless_bias_mode bias_mode;
	unsigned int anisotropy;
	enum mipless_aniso aniso_method;
};

/* How a texel joins the colour so far, as in glTexEnv(). */
enum mipless_combine {
	MIPLESS_COMBINE_MODULATE,
	MIPLESS_COMBINE_REPLACE,
	MIPLESS_COMBINE_DECAL,
	MIPLESS_COMBINE_ADD,
};

struct mipless_unit {
	struct mipless_texture *texture;	/* NULL: off. Unit 1 needs unit 0. */
	struct mipless_sampler sampler;
	enum mipless_combine combine;
};

/* One bit each for less, equal and greater. */
enum mipless_compare {
	MIPLESS_NEVER,
	MIPLESS_LESS,
	MIPLESS_EQUAL,
	MIPLESS_LESS_EQUAL,
	MIPLESS_GREATER,
	MIPLESS_NOT_EQUAL,
	MIPLESS_GREATER_EQUAL,
	MIPLESS_ALWAYS,
};

enum mipless_factor {
	MIPLESS_FACTOR_ZERO,
	MIPLESS_FACTOR_ONE,
	MIPLESS_FACTOR_SRC_ALPHA,
	MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA,
	MIPLESS_FACTOR_SRC_COLOR,
	MIPLESS_FACTOR_ONE_MINUS_SRC_COLOR,
	MIPLESS_FACTOR_DST_COLOR,
	MIPLESS_FACTOR_ONE_MINUS_DST_COLOR,
};

enum mipless_fog_mode {
	MIPLESS_FOG_OFF,
	MIPLESS_FOG_LINEAR,
	MIPLESS_FOG_EXP,
	MIPLESS_FOG_EXP2,
};

/* The distance is the clip-space w. */
struct mipless_fog {
	enum mipless_fog_mode mode;
	float start;
	float end;
	float density;
	uint8_t color[4];
};

/* Front faces run anticlockwise. */
enum mipless_cull {
	MIPLESS_CULL_NONE,
	MIPLESS_CULL_BACK,
	MIPLESS_CULL_FRONT,
};

/* Pixels from the target's top left corner. All zero means the whole target. */
struct mipless_rect {
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
};

struct mipless_state {
	float matrix[16];		/* to OpenGL's clip space, column-major */
	struct mipless_rect viewport;
	struct mipless_rect scissor;
	enum mipless_cull cull;
	struct mipless_unit units[MIPLESS_MAX_UNITS];
	struct mipless_fog fog;
	enum mipless_compare alpha_test;
	float alpha_ref;
	enum mipless_compare depth_test;	/* ignored without a depth buffer */
	bool depth_write;
	enum mipless_factor blend_src;		/* ONE and ZERO: no blending */
	enum mipless_factor blend_dst;
};

struct mipless_vertex {
	float position[4];
	float texcoord[3];
	uint8_t color[4];
};

enum mipless_primitive {
	MIPLESS_TRIANGLES,
	MIPLESS_TRIANGLE_STRIP,
	MIPLESS_TRIANGLE_FAN,
};

struct mipless_mesh {
	enum mipless_primitive primitive;
	const struct mipless_vertex *vertices;
	const float (*texcoords1)[3];	/* unit 1's; NULL: the same as unit 0's */
	unsigned int vertex_count;
	const uint32_t *indices;	/* NULL: the vertices in order */
	unsigned int index_count;
};

/* Devices */

/* Check and count submissions, but do not run the chip model: for benchmarks. */
#define MIPLESS_SIM_NO_MODEL		(1U << 0)

/* A DRM node, or NULL for the first mipless card (-ENODEV if there is none). */
int mipless_device_open(const char *node, struct mipless_device **device);
/* The caller keeps the descriptor, which must outlive the device. */
int mipless_device_from_fd(int fd, struct mipless_device **device);
/* A chip's name, then any model switches: "virge" or "virge:variant=dx". */
int mipless_device_simulate(const char *chip, unsigned int flags, struct mipless_device **device);
/* Destroy the device's targets and textures first. */
void mipless_device_close(struct mipless_device *device);
/* The chips that this build drives: NULL after the last. */
const char *mipless_chip_name(unsigned int index);

/* Owned by the device. New fields go at the end. */
struct mipless_info {
	const char *chip;		/* "virge" */
	const char *name;		/* "S3 ViRGE/DX" */
	const char *quirks;		/* what probing found, as a phrase */
	int fd;				/* -1 on the simulator */
	uint32_t pci_id;
	uint32_t memory_size;
	unsigned int max_target_size;
	unsigned int max_texture_size;	/* the chip's; larger levels are passed over */
	bool true_color;
	bool dma;
	bool irq;
	/* How the chip does each, or what stands in, as a phrase. */
	const char *lod[MIPLESS_LOD_COUNT];
	const char *mip[MIPLESS_MIP_COUNT];
	const char *aniso[2];
	const char *texture_types[4];
	const char *simd;		/* "generic", "sse2" or "avx2" */
};

const struct mipless_info *mipless_device_info(const struct mipless_device *device);

/* Why the calling thread's last call failed. */
const char *mipless_error(void);

/* Targets */

#define MIPLESS_TARGET_DEPTH		(1U << 0)
/* 8 bits a channel, on a chip that can; else 5 or 6. */
#define MIPLESS_TARGET_TRUE_COLOR	(1U << 1)
/* No colour, so nothing can be drawn to it; other targets use its depth buffer. */
#define MIPLESS_TARGET_DEPTH_ALONE	(1U << 2)

/* What drmModeAddFB2() needs. */
struct mipless_scanout {
	uint32_t handle;
	uint32_t fourcc;
	uint32_t pitch;
	uint32_t width;
	uint32_t height;
};

int mipless_target_create(struct mipless_device *device, unsigned int width, unsigned int height,
			  unsigned int flags, struct mipless_target **target);
void mipless_target_destroy(struct mipless_target *target);
void mipless_target_scanout(const struct mipless_target *target, struct mipless_scanout *scanout);
/* Whether the chip dithers later draws to 16 bits, if it can. Off at first. Clears never are. */
void mipless_target_set_dither(struct mipless_target *target, bool dither);
/* Finish drawing, and copy out width * height pixels, top row first. */
int mipless_target_read(struct mipless_target *target, uint8_t *rgba);
/* Share the depth buffer of another target of the same size from now on, or none for NULL. */
int mipless_target_use_depth(struct mipless_target *target, const struct mipless_target *other);

/* Copy a rectangle, packed, in order with drawing. Alpha reads as 255, and depth 1 is 65535. */
int mipless_target_get(struct mipless_target *target, const struct mipless_rect *rect,
		       uint8_t *rgba);
int mipless_target_put(struct mipless_target *target, const struct mipless_rect *rect,
		       const uint8_t *rgba);
int mipless_target_get_depth(struct mipless_target *target, const struct mipless_rect *rect,
			     uint16_t *depths);
int mipless_target_put_depth(struct mipless_target *target, const struct mipless_rect *rect,
			     const uint16_t *depths);

/* Textures */

enum mipless_texture_type {
	MIPLESS_TEXTURE_2D,
	MIPLESS_TEXTURE_1D,
	MIPLESS_TEXTURE_3D,
	MIPLESS_TEXTURE_CUBE,
};

/* Give the chip 8 bits a channel if it takes them, at twice the memory. */
#define MIPLESS_TEXTURE_TRUE_COLOR	(1U << 0)

struct mipless_texture_desc {
	enum mipless_texture_type type;
	unsigned int width;
	unsigned int height;	/* 1 for 1D */
	unsigned int depth;	/* 1 unless 3D */
	unsigned int levels;	/* 0: down to one texel */
	unsigned int flags;
	/*
	 * Packed pixels, which are copied; the first row is t = 0. A NULL after
	 * level 0 is made from the level before. Only a cube has faces after the
	 * first, in the order +x, -x, +y, -y, +z, -z.
	 */
	const uint8_t *images[6][MIPLESS_MAX_LEVELS];
};

int mipless_texture_create(struct mipless_device *device, const struct mipless_texture_desc *desc,
			   struct mipless_texture **texture);
/* Draws that use the texture still complete. */
void mipless_texture_destroy(struct mipless_texture *texture);

/* Drawing */

#define MIPLESS_CLEAR_COLOR		(1U << 0)
#define MIPLESS_CLEAR_DEPTH		(1U << 1)

/*
 * Identity matrix, whole target, no texture, culling, fog, alpha test or blend,
 * depth LESS with writes. Samplers: auto, bilinear in the nearest level, repeat.
 */
void mipless_state_init(struct mipless_state *state);
/* Switch to Glide's bias mode, with the bias its guide advises for sampler->mip. */
void mipless_sampler_glide_preset(struct mipless_sampler *sampler);

int mipless_clear(struct mipless_target *target, unsigned int buffers, const uint8_t color[4],
		  float depth);
/* Nothing that the arguments point to is needed after the call. */
int mipless_draw(struct mipless_target *target, const struct mipless_state *state,
		 const struct mipless_mesh *mesh);
/*
 * Why mipless_draw() would refuse this, or draw it in software unasked; NULL if neither.
 * Of the mesh, only the vertices' alpha counts. The phrase is a constant.
 */
const char *mipless_draw_obstacle(struct mipless_target *target, const struct mipless_state *state,
				  const struct mipless_mesh *mesh);

/* In the units of mipless_target_get_depth(). */
struct mipless_depth {
	uint16_t depth;
	/* A stored depth in this range counts as equal, and stays as it is. */
	uint16_t least;
	uint16_t most;
};

/* Gets @count pixels of row @y, from @x on. It must not draw, but may copy to and from targets. */
typedef void (*mipless_span_fn)(void *data, unsigned int x, unsigned int y, unsigned int count,
				const struct mipless_depth *depths);

/*
 * Draws nothing, but gives the pixels and depths that mipless_draw() would, a triangle at a
 * time from the top down. A caller that draws them itself then meets the chip's passes.
 * Only those in @rect are given; unlike the scissor, that moves no edge.
 */
int mipless_rasterize(struct mipless_target *target, const struct mipless_state *state,
		      const struct mipless_mesh *mesh, const struct mipless_rect *rect,
		      mipless_span_fn callback, void *data);

/* Submit what has been drawn. */
int mipless_flush(struct mipless_device *device);
/* Submit and wait. -EIO: the card lost some of the drawing in a reset. */
int mipless_finish(struct mipless_device *device);

/* Statistics */

/* Owned by the device. New fields go at the end. */
struct mipless_stats {
	uint64_t triangles_in;
	uint64_t triangles_out;		/* sent to the chip, clears apart */
	uint64_t perspective_triangles;	/* of those, made for a chip with no divide */
	uint64_t software_triangles;
	uint64_t texture_binds;
	uint64_t command_bytes;
	uint64_t submits;
	uint32_t lods_used;		/* a bit for each enum mipless_lod */
	uint32_t substitutions;		/* bits for mipless_substitution() */
	uint64_t limited_pieces;	/* drawn uncut, as a limit on cuts was reached */
};

const struct mipless_stats *mipless_device_stats(const struct mipless_device *device);
void mipless_device_reset_stats(struct mipless_device *device);
/* What the chip could not do and what stood in, as a phrase. NULL past the last bit. */
const char *mipless_substitution(unsigned int bit);
/* "auto", "base" and so on. NULL past the last. */
const char *mipless_lod_name(enum mipless_lod lod);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
