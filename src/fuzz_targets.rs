//! What must hold for any bytes at all. `tests/fuzz/run` calls these with coverage guidance, and the tests with a few
//! damaged inputs.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::analysis::{ChannelSettings, ChannelSetup, Formula};
use crate::link::Cancel;
use crate::logfile::{Choices, DateOrder, Index, LogError, Monitor, Origin, Reading, Stamp, last_items};

pub const SHEET: &[u8] = include_bytes!("../tests/fixtures/sheet.xml");

/// These are the other parts of the smallest workbook that has a shared text and a date's format.
const PARTS: [(&str, &str); 5] = [
    (
        "_rels/.rels",
        r#"<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#,
    ),
    ("xl/workbook.xml", r#"<workbook><sheets><sheet name="A" sheetId="1" r:id="b"/></sheets></workbook>"#),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="b" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"#,
    ),
    ("xl/sharedStrings.xml", "<sst><si><t>Time</t></si></sst>"),
    ("xl/styles.xml", r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#),
];

/// A file is refused, or else its table, its chart and its figures agree.
pub fn text(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    _ = last_items(file.path(), 400);
    let open = |dates: Option<DateOrder>| {
        let origin = Origin { choices: Choices { dates, ..Choices::default() }, ..Origin::file(file.path()) };
        Index::read(origin, &Monitor { cancel: &Cancel::default(), progress: &|_| {} })
    };
    let index = match open(None) {
        Err(LogError::UnsureDates { orders, .. }) => open(orders.last().copied()),
        outcome => outcome,
    };
    let Ok(index) = index else { return };
    assert_eq!(index.entries(0, usize::MAX).unwrap().len() as u64, index.counts.entries());
    let reduced = index.span().map(|span| index.reduce(span, 50).unwrap());
    for channel in &index.channels {
        let counted = reduced.as_ref().and_then(|reduced| reduced.stats(channel.id)).map(|stats| stats.count);
        assert_eq!(counted, index.stats(channel.id).map(|stats| stats.count));
        assert!(index.stats(channel.id).is_none_or(|stats| stats.min.is_finite() && stats.max.is_finite()));
    }
}

/// An archive is read as it is. Anything else is packed as a workbook's sheet, since chance would never get past a checksum.
pub fn workbook(bytes: &[u8]) {
    if bytes.starts_with(b"PK") { text(bytes) } else { text(&with_sheet(bytes)) }
}

pub fn with_sheet(sheet: &[u8]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let parts = PARTS.map(|(name, content)| (name, content.as_bytes()));
    for (name, content) in parts.into_iter().chain([("xl/worksheets/sheet1.xml", sheet)]) {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A formula is refused, or else it reads back the same and gives a finite number or none.
pub fn formula(bytes: &[u8]) {
    let Ok(formula) = String::from_utf8_lossy(bytes).parse::<Formula>() else { return };
    assert_eq!(formula.to_string().parse().as_ref(), Ok(&formula));
    let derived = ChannelSettings { formula: Some(formula), ..ChannelSettings::of("F") };
    let setup = ChannelSetup { channels: vec![derived], ..ChannelSetup::default() };
    let readings = [Reading::new("A", 2.5, 1), Reading::new("B", 0.0, 0)];
    let converted = setup.convert_live(Stamp(0), &readings);
    assert!(converted.iter().all(|reading| !reading.value.is_infinite()));
}
