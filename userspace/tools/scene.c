// SPDX-License-Identifier: MIT
/* From assimp's tree of nodes to a list of batches that are ready to draw. */
#include <string.h>

#include <assimp/cimport.h>
#include <assimp/scene.h>

#include "diagnose.h"
#include "model.h"
#include "shape.h"
#include "warnings.h"

/* Instancing lets a small file ask for any amount. */
#define MAX_SCENE		(1U << 24)

#define AMBIENT			0.45

struct loader {
	struct scene *scene;
	const struct options *options;
	struct model model;
	struct material *materials;
	struct shape *shapes;	/* one for each of assimp's meshes */
	unsigned int mesh_room;
	unsigned int vertex_count;
	unsigned int face_count;
};

static uint8_t to_byte(float value)
{
	return lrintf(fminf(fmaxf(value, 0), 1) * 255);
}

static const struct aiVector3D *uv_of(const struct aiMesh *mesh, const struct material *material)
{
	return mesh->mTextureCoords[material->uv_channel] ?: mesh->mTextureCoords[0];
}

static void copy_geometry(struct scene_mesh *mesh, const struct shape *from,
			  const struct aiMatrix4x4 *transform)
{
	struct aiMatrix3x3 normal_transform;

	aiMatrix3FromMatrix4(&normal_transform, transform);
	aiMatrix3Inverse(&normal_transform);
	aiTransposeMatrix3(&normal_transform);

	mesh->index_count = from->index_count;
	mesh->indices = xcalloc(mesh->index_count, sizeof(*mesh->indices));
	memcpy(mesh->indices, from->indices, mesh->index_count * sizeof(*mesh->indices));

	mesh->vertex_count = from->vertex_count;
	mesh->vertices = xcalloc(mesh->vertex_count, sizeof(*mesh->vertices));
	mesh->normals = xcalloc(mesh->vertex_count, sizeof(*mesh->normals));
	for (unsigned int i = 0; i < mesh->vertex_count; i++) {
		struct aiVector3D v = from->vertices[i].position;

		aiTransformVecByMatrix4(&v, transform);
		memcpy(mesh->vertices[i].position, (float[]){ v.x, v.y, v.z, 1 }, sizeof(float[4]));
		v = from->vertices[i].normal;
		aiTransformVecByMatrix3(&v, &normal_transform);
		memcpy(mesh->normals[i], (float[]){ v.x, v.y, v.z }, sizeof(float[3]));
	}
}

static void copy_surface(const struct loader *loader, struct scene_mesh *mesh,
			 const struct shape *from, const struct material *material)
{
	const struct placement *placement = &material->placement;
	bool tinted = loader->options->tint_levels;

	memcpy(mesh->wrap, material->wrap, sizeof(mesh->wrap));
	mesh->depth_write = true;

	for (unsigned int i = 0; i < mesh->vertex_count; i++) {
		struct mipless_vertex *vertex = &mesh->vertices[i];
		const float *color = from->vertices[i].color, *uv = from->vertices[i].uv;

		for (unsigned int k = 0; k < 4; k++)
			vertex->color[k] = to_byte(color[k] * material->color[k]);
		if (vertex->color[3] != 255)
			mesh->depth_write = false;
		if (mesh->texture < 0)
			continue;
		for (unsigned int k = 0; k < 2; k++)
			vertex->texcoord[k] = uv[k] * placement->scale[k] + placement->offset[k];
		if (tinted)
			memset(vertex->color, 255, 3);
	}

	mesh->blend = !mesh->depth_write || (mesh->texture >= 0 && !tinted &&
					     loader->scene->textures[mesh->texture].has_alpha);
}

