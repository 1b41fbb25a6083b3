//! The list of serial ports, kept fresh while a form is shown. The window is woken only by a change.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use eframe::egui::Context;

use crate::link::{PortInfo, list_ports};

const LOOK_EVERY: Duration = Duration::from_secs(2);

pub struct PortWatch {
    ports: Vec<PortInfo>,
    changes: Receiver<Vec<PortInfo>>,
    /// Dropping it ends the thread.
    _alive: Sender<()>,
}

impl PortWatch {
    pub fn start(context: &Context) -> Self {
        let (sender, changes) = mpsc::channel();
        let (alive, watched) = mpsc::channel();
        let context = context.clone();
        std::thread::spawn(move || {
            let mut known = Vec::new();
            loop {
                let ports = list_ports();
                if ports != known {
                    known.clone_from(&ports);
                    _ = sender.send(ports);
                    context.request_repaint();
                }
                if watched.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Disconnected) {
                    return;
                }
            }
        });
        Self { ports: Vec::new(), changes, _alive: alive }
    }

    pub fn ports(&self) -> &[PortInfo] {
        &self.ports
    }

    /// Takes in any change, and returns the name of a USB adapter that is new in it.
    pub fn refresh(&mut self) -> Option<String> {
        let before = std::mem::replace(&mut self.ports, self.changes.try_iter().last()?);
        let added = self.ports.iter().find(|port| port.usb.is_some() && !before.contains(port))?;
        Some(added.name.clone())
    }
}
