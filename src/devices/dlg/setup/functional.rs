//! The functional tests that the logger offers after saving (manual, steps tf1 to tf4 and figure 17).
//!
//! They come in a fixed order, and a key ends each. A test is recognised by its row of terminals, not by its words.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use jiff::civil::DateTime;

use super::key::plain_number;
use super::terminal::Terminal;
use super::{Channel, ChannelKind, Settings};
use crate::devices::clock::ClockReading;
use crate::devices::dlg::DlgError;
use crate::link::Moment;

/// Orders are taken and values shown this often.
const TURN: Duration = Duration::from_millis(100);
const ANY_KEY: u8 = b' ';
const END_OUTPUTS: u8 = b'E';

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Stage {
    Analog,
    Digital,
    Outputs,
    Clock,
}

impl Stage {
    pub const ALL: [Self; 4] = [Self::Analog, Self::Digital, Self::Outputs, Self::Clock];
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TestView {
    /// It is `None` until the first test has begun.
    pub stage: Option<Stage>,
    /// Each input's latest value is given as the logger wrote it.
    pub values: BTreeMap<Channel, String>,
    /// These relays were switched an odd number of times. The logger does not say what state they are in.
    pub switched: BTreeSet<Channel>,
    pub clock: Option<ClockReading>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestOrder {
    /// The logger goes only forwards.
    GoTo(Stage),
    /// It is ignored outside the test of the outputs.
    Switch(Channel),
    /// The next order waits for so long.
    Watch(Duration),
    Finish,
}

/// The orders that wait for the running tests. Clones are the same queue.
#[derive(Clone, Debug, Default)]
pub struct TestControl(Arc<Mutex<VecDeque<TestOrder>>>);

impl PartialEq for TestControl {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for TestControl {}

impl TestControl {
    pub fn order(&self, order: TestOrder) {
        self.orders().push_back(order);
    }

    fn orders(&self) -> MutexGuard<'_, VecDeque<TestOrder>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Tests<'t, 'a> {
    terminal: &'t mut Terminal<'a>,
    settings: &'t Settings,
    view: TestView,
    /// The outputs are switched by these keys.
    keys: BTreeMap<Channel, u8>,
    last_heard: Moment,
}

pub(super) fn run(
    terminal: &mut Terminal<'_>,
    settings: &Settings,
    control: &TestControl,
    show: &mut dyn FnMut(&TestView),
) -> Result<(), DlgError> {
    let yes = terminal.prompt.yes().ok_or_else(|| terminal.unrecognised())?;
    let last_heard = terminal.clock().now();
    let mut tests =
        Tests { terminal, settings, view: TestView::default(), keys: BTreeMap::new(), last_heard };
    tests.terminal.line.set_shield(true);
    let begun = tests.terminal.choose(yes, None).and_then(|_| tests.await_stage_after(None));
    tests.terminal.line.set_shield(false);
    begun?;
    let followed = tests.follow(control, show);
    // A logger that is left in its tests takes no samples, and may hold a relay closed.
    tests.terminal.line.set_shield(true);
    let finished = tests.finish();
    tests.terminal.line.set_shield(false);
    show(&tests.view);
    finished.and(followed)
}

impl Tests<'_, '_> {
    fn follow(&mut self, control: &TestControl, show: &mut dyn FnMut(&TestView)) -> Result<(), DlgError> {
        let (mut shown, mut next_order) = (TestView::default(), self.terminal.clock().now());
        loop {
            self.listen()?;
            let now = self.terminal.clock().now();
            // Values that have stopped coming must not pass for live ones.
            if self.view.stage != Some(Stage::Outputs) && now - self.last_heard > 2 * self.terminal.timeout {
                return Err(self.terminal.unrecognised());
            }
            let order = if now >= next_order { control.orders().pop_front() } else { None };
            match order {
                Some(TestOrder::GoTo(stage)) => self.shielded(|tests| tests.go_to(stage))?,
                Some(TestOrder::Switch(output)) => self.shielded(|tests| tests.switch(output))?,
                Some(TestOrder::Watch(length)) => next_order = now + length,
                Some(TestOrder::Finish) => return Ok(()),
                None => {}
            }
            if self.view != shown {
                shown = self.view.clone();
                show(&shown);
            }
        }
    }

    /// A cancel between a key and its effect would leave us unsure which test is running.
    fn shielded(&mut self, work: impl FnOnce(&mut Self) -> Result<(), DlgError>) -> Result<(), DlgError> {
        self.terminal.line.set_shield(true);
        let outcome = work(self);
        self.terminal.line.set_shield(false);
        outcome
    }

    fn finish(&mut self) -> Result<(), DlgError> {
        self.go_to(Stage::Clock)?;
        self.terminal.press(ANY_KEY)?;
        // The port must stay open until the key has left.
        self.listen()
    }

    fn go_to(&mut self, stage: Stage) -> Result<(), DlgError> {
        while self.view.stage < Some(stage) {
            for output in self.view.switched.clone() {
                self.switch(output)?;
            }
            let left = self.view.stage;
            self.terminal.press(if left == Some(Stage::Outputs) { END_OUTPUTS } else { ANY_KEY })?;
            self.await_stage_after(left)?;
        }
        Ok(())
    }

    fn await_stage_after(&mut self, left: Option<Stage>) -> Result<(), DlgError> {
        let deadline = self.terminal.clock().now() + 2 * self.terminal.timeout;
        while self.view.stage == left {
            if self.terminal.clock().now() >= deadline {
                return Err(self.terminal.unrecognised());
            }
            self.listen()?;
        }
        Ok(())
    }

    fn switch(&mut self, output: Channel) -> Result<(), DlgError> {
        let Some(&key) = self.keys.get(&output).filter(|_| self.view.stage == Some(Stage::Outputs)) else {
            return Ok(());
        };
        self.terminal.press(key)?;
        if !self.view.switched.remove(&output) {
            self.view.switched.insert(output);
        }
        self.listen()
    }

    /// Takes in the lines of one turn. The last counts too once the logger has paused in it.
    fn listen(&mut self) -> Result<(), DlgError> {
        let end = self.terminal.clock().now() + TURN;
        while self.terminal.receive(end)? {
            self.last_heard = self.terminal.clock().now();
        }
        let text = &mut self.terminal.screen.text;
        let mut lines: String = text.drain(..text.rfind('\n').map_or(0, |end| end + 1)).collect();
        if end - self.last_heard >= TURN * 3 / 4 {
            lines.push_str(text);
        }
        for line in lines.lines() {
            self.take_line(line);
        }
        Ok(())
    }

    fn take_line(&mut self, line: &str) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let output_key = |word: &&str| match word.split_once("->")? {
            (key, output) if key.len() == 1 => Some((Channel::parse(output)?, key.as_bytes()[0])),
            _ => None,
        };
        let stage = match words.first().and_then(|word| Channel::parse(word)).map(|channel| channel.kind) {
            // The row of names, which follows that of the terminals, may look like another such row.
            Some(ChannelKind::Analog) if self.is_row_of(ChannelKind::Analog, &words) => Some(Stage::Analog),
            Some(ChannelKind::Digital) if self.is_row_of(ChannelKind::Digital, &words) => {
                Some(Stage::Digital)
            }
            _ if words.first().and_then(output_key).is_some() => {
                self.keys.extend(words.iter().filter_map(output_key));
                Some(Stage::Outputs)
            }
            _ => None,
        };
        self.view.stage = self.view.stage.max(stage);
        if let Ok(time) = DateTime::strptime("%d/%m/%Y %H:%M:%S", words.join(" "))
            && line.trim().len() >= 19
        {
            self.view.stage = Some(Stage::Clock);
            if self.view.clock.is_none_or(|clock| clock.device != Some(time)) {
                self.view.clock =
                    Some(ClockReading { device: Some(time), pc: self.terminal.clock().civil() });
            }
        }
        let kind = match self.view.stage {
            Some(Stage::Analog) => ChannelKind::Analog,
            Some(Stage::Digital) => ChannelKind::Digital,
            _ => return,
        };
        if words.len() == self.settings.channels(kind).count()
            && words.iter().all(|word| plain_number(word).is_some())
        {
            self.view.values.extend(self.settings.channels(kind).zip(words.into_iter().map(str::to_owned)));
        }
    }

    fn is_row_of(&self, kind: ChannelKind, words: &[&str]) -> bool {
        words.iter().map(|word| Channel::parse(word)).eq(self.settings.channels(kind).map(Some))
    }
}
