//! Feeds mutated files to every reader. `scripts/fuzz` builds this with coverage, and runs it.

mod coverage;
mod mutate;

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{fs, panic, thread};

use ddic_formats::{self as read, Choice, Input};

const USAGE: &str = "usage: fuzz SECONDS SEED FOLDER SEED_FILE...";
const HANG: Duration = Duration::from_secs(20);
/// A seed is cut to this; whole device trees are smaller.
const MAX_BYTES: usize = 200_000;
/// Stands for a sigrok session: its metadata, a zero, then its samples. A mutation of the zip
/// itself would seldom get past the checksums.
const SESSION: &[u8] = b"[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\n\
    probe1=DN\nprobe2=DP\nprobe3=RST\n\0\x03\x07\x06\x04\x05\x04\x06\x04\x06\x04\x06\x04\x07";

/// CR, LF, VT and NEL, then Unicode's two separators in UTF-8 and in both orders of UTF-16.
const LINE_ENDS: [&[u8]; 10] = [
    b"\r",
    b"\n",
    b"\x0b",
    b"\x85",
    b"\xe2\x80\xa8",
    b"\xe2\x80\xa9",
    b"( ",
    b") ",
    b" (",
    b" )",
];

static EXECUTIONS: AtomicU64 = AtomicU64::new(0);

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [seconds, seed, folder, files @ ..] = &arguments[..] else {
        return Err(USAGE.into());
    };
    let (time, folder) = (Duration::from_secs(seconds.parse()?), Path::new(folder));
    let mut rng = fastrand::Rng::with_seed(seed.parse()?);
    let mut pool = vec![SESSION.to_vec()];
    for file in files {
        let bytes = fs::read(file)?;
        pool.push(bytes[..bytes.len().min(MAX_BYTES)].to_vec());
    }
    fs::create_dir_all(folder)?;
    // It stays on disk if the process dies, as it does when the stack or the memory runs out.
    let path = folder.join("input");
    watch_for_hangs(path.clone());

    let (start, seeds) = (Instant::now(), pool.len());
    let (mut seen, mut failures) = (coverage::Seen::default(), 0);
    while start.elapsed() < time && failures < 10 {
        let count = EXECUTIONS.fetch_add(1, Ordering::Relaxed) as usize;
        let input = match count < seeds {
            true => pool[count].clone(),
            false => mutate::offspring(&pool, &mut rng),
        };
        let bytes = packed(&input)?;
        fs::write(&path, &bytes)?;
        let choice = choice(&mut rng);
        coverage::clear();
        if panic::catch_unwind(|| exercise(&path, &bytes, &choice)).is_err() {
            failures += 1;
            let kept = folder.join(format!("failure-{failures}"));
            fs::write(&kept, bytes)?;
            eprintln!("kept as {}, with {choice:?}", kept.display());
        } else if seen.grew() && count >= seeds && input.len() <= MAX_BYTES {
            pool.push(input);
        }
    }
    let (executions, (reached, edges)) = (EXECUTIONS.load(Ordering::Relaxed), seen.edges());
    println!(
        "{executions} executions from {seeds} seeds, {reached} of {edges} edges, {failures} failure(s)"
    );
    Ok(ExitCode::from(u8::from(failures > 0)))
}

/// Panics if a reader does, or breaks a promise.
fn exercise(path: &Path, bytes: &[u8], choice: &Choice) {
    let ends_line = |at: usize| LINE_ENDS.iter().any(|end| bytes[at..].starts_with(end));
    let lines = 1 + (0..bytes.len()).filter(|&at| ends_line(at)).count();
    let in_file = |line: usize| assert!(line <= lines, "line {line} of {lines}");
    match read::open_with(path, choice) {
        Err(error) => in_file(error.line.unwrap_or(0)),
        Ok(Input::Init(init)) => {
            init.steps.iter().for_each(|step| in_file(step.line));
            let notes = init.notes.iter().chain(&init.unread);
            notes.for_each(|note| in_file(note.line));
        }
        Ok(Input::Capture(capture)) => {
            let samples = capture.samples().expect("it opened once");
            let times: Vec<_> = samples
                .map(|it| it.expect("it was read once").0.time_ps)
                .collect();
            assert!(times.is_sorted_by(|a, b| a < b), "times must rise");
            assert_eq!(times.len() as u64, capture.sample_count());
            let steps = capture.steps().expect("it opened once");
            steps.for_each(|step| in_file(step.expect("it was read once").line));
        }
        Ok(Input::BusCapture(_)) => {
            let mut options = ddic_lint::Options::default();
            (options.input, options.choice) = (Some(path.to_owned()), choice.clone());
            let _ = (
                ddic_lint::check(&options),
                ddic_lint::setup::read_steps(&options),
            );
        }
        Ok(_) => {}
    }
}

fn choice(rng: &mut fastrand::Rng) -> Choice {
    let mut choice = Choice::default();
    match rng.u8(..20) {
        0 => choice.select = Some(rng.u8(..4).to_string()),
        1 => choice.sequence = Some("off".into()),
        2 => choice.map = vec![("dp".into(), "0".into()), ("dn".into(), "1".into())],
        3 => {
            let bus = rng.choice(["spi3", "spi3-dual", "spi4", "spi16", "i2c"]);
            choice.bus = bus.map(String::from);
            let pins = ["scl", "sda", "dcx"].into_iter().take(rng.usize(2..4));
            choice.map = (0..)
                .zip(pins)
                .map(|(channel, pin)| (pin.into(), format!("{channel}")))
                .collect();
        }
        _ => {}
    }
    choice
}

fn packed(input: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    if !input.starts_with(b"[device") {
        return Ok(input.to_vec());
    }
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    let contents = input.splitn(3, |&byte| byte == 0);
    for (name, content) in ["metadata", "logic-1-1", "logic-1-2"]
        .into_iter()
        .zip(contents)
    {
        let (mut entry, config) = archive.new_file(name).start()?;
        let mut writer = config.wrap(&mut entry);
        writer.write_all(content)?;
        let (_, descriptor) = writer.finish()?;
        entry.finish(descriptor)?;
    }
    archive.finish()?;
    Ok(bytes)
}

fn watch_for_hangs(path: PathBuf) {
    thread::spawn(move || {
        loop {
            let before = EXECUTIONS.load(Ordering::Relaxed);
            thread::sleep(HANG);
            if EXECUTIONS.load(Ordering::Relaxed) == before {
                eprintln!("{} has taken more than {HANG:?}", path.display());
                std::process::exit(1);
            }
        }
    });
}
