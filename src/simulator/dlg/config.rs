//! What the logger keeps in its EEPROM, and the questions that it asks about it (manual, figures 14 to 16).
//! The English words are made up, since the manual prints none.

const PERIODS: [u32; 18] =
    [1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 18_000, 36_000, 43_200, 86_400];
const INDENT: &str = "                        ";

#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub number: u8,
    pub name: String,
    /// It is `B`, `C` or `F` on a digital input, and from `A` to `D` on an analog one.
    pub kind: char,
    pub scale: [f64; 2],
    pub counts: [u16; 2],
    pub hertz: [u16; 2],
}

impl Input {
    fn new(number: u8, name: &str, kind: char, scale: [f64; 2]) -> Self {
        Self { number, name: name.to_owned(), kind, scale, counts: [0, 100], hertz: [0, 100] }
    }

    fn pulses(&mut self) -> &mut [u16; 2] {
        if self.kind == 'F' { &mut self.hertz } else { &mut self.counts }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    /// It is `E` or `I`.
    pub language: char,
    /// It runs from `A` to `S`, and `seconds` counts only with `S`.
    pub period: char,
    pub seconds: u32,
    pub title: String,
    pub outputs: Vec<String>,
    pub digital: Vec<Input>,
    pub analog: Vec<Input>,
    /// It is `D` or `F`.
    pub filter: char,
}

impl Default for Config {
    fn default() -> Self {
        Self::factory(4, 4, &[1, 2, 3, 5, 6, 7, 8])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Language,
    Period,
    Seconds,
    Title,
    Output(usize),
    /// The flag is true for an analog input.
    Name(bool, usize),
    Kind(bool, usize),
    /// The last number is 0 for the start, and 1 for the end.
    Scale(bool, usize, usize),
    Pulses(usize, usize),
    Filter,
    Clock,
    Save,
    Test,
}

impl Config {
    /// Returns the settings of a new logger on a board with these channels (figure A1).
    pub fn factory(outputs: u8, digital: u8, analog: &[u8]) -> Self {
        let input =
            |prefix, kind, number| Input::new(number, &format!("{prefix}{number}"), kind, [0.0, 100.0]);
        Self {
            language: 'E',
            period: 'D',
            seconds: 10,
            title: "Grifo Italian Technology".to_owned(),
            outputs: (1..=outputs).map(|number| format!("OUT{number}")).collect(),
            digital: (1..=digital).map(|number| input("IN", 'B', number)).collect(),
            analog: analog.iter().map(|&number| input("AIN", 'A', number)).collect(),
            filter: 'D',
        }
    }

    /// Returns the settings that go with the log of a [`super::Greenhouse`].
    pub fn greenhouse() -> Self {
        Self {
            language: 'I',
            title: "SERRA 01 - dati simulati".to_owned(),
            outputs: vec!["N.C.".to_owned(); 4],
            digital: vec![
                Input::new(1, "PORTA", 'B', [0.0, 100.0]),
                Input { hertz: [0, 2000], ..Input::new(2, "V.ARIA", 'F', [0.0, 20.0]) },
                Input::new(3, "ACQUA", 'C', [0.0, 100.0]),
                Input::new(4, "N.C.", 'B', [0.0, 100.0]),
            ],
            analog: vec![
                Input::new(1, "Temp(C)", 'A', [-50.0, 150.0]),
                Input::new(2, "U.(%)", 'C', [0.0, 100.0]),
                Input::new(3, "P(mbar)", 'D', [800.0, 1200.0]),
                Input::new(5, "Pos(mm)", 'B', [0.0, 1000.0]),
                Input::new(6, "Suol(C)", 'A', [-20.0, 70.0]),
                Input::new(7, "N.C.", 'A', [0.0, 100.0]),
                Input::new(8, "N.C.", 'A', [0.0, 100.0]),
            ],
            ..Self::default()
        }
    }

    pub fn period_seconds(&self) -> u32 {
        PERIODS.get(self.period as usize - 'A' as usize).copied().unwrap_or(self.seconds)
    }

    pub(super) fn say<'a>(&self, italian: &'a str, english: &'a str) -> &'a str {
        if self.language == 'I' { italian } else { english }
    }

