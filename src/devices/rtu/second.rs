//! The one-day recording: 1,440 records of sixty pairs, oldest first, with no times at all.
//!
//! A sample's time is the start plus its place, whatever the unit's clock did meanwhile. So all depends on the start.
//! If the unit still holds the file's last minute, the file's start stands. Otherwise it comes from the user, or from
//! what `trigger` knows.

use std::time::Duration;

use super::saver::{Dated, Saver};
use super::trigger::RecordingTrigger;
use super::{Client, Flag, Log, RtuError, Snapshot};
use crate::logfile::Stamp;

const RECORDS: i64 = 1440;
const WORDS: u16 = 120;
const FROM: &str = " from ";
/// The start or the clock may be off by this many seconds.
const SLACK: i64 = 120;
/// A new recording takes twice as long to fill a record.
const TRIGGER_CHECK_EVERY: Duration = Duration::from_secs(30);
/// Erased flash reads as this pair, and so do two idle inputs at -1.
const ERASED: [i64; 2] = [-1, -1];

type Pair = [i64; 2];

/// The file's last recording, set against the one in the unit.
#[derive(Clone, Copy)]
struct Saved {
    start: Stamp,
    /// The number of samples up to the file's end.
    seconds: i64,
    likeness: Likeness,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Likeness {
    Same,
    /// The samples agree, but they are all alike, as those of another recording could be.
    Flat,
    Other,
}

/// `given` is the start that the user typed.
pub(super) fn fetch(
    client: &mut Client<'_>,
    snapshot: &Snapshot,
    given: Option<Stamp>,
    saver: &mut Saver<'_>,
) -> Result<(), RtuError> {
    let now = snapshot.clock.device.map(Stamp::from).ok_or(RtuError::NoClock)?;
    let trigger = client.trigger()?;
    let known = client.last_start(trigger);
    if let Some(asked) = trigger.missed(now)
        && given.is_none_or(|given| (0..60).contains(&(given.0 - asked.0)))
    {
        return Err(RtuError::NeverRecorded { asked, earlier: known });
    }
    let file_detail = saver.file_detail().map(str::to_owned);
    let header = file_detail.as_deref().and_then(|detail| detail.split_once(FROM));
    let in_file = header.and_then(|(_, start)| Stamp::parse(start));
    let saved = match in_file.or(given).or(known) {
        Some(start) => compare(client, start, saver)?,
        None => None,
    };
    let resumed = resumed(saved, given, known)?;
    let start = resumed.map(|saved| saved.start).or(given).or(known).ok_or(RtuError::NoStart)?;
    let confirmed = resumed.is_some_and(|saved| saved.likeness == Likeness::Same);
    if let Some(fired) = trigger.fired().filter(|_| !confirmed) {
        if fired.0 > start.0 + SLACK {
            return Err(RtuError::Replaced(fired));
        }
        if fired == start && given.is_none() && resumed.is_none() {
            saver.transfer.assumed_start = Some(start);
        }
    }
    let (age, running) = (now.0 - start.0, snapshot.has(Flag::RECORDING));
    let whole = match running {
        // The minute being written is left for next time, and a few seconds after it.
        true if (-SLACK..Stamp::DAY + SLACK).contains(&age) => ((age - 5) / 60).min(RECORDS - 1),
        false if confirmed || age > Stamp::DAY - SLACK => RECORDS,
        _ => return Err(RtuError::WrongStart(start)),
    };
    // A recording keeps the ranges that it was made in, and the scales are for the present ones.
    if let Some((then, _)) = header.filter(|(then, _)| resumed.is_some() && *then != saver.detail) {
        then.clone_into(&mut saver.detail);
        saver.scaled.clear();
    }
    saver.detail += &format!("{FROM}{}", start.civil().strftime("%d/%m/%Y %H:%M:%S"));
    let seconds_saved = resumed.map_or(0, |saved| saved.seconds);
    Recording { start, whole, running, trigger }.copy(client, seconds_saved, saver)
}

/// Returns `None` if the file does not end with samples of a recording that began at `start`.
fn compare(client: &mut Client<'_>, start: Stamp, saver: &mut Saver<'_>) -> Result<Option<Saved>, RtuError> {
    let tail = saver.tail(60)?;
    let Some(last) =
        tail.first().map(|row| row.time.0 - start.0).filter(|last| (0..Stamp::DAY).contains(last))
    else {
        return Ok(None);
    };
    // Rows from before a break may belong to an earlier recording.
    let places = (0..=last).rev();
    let count = tail.iter().zip(places).take_while(|(row, place)| row.time.0 == start.0 + place).count();
    let first = last + 1 - count as i64;
    let mut pairs = Vec::new();
    for record in first / 60..=last / 60 {
        pairs.extend(read(client, record)?.unwrap_or_else(|| vec![ERASED; 60]));
    }
    let pairs = &pairs[(first % 60) as usize..][..count];
    let likeness = if !dated(Stamp(start.0 + first), pairs).iter().rev().eq(&tail[..count]) {
        Likeness::Other
    } else if pairs.iter().all(|pair| *pair == pairs[0]) {
        Likeness::Flat
    } else {
        Likeness::Same
    };
    Ok(Some(Saved { start, seconds: last + 1, likeness }))
}

/// Returns the file's recording if that is the one to go on with, and `None` if a new one is to follow it.
fn resumed(
    saved: Option<Saved>,
    given: Option<Stamp>,
    known: Option<Stamp>,
) -> Result<Option<Saved>, RtuError> {
    let Some(saved) = saved else { return Ok(None) };
    let start = given.or(known).unwrap_or(saved.start);
    match saved.likeness {
        // The file has a later recording than the last that Campo knows of, so that start is not the unit's either.
        Likeness::Other | Likeness::Flat if given.is_none() && start.0 < saved.start.0 - SLACK => {
            Err(RtuError::NoStart)
        }
        Likeness::Other if start == saved.start => Err(RtuError::Mismatch),
        Likeness::Other => Ok(None),
        Likeness::Flat if (start.0 - saved.start.0).abs() > SLACK => Ok(None),
        _ if given.is_some_and(|given| given != saved.start) => Err(RtuError::AlreadySaved(saved.start)),
        _ => Ok(Some(saved)),
    }
}

struct Recording {
    start: Stamp,
    /// So many records should be complete, if the clock is right and the recording was not cut short.
    whole: i64,
    running: bool,
    trigger: RecordingTrigger,
}

impl Recording {
    fn copy(
        &self,
        client: &mut Client<'_>,
        seconds_saved: i64,
        saver: &mut Saver<'_>,
    ) -> Result<(), RtuError> {
        let first = seconds_saved / 60;
        // All records before this one are known to be complete.
        let mut last_written = 0;
        let mut checked = None;
        for record in first..self.whole {
            let Some(mut pairs) = read(client, record)? else { break };
            let doubtful = pairs.ends_with(&[ERASED]) && record >= last_written;
            if doubtful {
                if let Some(later) = self.written_after(client, record)? {
                    last_written = later;
                    // The unit may have been writing it when it was first read.
                    pairs = read(client, record)?.unwrap_or_default();
                } else {
                    pairs.truncate(self.samples_in_last(record, &pairs));
                }
            }
            if doubtful || checked.is_none_or(|then| client.master.now() - then > TRIGGER_CHECK_EVERY) {
                checked = Some(client.master.now());
                self.check_not_replaced(client)?;
            }
            let rows = dated(Stamp(self.start.0 + 60 * record), &pairs);
            let old = (seconds_saved - 60 * record).max(0) as usize;
            let fraction = (record + 1 - first) as f32 / (self.whole - first) as f32;
            saver.save(rows.get(old..).unwrap_or_default(), 0, fraction)?;
            if pairs.len() < 60 {
                break;
            }
        }
        Ok(())
    }

