use ddic_cells::prelude::*;

use super::jitter_buffer::Arrival;
use super::{PanelTiming, Raster};

/// Places a picture that has fewer lines than the panel.
///
/// Pixel clock. Each line of the raster is one of the host's, so the host's whole frame limits the
/// raster's height. If the mode's height fits in that, the picture is centred between black rows.
/// If it does not, the mode is cut to the picture's height. A new height counts once two frames in
/// a row have had it, so that a lost line does not change the mode.
#[derive(LogicBlock, Default)]
pub struct Letterbox {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub arrival: Signal<In, Arrival>,
    /// The raster's total less one.
    pub last_row: Signal<In, Position>,
    /// The raster's active rows.
    pub length: Signal<Out, Position>,
    /// The picture's first row.
    pub top: Signal<Out, Position>,
    /// The row after the last that may show the picture.
    pub bottom: Signal<Out, Position>,
    /// The least `last_row` that leaves room for the picture, the sync and two porches.
    pub least_last_row: Signal<Out, Position>,
    counted: DFF<Position>,
    counted_before: DFF<Position>,
    /// The rows that the picture has fewer than the panel.
    missing: DFF<Position>,
    height: DFF<Position>,
    /// The active rows that the raster's total has room for.
    room: DFF<Position>,
    active: DFF<Position>,
    first: DFF<Position>,
    adapts: Const<Bit>,
    panel_height: Const<Position>,
    usual_length: Const<Position>,
    usual_top: Const<Position>,
    least_blank: Const<Position>,
}

impl Letterbox {
    pub fn new(raster: &Raster, core: &PanelTiming) -> Self {
        Self {
            adapts: Const::new(core.takes_any_size && !raster.is_standard),
            panel_height: constant(core.size.height),
            usual_length: constant(raster.size.height),
            usual_top: constant((raster.size.height - core.size.height) / 2),
            least_blank: constant(raster.blanking.vertical.sync + 1),
            ..Default::default()
        }
    }
}

impl Logic for Letterbox {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            counted,
            counted_before,
            missing,
            height,
            room,
            active,
            first
        );
        if self.arrival.val().begins && self.arrival.val().top {
            self.counted.d.next = 1.into();
            self.counted_before.d.next = self.counted.q.val();
            if self.counted.q.val().any() && (self.counted.q.val() == self.counted_before.q.val()) {
                self.missing.d.next = self.panel_height.val() - self.counted.q.val();
            }
        } else if self.arrival.val().begins && (self.counted.q.val() != self.panel_height.val()) {
            self.counted.d.next = self.counted.q.val() + 1;
        }
        if !self.enable.val() {
            self.missing.d.next = 0.into();
        }

        self.height.d.next = self.panel_height.val() - self.missing.q.val();
        self.room.d.next = self.last_row.val() - self.least_blank.val();
        self.first.d.next = 0.into();
        if self.room.q.val() >= self.panel_height.val() {
            self.active.d.next = self.panel_height.val();
            self.first.d.next = self.missing.q.val() >> 1;
        } else if self.room.q.val() >= self.height.q.val() {
            self.active.d.next = self.height.q.val();
        } else {
            self.active.d.next = self.room.q.val();
        }

        self.length.next = self.usual_length.val();
        self.top.next = self.usual_top.val();
        self.bottom.next = self.usual_top.val() + self.panel_height.val();
        self.least_last_row.next = self.usual_length.val() + self.least_blank.val();
        if self.adapts.val() {
            self.length.next = self.active.q.val();
            self.top.next = self.first.q.val();
            self.bottom.next = self.active.q.val();
            self.least_last_row.next = self.height.q.val() + self.least_blank.val();
        }
    }
}
