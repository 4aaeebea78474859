// SPDX-License-Identifier: MIT
/* The driver's own register sequences, run on the model. */

#include "chips/voodoo/voodoo_port.h"
#include "sim.h"

struct sim_port {
	struct voodoo_port port;
	struct model *model;
};

static struct model *port_model(struct voodoo_port *port)
{
	return ((struct sim_port *)port)->model;
}

u32 voodoo_read(struct voodoo_port *port, u32 offset)
{
	return port_model(port)->ops->read(port_model(port), 0, offset, 4);
}

void voodoo_write(struct voodoo_port *port, u32 offset, u32 value)
{
	port_model(port)->ops->write(port_model(port), 0, offset, 4, value);
}

int voodoo_finish(struct voodoo_port *port)
{
	port_model(port)->ops->advance(port_model(port), MODEL_NEVER);

	return voodoo_read(port, VOODOO_STATUS) & VOODOO_STATUS_BUSY ? -ETIMEDOUT : 0;
}

int voodoo_reserve(struct voodoo_port *port, u32 entries)
{
	port_model(port)->ops->advance(port_model(port), MODEL_NEVER);

	return 0;
}

void voodoo_buffer_read(void *buffer, u32 offset, void *to, u32 size)
{
	memcpy(to, (u8 *)buffer + offset, size);
}

void voodoo_buffer_write(void *buffer, u32 offset, const void *from, u32 size)
{
	memcpy((u8 *)buffer + offset, from, size);
}

static void voodoo_wake(struct model *model)
{
	struct sim_port sim = { .model = model };

	model->ops->config_write(model, VOODOO_CFG_ENABLE, 4,
				 VOODOO_ENABLE_INIT | VOODOO_ENABLE_FIFO);
	voodoo_set_defaults(&sim.port);
	voodoo_prepare(&sim.port, false);
}

static void voodoo_sizes(struct model *model, u32 *sizes)
{
	struct sim_port sim = { .model = model };

	voodoo_measure(&sim.port);
	sizes[MIPLESS_DOMAIN_COLOR] = sim.port.frame_size;
	sizes[MIPLESS_DOMAIN_DEPTH] = sim.port.frame_size;
	sizes[MIPLESS_DOMAIN_TEXTURE0] = sim.port.texture_size[0];
	sizes[MIPLESS_DOMAIN_TEXTURE1] = sim.port.texture_size[1];
}

/* Loads or saves the buffers that a bind packet names, if there is one. */
static void voodoo_move_target(struct voodoo_port *port, const u32 *packet, u8 *const *buffers,
			       bool load)
{
	u32 count = packet ? FIELD_GET(VOODOO_PACKET_COUNT, *packet) : 0;

	for (u32 i = VOODOO_TARGET_COLOR; i < count; i++) {
		struct voodoo_view view = voodoo_target_view(packet + 1, buffers[packet[1 + i]]);
		u32 buffer = i == VOODOO_TARGET_COLOR ? port->target : VOODOO_DEPTH;

		if (load && i == VOODOO_TARGET_COLOR)
			voodoo_set_layout(port, view.width, view.height);
		if (load)
			voodoo_load(port, buffer, &view, 0, 0);
		else
			voodoo_save(port, buffer, &view);
	}
}

static void voodoo_run(struct model *model, const u32 *sizes, const struct mipless_check *check,
		       u8 *const *buffers)
{
	struct sim_port sim = {
		.port = { .frame_size = sizes[MIPLESS_DOMAIN_COLOR], .target = VOODOO_BACK },
		.model = model,
	};
	const u32 *packet = check->stream, *target = NULL;
	u32 loaded[MIPLESS_MAX_BOS] = { 0 };

	for (; packet < check->stream + check->length;
	     packet += FIELD_GET(VOODOO_PACKET_COUNT, *packet) + 1) {
		u32 reg = VOODOO_PACKET_REG(*packet);
		const u32 *words = packet + 1;

		voodoo_reserve(&sim.port, VOODOO_MOST_ROOM);
		if (reg == VOODOO_BIND_TARGET) {
			voodoo_move_target(&sim.port, target, buffers, false);
			target = packet;
			voodoo_move_target(&sim.port, target, buffers, true);
		} else if (voodoo_binds_texture(reg)) {
			u32 bo = words[VOODOO_TEXTURE_BUFFER];
			u32 levels = words[VOODOO_TEXTURE_LEVELS];
			u32 unit = reg != VOODOO_BIND_TEXTURE(0), address = check->bos[bo].address;

			if (loaded[bo] != ~levels)
				voodoo_load_texture(&sim.port, unit, address, levels, buffers[bo]);
			loaded[bo] = ~levels;
			voodoo_put_texture(&sim.port, unit, address, words[VOODOO_TEXTURE_MODE],
					   words[VOODOO_TEXTURE_LOD], levels);
		} else {
			voodoo_put_packet(&sim.port, packet);
		}
	}
	voodoo_move_target(&sim.port, target, buffers, false);
}

const struct sim_chip sim_voodoo = {
	.name = "voodoo",
	.id = MIPLESS_CHIP_VOODOO,
	.checker = &mipless_voodoo_checker,
	.wake = voodoo_wake,
	.measure = voodoo_sizes,
	.run_indirect = voodoo_run,
};
