//! `ddic panels`.

use ddic_protocol::Profile;
use ddic_protocol::profile::{BUILT_IN, FAMILIES};

/// A line for each chip, or the file of one chip or family.
pub fn lines(name: Option<&str>) -> Result<Vec<String>, String> {
    let Some(name) = name else {
        return Ok(Profile::all_built_in().map(line).collect());
    };
    let mut files = BUILT_IN.iter().chain(FAMILIES);
    let found = files.find(|(known, _)| known.eq_ignore_ascii_case(name));
    let (_, text) = found
        .ok_or_else(|| format!("unknown panel `{name}`: `ddic panels` lists the built-in ones"))?;
    Ok(vec![text.trim_end().to_owned()])
}

fn line(chip: &Profile) -> String {
    let (name, description) = (&chip.name, &chip.description);
    let registers = chip.vendor.iter().flat_map(|vendor| vendor.named.values());
    let known = [
        (!chip.sources.datasheets.is_empty()).then(|| "datasheet".to_owned()),
        Some(chip.sources.drivers.len())
            .filter(|&it| it > 0)
            .map(|it| format!("{it} drivers")),
        Some(registers.map(|page| page.len()).sum::<usize>())
            .filter(|&count| count > 0)
            .map(|count| {
                format!(
                    "{count} vendor register{}",
                    if count == 1 { "" } else { "s" }
                )
            }),
    ];
    let known: Vec<_> = known.into_iter().flatten().collect();
    match known.is_empty() {
        true => format!("{name:<12} {description}"),
        false => format!("{name:<12} {description} [{}]", known.join(", ")),
    }
}
