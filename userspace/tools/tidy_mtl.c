// SPDX-License-Identifier: MIT
/* Rewriting a material library in the one spelling that assimp reads rightly. */
#include <math.h>
#include <string.h>

#include <stb/stb_ds.h>

#include "mtl.h"
#include "path.h"

/* Statements that have no effect on the picture. So have all maps but two. */
#define UNUSED_STATEMENTS "ka ks ke km kr kt tf ns ni illum sharpness bump disp decal refl " \
			  "norm pr pm ps pc pcr aniso anisor"
/* Options that take one word, and have no effect here. */
#define UNUSED_OPTIONS	"-blendu -blendv -bm -boost -cc -colorspace -texres -type"

/* assimp drops a longer name. */
#define MAX_NAME	1023

struct library {
	struct mtl_set *set;
	struct lines lines;
	/* These are of the current material. */
	float opacity;			/* NaN until a statement gives it */
	bool color_mapped;
	bool opacity_mapped;
};

struct map {
	struct placement placement;
	bool clamp;
};

static struct mtl_material *current(const struct library *library)
{
	return &arrlast(library->set->materials);
}

/* The rest of @text after its first word. */
static char *after_word(const char *text)
{
	return skip_blanks(text + word_length(text));
}

/* Is all of @text the name of a file, beside the library or the model? */
static bool names_file(const struct library *library, const char *text)
{
	return path_is_beside(library->lines.path, text) ||
	       path_is_beside(library->set->model, text);
}

/* Options take one to @most numbers, and a file's name may begin with another. */
static char *take_numbers(const struct library *library, char *text, float *values, int most)
{
	for (int i = 0; i < most && is_number(text) && (!i || !names_file(library, text)); i++) {
		values[i] = number_value(text);
		text = after_word(text);
	}
	return text;
}

static bool is_option(const char *option)
{
	return is_one_of(option, "-s -o -t -mm -clamp -imfchan " UNUSED_OPTIONS);
}

/* Returns what follows the option that @text begins with, or @text if it begins with none. */
static char *take_option(const struct library *library, char *text, struct map *map)
{
	char *option = make_lower(xasprintf("%.*s", (int)word_length(text), text));
	char *value = after_word(text), *rest = after_word(value);
	char *word = make_lower(xasprintf("%.*s", (int)word_length(value), value));
	bool ignored = false;
	float v[3] = { };

	if (!is_option(option)) {
		rest = text;
	} else if (!strcmp(option, "-s")) {
		v[0] = 1;
		v[1] = 1;
		rest = take_numbers(library, value, v, 3);
		memcpy(map->placement.scale, v, sizeof(map->placement.scale));
	} else if (!strcmp(option, "-o")) {
		rest = take_numbers(library, value, v, 3);
		memcpy(map->placement.offset, v, sizeof(map->placement.offset));
	} else if (!strcmp(option, "-t")) {
		rest = take_numbers(library, value, v, 3);
		ignored = v[0] || v[1];
	} else if (!strcmp(option, "-mm")) {
		v[1] = 1;
		rest = take_numbers(library, value, v, 2);
		ignored = v[0] || v[1] != 1;
	} else if (!strcmp(option, "-clamp")) {
		map->clamp = is_one_of(word, "on 1 true");
		if (!map->clamp && !is_one_of(word, "off 0 false"))
			rest = value;
	} else if (!strcmp(option, "-imfchan")) {
		ignored = !is_one_of(word, "l m");
	} else if (!*rest && strchr(word, '.') && !is_number(word)) {
		rest = value;
	}

	if (rest == value && rest != text)
		lines_warn(&library->lines, "option %s lacks its value, and is ignored", option);
	else if (ignored)
		lines_warn(&library->lines, "option %s is not supported, and is ignored", option);
	free(word);
	free(option);
	return rest;
}

static char *take_options(const struct library *library, char *text, struct map *map)
{
	while (*text == '-' && !names_file(library, text)) {
		char *rest = take_option(library, text, map);

		if (rest == text) {
			if (!*after_word(text))
				break;
			lines_warn(&library->lines, "option %.*s is unknown, and is ignored",
				   (int)word_length(text), text);
			rest = after_word(text);
			while (*after_word(rest) && (is_number(rest) || starts_with(rest, "on ") ||
						     starts_with(rest, "off ")))
				rest = after_word(rest);
		}
		text = rest;
	}
	return text;
}

/* The library's folder comes first, but a file where the name says comes before a guess. */
static char *find_texture(const struct library *library, const char *name)
{
	const char *own = library->lines.path, *model = library->set->model;

	return path_find_beside(own, name) ?: path_find_beside(model, name) ?:
	       path_find_texture(own, name) ?: path_find_texture(model, name);
}

/* Does a comment or an option begin here? */
static bool ends_name(const char *text)
{
	char *word;
	bool option;

	if (*text != ' ')
		return *text == '#';
	text = skip_blanks(text);
	word = make_lower(xasprintf("%.*s", (int)word_length(text), text));
	option = is_option(word);
	free(word);
	return option || *text == '#' || starts_with(text, "//");
}

/*
 * Names hold spaces, dashes and '#', so the longest that is a file's wins. If
 * none is, the name ends at the first chance after its extension.
 */
static char *name_end(const struct library *library, char *name)
{
	char *whole = name + strlen(name), *guess = whole;

	if (names_file(library, name))
		return whole;
	for (char *end = whole; end > name; end--) {
		char *part;
		bool found;

		if (end[-1] == ' ' || !ends_name(end))
			continue;
		part = xasprintf("%.*s", (int)(end - name), name);
		found = names_file(library, part);
		if (*path_extension(part))
			guess = end;
		free(part);
		if (found)
			return end;
	}
	return guess;
}

