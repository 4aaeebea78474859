// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "encoding.h"
#include "path.h"
#include "warnings.h"

#define SEPARATORS "/\\"

const char *path_last(const char *path)
{
	const char *last = path;

	for (; *path; path++)
		if (strchr(SEPARATORS, *path))
			last = path + 1;
	return last;
}

bool path_is_file(const char *path)
{
	struct stat status;

	return !stat(path, &status) && S_ISREG(status.st_mode);
}

const char *path_extension(const char *path)
{
	const char *dot = strrchr(path_last(path), '.');

	return dot ? dot + 1 : path + strlen(path);
}

size_t path_folder_length(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 - path : 0;
}

static bool same_after(char *(*change)(const char *), const char *name, const char *changed)
{
	char *own = change(name);
	bool same = !strcmp(own, changed);

	free(own);
	return same;
}

/* Of the entries of @folder that are @name after a @change, the first in the alphabet. */
static char *find_alike(const char *folder, const char *name, char *(*change)(const char *))
{
	DIR *dir = opendir(*folder ? folder : ".");
	const struct dirent *entry;
	char *wanted, *path = NULL;
	unsigned int count = 0;

	if (!dir)
		return NULL;
	wanted = change(name);
	while ((entry = readdir(dir))) {
		if (!same_after(change, entry->d_name, wanted))
			continue;
		count++;
		if (!path || strcmp(entry->d_name, path + strlen(folder)) < 0) {
			free(path);
			path = xasprintf("%s%s", folder, entry->d_name);
		}
	}
	if (count > 1)
		warn_later("'%s' matches %u names that differ in letter case: using '%s'", name,
			   count, path);
	free(wanted);
	closedir(dir);
	return path;
}

/* @folder is empty or ends with a slash. An exact match wins, then one in the same case. */
static char *find_entry(const char *folder, const char *name)
{
	char *path = xasprintf("%s%s", folder, name);

	if (!access(path, F_OK))
		return path;
	free(path);
	path = is_ascii(name) ? NULL : find_alike(folder, name, name_to_utf8);
	return path ?: find_alike(folder, name, name_fold);
}

char *path_find_beside(const char *model, const char *name)
{
	char *parts, *rest, *path;
	const char *part;

	if (name[0] == '/' && path_is_file(name))
		return xasprintf("%s", name);

	path = xasprintf("%.*s", (int)path_folder_length(model), model);
	parts = xasprintf("%s", name);
	rest = parts;
	while (path && (part = strsep(&rest, SEPARATORS))) {
		char *entry;

		if (!*part || !strcmp(part, "."))
			continue;
		entry = find_entry(path, part);
		free(path);
		path = entry ? xasprintf("%s%s", entry, rest ? "/" : "") : NULL;
		free(entry);
	}
	free(parts);
	if (path && path_is_file(path))
		return path;
	free(path);
	return NULL;
}

bool path_is_beside(const char *model, const char *name)
{
	char *path = path_find_beside(model, name);
	bool found = path;

	free(path);
	return found;
}

char *path_find(const char *model, const char *name)
{
	/* Folders of the author's machine are dropped, one at a time. */
	for (;;) {
		char *path = path_find_beside(model, name);

		name = strpbrk(name, SEPARATORS);
		if (path || !name++)
			return path;
	}
}

static char *find_converted(const char *model, const char *name)
{
	static const char *const extensions[] = { "png", "jpg", "jpeg", "tga", "bmp" };
	const char *dot = strrchr(path_last(name), '.');
	int length = dot ? dot - name : (int)strlen(name);
	char *path = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(extensions) && !path; i++) {
		char *other = xasprintf("%.*s.%s", length, name, extensions[i]);

		path = path_find(model, other);
		free(other);
	}
	return path;
}

/* glTF and Collada name files by URI, and some OBJ exporters quote them. */
static char *unescape(const char *name)
{
	char *plain = xasprintf("%s", name), *out = plain;

	for (; *name; name++) {
		if (*name == '%' && strspn(name + 1, "0123456789abcdefABCDEF") >= 2) {
			*out++ = strtol((char[]){ name[1], name[2], '\0' }, NULL, 16);
			name += 2;
		} else if (*name != '"') {
			*out++ = *name;
		}
	}
	while (out > plain && (out[-1] == ' ' || out[-1] == '\t'))
		out--;
	*out = '\0';
	return plain;
}

char *path_find_library(const char *model, const char *name)
{
	char *plain = unescape(name), *extended = xasprintf("%s.mtl", plain);
	char *path = path_find(model, name) ?: path_find(model, plain) ?:
		     path_find(model, extended);

	free(extended);
	free(plain);
	return path;
}

char *path_find_texture(const char *model, const char *name)
{
	char *plain, *in_folder, *path;

	if (!strcmp(name, UNNAMED_SKIN))
		return find_converted(model, path_last(model));

	plain = unescape(name);
	in_folder = xasprintf("textures/%s", path_last(plain));
	path = path_find(model, name) ?: path_find(model, plain) ?: path_find(model, in_folder);
	if (!path)
		path = find_converted(model, plain);
	free(in_folder);
	free(plain);
	return path;
}
