//! Modbus ASCII frames, for the simulated devices that speak it.

fn check(message: &[u8]) -> u8 {
    (256 - message.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 256) as u8
}

/// `message` is the address and the PDU.
pub(super) fn frame(message: &[u8]) -> Vec<u8> {
    let digits: String = message.iter().chain([&check(message)]).map(|byte| format!("{byte:02X}")).collect();
    format!(":{digits}\r\n").into_bytes()
}

/// Returns the message in the `digits` between a colon and CR LF, if they are intact.
pub(super) fn message(digits: &[u8]) -> Option<Vec<u8>> {
    let nibble =
        |digit: &u8| b"0123456789ABCDEF".iter().position(|known| known == digit).map(|value| value as u8);
    let digits = Some(digits).filter(|digits| digits.len() % 2 == 0 && digits.len() >= 6)?;
    let nibbles: Vec<u8> = digits.iter().map(nibble).collect::<Option<_>>()?;
    let mut message: Vec<u8> = nibbles.chunks(2).map(|pair| pair[0] * 16 + pair[1]).collect();
    message.pop().filter(|lrc| *lrc == check(&message)).map(|_| message)
}

/// Returns the message of the frame that `heard` ends with. A receiver of seven bits ignores the eighth.
pub(super) fn last_message(heard: &[u8]) -> Option<Vec<u8>> {
    heard.last().filter(|last| *last & 0x7F == b'\n')?;
    let text: Vec<u8> = heard.iter().map(|byte| byte & 0x7F).collect();
    let start = text.iter().rposition(|&letter| letter == b':')?;
    message(text[start + 1..].strip_suffix(b"\r\n")?)
}
