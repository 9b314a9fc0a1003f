//! A user's logic on `aclk`: two sinks, a source of answers, and an AXI4-Lite master.

use std::collections::VecDeque;

use fastrand::Rng;

use super::frames::Beat;
use super::ports::{RxModel, Wires, port_words};

port_words!(Axi {
    aclk m_axis_video_tdata m_axis_video_tkeep m_axis_video_tvalid m_axis_video_tready
    m_axis_video_tuser m_axis_video_tlast window_valid window_left window_right window_top window_bottom
    m_axis_packet_tdata m_axis_packet_tkeep m_axis_packet_tvalid m_axis_packet_tready
    m_axis_packet_tuser m_axis_packet_tlast
    s_axis_reply_tdata s_axis_reply_tvalid s_axis_reply_tready s_axis_reply_tlast
    s_axi_awaddr s_axi_awvalid s_axi_awready s_axi_wdata s_axi_wstrb s_axi_wvalid s_axi_wready
    s_axi_bvalid s_axi_bready s_axi_araddr s_axi_arvalid s_axi_arready s_axi_rdata s_axi_rvalid s_axi_rready
});

/// The clocks with no beat after which the streams count as empty.
const DRY_CLOCKS: u32 = 32;

/// One packet from `m_axis_packet`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StreamedPacket {
    /// The header beat, and then the payload.
    pub bytes: Vec<u8>,
    /// Its `tuser`.
    pub bad: bool,
}

/// One access over AXI4-Lite, and the channels that have yet to take their part of it.
#[derive(Default)]
struct Access {
    offset: u8,
    data: u32,
    strobes: u8,
    aw: bool,
    w: bool,
    ar: bool,
}

/// It checks on every clock that a beat which was not taken is offered again, unchanged.
pub struct User {
    axi: Axi,
    data_words: usize,
    random: Rng,
    /// The share of clocks on which the video sink is ready.
    pub video_readiness: f64,
    /// The same for the packet sink.
    pub packet_readiness: f64,
    pub(super) beats: Vec<Beat>,
    /// The whole packets so far.
    pub packets: Vec<StreamedPacket>,
    /// The bytes of the answers to give, each with its `tlast`.
    pub answers: VecDeque<(u8, bool)>,
    packet_bytes: Vec<u8>,
    waiting_beat: Option<Beat>,
    waiting_packet_beat: Option<[u32; 4]>,
    access: Option<Access>,
    result: Option<u32>,
    dry_clocks: u32,
}

impl User {
    pub(super) fn new(model: &RxModel, seed: u32) -> Self {
        Self {
            axi: Axi::of(model),
            data_words: (24 * usize::from(model.config.pixels_per_beat)).div_ceil(32),
            random: Rng::with_seed(seed.into()),
            video_readiness: 1.0,
            packet_readiness: 1.0,
            beats: Vec::new(),
            packets: Vec::new(),
            answers: VecDeque::new(),
            packet_bytes: Vec::new(),
            waiting_beat: None,
            waiting_packet_beat: None,
            access: None,
            result: None,
            dry_clocks: DRY_CLOCKS,
        }
    }

    /// Offers this as the answer to the next read.
    pub fn answer(&mut self, bytes: &[u8]) {
        let marked = (1..)
            .zip(bytes)
            .map(|(count, &byte)| (byte, count == bytes.len()));
        self.answers.extend(marked);
    }

    pub(super) fn is_busy(&self) -> bool {
        self.dry_clocks < DRY_CLOCKS || self.access.is_some()
    }

    pub(super) fn start_access(&mut self, offset: u8, write: Option<(u32, u8)>) {
        let ((data, strobes), writes) = (write.unwrap_or_default(), write.is_some());
        self.access = Some(Access {
            offset,
            data,
            strobes,
            aw: writes,
            w: writes,
            ar: !writes,
        });
    }

    pub(super) fn access_result(&mut self) -> Option<u32> {
        self.result.take()
    }

    /// One period of `aclk`. No output depends on an input within a clock, so each is read first.
    pub(super) fn clock(&mut self, wires: &mut Wires, in_reset: bool) {
        self.dry_clocks = self.dry_clocks.saturating_add(1);
        if in_reset {
            (self.waiting_beat, self.waiting_packet_beat) = (None, None);
            self.beats.clear();
            self.packet_bytes.clear();
        }
        self.take_video(wires);
        self.take_packets(wires);
        self.give_answers(wires);
        self.drive_lite(wires);
        if std::mem::take(&mut wires.inputs[self.axi.aclk]) != 0 {
            wires.settle();
        }
        wires.inputs[self.axi.aclk] = 1;
        wires.settle();
    }

