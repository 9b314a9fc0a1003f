//! Panel drivers in C and C++.
//!
//! Drivers wrap their commands in macros, helpers and tables of their own, so the file is not
//! searched for patterns but run. `source` gathers the code, and `machine` runs it. A file in
//! `ecosystems/` stands in for each ecosystem's headers and library: it knows where to start, and
//! what the calls that leave the driver mean.

mod ecosystem;
mod machine;
mod names;
mod outline;
mod overlay;
mod plan;
mod run;
mod settings;
mod source;

use ddic_protocol::Action;

use super::c::include::{self, Folders};
use super::c::syntax::{self, Place, Unit};
use super::c::{self, Skipped};
use super::choice::{self, Choice, Entry};
use super::fault::{Fault, quoted_name};
use super::init_file::InitFile;
use crate::text::{Confidence, Text};
use crate::{tree, vendor};
use ecosystem::Ecosystem;
use outline::Outline;
use source::Build;

/// How often a file is read again with further names defined.
const MAX_RETRIES: usize = 3;

/// One reading of a file.
struct Reading {
    init: InitFile,
    /// The skipped branch that would most likely give what the reading lacks.
    wanted: Option<Skipped>,
    has_functions: bool,
    /// Whether the code needs an interpreter, and is no mere list of calls.
    is_program: bool,
    is_understood: bool,
}

pub fn recognises(text: &Text) -> Option<Confidence> {
    let code = &text.code().text;
    let mut bodies = code.match_indices('{').map(|(at, _)| code[..at].trim_end());
    let has_function = bodies.any(|head| head.ends_with(')'));
    (has_function || Ecosystem::of(code).is_some()).then_some(Confidence::Likely)
}

/// None for a text that is no driver or program, which another reader may know.
pub fn parse(text: &Text, choice: &Choice) -> Result<Option<InitFile>, Fault> {
    let code = text.code();
    let ecosystem = Ecosystem::of(&code.text).unwrap_or_else(Ecosystem::plain);
    let (mut build, mut preamble) = (build(text, ecosystem, choice)?, InitFile::default());
    if ecosystem.has_overlays {
        overlay::find_node(&mut build, choice, &mut preamble);
    }
    let reading = match read_hopefully(build, choice, &preamble) {
        Err(_) if ecosystem.is_plain() && !text.has("#include") => return Ok(None),
        reading => reading?,
    };
    let Reading {
        mut init,
        has_functions,
        is_program,
        is_understood,
        ..
    } = reading;
    // A test rig's program looks like C, but its calls are the vendor-text reader's to explain.
    if ecosystem.is_plain()
        && !(is_program && has_functions)
        && !(is_understood && has_packets(&init))
    {
        return Ok(None);
    }
    if has_packets(&init) {
        Ok(Some(init))
    } else if !has_functions || (ecosystem.is_plain() && has_named_writes(text, choice)) {
        Ok(None)
    } else if let Some(first) = init
        .unread
        .iter()
        .min_by_key(|it| it.line)
        .filter(|_| init.size.is_none())
    {
        Err(Fault::at(
            first.line,
            format!("no command could be read; {}", first.message),
        ))
    } else if let Some(line) = init.lines.size.filter(|_| !ecosystem.is_plain()) {
        init.skip(
            line,
            "this file describes a panel, but sends it no commands; they may be in another file",
        );
        Ok(Some(init))
    } else {
        Err(init.lacking("this C file sends no DSI commands, and has no table of them"))
    }
}

/// Macros such as `CMD(x)` may only store to memory, and then just their names tell what they send.
fn has_named_writes(text: &Text, choice: &Choice) -> bool {
    matches!(vendor::parse(&text.whole, choice), Ok(Some(init)) if has_packets(&init))
}

fn build<'a>(
    text: &'a Text,
    ecosystem: &'a Ecosystem,
    choice: &Choice,
) -> Result<Build<'a>, Fault> {
    Ok(Build {
        code: text.code(),
        file_name: text
            .path
            .file_name()
            .and_then(|it| it.to_str())
            .unwrap_or(""),
        ecosystem,
        folders: Folders::new(text.path, &choice.include)?,
        defines: choice.define.clone(),
        properties: Vec::new(),
    })
}

pub fn recognises_overlay(text: &Text) -> Option<Confidence> {
    let has_side = |side: &&str| {
        let mut values = text
            .code()
            .text
            .lines()
            .filter_map(|line| line.trim_start().strip_prefix(side));
        values.any(|it| it.trim_start().starts_with('='))
    };
    (text.has("compatible") && text.has("<") && ["width", "height"].iter().all(has_side))
        .then_some(Confidence::Certain)
}

