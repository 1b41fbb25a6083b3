//! Files of other programs, whose headers and dates could be taken the wrong way.

use super::tests::{File, at, figures, refreshed};
use super::*;
use crate::link::Cancel;
use crate::logfile::DateOrder::{DayFirst, MonthFirst, YearFirst};
use crate::logfile::{DateBasis, DateOrder, LogError, Stamp};

const LOGGER: &str = "\r\n\r\nSerra\r\nData\tOra\tT";

/// `count` rows, `hours` apart, whose times are written by `pattern`.
fn rows(pattern: &str, from: &str, hours: i64, count: i64) -> String {
    let time = |row| Stamp(at(from).0 + 3600 * hours * row).civil();
    (0..count).map(|row| format!("\r\n{}{row}", time(row).strftime(pattern))).collect()
}

fn reading(text: String) -> (DateOrder, DateBasis, Stamp) {
    let index = File::new(text).open().unwrap();
    (index.date_order(), index.date_basis, index.first_and_last().unwrap().0)
}

fn open_as(file: &File, order: DateOrder) -> Result<Index, LogError> {
    let choices = crate::logfile::Choices { dates: Some(order), ..Default::default() };
    Index::read(
        super::Origin { choices, ..super::Origin::file(&file.path) },
        &Monitor { cancel: &Cancel::default(), progress: &|_| {} },
    )
}

#[test]
fn a_date_and_time_in_one_column_take_one_name() {
    let expected = [("Temp".to_owned(), 1, 19.5, 19.5), ("Hum".to_owned(), 1, 56.0, 56.0)];
    for text in [
        "Date,Temp,Hum,Rain\n2021/10/1 0:00,19.5,56,",
        "Date,Temp,Hum\n2021/10/1 0:00,19.5,56",
        "data;Temp;Hum;Rain\n\"2021-10-01T00:00\";19,5;56;",
        "Date,Time,Temp,Hum,Rain\n2021/10/1,0:00,19.5,56,",
        "Date,time,Temp,Hum\n2021/10/1 0:00,19.5,56",
        "Timestamp,Temp,Hum,Rain\n2021/10/1 0:00,19.5,56,",
    ] {
        assert_eq!(figures(&File::new(text).open().unwrap()), expected, "{text}");
    }
    assert_eq!(figures(&File::new("Date,Temp\n2021/10/1 0:00,19.5").open().unwrap()), expected[..1]);
}

#[test]
fn a_value_after_a_date_alone_is_not_taken_for_its_time() {
    let daily = File::new("Date,Temp,Hum\n2021-10-01,19.50,56\n2021-10-02,18.25,57");
    let index = daily.open().unwrap();
    assert_eq!(figures(&index)[0], ("Temp".into(), 2, 18.25, 19.5));
    assert_eq!(index.first_and_last(), Some((at("01/10/2021 00:00"), at("02/10/2021 00:00"))));
    assert_eq!(reading("Data;Orario;Hum\n2021-10-01;19.50;56".into()).2, at("01/10/2021 19:50"));
}

#[test]
fn time_does_not_leap_at_midnight() {
    for (pattern, from, hours, count, order) in [
        ("%y.%m.%d %H:%M,", "14/06/2022 23:00", 1, 13, YearFirst),
        ("%d.%m.%y %H:%M,", "14/06/2022 23:00", 1, 13, DayFirst),
        ("%y.%m.%d %H:%M,", "14/06/2022 08:00", 24, 5, YearFirst),
        ("%d.%m.%y %H:%M,", "14/06/2022 08:00", 24, 5, DayFirst),
        ("%m/%d/%y %H:%M,", "04/03/2024 00:00", 1, 72, MonthFirst),
        ("%m/%d/%y %H:%M,", "06/03/2024 12:00", -1, 60, MonthFirst),
        ("%d/%m/%y %H:%M,", "04/03/2024 00:00", 1, 72, DayFirst),
        ("%-m/%-d/%Y,%-I:%M %p,", "04/03/2024 06:00", 12, 4, MonthFirst),
        ("%m/%d/%Y %H:%M,", "01/03/2024 08:00", 24, 13, MonthFirst),
        ("%m/%d/%Y %H:%M,", "25/03/2024 08:00", 1, 1, MonthFirst),
    ] {
        let file = File::new(format!("Timestamp,T{}", rows(pattern, from, hours, count)));
        let index = file.open().unwrap();
        let last = Stamp(at(from).0 + 3600 * hours * (count - 1));
        assert_eq!(index.date_order(), order, "{pattern} from {from}");
        assert_eq!(index.date_basis, DateBasis::Shown, "{pattern} from {from}");
        assert_eq!(
            index.first_and_last(),
            Some((at(from).min(last), at(from).max(last))),
            "{pattern} from {from}"
        );
        assert_eq!(index.counts.skipped, 0, "{pattern} from {from}");
        assert_eq!(index.entries(0, usize::MAX).unwrap().len() as i64, count);
    }
    let converted = format!("{LOGGER}{}", rows("%m/%d/%Y\t%H:%M:%S\t", "04/03/2024 00:00", 1, 72));
    assert_eq!(reading(converted), (MonthFirst, DateBasis::Shown, at("04/03/2024 00:00")));
}

