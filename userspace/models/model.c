// SPDX-License-Identifier: MIT
/* The table of chips, and the spec that picks one. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "models/chip.h"

#define MAX_SWITCHES 8

static const struct {
	const char *name;
	struct model *(*create)(struct model_spec *spec);
} chips[] = {
	{ "virge", virge_model_create },
	{ "g100", g100_model_create },
	{ "rage2c", rage2c_model_create },
	{ "ragepro", ragepro_model_create },
	{ "voodoo", voodoo_model_create },
	{ "r100", r100_model_create },
	{ "r200", r200_model_create },
	{ "glint500tx", glint500tx_model_create },
};

struct model_spec {
	char text[128];
	const char *chip;
	struct {
		const char *name;
		const char *value;
		bool known;
	} switches[MAX_SWITCHES];
	unsigned int count;
	char *error;
	size_t error_size;
	bool refused;
};

static __printf(2, 3) void refuse(struct model_spec *spec, const char *format, ...)
{
	va_list args;

	if (spec->refused)
		return;
	spec->refused = true;
	va_start(args, format);
	vsnprintf(spec->error, spec->error_size, format, args);
	va_end(args);
}

static void parse(struct model_spec *spec, const char *text)
{
	char *rest = spec->text;

	if (snprintf(spec->text, sizeof(spec->text), "%s", text) >= (int)sizeof(spec->text))
		refuse(spec, "the chip's name and switches are too long");
	spec->chip = strsep(&rest, ":");
	while (rest) {
		char *value = strsep(&rest, ":");
		const char *name = strsep(&value, "=");

		if (!value) {
			refuse(spec, "%s: switch '%s' is not NAME=VALUE", spec->chip, name);
		} else if (spec->count == MAX_SWITCHES) {
			refuse(spec, "%s: more than %d switches", spec->chip, MAX_SWITCHES);
		} else {
			spec->switches[spec->count].name = name;
			spec->switches[spec->count++].value = value;
		}
	}
}

static int find_choice(const char *choices, const char *value)
{
	for (int index = 0; ; index++) {
		size_t length = strcspn(choices, "|");

		if (strlen(value) == length && !strncmp(choices, value, length))
			return index;
		if (!choices[length])
			return -1;
		choices += length + 1;
	}
}

unsigned int model_choice(struct model_spec *spec, const char *name, const char *choices,
			  unsigned int fallback)
{
	for (unsigned int i = 0; i < spec->count; i++) {
		const char *value = spec->switches[i].value;
		int index = find_choice(choices, value);

		if (strcmp(spec->switches[i].name, name) != 0)
			continue;
		spec->switches[i].known = true;
		if (index < 0)
			refuse(spec, "%s: %s is %s, not '%s'", spec->chip, name, choices, value);
		else
			fallback = index;
	}
	return fallback;
}

/* "pci_device=8c01" changes the id and nothing else, to pose as a relative of the chip. */
static void choose_device(struct model_spec *spec, struct model *model)
{
	for (unsigned int i = 0; i < spec->count; i++) {
		const char *value = spec->switches[i].value;

		if (strcmp(spec->switches[i].name, "pci_device") != 0)
			continue;
		spec->switches[i].known = true;
		if (strspn(value, "0123456789abcdef") == 4 && !value[4])
			model->pci.device = strtoul(value, NULL, 16);
		else
			refuse(spec, "%s: pci_device is four hex digits, not '%s'", spec->chip,
			       value);
	}
}

static struct model *create(struct model_spec *spec)
{
	char names[128] = "";

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		size_t used = strlen(names);

		if (!strcmp(chips[i].name, spec->chip))
			return chips[i].create(spec);
		snprintf(names + used, sizeof(names) - used, " %s", chips[i].name);
	}
	refuse(spec, "no chip is called '%s'; choose from:%s", spec->chip, names);
	return NULL;
}

struct model *model_create(const char *text, const struct model_host *host, char *error,
			   size_t error_size)
{
	struct model_spec spec = { .error = error, .error_size = error_size };
	struct model *model;

	parse(&spec, text);
	model = create(&spec);
	if (!model) {
		refuse(&spec, "%s: out of memory", spec.chip);
		return NULL;
	}
	choose_device(&spec, model);
	model->dma_broken = model_choice(&spec, "dma", "working|broken", 0);
	model->irq_broken = model_choice(&spec, "irq", "working|broken", 0);
	for (unsigned int i = 0; i < spec.count; i++)
		if (!spec.switches[i].known)
			refuse(&spec, "%s has no switch '%s'", spec.chip, spec.switches[i].name);
	if (spec.refused) {
		model->ops->destroy(model);
		return NULL;
	}
	model->host = *host;
	return model;
}
