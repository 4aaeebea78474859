// SPDX-License-Identifier: MIT
/* A Rage as a PCI device: address decoding, the interrupt pin, the board's straps. */
#include <stdlib.h>

#include "models/mach64/mach64.h"
#include "models/pixel.h"

#define APERTURE_SIZE	(16 << 20)
#define PAGE_SIZE	4096
#define PORTS_SIZE	256
#define NO_REGISTER	(~0U)
#define INTS		MACH64_INT_VBLANK
#define ADDRESS_MAP	0x00200213	/* one board's */
#define METER_CONFIG	0xe0

static struct mach64 *to_mach64(struct model *model)
{
	return (struct mach64 *)model;
}

/* Events latch whether or not they are enabled. */
void mach64_raise(struct mach64 *mach64, u32 ints)
{
	u32 *cntl = mach64_at(mach64, MACH64_CRTC_INT_CNTL);

	*cntl |= ints;
	model_drive_pin(&mach64->model, &mach64->irq_pin,
			MACH64_INT_ENABLE(*cntl & INTS) & *cntl && !mach64->failures.lose_irq);
}

static u64 mach64_advance(struct model *model, u64 ns)
{
	struct mach64 *mach64 = to_mach64(model);

	mach64_engine_run(mach64, ns);
	mach64_display_run(mach64, ns);
	return model_sooner(mach64_engine_next(mach64), crtc_next_blank(&mach64->display.crtc));
}

/* The offset in the register window, if an access goes there. */
static u32 decode(const struct mach64 *mach64, unsigned int bar, u32 offset, unsigned int size)
{
	u32 bus = mach64_reg(mach64, MACH64_BUS_CNTL);

	if (bar == MACH64_BAR_PORTS)
		offset += MACH64_BLOCK0;
	else if (bar == MACH64_BAR_MEMORY && !(bus & MACH64_BUS_NO_ALIAS))
		offset -= MACH64_WINDOW_ALIAS;
	else if (bar != MACH64_BAR_REGS)
		return NO_REGISTER;

	if (offset >= MACH64_WINDOW_SIZE || offset % size ||
	    (offset < MACH64_BLOCK0 && !(bus & MACH64_BUS_BLOCK1)))
		return NO_REGISTER;
	return offset;
}

static bool is_immediate(u32 at)
{
	return at >= MACH64_BLOCK0 && at < MACH64_FIFO_FIRST;
}

static bool is_memory(const struct mach64 *mach64, unsigned int bar, u32 offset, unsigned int size)
{
	return bar == MACH64_BAR_MEMORY && offset <= mach64->vram_size - size;
}

static u32 mach64_read(struct model *model, unsigned int bar, u32 offset, unsigned int size)
{
	struct mach64 *mach64 = to_mach64(model);
	u32 at = decode(mach64, bar, offset, size);
	u32 value = 0;

	mach64_advance(model, MODEL_READ_NS);
	if (is_immediate(at)) {
		for (unsigned int i = 0; i < size; i++)
			value |= (u32)mach64_display_read(mach64, at + i) << 8 * i;
	} else if (size == 4 && mach64_engine_has(mach64, at)) {
		value = mach64_engine_read(mach64, at);
	} else if (at == NO_REGISTER && is_memory(mach64, bar, offset, size)) {
		value = pixel_load(mach64->vram + offset, size);
	} else {
		model_fault(model, "unknown %u-byte read at 0x%x in BAR %u", size, offset, bar);
	}
	return value;
}

static void start_sdram(struct mach64 *mach64)
{
	const u32 start = MACH64_SDRAM_RESET | MACH64_SDRAM_CYCLES;

	if (mach64->memory_state == MACH64_NEEDS_SDRAM_START &&
	    (!mach64->variant->xl || mach64->display.pll[MACH64_PLL_SCLK_FB_DIV]) &&
	    (mach64_reg(mach64, MACH64_EXT_MEM_CNTL) & start) == start &&
	    mach64_reg(mach64, MACH64_MEM_ADDR_CONFIG) == ADDRESS_MAP)
		mach64->memory_state = MACH64_MEMORY_RUNS;
}

static void write_immediate(struct mach64 *mach64, u32 at, unsigned int size, u32 value)
{
	u32 *reg = mach64_at(mach64, at);
	u32 before = *reg;

	if (at >= MACH64_CONFIG_CHIP_ID && at < MACH64_CONFIG_STAT0)
		return;
	for (unsigned int i = 0; i < size; i++)
		mach64_display_write(mach64, at + i, value >> 8 * i);
	mach64_display_retime(mach64);

	if (reg == mach64_at(mach64, MACH64_CRTC_INT_CNTL)) {
		*reg &= MACH64_INT_ENABLE(INTS);
		mach64_raise(mach64, before & INTS & ~(value << 8 * (at % 4)));
	} else if (reg == mach64_at(mach64, MACH64_GEN_TEST_CNTL) &&
		   before & ~*reg & MACH64_ENGINE_ON) {
		mach64_engine_reset(mach64);
	} else if (reg == mach64_at(mach64, MACH64_EXT_MEM_CNTL)) {
		start_sdram(mach64);
	} else if (reg == mach64_at(mach64, MACH64_CRTC_OFF_PITCH) && before != *reg) {
		mach64_display_flipped(mach64);
	} else if (reg == mach64_at(mach64, MACH64_MEM_BUF_CNTL) &&
		   *reg & MACH64_INVALIDATE_READS) {
		*reg &= ~MACH64_INVALIDATE_READS;
		mach64_read_cache_invalidate(mach64);
	}
}

