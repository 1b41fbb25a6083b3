//! The list of tables and the field for an address, which keep each other in step.

use eframe::egui::{Id, Response, Ui};

use crate::gui::widgets;
use crate::modbus::{Register, Table, TypedAddress};
use crate::text::{Text, tr};

pub struct AddressInput {
    table: Table,
    typed: String,
}

impl Default for AddressInput {
    fn default() -> Self {
        Self { table: Table::Holding, typed: "0".into() }
    }
}

impl From<Register> for AddressInput {
    /// It is written as a reference, as the list of points shows it.
    fn from(register: Register) -> Self {
        Self { table: register.table, typed: register.reference() }
    }
}

impl AddressInput {
    pub fn table(&self) -> Table {
        self.table
    }

    pub fn register(&self, text: Text) -> Result<Register, String> {
        let address = TypedAddress::parse(&self.typed, Some(self.table));
        address.map(|address| address.register(self.table)).ok_or_else(|| tr!(text, "modbus-bad-address"))
    }

    /// A reference such as 30001 follows the table that is chosen, and becomes 40001.
    pub fn table_list(&mut self, ui: &mut Ui, text: Text, width: f32) {
        let before = TypedAddress::parse(&self.typed, Some(self.table));
        let name = |table| text.modbus_table(table);
        if widgets::combo(ui, &tr!(text, "modbus-table"), width, &mut self.table, Table::ALL, name) {
            match before {
                Some(TypedAddress::Reference(register)) => {
                    self.typed = Register { table: self.table, ..register }.reference()
                }
                Some(plain) if TypedAddress::parse(&self.typed, Some(self.table)) != before => {
                    *self = plain.register(self.table).into()
                }
                _ => {}
            }
        }
    }

    /// A reference chooses its own table.
    pub fn field(&mut self, ui: &mut Ui, label: Id, width: f32) -> Response {
        let response = ui.add(widgets::text_field(&mut self.typed, "40001", width)).labelled_by(label);
        if let Some(TypedAddress::Reference(register)) = TypedAddress::parse(&self.typed, Some(self.table)) {
            self.table = register.table;
        }
        response
    }
}
