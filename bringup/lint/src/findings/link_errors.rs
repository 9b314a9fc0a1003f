//! Faults on the link: the hardware's counts or, with no simulation, what the bytes show.

use ddic_protocol::time::{MS, Picoseconds};
use ddic_protocol::{ErrorCount, LinkError};

use super::case::Case;
use super::finding::Severity::{Error, Warning};
use super::finding::{Cause, Draft};
use crate::rule::Rule;
use crate::traffic::{Event, Fault, Kind, Sign};
use crate::wording::{duration, plural, spelled};

const CRC: &str = "DSI's CRC-16 of the payload (x^16 + x^12 + x^5 + 1, from FFFFh, low bit first)";

pub fn judge(case: &Case) -> Vec<Draft> {
    let Some(outcome) = case.outcome else {
        let events = || case.history.moments().map(|it| it.event);
        let unchecked = events().find_map(|event| match event.kind {
            Kind::Unchecked(count) => Some(unchecked(count).at(event.at.line)),
            _ => None,
        });
        let faults = kinds(events()).into_iter();
        let faults = faults.map(|(fault, line)| counted(case, &fault).at(line));
        let slow = slow_packet(case)
            .map(|(_, line)| counted(case, &Fault::new(LinkError::Timeout)).at(line));
        return slow.into_iter().chain(faults).chain(unchecked).collect();
    };
    let seen = kinds(case.setup.events.iter().flatten());
    let errors = outcome.link_errors.iter();
    let errors = errors.flat_map(|(&error, counter)| explained(case, error, counter, &seen));
    let unchecked = (outcome.unchecked).map(|it| unchecked(it.count).at(it.first_line));
    errors.chain(unchecked).collect()
}

/// The first fault of each kind, with the count of them all, and its line.
fn kinds<'a>(events: impl Iterator<Item = &'a Event>) -> Vec<(Fault, usize)> {
    let mut kinds = Vec::<(Fault, usize)>::new();
    for event in events {
        if let Kind::Fault(fault) = &event.kind {
            match kinds.iter_mut().find(|(first, _)| first.is_like(fault)) {
                Some((first, _)) => first.count = first.count.saturating_add(fault.count),
                None => kinds.push((fault.clone(), event.at.line)),
            }
        }
    }
    kinds.sort_by_key(|(fault, _)| fault.error);
    kinds
}

/// Shares one of the hardware's counts out among the kinds of fault that the bytes show.
fn explained(
    case: &Case,
    error: LinkError,
    counter: &ErrorCount,
    seen: &[(Fault, usize)],
) -> Vec<Draft> {
    let (mut drafts, mut left) = (Vec::new(), counter.count);
    let telling = |(it, _): &&(Fault, _)| it.error == error && it.sign != Sign::None;
    let others = (Fault::new(error), counter.first_line.unwrap_or(0));
    for (fault, line) in seen.iter().filter(telling).chain([&others]) {
        let count = match fault.sign {
            Sign::None => left,
            _ => left.min(fault.count),
        };
        left -= count;
        let fault = Fault {
            count,
            ..fault.clone()
        };
        drafts.extend((count > 0).then(|| counted(case, &fault).at(*line)));
    }
    drafts
}

fn unchecked(count: u32) -> Draft {
    let message = format!("{count} payload(s) had a checksum of 0000h, and were taken unchecked");
    let fix = "Make the host calculate checksums: most chips drop such packets.";
    Draft::new(Warning, Rule::ZeroChecksum, message, fix)
}

/// The length and the line of a capture's packet that outlasts the chip's timer.
fn slow_packet(case: &Case) -> Option<(Picoseconds, usize)> {
    let (link, longest) = (
        &case.profile.link,
        case.setup.wires.as_ref()?.longest_packet,
    );
    (!link.payload_restarts_timeout && longest.0 > u64::from(link.timeout_ms) * MS)
        .then_some(longest)
}

fn timeout(case: &Case, tally: &str) -> (String, String) {
    let link = &case.profile.link;
    let limit = format!("the profile's `link.timeout_ms` is {}", link.timeout_ms);
    let or_raise = "If the real chip waits longer, raise that in a profile that extends this one.";
    if let Some((time, _)) = slow_packet(case) {
        let message = format!(
            "a packet lasts {}, but {limit}, so the chip cuts its burst",
            duration(time)
        );
        // Only the hardware counts them.
        let tally = case.outcome.map_or(String::new(), |_| format!(" {tally}"));
        let fix = format!("Send shorter packets, or do not pause the clock inside one. {or_raise}");
        return (message + &tally, fix);
    }
    let progress = if link.payload_restarts_timeout {
        "data"
    } else {
        "whole packet"
    };
    (
        format!(
            "a burst brought no {progress} for too long, or a turnaround or a wait for TE stayed open {tally}: {limit}"
        ),
        format!(
            "End a burst with LP-11 when there is no more to send, and take the bus back after a reply. {or_raise}"
        ),
    )
}

