//! Makes a failing case as small and as plain as it can be and still fail.

use std::ops::Range;

use ddic_protocol::{Action, Speed};
use ddic_testbench::reference::wire;

use super::case::Case;

pub fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    loop {
        let before = case.clone();
        let mut attempt = |change: &dyn Fn(&mut Case)| {
            let mut smaller = case.clone();
            change(&mut smaller);
            let is_better = smaller != case && fails(&smaller);
            if is_better {
                case = smaller;
            }
            case.steps.len()
        };
        let mut steps = attempt(&|_| {});
        let mut run = steps.next_power_of_two();
        while run > 0 {
            for start in (0..steps).step_by(run).rev() {
                steps = attempt(&|case| remove(&mut case.steps, start..start + run));
            }
            run /= 2;
        }
        for step in 0..steps {
            for packet in (0..MOST_PACKETS).rev() {
                attempt(&|case| remove_packet(&mut case.steps[step].action, packet));
            }
            attempt(&|case| {
                if let Action::Raw(speed, _) = &mut case.steps[step].action {
                    *speed = Speed::Lp;
                }
            });
        }
        attempt(&|case| case.setup.noise = false);
        attempt(&|case| case.setup.skew_ui = [0; 4]);
        attempt(&|case| case.setup.port_skew_ns = 0);
        attempt(&|case| case.setup.continuous_clock = false);
        attempt(&|case| case.setup.core_hz = case.setup.model().config().core_hz);
        if case == before {
            return case;
        }
    }
}

/// Longer transmissions are video, which is judged only whole.
const MOST_PACKETS: usize = 12;

fn remove<T>(items: &mut Vec<T>, range: Range<usize>) {
    items.drain(range.start.min(items.len())..range.end.min(items.len()));
}

fn remove_packet(action: &mut Action, number: usize) {
    let Action::Raw(_, bytes) = action else {
        return;
    };
    let takes = wire::Takes {
        rare_types: true,
        ..Default::default()
    };
    let packets = wire::decode(bytes, takes);
    if number < packets.len() && packets.len() > 1 {
        let start: usize = packets[..number].iter().map(|packet| packet.length).sum();
        remove(bytes, start..start + packets[number].length);
    }
}
