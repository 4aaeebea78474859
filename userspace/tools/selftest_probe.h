/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_SELFTEST_PROBE_H
#define TOOLS_SELFTEST_PROBE_H

#include "selftest.h"

/* The size of most probes' targets. Powers of two keep pixel coordinates exact. */
#define PROBE_WIDTH	64
#define PROBE_HEIGHT	32
#define PROBE_PIXELS	(PROBE_WIDTH * PROBE_HEIGHT)

/* What one device made of a guess. */
struct answer {
	char text[200];
	bool failed;		/* the text is the library's error */
	uint32_t *values;	/* every pixel and depth that was read, in order */
	unsigned int count;
};

/* After the first error the functions below draw nothing, so a probe need not check. */
struct probe {
	struct mipless_device *device;
	struct mipless_target *target;
	unsigned int width;
	unsigned int height;
	bool true_color;
	struct mipless_state state;	/* owns unit 0's texture */
	uint8_t (*pixels)[4];		/* as probe_read() last found them */
	struct answer *answer;
};

/* A small draw, which shows how the chip does something that its page has to guess. */
struct guess {
	const char *name;
	void (*probe)(struct probe *probe);
};

/* Each ends with a guess that has no name. */
extern const struct guess shape_guesses[], color_guesses[], texel_guesses[], level_guesses[];

/* The least and the greatest of some errors. Starts as zeros. */
struct range {
	int low;
	int high;
};

void range_add(struct range *range, double error);

/* Calls the library, unless an earlier call has failed. */
#define probe_call(probe, call) ((probe)->answer->failed ? (void)0 : probe_result(probe, call))
void probe_result(struct probe *probe, int error);
/* Adds to the answer. */
__printf(2, 3) void probe_say(struct probe *probe, const char *format, ...);

/* A new black target, with no depth test, nearest texels and no mipmaps. */
void probe_begin(struct probe *probe, unsigned int width, unsigned int height, unsigned int flags);
void probe_clear(struct probe *probe);
/* Gives unit 0 a texture of one level, or one whose level n has tint n. */
void probe_texture(struct probe *probe, const void *rgba, unsigned int width, unsigned int height,
		   unsigned int flags);
void probe_tinted_texture(struct probe *probe);
void probe_filter(struct probe *probe, enum mipless_filter filter);

/* These three make white shapes. Places are in pixels from the top left corner. */
struct mipless_vertex probe_vertex(const struct probe *probe, double x, double y);
void probe_rectangle(const struct probe *probe, struct mipless_vertex vertices[6], double x,
		     double y, double width, double height);
/* Fills the target, and slopes in depth both ways. */
void probe_floor(const struct probe *probe, struct mipless_vertex vertices[6]);
/* The floor's texture coordinates at a place. Returns its w. */
double probe_floor_at(const struct probe *probe, double x, double y, float *texcoord);

/* Whether a rectangle's vertex is on its right side. */
static inline bool on_right(unsigned int vertex)
{
	return vertex == 1 || vertex == 2 || vertex == 4;
}

/* The tint that a pixel is nearest to, or TINT_COUNT for black. */
unsigned int tint_of(const uint8_t *pixel);
void set_grey(struct mipless_vertex *vertices, unsigned int count, uint8_t grey, uint8_t alpha);
/* Moves a vertex from a w of 1 to @w, and keeps its place on the screen. */
void set_distance(struct mipless_vertex *vertex, float w);

void probe_draw(struct probe *probe, const struct mipless_vertex *vertices, unsigned int count);
void probe_read(struct probe *probe);
void probe_read_depth(struct probe *probe, uint16_t *depths);
/* Whether the library has drawn anything by other means than were asked for. */
bool probe_substituted(const struct probe *probe);

#endif
