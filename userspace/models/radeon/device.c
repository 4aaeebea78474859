// SPDX-License-Identifier: MIT
/* A Radeon as a PCI device: address decoding, the interrupt pin, reset. */
#include <stdlib.h>
#include <sys/mman.h>

#include "models/radeon/radeon.h"

#define HUGE_PAGE	(2 << 20)
#define RESET_3D	(RADEON_RESET_SE | RADEON_RESET_RE | RADEON_RESET_PP | RADEON_RESET_RB)

static const struct radeon_range common_registers[] = {
	{ RADEON_MM_INDEX, RADEON_BUS_CNTL },
	{ RADEON_GEN_INT_CNTL, RADEON_GEN_INT_STATUS },
	{ RADEON_CRTC_GEN_CNTL, RADEON_GPIO_CRT2_DDC },
	{ RADEON_DAC_CNTL2, RADEON_DAC_CNTL2 },
	{ RADEON_PALETTE_INDEX, RADEON_PALETTE_30_DATA },
	{ RADEON_RBBM_SOFT_RESET, RADEON_RBBM_SOFT_RESET },
	{ RADEON_CONFIG_MEMSIZE, RADEON_CONFIG_MEMSIZE },
	{ RADEON_CONFIG_APER_SIZE, RADEON_CONFIG_APER_SIZE },
	{ RADEON_HOST_PATH_CNTL, RADEON_HOST_PATH_CNTL },
	{ RADEON_MEM_CNTL, RADEON_MC_STATUS },
	{ RADEON_MEM_SDRAM_MODE_REG, RADEON_MEM_SDRAM_MODE_REG },
	{ RADEON_AGP_BASE, RADEON_AGP_BASE },
	{ RADEON_AIC_CNTL, RADEON_AIC_CNTL },
	{ RADEON_AIC_PT_BASE, RADEON_AIC_HI_ADDR },
	{ RADEON_CRTC_H_TOTAL_DISP, RADEON_CRTC_FRAME },
	{ RADEON_CRTC_OFFSET, RADEON_DISPLAY_BASE_ADDR },
	{ RADEON_FP_H_TOTAL_DISP, RADEON_FP_V_TOTAL_DISP },
	{ RADEON_FP_GEN_CNTL, RADEON_FP_V_STRETCH },
	{ RADEON_TMDS_CNTL, RADEON_TMDS_PLL_CNTL },
	{ RADEON_FP_H_SYNC, RADEON_FP_V_SYNC },
	{ RADEON_CRTC2_GEN_CNTL, RADEON_CRTC2_GEN_CNTL },
	{ RADEON_DAC2_CNTL, RADEON_DAC2_CNTL },
	{ RADEON_DISP_HW_DEBUG, RADEON_DISP_HW_DEBUG },
	{ RADEON_CP_RB_BASE, RADEON_CP_RB_CNTL },
	{ RADEON_CP_RB_RPTR_ADDR, RADEON_CP_RB_RPTR_WR },
	{ RADEON_CP_IB_BASE, RADEON_CP_CSQ_MODE },
	{ RADEON_SCRATCH_UMSK, RADEON_SCRATCH_ADDR },
	{ RADEON_CP_ME_RAM_ADDR, RADEON_CP_ME_RAM_ADDR },
	{ RADEON_CP_ME_RAM_DATAH, RADEON_CP_ME_RAM_DATAL },
	{ RADEON_RBBM_STATUS, RADEON_RBBM_STATUS },
	{ RADEON_SCRATCH(0), RADEON_SCRATCH(RADEON_SCRATCH_COUNT - 1) },
	{ RADEON_WAIT_UNTIL, RADEON_ISYNC_CNTL },
	{ RADEON_PP_MISC, RADEON_RB3D_ZSTENCILCNTL },
	{ RADEON_PP_CNTL, RADEON_SE_CNTL },
	{ RADEON_RB3D_PLANEMASK, RADEON_RB3D_PLANEMASK },
	{ RADEON_SE_PORT_DATA, RADEON_SE_PORT_DATA },
	{ RADEON_SE_VF_CNTL, RADEON_SE_VF_CNTL },
	{ RADEON_SE_CNTL_STATUS, RADEON_SE_CNTL_STATUS },
	{ RADEON_RE_TOP_LEFT, RADEON_RE_TOP_LEFT },
	{ RADEON_RB3D_ZCACHE_CTLSTAT, RADEON_RB3D_ZCACHE_CTLSTAT },
	{ RADEON_RB3D_DSTCACHE_CTLSTAT, RADEON_RB3D_DSTCACHE_CTLSTAT },
	{ }
};

