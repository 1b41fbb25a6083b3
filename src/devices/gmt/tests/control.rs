//! Reads, writes, scans, clocks, memories and the configuration.

use super::*;
use crate::devices::clock::ClockSetting;
use crate::devices::gmt::control::as_identity;
use crate::link::Parity;
use crate::modbus::Exception;

#[test]
fn a_write_that_did_not_happen_is_never_reported_as_done() {
    sweep(&[(1, 9)], |bench, case| {
        // The board has four outputs, so its answer is a refusal, which an echo would hide.
        assert!(bench.write(Table::Coils, 0x1005, &[1]).is_err(), "{case}");
        let written = bench.write(Table::Holding, 0x2000, &[77]);
        assert!(written.is_err() || bench.board(0).pwm == 77, "{case}");
        assert!(
            bench.rig().device.requests.iter().filter(|(_, message)| message[1] == 6).count() <= 1,
            "{case}"
        );
        let clicked = bench.run(|master| set_signal(master, slave(1), Signal::Output(2), 1));
        assert!(
            (clicked == Ok(1) && bench.board(0).outputs[1]) || (clicked.is_err() && case.contains("15s")),
            "{case}: {clicked:?}"
        );
    });
    let mut bench = Bench::with(&[]);
    bench.rig().device.echoes = true;
    assert_eq!(
        bench.run(|master| set_signal(master, slave(1), Signal::Pwm, 1)),
        Err(ModbusError::NoReply(slave(1)).into())
    );
}

#[test]
fn a_long_read_is_exact_after_any_fault() {
    sweep(&[(1, 9)], |bench, case| {
        let read = bench.run(|master| master.read(slave(1), Block::of(Table::Holding, 0x4800, 50)));
        assert!(
            read == Ok((30_000..30_050).collect()) || (read.is_err() && case.contains("15s")),
            "{case}: {read:?}"
        );
    });
}

#[test]
fn a_long_write_that_is_refused_half_way_says_how_far_it_got() {
    let outcome = Bench::with(&[(1, 9)]).write(Table::Holding, 0x4000 + 110, &[5; 12]);
    let refusal = ModbusError::Exception(slave(1), Exception::BAD_ADDRESS);
    assert_eq!(outcome, Err(ModbusError::Partly(7, Box::new(refusal)).into()));
}

#[test]
fn a_scan_finds_quick_slow_and_foreign_slaves() {
    let mut bench = Bench::with(&[(3, 0), (128, HAC2), (200, 9), (247, 77)]);
    for (index, delay) in [(1, 250), (3, 400)] {
        let board = &mut bench.rig().device.boards[index];
        board.stored[1] = delay;
        board.power_cycle();
    }
    bench.rig().device.boards[2].code = 4242;
    let all: Vec<Slave> = Slave::all().collect();
    let found = bench.run(|master| scan(master, &all, SCAN_WAIT, &mut |_, _| {})).unwrap();
    let found: Vec<_> = found
        .iter()
        .map(|(slave, identity)| (slave.number(), identity.model.map(|model| model.name)))
        .collect();
    assert_eq!(found, [(3, Some("GMT 932")), (128, Some("GMT HAC2")), (200, None), (247, Some("GMT AC2"))]);
    assert!(bench.elapsed() < Duration::from_secs(33), "{:?}", bench.elapsed());
    assert_eq!(Identity::of(slave(1), &[0; 6]).model, None);
}

#[test]
fn the_clock_follows_the_manual_s_order_and_says_when_it_looks_swapped() {
    let mut bench = Bench::with(&[(1, 9), (2, 0)]);
    let time = "28/02/2027 21:45:07".parse().unwrap();
    assert_eq!(
        bench.run(|master| set_clock(master, slave(1), ClockSetting::To(time))).unwrap().reading.device,
        Some(time.0)
    );
    assert_eq!(bench.board(0).clock.unwrap().0, [7, 21, 45, 28, 2, 27, 0]);
    bench.rig().device.boards[0].clock = Some(([7, 45, 21, 28, 2, 27, 0], Moment::default()));
    let clock = bench.run(|master| read_clock(master, slave(1))).unwrap();
    assert!(clock.looks_swapped && clock.reading.device.is_none());
    assert_eq!(bench.run(|master| read_clock(master, slave(2))), Err(GmtError::NoClock(slave(2))));

    bench.rig().device.boards[0].clock = Some(([59, 23, 59, 31, 12, 26, 4], bench.clock.now()));
    bench.clock.sleep(Duration::from_millis(960));
    let clock = bench.run(|master| read_clock(master, slave(1))).unwrap();
    assert_eq!(clock.reading.device, Some(jiff::civil::datetime(2027, 1, 1, 0, 0, 0, 0)));
}

