// SPDX-License-Identifier: MIT
/* From assimp's tree of nodes to a list of batches that are ready to draw. */
#include <string.h>

#include <assimp/cimport.h>
#include <assimp/scene.h>

#include "scene.h"
#include "util.h"

/* Instancing lets a small file ask for any amount. */
#define MAX_SCENE		(1U << 24)

#define AMBIENT			0.45

struct loader {
	struct scene *scene;
	const struct options *options;
	const struct aiScene *source;
	struct material *materials;
	unsigned int mesh_room;
	unsigned int vertex_count;
	unsigned int face_count;
};

static uint8_t to_byte(float value)
{
	return lrintf(fminf(fmaxf(value, 0), 1) * 255);
}

static void copy_indices(struct scene_mesh *mesh, const struct aiMesh *from)
{
	mesh->indices = xcalloc(from->mNumFaces, 3 * sizeof(*mesh->indices));
	for (unsigned int i = 0; i < from->mNumFaces; i++) {
		/* Points and lines are left out. */
		if (from->mFaces[i].mNumIndices != 3)
			continue;
		for (unsigned int corner = 0; corner < 3; corner++)
			mesh->indices[mesh->index_count++] = from->mFaces[i].mIndices[corner];
	}
}

static void copy_geometry(struct scene_mesh *mesh, const struct aiMesh *from,
			  const struct aiMatrix4x4 *transform)
{
	struct aiMatrix3x3 normal_transform;

	aiMatrix3FromMatrix4(&normal_transform, transform);
	aiMatrix3Inverse(&normal_transform);
	aiTransposeMatrix3(&normal_transform);

	mesh->vertex_count = from->mNumVertices;
	mesh->vertices = xcalloc(mesh->vertex_count, sizeof(*mesh->vertices));
	mesh->normals = xcalloc(mesh->vertex_count, sizeof(*mesh->normals));
	for (unsigned int i = 0; i < mesh->vertex_count; i++) {
		struct aiVector3D v = from->mVertices[i];

		aiTransformVecByMatrix4(&v, transform);
		memcpy(mesh->vertices[i].position, (float[]){ v.x, v.y, v.z, 1 }, sizeof(float[4]));
		if (!from->mNormals)
			continue;
		v = from->mNormals[i];
		aiTransformVecByMatrix3(&v, &normal_transform);
		memcpy(mesh->normals[i], (float[]){ v.x, v.y, v.z }, sizeof(float[3]));
	}
}

static void copy_surface(const struct loader *loader, struct scene_mesh *mesh,
			 const struct aiMesh *from, const struct material *material)
{
	const struct aiVector3D *uv = from->mTextureCoords[material->uv_channel] ?:
				      from->mTextureCoords[0];
	bool tinted = loader->options->tint_levels;

	mesh->texture = uv ? material->texture : -1;
	memcpy(mesh->wrap, material->wrap, sizeof(mesh->wrap));
	mesh->depth_write = true;

	for (unsigned int i = 0; i < mesh->vertex_count; i++) {
		struct aiColor4D c = from->mColors[0] ? from->mColors[0][i] :
							(struct aiColor4D){ 1, 1, 1, 1 };
		struct mipless_vertex *vertex = &mesh->vertices[i];
		const float color[] = { c.r, c.g, c.b, c.a };

		for (unsigned int k = 0; k < 4; k++)
			vertex->color[k] = to_byte(color[k] * material->color[k]);
		if (vertex->color[3] != 255)
			mesh->depth_write = false;
		if (mesh->texture < 0)
			continue;
		vertex->texcoord[0] = uv[i].x;
		vertex->texcoord[1] = uv[i].y;
		if (tinted)
			memset(vertex->color, 255, 3);
	}

	mesh->blend = !mesh->depth_write || (mesh->texture >= 0 && !tinted &&
					     loader->scene->textures[mesh->texture].has_alpha);
}

static void add_mesh(struct loader *loader, const struct aiMesh *from,
		     const struct aiMatrix4x4 *transform)
{
	struct material *material = &loader->materials[from->mMaterialIndex];
	const char *model = loader->options->model;
	struct scene *scene = loader->scene;
	struct scene_mesh *mesh;

	if (!(from->mPrimitiveTypes & aiPrimitiveType_TRIANGLE))
		return;

	if (!material->loaded)
		material_load(material, scene, loader->source, from->mMaterialIndex, model);
	if (scene->mesh_count == loader->mesh_room) {
		loader->mesh_room = 2 * loader->mesh_room + 1;
		scene->meshes = xreallocarray(scene->meshes, loader->mesh_room, sizeof(*mesh));
	}
	mesh = &scene->meshes[scene->mesh_count];
	*mesh = (struct scene_mesh){ .order = scene->mesh_count++ };

	copy_indices(mesh, from);
	copy_geometry(mesh, from, transform);
	copy_surface(loader, mesh, from, material);
	scene->triangle_count += mesh->index_count / 3;
}

