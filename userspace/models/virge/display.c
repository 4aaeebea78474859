// SPDX-License-Identifier: MIT
/* What the ViRGE adds to a VGA: locks, straps, the PLL, wider counters, DDC. */
#include "models/virge/virge.h"

#define MIB (1024 * 1024)

static void init_straps(struct virge *virge)
{
	u8 *crtc = virge->vga.crtc;

	crtc[VIRGE_CR_DEVICE_HIGH] = virge->variant->device >> 8;
	crtc[VIRGE_CR_DEVICE_LOW] = virge->variant->device;
	crtc[VIRGE_CR_CHIP_ID] = VIRGE_CR_CHIP_ID_VALUE;
	if (virge->variant->dual_ported)
		crtc[VIRGE_CR_CONFIG1] = FIELD_PREP(VIRGE_CR_CONFIG1_VX_SIZE,
						    virge->vram_size / (2 * MIB) - 1);
	else if (virge->variant->second_generation)
		crtc[VIRGE_CR_CONFIG1] = FIELD_PREP(VIRGE_CR_CONFIG1_SIZE,
						    virge->vram_size == 2 * MIB ? 6 : 2);
	else
		crtc[VIRGE_CR_CONFIG1] = FIELD_PREP(VIRGE_CR_CONFIG1_SIZE,
						    8 - 2 * virge->vram_size / MIB);
}

static bool crtc_writable(const struct vga *vga)
{
	u8 index = vga->crtc_index;

	if (index < 0x20 || index == VIRGE_CR_UNLOCK1 || index == VIRGE_CR_UNLOCK2)
		return true;
	if (index >= VIRGE_CR_DEVICE_HIGH && index <= VIRGE_CR_CHIP_ID)
		return false;
	if (index == VIRGE_CR_CONFIG1)
		return vga->crtc[VIRGE_CR_UNLOCK2] == VIRGE_CR_UNLOCK2_KEY;
	if (index < VIRGE_CR_SYSTEM)
		return (vga->crtc[VIRGE_CR_UNLOCK1] & 0xcc) == VIRGE_CR_UNLOCK1_KEY;
	return !((vga->crtc[VIRGE_CR_UNLOCK2] ^ VIRGE_CR_UNLOCK2_KEY) & 0xe0);
}

static bool seq_writable(const struct vga *vga)
{
	return vga->seq_index <= VIRGE_SR_UNLOCK ||
	       (vga->seq[VIRGE_SR_UNLOCK] & 0x0f) == VIRGE_SR_UNLOCK_KEY;
}

static u32 pll_hz(const struct virge *virge)
{
	const u8 *seq = virge->vga.seq;
	u32 n = FIELD_GET(VIRGE_PLL_N, seq[VIRGE_SR_DCLK_NR]);
	u32 r = FIELD_GET(VIRGE_PLL_R, seq[VIRGE_SR_DCLK_NR]) & virge->variant->pll_shift_mask;
	u32 m = FIELD_GET(VIRGE_PLL_M, seq[VIRGE_SR_DCLK_M]);

	if (virge->variant->second_generation)
		r = FIELD_GET(VIRGE_PLL_GX2_R, seq[VIRGE_SR_DCLK_NR]) |
		    (seq[VIRGE_SR_DCLK_R_HIGH] & 1) << 2;

	return VIRGE_PLL_REFERENCE_KHZ * 1000 * (m + 2) / ((n + 2) << r);
}

static enum vga_format format(const struct virge *virge)
{
	switch (FIELD_GET(VIRGE_CR_COLOR_MODE, virge->vga.crtc[VIRGE_CR_COLOR])) {
	case VIRGE_COLOR_VX_1555:
	case VIRGE_COLOR_1555:
		return VGA_1555;
	case VIRGE_COLOR_VX_565:
	case VIRGE_COLOR_565:
		return VGA_565;
	case VIRGE_COLOR_TRUE:
		return virge->variant->dual_ported ? VGA_888 : VGA_8888;
	default:
		return VGA_INDEXED;
	}
}

