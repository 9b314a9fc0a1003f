use ddic_protocol::{PixelFormat, Speed};
use ddic_sim::{Link, MS, NS, US};
use ddic_testbench::{Chip, Rig, noise, packet};

#[test]
fn asleep_or_off_is_black_and_gram_is_kept() {
    let mut rig = Rig::new(Chip::Generic);
    let picture = noise(rig.size(), 1);
    rig.draw(&picture, PixelFormat::Rgb888);
    for (command, shows) in [
        ("29", false),
        ("11", true),
        ("28", false),
        ("29", true),
        ("10", false),
        ("11", true),
        ("01", false),
        ("11; 29", true),
    ] {
        rig.write(command);
        let frame = rig.frame();
        assert!(
            if shows {
                frame == picture
            } else {
                frame.iter().all(|&level| level == 0)
            },
            "after {command}"
        );
    }
}

#[test]
fn generic_writes_and_padding_reach_the_same_commands() {
    for form in [
        "05 11", "15 11 00", "39 11", "13 11", "23 11 00", "29 11", "29 11 00",
    ] {
        let mut rig = Rig::new(Chip::Generic);
        rig.lp(form);
        assert_eq!(rig.read(0x0a), "98", "{form}");
    }
}

#[test]
fn a_command_right_behind_a_software_reset_is_kept() {
    let mut rig = Rig::new(Chip::Generic);
    rig.raw(
        Speed::Hs,
        &[
            packet("15 5e 22"),
            packet("05 01"),
            packet("15 51 33"),
            packet("05 11"),
        ]
        .concat(),
    );
    assert_eq!(
        [0x5f, 0x52, 0x0a].map(|opcode| rig.read(opcode)),
        ["00", "33", "98"]
    );
}

/// JD9852 section 10: under 5 us is rejected, over 10 us resets, and high spikes are ignored.
#[test]
fn resx_ignores_spikes() {
    let mut rig = Rig::new(Chip::Jd9852).lit();
    rig.pulse_resx(4_900 * NS);
    assert_eq!(rig.read(0x0a), "9c");
    for _ in 0..3 {
        rig.bench().set_resx(false);
        rig.idle(3_400 * NS);
        rig.bench().set_resx(true);
        rig.idle(19 * NS);
    }
    assert_eq!(rig.read(0x0a), "08");
}

#[test]
fn resx_counts_from_the_length_that_the_profile_gives() {
    for chip in [Chip::Jd9165, Chip::Nt35590] {
        let shortest = u64::from(chip.config().profile.reset.pulse_us) * US;
        let mut rig = Rig::new(chip).lit();
        // The pin counts as low for 50 ns more, so that a spike does not end a pulse.
        rig.pulse_resx(shortest - 90 * NS);
        assert!(rig.look().awake, "{chip:?}");
        rig.pulse_resx(shortest);
        assert!(!rig.look().awake, "{chip:?}");
    }
}

#[test]
fn resx_must_be_high_for_50_ns_to_end_a_pulse() {
    for chip in [Chip::Jd9165, Chip::Nt35590] {
        let part = u64::from(chip.config().profile.reset.pulse_us) * US * 3 / 4;
        let clock = 1_000_000_000_u64.div_ceil(chip.config().core_hz.into());
        for (spike, is_ignored) in [(clock, true), (50 - clock, true), (50 + clock, false)] {
            // Each at several phases of the core clock.
            for phase in 0..4 {
                let mut rig = Rig::new(chip).lit();
                for (level, time) in [
                    (false, part + phase * 1_700),
                    (true, spike * NS),
                    (false, part),
                ] {
                    rig.bench().set_resx(level);
                    rig.idle(time);
                }
                rig.bench().set_resx(true);
                assert_eq!(rig.look().awake, !is_ignored, "{chip:?} {spike} ns");
            }
        }
    }
}

#[test]
fn the_reset_trigger_resets() {
    let mut rig = Rig::new(Chip::Jd9852).lit();
    rig.escape(&[0x46], 0);
    assert_eq!(rig.read(0x0a), "08");
    assert_eq!(rig.errors(), []);
}

/// The manual lets a pulse be 1% short.
fn only_a_long_reset_leaves_standby(chip: Chip, enter: &str, wake: u64) {
    let mut rig = Rig::new(chip).lit();
    rig.write(enter);
    assert_eq!(rig.read(0x0a), "9c", "it must be asleep first");
    rig.write(&format!("10; {enter}"));
    rig.pulse_resx(wake * 9898 / 10_000);
    rig.write("11");
    assert!(rig.ask().is_empty() && !rig.look().awake);
    rig.pulse_resx(wake * 99 / 100);
    rig.write("11");
    assert_eq!(rig.read(0x0a), "98");
}

#[test]
fn deep_standby_is_left_only_by_a_long_reset() {
    only_a_long_reset_leaves_standby(Chip::St7102, "4f 01", MS);
    only_a_long_reset_leaves_standby(Chip::Tftmd089030, "b0 00; b1 01", 10 * MS);
}

#[test]
fn the_nt35590_needs_3_ms_of_reset_to_leave_standby() {
    only_a_long_reset_leaves_standby(Chip::Nt35590, "4f 01", 3 * MS);
}

