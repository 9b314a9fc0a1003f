//! Every test that `docs/reference/features.md` names exists, and is marked if only a script
//! runs it.

use std::fs;
use std::path::Path;

/// The table's paths start in one of these.
const FOLDERS: [&str; 3] = ["testbench/tests", "cli/tests", "."];

/// Whether the file's test of this name is ignored, if it has one.
fn is_ignored(source: &str, test: &str) -> Option<bool> {
    let (before, _) = source.split_once(&format!("fn {test}("))?;
    let attributes: Vec<_> = (before.trim_end().lines().rev())
        .map(str::trim)
        .take_while(|line| line.starts_with("#["))
        .collect();
    let ignored = attributes.iter().any(|line| line.starts_with("#[ignore"));
    attributes.contains(&"#[test]").then_some(ignored)
}

fn fault(root: &Path, name: &str, marked: bool) -> Option<&'static str> {
    let (file, test) = name.split_once("::").unwrap();
    let read = |folder| fs::read_to_string(root.join(folder).join(file)).ok();
    let Some(source) = FOLDERS.into_iter().find_map(read) else {
        return Some("no such file");
    };
    match (is_ignored(&source, test), marked) {
        (None, _) => Some("no such test"),
        (Some(true), false) => Some("it is ignored, so name its script"),
        (Some(false), true) => Some("it is not ignored, so name no script"),
        _ => None,
    }
}

#[test]
fn the_manual_s_table_of_features_names_real_tests() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let page = fs::read_to_string(root.join("docs/reference/features.md")).unwrap();
    let (mut named, mut faults) = (0, Vec::new());
    for (number, row) in (1..).zip(page.lines()) {
        let cell = row.split('|').nth(3).unwrap_or_default();
        // Code and the text after it take turns.
        let pieces: Vec<_> = cell.split('`').skip(1).collect();
        for pair in pieces.chunks(2).filter(|pair| pair[0].contains("::")) {
            named += 1;
            let cause = fault(&root, pair[0], pair[1].starts_with(" ("));
            faults.extend(cause.map(|cause| format!("line {number}: {}: {cause}", pair[0])));
        }
    }
    assert!(named > 0, "docs/reference/features.md names no test");
    assert!(faults.is_empty(), "docs/reference/features.md: {faults:#?}");
}
