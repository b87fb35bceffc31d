/* vfc.c: the VFC's ports, and its ROM and video RAM, which lie over the RAM at any 4K boundary. */
#include "hardware/map80/vfc.h"

#include "hardware/map80/cards.h"
#include "machine/machine.h"

static uint8_t read_port(nascom_t *machine, void *state, uint8_t port) {
    const nascom_vfc_t *vfc = state;
    if (port == PORT_VFC_BELL) {
        report_sound(machine, NASCOM_SOUND_BELL);
    }
    return port == PORT_VFC_REGISTER ? crtc_read(&vfc->crtc) : NO_DEVICE;
}

static void write_port(nascom_t *machine, void *state, uint8_t port, uint8_t value) {
    nascom_vfc_t *vfc = state;
    switch (port) {
    case PORT_VFC_BELL:
        report_sound(machine, NASCOM_SOUND_BELL);
        break;
    case PORT_VFC_SELECT:
        crtc_select(&vfc->crtc, value);
        break;
    case PORT_VFC_REGISTER:
        crtc_write(&vfc->crtc, value);
        break;
    default:
        vfc->control = value;
        nascom_repage(machine);
    }
}

static void page(nascom_t *machine, void *state, nascom_page_t pages[PAGE_COUNT]) {
    nascom_vfc_t *vfc = state;
    uint16_t base = (vfc->control & VFC_BASE) << 8;
    if (!(vfc->control & VFC_ROM_OUT)) {
        nascom_map_rom(machine, pages, base, 0x0000, VFC_ROM_SIZE);
    }
    if (vfc->control & VFC_RAM_IN) {
        nascom_map_ram(pages, base + VFC_FIRST_CELL, VFC_RAM_SIZE, vfc->ram);
    }
}

static void reset(nascom_t *machine, void *state) {
    (void)machine;
    ((nascom_vfc_t *)state)->control = 0;
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    nascom_vfc_t *vfc = state;
    CODE(codec, vfc->control);
    crtc_code_state(codec, &vfc->crtc);
    nascom_code_packed(codec, vfc->ram, VFC_RAM_SIZE);
}

const nascom_part_t nascom_vfc_part = {
    .name = "vfc",
    .state_size = sizeof(nascom_vfc_t),
    .code_state = code_state,
    .reset = reset,
    .ports = {{PORT_VFC_BELL, 1}, {PORT_VFC_SELECT, 3}},
    .read_port = read_port,
    .write_port = write_port,
    .page = page,
    .video = &nascom_vfc_video,
};
