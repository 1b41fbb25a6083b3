//! The layouts of other programs' tables. The samples in `tests/fixtures/tables` are made up, each in a layout that people have.

use super::tests::File;
use super::*;
use crate::link::Cancel;
use crate::logfile::{Choices, LogError, Oddity, TimeKind};

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/fixtures/tables/{name}")).unwrap()
}

pub(super) fn open_with(file: &File, choices: Choices) -> Result<Index, LogError> {
    Index::read(
        Origin { choices, ..Origin::file(&file.path) },
        &Monitor { cancel: &Cancel::default(), progress: &|_| {} },
    )
}

/// Returns all that was read: a line for the names, and one for each sample, event and skipped line.
pub(super) fn listing(index: &Index) -> Vec<String> {
    let names: Vec<_> = index.channels.iter().map(|channel| channel.name.as_str()).collect();
    let line = |entry: Entry| match entry {
        Entry::Sample(sample) => {
            let cell = |channel: &Channel| sample.values[channel.id.index()].to_string().replace("NaN", "_");
            format!(
                "{} {}",
                sample.time.civil().strftime("%F %R"),
                index.channels.iter().map(cell).collect::<Vec<_>>().join(" ")
            )
        }
        Entry::Mark(mark) => format!("{:?} {}", mark.kind, mark.text),
        Entry::Skipped(damage) => format!("skipped {}", damage.line),
    };
    std::iter::once(names.join("|"))
        .chain(index.entries(0, usize::MAX).unwrap().into_iter().map(line))
        .collect()
}

pub(super) fn read(content: impl AsRef<[u8]>) -> Vec<String> {
    let file = File::new(content);
    listing(&file.open().unwrap())
}

const SAMPLES: [(&str, &[&str]); 9] = [
    (
        "names-units-statistics.dat",
        &[
            "BattV(Volts)|AirT(Deg C)|Rain(mm)",
            "2024-05-01 10:00 12.6 18.2 0",
            "2024-05-01 11:00 12.5 _ 0.2",
            "2024-05-01 12:00 12.7 21.4 0",
        ],
    ),
    (
        "index-and-twelve-hours.csv",
        &[
            "Temp, °C",
            "2024-01-13 11:00 4.6",
            "2024-01-13 12:00 4.4",
            "2024-01-13 13:00 4.2",
            "Event Coupler: Logged",
            "Event Stopped: Logged",
        ],
    ),
    (
        "aligned-in-two-lines.txt",
        &[
            "Temp Out|Out Hum|Wind Speed|Rain",
            "2024-05-13 23:30 14.2 71 3.2 0",
            "Event Wind Dir: NNE",
            "2024-05-14 00:00 13.9 _ 1.6 0.2",
            "Event Wind Dir: N",
            "2024-05-14 00:30 -0.5 100 11.3 0",
        ],
    ),
    (
        "serial-in-the-first-row.txt",
        &[
            "Celsius(°C)|Humidity(%rh)",
            "2024-02-14 09:00 12.5 71",
            "2024-02-14 09:30 12 71.5",
            "2024-02-14 10:00 13 70.5",
            "2024-02-14 10:30 13.5 70",
        ],
    ),
    (
        "hour-24-and-placeholders.csv",
        &[
            "Pioggia(mm)|Pressione(hPa)",
            "2024-10-13 22:00 0 1013",
            "2024-10-13 23:00 _ 1012",
            "2024-10-14 00:00 1 998",
        ],
    ),
    (
        "date-in-parts.txt",
        &[
            "WSPD(m/s)|PRES(hPa)",
            "2024-02-29 22:50 6 1015.8",
            "2024-02-29 23:50 5.5 _",
            "2024-03-01 00:50 4 1016.2",
        ],
    ),
    (
        "day-of-the-year.dat",
        &[
            "#1|#2|#3",
            "2024-02-29 23:30 101 12.61 4.5",
            "2024-03-01 00:00 101 12.6 4.1",
            "2024-03-01 00:30 101 12.58 _",
            "2024-03-01 01:00 101 12.57 3.8",
        ],
    ),
    (
        "sensors-in-turn.csv",
        &[
            "north value|south value",
            "2024-10-05 10:00 19.5 56",
            "2024-10-05 11:00 19.7 58",
            "2024-10-05 12:00 _ 57",
            "2024-10-05 12:10 _ 59",
        ],
    ),
    (
        "groups-over-names.csv",
        &[
            "Outdoor Temp(°C)|Outdoor Hum(%)|Indoor Temp(°C)|Indoor Hum(%)|Indoor Pump",
            "2024-10-05 10:00 9.5 81 19.5 50 0",
            "2024-10-05 10:05 9.8 80 19.4 51 1",
        ],
    ),
];