/// Runs the driver of an overlay's display. None if the tree has no display of Zephyr's.
pub fn parse_overlay(text: &Text, choice: &Choice) -> Result<Option<InitFile>, Fault> {
    let ecosystem = Ecosystem::of("DT_DRV_COMPAT").unwrap_or_else(Ecosystem::plain);
    let mut build = build(text, ecosystem, choice)?;
    let mut nodes = tree::bindings(text.code(), &build.folders, choice).unwrap_or_default();
    nodes.retain(|node| {
        ["width", "height", "reg"]
            .iter()
            .all(|name| node.properties.iter().any(|it| it.0 == *name))
    });
    let entry = |(panel, node): (usize, &tree::Binding)| Entry {
        name: node.compatible.clone(),
        aliases: Vec::new(),
        panel,
    };
    let entries: Vec<_> = nodes.iter().enumerate().map(entry).collect();
    if entries.is_empty() || text.has("panel-init-sequence") || text.has("qcom,mdss") {
        return Ok(None);
    }
    let (chosen, mut preamble) = (choice.entry(&entries, |_| ())?, InitFile::default());
    let node = &nodes[chosen];
    choice::note_others(&entries, chosen, "panels", [node.line; 2], &mut preamble);
    preamble.names.push(node.compatible.clone());
    let name = overlay::c_name(&node.compatible);
    let driver = match overlay::find_driver(node, &build.folders) {
        Some(path) => format!("#include \"{}\"", path.display()),
        None if ecosystem.header.contains(&format!("void ddic_{name}(")) => {
            preamble.note(
                node.line,
                "the commands are those of Zephyr's own driver; -I takes the folder of another",
            );
            format!("DEVICE_DT_DEFINE(0, ddic_{name}, 0, 0, 0, 0, 0, 0)")
        }
        None => {
            let cause = format!(
                "the commands for {} are in its Zephyr driver; give that driver's folder with -I",
                quoted_name(&node.compatible)
            );
            return Err(Fault::at(node.line, cause));
        }
    };
    let code = c::strip_comments(&("\n".repeat(node.line - 1) + &driver));
    (build.code, build.properties) = (&code, overlay::declarations(node));
    let choice = Choice {
        select: None,
        ..choice.clone()
    };
    Ok(Some(read_hopefully(build, &choice, &preamble)?.init))
}

fn has_packets(init: &InitFile) -> bool {
    init.other_sequence.is_some()
        || init
            .steps
            .iter()
            .any(|it| matches!(it.action, Action::Send(..)))
}

/// Reads a file, and again without its includes if they fail, or with the names that its build
/// must define if it lacks its commands or their values.
fn read_hopefully(
    mut build: Build,
    choice: &Choice,
    preamble: &InitFile,
) -> Result<Reading, Fault> {
    let mut best = read(&build, choice, preamble).or_else(|fault| {
        if fault.cause.ends_with("the limit") {
            return Err(fault);
        }
        build.folders = Folders::default();
        let mut reading = read(&build, choice, preamble).map_err(|_| fault.clone())?;
        reading.init.note(
            fault.line.unwrap_or(1),
            format!("no included file is read: {}", fault.cause),
        );
        Ok::<_, Fault>(reading)
    })?;
    let (mut wanted, mut defined) = (best.wanted.take(), Vec::new());
    for _ in 0..MAX_RETRIES {
        let Some(branch) = wanted else { break };
        defined.extend(branch.names.iter().map(|name| format!("-D {name}")));
        build.defines.extend(branch.names);
        let Ok(mut other) = read(&build, choice, preamble) else {
            break;
        };
        wanted = other.wanted.take();
        if has_packets(&other.init)
            && (!has_packets(&best.init) || other.init.unread.len() < best.init.unread.len())
        {
            let options = quoted_name(&defined.join(" "));
            other.init.note(
                branch.line,
                format!(
                    "the file is incomplete by itself, so it is read as if you had given {options}"
                ),
            );
            best = other;
        }
    }
    Ok(best)
}

fn read(build: &Build, choice: &Choice, preamble: &InitFile) -> Result<Reading, Fault> {
    let mut init = InitFile {
        names: Vec::new(),
        ..preamble.clone()
    };
    let source = build.preprocess(&mut init)?;
    let unit = syntax::parse(&source.segments)?;
    let outline = Outline::new(&unit, build.ecosystem, build.given());
    let outcome = run::run(&outline, choice, &mut init)?;
    init.names.splice(0..0, preamble.names.iter().cloned());
    for (line, path) in source.included.iter().filter(|it| it.0 > 1) {
        if init.steps.iter().any(|step| step.line == *line) {
            init.note(
                *line,
                format!(
                    "the commands from {} are reported at this line, which includes it",
                    include::file_name(path)
                ),
            );
        }
    }
    if let (Some(first), false) = (
        init.unread.first(),
        outcome.undefined.is_empty() || source.missing.is_empty(),
    ) {
        let names = choice::shortened(source.missing.iter().map(|it| quoted_name(it)).collect());
        init.note(
            first.line,
            format!("these headers were not found, and -I takes their folders: {names}"),
        );
    }
    let is_wanted = |branch: &Skipped| match has_packets(&init) {
        true => branch
            .defines
            .iter()
            .any(|name| outcome.undefined.contains(name)),
        false => branch.matters && !branch.names[0].starts_with("__"),
    };
    let mut functions = unit
        .functions
        .iter()
        .filter(|it| it.place == Place::Input && it.name != Unit::LOOSE);
    let has_parameters = functions.clone().any(|it| !it.parameters.is_empty());
    Ok(Reading {
        wanted: source.skipped.into_iter().find(is_wanted),
        has_functions: functions.next().is_some(),
        is_program: (has_parameters && build.code.text.contains("#include"))
            || (!unit.arrays.is_empty() && outline.mention("for|while").is_some()),
        is_understood: outcome.passed_over == 0
            && init.unread.is_empty()
            && init.blanking.is_none()
            && unit.broken.is_empty(),
        init,
    })
}
