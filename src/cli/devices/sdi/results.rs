//! What an `sdi` command prints.

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use crate::cli::context::StatusLine;
use crate::cli::{Report, clock};
use crate::devices::sdi::{
    CardPath, Entry, Fault, FileInfo, Overview, SettingKey, Setup, Sram, SramAddress, Status, Transfer,
};
use crate::engine::{Event, SdiEvent, SdiJob};
use crate::text::{Text, iso, problem, tr};

#[derive(Default)]
pub struct Results {
    details: HashMap<CardPath, FileInfo>,
    transfer: Transfer,
    /// The last event of a job carries its result.
    last: Option<SdiEvent>,
}

pub fn on_event(results: &mut Results, event: Event, bar: &StatusLine) {
    match event {
        Event::Sdi(SdiEvent::Transfer(transfer)) => results.transfer = transfer,
        Event::Sdi(SdiEvent::Details(file, info)) => {
            bar.show(None, file.to_string());
            results.details.insert(file, info);
        }
        Event::Sdi(SdiEvent::OpenFiles(_)) => {}
        Event::Sdi(result) => results.last = Some(result),
        _ => {}
    }
}

impl Results {
    pub fn describe(&self, text: Text, job: &SdiJob, complete: bool, report: &mut Report) {
        text.transfer_notes(&self.transfer).into_iter().for_each(|note| report.warn(note));
        if matches!(job, SdiJob::Download(_) | SdiJob::Upload(_)) {
            report.key("files", self.transfer.files);
            report.key("bytes", self.transfer.bytes);
            if complete || self.transfer.files > 0 {
                report.line(text.transferred(&self.transfer));
            }
        }
        if !complete {
            return;
        }
        if let Some(done) = text.sdi_done(job) {
            report.line(done);
        }
        let rows = match &self.last {
            Some(SdiEvent::Listing(folder, entries, _)) => {
                return self.listing(text, report, folder, entries);
            }
            Some(SdiEvent::Overview(overview)) => overview_rows(text, report, overview),
            Some(SdiEvent::Status(status)) => state(text, report, *status),
            Some(SdiEvent::Clock(reading)) => vec![clock::describe(text, report, *reading)],
            Some(SdiEvent::Setup(setup)) => settings(text, report, setup),
            Some(SdiEvent::Sram(bytes)) => sram(report, bytes),
            Some(SdiEvent::SelfTest(test)) => {
                let [writing, reading] = test.speeds();
                report.key("bytes", test.size.bytes());
                report.key("write_bytes_per_second", writing.round() as u64);
                report.key("read_bytes_per_second", reading.round() as u64);
                report.line(tr!(text, "sdi-test-passed", size = text.size(test.size.bytes().into())));
                vec![
                    vec![tr!(text, "sdi-writing"), text.rate(writing)],
                    vec![tr!(text, "sdi-reading"), text.rate(reading)],
                ]
            }
            _ => Vec::new(),
        };
        report.table(&rows);
    }

    fn listing(&self, text: Text, report: &mut Report, folder: &CardPath, entries: &[Entry]) {
        let (mut objects, mut rows) = (Vec::new(), Vec::new());
        for entry in entries {
            let name = entry.name.as_str();
            let mut object = json!({ "name": name, "folder": entry.folder });
            if !entry.folder {
                object["size"] = serde_json::Value::Null;
            }
            let mut row = vec![if entry.folder { format!("{name}/") } else { name.to_owned() }];
            if let Some(info) = entry.name.usable().and_then(|name| self.details.get(&folder.join(name))) {
                object["size"] = info.size.into();
                object["created"] = info.created.map(iso).into();
                object["modified"] = info.modified.map(iso).into();
                object["attributes"] = info.attributes.as_str().into();
                row.extend([
                    text.count(info.size.into()),
                    text.device_time(info.modified),
                    info.attributes.clone(),
                ]);
            }
            objects.push(object);
            rows.push(row);
        }
        report.key("entries", objects);
        report.figures(&rows);
    }
}

fn overview_rows(text: Text, report: &mut Report, overview: &Overview) -> Vec<Vec<String>> {
    report.key("hardware", overview.hardware.as_str());
    report.key("firmware", overview.firmware.as_str());
    report.key("rtc", overview.clock.is_some());
    let mut rows = vec![
        vec![tr!(text, "hardware"), overview.hardware.clone()],
        vec![tr!(text, "firmware"), overview.firmware.clone()],
        match overview.clock {
            Some(reading) => clock::describe(text, report, reading),
            None => vec![tr!(text, "clock"), tr!(text, "sdi-no-rtc")],
        },
    ];
    rows.extend(state(text, report, overview.status));
    let disk = overview.disk.as_ref();
    if overview.is_unreadable() {
        report.warn(problem!(text, "error-sdi-unreadable"));
    }
    report.key("disk", disk.map(|disk| json!({ "size": disk.size, "free": disk.free, "label": disk.label, "serial": disk.serial })));
    rows.extend(disk.into_iter().flat_map(|disk| {
        [
            vec![tr!(text, "sdi-label"), disk.label.clone()],
            vec![tr!(text, "sdi-serial"), disk.serial.clone()],
            vec![
                tr!(text, "sdi-space"),
                tr!(text, "sdi-free-of", free = text.size(disk.free), size = text.size(disk.size)),
            ],
        ]
    }));
    rows
}

fn state(text: Text, report: &mut Report, status: Status) -> Vec<Vec<String>> {
    report.key("status", status.general);
    report.key("disk_status", status.disk);
    report.key("card", status.has_card());
    report.key("protected", status.is_protected());
    report.key("jumper", status.allows_setup());
    report.list("errors", status.faults().map(Fault::code));
    vec![
        vec![tr!(text, "sdi-jumper"), text.jumper(status)],
        vec![tr!(text, "sdi-errors"), text.faults(status.faults())],
        vec![tr!(text, "memory-card"), text.sdi_card(status)],
    ]
}

fn settings(text: Text, report: &mut Report, setup: &Setup) -> Vec<Vec<String>> {
    let entry = |key: SettingKey| {
        let value = setup.get(key).map(|value| value.to_string());
        let value = value.map(|value| value.parse::<u32>().map_or(Value::from(value), Value::from));
        (key.code().replace('-', "_"), value.into())
    };
    report.key("settings", SettingKey::ALL.into_iter().map(entry).collect::<Map<_, _>>());
    SettingKey::ALL.map(|key| vec![text.setting_name(key), text.setting(setup.get(key))]).into()
}

fn sram(report: &mut Report, bytes: &Sram) -> Vec<Vec<String>> {
    report.key("address", bytes.keys().next().map(|address| address.number()));
    report.key("values", bytes.values().copied().collect::<Vec<_>>());
    let cells: Vec<_> = bytes.iter().collect();
    let row = |cells: &[(&SramAddress, &u8)]| {
        let values: Vec<String> = cells.iter().map(|(_, byte)| format!("{byte:3}")).collect();
        vec![format!("{:3}:", cells[0].0.number()), values.join(" ")]
    };
    cells.chunks(16).map(row).collect()
}