    fn input(&mut self, is_analog: bool, index: usize) -> &mut Input {
        if is_analog { &mut self.analog[index] } else { &mut self.digital[index] }
    }

    pub(super) fn after(&self, question: Question) -> Question {
        use Question::*;
        let analog = |index| if index < self.analog.len() { Name(true, index) } else { Filter };
        let digital = |index| if index < self.digital.len() { Name(false, index) } else { analog(0) };
        let output = |index| if index < self.outputs.len() { Output(index) } else { digital(0) };
        match question {
            Language => Period,
            Period if self.period == 'S' => Seconds,
            Period | Seconds => Title,
            Title => output(0),
            Output(index) => output(index + 1),
            Name(is_analog, index) => Kind(is_analog, index),
            Kind(false, index) if self.digital[index].kind == 'B' => digital(index + 1),
            Kind(is_analog, index) => Scale(is_analog, index, 0),
            Scale(is_analog, index, 0) => Scale(is_analog, index, 1),
            Scale(true, index, _) => analog(index + 1),
            Scale(false, index, _) => Pulses(index, 0),
            Pulses(index, 0) => Pulses(index, 1),
            Pulses(index, _) => digital(index + 1),
            Filter => Clock,
            Clock => Save,
            Save | Test => Test,
        }
    }

    /// Returns the letters that answer `question`, or none if it takes a text.
    pub(super) fn letters(&self, question: Question) -> &'static str {
        match question {
            Question::Language => "EI",
            Question::Period => "ABCDEFGHIJKLMNOPQRS",
            Question::Kind(false, _) => "BCF",
            Question::Kind(true, _) => "ABCD",
            Question::Filter => "DF",
            Question::Save | Question::Test => self.say("SN", "YN"),
            _ => "",
        }
    }

    /// Returns all that is printed between the answer before and the value offered.
    pub(super) fn prompt(&self, question: Question) -> String {
        let say = |italian, english| self.say(italian, english);
        let name = say("Nome", "Name");
        let pulses = |index: usize| match self.digital[index].kind {
            'F' => (say("Frequenza", "Frequency"), say("(impulsi al secondo)", "(pulses per second)")),
            _ => (say("Conteggi", "Counts"), say("nel tempo acquisizione", "in acquisition time")),
        };
        let line = match question {
            Question::Language => "Select language - Selezionare lingua: English/Italiano (E/I)= ".to_owned(),
            Question::Period => self.period_menu(),
            Question::Seconds => {
                say("Tempo acquisizione in secondi= ", "Acquisition time in seconds= ").to_owned()
            }
            Question::Title => say("Intestazione tabella dati:\r\n", "Data table header:\r\n").to_owned(),
            Question::Output(index) => {
                format!("{} OUT{} - {name}= ", say("Uscita Digitale", "Digital Output"), index + 1)
            }
            Question::Name(false, index) => {
                format!(
                    "{} IN{} - {name}= ",
                    say("Ingresso Digitale", "Digital Input"),
                    self.digital[index].number
                )
            }
            Question::Name(true, index) => {
                format!(
                    "\r\n{} AIN{} - {name}= ",
                    say("Ingresso Analogico", "Analog Input"),
                    self.analog[index].number
                )
            }
            Question::Kind(false, _) => {
                format!(
                    "{INDENT}{} (B/C/F)= ",
                    say("Tipo Booleano/Contatore/Frequenza", "Type Boolean/Counter/Frequency")
                )
            }
            Question::Kind(true, _) => format!("{INDENT}A:0..2.5V B:0..10V C:0..20 mA D:4..20 mA (A..D)= "),
            Question::Scale(.., 0) => format!("{INDENT}{}= ", say("Inizio scala", "Scale begin")),
            Question::Scale(..) => return format!("   {}= ", say("Fine scala", "Scale end")),
            Question::Pulses(index, 0) => {
                let (word, unit) = pulses(index);
                format!("{INDENT}0 <= {word} {unit} <= 65535\r\n{INDENT}{word} {}= ", say("Inizio", "Begin"))
            }
            Question::Pulses(index, _) => return format!("   {} {}= ", pulses(index).0, say("Fine", "End")),
            Question::Filter => format!(
                "\r\n{} (D/F)= ",
                say("Acquisizioni Analogiche: Dirette/Filtrate", "Analog Acquisitions: Direct/Filtered")
            ),
            Question::Clock => say(
                "Inserire data ed ora attuali (gg/mm/aaaa oo:mm:ss)= ",
                "Insert current date and time (dd/mm/yyyy hh:mm:ss)= ",
            )
            .to_owned(),
            Question::Save => say(
                "Uscita configurazione con dati inseriti: Si/No (S/N)= ",
                "Exit configuration with inserted data: Yes/No (Y/N)= ",
            )
            .to_owned(),
            Question::Test => say(
                "Salvataggio configurazione in corso...\r\nConfigurazione salvata.\r\n\r\n\
                 Esecuzione test funzionale: Si/No (S/N)= ",
                "Saving configuration...\r\nConfiguration saved.\r\n\r\nRun functional test: Yes/No (Y/N)= ",
            )
            .to_owned(),
        };
        format!("\r\n{line}")
    }

