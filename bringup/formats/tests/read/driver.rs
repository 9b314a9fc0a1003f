//! Panel drivers in C.

use ddic_formats::DefectKind;
use ddic_protocol::{Mode, PixelFormat, Size};

use crate::support::*;

fn steps(source: &str) -> Vec<String> {
    listing(&init(source).steps)
}

#[track_caller]
fn assert_unread(source: &str, line: usize, message: &str) {
    let unread = init(source).unread;
    let found = unread
        .iter()
        .any(|it| it.line == line && it.message.contains(message));
    assert!(found, "expected {line}: {message} in {unread:?}");
}

#[test]
fn a_linux_driver_is_prepared_then_enabled_and_steps_point_at_their_data() {
    #[rustfmt::skip]
    let expected = [
        "35: wait 2ms", "36: reset", "37: wait 50ms", "38: lp 29 ff 12 01", "14: lp 15 c0 07",
        "15: lp 15 c1 09", "42: lp 15 36 08", "43: lp 05 11", "44: wait 120ms", "50: lp 05 29",
    ];
    let init = init(LINUX);
    assert_eq!(listing(&init.steps), expected);
    assert_eq!(init.names, ["acme,ab1234-wide"]);
    assert_eq!(
        (init.size, init.blanking),
        (Size::new(320, 480).ok(), Some(BLANKING))
    );
    assert_eq!((init.pixel_hz, init.lanes), (Some(12_000_000), Some(2)));
    assert_eq!(
        (init.mode, init.format),
        (Some(Mode::Burst), Some(PixelFormat::Rgb666Loose))
    );
    let lines = init.lines;
    assert_eq!(
        [lines.size, lines.lanes, lines.format, lines.mode],
        [64, 18, 80, 81].map(Some)
    );
    assert_eq!(init.unread, []);
}

#[test]
fn a_linux_driver_offers_its_panels_and_its_power_off() {
    assert_noted(&init(LINUX), 87, "2 `acme,ab1234-thin`");
    let thin = chosen(LINUX, "thin", "on").unwrap();
    assert_eq!(
        listing(&thin.steps)[4..6],
        ["17: lp 15 d0 01", "42: lp 15 36 08"]
    );
    assert_eq!(thin.lanes, Some(1));
    assert_eq!(
        listing(&chosen(LINUX, "1", "off").unwrap().steps),
        ["57: lp 05 10"]
    );
}

#[test]
fn the_mode_flags_decide_the_speed() {
    let fast = edited(LINUX, " | MIPI_DSI_MODE_LPM", "");
    assert!(steps(&fast).contains(&"43: hs 05 11".to_owned()));
}

#[test]
fn a_reset_pin_of_either_polarity_resets_on_release() {
    let swapped = edited(
        &edited(LINUX, "pin, 0", "pin, true"),
        "pin, 1",
        "pin, false",
    );
    assert_eq!(steps(&swapped), steps(LINUX));
}

#[test]
fn a_pasted_piece_of_a_driver_runs_on_its_own() {
    let lines = "mipi_dsi_generic_write_seq(dsi, 0xb0, 4);\nmsleep(5)\n\
        mipi_dsi_dcs_set_display_brightness(dsi, 0x1ff);\nmipi_dsi_dcs_set_column_address(dsi, 0, 319);";
    let expected = [
        "1: lp 23 b0 04",
        "2: wait 5ms",
        "3: lp 39 51 ff 01",
        "4: lp 39 2a 00 00 01 3f",
    ];
    assert_eq!(steps(lines), expected);
    let functions = "static int glass_on(struct glass *ctx) {
            if (ctx->prepared) return 0;
            return mipi_dsi_dcs_exit_sleep_mode(ctx->dsi); }
        static void glass_off(struct glass *ctx) {
            mipi_dsi_dcs_set_display_off(ctx->dsi); mipi_dsi_dcs_enter_sleep_mode(ctx->dsi); }";
    assert_eq!(steps(functions), ["3: lp 05 11"]);
}

