//! What `ddic convert --to` writes reads back as its input did, or a note says why not.

use std::path::Path;

use ddic_formats::write::Target::{self, EspIdf, Linux, PanelMipiDbi, Rockchip};
use ddic_formats::{InitFile, Input, script};
use ddic_lint::Options;

const TARGETS: [Target; 4] = [Linux, Rockchip, EspIdf, PanelMipiDbi];

/// A Rockchip panel that every format can hold, with this sequence.
fn tree(sequence: &str) -> String {
    format!(
        "&dsi {{ rockchip,lane-rate = <500>; panel {{ dsi,lanes = <2>; dsi,format = <3>; dsi,flags = <0xa03>;
        reset-gpios = <&gpio 0 1>; reset-delay-ms = <3>; init-delay-ms = <25>;
        panel-init-sequence = [{sequence}]; panel-exit-sequence = [05 14 01 28 05 00 01 10];
        panel-timing {{ clock-frequency = <12300000>; hactive = <320>; vactive = <480>;
        hsync-len = <1>; hback-porch = <2>; hfront-porch = <3>;
        vsync-len = <4>; vback-porch = <5>; vfront-porch = <6>; }}; }}; }};"
    )
}

fn read(path: &Path) -> InitFile {
    match ddic_formats::open(path).unwrap() {
        Input::Init(init) => init,
        other => panic!("not an init file: {other:?}"),
    }
}

struct Ported {
    folder: tempfile::TempDir,
    text: String,
    notes: Vec<String>,
    back: InitFile,
}

fn port(name: &str, content: &str, target: Target) -> Ported {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), Options::default());
    let [input, output] = [name, "output"].map(|it| folder.path().join(it));
    std::fs::write(&input, content).unwrap();
    options.input = Some(input);
    let (text, notes) = ddic_lint::port(&options, target).unwrap();
    std::fs::write(&output, &text).unwrap();
    let (back, notes) = (
        read(&output),
        notes.into_iter().map(|it| it.message).collect(),
    );
    assert_eq!(back.unread, [], "{text}");
    Ported {
        folder,
        text,
        notes,
        back,
    }
}

fn lines(init: &InitFile) -> Vec<String> {
    init.steps.iter().map(script::line).collect()
}

#[test]
fn a_random_panel_reads_back_from_every_format() {
    let mut rng = fastrand::Rng::with_seed(18);
    for _ in 0..6 {
        let record = |_| {
            let length = [1, 2, 3, rng.u8(4..40)][rng.usize(..4)];
            let header = [0x39, rng.u8(..) * u8::from(rng.bool()), length];
            let bytes: Vec<_> = header
                .into_iter()
                .chain((0..length).map(|_| rng.u8(1..)))
                .collect();
            ddic_formats::hex(&bytes) + "\n"
        };
        let content = tree(&((0..12).map(record).collect::<String>() + "05 78 01 11 05 00 01 29"));
        for target in TARGETS {
            let Ported {
                folder,
                text,
                notes,
                back,
            } = port("input", &content, target);
            let input = read(&folder.path().join("input"));
            if target == PanelMipiDbi {
                assert!(notes.iter().any(|it| it.contains("cannot hold the reset")));
                assert_eq!(lines(&back), lines(&input)[2..], "{text}");
                continue;
            }
            let [a, b] = ["input", "output"].map(|name| {
                let mut options = Options::default();
                options.input = Some(folder.path().join(name));
                options
            });
            assert_eq!(ddic_lint::diff(&a, &b).unwrap().differences, [], "{text}");
            let settings = |it: &InitFile| {
                (
                    it.size,
                    it.blanking,
                    it.pixel_hz,
                    it.lanes,
                    it.mode,
                    it.format,
                )
            };
            assert_eq!(
                (lines(&back), settings(&back)),
                (lines(&input), settings(&input)),
                "{text}"
            );
            assert!(
                target == EspIdf || (back.eotp, back.continuous_clock) == (Some(false), Some(true))
            );
            assert_eq!(notes, [""; 0]);
        }
    }
}

#[test]
fn a_linux_driver_keeps_each_commands_speed_and_kind() {
    let script = "reset\nlp 29 b0 01 02\nhs 23 b1 01\nwait 250us\nhs 15 51 ff\nlp 05 29";
    let ported = port("input", script, Linux);
    assert_eq!(lines(&ported.back)[1..].join("\n"), script);
    assert!(ported.notes[0].contains("the input does not give: the size, the lanes"));
}

#[test]
fn only_standard_commands_are_named() {
    let script = "lp 39 ff 98 81 03\nlp 15 36 01\nlp 15 37 02\nlp 15 b0 03\nlp 15 3a 04\nlp 39 ff 98 81 00\nlp 15 36 08\nlp 05 11";
    let text = port("input", script, Linux).text;
    assert!(
        text.contains("&dsi_ctx, 0x36, 0x01)") && text.contains("MIPI_DCS_SET_ADDRESS_MODE, 0x08)"),
        "{text}"
    );
}

#[test]
fn what_a_format_cannot_hold_is_said() {
    let long = format!("lp 39 e0{}", " 01".repeat(255));
    for (target, step, loss) in [
        (Linux, "bta", "a turnaround"),
        (Linux, "raw lp 05", "a raw transmission"),
        (Linux, "lp 06 0a", "no write"),
        (Linux, "lp 55 36 00", "channel 0"),
        (Rockchip, "hs 05 13", "both LP and HS"),
        (Rockchip, "wait 600ms", "over 255 ms"),
        (Rockchip, "reset", "a reset among"),
        (Rockchip, &long, "over 255 bytes"),
        (EspIdf, "lp 23 b0 01", "a generic write"),
        (EspIdf, "wait 10us", "part of a millisecond"),
        (PanelMipiDbi, "lp 15 00 80", "stands for a delay"),
    ] {
        let notes = port("input", &format!("lp 05 11\n{step}\nlp 05 29"), target).notes;
        assert!(
            notes
                .iter()
                .any(|it| it.contains("cannot hold") && it.contains(loss)),
            "{step}: {notes:?}"
        );
    }
    let waits = lines(&port("input", "lp 05 11\nwait 600ms\nlp 05 29", Rockchip).back).join("|");
    assert_eq!(
        waits,
        "lp 05 11|wait 255ms|lp 05 00|wait 255ms|lp 05 00|wait 90ms|lp 05 29"
    );
}

#[test]
fn a_files_name_stays_text() {
    for target in TARGETS {
        let ported = port("a*\"\n{{ id }} #error \\.txt", "lp 05 11", target);
        assert!(
            ported.text.contains("from a______id_____error__.txt."),
            "{}",
            ported.text
        );
        assert_eq!(lines(&ported.back), ["lp 05 11"]);
    }
}
