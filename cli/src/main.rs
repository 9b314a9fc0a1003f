//! The command line.

mod arguments;
mod check;
mod completions;
mod diff;
mod doctor;
mod explain;
mod fusesoc;
mod hil;
mod panels;
mod phy;
mod progress;
mod rx;
mod sarif;
mod summary;
mod verilog;

use std::error::Error;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command, Video, Written};
use clap::Parser;
use ddic_bringup::{Target, convert_to, load_profile};
use ddic_synth::{BuildError, Request, VideoOutput};
use ddic_tools::{Outputs, ToolError};

/// What a command that ran has to say, and whether all was well.
struct Printout {
    lines: Vec<String>,
    sound: bool,
}

type CommandResult = Result<Printout, Box<dyn Error>>;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Panels { name } => panels(name.as_deref()),
        Command::Sim(arguments) => sim(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Diff(arguments) => diff::run(arguments),
        Command::Explain { rule } => explain(rule.as_deref()),
        Command::Convert(arguments) => convert(arguments),
        Command::Verilog(arguments) => verilog(&arguments),
        Command::Build(arguments) => build(&arguments),
        Command::Hil(command) => hil::run(command),
        Command::Doctor => Ok(doctor::run()),
        Command::Completions { shell } => completions::run(shell),
    };
    match outcome.and_then(|printout| print(&printout.lines).map(|_| printout.sound)) {
        Ok(sound) => ExitCode::from(u8::from(!sound)),
        Err(error) => {
            let lines: Vec<_> = error.to_string().lines().map(summary::harmless).collect();
            let _ = writeln!(std::io::stderr(), "error: {}", lines.join("\n"));
            ExitCode::from(2)
        }
    }
}

/// Prints at once, and says whether anyone is still reading.
fn print(lines: &[String]) -> Result<bool, Box<dyn Error>> {
    let mut out = std::io::stdout().lock();
    let printed = lines.iter().try_for_each(|line| writeln!(out, "{line}"));
    match printed.and_then(|()| out.flush()) {
        // A reader that has left, such as `head`, is no failure.
        Err(cause) if cause.kind() == std::io::ErrorKind::BrokenPipe => Ok(false),
        Err(cause) => Err(format!("cannot write to standard output: {cause}").into()),
        Ok(()) => Ok(true),
    }
}

fn panels(name: Option<&str>) -> CommandResult {
    let lines = panels::lines(name)?;
    Ok(Printout { lines, sound: true })
}

fn sim(arguments: arguments::Sim) -> CommandResult {
    let mut options = arguments.run.options(arguments.input);
    options.waves = arguments.waves;
    (options.drive, options.bist) = (arguments.drive, arguments.bist);
    options.effects = arguments.effects;
    options.frames = arguments.frames.and_then(std::num::NonZero::new);
    let outputs = Outputs::new(&arguments.out.folder)?;
    let report = ddic_bringup::simulate(&options, &outputs, &progress::Display::new())?;
    outputs.commit()?;
    let mut lines = summary::of_simulation(&report, options.input.as_deref());
    let waves = arguments.out.folder.join("waves.fst");
    if !options.waves && waves.exists() {
        let old = format!(
            "{} is from an earlier run; give --waves to replace it",
            waves.display()
        );
        lines.push(summary::harmless(&old));
    }
    let mut files = vec!["frame.png", "report.json", "report.html"];
    if options.waves {
        files.extend(["waves.fst", "waves.gtkw"]);
    }
    lines.push(wrote(&arguments.out.folder, &files));
    Ok(Printout {
        lines,
        sound: !report.has_errors(),
    })
}

fn explain(rule: Option<&str>) -> CommandResult {
    let lines = explain::lines(rule)?;
    Ok(Printout { lines, sound: true })
}

fn convert(arguments: arguments::Convert) -> CommandResult {
    let (input, format) = (arguments.input.clone(), arguments.to);
    let options = arguments.options();
    let conversion = match format {
        Written::Script => ddic_bringup::convert(&options),
        Written::Linux => convert_to(&options, Target::Linux),
        Written::Rockchip => convert_to(&options, Target::Rockchip),
        Written::EspIdf => convert_to(&options, Target::EspIdf),
        Written::PanelMipiDbi => convert_to(&options, Target::PanelMipiDbi),
    }?;
    for note in &conversion.notes {
        let text = format!(
            "{}note: {}",
            summary::place(&input, note.line),
            note.message
        );
        let _ = writeln!(std::io::stderr(), "{}", summary::harmless(&text));
    }
    Ok(Printout {
        lines: vec![conversion.script.trim_end().to_owned()],
        sound: true,
    })
}

