//! Tests that the workspace keeps to the layout in `docs/architecture.md`, and that the manual
//! holds together.
//!
//! They only read source files, so `cargo test -p ddic-layout` builds no other crate of ddic's.

#![cfg(test)]

mod cycles;
mod keys;
mod manual;
mod modules;
mod order;
mod workspace;