#[test]
fn traffic_that_cannot_be_read_is_reported() {
    for (new, message) in [
        (
            "vendor_write_cmd(&link, 1);",
            "`vendor_write_cmd` is not defined",
        ),
        ("poke(0xb0, 1, 2, 3);", "`poke` is not defined"),
        ("page(&link, PAGE_ONE);", "does not define `PAGE_ONE`"),
        (
            "mipi_dsi_dcs_write_seq(dsi, 0xb0 0x01);",
            "not understood as C",
        ),
        (
            "mipi_dsi_dcs_write_seq(dsi, 0xb0, 0x01;",
            "not understood as C",
        ),
        ("msleep(board_time());", "does not give its length"),
        ("while (board_busy()) page(&link, 1);", "how often"),
        ("return -EINVAL;", "gives up here"),
    ] {
        let source = edited(LINUX, "page(&link, 1);", new);
        assert_unread(&source, 38, message);
    }
    let broken_row = edited(ESP, "0x01, 0x02,", "0x01 0x02,");
    assert_unread(&broken_row, 5, "not understood as C");
    assert_eq!(steps(&broken_row)[0], "8: lp 05 11");
}

#[test]
fn an_unclosed_bracket_in_stray_text_costs_nothing_after_it() {
    let stray = edited(
        LINUX,
        "#include <drm/drm_mipi_dsi.h>",
        "\u{1b}[1m notes [draft",
    );
    assert_eq!(steps(&stray), steps(LINUX));
}

#[test]
fn a_guessed_branch_is_reported_and_a_read_is_noted() {
    let guessed = init(&edited(
        LINUX,
        "page(&link, 1);",
        "if (board_flipped()) page(&link, 1);",
    ));
    assert_eq!(defects(&guessed), [(DefectKind::UnknownBranch, 38)]);
    assert!(guessed.defects[0].message.contains("taken as false"));
    let through_a_value = "int n = 1; if (board_rotated) n = 2; page(&link, n);";
    let rotated = init(&edited(LINUX, "page(&link, 1);", through_a_value));
    assert_eq!(defects(&rotated), [(DefectKind::UnknownBranch, 38)]);
    let harmless = "if (board_flipped()) page(&link, 1); else page(&link, 1);";
    assert_eq!(
        init(&edited(LINUX, "page(&link, 1);", harmless)).defects,
        []
    );
    let check =
        "u8 id; mipi_dsi_dcs_read(glass->dsi, 0xda, &id, 1); if (id != 0x12) return -ENODEV;";
    let checked = init(&edited(LINUX, "page(&link, 1);", check));
    assert_noted(&checked, 38, "reads are left out");
    assert_eq!((checked.steps.len(), checked.unread), (9, vec![]));
}

#[test]
fn a_write_that_is_retried_on_failure_is_sent_once() {
    for test in ["ret >= 0", "!ret"] {
        let source = format!(
            "int start(void) {{ for (int i = 0; i < 3; i++) {{
                int ret = mipi_dsi_dcs_write(dsi, 0x11, NULL, 0); if ({test}) return ret; msleep(9); }} }}"
        );
        assert_eq!(steps(&source), ["2: lp 05 11"]);
    }
}

#[test]
fn an_esp_program_gives_its_table_and_its_link() {
    let init = init(ESP);
    let expected = [
        "5: lp 39 b9 01 02 03",
        "8: lp 05 11",
        "8: wait 120ms",
        "24: lp 05 29",
    ];
    assert_eq!(listing(&init.steps), expected);
    assert_eq!(init.names, ["ab1234"]);
    assert_eq!(
        (init.size, init.blanking),
        (Size::new(320, 480).ok(), Some(BLANKING))
    );
    assert_eq!(
        (init.pixel_hz, init.lanes, init.lane_mbps),
        (Some(12_500_000), Some(2), Some(420))
    );
    assert_eq!(
        (init.mode, init.format),
        (Some(Mode::Burst), Some(PixelFormat::Rgb565))
    );
    assert_eq!((init.notes, init.unread), (vec![], vec![]));
}

