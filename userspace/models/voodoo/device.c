// SPDX-License-Identifier: MIT
/* The Voodoo on the bus: configuration space, and the registers that bypass the FIFO. */

#include <stdlib.h>

#include "voodoo.h"

#define PCI_CLASS_MULTIMEDIA	0x040000
#define MIB			(1 << 20)
/* Glide allows a clock this many reads of the status to settle. */
#define SETTLE_NS		(200000ULL * MODEL_READ_NS)

static struct sst *to_sst(struct model *model)
{
	return (struct sst *)model;
}

static u32 sst_config_read(struct model *model, unsigned int offset, unsigned int size)
{
	return offset == VOODOO_CFG_ENABLE ? to_sst(model)->enable : 0;
}

static void sst_config_write(struct model *model, unsigned int offset, unsigned int size, u32 value)
{
	struct sst *sst = to_sst(model);

	if (offset == VOODOO_CFG_ENABLE)
		sst->enable = value;
	if (offset == VOODOO_CFG_VIDEO_CLOCK_ON || offset == VOODOO_CFG_VIDEO_CLOCK_OFF)
		sst->video_clock = offset == VOODOO_CFG_VIDEO_CLOCK_ON;
	sst_video_update(sst);
}

static u32 read_status(struct sst *sst)
{
	bool busy = sst->fifo_count || sst->busy_ns || sst->wedged || sst->swapping;

	if (!(SST_REG(sst, VOODOO_INIT3) & VOODOO_INIT3_NO_TEXTURES))
		busy |= sst->units[0].wedged;
	sst->last_chips = -1;
	sst->status_read = true;
	sst->swap_unread = false;

	return (VOODOO_FIFO_DEPTH - sst->fifo_count) | (busy ? VOODOO_STATUS_BUSY : 0) |
	       (sst_video_line(sst) ? VOODOO_STATUS_NO_RETRACE : 0) |
	       FIELD_PREP(VOODOO_STATUS_FRONT, sst->swapped);
}

static u32 read_pixels(struct sst *sst, u32 offset)
{
	u32 buffer = FIELD_GET(VOODOO_LFB_READ, SST_REG(sst, VOODOO_LFB_MODE));
	const u16 *pair = sst_pixel(sst, buffer, offset / 2 % 1024 & ~1, offset / 2048 % 1024);

	if (!(SST_REG(sst, VOODOO_INIT1) & VOODOO_INIT1_LFB_READS))
		model_fault(&sst->model, "pixels are read while that is disabled");
	if (sst->bad_pixel_reads) {
		sst->bad_pixel_reads--;
		return 0;
	}

	return (pair[0] | (u32)pair[1] << 16) >> 8 * (offset % 4);
}

static u32 sst_read(struct model *model, unsigned int bar, u32 offset, unsigned int size)
{
	struct sst *sst = to_sst(model);

	sst_pass_time(sst, MODEL_READ_NS);
	if (offset >= VOODOO_LFB && offset < VOODOO_TEXELS)
		return sst_drain(sst) ? read_pixels(sst, offset) & GENMASK(8 * size - 1, 0) : ~0U;

	switch (size == 4 ? offset : ~0U) {
	case VOODOO_STATUS:
		return read_status(sst);
	case VOODOO_LINE:
		return sst_video_line(sst);
	case VOODOO_INIT2:
		if (sst->enable & VOODOO_ENABLE_DAC_READ)
			return sst->dac.result;
		return SST_REG(sst, offset);
	case VOODOO_INIT3:
		return (SST_REG(sst, offset) &
			~(VOODOO_INIT3_SWITCH_STRAP | VOODOO_INIT3_SPEED_STRAP)) |
		       FIELD_PREP(VOODOO_INIT3_SPEED_STRAP, sst->rated_mhz % 4) |
		       (sst->inverted_switch ? VOODOO_INIT3_SWITCH_STRAP : 0);
	case VOODOO_MODE:
		return sst_drain(sst) ? SST_REG(sst, offset) : ~0U;
	case VOODOO_INIT0:
	case VOODOO_INIT1:
	case VOODOO_INIT4:
		return SST_REG(sst, offset);
	default:
		model_fault(model, "unknown %u-byte read at 0x%x", size, offset);
		return ~0U;
	}
}

static void write_init0(struct sst *sst, u32 value)
{
	if (value & VOODOO_INIT0_RESET && sst->line_ns)
		model_fault(&sst->model, "the engine is reset while the video runs");
	if (!(value & VOODOO_INIT0_RESET) && sst->settling_ns)
		model_fault(&sst->model, "the engine runs before the clocks have settled");
	if (value & VOODOO_INIT0_FIFO_RESET)
		sst_fifo_reset(sst);
	if (value & VOODOO_INIT0_RESET)
		sst_engine_reset(sst);
}

