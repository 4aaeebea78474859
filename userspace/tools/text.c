// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "text.h"

static void reserve(struct text *text, size_t size)
{
	if (text->room - text->size > size)
		return;
	text->room = text->size + text->size / 2 + size + 1;
	text->data = xreallocarray(text->data, text->room, 1);
}

const char *open_limited(const char *path, FILE **file, size_t *size)
{
	struct stat status;

	_Static_assert(MAX_FILE_MIB == 1024, "the message states the limit");

	if (stat(path, &status))
		return "cannot be opened";
	if (status.st_size > (off_t)MAX_FILE_MIB << 20)
		return "is larger than 1024 MiB";
	*size = status.st_size;
	*file = fopen(path, "rb");
	return *file ? NULL : "cannot be opened";
}

const char *text_read(struct text *text, const char *path)
{
	FILE *file = NULL;
	size_t size = 0;
	const char *problem = open_limited(path, &file, &size);

	*text = (struct text){ };
	if (problem)
		return problem;
	text->room = size + 1;
	text->data = xcalloc(text->room, 1);
	text->size = fread(text->data, 1, size, file);
	if (ferror(file)) {
		problem = "cannot be read";
		text_free(text);
	}
	fclose(file);
	return problem;
}

struct text text_head(const char *path, size_t most)
{
	struct text head = { .data = xcalloc(most + 1, 1), .room = most + 1 };
	FILE *file = fopen(path, "rb");

	if (file) {
		head.size = fread(head.data, 1, most, file);
		fclose(file);
	}
	return head;
}

void text_add(struct text *text, const void *data, size_t size)
{
	reserve(text, size);
	if (size)
		memcpy(text->data + text->size, data, size);
	text->size += size;
	text->data[text->size] = '\0';
}

void text_put(struct text *text, const char *string)
{
	text_add(text, string, strlen(string));
}

void text_printf(struct text *text, const char *format, ...)
{
	va_list args;
	char *string;

	va_start(args, format);
	string = xvasprintf(format, args);
	va_end(args);
	text_put(text, string);
	free(string);
}

void text_free(struct text *text)
{
	free(text->data);
	*text = (struct text){ };
}

bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

bool is_one_of(const char *word, const char *list)
{
	size_t length = strlen(word);

	for (const char *at = list; length && (at = strstr(at, word)); at++)
		if ((at == list || at[-1] == ' ') && (!at[length] || at[length] == ' '))
			return true;
	return false;
}

char *make_lower(char *text)
{
	for (char *c = text; *c; c++)
		*c = tolower((unsigned char)*c);
	return text;
}