/// What happened, and what to do about it.
fn account(case: &Case, fault: &Fault) -> (String, String) {
    let error = fault.error;
    let tally = format!("({} x {})", fault.count, error.name());
    let it = if fault.count > 1 { "the first" } else { "it" };
    let usual = |detail: String| format!("{} {tally}: {detail}", error.meaning());
    match fault.sign {
        _ if error == LinkError::Timeout => timeout(case, &tally),
        Sign::None => (format!("{} {tally}", error.meaning()), remedy(error).into()),
        Sign::Header(ref bytes) => (
            usual(format!(
                "{it} reads {}, and the rest of its transmission is dropped",
                spelled(bytes)
            )),
            remedy(error).into(),
        ),
        Sign::Checksum { sent, right } => (
            usual(format!(
                "{it} has {sent:04X}h, and should have {right:04X}h"
            )),
            match sent {
                0 | u16::MAX => format!("Make the host calculate checksums: each is {CRC}."),
                _ => format!(
                    "Send {CRC}, low byte first. If only some packets are hit, check the wires."
                ),
            },
        ),
        Sign::HighBitFirst => (
            usual(format!(
                "{it} has a CRC that takes each byte's high bit first"
            )),
            format!("Reverse the host's bit order, to give {CRC}."),
        ),
        Sign::NoHeader => (
            usual(format!(
                "{it} is a burst with no header, only bytes of 00h or FFh"
            )),
            "Start a burst only when there is a whole packet to send.".into(),
        ),
        Sign::CutHeader(ref bytes) => (
            usual(format!(
                "{it} stops inside its header, after {}",
                spelled(bytes)
            )),
            "Send all four bytes of each header before the transmission ends.".into(),
        ),
        Sign::WordCount { stated, sent } => (
            usual(format!(
                "{it} has a word count of {stated}, but a payload of {}",
                plural(sent, "byte")
            )),
            "Make the word count match the payload.".into(),
        ),
        Sign::CutPayload(stated) => (
            usual(format!(
                "{it} stops short of the {} and the checksum that its header promises",
                plural(stated, "byte")
            )),
            remedy(error).into(),
        ),
        Sign::FlatChecksum(sent) => (
            format!(
                "a packet's checksum is {sent:04X}h and the HS trail goes on at the same level, \
                 so the chip takes the packet as cut short {tally}"
            ),
            "Make the host calculate checksums, and drive each lane's trail as the inverse of its \
             last bit. If it does both already, it ends its bursts too soon."
                .into(),
        ),
    }
}

fn counted(case: &Case, fault: &Fault) -> Draft {
    let (error, (mut message, fix)) = (fault.error, account(case, fault));
    if fault.shows_pixels {
        message += "; ddic shows the pixels all the same, but a real chip may not";
    }
    let timed_out = case
        .outcome
        .is_some_and(|it| it.link_errors.contains_key(&LinkError::Timeout));
    let is_cut_by_the_timer = timed_out && error == LinkError::Length && fault.sign == Sign::None;
    let draft = |severity| Draft::new(severity, Rule::LinkError, &message, &fix);
    match error {
        LinkError::Sot | LinkError::EccSingle => draft(Warning).follows(Rule::LaneMismatch),
        LinkError::Protocol => draft(Error)
            .follows(Rule::ReadWithoutTurnaround)
            .doubtful_if(case.is_lenient()),
        LinkError::Underflow | LinkError::Overflow => draft(Error)
            .follows_if(error == LinkError::Overflow, Cause::FullStore)
            .follows(Rule::LaneMismatch)
            .follows(Rule::MissingSync)
            .follows(Rule::PixelFormatMismatch)
            .follows(Rule::SizeMismatch)
            .follows(Cause::LostPackets),
        // An unknown chip may have types and channels that this one lacks.
        LinkError::DataType | LinkError::VirtualChannel if case.is_lenient() => {
            draft(Warning).being(Cause::LostPackets)
        }
        _ => draft(Error)
            .being(Cause::LostPackets)
            .follows(Rule::LaneMismatch)
            .follows_if(is_cut_by_the_timer, Cause::LostPackets),
    }
}

fn remedy(error: LinkError) -> &'static str {
    match error {
        LinkError::Sot | LinkError::SotSync | LinkError::EotSync => {
            "Check the lanes in use, their polarity, and the host's HS timing."
        }
        LinkError::EscapeEntry
        | LinkError::LpSync
        | LinkError::FalseControl
        | LinkError::Contention => "Check the LP signalling on lane 0.",
        LinkError::EccSingle | LinkError::Checksum => {
            "Check the packet's bytes, and that both ends use the same lanes."
        }
        LinkError::EccMulti => {
            "Check the header's ECC, that both ends use the same lanes, and that a burst's first \
             packet starts straight after the sync word on every lane."
        }
        LinkError::DataType | LinkError::VirtualChannel => {
            "Check the packet's data identifier; the chip is on virtual channel 0."
        }
        LinkError::Length => {
            "End a transmission only after a whole packet, with its word count of bytes and its checksum."
        }
        LinkError::Protocol => {
            "Send a bus turnaround after each read, and send an EoTp if the chip needs one."
        }
        LinkError::Underflow => "Send whole lines of the panel's width.",
        _ => {
            "Raise the profile's limit, if another finding names one. Otherwise lower the rate, \
             or leave the chip more time between packets."
        }
    }
}
