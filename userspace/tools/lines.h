/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_LINES_H
#define TOOLS_LINES_H

#include "text.h"

struct lines {
	const char *path;
	const char *next;
	const char *end;
	bool continued;		/* a backslash at the end of a line joins the next to it */
	unsigned int passed;
	unsigned int number;	/* of the current line */
	struct text line;
};

void lines_init(struct lines *lines, const char *path, const struct text *text, bool continued);
void lines_free(struct lines *lines);
/* The next line that is neither empty nor a '#' comment, trimmed. The caller may change it. */
char *lines_next(struct lines *lines);
/* These name the file and the current line. */
__printf(2, 3) int lines_fail(const struct lines *lines, const char *format, ...);
__printf(2, 3) void lines_warn(const struct lines *lines, const char *format, ...);

char *skip_blanks(const char *text);
size_t word_length(const char *text);
/* Ends the first word of @rest in place and moves on to the second. NULL if there is none. */
char *next_word(char **rest);
/* For lines that hold no names, in which any '#' begins a comment. */
void cut_comment(char *line);
/* For names, in which '#' is common. */
void cut_name_comment(char *name);
/* If @rest begins with a quoted name, returns that without its quotes and moves past it. */
char *next_quoted(char **rest);

/* Is the first word of @text a number? */
bool is_number(const char *text);
/* The value of that word. */
float number_value(const char *text);
/* Adds up to @most words of @rest to @out, as assimp reads numbers. @count counts them all. */
int put_numbers(struct text *out, const struct lines *lines, char *rest, unsigned int most,
		unsigned int *count);

#endif
