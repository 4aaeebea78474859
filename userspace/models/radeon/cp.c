// SPDX-License-Identifier: MIT
/*
 * The command processor. Its instruction set is not published, so the microcode
 * only has to be there, and packets are interpreted here.
 */
#include "models/radeon/radeon.h"

/* Not measured. */
#define START_NS	1000
#define WORD_NS		30

#define MICROCODE_HIGH	GENMASK(7, 0)
#define RB_SWAP		GENMASK(17, 16)
#define RB_SIZE_MAX	22

static void load_microcode(struct radeon *radeon, u32 low)
{
	u32 at = REG(RADEON_CP_ME_RAM_ADDR)++ % RADEON_MICROCODE_PAIRS;
	u64 bits = 0;

	if (FIELD(RADEON_CP_CSQ_CNTL, RADEON_CSQ_MODE))
		model_fault(&radeon->model, "microcode loaded while it runs");
	if (REG(RADEON_CP_ME_RAM_DATAH) & ~MICROCODE_HIGH)
		model_fault(&radeon->model, "a microcode word of more than 40 bits");
	radeon->microcode[at] = (u64)REG(RADEON_CP_ME_RAM_DATAH) << 32 | low;
	radeon->microcode_written[at] = true;

	for (size_t i = 0; i < RADEON_MICROCODE_PAIRS; i++)
		bits |= radeon->microcode[i];
	radeon->has_microcode = bits && !memchr(radeon->microcode_written, false,
						RADEON_MICROCODE_PAIRS);
}

static u32 ring_words(const struct radeon *radeon)
{
	return 2U << FIELD(RADEON_CP_RB_CNTL, RADEON_RB_SIZE);
}

static void write_pointer(struct radeon *radeon, u32 value)
{
	struct radeon_stream *ring = &radeon->cp.ring;

	if (REG(RADEON_CP_RB_CNTL) & RADEON_RB_RPTR_WRITE) {
		REG(RADEON_CP_RB_RPTR) = REG(RADEON_CP_RB_RPTR_WR) % ring_words(radeon);
		ring->taken = ring->fetched;
	}
	if (value >= ring_words(radeon))
		model_fault(&radeon->model, "write pointer %u is past the ring", value);
	REG(RADEON_CP_RB_WPTR) = value % ring_words(radeon);
	if (!radeon->engine.busy_ns && radeon_cp_can_run(radeon))
		radeon->engine.busy_ns = START_NS;
}

void radeon_cp_write(struct radeon *radeon, u32 reg, u32 value)
{
	u32 mode = FIELD_GET(RADEON_CSQ_MODE, value);

	switch (reg) {
	case RADEON_CP_RB_RPTR:
		return;
	case RADEON_CP_RB_WPTR:
		write_pointer(radeon, value);
		return;
	case RADEON_CP_RB_CNTL:
		if (value & RB_SWAP || FIELD_GET(RADEON_RB_SIZE, value) > RB_SIZE_MAX) {
			model_fault(&radeon->model, "ring control 0x%08x is not modelled", value);
			return;
		}
		break;
	case RADEON_CP_CSQ_CNTL:
		if (mode != RADEON_CSQ_OFF && mode != RADEON_CSQ_RING &&
		    mode != RADEON_CSQ_RING_INDIRECT)
			model_fault(&radeon->model, "command queue mode %u is not modelled", mode);
		break;
	case RADEON_CP_IB_BUFSZ:
		if (radeon->cp.indirect_left ||
		    FIELD(RADEON_CP_CSQ_CNTL, RADEON_CSQ_MODE) != RADEON_CSQ_RING_INDIRECT) {
			model_fault(&radeon->model, "an indirect buffer cannot start now");
			return;
		}
		radeon->cp.indirect_at = REG(RADEON_CP_IB_BASE) & ~3;
		radeon->cp.indirect_left = value;
		break;
	case RADEON_CP_ME_RAM_DATAL:
		load_microcode(radeon, value);
		break;
	default:
		break;
	}
	REG(reg) = value;
}

bool radeon_cp_has_work(const struct radeon *radeon)
{
	return FIELD(RADEON_CP_CSQ_CNTL, RADEON_CSQ_MODE) &&
	       (radeon->cp.indirect_left || REG(RADEON_CP_RB_RPTR) != REG(RADEON_CP_RB_WPTR));
}

bool radeon_cp_can_run(const struct radeon *radeon)
{
	return radeon_cp_has_work(radeon) && radeon->has_microcode &&
	       !(REG(RADEON_BUS_CNTL) & RADEON_BUS_MASTER_DIS) && !REG(RADEON_RBBM_SOFT_RESET);
}

