//! The configuration dialogue and the functional tests.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {}
