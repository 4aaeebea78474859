// SPDX-License-Identifier: MIT

/**
 * DOC: Command-stream checker
 *
 * These cards master the bus on machines with no IOMMU, and their packets can
 * name any register, so one unchecked write gives a client all of memory. Each
 * chip therefore has a table of the registers and bits that a client may write,
 * and everything else is refused.
 *
 * The checker remembers the registers that decide where the engine reads and
 * writes. When a packet starts the engine, and one of those has changed, the
 * chip's proof bounds every access by the buffer that its address was relocated
 * into. Triangle coordinates need no check, as the scissor is always on.
 *
 * The same source runs in the library's simulator.
 */

#include "mipless_check_table.h"

int mipless_check_fail(struct mipless_check *check, int error, const char *why)
{
	check->error = why;
	return error;
}

/* Turn the offset in *@word into an address in the next relocation's buffer. */
int mipless_check_relocate(struct mipless_check *check, const struct mipless_reg *reg, u32 *word)
{
	struct mipless_check_slot *slot = &check->slots[reg->slot];
	const struct mipless_check_bo *bo;
	u32 offset = (*word & reg->address) << reg->shift;
	u32 index;

	if (check->next_reloc == check->reloc_count)
		return mipless_check_fail(check, -EINVAL, "too few relocations");

	index = check->relocs[check->next_reloc++];
	if (index >= check->bo_count)
		return mipless_check_fail(check, -EINVAL, "relocation names no buffer");

	bo = &check->bos[index];
	if (offset >= bo->size)
		return mipless_check_fail(check, -EACCES, "address is outside its buffer");
	if ((bo->address + offset) & ~(reg->address << reg->shift))
		return mipless_check_fail(check, -EACCES, "buffer is out of the register's reach");

	*word += bo->address >> reg->shift;
	slot->bo = bo;
	slot->offset = offset;
	check->changed = true;

	return 0;
}

/**
 * mipless_check_stream() - validate a stream and patch its addresses
 * @checker: the chip's
 * @check: the stream and its buffers
 *
 * Return: 0 if the stream is safe to run, -EINVAL if it is malformed, -EACCES
 * if it would touch what it may not. A refused stream is left half patched.
 */
int mipless_check_stream(const struct mipless_checker *checker, struct mipless_check *check)
{
	int ret;

	check->error = NULL;
	check->error_at = 0;
	check->next_reloc = 0;
	check->written = 0;
	check->changed = true;
	memset(check->slots, 0, sizeof(check->slots));

	ret = checker->walk(check);
	if (ret)
		return ret;

	if (check->next_reloc != check->reloc_count) {
		check->error_at = check->length;
		return mipless_check_fail(check, -EINVAL, "too many relocations");
	}

	return 0;
}
