//! The JD9852 on the iCEBreaker.

use ddic_hdl::Config;
use ddic_protocol::{Mode, Packet, PixelFormat, Profile, Speed};
use ddic_sim::{Link, MS, NS, Picoseconds, Reply, US, Video};
use ddic_testbench::board::{Recording, Simulator, Timing, Traffic};
use ddic_testbench::{hex, noise, packet};
use ddic_tools::Silent;
use image::{Rgb, RgbImage};

use crate::ice40;

/// For the PLL to lock, and GRAM to be cleared.
const START_UP: Picoseconds = 750 * US;
/// 290 x 342 clocks at 6.28 MHz, rounded up.
const FRAME: Picoseconds = 15_800 * US;
const RASTER: Timing = Timing {
    across: [10, 20, 240, 20],
    down: [2, 8, 320, 12],
};

fn config() -> Config {
    Config::new(&Profile::built_in("jd9852").unwrap())
}

fn host(lane_mbps: u32, change: impl FnOnce(&mut Link)) -> Traffic {
    let mut link = Link::new(1, lane_mbps);
    link.noise = true;
    change(&mut link);
    Traffic::new(&config(), link, START_UP)
}

/// Two bits of red, three of green and two of blue.
fn on_the_pins(picture: &RgbImage) -> RgbImage {
    RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let Rgb([red, green, blue]) = picture[(x, y)];
        Rgb([red & 0xc0, green & 0xe0, blue & 0xc0])
    })
}

#[track_caller]
fn assert_last_frame(recording: &Recording, picture: &RgbImage) {
    assert_eq!(recording.faults(), "");
    let frame = recording.rgb_frames().pop().expect("a whole frame");
    assert_eq!(frame.timing, Some(RASTER));
    assert!(frame.picture == on_the_pins(picture));
}

fn read(host: &mut Traffic, opcode: &str) {
    host.lp(&format!("06 {opcode}"));
    host.listen(25 * US);
}

fn reply(text: &str) -> String {
    Reply::Packet(packet(text)).to_string()
}

fn reads_are_answered(board: &Simulator, mut host: Traffic) {
    host.listen(10 * US);
    host.write("11; 29; 3a 66");
    host.lp("37 09 00");
    read(&mut host, "0a");
    read(&mut host, "04");
    // Vendor registers, back to back in one burst.
    let commands = ["39 df 98 51 e9", "39 b2 01 23 45", "15 b3 67", "39 b2 89"];
    host.raw(Speed::Hs, &commands.map(packet).concat());
    read(&mut host, "b2");
    read(&mut host, "b3");
    // In each nibble of the first three SPRAMs, and in the fourth: two pixels, and one untouched.
    let rows = ["00 00", "00 40", "00 80", "00 ff", "01 3f"];
    for (n, row) in rows.iter().enumerate() {
        host.write(&format!("2b {row} {row}"));
        let pixels = hex(&format!("{n}c 5c 9c ac dc fc"));
        host.send(Speed::Hs, &Packet::command(0x2c, &pixels));
    }
    for row in rows {
        host.write(&format!("2b {row} {row}"));
        read(&mut host, "2e");
    }
    // A window that starts at column 1024 must not land on column 0.
    host.write("2a 04 00 04 01; 2c fc fc fc; 2a 00 00 00 ef");
    read(&mut host, "2e");

    let recording = board.play(&mut host);
    let mut expected = vec!["ack".to_owned()];
    expected.extend(["21 9c", "1c 98 51 01", "1c 89 23 45", "21 67"].map(reply));
    expected.extend([0, 1, 2, 3, 4, 4].map(|n| reply(&format!("1c {n}0 50 90 a0 d0 f0 00 00 00"))));
    assert_eq!(recording.replies(), expected);
    assert_eq!(recording.faults(), "");
}

/// RGB444 brings pixels fastest, and the second picture is written while the first is scanned.
fn a_picture_is_shown_while_it_is_written(board: &Simulator) {
    let picture = noise(config().size, 1);
    let mut host = host(192, |_| ());
    host.write("3a 33");
    host.draw(&picture, PixelFormat::Rgb444);
    host.write("29; 11");
    let end = host.bench().now() + FRAME + 100 * US;
    host.draw(&picture, PixelFormat::Rgb444);
    let now = host.bench().now();
    host.idle(end - now);
    assert_last_frame(&board.play(&mut host), &picture);
}

