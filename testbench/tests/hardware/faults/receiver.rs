//! `ddic_rx` as it suffers one fault after another, with random stalls behind it.

use ddic_protocol::Speed;
use ddic_sim::{Link, MS, Picoseconds, US};
use ddic_testbench::reference::link::{Reading, Receiver};
use ddic_testbench::reference::wire::{self, Received};
use ddic_testbench::rx::{Board, Build, RxRig, StreamedPacket};
use fastrand::Rng;

use super::Target;
use super::inject::{Kind, Scene, core_clocks};
use super::outcome::{Class, Outcome, names, reported};
use super::saboteur::Saboteur;
use crate::rx::traffic::{other_packet, picture, random_bytes, random_link};

pub struct StandAlone {
    pub link: Link,
    rig: RxRig,
    saboteur: Saboteur,
    random: Rng,
    receiver: Receiver,
    has_packet_stream: bool,
    /// More than from the pins to the streams.
    latency: Picoseconds,
    /// The errors since the last report, and the replies up to it.
    unreported: u32,
    heard: usize,
}

/// Whether this is that packet, as the stream gives it.
fn is_streamed(packet: &Received, streamed: &StreamedPacket) -> bool {
    let bytes = &streamed.bytes;
    let data = if packet.length > 4 {
        &bytes[4..]
    } else {
        &bytes[1..3]
    };
    packet.kind == Some(bytes[0] & 0x3f) && packet.data == data
}

impl StandAlone {
    pub fn new(build: Build, seed: u64) -> Self {
        let (config, mut random) = (build.config(), Rng::with_seed(seed));
        let (link, saboteur) = (random_link(build, &mut random), Saboteur::default());
        let mut board = Board::new(build.model(), seed as u32);
        (board.user.video_readiness, board.user.packet_readiness) =
            (0.3 + random.f64(), 0.3 + random.f64());
        let takes = wire::Takes {
            zero_checksum: true,
            rare_types: true,
            all_channels: config.packets,
        };
        Self {
            rig: RxRig::behind(board, link.clone(), |device| saboteur.around(device)),
            receiver: Receiver {
                lanes: None,
                mbps: link.lane_mbps,
                takes,
                core_hz: config.phy_hz.unwrap_or(config.core_hz),
            },
            has_packet_stream: config.packets,
            latency: 72 * 1000 * MS / u64::from(config.core_hz) + 8 * 8 * link.unit_interval(),
            unreported: 0,
            heard: 0,
            link,
            saboteur,
            random,
        }
    }

    /// Two packets that are passed on. In HS, a picture and an EoTp may follow.
    fn victims(&mut self, speed: Speed) -> Vec<Vec<u8>> {
        let random = &mut self.random;
        let parameters = random.usize(1..5);
        let write = [vec![0xb0], random_bytes(random, parameters)].concat();
        let first = match self.has_packet_stream && speed == Speed::Hs {
            true => other_packet(random).0,
            false => wire::short(0x15, &[0xb1, random.u8(..)]),
        };
        let mut packets = vec![first, wire::long(0x29, &write)];
        if speed == Speed::Hs {
            if random.u8(..3) == 0 {
                packets.extend(picture(random, 9, 3).packets);
            }
            packets.extend(random.bool().then(|| wire::EOTP.into()));
        }
        packets
    }

    /// Lets the link and the streams come to rest, and returns the errors that were raised.
    fn settle(&mut self) -> u32 {
        self.rig.idle(self.latency);
        self.rig.run_dry();
        self.saboteur.take_errors()
    }

    fn reset(&mut self) {
        self.rig.pulse_resx(US);
        self.settle();
        (self.unreported, self.heard) = (0, self.rig.bench().replies().len());
    }

    fn check_report(&mut self) -> Result<(), String> {
        self.rig.turnaround();
        let replies = self.rig.bench().replies();
        let report = reported(&replies[std::mem::replace(&mut self.heard, replies.len())..])?;
        match std::mem::take(&mut self.unreported) as u16 {
            errors if errors == report => Ok(()),
            errors => Err(format!("reported {report:04x}, not {errors:04x}")),
        }
    }

    fn check_next_frame(&mut self) -> Result<(), String> {
        let next = picture(&mut self.random, 9, 3);
        // A VSYNC ends the last line at once, with no wait for the timer.
        let bytes = [next.packets.concat(), wire::short(0x01, &[])].concat();
        self.rig.raw(Speed::Hs, &bytes);
        let errors = self.settle();
        let mut board = self.rig.board();
        board.user.packets.clear();
        match board.take_frames().pop() {
            _ if errors != 0 => Err(format!("good traffic raised {:?}", names(errors))),
            Some(frame) if frame == next.frame => Ok(()),
            other => Err(format!("showed {other:02x?}, not {:02x?}", next.frame)),
        }
    }
}

impl Target for StandAlone {
    fn suffer(&mut self, kind: &Kind) -> Result<Class, String> {
        let speed = *self.random.choice(kind.speeds).unwrap();
        let packets = self.victims(speed);
        let mut scene = Scene {
            host: &mut self.rig,
            saboteur: &self.saboteur,
            random: &mut self.random,
            receiver: self.receiver,
            lanes: self.link.lanes,
            speed,
            packets,
        };
        let meant = scene.play(kind)?;
        let errors = self.settle();
        self.saboteur.stop();

        let mut streamed = std::mem::take(&mut self.rig.board().user.packets);
        streamed.retain(|packet| !packet.bad);
        // Generic writes are always passed on, and much else is decoded instead.
        let fits = |reading: &Reading| {
            let trusted = reading.trusted().iter();
            let mut writes =
                trusted.filter(|it| it.kind == Some(0x29) && it.data.first() == Some(&0xb0));
            let is_sound = |own| reading.accepted.iter().any(|it| is_streamed(it, own));
            streamed.iter().all(is_sound)
                && (!self.has_packet_stream
                    || writes.all(|it| streamed.iter().any(|own| is_streamed(it, own))))
        };
        let outcome = Outcome::identify(
            (kind, &meant),
            (&self.receiver, &self.saboteur),
            errors,
            fits,
        );
        let outcome = outcome
            .map_err(|wrong| format!("{wrong}\nsent {meant:02x?}\nstreamed {streamed:02x?}"))?;

        // A clock that has returned must run for TCLK-PRE, a whole word, before the next burst.
        self.rig.idle(16 * self.link.unit_interval());
        if outcome.reading.resets || outcome.may_await_reply {
            // The user's logic would have to answer the read.
            self.reset();
        } else {
            self.unreported |= errors;
            // A turnaround takes as long as all the rest, and errors wait for it.
            if self.random.u8(..4) == 0 {
                self.check_report()?;
            }
        }
        self.check_next_frame().map(|()| outcome.class)
    }

    fn suffer_a_reset(&mut self) -> Result<(), String> {
        let bytes = self.victims(Speed::Hs).concat();
        let busy = core_clocks(&self.receiver, self.link.lanes, Speed::Hs, bytes.len());
        let from = self.random.u64(..busy);
        (self.saboteur)
            .start(move |moment, pins| pins.resx &= u32::from(moment.core_clocks < from));
        self.rig.raw(Speed::Hs, &bytes);
        self.saboteur.stop();
        self.reset();
        self.check_report()?;
        self.check_next_frame()
    }
}
