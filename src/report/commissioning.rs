//! The sheet that an installer ticks, signs and leaves with a station.

use super::Output;
use super::canvas::{Align, Colour};
use super::flow::{BODY, Flow, LEFT, RIGHT, SMALL, TableColumn, WIDTH};
use crate::analysis::LogChannels;
use crate::engine::{Concern, SamplesError, StationHealth};
use crate::logfile::{LatestValues, is_unconnected, latest_values};
use crate::stations::{Draft, Field, Section, Shape, Station};
use crate::store::Home;
use crate::text::{Text, tr};

const BOX_SIDE: f32 = 9.0;

/// The values are those of the latest sample, whose time the sheet gives. It holds no PIN.
pub fn write_commissioning_sheet(
    home: &Home,
    station: &Station,
    output: &Output<'_>,
) -> Result<(), SamplesError> {
    let (text, health, mut flow) = (output.text, StationHealth::load(home, station), Flow::default());
    if let Some(error) = health.setup_error.as_ref().or(health.history_error.as_ref()) {
        return Err(error.clone().into());
    }
    let file = station.file.as_deref().filter(|_| station.kind().keeps_log());
    let raw = file.map(|file| latest_values(file, &home.bookmarks(), None)).transpose()?.flatten();
    let title = tr!(text, "commissioning-title");
    flow.begin(&title, station.name.as_str(), [&text.kind(station.kind()), &text.date(output.now.date())]);
    flow.heading(&tr!(text, "commissioning-device"));
    facts(&mut flow, device_facts(station, &health, text));
    flow.heading(&tr!(text, "commissioning-line"));
    facts(&mut flow, line_facts(station, text));
    if file.is_some() {
        flow.heading(&tr!(text, "channels"));
        channels(&mut flow, station, &health, raw.as_ref(), text);
    }
    checks(&mut flow, text);
    output.save(flow.finish(&format!("{title} · {}", station.name), output))
}

fn column(heading: String, share: f32, align: Align) -> TableColumn {
    TableColumn { heading, share, align }
}

/// Draws names and values, two pairs to a row.
fn facts(flow: &mut Flow, facts: Vec<[String; 2]>) {
    let columns = [0.18, 0.32, 0.18, 0.32].map(|share| column(String::new(), share, Align::Left));
    let named = |[name, value]: &[String; 2]| [format!("{name}:"), value.clone()];
    let rows: Vec<Vec<String>> = facts.chunks(2).map(|pair| pair.iter().flat_map(named).collect()).collect();
    flow.table(&columns, &rows, 15.0, |_, _| {});
}

fn device_facts(station: &Station, health: &StationHealth, text: Text) -> Vec<[String; 2]> {
    let (contact, unread) = (health.history.contact.as_ref(), || tr!(text, "commissioning-unread"));
    let identity =
        contact.and_then(|contact| contact.identity.clone()).filter(|identity| !identity.is_empty());
    let time = contact.map(|contact| text.minute(crate::system::now().time_zone().to_datetime(contact.time)));
    let mut facts = vec![
        [tr!(text, "commissioning-device"), text.kind(station.kind())],
        [tr!(text, "commissioning-firmware"), identity.unwrap_or_else(unread)],
        [tr!(text, "commissioning-contact"), time.unwrap_or_else(unread)],
    ];
    let Some(contact) = contact else { return facts };
    facts.extend(
        contact
            .drift_seconds
            .map(|seconds| [tr!(text, "clock"), text.drift(jiff::SignedDuration::from_secs(seconds))]),
    );
    facts.extend(contact.card.as_deref().map(|code| [tr!(text, "memory-card"), text.stored_card(code)]));
    let alarm = |code: &String| {
        [tr!(text, "commissioning-alarm"), text.concern(station.kind(), &Concern::Alarm(code)).what]
    };
    facts.extend(contact.alarms.iter().map(alarm));
    facts
}