#[test]
fn vendor_registers_need_their_unlock_and_read_back() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.write("b9 11 22 33; df 98 51 e8; b9 11 22 33; df 98 51 e9");
    assert_eq!(rig.read(0xb9), "00");
    rig.write("b9 33 08 cc; c1 12; de 02; c1 10 66 66 01; 11 77; 2c 01 02 03");
    assert_eq!(
        [0xc1, 0x11, 0x2c, 0xb9, 0xde].map(|opcode| rig.read(opcode)),
        ["10 66 66 01", "77", "01 02 03", "00", "02"]
    );
    rig.raw(
        Speed::Lp,
        &[0x39, 0x04, 0x00, 0x2c, 0x2c, 0x23, 0x12, 0xa2, 0x20, 0xd6],
    );
    rig.ask();
    assert_eq!(
        rig.read(0x2c),
        "01 02 03",
        "a register, unlike pixels, waits for its checksum"
    );
    rig.write("de 00; c1 13");
    assert_eq!(
        [0xb9, 0xc1, 0x0a].map(|opcode| rig.read(opcode)),
        ["33 08 cc", "13", "08"]
    );
    rig.reset();
    rig.write("df 98 51 e9");
    assert_eq!(rig.read(0xb9), "00");
}

#[test]
fn the_st7102_needs_all_three_keys() {
    let mut rig = Rig::new(Chip::St7102);
    rig.write("99 71 02 a2; 99 71 02 a3; b7 64 65; 99 71 02 a4");
    assert_eq!(rig.read(0xb7), "00");
    rig.write("b7 64 65");
    assert_eq!(rig.read(0xb7), "64 65");
}

#[test]
fn the_tftmd089030_opens_with_either_key_and_locks_again() {
    for key in ["00", "04"] {
        let mut rig = Rig::new(Chip::Tftmd089030);
        rig.write("b3 1c");
        assert!(!rig.look().video_mode);
        rig.write(&format!("b0 {key}; b3 1c; b0 03; b3 0c"));
        assert!(rig.look().video_mode);
    }
}

#[test]
fn a_burst_of_vendor_writes_is_stored_whole() {
    let mut rig = Rig::new(Chip::Nt35590);
    rig.write("ba 03");
    let page = |page: u8| {
        (0..0xf0)
            .map(move |opcode: u8| packet(&format!("23 {opcode:x} {:x}", opcode ^ page)))
            .chain([packet("15 ff 00")])
    };
    let burst = [1, 5, 0xee].into_iter().flat_map(|number| {
        [packet(&format!("15 ff {number:x}"))]
            .into_iter()
            .chain(page(number))
    });
    rig.raw(Speed::Hs, &burst.collect::<Vec<_>>().concat());
    for (page, opcode, value) in [
        ("01", 0x11, "10"),
        ("05", 0x36, "33"),
        ("ee", 0xef, "01"),
        ("00", 0x0a, "08"),
    ] {
        rig.write(&format!("ff {page}"));
        assert_eq!(rig.read(opcode), value);
    }
    assert_eq!(rig.errors(), []);
}

#[test]
fn vendor_writes_with_no_gap_between_them_are_all_kept_after_a_reset() {
    let mut rig = Rig::on(Chip::St7102, Link::new(4, 1000));
    let mut burst = |packets: &[&str]| {
        rig.reset();
        rig.write("99 71 02 a2; 99 71 02 a3; 99 71 02 a4");
        rig.raw(
            Speed::Hs,
            &packets
                .iter()
                .flat_map(|text| packet(text))
                .collect::<Vec<_>>(),
        );
        [0xc5, 0xc6].map(|opcode| rig.read(opcode))
    };
    // Each leaves entries in the store that the next must not take for its own.
    let long = "39 c5 01 02 03 04 05 06 07 08 09";
    assert_eq!(burst(&[long, "15 c6 0a"]), [&long[6..], "0a"]);
    assert_eq!(burst(&["39 c5 11 12 13", "15 c5 14"]), ["14 12 13", "00"]);
    assert_eq!(burst(&["15 c6 21", "15 c5 22"]), ["22", "21"]);
}

#[test]
fn more_vendor_registers_than_slots_overflow_aloud() {
    let mut rig = Rig::new(Chip::Sampler);
    rig.write("e0 5a; c0 01; c1 02; c2 03; c3 04 05 06 07 08; c0 09");
    assert_eq!(rig.errors(), []);
    rig.write("c4 0a");
    assert_eq!(rig.errors(), [("overflow", 1)]);
    assert_eq!(
        [0xc0, 0xc3, 0xc4].map(|opcode| rig.read(opcode)),
        ["09", "04 05 06 07", "00"]
    );
}

#[test]
fn no_page_evicts_another_and_rewriting_takes_no_slot() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.write("df 98 51 e9");
    // More rounds than the chip has slots.
    for round in 0..70 {
        rig.write(&format!(
            "de 01; c0 {round:02x}; de 11; c0 a5; de f1; c0 5a"
        ));
    }
    assert_eq!(rig.errors(), []);
    let read = |page| {
        rig.write(&format!("de {page}"));
        rig.read(0xc0)
    };
    assert_eq!(["01", "11", "f1", "21"].map(read), ["45", "a5", "5a", "00"]);
}
