//! Applying a station's channel setup to rows.

use std::sync::Arc;

use super::calibration::{Line, tidy};
use super::channels::are_alike;
use super::{ChannelSettings, ChannelSetup, Formula, counter};
use crate::logfile::{
    ChannelKind, Column, Conversion, Converter, CounterReading, Counters, Period, Reading, RowConverter,
    Stamp, Stats,
};

const DERIVED_DECIMALS: u8 = 2;

#[derive(Debug)]
struct SetupConversion(ChannelSetup);

/// The work for the rows under one legend. A step comes after those whose results it reads.
#[derive(Debug)]
struct Steps {
    columns: Vec<Column>,
    steps: Vec<Step>,
}

/// The work for one column.
#[derive(Debug)]
struct Step {
    column: usize,
    /// Each input has its column, unless this legend lacks it.
    formula: Option<(Formula, Vec<Option<usize>>)>,
    /// Each applies from its time until the next one's.
    lines: Vec<(Stamp, Line)>,
    /// A new scale or offset at one of these times is taken for a new sensor.
    replacements: Vec<Stamp>,
    left_out: Vec<Period>,
    decimals: Option<u8>,
    helpers: Option<Helpers>,
}

/// The two helpers of a channel are in `first` and the column after it.
#[derive(Clone, Copy, Debug)]
enum Helpers {
    Direction { first: usize },
    Counter { first: usize, slot: usize, wraps_at: Option<f64> },
}

impl ChannelSetup {
    /// Returns what makes the figures of charts, exports and reports, or `None` if the log stays as it is.
    pub fn conversion(&self) -> Option<Arc<dyn Conversion>> {
        self.has_effect().then(|| Arc::new(SetupConversion(self.without_plain_notes())) as _)
    }

    /// Returns what makes live values and those that limits watch. No note hides one of them.
    pub fn live_conversion(&self) -> Option<Arc<dyn Conversion>> {
        Self { channels: self.channels.clone(), notes: Vec::new() }.conversion()
    }

    pub fn has_effect(&self) -> bool {
        !self.channels.is_empty() || self.notes.iter().any(|note| note.leaves_out_any())
    }

    pub fn converts_like(&self, other: &Self) -> bool {
        self.without_plain_notes() == other.without_plain_notes()
    }

    fn without_plain_notes(&self) -> Self {
        let notes = self.notes.iter().filter(|note| note.leaves_out_any()).cloned().collect();
        Self { channels: self.channels.clone(), notes }
    }

    /// Converts values that were read at one moment, and adds the derived ones. A value that is not valid is NaN.
    pub fn convert_live(&self, time: Stamp, raw: &[Reading]) -> Vec<Reading> {
        let names: Vec<String> = raw.iter().map(|reading| reading.channel.clone()).collect();
        let mut row = RowConverter::new(self.live_conversion().as_deref(), &names);
        row.convert(
            time,
            raw.iter().map(|reading| Some((reading.value, reading.decimals))),
            &mut Counters::new(),
        );
        let columns = row.columns().iter().enumerate().filter(|(_, column)| !column.is_helper());
        columns
            .map(|(place, column)| Reading::new(&column.name, row.values[place], row.decimals[place]))
            .collect()
    }
}

impl Conversion for SetupConversion {
    fn for_legend(&self, names: &[String]) -> Arc<dyn Converter> {
        let setup = &self.0;
        let mut plan =
            Steps { columns: names.iter().map(|name| Column::raw(name)).collect(), steps: Vec::new() };
        for (column, name) in names.iter().enumerate() {
            let settings =
                setup.settings_in(names, name).cloned().unwrap_or_else(|| ChannelSettings::of(name));
            plan.add_step(setup, column, &settings);
        }
        // A setup with a cycle is refused before it gets here.
        for settings in setup.derived_in_order().unwrap_or_default() {
            plan.columns.push(Column { name: plan.unused(&settings.channel), ..Column::default() });
            plan.add_step(setup, plan.columns.len() - 1, settings);
        }
        Arc::new(plan)
    }

