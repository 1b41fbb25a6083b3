//! What a terminal would show, and the prompts in it. They are found by their shape, because the manual prints
//! only the Italian ones, and not all of those.

use super::Channel;

pub(super) const BELL: u8 = 0x07;
pub(super) const BACKSPACE: u8 = 0x08;
const ESCAPE: u8 = 0x1B;
const DELETE: u8 = 0x7F;
/// The longest stretch between two prompts, the list of periods, has about 400 characters.
const LONGEST_TEXT: usize = 4096;
const LONGEST_ECHO: usize = 256;

/// Where the next prompt may stand, which depends on what is being answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    /// The answer is free text, so only a later line can hold a prompt.
    Below,
    /// The answer is one word, and a prompt may follow it on the same line.
    Beside,
    /// As for `Beside`, and the prompt may also end in a colon, with its value after it or on the next line.
    Heading,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Prompt {
    /// This is what the previous prompt showed when the logger went on.
    pub previous_answer: String,
    /// These lines came between the two.
    pub remarks: String,
    pub label: String,
}

impl Prompt {
    pub fn channel(&self) -> Option<Channel> {
        self.label.split(|letter: char| !letter.is_ascii_alphanumeric()).find_map(Channel::parse)
    }

    /// Returns the letters of a closing `(B/C/F)` or `(A..D)`, or none.
    pub fn letters(&self) -> Vec<u8> {
        let list = self.label.strip_suffix(')').and_then(|label| label.rsplit_once('('));
        let letters = match list.map_or(&[][..], |(_, list)| list.as_bytes()) {
            &[first, b'.', b'.', last] => (first..=last).collect(),
            list => list
                .split(|&byte| byte == b'/')
                .map(|word| if let &[letter] = word { letter } else { 0 })
                .collect(),
        };
        Some(letters)
            .filter(|letters: &Vec<u8>| letters.iter().all(u8::is_ascii_uppercase))
            .unwrap_or_default()
    }

    pub fn asks_language(&self) -> bool {
        self.letters() == b"EI"
    }

    /// Returns the letter that agrees, if this is a question with yes or no for an answer.
    pub fn yes(&self) -> Option<u8> {
        if let &[yes, b'N'] = &self.letters()[..] { Some(yes) } else { None }
    }
}

#[derive(Default)]
pub(super) struct Screen {
    /// This runs from the value of the present prompt up to the cursor. Its lines end in LF.
    pub text: String,
    /// These bytes came since the last key was sent. Any way of moving back is given as [`BACKSPACE`].
    pub echo: Vec<u8>,
    in_escape: bool,
    /// This byte would only complete the line end before it.
    rest_of_line_end: Option<u8>,
}

