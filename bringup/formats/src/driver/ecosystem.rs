//! What each ecosystem's calls mean, from the files of `ecosystems/`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::names::fits;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/ecosystems.rs"));
/// The ecosystem of a program that shows the signs of none.
const PLAIN: &str = "plain";
/// One sign outweighs this many hints.
const SIGN_WEIGHT: usize = 100;

/// `docs/reference/extending.md` describes the fields. Patterns are those of [`fits`].
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Ecosystem {
    #[serde(skip)]
    name: &'static str,
    signs: Vec<String>,
    hints: Vec<String>,
    uses: Vec<String>,
    pub replaces: String,
    pub assumes: String,
    pub named: String,
    pub tables: String,
    pub has_rows: bool,
    pub reads_names: bool,
    pub has_overlays: bool,
    pub companion: Option<Companion>,
    calls: BTreeMap<String, String>,
    /// The calls of this file, and then those of the files that it uses.
    #[serde(skip)]
    aliases: Vec<(String, String)>,
    pub header: String,
}

/// A file beside the input that the build compiles with it.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Companion {
    /// How the input's name ends, and how the companion's does.
    pub input: String,
    pub file: String,
    pub comes_first: bool,
}

static ALL: LazyLock<Vec<Ecosystem>> = LazyLock::new(|| {
    let parse = |&(name, text): &(&'static str, &str)| Ecosystem {
        name,
        ..toml::from_str(text).unwrap_or_else(|error| panic!("ecosystems/{name}.toml: {error}"))
    };
    let parts: Vec<_> = FILES.iter().map(parse).collect();
    parts.iter().map(|it| it.joined(&parts)).collect()
});

impl Ecosystem {
    /// The one whose signs the code shows most.
    pub fn of(code: &str) -> Option<&'static Self> {
        let count = |signs: &[String]| signs.iter().filter(|it| code.contains(&it[..])).count();
        let scores = ALL
            .iter()
            .map(|it| (SIGN_WEIGHT * count(&it.signs) + count(&it.hints), it));
        scores
            .filter(|it| it.0 > 0)
            .max_by_key(|it| it.0)
            .map(|it| it.1)
    }

    pub fn plain() -> &'static Self {
        Self::named(PLAIN, &ALL)
    }

    pub fn is_plain(&self) -> bool {
        self.name == PLAIN
    }

    fn named<'a>(name: &str, all: &'a [Self]) -> &'a Self {
        let found = all.iter().find(|it| it.name == name);
        found.unwrap_or_else(|| panic!("there is no ecosystems/{name}.toml"))
    }

    /// With all that the files that it uses have.
    fn joined(&self, all: &[Self]) -> Self {
        let mut whole = self.clone();
        whole.aliases.extend(self.calls.clone());
        for part in self.uses.iter().rev().map(|name| Self::named(name, all)) {
            whole.header.insert_str(0, &part.header);
            whole.aliases.extend(part.calls.clone());
            whole.named += &format!("|{}", part.named);
            whole.assumes += &format!("|{}", part.assumes);
            whole.replaces += &format!("|{}", part.replaces);
            whole.has_rows |= part.has_rows;
        }
        whole
    }

    /// The function of the header, or the primitive, that stands for a function of this name.
    pub fn alias(&self, name: &str) -> Option<&str> {
        let found = self.aliases.iter().find(|(_, pattern)| fits(pattern, name));
        found.map(|(target, _)| &target[..])
    }
}
