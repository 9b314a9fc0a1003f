//! Bad lines, wrong devices, and clients that die.

use std::io::{Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use ddic_protocol::debug;
use serde_json::json;
use serialport::{SerialPort, TTYPort};

use super::{JD9852, ST7102, Served};
use crate::support::Desk;

/// A pseudo-terminal: the end that plays the device, and the one that a client opens.
struct Terminal {
    device: TTYPort,
    client: TTYPort,
}

impl Terminal {
    fn new() -> Self {
        let (device, client) = TTYPort::pair().unwrap();
        Self { device, client }
    }

    fn path(&self) -> String {
        self.client.name().unwrap()
    }

    fn end(&self) -> TTYPort {
        self.device.try_clone_native().unwrap()
    }

    fn error(&self) -> String {
        let ran = Desk::new().run(&format!("hil status --port {}", self.path()));
        assert!(
            ran.status == 2 && ran.stderr.contains(&self.path()),
            "{}",
            ran.stderr
        );
        ran.stderr
    }
}

/// Passes on what `change` makes of each piece, until either end goes or `alive` is dropped.
fn pump(
    mut from: TTYPort,
    mut to: TTYPort,
    alive: &Arc<AtomicUsize>,
    mut change: impl FnMut(&[u8], &AtomicUsize) -> Vec<u8> + Send + 'static,
) {
    let alive = Arc::downgrade(alive);
    from.set_timeout(Duration::from_millis(100)).unwrap();
    to.set_timeout(Duration::from_secs(1)).unwrap();
    std::thread::spawn(move || {
        let mut bytes = [0; 1024];
        while let Some(count) = alive.upgrade() {
            match from.read(&mut bytes) {
                Ok(length) => drop(to.write_all(&change(&bytes[..length], &count))),
                Err(cause) if cause.kind() == std::io::ErrorKind::TimedOut => {}
                Err(_) => break,
            }
        }
    });
}

/// Puts a line that drops, damages or doubles one byte in 300 between the board and its clients.
fn spoil(board: &mut Served) -> (Terminal, Arc<AtomicUsize>) {
    let (terminal, faults) = (Terminal::new(), Arc::default());
    let far = serialport::new(&board.port, 115_200).open_native().unwrap();
    let ends = [
        (terminal.end(), far.try_clone_native().unwrap()),
        (far, terminal.end()),
    ];
    for (seed, (from, to)) in (0..).zip(ends) {
        let mut random = fastrand::Rng::with_seed(seed);
        pump(from, to, &faults, move |bytes, faults| {
            let spoiled = |&byte: &u8| {
                let fate = random.u32(..900);
                faults.fetch_add(usize::from(fate < 3), Ordering::Relaxed);
                match fate {
                    0 => vec![],
                    1 => vec![byte ^ 1 << random.u8(..8)],
                    2 => vec![byte; 2],
                    _ => vec![byte],
                }
            };
            bytes.iter().flat_map(spoiled).collect()
        });
    }
    board.port = terminal.path();
    (terminal, faults)
}

#[test]
fn a_lossy_line_changes_nothing_and_repeats_nothing() {
    let mut board = Served::new(ST7102);
    let (_terminal, faults) = spoil(&mut board);
    let lines: Vec<_> = (1..30)
        .map(|length| format!("lp 39 c8{}", " 7d 7e 01".repeat(length)))
        .collect();
    board.send(&lines.join("; "));
    assert_eq!(board.traced("--clear"), lines);
    assert_eq!(board.status()["packets"], lines.len());
    board.ask("selftest");
    assert_eq!(
        board.screenshot(),
        ddic_bringup::test_card("48x16".parse().unwrap())
    );
    assert!(
        board
            .ask("tune --input-delay 30")
            .starts_with("input delay 30,")
    );
    assert!(faults.load(Ordering::Relaxed) > 30);
}

/// The board's buffer seems to have a bad cell, since one byte of every long load is changed.
#[test]
fn a_selftest_fails_on_a_board_that_draws_wrongly() {
    let mut board = Served::new(ST7102);
    let (terminal, alive) = (Terminal::new(), Arc::default());
    let far = serialport::new(&board.port, 115_200).open_native().unwrap();
    let mut since_flag = Vec::new();
    pump(
        terminal.end(),
        far.try_clone_native().unwrap(),
        &alive,
        move |bytes, _| {
            let mut passed = Vec::new();
            for &byte in bytes {
                if byte != debug::FLAG {
                    since_flag.push(byte);
                } else if let Some(mut request) = debug::contents(&std::mem::take(&mut since_flag))
                {
                    request
                        .iter_mut()
                        .skip(30)
                        .take(1)
                        .for_each(|byte| *byte ^= 1);
                    passed.extend(debug::frame(&request));
                }
            }
            passed
        },
    );
    pump(far, terminal.end(), &alive, |bytes, _| bytes.to_vec());
    board.port = terminal.path();
    let ran = board.run("selftest");
    let verdicts: Vec<_> = ran.stdout.lines().map(|line| line[..6].trim()).collect();
    assert_eq!((ran.status, verdicts), (1, vec!["FAILED", "FAILED", "ok"]));
}

#[test]
fn a_silent_or_wrong_device_is_told_apart() {
    std::thread::scope(|scope| {
        scope.spawn(|| assert!(Terminal::new().error().contains("nothing answers")));
        for answer in [None, Some(&b"$GPGGA,,,,,,0,00*66\r\n"[..])] {
            scope.spawn(move || {
                let (terminal, alive) = (Terminal::new(), Arc::default());
                pump(terminal.end(), terminal.end(), &alive, move |echo, _| {
                    answer.unwrap_or(echo).to_vec()
                });
                assert!(terminal.error().contains("not as ddic's debug port"));
            });
        }
    });
}

#[test]
fn another_version_of_the_port_is_named() {
    let (terminal, alive) = (Terminal::new(), Arc::default());
    pump(terminal.end(), terminal.end(), &alive, |request, _| {
        let request = request
            .split(|&byte| byte == debug::FLAG)
            .find_map(debug::contents);
        request.map_or(Vec::new(), |it| {
            debug::frame(&[&it[..1], b"ddic\x63\x02\0\0"].concat())
        })
    });
    assert!(terminal.error().contains("version 99"));
}

/// It says that it is an iCEBreaker, and that everything else is zero.
#[test]
fn a_small_port_gives_a_status_and_refuses_the_rest() {
    let identity = debug::Identity {
        panel: "jd9852".to_owned(),
        width: 240,
        height: 320,
        lanes: 1,
        channel_bits: 4,
        core_hz: 25_125_000,
        tick_shift: 5,
        count_bits: 4,
        trace_entries: 0,
        trace_beats: 0,
        injected_bytes: 0,
        picture_runs: 0,
        measures: false,
        settle_offset_ns: 0,
        registers: Vec::new(),
    }
    .to_bytes();
    let (terminal, alive) = (Terminal::new(), Arc::default());
    pump(terminal.end(), terminal.end(), &alive, move |request, _| {
        let request = request
            .split(|&byte| byte == debug::FLAG)
            .find_map(debug::contents);
        let Some([tag, verb, first, _, last, _]) = request.and_then(|it| it.first_chunk().copied())
        else {
            return Vec::new();
        };
        let asked = if verb & 0xf == 0 {
            4 * usize::from(first)..4 * usize::from(last) + 4
        } else {
            0..4
        };
        let words = if verb == 0 {
            identity[asked].to_vec()
        } else {
            vec![0; asked.len()]
        };
        debug::frame(&[vec![tag], words].concat())
    });
    let board = Served {
        desk: Desk::new(),
        port: terminal.path(),
        server: None,
    };
    let status = board.status();
    assert_eq!(
        [&status["highest_count"], &status["video"], &status["trace"]],
        [&json!(15), &json!(null), &json!(null)]
    );
    assert!(board.ask("status").contains("lane 0 is in LP-00"));
    board.desk.write("wake.dsi", "lp 05 11");
    for command in [
        "trace",
        "send wake.dsi",
        "screenshot",
        "selftest",
        "card on",
        "tune",
    ] {
        assert!(
            board.refusal(command).contains("had no room for"),
            "{command}"
        );
    }
}

#[test]
fn what_is_no_serial_port_is_refused() {
    let desk = Desk::new();
    desk.write("file", "text");
    for (device, cause) in [("absent", "no such device"), ("file", "as a serial port")] {
        let ran = desk.run(&format!("hil status --port {device}"));
        assert!(
            ran.status == 2 && ran.stderr.contains(cause),
            "{}",
            ran.stderr
        );
    }
    assert_eq!(desk.read("file"), "text");
}

#[test]
fn a_board_that_is_in_use_or_unplugged_says_so() {
    let mut board = Served::new(JD9852);
    let mut command = board
        .desk
        .command(&format!("hil status --watch --port {}", board.port));
    let piped = std::process::Stdio::piped;
    let mut watch = command.stdout(piped()).stderr(piped()).spawn().unwrap();
    watch.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    assert!(
        board
            .refusal("trace")
            .contains("another program is using it")
    );
    board.server = None;
    let ended = watch.wait_with_output().unwrap();
    let said = String::from_utf8(ended.stderr).unwrap();
    assert!(
        ended.status.code() == Some(2) && said.contains("unplugged"),
        "{said}"
    );
}

#[test]
fn what_a_dead_client_left_half_done_is_undone() {
    let board = Served::new(JD9852);
    let set = |tag, setting: debug::Setting, value| {
        debug::frame(&[tag, (setting as u8) << 4 | 1, value, 0, 0, 0])
    };
    let left = [
        set(1, debug::Setting::Trial, 0x80 | 99),
        // Half of a packet, a read of 65,536 words, and half of a request.
        debug::frame(&[2, 2, 0, 0, 2, 0, 0x05, 0x11]),
        debug::frame(&[3, 0, 0, 0, 0xff, 0xff]),
        vec![debug::FLAG, 4, 2, debug::ESCAPE],
    ];
    let mut port = serialport::new(&board.port, 115_200)
        .exclusive(false)
        .open_native()
        .unwrap();
    port.set_timeout(Duration::from_secs(30)).unwrap();
    for frame in left {
        port.write_all(&frame).unwrap();
        if frame.ends_with(&[debug::FLAG]) {
            port.read_exact(&mut [0; 9]).unwrap();
        }
    }
    drop(port);

    board.send("lp 05 29");
    assert_eq!(board.traced(""), ["lp 05 29"]);
    let status = board.status();
    assert_eq!(
        (&status["tuning"]["input_delay"], &status["link_errors"]),
        (&json!(11), &json!({}))
    );
}

#[test]
fn a_trial_delay_ends_by_itself() {
    let board = Served::new(JD9852);
    let mut port = serialport::new(&board.port, 115_200)
        .exclusive(false)
        .open_native()
        .unwrap();
    port.set_timeout(Duration::from_secs(30)).unwrap();
    let mut ask = |request: [u8; 6]| {
        port.write_all(&debug::frame(&request)).unwrap();
        let mut answer = Vec::new();
        while answer.len() < 2 || !answer.ends_with(&[debug::FLAG]) {
            answer.push(0);
            port.read_exact(answer.last_chunk_mut::<1>().unwrap())
                .unwrap();
        }
        debug::contents(&answer[1..answer.len() - 1]).unwrap()
    };
    ask([
        1,
        (debug::Setting::Trial as u8) << 4 | 1,
        0x80 | 99,
        0,
        0,
        0,
    ]);
    let mut in_force = std::iter::repeat_with(|| {
        std::thread::sleep(Duration::from_millis(10));
        ask([2, (debug::Region::Tuning as u8) << 4, 0, 0, 0, 0])[2]
    });
    assert_eq!(
        in_force.by_ref().take(2000).find(|&delay| delay != 99),
        Some(11)
    );
}
