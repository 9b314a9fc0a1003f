//! The proofs of `docs/reference/verification.md`, each with the bugs that it must catch.
//! `scripts/prove` runs them.

mod runner;

use ddic_hdl::Config;
use ddic_testbench::Chip;
use ddic_testbench::rx::Build;

use runner::{Method, Proof};

fn with_lanes(lanes: u8) -> Config {
    let mut config = Chip::Generic.config();
    config.lanes = lanes;
    config
}

/// The PHY at the slowest clock that it allows, and at the two usual ones.
fn phys() -> [(Config, u32); 3] {
    [50, 100, 150].map(|mhz| {
        let mut config = with_lanes(4);
        config.core_hz = mhz * 1_000_000;
        (config, mhz)
    })
}

/// The clocks in D-PHY's TMIN-RX of 20 ns.
fn samples(mhz: u32) -> u32 {
    mhz / 50
}

#[test]
#[ignore = "scripts/prove"]
fn ecc_corrects_each_single_error_and_flags_each_double() {
    let proof = |harness, lanes, place: u8, clocks| {
        let block = format!("link_0.framing.framer.decoders_{place}");
        let method = Method::FromAnyState { clocks };
        Proof::new(harness, &with_lanes(lanes), &block, method).with("LATENCY", clocks)
    };
    for (lanes, latency) in [(1, 2), (4, 3)] {
        for place in 0..lanes {
            proof("ecc_syndrome.v", lanes, place, 1).holds();
            proof("ecc.v", lanes, place, latency).holds();
        }
    }
    proof("ecc_syndrome.v", 4, 0, 1).catches("", ".word(bytes)", ".word({1'b0, bytes[28:0]})");
    proof("ecc.v", 4, 3, 3)
        .catches(
            "",
            "received ^ flips",
            "received ^ {flips[23:18], flips[16], flips[16:0]}",
        )
        .catches("", "BEYOND_REPAIR[syndrome]", "1'b0");
}

#[test]
fn a_reply_s_crc_is_the_bit_serial_one() {
    let method = Method::Induction { bug_steps: 3 };
    Proof::new(
        "crc_sent.v",
        &with_lanes(1),
        "link_0.replies.serializer.crc",
        method,
    )
    .holds()
    .catches(
        "",
        "register[11] ^ quotient[0]",
        "register[11] ^ quotient[1]",
    );
}

#[test]
#[ignore = "scripts/prove"]
fn a_received_packet_is_judged_by_the_bit_serial_crc() {
    let proof =
        |harness, method| Proof::new(harness, &with_lanes(4), "link_0.framing.checksum", method);
    proof("crc_beat.v", Method::Linear { clocks: 2 })
        .holds()
        .catches("", "addend[8:5] ^ excess", "addend[8:5] ^ (excess >> 1)")
        .catches("", "if (valid)", "if (body_valid)");
    proof("crc_verdict.v", Method::FromAnyState { clocks: 1 })
        .holds()
        .catches("", "|remainder;", "|remainder[14:0];");
}

/// No basis vector shows this bug.
#[test]
#[ignore = "scripts/prove"]
#[should_panic(expected = "selection is not empty")]
fn a_crc_that_is_not_linear_is_refused() {
    let method = Method::Linear { clocks: 2 };
    Proof::new(
        "crc_beat.v",
        &with_lanes(4),
        "link_0.framing.checksum",
        method,
    )
    .catches(
        "",
        "<= weights_parities;",
        "<= weights_parities ^ (body_bytes[0] & body_bytes[9]);",
    );
}

#[test]
#[ignore = "scripts/prove"]
fn the_link_s_crossing_never_loses_repeats_or_reorders() {
    let method = Method::TwoClocks { bug_steps: 19 };
    Proof::new(
        "stream_crossing.v",
        &with_lanes(4),
        "link_0.bursts.fifo",
        method,
    )
    .holds()
    .catches("", "full = writes_following ==", "full = 1'b0 &&")
    .catches("", ".step(reads_place", ".step(fetched && reads_place")
    .catches(
        "",
        ".read_address(reads_place)",
        ".read_address(reads_place ^ 4'd1)",
    );
}

#[test]
#[ignore = "scripts/prove"]
fn the_fifo_never_loses_repeats_or_reorders() {
    let method = Method::TwoClocks { bug_steps: 10 };
    Proof::new(
        "async_fifo.v",
        &with_lanes(4),
        "memory.buffer.lines",
        method,
    )
    .holds()
    .catches("", ".write(write && !full)", ".write(write)")
    .catches(
        "",
        ".read_address(reads_next_count",
        ".read_address(reads_count",
    )
    .catches("writes", ".sig_in(gray)", ".sig_in(binary)");
}