#[test]
fn a_file_that_cannot_tell_is_read_only_in_a_chosen_order() {
    for hours in [1, 24] {
        let file = File::new(format!("Date,T{}", rows("%m/%d/%y %H:%M,", "04/03/2024 08:00", hours, 3)));
        let question = LogError::UnsureDates { text: "03/04/24".into(), orders: DateOrder::ALL.to_vec() };
        assert_eq!(file.open().unwrap_err(), question);
        for (order, day) in [(DayFirst, "03/04/2024"), (MonthFirst, "04/03/2024"), (YearFirst, "24/04/2003")]
        {
            let index = open_as(&file, order).unwrap();
            assert_eq!(index.first_and_last().unwrap().0, at(&format!("{day} 08:00")));
        }
    }
}

#[test]
fn a_chosen_order_outlasts_a_change_of_the_file_and_must_fit_it() {
    let file = File::new("Date,T\n03/04/2024 08:00,1");
    let index = open_as(&file, MonthFirst).unwrap();
    std::fs::write(&file.path, "Date,U\n03/05/2024 08:00,1").unwrap();
    assert_eq!(refreshed(&index).unwrap().first_and_last().unwrap().0, at("05/03/2024 08:00"));
    let wrong = |text: &str| LogError::WrongDateOrder { line: 2, text: text.into() };
    assert_eq!(open_as(&file, YearFirst).unwrap_err(), wrong("03/05/2024"));
    assert_eq!(
        open_as(&File::new("Date,T\n25/03/2024 08:00,1"), MonthFirst).unwrap_err(),
        wrong("25/03/2024")
    );
    let refusal = open_as(&File::new("Date,T\n03/25/2024 08:00,1"), DayFirst).unwrap_err();
    assert_eq!(refusal, LogError::MonthFirst { line: 2, text: "03/25/2024".into() });
}

#[test]
fn an_assumption_is_marked_and_is_revised_when_the_file_grows() {
    let log = |count| format!("Data;T{}", rows("%-m/%-d/%Y %H:%M;", "04/03/2024 20:00", 1, count));
    let file = File::new(log(3));
    let index = file.open().unwrap();
    assert_eq!((index.date_order(), index.date_basis), (DayFirst, DateBasis::Assumed));
    std::fs::write(&file.path, log(9)).unwrap();
    assert_eq!(refreshed(&index).unwrap().first_and_last().unwrap().0, at("04/03/2024 20:00"));
    let daily = format!("{LOGGER}{}", rows("%m/%d/%Y\t%H:%M:%S\t", "04/03/2024 08:00", 24, 3));
    assert_eq!(reading(daily).1, DateBasis::Assumed);
}

#[test]
fn a_loggers_own_file_has_the_day_first_with_no_question() {
    let evening = rows("%d/%m/%Y\t%H:%M:%S\t", "03/04/2024 21:00", 1, 3);
    let a_month_later = rows("%d/%m/%Y\t%H:%M:%S\t", "03/05/2024 00:00", 1, 3);
    for text in [
        format!("{LOGGER}{evening}"),
        format!("\r\n\r\nShed\r\nDate\tTime\tT{evening}").replace('\t', ";"),
        evening.trim().to_owned(),
        format!("{LOGGER}{evening}{LOGGER}{a_month_later}"),
        format!("{LOGGER}{}", evening.replace("03/04/2024\t22", "03/24/2024\t22")),
    ] {
        assert_eq!(reading(text.clone()), (DayFirst, DateBasis::Usual, at("03/04/2024 21:00")), "{text}");
    }
}

#[test]
fn a_pause_of_a_month_does_not_turn_a_loggers_dates_round() {
    let pattern = "%d/%m/%Y\t%H:%M:%S\t";
    let twice_a_month =
        ["03", "04", "05"].map(|month| rows(pattern, &format!("04/{month}/2026 09:00"), 12, 2));
    let until_midnight = [rows(pattern, "04/03/2026 09:00", 1, 15), rows(pattern, "04/04/2026 00:00", 1, 4)];
    for rows in [twice_a_month.concat(), until_midnight.concat()] {
        assert_eq!(
            reading(format!("{LOGGER}{rows}")),
            (DayFirst, DateBasis::Assumed, at("04/03/2026 09:00"))
        );
    }
}
