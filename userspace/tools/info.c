// SPDX-License-Identifier: MIT
#include "tool.h"

void print_identity(const struct mipless_info *info)
{
	printf("chip:        %s (%s)%s\n", info->chip, info->name,
	       info->fd < 0 ? ", simulated" : "");
	printf("PCI id:      %04x:%04x\n", info->pci_id >> 16, info->pci_id & 0xffff);
	printf("memory:      %u KiB\n", info->memory_size / 1024);
	printf("submission:  %s\n", info->dma ? "DMA" : "programmed I/O");
	printf("fences:      %s\n", info->irq ? "interrupt" : "polled");
	printf("quirks:      %s\n", info->quirks && *info->quirks ? info->quirks : "none");
	printf("CPU path:    %s\n", info->simd);
}

static void print_table(const char *title, const char *const *names, const char *const *phrases,
			unsigned int count)
{
	printf("\n%s:\n", title);
	for (unsigned int i = 0; i < count; i++)
		printf("  %-10s %s\n", names[i], phrases[i]);
}

int command_info(struct mipless_device *device, const struct options *options)
{
	static const char *const type_names[] = { "2D", "1D", "3D", "cube" };
	const struct mipless_info *info = mipless_device_info(device);
	const char *lod_names[MIPLESS_LOD_COUNT];

	for (unsigned int i = 0; i < MIPLESS_LOD_COUNT; i++)
		lod_names[i] = mipless_lod_name(i);

	print_identity(info);
	printf("pictures:    up to %ux%u, %s\n", info->max_target_size, info->max_target_size,
	       info->true_color ? "high or true colour" : "high colour");
	printf("textures:    up to %ux%u on the chip, %ux%u in the library\n",
	       info->max_texture_size, info->max_texture_size, MIPLESS_MAX_TEXTURE_SIZE,
	       MIPLESS_MAX_TEXTURE_SIZE);

	print_table("strategies (--lod)", lod_names, info->lod, MIPLESS_LOD_COUNT);
	print_table("mip filters (--mip)", mip_names, info->mip, MIPLESS_MIP_COUNT);
	print_table("anisotropy (--aniso-method)", aniso_names, info->aniso,
		    ARRAY_SIZE(info->aniso));
	print_table("texture types (the silicon; what mipless adds)", type_names,
		    info->texture_types, ARRAY_SIZE(type_names));
	return 0;
}
