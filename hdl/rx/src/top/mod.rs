//! The top module `ddic_rx`: its ports, and what its files say of them.

mod wiring;

use ddic_cells::description::Role;
use ddic_cells::sources::{ClockPort, Datasheet, Sources, VerilogOptions};
use ddic_cells::top_module::Optional;
use ddic_cells::verilog::Design;
use ddic_cells::{ConfigError, Port, top_module};
use ddic_link::Injection;
use ddic_link::Receiver;
use ddic_link::burst::PpiHs;
use ddic_link::phy::{DphyIn, PpiIn, Settle, SwapStraps, settle_clocks};
use ddic_link::reply::{ReadAnswer, TearEvents};

use crate::config::RxConfig;
use crate::packets::{PacketBeat, PacketPort, ReplyBeat};
use crate::prelude::*;
use crate::registers::{FromMaster, RegisterLayer, ToMaster};
use crate::sorter::Sorter;
use crate::video::{Span, VideoLayer};

/// The fastest TxClkEsc that D-PHY allows.
const ESCAPE_CLOCK: Hertz = Hertz(20_000_000);

fn has_pins(config: &RxConfig) -> bool {
    !config.ppi
}

fn has_ppi(config: &RxConfig) -> bool {
    config.ppi
}

fn has_phy_clock(config: &RxConfig) -> bool {
    config.phy_hz.is_some()
}

fn has_packets(config: &RxConfig) -> bool {
    config.packets
}

fn has_registers(config: &RxConfig) -> bool {
    config.registers
}

