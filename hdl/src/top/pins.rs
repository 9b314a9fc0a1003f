//! Connects the top module's flat list of pins to the panel, its other host ports and its debug port.

use super::Ddic;
use crate::prelude::*;

impl Logic for Ddic {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, core_clk, panel, resets);
        self.resets.request.next = self.panel.resx_pulsed.val();
        for _missing in self._dsi.end..1 {
            self.panel.byte_clocks[0].next = false.into();
            self.pads.next = self.no_pads.val();
            self.panel.pads[0].next = self.pads.val();
            self.drivers.next = self.panel.drivers[0].val();
            self.panel.lane_straps.next = 0.into();
            self.panel.swap_straps.next.lane_swap = 0.into();
            self.panel.swap_straps.next.pn_swap = false;
        }
        for _only in self._dsi.start..self._dsi.end {
            self.panel.byte_clocks[0].next = self.byte_clk.val();
            self.pads.next.clock_p = self.clk_lp_p.val();
            self.pads.next.clock_n = self.clk_lp_n.val();
            self.pads.next.data_p = self.lp_p.val();
            self.pads.next.data_n = self.lp_n.val();
            self.pads.next.contention = self.contention.val();
            self.pads.next.hs_data = self.hs_data.val();
            self.panel.pads[0].next = self.pads.val();
            self.drivers.next = self.panel.drivers[0].val();
            self.clk_term.next = self.drivers.val().clock_term;
            self.hs_term.next = self.drivers.val().data_term;
            self.lp_drive.next = self.drivers.val().enable;
            self.lp_out_p.next = self.drivers.val().p;
            self.lp_out_n.next = self.drivers.val().n;
            self.panel.lane_straps.next = self.lane_select.val();
            self.panel.swap_straps.next.lane_swap = self.lane_swap.val();
            self.panel.swap_straps.next.pn_swap = self.pn_swap.val();
        }
        for b in 1..self.panel.pads.len() {
            self.panel.byte_clocks[b].next = self.b_byte_clk.val();
            self.pads.next.clock_p = self.b_clk_lp_p.val();
            self.pads.next.clock_n = self.b_clk_lp_n.val();
            self.pads.next.data_p = self.b_lp_p.val();
            self.pads.next.data_n = self.b_lp_n.val();
            self.pads.next.contention = self.b_contention.val();
            self.pads.next.hs_data = self.b_hs_data.val();
            self.panel.pads[b].next = self.pads.val();
            self.drivers.next = self.panel.drivers[b].val();
            self.b_clk_term.next = self.drivers.val().clock_term;
            self.b_hs_term.next = self.drivers.val().data_term;
            self.b_lp_drive.next = self.drivers.val().enable;
            self.b_lp_out_p.next = self.drivers.val().p;
            self.b_lp_out_n.next = self.drivers.val().n;
        }

        self.panel.pixel_clock.next = self.pixel_clk.val();
        self.hsync.next = self.panel.syncs.val().hsync;
        self.vsync.next = self.panel.syncs.val().vsync;
        self.de.next = self.panel.syncs.val().de;
        self.scan_up.next = self.panel.syncs.val().scan_up;
        self.red.next = self.panel.rgb.val().get_bits::<8>(0);
        self.green.next = self.panel.rgb.val().get_bits::<8>(8);
        self.blue.next = self.panel.rgb.val().get_bits::<8>(16);
        self.te.next = self.panel.te.val();
        for _only in self._right.start..self._right.end {
            self.right_red.next = self.panel.right_rgb.val().get_bits::<8>(0);
            self.right_green.next = self.panel.right_rgb.val().get_bits::<8>(8);
            self.right_blue.next = self.panel.right_rgb.val().get_bits::<8>(16);
        }

        self.display_enable.next = self.panel.status.val().display_enable;
        self.sleep_out.next = self.panel.status.val().awake;
        self.video_mode.next = self.panel.status.val().video_mode;
        self.standby.next = self.panel.status.val().standby;
        self.ulps.next = self.panel.status.val().ultra_low_power;
        self.pixel_seen.next = self.panel.status.val().pixel_seen;
        self.packet_end.next = self.panel.packets.val().ends;
        self.packet_good.next = self.panel.packets.val().good;
        self.packet_start.next = self.panel.packets.val().starts;
        self.packet_type.next = self.panel.packets.val().data_type;
        self.packet_word.next = self.panel.packets.val().word;
        self.errors.next = self.panel.errors.val();
        self.error_count.next = self.panel.error_count.val();

        // The output stages.
        self.output_pins.next = self.no_output_pins.val();
        self.straps.next = self.output_pins.val().straps;
        for _only in self._normally_white.start..self._normally_white.end {
            self.straps.next.normally_white = self.glass_nbw.val();
        }
        for _only in self._drive.start..self._drive.end {
            self.straps.next.layout = self.glass_layout.val();
            self.straps.next.inversion = self.glass_inversion.val();
            self.straps.next.leftwards = self.glass_shlr.val();
            self.straps.next.upwards = self.glass_updn.val();
            self.output_pins.next.straps = self.straps.val();
            self.glass_data.next = self.panel.sources.val().data;
            self.glass_shift.next = self.panel.sources.val().shifts;
            self.glass_polarity.next = self.panel.sources.val().polarity;
            self.glass_latch.next = self.panel.pulses.val().latch;
            self.glass_mux.next = self.panel.pulses.val().mux;
            self.glass_stv.next = self.panel.pulses.val().gate_start;
            self.glass_ckv.next = self.panel.pulses.val().gate_clock;
            self.glass_gate_up.next = self.panel.pulses.val().gate_up;
        }
        for _only in self._shift_left.start..self._shift_left.end {
            self.glass_shift_left.next = self.panel.sources.val().shifts_left;
        }
        for _only in self._strobe.start..self._strobe.end {
            self.fte1.next = self.panel.strobe.val();
        }
        for _only in self._led_enable.start..self._led_enable.end {
            self.ledon.next = self.panel.enables.val().led;
        }
        for _only in self._standby_pin.start..self._standby_pin.end {
            self.output_pins.next.standby = !self.stbyb.val();
        }
        for _only in self._supply_enables.start..self._supply_enables.end {
            self.output_pins.next.boost_mode = self.boostm.val();
            self.extsdb_p.next = self.panel.enables.val().positive_supply;
            self.extsdb_n.next = self.panel.enables.val().negative_supply;
        }
        for _only in self._bist.start..self._bist.end {
            self.output_pins.next.bist_enable = self.bist_enable.val();
            self.output_pins.next.bist_hold = self.bist_hold.val();
        }
        for _only in self._dimming.start..self._dimming.end {
            self.output_pins.next.dimming_pace = self.dimming_pace.val();
        }
        for _only in self._ledpwm.start..self._ledpwm.end {
            self.ledpwm.next = self.panel.led.val().lit;
            self.ledpwm_start.next = self.panel.led.val().period_starts;
            self.ledpwm_dimming.next = self.panel.led.val().dimming;
        }
        self.panel.output_pins.next = self.output_pins.val();

        // The other host ports.
        self.bus_pins.next = self.no_bus_pins.val();
        self.bus_drivers.next = self.no_bus_drivers.val();
        for only in 0..self.bus.len() {
            self.bus[only].clock.next = self.core_clk.val();
            self.bus[only].from_chip.next = self.panel.to_bus[only].val();
            self.panel.from_bus[only].next = self.bus[only].to_chip.val();
            self.bus_pins.next.im = self.bus_im.val();
            self.bus_pins.next.mdt = self.bus_mdt.val();
            self.bus_drivers.next = self.bus[only].drivers.val();
        }
        for only in self._spi.start..self._spi.end {
            self.bus[only].spi_scl.next = self.spi_clk.val();
            self.bus[only].spi_csx.next = self.spi_csx.val();
            self.bus_pins.next.spi_dcx = self.spi_dcx.val();
            self.bus_pins.next.spi_sda = self.spi_sda.val();
            self.spi_out.next = self.bus_drivers.val().spi_out;
            self.spi_sda_drive.next = self.bus_drivers.val().spi_sda_drive;
            self.spi_sdo_drive.next = self.bus_drivers.val().spi_sdo_drive;
        }
        for _only in self._qspi.start..self._qspi.end {
            self.bus_pins.next.qspi_upper = self.qspi_upper.val();
        }
        for only in self._i80.start..self._i80.end {
            self.bus[only].i80_wrx.next = self.i80_wr_clk.val();
            self.bus_pins.next.i80_rdx = self.i80_rdx.val();
            self.bus_pins.next.i80_csx = self.i80_csx.val();
            self.bus_pins.next.i80_dcx = self.i80_dcx.val();
            self.bus_pins.next.i80_db = self.i80_db.val();
            self.i80_out.next = self.bus_drivers.val().i80_out;
            self.i80_drive.next = self.bus_drivers.val().i80_drive;
        }
        for _only in self._i2c.start..self._i2c.end {
            self.bus_pins.next.i2c_scl = self.i2c_scl.val();
            self.bus_pins.next.i2c_sda = self.i2c_sda.val();
            self.i2c_sda_low.next = self.bus_drivers.val().i2c_sda_low;
        }
        for only in self._dpi.start..self._dpi.end {
            self.bus[only].pclk.next = self.dpi_clk.val();
            self.bus_pins.next.dpi_vsync = self.dpi_vsync.val();
            self.bus_pins.next.dpi_hsync = self.dpi_hsync.val();
            self.bus_pins.next.dpi_de = self.dpi_de.val();
            self.bus_pins.next.dpi_data = self.dpi_data.val();
        }
        for only in 0..self.bus.len() {
            self.bus[only].pins.next = self.bus_pins.val();
        }
        for only in self._spi.end..self.bus.len() {
            self.bus[only].spi_scl.next = false;
            self.bus[only].spi_csx.next = true;
        }
        for only in self._i80.end..self.bus.len() {
            self.bus[only].i80_wrx.next = false.into();
        }
        for only in self._dpi.end..self.bus.len() {
            self.bus[only].pclk.next = false.into();
        }

        // The ports for a board's top.
        for _missing in self.phy_clk.len()..1 {
            self.panel.phy_clock.next = self.core_clk.val();
        }
        for only in 0..self.phy_clk.len() {
            self.panel.phy_clock.next = self.phy_clk[only].val();
        }
        for _missing in self.frame_gate.len()..1 {
            self.panel.frame_gate.next = true;
        }
        for only in 0..self.frame_gate.len() {
            self.panel.frame_gate.next = self.frame_gate[only].val();
        }
        for port in 0..self.gram_request.len() {
            self.gram_request[port].next = self.panel.gram_request[port].val();
            self.panel.gram_answer[port].next = self.gram_answer[port].val();
            self.gram_scan[port].next = self.panel.gram_scan[port].val();
            self.panel.gram_scanned[port].next = self.gram_scanned[port].val();
        }

        // The debug port, through which three of the pins pass.
        for _missing in self.debug.len()..1 {
            self.panel.resx.next = self.resx.val();
            self.panel.error_select.next = self.error_select.val();
            self.busy.next = self.panel.busy.val();
        }
        for only in 0..self.debug.len() {
            self.panel.resx.next = self.resx.val() && !self.debug[only].resets.val();
            self.panel.error_select.next = self.debug[only].counter_select.val();
            self.busy.next = self.panel.busy.val() || self.debug[only].busy.val();
            self.panel.debug_controls[only].next = self.debug[only].controls.val();
            self.debug[only].taps.next = self.panel.taps[only].val();
            self.debug[only].syncs.next = self.panel.syncs.val();
            self.debug[only].rgb.next = self.panel.rgb.val();
            self.debug[only].count.next = self.panel.error_count.val();
            self.debug[only].error_select.next = self.error_select.val();
            self.debug[only].clock.next = self.core_clk.val();
            self.debug[only].byte_clock.next = self.byte_clk.val();
            self.debug[only].pixel_clock.next = self.pixel_clk.val();
            self.debug[only].rx.next = self.debug_rx.val();
            self.debug[only].skipped.next = self.debug_skipped.val();
            self.debug_tx.next = self.debug[only].tx.val();
            self.debug_input_delay.next = self.debug[only].input_delay.val();
            self.debug[only].lane_delays.next = 0.into();
        }
        for only in 0..self.lane_delays.len() {
            self.debug[only].lane_delays.next = self.lane_delays[only].val();
            self.delay_is_set[only].next = self.debug[only].delay_is_set.val();
        }
    }
}
