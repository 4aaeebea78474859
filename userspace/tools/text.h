/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_TEXT_H
#define TOOLS_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "util.h"

#define MAX_FILE_MIB	1024
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

/* Bytes that grow. A zero byte follows them. */
struct text {
	char *data;
	size_t size;
	size_t room;
};

/* These two return NULL, or what is wrong, in words that can follow the file's name. */
const char *open_limited(const char *path, FILE **file, size_t *size);
const char *text_read(struct text *text, const char *path);
/* The start of a file, or nothing if it cannot be read. */
struct text text_head(const char *path, size_t most);

void text_add(struct text *text, const void *data, size_t size);
void text_put(struct text *text, const char *string);
__printf(2, 3) void text_printf(struct text *text, const char *format, ...);
void text_free(struct text *text);

bool starts_with(const char *text, const char *start);
/* Is @word in @list, whose words have a space between them? */
bool is_one_of(const char *word, const char *list);
char *make_lower(char *text);

#endif