/* Parts that are not modelled, which drivers turn off or probe. These only keep their values. */
static const u16 inert_registers[] = {
	RADEON_CRTC_MORE_CNTL, RADEON_GRPH_BUFFER_CNTL, RADEON_GENMO_WRITE, RADEON_GENMO_READ,
	RADEON_FP_ACTIVE, RADEON_OV0_SCALE_CNTL, RADEON_SUBPIC_CNTL, RADEON_CP_STAT,
	RADEON_CAP0_TRIG_CNTL, RADEON_CAP1_TRIG_CNTL, RADEON_SURFACE_CNTL, RADEON_VIPH_CONTROL,
	RADEON_DAC_MACRO_CNTL, RADEON_DISP_MERGE_CNTL, RADEON_DISP_OUTPUT_CNTL,
	/* Only Linux's radeon touches the rest. */
	0x0094, 0x02e0, 0x02e4,				/* I2C engines */
	0x015c, 0x01c0,					/* AGP's high address; the ROM's clock */
	0x03c4, 0x03c8,					/* the second panel */
	0x0260, 0x0360,					/* cursors */
	0x0280,						/* the DAC's test levels */
	0x0300, 0x0304, 0x0308, 0x030c, 0x0310, 0x0314,	/* the second CRTC */
	0x0324, 0x0328, 0x032c, 0x0330, 0x0334, 0x0338,
	0x033c, 0x03f0, 0x03fc, 0x0d68,
	0x00e0, 0x0800, 0x0888,				/* TV */
	0x0d6c, 0x0d80, 0x0d84, 0x0d88, 0x0d8c, 0x0d90,
	0x0d98,
	0x0b0c, 0x0b1c, 0x0b2c, 0x0b3c, 0x0b4c, 0x0b5c,	/* tiled surfaces */
	0x0b6c, 0x0b7c,
};

static struct radeon *to_radeon(struct model *model)
{
	return (struct radeon *)model;
}

/* Status latches whether or not it is enabled. */
void radeon_model_raise(struct radeon *radeon, u32 irqs)
{
	bool level;

	REG(RADEON_GEN_INT_STATUS) |= irqs;
	level = REG(RADEON_GEN_INT_STATUS) & REG(RADEON_GEN_INT_CNTL) && !radeon->failures.lose_irq;
	model_drive_pin(&radeon->model, &radeon->irq_pin, level);
}

static void write_interrupt_status(struct radeon *radeon, u32 value)
{
	bool fire = value & RADEON_INT_SW_FIRE;

	if (fire && (radeon->engine.color_dirty || radeon->engine.depth_dirty))
		model_fault(&radeon->model, "a fence while pixels are still in a cache");
	REG(RADEON_GEN_INT_STATUS) &= ~value;
	radeon_model_raise(radeon, fire ? RADEON_INT_SW : 0);
}

static bool is_known(struct radeon *radeon, u32 reg, const char *access)
{
	if (reg < RADEON_ENGINE_END && radeon->known[reg / 4])
		return true;
	return REFUSE("%s unknown register 0x%04x", access, reg);
}

void radeon_model_write(struct radeon *radeon, u32 reg, u32 value)
{
	if (!is_known(radeon, reg, "write to"))
		return;
	if (reg >= RADEON_ENGINE_FIRST) {
		radeon_engine_write(radeon, reg, value);
		return;
	}

	switch (reg) {
	case RADEON_GEN_INT_CNTL:
		REG(reg) = value;
		radeon_model_raise(radeon, 0);
		break;
	case RADEON_GEN_INT_STATUS:
		write_interrupt_status(radeon, value);
		break;
	case RADEON_RBBM_SOFT_RESET:
		REG(reg) = value;
		if ((value & RESET_3D) == RESET_3D)
			radeon_engine_reset(radeon);
		if (value & RADEON_RESET_CP)
			radeon->cp = (struct radeon_cp){ 0 };
		break;
	case RADEON_AIC_CNTL:
		REG(reg) = value;
		radeon->gart_cached &= !!(value & RADEON_AIC_TRANSLATE);
		break;
	case RADEON_MEM_SDRAM_MODE_REG:
		REG(reg) = value;
		if (value & RADEON_SDRAM_RESET && radeon_memory_clocked(radeon))
			radeon->sdram_was_reset = true;
		break;
	case RADEON_MC_FB_LOCATION:
		if (FIELD(RADEON_CP_CSQ_CNTL, RADEON_CSQ_MODE))
			model_fault(&radeon->model, "the map changes under the command processor");
		REG(reg) = value;
		radeon->engine.decoded = PIPE_STALE;
		break;
	case RADEON_CP_RB_BASE ... RADEON_CP_ME_RAM_DATAL:
		radeon_cp_write(radeon, reg, value);
		break;
	default:
		radeon_display_write(radeon, reg, value);
	}
}

