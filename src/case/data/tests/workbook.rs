use std::io::{Cursor, Write};

use super::*;

/// A workbook of named sheets, each given as CSV and then as further raw cells.
/// A name that starts with `_` hides its sheet. Styles 1 to 4 show a per cent, a date, three digits and kN.
fn workbook(sheets: &[(&str, &str, &str)]) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut part = |name: &str, text: String| {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    };
    let (mut names, mut links) = (String::new(), String::new());
    for (n, (name, csv, raw)) in sheets.iter().enumerate() {
        let cell = |row: usize, (text, column): (&str, char)| match text.parse::<f64>() {
            Ok(_) => format!("<c r='{column}{row}'><v>{text}</v></c>"),
            Err(_) if text.is_empty() => String::new(),
            Err(_) => format!("<c r='{column}{row}' t='inlineStr'><is><t>{text}</t></is></c>"),
        };
        let row = |(line, row): (&str, usize)| {
            line.split(',')
                .zip('B'..)
                .map(|pair| cell(row, pair))
                .collect::<String>()
        };
        let cells: String = csv.lines().zip(2..).map(row).collect();
        let (raw, merged) = raw.split_at(raw.find("<mergeCells").unwrap_or(raw.len()));
        part(
            &format!("xl/worksheets/{n}.xml"),
            format!(
                "<worksheet><sheetData><row>{cells}{raw}</row></sheetData>{merged}</worksheet>"
            ),
        );
        let state = if name.starts_with('_') {
            "hidden"
        } else {
            "visible"
        };
        names += &format!("<sheet name='{name}' state='{state}' sheetId='{n}' r:id='r{n}'/>");
        links += &format!(
            "<Relationship Id='r{n}' Type='{TYPES}/worksheet' Target='worksheets/{n}.xml'/>"
        );
    }
    part(
        "xl/workbook.xml",
        format!(
            "<workbook xmlns:r='{TYPES}'><sheets>{names}</sheets><calcPr fullCalcOnLoad=\"1\"/></workbook>"
        ),
    );
    let formats =
        "<numFmt numFmtId='164' formatCode='000'/><numFmt numFmtId='165' formatCode='0.0,\\k\\N'/>";
    let styles = [0, 10, 16, 164, 165]
        .map(|id| format!("<xf numFmtId='{id}'></xf>"))
        .concat();
    part(
        "xl/styles.xml",
        format!("<styleSheet><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>"),
    );
    part(
        "xl/_rels/workbook.xml.rels",
        format!("<Relationships>{links}</Relationships>"),
    );
    part(
        "_rels/.rels",
        format!(
            "<Relationships><Relationship Id='r' Type='{TYPES}/officeDocument' Target='xl/workbook.xml'/></Relationships>"
        ),
    );
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_reads_like_text() {
    let law = format!(
        "Test 3\nstress,slip\nMPa,mm\n{}",
        rewritten(ROWS, |slip, stress| format!("{stress},{slip}"))
    );
    let notes = assert_clean(
        workbook(&[
            ("Notes", "made in May", ""),
            ("Law", &law, "<c r='XFD1048576'><v>1</v></c>"),
        ]),
        &request(),
    );
    assert!(
        notes.contains("(sheet Law), rows 5 to 8") && notes.contains("from row 1048576"),
        "{notes}"
    );

    let two = workbook(&[("First", "1,2", ""), ("Second", &law, "")]);
    assert_refused(
        &two,
        &request(),
        &["several sheets", "First, Second", "law.sheet"],
    );
    assert_clean(
        &two,
        &with(|request| request.sheet = Some(Choice::Number(2))),
    );
    assert_clean(
        &two,
        &with(|request| request.sheet = Some(Choice::Name("second".to_owned()))),
    );
    assert_refused(
        &two,
        &with(|request| request.sheet = Some(Choice::Name("Secnd".to_owned()))),
        &["did you mean `Second`"],
    );
    assert_refused(&two[..two.len() / 2], &request(), &["as a workbook"]);
}