#[test]
fn the_debug_port_answers_at_1_mbaud() {
    let identity =
        crate::debug::the_port_answers(&ice40::source(), host(192, |_| ()), 1_000_000, false);
    assert_eq!(
        (identity.panel.as_str(), identity.core_hz),
        ("jd9852", 25_125_000)
    );
}

#[test]
fn reads_are_answered_at_each_rate() {
    let board = ice40::source();
    reads_are_answered(&board, host(192, |_| ()));
    reads_are_answered(&board, host(160, |link| link.eotp = false));
    reads_are_answered(&board, host(80, |link| link.continuous_clock = true));
}

#[test]
fn lp_pulses_of_20_ns_are_seen() {
    let mut host = host(192, |_| ());
    // Display on, with each bit's mark at D-PHY's shortest and its period at 90 ns.
    let bytes = [&[0x87][..], &packet("05 29")].concat();
    let bits = bytes
        .iter()
        .flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
    let mut states = [0b10, 0b00, 0b01, 0b00]
        .map(|state| (state, 50 * NS))
        .to_vec();
    states.extend(bits.flat_map(|bit| [(1 << bit, 20 * NS), (0b00, 70 * NS)]));
    states.extend([(0b10, 50 * NS), (0b11, 100 * NS)]);
    host.drive_data_lane(&states);
    read(&mut host, "0a");
    assert_eq!(ice40::source().play(&mut host).replies(), [reply("21 0c")]);
}

#[test]
fn faults_and_resets_cross_from_the_phy_to_the_core() {
    let mut host = host(192, |_| ());
    host.drive_data_lane(&[(0b10, 60 * NS), (0b11, 60 * NS)]);
    host.listen(10 * US);
    host.escape(&[0x55], 0);
    host.listen(10 * US);
    host.write("11; 29");
    host.escape(&[ddic_protocol::escape::RESET], 0);
    read(&mut host, "0a");
    host.write("11; 29");
    host.pulse_resx(10 * US);
    host.idle(US);
    read(&mut host, "0a");

    let recording = ice40::source().play(&mut host);
    // False control, an unknown escape command, and twice the power mode after a reset.
    assert_eq!(
        recording.replies(),
        ["02 40 00", "02 08 00", "21 08", "21 08"].map(reply)
    );
    assert_ne!(recording.faults(), "");
}

#[test]
fn gram_serves_the_fastest_writes_and_the_scan_at_once() {
    a_picture_is_shown_while_it_is_written(&ice40::source());
}

#[test]
#[ignore = "long"]
fn video_is_shown_through_gram() {
    let picture = noise(config().size, 2);
    let mut host = host(160, |_| ());
    host.write("29");
    let video = Video::new(
        Mode::Burst,
        PixelFormat::Rgb888,
        config().profile.panel.blanking,
        5_950_000,
    );
    host.send_video(&picture, &video, 1, &Silent);
    host.write("11");
    host.idle(FRAME + 100 * US);
    assert_last_frame(&ice40::source().play(&mut host), &picture);
}

#[test]
#[ignore = "long"]
fn scrolling_and_the_partial_area_change_between_frames() {
    let picture = noise(config().size, 3);
    let mut host = host(192, |_| ());
    host.write("3a 55");
    host.draw(&picture, PixelFormat::Rgb565);
    // Ten fixed rows, 300 that scroll and ten more; row 280 comes first.
    host.write("33 00 0a 01 2c 00 0a; 37 01 18; 29; 11");
    host.idle(5 * MS);
    // From row 300 to far beyond the glass.
    host.write("13; 30 01 2c 10 00; 12");
    host.idle(2 * FRAME - 4 * MS);

    let frames = ice40::source().play(&mut host).rgb_frames();
    let rows = |source: fn(u32) -> Option<u32>| {
        let pixel = |x, y| source(y).map_or(Rgb([0; 3]), |y| picture[(x, y)]);
        on_the_pins(&RgbImage::from_fn(240, 320, pixel))
    };
    let scrolled = rows(|y| {
        Some(if (10..310).contains(&y) {
            10 + (y + 260) % 300
        } else {
            y
        })
    });
    assert!(frames[0].picture == scrolled);
    assert!(frames[1].picture == rows(|y| (y >= 300).then_some(y)));
}

#[test]
#[ignore = "long"]
fn the_synthesised_netlist_answers_reads_and_shows_a_picture() {
    let board = ice40::netlist();
    reads_are_answered(&board, host(192, |_| ()));
    a_picture_is_shown_while_it_is_written(&board);
}
