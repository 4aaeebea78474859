// SPDX-License-Identifier: MIT
/* The engine's address map: video memory, the PCI GART, then the bus. There is no AGP. */
#include "models/radeon/radeon.h"

static bool is_in(u32 location, u32 address)
{
	return address >> 16 >= FIELD_GET(RADEON_MC_START, location) &&
	       address >> 16 <= FIELD_GET(RADEON_MC_TOP, location);
}

/* The board works with its video BIOS's settings, and with no others. */
bool radeon_memory_clocked(const struct radeon *radeon)
{
	return radeon->display.pll[RADEON_M_SPLL_REF_FB_DIV] == RADEON_POSTED_SPLL &&
	       radeon->display.pll[RADEON_MCLK_CNTL] == RADEON_POSTED_MCLK;
}

bool radeon_memory_runs(const struct radeon *radeon)
{
	return radeon_memory_clocked(radeon) && radeon->sdram_was_reset &&
	       REG(RADEON_MEM_CNTL) == RADEON_POSTED_MEM_CNTL &&
	       REG(RADEON_MEM_SDRAM_MODE_REG) == RADEON_POSTED_SDRAM_MODE;
}

bool radeon_vram_offset(struct radeon *radeon, const char *what, u32 address, u64 size,
			u32 *offset)
{
	u32 location = REG(RADEON_MC_FB_LOCATION);

	*offset = address - (FIELD_GET(RADEON_MC_START, location) << 16);
	if (!radeon_memory_runs(radeon))
		return REFUSE("%s is in memory that has not been started", what);
	if (is_in(location, address) && *offset + size <= radeon->vram_size &&
	    is_in(location, address + size - 1))
		return true;
	return REFUSE("%s at 0x%08x is not all in video memory", what, address);
}

static bool bus_cycle(struct radeon *radeon, u32 bus, void *data, u32 size, bool write)
{
	return write ? model_dma_write(&radeon->model, bus, data, size) :
		       model_dma_read(&radeon->model, bus, data, size);
}

static bool translate(struct radeon *radeon, u32 *address)
{
	u32 page = (*address - REG(RADEON_AIC_LO_ADDR)) / RADEON_GART_PAGE;
	u8 entry[4];

	if (!radeon->gart_cached || radeon->gart_page != page) {
		if (!bus_cycle(radeon, REG(RADEON_AIC_PT_BASE) + 4 * page, entry, 4, false))
			return false;
		radeon->gart_cached = true;
		radeon->gart_page = page;
		radeon->gart_entry = pixel_load(entry, 4) & -RADEON_GART_PAGE;
	}
	*address = radeon->gart_entry + *address % RADEON_GART_PAGE;
	return true;
}

static bool transfer(struct radeon *radeon, u32 address, void *data, u32 size, bool write)
{
	u32 offset;

	if (is_in(REG(RADEON_MC_FB_LOCATION), address)) {
		if (!radeon_vram_offset(radeon, "a command", address, size, &offset))
			return false;
		if (write)
			memcpy(radeon->vram + offset, data, size);
		else
			memcpy(data, radeon->vram + offset, size);
		return true;
	}

	if (is_in(REG(RADEON_MC_AGP_LOCATION), address))
		return REFUSE("0x%08x is in the AGP window", address);
	if (REG(RADEON_AIC_CNTL) & RADEON_AIC_TRANSLATE && address >= REG(RADEON_AIC_LO_ADDR) &&
	    address <= REG(RADEON_AIC_HI_ADDR))
		return translate(radeon, &address) && bus_cycle(radeon, address, data, size, write);
	if (REG(RADEON_AIC_CNTL) & RADEON_AIC_NO_OUTSIDE)
		return REFUSE("0x%08x is outside the GART", address);
	return bus_cycle(radeon, address, data, size, write);
}

bool radeon_memory_read(struct radeon *radeon, u32 address, void *data, u32 size)
{
	return transfer(radeon, address, data, size, false);
}

bool radeon_memory_store(struct radeon *radeon, u32 address, u32 value)
{
	u8 bytes[4];

	pixel_store(bytes, 4, value);
	return transfer(radeon, address & ~3, bytes, 4, true);
}
