// SPDX-License-Identifier: MIT
/* Finding a ViRGE in any state, and bringing it to a known one. */

#include <linux/delay.h>
#include <linux/vgaarb.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>

#include "virge_drv.h"

static const struct {
	u16 port;
	u8 index;
} virge_board_regs[VIRGE_BOARD_REGS] = {
	{ VGA_SEQ_I, VIRGE_SR_MCLK_NR },
	{ VGA_SEQ_I, VIRGE_SR_MCLK_M },
	{ VGA_CRT_IC, VIRGE_CR_CONFIG1 },
	{ VGA_CRT_IC, VIRGE_CR_CONFIG2 },
	{ VGA_CRT_IC, VIRGE_CR_CONFIG3 },
	/* These two have a bit of memory timing each. */
	{ VGA_SEQ_I, VIRGE_SR_CLOCK },
	{ VGA_CRT_IC, VIRGE_CR_LINEAR },
};

static u32 virge_325_memory_size(struct mipless_vga *vga)
{
	static const u32 sizes[8] = { [0] = SZ_4M, [4] = SZ_2M, [6] = SZ_1M };

	return sizes[FIELD_GET(VIRGE_CR_CONFIG1_SIZE, mipless_cr_read(vga, VIRGE_CR_CONFIG1))];
}

/* Some of a VX's memory may be of a kind that the CRTC cannot read. It is left unused. */
static u32 virge_vx_memory_size(struct mipless_vga *vga)
{
	static const u32 hidden_sizes[4] = { [1] = SZ_4M, [2] = SZ_2M };
	u8 config1 = mipless_cr_read(vga, VIRGE_CR_CONFIG1);
	u8 config2 = mipless_cr_read(vga, VIRGE_CR_CONFIG2);
	u32 size = (FIELD_GET(VIRGE_CR_CONFIG1_VX_SIZE, config1) + 1) * SZ_2M;

	return size - min(size, hidden_sizes[FIELD_GET(VIRGE_CR_CONFIG2_VX_HIDDEN, config2)]);
}

/* Of a Trio3D/2X's 8 MiB the CRTC reaches only half. The rest is left unused. */
static u32 virge_gx2_memory_size(struct mipless_vga *vga)
{
	return mipless_cr_read(vga, VIRGE_CR_CONFIG1) & VIRGE_CR_CONFIG1_GX2_2M ? SZ_2M : SZ_4M;
}

/* The display FIFO's share of memory cycles, as s3fb sets it. */
static void virge_325_start_fifo(struct mipless_vga *vga)
{
	mipless_cr_write(vga, VIRGE_CR_COMPAT3, VIRGE_CR_COMPAT3_FETCH);
	mipless_cr_write(vga, VIRGE_CR_FIFO_M, 0x18);
	mipless_cr_write(vga, VIRGE_CR_FIFO_N, 0xff);
	mipless_cr_write(vga, VIRGE_CR_FIFO_L_HIGH, 0xff);
	mipless_cr_write(vga, VIRGE_CR_FIFO_L_LOW, 0xff);
}

static void virge_start_16_bits(struct mipless_vga *vga)
{
	mipless_cr_write(vga, VIRGE_CR_PIXEL, FIELD_PREP(VIRGE_CR_PIXEL_BYTES, 1));
	mipless_sr_update(vga, VIRGE_SR_CLOCK, VIRGE_SR_CLOCK_HALF, 0);
	mipless_sr_update(vga, VIRGE_SR_DAC, VIRGE_SR_DAC_DOUBLE, 0);
	mipless_cr_write(vga, VIRGE_CR_ENGINE, VIRGE_CR_ENGINE_ON | VIRGE_CR_ENGINE_DISCONNECT);
}

static void virge_325_start(struct mipless_vga *vga)
{
	virge_325_start_fifo(vga);
	virge_start_16_bits(vga);
}

static void virge_dx_start(struct mipless_vga *vga)
{
	virge_325_start(vga);
	mipless_cr_write(vga, VIRGE_CR_DAC_POWER, VIRGE_CR_DAC_POWER_STEADY);
}

/* Without this colour mode and pause, the screen sometimes stays blank. */
static void virge_vx_prepare_mode(struct mipless_vga *vga)
{
	mipless_cr_write(vga, VIRGE_CR_COLOR, FIELD_PREP(VIRGE_CR_COLOR_MODE, VIRGE_COLOR_565));
	fsleep(10 * USEC_PER_MSEC);
}

