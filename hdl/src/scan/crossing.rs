use ddic_cells::{SteadyWord, WordSync};

use super::tearing::TearSetup;
use super::{DisplayState, ScanConfig};
use crate::command::{AddressMode, Areas, Modes, Routing, Settings};
use crate::prelude::*;

/// Takes the chip's state to the pixel clock, and lets it change only between frames.
///
/// Core clock in, and pixel clock out.
#[derive(LogicBlock, Default)]
pub struct StateCrossing {
    pub clock: Signal<In, Clock>,
    pub modes: Signal<In, Modes>,
    pub right_modes: Signal<In, Modes>,
    pub routing: Signal<In, Routing>,
    pub address_mode: Signal<In, AddressMode>,
    pub settings: Signal<In, Settings>,
    pub areas: Signal<In, Areas>,
    pub changing: Signal<In, Bit>,
    pub test_card: Signal<In, Bit>,
    pub display_enable: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub pixel_clock: Signal<In, Clock>,
    pub frame_opening: Signal<In, Bit>,
    /// As it is now: for sleep, and the choice of video or GRAM.
    pub live: Signal<Out, DisplayState>,
    pub framed: Signal<Out, DisplayState>,
    pub framed_areas: Signal<Out, Areas>,
    pub tear_setup: Signal<Out, TearSetup>,
    enabled: DFF<Bit>,
    picture_sync: WordSync<DisplayState>,
    areas_sync: WordSync<Areas>,
    tear_sync: WordSync<TearSetup>,
    held_picture: DFF<DisplayState>,
    held_areas: DFF<Areas>,
    held_tear_line: DFF<Bits<16>>,
    /// These take the place of `areas_sync` and `held_areas`. They change only in the blanking.
    opening: Vec<BitSynchronizer>,
    near_areas: Vec<SteadyWord<Areas>>,
    setup: Signal<Local, TearSetup>,
    left_on: Signal<Local, Bit>,
    right_on: Signal<Local, Bit>,
    bgr_glass: Const<Bit>,
    inverted_glass: Const<Bit>,
    all_on_while_off: Const<Bit>,
}

impl StateCrossing {
    pub fn new(config: &ScanConfig) -> Self {
        let areas_on_core_clock = config.areas_on_core_clock;
        Self {
            bgr_glass: Const::new(config.bgr_glass),
            inverted_glass: Const::new(config.inverted_glass),
            all_on_while_off: Const::new(config.all_on_while_off),
            opening: several(areas_on_core_clock, |_| BitSynchronizer::default()),
            near_areas: several(areas_on_core_clock, |_| SteadyWord::default()),
            ..Default::default()
        }
    }
}

impl Logic for StateCrossing {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, enabled, picture_sync, areas_sync, tear_sync);
        self.left_on.next = self.modes.val().awake
            && (self.modes.val().display_on
                || (self.all_on_while_off.val() && self.modes.val().all_on))
            && !self.modes.val().shut_down;
        self.right_on.next = self.right_modes.val().awake
            && (self.right_modes.val().display_on
                || (self.all_on_while_off.val() && self.right_modes.val().all_on))
            && !self.right_modes.val().shut_down;
        self.enabled.d.next = self.test_card.val()
            || self.left_on.val()
            || (self.modes.val().awake && self.right_on.val());
        self.display_enable.next = self.enabled.q.val();
        self.busy.next =
            self.picture_sync.busy.val() || self.areas_sync.busy.val() || self.tear_sync.busy.val();

        self.picture_sync.value.next.awake = self.modes.val().awake || self.test_card.val();
        self.picture_sync.value.next.test_card = self.test_card.val();
        self.picture_sync.value.next.video = self.routing.val().video_through;
        self.picture_sync.value.next.left_on = self.left_on.val();
        self.picture_sync.value.next.right_on = self.right_on.val();
        self.picture_sync.value.next.partial = self.modes.val().partial;
        self.picture_sync.value.next.scrolling = self.modes.val().scrolling;
        self.picture_sync.value.next.inverted =
            self.modes.val().inverted != self.inverted_glass.val();
        self.picture_sync.value.next.all_off = self.modes.val().all_off;
        self.picture_sync.value.next.all_on = self.modes.val().all_on;
        self.picture_sync.value.next.eight_colours =
            self.modes.val().idle || self.modes.val().eight_colours;
        self.picture_sync.value.next.bgr = self.address_mode.val().bgr != self.bgr_glass.val();
        self.picture_sync.value.next.flip_x = self.address_mode.val().flip_x;
        self.picture_sync.value.next.flip_y = self.address_mode.val().flip_y;
        self.picture_sync.value.next.refresh_upwards = self.address_mode.val().refresh_upwards;
        self.areas_sync.value.next = self.areas.val();
        self.tear_sync.value.next.on = self.modes.val().awake && self.modes.val().tearing;
        self.tear_sync.value.next.each_line = self.settings.val().tear_each_line;
        self.tear_sync.value.next.active_low = self.settings.val().tear_active_low;
        self.tear_sync.value.next.width = self.settings.val().tear_width;
        self.tear_sync.value.next.line = self.settings.val().tear_line;
        self.picture_sync.hold.next = self.changing.val();
        self.areas_sync.hold.next = self.changing.val();
        self.tear_sync.hold.next = self.changing.val();

        dff_setup!(self, pixel_clock, held_picture, held_areas, held_tear_line);
        self.picture_sync.far_clock.next = self.pixel_clock.val();
        self.areas_sync.far_clock.next = self.pixel_clock.val();
        self.tear_sync.far_clock.next = self.pixel_clock.val();
        if self.frame_opening.val() {
            self.held_picture.d.next = self.picture_sync.far_value.val();
            self.held_tear_line.d.next = self.tear_sync.far_value.val().line;
            self.held_areas.d.next = self.areas_sync.far_value.val();
        }
        self.live.next = self.picture_sync.far_value.val();
        self.framed.next = self.held_picture.q.val();
        self.framed_areas.next = self.held_areas.q.val();
        for only in 0..self.near_areas.len() {
            self.opening[only].sig_in.next = self.frame_opening.val();
            self.opening[only].clock.next = self.clock.val();
            self.near_areas[only].clock.next = self.clock.val();
            self.near_areas[only].d.next = self.near_areas[only].q.val();
            if self.opening[only].sig_out.val() && !self.changing.val() {
                self.near_areas[only].d.next = self.areas.val();
            }
            self.framed_areas.next = self.near_areas[only].q.val();
        }
        self.setup.next = self.tear_sync.far_value.val();
        self.setup.next.line = self.held_tear_line.q.val();
        self.tear_setup.next = self.setup.val();
    }
}
