//! What one round of requests found.

use super::{InstrumentError, Point, PointName, Points};
use crate::modbus::{ModbusError, Slave, Value};

/// Why a point has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unread {
    /// The slave gave NaN or infinity.
    NotANumber,
    Failed(ModbusError),
}

/// Every value in it was read in this round. None is kept from an earlier one.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub points: Points,
    /// They are in the order of the points.
    pub values: Vec<Result<Value, Unread>>,
    pub silent_slaves: Vec<Slave>,
    /// A slave that answers has failed to give some point several times running.
    pub has_bad_points: bool,
}

impl Reading {
    pub fn iter(&self) -> impl Iterator<Item = (&Point, &Result<Value, Unread>)> {
        self.points.iter().zip(&self.values)
    }

    pub fn read_count(&self) -> usize {
        self.values.iter().flatten().count()
    }

    /// Returns whether any slave has answered, if only to refuse.
    pub fn was_answered(&self) -> bool {
        self.values.iter().any(|value| !matches!(value, Err(Unread::Failed(error)) if !error.is_refusal()))
    }

    /// Returns each reason why points have no value, with those points. Failures come before missing numbers.
    pub fn problems(&self) -> Vec<InstrumentError> {
        let mut reasons: Vec<(&Unread, Vec<PointName>)> = Vec::new();
        for (point, reason) in self.iter().filter_map(|(point, value)| Some((point, value.as_ref().err()?))) {
            match reasons.iter_mut().find(|(known, _)| *known == reason) {
                Some((_, names)) => names.push(point.name.clone()),
                None => reasons.push((reason, vec![point.name.clone()])),
            }
        }
        reasons.sort_by_key(|(reason, _)| **reason == Unread::NotANumber);
        let problem = |(reason, names): (&Unread, _)| match reason {
            Unread::NotANumber => InstrumentError::NotNumbers(names),
            Unread::Failed(error) => InstrumentError::Unread(names, error.clone()),
        };
        reasons.into_iter().map(problem).collect()
    }

    /// Fails with the first reason if no point has a value.
    pub fn check(&self) -> Result<(), InstrumentError> {
        if self.read_count() > 0 {
            return Ok(());
        }
        Err(self.problems().into_iter().next().unwrap_or(InstrumentError::NoPoints))
    }
}
