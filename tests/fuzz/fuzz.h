/* SPDX-License-Identifier: MIT */
/* The fuzzer of the checkers. Documentation/safety.rst describes the method. */
#ifndef MIPLESS_FUZZ_H
#define MIPLESS_FUZZ_H

#include "models/chip.h"
#include "winsys/sim.h"

#define FUZZ_BOS	16
#define FUZZ_WORDS	400
#define FUZZ_DOMAINS	(MIPLESS_DOMAIN_TEXTURE1 + 1)
#define FUZZ_PAGE	4096

/* Sizes are in bytes, not pages, so that a bound that is one too long shows. */
struct fuzz_bo {
	u32 size;
	u8 domain;
	u8 writable;
	u16 high;	/* placed at the end of its share of the memory */
};

/* A word carries its relocation with it, wherever a mutation moves it. */
struct fuzz_word {
	u32 value;
	u32 reloc;	/* a buffer's index plus one, or 0 */
};

/* A submission. An input file is this, up to the last word. */
struct fuzz_input {
	u8 bo_count;
	u8 turn;	/* which share of the memory the first buffer has */
	u16 length;
	struct fuzz_bo bos[FUZZ_BOS];
	struct fuzz_word words[FUZZ_WORDS];
};

static inline size_t fuzz_input_size(const struct fuzz_input *input)
{
	return offsetof(struct fuzz_input, words) + input->length * sizeof(*input->words);
}

struct fuzz_range {
	u32 first, last;
};

#define FUZZ_NO_REGISTER	(~0U)

struct fuzz_chip {
	const struct sim_chip *sim;
	/* The words in the packet that @header starts, and the register for its nth value. */
	u32 (*length)(u32 header);
	u32 (*target)(u32 header, u32 n);
	/* The driver's registers, up to an entry that ends at 0. The model refuses unknown ones. */
	const struct fuzz_range *closed;
	/* Gives the judge the card's memories. */
	void (*watch)(struct model *model);
	/* Gives it the buffers' places in them, and runs the stream. */
	void (*run)(const struct mipless_check *check);
	/* Optional: the bits of a register that count rows, each of which takes the model time. */
	u32 (*row_bits)(u32 reg);
};

extern struct fuzz_card {
	const char *spec;
	const struct fuzz_chip *chip;
	struct model *model;
	u32 sizes[FUZZ_DOMAINS];
	u32 features;
} fuzz_card;

/* chips.c, voodoo.c */
const struct fuzz_chip *fuzz_find_chip(const char *spec);
extern const struct fuzz_chip fuzz_voodoo;

/* card.c */
void fuzz_open(const char *spec, const char *waived);
/* The result lasts until the next call. Its error is NULL if the stream was accepted. */
const struct mipless_check *fuzz_check(const struct fuzz_input *input);
/* Marks the words that take these relocations. False if the stream is refused. */
bool fuzz_mark(struct fuzz_input *input, const u32 *relocs, u32 count);
u32 fuzz_share(const struct fuzz_input *input, u32 domain);

/* judge.c */
struct fuzz_verdict {
	u32 reads, writes;
	bool at_edge;	/* the last byte of a buffer was touched */
};

__printf(1, 2) _Noreturn void fuzz_fault(const char *format, ...);
/* @judge, if any, takes the place of the buffers in that memory. */
void fuzz_watch(void *memory, size_t size, void (*judge)(size_t offset, bool write));
void fuzz_allow(void *start, size_t size, const struct mipless_check_bo *bo, bool writable);
/* Runs an accepted stream, and returns only if it does no wrong. */
const struct fuzz_verdict *fuzz_judge(const struct mipless_check *check);
void fuzz_count(bool write);

/* seeds.c */
void fuzz_make_seeds(void);
const struct fuzz_input *fuzz_seed(void);

/* mutate.c */
void fuzz_random_seed(u32 seed);
u32 fuzz_below(u32 limit);
void fuzz_mutate(struct fuzz_input *input);
void fuzz_fit(struct fuzz_input *input);
void fuzz_shorten(struct fuzz_input *input);

#endif