static u32 read_register(struct radeon *radeon, u32 reg)
{
	if (!is_known(radeon, reg, "read of"))
		return ~0U;

	switch (reg) {
	case RADEON_RBBM_STATUS:
		return radeon_engine_status(radeon);
	case RADEON_MC_STATUS:
		return (radeon->controller_busy ? 0 : RADEON_MC_IDLE) |
		       (radeon->sdram_was_reset ? RADEON_MEM_POWERED : 0);
	case RADEON_RB3D_ZCACHE_CTLSTAT:
	case RADEON_RB3D_DSTCACHE_CTLSTAT:
		return radeon->engine.fifo.count ? RADEON_DSTCACHE_BUSY : 0;
	default:
		return radeon_display_read(radeon, reg);
	}
}

static void pass_time(struct radeon *radeon, u64 ns)
{
	radeon_engine_run(radeon, ns);
	radeon_display_run(radeon, ns);
}

/* The I/O BAR shows the first registers, and the rest through an index. */
static u32 resolve(struct radeon *radeon, u32 offset)
{
	return (offset & ~3) == RADEON_MM_DATA ? (REG(RADEON_MM_INDEX) & ~3) + offset % 4 : offset;
}

/* The index also reaches video memory, which repeats. */
static u8 *indexed_memory(struct radeon *radeon, u32 offset)
{
	if (offset != RADEON_MM_DATA || !(REG(RADEON_MM_INDEX) & RADEON_MM_MEMORY))
		return NULL;
	return radeon->vram + (REG(RADEON_MM_INDEX) & (radeon->vram_size - 4));
}

static u32 radeon_bar_read(struct model *model, unsigned int bar, u32 offset, unsigned int size)
{
	struct radeon *radeon = to_radeon(model);

	pass_time(radeon, MODEL_READ_NS);
	if (bar == RADEON_BAR_MEMORY)
		return pixel_load(radeon->vram + (offset & (radeon->vram_size - size)), size);
	if (indexed_memory(radeon, offset))
		return radeon_memory_runs(radeon) ?
		       pixel_load(indexed_memory(radeon, offset), size) : 0;
	offset = resolve(radeon, offset);
	return read_register(radeon, offset & ~3) >> 8 * (offset % 4) & GENMASK(8 * size - 1, 0);
}

static void radeon_bar_write(struct model *model, unsigned int bar, u32 offset, unsigned int size,
			     u32 value)
{
	struct radeon *radeon = to_radeon(model);
	u32 reg, mask;

	pass_time(radeon, MODEL_WRITE_NS);
	if (bar == RADEON_BAR_MEMORY) {
		pixel_store(radeon->vram + (offset & (radeon->vram_size - size)), size, value);
		return;
	}
	if (indexed_memory(radeon, offset)) {
		pixel_store(indexed_memory(radeon, offset), size, value);
		return;
	}

	offset = resolve(radeon, offset);
	reg = offset & ~3;
	mask = GENMASK(8 * size - 1, 0) << 8 * (offset % 4);
	if (!is_known(radeon, reg, "write to"))
		return;
	if (reg < RADEON_ENGINE_FIRST)
		radeon_model_write(radeon, reg,
				   (REG(reg) & ~mask) | (value << 8 * (offset % 4) & mask));
	else if (mask == ~0U)
		radeon_engine_push(radeon, reg, value);
	else
		model_fault(model, "write to a part of register 0x%04x", reg);
}

static u64 radeon_advance(struct model *model, u64 ns)
{
	struct radeon *radeon = to_radeon(model);

	pass_time(radeon, ns);
	return model_sooner(radeon_engine_next(radeon), crtc_next_blank(&radeon->display.crtc));
}

static bool radeon_set(struct model *model, const char *name, const char *value)
{
	bool known = model_set_failure(&to_radeon(model)->failures, name, value);

	radeon_model_raise(to_radeon(model), 0);
	return known;
}

