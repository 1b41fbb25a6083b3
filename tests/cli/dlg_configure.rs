//! `campo-cli dlg configure`.
