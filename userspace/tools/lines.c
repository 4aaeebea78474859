// SPDX-License-Identifier: MIT
/* The lines, words and numbers of a text file, however they were typed. */
#include <ctype.h>
#include <string.h>

#include "encoding.h"
#include "lines.h"
#include "warnings.h"

#define DIGITS		"0123456789"
#define UNICODE_MINUS	"\xe2\x88\x92"

/* Word processors leave no-break spaces, and joining files leaves byte-order marks. */
static size_t blank_length(const char *text)
{
	if (isascii(*text))
		return *text == ' ' || *text == '\t';
	if (*text == '\xa0')
		return 1;
	if (starts_with(text, "\xc2\xa0"))
		return 2;
	return starts_with(text, BYTE_ORDER_MARK) ? 3 : 0;
}

char *skip_blanks(const char *text)
{
	while (blank_length(text))
		text += blank_length(text);
	return (char *)text;
}

size_t word_length(const char *text)
{
	size_t length = 0;

	while (text[length] && !blank_length(text + length))
		length++;
	return length;
}

char *next_word(char **rest)
{
	char *word = skip_blanks(*rest), *end = word + word_length(word);

	*rest = skip_blanks(end);
	*end = '\0';
	return *word ? word : NULL;
}

/* Returns the new end. */
static char *trim(const char *start, char *end)
{
	while (end > start && (end[-1] == ' ' || end[-1] == '\t'))
		end--;
	*end = '\0';
	return end;
}

void lines_init(struct lines *lines, const char *path, const struct text *text, bool continued)
{
	*lines = (struct lines){ path, text->data, text->data + text->size, continued };
}

void lines_free(struct lines *lines)
{
	text_free(&lines->line);
}

/* A backslash after a word or in a comment is more likely the end of a Windows folder's name. */
static bool goes_on(const char *line, size_t length)
{
	return length && line[length - 1] == '\\' && !strchr(line, '#') &&
	       (length == 1 || strchr(" " DIGITS, line[length - 2]));
}

/* Returns whether the line goes on. */
static bool add_line(struct lines *lines)
{
	struct text *line = &lines->line;
	const char *end = lines->next;
	size_t start = line->size;

	while (end < lines->end && *end != '\n' && *end != '\r')
		end++;
	text_add(line, lines->next, end - lines->next);
	/* A file that went through two conversions ends its lines with CR, CR, LF. */
	if (starts_with(end, "\r\r\n"))
		end++;
	lines->next = end + (end < lines->end) + starts_with(end, "\r\n");
	lines->passed++;

	/* Among these are the zeros that pad a file, and DOS's end mark. */
	for (size_t i = start; i < line->size; i++)
		if ((unsigned char)line->data[i] < ' ')
			line->data[i] = ' ';
	line->size = trim(line->data + start, line->data + line->size) - line->data;

	if (!lines->continued || !goes_on(line->data + start, line->size - start))
		return false;
	line->data[line->size - 1] = ' ';
	return true;
}

char *lines_next(struct lines *lines)
{
	while (lines->next < lines->end) {
		char *line;

		lines->line.size = 0;
		lines->number = lines->passed + 1;
		while (add_line(lines))
			continue;
		trim(lines->line.data, lines->line.data + lines->line.size);
		line = skip_blanks(lines->line.data);
		if (*line && *line != '#' && !starts_with(line, "//"))
			return line;
	}
	return NULL;
}

int lines_fail(const struct lines *lines, const char *format, ...)
{
	char *message, *shown;
	va_list args;

	va_start(args, format);
	message = xvasprintf(format, args);
	va_end(args);
	shown = make_printable(name_to_utf8(message));
	warnx("%s: line %u: %s", lines->path, lines->number, shown);
	free(shown);
	free(message);
	return EXIT_FAILURE;
}

void lines_warn(const struct lines *lines, const char *format, ...)
{
	char *message;
	va_list args;

	va_start(args, format);
	message = xvasprintf(format, args);
	va_end(args);
	warn_of_line(lines->path, lines->number, message);
	free(message);
}

/* Microsoft's C library prints infinity and NaN as 1.#INF00, -1.#IND00 and 1.#QNAN0. */
static bool is_microsoft_nan(const char *text)
{
	return text[0] == '1' && (text[1] == '.' || text[1] == ',') && text[2] == '#' &&
	       (starts_with(text + 3, "IN") || starts_with(text + 3, "QNAN"));
}