static void radeon_undo_bios(struct model *model)
{
	struct radeon *radeon = to_radeon(model);

	if (!radeon->size_survives)
		REG(RADEON_CONFIG_MEMSIZE) = 0;
	REG(RADEON_MEM_CNTL) = 0;
	REG(RADEON_MEM_SDRAM_MODE_REG) = 0;
	radeon->display.pll[RADEON_M_SPLL_REF_FB_DIV] = 0;
	radeon->display.pll[RADEON_MCLK_CNTL] = 0;
	radeon->sdram_was_reset = false;
}

static void radeon_destroy(struct model *model)
{
	free(to_radeon(model)->vram);
	free(model);
}

static const struct model_ops radeon_ops = {
	.destroy = radeon_destroy,
	.read = radeon_bar_read,
	.write = radeon_bar_write,
	.advance = radeon_advance,
	.scanout = radeon_display_scanout,
	.set = radeon_set,
	.undo_bios = radeon_undo_bios,
};

static void learn(struct radeon *radeon, const struct radeon_range *range)
{
	for (; range->last; range++)
		for (u32 reg = range->first; reg <= range->last; reg += 4)
			radeon->known[reg / 4] = true;
}

/* As the video BIOS left a real RV100: no driver can start the memory without one. */
static void post(struct radeon *radeon)
{
	REG(RADEON_CONFIG_MEMSIZE) = radeon->vram_size;
	REG(RADEON_CONFIG_APER_SIZE) = radeon->vram_size;
	REG(RADEON_MEM_CNTL) = RADEON_POSTED_MEM_CNTL;
	REG(RADEON_MEM_SDRAM_MODE_REG) = RADEON_POSTED_SDRAM_MODE;
	radeon->sdram_was_reset = true;
	REG(RADEON_MC_FB_LOCATION) = 0xffff0000;
	REG(RADEON_MC_AGP_LOCATION) = 0x003fffc0;
	REG(RADEON_AIC_CNTL) = RADEON_AIC_NO_OUTSIDE;
	REG(RADEON_BUS_CNTL) = 0x5133a3b0;
}

struct model *radeon_model_create(struct model_spec *spec, const struct radeon_variant *variant)
{
	struct radeon *radeon = calloc(1, sizeof(*radeon));

	if (!radeon)
		return NULL;
	radeon->variant = variant;
	if (variant->generation->level_rule_unknown)
		radeon->opengl_levels = model_choice(spec, "level", "largest|opengl", 0);
	radeon->perspective_colors = model_choice(spec, "colors", "affine|perspective",
						  variant->generation->perspective_colors);
	radeon->scissor_hangs = model_choice(spec, "scissor", "free|hangs", 0);
	radeon->mask_always = model_choice(spec, "mask", "gated|always", 0);
	radeon->size_survives = model_choice(spec, "size", "lost|kept", 0);
	radeon->controller_busy = model_choice(spec, "controller", "idle|busy", 0);
	radeon->vram_size = 8 << 20 << model_choice(spec, "memory", "8|16|32|64", 2);
	radeon->vram = aligned_alloc(HUGE_PAGE, radeon->vram_size);
	if (!radeon->vram) {
		free(radeon);
		return NULL;
	}
	/* Otherwise page faults take longer than drawing a frame. */
	madvise(radeon->vram, radeon->vram_size, MADV_HUGEPAGE);
	model_garbage(radeon->vram, radeon->vram_size);

	learn(radeon, common_registers);
	learn(radeon, variant->generation->registers);
	for (size_t i = 0; i < ARRAY_SIZE(inert_registers); i++)
		radeon->known[inert_registers[i] / 4] = true;
	model_garbage(&REG(RADEON_SCRATCH(0)), sizeof(u32) * RADEON_SCRATCH_COUNT);
	post(radeon);
	radeon_engine_reset(radeon);
	radeon_display_init(radeon, spec);
	if (model_choice(spec, "console", "off|text", 0))
		radeon_text_start(radeon);
	if (!model_choice(spec, "bios", "off|on", 1))
		radeon_undo_bios(&radeon->model);

	radeon->model.ops = &radeon_ops;
	radeon->model.pci = (struct model_pci){
		.vendor = RADEON_PCI_VENDOR,
		.device = variant->device,
		.class_code = MODEL_CLASS_VGA,
		.interrupt_pin = true,
		.bars[RADEON_BAR_MEMORY] = {
			.size = radeon->vram_size,
			.prefetchable = true,
			.ram = radeon->vram,
			.ram_size = radeon->vram_size,
		},
		.bars[RADEON_BAR_IO] = { .size = RADEON_IO_SIZE, .io = true },
		.bars[RADEON_BAR_REGS].size = RADEON_REGS_SIZE,
	};
	return &radeon->model;
}