    fn has_counters(&self) -> bool {
        self.0.channels.iter().any(|one| one.kind == Some(ChannelKind::Total))
    }
}

impl Steps {
    /// A later legend may bring a channel that has the name of a derived one, and neither must hide the other.
    fn unused(&self, name: &str) -> String {
        let names = std::iter::once(name.to_owned()).chain((2_u32..).map(|copy| format!("{name} ({copy})")));
        names
            .into_iter()
            .find(|name| self.columns.iter().all(|column| column.name != *name))
            .unwrap_or_default()
    }

    fn add_step(&mut self, setup: &ChannelSetup, column: usize, settings: &ChannelSettings) {
        let is_free = |name: &&String| self.columns.iter().all(|other| other.name != **name);
        let name = settings.name.as_ref().filter(is_free).unwrap_or(&self.columns[column].name).clone();
        let (kind, first) = (settings.kind.or_else(|| setup.kind_of(&name)), self.columns.len());
        let formula = settings.formula.as_ref().map(|formula| {
            let inputs = formula.inputs().iter().map(|input| {
                let name = setup.present_name(&input.channel);
                self.column_called(&if input.is_rate {
                    Column::helper(name, 1).name
                } else {
                    name.to_owned()
                })
            });
            (formula.clone(), inputs.collect())
        });
        let helpers = match kind {
            Some(ChannelKind::Direction) => Some(Helpers::Direction { first }),
            Some(ChannelKind::Total) => {
                let slot = setup.channels.iter().position(|one| one.shown_name() == name || one == settings);
                slot.map(|slot| Helpers::Counter { first, slot, wraps_at: settings.wraps_at })
            }
            _ => None,
        };
        if helpers.is_some() {
            self.columns.extend([0, 1].map(|number| Column::helper(&name, number)));
        }
        let lines = settings.calibrations_in_force().into_iter();
        let lines: Vec<_> =
            lines.map(|one| (one.from.map_or(Period::ALWAYS.from, Stamp::from), one.line())).collect();
        let notes = setup.notes.iter().filter(|note| setup.leaves_out(note, &name));
        let left_out: Vec<Period> = notes.map(|note| note.period()).collect();

        let described = &mut self.columns[column];
        described.is_converted = formula.is_some() || lines.iter().any(|(_, line)| line.changes_values());
        described.is_named = *settings != ChannelSettings::of(&settings.channel);
        (described.name, described.kind) = (name, kind);
        let has_settings = !settings.calibrations.is_empty() || settings.decimals.is_some();
        if has_settings || formula.is_some() || helpers.is_some() || !left_out.is_empty() {
            let changes =
                settings.calibrations.iter().filter(|one| one.scale.is_some() || one.offset.is_some());
            let replacements = changes.filter_map(|one| one.from.map(Stamp::from)).collect();
            self.steps.push(Step {
                column,
                formula,
                lines,
                replacements,
                left_out,
                decimals: settings.decimals,
                helpers,
            });
        }
    }

    fn column_called(&self, name: &str) -> Option<usize> {
        let exact = self.columns.iter().position(|column| column.name == name);
        exact.or_else(|| self.columns.iter().position(|column| are_alike(&column.name, name)))
    }
}

impl Converter for Steps {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn decimals(&self, raw: &[u8]) -> Vec<u8> {
        let mut decimals = raw.to_vec();
        decimals.resize(self.columns.len(), DERIVED_DECIMALS);
        for step in &self.steps {
            let needed = step.lines.iter().map(|(_, line)| line.decimals(decimals[step.column])).max();
            decimals[step.column] = step.decimals.or(needed).unwrap_or_default();
        }
        decimals
    }

    fn convert(&self, times: &[Stamp], values: &mut [f64], counters: &mut Counters) {
        let Some((&from, &to)) = times.iter().min().zip(times.iter().max()) else { return };
        let width = self.columns.len();
        for step in &self.steps {
            step.derive(values, width);
            match step.only_line(Period { from, to }) {
                Some(line) => {
                    for row in values.chunks_exact_mut(width) {
                        row[step.column] = line.apply(row[step.column]);
                    }
                }
                None => step.convert_each(
                    Period { from, to },
                    times.iter().zip(values.chunks_exact_mut(width)),
                    counters,
                ),
            }
        }
    }

