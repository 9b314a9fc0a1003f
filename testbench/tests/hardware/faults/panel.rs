//! One chip that suffers one fault after another, and the checks that follow each.

use std::time::Duration;

use ddic_hdl::Config;
use ddic_protocol::{Action, LinkError, Mode, Speed, Step};
use ddic_sim::{Host, Model, US};
use ddic_testbench::reference::link::{Reading, Receiver};
use ddic_testbench::reference::wire::Received;
use ddic_testbench::reference::{Answer, Reference, Undefined, wire};
use fastrand::Rng;

use super::Target;
use super::inject::{Kind, Scene, core_clocks};
use super::outcome::{Class, Outcome, mask, names, reported};
use super::saboteur::Saboteur;
use crate::random::judge::play;
use crate::random::packets::Packets;
use crate::random::setup::Setup;
use crate::random::traffic::bring_up;

/// Longer than any step here takes. Time passes this far only if the chip stays busy or keeps the bus.
const PATIENCE: u64 = 4_000 * US;

pub struct Panel<'a> {
    config: &'a Config,
    pub setup: Setup,
    pub host: Host,
    saboteur: Saboteur,
    packets: Packets<'a>,
    reference: Reference<'a>,
    video: bool,
    /// Video was sent that may have been cut, and that a second port did not get.
    video_is_spoiled: bool,
}

impl<'a> Panel<'a> {
    /// A chip just powered. It is to be lit with [`Self::light`].
    pub fn new(model: &'a Model, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let setup = Setup::random(model.config(), &mut random);
        let (config, saboteur) = (model.config(), Saboteur::default());
        Self {
            config,
            host: setup.host(saboteur.around(model.power_up())),
            saboteur,
            reference: Reference::new(config, setup.lanes),
            setup,
            video: config.profile.memory.is_none() || random.bool(),
            video_is_spoiled: false,
            packets: Packets { config, random },
        }
    }

    /// Three registers, each as the opcodes that write and read it.
    fn probes(&self) -> [(u8, u8); 3] {
        match self.config.profile.vendor {
            Some(_) => [(0xc5, 0xc5), (0xc6, 0xc6), (0xe1, 0xe1)],
            None => [(0x53, 0x54), (0x51, 0x52), (0x5e, 0x5f)],
        }
    }

    /// A write of each probe. The middle one has this many parameters.
    fn writes(&mut self, parameters: usize) -> Vec<Vec<u8>> {
        let lengths = [self.packets.random.usize(1..4), parameters, 1];
        let probes = self.probes();
        let write = |((opcode, _), length)| {
            let command = [vec![opcode], self.packets.bytes(length)].concat();
            self.packets.carrying(&command)
        };
        probes.into_iter().zip(lengths).map(write).collect()
    }

    /// The packets of a transmission: the probes' writes, and sometimes a picture among them.
    fn victims(&mut self, speed: Speed) -> Vec<Vec<u8>> {
        let parameters = self.packets.pick([1, 1, 2, 3, 4, 7, 12]);
        let mut packets = self.writes(parameters);
        if speed == Speed::Hs && self.packets.one_in(3) {
            let mut picture = &self.picture()[..];
            self.video_is_spoiled = self.video;
            for (number, packet) in wire::decode(picture, self.takes()).iter().enumerate() {
                let bytes = picture.split_off(..packet.length).unwrap();
                packets.insert(2 + number, bytes.to_vec());
            }
        }
        if speed == Speed::Hs && self.packets.random.bool() {
            packets.push(wire::EOTP.into());
        }
        packets
    }

    fn picture(&mut self) -> Vec<u8> {
        let size = self.config.port_size();
        if self.video {
            return self.packets.frame(Mode::SyncEvent).concat();
        }
        let pixels = self
            .packets
            .pixel_bytes(3 * (size.width * size.height) as usize);
        wire::long(0x39, &[vec![0x2c], pixels].concat())
    }

    fn receiver(&self) -> Receiver {
        Receiver {
            lanes: Some(self.setup.lanes.into()),
            mbps: self.setup.mbps,
            takes: self.takes(),
            core_hz: self.setup.core_hz,
        }
    }

    /// HS, unless a reset leaves the chip on other lanes than the host's.
    fn speed_after_reset(&self) -> Speed {
        match self.config.profile.link.lane_register {
            Some(_) => Speed::Lp,
            None => Speed::Hs,
        }
    }

    fn takes(&self) -> wire::Takes {
        wire::Takes::of(&self.config.profile)
    }

    fn follow(&mut self, action: Action, port: Option<usize>) -> Result<(), String> {
        let mut step = Step::new(action, 0);
        step.port = port;
        let answers = self.reference.perform(&step).map_err(|open| open.0)?;
        play(&mut self.host, &step, &answers)
    }

