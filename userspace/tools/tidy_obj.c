// SPDX-License-Identifier: MIT
/*
 * Rewriting an OBJ file in the one spelling that assimp reads rightly. assimp
 * tells statements by their first letter, and drops a vertex that it cannot
 * count, which shifts every index after it.
 */
#include <ctype.h>
#include <string.h>

#include <stb/stb_ds.h>

#include "tidy.h"
#include "warnings.h"

/* Statements that have no effect on the picture, and those that describe a free-form shape. */
#define UNUSED_STATEMENTS "s mg vp lod bevel c_interp d_interp shadow_obj trace_obj maplib " \
			  "usemap ctech stech cstype deg bmat step parm trim hole scrv sp end con"

enum { POSITION, TEXCOORD, NORMAL, KINDS };

static const char *const keywords[KINDS] = { "v", "vt", "vn" };

struct obj {
	struct lines lines;
	struct text *out;
	struct mtl_set *materials;
	long total[KINDS];
	long seen[KINDS];
	bool colored;		/* some vertex has a colour */
	bool has_usemtl;
	bool has_faces;
	bool free_form;
};

static unsigned int count_words(char *text)
{
	unsigned int count = 0;

	while (next_word(&text))
		count++;
	return count;
}

/* Libraries may be named after their materials are used, and vertices may follow faces. */
static int survey_statement(struct obj *obj, const char *keyword, char *rest)
{
	for (int kind = 0; kind < KINDS; kind++)
		obj->total[kind] += !strcmp(keyword, keywords[kind]);
	if (!strcmp(keyword, "v") && !obj->colored) {
		cut_comment(rest);
		obj->colored = count_words(rest) >= 6;
	}
	obj->has_usemtl |= !strcmp(keyword, "usemtl");
	if (!strcmp(keyword, "mtllib"))
		return mtl_add_libraries(obj->materials, &obj->lines, rest);
	return 0;
}

static int tidy_position(struct obj *obj, char *rest)
{
	unsigned int count;

	if (put_numbers(obj->out, &obj->lines, rest, 6, &count))
		return EXIT_FAILURE;
	if (count < 3 || count == 5 || count > 7)
		return lines_fail(&obj->lines, "v needs 3, 4 or 6 numbers, and has %u", count);
	if (count == 7)
		lines_warn(&obj->lines, "v has 7 numbers: reading x, y, z, red, green and blue");
	if (!obj->colored || count >= 6)
		return 0;

	/* assimp hands the colours to the first vertices, unless all have one. */
	if (count == 4)
		return lines_fail(&obj->lines, "v has a weight, while other vertices have colours");
	text_put(obj->out, " 1 1 1");
	return 0;
}

static int tidy_vertex(struct obj *obj, int kind, char *rest)
{
	unsigned int count;

	obj->seen[kind]++;
	text_put(obj->out, keywords[kind]);
	if (kind == POSITION)
		return tidy_position(obj, rest);

	if (put_numbers(obj->out, &obj->lines, rest, 3, &count))
		return EXIT_FAILURE;
	if (kind == NORMAL && count < 3)
		return lines_fail(&obj->lines, "vn needs 3 numbers, and has %u", count);
	if (!count)
		return lines_fail(&obj->lines, "vt needs 1 to 3 numbers, and has none");
	if (count == 1)
		text_put(obj->out, " 0");
	return 0;
}

/* assimp steps over an index by the size of its value, so a sign or leading zero misleads it. */
static void put_index(struct text *out, long index)
{
	char digits[24], *first = digits + sizeof(digits);

	do {
		*--first = '0' + index % 10;
		index /= 10;
	} while (index);
	text_add(out, first, digits + sizeof(digits) - first);
}

/* Makes @index count from the start of the file, or 0 if it is to be left out. */
static int resolve_index(const struct obj *obj, int kind, long *index)
{
	long written = *index;

	if (written < 0)
		*index += obj->seen[kind] + 1;
	if (*index > 0 && *index <= obj->total[kind])
		return 0;

	if (!written && (kind == POSITION || obj->total[kind]))
		return lines_fail(&obj->lines, "index 0 is out of range: OBJ counts from 1");
	if (kind == POSITION)
		return lines_fail(&obj->lines, "vertex %ld is out of range: there are %ld", written,
				  written < 0 ? obj->seen[kind] : obj->total[kind]);
	if (obj->total[kind])
		lines_warn(&obj->lines, "a %s index is out of range: the mesh is drawn without %s",
			   keywords[kind], keywords[kind]);
	*index = obj->total[kind] ? obj->total[kind] + 1 : 0;
	return 0;
}