top_module! {
    /// A MIPI DSI receiver, from deserialised lanes or a hard PHY to AXI4-Stream video.
    #[role(Role::NarrowOutputs(self._video_widths.clone()))]
    DdicRx from RxConfig
    inputs {
        /// Must always run, at the frequency above, and may never be slower than byte_clk.
        core_clk: Signal[Clock],
        /// Times the LP states, at the frequency above.
        phy_clk: Optional[Clock] if has_phy_clock,
        /// The HS clock divided by four. It may stop between bursts.
        byte_clk: Signal[Clock],
        /// The clock lane's positive LP comparator.
        clk_lp_p: Optional[Bit] if has_pins,
        /// The clock lane's negative LP comparator.
        clk_lp_n: Optional[Bit] if has_pins,
        /// The data lanes' positive LP comparators.
        lp_p: Optional[Bits<4>] if has_pins,
        /// The data lanes' negative LP comparators.
        lp_n: Optional[Bits<4>] if has_pins,
        /// On byte_clk: eight bits of each lane, with lane n in bits 8n+7 to 8n. The earliest bit is the lowest, and bytes need not be aligned.
        hs_data: Optional[Bits<32>] if has_pins,
        /// High while lane 0's wires disagree with lp_out_p and lp_out_n. Tie it low if you cannot sense that.
        contention: Optional[Bit] if has_pins,
        /// On byte_clk: RxDataHS, the byte that each lane has received, with lane n in bits 8n+7 to 8n.
        ppi_rx_data_hs: Optional[Bits<32>] if has_ppi,
        /// On byte_clk: RxValidHS, which is high for each lane that has a byte.
        ppi_rx_valid_hs: Optional[Bits<4>] if has_ppi,
        /// On byte_clk: ErrSotHS, for each lane whose sync word was damaged but usable.
        ppi_err_sot_hs: Optional[Bits<4>] if has_ppi,
        /// On byte_clk: ErrSotSyncHS, for each lane that found no sync word.
        ppi_err_sot_sync_hs: Optional[Bits<4>] if has_ppi,
        /// Stopstate, for each lane that is at LP-11. The PPI signals below are lane 0's.
        ppi_stop_state: Optional[Bits<4>] if has_ppi,
        /// RxLpdtEsc, which is high while the host sends data in LP.
        ppi_rx_lpdt_esc: Optional[Bit] if has_ppi,
        /// RxValidEsc, which marks each byte of that data.
        ppi_rx_valid_esc: Optional[Bit] if has_ppi,
        /// RxDataEsc, the byte that was received in LP.
        ppi_rx_data_esc: Optional[Bits<8>] if has_ppi,
        /// RxTriggerEsc, the trigger that the host has sent. Bit 0 is the reset trigger.
        ppi_rx_trigger_esc: Optional[Bits<4>] if has_ppi,
        /// ErrEsc, which reports an unknown escape command.
        ppi_err_esc: Optional[Bit] if has_ppi,
        /// ErrSyncEsc, which reports LP data that did not end on a byte boundary.
        ppi_err_sync_esc: Optional[Bit] if has_ppi,
        /// ErrControl, which reports a wrong sequence of LP states.
        ppi_err_control: Optional[Bit] if has_ppi,
        /// ErrContentionLP0, which reports contention while the PHY drives a wire low.
        ppi_err_contention_lp0: Optional[Bit] if has_ppi,
        /// ErrContentionLP1, which reports contention while the PHY drives a wire high.
        ppi_err_contention_lp1: Optional[Bit] if has_ppi,
        /// Direction, which is high while the PHY receives. Tie it high for a PHY that cannot send.
        ppi_direction: Optional[Bit] if has_ppi,
        /// TxClkEsc, the clock for replies, at 20 MHz or less.
        ppi_tx_esc_clk: Optional[Clock] if has_ppi,
        /// On ppi_tx_esc_clk: TxReadyEsc, with which the PHY takes a byte of a reply.
        ppi_tx_ready_esc: Optional[Bit] if has_ppi,
        /// Clocks every AXI port, the window and irq. It may have any frequency.
        aclk: Signal[Clock],
        /// Your design can take a beat of video.
        m_axis_video_tready: Signal[Bit],
        /// Your design can take a beat of a packet.
        m_axis_packet_tready: Optional[Bit] if has_packets,
        /// One byte of your answer to the host's last read.
        s_axis_reply_tdata: Optional[Bits<8>] if has_packets,
        /// s_axis_reply_tdata holds a byte.
        s_axis_reply_tvalid: Optional[Bit] if has_packets,
        /// This byte is the answer's last. Bytes after the first 256 are dropped.
        s_axis_reply_tlast: Optional[Bit] if has_packets,
        /// The offset of the register to write, over AXI4-Lite.
        s_axi_awaddr: Optional[Bits<8>] if has_registers,
        /// The protection level of a write, which is ignored.
        s_axi_awprot: Optional[Bits<3>] if has_registers,
        /// s_axi_awaddr holds an offset.
        s_axi_awvalid: Optional[Bit] if has_registers,
        /// The data to write.
        s_axi_wdata: Optional[Bits<32>] if has_registers,
        /// A bit for each byte of s_axi_wdata that is to be written.
        s_axi_wstrb: Optional[Bits<4>] if has_registers,
        /// s_axi_wdata holds data.
        s_axi_wvalid: Optional[Bit] if has_registers,
        /// Your design can take a write's response.
        s_axi_bready: Optional[Bit] if has_registers,
        /// The offset of the register to read.
        s_axi_araddr: Optional[Bits<8>] if has_registers,
        /// The protection level of a read, which is ignored.
        s_axi_arprot: Optional[Bits<3>] if has_registers,
        /// s_axi_araddr holds an offset.
        s_axi_arvalid: Optional[Bit] if has_registers,
        /// Your design can take a read's data.
        s_axi_rready: Optional[Bit] if has_registers,
    }
    outputs {
        /// Turns the clock lane's termination on.
        clk_term: Optional[Bit] if has_pins,
        /// Turns each data lane's termination on.
        hs_term: Optional[Bits<4>] if has_pins,
        /// High for the data lane whose LP wires are to be driven with a reply.
        lp_drive: Optional[Bits<4>] if has_pins,
        /// The level for that lane's positive wire.
        lp_out_p: Optional[Bit] if has_pins,
        /// The level for that lane's negative wire.
        lp_out_n: Optional[Bit] if has_pins,
        /// On ppi_tx_esc_clk, as are the next five: TxRequestEsc, which asks the PHY for escape mode.
        ppi_tx_request_esc: Optional[Bit] if has_ppi,
        /// TxLpdtEsc, which says that the reply is data and not a trigger.
        ppi_tx_lpdt_esc: Optional[Bit] if has_ppi,
        /// TxTriggerEsc, the trigger to send. Bit 2 is the acknowledge trigger.
        ppi_tx_trigger_esc: Optional[Bits<4>] if has_ppi,
        /// TxValidEsc, which is high while ppi_tx_data_esc holds a byte.
        ppi_tx_valid_esc: Optional[Bit] if has_ppi,
        /// TxDataEsc, the next byte of the reply.
        ppi_tx_data_esc: Optional[Bits<8>] if has_ppi,
        /// TurnRequest, which hands the bus back to the host.
        ppi_turn_request: Optional[Bit] if has_ppi,
        /// On core_clk: a pulse for each kind of fault, numbered as in DSI's error report. Bit 16 is overflow.
        errors: Signal[FaultBits],
        /// The pixels, of 24 bits each, with the first in the lowest bits. Unused pixels are zero.
        m_axis_video_tdata: Signal[Bits<96>],
        /// Three bits for each pixel that the beat holds. Only a line's last beat may lack some.
        m_axis_video_tkeep: Signal[Bits<12>],
        /// A beat of video is on offer.
        m_axis_video_tvalid: Signal[Bit],
        /// The beat holds a frame's first pixel.
        m_axis_video_tuser: Signal[Bit],
        /// The beat holds a line's last pixel.
        m_axis_video_tlast: Signal[Bit],
        /// The beat of video on offer is from a memory write, and the next four ports give its window.
        window_valid: Signal[Bit],
        /// The window's first column.
        window_left: Signal[Bits<12>],
        /// The window's last column.
        window_right: Signal[Bits<12>],
        /// The window's first row.
        window_top: Signal[Bits<12>],
        /// The window's last row.
        window_bottom: Signal[Bits<12>],
        /// A packet's header in the first beat, and then its payload, with the earliest byte in the lowest bits.
        m_axis_packet_tdata: Optional[Bits<32>] if has_packets,
        /// A bit for each byte that the beat holds. Only a packet's last beat may lack some.
        m_axis_packet_tkeep: Optional[Bits<4>] if has_packets,
        /// A beat of a packet is on offer.
        m_axis_packet_tvalid: Optional[Bit] if has_packets,
        /// High in the last beat of a packet that is damaged or cut short.
        m_axis_packet_tuser: Optional[Bit] if has_packets,
        /// The beat is the packet's last.
        m_axis_packet_tlast: Optional[Bit] if has_packets,
        /// High from a read's beat on m_axis_packet until its answer is complete.
        s_axis_reply_tready: Optional[Bit] if has_packets,
        /// The receiver takes the write's offset.
        s_axi_awready: Optional[Bit] if has_registers,
        /// The receiver takes the write's data.
        s_axi_wready: Optional[Bit] if has_registers,
        /// The write's response, which is always OKAY.
        s_axi_bresp: Optional[Bits<2>] if has_registers,
        /// The write is done.
        s_axi_bvalid: Optional[Bit] if has_registers,
        /// The receiver takes the read's offset.
        s_axi_arready: Optional[Bit] if has_registers,
        /// The register's value, or zero at an offset that has no register.
        s_axi_rdata: Optional[Bits<32>] if has_registers,
        /// The read's response, which is always OKAY.
        s_axi_rresp: Optional[Bits<2>] if has_registers,
        /// s_axi_rdata holds the value.
        s_axi_rvalid: Optional[Bit] if has_registers,
        /// High while an event in IRQ_STATUS is enabled in IRQ_ENABLE.
        irq: Optional[Bit] if has_registers,
    }
    parts {
        link: Receiver,
        sorter: Sorter,
        video: VideoLayer,
        packets: Vec<PacketPort>,
        registers: Vec<RegisterLayer>,
        raised: DFF<FaultBits>,
        losses: Signal<Local, Faults>,
        loss_bits: Signal<Local, FaultBits>,
        pads: Signal<Local, DphyIn>,
        ppi_hs: Signal<Local, PpiHs>,
        from_ppi: Signal<Local, PpiIn>,
        span: Signal<Local, Span>,
        packet: Signal<Local, PacketBeat>,
        reply: Signal<Local, ReplyBeat>,
        from_master: Signal<Local, FromMaster>,
        to_master: Signal<Local, ToMaster>,
        /// Each of these three has one entry if its ports exist.
        with_pins: Vec<Const<Bit>>,
        with_phy_clock: Vec<Const<Bit>>,
        with_ppi: Vec<Const<Bit>>,
        settle: Const<Settle>,
        no_pads: Const<DphyIn>,
        no_ppi_hs: Const<PpiHs>,
        no_ppi: Const<PpiIn>,
        no_straps: Const<SwapStraps>,
        no_tearing: Const<TearEvents>,
        no_injection: Const<Injection>,
        no_answer: Const<ReadAnswer>,
        no_packet: Const<PacketBeat>,
        no_reply: Const<ReplyBeat>,
        no_master: Const<FromMaster>,
        no_slave: Const<ToMaster>,
        no_faults: Const<Faults>,
        _video_widths: Vec<(&'static str, usize)>,
    }
}

impl DdicRx {
    /// The receiver that `config` describes.
    pub fn new(config: &RxConfig) -> Result<Self, ConfigError> {
        config.check()?;
        let link = config.link();
        let present = |is_built: bool| several(is_built, |_| Const::default());
        let parts = Parts {
            link: Receiver::new(&link),
            sorter: Sorter::new(),
            video: VideoLayer::new(config),
            packets: several(config.packets, |_| PacketPort::new(config.core())),
            registers: several(config.registers, |_| RegisterLayer::new(config)),
            with_pins: present(has_pins(config)),
            with_phy_clock: present(has_phy_clock(config)),
            with_ppi: present(config.ppi),
            settle: constant(settle_clocks(&link)),
            _video_widths: video_widths(config),
            ..Default::default()
        };
        Ok(Self::from_parts(parts, config))
    }

    /// The Verilog and its timing constraints. It always has the input `rst`.
    pub fn sources(config: &RxConfig, options: &VerilogOptions) -> Result<Sources, ConfigError> {
        let mut block = Self::new(config)?;
        Self::datasheet(config, options).sources(&mut block, &with_reset(options))
    }

    /// For the testbench: the netlist behind [`Self::sources`].
    #[doc(hidden)]
    pub fn design(config: &RxConfig, options: &VerilogOptions) -> Result<Design, ConfigError> {
        let mut block = Self::new(config)?;
        Self::datasheet(config, options).design(&mut block, &with_reset(options))
    }

    /// The ports that this receiver has, other than `rst`, at their widths.
    pub fn ports(config: &RxConfig) -> Vec<Port<RxConfig>> {
        let mut ports = Self::PORTS.to_vec();
        ports.retain(|port| port.exists_in(config));
        for (name, width) in video_widths(config) {
            let named = ports.iter_mut().filter(|port| port.name == name);
            named.for_each(|port| port.width = width);
        }
        ports
    }

    fn datasheet(config: &RxConfig, options: &VerilogOptions) -> Datasheet<RxConfig> {
        let RxConfig {
            lanes,
            pixels_per_beat,
            fifo_pixels,
            core_hz,
            order,
            ..
        } = config;
        let order = format!("{order:?}").to_uppercase();
        let mut summary = vec![
            format!("a MIPI DSI receiver for up to {lanes} lane(s), with AXI4-Stream video of {pixels_per_beat} pixel(s) a beat."),
            format!("core_clk must be {core_hz} Hz. The FIFO holds {fifo_pixels} pixels. A pixel is {order}, from its top bits down."),
            "Inputs may come from any clock, and AXI ports are on aclk, unless the list says otherwise.".to_owned(),
        ];
        summary.extend(config.phy_hz.map(|hz| {
            format!("phy_clk must be {hz} Hz. The terminations and the LP drive are on it.")
        }));
        Datasheet {
            default_name: "ddic_rx",
            summary,
            ports: Self::ports(config),
            clocks: vec![
                ClockPort::FreeRunning("core_clk", config.core()),
                ClockPort::FreeRunning("phy_clk", config.link().lp_clock()),
                ClockPort::Steady("byte_clk", options.byte_clock(config.core())),
                ClockPort::Steady("ppi_tx_esc_clk", ESCAPE_CLOCK),
                ClockPort::Steady("aclk", config.core()),
            ],
        }
    }
}

fn video_widths(config: &RxConfig) -> Vec<(&'static str, usize)> {
    let pixels = usize::from(config.pixels_per_beat);
    vec![
        ("m_axis_video_tdata", 24 * pixels),
        ("m_axis_video_tkeep", 3 * pixels),
    ]
}

fn with_reset(options: &VerilogOptions) -> VerilogOptions {
    let mut options = options.clone();
    options.reset = true;
    options
}
