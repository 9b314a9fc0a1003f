//! Finds the displays in one of ESPHome's YAML files.

use std::collections::HashMap;

use saphyr_parser::{Event, Parser};

use super::item::{Item, Kind};
use crate::c::split_word;
use crate::fault::{Fault, quoted};
use crate::text::{Confidence, Text};

const PLATFORMS: [&str; 3] = ["mipi_dsi", "mipi_spi", "mipi_rgb"];
/// Aliases count each time that they are used.
const MAX_ITEMS: usize = 500_000;
const MAX_DEPTH: usize = 100;

pub fn recognises(text: &Text) -> Option<Confidence> {
    let has_key = |key| {
        text.whole
            .lines()
            .any(|it| it.trim_start_matches([' ', '-']).starts_with(key))
    };
    let names_one = PLATFORMS.iter().any(|it| text.whole.contains(it));
    (has_key("platform:") && (names_one || has_key("display:"))).then_some(Confidence::Certain)
}

/// Each has its `dimensions` and `transform` among its own keys, as a model does.
pub fn displays(text: &str) -> Result<Vec<Item>, Fault> {
    let names = load(text, &[])?
        .get("substitutions")
        .map_or(Vec::new(), |it| it.entries().to_vec());
    let root = load(text, &names)?;
    let all = root.get("display").unwrap_or(&root).all();
    let flattened = |display: &Item| {
        let mut entries = display.entries().to_vec();
        for inner in ["dimensions", "transform"]
            .iter()
            .filter_map(|it| display.get(it))
        {
            entries.extend_from_slice(inner.entries());
            let sides = inner.as_text().map_or(Vec::new(), |it| {
                it.split(['x', 'X'])
                    .map(|it| Item {
                        kind: Kind::Text(it.trim().into()),
                        ..*inner
                    })
                    .collect()
            });
            let sides = if sides.is_empty() {
                inner.all().to_vec()
            } else {
                sides
            };
            entries.extend(
                ["width", "height"]
                    .map(String::from)
                    .into_iter()
                    .zip(sides.clone())
                    .filter(|_| sides.len() == 2),
            );
        }
        Item {
            kind: Kind::Map(entries),
            ..*display
        }
    };
    let is_read = |it: &&Item| {
        it.text("platform")
            .is_some_and(|it| PLATFORMS.contains(&it))
    };
    let displays: Vec<_> = all.iter().filter(is_read).map(flattened).collect();
    let known = format!("of ESPHome's displays, ddic reads {}", PLATFORMS.join(", "));
    match all.iter().find_map(|it| it.get("platform")) {
        _ if !displays.is_empty() => Ok(displays),
        Some(other) => Err(Fault::at(
            other.line,
            format!("{known}, but not {}", quoted(other.as_text().unwrap_or(""))),
        )),
        None => Err(Fault::whole(format!(
            "this file has no `display:` of its own; {known}"
        ))),
    }
}

fn load(text: &str, substitutions: &[(String, Item)]) -> Result<Item, Fault> {
    // For each open list or map: its anchor, its line, the count at its start, and its items.
    let mut open = vec![(0, 1, 0, Vec::new())];
    let (mut anchors, mut count) = (HashMap::<usize, (Kind, usize)>::new(), 0);
    // The parser puts the end of the text on a line of its own.
    let last_line = text.lines().count().max(1);
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|it| {
            Fault::at(
                it.marker().line().min(last_line),
                format!("this is not valid YAML: {}", it.info()),
            )
        })?;
        let (mut line, mut start) = (span.start.line().min(last_line), count);
        count += 1;
        if count > MAX_ITEMS || open.len() > MAX_DEPTH {
            return Err(Fault::at(
                line,
                format!("more than {MAX_ITEMS} values or {MAX_DEPTH} levels, the limits"),
            ));
        }
        let (kind, anchor) = match event {
            // Such as `!include` and `!secret`.
            Event::Scalar(_, _, anchor, Some(_)) => (Kind::Unknown, anchor),
            Event::Scalar(text, _, anchor, None) => {
                (Kind::Text(substituted(&text, substitutions)), anchor)
            }
            Event::Alias(anchor) => {
                let (kind, size) = anchors.get(&anchor).cloned().unwrap_or((Kind::Unknown, 0));
                count += size * open.len();
                (kind, 0)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push((anchor, line, count, Vec::new()));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd
                if let Some((anchor, first_line, first, items)) = open.pop() =>
            {
                (line, start) = (first_line, first);
                (
                    if event == Event::MappingEnd {
                        map(items)
                    } else {
                        Kind::List(items)
                    },
                    anchor,
                )
            }
            _ => continue,
        };
        if let Kind::Text(text) = &kind {
            count += text.len() / 64;
        }
        if anchor != 0 {
            anchors.insert(anchor, (kind.clone(), count - start));
        }
        if let Some((.., items)) = open.last_mut() {
            items.push(Item { kind, line });
        }
    }
    open.into_iter()
        .flat_map(|it| it.3)
        .next()
        .ok_or(Fault::whole("the file is empty"))
}

fn map(items: Vec<Item>) -> Kind {
    let (mut entries, mut items) = (Vec::new(), items.into_iter());
    while let (Some(key), Some(value)) = (items.next(), items.next()) {
        match key.as_text().unwrap_or("") {
            "<<" => drop(
                entries.splice(
                    ..0,
                    value
                        .all()
                        .iter()
                        .rev()
                        .flat_map(|it| it.entries().to_vec()),
                ),
            ),
            key => entries.push((key.to_owned(), value)),
        }
    }
    Kind::Map(entries)
}

/// With `$name` and `${name}` replaced, if the file defines them.
fn substituted(text: &str, substitutions: &[(String, Item)]) -> String {
    let mut pieces = text.split('$');
    let first = pieces.next().unwrap_or("").to_owned();
    pieces.take(16).fold(first, |done, piece| {
        let braced = piece.strip_prefix('{').and_then(|it| it.split_once('}'));
        let (name, rest) = braced.unwrap_or(split_word(piece));
        match substitutions
            .iter()
            .take(1000)
            .find(|it| it.0 == name.trim())
            .and_then(|it| it.1.as_text())
        {
            Some(value) => format!("{done}{value:.256}{rest}"),
            None => format!("{done}${piece}"),
        }
    })
}