#[test]
fn each_layout_is_read_in_each_encoding() {
    for (name, expected) in SAMPLES {
        let text = String::from_utf8(sample(name)).unwrap().replace("\r\n", "\n");
        let windows = text.replace('\n', "\r\n");
        let wide: Vec<u8> = format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [
            text.as_bytes(),
            text.trim_end().as_bytes(),
            &encoding_rs::WINDOWS_1252.encode(&windows).0,
            &wide,
        ] {
            assert_eq!(read(bytes), expected, "{name}");
        }
    }
}

#[test]
fn what_was_done_to_a_file_is_on_record() {
    let file = File::new(sample("hour-24-and-placeholders.csv"));
    let index = file.open().unwrap();
    let account = index.account().unwrap();
    assert_eq!((&account.header, account.footer_lines), (&Some(4..=5), 1));
    assert_eq!(
        (&account.time_columns, &account.left_out),
        (&vec!["Data".into(), "Ora".into()], &vec!["Validità".into()])
    );
    assert_eq!(
        (index.counts.of(Oddity::Placeholder), index.examples[0].line, &*index.examples[0].text),
        (1, 7, "-9999")
    );
    let account = |name| File::new(sample(name)).open().unwrap().account().cloned().unwrap();
    assert_eq!(
        (account("sensors-in-turn.csv").zones.concat(), account("sensors-in-turn.csv").has_fractions),
        ("Z".into(), true)
    );
    assert_eq!(account("groups-over-names.csv").time_kind, TimeKind::UnixTime);
    assert!(account("date-in-parts.txt").is_newest_first);
}

#[test]
fn the_header_is_the_line_above_the_rows_whatever_its_words() {
    let rows = "2024-05-01 10:00,19.5,56\n2024-05-01 11:00,19.7,58\n";
    let notes: String = (1..=10).map(|line| format!("Note {line}: nothing, really, much\n")).collect();
    for (above, names) in [
        ("Zeit,T,H\n", "T|H"),
        ("時刻,T,H\n", "T|H"),
        (",T,H\n", "T|H"),
        ("# when,T,H\n", "T|H"),
        ("Depth,10,20\n", "10|20"),
        ("Station,Serra,North\nTime,T,H\n", "T|H"),
        ("Start,2024-04-30 08:00,\nSerial,12345,\nTime,T,H\n\n", "T|H"),
        ("Time,T,H\nMaximum,19.7,58\n", "T|H"),
        ("Time,T,H\nyyyy-mm-dd,[°C],[-]\n", "T(°C)|H"),
        (&format!("{notes}Time,T,H\n"), "T|H"),
        ("", "#1|#2"),
        ("A title alone\n", "#1|#2"),
    ] {
        assert_eq!(
            read(format!("{above}{rows}")),
            [names, "2024-05-01 10:00 19.5 56", "2024-05-01 11:00 19.7 58"],
            "{above}"
        );
    }
}

#[test]
fn a_group_names_all_its_columns() {
    for (header, names) in [
        ("Time,Out,,In,\n,T(°C),H(%),T(°C),H(%)", "Out T(°C)|Out H(%)|In T(°C)|In H(%)"),
        (",Air,,,Rain\nTime,avg,max,min,sum", "Air avg|Air max|Air min|Rain sum"),
        (",Temp,Hi,,Wind\nTime,Out,Temp,Bar,Speed", "Temp Out|Hi Temp|Bar|Wind Speed"),
    ] {
        assert_eq!(read(format!("{header}\n2024-05-14 10:00,1,2,3,4\n"))[0], names);
    }
}