#[test]
fn an_esp_driver_is_reset_and_started_with_the_usual_choices() {
    let init = init(
        "#if SOC_MIPI_DSI_SUPPORTED
        typedef struct { esp_lcd_panel_t base; int reset_gpio_num; uint8_t order; } glass_t;
        static const glass_lcd_init_cmd_t rows[] = { {0x11, NULL, 0, 120} };
        static esp_err_t reset(esp_lcd_panel_t *panel) {
            gpio_set_level(__containerof(panel, glass_t, base)->reset_gpio_num, 1); }
        static esp_err_t start(esp_lcd_panel_t *panel) {
            esp_lcd_panel_io_tx_param(io, LCD_CMD_MADCTL, &__containerof(panel, glass_t, base)->order, 1);
            esp_lcd_panel_io_tx_param(io, rows[0].cmd, rows[0].data, rows[0].data_bytes);
            vTaskDelay(pdMS_TO_TICKS(rows[0].delay_ms)); }
        static esp_err_t show(esp_lcd_panel_t *panel, bool on) {
            esp_lcd_panel_io_tx_param(io, on ? LCD_CMD_DISPON : LCD_CMD_DISPOFF, NULL, 0); }
        esp_err_t esp_lcd_new_panel_ab1234(io_t io, const config_t *config, handle_t *made) {
            glass_t *glass = calloc(1, sizeof(glass_t)); glass->order = config->rgb_ele_order;
            glass->base.reset = reset; glass->base.init = start; glass->base.disp_on_off = show;
            *made = &glass->base; }
        #endif",
    );
    assert_eq!(
        listing(&init.steps),
        [
            "5: reset",
            "7: lp 15 36 00",
            "3: lp 05 11",
            "3: wait 120ms",
            "11: lp 05 29"
        ]
    );
    assert_noted(&init, 7, "the program chooses `rgb_ele_order`");
}

#[test]
fn a_count_that_disagrees_with_its_row_is_followed_and_reported() {
    for (count, sent, kind) in [
        ("2", "5: lp 39 b9 01 02", DefectKind::CountShortOfData),
        ("4", "5: lp 39 b9 01 02 03 00", DefectKind::CountPastData),
    ] {
        let init = init(&edited(ESP, "}, 3, 0", &format!("}}, {count}, 0")));
        assert_eq!(listing(&init.steps)[0], sent);
        assert_eq!(defects(&init), [(kind, 6)]);
    }
}

#[test]
fn a_row_that_goes_out_in_pieces_is_short_only_if_the_last_is_missing() {
    let in_pairs = "static const struct { u8 gamma[5]; } config = { .gamma = {1, 2, 3, 4, 5} };
        static int prepare(struct drm_panel *panel) {
            mipi_dsi_dcs_write(dsi, 0xd1, config.gamma, 2);
            mipi_dsi_generic_write(dsi, config.gamma + 2, 2);
            mipi_dsi_generic_write(dsi, config.gamma + 4, 1);
            return 0; }
        static const struct drm_panel_funcs funcs = { .prepare = prepare };";
    let whole = init(in_pairs);
    assert_eq!((whole.steps.len(), defects(&whole)), (3, vec![]));
    let short = init(&edited(in_pairs, "gamma + 4", "gamma + 3"));
    assert_eq!(defects(&short), [(DefectKind::CountShortOfData, 3)]);
}

