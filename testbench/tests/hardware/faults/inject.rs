//! Each kind of fault: how it is made, and what it may lead to.

use ddic_hdl::Inputs;
use ddic_protocol::LinkError::{self, *};
use ddic_protocol::Speed::{self, Hs, Lp};
use ddic_sim::{Host, NS, US};
use ddic_testbench::reference::link::Receiver;
use ddic_testbench::reference::wire;
use fastrand::Rng;

use super::outcome::Class::{self, *};
use super::saboteur::Saboteur;

const ESCAPE_ENTRY: [u8; 4] = [0b10, 0b00, 0b01, 0b00];
const ESCAPE_DATA: u8 = 0x87;

/// A host's transmission, and the means to spoil it.
pub struct Scene<'a> {
    pub host: &'a mut Host,
    pub saboteur: &'a Saboteur,
    pub random: &'a mut Rng,
    pub receiver: Receiver,
    pub lanes: u8,
    pub speed: Speed,
    /// The second is a write. An injector leaves here what the host meant to send.
    pub packets: Vec<Vec<u8>>,
}

pub struct Kind {
    pub name: &'static str,
    pub inject: fn(&mut Scene),
    /// One of these is drawn.
    pub speeds: &'static [Speed],
    /// The errors that DSI gives it.
    pub own: &'static [LinkError],
    /// A later class fails, even if the wires allow it.
    pub worst: Class,
}

const MOSTLY_HS: &[Speed] = &[Lp, Hs, Hs, Hs];

#[rustfmt::skip]
pub const KINDS: [Kind; 13] = {
    const fn kind(name: &'static str, inject: fn(&mut Scene), speeds: &'static [Speed], own: &'static [LinkError], worst: Class) -> Kind {
        Kind { name, inject, speeds, own, worst }
    }
    [
        kind("One header bit", |it| it.header_bits(1), MOSTLY_HS, &[EccSingle], Unseen),
        kind("Two header bits", |it| it.header_bits(2), MOSTLY_HS, &[EccMulti], Unseen),
        kind("One to three payload bits", |it| it.payload_bits(), MOSTLY_HS, &[Checksum], LikeAnother),
        kind("One sync bit", |it| it.sync_bits(1), &[Hs], &[Sot], Right),
        kind("Two sync bits", |it| it.sync_bits(2), &[Hs], &[SotSync], Unseen),
        kind("A burst is cut", |it| it.cut_burst(), &[Hs], &[Length], Unseen),
        kind("LP data is cut", |it| it.cut_lp(), &[Lp], &[Length, LpSync], Right),
        kind("A lane is dead", |it| it.dead_lane(), &[Hs], &[SotSync], Right),
        kind("A lane is lost in a packet", |it| it.lane_lost_in_a_packet(), &[Hs], &[Length], Right),
        kind("The clock stops in a packet", |it| it.in_mid_packet(|pins| pins.byte_clk = 0), &[Hs], &[Length], Right),
        kind("The clock stops anywhere", |it| it.clock_stops_anywhere(), &[Hs], &[SotSync, Length, EotSync], Right),
        kind("An LP spike", |it| it.lp_spike(), &[Lp, Hs], &[], Right),
        kind("An LP glitch", |it| it.lp_glitch(), &[Lp], &[LpSync, Length, EscapeEntry, FalseControl], Unseen),
    ]
};

/// The core clocks that a transmission of these bytes takes, roughly.
pub fn core_clocks(receiver: &Receiver, lanes: u8, speed: Speed, bytes: usize) -> u64 {
    let bits = 8 * bytes as u64;
    let nanoseconds = match speed {
        Lp => (2 * bits + 22) * 60,
        Hs => 800 + (bits / u64::from(lanes) + 80) * 1000 / u64::from(receiver.mbps),
    };
    nanoseconds * u64::from(receiver.core_hz) / 1_000_000_000
}

