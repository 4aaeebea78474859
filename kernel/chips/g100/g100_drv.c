// SPDX-License-Identifier: MIT
/* Finding a G100 in any state, and bringing up its clocks and memory. */

#include <linux/delay.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>

#include "g100_drv.h"

#define G100_MEMORY_STEP	SZ_2M
#define G100_MEMORY_WAIT_US	200
#define G100_VREF_WAIT_MS	100

/* What matroxfb gives a board that it knows nothing about, with a clock of 131 MHz. */
#define G100_DEFAULT_TIMING	0x01250a21
static const struct g100_board g100_default_board = {
	.option = 0x000790a9,
	.option2 = 0x00000007,
	.pll = { 6, 33, 0x08 },
};

static u32 g100_option(struct mipless_device *mdev)
{
	u32 option;

	pci_read_config_dword(mipless_pci(mdev), G100_OPTION, &option);
	return option;
}

/* Only firmware or a driver moves the chip off the bus's clock. */
static bool g100_is_set_up(struct mipless_device *mdev)
{
	return FIELD_GET(G100_OPTION_CLOCK, g100_option(mdev)) == G100_CLOCK_PLL;
}

static void g100_remember_board(struct mipless_device *mdev)
{
	struct g100 *g100 = to_g100(mdev);
	unsigned int i;

	if (!g100_is_set_up(mdev)) {
		g100->board = g100_default_board;
		g100->board.option |= g100_option(mdev) & G100_OPTION_STRAPS;
		return;
	}

	g100->board.option = g100_option(mdev);
	pci_read_config_dword(mipless_pci(mdev), G100_OPTION2, &g100->board.option2);
	for (i = 0; i < G100_PLL_STATUS; i++)
		g100->board.pll[i] = g100_dac_read(g100, G100_X_SYSTEM_PLL + i);
}

/* The clock must be off while it changes, and any other access then locks up the bus. */
static void g100_switch_clock(struct pci_dev *pdev, u32 from, u32 to)
{
	pci_write_config_dword(pdev, G100_OPTION, from | G100_OPTION_CLOCK_OFF);
	pci_write_config_dword(pdev, G100_OPTION, to | G100_OPTION_CLOCK_OFF);
	pci_write_config_dword(pdev, G100_OPTION, to);
}

static int g100_set_up_board(struct mipless_device *mdev)
{
	struct pci_dev *pdev = mipless_pci(mdev);
	struct g100 *g100 = to_g100(mdev);
	u32 fast = g100->board.option & ~G100_OPTION_REFRESH;
	u32 slow = fast & ~G100_OPTION_CLOCK;

	g100_dac_write(g100, G100_X_VREF, G100_VREF_INTERNAL);
	msleep(G100_VREF_WAIT_MS);

	g100_switch_clock(pdev, g100_option(mdev), slow);
	if (g100_load_pll(g100, G100_X_SYSTEM_PLL, g100->board.pll))
		return dev_err_probe(&pdev->dev, -EIO, "the memory clock does not lock\n");
	g100_switch_clock(pdev, slow, fast);

	mipless_vga_screen(&g100->vga, false);
	g100_write(g100, G100_MEMORY_TIMING, G100_DEFAULT_TIMING);
	fsleep(G100_MEMORY_WAIT_US);
	/* The mask has no power-on value. Writing it upsets SDRAM, which the reset cures. */
	g100_write(g100, G100_PLANE_MASK, U32_MAX);
	g100_write(g100, G100_MACCESS, G100_MACCESS_MEMORY_RESET);
	fsleep(G100_MEMORY_WAIT_US);
	g100_write(g100, G100_MACCESS, G100_MACCESS_MEMORY_RESET | G100_MACCESS_JEDEC);
	fsleep(G100_MEMORY_WAIT_US);
	pci_write_config_dword(pdev, G100_OPTION2, g100->board.option2);
	pci_write_config_dword(pdev, G100_OPTION, g100->board.option);

	return 0;
}

