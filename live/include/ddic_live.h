/* A live panel: a display driver runs with ddic's Verilog on the other end of its bus.
 *
 * A function that fails returns DDIC_FAILED, or NULL, and ddic_message() says why. The others
 * return 0 unless their comment says otherwise. A buffer may be NULL if its length is 0.
 * Any thread may use a panel. docs/guides/live-panel.md is the guide. */
#ifndef DDIC_LIVE_H
#define DDIC_LIVE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ddic_panel ddic_panel;

enum { DDIC_FAILED = -1, DDIC_WRONG = 1 };
/* Data line n of an 8080 port is DDIC_DB0 + n. */
enum { DDIC_RESX, DDIC_CSX, DDIC_DCX, DDIC_SCL, DDIC_SDA, DDIC_WRX, DDIC_RDX, DDIC_DB0 };
enum { DDIC_LP, DDIC_HS };

/* In both structs, what is 0 or NULL comes from the profile. The porches count as one. */
typedef struct {
    uint32_t width, height, lanes, lane_mbps;
} ddic_settings;

typedef struct {
    const char *mode;   /* "burst", "sync-event" or "sync-pulse" */
    const char *format; /* "rgb888", "rgb666", "rgb666-loose" or "rgb565" */
    uint32_t pixel_hz;
    uint16_t hsync, hback, hfront, vsync, vback, vfront;
} ddic_timing;

/* Powers a chip: a built-in profile such as "st7789", or a TOML file. The bus is "spi4",
 * "8080-16", "qspi", "dsi" and so on, or NULL for the chip's usual one. settings may be NULL. */
ddic_panel *ddic_open(const char *chip, const char *bus, const ddic_settings *settings);
void ddic_close(ddic_panel *panel);
/* The text of this thread's last DDIC_FAILED, DDIC_WRONG or ddic_finish(), until the next. */
const char *ddic_message(void);

/* Until the driver sets DDIC_CSX, the chip is selected for each access. */
int ddic_set_pin(ddic_panel *panel, int pin, int level);
/* Returns 0 or 1. A data line has the chip's level while the chip drives it. */
int ddic_get_pin(ddic_panel *panel, int pin);

/* Lets simulated time pass, which takes no real time. */
int ddic_delay_ns(ddic_panel *panel, uint64_t ns);
/* Returns the simulated time that the driver's delays and transfers have taken. */
int64_t ddic_elapsed_ns(ddic_panel *panel);

/* The clock starts at the fastest that the profile allows. mode is SPI's, from 0 to 3. */
int ddic_spi_clock(ddic_panel *panel, uint32_t hz, uint8_t mode);
/* Clocks length bytes on one line each way. Either buffer may be NULL, or both the same. */
int ddic_spi(ddic_panel *panel, const void *write, void *read, size_t length);
/* Sends header on one line, and then data on four. */
int ddic_qspi_write(ddic_panel *panel, const void *header, size_t header_length, const void *data,
                    size_t length);

/* One cycle of WRX, with this word on DB17 to DB0. */
int ddic_8080_write(ddic_panel *panel, uint32_t word);
/* One cycle of RDX. Returns the word. The first after a command is the chip's dummy read. */
int ddic_8080_read(ddic_panel *panel);

/* A command, in the shortest DCS packet that holds it. speed is DDIC_LP or DDIC_HS. */
int ddic_dcs_write(ddic_panel *panel, int speed, uint8_t opcode, const void *parameters,
                   size_t length);
/* Sets the maximum return size, sends a DCS read in LP, and does ddic_dsi_receive(). */
int ddic_dcs_read(ddic_panel *panel, uint8_t opcode, void *answer, size_t length);
/* Any packet, by its data identifier. The header, ECC and checksum are added. */
int ddic_dsi_send(ddic_panel *panel, int speed, uint8_t identifier, const void *payload,
                  size_t length);
/* Hands the bus to the chip. Returns how many bytes of answer it filled, which may be none. */
int ddic_dsi_receive(ddic_panel *panel, void *answer, size_t length);
/* One frame of video, from three bytes a pixel, row by row. timing may be NULL. */
int ddic_dsi_video(ddic_panel *panel, const void *rgb, uint32_t width, uint32_t height,
                   const ddic_timing *timing);

/* These return the glass's columns and rows. */
int ddic_width(ddic_panel *panel);
int ddic_height(ddic_panel *panel);
/* What the glass shows now, as three bytes a pixel, or as a PNG file. */
int ddic_picture(ddic_panel *panel, void *rgb, size_t length);
int ddic_save(ddic_panel *panel, const char *file);
/* Writes a PNG file that marks where the picture differs from a stored one. Returns DDIC_WRONG
 * unless every pixel is the same. */
int ddic_compare(ddic_panel *panel, const char *stored, const char *difference);
/* Writes frame.png, report.json, report.html and run.dsi. Returns DDIC_WRONG if a finding is an
 * error. ddic_message() then lists the errors and warnings. The driver may go on afterwards. */
int ddic_finish(ddic_panel *panel, const char *folder);

/* Names a line of source that the thread's next call comes from, the innermost first, and returns
 * panel. The macros below do that for every call that a finding can blame. */
ddic_panel *ddic_at(ddic_panel *panel, const char *file, uint32_t line);

#define DDIC_HERE(panel) ddic_at(panel, __FILE__, __LINE__)
#define ddic_set_pin(panel, ...) ddic_set_pin(DDIC_HERE(panel), __VA_ARGS__)
#define ddic_spi(panel, ...) ddic_spi(DDIC_HERE(panel), __VA_ARGS__)
#define ddic_qspi_write(panel, ...) ddic_qspi_write(DDIC_HERE(panel), __VA_ARGS__)
#define ddic_8080_write(panel, ...) ddic_8080_write(DDIC_HERE(panel), __VA_ARGS__)
#define ddic_dcs_write(panel, ...) ddic_dcs_write(DDIC_HERE(panel), __VA_ARGS__)
#define ddic_dcs_read(panel, ...) ddic_dcs_read(DDIC_HERE(panel), __VA_ARGS__)
#define ddic_dsi_send(panel, ...) ddic_dsi_send(DDIC_HERE(panel), __VA_ARGS__)
#define ddic_dsi_receive(panel, ...) ddic_dsi_receive(DDIC_HERE(panel), __VA_ARGS__)
#define ddic_dsi_video(panel, ...) ddic_dsi_video(DDIC_HERE(panel), __VA_ARGS__)

#ifdef __cplusplus
}
#endif
#endif
