use std::io::{IsTerminal, Write};
use std::time::Duration;

use ddic_tools::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Progress on standard error: a bar on a terminal, and a line for each stage elsewhere.
pub struct Display {
    bar: Option<ProgressBar>,
}

impl Display {
    pub fn new() -> Self {
        let bar = std::io::stderr()
            .is_terminal()
            .then(|| ProgressBar::no_length().with_finish(ProgressFinish::AndClear));
        Self { bar }
    }

    /// Takes the bar away, for a command that goes on but has no more to show.
    pub fn finish(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are fixed")
}

impl Progress for Display {
    fn stage(&self, name: &str) {
        let Some(bar) = &self.bar else {
            return self.notice(name);
        };
        bar.unset_length();
        bar.set_style(style("{spinner} {msg} ({elapsed})"));
        bar.set_message(name.to_owned());
        bar.enable_steady_tick(Duration::from_millis(100));
    }

    fn advance(&self, done: u64, total: u64) {
        let Some(bar) = &self.bar else { return };
        if bar.length() != Some(total) {
            bar.set_length(total);
            bar.set_style(style("{spinner} {msg} {bar:30} {percent}% ({elapsed})"));
        }
        bar.set_position(done);
    }

    fn notice(&self, text: &str) {
        // It may quote a user's file.
        let text = text
            .lines()
            .map(crate::summary::harmless)
            .collect::<Vec<_>>()
            .join("\n");
        match &self.bar {
            Some(bar) => bar.println(text),
            // A closed pipe is no reason to lose the run.
            None => drop(writeln!(std::io::stderr(), "{text}")),
        }
    }
}