static int g100_start(struct mipless_device *mdev)
{
	int ret;

	to_g100(mdev)->has_irq = mdev->features & MIPLESS_FEATURE_IRQ;
	g100_enable_irqs(to_g100(mdev), U32_MAX, 0);
	ret = g100_engine_reset(mdev);
	if (ret)
		return dev_err_probe(mdev->drm.dev, ret, "the engine does not come out of reset\n");

	if (!g100_is_set_up(mdev)) {
		ret = g100_set_up_board(mdev);
		if (ret)
			return ret;
	}
	g100_display_start(mdev);

	return 0;
}

static void g100_stop(struct mipless_device *mdev)
{
	g100_enable_irqs(to_g100(mdev), U32_MAX, 0);
	g100_engine_reset(mdev);
	g100_display_funcs.disable(mdev);
}

/* No register gives the size. Writing downwards lets memory that repeats show itself. */
static u32 g100_memory_size(struct g100 *g100)
{
	void __iomem *memory = ioremap(g100->vram.phys, G100_MAX_MEMORY);
	u32 size;

	if (!memory)
		return 0;

	for (size = G100_MAX_MEMORY; size; size -= G100_MEMORY_STEP)
		writel(~size, memory + size - sizeof(u32));
	writeb(0, g100->mmio + G100_CACHEFLUSH);
	while (size < G100_MAX_MEMORY &&
	       readl(memory + size + G100_MEMORY_STEP - sizeof(u32)) == ~(size + G100_MEMORY_STEP))
		size += G100_MEMORY_STEP;
	iounmap(memory);

	return size;
}

static int g100_probe(struct mipless_device *mdev)
{
	struct pci_dev *pdev = mipless_pci(mdev);
	struct device *dev = &pdev->dev;
	struct g100 *g100;
	int ret;

	if (pci_resource_len(pdev, G100_BAR_MEMORY) < G100_MAX_MEMORY ||
	    pci_resource_len(pdev, G100_BAR_MMIO) < G100_MMIO_SIZE)
		return dev_err_probe(dev, -ENODEV, "the card's BARs are too small\n");

	g100 = drmm_kzalloc(&mdev->drm, sizeof(*g100), GFP_KERNEL);
	if (!g100)
		return -ENOMEM;

	g100->vram.name = "vram";
	g100->vram.phys = pci_resource_start(pdev, G100_BAR_MEMORY);
	ret = mipless_request_region(mdev, g100->vram.phys, G100_MAX_MEMORY);
	if (ret)
		return ret;

	g100->mmio = devm_ioremap_resource(dev, &pdev->resource[G100_BAR_MMIO]);
	if (IS_ERR(g100->mmio))
		return PTR_ERR(g100->mmio);

	mdev->chip_data = g100;
	spin_lock_init(&g100->lock);
	mipless_vga_init(&g100->vga, g100->mmio + G100_MMIO_VGA);
	g100->vga.palette_read = g100->mmio + G100_DAC_READ_INDEX;
	g100->vga.palette_write = g100->mmio + G100_DAC_INDEX;
	g100->vga.palette_data = g100->mmio + G100_DAC_PALETTE;

	ret = g100_console_save(mdev);
	if (ret)
		return ret;

	/* Memory cannot be sized before it runs. */
	g100_remember_board(mdev);
	ret = g100_start(mdev);
	if (ret)
		return ret;

	g100->vram.size = g100_memory_size(g100);
	if (!g100->vram.size)
		return dev_err_probe(dev, -ENODEV, "the card's memory does not answer\n");

	return mipless_memory_add(mdev, &g100->vram, MIPLESS_ALL_DOMAINS) ?:
	       g100_engine_init(mdev);
}

static const struct mipless_chip_funcs g100_funcs = {
	.probe = g100_probe,
	.start = g100_start,
	.stop = g100_stop,
	.ack = g100_ack,
	.engine = &g100_engine_funcs,
	.display = &g100_display_funcs,
};

static const u32 g100_formats[] = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB1555, DRM_FORMAT_XRGB8888 };

const struct mipless_chip mipless_g100 = {
	.name = "Matrox G100",
	.family = MIPLESS_CHIP_G100,
	.funcs = &g100_funcs,
	.checker = &mipless_g100_checker,
	.formats = g100_formats,
	.format_count = ARRAY_SIZE(g100_formats),
	.max_clock = 135000,
	.max_pitch = 1023 * 16,
	.pitch_align = 16,
	.start_align = 8,
};