impl Scene<'_> {
    /// Injects the fault while the saboteur records the wires. Returns what the host meant to send.
    ///
    /// The sabotage goes on until it is stopped, since a lane that it spoils may still be listened to.
    pub fn play(&mut self, kind: &Kind) -> Result<Vec<u8>, String> {
        self.saboteur.record();
        (kind.inject)(self);
        self.host.idle(US / 4);
        // A timer closes a burst whose clock has stopped.
        if self.saboteur.clock_has_stopped(self.receiver.mbps) {
            self.host.idle(3 * US / 2);
        }
        // A glitch can ask for the bus.
        let deadline = self.host.bench().now() + 4_000 * US;
        while self.host.bench().chip_drive(0).is_some() {
            self.host.idle(US);
            if self.host.bench().now() > deadline {
                return Err("it keeps the bus".to_owned());
            }
        }
        Ok(self.packets.concat())
    }

    fn send(&mut self) {
        self.host.raw(self.speed, &self.packets.concat());
    }

    fn send_with(&mut self, victim: usize, wrong_bits: &[usize]) {
        let mut packets = self.packets.clone();
        packets[victim] = wire::flipped(&packets[victim], wrong_bits);
        self.host.raw(self.speed, &packets.concat());
    }

    /// Makes the second packet a long one, with this many more parameters.
    fn lengthen_the_write(&mut self, more: usize) {
        let write = wire::decode(&self.packets[1], self.receiver.takes).remove(0);
        let filling = (0..more).map(|_| self.random.u8(..));
        self.packets[1] = wire::long(0x29, &Vec::from_iter(write.data.into_iter().chain(filling)));
    }

    fn header_bits(&mut self, count: usize) {
        let victim = self.random.usize(..self.packets.len());
        let bits = self.random.choose_multiple(0..30, count);
        self.send_with(victim, &bits);
    }

    /// The checksum finds any three wrong bits.
    fn payload_bits(&mut self) {
        self.lengthen_the_write(0);
        let is_checked = |packet: &[u8]| packet.len() > 4;
        let long = (0..self.packets.len()).filter(|&number| is_checked(&self.packets[number]));
        let victim = self.random.choice(Vec::from_iter(long)).unwrap();
        let count = self.random.usize(1..=3);
        let bits = (self.random).choose_multiple(32..8 * self.packets[victim].len(), count);
        self.send_with(victim, &bits);
    }

    fn sync_bits(&mut self, count: usize) {
        let (mut flips, bits) = ([0; 4], self.random.choose_multiple(0..8, count));
        flips[self.random.usize(..usize::from(self.lanes))] = wire::flipped(&[0], &bits)[0];
        self.host.damaged_burst(&self.packets.concat(), flips, 0);
    }

    /// Ends inside a packet.
    fn cut(&mut self) {
        let victim = self.random.usize(..self.packets.len());
        let kept = self.random.usize(1..self.packets[victim].len());
        self.packets.truncate(victim + 1);
        self.packets[victim].truncate(kept);
    }

    fn cut_burst(&mut self) {
        self.cut();
        self.send();
    }

    fn cut_lp(&mut self) {
        self.cut();
        let bytes = [vec![ESCAPE_DATA], self.packets.concat()].concat();
        self.host.escape(&bytes, self.random.usize(..8));
    }

    /// Its HS receiver is stuck. If the lanes are fixed, it may also stay at LP-11.
    fn dead_lane(&mut self) {
        let lane = self.random.u8(..self.lanes);
        let may_stay = self.receiver.lanes.is_some_and(|lanes| lanes > 1);
        let stays_stopped = u32::from(may_stay && self.random.bool());
        let level = 0xff * u32::from(self.random.bool());
        self.saboteur.start(move |_, pins| {
            pins.lp_p |= stays_stopped << lane;
            pins.lp_n |= stays_stopped << lane;
            pins.hs_data = pins.hs_data & !(0xff << (8 * lane)) | level << (8 * lane);
        });
        self.send();
    }

    /// Spoils a burst from a byte clock that lies well inside its second packet.
    fn in_mid_packet(&mut self, spoil: impl Fn(&mut Inputs) + 'static) {
        let (lanes, ui) = (u64::from(self.lanes), US / u64::from(self.receiver.mbps));
        self.lengthen_the_write(60 * lanes as usize);
        // THS-PREPARE and THS-ZERO, the first packet, and room for the skew and the pipeline.
        let first = (145 * NS + 10 * ui) / (8 * ui) + self.packets[0].len() as u64 / lanes + 20;
        let word = first + self.random.u64(..20);
        self.saboteur.start(move |moment, pins| {
            if moment.words > word {
                spoil(pins);
            }
        });
        self.send();
    }

    fn lane_lost_in_a_packet(&mut self) {
        let lane = self.random.u8(..self.lanes);
        self.in_mid_packet(move |pins| {
            pins.lp_p |= 1 << lane;
            pins.lp_n |= 1 << lane;
            pins.hs_data &= !(0xff << (8 * lane));
        })
    }

    /// Before the sync word, in a header, between packets or in the trail.
    fn clock_stops_anywhere(&mut self) {
        let settle = u64::from(self.receiver.mbps) / 50;
        let words = settle + 8 + self.packets.concat().len() as u64 / u64::from(self.lanes);
        let word = self.random.u64(..words);
        self.saboteur.start(move |moment, pins| {
            pins.byte_clk &= u32::from(moment.words < word);
        });
        self.send();
    }

    /// One sample of any LP wire is inverted.
    fn lp_spike(&mut self) {
        let bytes = self.packets.concat().len();
        let clocks = core_clocks(&self.receiver, self.lanes, self.speed, bytes);
        let (clock, wire) = (self.random.u64(1..clocks), self.random.usize(..6));
        let lane = match self.speed {
            Lp => 0,
            Hs => self.random.u8(..self.lanes),
        };
        self.saboteur.start(move |moment, pins| {
            if moment.core_clocks == clock {
                match wire {
                    0 | 1 => pins.lp_p ^= 1 << lane,
                    2 | 3 => pins.lp_n ^= 1 << lane,
                    4 => pins.clk_lp_p ^= 1,
                    _ => pins.clk_lp_n ^= 1,
                }
            }
        });
        self.send();
        // The count of clocks was rough, so the spike may be yet to come. Watching keeps time from
        // being skipped.
        while self.saboteur.moment().core_clocks <= clock {
            let bench = self.host.bench();
            bench.watch_until(bench.now() + 10 * NS, |_| ());
            self.host.idle(US / 4);
        }
    }

    /// One wire of lane 0 is inverted for 30 ns in the middle of a state, so that it counts as one.
    ///
    /// A glitch to LP-11 ends the data, and the rest may be any request. Any other adds a bit.
    fn lp_glitch(&mut self) {
        let bytes = [vec![ESCAPE_DATA], self.packets.concat()].concat();
        let marks = wire::bits(&bytes).flat_map(|bit| [if bit { 0b10 } else { 0b01 }, 0b00]);
        let mut states = Vec::from_iter(ESCAPE_ENTRY.into_iter().chain(marks));
        let at = self.random.usize(ESCAPE_ENTRY.len() + 16..states.len());
        let glitch = states[at] ^ self.random.u8(0b01..=0b10);
        states.splice(at..at, [states[at], glitch]);
        states.extend([0b10, 0b11]);
        let timed = Vec::from_iter(states.iter().map(|&state| (state, 30 * NS)));
        self.host.drive_data_lane(&timed);
    }
}
