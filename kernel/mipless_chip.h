/* SPDX-License-Identifier: MIT */
/* What a chip gives the shared code. No hook is called once the card is unbound. */
#ifndef MIPLESS_CHIP_H
#define MIPLESS_CHIP_H

#include <linux/bits.h>

#include <drm/drm_modes.h>
#include <drm/drm_rect.h>

#include "uapi/mipless_drm.h"

struct mipless_bo;
struct mipless_checker;
struct mipless_device;
struct seq_file;

#define MIPLESS_EVENT_VBLANK	BIT(0)
#define MIPLESS_EVENT_ENGINE	BIT(1)

/**
 * struct mipless_irq_funcs - events that latch in a status register
 * @vblank: its bit for %MIPLESS_EVENT_VBLANK
 * @engine: its bits for %MIPLESS_EVENT_ENGINE
 * @engine_once: @engine is disabled when it comes, until the engine is armed again
 * @status: read the register
 * @set: let the bits in ``enabled`` latch, and interrupt if the card has
 *	%MIPLESS_FEATURE_IRQ. Clear those in ``clear``.
 *
 * Both hooks run under &mipless_irq.lock.
 */
struct mipless_irq_funcs {
	u32 vblank;
	u32 engine;
	bool engine_once;
	u32 (*status)(struct mipless_device *mdev);
	void (*set)(struct mipless_device *mdev, u32 enabled, u32 clear);
};

#define MIPLESS_TRIAL_WORDS	64

/**
 * struct mipless_trial - a job that tries DMA and the interrupt at probe
 * @words: a stream for the feed hook, which touches no memory. It is not checked.
 * @length: words in it
 * @events: the MIPLESS_EVENT_* that must reach the interrupt handler once the
 *	stream is fed, or 0 if the chip can raise none with the features in use.
 *	Ignored without %MIPLESS_FEATURE_IRQ.
 */
struct mipless_trial {
	u32 words[MIPLESS_TRIAL_WORDS];
	u32 length;
	u32 events;
};

/**
 * struct mipless_engine_funcs - how a checked stream reaches the chip
 * @feed: hand over as much of the words as there is room for now, by DMA or by
 *	programmed I/O, and return how many that was. Never waits for long.
 * @idle: whether all that was fed has been drawn
 * @position: any value that changes while the engine gets on
 * @arm: optional: raise %MIPLESS_EVENT_ENGINE once, when @feed or @idle may
 *	have something new to say. False if no interrupt is to come.
 * @reset: drop all that was fed and leave the engine idle, with the display and
 *	memory unharmed. May sleep.
 * @begin_trial: optional: fill in the zeroed trial, and enable its events, as
 *	@arm is not called for it. &mipless_engine.job is a job without buffers.
 * @end_trial: optional: called if the trial left the engine idle. Disable what
 *	only the trial needed, and return whether its words arrived, for example
 *	by reading back a register that they wrote.
 * @show: print the chip's own ring state
 *
 * All but @show run under &mipless_engine.lock.
 *
 * If the trial fails, the chip is stopped, %MIPLESS_FEATURE_DMA or
 * %MIPLESS_FEATURE_IRQ is cleared, and the chip is started again. So the hooks must
 * go by &mipless_device.features, not by what the probe hook saw or allocated,
 * and the stop and start hooks must cope with an engine that is stuck in a fetch.
 */
struct mipless_engine_funcs {
	u32 (*feed)(struct mipless_device *mdev, const u32 *words, u32 count);
	bool (*idle)(struct mipless_device *mdev);
	u32 (*position)(struct mipless_device *mdev);
	bool (*arm)(struct mipless_device *mdev);
	int (*reset)(struct mipless_device *mdev);
	void (*begin_trial)(struct mipless_device *mdev, struct mipless_trial *trial);
	bool (*end_trial)(struct mipless_device *mdev);
	void (*show)(struct mipless_device *mdev, struct seq_file *m);
};

/**
 * struct mipless_scanout - the pixels that the CRTC is to show
 * @format: one of &mipless_chip.formats
 * @address: offset of the top left pixel in the colour heap, or in @bo if that
 *	heap is fixed
 * @pitch: bytes from row to row
 * @bo: holds the pixels, and lasts until others are shown
 * @damage: the part of the screen that changed, if the rest is as last time
 */
struct mipless_scanout {
	u32 format;
	u32 address;
	u32 pitch;
	struct mipless_bo *bo;
	struct drm_rect damage;
};

enum mipless_ddc_line {
	MIPLESS_DDC_SCL,
	MIPLESS_DDC_SDA,
};