#[test]
fn the_time_is_found_wherever_and_however_it_stands() {
    for rows in [
        ["7;2024-05-31;23:30", "8;2024-06-01;00:00", "6;2024-06-01;00:30"],
        ["23:30;7;31.05.2024", "00:00;8;01.06.2024", "00:30;6;01.06.2024"],
        ["31/05/2024 00:00;23.30.00;7", "01/06/2024 00:00;0.00.00;8", "01/06/2024 00:00;0.30.00;6"],
        ["31/05/2024 23:30;7", "01/06/2024;8", "01/06/2024 00:30;6"],
        ["202405312330|7", "202406010000|8", "202406010030|6"],
        ["20240531,2330,7", "20240601,0000,8", "20240601,0030,6"],
        ["31;5;2024;23;30;7", "1;6;2024;0;0;8", "1;6;2024;0;30;6"],
        ["2024\t152\t23.5\t7", "2024\t153\t0\t8", "2024\t153\t0.5\t6"],
        ["45443.979166667,7", "45444,8", "45444.020833333,6"],
        ["2024-05-31,11:30,PM,7", "2024-06-01,12:00,AM,8", "2024-06-01,12:30,AM,6"],
        ["31/05/2024;23,30;7", "01/06/2024;0;8", "01/06/2024;0,3;6"],
        ["1717198200000,7", "1717200000000,8", "1717201800000,6"],
        ["31 mag 2024 23:30   7", " 1 giu 2024 00:00   8", " 1 giu 2024 00:30   6"],
    ] {
        assert_eq!(
            read(rows.join("\n")),
            ["#1", "2024-05-31 23:30 7", "2024-06-01 00:00 8", "2024-06-01 00:30 6"],
            "{rows:?}"
        );
    }
}

#[test]
fn a_sheet_that_is_kept_by_hand_is_read() {
    let text =
        "Data;Ora;T;;;\n14/05/2024;8,30;12,1;;Media;18,2\n;13;22,4;;;\n15/05/2024;8,15;13;;;\n;17,45;19;;;\n";
    let expected =
        ["T", "2024-05-14 08:30 12.1", "2024-05-14 13:00 22.4", "2024-05-15 08:15 13", "2024-05-15 17:45 19"];
    assert_eq!(read(text), expected);
    assert_eq!(
        read("Data;Ore;Litri\n14/05/2024;2,5;300\n15/05/2024;3;360\n")[..2],
        ["Ore|Litri", "2024-05-14 00:00 2.5 300"]
    );
    assert_eq!(read("Time;T\n[MM.dd.yy];[°C]\n03.05.24 10:00;1\n"), ["T(°C)", "2024-03-05 10:00 1"]);
}

#[test]
fn two_tables_in_one_file_are_pointed_out() {
    let doubts = |text: &str| File::new(text).open().unwrap().doubts();
    assert_eq!(
        doubts("Data;T;;Data;H\n14/05/2024 10:00;18;;20/06/2024 15:00;61\n"),
        [Doubt::OtherTimes("Data".into())]
    );
    assert_eq!(doubts("Data;T;;Data;H\n14/05/2024 10:00;18;;14/05/2024 10:00;61\n"), []);
    let block = "Time,T\n2024-05-14 10:00,1\n2024-05-14 11:00,2\n2024-05-14 12:00,3\n";
    assert_eq!(doubts(&format!("North\n{block}\nSouth\n{block}")), [Doubt::StartsAgain]);
    assert_eq!(doubts("Time,T\n2024-10-27 02:00,1\n2024-10-27 02:30,2\n2024-10-27 02:00,3\n"), []);
}

#[test]
fn a_value_is_not_taken_for_a_time_or_an_index() {
    let daily = read(
        "Day,Rain,Peak,At\n1961-10-01,0,12.30,14:10\n1961-10-02,1,13.10,09:40\n1961-10-03,2,14.00,11:00\n",
    );
    assert_eq!(daily[..2], ["Rain|Peak", "1961-10-01 00:00 0 12.3"]);
    let rising: String = (0..20).map(|hour| format!("2024-05-01 {hour}:00,{hour},{}\n", 50 + hour)).collect();
    assert_eq!(read(format!("Zeit,T,H\n{rising}"))[0], "T|H");
    for text in [
        "a,b\n1,2\n3,4\n",
        "P,T\n2001,5\n1999,7\n2005,3\n",
        "10:00,5\n11:00,6\n",
        "It rained on 2024-05-01.\n",
    ] {
        let file = File::new(text);
        assert_eq!(file.open().unwrap_err(), LogError::NotALog(file.path.clone()), "{text}");
    }
}

#[test]
fn fuzzed_tables_are_refused_or_read_consistently() {
    let seeds = SAMPLES.map(|(name, _)| sample(name));
    crate::fuzz::run(&seeds.each_ref().map(Vec::as_slice), crate::fuzz_targets::text);
}
