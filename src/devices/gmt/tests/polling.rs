//! What polling shows, and how it shares the line.

use super::*;

fn true_value(board: &Board, signal: Signal) -> u16 {
    match signal {
        Signal::Input(number) => board.inputs[usize::from(number) - 1].into(),
        Signal::Output(number) => board.outputs[usize::from(number) - 1].into(),
        Signal::Counter(number) => board.counters[usize::from(number) - 1],
        Signal::Pwm => board.pwm,
        Signal::Analogue => board.analogue[0],
    }
}

#[test]
fn each_of_the_six_boards_is_read_whole() {
    let boards: Vec<(u8, u16)> = (1..).zip(simulated::HARDWARE.map(|hardware| hardware.1)).collect();
    let mut bench = Bench::with(&boards);
    bench.poll_for(3.0, |_, _| {});
    for (index, (_, state)) in bench.poller.states().enumerate() {
        let (board, model) = (bench.board(index), state.identity.as_ref().unwrap().model.unwrap());
        let signals =
            board.inputs.len() + board.outputs.len() + board.counters.len() + board.analogue.len() + 1;
        assert_eq!(model.name, &*format!("GMT {}", simulated::HARDWARE[index].0));
        assert_eq!(state.contact, Contact::Good);
        assert_eq!((state.values.len(), state.clock.is_some()), (signals, board.clock.is_some()));
        assert_eq!(
            [Memory::Sram, Memory::Eeprom].map(|memory| usize::from(memory.size(model))),
            [2 * board.sram.len(), 2 * board.eeprom.len()]
        );
        assert!(state.values.iter().all(|(&signal, &value)| value == true_value(&board, signal)));
    }
}

#[test]
fn no_fault_in_a_cycle_shows_a_wrong_value() {
    sweep(&[(1, HAC2), (2, 9)], |bench, case| {
        bench.poll_for(0.7, |_, _| {});
        let mut check = |bench: &mut Bench, slave: Slave| {
            let (board, state) =
                (bench.board(usize::from(slave.number()) - 1), bench.poller.state(slave).unwrap());
            assert!(
                state.values.iter().all(|(&signal, &value)| value == true_value(&board, signal)),
                "{case}: {state:?}"
            );
            assert!(
                state.identity.iter().all(|identity| identity.hardware_code == Some(board.code)),
                "{case}"
            );
            assert!(
                state.exceptions == 0 && state.clock.is_none_or(|clock| clock.reading.device.is_some()),
                "{case}"
            );
        };
        [1, 2].into_iter().for_each(|address| check(bench, slave(address)));
        for _ in 0..60 {
            bench.poll_for(1.0, &mut check);
            if bench.poller.states().all(|(_, state)| state.contact == Contact::Good && state.readings > 3) {
                return;
            }
        }
        panic!("{case}: a slave never came back");
    });
}

#[test]
fn one_dead_slave_among_eight_costs_the_others_little_and_comes_back() {
    let boards: Vec<(u8, u16)> = (1..=8).map(|address| (address, HAC2)).collect();
    let readings = |dead: bool| {
        let mut bench = Bench::with(&boards);
        bench.poll_for(5.0, |_, _| {});
        bench.rig().device.boards[7].powered = !dead;
        let mut others = 0;
        bench.poll_for(60.0, |_, slave| others += u32::from(slave.number() != 8));
        (others, bench)
    };
    let ((healthy, _), (beside_dead, mut bench)) = (readings(false), readings(true));
    assert!(beside_dead * 100 > healthy * 95, "{beside_dead} {healthy}");
    let state = bench.poller.state(slave(8)).unwrap();
    assert!(
        state.contact == Contact::Dead && state.values.len() == 46 && (5..10).contains(&state.timeouts),
        "{state:?}"
    );

    // Another board takes its place.
    bench.rig().device.boards[7] = Board::new(8, 0, &*bench.clock).unwrap();
    bench.poll_for(16.0, |_, _| {});
    let state = bench.poller.state(slave(8)).unwrap();
    assert_eq!((state.contact, state.values.len()), (Contact::Good, 15));
}

#[test]
fn a_click_in_mid_exchange_is_the_next_request_and_is_not_undone_by_the_reading_under_way() {
    for steps_before in 6..12 {
        let mut bench = Bench::with(&[(1, HAC2)]);
        (0..steps_before).for_each(|_| _ = bench.step());
        let cancel = Cancel::default();
        bench.connection.set_cancel(&cancel);
        bench.clock.cancel_at(bench.clock.now() + Duration::from_millis(5), cancel);
        assert!(bench.step().is_err());
        let sent = bench.rig().device.requests.len();

        bench.connection.set_cancel(&Cancel::default());
        let held = bench.run(|master| set_signal(master, slave(1), Signal::Output(3), 1)).unwrap();
        assert_eq!((held, &bench.rig().device.requests[sent].1[..]), (1, &[1, 5, 0x10, 2, 0xFF, 0][..]));
        bench.poller.note_value(slave(1), Signal::Output(3), held);
        bench.poll_for(1.0, |bench, slave| {
            let state = bench.poller.state(slave).unwrap();
            assert_eq!((state.values[&Signal::Output(3)], state.timeouts + state.bad_replies), (1, 0));
        });
    }
}

#[test]
fn the_period_is_kept_and_another_maker_s_slave_is_only_greeted() {
    let mut bench = Bench::with(&[(1, 0), (2, HAC2)]);
    bench.rig().device.boards[1].code = 4242;
    bench.poller.watch(&[slave(1), slave(2)], ScanPeriod::from_seconds(2.0).unwrap());
    bench.poll_for(19.5, |_, _| {});
    let states: Vec<_> =
        bench.poller.states().map(|(_, state)| (state.readings, state.values.len(), state.contact)).collect();
    assert_eq!(states, [(10, 15, Contact::Good), (10, 0, Contact::Good)]);
}

#[test]
fn a_lone_slave_is_read_again_as_soon_as_it_returns() {
    let mut bench = Bench::with(&[(1, 9)]);
    bench.rig().device.boards[0].powered = false;
    bench.poll_for(30.0, |_, _| {});
    bench.rig().device.boards[0].powered = true;
    bench.poll_for(2.5, |_, _| {});
    assert_eq!(bench.poller.state(slave(1)).unwrap().contact, Contact::Good);
}
