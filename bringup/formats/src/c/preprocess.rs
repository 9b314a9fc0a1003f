//! The C preprocessor.
//!
//! Every line of the input keeps its number. An included file is put on the line of its
//! `#include`, with a carriage return for each of its own line ends.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::comments::Uncommented;
use super::include::{self, Folders};
use super::macros::{Expansion, Macros};
use super::{Arithmetic, condition, is_word, split_word};
use crate::fault::{Fault, quoted, quoted_name};
use crate::init_file::InitFile;

const MAX_NESTING: usize = 256;
const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_INCLUDED_MIB: usize = 16;

type Test<'a> = &'a dyn Fn(&str) -> bool;

/// How one kind of file is preprocessed.
#[derive(Clone, Copy)]
pub struct Dialect<'a> {
    /// Macros that are never expanded.
    pub keep: Test<'a>,
    /// Macros that stay names in the code if they are constants, as their names have a meaning.
    pub named: Test<'a>,
    /// Whether macros with parameters are expanded.
    pub expands_calls: bool,
    /// Whether a name that nothing defines is true in a condition.
    pub assumes: Test<'a>,
    /// Whether skipping this line on such a guess deserves a note.
    pub matters: Test<'a>,
    /// The headers that are not read, as something stands in for them.
    pub replaces: Test<'a>,
}

impl Dialect<'_> {
    pub const TREE: Self = Self {
        keep: &|_| false,
        named: &|_| false,
        expands_calls: true,
        assumes: &|_| false,
        matters: &|_| true,
        replaces: &|_| false,
    };
}

/// Applies the conditionals, and the macros without parameters, of a text that has no includes.
///
/// Macros for which `keep` holds are left as names. What had to be guessed is noted in `init`.
pub fn preprocess(
    code: &Uncommented,
    keep: fn(&str) -> bool,
    init: &mut InitFile,
) -> Result<String, Fault> {
    let dialect = Dialect {
        keep: &keep,
        expands_calls: false,
        ..Dialect::TREE
    };
    Preprocessor::new(dialect, &Folders::default(), init).run(code)
}

/// The name and argument of a directive. A property such as `#size-cells` is none.
fn directive(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start();
    if let Some(file) = line.strip_prefix("/include/") {
        return Some(("include", file));
    }
    let after_hash = line.strip_prefix('#')?;
    let (name, argument) = split_word(after_hash.trim_start());
    let is_property = after_hash.starts_with(is_word)
        && argument.trim_start().starts_with(['-', ',', '=', ';'])
        && !matches!(name, "if" | "elif");
    (!is_property).then_some((name, argument))
}

/// An `#if` whose `#endif` is still to come.
#[derive(Default)]
struct Group {
    line: usize,
    active: bool,
    /// No later branch can be active: one has been, or the whole group is inside a skipped one.
    settled: bool,
    /// The names on whose absence an earlier branch was taken.
    taken_without: Vec<String>,
    /// This branch's place among the skipped ones.
    skipped: Option<usize>,
}

/// A branch that was skipped because of names that a build may well define.
pub struct Skipped {
    pub line: usize,
    pub names: Vec<String>,
    /// The macros that it would define.
    pub defines: Vec<String>,
    pub matters: bool,
}

pub struct Preprocessor<'a> {
    pub skipped: Vec<Skipped>,
    /// The macros that [`Dialect::named`] asks for: the line, the name and the value's text.
    pub named: Vec<(usize, String, String)>,
    /// The files that the input itself includes, with their lines.
    pub included: Vec<(usize, PathBuf)>,
    /// The names in quotes that the input includes, but that were not found.
    pub missing: Vec<String>,
    /// The files that are not read again.
    pub read_once: HashSet<PathBuf>,
    macros: Macros,
    groups: Vec<Group>,
    open_brackets: isize,
    /// Code that is not yet expanded, since a macro's arguments may go on in the next line.
    pending: String,
    out: String,
    /// The included files that are being read, and the input's line.
    open_files: Vec<PathBuf>,
    line: usize,
    included_bytes: usize,
    dialect: Dialect<'a>,
    folders: &'a Folders,
    init: &'a mut InitFile,
}

impl<'a> Preprocessor<'a> {
    pub fn new(dialect: Dialect<'a>, folders: &'a Folders, init: &'a mut InitFile) -> Self {
        Self {
            skipped: Vec::new(),
            named: Vec::new(),
            included: Vec::new(),
            missing: Vec::new(),
            macros: Macros::default(),
            groups: Vec::new(),
            open_brackets: 0,
            pending: String::new(),
            out: String::new(),
            open_files: Vec::new(),
            line: 0,
            read_once: HashSet::new(),
            included_bytes: 0,
            dialect,
            folders,
            init,
        }
    }

