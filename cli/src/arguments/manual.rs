//! The manual's page of options, and the commands that the manual shows.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Arg, Command, CommandFactory, Parser};

use super::Arguments;

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn row(argument: &Arg) -> String {
    let takes_value = argument.get_action().takes_values();
    let value = match argument.get_value_names() {
        Some([name, ..]) if takes_value => name.as_str(),
        _ => "",
    };
    let short = argument.get_short().map(|it| format!("-{it},"));
    let long = argument.get_long().map(|it| format!("--{it}"));
    let name = [short.unwrap_or_default(), long.unwrap_or_default()].join(" ") + " " + value;

    let help = argument.get_help().unwrap().to_string();
    let (meaning, mut default) = match help.split_once(" [default: ") {
        Some((meaning, default)) => (meaning, default.trim_end_matches(']').to_owned()),
        None => (&*help, String::new()),
    };
    if argument.is_required_set() {
        default = "Required".to_owned();
    } else if let ([value], true) = (argument.get_default_values(), takes_value) {
        default = value.display().to_string();
    }
    let choices = argument.get_possible_values().into_iter();
    let choices = choices
        .filter(|_| takes_value)
        .map(|it| match it.get_help() {
            Some(help) => format!("<br>`{}`: {help}", it.get_name()),
            None => format!("<br>`{}`", it.get_name()),
        });
    let choices = String::from_iter(choices);
    format!("| `{}` | {meaning}{choices} | {default} |\n", name.trim())
}

/// An option that an earlier command has in the same words is only named.
fn section(command: &Command, path: &str, seen: &mut Vec<(String, String)>) -> String {
    let mut text = format!("\n## {path}\n\n{}.\n", command.get_about().unwrap());
    for paragraph in command.get_after_help().unwrap().to_string().split("\n\n") {
        text += &match paragraph.strip_prefix("Example: ") {
            Some(example) => format!("\n```sh\n{example}\n```\n"),
            None => format!("\n{paragraph}\n"),
        };
    }
    let (mut heading, mut shared) = (None, Vec::<(String, String)>::new());
    for argument in command.get_arguments() {
        let row = row(argument);
        let earlier = seen.iter().find(|(earlier, _)| *earlier == row);
        if let Some(((_, owner), long)) = earlier.zip(argument.get_long()) {
            match shared.iter_mut().find(|(it, _)| it == owner) {
                Some((_, names)) => *names += &format!(", `--{long}`"),
                None => shared.push((owner.clone(), format!("`--{long}`"))),
            }
            continue;
        }
        if heading != Some(argument.get_help_heading()) {
            heading = Some(argument.get_help_heading());
            let first = argument.get_help_heading().unwrap_or("Argument");
            text += &format!("\n| {first} | Meaning | Default |\n|---|---|---|\n");
        }
        text += &row;
        seen.push((row, path.to_owned()));
    }
    for (owner, names) in shared {
        let anchor = owner.replace(' ', "-");
        text += &format!("\nIt also takes these options of [`{owner}`](#{anchor}): {names}.\n");
    }
    for below in command.get_subcommands() {
        text += &section(below, &format!("{path} {}", below.get_name()), seen);
    }
    text
}

fn page_of_options() -> String {
    let top = Arguments::command();
    let mut page = "# Commands and options\n\n\
        `ddic COMMAND --help` prints the same text. An option beats the input file, and the input \
        file beats the chip's profile: see \
        [how the settings are chosen](findings.md#how-the-settings-are-chosen). \
        [Outputs](outputs.md) has the exit status, and the files that are written.\n\n\
        This page is generated from `cli/src/arguments`: \
        `DDIC_UPDATE_DOCS=1 cargo test -p ddic page_of_options`.\n\n\
        | Command | What it does |\n|---|---|\n"
        .to_owned();
    for command in top.get_subcommands() {
        let (name, about) = (command.get_name(), command.get_about().unwrap());
        page += &format!("| [`ddic {name}`](#ddic-{name}) | {about} |\n");
    }
    let mut seen = Vec::new();
    for command in top.get_subcommands() {
        page += &section(command, &format!("ddic {}", command.get_name()), &mut seen);
    }
    page
}

#[test]
fn the_manual_s_page_of_options_is_current() {
    let path = in_repository("docs/reference/options.md");
    if std::env::var_os("DDIC_UPDATE_DOCS").is_some() {
        fs::write(&path, page_of_options()).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == page_of_options(),
        "run this test with DDIC_UPDATE_DOCS=1"
    );
}

#[test]
fn every_command_in_the_manual_parses() {
    let mut checked = 0;
    for folder in ["docs/tutorials", "docs/guides", "docs/reference"] {
        for page in fs::read_dir(in_repository(folder)).unwrap() {
            let page = page.unwrap().path();
            let text = fs::read_to_string(&page).unwrap();
            let code = text.split("```").skip(1).step_by(2).flat_map(str::lines);
            let lines = code.map(|line| line.trim_start_matches([' ', '$']));
            for line in lines.filter(|line| line.starts_with("ddic ")) {
                let words = line.split_whitespace();
                let words = words.take_while(|word| !["#", ">", "|"].contains(word));
                if let Err(error) = Arguments::try_parse_from(words) {
                    panic!("{}: `{line}` is refused: {error}", page.display());
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 50, "only {checked} commands were found");
}
