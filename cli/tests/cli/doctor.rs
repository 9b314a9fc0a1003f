//! `ddic doctor`, among stand-in programs.

use std::process::Command;

use crate::support::{Desk, Ran};

const COMPILER: (&str, &str) = ("c++", "echo 'g++ 14.1'");
const PYTHON: (&str, &str) = ("python3", "echo Python 3.12.1");
const NEXTPNR: &str = "echo 'Next Generation Place and Route (Version 0.9)' >&2";

/// A desk whose `bin` is all of `PATH`, and holds only these scripts.
fn machine(scripts: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("bin")).unwrap();
    for (name, body) in scripts {
        // A child writes it: a file that this process had open could be busy when it is run.
        let write = r#"printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#;
        let path = desk.path("bin").join(name);
        ddic_tools::run(Command::new("sh").args(["-c", write]).arg(path).arg(body)).unwrap();
    }
    desk
}

fn run(desk: &Desk, arguments: &str, variables: &[(&str, &str)]) -> Ran {
    desk.run_with(arguments, |command| {
        command
            .env_clear()
            .env("PATH", desk.path("bin"))
            .env("DDIC_CACHE", "cache")
            .envs(variables.iter().copied());
    })
}

/// The phrases are matched with the desk as `.`, and one space for any run of white space.
#[track_caller]
fn expect(desk: &Desk, variables: &[(&str, &str)], status: i32, phrases: &[&str]) {
    let ran = run(desk, "doctor", variables);
    let said = ran.stdout.replace(desk.path("").to_str().unwrap(), "./");
    let words = said.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(ran.status, status, "{said}{}", ran.stderr);
    for phrase in phrases {
        assert!(words.contains(phrase), "no {phrase:?} in:\n{said}");
    }
}

#[test]
fn a_compiler_and_python_are_enough_and_nothing_is_installed() {
    let desk = machine(&[COMPILER, PYTHON, ("yosys", "echo Yosys 0.9")]);
    let phrases = [
        "ok C++20 compiler g++ 14.1 on PATH: ./bin/c++",
        "later verilator ddic installs verilator==",
        "later yosys",
        "passed over: ./bin/yosys is older than 0.50",
        "absent openFPGALoader",
        "ok Python Python 3.12.1",
        "ok cache ./cache, writable",
        "Ready",
    ];
    expect(&desk, &[], 0, &phrases);
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 1);
}

#[test]
fn a_bare_machine_is_told_what_to_get() {
    let phrases = [
        "missing C++20 compiler",
        "apt install g++",
        "without Python fix: mend that, or set NEXTPNR_ICE40",
        "missing Python python3 is not on PATH fix:",
        "Missing: C++20 compiler, verilator, yosys,",
    ];
    expect(&machine(&[]), &[], 1, &phrases);
}

#[test]
fn with_all_its_own_tools_a_machine_needs_no_python() {
    let desk = machine(&[
        ("clang++", "echo clang version 19"),
        ("verilator", "echo Verilator 5.020"),
        ("my-yosys", r"printf 'Yosys 0.60 \033[2J'"),
        ("nextpnr-ecp5", NEXTPNR),
        ("nextpnr-ice40", NEXTPNR),
        ("ecppack", "echo Project Trellis ecppack Version 1.4"),
        ("icepack", "echo called as iceunpack; exit 1"),
        ("openFPGALoader", "echo openFPGALoader v0.12.0"),
    ]);
    let phrases = [
        "clang version 19 named by CXX: ./bin/clang++",
        "ok verilator Verilator 5.020 on PATH: ./bin/verilator",
        r"ok yosys Yosys 0.60 \u{1b}[2J named by YOSYS: ./bin/my-yosys",
        "ok icepack on PATH",
        "ok openFPGALoader openFPGALoader v0.12.0 on PATH",
        "absent Python",
    ];
    expect(
        &desk,
        &[("CXX", "clang++"), ("YOSYS", "my-yosys")],
        0,
        &phrases,
    );
}

#[test]
fn what_is_there_but_cannot_work_is_missing() {
    let old = r#"case "$*" in *c++20*) echo unknown standard >&2; exit 1;; esac; echo g++ 7"#;
    let phrases = [
        "missing C++20 compiler it cannot compile C++20",
        "unknown standard",
    ];
    expect(&machine(&[("c++", old), PYTHON]), &[], 1, &phrases);

    let desk = machine(&[
        COMPILER,
        ("python3", "echo No module named ensurepip >&2; exit 1"),
    ]);
    expect(
        &desk,
        &[],
        1,
        &["missing Python Python's venv module does not work"],
    );

    let desk = machine(&[COMPILER, PYTHON]);
    let phrases = [
        "missing yosys YOSYS is set to \"absent\"",
        "Missing: yosys.",
    ];
    expect(&desk, &[("YOSYS", "absent")], 1, &phrases);
    desk.write("file", "");
    let phrases = [
        "missing cache cannot write to the cache at ./file/cache",
        "without a cache",
    ];
    expect(&desk, &[("DDIC_CACHE", "file/cache")], 1, &phrases);
}

#[test]
fn a_tool_that_a_run_installed_is_found_in_the_cache_until_it_is_damaged() {
    // Its environment has a pip that succeeds, and a Verilator that does nothing.
    let python = r#"[ "$2" = venv ] || exit 0
        PATH=/bin:/usr/bin; tools="$3/lib/python3/site-packages/verilator/bin"
        mkdir -p "$3/bin" "$tools"; ln -s "$0" "$3/bin/python"; ln -s "$0" "$tools/verilator_bin""#;
    let desk = machine(&[COMPILER, ("python3", python)]);
    expect(&desk, &[], 0, &["later verilator"]);
    let ran = run(&desk, "sim --size 8x8", &[]);
    assert!(
        ran.stderr.contains("Installing verilator=="),
        "{}",
        ran.stderr
    );
    expect(
        &desk,
        &[],
        0,
        &["ok verilator", "in the cache: ./cache/tools/"],
    );

    let said = run(&desk, "doctor", &[]).stdout;
    let program = said
        .lines()
        .find_map(|line| line.split_once("in the cache: "));
    std::fs::remove_file(program.unwrap().1).unwrap();
    expect(&desk, &[], 1, &["missing verilator", "delete that folder"]);
}

#[test]
fn it_agrees_with_flash_on_a_programmer_that_is_not_there() {
    let desk = machine(&[COMPILER, PYTHON, ("openFPGALoader", "echo v1")]);
    let variables = [("OPENFPGALOADER", "absent")];
    let cause = "OPENFPGALOADER is set to \"absent\", but there is no such program";
    expect(&desk, &variables, 0, &["absent openFPGALoader", cause]);
    let ran = run(&desk, "build --board ulx3s --flash", &variables);
    assert!(ran.stderr.contains(cause), "{}", ran.stderr);
}