    fn convert_stats(&self, span: Period, stats: &[Stats]) -> Option<Vec<Stats>> {
        let mut stats = stats.to_vec();
        for step in &self.steps {
            let line = step.only_line(span).filter(|_| step.formula.is_none())?;
            let Some(own) = stats.iter_mut().find(|stats| stats.channel.index() == step.column) else {
                continue;
            };
            let ends = [own.min, own.max].map(|end| line.apply(end));
            if ends.iter().any(|end| end.is_nan()) {
                return None;
            }
            (own.min, own.max) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            own.sum = line.apply_to_sum(own.sum, own.count);
        }
        Some(stats)
    }
}

impl Step {
    fn derive(&self, values: &mut [f64], width: usize) {
        let Some((formula, inputs)) = &self.formula else { return };
        let input = |place: usize| {
            values
                .chunks_exact(width)
                .map(|row| inputs[place].map_or(f64::NAN, |column| row[column]))
                .collect()
        };
        let results = formula.evaluate(values.len() / width, &input);
        for (row, result) in values.chunks_exact_mut(width).zip(results) {
            row[self.column] = tidy(result);
        }
    }

    fn sensor_at(&self, time: Stamp) -> usize {
        self.replacements.iter().filter(|from| **from <= time).count()
    }

    fn stage_at(&self, time: Stamp) -> usize {
        self.lines.partition_point(|(from, _)| *from <= time).saturating_sub(1)
    }

    /// Returns the one line that is all there is to do in `span`, which is the usual case.
    fn only_line(&self, span: Period) -> Option<Line> {
        let is_plain = self.helpers.is_none()
            && self.stage_at(span.from) == self.stage_at(span.to)
            && !self.left_out.iter().any(|stretch| stretch.meets(span));
        is_plain.then(|| self.lines[self.stage_at(span.from)].1)
    }

    fn convert_each<'a>(
        &self,
        span: Period,
        rows: impl Iterator<Item = (&'a Stamp, &'a mut [f64])>,
        counters: &mut Counters,
    ) {
        let left_out: Vec<&Period> = self.left_out.iter().filter(|stretch| stretch.meets(span)).collect();
        for (&time, row) in rows {
            let (raw, stage) = (row[self.column], self.stage_at(time));
            let is_left_out = left_out.iter().any(|stretch| stretch.contains(time));
            let (line, cell) = (self.lines[stage].1, &mut row[self.column]);
            *cell = match self.helpers {
                _ if is_left_out => f64::NAN,
                Some(Helpers::Direction { .. }) => line.apply_to_angle(raw),
                _ => line.apply(raw),
            };
            let value = *cell;
            match self.helpers {
                Some(Helpers::Direction { first }) => {
                    (row[first], row[first + 1]) = value.to_radians().sin_cos()
                }
                Some(Helpers::Counter { first, slot, wraps_at }) if is_left_out || !value.is_nan() => {
                    counters.resize(counters.len().max(slot + 1), None);
                    // Nothing is counted across a stretch that is left out, or from one meter to its replacement.
                    let before = counters[slot]
                        .take()
                        .filter(|before| self.sensor_at(before.time) == self.sensor_at(time));
                    if is_left_out {
                        continue;
                    }
                    let (rise, kept) = before
                        .map_or((f64::NAN, CounterReading { time, raw, fell_from: None }), |before| {
                            counter::rise(before, time, raw, wraps_at)
                        });
                    let seconds = before.map(|before| time.0 - before.time.0).filter(|seconds| *seconds > 0);
                    row[first] = tidy(rise * line.gain);
                    row[first + 1] = seconds.map_or(f64::NAN, |seconds| row[first] * 3600.0 / seconds as f64);
                    counters[slot] = Some(kept);
                }
                Some(Helpers::Counter { .. }) | None => {}
            }
        }
    }
}
