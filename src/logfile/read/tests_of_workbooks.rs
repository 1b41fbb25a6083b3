//! Reading `.xlsx` files.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};

use super::tests::{File, figures, refreshed};
use super::tests_of_tables::{listing, open_with, read};
use crate::logfile::{Choices, LogError};

/// Fills a sheet as a spreadsheet does when it opens a text: ISO dates, times and numbers get their types.
fn sheet(name: &str, text: &str) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).unwrap();
    for (line, row) in text.lines().zip(0..) {
        for (cell, column) in line.split('\t').zip(0..).filter(|(cell, _)| !cell.is_empty()) {
            let format = Format::new().set_num_format(if cell.contains('-') { "dd/mm/yy" } else { "hh:mm" });
            match (cell.parse::<f64>(), ExcelDateTime::parse_from_str(cell)) {
                (Ok(number), _) => sheet.write_number(row, column, number),
                _ if cell == "#N/A" => {
                    sheet.write_formula(row, column, Formula::new("NA()").set_result(cell))
                }
                (_, Ok(time)) if !cell.contains('/') => {
                    sheet.write_datetime_with_format(row, column, time, &format)
                }
                _ => sheet.write_string(row, column, cell),
            }
            .unwrap();
        }
    }
    sheet
}

fn book(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut book = Workbook::new();
    for sheet in sheets {
        book.push_worksheet(sheet);
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_log_that_was_saved_as_a_workbook_reads_as_the_log() {
    let log = include_str!("../../../tests/fixtures/two-power-ons.dat");
    let typed = log.replace("03/04/2025", "2025-04-03").replace("01/01/2000", "2000-01-01");
    for text in [log, &typed] {
        assert_eq!(read(book([sheet("serra01", text)])), read(log));
    }
    // LibreOffice saved this one, after opening the log with Italian settings.
    assert_eq!(read(include_bytes!("../../../tests/fixtures/saved-log.xlsx")), read(log));
}

#[test]
fn cells_keep_their_values() {
    let text = "\n\tWhen\tP\tT\tNote\n\t2024-05-01 23:59:59\t1.025\t0.30000000000000004\ta\"b\n\t2024-05-02\t998\t#N/A\n\
        \t2024-05-02 00:00:01\t-1e-20\t1e21";
    let expected = [
        "P|T",
        "2024-05-01 23:59 1.025 0.3",
        "Event Note: a\"b",
        "2024-05-02 00:00 998 _",
        "2024-05-02 00:00 -0.00000000000000000001 1000000000000000000000",
    ];
    assert_eq!(read(book([sheet("A", text)])), expected);
}

#[test]
fn an_empty_last_cell_is_no_cause_for_doubt() {
    let file = File::new(book([sheet("A", "Time\tT\tH\n2024-05-01\t1\t2\n2024-05-02\t3\n2024-05-03\t4\t5")]));
    let index = file.open().unwrap();
    assert_eq!((&*listing(&index)[2], index.doubts()), ("2024-05-02 00:00 3 _", Vec::new()));
}

#[test]
fn the_first_sheet_with_a_table_is_read_unless_another_is_chosen() {
    let table = |name, value| sheet(name, &format!("Time\t{name}\n2024-05-01 10:00\t{value}"));
    let file = File::new(book([sheet("Info", "Model\tX1"), table("North", 1), table("South", 2)]));
    let index = file.open().unwrap();
    assert_eq!((&*listing(&index)[0], &index.sheets().unwrap().read), ("North", &vec!["North".to_owned()]));
    let chosen = |name: &str| open_with(&file, Choices { sheet: Some(name.into()), ..Choices::default() });
    assert_eq!(listing(&chosen("south").unwrap()), ["South", "2024-05-01 10:00 2"]);
    let sheets = ["Info", "North", "South"].map(String::from).into();
    assert_eq!(chosen("East").unwrap_err(), LogError::NoSuchSheet { name: "East".into(), sheets });

    let longer = sheet("Data", "Time\tT\n2024-05-01\t1\n2024-05-02\t2");
    assert_eq!(read(book([sheet("Cover", "Version\t2025-02-12\t3"), longer]))[0], "T");

    assert!(refreshed(&index).is_none());
    std::fs::write(&file.path, book([table("North", 5)])).unwrap();
    assert_eq!(figures(&refreshed(&index).unwrap())[0].2, 5.0);
}

#[test]
fn dates_that_a_spreadsheet_may_have_turned_round_are_pointed_out() {
    let is_mixed = |second_date: &str| {
        let text = format!("Time\tT\n2024-12-05 23:00\t1\n{second_date} 00:00\t2");
        File::new(book([sheet("A", &text)])).open().unwrap().sheets().unwrap().has_mixed_dates
    };
    assert_eq!([is_mixed("13/05/2024"), is_mixed("2024-12-06")], [true, false]);
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    use crate::fuzz_targets::{SHEET, with_sheet};

    let good = with_sheet(SHEET);
    assert_eq!(read(&good), ["T", "2024-05-01 12:00 19.5", "2024-05-02 12:00 _"]);
    // The sheet is the last part. Its size stands 24 bytes into its entry in the archive's directory.
    let size_at = good.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap() + 24;
    let claiming = |size: u32| {
        let mut bytes = good.clone();
        bytes[size_at..size_at + 4].copy_from_slice(&size.to_le_bytes());
        File::new(bytes).open().unwrap_err()
    };
    assert!(matches!(claiming(4_100_000_000), LogError::WorkbookTooLarge(_)));
    assert!(matches!(claiming(100), LogError::Workbook(_)));
    let endless_text = [b"<worksheet><sheetData><row><c><v>", &vec![b'1'; 3 << 20][..]].concat();
    assert!(matches!(File::new(with_sheet(&endless_text)).open(), Err(LogError::Workbook(_))));

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("notes.txt", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(b"2024-05-01 10:00,1").unwrap();
    assert!(matches!(File::new(archive.finish().unwrap().into_inner()).open(), Err(LogError::Workbook(_))));
}

#[test]
fn fuzzed_workbooks_are_refused_or_read_consistently() {
    use crate::fuzz_targets::{SHEET, with_sheet, workbook};

    crate::fuzz::run(&[SHEET, &with_sheet(SHEET)], workbook);
}