#[test]
fn a_memory_is_read_to_its_real_end_and_only_changes_are_written() {
    for words in [1, 113, 119, 120, 121, 239, 240] {
        let mut bench = Bench::with(&[(1, 9)]);
        bench.rig().device.boards[0].sram = (0..words).collect();
        let read = bench.run(|master| read_memory(master, slave(1), Memory::Sram, 240, &mut |_| {})).unwrap();
        assert_eq!(read, (0x4000..).zip(0..words).collect());
    }
    let mut bench = Bench::with(&[(1, 9)]);
    let changes: Words = (0x4800..0x480A).chain([0x4900]).zip(1..).collect();
    bench.run(|master| write_memory(master, slave(1), &changes, &mut |_| {})).unwrap();
    let eeprom = bench.board(0).eeprom;
    assert_eq!([eeprom[0], eeprom[9], eeprom[10], eeprom[0x100]], [1, 10, 30_010, 11]);
}

fn board_setup(address: u8, delay: u16, parity: Parity) -> BoardSetup {
    BoardSetup { address: slave(address), delay: ReplyDelay(delay), parity, stop_bits: StopBits::One }
}

#[test]
fn a_board_is_configured_whatever_its_settings_but_never_with_others_answering() {
    let setup = board_setup(17, 20, Parity::Even);
    let mut bench = Bench::with(&[(1, 9), (2, 9)]);
    let known = [slave(1), slave(2)];
    assert_eq!(
        bench.run(|master| send_setup(master, setup, &known)),
        Err(GmtError::SeveralSlaves(known.into()))
    );

    bench.rig().device.boards[1].powered = false;
    bench.rig().device.boards[0].stored[2] = 1;
    bench.rig().device.boards[0].power_cycle();
    bench.bus = bus_with(Framing { baud: Baud::of(19_200), ..FRAMING });
    bench.run(|master| send_setup(master, setup, &known)).unwrap();
    assert_eq!(bench.run(|master| check_setup(master, setup)), Err(ModbusError::NoReply(slave(17)).into()));
    bench.rig().device.boards[0].power_cycle();
    bench.run(|master| check_setup(master, setup)).unwrap();
    assert_eq!((bench.board(0).stored, bench.board(1).stored), ([17, 20, 2, 1], [2, 0, 0, 1]));
    let other = BoardSetup { delay: ReplyDelay(0), ..setup };
    assert_eq!(bench.run(|master| check_setup(master, other)), Err(GmtError::SetupDiffers(Some(setup))));
}

#[test]
fn neither_a_gateway_s_excuse_nor_a_collision_passes_for_a_slave() {
    let refusal = |code| as_identity(slave(1), Err(ModbusError::Exception(slave(1), Exception(code))));
    assert_eq!([2, 6, 11].map(|code| refusal(code).is_ok()), [true, false, false]);
    let outcome = Bench::with(&[(1, 9), (1, 77)])
        .run(|master| scan(master, &[slave(1), slave(2)], SCAN_WAIT, &mut |_, _| {}));
    assert_eq!(outcome, Err(ModbusError::BadReply(slave(1)).into()));
}

#[test]
fn a_second_board_stops_the_configuration_even_if_it_was_never_known() {
    let setup = board_setup(40, 0, Parity::None);
    let several = |one, two| GmtError::SeveralSlaves(vec![slave(one), slave(two)]);
    // The first board's address, delay and parity code, and whether the station knows it. A new one is at 128.
    for (settings, is_known, refusal) in [
        ([1, 0, 0], true, several(1, 128)),
        ([90, 250, 0], true, several(90, 128)),
        ([90, 0, 2], true, several(90, 128)),
        ([40, 0, 0], false, several(40, 128)),
        ([16, 250, 0], false, several(16, 128)),
        ([128, 0, 0], false, ModbusError::BadReply(slave(128)).into()),
    ] {
        let address = settings[0] as u8;
        let mut bench = Bench::with(&[(address, 9), (128, 77)]);
        bench.rig().device.boards[0].stored[..3].copy_from_slice(&settings);
        bench.rig().device.boards[0].power_cycle();
        if settings[2] == 2 {
            bench.bus = bus_with(Framing { parity: Parity::Even, ..FRAMING });
        }
        let known = if is_known { vec![slave(address)] } else { Vec::new() };
        assert_eq!(bench.run(|master| send_setup(master, setup, &known)), Err(refusal), "{settings:?}");
        assert_eq!([0, 1].map(|board| bench.board(board).stored[0]), [settings[0], 128]);

        bench.rig().device.boards[0].powered = false;
        assert_eq!(bench.run(|master| send_setup(master, setup, &known)), Ok(()), "{settings:?}");
        assert_eq!([0, 1].map(|board| bench.board(board).stored[0]), [settings[0], 40]);
    }
}

#[test]
fn a_board_that_starts_in_mid_frame_is_deaf_until_it_starts_on_a_quiet_line() {
    let mut bench = Bench::with(&[(1, 9), (2, 9)]);
    let answers = |bench: &mut Bench| {
        [1, 2].map(|address| bench.run(|master| identify(master, slave(address))).is_ok())
    };
    bench.rig().write(bench.clock.now(), b":0903");
    bench.rig().device.boards[0].power_cycle();
    bench.rig().write(bench.clock.now(), b"00000001F3\r\n");
    assert_eq!(answers(&mut bench), [false, true]);
    bench.rig().device.boards[0].power_cycle();
    assert_eq!(answers(&mut bench), [true, true]);
}
