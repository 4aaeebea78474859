// SPDX-License-Identifier: MIT
/*
 * Runs the probes. The chip's model holds the guesses of its page, so the
 * simulator's answer is the guess, and the card's is the fact.
 */
#include <string.h>

#include "selftest_probe.h"

#define FLOOR_FAR	8.0
/* Texture repeats in a unit of the floor. */
#define FLOOR_SCALE	0.5
/* As many as fit a line of the console. */
#define SHOWN_VALUES	3

static const struct guess *const tables[] = {
	shape_guesses, color_guesses, texel_guesses, level_guesses,
};

void range_add(struct range *range, double error)
{
	range->low = fmin(range->low, round(error));
	range->high = fmax(range->high, round(error));
}

void probe_say(struct probe *probe, const char *format, ...)
{
	struct answer *answer = probe->answer;
	size_t length = strlen(answer->text);
	va_list args;
	char *text;

	va_start(args, format);
	text = xvasprintf(format, args);
	va_end(args);
	if (!answer->failed)
		snprintf(answer->text + length, sizeof(answer->text) - length, "%s", text);
	free(text);
}

void probe_result(struct probe *probe, int error)
{
	if (!error)
		return;
	snprintf(probe->answer->text, sizeof(probe->answer->text), "%s", mipless_error());
	probe->answer->failed = true;
}

static void drop_texture(struct probe *probe)
{
	mipless_texture_destroy(probe->state.units[0].texture);
	probe->state.units[0].texture = NULL;
}

static void probe_end(struct probe *probe)
{
	drop_texture(probe);
	mipless_target_destroy(probe->target);
	probe->target = NULL;
	free(probe->pixels);
}

void probe_clear(struct probe *probe)
{
	probe_call(probe, mipless_clear(probe->target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH,
					(const uint8_t[]){ 0, 0, 0, 255 }, 1));
}

void probe_filter(struct probe *probe, enum mipless_filter filter)
{
	probe->state.units[0].sampler.min_filter = filter;
	probe->state.units[0].sampler.mag_filter = filter;
}

/* A new buffer is all zeros, so it needs no clear. */
void probe_begin(struct probe *probe, unsigned int width, unsigned int height, unsigned int flags)
{
	probe_end(probe);
	probe->width = width;
	probe->height = height;
	probe->true_color = flags & MIPLESS_TARGET_TRUE_COLOR &&
			    mipless_device_info(probe->device)->true_color;
	probe->pixels = xcalloc((size_t)width * height, sizeof(*probe->pixels));

	mipless_state_init(&probe->state);
	probe->state.depth_test = MIPLESS_ALWAYS;
	probe->state.units[0].sampler.mip = MIPLESS_MIP_NONE;
	probe_filter(probe, MIPLESS_FILTER_NEAREST);
	probe_call(probe,
		   mipless_target_create(probe->device, width, height, flags, &probe->target));
}

void probe_texture(struct probe *probe, const void *rgba, unsigned int width, unsigned int height,
		   unsigned int flags)
{
	const struct mipless_texture_desc desc = {
		.width = width, .height = height, .depth = 1, .levels = 1, .flags = flags,
		.images = { { rgba } },
	};

	drop_texture(probe);
	probe_call(probe, mipless_texture_create(probe->device, &desc,
						 &probe->state.units[0].texture));
}

void probe_tinted_texture(struct probe *probe)
{
	const struct mipless_texture_desc desc = {
		.width = TEST_TEXTURE_SIZE, .height = TEST_TEXTURE_SIZE, .depth = 1,
	};

	drop_texture(probe);
	probe->state.units[0].sampler.mip = MIPLESS_MIP_NEAREST;
	probe_call(probe, tint_texture(probe->device, desc, &probe->state.units[0].texture));
}

struct mipless_vertex probe_vertex(const struct probe *probe, double x, double y)
{
	return (struct mipless_vertex){
		.position = { 2 * x / probe->width - 1, 1 - 2 * y / probe->height, 0, 1 },
		.color = { 255, 255, 255, 255 },
	};
}

void probe_rectangle(const struct probe *probe, struct mipless_vertex vertices[6], double x,
		     double y, double width, double height)
{
	const struct mipless_vertex corner = probe_vertex(probe, x, y);

	make_rectangle(vertices, corner.position[0], corner.position[1], 2 * width / probe->width,
		       -2 * height / probe->height, 1, 1);
}

double probe_floor_at(const struct probe *probe, double x, double y, float *texcoord)
{
	double w = FLOOR_FAR / (1 + (FLOOR_FAR - 1) * y / probe->height);

	texcoord[0] = FLOOR_SCALE * w * (2 * x / probe->width - 1);
	texcoord[1] = FLOOR_SCALE * w;
	return w;
}

void probe_floor(const struct probe *probe, struct mipless_vertex vertices[6])
{
	probe_rectangle(probe, vertices, 0, 0, probe->width, probe->height);
	for (struct mipless_vertex *v = vertices; v < vertices + 6; v++) {
		const double x = (double)v->texcoord[0] * probe->width;
		const double y = (double)v->texcoord[1] * probe->height;

		v->position[2] = 0.23f * v->position[0] + 0.61f * v->position[1];
		set_distance(v, probe_floor_at(probe, x, y, v->texcoord));
	}
}