static void add_mesh(struct loader *loader, unsigned int index, const struct aiMatrix4x4 *transform)
{
	const struct aiMesh *source = loader->model.source->mMeshes[index];
	const struct material *material = &loader->materials[source->mMaterialIndex];
	const struct shape *from = &loader->shapes[index];
	struct scene *scene = loader->scene;
	struct scene_mesh *mesh;

	if (!from->index_count)
		return;

	if (scene->mesh_count == loader->mesh_room) {
		loader->mesh_room = 2 * loader->mesh_room + 1;
		scene->meshes = xreallocarray(scene->meshes, loader->mesh_room, sizeof(*mesh));
	}
	mesh = &scene->meshes[scene->mesh_count];
	*mesh = (struct scene_mesh){ .order = scene->mesh_count++ };
	mesh->texture = uv_of(source, material) ? material->texture : -1;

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
		add_mesh(loader, node->mMeshes[i], &transform);
	for (unsigned int i = 0; i < node->mNumChildren; i++)
		add_node(loader, node->mChildren[i], &transform);
}

static int build_shape(struct loader *loader, unsigned int index)
{
	const struct aiMesh *mesh = loader->model.source->mMeshes[index];
	struct material *material = &loader->materials[mesh->mMaterialIndex];
	struct shape *shape = &loader->shapes[index];
	uint64_t triangles = count_triangles(mesh);

	if (triangles && triangles <= MIPLESS_MAX_MESH) {
		if (!material->loaded)
			material_load(material, loader->scene, &loader->model,
				      mesh->mMaterialIndex);
		if (material->texture >= 0 && !uv_of(mesh, material))
			warn_later("%s: a mesh has no texture coordinates, so it has no texture",
				   loader->model.path);
		shape_build(shape, mesh, uv_of(mesh, material));
	}
	if (triangles > MIPLESS_MAX_MESH || shape->vertex_count > MIPLESS_MAX_MESH)
		return fail("%s: a mesh has more than %u vertices or triangles", loader->model.path,
			    MIPLESS_MAX_MESH);
	return 0;
}

/* Before any instance is copied, so that a refusal costs little memory. */
static int build_shapes(struct loader *loader, const struct aiNode *node)
{
	const char *model = loader->model.path;
	int status = 0;

	for (unsigned int i = 0; i < node->mNumMeshes; i++) {
		const struct shape *shape = &loader->shapes[node->mMeshes[i]];

		if (!shape->indices && build_shape(loader, node->mMeshes[i]))
			return EXIT_FAILURE;
		loader->vertex_count += shape->vertex_count;
		loader->face_count += shape->index_count / 3;
		if (loader->vertex_count > MAX_SCENE || loader->face_count > MAX_SCENE)
			return fail("%s: the model has more than %u vertices or triangles", model,
				    MAX_SCENE);
	}
	for (unsigned int i = 0; i < node->mNumChildren && !status; i++)
		status = build_shapes(loader, node->mChildren[i]);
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

static int add_model(struct loader *loader)
{
	const struct aiScene *source = loader->model.source;
	struct scene *scene = loader->scene;
	struct aiMatrix4x4 identity;
	int status;

	loader->materials = xcalloc(source->mNumMaterials, sizeof(*loader->materials));
	loader->shapes = xcalloc(source->mNumMeshes, sizeof(*loader->shapes));
	scene->textures = xcalloc(source->mNumMaterials, sizeof(*scene->textures));
	aiIdentityMatrix4(&identity);
	status = build_shapes(loader, source->mRootNode);
	if (!status)
		add_node(loader, source->mRootNode, &identity);
	if (!status && !scene->triangle_count)
		status = diagnose_no_triangles(loader->model.path, source, NULL);

	for (unsigned int i = 0; i < source->mNumMeshes; i++)
		shape_free(&loader->shapes[i]);
	free(loader->shapes);
	free(loader->materials);
	return status;
}

int scene_load(struct scene *scene, const struct options *options)
{
	struct loader loader = { .scene = scene, .options = options };
	int status;

	*scene = (struct scene){ };
	status = import_model(&loader.model, options->model) ?: add_model(&loader);
	model_free(&loader.model);
	if (!status)
		status = camera_place(scene, options);
	if (!status)
		prepare_meshes(scene, options->unlit);
	warnings_end(!status);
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
