// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <stb/stb_image_write.h>

#include "output.h"
#include "util.h"

static int cannot_write(const struct output *output)
{
	return fail("%s: cannot write: %s", output->name, strerror(errno));
}

static FILE *open_temporary(struct output *output, mode_t mode)
{
	char *temporary;
	int fd;

	output->path = realpath(output->name, NULL) ?: xasprintf("%s", output->name);
	temporary = xasprintf("%s.XXXXXX", output->path);
	fd = mkstemp(temporary);
	if (fd < 0) {
		free(temporary);
		return NULL;
	}
	output->temporary = temporary;
	/* This fails on FAT, which has no modes. */
	fchmod(fd, mode);
	return fdopen(fd, "wb");
}

static bool same_file(const struct stat *a, const struct stat *b)
{
	return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

int output_open(struct output *output, const char *name, const char *model)
{
	struct stat old, other;
	mode_t mask = umask(0);

	umask(mask);
	output->name = name;
	if (stat(name, &old))
		output->stream = open_temporary(output, 0666 & ~mask);
	else if (!stat(model, &other) && same_file(&old, &other))
		return misuse("%s: the output would replace the model", name);
	else if (!fstat(STDOUT_FILENO, &other) && same_file(&old, &other))
		output->stream = fdopen(dup(STDOUT_FILENO), "wb");
	else if (!S_ISREG(old.st_mode))
		output->stream = fopen(name, "wb");
	else if (!access(name, W_OK))
		output->stream = open_temporary(output, old.st_mode & 0777);
	return output->stream ? 0 : cannot_write(output);
}

static void write_bytes(void *stream, void *data, int size)
{
	fwrite(data, 1, size, stream);
}

int output_picture(struct output *output, uint8_t *rgba, unsigned int width, unsigned int height)
{
	const char *extension = strrchr(output->name, '.');

	for (size_t i = 0; i < (size_t)width * height; i++)
		memmove(&rgba[3 * i], &rgba[4 * i], 3);

	if (extension && !strcasecmp(extension, ".ppm")) {
		fprintf(output->stream, "P6\n%u %u\n255\n", width, height);
		fwrite(rgba, 3 * width, height, output->stream);
		return 0;
	}
	if (!stbi_write_png_to_func(write_bytes, output->stream, width, height, 3, rgba, 3 * width))
		return fail("%s: out of memory", output->name);
	return 0;
}

int outputs_close(struct output *outputs, unsigned int count, int status)
{
	struct output *output;

	for (output = outputs; output < outputs + count; output++) {
		bool failed = output->stream && ferror(output->stream);

		if (output->stream && (fclose(output->stream) || failed) && !status)
			status = cannot_write(output);
	}
	for (output = outputs; output < outputs + count; output++) {
		if (output->temporary && !status && rename(output->temporary, output->path))
			status = cannot_write(output);
		if (output->temporary && status)
			unlink(output->temporary);
		free(output->temporary);
		free(output->path);
	}
	return status;
}
