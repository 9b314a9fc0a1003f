//! The ST7102's touch port, by section 5.14 of its datasheet.

mod host;

use ddic_sim::{NS, US};
use host::{Drive, Host, Sense};

#[test]
fn spi_writes_consecutive_registers_or_ram_by_the_id_bit() {
    let mut host = Host::new();
    assert_eq!(host.spi(&[0x0123, 0xa55a, 0x0001]), [0; 3]);
    host.spi(&[0xbfff, 0x8001, 0x7ffe]);
    assert_eq!(
        host.accesses(),
        [
            "write reg 0123 11 a55a",
            "write reg 0124 11 0001",
            "write ram 3fff 11 8001",
            "write ram 0000 11 7ffe",
        ]
    );
}

#[test]
fn spi_reads_come_in_the_third_word_in_every_mode_at_16_mhz() {
    let mut host = Host::new();
    let mut random = fastrand::Rng::with_seed(7);
    for mode in 0..4 {
        host.spi_mode = mode;
        let [a, b, c, d] = [(); 4].map(|()| random.u16(..));
        host.spi(&[0x0040, a, b, 0xffff]);
        host.spi(&[0x8040, c, d]);
        assert_eq!(host.spi(&[0x4040, 0xffff, 0xffff, 0]), [0, 0, a, b]);
        // The bench's header is C35Ah.
        assert_eq!(host.spi(&[0xc040, 0, 0, 0]), [0, 0xc35a, c, d]);
        assert!(!host.is_high(Sense::MisoDrive));
    }
}

#[test]
fn an_spi_word_cut_short_is_dropped_and_the_next_transfer_starts_afresh() {
    let mut host = Host::new();
    for bits in [1, 8, 15] {
        host.select();
        host.shift(0x0005, 16);
        host.shift(0xffff, bits);
        assert!(host.is_high(Sense::Active) && host.is_high(Sense::MisoDrive));
        host.deselect();
        // Another chip's traffic.
        host.shift(0xffff, 16);
        host.spi(&[0x0006, 0x1234]);
        assert_eq!(host.accesses(), ["write reg 0006 11 1234"]);
    }
}

#[test]
fn a_memory_has_fourteen_spi_clocks_and_a_slower_one_is_reported() {
    let mut host = Host::new();
    host.memory_delay = 87;
    host.spi(&[0x0000, 0x1111, 0x2222]);
    host.wait(US);
    assert_eq!(host.spi(&[0x4000, 0, 0, 0])[2..], [0x1111, 0x2222]);
    assert!(!host.wait(US).accesses().contains(&"late".to_owned()));
    host.memory_delay = 120;
    for words in [[0x4000, 0, 0], [0x0000, 1, 2]] {
        host.spi(&words);
        assert!(host.wait(2 * US).accesses().contains(&"late".to_owned()));
    }
}

#[test]
fn an_spi_transfer_that_starts_while_the_last_ones_write_waits_is_reported() {
    let mut host = Host::new();
    host.memory_delay = 130;
    host.spi(&[0x0000, 0x1111]);
    host.spi(&[0x4000]);
    assert!(host.accesses().contains(&"late".to_owned()));
}

#[test]
fn i2c_reaches_the_same_words_a_byte_at_a_time() {
    for bad_wires in [false, true] {
        let mut host = Host::new();
        host.bad_wires = bad_wires;
        host.i2c_write(&[0x01, 0x11, 0x81, 0x7e, 0xff]);
        host.i2c_write(&[0x80, 0x02, 0x42]);
        assert_eq!(
            host.accesses(),
            [
                "write reg 0088 01 8181",
                "write reg 0089 10 7e7e",
                "write reg 0089 01 ffff",
                "write ram 0001 10 4242",
            ]
        );
        assert_eq!(host.i2c_read(Some(0x0110), 3), [0x00, 0x81, 0x7e]);
        assert_eq!(host.i2c_read(None, 1), [0xff]);
        assert_eq!(host.accesses().len(), 4, "nothing is read ahead");
        assert_eq!(host.spi(&[0x4088, 0, 0, 0])[2..], [0x0081, 0x7eff]);
        assert_eq!(host.stretched, 0);
    }
}

#[test]
fn i2c_leaves_another_address_alone() {
    let mut host = Host::new();
    host.memory_delay = 1000;
    for address in [0x54, 0x15, 0x00] {
        assert!(!host.start(address, false));
        // AAh is also what our own address looks like.
        assert!([0xaa, 0x00, 0x00, 0x01].iter().all(|&it| !host.write(it)));
        host.stop();
    }
    assert_eq!((host.accesses().len(), host.stretched), (0, 0));
}

#[test]
fn i2c_stretches_the_clock_for_a_slow_memory() {
    let mut host = Host::new();
    host.memory_delay = 3000;
    host.i2c_write(&[0x00, 0x00, 0x12, 0xb4]);
    assert_eq!(host.i2c_read(Some(0), 2), [0x12, 0xb4]);
    assert!(host.stretched > 4 * 25 * US);
}

#[test]
fn the_interrupt_is_low_from_new_data_until_the_host_starts_to_read() {
    let mut host = Host::new();
    let announce = |host: &mut Host| {
        host.set(Drive::NewData, true).wait(10 * NS);
        host.set(Drive::NewData, false).wait(20 * NS);
    };
    assert!(host.is_high(Sense::Int));
    announce(&mut host);
    host.i2c_write(&[0x00, 0x10, 0x01]);
    assert!(!host.is_high(Sense::Int));
    host.i2c_read(Some(0x0010), 1);
    assert!(host.is_high(Sense::Int));

    // The rest of a read that began before the data came does not release it.
    host.select();
    host.shift(0x4000, 16);
    host.shift(0, 16);
    announce(&mut host);
    host.shift(0, 16);
    host.deselect();
    assert!(!host.is_high(Sense::Int));
    host.spi(&[0x4000, 0, 0]);
    assert!(host.is_high(Sense::Int));
}

#[test]
fn a_reset_frees_the_wires_and_drops_the_transfer() {
    let mut host = Host::new();
    let reset = |host: &mut Host| {
        host.set(Drive::Resx, false).wait(US);
        host.set(Drive::Resx, true).wait(US);
    };
    host.start(0x55, true);
    assert!(!host.is_high(Sense::Sda));
    reset(&mut host);
    assert!(host.is_high(Sense::Sda));

    host.select();
    host.shift(0x0001, 16);
    reset(&mut host);
    host.accesses();
    host.shift(0x0002, 16);
    host.shift(0x0003, 16);
    host.deselect();
    host.spi(&[0x0004, 0x0005]);
    assert_eq!(host.accesses(), ["write reg 0004 11 0005"]);
}