    /// Takes what follows `-D`.
    pub fn define_option(&mut self, option: &str) -> Result<(), Fault> {
        let (head, value) = option.split_once('=').unwrap_or((option, "1"));
        let (name, rest) = split_word(head);
        let is_name = name.starts_with(|c: char| !c.is_ascii_digit());
        if !is_name || !(rest.is_empty() || rest.starts_with('(')) || option.contains(['\n', '\r'])
        {
            return Err(Fault::whole(format!(
                "-D {} is neither NAME nor NAME=VALUE",
                quoted(option)
            )));
        }
        self.line = 0;
        self.define(&format!("{head} {value}"));
        Ok(())
    }

    /// The text, preprocessed. The macros that it defines stay for the next one.
    pub fn run(&mut self, code: &Uncommented) -> Result<String, Fault> {
        self.file(code)?;
        self.finish()
    }

    /// As [`Self::run`], for a file that is taken to be included on this line.
    pub fn run_included(&mut self, path: PathBuf, line: usize) -> Result<String, Fault> {
        self.line = line;
        self.include(path).map_err(|cause| Fault::at(line, cause))?;
        self.finish()
    }

    /// A piece of code, with the macros as they stand now.
    pub fn expanded(&mut self, code: &str) -> Option<String> {
        self.macros.expanded_fully(code).ok()
    }

    fn finish(&mut self) -> Result<String, Fault> {
        self.expand_pending()
            .map_err(|cause| Fault::at(self.out.matches('\n').count() + 1, cause))?;
        Ok(std::mem::take(&mut self.out))
    }

    fn file(&mut self, code: &Uncommented) -> Result<(), Fault> {
        if let Some(line) = code.unclosed {
            return Err(Fault::at(line, "this comment is never closed"));
        }
        let (outer, is_input) = (std::mem::take(&mut self.groups), self.open_files.is_empty());
        let line_end = if is_input { '\n' } else { '\r' };
        let mut lines = (1..).zip(code.text.lines());
        while let Some((number, line)) = lines.next() {
            self.line = if is_input { number } else { self.line };
            if let Some((name, argument)) = directive(line) {
                if matches!(name, "define" | "undef") {
                    let outcome = self.expand_pending();
                    outcome
                        .map_err(|cause| Fault::at(self.out.matches('\n').count() + 1, cause))?;
                }
                let mut argument = argument.trim_end().to_owned();
                while argument.ends_with('\\') {
                    argument.pop();
                    argument += lines.next().map_or("", |(_, line)| line.trim_end());
                    self.pending.push(line_end);
                }
                let outcome = self.directive(name, argument.trim(), number);
                outcome.map_err(|cause| Fault::at(number, cause))?;
            } else if self.is_active() {
                self.open_brackets += line.matches(['{', '[']).count() as isize;
                self.open_brackets -= line.matches(['}', ']']).count() as isize;
                self.pending += line.trim_end().strip_suffix('\\').unwrap_or(line);
            } else {
                self.skip(line, None);
            }
            self.pending.push(line_end);
        }
        match std::mem::replace(&mut self.groups, outer).last() {
            Some(group) => Err(Fault::at(group.line, "this `#if` has no `#endif`")),
            None => Ok(()),
        }
    }

    fn is_active(&self) -> bool {
        self.groups.last().is_none_or(|group| group.active)
    }

    fn expand_pending(&mut self) -> Result<(), String> {
        let pending = std::mem::take(&mut self.pending);
        self.macros.expand(&pending, &mut self.out)
    }

    fn skip(&mut self, line: &str, defined: Option<&str>) {
        let outermost = self.groups.iter().find(|group| !group.active);
        let Some(branch) = outermost
            .and_then(|it| it.skipped)
            .map(|it| &mut self.skipped[it])
        else {
            return;
        };
        branch.defines.extend(defined.map(String::from));
        if !branch.matters && (self.dialect.matters)(line) {
            branch.matters = true;
            let (name, options) = (quoted(&branch.names[0]), branch.names.join(" -D "));
            let option = quoted_name(&format!("-D {options}"));
            let place = self.open_files.last().map_or("this branch".into(), |it| {
                format!("a branch of {}", include::file_name(it))
            });
            self.init.note(
                branch.line,
                format!(
                    "{place} is skipped, as this file does not define {name}; {option} defines it"
                ),
            );
        }
    }

