// SPDX-License-Identifier: MIT
/*
 * The files that assimp opens. Side files are found under names written on
 * Windows, and text with a byte-order mark is handed over as plain UTF-8.
 */
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "files.h"
#include "path.h"
#include "util.h"

struct file {
	struct aiFile base;
	FILE *stream;
	size_t size;
	char *text;		/* what @stream reads, if the file was converted */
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

static bool has_extension(const char *path, const char *extension)
{
	const char *dot = strrchr(path, '.');

	return dot && !strcasecmp(dot + 1, extension);
}

/* Only these, as binary data may begin with the same bytes as a mark. */
static bool is_text(const char *path)
{
	static const char *const extensions[] = {
		"ac", "ase", "dae", "gltf", "md5mesh", "mtl", "obj", "off", "ply", "smd", "stl",
		"x3d",
	};

	for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
		if (has_extension(path, extensions[i]))
			return true;
	return false;
}

/* Leaves @stream just after the mark. */
static const char *marked_encoding(FILE *stream)
{
	int first = fgetc(stream), second = fgetc(stream);

	if (first == 0xff && second == 0xfe)
		return "UTF-16LE";
	if (first == 0xfe && second == 0xff)
		return "UTF-16BE";
	if (first == 0xef && second == 0xbb && fgetc(stream) == 0xbf)
		return "UTF-8";
	return NULL;
}

static void convert(struct file *file, const char *encoding)
{
	char *raw = xcalloc(file->size, 1), *in = raw, *out;
	size_t in_left = fread(raw, 1, file->size, file->stream);
	/* Two bytes of UTF-16 make at most three of UTF-8. */
	size_t out_left = in_left + in_left / 2;

	if (!strcmp(encoding, "UTF-8")) {
		file->text = raw;
		file->size = in_left;
	} else {
		iconv_t converter = iconv_open("UTF-8", encoding);

		out = xcalloc(out_left, 1);
		file->text = out;
		if (converter != (iconv_t)-1) {
			iconv(converter, &in, &in_left, &out, &out_left);
			iconv_close(converter);
		}
		/* Damaged text is refused whole, not read up to the damage. */
		file->size = in_left ? 0 : out - file->text;
		free(raw);
	}
	fclose(file->stream);
	file->stream = file->size ? fmemopen(file->text, file->size, "rb") : NULL;
}

static void file_close(struct aiFileIO *io, struct aiFile *base)
{
	struct file *file = (struct file *)base;

	if (file->stream)
		fclose(file->stream);
	free(file->text);
	free(file);
}

static struct aiFile *open_path(struct model_files *files, const char *path)
{
	struct file *file = xcalloc(1, sizeof(*file));
	const char *encoding;
	struct stat status;

	file->base = (struct aiFile){
		.ReadProc = file_read,
		.TellProc = file_tell,
		.FileSizeProc = file_size,
		.SeekProc = file_seek,
	};
	if (!stat(path, &status) && status.st_size <= (off_t)MAX_FILE_MIB << 20)
		file->stream = fopen(path, "rb");
	else if (path_is_file(path) && !files->too_large)
		files->too_large = make_printable(xasprintf("%s", path_last(path)));

	if (file->stream) {
		file->size = status.st_size;
		ration_add_input(&files->ration, file->size);
		encoding = is_text(path) ? marked_encoding(file->stream) : NULL;
		if (encoding)
			convert(file, encoding);
		else
			rewind(file->stream);
	}
	if (file->stream)
		return &file->base;
	file_close(NULL, &file->base);
	return NULL;
}

static struct aiFile *file_open(struct aiFileIO *io, const char *name, const char *mode)
{
	struct model_files *files = (struct model_files *)io;
	char *path = path_is_file(name) ? xasprintf("%s", name) : path_find(files->model, name);
	struct aiFile *file = path ? open_path(files, path) : NULL;

	/* assimp tries several names for an OBJ file's materials; the first is the one written. */
	if (has_extension(name, "mtl")) {
		if (file) {
			free(files->missing);
			files->missing = NULL;
		} else if (!files->missing) {
			files->missing = make_printable(xasprintf("%s", path_last(name)));
		}
	}
	free(path);
	return file;
}

void model_files_init(struct model_files *files, const char *model)
{
	*files = (struct model_files){
		.io = { .OpenProc = file_open, .CloseProc = file_close },
		.model = model,
	};
}