#[test]
fn hidden_sheets_are_read_only_by_name() {
    let book = workbook(&[("_Old", "1,2", ""), ("Law", ROWS, "")]);
    assert_clean(&book, &request());
    assert_clean(
        &book,
        &with(|request| request.sheet = Some(Choice::Number(1))),
    );
    let named = with(|request| request.sheet = Some(Choice::Name("_Old".to_owned())));
    assert_eq!(parsed(&book, &named).unwrap().numbers, [[1.0], [2.0]]);
}

#[test]
fn formulas_without_a_value_are_refused_by_their_cells() {
    let book = |values: [&str; 2]| {
        let cells = format!(
            "<c r='B5'><f>B4+1</f>{}</c><c r='C5'><f>0</f>{}</c>",
            values[0], values[1]
        );
        workbook(&[("Law", "0,0\n0.05,6.93\n0.2,3.5", &cells)])
    };
    assert_clean(book(["<v>1.125</v>", "<v>0</v>"]), &request());
    for values in [["", "<v/>"], ["<v>0</v>", "<v>0</v>"]] {
        assert_refused(book(values), &request(), &["B5, C5", "recalculate"]);
    }
}

/// The sheet `Tests` of the xls file, which a script wrote, as the same cells of the other formats.
#[test]
fn cells_give_what_the_sheet_shows_in_every_format() {
    let cells = "<c r='B3' s='2'><v>44228</v></c><c r='C3'><v>150</v></c><c r='D3' s='1'><v>0.0005</v></c>\
        <c r='E3' s='4'><v>12500</v></c><c r='B4' s='3'><v>7</v></c><c r='D4' s='1'><v>0.001</v></c><c r='E4'><v>13</v></c>\
        <c r='B5' t='str'><v>#A2</v></c><c r='C5' t='str'><v>80</v></c><c r='D5'><v>0.02</v></c><c r='E5'><v>14.5</v></c>\
        <mergeCells><mergeCell ref='C3:C4'/></mergeCells>";
    let xlsx = workbook(&[("Tests", "Specimen,L [mm],mismatch [%],Pu [kN]", cells)]);
    let xls = include_bytes!("../../../../tests/input/synthetic-tests.xls");

    let cell = |kind: &str, more: &str, text: &str| {
        format!(
            "<table:table-cell office:value-type='{kind}' {more}><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let text = |text| cell("string", "", text);
    let number = |kind, value: &str, text| cell(kind, &format!("office:value='{value}'"), text);
    let merged = cell(
        "float",
        "office:value='150' table:number-rows-spanned='2'",
        "150",
    );
    let covered = "<table:covered-table-cell/>".to_owned();
    let rows = [
        ["Specimen", "L [mm]", "mismatch [%]", "Pu [kN]"].map(text),
        [
            cell("date", "", "1-Feb"),
            merged,
            number("percentage", "0.0005", "0.05%"),
            number("float", "12500", "12.5"),
        ],
        [
            number("float", "7", "007"),
            covered,
            number("percentage", "0.001", "0.1%"),
            number("float", "13", "13"),
        ],
        [
            text("&#35;A2"),
            text("80"),
            number("float", "0.02", "0.02"),
            number("float", "14.5", "14.5 kN"),
        ],
    ];
    let rows = rows.map(|row| format!("<table:table-row>{}</table:table-row>", row.concat()));
    let mut ods = zip::ZipWriter::new(Cursor::new(Vec::new()));
    (ods.start_file("content.xml", zip::write::SimpleFileOptions::default())).unwrap();
    write!(
        ods,
        "<table:table table:name='Tests'>{}</table:table>",
        rows.concat()
    )
    .unwrap();
    let ods = ods.finish().unwrap().into_inner();

    let column = |name: &str, dimension| Column {
        choices: vec![Choice::Name(name.to_owned())],
        blanks: true,
        ..Column::new(name, dimension)
    };
    let mut request = with(|request| request.sheet = Some(Choice::Number(1)));
    request.columns = vec![
        column("L", Some(Dimension::Length)),
        column("mismatch", Some(Dimension::Ratio)),
        column("Pu", Some(Dimension::Force)),
        column("Specimen", None),
    ];
    for bytes in [&xlsx[..], xls, &ods] {
        let data = parsed(bytes, &request).unwrap();
        let shown = [
            [150.0, 150.0, 80.0],
            [5e-4, 1e-3, 2e-4],
            [12_500.0, 13_000.0, 14_500.0],
        ];
        assert_eq!(data.numbers[..3], shown);
        assert_eq!(data.texts[3], ["1-Feb", "007", "#A2"]);
    }
    request.sheet = Some(Choice::Name("Unsaved".to_owned()));
    assert_refused(xls, &request, &["formula in D2"]);
}

#[test]
fn an_ods_format_states_its_thousands_however_the_text_is_rounded() {
    let format = |name: &str, factor: &str, unit: &str, more: &str| {
        format!(
            "<number:number-style style:name='{name}'><number:number number:display-factor='{factor}'/>\
            <number:text> {unit}</number:text>{more}</number:number-style>\
            <style:style style:name='of {name}' style:data-style-name='{name}'/>"
        )
    };
    let condition =
        "<style:map style:condition='value()&gt;=0' style:apply-style-name='thousands'/>";
    let styles = format("thousands", "1000", "MPa", "") + &format("signed", "1", "MPa", condition);
    let cells = [
        ("", "0", "0.0 MPa"),
        ("table:style-name='child'", "6930", "6.9 MPa"),
        ("table:style-name='of signed'", "3500", "4 MPa"),
        ("", "420", "0.4 MPa"),
        ("", "20", "###"),
    ];
    let row = |(style, value, text)| {
        let cell = |style, value, text| {
            format!(
                "<table:table-cell {style} office:value-type='float' office:value='{value}'><text:p>{text}</text:p></table:table-cell>"
            )
        };
        format!(
            "<table:table-row>{}{}</table:table-row>",
            cell("", "1", "1"),
            cell(style, value, text)
        )
    };
    let content = format!(
        "<style:style style:name='child' style:parent-style-name='of thousands'/><table:table table:name='Law'>\
        <table:table-column/><table:table-column table:default-cell-style-name='of thousands'/>{}</table:table>",
        cells.map(row).concat()
    );
    let mut ods = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [("content.xml", content), ("styles.xml", styles)] {
        (ods.start_file(name, zip::write::SimpleFileOptions::default())).unwrap();
        ods.write_all(text.as_bytes()).unwrap();
    }
    let data = parsed(ods.finish().unwrap().into_inner(), &request()).unwrap();
    assert_eq!(data.numbers[1], [0.0, 6.93, 3.5, 0.42, 0.02]);
}

#[test]
fn a_workbook_that_expands_past_the_limit_is_refused() {
    let far: String = (10..16_000)
        .map(|row| format!("<c r='XFD{row}'><v>1</v></c>"))
        .collect();
    assert_refused(
        workbook(&[("Law", ROWS, &far)]),
        &request(),
        &["limit of 256 MB"],
    );

    // The size in the archive's directory stands for a part that really is that large.
    let mut bytes = workbook(&[("Law", ROWS, "")]);
    let directory = bytes
        .windows(4)
        .position(|window| window == b"PK\x01\x02")
        .unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&3_000_000_000_u32.to_le_bytes());
    assert_refused(bytes, &request(), &["once unpacked", "limit of 256 MB"]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_workbook_is_refused_or_read_rightly(at in any::<prop::sample::Index>(), byte in any::<u8>()) {
        static BYTES: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(|| workbook(&[("Law", ROWS, "")]));
        let mut bytes = BYTES.clone();
        *at.get_mut(&mut bytes) = byte;
        if let Ok(data) = parsed(bytes, &request()) {
            prop_assert_eq!(data.numbers, [SLIPS, STRESSES]);
        }
    }
}