void cut_comment(char *line)
{
	char *mark = strchr(line, '#'), *slashes = strstr(line, " //");

	while (mark && mark - line >= 2 && is_microsoft_nan(mark - 2))
		mark = strchr(mark + 1, '#');
	if (slashes)
		*slashes = '\0';
	if (mark)
		*mark = '\0';
}

void cut_name_comment(char *name)
{
	char *mark = strstr(name, " #");

	/* 3ds Max calls its materials "Material #25". */
	while (mark && isdigit((unsigned char)mark[2]))
		mark = strstr(mark + 1, " #");
	if (mark)
		trim(name, mark);
}

char *next_quoted(char **rest)
{
	static const char *const quotes[][2] = {
		{ "\"", "\"" }, { "'", "'" }, { "\u201c", "\u201d" }, { "\u2018", "\u2019" },
		{ "\x93", "\x94" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(quotes); i++) {
		char *name, *end;

		if (!starts_with(*rest, quotes[i][0]))
			continue;
		name = *rest + strlen(quotes[i][0]);
		/* An apostrophe inside a word does not end the name. */
		for (end = name; (end = strstr(end, quotes[i][1])); end++) {
			char *after = end + strlen(quotes[i][1]);

			if (word_length(after) && !strchr("#,;", *after))
				continue;
			*rest = skip_blanks(after);
			*end = '\0';
			return name;
		}
	}
	return NULL;
}

static const char *add_digits(struct text *out, const char *text)
{
	size_t count = strspn(text, DIGITS);

	text_add(out, text, count);
	return text + count;
}

/* Adds the number that @text begins with to @out, and returns its end. NULL if there is none. */
static const char *add_number(struct text *out, const char *text)
{
	if (*text == '-' || starts_with(text, UNICODE_MINUS)) {
		text_put(out, "-");
		text += *text == '-' ? 1 : strlen(UNICODE_MINUS);
	} else if (*text == '+') {
		text++;
	}
	if (!isdigit((unsigned char)*text) || is_microsoft_nan(text)) {
		char *word = make_lower(xasprintf("%.*s", (int)word_length(text), text));
		bool finite = !is_microsoft_nan(text) &&
			      !is_one_of(word, "nan nan(ind) inf infinity");

		free(word);
		if (!finite) {
			text_put(out, "nan");
			return text + word_length(text);
		}
		if ((*text != '.' && *text != ',') || !isdigit((unsigned char)text[1]))
			return NULL;
		/* assimp drops a vertex if a number lacks this digit. */
		text_put(out, "0");
	}

	text = add_digits(out, text);
	if ((*text == '.' || *text == ',') && isdigit((unsigned char)text[1])) {
		text_put(out, ".");
		text = add_digits(out, text + 1);
	} else if (*text == '.') {
		text++;
	}
	/* Fortran writes D for E. */
	if (*text && strchr("eEdD", *text)) {
		size_t sign = text[1] == '-' || text[1] == '+';

		if (isdigit((unsigned char)text[1 + sign])) {
			text_put(out, text[1] == '-' ? "e-" : "e");
			text = add_digits(out, text + 1 + sign);
		}
	}
	return text;
}

bool is_number(const char *text)
{
	struct text plain = { };
	const char *end = add_number(&plain, text);

	text_free(&plain);
	return end && !word_length(end);
}

float number_value(const char *text)
{
	struct text plain = { };
	float value = add_number(&plain, text) ? strtof(plain.data, NULL) : 0;

	text_free(&plain);
	return value;
}

static int put_number(struct text *out, const struct lines *lines, const char *word)
{
	size_t start = out->size;
	const char *end = add_number(out, word);

	if (!end)
		return lines_fail(lines, "'%.40s' is not a number", word);
	/* These are left by source code and by lists. */
	if (!*end || is_one_of(end, "f F , ; f,"))
		return 0;
	if (strchr(",.;'", *end))
		return lines_fail(lines, "'%.40s' is ambiguous: %s", word,
				  "put spaces between numbers, and no separator in thousands");
	lines_warn(lines, "'%.40s' is not a number, and is read as %.40s", word, out->data + start);
	return 0;
}

int put_numbers(struct text *out, const struct lines *lines, char *rest, unsigned int most,
		unsigned int *count)
{
	const char *word;

	for (*count = 0; (word = next_word(&rest)); ++*count) {
		if (*count >= most)
			continue;
		text_put(out, " ");
		if (put_number(out, lines, word))
			return EXIT_FAILURE;
	}
	return 0;
}
