// SPDX-License-Identifier: MIT
/* What the G100 adds to a VGA: wider counters, the DAC and its PLLs, DDC, the line interrupt. */
#include "models/g100/g100.h"

static u32 pixel_clock(const struct g100 *g100)
{
	const u8 *pll = &g100->dac[G100_X_PIXEL_PLL];
	u32 post = FIELD_GET(G100_PLL_P_BITS, pll[G100_PLL_P]) + 1;
	u64 vco = g100->reference_khz * 1000ULL *
		  (FIELD_GET(G100_PLL_N_BITS, pll[G100_PLL_N]) + 1) /
		  (FIELD_GET(G100_PLL_M_BITS, pll[G100_PLL_M]) + 1);

	if ((g100->dac[G100_X_CLOCK] & 0xf) != (G100_X_CLOCK_PLL | G100_X_CLOCK_POWER) ||
	    vco < 50000000 || vco > 230000000 || post & (post - 1))
		return 0;
	return vco / post;
}

static void retime(struct g100 *g100)
{
	u8 v = g100->ext[G100_EXT_V];
	struct vga_timing extra = {
		.clock_hz = pixel_clock(g100),
		.h_total = FIELD_GET(G100_H_TOTAL, g100->ext[G100_EXT_H]) << 8,
		.height = FIELD_GET(G100_V_DISPLAY, v) << 10,
		.v_total = FIELD_GET(G100_V_TOTAL, v) << 10,
		.v_sync_start = FIELD_GET(G100_V_SYNC_START, v) << 10,
	};

	vga_retime(&g100->vga, &extra, 8);
}

void g100_display_init(struct g100 *g100, struct model_spec *spec)
{
	vga_init(&g100->vga);
	monitor_init(&g100->monitor, model_choice(spec, "ddc", "off|on", 1));
	model_garbage(g100->palette, sizeof(g100->palette));
	model_garbage(&g100->dac[G100_X_PIXEL_PLL], G100_PLL_STATUS);
	if (g100->memory_started && model_choice(spec, "console", "off|text", 0)) {
		g100->dac[G100_X_MISC] = G100_MISC_DAC_ON | G100_MISC_PALETTE_ON;
		vga_start_text(&g100->vga);
		retime(g100);
	} else {
		/* These have a power-on value, but a BIOS leaves anything in them. */
		model_garbage(g100->ext, G100_EXT_MODE);
	}
}

static u8 dac_read(const struct g100 *g100, u8 index)
{
	switch (index) {
	case G100_X_SYSTEM_PLL + G100_PLL_STATUS:
		return g100->option & G100_OPTION_PLL_ON ? G100_PLL_LOCKED : 0;
	case G100_X_PIXEL_PLL + G100_PLL_STATUS:
		return g100->dac[G100_X_CLOCK] & G100_X_CLOCK_POWER ? G100_PLL_LOCKED : 0;
	case G100_X_PIN_DATA:
		return (g100->dac[index] & ~(G100_PIN_SCL | G100_PIN_SDA)) |
		       (g100->monitor.scl ? G100_PIN_SCL : 0) |
		       (monitor_sda(&g100->monitor) ? G100_PIN_SDA : 0);
	default:
		return index < G100_X_COUNT ? g100->dac[index] : 0;
	}
}

static void dac_write(struct g100 *g100, u8 index, u8 value)
{
	u8 high;

	if (index < G100_X_COUNT)
		g100->dac[index] = value;
	high = ~g100->dac[G100_X_PIN_DRIVE] | g100->dac[G100_X_PIN_DATA];
	monitor_drive(&g100->monitor, high & G100_PIN_SCL, high & G100_PIN_SDA);
}

/* The VGA port that a register stands for, or 0. */
static unsigned int port_of(const struct g100 *g100, u32 reg)
{
	unsigned int port = reg - G100_MMIO_VGA;

	switch (reg) {
	case G100_DAC_INDEX:
		return VGA_PORT_PALETTE_WRITE;
	case G100_DAC_PALETTE:
		return VGA_PORT_PALETTE_DATA;
	case G100_DAC_READ_INDEX:
		return VGA_PORT_PALETTE_READ;
	case G100_DAC_MASK:
		return VGA_PORT_PALETTE_MASK;
	}
	if (port < VGA_PORT_FIRST || port > VGA_PORT_LAST)
		return 0;
	return port >> 4 == 0x3b && !(g100->vga.misc & VGA_MISC_COLOR) ? port + 0x20 : port;
}

bool g100_display_read(struct g100 *g100, u32 reg, u8 *value)
{
	unsigned int port = port_of(g100, reg);

	if (reg == G100_DAC_DATA)
		*value = dac_read(g100, g100->dac_index);
	else if (port == G100_PORT_EXT_INDEX)
		*value = g100->ext_index;
	else if (port == G100_PORT_EXT_DATA)
		*value = g100->ext[g100->ext_index];
	else if (port)
		*value = vga_read(&g100->vga, port);
	return port || reg == G100_DAC_DATA;
}

