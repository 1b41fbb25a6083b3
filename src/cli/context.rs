//! What every command gets: the language, the home folder, and ways to ask, cancel and run a job.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use clap::ArgMatches;
use indicatif::{ProgressBar, ProgressStyle};

use super::{Failure, Report};
use crate::engine::{Engine, Environment, Event, Job, JobError, Persistence, Session, review};
use crate::link::{Cancel, Trace};
use crate::logfile::{FileError, are_one_file};
use crate::notify::Sender;
use crate::stations::{InputError, Station};
use crate::store::{Home, Language, Settings};
use crate::text::{Explain, TRANSLATOR, Text, problem, tr};

/// Shorter than the window's, since nobody may be there to plug the adapter back in.
const REPLUG_TIMEOUT: Duration = Duration::from_secs(15);
const BAR_LENGTH: u64 = 1000;

pub struct Context {
    pub text: Text,
    pub environment: Environment,
    pub json: bool,
    asked_language: Option<Language>,
    yes: bool,
    cancel: OnceLock<Cancel>,
    pub trace: Trace,
    trace_path: Option<PathBuf>,
}

/// How a job went.
pub struct Run {
    pub report: Report,
    pub failure: Option<Failure>,
}

impl Run {
    pub fn into_result(self) -> Result<Report, Failure> {
        match self.failure {
            None => Ok(self.report),
            Some(failure) => Err(failure.after(self.report)),
        }
    }
}

impl Context {
    pub fn new(text: Text, home: Home, matches: &ArgMatches) -> Result<Self, Failure> {
        let trace_path = matches.get_one::<PathBuf>("trace").cloned();
        let trace = trace_path.as_deref().map(|path| open_trace(text, path)).transpose()?.unwrap_or_default();
        let asked_language = matches.contains_id("lang").then_some(text.0);
        let mut environment = Environment::new(home, REPLUG_TIMEOUT, TRANSLATOR);
        environment.reporter = Some(crate::report::write_monthly_report);
        environment.courier = Some(Arc::new(Sender { language: asked_language, trace: trace.clone() }));
        Ok(Self {
            text,
            asked_language,
            environment,
            json: matches.get_flag("json"),
            yes: matches.get_flag("yes"),
            cancel: OnceLock::new(),
            trace,
            trace_path,
        })
    }

    pub fn finish(&self, mut outcome: Result<Report, Failure>) -> Result<Report, Failure> {
        if let (Ok(report), Some(error), Some(path)) =
            (&mut outcome, self.trace.take_file_error(), &self.trace_path)
        {
            report.warn(FileError::from_io(path, &error).explain(self.text));
        }
        outcome
    }

    /// Returns the language to use under `settings`, which may have changed since the command began.
    pub fn language_for(&self, settings: &Settings) -> Language {
        self.asked_language.or(settings.language).unwrap_or(self.text.0)
    }

    /// Returns an engine that wakes this thread.
    pub fn start_engine(&self) -> Engine {
        let thread = std::thread::current();
        Engine::new(self.environment.clone(), self.text.0, Arc::new(move || thread.unpark()))
    }

    pub fn fail(&self, error: &impl Explain) -> Failure {
        error.explain(self.text).into()
    }

    /// Whether [`Self::confirm`] has anybody to ask, or need not.
    pub fn can_confirm(&self) -> bool {
        self.yes || io::stdin().is_terminal()
    }

    /// Asks before something that cannot be undone.
    pub fn confirm(&self, question: &str) -> Result<(), Failure> {
        let text = self.text;
        if self.yes {
            return Ok(());
        }
        if !self.can_confirm() {
            return Err(Failure::usage(problem!(text, "error-usage-yes", question = question)));
        }
        let answer = self.ask(&format!("{question} {}", tr!(text, "cli-yes-or-no")));
        let agreed = ["y", "yes", "s", "si", "sì"].contains(&answer.trim().to_lowercase().as_str());
        if agreed { Ok(()) } else { Err(problem!(text, "error-declined").into()) }
    }

    /// Asks a job's question, if it has one.
    pub fn confirm_if(&self, question: Option<String>) -> Result<(), Failure> {
        question.map_or(Ok(()), |question| self.confirm(&question))
    }

    /// Reads a line from the terminal. Once signals are being caught, one ends the wait with no answer.
    pub fn ask(&self, question: &str) -> String {
        _ = write!(io::stderr(), "{question} ");
        let (sender, answer) = mpsc::channel();
        std::thread::spawn(move || sender.send(io::stdin().lines().next().and_then(Result::ok)));
        while !self.cancel.get().is_some_and(Cancel::is_cancelled) {
            match answer.recv_timeout(Duration::from_millis(50)) {
                Err(RecvTimeoutError::Timeout) => {}
                answer => return answer.ok().flatten().unwrap_or_default(),
            }
        }
        String::new()
    }

    /// From now on Ctrl-C and SIGTERM cancel instead of killing.
    pub fn cancel_on_signal(&self) -> Cancel {
        let install = || {
            let cancel = Cancel::default();
            let flag = cancel.clone();
            crate::system::on_stop_request(move || flag.cancel());
            cancel
        };
        self.cancel.get_or_init(install).clone()
    }

