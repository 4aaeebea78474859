// SPDX-License-Identifier: MIT
/*
 * Rewriting PLY, OFF and STL text in the one spelling that assimp reads
 * rightly. In the first two it takes any line for the next vertex or face, and
 * makes up those that are missing.
 */
#include <ctype.h>
#include <endian.h>
#include <limits.h>
#include <string.h>

#include "tidy.h"
#include "warnings.h"

#define STL_HEADER_BYTES	84
#define STL_TRIANGLE_BYTES	50

/* Copies lines of numbers, of which the header has @claimed so many. */
static int tidy_rows(struct text *out, struct lines *lines, double claimed, const char *ending)
{
	unsigned int rows = 0, count;
	char *line;

	while ((line = lines_next(lines))) {
		if (!strncasecmp(line, "comment", strlen("comment")))
			continue;
		if (rows >= claimed) {
			lines_warn(lines, "the header counts fewer lines, so the rest is ignored");
			break;
		}
		cut_comment(line);
		if (put_numbers(out, lines, line, UINT_MAX, &count))
			return EXIT_FAILURE;
		text_put(out, ending);
		rows++;
	}
	if (rows < claimed)
		return fail("%s: the file claims %smore than it holds: %.0f lines of data, not %u",
			    lines->path, claimed > 100.0 * rows ? "far " : "", claimed, rows);
	return 0;
}

static void put_words(struct text *out, const char *first, char *rest)
{
	const char *word;

	text_put(out, first);
	while ((word = next_word(&rest))) {
		text_put(out, " ");
		text_put(out, word);
	}
	text_put(out, "\n");
}

struct ply {
	struct text start;	/* the format, then the texture */
	struct text elements;
	double rows;
	bool binary;
};

/* A comment ends a list of properties for assimp, so only the one that names a texture stays. */
static void tidy_ply_header_line(struct ply *ply, const struct lines *lines, const char *keyword,
				 char *rest)
{
	if (!strcmp(keyword, "comment") && !strcasecmp(next_word(&rest) ?: "", "TextureFile")) {
		text_printf(&ply->start, "comment TextureFile %s\n", next_quoted(&rest) ?: rest);
		return;
	}
	cut_comment(make_lower(rest));
	if (!strcmp(keyword, "format")) {
		struct text start = { };

		ply->binary = starts_with(rest, "binary");
		put_words(&start, keyword, rest);
		text_add(&start, ply->start.data, ply->start.size);
		text_free(&ply->start);
		ply->start = start;
	} else if (is_one_of(keyword, "element property")) {
		if (*keyword == 'e')
			ply->rows += strtoul(skip_blanks(rest + word_length(rest)), NULL, 10);
		put_words(&ply->elements, keyword, rest);
	} else if (ply->elements.size && !is_one_of(keyword, "comment obj_info")) {
		lines_warn(lines, "'%.40s' is no PLY keyword, and its line is ignored", keyword);
	}
}

static int tidy_ply_header(struct ply *ply, struct lines *lines)
{
	char *rest = lines_next(lines);

	if (!rest || strcasecmp(next_word(&rest), "ply") != 0)
		return fail("%s: the file does not begin with 'ply'", lines->path);
	while ((rest = lines_next(lines))) {
		const char *keyword = make_lower(next_word(&rest));

		if (!strcmp(keyword, "end_header"))
			return 0;
		tidy_ply_header_line(ply, lines, keyword, rest);
	}
	return fail("%s: the header has no end_header line", lines->path);
}

int tidy_ply(struct tidied *tidied, const char *path, const struct text *text)
{
	struct text *out = &tidied->model;
	struct ply ply = { };
	struct lines lines;
	int status;

	lines_init(&lines, path, text, false);
	status = tidy_ply_header(&ply, &lines);
	text_put(out, "ply\n");
	text_add(out, ply.start.data, ply.start.size);
	text_add(out, ply.elements.data, ply.elements.size);
	if (!status && ply.binary) {
		/* After a bare line feed, assimp drops the data's first byte if that is another. */
		text_put(out, "end_header\r\n");
		text_add(out, lines.next, lines.end - lines.next);
	} else if (!status) {
		text_put(out, "end_header\n");
		status = tidy_rows(out, &lines, ply.rows, "\n");
	}
	text_free(&ply.start);
	text_free(&ply.elements);
	lines_free(&lines);
	return status;
}

