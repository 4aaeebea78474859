/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_CHECK_H
#define MIPLESS_CHECK_H

#include "mipless_types.h"

/* What one submission may hold, in the kernel and in the simulator alike. */
#define MIPLESS_MAX_STREAM_SIZE		(1024 * 1024)
#define MIPLESS_MAX_BOS			1024

/* Registers whose values one chip's checker can remember. */
#define MIPLESS_CHECK_SLOTS		64

/**
 * struct mipless_check_bo - a buffer, placed where the job will find it
 * @address: its start, as the chip's address registers count
 * @size: bytes
 * @domain: an &enum drm_mipless_domain
 * @writable: the client declared that the stream writes it
 */
struct mipless_check_bo {
	u32 address;
	u32 size;
	u32 domain;
	bool writable;
};

/**
 * struct mipless_check_slot - the last write to a register that bounds depend on
 * @value: as the client wrote it
 * @offset: for an address register, the byte that it points to in @bo
 * @bo: for an address register, the buffer that it points into
 */
struct mipless_check_slot {
	u32 value;
	u32 offset;
	const struct mipless_check_bo *bo;
};

struct mipless_checker;

/**
 * struct mipless_check - one run of the checker
 * @stream: a copy that the client cannot write; addresses are patched in place
 * @length: words in @stream
 * @relocs: a private copy of the client's indices into @bos
 * @reloc_count: entries in @relocs
 * @bos: the submission's buffers
 * @bo_count: entries in @bos
 * @memory_size: bytes in the memory that holds the colour domain
 * @features: the card's MIPLESS_FEATURE_* bits
 * @error: returned on failure: why
 * @error_at: returned on failure: the word where the refused packet starts
 * @next_reloc: private
 * @written: private: slots that the stream has set
 * @changed: private: some slot differs from when bounds were last proved
 * @slots: private
 */
struct mipless_check {
	u32 *stream;
	u32 length;
	const u32 *relocs;
	u32 reloc_count;
	const struct mipless_check_bo *bos;
	u32 bo_count;
	u32 memory_size;
	u32 features;

	const char *error;
	u32 error_at;

	u32 next_reloc;
	u64 written;
	bool changed;
	struct mipless_check_slot slots[MIPLESS_CHECK_SLOTS];
};

extern const struct mipless_checker mipless_virge_checker;
extern const struct mipless_checker mipless_g100_checker;
extern const struct mipless_checker mipless_rage2c_checker;
extern const struct mipless_checker mipless_ragepro_checker;
extern const struct mipless_checker mipless_voodoo_checker;
extern const struct mipless_checker mipless_r100_checker;
extern const struct mipless_checker mipless_r200_checker;
extern const struct mipless_checker mipless_glint500tx_checker;

int mipless_check_stream(const struct mipless_checker *checker, struct mipless_check *check);

#endif