static void virge_vx_start(struct mipless_vga *vga)
{
	virge_325_start_fifo(vga);
	mipless_cr_write(vga, VIRGE_CR_PIXEL, 0);
	mipless_cr_write(vga, VIRGE_CR_VX_ENGINE, VIRGE_CR_ENGINE_VX_CR63);
	mipless_cr_write(vga, VIRGE_CR_ENGINE, VIRGE_CR_ENGINE_VX_CR66);
}

static void virge_gx2_start(struct mipless_vga *vga)
{
	mipless_cr_write(vga, VIRGE_CR_COMPAT3, 0);
	mipless_cr_write(vga, VIRGE_CR_VX_ENGINE, VIRGE_CR63_GX2);
	mipless_cr_write(vga, VIRGE_CR_GX2_FIFO, VIRGE_CR_GX2_FIFO_EARLY);
	virge_start_16_bits(vga);
}

#define VIRGE_325_AND_DX \
	.memory_size = virge_325_memory_size, \
	.engine_cr = VIRGE_CR_ENGINE, \
	.column = 4, \
	.color_1555 = VIRGE_COLOR_1555, \
	.color_565 = VIRGE_COLOR_565, \
	.memory_port_regs = VIRGE_MEMORY_PORT_REGS, \
	.vco_min = 135000, \
	.max_shift = 3

static const struct virge_variant virge_325_variant = {
	VIRGE_325_AND_DX,
	.start = virge_325_start,
};

static const struct virge_variant virge_vx_variant = {
	.memory_size = virge_vx_memory_size,
	.start = virge_vx_start,
	.prepare_mode = virge_vx_prepare_mode,
	.memory_port_regs = VIRGE_MEMORY_PORT_REGS,
	.engine_cr = VIRGE_CR_VX_ENGINE,
	.column = 8,
	.color_1555 = VIRGE_COLOR_VX_1555,
	.color_565 = VIRGE_COLOR_VX_565,
	.vco_min = 220000,
	.max_shift = 4,
};

static const struct virge_variant virge_dx_variant = {
	VIRGE_325_AND_DX,
	.start = virge_dx_start,
	.line_fetch = true,
};

#define VIRGE_GX2_AND_TRIO \
	.memory_size = virge_gx2_memory_size, \
	.start = virge_gx2_start, \
	.engine_cr = VIRGE_CR_ENGINE, \
	.column = 8, \
	.color_1555 = VIRGE_COLOR_1555, \
	.color_565 = VIRGE_COLOR_565, \
	.vco_min = 170000, \
	.max_shift = 4, \
	.line_fetch = true, \
	.gx2_pll = true

static const struct virge_variant virge_gx2_variant = {
	VIRGE_GX2_AND_TRIO,
	.ddc_pins = 1,
};

static const struct virge_variant virge_trio3d_2x_variant = {
	VIRGE_GX2_AND_TRIO,
	.ddc_in_crtc = true,
	.never_done = true,
};

/* Returns whether the chip answers through its MMIO window. */
static bool virge_unlock(struct mipless_device *mdev)
{
	struct mipless_vga *vga = &to_virge(mdev)->vga;

	writeb(VIRGE_PORT_WAKE_ON, vga->ports + VIRGE_PORT_WAKE);
	writeb(readb(vga->ports + VGA_MIS_R) | VGA_MIS_COLOR | VGA_MIS_ENB_MEM_ACCESS,
	       vga->ports + VGA_MIS_W);
	mipless_cr_write(vga, VIRGE_CR_UNLOCK1, VIRGE_CR_UNLOCK1_KEY);
	mipless_cr_write(vga, VIRGE_CR_UNLOCK2, VIRGE_CR_UNLOCK2_KEY);
	mipless_sr_write(vga, VIRGE_SR_UNLOCK, VIRGE_SR_UNLOCK_KEY);

	return mipless_cr_read(vga, VIRGE_CR_DEVICE_HIGH) == mipless_pci(mdev)->device >> 8;
}

/* Firmware may have closed the window or moved it. Only the legacy ports can undo that. */
static int virge_open_window(struct pci_dev *pdev)
{
	pci_bus_addr_t base = pci_bus_address(pdev, 0);
	int ret;

	ret = vga_get_uninterruptible(pdev, VGA_RSRC_LEGACY_IO);
	if (ret)
		return ret;

	vga_io_w(VIRGE_PORT_WAKE, VIRGE_PORT_WAKE_ON);
	vga_io_w(VGA_MIS_W, vga_io_r(VGA_MIS_R) | VGA_MIS_COLOR | VGA_MIS_ENB_MEM_ACCESS);
	vga_io_wcrt(VIRGE_CR_UNLOCK1, VIRGE_CR_UNLOCK1_KEY);
	vga_io_wcrt(VIRGE_CR_UNLOCK2, VIRGE_CR_UNLOCK2_KEY);
	vga_io_wcrt(VIRGE_CR_LINEAR_BASE_HIGH, base >> 24);
	vga_io_wcrt(VIRGE_CR_LINEAR_BASE_LOW, base >> 16);
	vga_io_wcrt(VIRGE_CR_MMIO, VIRGE_CR_MMIO_NEW);
	vga_put(pdev, VGA_RSRC_LEGACY_IO);

	return 0;
}