    /// After a reset: the chip must be as new, and is then lit.
    pub fn light(&mut self) -> Result<(), String> {
        self.reference
            .perform(&Step::new(Action::Reset, 0))
            .unwrap();
        let speed = self.speed_after_reset();
        self.follow(Action::Raw(speed, wire::short(0x06, &[0x0a])), None)?;
        self.follow(Action::Turnaround, None)?;
        let mut commands = bring_up(self.config, self.setup.lanes, self.video);
        commands.extend((!self.video).then(|| vec![0x3a, 0x77]));
        let mut bytes = wire::short(0x37, &[2]);
        bytes.extend(commands.iter().flat_map(|own| self.packets.carrying(own)));
        self.follow(Action::Raw(speed, bytes), None)?;
        // The last packet must have left the byte clock's pipeline, however slow that is.
        let byte_clock = 8 * US / u64::from(self.setup.mbps);
        self.host.idle(US / 2 + 8 * byte_clock);
        Ok(())
    }

    /// Lets the chip come to rest, as it must, and returns the errors that it raised.
    fn settle(&mut self) -> Result<u32, String> {
        let deadline = self.host.bench().now() + PATIENCE;
        self.host.idle(US / 4);
        let has_two_ports = self.config.profile.link.ports == 2;
        while (!self.video || has_two_ports) && self.host.bench().outputs().busy != 0 {
            self.host.idle(US / 4);
            if self.host.bench().now() > deadline {
                return Err("it hangs".to_owned());
            }
        }
        let lost_lines = match (self.video_is_spoiled, has_two_ports) {
            (false, _) => 0,
            (true, false) => mask(&[LinkError::Underflow]),
            (true, true) => mask(&[LinkError::Underflow, LinkError::Overflow]),
        };
        Ok(self.saboteur.take_errors() & !lost_lines)
    }

    /// Since reply number `heard`, the chip has reported those of the errors that it reports at all.
    fn check_report(&mut self, heard: usize, errors: u32, has_data: bool) -> Result<(), String> {
        let rules = &self.config.profile.errors;
        let expected = errors as u16 & rules.reported;
        self.host.turnaround();
        let mut replies = self.host.bench().replies()[heard..].to_vec();
        if has_data {
            replies.retain(|reply| reported(std::slice::from_ref(reply)).is_ok());
            replies.push(ddic_sim::Reply::Acknowledge);
        }
        let reported = reported(&replies)?;
        match reported == expected || (rules.last_packet_only && reported & !expected == 0) {
            true => Ok(()),
            false => Err(format!("reported {reported:04x}, not {expected:04x}")),
        }
    }

    /// Has the reference run the commands among these packets, and then read a probe.
    ///
    /// That is one whose write was refused, if there is one, since it must be as it was.
    fn expect_of(&mut self, packets: &[Received]) -> Result<(Step, Vec<Answer>), Undefined> {
        let mut probes = self.probes();
        self.packets.random.shuffle(&mut probes);
        probes.sort_by_key(|(write, _)| packets.iter().any(|it| it.data.first() == Some(write)));
        let is_picture = |packet: &Received| match packet.kind {
            Some(0x01 | 0x11 | 0x21 | 0x31 | 0x19 | 0x0e | 0x1e | 0x2e | 0x3e | 0x08) => true,
            kind => kind == Some(0x39) && packet.data.first() == Some(&0x2c),
        };
        let commands = packets.iter().filter(|packet| !is_picture(packet));
        let bytes = commands.flat_map(|it| wire::encode(it.kind.unwrap(), &it.data));
        let steps = [
            Action::Raw(Speed::Lp, bytes.collect()),
            Action::Turnaround,
            Action::Raw(Speed::Hs, wire::short(0x06, &[probes[0].1])),
            Action::Turnaround,
        ];
        let steps = steps.map(|action| {
            let mut step = Step::new(action, 0);
            step.port = Some(0);
            step
        });
        let mut answers = Vec::new();
        for step in &steps {
            answers = self.reference.perform(step)?;
        }
        Ok((steps[2].clone(), answers))
    }

    /// After a reset the chip has no error to report, is as new, and shows a picture.
    pub fn recover(&mut self) -> Result<(), String> {
        self.settle()?;
        self.light()?;
        self.check_next_frame()
    }