static void retime(struct virge *virge)
{
	u8 h = virge->vga.crtc[VIRGE_CR_H_OVERFLOW], v = virge->vga.crtc[VIRGE_CR_V_OVERFLOW];
	bool two_bytes = format(virge) == VGA_1555 || format(virge) == VGA_565;
	bool doubles = !virge->variant->dual_ported && !virge->variant->second_generation;
	struct vga_timing extra = {
		.clock_hz = virge->pll_hz,
		.width = FIELD_GET(VIRGE_H_DISPLAY, h) << 8,
		.h_total = FIELD_GET(VIRGE_H_TOTAL, h) << 8,
		.height = FIELD_GET(VIRGE_V_DISPLAY, v) << 10,
		.v_total = FIELD_GET(VIRGE_V_TOTAL, v) << 10,
		.v_sync_start = FIELD_GET(VIRGE_V_SYNC_START, v) << 10,
	};

	vga_retime(&virge->vga, &extra, two_bytes && doubles ? 4 : 8);
}

void virge_display_init(struct virge *virge, struct model_spec *spec)
{
	/* These have a power-on value, but a BIOS leaves anything in them. */
	static const u8 dirty[] = {
		VIRGE_CR_H_OVERFLOW, VIRGE_CR_V_OVERFLOW, VIRGE_CR_COLOR, VIRGE_CR_START_HIGH,
	};
	struct vga *vga = &virge->vga;

	vga_init(vga);
	monitor_init(&virge->monitor, model_choice(spec, "ddc", "off|on", 1));
	init_straps(virge);
	if (model_choice(spec, "console", "off|text", 0)) {
		virge->awake = true;
		vga_start_text(vga);
		retime(virge);
	} else {
		for (size_t i = 0; i < sizeof(dirty); i++)
			vga->crtc[dirty[i]] = 0xff;
		vga->crtc[VIRGE_CR_PITCH_HIGH] = VIRGE_CR_PITCH_HIGH_BITS;
	}
	vga->seq[VIRGE_SR_SYNC] = VIRGE_SR_SYNC_PINS;
	vga->seq[VIRGE_SR_DCLK_R_HIGH] = 1;
	if (model_choice(spec, "mmio", "off|on", 1))
		vga->crtc[VIRGE_CR_MMIO] = VIRGE_CR_MMIO_NEW;
	/* A memory clock of 50 MHz. */
	vga->seq[VIRGE_SR_MCLK_NR] = FIELD_PREP(VIRGE_PLL_R, 2) | FIELD_PREP(VIRGE_PLL_N, 1);
	vga->seq[VIRGE_SR_MCLK_M] = 40;
}

static bool is_serial(const struct virge *virge, unsigned int port)
{
	return virge->variant->trio && port == VGA_PORT_CRTC_DATA &&
	       virge->vga.crtc_index == VIRGE_CR_SERIAL;
}

u8 virge_port_read(struct virge *virge, unsigned int port)
{
	if (is_serial(virge, port))
		return virge_serial_read(virge);
	return port == VIRGE_PORT_WAKE ? virge->awake : vga_read(&virge->vga, port);
}

void virge_port_write(struct virge *virge, unsigned int port, u8 value)
{
	struct vga *vga = &virge->vga;

	if ((port == VGA_PORT_CRTC_DATA && !crtc_writable(vga)) ||
	    (port == VGA_PORT_SEQ_DATA && !seq_writable(vga)))
		return;
	vga_write(vga, port, value);

	if (is_serial(virge, port))
		virge_serial_write(virge, value);
	if (port == VIRGE_PORT_WAKE)
		virge->awake = value & VIRGE_PORT_WAKE_ON;
	if (vga->seq[VIRGE_SR_CLOCK] & VIRGE_SR_CLOCK_LOAD)
		virge->pll_hz = pll_hz(virge);
	if (port == VGA_PORT_CRTC_DATA && vga->crtc_index == virge->variant->engine_control &&
	    value & VIRGE_CR_ENGINE_RESET)
		virge_reset(virge);
	virge_update_pin(virge);
	retime(virge);
}

/* The board has a multiplexer between the serial port and the monitor. */
static bool reaches_monitor(const struct virge *virge)
{
	return (virge->vga.crtc[VIRGE_CR_OUTPUTS] & VIRGE_CR_OUTPUTS_DDC) == VIRGE_CR_OUTPUTS_DDC &&
	       FIELD_GET(VIRGE_SR_SYNC_PINS, virge->vga.seq[VIRGE_SR_SYNC]) ==
	       (virge->variant->device == VIRGE_PCI_GX2);
}

