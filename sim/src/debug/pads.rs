use crate::Picoseconds;

/// The steps of an ECP5's delay that match the clock's way to the pads.
pub const CENTRED_DELAY: u8 = 11;
const STEP_PS: i64 = 25;
/// D-PHY lets a transmitter move each edge by 15% of a bit.
const JITTER_PERCENT: i64 = 15;

/// The data lanes' delay cells and samplers, and the faults of their wiring.
pub struct Pads {
    unit_interval: i64,
    clock_late: i64,
    inverted: u32,
    random: fastrand::Rng,
}

impl Pads {
    /// The clock lane is `clock_late_ps` behind the data, and each of `inverted` has its HS pins exchanged.
    pub fn new(unit_interval: Picoseconds, clock_late_ps: i32, inverted: &[u8]) -> Self {
        let lanes = inverted
            .iter()
            .filter_map(|&lane| 0xff_u32.checked_shl(8 * u32::from(lane)));
        Self {
            unit_interval: unit_interval as i64,
            clock_late: clock_late_ps.into(),
            inverted: lanes.fold(0, |all, lane| all | lane),
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// What the samplers make of a byte of each lane. A shift by whole bits, which changes nothing
    /// that the chip depends on, is left out.
    pub(super) fn sample(&mut self, word: u32, delay: u32) -> u32 {
        let late = (i64::from(delay) - i64::from(CENTRED_DELAY)) * STEP_PS - self.clock_late;
        let from_edge = (late.rem_euclid(self.unit_interval) - self.unit_interval / 2).abs();
        let mut word = word ^ self.inverted;
        if 100 * from_edge < JITTER_PERCENT * self.unit_interval {
            let edges = (word ^ word << 1) & 0xfefe_fefe;
            word ^= edges & self.random.u32(..);
        }
        word
    }
}
