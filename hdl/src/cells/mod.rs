//! Memories, queues, delays and clock crossings.

mod async_fifo;
mod commit_queue;
mod crossing;
mod delay;
mod edges;
mod i2c_target;
mod lookup;
mod ram;
mod rom;
mod steady_word;
mod stream_crossing;
mod timer;
mod word_sync;

pub use async_fifo::AsyncFifo;
pub use commit_queue::CommitQueue;
pub use crossing::{LevelCrossing, PulseCrossing};
pub use delay::Delay;
pub use edges::{EdgeCounter, EdgeFlag};
pub use i2c_target::I2cTarget;
pub use lookup::Lookup;
pub use ram::Ram;
pub use rom::Rom;
pub use steady_word::SteadyWord;
pub use stream_crossing::StreamCrossing;
pub use timer::Timer;
pub use word_sync::WordSync;