    fn take_video(
        &mut self,
        Wires {
            inputs, outputs, ..
        }: &mut Wires,
    ) {
        let axi = &self.axi;
        let words = outputs[axi.m_axis_video_tdata..][..self.data_words].iter();
        let edges = [
            axi.window_left,
            axi.window_right,
            axi.window_top,
            axi.window_bottom,
        ];
        let beat = (outputs[axi.m_axis_video_tvalid] != 0).then(|| Beat {
            data: words.rfold(0, |data, &word| data << 32 | u128::from(word)),
            keep: outputs[axi.m_axis_video_tkeep],
            user: outputs[axi.m_axis_video_tuser] != 0,
            last: outputs[axi.m_axis_video_tlast] != 0,
            window: (outputs[axi.window_valid] != 0).then(|| edges.map(|edge| outputs[edge])),
        });
        assert!(
            self.waiting_beat.is_none() || self.waiting_beat == beat,
            "a waiting beat changed"
        );
        let ready = self.random.f64() < self.video_readiness;
        inputs[axi.m_axis_video_tready] = ready.into();
        self.waiting_beat = beat.filter(|_| !ready);
        self.beats.extend(beat.filter(|_| ready));
        if beat.is_some() && self.video_readiness > 0.0 {
            self.dry_clocks = 0;
        }
    }

    fn take_packets(
        &mut self,
        Wires {
            inputs, outputs, ..
        }: &mut Wires,
    ) {
        let axi = &self.axi;
        let fields = [
            axi.m_axis_packet_tdata,
            axi.m_axis_packet_tkeep,
            axi.m_axis_packet_tuser,
            axi.m_axis_packet_tlast,
        ];
        let beat =
            (outputs[axi.m_axis_packet_tvalid] != 0).then(|| fields.map(|field| outputs[field]));
        let waiting = self.waiting_packet_beat;
        assert!(
            waiting.is_none() || waiting == beat,
            "a waiting packet beat changed"
        );
        let ready = self.random.f64() < self.packet_readiness;
        inputs[axi.m_axis_packet_tready] = ready.into();
        self.waiting_packet_beat = beat.filter(|_| !ready);
        if beat.is_some() && self.packet_readiness > 0.0 {
            self.dry_clocks = 0;
        }
        let Some([data, keep, user, last]) = beat.filter(|_| ready) else {
            return;
        };
        assert!(
            keep == 0xf || last == 1 && [1, 3, 7].contains(&keep),
            "{beat:x?}"
        );
        assert!(
            user <= last && u64::from(data) >> (8 * keep.count_ones()) == 0,
            "{beat:x?}"
        );
        self.packet_bytes
            .extend(&data.to_le_bytes()[..keep.count_ones() as usize]);
        if last == 1 {
            let bytes = std::mem::take(&mut self.packet_bytes);
            self.packets.push(StreamedPacket {
                bytes,
                bad: user == 1,
            });
        }
    }

    fn give_answers(
        &mut self,
        Wires {
            inputs, outputs, ..
        }: &mut Wires,
    ) {
        let axi = &self.axi;
        let (byte, last) = self.answers.front().copied().unwrap_or_default();
        inputs[axi.s_axis_reply_tvalid] = u32::from(!self.answers.is_empty());
        (
            inputs[axi.s_axis_reply_tdata],
            inputs[axi.s_axis_reply_tlast],
        ) = (byte.into(), last.into());
        if outputs[axi.s_axis_reply_tready] != 0 {
            self.answers.pop_front();
        }
    }

    fn drive_lite(
        &mut self,
        Wires {
            inputs, outputs, ..
        }: &mut Wires,
    ) {
        let (axi, mut idle) = (&self.axi, Access::default());
        let is_open = self.access.is_some();
        let access = self.access.as_mut().unwrap_or(&mut idle);
        (inputs[axi.s_axi_awaddr], inputs[axi.s_axi_araddr]) =
            (access.offset.into(), access.offset.into());
        (inputs[axi.s_axi_wdata], inputs[axi.s_axi_wstrb]) = (access.data, access.strobes.into());
        for (is_due, valid, ready) in [
            (&mut access.aw, axi.s_axi_awvalid, axi.s_axi_awready),
            (&mut access.w, axi.s_axi_wvalid, axi.s_axi_wready),
            (&mut access.ar, axi.s_axi_arvalid, axi.s_axi_arready),
        ] {
            inputs[valid] = u32::from(*is_due);
            *is_due &= outputs[ready] == 0;
        }
        let ready = self.random.bool();
        (inputs[axi.s_axi_bready], inputs[axi.s_axi_rready]) = (ready.into(), ready.into());
        if outputs[axi.s_axi_bvalid] | outputs[axi.s_axi_rvalid] != 0 && ready {
            assert!(is_open, "a response to no access");
            (self.access, self.result) = (None, Some(outputs[axi.s_axi_rdata]));
        }
    }
}
