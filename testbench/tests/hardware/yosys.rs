//! Giving generated Verilog to Yosys, as it is or with a bug planted in it.

use ddic_tools::{Silent, Tool, run};
use tempfile::TempDir;

/// A bug: in the one module whose name ends with `module`, `old` becomes `new`.
#[derive(Debug, Clone, Copy)]
pub struct Plant {
    pub module: &'static str,
    pub old: &'static str,
    pub new: &'static str,
}

impl Plant {
    /// Panics unless there is exactly one place to change.
    pub fn sown_in(self, verilog: &str) -> String {
        let mut places = 0;
        let sow = |(name, text): (&str, &str)| {
            if !name.ends_with(self.module) {
                return text.to_owned();
            }
            places += text.matches(self.old).count();
            text.replace(self.old, self.new)
        };
        let planted = modules(verilog).map(sow).collect();
        assert_eq!(places, 1, "{self:?} must fit one place");
        planted
    }
}

/// Each module's name and text.
pub fn modules(verilog: &str) -> impl Iterator<Item = (&str, &str)> {
    let starts = verilog.match_indices("\nmodule ").map(|(start, _)| start);
    let bounds = Vec::from_iter(starts.chain([verilog.len()]));
    (1..bounds.len()).map(move |next| {
        let text = &verilog[bounds[next - 1]..bounds[next]];
        (text.split([' ', '(']).nth(1).unwrap(), text)
    })
}

/// A folder that holds `design.v`. The WebAssembly tools cannot see the system's temporary folder.
pub fn folder_with(verilog: &str) -> TempDir {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    std::fs::write(folder.path().join("design.v"), verilog).unwrap();
    folder
}

/// Runs a script in the folder, and returns the file `result` that it writes.
pub fn result_of(script: &str, folder: &TempDir) -> String {
    let mut yosys = Tool::Yosys.locate(&Silent).unwrap().command();
    run(yosys.args(["-q", "-p", script]).current_dir(folder))
        .unwrap_or_else(|error| panic!("{error}"));
    std::fs::read_to_string(folder.path().join("result")).unwrap()
}

#[test]
#[should_panic(expected = "must fit one place")]
fn a_plant_that_changes_nothing_is_an_error() {
    let plant = Plant {
        module: "$b",
        old: "x = y",
        new: "x = 0",
    };
    plant.sown_in("\nmodule top$a(x);\nx = y;\nendmodule\nmodule top$b(x);\nendmodule");
}
