// SPDX-License-Identifier: MIT
/* Finding an OBJ file's material libraries, and the material that a name means. */
#include <string.h>

#include <stb/stb_ds.h>

#include "encoding.h"
#include "mtl.h"
#include "path.h"
#include "warnings.h"

/* Ways to spell a material's name, from the strictest. */
enum spelling { WHOLE, NO_COMMENT, FOLDED, BEFORE_HASH };

/* This takes over @path. */
static int add_library(struct mtl_set *set, char *path, unsigned int mtllib_line)
{
	const char *problem;
	struct text text;
	int status = 0;

	for (int i = 0; i < arrlen(set->libraries); i++) {
		if (!strcmp(set->libraries[i], path)) {
			free(path);
			return 0;
		}
	}
	arrput(set->libraries, path);

	problem = text_read(&text, path);
	if (!problem && !text_decode(&text))
		problem = DAMAGED_TEXT;
	if (problem) {
		warn_later("%s: the material library '%s' %s", set->model, path_last(path),
			   problem);
		set->incomplete = true;
	} else {
		status = tidy_mtl(set, &text, mtllib_line);
	}
	text_free(&text);
	return status;
}

/* Spaces separate names, but names hold spaces too. The extension tells which. */
static char *next_library(const char *model, char **rest)
{
	char *name = next_quoted(rest), *end, *first;
	bool alone;

	if (name)
		return name;
	name = *rest;
	first = xasprintf("%.*s", (int)word_length(name), name);
	alone = path_is_beside(model, first);
	free(first);
	if (alone)
		return next_word(rest);

	for (end = name; (end = strcasestr(end, ".mtl"));) {
		end += strlen(".mtl");
		if (!*end || strchr(" ,;#", *end)) {
			*rest = !*end || *end == '#' ? end : end + 1;
			*end = '\0';
			return name;
		}
	}
	*rest += strlen(name);
	cut_name_comment(name);
	return name;
}

int mtl_add_libraries(struct mtl_set *set, const struct lines *lines, char *names)
{
	char *path = path_find_beside(set->model, names);
	int status = 0;

	if (path)
		return add_library(set, path, lines->number);

	while (*names && !status) {
		const char *name = next_library(set->model, &names);

		path = path_find_library(set->model, name);
		if (path) {
			status = add_library(set, path, lines->number);
		} else {
			warn_later("%s: the material library '%s' was not found", set->model, name);
			set->incomplete = true;
		}
		names = skip_blanks(names + strspn(names, ",;"));
		if (*names == '#' || starts_with(names, "// "))
			break;
	}
	return status;
}

/* A key for set->names: @name as @spelling has it, among the names of @kind. */
static char *make_key(const char *name, enum spelling spelling, enum spelling kind)
{
	char *copy = xasprintf("%s", name), *rest = copy, *quoted = next_quoted(&rest);
	char *plain = quoted ?: copy, *folded, *key;

	if (!quoted && spelling >= NO_COMMENT)
		cut_name_comment(plain);
	if (!quoted && spelling == BEFORE_HASH && *plain) {
		size_t length = 1 + strcspn(plain + 1, "#");

		while (length > 1 && plain[length - 1] == ' ')
			length--;
		plain[length] = '\0';
	}
	folded = spelling >= FOLDED ? name_fold(plain) : NULL;
	key = xasprintf("%d%s", kind, folded ?: plain);
	free(folded);
	free(copy);
	return key;
}

/* A model and its library are often renamed together. */
static int add_namesake(struct mtl_set *set)
{
	int length = strlen(path_last(set->model)) - strlen(path_extension(set->model));
	char *name = xasprintf("%.*smtl", length, path_last(set->model));
	char *path = path_find_beside(set->model, name);

	free(name);
	if (!path)
		return 0;
	warn_later("%s: using '%s' in place of the missing library", set->model, path_last(path));
	set->incomplete = false;
	return add_library(set, path, 0);
}

int mtl_merge(struct mtl_set *set, struct text *out)
{
	if (set->incomplete && !set->libraries && add_namesake(set))
		return EXIT_FAILURE;

	sh_new_strdup(set->names);
	/* assimp refuses a library of less than eight bytes. */
	text_put(out, "# merged\n");
	for (int i = 0; i < arrlen(set->materials); i++) {
		const struct mtl_material *material = &set->materials[i];

		text_printf(out, "newmtl %d\n%s", i, material->statements.data);
		for (enum spelling spelling = WHOLE; spelling <= BEFORE_HASH; spelling++) {
			char *key = make_key(material->name, spelling, spelling);
			int *matches = shget(set->names, key);

			arrput(matches, i);
			shput(set->names, key, matches);
			free(key);
		}
	}
	return 0;
}

static bool look_alike(const struct mtl_material *a, const struct mtl_material *b)
{
	return !strcmp(a->statements.data, b->statements.data) &&
	       placements_equal(&a->placement, &b->placement);
}

/* Files that were joined end to end each mean their own library, so the latest mtllib wins. */
static int choose(const struct mtl_set *set, const struct lines *lines, const char *name,
		  int *matches)
{
	const struct mtl_material *best = &set->materials[matches[0]];
	bool differ = false;

	for (int i = 1; i < arrlen(matches); i++) {
		const struct mtl_material *other = &set->materials[matches[i]];

		differ |= !look_alike(best, other);
		if (other->library == best->library ||
		    (other->mtllib_line > best->mtllib_line && other->mtllib_line < lines->number))
			best = other;
	}
	if (differ)
		lines_warn(lines, "material '%.80s' is defined more than once: using '%.80s' of %s",
			   name, best->name, set->libraries[best->library]);
	return best - set->materials;
}

int mtl_find(struct mtl_set *set, const struct lines *lines, char *name)
{
	/* Never both before their '#', which would take "Material #2" for "Material #1". */
	static const enum spelling tries[][2] = {
		{ WHOLE, WHOLE }, { NO_COMMENT, NO_COMMENT }, { FOLDED, FOLDED },
		{ FOLDED, BEFORE_HASH }, { BEFORE_HASH, FOLDED },
	};

	for (size_t i = 0; i < ARRAY_SIZE(tries); i++) {
		char *key = make_key(name, tries[i][0], tries[i][1]);
		int *matches = shget(set->names, key);

		free(key);
		if (matches)
			return choose(set, lines, name, matches);
	}
	/* Exporters write these for faces that have no material. */
	if (!set->incomplete && *name && !is_one_of(name, "(null) None"))
		lines_warn(lines, "material '%.80s' is not defined%s", name,
			   set->libraries ? "" : ", as no mtllib statement names a library");
	return -1;
}

struct placement mtl_placement(const struct mtl_set *set, const char *name)
{
	char *end;
	long index = strtol(name, &end, 10);

	if (end == name || index < 0 || index >= arrlen(set->materials))
		return PLACEMENT_NONE;
	return set->materials[index].placement;
}

void mtl_free(struct mtl_set *set)
{
	for (int i = 0; i < arrlen(set->libraries); i++)
		free(set->libraries[i]);
	for (int i = 0; i < arrlen(set->materials); i++) {
		free(set->materials[i].name);
		text_free(&set->materials[i].statements);
	}
	for (int i = 0; i < shlen(set->names); i++)
		arrfree(set->names[i].value);
	arrfree(set->libraries);
	arrfree(set->materials);
	shfree(set->names);
}