static int tidy_corner(struct obj *obj, char *word)
{
	long indices[KINDS] = { };
	char *at = word;

	for (int kind = 0; kind < KINDS; kind++) {
		if (isdigit((unsigned char)at[*at == '-' || *at == '+'])) {
			indices[kind] = strtol(at, &at, 10);
			if (resolve_index(obj, kind, &indices[kind]))
				return EXIT_FAILURE;
		}
		if (*at != '/')
			break;
		at++;
	}
	if (!indices[POSITION] || (*at && !is_one_of(at, ", ;")))
		return lines_fail(&obj->lines, "'%.40s' is not of the form v/vt/vn", word);

	text_put(obj->out, " ");
	put_index(obj->out, indices[POSITION]);
	for (int kind = TEXCOORD; kind < KINDS && (indices[kind] || indices[NORMAL]); kind++) {
		text_put(obj->out, "/");
		if (indices[kind])
			put_index(obj->out, indices[kind]);
	}
	return 0;
}

/* A point, a line or a face, which has at @least so many corners. */
static int tidy_element(struct obj *obj, const char *keyword, char *rest, unsigned int least)
{
	size_t start = obj->out->size;
	unsigned int count = 0;
	char *word;

	text_add(obj->out, keyword, 1);
	for (; (word = next_word(&rest)); count++)
		if (tidy_corner(obj, word))
			return EXIT_FAILURE;
	if (count < least) {
		lines_warn(&obj->lines, "%s has too few vertices, and is left out", keyword);
		obj->out->size = start;
	}
	return 0;
}

static int tidy_face(struct obj *obj, char *rest)
{
	const struct mtl_material *materials = obj->materials->materials;

	if (!obj->has_faces && !obj->has_usemtl && arrlen(materials) > 1)
		lines_warn(&obj->lines, "no usemtl statement chooses a material: using '%.80s'",
			   arrlast(materials).name);
	obj->has_faces = true;
	return tidy_element(obj, "f", rest, 3);
}

static void tidy_usemtl(struct obj *obj, char *name)
{
	int index = mtl_find(obj->materials, &obj->lines, name);

	if (index < 0)
		text_put(obj->out, "usemtl none");
	else
		text_printf(obj->out, "usemtl %d", index);
}

static void tidy_group(struct obj *obj, const char *keyword, char *name)
{
	cut_name_comment(name);
	/* The semicolon keeps a final backslash from joining two lines. */
	text_printf(obj->out, "%s %.900s%s", keyword, name, *name ? ";" : "");
}

static int tidy_numeric(struct obj *obj, const char *keyword, char *rest)
{
	cut_comment(rest);
	for (int kind = 0; kind < KINDS; kind++)
		if (!strcmp(keyword, keywords[kind]))
			return tidy_vertex(obj, kind, rest);
	if (is_one_of(keyword, "f fo"))
		return tidy_face(obj, rest);
	if (is_one_of(keyword, "p l"))
		return tidy_element(obj, keyword, rest, *keyword == 'p' ? 1 : 2);

	if (is_one_of(keyword, "curv curv2 surf"))
		obj->free_form = true;
	else if (*keyword == 'v' && is_number(keyword + 1))
		return lines_fail(&obj->lines, "'%.40s' lacks a space after the v", keyword);
	else if (!is_one_of(keyword, "mtllib " UNUSED_STATEMENTS))
		lines_warn(&obj->lines, "'%.40s' is no OBJ statement, and is ignored", keyword);
	return 0;
}

static int tidy_statement(struct obj *obj, const char *keyword, char *rest)
{
	int status = 0;

	if (!strcmp(keyword, "usemtl"))
		tidy_usemtl(obj, rest);
	else if (is_one_of(keyword, "g o"))
		tidy_group(obj, keyword, rest);
	else
		status = tidy_numeric(obj, keyword, rest);
	text_put(obj->out, "\n");
	return status;
}

static int visit(struct obj *obj, const char *path, const struct text *text,
		 int (*statement)(struct obj *, const char *, char *))
{
	int status = 0;
	char *rest;

	lines_init(&obj->lines, path, text, true);
	while (!status && (rest = lines_next(&obj->lines))) {
		const char *keyword = make_lower(next_word(&rest));

		status = statement(obj, keyword, rest);
	}
	lines_free(&obj->lines);
	return status;
}

int tidy_obj(struct tidied *tidied, const char *path, const struct text *text)
{
	struct obj obj = { .out = &tidied->model, .materials = &tidied->materials };

	obj.materials->model = path;
	if (visit(&obj, path, text, survey_statement) || mtl_merge(obj.materials, &tidied->library))
		return EXIT_FAILURE;
	/* Compilers write .obj files too. */
	if (!obj.total[POSITION] && memchr(text->data, '\0', text->size))
		return fail("%s: the file is binary, and not a Wavefront OBJ model", path);
	if (!obj.total[POSITION])
		return fail("%s: the model has no triangles, as no line gives a vertex", path);

	text_put(obj.out, "mtllib " MERGED_LIBRARY "\n");
	/* Until the first usemtl, assimp uses the library's last material. */
	if (obj.has_usemtl)
		text_put(obj.out, "usemtl none\n");
	if (visit(&obj, path, text, tidy_statement))
		return EXIT_FAILURE;

	if (obj.free_form && !obj.has_faces)
		return fail("%s: the model has no triangles, only free-form shapes", path);
	if (obj.free_form)
		warn_later("%s: free-form curves and surfaces are not drawn", path);
	return 0;
}
