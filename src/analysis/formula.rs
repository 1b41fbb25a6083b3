//! The formula of a derived channel: arithmetic on channels in square brackets.
//!
//! It is parsed here, and not by a crate, so that a mistake is told by its place in either language, a missing value
//! stays missing through every function, and a whole column is worked out at once.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{ChannelError, humidity};

/// Places count characters from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormulaError {
    #[error("the formula is too long, or nested too deeply")]
    TooLarge,
    #[error("the formula ends too early")]
    Unfinished,
    #[error("{found:?} is not expected at character {place}")]
    Unexpected { place: usize, found: String },
    #[error("{0} is no function")]
    UnknownWord(String),
    #[error("{function} takes {count} values")]
    Arguments { function: &'static str, count: usize },
    #[error("the formula uses no channel")]
    NoChannel,
}

#[derive(Clone, Copy, Debug)]
enum Function {
    One(fn(f64) -> f64),
    Two(fn(f64, f64) -> f64),
}

const RATE: &str = "rate";
const FUNCTIONS: [(&str, Function); 10] = [
    ("dewpoint", Function::Two(humidity::dew_point)),
    ("vpd", Function::Two(humidity::vapour_pressure_deficit)),
    ("min", Function::Two(f64::min)),
    ("max", Function::Two(f64::max)),
    ("abs", Function::One(f64::abs)),
    ("sqrt", Function::One(f64::sqrt)),
    ("exp", Function::One(f64::exp)),
    ("ln", Function::One(f64::ln)),
    ("log10", Function::One(f64::log10)),
    ("round", Function::One(f64::round)),
];

/// A channel that a formula reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    pub channel: String,
    /// The formula wants its rise per hour, and not its value.
    pub is_rate: bool,
}

#[derive(Clone, Debug)]
enum Term {
    Number(f64),
    /// It gives a place among the formula's inputs.
    Input(usize),
    One(fn(f64) -> f64, Box<Term>),
    Two(fn(f64, f64) -> f64, Box<[Term; 2]>),
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Formula {
    typed: String,
    term: Term,
    inputs: Vec<Input>,
}

impl Formula {
    pub const MAX_LENGTH: usize = 500;
    pub const MAX_DEPTH: usize = 20;

    pub fn functions() -> impl Iterator<Item = &'static str> {
        FUNCTIONS.iter().map(|(name, _)| *name).chain([RATE])
    }

    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// Works out `rows` values. `input` gives those of one of [`Self::inputs`], and NaN stands for a missing one.
    pub(super) fn evaluate(&self, rows: usize, input: &dyn Fn(usize) -> Vec<f64>) -> Vec<f64> {
        self.term.evaluate(rows, input)
    }
}

impl Term {
    fn evaluate(&self, rows: usize, input: &dyn Fn(usize) -> Vec<f64>) -> Vec<f64> {
        // A division by zero has no value, even where the rest of the formula would make a number of it.
        let finite = |value: f64| if value.is_finite() { value } else { f64::NAN };
        match self {
            Self::Number(number) => vec![*number; rows],
            Self::Input(place) => input(*place),
            Self::One(function, term) => {
                term.evaluate(rows, input).into_iter().map(|value| finite(function(value))).collect()
            }
            Self::Two(function, terms) => {
                let [left, right] = terms.each_ref().map(|term| term.evaluate(rows, input));
                let apply = |(left, right): (f64, f64)| {
                    if left.is_nan() || right.is_nan() { f64::NAN } else { finite(function(left, right)) }
                };
                left.into_iter().zip(right).map(apply).collect()
            }
        }
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.typed == other.typed
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.typed)
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl FromStr for Formula {
    type Err = ChannelError;

    fn from_str(text: &str) -> Result<Self, ChannelError> {
        if text.chars().nth(Self::MAX_LENGTH).is_some() {
            return Err(FormulaError::TooLarge.into());
        }
        let typed = text.replace(char::is_control, " ").trim().to_owned();
        let mut parser =
            Parser { whole: &typed, rest: typed.trim_start_matches('='), inputs: Vec::new(), depth: 0 };
        let term = parser.sum()?;
        if !parser.rest.trim().is_empty() {
            return Err(parser.unexpected().into());
        }
        let inputs = parser.inputs;
        if inputs.is_empty() { Err(FormulaError::NoChannel.into()) } else { Ok(Self { typed, term, inputs }) }
    }
}

struct Parser<'a> {
    whole: &'a str,
    rest: &'a str,
    inputs: Vec<Input>,
    depth: usize,
}

type Parsed = Result<Term, FormulaError>;

fn two(function: fn(f64, f64) -> f64, left: Term, right: Term) -> Term {
    Term::Two(function, Box::new([left, right]))
}

