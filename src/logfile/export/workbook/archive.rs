//! A zip archive of files that are compressed already, which the zip crate cannot be given in pieces.
//! The section numbers are those of PKWARE's APPNOTE.TXT.

use std::io::{self, Write};

use super::packing::Checksum;

/// A size or an offset from this on is kept in a Zip64 field (4.5.3), and this stands in its usual place.
const LARGE: u64 = u32::MAX as u64;
const DEFLATED: u64 = 8;
/// Excel too dates every file 1 January 1980.
const DOS_DATE: u64 = 0x21;
/// Excel takes Zip64 only from a file whose own header asks for version 4.5.
const VERSIONS: [u64; 2] = [20, 45];

pub(super) struct Archive<W> {
    out: W,
    position: u64,
    directory: Vec<u8>,
    files: u64,
}

/// Joins little-endian numbers, each given with its number of bytes.
fn fields(fields: &[(u64, usize)]) -> Vec<u8> {
    fields.iter().flat_map(|&(number, bytes)| number.to_le_bytes().into_iter().take(bytes)).collect()
}

fn zip64_field(numbers: &[u64]) -> Vec<u8> {
    if numbers.is_empty() {
        return Vec::new();
    }
    let mut field = fields(&[(1, 2), (8 * numbers.len() as u64, 2)]);
    field.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    field
}

impl<W: Write> Archive<W> {
    pub fn new(out: W) -> Self {
        Self { out, position: 0, directory: Vec::new(), files: 0 }
    }

    /// Begins a file, whose deflate stream of `packed` bytes must follow through [`Self::write`].
    pub fn start_file(&mut self, name: &str, text: &Checksum, packed: u64) -> io::Result<()> {
        // Not every spreadsheet reads Zip64, so only a file that needs it gets it.
        let is_large = text.length.max(packed).max(self.position) >= LARGE;
        let short = |number: u64| (if is_large { LARGE } else { number }, 4);
        let version = (VERSIONS[usize::from(is_large)], 2);
        let description = |extra: &[u8]| {
            let method_and_time = [version, (0, 2), (DEFLATED, 2), (0, 2), (DOS_DATE, 2)];
            let content = [(text.crc.sum().into(), 4), short(packed), short(text.length)];
            let lengths = [(name.len() as u64, 2), (extra.len() as u64, 2)];
            fields(&[&method_and_time[..], &content, &lengths].concat())
        };
        let large: &[u64] = if is_large { &[text.length, packed, self.position] } else { &[] };

        // The directory's entry (4.3.12) has no comment, disk number or attributes.
        let extra = zip64_field(large);
        let place = fields(&[(0, 2), (0, 2), (0, 2), (0, 4), short(self.position)]);
        let entry =
            [b"PK\x01\x02", &*fields(&[version]), &description(&extra), &place, name.as_bytes(), &extra];
        self.directory.extend(entry.concat());
        self.files += 1;

        // The file's own header (4.3.7) has the sizes, and not the offset.
        let extra = zip64_field(&large[..large.len().min(2)]);
        self.write(&[b"PK\x03\x04", &*description(&extra), name.as_bytes(), &extra].concat())
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.position += bytes.len() as u64;
        self.out.write_all(bytes)
    }

    pub fn finish(mut self) -> io::Result<()> {
        let (directory, start, files) = (std::mem::take(&mut self.directory), self.position, self.files);
        let length = directory.len() as u64;
        self.write(&directory)?;
        if start >= LARGE || files >= u16::MAX.into() {
            // These are the Zip64 end record (4.3.14) and its locator (4.3.15).
            let versions = fields(&[(44, 8), (VERSIONS[1], 2), (VERSIONS[1], 2), (0, 4), (0, 4)]);
            let extent = fields(&[(files, 8), (files, 8), (length, 8), (start, 8)]);
            let locator = fields(&[(0, 4), (self.position, 8), (1, 4)]);
            self.write(&[b"PK\x06\x06", &*versions, &extent, b"PK\x06\x07", &locator].concat())?;
        }
        // This is the end record (4.3.16).
        let files = (files.min(u16::MAX.into()), 2);
        let end = fields(&[(0, 2), (0, 2), files, files, (length, 4), (start.min(LARGE), 4), (0, 2)]);
        self.write(&[b"PK\x05\x06", &*end].concat())?;
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Seek, SeekFrom};

    use super::super::packing::{LAST_BLOCK, Piece};
    use super::*;

    fn add(archive: &mut Archive<&std::fs::File>, name: &str, piece: &Piece, copies: usize) {
        let mut checksum = Checksum::default();
        (0..copies).for_each(|_| checksum.append(&piece.checksum));
        let bytes = [&piece.bytes.repeat(copies)[..], &LAST_BLOCK].concat();
        archive.start_file(name, &checksum, bytes.len() as u64).unwrap();
        archive.write(&bytes).unwrap();
    }

    fn text_of(file: &std::fs::File, name: &str) -> String {
        io::read_to_string(zip::ZipArchive::new(file).unwrap().by_name(name).unwrap()).unwrap()
    }

    #[test]
    fn only_a_file_past_four_gibibytes_asks_for_zip64() {
        let mut file = tempfile::tempfile().unwrap();
        let mut archive = Archive::new(&file);
        add(&mut archive, "large", &Piece::of(&[b' '; 1 << 20]).unwrap(), 4097);
        let second = archive.position;
        add(&mut archive, "small", &Piece::of(b"ab").unwrap(), 2);
        archive.finish().unwrap();

        assert_eq!(zip::ZipArchive::new(&file).unwrap().by_name("large").unwrap().size(), 4097 << 20);
        assert_eq!(text_of(&file, "small"), "abab");
        for (offset, version, size) in [(0, 45, 4097 << 20), (second, 20, 4)] {
            file.seek(SeekFrom::Start(offset)).unwrap();
            let mut header = [0; 64];
            file.read_exact(&mut header).unwrap();
            let size_field = if version == 45 { &header[39..47] } else { &header[22..26] };
            assert_eq!((header[4], size_field), (version, &u64::to_le_bytes(size)[..size_field.len()]));
        }
    }

    /// The hole takes no room on Linux, but would on Windows.
    #[cfg(unix)]
    #[test]
    fn a_file_that_starts_past_four_gibibytes_is_found() {
        let file = tempfile::tempfile().unwrap();
        let mut archive = Archive::new(&file);
        add(&mut archive, "near", &Piece::of(b"ab").unwrap(), 1);
        archive.position = archive.out.seek(SeekFrom::Start(5 << 30)).unwrap();
        add(&mut archive, "far", &Piece::of(b"cd").unwrap(), 1);
        archive.finish().unwrap();
        assert_eq!([text_of(&file, "near"), text_of(&file, "far")], ["ab", "cd"]);
    }
}
