//! Register tables in the forms that makers use, and Campo's own templates.

use super::*;
use crate::logfile::grid_of;

fn read_as(table: &str, placement: &Placement, present: &str) -> Result<Template, TemplateError> {
    Template::read(&[grid_of(table)], placement, Mode::Rtu, &Points::parse(present, Mode::Rtu).unwrap())
}

fn read(table: &str) -> Template {
    read_as(table, &Placement::default(), "").unwrap()
}

/// Writes each point as it is stored, and after it the factor of its scale.
fn lines(template: &Template) -> Vec<String> {
    let factor = |[raw, values]: ScaleEnds| format!(" x{}", (values[1] - values[0]) / (raw[1] - raw[0]));
    template
        .points
        .iter()
        .map(|one| format!("{}{}", one.point, one.scale.map(factor).unwrap_or_default()))
        .collect()
}

#[test]
fn a_meter_s_table_gives_names_units_and_references() {
    let template = read(
        "Input registers\t\t\t\t\t\nHex address\tRegister\tDescription\tUnits\tFormat\tAccess\nPhases\t\t\t\t\t\n\
         0000\t30001\tLine to neutral\tV\tFloat\tR\n0006\t30007\tCurrent\tA\tFloat\tR\n0010\t30017\tSerial\t-\tASCII\tR\n",
    );
    assert_eq!(lines(&template), ["Line to neutral(V)=1:input:0:f32", "Current(A)=1:input:6:f32"]);
    assert_eq!(template.skipped, [(6, Skip::Type("ASCII".into()))]);
    assert_eq!(template.doubts, [Doubt::UnusedColumns(vec!["Hex address".into(), "Access".into()])]);
}

#[test]
fn an_italian_table_gives_hex_addresses_sizes_and_scales() {
    let table = "Indirizzo;Grandezza;Word;Registri;Tipo;Unità;Funzione;Moltiplicatore\n0010;Tensione;;2;con segno;V;04;0,1\n\
                 001A;Energia;;4;unsigned;0,01 kWh;03/16;\n0020;\"Stato; relè\";;1;bit;;01;\n";
    let expected = [
        "Tensione(V)=1:input:16:i32 x0.1",
        "Energia(kWh)=1:holding:26:u64 x0.01",
        "Stato; relè=1:coils:32:bit",
    ];
    assert_eq!(lines(&read(table)), expected);
}

#[test]
fn the_placement_settles_only_what_the_table_leaves_open() {
    let table = "Name,Address,Type,Divisor\nA,1,UINT32,10\nB,3,int16_t,\nC,10,float32 badc,1\nD,0,u16,\n";
    let placement = Placement {
        slave: Slave::new(7),
        prefix: "Pump".into(),
        table: Table::Input,
        order: ByteOrder::Cdab,
        numbering: Numbering::FromOne,
    };
    let template = read_as(table, &placement, "").unwrap();
    assert_eq!(
        lines(&template),
        ["Pump A=7:input:0:u32:cdab x0.1", "Pump B=7:input:2:i16", "Pump C=7:input:9:f32:badc"]
    );
    assert_eq!(template.skipped, [(5, Skip::Address("0".into()))]);
}

#[test]
fn rows_without_headings_are_known_by_their_cells() {
    let template = read("1\t30001\tVolts\tFloat\t0.1\n2\t30003\tAmps\tFloat\t1\n");
    assert_eq!(lines(&template), ["Volts=1:input:0:f32", "Amps=1:input:2:f32"]);
    assert_eq!(template.doubts, [Doubt::UnusedColumns(vec!["#1".into(), "#5".into()])]);
}

#[test]
fn what_is_not_understood_is_left_out_and_never_guessed() {
    let table = "Name\tAddress\tType\tOrder\tScale\tTable\nA\t1\tf32\tlittle endian\nB\t2\tint8\nC\t3\tu16\t\tsee note\n\
                 D\t4\t\nE\t5\tu16\t\t\tsome\nF\t6\tbit\t\t\tinput\nG\t7\tu16\t\t0\nH\t8\tu16\n";
    let template = read(table);
    assert_eq!(lines(&template), ["H=1:input:8:u16"]);
    assert_eq!(Vec::from_iter(template.skipped.iter().map(|(line, _)| *line)), [2, 3, 4, 5, 6, 7, 8]);
    assert!(read("Name\tAddress\nA\t1\n").doubts.contains(&Doubt::NoTypes));
    for table in ["", "hello", "Date\tTime\tTemp\n01/01/2025\t10:00\t20.5\n"] {
        assert!(read_as(table, &Placement::default(), "").is_err(), "{table}");
    }
}

#[test]
fn numbers_like_references_are_plain_where_the_table_shows_it_and_otherwise_said_to_be_references() {
    let inverter = "Name\tAddress\tType\nP\t32080\tI32\n";
    let as_reference = read(inverter);
    assert_eq!(lines(&as_reference), ["P=1:input:2079:i32"]);
    assert_eq!(as_reference.doubts, [Doubt::References(Register::at(Table::Input, 2079))]);
    let from_zero = Placement { numbering: Numbering::FromZero, ..Placement::default() };
    assert_eq!(lines(&read_as(inverter, &from_zero, "").unwrap()), ["P=1:holding:0x7D50:i32"]);
    for table in [&format!("{inverter}Q\t3000\tI32\n"), "Name\tAddress\tType\tFunction\nP\t32080\tI32\t03\n"]
    {
        let template = read(table);
        assert!(
            lines(&template)[0] == "P=1:holding:0x7D50:i32"
                && template.doubts.contains(&Doubt::NotReferences("32080".into()))
        );
    }
}

