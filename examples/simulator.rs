//! The simulator as a library: a test plays the host, and the generated Verilog is a JD9852.

use std::error::Error;

use ddic_hdl::Config;
use ddic_protocol::{Packet, PixelFormat, Profile, Speed, dcs};
use ddic_sim::{Bench, Host, Link, MS, Model, Reply, Wiring};
use ddic_tools::Silent;
use image::{Rgb, RgbImage};

const DCS_READ: u8 = 0x06;
const POWER_MODE: u8 = 0x0a;

/// The code under test. Put your own driver's sequence here.
fn power_on(host: &mut Host) {
    host.reset();
    host.idle(120 * MS);
    host.send(Speed::Lp, &Packet::command(dcs::SLEEP_OUT, &[]));
    host.idle(120 * MS);
    host.send(Speed::Lp, &Packet::command(dcs::DISPLAY_ON, &[]));
}

#[test]
fn the_sequence_lights_the_panel() -> Result<(), Box<dyn Error>> {
    let profile = Profile::built_in("jd9852").ok_or("no such profile")?;
    let mut config = Config::new(&profile);
    // The same hardware as `ddic sim` runs, so the two share one compiled model.
    config.add_simulated_backlight();
    let model = Model::load(&config, &Silent)?;
    let bench = Bench::new(&model, Wiring::straight(&profile, 1));
    let mut host = Host::new(bench, Link::new(1, 500));

    power_on(&mut host);

    // A one-byte reply, with its ECC. 9Ch is booster on, awake, normal mode and display on.
    host.send(Speed::Lp, &Packet::new(DCS_READ, [POWER_MODE])?);
    assert_eq!(
        host.turnaround(),
        [Reply::Packet(vec![0x21, 0x9c, 0x00, 0x1e])]
    );

    // This glass has six bits a channel, which carry black and full colours exactly.
    let level = |lit| if lit { 0xff } else { 0x00 };
    let picture = RgbImage::from_fn(240, 320, |x, y| Rgb([x < 80, y < 100, x > y].map(level)));
    host.write_picture(&picture, PixelFormat::Rgb666, &Silent);

    let outcome = host.bench().look();
    assert!(outcome.link_errors.is_empty(), "{:?}", outcome.link_errors);
    assert!(outcome.frame == picture, "the glass shows another picture");
    Ok(())
}
