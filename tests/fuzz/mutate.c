// SPDX-License-Identifier: MIT
/* Changes to a submission that know about packets, relocations and buffers. */

#include "fuzz.h"

/* Larger buffers let in larger scissors, which take long to draw. */
#define USUAL_BYTES	(32 * 1024)

static u64 random_state;

void fuzz_random_seed(u32 seed)
{
	random_state = seed;
}

/* SplitMix64, whose first numbers are good whatever the seed. */
static u32 random_word(void)
{
	u64 mixed = random_state += 0x9e3779b97f4a7c15ULL;

	mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9ULL;
	mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebULL;

	return mixed >> 32;
}

u32 fuzz_below(u32 limit)
{
	return (u64)random_word() * limit >> 32;
}

struct packet {
	u32 at, length;
};

static struct packet any_packet(const struct fuzz_input *input)
{
	struct packet chosen = { 0 };

	for (u32 at = 0, seen = 0, length; at < input->length; at += length) {
		length = fuzz_card.chip->length(input->words[at].value);
		if (length > input->length - at)
			length = input->length - at;
		if (!fuzz_below(++seen))
			chosen = (struct packet){ at, length };
	}

	return chosen;
}

static u32 changed_float(u32 value)
{
	static const u32 odd[] = { 0x7f800000, 0x7fc00000, 0x7f7fffff, 0x00000001, 0x46fffe00 };

	if (!fuzz_below(4))
		return odd[fuzz_below(ARRAY_SIZE(odd))] | (random_word() & BIT(31));

	return value + ((fuzz_below(12) - 3) << 23);
}

static u32 changed(u32 value)
{
	u32 shift = fuzz_below(32), field = (BIT(1 + fuzz_below(12)) - 1) << shift;

	switch (fuzz_below(10)) {
	case 0 ... 2:
		return value ^ BIT(shift);
	case 3:
		return value + ((fuzz_below(9) - 4) << shift);
	case 4:
		return value + ((fuzz_below(33) - 16) << (shift & 16));
	case 5:
		return value ^ (random_word() & field);
	case 6:
		return fuzz_below(2) ? value | field : value & ~field;
	case 7:
		return changed_float(value);
	case 8:
		return fuzz_below(2) ? 0 : -value;
	default:
		return random_word() >> (shift & 24);
	}
}

static void change_value(struct fuzz_input *input, struct packet packet)
{
	u32 at = packet.at + 1 + fuzz_below(packet.length - 1);

	if (packet.length > 1)
		input->words[at].value = changed(input->words[at].value);
}

/* Sometimes the packet then has as many words as its new header asks for. */
static void change_header(struct fuzz_input *input, struct packet packet)
{
	struct fuzz_word *words = input->words + packet.at;
	u32 rest = input->length - packet.at - packet.length, length;

	words->value = changed(words->value);
	length = fuzz_card.chip->length(words->value);
	if (!fuzz_below(4) || length > FUZZ_WORDS - packet.at - rest)
		return;

	memmove(words + length, words + packet.length, rest * sizeof(*words));
	for (u32 i = packet.length; i < length; i++)
		words[i] = (struct fuzz_word){ 0 };
	input->length = packet.at + length + rest;
}

static void remove_packet(struct fuzz_input *input, struct packet packet)
{
	struct fuzz_word *words = input->words + packet.at;

	input->length -= packet.length;
	memmove(words, words + packet.length, (input->length - packet.at) * sizeof(*words));
}

/* A copy of one of its own packets or a seed's, so that state changes between draws. */
static void insert_packet(struct fuzz_input *input, struct packet after)
{
	const struct fuzz_input *from = fuzz_below(2) ? input : fuzz_seed();
	struct packet packet = any_packet(from);
	struct fuzz_word copy[FUZZ_WORDS], *to;

	if (packet.length > FUZZ_WORDS - (u32)input->length)
		return;

	memcpy(copy, from->words + packet.at, packet.length * sizeof(*copy));
	packet.at = after.at + after.length;
	to = input->words + packet.at;
	memmove(to + packet.length, to, (input->length - packet.at) * sizeof(*to));
	memcpy(to, copy, packet.length * sizeof(*to));
	input->length += packet.length;
	if (packet.length && fuzz_below(2))
		change_value(input, packet);
}

