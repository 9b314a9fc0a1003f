use ddic_live::{Mode, Panel, Speed};
use embedded_hal::delay::DelayNs;

use crate::support::*;

fn awake(panel: Panel) -> Panel {
    panel.link().write(Speed::Lp, 0x11, &[]).unwrap();
    panel.delay().delay_ms(120);
    panel.link().write(Speed::Lp, 0x29, &[]).unwrap();
    panel
}

#[test]
fn reads_and_memory_writes_reach_the_hardware() {
    let panel = awake(Panel::dsi("jd9852").unwrap());
    let (mut link, mut answer) = (panel.link(), [0; 3]);
    assert_eq!(
        (link.read(0x04, &mut answer).unwrap(), answer),
        (3, JD9852_ID)
    );
    assert_eq!(
        (link.read(0x0a, &mut answer).unwrap(), answer[0]),
        (1, 0x9c)
    );
    assert_eq!(link.receive(&mut answer).unwrap(), 0, "nothing was asked");

    let rows = noise(240, 2);
    link.write(Speed::Lp, 0x3a, &[0x66]).unwrap();
    link.write(Speed::Hs, 0x2c, &rows).unwrap();
    assert!(panel.picture().unwrap().starts_with(&rows));
    assert_eq!(faults(&finish_and_replay(&panel)), [""; 0]);
}

#[test]
fn video_is_shown_and_replayed() {
    let panel = awake(Panel::builder("generic").size(48, 16).open().unwrap());
    let (mut link, picture) = (panel.link(), noise(48, 16));
    let mut timing = link.usual_video().unwrap();
    link.video(&picture, &timing).unwrap();
    link.video(&picture, &timing).unwrap();
    assert!(panel.picture().unwrap() == picture);
    assert!(!finish_and_replay(&panel).has_errors());

    timing.mode = Mode::Command;
    assert!(link.video(&picture, &timing).is_err());
}

#[test]
fn an_error_that_the_hardware_counts_names_its_call() {
    let panel = awake(Panel::dsi("jd9852").unwrap());
    let (sent, line) = (panel.link().send(Speed::Lp, 0x45, &[0x28]), line!());
    sent.unwrap();
    panel.link().write(Speed::Lp, 0x00, &[]).unwrap();
    let report = finish_and_replay(&panel);
    assert_eq!(report.link_errors, [("virtual_channel", 1)].into());
    let found = report.findings.iter().find(|it| it.rule == "link-error");
    assert!(found.unwrap().callers[0].ends_with(&format!("dsi.rs:{line}")));
}