/* The register that a word of a type 3 packet goes to; 0 for none. */
static u32 operand_register(struct radeon *radeon, u32 opcode, u32 position)
{
	bool has_draw_2 = radeon->variant->generation->has_draw_2;

	if (opcode == RADEON_OP_NOP)
		return 0;
	if (opcode == RADEON_OP_DRAW_IMMD && !has_draw_2)
		return position > 1 ? RADEON_SE_PORT_DATA :
		       position ? RADEON_SE_VF_CNTL : R100_SE_VTX_FMT;
	if (opcode == RADEON_OP_DRAW_IMMD_2 && has_draw_2)
		return position ? RADEON_SE_PORT_DATA : RADEON_SE_VF_CNTL;
	model_fault(&radeon->model, "packet 0x%02x is not modelled", opcode);
	radeon->engine.wedged = true;
	return 0;
}

static void parse(struct radeon *radeon, struct radeon_stream *stream, u32 word)
{
	u32 header = stream->header, position, reg;

	if (!stream->left) {
		stream->header = word;
		if (FIELD_GET(RADEON_PACKET_TYPE, word) == 1) {
			model_fault(&radeon->model, "a packet of type 1 is not modelled");
			radeon->engine.wedged = true;
		} else if (FIELD_GET(RADEON_PACKET_TYPE, word) != 2) {
			stream->left = FIELD_GET(RADEON_PACKET_MORE, word) + 1;
		}
		return;
	}

	position = FIELD_GET(RADEON_PACKET_MORE, header) - --stream->left;
	if (!FIELD_GET(RADEON_PACKET_TYPE, header)) {
		reg = FIELD_GET(RADEON_PACKET_INDEX, header);
		if (!(header & RADEON_PACKET_ONE_REG))
			reg += position;
		radeon_model_write(radeon, 4 * reg, word);
		return;
	}

	reg = operand_register(radeon, FIELD_GET(RADEON_PACKET_OPCODE, header), position);
	if (reg)
		radeon_engine_write(radeon, reg, word);
	if (!stream->left && radeon->engine.vertices_left) {
		model_fault(&radeon->model, "a packet ends before its last vertex");
		radeon->engine.wedged = true;
	}
}

/* The next of a run of words, fetched in bursts that stay in their page. */
static bool take(struct radeon *radeon, struct radeon_stream *stream, u32 address, u32 words,
		 u32 *word)
{
	if (stream->taken == stream->fetched) {
		u32 room = CP_BURST_WORDS - address / 4 % CP_BURST_WORDS;

		if (words > room)
			words = room;
		if (!radeon_memory_read(radeon, address, stream->burst, 4 * words)) {
			radeon->engine.wedged = true;
			return false;
		}
		stream->fetched = words;
		stream->taken = 0;
	}
	*word = pixel_load(&stream->burst[sizeof(u32) * stream->taken++], 4);
	return true;
}

static void step_indirect(struct radeon *radeon)
{
	struct radeon_cp *cp = &radeon->cp;
	u32 word;

	if (!take(radeon, &cp->indirect, cp->indirect_at, cp->indirect_left, &word))
		return;
	parse(radeon, &cp->indirect, word);
	cp->indirect_at += 4;
	if (cp->indirect_left && !--cp->indirect_left && cp->indirect.left) {
		model_fault(&radeon->model, "an indirect buffer ends inside a packet");
		radeon->engine.wedged = true;
	}
}

static void step_ring(struct radeon *radeon)
{
	u32 block = FIELD(RADEON_CP_RB_CNTL, RADEON_RB_BLOCK);
	u32 at = REG(RADEON_CP_RB_RPTR), end = REG(RADEON_CP_RB_WPTR), word;

	if (!take(radeon, &radeon->cp.ring, (REG(RADEON_CP_RB_BASE) & ~3) + 4 * at,
		  (end > at ? end : ring_words(radeon)) - at, &word))
		return;
	at = (at + 1) % ring_words(radeon);
	REG(RADEON_CP_RB_RPTR) = at;
	if (!(REG(RADEON_CP_RB_CNTL) & RADEON_RB_NO_UPDATE) &&
	    (at == end || (block <= RB_SIZE_MAX && !(at % (2U << block)))))
		radeon_memory_store(radeon, REG(RADEON_CP_RB_RPTR_ADDR), at);
	parse(radeon, &radeon->cp.ring, word);
}

/* One word. */
void radeon_cp_step(struct radeon *radeon)
{
	radeon->engine.busy_ns = WORD_NS;
	if (radeon->cp.indirect_left)
		step_indirect(radeon);
	else
		step_ring(radeon);
}