/**
 * struct mipless_display_funcs - one CRTC and its outputs, which all show the same
 * @mode_valid: whether the chip's counters and PLL can make the mode
 * @enable: program the mode and start the sync pulses, with the screen dark
 * @disable: stop the sync pulses
 * @scanout: show these pixels from the next frame on, or darkness for NULL
 * @enable_vblank: start or stop latching %MIPLESS_EVENT_VBLANK. Atomic context.
 * @select_socket: optional, for a board with several: make the next two hooks serve
 *	the socket of this number, from 0. Returns its ``DRM_MODE_CONNECTOR_*``, or
 *	-ENOENT past the last. Touches no register.
 * @ddc_set: optional: release a DDC line, or pull it low
 * @ddc_get: optional: read a DDC line
 *
 * @enable, @disable and @scanout run under &mipless_kms.lock.
 */
struct mipless_display_funcs {
	enum drm_mode_status (*mode_valid)(struct mipless_device *mdev,
					   const struct drm_display_mode *mode);
	void (*enable)(struct mipless_device *mdev, const struct drm_display_mode *mode);
	void (*disable)(struct mipless_device *mdev);
	void (*scanout)(struct mipless_device *mdev, const struct mipless_scanout *scanout);
	void (*enable_vblank)(struct mipless_device *mdev, bool enable);
	int (*select_socket)(struct mipless_device *mdev, unsigned int index);
	void (*ddc_set)(struct mipless_device *mdev, enum mipless_ddc_line line, bool high);
	bool (*ddc_get)(struct mipless_device *mdev, enum mipless_ddc_line line);
};

/**
 * struct mipless_chip_funcs - a chip family's hooks
 * @probe: map the card, silence its interrupt and add its heaps. Clears those
 *	of &mipless_device.features that the chip lacks. Allocations are managed.
 * @start: bring up memory and engine, from power-on or from whatever firmware
 *	left, with the display off. Called on resume too.
 * @stop: end all DMA and interrupts, and turn the display off
 * @ack: return and clear those of the given events that are pending.
 *	Atomic context. Without an interrupt it is polled for vblank.
 * @irq: optional: with it, @ack can be mipless_irq_ack(), and the display's
 *	enable_vblank hook mipless_irq_enable_vblank()
 * @engine: command submission
 * @display: mode setting
 */
struct mipless_chip_funcs {
	int (*probe)(struct mipless_device *mdev);
	int (*start)(struct mipless_device *mdev);
	void (*stop)(struct mipless_device *mdev);
	u32 (*ack)(struct mipless_device *mdev, u32 events);
	const struct mipless_irq_funcs *irq;
	const struct mipless_engine_funcs *engine;
	const struct mipless_display_funcs *display;
};

/**
 * struct mipless_chip - what one PCI id stands for
 * @name: for the log
 * @family: tells clients the packet format
 * @funcs: hooks
 * @variant: for the hooks, where a family has several chips
 * @checker: rules for command streams
 * @formats: what the CRTC scans out. XRGB8888, if missing or too large to flip,
 *	is converted to the first, which must be RGB565 or RGB888.
 * @format_count: entries in @formats
 * @max_clock: fastest pixel clock, in kHz
 * @max_digital_clock: likewise for a monitor on a digital output, or 0 if there is none
 * @max_pitch: longest scanout row, in bytes, or 0 if rows must follow with no gap
 * @pitch_align: of scanout rows, in bytes
 * @start_align: of the scanout address, in bytes
 */
struct mipless_chip {
	const char *name;
	enum drm_mipless_chip family;
	const struct mipless_chip_funcs *funcs;
	const void *variant;
	const struct mipless_checker *checker;
	const u32 *formats;
	unsigned int format_count;
	unsigned int max_clock;
	unsigned int max_digital_clock;
	unsigned int max_pitch;
	unsigned int pitch_align;
	unsigned int start_align;
};

extern const struct mipless_chip mipless_virge_325;
extern const struct mipless_chip mipless_virge_vx;
extern const struct mipless_chip mipless_virge_dx;
extern const struct mipless_chip mipless_virge_gx2;
extern const struct mipless_chip mipless_virge_trio3d_2x;
extern const struct mipless_chip mipless_g100;
extern const struct mipless_chip mipless_rage2c;
extern const struct mipless_chip mipless_ragepro;
extern const struct mipless_chip mipless_ragexl;
extern const struct mipless_chip mipless_voodoo;
extern const struct mipless_chip mipless_r100;
extern const struct mipless_chip mipless_rv100;
extern const struct mipless_chip mipless_rv200;
extern const struct mipless_chip mipless_r200;
extern const struct mipless_chip mipless_rv250;
extern const struct mipless_chip mipless_rv280;
extern const struct mipless_chip mipless_glint500tx;

#endif
