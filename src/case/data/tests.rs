use std::io::{Cursor, Write};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const SLIPS: [f64; 4] = [0.0, 0.05, 0.2, 1.125];
const STRESSES: [f64; 4] = [0.0, 6.93, 3.5, 0.0];
const ROWS: &str = "0,0\n0.05,6.93\n0.2,3.5\n1.125,0\n";
const MICRONS: &str = "0,0\n50,6.93\n200,3.5\n1125,0\n";

fn request() -> Request {
    let columns = vec![
        Column::new("slip", Some(Dimension::Length)).known_as(&["slip", "s"], &["displacement"]),
        Column::new("stress", Some(Dimension::Stress))
            .known_as(&["stress", "tau", "τ"], &["bond", "shear"]),
    ];
    Request {
        table: "law".to_owned(),
        columns,
        ..Request::default()
    }
}

fn with(change: impl FnOnce(&mut Request)) -> Request {
    let mut request = request();
    change(&mut request);
    request
}

fn choosing(choices: [Choice; 2]) -> Request {
    with(|request| {
        request
            .columns
            .iter_mut()
            .zip(choices)
            .for_each(|(column, choice)| column.choice = Some(choice))
    })
}

fn parsed(bytes: impl AsRef<[u8]>, request: &Request) -> Result<Data, CaseError> {
    parse("law.csv".to_owned(), bytes.as_ref().to_vec(), request)
}

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>, request: &Request) -> String {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let data = parsed(bytes, request).unwrap_or_else(|error| panic!("{shown}\n{error}"));
    assert_eq!(data.numbers, [SLIPS, STRESSES], "{shown}\n{:?}", data.notes);
    data.notes.join("\n")
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, request: &Request, words: &[&str]) {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let error = parsed(bytes, request)
        .map(|data| data.notes)
        .expect_err(&shown)
        .to_string();
    assert!(
        words.iter().all(|words| error.contains(words)),
        "{shown}\n{error}"
    );
}

/// The clean rows with each pair of cells rewritten.
fn rewritten(rows: &str, row: impl Fn(&str, &str) -> String) -> String {
    rows.lines()
        .filter_map(|line| line.split_once(','))
        .map(|(slip, stress)| row(slip, stress) + "\n")
        .collect()
}

#[test]
fn every_mix_of_separator_mark_header_and_encoding_reads_the_same() {
    let preamble: String = (1..=40)
        .map(|n| format!("Channel {n}|{n}|{}|mm\n\"Operator: A\n", n * 10))
        .collect();
    let tops = [
        "",
        "Pull-out test 3, 20.5 °C\n\n",
        "# made by a logger\n",
        &preamble,
    ];
    let headers = [
        "",
        "slip|stress\n",
        "SLIP [µM]|TAU (N/MM²)\n",
        "Slip|Bond stress\nµm|MPa\n",
        "# slip|tau\n",
    ];
    for (separator, mark) in [
        (",", "."),
        (", ", "."),
        (";", "."),
        (";", ","),
        ("\t", "."),
        ("\t", ","),
        (" ", "."),
        ("   ", ","),
    ] {
        for (top, header) in tops
            .iter()
            .flat_map(|top| headers.map(|header| (top, header)))
        {
            let rows = if header.contains('µ') { MICRONS } else { ROWS };
            let rows = rewritten(rows, |slip, stress| {
                format!("{slip}|{stress}").replace('.', mark)
            });
            let text = format!("{top}{header}{rows}").replace('|', separator);
            assert_clean(&text, &request());
            assert_clean(
                format!("\u{feff}{}", text.replace('\n', "\r\n")),
                &request(),
            );
            assert_clean(text.replace('\n', "\r"), &request());
            assert_clean(encoding_rs::WINDOWS_1252.encode(&text).0, &request());
            for mark in ["", "\u{feff}"] {
                let units = || mark.encode_utf16().chain(text.encode_utf16());
                assert_clean(
                    units().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
                    &request(),
                );
                assert_clean(
                    units().flat_map(u16::to_be_bytes).collect::<Vec<_>>(),
                    &request(),
                );
            }
        }
    }
}

#[test]
fn units_are_found_wherever_headers_put_them() {
    for header in [
        "slip [µm],tau (N/mm²)",
        "slip_um,stress_N_per_mm2",
        "s/µm,τ/(N/mm2)",
        "slip in µm,stress in MPa",
        "\"slip, µm\",\"stress, MPa\"",
        "\"slip\n[µm]\",\"stress\n[MPa]\"",
        "slip (loaded end) [µm],stress",
        "slipUm,stressMPa",
        "slip_um_mean,tau_m",
        "slip,stress\n[um],[MPa]",
        "µm,MPa",
        "LVDT,mean\ns [µm],tau",
        "slip,stress\n-----,-----\n# µm,MPa",
    ] {
        assert_clean(format!("{header}\n{MICRONS}"), &request());
    }
    assert_clean(
        rewritten(MICRONS, |slip, stress| format!("{slip} µm,{stress}MPa")),
        &request(),
    );
    assert_clean(
        rewritten(MICRONS, |slip, stress| format!("{slip} µm {stress} MPa")),
        &request(),
    );
    assert_clean(
        MICRONS,
        &with(|request| request.columns[0].unit = Some("um".to_owned())),
    );
}

