// SPDX-License-Identifier: MIT
/*
 * The files that assimp opens. It gets the model as tidied, side files under
 * names that were written on Windows, and all text without a byte-order mark.
 */
#include <stdio.h>
#include <string.h>

#include "encoding.h"
#include "files.h"
#include "path.h"

struct file {
	struct aiFile base;
	FILE *stream;
	size_t size;
	struct text text;	/* what @stream reads, if the file was decoded here */
};

static FILE *stream_of(struct aiFile *base)
{
	return ((struct file *)base)->stream;
}

static size_t file_read(struct aiFile *base, char *buffer, size_t size, size_t count)
{
	return fread(buffer, size, count, stream_of(base));
}

static size_t file_tell(struct aiFile *base)
{
	return ftello(stream_of(base));
}

static size_t file_size(struct aiFile *base)
{
	return ((struct file *)base)->size;
}

static enum aiReturn file_seek(struct aiFile *base, size_t offset, enum aiOrigin origin)
{
	static const int whence[] = {
		[aiOrigin_SET] = SEEK_SET, [aiOrigin_CUR] = SEEK_CUR, [aiOrigin_END] = SEEK_END,
	};

	return fseeko(stream_of(base), (ssize_t)offset, whence[origin]) ? aiReturn_FAILURE :
									  aiReturn_SUCCESS;
}

static void file_close(struct aiFileIO *io, struct aiFile *base)
{
	struct file *file = (struct file *)base;

	if (file->stream)
		fclose(file->stream);
	text_free(&file->text);
	free(file);
}

/* These two return NULL, or what follows the file's name in a message. */
static const char *open_text(struct file *file, const struct text *text)
{
	file->size = text->size;
	file->stream = fmemopen(text->data, text->size, "rb");
	return file->stream ? NULL : "does not fit in memory";
}

static const char *open_path(struct file *file, const char *path)
{
	const char *problem;

	if (!has_text_extension(path))
		return open_limited(path, &file->stream, &file->size);

	problem = text_read(&file->text, path);
	if (problem)
		return problem;
	return text_decode(&file->text) ? open_text(file, &file->text) : DAMAGED_TEXT;
}

static void open_named(struct model_files *files, struct file *file, const char *name)
{
	const struct tidied *tidied = files->tidied;
	const char *problem = NULL;
	char *path = NULL;

	if (tidied->model.data && !strcmp(name, tidied->name))
		problem = open_text(file, &tidied->model);
	else if (tidied->library.data && !strcmp(path_last(name), MERGED_LIBRARY))
		problem = open_text(file, &tidied->library);
	else
		path = path_is_file(name) ? xasprintf("%s", name) : path_find(tidied->name, name);

	if (path)
		problem = open_path(file, path);
	if (problem && !files->problem)
		files->problem = xasprintf("'%s' %s", path_last(name), problem);
	free(path);
}

static struct aiFile *file_open(struct aiFileIO *io, const char *name, const char *mode)
{
	struct model_files *files = (struct model_files *)io;
	struct file *file = xcalloc(1, sizeof(*file));

	file->base = (struct aiFile){
		.ReadProc = file_read,
		.TellProc = file_tell,
		.FileSizeProc = file_size,
		.SeekProc = file_seek,
	};
	open_named(files, file, name);
	if (!file->stream) {
		file_close(io, &file->base);
		return NULL;
	}
	ration_add_input(&files->ration, file->size);
	return &file->base;
}

void model_files_init(struct model_files *files, const struct tidied *tidied)
{
	*files = (struct model_files){
		.io = { .OpenProc = file_open, .CloseProc = file_close },
		.tidied = tidied,
	};
}
