//! Every key that a profile or a board file may have is in the manual.

use std::fs;

use pulldown_cmark::Event;
use syn::{Attribute, Item};

use crate::{manual, workspace};

fn mentions(attributes: &[Attribute], word: &str) -> bool {
    let mut lists = attributes.iter().flat_map(|it| it.meta.require_list());
    lists.any(|list| {
        list.tokens
            .clone()
            .into_iter()
            .any(|it| it.to_string() == word)
    })
}

/// The fields of the structs that serde reads, in the files of one folder.
fn keys(folder: &str) -> Vec<String> {
    let mut keys = Vec::new();
    for entry in fs::read_dir(workspace::root().join(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            continue;
        }
        for item in syn::parse_file(&manual::read(path)).unwrap().items {
            if let Item::Struct(table) = item
                && mentions(&table.attrs, "Deserialize")
            {
                let fields = table.fields.into_iter();
                let fields = fields.filter(|it| !mentions(&it.attrs, "skip"));
                let fields = fields.filter(|it| !mentions(&it.attrs, "rename"));
                keys.extend(fields.filter_map(|it| Some(it.ident?.to_string())));
            }
        }
    }
    assert!(!keys.is_empty(), "{folder} has no keys");
    keys
}

/// The keys that are not written as code on any of these pages of the reference.
fn undocumented(mut keys: Vec<String>, pages: &[&str]) -> Vec<String> {
    for page in pages {
        let text = manual::read(format!("docs/reference/{page}.md"));
        for event in manual::events(&text) {
            if let Event::Code(code) = event {
                let words = || code.split(|it: char| !it.is_alphanumeric() && it != '_');
                keys.retain(|key| !words().any(|word| word == key));
            }
        }
    }
    keys
}

#[test]
fn every_key_of_a_profile_is_documented() {
    let pages = ["profiles", "buses", "backlight", "glass"];
    assert_eq!(undocumented(keys("protocol/src/profile"), &pages), [""; 0]);
}

#[test]
fn every_key_of_a_board_file_is_documented() {
    let pages = ["board-files"];
    assert_eq!(undocumented(keys("constraints/src"), &pages), [""; 0]);
}

#[test]
fn a_planted_key_is_caught() {
    let keys = ["hs_p", "hs"].map(str::to_owned).into();
    assert_eq!(undocumented(keys, &["board-files"]), ["hs"]);
}
