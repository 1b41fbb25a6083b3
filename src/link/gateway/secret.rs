//! Making, comparing and hiding the texts that let a caller in.

/// No two of these are easily taken for each other on a label or over the phone.
const ALPHABET: &[u8; 32] = b"ABCDEFGHJKLMNPQRSTUVWXYZ23456789";
/// It makes 120 bits, and fits gateways that take only 32 characters.
const RANDOM_LENGTH: usize = 24;
/// A shorter ID would match half of the samples, so it is not looked for in a trace.
const SHORTEST_MASKED: usize = 6;

/// Returns nothing only if the system has no source of random numbers.
pub fn random_id() -> Option<String> {
    let mut bytes = [0; RANDOM_LENGTH];
    #[expect(deprecated, reason = "only its random numbers are used, which are the system's")]
    let provider = rustls::crypto::ring::default_provider();
    provider.secure_random.fill(&mut bytes).ok()?;
    Some(bytes.iter().map(|&byte| char::from(ALPHABET[usize::from(byte) % ALPHABET.len()])).collect())
}

/// Returns whether the two are equal as far as the shorter goes. The time taken does not tell where they differ.
pub(super) fn agree(heard: &[u8], secret: &[u8]) -> bool {
    let differences = heard.iter().zip(secret).map(|(heard, secret)| heard ^ secret);
    differences.fold(0, |all, difference| std::hint::black_box(all | difference)) == 0
}

/// Returns what follows `secret`, if `heard` begins with it.
pub(super) fn after<'a>(heard: &'a [u8], secret: &[u8]) -> Option<&'a [u8]> {
    heard.get(secret.len()..).filter(|_| agree(heard, secret))
}

/// Overwrites `secret` in `bytes`, and also its pieces, since an entry of the trace may end in the middle of it.
pub(super) fn mask(bytes: &mut [u8], secret: &[u8]) {
    let is_piece = |window: &[u8]| secret.windows(SHORTEST_MASKED).any(|piece| piece == window);
    let windows = bytes.windows(SHORTEST_MASKED).enumerate();
    let starts: Vec<usize> = windows.filter(|(_, window)| is_piece(window)).map(|(start, _)| start).collect();
    for start in starts {
        bytes[start..start + SHORTEST_MASKED].fill(b'*');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn proposed_ids_are_long_and_differ() {
        let [one, other] = [(); 2].map(|()| random_id().unwrap());
        assert!(one != other && one.len() == 24 && one.bytes().all(|byte| ALPHABET.contains(&byte)));
    }

    #[test]
    fn an_id_is_masked_whole_or_cut() {
        let mut bytes = *b"20.1\tSERRA-NORD-7\t65 SERRA-N";
        mask(&mut bytes, b"SERRA-NORD-7");
        assert_eq!(&bytes, b"20.1\t************\t65 *******");
    }
}