/* The keyword is optional. The counts follow, on its line or the next, and the third may lack. */
static int tidy_off_header(struct text *out, struct lines *lines, double *rows)
{
	unsigned long counts[3];
	unsigned int found = 0, wanted = 2;
	char *rest, *word;

	while (found < wanted && (rest = lines_next(lines))) {
		cut_comment(rest);
		word = out->size ? NULL : strcasestr(rest, "off");
		if (word) {
			/* A small n announces the number of dimensions. */
			wanted += word > rest && word[-1] == 'n';
			for (; rest < word; rest++)
				text_printf(out, "%c", *rest == 'n' ? 'n' : toupper(*rest));
			text_put(out, "OFF\n");
			rest += strlen("OFF");
		}
		while (found < wanted && (word = next_word(&rest))) {
			if (!isdigit((unsigned char)*word))
				return lines_fail(lines, "'%.40s' is not a count", word);
			counts[found] = strtoul(word, NULL, 10);
			text_printf(out, "%s%lu ", out->size ? "" : "OFF\n", counts[found++]);
		}
	}
	if (found < wanted)
		return fail("%s: the header does not count the vertices and faces", lines->path);
	text_put(out, "0\n");
	*rows = (double)counts[wanted - 2] + counts[wanted - 1];
	return 0;
}

int tidy_off(struct tidied *tidied, const char *path, const struct text *text)
{
	struct lines lines;
	double rows = 0;
	int status;

	lines_init(&lines, path, text, false);
	/* assimp lets a colour lack its alpha only before a comment. */
	status = tidy_off_header(&tidied->model, &lines, &rows) ?:
		 tidy_rows(&tidied->model, &lines, rows, "#\n");
	lines_free(&lines);
	return status;
}

/* The length that a binary file's header implies. */
static uint64_t binary_stl_size(const struct text *text)
{
	uint32_t count = 0;

	if (text->size >= STL_HEADER_BYTES)
		memcpy(&count, text->data + STL_HEADER_BYTES - sizeof(count), sizeof(count));
	return STL_HEADER_BYTES + (uint64_t)STL_TRIANGLE_BYTES * le32toh(count);
}

bool is_binary_stl(const struct text *text)
{
	return binary_stl_size(text) == text->size;
}

static int trim_binary_stl(struct text *out, const char *path, const struct text *text)
{
	uint64_t size = binary_stl_size(text);

	if (size > text->size)
		return fail("%s: the file is cut short: its header implies %llu bytes, not %zu",
			    path, (unsigned long long)size, text->size);
	warn_later("%s: what follows the triangles that the header counts is ignored", path);
	text_add(out, text->data, size);
	return 0;
}

static int tidy_stl_vector(struct text *out, const struct lines *lines, const char *keyword,
			   char **rest)
{
	unsigned int count;

	text_put(out, keyword);
	for (int i = 0; i < 3; i++) {
		char *word = next_word(rest);

		if (!word)
			return lines_fail(lines, "%s needs 3 numbers, and has %d", keyword, i);
		if (put_numbers(out, lines, word, 1, &count))
			return EXIT_FAILURE;
	}
	text_put(out, "\n");
	return 0;
}

/* A solid's name is dropped, as assimp would take its words for keywords. */
static int tidy_stl_line(struct text *out, const struct lines *lines, char *rest)
{
	const char *word;

	cut_comment(make_lower(rest));
	while ((word = next_word(&rest))) {
		if (!strcmp(word, "end") && starts_with(rest, "solid"))
			word = "endsolid";
		if (!out->size && !starts_with(word, "solid"))
			return lines_fail(lines, "the file does not begin with 'solid'");

		if (starts_with(word, "solid") || starts_with(word, "endsolid")) {
			text_put(out, *word == 's' ? "solid\n" : "endsolid\n");
			rest = strstr(rest, "facet normal ") ?: rest + strlen(rest);
		} else if (is_one_of(word, "normal vertex")) {
			text_put(out, *word == 'n' ? "facet " : "");
			if (tidy_stl_vector(out, lines, word, &rest))
				return EXIT_FAILURE;
		} else if (!is_one_of(word, "facet outer loop endloop endfacet end")) {
			lines_warn(lines, "'%.40s' is no STL keyword, and is ignored", word);
			break;
		}
	}
	return 0;
}

int tidy_stl(struct tidied *tidied, const char *path, const struct text *text)
{
	struct lines lines;
	int status = 0;
	char *line;

	/* Many binary files begin with "solid" too, but their count has a zero byte. */
	if (text->size >= STL_HEADER_BYTES && !text->data[STL_HEADER_BYTES - 1])
		return trim_binary_stl(&tidied->model, path, text);

	lines_init(&lines, path, text, false);
	text_put(&tidied->model, "");
	while (!status && (line = lines_next(&lines)))
		status = tidy_stl_line(&tidied->model, &lines, line);
	lines_free(&lines);
	return status;
}
