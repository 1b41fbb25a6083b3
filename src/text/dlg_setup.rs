//! The SL-Data's configuration in words.

use super::{Explain, Problem, Text};
use crate::devices::dlg::setup::SetupError;

impl Explain for SetupError {
    fn explain(&self, _text: Text) -> Problem {
        match *self {}
    }
}
