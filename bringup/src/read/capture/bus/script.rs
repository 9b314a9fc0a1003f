use ddic_protocol::{Action, DataType, Packet, Profile, Speed, Step};

use super::{Transfer, What};
use crate::read::capture::pauses::Pauses;

/// Transfers as the steps of a script, with the pauses between them.
#[derive(Default)]
pub struct Script {
    pub steps: Vec<Step>,
    pauses: Pauses,
}

impl Script {
    pub fn push(&mut self, profile: &Profile, transfer: Transfer) {
        let Transfer {
            start_ps,
            end_ps,
            line,
            what,
        } = transfer;
        let send = |data_type: DataType, payload: &[u8]| {
            Action::Send(
                Speed::Lp,
                Packet::new(data_type.0, payload).expect("it is short"),
            )
        };
        let actions = match what {
            What::Frame => return,
            What::Reset(Some(low)) if low / 1_000_000 < u64::from(profile.reset.pulse_us) => return,
            What::Reset(_) => vec![Action::Reset],
            What::Write(bytes) => vec![Action::Send(
                Speed::Lp,
                Packet::command(bytes[0], &bytes[1..]),
            )],
            What::Read(opcode) => vec![send(DataType::DCS_READ, &[opcode]), Action::Turnaround],
        };
        self.steps.extend(
            self.pauses
                .before(start_ps, end_ps)
                .map(|wait| Step::new(wait, line)),
        );
        self.steps
            .extend(actions.into_iter().map(|action| Step::new(action, line)));
    }
}
