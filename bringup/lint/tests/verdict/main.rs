//! The rules, the comparison of two inputs, and the account of what was judged.

mod cases;
mod diff;
mod judged;
mod link_errors;
mod port;
mod restrictions;
mod rules;
mod support;
mod unknown_chip;
