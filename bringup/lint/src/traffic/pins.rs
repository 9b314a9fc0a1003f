//! The events in a capture of DSI's pins.

use ddic_protocol::{InputError, Profile};

use super::{Event, Fault, Kind, Log, Origin};
use ddic_formats::Capture;
use ddic_protocol::wire::{WireEvent, Wires};

/// What the capture shows of the link, and its events.
pub fn of_capture(capture: &Capture, profile: &Profile) -> Result<(Wires, Vec<Event>), InputError> {
    let mut log = Log::new(profile);
    let wires = capture.decode(log.types, |event, now| {
        let at = Origin {
            time: now.time,
            line: now.line,
            step: None,
        };
        match event {
            WireEvent::Reset(low) => log.push(at, Kind::Reset(low)),
            WireEvent::ResetTrigger => log.push(at, Kind::Reset(None)),
            WireEvent::Turnaround => log.push(at, Kind::Turnaround),
            WireEvent::Framed(speed, framed) => log.framed(at, speed, &framed),
            WireEvent::Fault(error) => log.fault(at, Fault::new(error)),
            WireEvent::Rest(speed, bytes) => log.unfinished(at, speed, bytes),
            WireEvent::Stop => log.video.rest(),
            WireEvent::Start => {}
        }
        !log.is_full()
    })?;
    Ok((wires, log.finish()))
}
