//! External tools, the cache, and output folders.
//!
//! This finds Yosys, or installs it, and saves its version. [`Outputs`] puts files in place only
//! once all of them are whole.
//!
//! ```no_run
//! use ddic_tools::{Outputs, Silent, Tool};
//!
//! let yosys = Tool::Yosys.locate(&Silent)?;
//! let version = ddic_tools::run(yosys.command().arg("-V"))?;
//!
//! let outputs = Outputs::new("out")?;
//! outputs.write("version.txt", version)?;
//! outputs.commit()?;
//! # Ok::<(), ddic_tools::ToolError>(())
//! ```

mod cache;
mod compiler;
mod error;
mod located;
mod outputs;
mod process;
mod progress;
#[doc(hidden)]
pub mod survey;
mod tool;
mod version;
mod wheel;

pub use cache::cached;
#[doc(hidden)]
pub use compiler::cxx_compiler;
pub use error::ToolError;
pub use located::Located;
pub use outputs::Outputs;
pub use process::run;
pub use progress::{Progress, Silent};
pub use tool::Tool;
