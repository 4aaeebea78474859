/* SPDX-License-Identifier: MIT */
/* Command streams for any chip. A new chip adds a struct test_chip, and a row in stream.c. */
#ifndef TEST_STREAM_H
#define TEST_STREAM_H

#include "check/mipless_check.h"
#include "surface.h"

#define RED		0x7c00
#define GREEN		0x03e0
#define BLUE		0x001f
#define WHITE		(RED | GREEN | BLUE)

#define MAX_RELOCS	16384

struct stream {
	int fd;
	const struct test_chip *chip;
	u32 words[MIPLESS_MAX_STREAM_SIZE / 4];
	struct drm_mipless_submit_bo bos[MIPLESS_MAX_BOS];
	u32 relocs[MAX_RELOCS];
	u32 length, bo_count, reloc_count;
};

/* A rectangle of one colour, or a texture pixel for pixel. With depth, the greater z wins. */
struct draw {
	const struct surface *target;
	struct rect rect;
	u16 color;
	const struct surface *texture;
	const struct surface *depth;
	u16 z;
};

/* Something to append to a good stream that the checker must refuse with EACCES. */
struct forbidden {
	const char *name;
	void (*emit)(struct stream *stream);
};

struct test_chip {
	enum drm_mipless_chip family;
	u32 format;		/* of targets and textures: XRGB1555 or RGB565 */
	u32 pitch_step;		/* pixels from one pitch that it takes to the next */
	u32 address_step;	/* bytes from one address that it takes to the next */
	u32 widest_mode;	/* 800 or 1024 */
	bool tiled_depth;	/* depths are not in the order of their pixels */
	u32 register_space;	/* bytes that a packet can address */
	bool (*allowed)(u32 reg);
	void (*write)(struct stream *stream, u32 reg, u32 value);
	void (*draw)(struct stream *stream, const struct draw *draw);
	const struct forbidden *forbidden;	/* ended by an empty row */
};

extern const struct test_chip virge_test_chip;
extern const struct test_chip g100_test_chip;
extern const struct test_chip rage2c_test_chip;
extern const struct test_chip ragepro_test_chip;
extern const struct test_chip voodoo_test_chip;
extern const struct test_chip r100_test_chip;
extern const struct test_chip r200_test_chip;
extern const struct test_chip glint500tx_test_chip;

const struct test_chip *chip_of(int fd);
/* The draw's colour, as ARGB8888. */
u32 draw_argb(const struct draw *draw);
/* The five bits at @shift, as the middle of their step in eight bits. */
u32 draw_channel(const struct draw *draw, unsigned int shift);

/* There is one stream: beginning again drops the last. */
struct stream *stream_begin(int fd);
void stream_word(struct stream *stream, u32 word);
void stream_float(struct stream *stream, float value);
u32 stream_use(struct stream *stream, u32 handle, bool write);
void stream_address(struct stream *stream, const struct surface *surface, bool write);
void stream_draw(struct stream *stream, const struct draw *draw);
struct stream *stream_fill(const struct surface *target, u16 color);
struct stream *stream_slow_fill(const struct surface *target, u16 color);
struct drm_mipless_submit stream_args(const struct stream *stream);
int try_submit(const struct stream *stream);
u32 submit(const struct stream *stream);

/* Each submits one job, and returns a sync object with its fence. */
u32 fill(const struct surface *target, u16 color);
u32 blit(const struct surface *target, const struct surface *texture);

void expect_working(int fd);

#endif
