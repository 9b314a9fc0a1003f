use ddic_hdl::Outputs;
use ddic_protocol::PixelFormat;
use ddic_sim::MS;
use ddic_testbench::{Chip, Rig, noise};
use image::{Rgb, RgbImage};

fn showing_noise() -> (Rig, RgbImage) {
    let mut rig = Rig::new(Chip::Generic).lit();
    let picture = noise(rig.size(), 1);
    rig.draw(&picture, PixelFormat::Rgb888);
    (rig, picture)
}

/// The outputs at each pixel clock of one frame, from the start of VSYNC.
fn one_frame(rig: &mut Rig) -> Vec<Outputs> {
    let config = rig.bench().config().clone();
    let clocks = config.profile.panel.blanking.frame_clocks(config.size) as usize;
    let samples = rig.bench().sample_scan(3 * clocks);
    let start = (clocks..)
        .find(|&at| samples[at].vsync > samples[at - 1].vsync)
        .unwrap();
    assert_eq!(samples[start - clocks].vsync, 1, "the frame repeats");
    samples[start..start + clocks].to_vec()
}

/// The lines of a frame in which TE is high at the first active column.
fn tear_lines(rig: &mut Rig) -> Vec<usize> {
    let horizontal = rig.bench().config().profile.panel.blanking.horizontal;
    let line = (horizontal.total() + rig.size().width) as usize;
    let lines = one_frame(rig)
        .chunks(line)
        .map(|line| line[horizontal.lead() as usize].te)
        .collect::<Vec<_>>();
    (0..lines.len()).filter(|&line| lines[line] == 1).collect()
}

#[test]
fn gram_is_scanned_with_the_profile_s_porches() {
    let (mut rig, _) = showing_noise();
    for (at, pins) in one_frame(&mut rig).iter().enumerate() {
        let (x, y) = (at % 104, at / 104);
        let expected = (x < 8, y < 2, (32..80).contains(&x) && (6..22).contains(&y));
        assert_eq!(
            (pins.hsync == 1, pins.vsync == 1, pins.de == 1),
            expected,
            "at {x}, {y}"
        );
    }
}

#[test]
fn effects_change_the_picture_and_not_the_memory() {
    let (mut rig, picture) = showing_noise();
    type Effect = fn([u8; 3]) -> [u8; 3];
    let eight_colours: Effect = |rgb| rgb.map(|level| if level < 128 { 0 } else { 255 });
    let cases: [(&str, Effect, &str); 9] = [
        ("05 21", |rgb| rgb.map(|level| !level), "05 20"),
        ("05 39", eight_colours, "05 38"),
        ("12", eight_colours, "02"),
        ("05 22", |_| [0; 3], "05 13"),
        ("05 23", |_| [255; 3], "05 13"),
        ("22", |_| [0; 3], "32"),
        ("15 36 08", |[r, g, b]| [b, g, r], "15 36 00"),
        ("15 36 14", |rgb| rgb, "15 36 00"),
        ("15 36 e0", |rgb| rgb, "15 36 00"),
    ];
    for (on, effect, off) in cases {
        rig.lp(on);
        assert!(
            rig.frame() == RgbImage::from_fn(48, 16, |x, y| Rgb(effect(picture[(x, y)].0))),
            "{on}"
        );
        rig.lp(off);
        assert!(rig.frame() == picture, "{off}");
    }
}

#[test]
fn partial_mode_and_scrolling_count_rows_in_the_order_of_refresh() {
    const BLACK: u32 = 99;
    let cases: [(&str, [u32; 16]); 6] = [
        (
            "30 00 02 00 04; 12",
            [99, 99, 2, 3, 4, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99],
        ),
        (
            "30 00 0e 00 01; 12",
            [0, 1, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 14, 15],
        ),
        (
            "36 10; 30 00 02 00 04; 12",
            [
                99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 11, 12, 13, 99, 99,
            ],
        ),
        (
            "33 00 02 00 0c 00 02; 37 00 03",
            [0, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 2, 14, 15],
        ),
        (
            "37 00 0e",
            [14, 15, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13],
        ),
        (
            "36 10; 33 00 01 00 0c 00 03; 37 00 03",
            [0, 1, 2, 13, 14, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 15],
        ),
    ];
    for (commands, rows) in cases {
        let (mut rig, picture) = showing_noise();
        rig.write(commands);
        let expected = RgbImage::from_fn(48, 16, |x, y| {
            if rows[y as usize] == BLACK {
                Rgb([0; 3])
            } else {
                picture[(x, rows[y as usize])]
            }
        });
        assert!(rig.frame() == expected, "{commands}");
        rig.write("13");
        assert!(rig.frame() == picture);
    }
}

#[test]
fn a_change_waits_for_the_next_frame() {
    let mut rig = Rig::new(Chip::Generic).lit();
    rig.look();
    // From the end of one frame's last row into the middle of the next frame.
    rig.bench().sample_scan(18 * 104);
    rig.write("21");
    let samples = rig.bench().sample_scan(40 * 104);
    let boundary = samples.iter().position(|pins| pins.vsync == 1).unwrap();
    let levels = |samples: &[Outputs]| {
        samples
            .iter()
            .filter(|pins| pins.de == 1)
            .map(|pins| pins.red)
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(
        (levels(&samples[..boundary]), levels(&samples[boundary..])),
        ([0].into(), [255].into())
    );
}

#[test]
fn te_marks_the_vertical_blank_each_line_or_one_line() {
    let mut rig = Rig::new(Chip::Generic).lit();
    let blank = [0, 1, 2, 3, 4, 5, 22, 23, 24, 25];
    assert!(tear_lines(&mut rig).is_empty());
    rig.write("35 00");
    assert_eq!(tear_lines(&mut rig), blank);
    rig.write("35 01");
    let frame = one_frame(&mut rig);
    assert_eq!(
        frame
            .windows(2)
            .filter(|pair| pair[0].te > pair[1].te)
            .count(),
        16
    );
    assert_eq!(frame.iter().filter(|pins| pins.te == 0).count(), 48 * 16);
    rig.write("34; 35 00; 44 00 09");
    assert_eq!(tear_lines(&mut rig), [9]);
    rig.write("10");
    assert!(
        rig.bench().sample_scan(3000)[10..]
            .iter()
            .all(|pins| pins.te == 0)
    );
}

#[test]
fn the_nt35590_counts_active_lines_and_sets_te_s_width_and_polarity() {
    let mut rig = Rig::new(Chip::Nt35590).lit();
    rig.write("c2 08; 35 20; 44 00 01");
    assert_eq!(tear_lines(&mut rig), [17, 18, 19]);
    rig.write("34; 35 02");
    assert_eq!(
        tear_lines(&mut rig),
        (0..48).filter(|&line| line != 17).collect::<Vec<_>>()
    );
}

#[test]
fn the_scan_line_moves_on_through_skipped_time() {
    let mut rig = Rig::new(Chip::Jd9852).lit();
    let mut line = |wait| {
        rig.idle(wait);
        u32::from_str_radix(&rig.read(0x45).replace(' ', ""), 16).unwrap()
    };
    // 342 lines at 60 Hz.
    let (first, later) = (line(1000 * MS), line(10 * MS));
    assert!(
        (205..=207).contains(&((later + 342 - first) % 342)),
        "{first} then {later}"
    );
}