static void add_node(struct loader *loader, const struct aiNode *node,
		     const struct aiMatrix4x4 *parent)
{
	struct aiMatrix4x4 transform = *parent;

	aiMultiplyMatrix4(&transform, &node->mTransformation);
	for (unsigned int i = 0; i < node->mNumMeshes; i++)
		add_mesh(loader, loader->source->mMeshes[node->mMeshes[i]], &transform);
	for (unsigned int i = 0; i < node->mNumChildren; i++)
		add_node(loader, node->mChildren[i], &transform);
}

/* Before anything is copied, so that a refusal costs no memory. */
static int check_size(struct loader *loader, const struct aiNode *node)
{
	const char *model = loader->options->model;
	int status = 0;

	for (unsigned int i = 0; i < node->mNumMeshes; i++) {
		const struct aiMesh *mesh = loader->source->mMeshes[node->mMeshes[i]];

		if (!(mesh->mPrimitiveTypes & aiPrimitiveType_TRIANGLE))
			continue;
		if (mesh->mNumVertices > MIPLESS_MAX_MESH || mesh->mNumFaces > MIPLESS_MAX_MESH)
			return fail("%s: a mesh has more than %u vertices or triangles", model,
				    MIPLESS_MAX_MESH);
		loader->vertex_count += mesh->mNumVertices;
		loader->face_count += mesh->mNumFaces;
		if (loader->vertex_count > MAX_SCENE || loader->face_count > MAX_SCENE)
			return fail("%s: the model has more than %u vertices or triangles", model,
				    MAX_SCENE);
	}
	for (unsigned int i = 0; i < node->mNumChildren && !status; i++)
		status = check_size(loader, node->mChildren[i]);
	return status;
}

/* One distant light, on both faces. */
static void light_mesh(struct scene_mesh *mesh, struct vec light)
{
	for (unsigned int i = 0; i < mesh->vertex_count; i++) {
		double facing = fabs(vec_dot(vec_unit(vec_from(mesh->normals[i])), light));
		uint8_t *color = mesh->vertices[i].color;

		/* A missing normal gives NaN, which fmin() turns into full light. */
		for (unsigned int k = 0; k < 3; k++)
			color[k] = lrint(color[k] * (AMBIENT + (1 - AMBIENT) * fmin(facing, 1)));
	}
}

static bool is_white(const struct scene_mesh *mesh)
{
	for (unsigned int i = 0; i < mesh->vertex_count; i++)
		if (memcmp(mesh->vertices[i].color, "\xff\xff\xff\xff", 4) != 0)
			return false;
	return true;
}

static double mean_depth(const struct scene_mesh *mesh, struct vec forward)
{
	double sum = 0;

	for (unsigned int i = 0; i < mesh->vertex_count; i++) {
		double depth = vec_dot(vec_from(mesh->vertices[i].position), forward);

		if (isfinite(depth))
			sum += depth;
	}
	return sum / mesh->vertex_count;
}

/* Opaque meshes in the file's order, then the others from back to front. */
static int compare_meshes(const void *left, const void *right)
{
	const struct scene_mesh *a = left, *b = right;

	if (a->blend != b->blend)
		return a->blend - b->blend;
	return (a->order > b->order) - (a->order < b->order);
}

static void prepare_meshes(struct scene *scene, bool unlit)
{
	for (unsigned int i = 0; i < scene->mesh_count; i++) {
		struct scene_mesh *mesh = &scene->meshes[i];

		if (!unlit)
			light_mesh(mesh, scene->light);
		mesh->white = is_white(mesh);
		if (mesh->blend)
			mesh->order = -mean_depth(mesh, scene->forward);
	}
	qsort(scene->meshes, scene->mesh_count, sizeof(*scene->meshes), compare_meshes);
}

int scene_load(struct scene *scene, const struct options *options)
{
	struct loader loader = { .scene = scene, .options = options };
	struct aiMatrix4x4 identity;
	int status;

	*scene = (struct scene){ };
	status = import_model(options->model, &loader.source);
	if (status)
		return status;

	loader.materials = xcalloc(loader.source->mNumMaterials, sizeof(*loader.materials));
	scene->textures = xcalloc(loader.source->mNumMaterials, sizeof(*scene->textures));
	aiIdentityMatrix4(&identity);
	if (loader.source->mRootNode && loader.source->mNumMaterials) {
		status = check_size(&loader, loader.source->mRootNode);
		if (!status)
			add_node(&loader, loader.source->mRootNode, &identity);
	}
	free(loader.materials);
	aiReleaseImport(loader.source);

	if (!status && !scene->triangle_count)
		status = fail("%s: the model has no triangles", options->model);
	if (!status)
		status = camera_place(scene, options);
	if (!status)
		prepare_meshes(scene, options->unlit);
	return status;
}

void scene_free(struct scene *scene)
{
	for (unsigned int i = 0; i < scene->mesh_count; i++) {
		free(scene->meshes[i].vertices);
		free(scene->meshes[i].normals);
		free(scene->meshes[i].indices);
	}
	for (unsigned int i = 0; i < scene->texture_count; i++) {
		free(scene->textures[i].image.pixels);
		free(scene->textures[i].key);
	}
	free(scene->meshes);
	free(scene->textures);
}
