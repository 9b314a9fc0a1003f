//! Every byte in the place of the sync word, on every lane and at every bit offset.

use ddic_protocol::{LinkError, LpLevels};
use ddic_sim::{Bench, NS, Wiring};
use ddic_testbench::{Chip, packet};

const SYNC: u8 = 0xb8;
/// At 1000 Mb/s.
const WORD: u64 = 8 * NS;

/// A lane's bits, the earliest lowest: zeros, `opening`, one byte, and the trail.
fn lane_bits(offset: u32, opening: u8, byte: u8) -> u128 {
    let trail = if byte < 0x80 { u128::MAX << 16 } else { 0 };
    (trail | u128::from(byte) << 8 | u128::from(opening)) << (8 + offset)
}

/// The wrong bits of the sync word, if there is one with only zeros before it.
fn wrong_bits(bits: u128) -> Option<u32> {
    let distances = (0..=bits.trailing_zeros()).map(|at| ((bits >> at) as u8 ^ SYNC).count_ones());
    distances.min().filter(|&wrong| wrong <= 1)
}

fn burst(bench: &mut Bench, lanes: [u128; 4]) {
    let mut play = |data_p, data_n, words: &[u32]| {
        bench.set_lp(
            0,
            LpLevels {
                data_p,
                data_n,
                ..LpLevels::STOP
            },
        );
        for &word in words {
            bench.run_until(bench.now() + WORD);
            bench.hs_word(0, word);
        }
    };
    let word = |number: u32| u32::from_le_bytes(lanes.map(|bits| (bits >> (8 * number)) as u8));
    play(0x0, 0xf, &[0; 7]);
    play(0x0, 0x0, &[0; 20]);
    play(0x0, 0x0, &Vec::from_iter((0..10).map(word)));
    play(0xf, 0xf, &[word(9); 14]);
}

#[test]
fn a_sync_word_is_taken_with_one_wrong_bit_at_most_and_only_after_zeros() {
    let model = Chip::Generic.model();
    let mut bench = Bench::new(model, Wiring::straight(&model.config().profile, 4));
    let header = packet("03 00 00");
    let mut expected = [0; 2];
    bench.run_until(100 * NS);
    for (lane, offset) in (0..4).flat_map(|lane| (0..8).map(move |offset| (lane, offset))) {
        for opening in 0..=255 {
            let mut lanes = [0, 1, 2, 3].map(|own| lane_bits(offset, SYNC, header[own]));
            lanes[lane] = lane_bits(offset, opening, header[lane]);
            burst(&mut bench, lanes);
            match wrong_bits(lanes[lane]) {
                Some(wrong) => expected[0] += wrong,
                None => expected[1] += 1,
            }
        }
        let errors = bench.look().link_errors;
        let counted = [LinkError::Sot, LinkError::SotSync].map(|error| errors[&error].count);
        assert_eq!(counted, expected, "lane {lane}, offset {offset}");
    }
}
