//! Ways of saving one table, all of which must read the same.

use super::*;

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
            // Decoding does not depend on the preamble, which is slow to search.
            if top.len() > 100 {
                continue;
            }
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
        "slip [µm],stress\n-,-",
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
fn stray_bytes_do_not_spoil_the_rest() {
    let start = b"Operator: J\xf6rg\nslip [\xc2\xb5m],stress\n";
    assert_clean([start, MICRONS.as_bytes(), b"\0\0\0"].concat(), &request());
}
