//! The Advanced tab: the handle-level commands one at a time, and the self-test.

use eframe::egui::{Grid, ScrollArea, Ui};
use egui_material_icons::icons;

use super::run;
use crate::devices::sdi::{
    Attribute, CardPath, Handle, HandleCommand, HandleReply, Mode, OpenFile, SelfTest, TestSize,
};
use crate::engine::{Event, Job, SdiEvent, SdiJob};
use crate::gui::action::StationContext;
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::text::{Explain, Text, tr};

pub struct Advanced {
    open_files: [Option<OpenFile>; 2],
    handle: Handle,
    path: String,
    mode: Mode,
    offset: String,
    count: String,
    data: String,
    data_is_hex: bool,
    /// The number is the file offset of any bytes in the reply.
    reply: Option<(HandleReply, u32)>,
    test_size: String,
    test: Option<SelfTest>,
}

impl Default for Advanced {
    fn default() -> Self {
        Self {
            open_files: [None, None],
            handle: Handle::First,
            path: String::new(),
            mode: Mode::Read,
            offset: "0".into(),
            count: "16".into(),
            data: String::new(),
            data_is_hex: false,
            reply: None,
            test_size: TestSize::USUAL.bytes().to_string(),
            test: None,
        }
    }
}

fn mode_name(text: Text, mode: Mode) -> String {
    let name = text.message(&format!("sdi-mode-{}", mode.letter()), &[]);
    let Mode::Create(attribute) = mode else { return name };
    format!("{name}, {}", text.message(&format!("sdi-attribute-{}", attribute.letter()), &[]))
}

fn hex_bytes(typed: &str) -> Option<Vec<u8>> {
    let letters = typed.chars().filter(|letter| !letter.is_whitespace());
    let digits: Vec<u32> = letters.map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let (pairs, odd_digit) = digits.as_chunks();
    odd_digit.is_empty().then(|| pairs.iter().map(|[high, low]| (high << 4 | low) as u8).collect())
}

pub fn close_handles_button(ui: &mut Ui, cx: &mut StationContext<'_>) {
    let text = cx.text;
    if Button::new(tr!(text, "sdi-close-handles")).disabled_if(cx.busy_reason()).clicked(ui) {
        run(cx, SdiJob::CloseHandles, tr!(text, "sdi-close-handles-verb"));
    }
}