static int virge_wake(struct mipless_device *mdev)
{
	if (virge_unlock(mdev) || (!virge_open_window(mipless_pci(mdev)) && virge_unlock(mdev)))
		return 0;

	return dev_err_probe(mdev->drm.dev, -ENODEV, "the chip's registers do not answer\n");
}

static void virge_stop(struct mipless_device *mdev)
{
	virge_engine_stop(mdev);
	mipless_cr_write(&to_virge(mdev)->vga, VIRGE_CR_COMPAT1, 0);
	virge_display_funcs.disable(mdev);
}

/* Power loss wipes what the BIOS set up, and the BIOS does not run on resume. */
static void virge_restore_board(struct virge *virge)
{
	bool lost = false;
	unsigned int i;

	for (i = 0; i < VIRGE_BOARD_REGS; i++) {
		u16 port = virge_board_regs[i].port;
		u8 index = virge_board_regs[i].index;

		if (mipless_vga_read(&virge->vga, port, index) != virge->board[i]) {
			mipless_vga_update(&virge->vga, port, index, U8_MAX, virge->board[i]);
			lost = true;
		}
	}

	if (lost)
		virge_load_clocks(virge);
}

/* Makes all of video memory linear in BAR 0, with the screen off. */
void virge_open_aperture(struct virge *virge)
{
	u8 window = min(order_base_2(virge->vram.size / SZ_1M) + 1, 3);
	struct mipless_vga *vga = &virge->vga;

	mipless_vga_graphics_mode(vga);
	mipless_cr_write(vga, VIRGE_CR_MEMORY, VIRGE_CR_MEMORY_ENHANCED);

	/* The other bits of these two are the board's memory timing. */
	mipless_cr_update(vga, VIRGE_CR_SYSTEM, VIRGE_CR_SYSTEM_ENGINE_REGS, U8_MAX);
	mipless_cr_update(vga, VIRGE_CR_LINEAR, VIRGE_CR_LINEAR_ON | VIRGE_CR_LINEAR_SIZE,
			  VIRGE_CR_LINEAR_ON | window);
}

/* The aperture is opened first, so that restoring these never closes it. */
static void virge_remember_board(struct virge *virge)
{
	unsigned int i;

	virge_open_aperture(virge);
	for (i = 0; i < VIRGE_BOARD_REGS; i++)
		virge->board[i] = mipless_vga_read(&virge->vga, virge_board_regs[i].port,
						   virge_board_regs[i].index);
	for (i = 0; i < virge->variant->memory_port_regs; i++)
		virge->memory_port[i] = virge_read(virge, VIRGE_MEMORY_PORT + i * sizeof(u32));
}

static int virge_start(struct mipless_device *mdev)
{
	static const u8 settings[][2] = {
		{ VIRGE_CR_COMPAT2, 0 },
		{ VIRGE_CR_TIMING_LOCK, 0 },
		{ VIRGE_CR_MISC1, VIRGE_CR_MISC1_ENHANCED | VIRGE_CR_MISC1_REFRESH },
		{ VIRGE_CR_MODE, 0 },
		{ VIRGE_CR_EXT_MODE, 0 },
		{ VIRGE_CR_CURSOR, 0 },
		{ VIRGE_CR_MMIO, VIRGE_CR_MMIO_NEW },
		{ VIRGE_CR_DAC, 0 },
		{ VIRGE_CR_DELAY, 0 },
		{ VIRGE_CR_COLOR, 0 },
	};
	struct virge *virge = to_virge(mdev);
	struct mipless_vga *vga = &virge->vga;
	unsigned int i;
	int ret;

	ret = virge_wake(mdev);
	if (ret)
		return ret;

	virge_restore_board(virge);
	virge_display_funcs.disable(mdev);
	virge_open_aperture(virge);
	for (i = 0; i < ARRAY_SIZE(settings); i++)
		mipless_cr_write(vga, settings[i][0], settings[i][1]);
	mipless_sr_update(vga, VIRGE_SR_SYNC, VIRGE_SR_SYNC_OVERRIDES, 0);
	virge_ddc_start(virge);
	virge->variant->start(vga);

	ret = virge_engine_start(mdev);
	if (ret)
		return dev_err_probe(mdev->drm.dev, ret, "the engine does not come out of reset\n");

	mipless_cr_write(vga, VIRGE_CR_COMPAT1,
			 mdev->features & MIPLESS_FEATURE_IRQ ? VIRGE_CR_COMPAT1_IRQ : 0);

	return 0;
}

