//! What the decoder finds, as the steps of a script with the pauses between them.

use std::collections::VecDeque;

use ddic_protocol::debug::is_video;
use ddic_protocol::wire::{ECC_BITS, Framed, Place, Received, WireEvent, unpadded};
use ddic_protocol::{Action, DataType, Packet, Speed, Step};

use crate::capture::pauses::Pauses;

/// Video and filler are left to the host that sends the picture.
#[derive(Default)]
pub struct Script {
    pub steps: VecDeque<Step>,
    pauses: Pauses,
    /// Of the transmission under way.
    start: Place,
    is_turnaround: bool,
    had_eotp: bool,
}

impl Script {
    pub fn push(&mut self, event: WireEvent, now: Place) {
        match event {
            WireEvent::Reset(_) => self.add(Action::Reset, now, now),
            WireEvent::Start => {
                (self.start, self.is_turnaround, self.had_eotp) = (now, false, false)
            }
            WireEvent::Turnaround => self.is_turnaround = true,
            WireEvent::Stop if self.is_turnaround => self.add(Action::Turnaround, self.start, now),
            _ if self.had_eotp => {}
            WireEvent::Framed(speed, Framed::Packet(packet)) => {
                match DataType::of(packet.identifier) {
                    DataType::END_OF_TRANSMISSION => self.had_eotp = speed == Speed::Hs,
                    data_type if is_video(data_type) => {}
                    _ => self.send(speed, command(speed, &packet), now),
                }
            }
            WireEvent::Rest(Speed::Hs, &[first, ..]) if is_video(DataType::of(first)) => {}
            WireEvent::Rest(speed, bytes) => {
                self.send(speed, Action::Raw(speed, bytes.to_vec()), now)
            }
            WireEvent::Framed(_, Framed::Lost(..)) | WireEvent::Fault(_) => {}
            WireEvent::ResetTrigger | WireEvent::Stop => {}
        }
    }

    fn send(&mut self, speed: Speed, action: Action, end: Place) {
        let time = match speed {
            Speed::Lp => self.start.time,
            // Video before a command is time waited, so the command is taken to start as it ends.
            Speed::Hs => end.time,
        };
        self.add(action, Place { time, ..self.start }, end);
    }

    fn add(&mut self, action: Action, start: Place, end: Place) {
        let wait = self.pauses.before(start.time, end.time);
        let actions = wait.into_iter().chain([action]);
        self.steps
            .extend(actions.map(|action| Step::new(action, start.line)));
    }
}

/// A damaged packet is given as it was sent.
fn command(speed: Speed, received: &Received) -> Action {
    if received.fault.is_some() || received.wire[3] & !ECC_BITS != 0 {
        return Action::Raw(speed, received.wire.to_vec());
    }
    let payload = unpadded(DataType::of(received.identifier), received.payload);
    let packet = Packet::new(received.identifier, payload).expect("its length is its header's");
    Action::Send(speed, packet)
}
