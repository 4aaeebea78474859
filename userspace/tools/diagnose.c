// SPDX-License-Identifier: MIT
/* Saying why a model cannot be drawn, where assimp's own words would mislead. */
#include <endian.h>
#include <string.h>
#include <sys/stat.h>

#include <assimp/scene.h>
#include <assimp/version.h>
#include <stb/stb_image.h>

#include "diagnose.h"
#include "encoding.h"
#include "path.h"
#include "tidy.h"

#define HEAD_BYTES	512

struct rule {
	const char *sign;
	const char *cause;
};

/* By how the file begins. */
static const struct rule signatures[] = {
	{ "#VRML", "assimp has no reader for VRML" },
	{ "3DMO", "this assimp has no reader for Model 3D files" },
	{ "3dmodel", "this assimp has no reader for Model 3D files" },
	{ "\xd0\xcf\x11\xe0", "assimp has no reader for compound documents, such as 3ds Max's" },
	{ "IDSQ", "it holds only animation for the Half-Life model of the same name" },
	{ "Kaydara FBX Binary   ", "the file is damaged: its zero bytes have become spaces" },
	{ "version https://git-lfs", "it is a Git LFS pointer: 'git lfs pull' fetches the model" },
};

/* By words in assimp's error. */
static const struct rule errors[] = {
	{ "No suitable reader", "it is in no format that assimp reads" },
	{ "Failure resolving pointer", "assimp stops at a stale pointer in the Blender file" },
	{ "Opening brace expected", "the file is damaged: an opening brace is missing" },
	{ "End of file or read limit", "the file ends too early" },
};

/* By words in assimp's log. */
static const struct rule losses[] = {
	{ "faces had out-of-range indices", "faces whose indices are out of range are left out" },
	{ "OFF: Vertex index is out", "a vertex index is out of range: OFF counts from 0" },
	{ "OFF: Faces with zero", "assimp leaves out an OFF face with no corners, or more than 9" },
	{ "Failed to triangulate", "part of a twisted or self-crossing polygon is left out" },
	{ "facet with more than 3", "all but 3 of a facet's vertices are left out" },
	{ "STL: unexpected EOF", "the file ends before 'endsolid', and may be cut short" },
	{ "Unable to parse property instance", "a line has fewer numbers than the header says" },
	{ "either 9 or 12 floats", "a line that has neither 9 nor 12 numbers is left out" },
};

static const char *find_within(const struct rule *rules, size_t count, const char *message)
{
	for (size_t i = 0; i < count; i++)
		if (strstr(message, rules[i].sign))
			return rules[i].cause;
	return NULL;
}

const char *diagnose_loss(const char *message)
{
	return find_within(losses, ARRAY_SIZE(losses), message);
}

/* The readers that fail on sound files in assimp 5.2.5. */
static const char *broken_reader(const char *path, const char *head)
{
	if (aiGetVersionMajor() != 5 || aiGetVersionMinor() != 2)
		return NULL;
	if (starts_with(head, "TERRAGEN"))
		return "Terragen";
	if (starts_with(head, "FORM") && starts_with(head + 8, "LWOB"))
		return "LightWave 5";
	if (strstr(head, "<irr_scene") || strstr(head, "irrlicht") ||
	    !strncasecmp(path_extension(path), "irr", 3))
		return "Irrlicht";
	return NULL;
}

static char *cause_in_head(const char *path, const char *head)
{
	const char *reader = broken_reader(path, head);
	struct stat status;
	uint32_t length;

	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++)
		if (starts_with(head, signatures[i].sign))
			return xasprintf("%s", signatures[i].cause);
	if (reader)
		return xasprintf("assimp 5.2's reader for %s files is broken", reader);

	memcpy(&length, head + 8, sizeof(length));
	if (starts_with(head, "glTF") && !stat(path, &status) && le32toh(length) > status.st_size)
		return xasprintf("the file is cut short: its header says %u bytes, not %lld",
				 le32toh(length), (long long)status.st_size);
	return NULL;
}

/* What the file itself shows to be wrong, or NULL. */
static char *cause_in_file(const char *path)
{
	struct text head = text_head(path, HEAD_BYTES);
	char padded[HEAD_BYTES + 1] = { };
	int width, height, channels;

	text_decode(&head);
	memcpy(padded, head.data, head.size < HEAD_BYTES ? head.size : HEAD_BYTES);
	text_free(&head);

	if (!strcasecmp(path_extension(path), "mtl") ||
	    !strcasecmp(path_extension(path), "material"))
		return xasprintf("it is a material library: name the model that uses it");
	if (!has_known_extension(path) && stbi_info(path, &width, &height, &channels))
		return xasprintf("it is an image");
	return cause_in_head(path, padded);
}

static char *cause_in_error(const char *path, const char *error)
{
	const char *known = find_within(errors, ARRAY_SIZE(errors), error);
	const char *start = "Cannot parse string \"";

	if (known)
		return xasprintf("%s", known);
	if (starts_with(error, start)) {
		error += strlen(start);
		error += strspn(error, " ?");
		return xasprintf("a number is missing before '%.*s'", (int)strcspn(error, "\" ?"),
				 error);
	}
	if (!has_known_extension(path))
		return xasprintf("no format has its extension, and assimp's guess failed: %.200s",
				 error);
	return xasprintf("%.300s", *error ? error : "the file is damaged");
}

/* This takes over @cause. */
static int refuse(const char *path, char *cause)
{
	char *shown = make_printable(name_to_utf8(cause));

	warnx("%s: cannot read the model: %.400s", path, shown);
	free(shown);
	free(cause);
	return EXIT_FAILURE;
}

int diagnose_failure(const char *path, const char *assimp_error)
{
	if (strstr(assimp_error, "bad_alloc") || strstr(assimp_error, "bad_array_new_length"))
		return fail("%s: out of memory, or the file claims far more than it holds", path);
	return refuse(path, cause_in_file(path) ?: cause_in_error(path, assimp_error));
}

int diagnose_no_triangles(const char *path, const struct aiScene *source, const char *loss)
{
	char *cause = cause_in_file(path), *contents = NULL;
	unsigned int types = 0;

	if (cause)
		return refuse(path, cause);

	for (unsigned int i = 0; i < source->mNumMeshes; i++) {
		const struct aiMesh *mesh = source->mMeshes[i];

		if (mesh && mesh->mNumVertices)
			types |= mesh->mNumFaces ? mesh->mPrimitiveTypes : aiPrimitiveType_POINT;
	}
	if (types & aiPrimitiveType_POINT)
		list_append(&contents, "points");
	if (types & aiPrimitiveType_LINE)
		list_append(&contents, "lines");
	if (source->mNumAnimations)
		list_append(&contents, "animation");
	if (source->mNumCameras)
		list_append(&contents, "cameras");
	if (source->mNumLights)
		list_append(&contents, "lights");
	if (source->mNumTextures)
		list_append(&contents, "textures");

	warnx("%s: the model has no triangles%s%s%s%s", path, contents ? ", only " : "",
	      contents ?: "", loss ? "; " : "", loss ?: "");
	free(contents);
	return EXIT_FAILURE;
}