    /// A new picture must arrive with no error, and be right in every pixel.
    fn check_next_frame(&mut self) -> Result<(), String> {
        let picture = self.picture();
        self.follow(Action::Raw(Speed::Hs, picture), None)?;
        self.follow(Action::Wait(Duration::from_micros(1)), None)?;
        let frame = self.host.bench().look().frame;
        let judged = self.reference.judge(&frame)?;
        let lit = frame.pixels().filter(|pixel| pixel.0 != [0; 3]).count();
        if judged == 0 || judged != lit {
            return Err(format!("only {judged} of {lit} lit pixels could be judged"));
        }
        let errors = self.settle()?;
        self.video_is_spoiled = false;
        match errors {
            0 => Ok(()),
            _ => Err(format!("good traffic raised {:?}", names(errors))),
        }
    }
}

impl Target for Panel<'_> {
    fn suffer(&mut self, kind: &Kind) -> Result<Class, String> {
        let speed = *self.packets.pick(kind.speeds);
        let (packets, receiver) = (self.victims(speed), self.receiver());
        let heard = self.host.bench().replies().len();
        self.host.address(Some(0));
        let mut scene = Scene {
            host: &mut self.host,
            saboteur: &self.saboteur,
            random: &mut self.packets.random,
            receiver,
            lanes: self.setup.lanes,
            speed,
            packets,
        };
        let meant = scene.play(kind)?;
        let errors = self.settle()?;
        self.saboteur.stop();

        let good = self.saboteur.good_packets();
        let header = |packet: &Received| match packet.length {
            4 => (
                packet.kind.unwrap(),
                u16::from_le_bytes([packet.data[0], packet.data[1]]),
            ),
            _ => (packet.kind.unwrap(), packet.data.len() as u16),
        };
        let fits = |it: &Reading| it.accepted.iter().map(header).eq(good.iter().copied());
        let outcome = Outcome::identify((kind, &meant), (&receiver, &self.saboteur), errors, fits);
        let Outcome { reading, class, .. } =
            outcome.map_err(|wrong| format!("{wrong}\nsent {meant:02x?}\naccepted {good:02x?}"))?;
        if reading.resets {
            self.host.idle(10 * US);
            return self.recover().map(|()| class);
        }
        let is_by_chance = class == Class::ValidByChance;
        match self.expect_of(reading.trusted()) {
            Ok((read, answers)) => {
                self.check_report(heard, errors, is_by_chance)?;
                play(&mut self.host, &read, &[])?;
                let mut turnaround = read;
                turnaround.action = Action::Turnaround;
                play(&mut self.host, &turnaround, &answers)?;
            }
            // The datasheets leave open what some packets do.
            Err(_) if is_by_chance => {}
            Err(open) => return Err(open.0.to_owned()),
        }
        if !is_by_chance {
            return self.check_next_frame().map(|()| class);
        }
        // Its packet may have turned the display off, or worse.
        self.host.reset();
        self.recover().map(|()| class)
    }

    /// RESX falls at any moment of a transmission or a reply, and rises at any moment of another.
    fn suffer_a_reset(&mut self) -> Result<(), String> {
        let (receiver, lanes) = (self.receiver(), self.setup.lanes);
        let clocks = |speed, bytes| core_clocks(&receiver, lanes, speed, bytes);
        let speed = self.packets.pick([Speed::Lp, Speed::Hs]);
        let bytes = [self.victims(speed).concat(), wire::short(0x06, &[0x0a])].concat();
        let busy = clocks(speed, bytes.len()) + clocks(Speed::Lp, 6);
        let falls = self.packets.random.u64(..busy);
        self.saboteur.start(move |moment, pins| {
            pins.resx &= u32::from(moment.core_clocks < falls);
        });
        self.host.address(Some(0));
        self.host.raw(speed, &bytes);
        self.host.turnaround();
        self.saboteur.stop();
        self.host.bench().set_resx(false);
        self.host.idle(9 * US);

        // A chip that lost its place in this filler would wake.
        let filler = wire::long(0x09, &wire::short(0x05, &[0x11]).repeat(4));
        let speed = if speed == Speed::Hs {
            self.speed_after_reset()
        } else {
            speed
        };
        let rises = self.packets.random.u64(..clocks(speed, filler.len()));
        self.saboteur.start(move |moment, pins| {
            pins.resx |= u32::from(moment.core_clocks > rises);
        });
        self.host.raw(speed, &filler);
        self.host.bench().set_resx(true);
        self.saboteur.stop();
        self.host.idle(2 * US);
        // If RESX rose as the burst began, only some of the lanes saw its request.
        if speed == Speed::Hs {
            self.settle()?;
            let report = reported(&self.host.turnaround())?;
            if u32::from(report) & !LinkError::SotSync.mask() != 0 {
                return Err(format!("reported {report:04x}"));
            }
        }
        self.recover()
    }
}