#[test]
#[ignore = "scripts/prove"]
fn lp_11_returns_every_lane_to_stop() {
    let proofs = phys().map(|(config, mhz)| {
        let clocks = samples(mhz) + 6;
        Proof::new(
            "stop_state.v",
            &config,
            "link_0.phy",
            Method::FromAnyState { clocks },
        )
        .with("CLOCKS", clocks)
    });
    for proof in &proofs {
        proof.holds();
    }
    proofs[0]
        .catches(
            "lanes_2",
            "== LINE_STATE_LP11",
            "== LINE_STATE_LP11 && state != STATE_ESCAPE",
        )
        .catches(
            "clock_lane",
            "== LINE_STATE_LP11",
            "== LINE_STATE_LP11 && !ultra_low_power",
        )
        .catches(
            "escape",
            "if (!active) begin",
            "if (!active && !ultra_low_power) begin",
        );
}

#[test]
#[ignore = "scripts/prove"]
fn the_chip_drives_only_in_its_turn() {
    let proofs = phys().map(|(config, mhz)| {
        let lp_clocks = (u32::from(config.profile.link.lp_ns) * mhz).div_ceil(1000);
        Proof::new(
            "turn.v",
            &config,
            "link_0.phy",
            Method::Induction { bug_steps: 40 },
        )
        .with("SAMPLES", samples(mhz))
        .with("TLPX", lp_clocks)
    });
    for proof in &proofs {
        proof.holds();
    }
    proofs[0]
        .catches("lanes_0", "== STATE_TURNED", "== STATE_ESCAPE")
        .catches("transmitter", "= TAKE_LEVELS;", "= RETURN_LEVELS;")
        .catches("transmitter", "&& !raised_contention", "")
        .catches(
            "transmitter",
            "contended_sig_out || powered_down",
            "contended_sig_out && tick || powered_down",
        )
        .catches("transmitter", "|| powered_down", "");
}

#[test]
#[ignore = "scripts/prove"]
fn no_gram_write_falls_outside_the_window() {
    let proof = |config: &Config, edge_bits: u8| {
        let method = Method::Induction { bug_steps: 8 };
        Proof::new("window.v", config, "memory.gram_0.cursor", method)
            .with("WIDTH", config.port_size().width)
            .with("HEIGHT", config.size.height)
            .with("MASK", u16::MAX >> (16 - edge_bits))
            .with("BITS", config.coordinate_bits)
    };
    let mut narrow = Chip::Jd9852.config();
    narrow.coordinate_bits = narrow.fewest_coordinate_bits();
    proof(&narrow, narrow.coordinate_bits).holds();
    // Its CASET and PASET keep 11 bits.
    proof(&Config::new(&Chip::Nt35590.config().profile), 11)
        .with("HALF_RAM", 1)
        .holds();
    proof(&with_lanes(4), 16)
        .holds()
        .catches("", "wants_two && may_pair && sound", "wants_two && sound")
        .catches("", "|| peek) && sound", "|| peek)")
        .catches("orienters_1", "- x[5:0]", "- x[5:0] - 6'd1");
}

#[test]
#[ignore = "scripts/prove"]
fn each_gram_write_reaches_its_own_address() {
    let proof = |lanes, banks| {
        let (config, method) = (with_lanes(lanes), Method::FromAnyState { clocks: 4 });
        Proof::new("store.v", &config, "memory.gram_0.whole_0", method)
            .with("WIDTH", config.size.width)
            .with("HEIGHT", config.size.height)
            .with("BANKS", banks)
    };
    proof(1, 1).holds();
    proof(4, 2).holds().catches(
        "banks_1.grid.groups_0_tiles_0",
        ".write_address(late_address)",
        ".write_address(late_address + 9'd1)",
    );
}

#[test]
fn the_receiver_s_streams_keep_the_rules_of_axi() {
    let (verilog, method) = (Build::Full.verilog(), Method::Induction { bug_steps: 8 });
    Proof::within("axi_video.v", &verilog, "video.regrouper", method)
        .holds()
        .catches("", "if (ready || !valid) begin", "if (1'b1) begin")
        .catches("", "ends_line <= closes", "ends_line <= line_over");
    Proof::within("axi_packets.v", &verilog, "packets_0.reader", method)
        .holds()
        .catches("", "if (ready || !beat_valid)", "if (ready || !beat_last)");
}