#[test]
fn columns_are_told_by_name_or_unit_in_any_order() {
    let swapped = rewritten(ROWS, |slip, stress| format!("{stress},{slip}"));
    for header in [
        "stress,slip",
        "a [MPa],b [mm]",
        "y,slip",
        "MPa,mm",
        "Tau,Displacement",
    ] {
        assert_clean(format!("{header}\n{swapped}"), &request());
    }
    let wide = rewritten(ROWS, |slip, stress| {
        format!("12:00:01,7,{stress},\"a, b\",{slip},3,")
    });
    for header in [
        "clock,time [s],bond stress,note,slip,load [kN],",
        "t,t,a,b,c,d\n,s,MPa,,mm,kN",
    ] {
        assert_clean(format!("{header}\n{wide}"), &request());
    }
    assert_clean(&wide, &choosing([Choice::Number(5), Choice::Number(3)]));
    let named = choosing([
        Choice::Name("lvdt 1".to_owned()),
        Choice::Name("B".to_owned()),
    ]);
    assert_clean(
        format!("a,b,B [MPa],c,LVDT 1 (mm),LVDT 2 (mm)\n{wide}"),
        &named,
    );
}

#[test]
fn padding_quotes_and_odd_numbers_are_read() {
    for row in [
        "\u{a0}S\u{a0},\u{202f}T ",
        "\"S\",\"T\"",
        "+S,T # note",
        "| S | T |",
        "  S \t T",
        ",S,T,,",
        "Se0;TD+00",
    ] {
        assert_clean(
            rewritten(ROWS, |slip, stress| {
                row.replace('S', slip).replace('T', stress)
            }),
            &request(),
        );
    }
    assert_clean(
        "slip\t\tstress\n0\t\t0\n0.05\t6.93\n0.2\t\t3.5\n1.125\t0",
        &request(),
    );
    assert_clean(
        "s,tau\n0,0\n\"0,05\",\"6,93\"\n\"0,2\",\"3,5\"\n\"1,125\",0",
        &request(),
    );
    let notes = assert_clean(
        "s [µm];tau\n0;0\n50;6,93\n\n;\n# pause\n200;3,5\n1.125;0",
        &request(),
    );
    assert!(
        notes.contains("`1.125` in row 8 is read as 1125") && notes.contains("skipped 1 comment"),
        "{notes}"
    );
}

#[test]
fn what_is_ambiguous_names_its_row_and_the_key_that_settles_it() {
    for (text, words) in [
        (
            "s;tau\n1,234;5\n2,500;0",
            &["row 2", "1.234 or 1234", "law.decimal"][..],
        ),
        ("s;tau\n1.234;5\n2.500;0", &["row 2", "law.decimal"]),
        ("s;tau\n0.1;5\n0,2;0", &["row 3", "row 2", "decimal mark"]),
        (
            "slip 1,slip 2,stress\n1,2,3",
            &["row 1", "several columns could be the slip", "law.columns"],
        ),
        ("1,2,3\n4,5,6", &["cannot tell", "law.columns"]),
        (
            "slip,load\n1,2",
            &["cannot tell which column is the stress", "law.columns"],
        ),
        ("slip,stress [kN]\n1,2", &["unit of a force"]),
        (
            "slip [furlong],stress\n1,2",
            &["unknown unit `furlong`", "law.units"],
        ),
        ("slip,stress\nmm,MPaa\n1,2", &["`MPaa`", "law.units"]),
        (
            "slip,stress\n1,2\n3,4\nMaximum,4",
            &["row 4", "`Maximum`", "`law.rows` to [2, 3]"],
        ),
        ("1,2\nn/a,n/a\n3,4\n5,6", &["row 2", "law.rows"]),
        ("slip,stress\n1,2\n#N/A,3\n3,4", &["row 3", "#N/A"]),
        (
            "slip,stress\n1,\n3,4",
            &["row 2", "stress in column 2 (`stress`) is missing"],
        ),
        ("1,x\n3,4\n5,6", &["row 1", "`x`"]),
        ("slip,stress\n1,NaN\n3,4", &["row 2", "not a finite number"]),
        (
            "slip,stress\n1,2\n3,1e999",
            &["row 3", "not a finite number"],
        ),
        ("slip,stress\n1,2\nslip,stress\n3,4\n5,6", &["row 3"]),
        ("slip,stress\n0,0\n0,05,6,93", &["row 3", "decimal comma"]),
        (
            "slip,stress\n0,05,6,93",
            &["do not line up", "decimal commas"],
        ),
        ("t slip stress x\n1 2 3 4\n1 3 4", &["row 3", "missing"]),
        ("slip,stress\n1 mm,2\n3 in,4", &["row 3", "one unit"]),
        ("slip,stress\n", &["no row of numbers"]),
        (" \n", &["is empty"]),
        ("\u{1}\0\u{2}\u{3}\0\0\u{7}", &["not a text file"]),
    ] {
        assert_refused(text, &request(), words);
    }
    let inches = with(|request| request.columns[0].unit = Some("in".to_owned()));
    assert_refused(
        "slip [mm],stress\n1,2",
        &inches,
        &["row 1", "is in `mm`, but `law.units` says `in`"],
    );
    let misspelt = choosing([Choice::Name("slp".to_owned()), Choice::Number(2)]);
    assert_refused(
        "slip,stress\n1,2",
        &misspelt,
        &["law.columns", "did you mean `slip`"],
    );
}

