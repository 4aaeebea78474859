// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "path.h"
#include "util.h"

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

/* An exact match wins over one in another letter case. */
static char *find_entry(const char *folder, const char *name)
{
	char *path = xasprintf("%s/%s", folder, name);
	const struct dirent *entry;
	DIR *dir;

	if (!access(path, F_OK))
		return path;
	free(path);
	path = NULL;

	dir = opendir(folder);
	if (!dir)
		return NULL;
	while (!path && (entry = readdir(dir)))
		if (!strcasecmp(entry->d_name, name))
			path = xasprintf("%s/%s", folder, entry->d_name);
	closedir(dir);
	return path;
}

static char *find_beside(const char *model, const char *name)
{
	const char *slash = strrchr(model, '/');
	char *path = slash ? xasprintf("%.*s.", (int)(slash + 1 - model), model) : xasprintf(".");
	char *parts = xasprintf("%s", name), *rest = parts;
	const char *part;

	while (path && (part = strsep(&rest, SEPARATORS))) {
		char *folder = path;

		path = find_entry(folder, part);
		free(folder);
	}
	free(parts);
	if (path && path_is_file(path))
		return path;
	free(path);
	return NULL;
}

char *path_find(const char *model, const char *name)
{
	if (name[0] == '/' && path_is_file(name))
		return xasprintf("%s", name);

	/* Folders of the author's machine are dropped, one at a time. */
	for (;;) {
		char *path = find_beside(model, name);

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