static void change_address(struct fuzz_input *input)
{
	struct fuzz_word *word = &input->words[fuzz_below(input->length)];
	u32 size;

	if (!fuzz_below(8)) {
		word->reloc = word->reloc ? 0 : 1 + fuzz_below(input->bo_count + 1);
		return;
	}

	for (u32 i = 0, seen = 0; i < input->length; i++)
		if (input->words[i].reloc && !fuzz_below(++seen))
			word = &input->words[i];
	size = input->bos[(word->reloc - 1) % FUZZ_BOS].size;

	switch (fuzz_below(3)) {
	case 0:
		word->reloc = 1 + fuzz_below(input->bo_count);
		break;
	case 1:
		word->value += fuzz_below(size) & -BIT(fuzz_below(13));
		break;
	default:
		word->value += BIT(fuzz_below(13));
		fuzz_fit(input);
	}
}

static void change_buffer(struct fuzz_input *input)
{
	struct fuzz_bo *bo = &input->bos[fuzz_below(input->bo_count)];

	switch (fuzz_below(8)) {
	case 0 ... 1:
		bo->writable = !bo->writable;
		break;
	case 2:
		bo->domain = fuzz_below(FUZZ_DOMAINS);
		break;
	case 3:
		bo->size -= 1 + fuzz_below(4);
		break;
	case 4:
		bo->size = FUZZ_PAGE << fuzz_below(4);
		break;
	case 5:
		input->bo_count = fuzz_below(FUZZ_BOS + 1);
		break;
	default:
		bo->high = fuzz_below(2);
		input->turn = fuzz_below(FUZZ_BOS);
	}
}

/* Gives one buffer the least size that the checker accepts: one byte more is then a fault. */
void fuzz_fit(struct fuzz_input *input)
{
	struct fuzz_bo *bo = &input->bos[fuzz_below(input->bo_count)];
	u32 was = bo->size, refused = 0, accepted = USUAL_BYTES;

	if (!fuzz_below(64))
		accepted = fuzz_share(input, bo->domain % FUZZ_DOMAINS) ?: USUAL_BYTES;
	bo->size = accepted;
	if (fuzz_check(input)->error) {
		bo->size = was;
		return;
	}

	/* The old size is mostly still the answer, so it and the one below are tried first. */
	for (u32 guess = was; accepted - refused > 1; guess--) {
		bool near = was - guess < 2 && guess > refused && guess < accepted;

		bo->size = near ? guess : refused + (accepted - refused) / 2;
		*(fuzz_check(input)->error ? &refused : &accepted) = bo->size;
	}
	bo->size = accepted;
}

/* Cuts each trapezoid to under 32 rows. */
void fuzz_shorten(struct fuzz_input *input)
{
	const struct fuzz_chip *chip = fuzz_card.chip;

	for (u32 at = 0, length; chip->row_bits && at < input->length; at += length) {
		u32 header = input->words[at].value;

		length = chip->length(header);
		for (u32 n = 1; n < length && at + n < input->length; n++) {
			u32 bits = chip->row_bits(chip->target(header, n - 1));

			input->words[at + n].value &= ~(bits & bits << 5);
		}
	}
}

void fuzz_mutate(struct fuzz_input *input)
{
	struct packet packet = any_packet(input);
	u32 choice = fuzz_below(32);

	if (!packet.length)
		*input = *fuzz_seed();
	else if (choice < 16)
		change_value(input, packet);
	else if (choice < 19)
		change_header(input, packet);
	else if (choice < 21)
		remove_packet(input, packet);
	else if (choice < 25)
		insert_packet(input, packet);
	else if (choice < 28)
		change_address(input);
	else if (choice < 31)
		change_buffer(input);
	else
		input->length = packet.at + 1 + fuzz_below(packet.length);
}