static int virge_probe(struct mipless_device *mdev)
{
	struct pci_dev *pdev = mipless_pci(mdev);
	resource_size_t bar = pci_resource_start(pdev, 0);
	struct device *dev = &pdev->dev;
	struct virge *virge;
	int ret;

	if (pci_resource_len(pdev, 0) < VIRGE_MMIO_OFFSET + VIRGE_MMIO_SIZE)
		return dev_err_probe(dev, -ENODEV, "BAR 0 is too small to hold the registers\n");
	ret = mipless_request_region(mdev, bar, pci_resource_len(pdev, 0));
	if (ret)
		return ret;

	virge = drmm_kzalloc(&mdev->drm, sizeof(*virge), GFP_KERNEL);
	if (!virge)
		return -ENOMEM;

	virge->mmio = devm_ioremap(dev, bar + VIRGE_MMIO_OFFSET, VIRGE_MMIO_SIZE);
	if (!virge->mmio)
		return -ENOMEM;

	mdev->chip_data = virge;
	virge->variant = mdev->chip->variant;
	mipless_vga_init(&virge->vga, virge->mmio + VIRGE_MMIO_VGA);

	ret = virge_wake(mdev);
	if (ret)
		return ret;

	mipless_cr_write(&virge->vga, VIRGE_CR_COMPAT1, 0);
	virge->vram.name = "vram";
	virge->vram.phys = bar;
	virge->vram.size = virge->variant->memory_size(&virge->vga);
	if (!virge->vram.size)
		return dev_err_probe(dev, -ENODEV, "the board reports an unknown memory size\n");

	ret = virge_console_save(mdev);
	if (ret)
		return ret;

	virge_remember_board(virge);

	ret = mipless_memory_add(mdev, &virge->vram, MIPLESS_ALL_DOMAINS);
	if (ret)
		return ret;

	return virge_engine_init(mdev);
}

static const struct mipless_chip_funcs virge_funcs = {
	.probe = virge_probe,
	.start = virge_start,
	.stop = virge_stop,
	.ack = mipless_irq_ack,
	.irq = &virge_irq_funcs,
	.engine = &virge_engine_funcs,
	.display = &virge_display_funcs,
};

/* The 325 and DX show three bytes a pixel only through their streams processor. */
static const u32 virge_formats[] = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB1555 };
static const u32 virge_vx_formats[] = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB1555, DRM_FORMAT_RGB888 };

#define VIRGE_CHIP \
	.family = MIPLESS_CHIP_VIRGE, \
	.funcs = &virge_funcs, \
	.checker = &mipless_virge_checker, \
	.max_pitch = 1023 * 8, \
	.pitch_align = 8, \
	.start_align = 4

const struct mipless_chip mipless_virge_325 = {
	VIRGE_CHIP,
	.name = "S3 ViRGE",
	.variant = &virge_325_variant,
	.formats = virge_formats,
	.format_count = ARRAY_SIZE(virge_formats),
	.max_clock = 80000,
};

const struct mipless_chip mipless_virge_vx = {
	VIRGE_CHIP,
	.name = "S3 ViRGE/VX",
	.variant = &virge_vx_variant,
	.formats = virge_vx_formats,
	.format_count = ARRAY_SIZE(virge_vx_formats),
	.max_clock = 110000,
};

const struct mipless_chip mipless_virge_dx = {
	VIRGE_CHIP,
	.name = "S3 ViRGE/DX or GX",
	.variant = &virge_dx_variant,
	.formats = virge_formats,
	.format_count = ARRAY_SIZE(virge_formats),
	.max_clock = 110000,
};

const struct mipless_chip mipless_virge_gx2 = {
	VIRGE_CHIP,
	.name = "S3 ViRGE/GX2",
	.variant = &virge_gx2_variant,
	.formats = virge_formats,
	.format_count = ARRAY_SIZE(virge_formats),
	.max_clock = 110000,
};

const struct mipless_chip mipless_virge_trio3d_2x = {
	VIRGE_CHIP,
	.name = "S3 Trio3D/2X",
	.variant = &virge_trio3d_2x_variant,
	.formats = virge_formats,
	.format_count = ARRAY_SIZE(virge_formats),
	.max_clock = 110000,
};