impl Screen {
    pub fn show(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let Some(byte) = self.decode(byte) else { continue };
            if self.echo.len() < LONGEST_ECHO {
                self.echo.push(byte);
            }
            match byte {
                BELL => {}
                BACKSPACE if self.text.ends_with('\n') => {}
                BACKSPACE => _ = self.text.pop(),
                _ => self.text.push(char::from(byte)),
            }
        }
        if self.text.len() > 2 * LONGEST_TEXT {
            self.text.drain(..self.text.floor_char_boundary(self.text.len() - LONGEST_TEXT));
        }
    }

    fn decode(&mut self, byte: u8) -> Option<u8> {
        if self.rest_of_line_end.take() == Some(byte) {
            return None;
        }
        if self.in_escape {
            self.in_escape = matches!(byte, b'[' | b';' | b'0'..=b'9');
            return (byte == b'D').then_some(BACKSPACE);
        }
        match byte {
            b'\r' | b'\n' => {
                self.rest_of_line_end = Some(if byte == b'\r' { b'\n' } else { b'\r' });
                Some(b'\n')
            }
            ESCAPE => {
                self.in_escape = true;
                None
            }
            DELETE => Some(BACKSPACE),
            BELL | BACKSPACE | b'\t' | b' '.. => Some(byte),
            _ => None,
        }
    }

    /// Returns whether the last key was answered with one letter and then a line end.
    pub fn echoes_letter(&self) -> bool {
        let mut shown = self.echo.iter().filter(|byte| !matches!(**byte, BACKSPACE | b' '));
        shown.next().is_some_and(u8::is_ascii_uppercase) && shown.next() == Some(&b'\n')
    }

    /// Returns the prompt at which the cursor stands, and where in `text` its value begins.
    pub fn next_prompt(&self, next: Next) -> Option<(Prompt, usize)> {
        let text = self.text.as_str();
        let first_line = text.split('\n').next().unwrap_or_default();
        let answer_end = match next {
            Next::Below => first_line.len(),
            Next::Beside | Next::Heading => {
                let word = first_line.trim_start();
                first_line.len() - word.len() + word.find([' ', '\t']).unwrap_or(word.len())
            }
        };
        let line_start = text.rfind('\n').map_or(answer_end, |end| end + 1);
        let (remarks, line) = (text[answer_end..line_start].trim(), &text[line_start..]);
        let prompt = |label: &str| Prompt {
            previous_answer: text[..answer_end].trim().to_owned(),
            remarks: remarks.to_owned(),
            label: label.trim().to_owned(),
        };
        if next == Next::Heading && remarks.ends_with([':', '=']) {
            return Some((prompt(remarks.rsplit('\n').next()?), line_start));
        }
        // The logger states limits as `0 <= counts <= 65535`.
        let equals = line.match_indices('=').map(|(at, _)| at).find(|at| !line[..*at].ends_with('<'));
        let end = equals.or_else(|| line.find(": ").filter(|_| next == Next::Heading))?;
        Some((prompt(&line[..end]), line_start + end + 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn next(bytes: &[u8], next: Next) -> Option<[String; 3]> {
        let mut screen = Screen::default();
        screen.show(bytes);
        let (prompt, value) = screen.next_prompt(next)?;
        Some([prompt.previous_answer, prompt.label, screen.text[value..].trim().to_owned()])
    }

    #[test]
    fn prompts_are_found_by_their_shape() {
        for (bytes, place, parts) in [
            (&b" 0   Fine scala= 20"[..], Next::Beside, ["0", "Fine scala", "20"]),
            (b" 20\r\n  0 <= Hz <= 65535\r\n  From= 0", Next::Beside, ["20", "From", "0"]),
            (b" G\r\nTitle:\r\na=b: c:", Next::Heading, ["G", "Title:", "a=b: c:"]),
            (b" G\n\rTitle:\n\r", Next::Heading, ["G", "Title:", ""]),
            (b" S  Seconds: 90", Next::Heading, ["S", "Seconds", "90"]),
            (b"a= b\r\nOUT1 - Name= x=y", Next::Below, ["a= b", "OUT1 - Name", "x=y"]),
            (b" abcd\x08 \x08\x7f\x1b[1D\x1b[Kz\x07\r\nN= 1", Next::Below, ["az", "N", "1"]),
        ] {
            assert_eq!(next(bytes, place), Some(parts.map(str::to_owned)));
        }
        assert_eq!(next(b" a b= c", Next::Below), None);
        assert_eq!(next(b" 20\r\n  0 <= Hz <= 65535", Next::Beside), None);
    }

    proptest::proptest! {
        #[test]
        fn no_bytes_cause_a_panic_or_fill_memory(bytes: Vec<u8>, times in 1..200_usize) {
            let mut screen = Screen::default();
            screen.show(&bytes.repeat(times));
            assert!(screen.text.len() <= 2 * LONGEST_TEXT && screen.echo.len() <= LONGEST_ECHO);
            for place in [Next::Below, Next::Beside, Next::Heading] {
                if let Some((prompt, value)) = screen.next_prompt(place) {
                    assert!(screen.text.is_char_boundary(value) && prompt.letters().len() <= 4096);
                }
            }
        }
    }
}