    /// Looks for a later record that holds something: the last, or else one of those at doubling distances.
    fn written_after(&self, client: &mut Client<'_>, record: i64) -> Result<Option<i64>, RtuError> {
        let last = self.whole - 1;
        let steps = (0..).map(|power| record + (1 << power)).take_while(|later| *later < last);
        for later in std::iter::once(last).chain(steps).filter(|later| *later > record) {
            if read(client, later)?.is_some_and(|pairs| pairs.iter().any(|pair| *pair != ERASED)) {
                return Ok(Some(later));
            }
        }
        Ok(None)
    }

    /// Returns how many pairs to take from a record that ends as erased flash does, and that nothing follows.
    fn samples_in_last(&self, record: i64, pairs: &[Pair]) -> usize {
        match pairs.iter().rposition(|pair| *pair != ERASED) {
            Some(_) if self.running => 0,
            Some(_) if record == RECORDS - 1 => pairs.len(),
            Some(last) => last + 1,
            None => 0,
        }
    }

    /// A trigger that fires in mid-download puts another recording in this one's place.
    fn check_not_replaced(&self, client: &mut Client<'_>) -> Result<(), RtuError> {
        let RecordingTrigger::Armed(time) = self.trigger else { return Ok(()) };
        if client.trigger()? == self.trigger {
            Ok(())
        } else {
            Err(time.map_or(RtuError::Unsteady, RtuError::Replaced))
        }
    }
}

/// Returns sixty pairs, or `None` if the unit has no such record.
fn read(client: &mut Client<'_>, record: i64) -> Result<Option<Vec<Pair>>, RtuError> {
    let records = client.records(Log::Second as u16, std::iter::once(record as u16), WORDS)?;
    let Some(words) = records.and_then(|mut records| records.pop()) else { return Ok(None) };
    if words.len() != usize::from(WORDS) {
        return Err(RtuError::RecordLength(words.len()));
    }
    Ok(Some(words.as_chunks::<2>().0.iter().map(|pair| pair.map(|word| word.cast_signed().into())).collect()))
}

fn dated(first: Stamp, pairs: &[Pair]) -> Vec<Dated> {
    (first.0..).zip(pairs).map(|(time, pair)| Dated::new(Stamp(time), pair.to_vec())).collect()
}
