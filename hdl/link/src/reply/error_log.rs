use ddic_protocol::{DataType, LinkError};

use crate::config::ReplyConfig;
use crate::packet::Packets;
use crate::prelude::*;

fn mask_of(errors: &[LinkError]) -> Const<Bits<16>> {
    constant(errors.iter().map(|error| error.mask()).sum::<u32>())
}

/// Gathers the link's faults for the next error report.
///
/// Core clock. Latency: one clock.
#[derive(LogicBlock, Default)]
pub struct ErrorLog {
    pub clock: Signal<In, Clock>,
    /// Errors not yet reported outlive a software reset, which may be the faulty packet.
    pub hard_reset: Signal<In, Bit>,
    pub faults: Signal<In, FaultBits>,
    pub packets: Signal<In, Packets>,
    /// A pulse: the report was taken.
    pub reported: Signal<In, Bit>,
    pub report: Signal<Out, Bits<16>>,
    /// The last packet, or what followed it, was worse than a corrected header.
    pub corrupt: Signal<Out, Bit>,
    since_report: DFF<Bits<16>>,
    since_packet: DFF<Bits<16>>,
    in_eotp: DFF<Bit>,
    in_damaged_burst: DFF<Bit>,
    /// Pixels run before their packet ends, and so may have ended a read by then.
    ended_read: DFF<Bit>,
    now: Signal<Local, Bits<16>>,
    /// The faults of the packet that ends now, which were raised before.
    earlier: Signal<Local, Bits<16>>,
    reportable: Const<Bits<16>>,
    undelivered: Const<Bits<16>>,
    corrected: Const<Bits<16>>,
    sot: Const<Bits<16>>,
    protocol: Const<Bits<16>>,
    eotp: Const<Bits<6>>,
    last_packet_only: Const<Bit>,
}

impl ErrorLog {
    pub fn new(errors: ReplyConfig) -> Self {
        Self {
            reportable: constant(errors.reported),
            undelivered: mask_of(&[
                LinkError::EccMulti,
                LinkError::DataType,
                LinkError::VirtualChannel,
            ]),
            corrected: mask_of(&[LinkError::EccSingle]),
            sot: mask_of(&[LinkError::Sot]),
            protocol: mask_of(&[LinkError::Protocol]),
            eotp: constant(DataType::END_OF_TRANSMISSION.0),
            last_packet_only: Const::new(errors.last_packet_only),
            ..Default::default()
        }
    }
}

impl Logic for ErrorLog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            since_report,
            since_packet,
            in_eotp,
            in_damaged_burst,
            ended_read
        );
        if self.last_packet_only.val() {
            self.report.next = self.since_packet.q.val();
        } else {
            self.report.next = self.since_report.q.val();
        }
        self.corrupt.next = (self.since_packet.q.val() & !self.corrected.val()).any();

        if self.packets.val().starts {
            self.in_eotp.d.next = self.packets.val().data_type == self.eotp.val();
            self.in_damaged_burst.d.next = self.packets.val().damaged;
        }

        self.now.next = self.faults.val().get_bits::<16>(0) & self.reportable.val();
        self.earlier.next = 0.into();
        if self.packets.val().ends && self.in_damaged_burst.q.val() {
            self.earlier.next = self.sot.val() & self.reportable.val();
        }
        if self.packets.val().ends && self.ended_read.q.val() && self.last_packet_only.val() {
            self.earlier.next = self.earlier.val() | self.protocol.val();
        }
        self.since_report.d.next = self.since_report.q.val() | self.now.val();
        self.since_packet.d.next = self.since_packet.q.val() | self.now.val();
        if (self.packets.val().ends && !self.in_eotp.q.val())
            || (self.now.val() & self.undelivered.val()).any()
        {
            self.since_packet.d.next = self.now.val() | self.earlier.val();
        }
        self.ended_read.d.next = !self.packets.val().starts
            && (self.ended_read.q.val() || (self.now.val() & self.protocol.val()).any());
        if self.reported.val() || self.hard_reset.val() {
            self.since_report.d.next = self.now.val();
            self.since_packet.d.next = self.now.val();
        }
    }
}