    fn period_menu(&self) -> String {
        let mut menu = format!(
            "{} GAB H844 + GMM ACB - Ver 1.1\r\n\r\n{}:",
            self.say("Modalita' configurazione DLG con", "DLG configuration mode with"),
            self.say("Tempi Acquisizione disponibili", "Available Acquisition times"),
        );
        for (letter, seconds) in ('A'..).zip(PERIODS) {
            let (count, unit) = match seconds {
                ..60 => (seconds, "sec"),
                60..3600 => (seconds / 60, "min"),
                _ => (seconds / 3600, self.say("ore", "hours")),
            };
            menu += &format!("{}{letter}:{count} {unit}", if "AGM".contains(letter) { "\r\n" } else { "  " });
        }
        format!("{menu}  S:{}\r\n{} (A..S)= ", self.say("altro", "other"), self.say("Scelta", "Choice"))
    }

    /// Returns the value that is offered for a setting. A scale fills its eight characters, as in figure 15.
    pub(super) fn offer(&mut self, question: Question) -> String {
        match question {
            Question::Language => self.language.to_string(),
            Question::Period => self.period.to_string(),
            Question::Seconds => self.seconds.to_string(),
            Question::Title => self.title.clone(),
            Question::Output(index) => self.outputs[index].clone(),
            Question::Name(is_analog, index) => self.input(is_analog, index).name.clone(),
            Question::Kind(is_analog, index) => self.input(is_analog, index).kind.to_string(),
            Question::Scale(is_analog, index, end) => {
                let padded = format!("{:.7}", self.input(is_analog, index).scale[end]);
                padded[..8].trim_end_matches('.').to_owned()
            }
            Question::Pulses(index, end) => self.digital[index].pulses()[end].to_string(),
            Question::Filter => self.filter.to_string(),
            Question::Clock | Question::Save | Question::Test => {
                self.letters(question).chars().take(1).collect()
            }
        }
    }

    /// Returns `None` if `answer` is not valid.
    pub(super) fn take(&mut self, question: Question, answer: &str) -> Option<()> {
        let letter = answer.chars().next();
        match question {
            Question::Language => self.language = letter?,
            Question::Period => self.period = letter?,
            Question::Seconds => self.seconds = answer.parse().ok().filter(|seconds| *seconds > 0)?,
            Question::Title => self.title = answer.to_owned(),
            Question::Output(index) => self.outputs[index] = answer.to_owned(),
            Question::Name(is_analog, index) => self.input(is_analog, index).name = answer.to_owned(),
            Question::Kind(is_analog, index) => self.input(is_analog, index).kind = letter?,
            Question::Scale(is_analog, index, end) => {
                self.input(is_analog, index).scale[end] = answer.parse().ok()?
            }
            Question::Pulses(index, end) => self.digital[index].pulses()[end] = answer.parse().ok()?,
            Question::Filter => self.filter = letter?,
            Question::Clock | Question::Save | Question::Test => _ = letter?,
        }
        Some(())
    }
}