fn verilog(arguments: &arguments::verilog::Verilog) -> CommandResult {
    rx::refuse_stray_options(arguments)?;
    let files = match phy::files(arguments)? {
        Some(files) => files.to_vec(),
        None => verilog::files(arguments)?,
    };
    let outputs = Outputs::new(&arguments.out.folder)?;
    for (name, text) in &files {
        outputs.write(name, text)?;
    }
    outputs.commit()?;
    let names = Vec::from_iter(files.iter().map(|(name, _)| name.as_str()));
    Ok(Printout {
        lines: vec![wrote(&arguments.out.folder, &names)],
        sound: true,
    })
}

fn build(arguments: &arguments::Build) -> CommandResult {
    let shape = &arguments.shape;
    let mut request = Request::new(&arguments.board, &load_profile(&arguments.panel)?);
    (request.size, request.lanes, request.lane_mbps) = (shape.size, shape.lanes, shape.rate);
    (request.refresh_hz, request.input_delay) = (arguments.refresh, arguments.input_delay);
    (request.backlight, request.effects) = (arguments.light.backlight, arguments.light.effects);
    request.without_debug = arguments.no_debug;
    request.profile.panel.awake_after_reset |= arguments.awake;
    request.profile.panel.on_after_reset |= arguments.awake;
    request.bus = arguments.bus.unwrap_or(request.bus);
    request.video = arguments.video.map(|video| match video {
        Video::Dvi => VideoOutput::Dvi,
        Video::Rgb => VideoOutput::Rgb,
    });
    let flasher = arguments.flash.then(|| ddic_synth::Flasher::new(&request));
    let flasher = flasher.transpose()?;
    let outputs = Outputs::new(&arguments.out.folder)?;
    let folder = &arguments.out.folder;
    if arguments.sources_only {
        let names = ddic_synth::sources(&request, &outputs, &progress::Display::new())?;
        let mut lines = vec![wrote(folder, &names)];
        lines.extend(commit_build(outputs, folder)?);
        return Ok(Printout { lines, sound: true });
    }
    let report = match ddic_synth::build(&request, &outputs, &progress::Display::new()) {
        Err(BuildError::Tool(cause)) => {
            let mut lines = vec![cause.to_string()];
            if let Ok(warnings) = commit_build(outputs, folder) {
                lines.push(format!("the sources are in {}", folder.display()));
                lines.extend(warnings);
            }
            return Err(lines.join("\n").into());
        }
        result => result?,
    };
    let mut lines = summary::of_build(&report);
    lines.extend(commit_build(outputs, folder)?);
    lines.push(wrote(folder, &[&report.bitstream, "build.json"]));
    if let Some(flasher) = flasher {
        let flashed = flasher
            .flash(&report, &arguments.out.folder, &progress::Display::new())
            .map_err(|cause| format!("the bitstream is written, but not flashed: {cause}"))?;
        lines.push(if flashed {
            "flashed the board".to_owned()
        } else {
            "did not flash the board, since timing was missed".to_owned()
        });
    }
    Ok(Printout {
        lines,
        sound: report.meets_timing(),
    })
}

/// Returns a warning for each file of an earlier build that could be taken for this one's.
fn commit_build(outputs: Outputs, folder: &Path) -> Result<Vec<String>, ToolError> {
    let stale = ["ddic.bit", "raspberry-pi.dts"]
        .into_iter()
        .filter(|name| folder.join(name).exists() && !outputs.path(name).exists())
        .map(|name| format!("{} is from an earlier build", folder.join(name).display()));
    let warnings = stale.map(|line| summary::harmless(&line)).collect();
    outputs.commit().map(|()| warnings)
}

fn wrote(folder: &Path, names: &[&str]) -> String {
    let paths: Vec<_> = names
        .iter()
        .map(|name| folder.join(name).display().to_string())
        .collect();
    summary::harmless(&format!("wrote {}", paths.join(", ")))
}
