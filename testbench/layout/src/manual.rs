//! The manual's links lead somewhere, and the README's figures are the measured ones.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::workspace;

/// Every text file of the repository, with its path from the root.
fn texts() -> Vec<(PathBuf, String)> {
    let (root, mut texts) = (workspace::root(), Vec::new());
    let mut folders = vec![PathBuf::new()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root.join(&folder)).unwrap() {
            let entry = entry.unwrap();
            let (name, path) = (entry.file_name(), folder.join(entry.file_name()));
            if name.to_string_lossy().starts_with('.') || name == "target" || name == "out" {
                continue;
            } else if entry.file_type().unwrap().is_dir() {
                folders.push(path);
            } else if let Ok(text) = fs::read_to_string(entry.path()) {
                texts.push((path, text));
            }
        }
    }
    texts
}

pub fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(workspace::root().join(path)).unwrap()
}

pub fn events(markdown: &str) -> Parser<'_> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES)
}

/// As GitHub makes them from the headings.
fn anchors(markdown: &str) -> Vec<String> {
    let (mut anchors, mut heading) = (Vec::new(), String::new());
    for event in events(markdown) {
        match event {
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(text) | Event::Code(text) => heading += &text,
            Event::End(TagEnd::Heading(_)) => {
                let mut anchor = heading.to_lowercase().replace(' ', "-");
                anchor.retain(|it| it.is_alphanumeric() || "-_".contains(it));
                anchors.push(anchor);
            }
            _ => {}
        }
    }
    anchors
}

fn broken_links(page: &Path, markdown: &str) -> Vec<String> {
    let page = workspace::root().join(page);
    let resolves = |link: &str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = match file {
            "" => page.clone(),
            _ => page.parent().unwrap().join(file),
        };
        target.exists()
            && (anchor.is_empty() || anchors(&read(target)).iter().any(|it| it == anchor))
    };
    let links = events(markdown).filter_map(|event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => Some(dest_url),
        _ => None,
    });
    let broken = links.filter(|link| !link.contains("://") && !resolves(link));
    broken.map(|link| link.to_string()).collect()
}

#[test]
fn every_relative_link_and_anchor_resolves() {
    let mut faults = Vec::new();
    for (path, text) in texts() {
        if path.extension().is_some_and(|it| it == "md") {
            let broken = broken_links(&path, &text).into_iter();
            faults.extend(broken.map(|link| format!("{}: {link}", path.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_planted_broken_link_is_caught() {
    let links = "[a](#limits) [b](#none) [c](LICENSE-MIT) ![d](none.png) [e](README.md#none)";
    assert_eq!(
        broken_links("README.md".as_ref(), links),
        ["#none", "none.png", "README.md#none"]
    );
}

#[test]
fn every_page_that_a_source_file_names_exists() {
    let (mut named, mut faults) = (0, Vec::new());
    for (path, text) in texts() {
        for (start, _) in text.match_indices("docs/") {
            let is_in_path = |it: char| it.is_ascii_alphanumeric() || "/-_.".contains(it);
            let page = text[start..].split(|it| !is_in_path(it)).next().unwrap();
            let page = page.trim_end_matches('.');
            named += usize::from(page.ends_with(".md"));
            if page.ends_with(".md") && !workspace::root().join(page).exists() {
                faults.push(format!("{}: {page}", path.display()));
            }
        }
    }
    assert!(named > 0 && faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_readme_s_figures_are_those_of_the_figures_page() {
    let numbers = |text: &str| -> Vec<String> {
        let words = text
            .split_whitespace()
            .map(|it| it.trim_matches([',', '.']));
        let numbers = words.filter(|it| it.replace(',', "").parse::<f64>().is_ok());
        numbers.map(str::to_owned).collect()
    };
    let (readme, measured) = (read("README.md"), read("docs/reference/figures.md"));
    let section = readme.split("\n## ").find(|it| it.starts_with("Figures"));
    let (quoted, measured) = (numbers(section.unwrap()), numbers(&measured));
    let stale = Vec::from_iter(quoted.iter().filter(|it| !measured.contains(it)));
    assert!(!quoted.is_empty() && stale.is_empty(), "{stale:?}");
}
