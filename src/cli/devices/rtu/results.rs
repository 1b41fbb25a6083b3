//! What the unit's jobs found, for people and for scripts.

use serde_json::{Value, json};

use crate::cli::context::{Run, StatusLine};
use crate::cli::{Report, clock};
use crate::devices::rtu::{
    Config, DAILY_FIGURES, DayReport, Doubt, Flag, Inbox, Log, Scales, Snapshot, Transfer,
};
use crate::engine::{Event, RtuEvent, RtuJob};
use crate::logfile::Stamp;
use crate::text::{Text, iso, tr};

#[derive(Default)]
pub struct Results {
    snapshot: Option<Snapshot>,
    transfers: Vec<(Log, Transfer)>,
    recording_start: Option<Stamp>,
    pub config: Option<Config>,
    pub sent: Option<String>,
    pub inbox: Inbox,
}

impl Results {
    pub fn on_event(&mut self, event: Event, _: &StatusLine) {
        let Event::Rtu(event) = event else { return };
        match event {
            RtuEvent::Snapshot(snapshot) => self.snapshot = Some(snapshot),
            RtuEvent::Transfer(log, transfer) => {
                self.transfers.retain(|(earlier, _)| *earlier != log);
                self.transfers.push((log, transfer));
            }
            RtuEvent::Config(config) => self.config = Some(config),
            RtuEvent::RecordingStart(start) => self.recording_start = Some(start),
            RtuEvent::Sent(text) => self.sent = Some(text),
            RtuEvent::Inbox(inbox) => self.inbox = inbox,
        }
    }

    pub fn describe(&self, text: Text, run: &mut Run, job: &RtuJob, scales: Scales, clock_only: bool) {
        let (done, report) = (run.failure.is_none(), &mut run.report);
        self.describe_transfers(text, report, done);
        match job {
            RtuJob::Download(request) => report.key("file", request.file.display().to_string()),
            RtuJob::Command { .. } if done => report.line(tr!(text, "rtu-command-given")),
            RtuJob::SetClock(_) if done => report.line(tr!(text, "clock-was-set")),
            _ => {}
        }
        if let Some(start) = self.recording_start {
            report.key("start", iso(start.civil()));
            report.line(tr!(text, "rtu-recording-from", start = text.stamp(start)));
        }
        if let (RtuJob::Status | RtuJob::SetClock(_) | RtuJob::Switch(..), Some(snapshot)) =
            (job, &self.snapshot)
        {
            describe_snapshot(text, report, snapshot, snapshot.valid(scales), clock_only);
        }
    }

    pub fn describe_transfers(&self, text: Text, report: &mut Report, done: bool) {
        let Some((_, first)) = self.transfers.first() else { return };
        let total = |part: fn(&Transfer) -> u64| {
            self.transfers.iter().map(|(_, transfer)| part(transfer)).sum::<u64>()
        };
        report.key("rows", total(|transfer| transfer.rows));
        report.key("bytes", total(|transfer| transfer.bytes));
        report.key("latest", first.latest.map(|latest| iso(latest.civil())));
        for (key, period) in [("gap", first.gap), ("jump", first.jump)] {
            let ends = period.map(|period| [period.from, period.to].map(|time| iso(time.civil())));
            report.key(key, ends.map(|[from, to]| json!({ "from": from, "to": to })));
        }
        let doubt = |Doubt { rows, first, last }| json!({ "rows": rows, "from": iso(first.civil()), "to": iso(last.civil()) });
        report.key("doubtful", first.doubt.map(doubt));
        report.key("old_file", first.set_aside.as_ref().map(|path| path.display().to_string()));
        for (log, transfer) in self.transfers.iter().filter(|(_, transfer)| done || transfer.rows > 0) {
            if let Some(path) = &transfer.set_aside {
                report.line(tr!(text, "file-set-aside", path = path.display().to_string()));
            }
            report.line(format!("{}: {}", text.rtu_log(*log), text.rtu_saved(transfer)));
            if let Some(start) = transfer.assumed_start {
                report.key("assumed_start", iso(start.civil()));
                report.line(tr!(text, "rtu-start-assumed", start = text.stamp(start)));
            }
        }
    }
}

