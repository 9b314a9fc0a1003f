use ddic_constraints::BoardError;
use ddic_hdl::ConfigError;
use ddic_tools::ToolError;

/// Why there is no bitstream. Missed timing is not an error: the report tells of it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The board is unknown, or its file is wrong.
    #[error(transparent)]
    Board(#[from] BoardError),
    /// The board or the chip cannot do what was asked.
    #[error("{0}")]
    Refused(String),
    /// The core cannot be generated.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// A tool or a file failed.
    #[error(transparent)]
    Tool(#[from] ToolError),
}
