/* SPDX-License-Identifier: MIT */
/* What a chip's checker is made of: a register table, a packet walk and proofs. */
#ifndef MIPLESS_CHECK_TABLE_H
#define MIPLESS_CHECK_TABLE_H

#include "mipless_check.h"

enum mipless_reg_kind {
	MIPLESS_REG_FORBIDDEN,	/* zero, so whatever a table leaves out */
	MIPLESS_REG_DATA,	/* any value is safe */
	MIPLESS_REG_STATE,	/* remembered for the proofs */
	MIPLESS_REG_ADDRESS,	/* remembered, and relocated */
	MIPLESS_REG_LAUNCH,	/* remembered, and starts the engine */
};

/**
 * struct mipless_reg - what a client may write to a register
 * @kind: an &enum mipless_reg_kind
 * @slot: where the write is remembered. A run of data registers counts as
 *	written once a single packet has covered all of it.
 * @first: data: index where the run starts
 * @end: data: index after the run
 * @allowed: bits that may be set
 * @address: address: the bits that hold it
 * @shift: address: log2 of the bytes that it counts in
 */
struct mipless_reg {
	u8 kind;
	u8 slot;
	u8 shift;
	u16 first;
	u16 end;
	u32 allowed;
	u32 address;
};

#define MIPLESS_DATA(first_, last_, slot_) \
	[(first_) ... (last_)] = { MIPLESS_REG_DATA, slot_, .first = (first_), \
				     .end = (last_) + 1 }
#define MIPLESS_STATE(slot_, allowed_) \
	{ MIPLESS_REG_STATE, slot_, .allowed = (allowed_) }
#define MIPLESS_SCALED_ADDRESS(slot_, address_, shift_, others_) \
	{ MIPLESS_REG_ADDRESS, slot_, .allowed = (address_) | (others_), .address = (address_), \
	  .shift = (shift_) }
#define MIPLESS_ADDRESS(slot_, address_, others_) \
	MIPLESS_SCALED_ADDRESS(slot_, address_, 0, others_)
#define MIPLESS_LAUNCH(slot_, allowed_) \
	{ MIPLESS_REG_LAUNCH, slot_, .allowed = (allowed_) }

/**
 * struct mipless_reg_table - one chip's registers
 * @regs: by index
 * @count: entries in @regs; all later indices are forbidden
 * @prove: shows that a launch with the remembered state stays in its buffers
 */
struct mipless_reg_table {
	const struct mipless_reg *regs;
	u32 count;
	int (*prove)(struct mipless_check *check);
};

/**
 * struct mipless_checker - one chip's checker
 * @walk: passes every packet to mipless_check_burst(), and on failure sets
 *	&mipless_check.error_at
 */
struct mipless_checker {
	int (*walk)(struct mipless_check *check);
};

int mipless_check_fail(struct mipless_check *check, int error, const char *why);
int mipless_check_relocate(struct mipless_check *check, const struct mipless_reg *reg, u32 *word);

/* Whatever a stream does not set would come from the client before it. */
static inline int mipless_check_written(struct mipless_check *check, u64 slots)
{
	if (slots & ~check->written)
		return mipless_check_fail(check, -EINVAL, "draws with a register it has not set");

	return 0;
}

/* Prove an access to the @size bytes that the address in @slot points to. */
static inline int mipless_check_access(struct mipless_check *check, unsigned int slot, u64 size,
				       bool write)
{
	const struct mipless_check_slot *base = &check->slots[slot];

	if (!base->bo)
		return mipless_check_fail(check, -EINVAL, "draws with an address it has not set");
	if (size > base->bo->size - base->offset)
		return mipless_check_fail(check, -EACCES, "draw reaches outside its buffer");
	if (write && !base->bo->writable)
		return mipless_check_fail(check, -EACCES, "draw writes a read-only buffer");

	return 0;
}

/*
 * Check writes of @count words to the registers from @index on. Inline, so that
 * a constant table costs no indirect call for each triangle.
 */
static __always_inline int mipless_check_burst(struct mipless_check *check,
					       const struct mipless_reg_table *table,
					       u32 index, u32 *words, u32 count)
{
	u32 end = index + count;
	int ret;

	if (unlikely(index >= table->count || count > table->count - index))
		return mipless_check_fail(check, -EACCES, "forbidden register");

	while (index < end) {
		const struct mipless_reg *reg = &table->regs[index];
		struct mipless_check_slot *slot = &check->slots[reg->slot];

		if (reg->kind == MIPLESS_REG_DATA) {
			if (index == reg->first && end >= reg->end)
				check->written |= BIT_ULL(reg->slot);
			if (end <= reg->end)
				break;
			words += reg->end - index;
			index = reg->end;
			continue;
		}

		if (unlikely(reg->kind == MIPLESS_REG_FORBIDDEN))
			return mipless_check_fail(check, -EACCES, "forbidden register");
		if (unlikely(*words & ~reg->allowed))
			return mipless_check_fail(check, -EACCES, "forbidden bits in a register");

		check->changed |= slot->value != *words;
		check->written |= BIT_ULL(reg->slot);
		slot->value = *words;

		if (reg->kind == MIPLESS_REG_ADDRESS) {
			ret = mipless_check_relocate(check, reg, words);
			if (ret)
				return ret;
		} else if (reg->kind == MIPLESS_REG_LAUNCH && check->changed) {
			ret = table->prove(check);
			if (ret)
				return ret;
			check->changed = false;
		}
		words++;
		index++;
	}

	return 0;
}

#endif