u8 virge_serial_read(const struct virge *virge)
{
	if (!(virge->serial_port & VIRGE_SERIAL_ON))
		return virge->serial_port;
	return virge->serial_port | FIELD_PREP(VIRGE_SERIAL_SCL_IN, virge->monitor.scl) |
	       FIELD_PREP(VIRGE_SERIAL_SDA_IN, monitor_sda(&virge->monitor));
}

void virge_serial_write(struct virge *virge, u8 value)
{
	bool released = !(value & VIRGE_SERIAL_ON) || !reaches_monitor(virge);

	virge->serial_port = value & ~(VIRGE_SERIAL_SCL_IN | VIRGE_SERIAL_SDA_IN);
	monitor_drive(&virge->monitor, released || value & VIRGE_SERIAL_SCL_OUT,
		      released || value & VIRGE_SERIAL_SDA_OUT);
}

void virge_display_run(struct virge *virge, u64 ns)
{
	const u8 *crtc = virge->vga.crtc;
	u32 high;

	if (!vga_run(&virge->vga, ns))
		return;
	/* The older copies of the high bits count while the new ones are zero. */
	high = FIELD_GET(VIRGE_CR_START_HIGH_BITS, crtc[VIRGE_CR_START_HIGH]);
	if (!high)
		high = FIELD_GET(VIRGE_CR_PITCH_OLD_START, crtc[VIRGE_CR_PITCH_HIGH]) << 2 |
		       FIELD_GET(VIRGE_CR_MEMORY_OLD_START, crtc[VIRGE_CR_MEMORY]);
	virge->scanout_start = (high << 16 | vga_start(&virge->vga)) * 4;
	virge_raise(virge, VIRGE_IRQ_VSYNC);
}

/* Any of the extensions spoils a VGA mode. */
static bool is_plain_vga(const struct virge *virge)
{
	const u8 *crtc = virge->vga.crtc;

	return !(crtc[VIRGE_CR_MEMORY] & VIRGE_CR_MEMORY_ENHANCED) &&
	       !(crtc[VIRGE_CR_MISC1] & VIRGE_CR_MISC1_ENHANCED) &&
	       !(crtc[VIRGE_CR_LINEAR] & VIRGE_CR_LINEAR_ON) &&
	       !(crtc[virge->variant->engine_control] & VIRGE_CR_ENGINE_ON) &&
	       !virge->function && !crtc[VIRGE_CR_COLOR] && !crtc[VIRGE_CR_START_HIGH] &&
	       !crtc[VIRGE_CR_PITCH_HIGH] && !crtc[VIRGE_CR_LINE_HIGH];
}

bool virge_scanout(struct virge *virge, struct model_screen *screen, u32 *pixels)
{
	const u8 *crtc = virge->vga.crtc;
	u32 high = FIELD_GET(VIRGE_CR_PITCH_HIGH_BITS, crtc[VIRGE_CR_PITCH_HIGH]) ?:
		   FIELD_GET(VIRGE_CR_EXT_MODE_OLD_PITCH, crtc[VIRGE_CR_EXT_MODE]);
	struct vga_surface surface = {
		.memory = virge->vram,
		.size = virge->vram_size,
		.start = virge->scanout_start,
		.pitch = (high << 8 | vga_pitch(&virge->vga)) * 8,
		.format = format(virge),
	};

	if (crtc[VIRGE_CR_SYNC] & (VIRGE_CR_SYNC_H_OFF | VIRGE_CR_SYNC_V_OFF))
		return false;
	if (is_plain_vga(virge))
		return vga_scanout_text(&virge->vga, virge->vram, screen, pixels);
	/* No driver that ran on a card sets these bits. */
	if (crtc[VIRGE_CR_H_OVERFLOW] & VIRGE_H_BLANK_LONG ||
	    (virge->variant->second_generation && crtc[VIRGE_CR_COMPAT3] & VIRGE_CR_COMPAT3_FETCH))
		return false;
	/* Planar, interlaced and streams-processor modes are not modelled. */
	if (!(crtc[VIRGE_CR_MEMORY] & VIRGE_CR_MEMORY_ENHANCED) ||
	    !(crtc[VIRGE_CR_MISC1] & VIRGE_CR_MISC1_ENHANCED) ||
	    crtc[VIRGE_CR_MODE] & VIRGE_CR_MODE_INTERLACE ||
	    crtc[VIRGE_CR_COLOR] & VIRGE_CR_COLOR_STREAMS)
		return false;
	return vga_scanout(&virge->vga, &surface, screen, pixels);
}
