// SPDX-License-Identifier: MIT

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/stream.h"

#define SIDE		64
#define OUTCOMES	25
#define CLIENTS		8

static struct surface square(int fd, u32 domain)
{
	return surface_create(fd, SIDE, SIDE, domain);
}

struct rewriter {
	_Atomic u32 *word;
	u32 difference;
	atomic_bool stop;
};

static void *rewrite(void *data)
{
	struct rewriter *rewriter = data;

	while (!rewriter->stop) {
		*rewriter->word ^= rewriter->difference;
		usleep(100);
	}

	return NULL;
}

/* The target's address keeps changing to that of the next buffer, and back. */
static void rewritten_stream(void)
{
	struct surface target = square(open_render(0), MIPLESS_DOMAIN_COLOR), liar = target;
	struct surface victim = square(open_render(0), MIPLESS_DOMAIN_COLOR);
	static struct rewriter rewriter = { .difference = SIDE * SIDE * 2 };
	u32 at = 0, accepted = 0, refused = 0, good[1024];
	struct stream *stream;
	pthread_t thread;

	fill(&target, BLUE);
	fill(&victim, GREEN);
	stream = stream_fill(&target, RED);
	memcpy(good, stream->words, sizeof(good));
	liar.offset = rewriter.difference;
	stream = stream_fill(&liar, RED);
	while (at < stream->length && stream->words[at] == good[at])
		at++;
	igt_assert(at < stream->length);
	rewriter.word = (_Atomic u32 *)&stream->words[at];
	rewriter.difference = stream->words[at] ^ good[at];

	igt_assert_eq(pthread_create(&thread, NULL, rewrite, &rewriter), 0);
	while (accepted < OUTCOMES || refused < OUTCOMES) {
		int ret = try_submit(stream);

		igt_assert_f(!ret || ret == -EACCES, "got %d\n", ret);
		accepted += !ret;
		refused += !!ret;
	}
	expect_color(&target, whole(&target), RED);
	rewriter.stop = true;
	igt_assert_eq(pthread_join(thread, NULL), 0);

	expect_color(&victim, whole(&victim), GREEN);
	igt_assert_eq(get_param(target.fd, MIPLESS_PARAM_FAILED_JOBS), 0);
}

struct scene {
	struct surface target, texture, depth;
};

static struct scene scene_create(void)
{
	int fd = open_render(0);

	return (struct scene) {
		square(fd, MIPLESS_DOMAIN_COLOR), square(fd, MIPLESS_DOMAIN_TEXTURE0),
		square(fd, MIPLESS_DOMAIN_DEPTH),
	};
}

static struct stream *scene_stream(const struct scene *scene, u16 z)
{
	struct stream *stream = stream_begin(scene->target.fd);

	stream_draw(stream, &(struct draw) { &scene->target, whole(&scene->target),
		    .texture = &scene->texture, .depth = &scene->depth, .z = z });
	return stream;
}

static struct scene draw_secret(void)
{
	struct scene scene = scene_create();

	paint_pattern(&scene.texture, 3);
	submit(scene_stream(&scene, 30000));
	expect_pattern(&scene.target, 3);

	return scene;
}

/* New buffers take the place of freed ones, and neither the chip nor the CPU sees what was. */
static void freed_memory(void)
{
	struct stream *stream;
	struct scene scene;

	draw_secret();
	close_all();

	scene = scene_create();
	stream = stream_begin(scene.target.fd);
	stream_draw(stream, &(struct draw) { &scene.target, { 0, 0, SIDE, 1 }, .color = RED });
	submit(stream);
	expect_color(&scene.target, (struct rect) { 0, 1, SIDE, SIDE - 1 }, 0);

	/* Old depths would keep the white, and old texels would replace it with the pattern. */
	fill(&scene.target, WHITE);
	submit(scene_stream(&scene, 1000));
	expect_color(&scene.target, whole(&scene.target), 0);
	expect_color(&scene.texture, whole(&scene.texture), 0);
}

/* The chip's registers still point at one client's buffers when another's stream begins. */
static void leftover_state(void)
{
	struct scene secret = draw_secret(), spy = scene_create();
	struct stream *stream = scene_stream(&spy, 40000);
	u32 skipped, refused = 0;

	/* Each tail of a draw, with no buffer: one that drew would use those addresses. */
	for (skipped = 0; skipped < stream->length; skipped++) {
		struct drm_mipless_submit args = {
			.stream = (uintptr_t)&stream->words[skipped],
			.stream_size = (stream->length - skipped) * 4,
		};
		int ret = try_ioctl(stream->fd, DRM_IOCTL_MIPLESS_SUBMIT, &args);

		igt_assert_f(!ret || ret == -EINVAL || ret == -EACCES, "got %d\n", ret);
		refused += !!ret;
	}
	igt_assert(refused);

	fill(&spy.target, RED);
	expect_color(&spy.target, whole(&spy.target), RED);
	expect_pattern(&secret.target, 3);
	expect_pattern(&secret.texture, 3);
	igt_assert_eq(get_param(spy.target.fd, MIPLESS_PARAM_FAILED_JOBS), 0);
}

/* Each has a quarter of the card's worth of textures, and draws them all twice. */
static void crowded_client(u32 seed, int gate)
{
	int fd = open_render(0);
	struct surface target = surface_create(fd, 256, 256, MIPLESS_DOMAIN_COLOR);
	u32 i, count = domain_size(fd, MIPLESS_DOMAIN_TEXTURE0) / 4 / (256 * 256 * 2);
	struct surface *textures = calloc(count, sizeof(*textures));
	char byte;

	igt_assert(count && textures);
	for (i = 0; i < count; i++) {
		textures[i] = surface_create(fd, 256, 256, MIPLESS_DOMAIN_TEXTURE0);
		paint_pattern(&textures[i], seed + i);
	}
	for (i = 0; i < 2 * count; i++) {
		blit(&target, &textures[i % count]);
		expect_pattern(&target, seed + i % count);
		/* None goes on, and frees its buffers, until all have drawn theirs once. */
		if (i == count - 1) {
			igt_assert_eq(write(gate, "", 1), 1);
			igt_assert_eq(read(gate, &byte, 1), 1);
		}
	}
	igt_assert_eq(get_param(fd, MIPLESS_PARAM_FAILED_JOBS), 0);
	free(textures);
}

static void eight_clients(void)
{
	int fd = open_render(0), gate[2];
	unsigned long evictions = counter(fd, "memory", "evictions");
	char bytes[CLIENTS];
	u32 i;

	igt_assert_eq(socketpair(AF_UNIX, SOCK_STREAM, 0, gate), 0);
	for (i = 0; i < CLIENTS; i++) {
		if (__igt_fork()) {
			crowded_client(i * 1000, gate[1]);
			exit(0);
		}
	}
	igt_assert_eq(recv(gate[0], bytes, CLIENTS, MSG_WAITALL), CLIENTS);
	igt_assert_eq(write(gate[0], bytes, CLIENTS), CLIENTS);
	igt_waitchildren();
	close(gate[0]);
	close(gate[1]);
	igt_assert(counter(fd, "memory", "evictions") - evictions >= CLIENTS);
}

const struct subtest subtests[] = {
	{ "rewritten-stream", rewritten_stream },
	{ "freed-memory", freed_memory },
	{ "leftover-state", leftover_state },
	{ "eight-clients", eight_clients },
	{ 0 }
};
