//! The demo has three loggers. One greenhouse is healthy, and the other has a slow clock and alarms to clear; both have
//! an earlier card. The orchard has a year of samples, with its channels, notes and report set up.

use std::time::Duration;

use jiff::{SignedDuration, ToSpan};

use crate::analysis::{Calibration, ChannelError, ChannelSettings, ChannelSetup, Note};
use crate::gui::demo::Demo;
use crate::logfile::{ChannelKind, FileError, Period};
use crate::simulator::dlg::{DipSwitch, Greenhouse, Logger, Orchard};
use crate::simulator::{LineSetup, Modem, ModemSetup, Rig, dlg};
use crate::stations::Field;
use crate::store::{ReportSettings, SettingsError};
use crate::text::{Text, tr};

pub fn add_stations(demo: &Demo<'_>) -> Result<(), SettingsError> {
    let (text, clock) = (demo.text, &*demo.environment.clock);
    let greenhouses = [
        (tr!(text, "demo-by-modem"), 0x3000, 0, vec![(Field::Phone, "345 1234567")]),
        (
            tr!(text, "demo-by-cable"),
            0x7002,
            -254,
            vec![(Field::Every, "15m"), (Field::Limit, "Temp(C)=5..35\nU.(%)=..65")],
        ),
    ];
    for (place, (name, status, drift, settings)) in (0_u8..).zip(greenhouses) {
        let mut logger = dlg::lively_logger_at(place, clock, SignedDuration::from_secs(drift));
        (logger.status, logger.setup.dip_switch) = (status, DipSwitch::Attended);
        let line = LineSetup { cable_too: true, ..LineSetup::default() };
        let code = format!("serra{:02}", place + 1);
        demo.add(
            &name,
            &code,
            Rig::new(logger, Some(Modem::new(ModemSetup::default())), line).shared(),
            &settings,
        )?;

        let changed = dlg::lively_start(clock.civil()).saturating_sub(10.minutes());
        let (mut earlier, mut card) = (
            Greenhouse::new(changed.saturating_sub(42.days()), Duration::from_secs(600)).at(place),
            Vec::new(),
        );
        earlier.sample_until(changed, &mut card);
        write(demo, &format!("{code}{}.dat", changed.strftime("-%Y-%m-%d-%H%M%S")), &card)?;
    }
    add_orchard(demo)
}

fn write(demo: &Demo<'_>, name: &str, card: &[u8]) -> Result<(), SettingsError> {
    let path = demo.environment.home.folder().join(name);
    std::fs::write(&path, card).map_err(|error| FileError::from_io(&path, &error).into())
}

fn add_orchard(demo: &Demo<'_>) -> Result<(), SettingsError> {
    let (text, home, clock) = (demo.text, &demo.environment.home, &*demo.environment.clock);
    let orchard = Orchard::until(clock.civil());
    write(demo, "frutteto.dat", &orchard.card)?;
    let mut logger = Logger::new(orchard.card.clone(), clock);
    (logger.setup.stored, logger.setup.dip_switch) = (Orchard::config(), DipSwitch::Attended);
    let rig = Rig::new(logger, None, LineSetup::default()).shared();
    let name = demo.add(&tr!(text, "demo-orchard"), "frutteto", rig, &[(Field::Limit, "Temp(C)=0..")])?;
    ChannelSetup::update(home, &name, |setup| set_up_orchard(setup, text, &orchard))?;
    let figures = ["hours:Temp(C)=..0", "hours:Temp(C)=0..7.2", "degree-days:Temp(C)=10..30"];
    let figures = figures.into_iter().map(str::parse).collect::<Result<_, _>>()?;
    ReportSettings::update(home, &name, |settings| settings.choices.figures = figures).map(drop)
}

fn set_up_orchard(setup: &mut ChannelSetup, text: Text, orchard: &Orchard) -> Result<(), ChannelError> {
    let scaled = |scale: &str| {
        scale.parse().map(|scale| vec![Calibration { scale: Some(scale), ..Calibration::default() }])
    };
    let named =
        |channel, name, kind| ChannelSettings { name: Some(name), kind, ..ChannelSettings::of(channel) };
    let derived = |name: &str, formula: &str| {
        formula.parse().map(|formula| ChannelSettings { formula: Some(formula), ..ChannelSettings::of(name) })
    };
    let corrected = Calibration { offset: Some(-0.8), ..Calibration::default() };
    setup.channels = vec![
        ChannelSettings { calibrations: vec![corrected], ..ChannelSettings::of("Temp(C)") },
        ChannelSettings {
            calibrations: scaled("4-20mA:0..10")?,
            decimals: Some(2),
            ..named("AIN3(mA)", tr!(text, "demo-pressure"), None)
        },
        ChannelSettings {
            calibrations: scaled("0=0,100=1")?,
            decimals: Some(1),
            ..named("IN1", tr!(text, "demo-water"), Some(ChannelKind::Total))
        },
        named("IN2", tr!(text, "demo-rainfall"), Some(ChannelKind::Count)),
        named("AIN4", tr!(text, "demo-wind"), Some(ChannelKind::Direction)),
        ChannelSettings {
            decimals: Some(1),
            ..derived(&tr!(text, "demo-dew-point"), "dewpoint([Temp(C)], [U.(%)])")?
        },
    ];
    setup.put_note(Note {
        exclude: vec!["Temp(C)".to_owned()],
        ..Note::new(orchard.cable_cut, &tr!(text, "demo-note-cable"))
    })?;
    setup
        .put_note(Note::new(Period { from: orchard.frost, to: orchard.frost }, &tr!(text, "demo-note-frost")))
        .map(drop)
}
