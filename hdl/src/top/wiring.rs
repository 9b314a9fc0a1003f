//! Each input of a part is set only once. Icarus would take a default for a change, and never settle.

use super::Ddic;
use crate::prelude::*;

impl Logic for Ddic {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, core_clk, scan, light, counters, raised);
        self.ports[0].byte_clock.next = self.byte_clk.val();
        self.lp.next.clock_p = self.clk_lp_p.val();
        self.lp.next.clock_n = self.clk_lp_n.val();
        self.lp.next.data_p = self.lp_p.val();
        self.lp.next.data_n = self.lp_n.val();
        self.ports[0].lp.next = self.lp.val();
        self.drivers.next = self.ports[0].drivers.val();
        self.ports[0].hs_data.next = self.hs_data.val();
        self.ports[0].contention.next = self.contention.val();
        self.clk_term.next = self.drivers.val().clock_term;
        self.hs_term.next = self.drivers.val().data_term;
        self.lp_drive.next = self.drivers.val().enable;
        self.lp_out_p.next = self.drivers.val().p;
        self.lp_out_n.next = self.drivers.val().n;
        for b in 1..self.ports.len() {
            self.ports[b].byte_clock.next = self.b_byte_clk.val();
            self.lp.next.clock_p = self.b_clk_lp_p.val();
            self.lp.next.clock_n = self.b_clk_lp_n.val();
            self.lp.next.data_p = self.b_lp_p.val();
            self.lp.next.data_n = self.b_lp_n.val();
            self.ports[b].lp.next = self.lp.val();
            self.drivers.next = self.ports[b].drivers.val();
            self.ports[b].hs_data.next = self.b_hs_data.val();
            self.ports[b].contention.next = self.b_contention.val();
            self.b_clk_term.next = self.drivers.val().clock_term;
            self.b_hs_term.next = self.drivers.val().data_term;
            self.b_lp_drive.next = self.drivers.val().enable;
            self.b_lp_out_p.next = self.drivers.val().p;
            self.b_lp_out_n.next = self.drivers.val().n;
            self.scan.right_modes.next = self.ports[b].modes.val();
        }
        // A lone port stands in for the second, and so always agrees with it.
        for missing in self.ports.len()..2 {
            self.scan.right_modes.next = self.ports[0].modes.val();
            self.scan.fetched[missing].next = 0.into();
            self.scan.lines[missing].next = self.ports[0].line.val();
            self.scan.no_line[missing].next = self.ports[0].no_line.val();
        }

        self.straps.next.lane_select = self.lane_select.val();
        self.straps.next.lane_swap = self.lane_swap.val();
        self.straps.next.pn_swap = self.pn_swap.val();
        self.lp_clk.next = self.core_clk.val();
        for only in 0..self.phy_clk.len() {
            self.lp_clk.next = self.phy_clk[only].val();
        }
        self.all_faults.next = 0.into();
        self.any_busy.next = self.scan.busy.val() || self.light.busy.val();
        for port in 0..self.ports.len() {
            self.ports[port].clock.next = self.core_clk.val();
            self.ports[port].phy_clock.next = self.lp_clk.val();
            self.ports[port].pixel_clock.next = self.pixel_clk.val();
            self.ports[port].resx.next = self.resx.val();
            self.ports[port].straps.next = self.straps.val();
            self.ports[port].scan.next = self.scan.status.val();
            self.ports[port].line_done.next = self.scan.line_done[port].val();
            self.ports[port].fetch.next = self.scan.fetch[port].val();
            self.ports[port].from_line.next = self.scan.from_line.val();
            self.ports[port].upcoming.next = self.scan.upcoming.val();

            self.scan.lines[port].next = self.ports[port].line.val();
            self.scan.no_line[port].next = self.ports[port].no_line.val();
            self.all_faults.next = self.all_faults.val() | self.ports[port].faults.val();
            self.any_busy.next = self.any_busy.val() || self.ports[port].busy.val();
            self.scan.fetched[port].next = self.ports[port].fetched.val();
        }

        for port in self.bus.len()..self.ports.len() {
            self.ports[port].from_bus.next = self.no_bus.val();
        }
        self.bus_pins.next = self.no_bus_pins.val();
        self.bus_drivers.next = self.no_bus_drivers.val();
        for only in 0..self.bus.len() {
            self.bus[only].clock.next = self.core_clk.val();
            self.bus[only].from_chip.next = self.ports[0].to_bus.val();
            self.ports[0].from_bus.next = self.bus[only].to_chip.val();
            self.bus_pins.next.im = self.bus_im.val();
            self.bus_pins.next.mdt = self.bus_mdt.val();
            self.bus_drivers.next = self.bus[only].drivers.val();
            self.all_faults.next = self.all_faults.val() | self.bus[only].faults.val();
            self.any_busy.next = self.any_busy.val() || self.bus[only].busy.val();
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

        for port in 0..self.gram_request.len() {
            self.gram_request[port].next = self.ports[port].gram_request.val();
            self.ports[port].gram_answer.next = self.gram_answer[port].val();
            self.gram_scan[port].next = self.ports[port].gram_scan.val();
            self.ports[port].gram_scanned.next = self.gram_scanned[port].val();
        }
        for port in self.gram_request.len()..self.ports.len() {
            self.ports[port].gram_answer.next = self.no_answer.val();
            self.ports[port].gram_scanned.next = 0.into();
        }
        for _missing in self.frame_gate.len()..1 {
            self.scan.frame_gate.next = true;
        }
        for only in 0..self.frame_gate.len() {
            self.scan.frame_gate.next = self.frame_gate[only].val();
        }

        self.scan.pixel_clock.next = self.pixel_clk.val();
        self.scan.modes.next = self.ports[0].modes.val();
        self.scan.routing.next = self.ports[0].routing.val();
        for _missing in self.panel_drive.len()..1 {
            self.scan.address_mode.next = self.ports[0].address_mode.val();
        }
        self.scan.settings.next = self.ports[0].settings.val();
        self.scan.areas.next = self.ports[0].areas.val();
        self.scan.changing.next = self.ports[0].changing.val();

        self.light.write.next = self.ports[0].write.val();
        self.light.settings.next = self.ports[0].settings.val();
        self.light.modes.next = self.ports[0].modes.val();
        self.light.display_enable.next = self.scan.display_enable.val();
        self.light.pixel_clock.next = self.pixel_clk.val();
        self.light.scanned_syncs.next = self.scan.syncs.val();
        self.light.scanned.next = self.scan.rgb.val();
        for _missing in self.scan.right_rgb.len()..1 {
            self.light.right_scanned.next = 0.into();
        }
        for _missing in self._paced.end..1 {
            self.light.pace.next = false;
        }
        for _only in self._paced.start..self._paced.end {
            self.light.pace.next = self.dimming_pace.val();
        }
        for _only in self._lamp.start..self._lamp.end {
            self.ledpwm.next = self.light.lamp.val().lit;
            self.ledpwm_start.next = self.light.lamp.val().period_starts;
            self.ledpwm_dimming.next = self.light.lamp.val().dimming;
        }
        self.syncs.next = self.light.syncs.val();
        self.rgb.next = self.light.rgb.val();
        self.display_enable.next = self.scan.display_enable.val();
        self.glass_straps.next = self.no_straps.val();
        self.pulses.next = self.no_pulses.val();
        for only in 0..self.panel_drive.len() {
            self.glass_straps.next.layout = self.glass_layout.val();
            self.glass_straps.next.inversion = self.glass_inversion.val();
            self.glass_straps.next.leftwards = self.glass_shlr.val();
            self.glass_straps.next.upwards = self.glass_updn.val();
            self.panel_drive[only].clock.next = self.core_clk.val();
            self.panel_drive[only].straps.next = self.glass_straps.val();
            self.panel_drive[only].address_mode.next = self.ports[0].address_mode.val();
            self.scan.address_mode.next = self.panel_drive[only].strapped_mode.val();
            self.glass_straps.next = self.panel_drive[only].pixel_straps.val();
        }
        for only in 0..self.self_test.len() {
            self.self_test[only].clock.next = self.core_clk.val();
            self.self_test[only].enable.next = self.bist_enable.val();
            self.self_test[only].hold.next = self.bist_hold.val();
            self.self_test[only].pixel_clock.next = self.pixel_clk.val();
            self.self_test[only].leftwards.next = self.glass_straps.val().leftwards;
            self.self_test[only].upwards.next = self.glass_straps.val().upwards;
            self.self_test[only].scan_syncs.next = self.syncs.val();
            self.self_test[only].scan_rgb.next = self.rgb.val();
            self.syncs.next = self.self_test[only].syncs.val();
            self.rgb.next = self.self_test[only].rgb.val();
            self.display_enable.next =
                self.scan.display_enable.val() || self.self_test[only].enabled.val();
        }
        for only in 0..self.panel_drive.len() {
            self.panel_drive[only].pixel_clock.next = self.pixel_clk.val();
            self.panel_drive[only].syncs.next = self.syncs.val();
            self.panel_drive[only].rgb.next = self.rgb.val();
            self.glass_data.next = self.panel_drive[only].data.val();
            self.glass_shift.next = self.panel_drive[only].shifts.val();
            self.glass_polarity.next = self.panel_drive[only].polarity.val();
            self.pulses.next = self.panel_drive[only].pins.val();
            self.glass_latch.next = self.pulses.val().latch;
            self.glass_mux.next = self.pulses.val().mux;
            self.glass_stv.next = self.pulses.val().gate_start;
            self.glass_ckv.next = self.pulses.val().gate_clock;
            self.glass_gate_up.next = self.pulses.val().gate_up;
        }
        self.hsync.next = self.syncs.val().hsync;
        self.vsync.next = self.syncs.val().vsync;
        self.de.next = self.syncs.val().de;
        self.scan_up.next = self.syncs.val().scan_up;
        self.red.next = self.rgb.val().get_bits::<8>(0);
        self.green.next = self.rgb.val().get_bits::<8>(8);
        self.blue.next = self.rgb.val().get_bits::<8>(16);
        self.right_rgb.next = 0.into();
        for only in 0..self.scan.right_rgb.len() {
            self.light.right_scanned.next = self.scan.right_rgb[only].val();
            self.right_rgb.next = self.light.right_rgb.val();
            self.right_red.next = self.right_rgb.val().get_bits::<8>(0);
            self.right_green.next = self.right_rgb.val().get_bits::<8>(8);
            self.right_blue.next = self.right_rgb.val().get_bits::<8>(16);
        }
        self.te.next = self.scan.te.val();

        self.sleep_out.next = self.ports[0].modes.val().awake;
        self.video_mode.next = self.ports[0].routing.val().video_through;
        self.standby.next = self.ports[0].standby.val();
        self.ulps.next = self.ports[0].ultra_low_power.val();
        self.busy.next = self.any_busy.val();
        self.packet_end.next = self.ports[0].packets.val().ends;
        self.packet_good.next = self.ports[0].packets.val().good;
        self.packet_start.next = self.ports[0].packets.val().starts;
        self.packet_type.next = self.ports[0].packets.val().data_type;
        self.packet_word.next = self.ports[0].packets.val().word;
        self.pixel_seen.next = self.ports[0].pixel_seen.val();
        self.raised.d.next = self.all_faults.val();
        self.errors.next = self.raised.q.val();
        self.counters.faults.next = self.raised.q.val();

        self.error_count.next = self.counters.count.val();

        for port in self.debug.len()..self.ports.len() {
            self.ports[port].meddling.next = self.no_meddling.val();
            self.ports[port].injected.next = self.no_injection.val();
            self.ports[port].inquiry.next = self.no_inquiry.val();
        }
        for _missing in self.debug.len()..1 {
            self.scan.test_card.next = false;
            self.counters.select.next = self.error_select.val();
            self.counters.clear.next = false;
        }
        for only in 0..self.debug.len() {
            self.debug[only].clock.next = self.core_clk.val();
            self.debug[only].byte_clock.next = self.byte_clk.val();
            self.debug[only].pixel_clock.next = self.pixel_clk.val();
            self.debug[only].rx.next = self.debug_rx.val();
            self.debug[only].skipped.next = self.debug_skipped.val();
            self.debug_tx.next = self.debug[only].tx.val();
            self.debug_input_delay.next = self.debug[only].input_delay.val();
            self.busy.next = self.any_busy.val() || self.debug[only].busy.val();
            self.debug[only].observed.next = self.ports[0].observed.val();
            self.debug[only].lp.next = self.ports[0].lanes.val();
            self.debug[only].drivers.next = self.ports[0].terminations.val();
            self.debug[only].starts.next = self.ports[0].starts.val();
            self.debug[only].packets.next = self.ports[0].packets.val();
            self.debug[only].modes.next = self.ports[0].modes.val();
            self.debug[only].routing.next = self.ports[0].routing.val();
            self.debug[only].lookup.next = self.ports[0].lookup.val();
            self.debug[only].standby.next = self.ports[0].standby.val();
            self.debug[only].syncs.next = self.syncs.val();
            self.debug[only].rgb.next = self.rgb.val();
            self.debug[only].count.next = self.counters.count.val();
            self.ports[0].meddling.next = self.debug[only].meddling.val();
            self.ports[0].injected.next = self.debug[only].injected.val();
            self.ports[0].inquiry.next = self.debug[only].inquiry.val();
            self.scan.test_card.next = self.debug[only].test_card.val();
            self.counters.clear.next = self.debug[only].clear_counters.val();
            if self.debug[only].reads_counter.val() {
                self.counters.select.next = self.debug[only].counter.val();
            } else {
                self.counters.select.next = self.error_select.val();
            }
        }
    }
}