/* The DAC's data lines are the memory's, and what that held decays meanwhile. */
static void write_dac(struct sst *sst, u32 value)
{
	u32 engine = sst_dac_engine_clock(&sst->dac), video = sst_dac_clock(&sst->dac);

	if (!(SST_REG(sst, VOODOO_INIT0) & VOODOO_INIT0_RESET) ||
	    SST_REG(sst, VOODOO_INIT2) & VOODOO_INIT2_REFRESH)
		model_fault(&sst->model, "the DAC is used while the memory runs");

	for (u32 i = 0; i < sst->frame_size / 2; i += VOODOO_PAGE / 2)
		sst->frame[i] = 0xa5a5;
	sst_dac_access(&sst->dac, value);
	if (!sst->hard_start)
		return;

	if (engine != sst_dac_engine_clock(&sst->dac))
		sst->units[0].wedged = true;
	if (engine != sst_dac_engine_clock(&sst->dac) || video != sst_dac_clock(&sst->dac))
		sst->settling_ns = SETTLE_NS;
}

static bool write_directly(struct sst *sst, u32 offset, u32 value)
{
	switch (offset) {
	case VOODOO_INIT0 ... VOODOO_INIT3:
	case VOODOO_INIT4:
		if (!(sst->enable & VOODOO_ENABLE_INIT))
			return true;
		if (offset == VOODOO_INIT0)
			write_init0(sst, value);
		break;
	case VOODOO_DAC:
		write_dac(sst, value);
		break;
	case VOODOO_BACK_PORCH:
	case VOODOO_DIMENSIONS:
	case VOODOO_HSYNC:
	case VOODOO_VSYNC:
		break;
	default:
		return false;
	}
	SST_REG(sst, offset) = value;
	sst_video_update(sst);

	return true;
}

static void sst_write(struct model *model, unsigned int bar, u32 offset, unsigned int size,
		      u32 value)
{
	struct sst *sst = to_sst(model);

	sst_pass_time(sst, MODEL_WRITE_NS);
	if ((offset < VOODOO_LFB || offset >= VOODOO_TEXELS) && (size != 4 || offset % 4))
		model_fault(model, "unknown %u-byte write at 0x%x", size, offset);
	else if (!write_directly(sst, offset, value))
		sst_fifo_push(sst, offset, value, size);
}

static u64 sst_advance(struct model *model, u64 ns)
{
	sst_pass_time(to_sst(model), ns);

	return sst_next_event(to_sst(model));
}

/* A stopped video looks like pass-through in a screenshot, so "shows" asserts whose it is. */
static bool sst_set(struct model *model, const char *name, const char *value)
{
	if (!strcmp(name, "shows"))
		return !strcmp(value, sst_passes_vga(to_sst(model)) ? "vga" : "voodoo");

	return model_set_failure(&to_sst(model)->failures, name, value);
}

static void sst_destroy(struct model *model)
{
	free(to_sst(model)->frame);
	free(model);
}

static const struct model_ops sst_ops = {
	.destroy = sst_destroy,
	.config_read = sst_config_read,
	.config_write = sst_config_write,
	.read = sst_read,
	.write = sst_write,
	.advance = sst_advance,
	.scanout = sst_scanout,
	.set = sst_set,
};

struct model *voodoo_model_create(struct model_spec *spec)
{
	unsigned int units = model_choice(spec, "tmus", "1|2", 1) + 1;
	u32 frame_size = 2 * MIB << model_choice(spec, "memory", "2|4", 1);
	u32 texture_size = MIB << model_choice(spec, "texture", "1|2|4", 1);
	struct sst *sst = calloc(1, sizeof(*sst));
	u16 *memory = malloc(frame_size + units * texture_size);

	if (!sst || !memory) {
		free(memory);
		free(sst);
		return NULL;
	}

	model_garbage(memory, frame_size + units * texture_size);
	model_garbage(sst->units, sizeof(sst->units));
	sst->frame = memory;
	sst->frame_size = frame_size;
	for (unsigned int i = 0; i < VOODOO_UNITS; i++) {
		u32 start = frame_size + i * texture_size;

		sst->units[i].memory = i < units ? memory + start / 2 : NULL;
		sst->units[i].size = texture_size;
		sst->units[i].init1 &= ~VOODOO_TEX_INIT1_RESET;
		sst->units[i].wedged = false;
	}

	sst->dac.kind = model_choice(spec, "dac", "ics|att|ti", SST_DAC_ICS);
	sst->inverted_switch = model_choice(spec, "switch", "normal|inverted", 0);
	sst->true_lod = model_choice(spec, "lod", "planes|true", 0);
	sst->rated_mhz = model_choice(spec, "speed", "50|43", 0) ? 43 : 50;
	sst->hard_start = model_choice(spec, "start", "easy|hard", 0);
	if (sst->hard_start) {
		sst->dac.bad_reads = 200;
		sst->bad_pixel_reads = 2;
	}
	sst->last_chips = -1;
	sst_dac_init(&sst->dac);
	sst_engine_reset(sst);
	SST_REG(sst, VOODOO_INIT0) = VOODOO_INIT0_DEFAULT | sst->inverted_switch;
	SST_REG(sst, VOODOO_INIT1) = VOODOO_INIT1_VIDEO_RESET | VOODOO_INIT1_BLANK;

	sst->model.ops = &sst_ops;
	sst->model.pci = (struct model_pci){
		.vendor = VOODOO_PCI_VENDOR,
		.device = VOODOO_PCI_DEVICE,
		.class_code = PCI_CLASS_MULTIMEDIA,
		.revision = 2,
		.bars[0] = { .size = VOODOO_BAR_SIZE, .prefetchable = true },
	};

	return &sst->model;
}