#[test]
fn a_linux_driver_shows_missing_lanes_a_held_reset_and_its_rate() {
    let no_lanes = init(&edited(LINUX, "wide_rows), 2", "wide_rows)"));
    assert_eq!(
        (no_lanes.lanes, defects(&no_lanes)),
        (None, vec![(DefectKind::ZeroLanes, 18)])
    );
    let held = "static int prepare(struct drm_panel *panel) {
            gpiod_set_value(line, 1); return mipi_dsi_dcs_nop(dsi); }
        static const struct drm_panel_funcs funcs = { .prepare = prepare };
        static int probe(struct mipi_dsi_device *dsi) {
            line = gpiod_get(&dsi->dev, \"reset\", GPIOD_OUT_HIGH); dsi->hs_rate = 420160000; }";
    let init = init(held);
    assert_eq!(defects(&init), [(DefectKind::ResetHeld, 2)]);
    assert_eq!(
        (init.steps.len(), init.lane_mbps, init.steps_before_video),
        (1, Some(420), Some(1))
    );
    assert_eq!(steps(&edited(held, "OUT_HIGH", "OUT_LOW"))[0], "2: reset");
}

#[test]
fn a_setting_that_a_missing_header_gives_is_reported() {
    assert_unread(
        &edited(ESP, "lanes = 2", "lanes = BOARD_LANES"),
        13,
        "`BOARD_LANES`",
    );
}

#[test]
fn a_mediatek_driver_gives_its_tables_its_queues_and_its_parameters() {
    #[rustfmt::skip]
    let expected = [
        "45: reset", "46: wait 20ms", "7: lp 29 b9 01 02 03", "8: lp 15 36 08", "9: lp 05 11",
        "10: wait 120ms", "49: lp 39 44 01 20", "51: lp 05 29",
    ];
    let init = init(MEDIATEK);
    assert_eq!(listing(&init.steps), expected);
    assert_eq!(init.names, ["ab1234"]);
    assert_eq!(
        (init.size, init.blanking),
        (Size::new(320, 480).ok(), Some(BLANKING))
    );
    assert_eq!(
        (init.lanes, init.lane_mbps, init.lines.rate),
        (Some(3), Some(420), Some(31))
    );
    assert_eq!(
        (init.mode, init.format),
        (Some(Mode::SyncPulse), Some(PixelFormat::Rgb666))
    );
    assert_eq!((init.notes, init.unread), (vec![], vec![]));
    for name in ["off", "stop"] {
        assert_eq!(
            listing(&chosen(MEDIATEK, "1", name).unwrap().steps),
            ["12: lp 05 28"]
        );
    }
}

#[test]
fn mediateks_tables_are_read_without_their_driver() {
    let tables = &MEDIATEK[..MEDIATEK.find("static void").unwrap()];
    assert_eq!(steps(tables), steps(MEDIATEK)[2..6]);
    assert_noted(&init(tables), 6, "2 `stop`");
    let typed = "LCM_setting_table_V3 rows[] = { {0x15, 0xb0, 1, {7}},
        {REGFLAG_ESCAPE_ID, REGFLAG_DELAY_MS_V3, 5, {}} };";
    assert_eq!(steps(typed), ["1: lp 15 b0 07", "2: wait 5ms"]);
}

#[test]
fn a_file_that_hangs_on_its_builds_name_is_still_read() {
    let wrapped = init(&format!("#ifdef CONFIG_GLASS\n{ESP}#endif"));
    assert_eq!(wrapped.steps.len(), 4);
    assert_noted(&wrapped, 1, "read as if you had given `-D CONFIG_GLASS`");
}

#[test]
fn what_cannot_work_is_refused_at_its_line() {
    let instead = |new: &str| edited(LINUX, "page(&link, 1);", new);
    assert_refused(instead("for (;;) page(&link, 1);"), 38, "the limit");
    let unparsed = "for(;;)(glass resource(ui/delete-n8:WriteData(/nt8_t[]){0x29}, 1);";
    assert_refused(instead(unparsed), 38, "the limit");
    assert_refused(
        "void spin(void) { mipi_dsi_dcs_nop(dsi); spin(); }",
        1,
        "nest more than",
    );
    assert_refused(edited(LINUX, "htotal = 326", "htotal = 320"), 64, "of -4");
    assert_refused(
        edited(LINUX, "wide_rows), 2", "wide_rows), 5"),
        18,
        "1 to 4 lanes",
    );
    assert_refused(
        &LINUX[..LINUX.find("msleep(50)").unwrap()],
        28,
        "never closed",
    );
    assert_refused(
        "void f(void) { esp_lcd_panel_del(panel); }",
        None,
        "sends no DSI commands",
    );
    assert_refused(
        format!("mipi_dsi_dcs_nop({});", "x".repeat(2 << 20)),
        None,
        "2 MiB",
    );
}

#[test]
fn no_depth_exhausts_the_stack() {
    for (down, up) in [
        ("(", ")"),
        ("-", ""),
        ("1+", ""),
        ("f(", ")"),
        ("({", ";})"),
        ("(u8[]){", "}"),
    ] {
        let deep = format!("{}1{}", down.repeat(3000), up.repeat(3000));
        let source = format!("mipi_dsi_dcs_nop(dsi);\nmipi_dsi_dcs_write_seq(dsi, {deep});");
        let is_reported = |it| matches!(it, ddic_formats::Input::Init(it) if !it.unread.is_empty());
        assert!(open(source).map_or(true, is_reported), "{down}");
    }
}
