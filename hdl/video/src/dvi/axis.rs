use ddic_cells::prelude::*;
use ddic_protocol::Porches;

/// Counts the columns or the rows of a raster, from the first active one.
///
/// Pixel clock. The flags follow the count by one clock. A total longer than the mode's adds to the
/// back porch. In a shorter one, the front porch is no longer than the back.
#[derive(LogicBlock, Default)]
pub struct Axis {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The total less one. It must leave room for the sync and two more.
    pub last: Signal<In, Position>,
    /// The active places, and the first of them on the panel and past it.
    pub length: Signal<In, Position>,
    pub panel_start: Signal<In, Position>,
    pub panel_end: Signal<In, Position>,
    pub jump: Signal<In, Bit>,
    pub jump_to: Signal<In, Position>,
    pub active: Signal<Out, Bit>,
    pub sync: Signal<Out, Bit>,
    /// Two steps before `sync` rises.
    pub sync_due: Signal<Out, Bit>,
    pub on_panel: Signal<Out, Bit>,
    /// Not delayed.
    pub panel_begins: Signal<Out, Bit>,
    position: DFF<Position>,
    /// The two porches together.
    porches: DFF<Position>,
    front: DFF<Position>,
    /// The last places of the front porch and of the sync.
    porch_end: DFF<Position>,
    sync_end: DFF<Position>,
    is_active: DFF<Bit>,
    in_sync: DFF<Bit>,
    is_on_panel: DFF<Bit>,
    half_porches: Signal<Local, Position>,
    usual_porches: Const<Position>,
    usual_front: Const<Position>,
    sync_length: Const<Position>,
}

impl Axis {
    pub fn new(porches: Porches) -> Self {
        Self {
            usual_porches: constant(porches.back + porches.front),
            usual_front: constant(porches.front),
            sync_length: constant(porches.sync),
            ..Default::default()
        }
    }
}

impl Logic for Axis {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            position,
            porches,
            front,
            porch_end,
            sync_end,
            is_active,
            in_sync,
            is_on_panel
        );
        self.active.next = self.is_active.q.val();
        self.sync.next = self.in_sync.q.val();
        self.on_panel.next = self.is_on_panel.q.val();
        self.sync_due.next = self.position.q.val() == self.porch_end.q.val();
        self.panel_begins.next = self.position.q.val() == self.panel_start.val();

        if self.jump.val() {
            self.position.d.next = self.jump_to.val();
        } else if self.step.val() && (self.position.q.val() >= self.last.val()) {
            self.position.d.next = 0.into();
        } else if self.step.val() {
            self.position.d.next = self.position.q.val() + 1;
        }

        self.porches.d.next = self.last.val() - (self.length.val() + self.sync_length.val() - 1);
        self.half_porches.next = self.porches.q.val() >> 1;
        self.front.d.next = self.usual_front.val();
        if (self.porches.q.val() < self.usual_porches.val())
            && (self.half_porches.val() < self.usual_front.val())
        {
            self.front.d.next = self.half_porches.val();
        }
        self.porch_end.d.next = self.front.q.val() + (self.length.val() - 1);
        self.sync_end.d.next = self.porch_end.q.val() + self.sync_length.val();

        self.is_active.d.next = self.position.q.val() < self.length.val();
        self.in_sync.d.next = (self.position.q.val() > self.porch_end.q.val())
            && (self.position.q.val() <= self.sync_end.q.val());
        self.is_on_panel.d.next = (self.position.q.val() >= self.panel_start.val())
            && (self.position.q.val() < self.panel_end.val());
    }
}
