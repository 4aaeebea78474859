// SPDX-License-Identifier: MIT
/* The kernel's part: placing an input's buffers, and running the checker. */

#include <stdio.h>
#include <stdlib.h>

#include "check/mipless_check_table.h"
#include "fuzz.h"

struct fuzz_card fuzz_card;

static const char *waived_reason;
static struct fuzz_input *marking;

/* On the heap, and filled up to their ends, so that the sanitiser sees the checker overrun. */
static u32 *stream_room, *reloc_room;
static struct mipless_check_bo *bo_room;

/* The linker sends the chips' checkers through these. */
typeof(mipless_check_fail) __real_mipless_check_fail, __wrap_mipless_check_fail;
typeof(mipless_check_relocate) __real_mipless_check_relocate, __wrap_mipless_check_relocate;

/* A refusal that returns 0 is a bound removed. */
int __wrap_mipless_check_fail(struct mipless_check *check, int error, const char *why)
{
	if (waived_reason && !strcmp(why, waived_reason))
		return 0;

	return __real_mipless_check_fail(check, error, why);
}

int __wrap_mipless_check_relocate(struct mipless_check *check, const struct mipless_reg *reg,
				  u32 *word)
{
	if (marking && check->next_reloc < check->reloc_count)
		marking->words[word - check->stream].reloc = check->relocs[check->next_reloc] + 1;

	return __real_mipless_check_relocate(check, reg, word);
}

static void model_complains(void *opaque, const char *message)
{
	fuzz_fault("the model reports: %s", message);
}

void fuzz_open(const char *spec, const char *waived)
{
	const struct model_host host = { .fault = model_complains };
	struct fuzz_card *card = &fuzz_card;
	const struct sim_chip *sim;
	char error[160] = "the fuzzer does not know this chip";

	card->spec = spec;
	card->model = model_create(spec, &host, error, sizeof(error));
	card->chip = fuzz_find_chip(spec);
	if (!card->model || !card->chip) {
		fprintf(stderr, "fuzzer: %s\n", error);
		exit(2);
	}

	sim = card->chip->sim;
	if (sim->wake)
		sim->wake(card->model);
	if (sim->features)
		card->features = sim->features(card->model);
	if (sim->measure)
		sim->measure(card->model, card->sizes);
	for (int i = 0; i < FUZZ_DOMAINS && !sim->measure; i++)
		card->sizes[i] = card->model->pci.bars[0].ram_size;
	card->chip->watch(card->model);

	waived_reason = waived;
	stream_room = calloc(FUZZ_WORDS, sizeof(*stream_room));
	reloc_room = calloc(FUZZ_WORDS, sizeof(*reloc_room));
	bo_room = calloc(FUZZ_BOS, sizeof(*bo_room));
	if (!stream_room || !reloc_room || !bo_room)
		abort();
}

static u32 share_count(const struct fuzz_input *input)
{
	u32 count = 2;

	while (count < input->bo_count)
		count *= 2;

	return count;
}

/* Each buffer has a share of its memory to itself, so that a stray access finds no other. */
u32 fuzz_share(const struct fuzz_input *input, u32 domain)
{
	return fuzz_card.sizes[domain] / share_count(input) & -FUZZ_PAGE;
}

static struct mipless_check_bo place(const struct fuzz_input *input, u32 index)
{
	const struct sim_chip *sim = fuzz_card.chip->sim;
	const struct fuzz_bo *bo = &input->bos[index];
	u32 domain = bo->domain % FUZZ_DOMAINS, share, size, address;

	if (!fuzz_card.sizes[domain])
		domain = MIPLESS_DOMAIN_TEXTURE0;
	share = fuzz_share(input, domain);
	size = bo->size - 1 < share ? bo->size : FUZZ_PAGE;
	address = (index + input->turn) % share_count(input) * share;
	if (bo->high)
		address += (share - size) & -FUZZ_PAGE;
	if (sim->base)
		address += sim->base(fuzz_card.sizes, domain);

	return (struct mipless_check_bo){ address, size, domain, bo->writable };
}

static const struct mipless_check *run_checker(const struct fuzz_input *input, const u32 *relocs,
					       u32 count)
{
	static struct mipless_check check;
	struct mipless_check_bo *bos = bo_room + FUZZ_BOS - input->bo_count;

	check.stream = stream_room + FUZZ_WORDS - input->length;
	check.length = input->length;
	check.relocs = memcpy(reloc_room + FUZZ_WORDS - count, relocs, count * sizeof(*relocs));
	check.reloc_count = count;
	check.bos = bos;
	check.bo_count = input->bo_count;
	check.memory_size = fuzz_card.sizes[MIPLESS_DOMAIN_COLOR];
	check.features = fuzz_card.features;
	for (u32 i = 0; i < input->length; i++)
		check.stream[i] = input->words[i].value;
	for (u32 i = 0; i < input->bo_count; i++)
		bos[i] = place(input, i);

	if (!mipless_check_stream(fuzz_card.chip->sim->checker, &check) != !check.error)
		fuzz_fault("the checker's result and its reason disagree");

	return &check;
}

const struct mipless_check *fuzz_check(const struct fuzz_input *input)
{
	u32 relocs[FUZZ_WORDS], count = 0;

	for (u32 i = 0; i < input->length; i++)
		if (input->words[i].reloc)
			relocs[count++] = input->words[i].reloc - 1;

	return run_checker(input, relocs, count);
}

bool fuzz_mark(struct fuzz_input *input, const u32 *relocs, u32 count)
{
	marking = input;
	run_checker(input, relocs, count < FUZZ_WORDS ? count : FUZZ_WORDS);
	marking = NULL;

	return !fuzz_check(input)->error;
}
