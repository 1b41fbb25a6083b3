//! The demo's stations, and the simulated devices behind them.

use jiff::SignedDuration;

use crate::devices::babuc::{ProfileDraft, UnitId};
use crate::devices::gmt::{Label, Names, Signal};
use crate::engine::Environment;
use crate::logfile::FileError;
use crate::modbus::Slave;
use crate::simulator::sdi::{self, Module};
use crate::simulator::{LineSetup, Modem, ModemSetup, Rig, babuc, dlg, gmt, rtu};
use crate::stations::{Draft, Field, Kind};
use crate::store::{BusPlan, Home, Settings, SettingsError, babuc_file};
use crate::text::{Text, tr};

const PIPELINE_NUMBER: &str = "345 7654321";

pub fn set_up(home: &Home, text: Text) -> Result<(), SettingsError> {
    let stations = [
        (tr!(text, "demo-by-modem"), Kind::Dlg, "serra01", "345 1234567"),
        (tr!(text, "demo-by-cable"), Kind::Dlg, "serra02", ""),
        (tr!(text, "demo-card-reader"), Kind::Sdi, "sdi02", ""),
        (tr!(text, "demo-bus"), Kind::Gmt, "impianto", ""),
        (tr!(text, "demo-bench"), Kind::Gmt, "banco", ""),
        (tr!(text, "demo-pipeline"), Kind::Rtu, "metanodotto", PIPELINE_NUMBER),
        (tr!(text, "demo-weather"), Kind::Babuc, "meteo", ""),
    ];
    let profile = home.folder().join("babuc.toml");
    let made_up = ProfileDraft(
        babuc::made_up_profile().chain([(ProfileDraft::NOTE, tr!(text, "babuc-made-up"))]).collect(),
    );
    std::fs::write(&profile, babuc_file::text_of(home, &made_up))
        .map_err(|error| SettingsError::File(FileError::from_io(&profile, &error)))?;
    let add_all = |settings: &mut Settings| {
        stations.iter().try_for_each(|(name, kind, code, phone)| {
            let mut draft = Draft::default();
            draft.set(Field::Name, name);
            draft.set(Field::Kind, kind.code());
            draft.set(Field::Port, format!("demo://{code}"));
            draft.set(Field::File, if kind.keeps_log() { format!("{code}.dat") } else { String::new() });
            draft.set(Field::Phone, phone);
            if *kind == Kind::Babuc {
                draft.set(Field::Profile, profile.display());
                draft.set(Field::Id, UnitId(babuc::MADE_UP_ID));
                draft.set(Field::Channel, tr!(text, "demo-weather-channels"));
            }
            if *code == "serra02" {
                draft.set(Field::Every, "15m");
                draft.set(Field::Limit, "Temp(C)=5..35\nU.(%)=..65");
            }
            settings.put(draft.validate(home.folder()).map_err(|mut errors| errors.remove(0).1)?, None)
        })
    };
    let settings = Settings::update(home, add_all)?;
    bus_plan(text).save(home, &settings.station(&tr!(text, "demo-bus")).map_err(SettingsError::Input)?.name)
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

pub fn plug_in(environment: &Environment) {
    let clock = &*environment.clock;
    // One is healthy; the other has a slow clock and alarms to clear.
    for (code, status, drift) in [("serra01", 0x3000, 0), ("serra02", 0x7002, -254)] {
        let mut logger = dlg::lively_logger(clock, SignedDuration::from_secs(drift));
        logger.status = status;
        let line = LineSetup { cable_too: true, ..LineSetup::default() };
        environment.plug_in(code, Rig::new(logger, Some(Modem::new(ModemSetup::default())), line).shared());
    }
    // At its real speed, and with the jumper in place so that everything can be tried.
    let mut module = Module::new(Some(sdi::demo_card(clock)), clock);
    module.jumper = true;
    let line = LineSetup { baud: Some(Kind::Sdi.facts().framing.baud), ..LineSetup::default() };
    environment.plug_in("sdi02", Rig::new(module, None, line).shared());
    // Two of its messages are waiting, beside one that is none of Campo's business.
    let (mut unit, mut modem) =
        (rtu::Unit::lively(clock, rtu::Quirks::default()), Modem::new(ModemSetup::default()));
    unit.catch_up(clock.now());
    modem.far_number = format!("+39{}", PIPELINE_NUMBER.replace(' ', ""));
    modem.sim.store("40400", "Il tuo credito e' di 12,40 euro");
    for kind in ["LG", "EV"] {
        modem.sim.store(&modem.far_number, &unit.report(kind, None, unit.time(clock.now())));
    }
    environment.plug_in("metanodotto", Rig::new(unit, Some(modem), LineSetup::default()).shared());
    let line = LineSetup { baud: Some(Kind::Babuc.facts().framing.baud), ..LineSetup::default() };
    environment.plug_in(
        "meteo",
        Rig::new(babuc::Bus::new(vec![babuc::Unit::new(babuc::MADE_UP_ID, 1024)], clock), None, line)
            .shared(),
    );
    // The bench has one new board, to be configured.
    for (code, boards) in [("impianto", &gmt::DEMO_BOARDS[..]), ("banco", &[(128, 0x0400)])] {
        let line = LineSetup { baud: Some(Kind::Gmt.facts().framing.baud), ..LineSetup::default() };
        environment.plug_in(code, Rig::new(gmt::Bus::lively(boards, clock), None, line).shared());
    }
}
