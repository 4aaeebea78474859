// SPDX-License-Identifier: MIT
/* Choosing how a model's text is tidied for assimp, and the formats that need little. */
#include <string.h>

#include <assimp/cimport.h>

#include "encoding.h"
#include "path.h"
#include "tidy.h"
#include "warnings.h"

#define SNIFFED_BYTES	65536

/* assimp cannot read a list of numbers that begins with white space. */
static int tidy_collada(struct tidied *tidied, const char *path, const struct text *text)
{
	const char *at = text->data, *end = at + text->size;

	while (at < end) {
		const char *close = memchr(at, '>', end - at), *next = close ? close + 1 : end;

		text_add(&tidied->model, at, next - at);
		at = next + strspn(next, " \t\r\n");
	}
	return 0;
}

/* assimp fails on a file with several groups, so their names are dropped. */
static int tidy_raw(struct tidied *tidied, const char *path, const struct text *text)
{
	struct lines lines;
	const char *line;

	lines_init(&lines, path, text, false);
	text_put(&tidied->model, "\n");
	while ((line = lines_next(&lines)))
		if (is_number(line))
			text_printf(&tidied->model, "%s\n", line);
	lines_free(&lines);
	return 0;
}

/* assimp loses its place in newer animation channels, and reads "rgb 1,1,1" as 1.1 and 1. */
static int tidy_caligari(struct tidied *tidied, const char *path, const struct text *text)
{
	const char *at = text->data, *end = at + text->size;

	/* The header's sixteenth letter tells text from binary. */
	if (text->size < 16 || at[15] != 'A')
		return 0;
	for (const char *next; at < end; at = next) {
		const char *feed = memchr(at, '\n', end - at);
		bool color = starts_with(at, "rgb ");

		next = feed ? feed + 1 : end;
		if (starts_with(at, "Chan "))
			continue;
		for (; at < next; at++)
			text_add(&tidied->model, color && *at == ',' ? " " : at, 1);
	}
	return 0;
}

static bool has_nested_geometry(const char *at)
{
	for (int depth = 0; *at; at++) {
		depth += (*at == '{') - (*at == '}');
		if (depth && *at == 'G' && starts_with(at, "GeometryNode"))
			return true;
	}
	return false;
}

/* assimp overruns its array of vertex colours, so they get a name that it ignores. */
static int tidy_opengex(struct tidied *tidied, const char *path, const struct text *text)
{
	if (has_nested_geometry(text->data))
		warn_later("%s: assimp leaves out geometry that is inside another node", path);
	text_add(&tidied->model, text->data, text->size);
	for (char *at = tidied->model.data; (at = strstr(at, "VertexArray"));) {
		size_t length = strcspn(at, "{");
		char *name = memmem(at, length, "\"color", strlen("\"color"));

		if (name) {
			name[1] = '_';
			warn_later("%s: drawing without vertex colours, which assimp misreads",
				   path);
		}
		at += length;
	}
	return 0;
}

static const struct format {
	const char *extensions;
	int (*tidy)(struct tidied *tidied, const char *path, const struct text *text);
} formats[] = {
	{ "obj", tidy_obj },
	{ "ply", tidy_ply },
	{ "off", tidy_off },
	{ "stl", tidy_stl },
	{ "dae", tidy_collada },
	{ "raw", tidy_raw },
	{ "cob scn", tidy_caligari },
	{ "ogex", tidy_opengex },
	/* These are only decoded. */
	{ "ac ac3d acc amf ase ask bvh csm dxf enff gltf ifc irr irrmesh lws material md5anim" },
	{ "md5mesh mtl nff smd vta x x3d xgl xml" },
};

static const struct format *format_of(const char *path)
{
	char *extension = make_lower(xasprintf("%s", path_extension(path)));
	const struct format *format = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (is_one_of(extension, formats[i].extensions))
			format = &formats[i];
	free(extension);
	return format;
}

bool has_text_extension(const char *path)
{
	return format_of(path);
}

/* With an unknown extension assimp guesses the format, and OBJ must not reach it untidied. */
static bool looks_like_obj(const char *path)
{
	struct text head = text_head(path, SNIFFED_BYTES);
	bool found = false;
	struct lines lines;
	char *rest;

	if (text_decode(&head) && strlen(head.data) == head.size) {
		lines_init(&lines, path, &head, false);
		while ((rest = lines_next(&lines))) {
			const char *keyword = make_lower(next_word(&rest));

			found = !strcmp(keyword, "v") && is_number(rest);
			if (!is_one_of(keyword, "mtllib usemtl g o s vt vn"))
				break;
		}
		lines_free(&lines);
	}
	text_free(&head);
	return found;
}

bool has_known_extension(const char *path)
{
	char *extension = xasprintf(".%s", path_extension(path));
	bool known = aiIsExtensionSupported(extension);

	free(extension);
	return known;
}

int tidy_model(struct tidied *tidied, const char *path)
{
	bool unnamed_obj = !format_of(path) && !has_known_extension(path) && looks_like_obj(path);
	const struct format *format;
	const char *problem;
	struct text text;
	int status = 0;

	*tidied = (struct tidied){ .name = xasprintf("%s%s", path, unnamed_obj ? ".obj" : "") };
	format = format_of(tidied->name);
	if (!format || !format->tidy)
		return 0;

	problem = text_read(&text, path);
	if (problem)
		return fail("%s: the file %s", path, problem);
	if (format->tidy == tidy_stl && is_binary_stl(&text))
		tidied->model = text;
	else if (text_decode(&text))
		status = format->tidy(tidied, path, &text);
	else
		status = fail("%s: the file %s", path, DAMAGED_TEXT);
	if (tidied->model.data != text.data)
		text_free(&text);
	return status;
}

void tidied_free(struct tidied *tidied)
{
	free(tidied->name);
	text_free(&tidied->model);
	text_free(&tidied->library);
	mtl_free(&tidied->materials);
}