#[test]
fn titles_and_later_headings_hold_for_the_rows_under_them() {
    let table = "Input registers, function 04\t\nParameter\tAddress\t\tType\n\tHex\tDec\t\nA\t1000\t4096\tu16\n\
                 Holding registers\t\nB\t1001\t4097\tu16\nRegister (1-based)\tName\tType\tScale (divide by)\n5\tC\tint16\t10\n";
    assert_eq!(lines(&read(table)), ["A=1:input:4096:u16", "B=1:holding:4097:u16", "C=1:holding:4:i16 x0.1"]);
}

#[test]
fn each_assumption_is_told() {
    let template =
        read("Name\tAddress\tType\tUnit\nA\t5\tint\tV/100\nB\t6\tfloat\t4-20 mA\nC\t7\tu16\t1000 imp/kWh\n");
    assert_eq!(
        lines(&template),
        ["A(V/100)=1:holding:5:i16", "B(4-20 mA)=1:holding:6:f32", "C(1000 imp/kWh)=1:holding:7:u16"]
    );
    let [second, third] = [1, 2].map(|place| template.points[place].point.name.clone());
    let doubts = [
        Doubt::AssumedTable(Table::Holding),
        Doubt::FromZero(5),
        Doubt::Size("int".into()),
        Doubt::FactorInUnit("V/100".into()),
        Doubt::Overlap(second, third),
    ];
    assert_eq!(template.doubts, doubts);
    let unfit = read(
        "Name\tAddress\tType\tWords\tScale\nA\t0\tu16\t2\nB\t2\tu16\t1\t-2\nC\t3\tu16\t1\t1.000\nD\t4\tbit\t1\nE\t5-6\tint\n",
    );
    assert_eq!((lines(&unfit), unfit.skipped.len()), (vec!["E=1:holding:5:i32".to_owned()], 4));
}

#[test]
fn every_sheet_is_read_under_its_name_and_a_merged_cell_holds_for_all_its_rows() {
    let (folder, mut workbook) = (tempfile::tempdir().unwrap(), rust_xlsxwriter::Workbook::new());
    for name in ["Input registers", "Holding registers"] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet
            .write_row_matrix(
                0,
                0,
                [["Name", "Address", "Type", "Scale"], ["T", "0", "i16", ""], ["U", "1", "i16", ""]],
            )
            .unwrap();
        sheet.merge_range(1, 3, 2, 3, "0.1", &rust_xlsxwriter::Format::new()).unwrap();
    }
    let path = folder.path().join("map.xlsx");
    workbook.save(&path).unwrap();
    let sheets = crate::logfile::read_grids(&path).unwrap().unwrap();
    let template = Template::read(&sheets, &Placement::default(), Mode::Rtu, &Points::default()).unwrap();
    assert_eq!(
        lines(&template),
        [
            "T=1:input:0:i16 x0.1",
            "U=1:input:1:i16 x0.1",
            "T 2=1:holding:0:i16 x0.1",
            "U 2=1:holding:1:i16 x0.1"
        ]
    );
}

#[test]
fn names_stay_text_and_differ_from_all_others() {
    let table = "Name\tAddress\tUnit\n=1+1\t0\tV\nSpare\t1\nSpare\t2\n\t3\nPoints-OK\t4\n";
    let names =
        |template: Template| Vec::from_iter(template.points.iter().map(|one| one.point.name.to_string()));
    assert_eq!(names(read(table)), ["P =1+1(V)", "Spare", "Spare 2", "40004", "Points-OK 2"]);
    let second =
        read_as(table, &Placement { slave: Slave::new(2), ..Placement::default() }, "Spare=1:holding:1:u16");
    assert_eq!(names(second.unwrap())[1..3], ["S2 Spare", "S2 Spare 2"]);
}

#[test]
fn version_1_opens_whole_and_is_written_again_as_it_was() {
    let text = include_str!("../../../../tests/fixtures/modbus-template-v1.txt");
    let template = read_as(
        text,
        &Placement { numbering: Numbering::FromOne, order: ByteOrder::Dcba, ..Placement::default() },
        "",
    )
    .unwrap();
    let expected = [
        "Volt(V)=1:input:0:f32",
        "Energy(kWh)=1:holding:0x9C41:u64:cdab x0.001",
        "Level(m)=1:input:9:u16 x0.625",
        "Relè=1:coils:3:bit",
    ];
    assert_eq!(lines(&template), expected);
    assert_eq!(Template::text_of(&template.points).replace('\r', ""), text.replace('\r', ""));
    assert_eq!(
        read_as(&text.replace("template\t1", "template\t2"), &Placement::default(), ""),
        Err(TemplateError::Newer("2".into()))
    );
}

#[test]
fn more_points_than_a_station_holds_are_refused() {
    let rows: String = (0..5000).map(|address| format!("P\t{address}\tu16\n")).collect();
    assert!(matches!(
        read_as(&rows, &Placement::default(), ""),
        Err(TemplateError::Point(PointError::TooMany, _))
    ));
}

#[test]
fn fuzzed_tables_give_only_points_that_can_be_stored() {
    let seeds = [
        include_str!("../../../../tests/fixtures/modbus-template-v1.txt"),
        "Hex;Nome;Tipo;Registri;Unit\n1A;Più;int;2;0.1 V\n",
    ];
    crate::fuzz::run(&seeds.map(str::as_bytes), |bytes| {
        for one in
            read_as(&String::from_utf8_lossy(bytes), &Placement::default(), "").unwrap_or_default().points
        {
            assert_eq!(Point::parse(&one.point.to_string(), Mode::Rtu), Ok(one.point));
        }
    });
}
