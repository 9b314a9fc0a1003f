//! `#include`, `-I` and `-D`, in drivers and in device trees.

use crate::support::*;

const DRIVER: &str = "#include \"names.h\"
void start(struct mipi_dsi_device *dsi) {
    mipi_dsi_dcs_write_seq(dsi, VCOM, LEVEL);
#include \"wake.inc\"
    mipi_dsi_dcs_set_display_on(dsi);
}";
const NAMES: &str =
    "#pragma once\n#include \"names.h\"\n#define VCOM 0xb6\n#ifndef LEVEL\n#define LEVEL 1\n#endif";
const WAKE: (&str, &str) = ("wake.inc", "\n\nmipi_dsi_dcs_exit_sleep_mode(dsi);\n");

#[test]
fn included_steps_have_the_line_of_their_include() {
    let init = built(&[("a.c", DRIVER), ("names.h", NAMES), WAKE], &[], &[]).unwrap();
    assert_eq!(
        listing(&init.steps),
        ["3: lp 15 b6 01", "4: lp 05 11", "5: lp 05 29"]
    );
    assert_noted(&init, 4, "`wake.inc`");
}

#[test]
fn options_give_folders_and_macros() {
    let files = [("src/a.c", DRIVER), ("headers/names.h", NAMES)];
    let init = built(&files, &["headers"], &["LEVEL=0x20"]).unwrap();
    assert_eq!(listing(&init.steps)[0], "3: lp 15 b6 20");
    assert_noted(&init, 4, "`wake.inc` was not found");
    let cause = |include, define| built(&files, include, define).unwrap_err().cause;
    assert!(cause(&["absent"], &[]).contains("is not a folder"));
    assert!(cause(&[], &["1=2"]).contains("neither NAME nor NAME=VALUE"));
}

#[test]
fn an_include_stays_inside_the_folders() {
    let driver = edited(DRIVER, "names.h", "../headers/names.h");
    let init = built(
        &[("src/a.c", &driver), ("headers/names.h", NAMES)],
        &[],
        &[],
    )
    .unwrap();
    assert!(init.unread[0].message.contains("does not define `VCOM`"));
    assert_noted(&init, 3, "-I takes their folders: `../headers/names.h`");
}

#[test]
fn a_header_that_cannot_be_read_is_named_and_costs_only_its_own() {
    let init = built(&[("a.c", DRIVER), ("names.h", "\n#if 1")], &[], &[]).unwrap();
    assert_noted(&init, 1, "in `names.h`, line 2: this `#if` has no `#endif`");
    assert_eq!(listing(&init.steps), ["5: lp 05 29"]);
}

#[test]
fn a_skipped_branch_names_its_option() {
    let source = "#if defined(WIDE) && SPARE > -1\nmipi_dsi_dcs_nop(dsi);\n#else\nmipi_dsi_dcs_soft_reset(dsi);\n#endif";
    assert_noted(&init(source), 1, "`-D WIDE`");
    let wide = built(&[("a.c", source)], &[], &["WIDE"]).unwrap();
    assert_eq!(listing(&wide.steps), ["2: lp 05 00"]);
}

#[test]
fn a_tree_takes_includes_and_macros_too() {
    let files = [
        (
            "a.dts",
            "/dts-v1/;\n#include \"panel.dtsi\"\n&panel { dsi,lanes = <LANES>; };",
        ),
        (
            "panel.dtsi",
            "/ {\npanel: panel {\npanel-init-sequence = [05 00 01 11];\n}; };",
        ),
    ];
    let init = built(&files, &[], &["LANES=3"]).unwrap();
    assert_eq!(
        (listing(&init.steps), init.lanes),
        (vec!["2: lp 05 11".into()], Some(3))
    );
}