impl Advanced {
    pub fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        match (event, job) {
            (Event::Connected(false), _) => (self.open_files, self.reply) = ([None, None], None),
            (Event::Started, Some(Job::Sdi(SdiJob::Handle(_)))) => self.reply = None,
            (Event::Started, Some(Job::Sdi(SdiJob::SelfTest(_)))) => self.test = None,
            (Event::Sdi(SdiEvent::OpenFiles(files)), _) => self.open_files = files.clone(),
            (Event::Sdi(SdiEvent::SelfTest(test)), _) => self.test = Some(*test),
            (Event::Sdi(SdiEvent::Handle(reply)), Some(Job::Sdi(SdiJob::Handle(command)))) => {
                let offset = if let HandleCommand::Read { offset, .. } = command { *offset } else { 0 };
                self.reply = Some((reply.clone(), offset));
            }
            _ => {}
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, busy) = (cx.text, cx.busy_reason());
        let mut command = None;
        widgets::card(ui, icons::ICON_BUILD, &tr!(text, "sdi-handles"), |ui| {
            self.table(ui, text);
            ui.separator();
            command = self.commands(ui, text, &busy);
            ui.horizontal(|ui| {
                for (label, plain) in [
                    (tr!(text, "traffic-sdi-flush"), HandleCommand::Flush(self.handle)),
                    (tr!(text, "traffic-sdi-position"), HandleCommand::Position(self.handle)),
                    (tr!(text, "traffic-sdi-close"), HandleCommand::Close(self.handle)),
                    (tr!(text, "traffic-sdi-free-handle"), HandleCommand::Free),
                ] {
                    if Button::new(label).disabled_if(busy.clone()).clicked(ui) {
                        command = Some(plain);
                    }
                }
                close_handles_button(ui, cx);
            });
            self.show_reply(ui, text);
        });
        if let Some(command) = command {
            let overwritten = match &command {
                HandleCommand::Write { handle, offset, .. } => match &self.open_files[handle.index()] {
                    Some(open) => (*offset < open.size).then(|| open.file.to_string()),
                    None => Some(format!("#{}", handle.number())),
                },
                _ => None,
            };
            let question = overwritten.map(|file| tr!(text, "sdi-ask-overwrite", file = file));
            cx.run(Job::Sdi(SdiJob::Handle(command)), tr!(text, "write"), question);
        }
        widgets::card(ui, icons::ICON_SPEED, &tr!(text, "sdi-self-test"), |ui| self.self_test(ui, cx));
    }

    fn table(&mut self, ui: &mut Ui, text: Text) {
        Grid::new("handles").spacing([24.0, 4.0]).min_col_width(80.0).show(ui, |ui| {
            for heading in
                [tr!(text, "sdi-handle"), tr!(text, "sdi-file"), tr!(text, "sdi-mode"), tr!(text, "sdi-size")]
            {
                ui.label(theme::caption(heading));
            }
            ui.end_row();
            for (handle, open) in Handle::ALL.into_iter().zip(&self.open_files) {
                ui.radio_value(&mut self.handle, handle, handle.number().to_string());
                if let Some(open) = open {
                    ui.label(open.file.to_string());
                    ui.label(mode_name(text, open.mode));
                    ui.label(text.count(open.size.into()) + " B");
                } else {
                    ui.weak(tr!(text, "sdi-handle-unused"));
                }
                ui.end_row();
            }
        });
    }

    fn commands(&mut self, ui: &mut Ui, text: Text, busy: &Option<String>) -> Option<HandleCommand> {
        let (handle, mut chosen) = (self.handle, None);
        let mut command_button = |ui: &mut Ui, label, command: Result<HandleCommand, String>| {
            if let Some(command) = Button::new(label).disabled_if(busy.clone()).submit(ui, command) {
                chosen = Some(command);
            }
        };
        ui.spacing_mut().interact_size.y = theme::CONTROL_HEIGHT;
        ui.horizontal(|ui| {
            widgets::labelled_field(ui, &tr!(text, "sdi-file"), &mut self.path, "/PROVASDI.TXT", 230.0);
            let modes =
                [Mode::Read, Mode::Write, Mode::Append].into_iter().chain(Attribute::ALL.map(Mode::Create));
            let name = |mode| mode_name(text, mode);
            widgets::combo(ui, &tr!(text, "sdi-mode"), 190.0, &mut self.mode, modes, name);
            let file = self.path.trim().parse::<CardPath>().map_err(|error| error.explain(text).remedy);
            let file = file
                .and_then(|file| if file.is_root() { Err(tr!(text, "sdi-name-a-file")) } else { Ok(file) });
            let open = file.map(|file| HandleCommand::Open { handle, file, mode: self.mode });
            command_button(ui, tr!(text, "traffic-sdi-open"), open);
        });
        let offset = self.offset.trim().parse::<u32>().map_err(|_| tr!(text, "sdi-bad-offset"));
        ui.horizontal(|ui| {
            widgets::labelled_field(ui, &tr!(text, "address"), &mut self.offset, "", 90.0);
            widgets::labelled_field(ui, &tr!(text, "sdi-byte-count"), &mut self.count, "", 70.0);
            let count = self.count.trim().parse().ok().filter(|count| *count > 0);
            let count = count.ok_or_else(|| tr!(text, "sdi-bad-count"));
            let read =
                offset.clone().and_then(|offset| Ok(HandleCommand::Read { handle, offset, count: count? }));
            command_button(ui, tr!(text, "traffic-sdi-read"), read);
        });
        ui.horizontal(|ui| {
            widgets::labelled_field(ui, &tr!(text, "traffic-sdi-data"), &mut self.data, "", 330.0);
            ui.checkbox(&mut self.data_is_hex, tr!(text, "traffic-hex"));
            let bytes =
                if self.data_is_hex { hex_bytes(&self.data) } else { Some(self.data.clone().into_bytes()) };
            let bytes = bytes
                .filter(|bytes| (1..=usize::from(u16::MAX)).contains(&bytes.len()))
                .ok_or_else(|| tr!(text, "sdi-bad-data"));
            let write = offset.and_then(|offset| Ok(HandleCommand::Write { handle, offset, bytes: bytes? }));
            command_button(ui, tr!(text, "traffic-sdi-write"), write);
        });
        chosen
    }

    fn show_reply(&self, ui: &mut Ui, text: Text) {
        let Some((reply, offset)) = &self.reply else {
            return widgets::note(ui, tr!(text, "sdi-handles-note"));
        };
        let words = match reply {
            HandleReply::Done => tr!(text, "sdi-reply-done"),
            HandleReply::Free(Some(handle)) => tr!(text, "sdi-reply-free", handle = handle.number()),
            HandleReply::Free(None) => tr!(text, "error-sdi-no-handle"),
            HandleReply::Bytes(bytes) => tr!(text, "sdi-reply-read", count = bytes.len()),
            HandleReply::Written(count) => tr!(text, "sdi-reply-written", count = *count),
            HandleReply::Position(position) => tr!(text, "sdi-reply-position", position = *position),
        };
        widgets::status_line(ui, Tone::Good, words, "");
        if let HandleReply::Bytes(bytes) = reply {
            let area = ScrollArea::both().max_height(130.0).auto_shrink([false, true]);
            widgets::dump(ui, area, *offset as usize, bytes);
        }
    }

    fn self_test(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        ui.weak(tr!(text, "help-sdi-self-test"));
        widgets::control_row(ui, |ui| {
            widgets::labelled_field(ui, &tr!(text, "sdi-test-size"), &mut self.test_size, "", 90.0);
            let size = TestSize::parse(&self.test_size).ok_or_else(|| tr!(text, "option-size"));
            let start = Button::new(tr!(text, "sdi-run-test"))
                .icon(icons::ICON_PLAY_ARROW)
                .disabled_if(cx.busy_reason());
            if let Some(size) = start.submit(ui, size) {
                run(cx, SdiJob::SelfTest(size), String::new());
            }
        });
        if let Some(test) = self.test {
            let passed = tr!(text, "sdi-test-passed", size = text.size(test.size.bytes().into()));
            widgets::status_line(ui, Tone::Good, passed, "");
            let [writing, reading] = test.speeds().map(|speed| text.rate(speed));
            widgets::tiles(ui, &[(tr!(text, "sdi-writing"), writing), (tr!(text, "sdi-reading"), reading)]);
        }
    }
}