    fn directive(&mut self, name: &str, argument: &str, line: usize) -> Result<(), String> {
        let unopened = || format!("`#{name}` has no `#if`");
        let subject = split_word(argument).0;
        match name {
            "if" | "ifdef" | "ifndef" => {
                if self.groups.len() == MAX_NESTING {
                    return Err(format!("conditions nest more than {MAX_NESTING} deep"));
                }
                let group = Group {
                    line,
                    settled: !self.is_active(),
                    ..Group::default()
                };
                match name {
                    "ifdef" => self.branch(group, &format!("defined {subject}"))?,
                    "ifndef" => self.branch(group, &format!("!defined {subject}"))?,
                    _ => self.branch(group, argument)?,
                }
            }
            "elif" | "else" => {
                let group = self.groups.pop().ok_or_else(unopened)?;
                self.branch(group, if name == "else" { "1" } else { argument })?;
            }
            "endif" => drop(self.groups.pop().ok_or_else(unopened)?),
            _ if !self.is_active() => self.skip(argument, (name == "define").then_some(subject)),
            "define" => self.define(argument),
            "undef" => self.macros.undefine(subject),
            "include" => self.include_named(argument)?,
            "pragma" if argument == "once" => {
                self.read_once.extend(self.open_files.last().cloned())
            }
            "pragma" | "line" | "warning" => {}
            // The line markers in a preprocessor's own output.
            _ if argument.starts_with('"') && name.parse::<u32>().is_ok() => {}
            _ if !self.open_files.is_empty() => {}
            _ => {
                let directive = quoted(&format!("#{name} {argument}"));
                self.init.note(line, format!("{directive} is ignored"));
            }
        }
        Ok(())
    }

    fn define(&mut self, definition: &str) {
        let (name, body) = split_word(definition);
        let has_parameters = body.starts_with('(');
        let expansion = if (self.dialect.keep)(name)
            || (has_parameters && !self.dialect.expands_calls)
        {
            Expansion::Never
        } else if !has_parameters && (self.dialect.named)(name) && self.is_new_constant(name, body)
        {
            self.named.push((self.line, name.into(), body.into()));
            Expansion::InConditions
        } else {
            Expansion::Always
        };
        self.macros.define(definition, expansion);
    }

    fn is_new_constant(&mut self, name: &str, body: &str) -> bool {
        const MAX_NAMED: usize = 1000;
        let is_constant = |body: String| Arithmetic::Unsigned.evaluate(&body, |_| Some(1)).is_ok();
        self.named.len() < MAX_NAMED
            && self.named.iter().all(|it| it.1 != name)
            && self.expanded(body).is_some_and(is_constant)
    }

    fn include_named(&mut self, argument: &str) -> Result<(), String> {
        let argument = match argument.starts_with(is_word) {
            true => self.macros.expanded_fully(argument)?,
            false => argument.to_owned(),
        };
        let name = argument.trim_matches(['"', '<', '>', ' ', ';']);
        if (self.dialect.replaces)(name) {
            return Ok(());
        }
        if let Some(path) = self
            .folders
            .find(name, self.open_files.last().map(AsRef::as_ref))
        {
            return self.include(path);
        }
        // A header at the top holds only definitions, and one that matters is reported where used.
        if self.open_brackets != 0 || name.ends_with(".dtsi") || name.ends_with(".dts") {
            let message = format!(
                "{} was not found beside this file or in a folder given with -I, so it is not read",
                quoted(name)
            );
            self.init.note(self.line, message);
        } else if argument.starts_with('"') && self.open_files.is_empty() {
            self.missing.push(name.into());
        }
        Ok(())
    }

    fn include(&mut self, path: PathBuf) -> Result<(), String> {
        // A file that includes itself, through others, has a guard.
        if self.read_once.contains(&path) || self.open_files.contains(&path) {
            return Ok(());
        }
        let inside = |path: &Path, fault: Fault| {
            let line = fault
                .line
                .map_or(String::new(), |line| format!(", line {line}"));
            format!("in {}{line}: {}", include::file_name(path), fault.cause)
        };
        let code = include::load(&path).map_err(|fault| inside(&path, fault))?;
        self.included_bytes += code.text.len().max(4096);
        if self.open_files.len() == MAX_INCLUDE_DEPTH
            || self.included_bytes > MAX_INCLUDED_MIB << 20
        {
            return Err(format!(
                "includes nest more than {MAX_INCLUDE_DEPTH} deep, or add more than {MAX_INCLUDED_MIB} MiB"
            ));
        }
        if self.open_files.is_empty() {
            self.included.push((self.line, path.clone()));
        }
        self.open_files.push(path.clone());
        let outcome = self.file(&code);
        self.open_files.pop();
        outcome.map_err(|fault| inside(&path, fault))
    }

    fn branch(&mut self, mut group: Group, condition: &str) -> Result<(), String> {
        let mut names = std::mem::take(&mut group.taken_without);
        group.active = false;
        if !group.settled {
            let verdict = condition::judge(condition, &mut self.macros, self.dialect.assumes)?;
            (group.active, group.settled) = (verdict.holds, verdict.holds);
            *(if verdict.holds {
                &mut group.taken_without
            } else {
                &mut names
            }) = verdict.turning;
        }
        group.skipped = (!names.is_empty()).then_some(self.skipped.len());
        if !names.is_empty() {
            self.skipped.push(Skipped {
                line: self.line,
                names,
                defines: Vec::new(),
                matters: false,
            });
        }
        self.groups.push(group);
        Ok(())
    }
}