#[test]
fn the_named_keys_do_settle_it() {
    let read = |text, mark| {
        parsed(text, &with(|request| request.decimal = Some(mark)))
            .unwrap()
            .numbers[0][0]
    };
    assert_eq!(
        [read("1,234;5", ','), read("1,234;5", '.')],
        [1.234, 1234.0]
    );
    let rows = with(|request| (request.first_row, request.last_row) = (Some(3), Some(6)));
    assert_clean(
        format!("slip [µm],stress\n9,9\n{MICRONS}Maximum,6.93\n"),
        &rows,
    );
    assert_clean(format!("Width,50\n\n{ROWS}"), &rows);
}

#[test]
fn a_unit_in_the_preamble_is_not_passed_over_in_silence() {
    let data = parsed(
        format!("Units: µm and MPa\n\nslip,stress\n{MICRONS}"),
        &request(),
    )
    .unwrap();
    assert!(
        data.warnings[0].contains("row 1 mentions `µm`"),
        "{:?}",
        data.warnings
    );
}

#[test]
fn a_table_of_specimens_has_text_and_blanks() {
    let column = |name: &str, dimension| Column {
        choice: Some(Choice::Name(name.to_owned())),
        blanks: true,
        ..Column::new(name, dimension)
    };
    let columns = vec![
        column("Specimen", None),
        column("L", Some(Dimension::Length)),
        column("Pu", Some(Dimension::Force)),
    ];
    let text = "Specimen,L [cm],b,Pu (kN)\n#1,10,50,12.5\n\"A \"\"2\"\"\",20,50,\n";
    let data = parsed(
        text,
        &Request {
            columns,
            ..Request::default()
        },
    )
    .unwrap();
    assert_eq!(data.texts[0], ["#1", "A \"2\""]);
    assert_eq!(
        (&data.numbers[1], data.numbers[2][0], &data.rows),
        (&vec![100.0, 200.0], 12_500.0, &vec![2, 3])
    );
    assert!(data.numbers[2][1].is_nan());
}

/// A workbook of named sheets, each given as CSV and then as further raw cells.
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
            Err(_) => format!("<c r='{column}{row}' t='inlineStr'><is><t>{text}</t></is></c>"),
        };
        let row = |(line, row): (&str, usize)| {
            line.split(',')
                .zip('B'..)
                .map(|pair| cell(row, pair))
                .collect::<String>()
        };
        let cells: String = csv.lines().zip(2..).map(row).collect();
        part(
            &format!("xl/worksheets/{n}.xml"),
            format!("<worksheet><sheetData><row>{cells}{raw}</row></sheetData></worksheet>"),
        );
        names += &format!("<sheet name='{name}' sheetId='{n}' r:id='r{n}'/>");
        links += &format!(
            "<Relationship Id='r{n}' Type='{TYPES}/worksheet' Target='worksheets/{n}.xml'/>"
        );
    }
    part(
        "xl/workbook.xml",
        format!("<workbook xmlns:r='{TYPES}'><sheets>{names}</sheets></workbook>"),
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
    assert_refused(&two[..two.len() / 2], &request(), &["as an xlsx workbook"]);
}

#[test]
fn a_workbook_that_expands_past_the_limit_is_refused() {
    let far: String = (10..20_000)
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
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_table_panics(
        text in "(slip|tau|s|mm|µm|MPa|in|[0-9]{1,4}|[0-9]\\.[0-9]{3}|1,2\n|3;4\n|5 6\n|[-,;.\t\n\n \"#%e_/|\\[\\]()−İ\u{a0}\u{1b}]|\\PC){0,40}",
        first_row in prop::option::of(1_usize..5),
        noise in prop::collection::vec(any::<u8>(), 0..3),
    ) {
        match parsed([text.as_bytes(), &noise].concat(), &Request { first_row, ..request() }) {
            Ok(data) => prop_assert!(data.numbers.iter().all(|column| column.len() == data.rows.len())),
            Err(error) => prop_assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n')),
        }
    }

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
