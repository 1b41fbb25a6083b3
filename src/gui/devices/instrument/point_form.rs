//! The form for one point.

use eframe::egui::Ui;

use super::changes;
use crate::devices::instrument::{Point, PointError, PointName, Points};
use crate::gui::action::StationContext;
use crate::gui::devices::registers::AddressInput;
use crate::gui::dialogs;
use crate::gui::widgets::{self, Button};
use crate::modbus::{ByteOrder, Encoding, Register, Slave, ValueType};
use crate::stations::{InputError, Station};
use crate::text::{Explain, Problem, Text, tr};

const WIDTH: f32 = 260.0;

pub struct PointForm {
    /// A new point has none.
    original: Option<PointName>,
    name: String,
    slave: String,
    address: AddressInput,
    /// It is kept while a table of bits is chosen, in case the user goes back.
    encoding: Encoding,
    is_first_name: bool,
    is_fresh: bool,
}

impl PointForm {
    /// A new point is likely to be like the `last` one, and to follow it.
    pub fn after(last: Option<&Point>) -> Self {
        let next = |last: &Point| Register {
            address: last.block().end().try_into().unwrap_or_default(),
            ..last.block().first
        };
        Self {
            original: None,
            name: String::new(),
            slave: last.map_or(Slave::FIRST, |last| last.slave).to_string(),
            address: last.map(next).map(AddressInput::from).unwrap_or_default(),
            encoding: last
                .map(Point::encoding)
                .filter(|encoding| *encoding != Encoding::BIT)
                .unwrap_or(Encoding::REGISTER),
            is_first_name: false,
            is_fresh: true,
        }
    }

    pub fn editing(point: &Point) -> Self {
        let (original, name) = (Some(point.name.clone()), point.name.to_string());
        Self { original, name, address: point.block().first.into(), ..Self::after(Some(point)) }
    }

    /// The point has only the name of its place, which nobody would want to keep a part of.
    pub fn naming(point: &Point) -> Self {
        Self { name: String::new(), is_first_name: true, ..Self::editing(point) }
    }

    fn point(&self, text: Text, station: &Station) -> Result<Point, PointError> {
        let name = PointName::new(&self.name)?;
        let slave = station.modbus().parse_slave(&self.slave).ok_or(PointError::Slave)?;
        let first = self.address.register(text).map_err(|_| PointError::Address)?;
        let point = Point::new(
            name,
            slave,
            first,
            if first.table.holds_bits() { Encoding::BIT } else { self.encoding },
        )?;
        let others = station.points().iter().filter(|other| Some(&other.name) != self.original.as_ref());
        Points::new(others.chain([&point]).cloned().collect()).map_err(|(error, _)| error)?;
        Ok(point)
    }

    /// Returns whether it was closed.
    pub fn show(&mut self, ui: &Ui, cx: &mut StationContext<'_>) -> bool {
        let (text, station, mut is_closed) = (cx.text, cx.station, false);
        let dismissed = dialogs::modal_form(ui, "point", 560.0, |ui| {
            ui.heading(if self.original.is_some() {
                tr!(text, "points-edit-title")
            } else {
                tr!(text, "points-add")
            });
            ui.add_space(6.0);
            let is_entered = self.rows(ui, text, station);
            let point = self.point(text, station).map_err(|error| explain(text, error, &self.name).what);
            dialogs::button_row(ui, |ui| {
                let entered = point.clone().ok().filter(|_| is_entered);
                if let Some(point) =
                    Button::new(tr!(text, "form-save")).primary().submit(ui, point).or(entered)
                {
                    cx.act(changes::put(station, self.original.clone(), Some(point)));
                    is_closed = true;
                }
                is_closed |= Button::new(tr!(text, "cancel")).clicked(ui);
            });
        });
        is_closed || dismissed
    }

    /// Returns whether Enter was pressed in the name.
    fn rows(&mut self, ui: &mut Ui, text: Text, station: &Station) -> bool {
        let name_error = self.point(text, station).err().filter(|error| {
            matches!(error, PointError::Name | PointError::NameTaken | PointError::TooMany)
                && !self.name.is_empty()
        });
        let is_renamed = self.original.as_ref().is_some_and(|original| original.as_str() != self.name.trim());
        let note = if is_renamed && !self.is_first_name {
            tr!(text, "points-rename-note")
        } else {
            tr!(text, "points-name-note")
        };
        let note = name_error.map_or(Ok(&*note), |error| Err(explain(text, error, &self.name)));
        let name = widgets::form_row(ui, &tr!(text, "field-name"), note, |ui, label| {
            widgets::overtyped(ui, widgets::text_field(&mut self.name, "Volt(V)", WIDTH)).labelled_by(label)
        });
        if std::mem::take(&mut self.is_fresh) {
            name.request_focus();
        }
        let slave = station
            .modbus()
            .parse_slave(&self.slave)
            .map(|_| "")
            .ok_or_else(|| explain(text, PointError::Slave, &self.slave));
        widgets::form_row(ui, "Slave", slave, |ui, label| {
            ui.add(widgets::text_field(&mut self.slave, "1", 80.0)).labelled_by(label)
        });
        widgets::form_row(ui, &tr!(text, "modbus-table"), Ok(""), |ui, _| {
            self.address.table_list(ui, text, WIDTH)
        });
        let register = self.address.register(text).map(|register| text.register(register));
        let note = register.as_deref().map_err(|what| Problem { what: what.clone(), ..Problem::default() });
        widgets::form_row(ui, &tr!(text, "address"), note, |ui, label| self.address.field(ui, label, 120.0));
        ui.add_enabled_ui(!self.address.table().holds_bits(), |ui| {
            let Encoding { kind, order } = &mut self.encoding;
            widgets::form_row(ui, &tr!(text, "points-type"), Ok(""), |ui, _| {
                widgets::combo(ui, &tr!(text, "points-type"), WIDTH, kind, ValueType::OF_REGISTERS, |kind| {
                    text.value_type(kind)
                })
            });
            widgets::form_row(
                ui,
                &tr!(text, "points-order"),
                Ok(&tr!(text, "points-order-note")),
                |ui, _| {
                    widgets::combo(ui, &tr!(text, "points-order"), WIDTH, order, ByteOrder::ALL, |order| {
                        text.byte_order(order)
                    })
                },
            );
        });
        widgets::entered(ui, &name)
    }
}

fn explain(text: Text, error: PointError, item: &str) -> Problem {
    InputError::InvalidItem(error.into(), item.to_owned()).explain(text)
}
