// SPDX-License-Identifier: MIT

#include <stdlib.h>

#include "device.h"
#include "error.h"

static const struct chip *const chips[] = {
	&chip_virge,
	&chip_g100,
	&chip_rage2c,
	&chip_ragepro,
	&chip_voodoo,
	&chip_r100,
	&chip_r200,
	&chip_glint500tx,
};

static const char *const simd_names[SIMD_COUNT] = { "generic", "sse2", "avx2" };

const char *mipless_chip_name(unsigned int index)
{
	return index < ARRAY_SIZE(chips) ? chips[index]->name : NULL;
}

static enum simd best_simd(void)
{
#if defined(__i386__) || defined(__x86_64__)
	if (__builtin_cpu_supports("avx2"))
		return SIMD_AVX2;
	if (__builtin_cpu_supports("sse2"))
		return SIMD_SSE2;
#endif
	return SIMD_GENERIC;
}

static int choose_simd(struct mipless_device *device)
{
	const char *wanted = getenv("MIPLESS_SIMD");
	enum simd best = best_simd();

	for (enum simd simd = SIMD_GENERIC; simd <= best; simd++) {
		device->simd = simd;
		device->info.simd = simd_names[simd];
		if (wanted && !strcmp(wanted, simd_names[simd]))
			return 0;
	}
	if (!wanted || !*wanted)
		return 0;

	return fail(-EINVAL, "MIPLESS_SIMD is %s, and this processor runs generic to %s", wanted,
		    simd_names[best]);
}

static int identify(struct mipless_device *device)
{
	struct winsys *ws = device->ws;
	u64 id = 0, pci_id = 0, features = 0, memory = 0;
	int ret;

	ret = ws->ops->get_param(ws, MIPLESS_PARAM_CHIP, 0, &id) ?:
	      ws->ops->get_param(ws, MIPLESS_PARAM_PCI_ID, 0, &pci_id) ?:
	      ws->ops->get_param(ws, MIPLESS_PARAM_FEATURES, 0, &features) ?:
	      ws->ops->get_param(ws, MIPLESS_PARAM_MEMORY_SIZE, 0, &memory);
	for (u32 domain = 0; domain < BO_DOMAINS && !ret; domain++) {
		u64 size = 0;

		ret = ws->ops->get_param(ws, MIPLESS_PARAM_DOMAIN_SIZE, domain, &size);
		device->domain_sizes[domain] = size;
	}
	if (ret)
		return ret;

	device->info.fd = ws->fd;
	device->info.pci_id = pci_id;
	device->info.memory_size = memory;
	device->info.dma = features & MIPLESS_FEATURE_DMA;
	device->info.irq = features & MIPLESS_FEATURE_IRQ;

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
		if (chips[i]->id == id)
			device->chip = chips[i];
	if (!device->chip)
		return fail(-ENODEV, "this library is too old for the card %08x", (u32)pci_id);

	device->chip_state = calloc(1, device->chip->state_size);
	if (!device->chip_state)
		return fail_memory();
	device->stream.memory_of = device->chip->memory_of;
	device_describe(device);

	return 0;
}

/* Takes @ws over, even on failure. */
static int device_create(struct winsys *ws, struct mipless_device **device)
{
	struct mipless_device *new = calloc(1, sizeof(*new));
	int ret;

	if (!new) {
		ws->ops->destroy(ws);
		return fail_memory();
	}
	new->ws = ws;
	stream_init(&new->stream, ws, &new->stats);

	ret = choose_simd(new) ?: identify(new) ?: new->chip->probe(new);
	if (ret) {
		mipless_device_close(new);
		return ret;
	}
	mipless_device_reset_stats(new);
	*device = new;

	return 0;
}

int mipless_device_open(const char *node, struct mipless_device **device)
{
	struct winsys *ws;

	return winsys_drm_open(node, &ws) ?: device_create(ws, device);
}

int mipless_device_from_fd(int fd, struct mipless_device **device)
{
	struct winsys *ws;

	return winsys_drm_from_fd(fd, &ws) ?: device_create(ws, device);
}

int mipless_device_simulate(const char *chip, unsigned int flags, struct mipless_device **device)
{
	struct winsys *ws;
	int ret;

	if (flags & ~MIPLESS_SIM_NO_MODEL)
		return fail(-EINVAL, "unknown simulator flags %#x", flags);

	ret = winsys_sim_create(chip, &ws) ?: device_create(ws, device);
	if (!ret && flags & MIPLESS_SIM_NO_MODEL) {
		ws->ops->discard(ws);
		(*device)->no_model = true;
	}

	return ret;
}

void mipless_device_close(struct mipless_device *device)
{
	if (!device)
		return;

	stream_flush(&device->stream);
	device->ws->ops->destroy(device->ws);
	free(device->draw.vertices);
	free(device->draw.triangles);
	free(device->draw.written);
	free(device->draw.repeats);
	free(device->draw.keys);
	free(device->chip_state);
	free(device);
}

int mipless_flush(struct mipless_device *device)
{
	stream_flush(&device->stream);

	return stream_take_error(&device->stream);
}

int mipless_finish(struct mipless_device *device)
{
	return mipless_flush(device) ?: device->ws->ops->finish(device->ws);
}

const struct mipless_info *mipless_device_info(const struct mipless_device *device)
{
	return &device->info;
}

const struct mipless_stats *mipless_device_stats(const struct mipless_device *device)
{
	return &device->stats;
}

void mipless_device_reset_stats(struct mipless_device *device)
{
	memset(&device->stats, 0, sizeof(device->stats));
}
