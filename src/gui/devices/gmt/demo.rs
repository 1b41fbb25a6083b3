//! The demo has a bus at work, and a bench with one new board to be configured.

use crate::devices::gmt::{Label, Names, Signal};
use crate::gui::demo::Demo;
use crate::modbus::Slave;
use crate::simulator::{Rig, gmt};
use crate::store::{BusPlan, SettingsError};
use crate::text::{Text, tr};

pub fn add_stations(demo: &Demo<'_>) -> Result<(), SettingsError> {
    let (text, clock) = (demo.text, &*demo.environment.clock);
    let rig = |boards| Rig::new(gmt::Bus::lively(boards, clock), None, demo.line()).shared();
    let bus = demo.add(&tr!(text, "demo-bus"), "impianto", rig(&gmt::DEMO_BOARDS), &[])?;
    bus_plan(text).save(&demo.environment.home, &bus)?;
    demo.add(&tr!(text, "demo-bench"), "banco", rig(&[(128, 0x0400)]), &[]).map(drop)
}

/// The first two boards have been named, and the third is as delivered.
fn bus_plan(text: Text) -> BusPlan {
    let mut plan = BusPlan {
        watched: gmt::DEMO_BOARDS.iter().filter_map(|board| Slave::new(board.0)).collect(),
        ..BusPlan::default()
    };
    let named = [
        (
            tr!(text, "demo-irrigation"),
            vec![
                (Signal::Input(1), tr!(text, "demo-rain")),
                (Signal::Output(1), tr!(text, "demo-pump")),
                (Signal::Counter(1), tr!(text, "demo-litres")),
            ],
        ),
        (
            tr!(text, "demo-boiler"),
            vec![(Signal::Output(1), tr!(text, "demo-burner")), (Signal::Analogue, tr!(text, "demo-probe"))],
        ),
    ];
    for (&slave, (name, signals)) in plan.watched.iter().zip(named) {
        let signals =
            signals.into_iter().filter_map(|(signal, name)| Some((signal, Label::new(&name)?))).collect();
        plan.recording.names.insert(slave, Names { slave: Label::new(&name), signals });
    }
    plan
}