fn line_facts(station: &Station, text: Text) -> Vec<[String; 2]> {
    let (mut draft, framing) = (Draft::from(station), station.framing);
    // The sheet is handed on, so it shows no gateway's ID.
    draft.set(Field::Port, &station.port);
    // A draft leaves out what is usual for the device, which the sheet must say.
    draft.set(Field::Baud, framing.baud);
    draft.set(Field::DataBits, framing.data_bits);
    draft.set(Field::StopBits, framing.stop_bits);
    draft.set(Field::Parity, text.message(&format!("parity-{}", framing.parity), &[]));
    draft.set(Field::Flow, text.message(&format!("flow-{}", framing.flow), &[]));
    draft.set(Field::Timeout, text.exact(station.reply_timeout().as_secs_f64()));
    let is_shown = |field: &Field| {
        ![Field::Name, Field::Kind].contains(field)
            && ![Shape::Secret, Shape::List].contains(&field.shape())
            && field.section() != Section::Collection
            && !draft.get(*field).is_empty()
    };
    let fact = |field: Field| match field.shape() {
        Shape::Switch => [text.field(field), tr!(text, "commissioning-yes")],
        _ => [text.field(field), draft.get(field).to_owned()],
    };
    let mut facts: Vec<_> = Field::ALL.into_iter().filter(is_shown).map(fact).collect();
    facts.extend(
        station
            .collection
            .schedule
            .map(|schedule| [tr!(text, "tab-schedule"), text.schedule(Some(schedule))]),
    );
    facts.extend(station.collection.record.map(|every| [text.field(Field::Record), text.interval(every)]));
    facts
}

fn channels(
    flow: &mut Flow,
    station: &Station,
    health: &StationHealth,
    raw: Option<&LatestValues>,
    text: Text,
) {
    let names: Vec<String> =
        raw.iter().flat_map(|raw| &raw.columns).map(|column| column.name.clone()).collect();
    let value_of = |latest: Option<&LatestValues>, name: &str| {
        let reading =
            latest.and_then(|latest| latest.readings.iter().find(|reading| reading.channel == name));
        reading.map_or_else(|| "–".to_owned(), |reading| text.decimal(reading.value, reading.decimals.into()))
    };
    let all = health.setup.all(&LogChannels { all: names.clone(), current: names });
    let rows = all.iter().filter(|settings| !is_unconnected(settings.shown_name())).map(|settings| {
        let name = settings.shown_name();
        let limits = station.collection.limits.0.iter().filter(|limit| health.is_limit_on(limit, name));
        let limits = limits.map(|limit| tr!(text, "commissioning-limit", range = text.range(limit.bounds)));
        let about: Vec<String> = text.channel_settings(settings).into_iter().chain(limits).collect();
        vec![
            name.to_owned(),
            about.join(" · "),
            value_of(raw, &settings.channel),
            value_of(health.latest.as_ref(), name),
        ]
    });
    let columns = [
        column(tr!(text, "cli-channel"), 0.2, Align::Left),
        column(tr!(text, "channel-settings"), 0.38, Align::Left),
        column(tr!(text, "channel-raw"), 0.1, Align::Right),
        column(tr!(text, "channel-value"), 0.1, Align::Right),
        column(tr!(text, "commissioning-reference"), 0.16, Align::Centre),
        column("OK".to_owned(), 0.06, Align::Centre),
    ];
    let as_of = raw.map(|raw| tr!(text, "commissioning-as-of", time = text.stamp(raw.time)));
    flow.paragraph(SMALL, &as_of.unwrap_or_else(|| tr!(text, "commissioning-no-values")));
    flow.table(&columns, &rows.collect::<Vec<_>>(), 19.0, |page, [top, bottom]| {
        page.rule([LEFT + 0.8 * WIDTH, LEFT + 0.92 * WIDTH], bottom - 4.0, Colour::WEAK.faded(0.6));
        page.tick_box(
            [RIGHT - 0.03 * WIDTH - BOX_SIDE / 2.0, top.midpoint(bottom) - BOX_SIDE / 2.0],
            BOX_SIDE,
        );
    });
}

fn checks(flow: &mut Flow, text: Text) {
    let list = tr!(text, "commissioning-checks");
    let items: Vec<&str> = list.lines().collect();
    flow.make_room(178.0);
    flow.heading(&tr!(text, "commissioning-checklist"));
    for pair in items.chunks(2) {
        let top = flow.y + 3.0;
        for (left, item) in [LEFT, LEFT + WIDTH / 2.0].into_iter().zip(pair) {
            flow.page().tick_box([left + 3.0, top], BOX_SIDE);
            flow.page().text([left + 18.0, top + 7.6], Align::Left, BODY, item);
        }
        flow.y += 16.0;
    }
    flow.heading(&tr!(text, "commissioning-remarks"));
    let (top, page) = (flow.y, flow.page());
    for y in [top + 12.0, top + 30.0] {
        page.rule([LEFT, RIGHT], y, Colour::RULE);
    }
    for (place, id) in (0_u8..).zip(["export-date", "commissioning-installer", "commissioning-signature"]) {
        let left = LEFT + f32::from(place) * (WIDTH + 18.0) / 3.0;
        page.rule([left, left + (WIDTH - 36.0) / 3.0], top + 66.0, Colour::WEAK);
        page.text([left, top + 75.0], Align::Left, SMALL, &text.message(id, &[]));
    }
}