bool g100_display_write(struct g100 *g100, u32 reg, u8 value)
{
	unsigned int port = port_of(g100, reg);

	if (reg == G100_DAC_DATA)
		dac_write(g100, g100->dac_index, value);
	else if (!port)
		return reg == G100_CACHEFLUSH;
	else if (port == G100_PORT_EXT_INDEX)
		g100->ext_index = value % G100_EXT_COUNT;
	else if (port == G100_PORT_EXT_DATA)
		g100->ext[g100->ext_index] = value;
	else if (port == VGA_PORT_PALETTE_WRITE)
		g100->dac_index = value;
	else if (port == VGA_PORT_PALETTE_DATA)
		g100->palette[g100->vga.palette_write] = value;

	/* It takes effect at once, not at the next frame. */
	if (port == G100_PORT_EXT_DATA && g100->ext_index == G100_EXT_ADDRESS)
		g100->scanout_start = (FIELD_GET(G100_EXT_START, value) << 16 |
				       vga_start(&g100->vga)) * 8;

	vga_write(&g100->vga, port, value);
	retime(g100);
	return true;
}

u32 g100_display_line(const struct g100 *g100)
{
	const struct vga *vga = &g100->vga;

	if (!vga->frame_ns)
		return 0;
	return (vga->beam_ns * vga->timing.v_total / vga->frame_ns + vga->timing.v_sync_start) %
	       vga->timing.v_total;
}

/* Until the beam finishes the compared line. */
u64 g100_display_next(const struct g100 *g100)
{
	const struct vga *vga = &g100->vga;
	u32 total = vga->timing.v_total;
	u32 line = vga_line_compare(vga) |
		   FIELD_GET(G100_V_LINE_COMPARE, g100->ext[G100_EXT_V]) << 10;
	u64 at;

	if (!vga->frame_ns || line >= total)
		return MODEL_NEVER;
	at = (line + 1 + total - vga->timing.v_sync_start) % total * vga->frame_ns / total;
	return at > vga->beam_ns ? at - vga->beam_ns : at + vga->frame_ns - vga->beam_ns;
}

void g100_display_run(struct g100 *g100, u64 ns)
{
	if (!g100->vga.frame_ns)
		return;
	if (ns >= g100_display_next(g100) && g100_display_next(g100) != MODEL_NEVER)
		g100_raise(g100, G100_IRQ_VLINE);
	vga_run(&g100->vga, ns);
}

/* Each channel indexes the palette with just the bits that it has. */
static void look_up(const struct g100 *g100, enum vga_format format, u32 *pixels, size_t count)
{
	unsigned int lost = format == VGA_1555 || format == VGA_565 ? 3 : 0;
	unsigned int up = g100->dac[G100_X_MISC] & G100_MISC_8_BITS ? 0 : 2;

	for (size_t i = 0; i < count; i++) {
		u32 color = 0;

		for (unsigned int c = 0; c < 3; c++) {
			u8 value = pixels[i] >> (16 - 8 * c);

			value >>= lost - (c == 1 && format == VGA_565);
			color = color << 8 | (u8)(g100->palette[value * 3 + c] << up);
		}
		pixels[i] = color;
	}
}

bool g100_scanout(struct model *model, struct model_screen *screen, u32 *pixels)
{
	static const struct {
		u8 format, cpp;
	} depths[G100_DEPTH_BITS + 1] = {
		[G100_DEPTH_1555] = { VGA_1555, 2 }, [G100_DEPTH_565] = { VGA_565, 2 },
		[G100_DEPTH_888] = { VGA_888, 3 }, [G100_DEPTH_OVERLAID] = { VGA_8888, 4 },
		[G100_DEPTH_8888] = { VGA_8888, 4 },
	};
	const u8 powered = G100_MISC_DAC_ON | G100_MISC_PALETTE_ON;
	const struct g100 *g100 = (struct g100 *)model;
	const u8 *ext = g100->ext;
	u32 depth = FIELD_GET(G100_DEPTH_BITS, g100->dac[G100_X_DEPTH]);
	struct vga_surface surface = {
		.memory = g100->vram,
		.size = g100_memory_works(g100) ? g100->vram_size : 0,
		.start = g100->scanout_start,
		.pitch = (FIELD_GET(G100_EXT_PITCH, ext[G100_EXT_ADDRESS]) << 8 |
			  vga_pitch(&g100->vga)) * 16,
		.format = depths[depth].format,
	};

	if (!(ext[G100_EXT_MODE] | ext[G100_EXT_H] | ext[G100_EXT_ADDRESS] | depth) &&
	    g100->dac[G100_X_MISC] == powered)
		return vga_scanout_text(&g100->vga, g100->vram, screen, pixels);

	/* VGA graphics, indexed and interlaced modes are not modelled. */
	if (ext[G100_EXT_H] & G100_H_SYNCS_OFF || ext[G100_EXT_ADDRESS] & G100_EXT_INTERLACE ||
	    !(ext[G100_EXT_MODE] & G100_MODE_MGA) ||
	    (g100->dac[G100_X_MISC] & powered) != powered ||
	    FIELD_GET(G100_MODE_SCALE, ext[G100_EXT_MODE]) + 1 != depths[depth].cpp ||
	    !vga_scanout(&g100->vga, &surface, screen, pixels))
		return false;

	if (pixels && depth != G100_DEPTH_OVERLAID)
		look_up(g100, surface.format, pixels, (size_t)screen->width * screen->height);
	return true;
}
