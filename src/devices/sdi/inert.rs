//! Cutting a file into blocks that are harmless even as commands.
//!
//! The module says nothing when it accepts `W`, and a lost `W` or a lost refusal is just as silent.
//! The data then reach its command reader. So wherever they spell a command, the block ends right
//! after the command's letter, and the rest travels in the next one.

/// A block stays in one sector: the module's 5-byte receive buffer cannot bridge a sector write in mid-block.
pub(super) const SECTOR: usize = 512;
const LONGEST_COMMAND: usize = 57;
const WITH_PARAMETERS: &[u8] = b"TBbSMPKIEXORWUHC";
const BARE: &[u8] = b"vZztsDLA";

/// How many bytes of `data`, which begins at `offset` in its file, go into the next block.
pub(super) fn block_length(data: &[u8], offset: u32) -> usize {
    let block = &data[..data.len().min(SECTOR - offset as usize % SECTOR)];
    (0..block.len()).find(|&at| spells_command(block, at)).map_or(block.len(), |at| at + 1)
}

fn spells_command(block: &[u8], at: usize) -> bool {
    let before = at.checked_sub(1).map(|at| block[at]);
    match &block[at..] {
        [b'F', b'U', 0xAA, ..] => true,
        // Any word may be the first that is read as a command, since a damaged count ends the data early.
        [letter, b' ', rest @ ..] if WITH_PARAMETERS.contains(letter) => {
            let starts_line = matches!(before, None | Some(b'\r' | b'\n'));
            let ends_soon = rest.len() < LONGEST_COMMAND || rest[..LONGEST_COMMAND].contains(&b'\r');
            starts_line || (ends_soon && !before.is_some_and(|byte| byte.is_ascii_alphanumeric()))
        }
        [letter, b'\r' | b' ', ..] => BARE.contains(letter) && matches!(before, None | Some(b'\r' | b'\n')),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blocks(mut data: &[u8]) -> Vec<&[u8]> {
        let mut offset = 0;
        let next = || {
            let block = data.split_off(..block_length(data, offset))?;
            offset += block.len() as u32;
            (!block.is_empty()).then_some(block)
        };
        std::iter::from_fn(next).collect()
    }

    #[test]
    fn a_command_is_parted_from_its_letter() {
        let parts: [&[u8]; 5] = [b"E", b" LOG.TXT\r\nZ", b"\rxF", b"U\xAA\r1;K", b" DIR"];
        assert_eq!(blocks(&parts.concat()), parts);
    }

    #[test]
    fn ordinary_text_goes_in_whole_sectors() {
        let log = "\r\nSERRA 01 LINE 7\r\n05/10/2010\t19:00:51\t20.0 values".repeat(40);
        let lengths: Vec<usize> = blocks(log.as_bytes()).iter().map(|block| block.len()).collect();
        assert_eq!(lengths, [512, 512, 512, log.len() - 1536]);
    }
}