static uint32_t pack(const uint8_t *pixel)
{
	return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

unsigned int tint_of(const uint8_t *pixel)
{
	unsigned int i = 0;

	while (i < TINT_COUNT && (pack(pixel) ^ pack(tints[i])) & 0x808080)
		i++;
	return i;
}

void set_grey(struct mipless_vertex *vertices, unsigned int count, uint8_t grey, uint8_t alpha)
{
	for (unsigned int i = 0; i < count; i++)
		memcpy(vertices[i].color, (uint8_t[]){ grey, grey, grey, alpha }, 4);
}

void set_distance(struct mipless_vertex *vertex, float w)
{
	for (unsigned int i = 0; i < 4; i++)
		vertex->position[i] *= w;
}

void probe_draw(struct probe *probe, const struct mipless_vertex *vertices, unsigned int count)
{
	const struct mipless_mesh mesh = { .vertices = vertices, .vertex_count = count };

	probe_call(probe, mipless_draw(probe->target, &probe->state, &mesh));
}

static uint32_t *add_values(struct answer *answer, unsigned int count)
{
	answer->count += count;
	answer->values = xreallocarray(answer->values, answer->count, sizeof(*answer->values));
	return answer->values + answer->count - count;
}

void probe_read(struct probe *probe)
{
	const unsigned int count = probe->width * probe->height;
	uint32_t *values = add_values(probe->answer, count);

	probe_call(probe, mipless_target_read(probe->target, probe->pixels[0]));
	for (unsigned int i = 0; i < count; i++)
		values[i] = pack(probe->pixels[i]);
}

void probe_read_depth(struct probe *probe, uint16_t *depths)
{
	const struct mipless_rect all = { 0, 0, probe->width, probe->height };
	const unsigned int count = probe->width * probe->height;
	uint32_t *values = add_values(probe->answer, count);

	memset(depths, 0, count * sizeof(*depths));
	probe_call(probe, mipless_finish(probe->device));
	probe_call(probe, mipless_target_get_depth(probe->target, &all, depths));
	for (unsigned int i = 0; i < count; i++)
		values[i] = depths[i];
}

bool probe_substituted(const struct probe *probe)
{
	return mipless_device_stats(probe->device)->substitutions;
}

static void ask(struct mipless_device *device, const struct guess *guess, struct answer *answer)
{
	struct probe probe = { .device = device, .answer = answer };

	mipless_device_reset_stats(device);
	guess->probe(&probe);
	if (mipless_device_stats(device)->software_triangles && !answer->failed)
		snprintf(answer->text, sizeof(answer->text), "does not apply: the CPU draws this");
	probe_end(&probe);
}

static const struct guess *guess_at(unsigned int index)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct guess *guess = tables[i]; guess->name; guess++)
			if (!index--)
				return guess;
	return NULL;
}

struct answer *guesses_simulate(struct mipless_device *model)
{
	struct answer *answers;
	unsigned int count = 0;

	while (guess_at(count))
		count++;
	answers = xcalloc(count, sizeof(*answers));
	for (unsigned int i = 0; i < count; i++)
		ask(model, guess_at(i), &answers[i]);
	return answers;
}

void guesses_free(struct answer *answers)
{
	for (unsigned int i = 0; answers && guess_at(i); i++)
		free(answers[i].values);
	free(answers);
}

/* The words may hide a difference, and a rule that nobody foresaw needs the numbers. */
static void print_values(const struct answer *card, const struct answer *model)
{
	unsigned int differing = 0;

	if (card->count != model->count)
		return;
	for (unsigned int i = 0; i < card->count; i++) {
		if (card->values[i] == model->values[i] || differing++ >= SHOWN_VALUES)
			continue;
		printf("%s #%u %06x/%06x", differing == 1 ? " " : "", i, card->values[i],
		       model->values[i]);
	}
	if (differing)
		printf(" (%u differ)\n", differing);
}

bool guesses_try(struct mipless_device *device, const struct answer *simulated)
{
	unsigned int i, others = 0;
	bool passed = true;

	puts("Guesses. A second line shows where the simulator answers otherwise.");
	for (i = 0; guess_at(i); i++) {
		struct answer answer = { };

		begin_step(guess_at(i)->name);
		ask(device, guess_at(i), &answer);
		printf("%s%s\n", answer.failed ? "FAIL " : "", answer.text);
		passed &= !answer.failed;
		if (strcmp(answer.text, simulated[i].text) != 0) {
			printf("%-*s%s\n", STEP_COLUMNS, "  simulator:", simulated[i].text);
			others++;
		}
		if (!answer.failed && !simulated[i].failed)
			print_values(&answer, &simulated[i]);
		free(answer.values);
	}
	printf("%u of %u answers are the simulator's.\n", i - others, i);
	return passed;
}
