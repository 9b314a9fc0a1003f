use ddic_cells::Lookup;
use ddic_protocol::{DataType, Profile};

use super::decoder::CommandWrite;
use super::dispatch::PacketStart;
use super::field_register::FieldRegister;
use super::framed_mode::FramedMode;
use super::packet_filter::Class;
use crate::prelude::*;

/// How the chip is set to receive, wherever its profile keeps those settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Routing {
    /// The lanes in use, less one.
    pub lane_select: Bits<2>,
    pub video_through: Bit,
    pub video_to_memory: Bit,
    pub takes_memory_writes: Bit,
    /// Fills a narrow channel with zeros, ones, its own top bits, or green's.
    pub widening: Bits<2>,
}

const REPEAT_OWN_BITS: u8 = 2;

/// Works out the [`Routing`], and when to enter deep standby.
///
/// Core clock.
#[derive(LogicBlock, Default)]
pub struct Controls {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    pub packet_start: Signal<In, PacketStart>,
    pub lane_straps: Signal<In, Bits<2>>,
    pub awake: Signal<In, Bit>,
    pub mid_frame: Signal<In, Bit>,
    pub routing: Signal<Out, Routing>,
    pub enter_standby: Signal<Out, Bit>,
    lane_count: FieldRegister,
    lane_enable: FieldRegister,
    /// For each value of `lane_count`, the lanes less one.
    lane_table: Lookup<Bits<2>, 2>,
    lanes_written: DFF<Bit>,
    straps_until_written: Const<Bit>,
    mode: FieldRegister,
    /// Takes the place of `mode` on a chip whose mode waits for a frame.
    framed_mode: Vec<FramedMode>,
    mode_in_force: Signal<Local, Bits<8>>,
    widening: FieldRegister,
    standby: FieldRegister,
    video_came_last: DFF<Bit>,
    routed: DFF<Routing>,
    in_video_mode: Signal<Local, Bit>,
    starts_frame: Signal<Local, Bit>,
    has_memory: Const<Bit>,
    has_mode_register: Const<Bit>,
    has_video_to_memory: Const<Bit>,
    has_video: Const<Bit>,
    video_via_gram: Const<Bit>,
    command_value: Const<Bits<8>>,
    video_value: Const<Bits<8>>,
    video_to_memory_value: Const<Bits<8>>,
    frame_start: Const<Bits<2>>,
}

impl Controls {
    pub fn new(profile: &Profile, video_via_gram: bool) -> Self {
        let lanes = profile.link.lane_register.as_ref();
        let mode = profile.mode_register.as_ref();
        let mode_value = |value: Option<u8>| {
            constant(
                mode.zip(value)
                    .map_or(0, |(mode, value)| mode.field.extract(value)),
            )
        };
        Self {
            lane_count: FieldRegister::new(profile, lanes.map(|register| register.count), 0),
            lane_enable: FieldRegister::new(
                profile,
                lanes.and_then(|register| register.enable),
                lanes.is_some_and(|it| !it.straps_until_written).into(),
            ),
            lane_table: Lookup::new(
                (0..4).map(|count| {
                    bits(lanes.map_or(0, |register| register.lanes(count) - 1).into())
                }),
            ),
            straps_until_written: Const::new(lanes.is_some_and(|it| it.straps_until_written)),
            mode: FieldRegister::new(profile, mode.map(|register| register.field), 0),
            framed_mode: several(mode.is_some_and(|it| it.waits_for_frame), |_| {
                FramedMode::default()
            }),
            widening: FieldRegister::new(profile, profile.panel.widening, REPEAT_OWN_BITS),
            standby: FieldRegister::new(
                profile,
                profile.standby.as_ref().map(|standby| standby.enter),
                0,
            ),
            has_memory: Const::new(profile.memory.is_some()),
            has_mode_register: Const::new(mode.is_some()),
            has_video_to_memory: Const::new(
                mode.is_some_and(|register| register.video_to_memory.is_some()),
            ),
            has_video: Const::new(profile.has_video()),
            video_via_gram: Const::new(video_via_gram),
            command_value: mode_value(mode.map(|register| register.command)),
            video_value: mode_value(mode.map(|register| register.video)),
            video_to_memory_value: mode_value(mode.and_then(|register| register.video_to_memory)),
            frame_start: constant(DataType::VSYNC_START.0 >> 4),
            ..Default::default()
        }
    }
}

impl Logic for Controls {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, video_came_last, routed, lanes_written);
        clock!(
            self,
            clock,
            lane_count,
            lane_enable,
            mode,
            widening,
            standby
        );
        self.lane_count.write.next = self.write.val();
        self.lane_enable.write.next = self.write.val();
        self.mode.write.next = self.write.val();
        self.widening.write.next = self.write.val();
        self.standby.write.next = self.write.val();
        self.routing.next = self.routed.q.val();
        self.enter_standby.next =
            self.standby.written.val() && self.standby.value.val().any() && !self.awake.val();

        self.routed.d.next.widening = self.widening.value.val().get_bits::<2>(0);
        self.routed.d.next.lane_select = self.lane_straps.val();
        self.lanes_written.d.next = !self.write.val().any_reset
            && (self.lanes_written.q.val() || self.lane_count.written.val());
        self.lane_table.key.next = self.lane_count.value.val().get_bits::<2>(0);
        if self.lane_enable.value.val().any()
            || (self.straps_until_written.val() && self.lanes_written.q.val())
        {
            self.routed.d.next.lane_select = self.lane_table.value.val();
        }

        self.starts_frame.next = (self.packet_start.val().class == Class::Sync)
            && (self.packet_start.val().variant == self.frame_start.val());
        if self.write.val().any_reset || (self.packet_start.val().class == Class::MemoryWrite) {
            self.video_came_last.d.next = false;
        } else if self.starts_frame.val() {
            self.video_came_last.d.next = self.has_video.val();
        }
        self.mode_in_force.next = self.mode.value.val();
        for only in 0..self.framed_mode.len() {
            self.framed_mode[only].clock.next = self.clock.val();
            self.framed_mode[only].reset.next = self.write.val().any_reset;
            self.framed_mode[only].awake.next = self.awake.val();
            self.framed_mode[only].written.next = self.mode.value.val();
            self.framed_mode[only].is_for_video.next = (self.mode.value.val()
                == self.video_value.val())
                || (self.has_video_to_memory.val()
                    && (self.mode.value.val() == self.video_to_memory_value.val()));
            self.framed_mode[only].starts_frame.next = self.starts_frame.val();
            self.framed_mode[only].mid_frame.next =
                self.mid_frame.val() && (self.packet_start.val().class != Class::MemoryWrite);
            self.mode_in_force.next = self.framed_mode[only].in_force.val();
        }
        if self.has_mode_register.val() {
            self.in_video_mode.next = self.mode_in_force.val() == self.video_value.val();
            self.routed.d.next.video_to_memory = self.has_video_to_memory.val()
                && (self.mode_in_force.val() == self.video_to_memory_value.val());
            self.routed.d.next.takes_memory_writes =
                self.mode_in_force.val() == self.command_value.val();
        } else {
            self.in_video_mode.next = self.video_came_last.q.val() || !self.has_memory.val();
            self.routed.d.next.video_to_memory = false;
            self.routed.d.next.takes_memory_writes = true;
        }
        self.routed.d.next.video_through = self.in_video_mode.val() && !self.video_via_gram.val();
        if self.in_video_mode.val() && self.video_via_gram.val() {
            self.routed.d.next.video_to_memory = true;
        }
    }
}