    /// Connects, runs `job` and hangs up. Each event is shown to `watch`, which keeps what it needs in its state.
    pub fn run_job<S: Default + Send + 'static>(
        &self,
        station: Station,
        persistence: Persistence,
        job: &Job,
        watch: fn(&mut S, Event, &StatusLine),
    ) -> (S, Run) {
        self.run_jobs(station, persistence, S::default(), watch, |run| {
            run(job).map_err(|error| self.fail(&error))
        })
    }

    /// Fails if a station watches `file`, under any of its names.
    pub fn refuse_watched(&self, file: &Path) -> Result<(), Failure> {
        // Settings that cannot be read have no say in a command that names its own file.
        let stations = Settings::load(&self.environment.home).unwrap_or_default().stations;
        let watches = |station: &Station| station.watched_file().is_some_and(|own| are_one_file(own, file));
        stations
            .into_iter()
            .find(watches)
            .map_or(Ok(()), |watcher| Err(self.fail(&InputError::FileWatched(watcher.name))))
    }

    /// Like [`Self::run_job`], for a `script` that runs jobs over one connection.
    pub fn run_jobs<S: Default + Send + 'static>(
        &self,
        station: Station,
        persistence: Persistence,
        state: S,
        watch: fn(&mut S, Event, &StatusLine),
        script: impl FnOnce(&mut Runner<'_>) -> Result<(), Failure>,
    ) -> (S, Run) {
        let text = self.text;
        let mut run = Run { report: Report::default(), failure: None };
        let canonical = |path: Option<&PathBuf>| path.and_then(|path| path.canonicalize().ok());
        if let Some(path) = canonical(self.trace_path.as_ref())
            .filter(|path| canonical(station.file.as_ref()).as_ref() == Some(path))
        {
            run.failure = Some(problem!(text, "error-trace-file", path = path.display().to_string()).into());
            return (state, run);
        }

        if let Some(Err(failure)) = station.file.as_deref().map(|file| self.refuse_watched(file)) {
            run.failure = Some(failure);
            return (state, run);
        }

        let progress = Arc::new(StatusLine::new(text));
        let results = Arc::new(Mutex::new((state, Vec::new())));
        let (bar, shared) = (progress.clone(), results.clone());
        let emit = move |event| {
            let (state, notices) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            match event {
                Event::Step(step) => bar.show(None, text.step(step)),
                Event::Progress(progress) => bar.show(progress.fraction, text.progress(&progress)),
                Event::Notice(notice) => notices.push(notice),
                other => watch(state, other, &bar),
            }
        };
        let mut session =
            Session::new(station, &self.environment, persistence, self.trace.clone(), Arc::new(emit));
        let outcome =
            script(&mut |job| session.run(job, &self.cancel_on_signal()).inspect_err(|_| progress.clear()));
        let mut closing = session.close().err().map(|error| error.explain(text));
        if persistence == Persistence::Full {
            // Whatever keeps watch sends the alerts, and says so if they could not be stored.
            review(&self.environment, session.station(), Duration::ZERO);
        }
        run.failure = outcome.err().or_else(|| closing.take().map(Failure::from));

        let (state, notices) = std::mem::take(&mut *results.lock().unwrap_or_else(PoisonError::into_inner));
        for warning in notices.iter().map(|notice| notice.explain(text)).chain(closing) {
            run.report.warn(warning);
        }
        (state, run)
    }
}

/// Runs one job, and leaves the line open for the next.
pub type Runner<'a> = dyn FnMut(&Job) -> Result<(), JobError> + 'a;

/// One line on standard error, drawn only when that is a terminal, and gone when dropped.
pub struct StatusLine {
    pub text: Text,
    bar: ProgressBar,
}

impl StatusLine {
    pub fn new(text: Text) -> Self {
        Self { text, bar: ProgressBar::new(BAR_LENGTH) }
    }

    pub fn clear(&self) {
        self.show(None, String::new());
    }

    pub fn show(&self, fraction: Option<f32>, message: String) {
        let template = if fraction.is_some() { "{bar:20} {percent:>3}% {wide_msg}" } else { "{wide_msg}" };
        self.bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        self.bar.set_position((fraction.unwrap_or(0.0) * BAR_LENGTH as f32) as u64);
        self.bar.set_message(message);
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Appends, and only to an earlier trace: a slip of the hand must not damage a log.
fn open_trace(text: Text, path: &Path) -> Result<Trace, Failure> {
    let failed = |error| Failure::from(FileError::from_io(path, &error).explain(text));
    let mut head = Vec::new();
    if path.is_file() {
        File::open(path).and_then(|file| file.take(64).read_to_end(&mut head)).map_err(failed)?;
    }
    let is_trace = matches!(head.split(|&byte| byte == b'\t').nth(1), Some(b">" | b"<"));
    if !head.is_empty() && !is_trace {
        return Err(problem!(text, "error-trace-file", path = path.display().to_string()).into());
    }
    File::options().append(true).create(true).open(path).map(Trace::to_file).map_err(failed)
}