impl<'a> Parser<'a> {
    /// Takes the next character if it is one of `any_of`.
    fn take(&mut self, any_of: &str) -> Option<char> {
        self.rest = self.rest.trim_start();
        let letter = self.rest.chars().next().filter(|letter| any_of.contains(*letter))?;
        self.rest = &self.rest[letter.len_utf8()..];
        Some(letter)
    }

    fn take_while(&mut self, is_part: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|letter| !is_part(letter)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn expect(&mut self, any_of: &str) -> Result<(), FormulaError> {
        self.take(any_of).map(drop).ok_or_else(|| self.unexpected())
    }

    fn unexpected(&self) -> FormulaError {
        let rest = self.rest.trim_start();
        let place = self.whole[..self.whole.len() - rest.len()].chars().count() + 1;
        rest.chars()
            .next()
            .map_or(FormulaError::Unfinished, |found| FormulaError::Unexpected { place, found: found.into() })
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == Formula::MAX_DEPTH {
            return Err(FormulaError::TooLarge);
        }
        self.depth += 1;
        let term = parse(self);
        self.depth -= 1;
        term
    }

    fn sum(&mut self) -> Parsed {
        let mut term = self.product()?;
        while let Some(sign) = self.take("+-\u{2212}") {
            let function: fn(f64, f64) -> f64 = if sign == '+' { |a, b| a + b } else { |a, b| a - b };
            term = two(function, term, self.product()?);
        }
        Ok(term)
    }

    fn product(&mut self) -> Parsed {
        let mut term = self.signed()?;
        while let Some(sign) = self.take("*×/") {
            let function: fn(f64, f64) -> f64 = if sign == '/' { |a, b| a / b } else { |a, b| a * b };
            term = two(function, term, self.signed()?);
        }
        Ok(term)
    }

    /// A power binds more tightly than a sign, and from the right, as in mathematics.
    fn signed(&mut self) -> Parsed {
        match self.take("+-\u{2212}") {
            Some('+') => self.nested(Self::signed),
            Some(_) => Ok(Term::One(|value| -value, Box::new(self.nested(Self::signed)?))),
            None => {
                let base = self.value()?;
                if self.take("^").is_some() {
                    Ok(two(f64::powf, base, self.nested(Self::signed)?))
                } else {
                    Ok(base)
                }
            }
        }
    }

    fn value(&mut self) -> Parsed {
        if self.take("(").is_some() {
            let term = self.nested(Self::sum)?;
            return self.expect(")").map(|()| term);
        }
        match self.rest.chars().next() {
            Some('[') => self.channel(false),
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if letter.is_alphabetic() => self.call(),
            _ => Err(self.unexpected()),
        }
    }

    fn number(&mut self) -> Parsed {
        let (start, unexpected) = (self.rest, self.unexpected());
        self.take_while(|letter| letter.is_ascii_digit() || letter == '.');
        if let Some(exponent) = self.rest.strip_prefix(['e', 'E']) {
            self.rest = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            self.take_while(|letter| letter.is_ascii_digit());
        }
        // `max([A] * 0,5)` must not pass for the greater of 0 and 5.
        if self
            .rest
            .strip_prefix(',')
            .is_some_and(|rest| rest.starts_with(|letter: char| letter.is_ascii_digit()))
        {
            return Err(self.unexpected());
        }
        let number =
            start[..start.len() - self.rest.len()].parse().ok().filter(|number: &f64| number.is_finite());
        number.map(Term::Number).ok_or(unexpected)
    }

    /// A name may itself hold square brackets, in pairs.
    fn channel(&mut self, is_rate: bool) -> Parsed {
        self.expect("[")?;
        let mut open = 1;
        let end = self.rest.find(|letter| {
            open += i32::from(letter == '[') - i32::from(letter == ']');
            open == 0
        });
        let (name, rest) = self.rest.split_at(end.ok_or(FormulaError::Unfinished)?);
        self.inputs.push(Input { channel: name.trim().to_owned(), is_rate });
        self.rest = &rest[1..];
        Ok(Term::Input(self.inputs.len() - 1))
    }

    fn call(&mut self) -> Parsed {
        let word = self.take_while(char::is_alphanumeric);
        if word.eq_ignore_ascii_case(RATE) {
            self.expect("(")?;
            let term = self.channel(true)?;
            return self.expect(")").map(|()| term);
        }
        let known = FUNCTIONS.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        let (name, function) = known.ok_or_else(|| FormulaError::UnknownWord(word.to_owned()))?;
        self.expect("(")?;
        let mut terms = vec![self.nested(Self::sum)?];
        while self.take(",;").is_some() {
            terms.push(self.nested(Self::sum)?);
        }
        self.expect(")")?;
        let wrong = |count| FormulaError::Arguments { function: name, count };
        Ok(match function {
            Function::One(function) => {
                let [term] = terms.try_into().map_err(|_| wrong(1))?;
                Term::One(function, Box::new(term))
            }
            Function::Two(function) => Term::Two(function, Box::new(terms.try_into().map_err(|_| wrong(2))?)),
        })
    }
}