static void mach64_write(struct model *model, unsigned int bar, u32 offset, unsigned int size,
			 u32 value)
{
	struct mach64 *mach64 = to_mach64(model);
	u32 at = decode(mach64, bar, offset, size);

	mach64_advance(model, MODEL_WRITE_NS);
	if (is_immediate(at))
		write_immediate(mach64, at, size, value);
	else if (size == 4 && mach64_engine_has(mach64, at))
		mach64_engine_write(mach64, at, value);
	else if (at == NO_REGISTER && is_memory(mach64, bar, offset, size))
		pixel_store(mach64->vram + offset, size, value);
	else
		model_fault(model, "unknown %u-byte write at 0x%x in BAR %u", size, offset, bar);
}

static bool mach64_show(struct model *model, struct model_screen *screen, u32 *pixels)
{
	return mach64_scanout(to_mach64(model), screen, pixels);
}

/* No card has this. It is where a guest can read the meter without disturbing the driver. */
static u32 mach64_config_read(struct model *model, unsigned int offset, unsigned int size)
{
	const struct mach64_meter *meter = &to_mach64(model)->meter;
	const u32 words[] = {
		meter->busy_ns / 1000, meter->idle_ns / 1000, meter->starts, meter->flips,
		meter->torn_flips,
	};
	unsigned int index = (offset - METER_CONFIG) / 4;

	return size == 4 && index < ARRAY_SIZE(words) ? words[index] : 0;
}

static bool mach64_set(struct model *model, const char *name, const char *value)
{
	if (!strcmp(name, "meter") && !strcmp(value, "reset")) {
		to_mach64(model)->meter = (struct mach64_meter){ 0 };
		return true;
	}
	if (!model_set_failure(&to_mach64(model)->failures, name, value))
		return false;
	mach64_raise(to_mach64(model), 0);
	return true;
}

/* No source gives these registers' values at power-on. */
static void mach64_undo_bios(struct model *model)
{
	struct mach64 *mach64 = to_mach64(model);

	*mach64_at(mach64, MACH64_MEM_CNTL) = 0;
	*mach64_at(mach64, MACH64_CONFIG_STAT0) = 0;
	*mach64_at(mach64, MACH64_MEM_ADDR_CONFIG) = 0;
	*mach64_at(mach64, MACH64_CRTC_GEN_CNTL) = 0;
	mach64->memory_state = MACH64_NEEDS_DLL_RESET;
	memset(mach64->display.pll, 0, sizeof(mach64->display.pll));
}

static void mach64_destroy(struct model *model)
{
	free(to_mach64(model)->vram);
	free(model);
}

static const struct model_ops mach64_ops = {
	.destroy = mach64_destroy,
	.config_read = mach64_config_read,
	.read = mach64_read,
	.write = mach64_write,
	.advance = mach64_advance,
	.scanout = mach64_show,
	.set = mach64_set,
	.undo_bios = mach64_undo_bios,
};

struct mach64 *mach64_create(struct model_spec *spec, const struct mach64_variant *variant)
{
	static const u8 size_codes[] = { 0x3, 0x7, 0x9, 0xb, 0x5 }, mib[] = { 2, 4, 6, 8, 3 };
	unsigned int size = model_choice(spec, "memory", "2|4|6|8|3", variant->default_mib / 2 - 1);
	struct mach64 *mach64 = calloc(1, sizeof(*mach64));
	u32 plain = MACH64_WINDOW_ALIAS & -PAGE_SIZE;

	if (!mach64)
		return NULL;
	mach64->variant = variant;
	mach64->strict_textures = model_choice(spec, "textures", "lax|strict", 0);
	mach64->vram_size = mib[size] << 20;
	mach64->vram = malloc(mach64->vram_size);
	if (!mach64->vram) {
		free(mach64);
		return NULL;
	}
	model_garbage(mach64->vram, mach64->vram_size);
	mach64_engine_reset(mach64);
	mach64_display_init(mach64, spec);

	*mach64_at(mach64, MACH64_MEM_CNTL) = size_codes[size] | FIELD_PREP(MACH64_MEM_TRP, 1) |
					      FIELD_PREP(MACH64_MEM_TRCD, 1) |
					      FIELD_PREP(MACH64_MEM_TRAS, 4);
	*mach64_at(mach64, MACH64_CONFIG_STAT0) = variant->xl ? MACH64_XL_SDRAM32 : MACH64_SGRAM;
	*mach64_at(mach64, MACH64_MEM_ADDR_CONFIG) = ADDRESS_MAP;
	*mach64_at(mach64, MACH64_CONFIG_CHIP_ID) = (u32)variant->revision << 24 | variant->device;
	*mach64_at(mach64, MACH64_BUS_CNTL) = MACH64_BUS_MASTER_OFF;

	mach64->model.ops = &mach64_ops;
	mach64->model.pci = (struct model_pci){
		.vendor = MACH64_PCI_VENDOR,
		.device = variant->device,
		.revision = variant->revision,
		.class_code = MODEL_CLASS_VGA,
		.interrupt_pin = model_choice(spec, "pin", "off|on", 1),
		.bars[MACH64_BAR_MEMORY] = {
			.size = APERTURE_SIZE,
			.prefetchable = true,
			.ram = mach64->vram,
			.ram_size = mach64->vram_size < plain ? mach64->vram_size : plain,
		},
		.bars[MACH64_BAR_PORTS] = { .size = PORTS_SIZE, .io = true },
		.bars[MACH64_BAR_REGS] = { .size = PAGE_SIZE },
	};
	return mach64;
}
