//! The C and Python faces, on the library that cargo built for these tests.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::Rgb;

use crate::support::folder;

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn library() -> PathBuf {
    let name = format!("{DLL_PREFIX}ddic_live{DLL_SUFFIX}");
    std::env::current_exe().unwrap().with_file_name(name)
}

/// Returns what it printed.
#[track_caller]
fn succeed(command: &mut Command, folder: impl AsRef<Path>) -> String {
    let output = command.current_dir(folder).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{command:?}\n{printed}");
    printed
}

fn compile_and_run(compiler: &str, language: &[&str], file: &str, folder: &Path) -> String {
    let mut compile = Command::new(compiler);
    compile.args([
        "-g",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-pedantic",
        "-o",
        "program",
        "-I",
    ]);
    compile
        .arg(source("include"))
        .args(language)
        .arg(source(file));
    succeed(compile.args(["-x", "none"]).arg(library()), folder);
    succeed(&mut Command::new(folder.join("program")), folder)
}

#[test]
fn the_manual_shows_the_rust_example_as_it_is() {
    let read = |path| fs::read_to_string(source(path)).unwrap();
    let tutorial = read("../docs/tutorials/screenshot-test.md");
    assert!(tutorial.contains(&read("../examples/live/screenshot.rs")));
}

#[test]
fn every_function_works_from_c_and_cpp() {
    for (compiler, language) in [("cc", &["-std=c99"][..]), ("c++", &["-x", "c++"])] {
        let printed = compile_and_run(compiler, language, "tests/c/functions.c", folder().path());
        assert!(printed.starts_with("PASS\n"), "{printed}");
    }
}

#[test]
fn the_c_example_reads_the_id_and_draws() {
    let folder = folder();
    let printed = compile_and_run("cc", &[], "../examples/live/screenshot.c", folder.path());
    assert!(printed.contains("ID 98 51 01"), "{printed}");
    let frame = image::open(folder.path().join("out/frame.png"))
        .unwrap()
        .into_rgb8();
    // The glass has six bits: EFh is 3Bh.
    assert_eq!(
        [frame[(0, 0)], frame[(239, 319)]],
        [Rgb([0; 3]), Rgb([0xef, 0, 0xff])]
    );
}

/// Runs Python with the package as a wheel would lay it out.
fn python(program: impl AsRef<Path>, arguments: &[PathBuf]) {
    let folder = folder();
    let package = folder.path().join("ddic_live");
    fs::create_dir(&package).unwrap();
    let files = fs::read_dir(source("python/ddic_live")).unwrap();
    for file in files.map(|it| it.unwrap().path()).chain([library()]) {
        symlink(&file, package.join(file.file_name().unwrap())).unwrap();
    }
    let mut command = Command::new(program.as_ref());
    command
        .arg("-B")
        .args(arguments)
        .env("PYTHONPATH", folder.path());
    print!("{}", succeed(&mut command, &folder));
}

#[test]
fn pythons_stand_ins_work() {
    python("python3", &[source("tests/python/stand_ins.py")]);
}

#[test]
#[ignore = "installs its clients, and compiles two designs"]
fn pythons_real_clients_and_its_example_draw() {
    let (here, venv) = (
        source("tests/python"),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("live-clients"),
    );
    succeed(
        Command::new("python3").args(["-m", "venv"]).arg(&venv),
        &here,
    );
    succeed(
        Command::new(venv.join("bin/pip")).args(["install", "-r", "requirements.txt"]),
        &here,
    );
    for script in ["tests/python/clients.py", "../examples/live/screenshot.py"] {
        python(venv.join("bin/python"), &[source(script)]);
    }
}
