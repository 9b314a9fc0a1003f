//! `ddic explain`, each rule's example, and the manual's page of rules.

use std::path::Path;

use ddic_bringup::Rule;

use crate::support::{Desk, findings};

const HEADINGS: [&str; 4] = [
    "### Why it matters",
    "### When it is reported",
    "### Example",
    "### How to fix it",
];

#[test]
fn every_rule_is_listed_and_explained() {
    let desk = Desk::new();
    let list = desk.run("explain").stdout;
    assert_eq!(list.lines().count(), Rule::ALL.len());
    for line in list.lines() {
        let (name, summary) = line.split_once(' ').unwrap();
        let ran = desk.run(&format!("explain {name}"));
        assert_eq!(ran.status, 0, "{name}");
        let start = format!("{name}: {}\n", summary.trim());
        assert!(ran.stdout.starts_with(&start), "{}", ran.stdout);
        let headings: Vec<_> = ran
            .stdout
            .lines()
            .filter(|it| it.starts_with("###"))
            .collect();
        assert_eq!(headings, HEADINGS, "{name}");
    }
}

#[test]
fn an_unknown_rule_is_refused_with_the_nearest_names() {
    for (typed, meant) in [
        ("no-sleepout", "no-sleep-out"),
        ("porch", "porch-out-of-range"),
        ("LANE_MISMATCH", "lane-mismatch"),
    ] {
        let ran = Desk::new().run(&format!("explain {typed}"));
        assert_eq!((ran.status, &ran.stdout[..]), (2, ""));
        let offer = format!("`{typed}`: the nearest are {meant},");
        assert!(ran.stderr.contains(&offer), "{}", ran.stderr);
    }
}

/// The name and the text of the file that an explanation shows, and the command that it runs.
fn example(rule: Rule) -> Option<(&'static str, &'static str, &'static str)> {
    let (_, rest) = rule.explanation().split_once("```console\n$ cat ")?;
    let (file, rest) = rest.split_once('\n')?;
    let (text, rest) = rest.split_once("$ ddic ")?;
    Some((file, text, rest.lines().next()?))
}

#[test]
fn each_example_gives_its_rule_and_no_other() {
    // The input of `broken-word` would be a capture.
    let with_a_file = Rule::ALL.iter().filter(|&&rule| rule != Rule::BrokenWord);
    for &rule in with_a_file {
        let (file, text, command) = example(rule).unwrap_or_else(|| panic!("{rule} has no file"));
        let desk = Desk::new();
        desk.write(file, text);
        let report = match command.strip_prefix("sim ") {
            Some(arguments) => desk.sim(arguments, 0),
            None => desk.check(command.strip_prefix("check ").unwrap()),
        };
        let found = findings(&report);
        assert_eq!(found.len(), 1, "{rule}: {found:?}");
        assert_eq!(report["findings"][0]["rule"], rule.name());
    }
}

fn page_of_rules() -> String {
    let mut page = "# Rules\n\n\
        Each [finding](findings.md) names its rule, and `ddic explain RULE` prints that rule's \
        part of this page. Most examples are [scripts](inputs.md#scripts), in which each line \
        is `lp` or `hs`, a packet's type, and its bytes.\n\n\
        This page is generated from `bringup/lint/rules`: \
        `DDIC_UPDATE_DOCS=1 cargo test -p ddic page_of_rules`.\n\n\
        | Rule | Finds |\n|---|---|\n"
        .to_owned();
    for rule in Rule::ALL {
        page += &format!("| [`{rule}`](#{rule}) | {} |\n", rule.summary());
    }
    for rule in Rule::ALL {
        page += &format!("\n## {rule}\n\n{}", rule.explanation());
    }
    page
}

#[test]
fn the_manual_s_page_of_rules_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/reference/rules.md");
    if std::env::var_os("DDIC_UPDATE_DOCS").is_some() {
        std::fs::write(&path, page_of_rules()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == page_of_rules(),
        "run this test with DDIC_UPDATE_DOCS=1"
    );
}
