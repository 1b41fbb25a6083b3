//! A job in the other Modbus framing, over a real port.

use super::*;
use crate::link::{Listener, SystemClock};
use crate::modbus::{Block, Excerpt, Mode, Slave, Table};
use crate::simulator::{self, rtu};

/// The station's port is open in `7-in-8`, which would strip the top bit from the reply.
#[test]
fn an_rtu_read_gets_all_eight_bits_on_a_port_that_is_open_for_ascii() {
    let (mut listener, stop) = (Listener::local().unwrap(), Cancel::default());
    let more = [(Field::Port, listener.port()), (Field::DataBits, "7-in-8"), (Field::Timeout, "10")];
    let mut bench = Bench::new("gmt", &more);
    bench.environment.clock = Arc::new(SystemClock);
    let meter = rtu::Unit::new(&SystemClock, 3, Duration::ZERO, rtu::Quirks::default());
    let (mut rig, serving) = (Rig::new(meter, None, LineSetup::default()), stop.clone());
    let server =
        std::thread::spawn(move || simulator::serve(&mut rig, &mut listener, &SystemClock, &serving));

    let (sender, events) = std::sync::mpsc::channel();
    let mut session = bench.session(move |event| sender.send(event).unwrap());
    let (slave, block) = (Slave::new(1).unwrap(), Block::of(Table::Holding, 1006, 1));
    for _ in 0..2 {
        for job in [Job::Connect, Job::Registers(RegisterJob::Read(Mode::Rtu, slave, block))] {
            assert_eq!(session.run(&job, &Cancel::default()), Ok(()));
        }
        assert!(events.try_iter().any(|event| event
            == Event::Registers(RegisterEvent::Values(
                slave,
                block,
                vec![Excerpt { block, values: vec![0x09C4] }]
            ))));
    }
    stop.cancel();
    assert_eq!(server.join().unwrap(), Ok(()));
}