fn describe_snapshot(text: Text, report: &mut Report, snapshot: &Snapshot, scales: Scales, clock_only: bool) {
    let flags: Vec<Flag> = Flag::ALL.into_iter().filter(|&flag| snapshot.has(flag)).collect();
    let clock = clock::describe(text, report, snapshot.clock);
    report.keys(json!({
        "counts": snapshot.counts,
        "values": ([0, 1].map(|channel| scales[channel].map(|scale| scale.apply(snapshot.counts[channel].into())))),
        "ranges": snapshot.sampling.range_names().map(|name| name.filter(|name| name != "off")),
        "inputs": snapshot.inputs,
        "outputs": snapshot.outputs,
        "battery_volts": snapshot.battery_volts(),
        "status": snapshot.status,
        "flags": flags.iter().map(|flag| flag.1).collect::<Vec<_>>(),
        "alarms": snapshot.alarms().collect::<Vec<_>>(),
        "machine": snapshot.machine,
        "firmware": snapshot.firmware,
        "hardware": snapshot.hardware,
        "code": snapshot.code,
        "location": snapshot.location,
        "days_running": snapshot.days_running,
        "period_seconds": snapshot.period.map(|period| period.as_secs()),
    }));
    if clock_only {
        return report.table(&[clock]);
    }
    let level = |channel: usize| {
        let counts = tr!(text, "rtu-counts", counts = snapshot.counts[channel].to_string());
        let shown = match (snapshot.ranges[channel], scales[channel]) {
            (None, _) => match snapshot.sampling.unlisted_range(channel) {
                Some(code) => {
                    format!("{counts} ({})", tr!(text, "rtu-range-unlisted", code = code.to_string()))
                }
                None => tr!(text, "rtu-channel-off"),
            },
            (Some(range), None) => format!("{counts} (±{range})"),
            (_, scale) => format!("{} ({counts})", text.rtu_level(snapshot.counts[channel].into(), scale)),
        };
        vec![tr!(text, "rtu-channel", number = channel + 1), shown]
    };
    let states = |all: &[bool]| {
        all.iter().map(|&on| text.rtu_value(if on { "on" } else { "off" })).collect::<Vec<_>>().join(", ")
    };
    report.table(&[
        level(0),
        level(1),
        vec![tr!(text, "rtu-inputs"), states(&snapshot.inputs)],
        vec![tr!(text, "rtu-outputs"), states(&snapshot.outputs)],
        vec![tr!(text, "rtu-battery"), format!("{} V", text.decimal(snapshot.battery_volts(), 1))],
        clock,
        vec![tr!(text, "rtu-code-and-place"), format!("{}, {}", snapshot.code, snapshot.location)],
        vec![tr!(text, "firmware"), snapshot.firmware.to_string()],
        vec![
            tr!(text, "tab-status"),
            flags.iter().map(|&flag| text.rtu_flag(flag)).collect::<Vec<_>>().join("; "),
        ],
    ]);
}

/// Returns one channel's figures for a day as a JSON object.
pub fn day_figures(figures: &[i64]) -> Value {
    let key = |name: &str| name.to_lowercase().replace("time(s)", "seconds").replace(' ', "_");
    let entries = DAILY_FIGURES.iter().zip(figures).map(|(name, &figure)| (key(name), figure.into()));
    Value::Object(entries.collect())
}

pub fn days(text: Text, days: &[DayReport]) -> Report {
    let mut report = Report::default();
    let entry = |day: &DayReport| {
        let values = [0, 1].map(|channel| {
            let [mean, deviation, ..] = day.summary(channel);
            day.scales[channel].map(|scale| {
                json!({ "avg": scale.apply(mean), "sd": scale.apply(deviation).abs(), "unit": scale.range.unit() })
            })
        });
        json!({
            "day": day.day.to_string(),
            "channels": day.channels.map(|figures| day_figures(&figures)),
            "ranges": day.ranges,
            "values": values,
            "by_sms": day.by_sms,
            "unsure": day.unsure,
        })
    };
    report.list("days", days.iter().map(entry));
    let names = |channel| text.rtu_report_headings().map(|name| format!("CH{channel} {name}"));
    let header = std::iter::once(tr!(text, "rtu-report-day")).chain(names(1)).chain(names(2)).collect();
    let row = |day: &DayReport| {
        let cells = |channel| text.rtu_report_cells(day, channel);
        std::iter::once(text.rtu_report_day(day)).chain(cells(0)).chain(cells(1)).collect()
    };
    report.figures(&std::iter::once(header).chain(days.iter().map(row)).collect::<Vec<_>>());
    for note in text.rtu_report_notes(days) {
        report.line(note);
    }
    report
}
