//! `cc` runs when a model is first needed, and has to be told the target then.

fn main() {
    let target = std::env::var("TARGET").expect("cargo sets TARGET");
    println!("cargo::rustc-env=DDIC_TARGET={target}");
    println!("cargo::rerun-if-changed=build.rs");
}