/* Returns the file's name. Maya writes the options after it. */
static char *take_map(const struct library *library, char *text, struct map *map)
{
	char *name, *end;

	text = take_options(library, text, map);
	name = next_quoted(&text);
	if (name) {
		take_options(library, text, map);
		return name;
	}
	end = name_end(library, text);
	take_options(library, skip_blanks(end), map);
	*end = '\0';
	return text;
}

/* Colour and opacity share one texture, so the colour map's placement serves both. */
static void place_map(struct library *library, const struct placement *placement, bool color)
{
	struct mtl_material *material = current(library);

	if ((color ? library->opacity_mapped : library->color_mapped) &&
	    !placements_equal(&material->placement, placement))
		lines_warn(&library->lines, "map_d is drawn with the -s and -o of map_Kd");
	if (color || !library->color_mapped)
		material->placement = *placement;
	library->color_mapped |= color;
	library->opacity_mapped |= !color;
}

static int tidy_map(struct library *library, char *text, bool color)
{
	const char *model = library->set->model, *name;
	struct map map = { PLACEMENT_NONE };
	size_t folder = path_folder_length(model);
	char *path;

	if (strlen(text) > MAX_NAME)
		return lines_fail(&library->lines, "the statement is longer than %d bytes",
				  MAX_NAME);
	name = take_map(library, text, &map);
	if (!*name || starts_with(name, "# "))
		return 0;
	place_map(library, &map.placement, color);

	/* From here on, names are relative to the model. */
	path = find_texture(library, name);
	if (path)
		name = strncmp(path, model, folder) ? path : path + folder;
	text_printf(&current(library)->statements, "%s %s%s%s\n", color ? "map_Kd" : "map_d",
		    map.clamp ? "-clamp on " : "", strchr("- ", *name) ? "./" : "", name);
	free(path);
	return 0;
}

static int tidy_color(struct library *library, char *text)
{
	struct text *out = &current(library)->statements, numbers = { };
	const struct lines *lines = &library->lines;
	unsigned int count;
	int status;

	if (starts_with(make_lower(text), "spectral") || starts_with(text, "xyz")) {
		lines_warn(lines, "Kd %s is not supported, and is ignored", next_word(&text));
		return 0;
	}
	status = put_numbers(&numbers, lines, text, 3, &count);
	if (!status && count != 1 && count != 3 && count != 4)
		status = lines_fail(lines, "Kd needs 1 or 3 numbers, and has %u", count);
	if (!status) {
		const char *again = count == 1 ? numbers.data : "";

		for (char *word = skip_blanks(numbers.data); *word; word = after_word(word))
			if (number_value(word) > 2)
				lines_warn(lines, "Kd runs from 0 to 1, and more is taken as 1");
		text_printf(out, "Kd%s%s%s\n", numbers.data, again, again);
	}
	text_free(&numbers);
	return status;
}

static int tidy_opacity(struct library *library, char *text, bool inverse)
{
	const struct lines *lines = &library->lines;
	struct text number = { };
	unsigned int count;
	int status;

	if (starts_with(make_lower(text), "-halo ")) {
		lines_warn(lines, "option -halo is not supported, and is ignored");
		text = after_word(text);
	}
	status = put_numbers(&number, lines, text, 1, &count);
	if (!status && count) {
		float value = number_value(number.data + 1), opacity = inverse ? 1 - value : value;

		if (value < 0 || value > 1)
			lines_warn(lines, "d and Tr run from 0 to 1: drawing the material opaque");
		/* As in material.c, 0 is meant as "not transparent". */
		if (opacity <= 0 || opacity > 1)
			opacity = 1;
		if (fabsf(opacity - library->opacity) > 0.01f)
			lines_warn(lines, "d and Tr disagree about the opacity: using the later");
		library->opacity = opacity;
		text_printf(&current(library)->statements, "d %.9g\n", opacity);
	}
	text_free(&number);
	return status;
}

static int tidy_statement(struct library *library, const char *keyword, char *rest)
{
	if (is_one_of(keyword, "map_kd map_d"))
		return tidy_map(library, rest, !strcmp(keyword, "map_kd"));

	cut_comment(rest);
	if (!strcmp(keyword, "kd"))
		return tidy_color(library, rest);
	if (is_one_of(keyword, "d tr"))
		return tidy_opacity(library, rest, !strcmp(keyword, "tr"));
	if (!starts_with(keyword, "map_") && !is_one_of(keyword, UNUSED_STATEMENTS))
		lines_warn(&library->lines, "'%.40s' is no MTL statement, and is ignored", keyword);
	return 0;
}

static void begin_material(struct library *library, const char *name, unsigned int mtllib_line)
{
	struct mtl_material material = {
		.name = xasprintf("%s", name),
		.placement = PLACEMENT_NONE,
		.library = arrlen(library->set->libraries) - 1,
		.mtllib_line = mtllib_line,
	};

	text_put(&material.statements, "");
	arrput(library->set->materials, material);
	library->opacity = NAN;
	library->color_mapped = false;
	library->opacity_mapped = false;
}

int tidy_mtl(struct mtl_set *set, const struct text *text, unsigned int mtllib_line)
{
	struct library library = { .set = set };
	bool begun = false;
	int status = 0;
	char *rest;

	lines_init(&library.lines, arrlast(set->libraries), text, true);
	while (!status && (rest = lines_next(&library.lines))) {
		const char *keyword = make_lower(next_word(&rest));

		if (!strcmp(keyword, "newmtl")) {
			begin_material(&library, rest, mtllib_line);
			begun = true;
		} else if (begun) {
			status = tidy_statement(&library, keyword, rest);
		} else {
			lines_warn(&library.lines, "what comes before the first newmtl is ignored");
		}
	}
	lines_free(&library.lines);
	return status;
}
