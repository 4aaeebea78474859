// SPDX-License-Identifier: MIT
/* A VGA socket on the primary DAC, and a DVI-I socket on the TMDS and the second DAC. */
#include "models/radeon/radeon.h"

#define DDC_PINS		(RADEON_DDC_SCL | RADEON_DDC_SDA)
#define EDID_INPUT		20
#define EDID_DIGITAL		0x80
#define EDID_MAX_REFRESH	78
#define PANEL_MAX_REFRESH	62

static void change_edid(struct monitor *monitor, unsigned int at, u8 value)
{
	monitor->edid[MONITOR_EDID_SIZE - 1] += monitor->edid[at] - value;
	monitor->edid[at] = value;
}

static bool has_panel(const struct radeon *radeon)
{
	return radeon->display.plugged == ON_DVI || radeon->display.plugged == ON_BOTH;
}

void radeon_outputs_init(struct radeon *radeon, struct model_spec *spec)
{
	struct radeon_display *display = &radeon->display;
	bool ddc = model_choice(spec, "ddc", "off|on", 1);

	display->plugged = model_choice(spec, "monitor", "vga|dvi|adapter|both", ON_VGA);
	monitor_init(&display->vga,
		     ddc && (display->plugged == ON_VGA || display->plugged == ON_BOTH));
	monitor_init(&display->dvi, ddc && display->plugged != ON_VGA);
	REG(RADEON_DAC2_CNTL) = RADEON_DAC2_ASLEEP;
	REG(RADEON_TMDS_CNTL) = RADEON_TMDS_PLL_RESET;
	if (!has_panel(radeon))
		return;

	change_edid(&display->dvi, EDID_INPUT, EDID_DIGITAL);
	change_edid(&display->dvi, EDID_MAX_REFRESH, PANEL_MAX_REFRESH);
	/* A BIOS that finds a panel stretches its text over it. */
	REG(RADEON_FP_GEN_CNTL) = RADEON_FP_ON | RADEON_FP_SHADOWS;
	REG(RADEON_FP_H_STRETCH) = RADEON_STRETCH_ON;
	REG(RADEON_FP_V_STRETCH) = RADEON_STRETCH_ON;
}

static struct monitor *monitor_on(struct radeon *radeon, u32 reg)
{
	return reg == RADEON_GPIO_VGA_DDC ? &radeon->display.vga :
	       reg == RADEON_GPIO_DVI_DDC ? &radeon->display.dvi : NULL;
}

/* A pin that is not driven floats high. */
static u32 wires(u32 gpio)
{
	return (gpio | ~gpio >> 16) & DDC_PINS;
}

u32 radeon_ddc_read(struct radeon *radeon, u32 reg)
{
	const struct monitor *monitor = monitor_on(radeon, reg);
	u32 pins = wires(REG(reg));

	if (monitor && !monitor_sda(monitor))
		pins &= ~RADEON_DDC_SDA;
	/* Linux reads the first R200's external DAC's load sense on this pin. */
	if (reg == RADEON_GPIO_MONID && radeon->display.plugged != ON_ADAPTER)
		pins &= ~RADEON_DDC_SDA;
	return (REG(reg) & ~RADEON_GPIO_INPUT(DDC_PINS)) | RADEON_GPIO_INPUT(pins);
}

void radeon_ddc_write(struct radeon *radeon, u32 reg, u32 value)
{
	struct monitor *monitor = monitor_on(radeon, reg);

	if (monitor)
		monitor_drive(monitor, wires(value) & RADEON_DDC_SCL,
			      wires(value) & RADEON_DDC_SDA);
}

/* The first R100 has one DAC for both sockets. */
bool radeon_on_primary_dac(const struct radeon *radeon)
{
	return radeon->display.plugged == ON_VGA ||
	       (radeon->display.plugged == ON_ADAPTER &&
		radeon->variant->device == RADEON_PCI_R100);
}

static bool dac_runs(const struct radeon *radeon)
{
	return REG(RADEON_CRTC_EXT_CNTL) & RADEON_CRT_ON &&
	       !(REG(RADEON_DAC_CNTL2) & RADEON_DAC_FROM_CRTC2) &&
	       !(REG(RADEON_DISP_OUTPUT_CNTL) & RADEON_DAC_SOURCE);
}

static bool dac2_runs(const struct radeon *radeon)
{
	if (!(REG(RADEON_DAC_CNTL2) & RADEON_DAC2_NOT_TV))
		return false;
	if (radeon->variant->device == RADEON_PCI_R200)
		return (REG(RADEON_FP2_GEN_CNTL) & (RADEON_FP2_ON | R200_FP_SOURCE)) ==
		       RADEON_FP2_ON;
	return REG(RADEON_CRTC2_GEN_CNTL) & RADEON_CRT2_ON &&
	       REG(RADEON_DISP_HW_DEBUG) & RADEON_DAC2_FROM_CRTC1 &&
	       (REG(RADEON_DAC2_CNTL) & (RADEON_DAC2_RUNNING | RADEON_DAC2_ASLEEP)) ==
	       RADEON_DAC2_RUNNING &&
	       FIELD(RADEON_DAC2_CNTL, RADEON_DAC2_STANDARD) == RADEON_DAC2_VGA &&
	       FIELD(RADEON_DAC2_CNTL, RADEON_DAC2_LEVELS);
}

static bool tmds_runs(const struct radeon *radeon)
{
	bool r200 = radeon->variant->device == RADEON_PCI_R200;
	bool inverted = r200 || radeon->variant->device == RADEON_PCI_R100;
	u32 needed = RADEON_FP_ON | RADEON_FP_24_BITS | RADEON_FP_NO_SHADOW;
	u32 clear = RADEON_FP_SHADOWS | (r200 ? R200_FP_SOURCE : RADEON_FP_FROM_CRTC2);

	return (REG(RADEON_FP_GEN_CNTL) & (needed | clear)) == needed &&
	       REG(RADEON_TMDS_CNTL) == (inverted ? 0 : RADEON_TMDS_PLL_ON) &&
	       REG(RADEON_TMDS_PLL_CNTL) & RADEON_TMDS_PLL_TUNING &&
	       REG(RADEON_FP_H_SYNC) == REG(RADEON_CRTC_H_SYNC) &&
	       REG(RADEON_FP_V_SYNC) == REG(RADEON_CRTC_V_SYNC);
}

/* With two monitors, both must have it. The scaler is not modelled, so it spoils any signal. */
bool radeon_has_signal(const struct radeon *radeon)
{
	if (REG(RADEON_CRTC_EXT_CNTL) & (RADEON_H_SYNC_OFF | RADEON_V_SYNC_OFF) ||
	    (REG(RADEON_FP_H_STRETCH) | REG(RADEON_FP_V_STRETCH)) & RADEON_STRETCH_ON)
		return false;
	if (has_panel(radeon))
		return tmds_runs(radeon) && (radeon->display.plugged == ON_DVI || dac_runs(radeon));
	return radeon_on_primary_dac(radeon) ? dac_runs(radeon) : dac2_runs(radeon);
}
