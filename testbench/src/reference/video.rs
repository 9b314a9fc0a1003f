//! Gathers video packets into a frame. Only whole frames with whole lines are judged.

use ddic_protocol::Size;

use super::pixels::{self, Widening};
use super::{Rgb, Undefined};

#[derive(Clone, Default)]
pub struct Frame {
    rows: Vec<Vec<Rgb>>,
    /// The present line's data type and payloads.
    line: Option<(u8, Vec<u8>)>,
}

impl Frame {
    pub fn add(&mut self, kind: u8, payload: &[u8]) -> Result<(), Undefined> {
        let (line_kind, bytes) = self.line.get_or_insert((kind, Vec::new()));
        bytes.extend(payload);
        match *line_kind == kind {
            true => Ok(()),
            false => Err(Undefined("two formats in one line")),
        }
    }

    pub fn end_line(&mut self, fill: Widening, depth: u8) {
        if let Some((kind, bytes)) = self.line.take() {
            let row = pixels::of_video(kind, &bytes, fill).into_iter();
            self.rows
                .push(row.map(|rgb| Widening::at_depth(rgb, depth)).collect());
        }
    }

    pub fn whole(self, size: Size) -> Result<Vec<Rgb>, Undefined> {
        let fits = |row: &Vec<Rgb>| row.len() == size.width as usize;
        match self.line.is_none()
            && self.rows.len() == size.height as usize
            && self.rows.iter().all(fits)
        {
            true => Ok(self.rows.concat()),
            false => Err(Undefined("video that is not the size of the glass")),
        }
    }
}
