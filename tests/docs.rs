//! The examples in README.md and docs/ are run as they are written.
//!
//! - A `toml` block is a whole case, and must run. A `toml,fragment` block must be valid TOML.
//! - In a `console` block, each `$ shearlag ...` line is run by `sh` in a copy of the repository's
//!   cases. It must succeed, unless an `error:` is shown beneath it. What is shown must match its
//!   output, but for the amount of white space; `...` stands for omitted lines or characters.
//! - A picture's title names the file that it is a copy of, as in `![A plot](plot.svg "out/curve.svg")`.
//!   A command above it must have written that file. With `REDRAW=1` it is copied again.
//! - A relative link must lead to a file, and to a heading if it names one.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;
use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Other commands, such as `cargo`, are left to the reader.
const COMMANDS: [&str; 4] = ["shearlag", "cat", "head", "tail"];

/// A fenced block, or a line of prose, whose `language` is `None`.
struct Piece {
    line: usize,
    language: Option<String>,
    text: String,
}

fn pieces(page: &Path) -> Vec<Piece> {
    let text = fs::read_to_string(page).unwrap();
    let mut lines = text.lines().zip(1..);
    let mut pieces = Vec::new();
    while let Some((first, line)) = lines.next() {
        let language = first.trim_start().strip_prefix("```").map(str::to_owned);
        let text = if language.is_some() {
            let inside = lines.by_ref().take_while(|line| line.0.trim() != "```");
            inside.map(|line| format!("{}\n", line.0)).collect()
        } else {
            first.to_owned()
        };
        pieces.push(Piece {
            line,
            language,
            text,
        });
    }
    pieces
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// Applies `check` to each piece of each page, in order, and fails with every fault found.
fn check_pages<S>(start: fn(&Path) -> S, check: fn(&S, Option<&str>, &str) -> Result<(), String>) {
    let root = Path::new(ROOT);
    let mut pages = files(&root.join("docs"));
    pages.push(root.join("README.md"));
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|end| end == "md"));
    assert!(!pages.is_empty());
    let faults = |page: &PathBuf| {
        let (state, name) = (start(page), page.strip_prefix(root).unwrap().display());
        let fault = |piece: Piece| {
            let fault = check(&state, piece.language.as_deref(), &piece.text).err()?;
            Some(format!("{name}:{}: {fault}", piece.line))
        };
        pieces(page)
            .into_iter()
            .filter_map(fault)
            .collect::<Vec<_>>()
    };
    let faults: Vec<String> = pages.par_iter().flat_map(faults).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

/// A stand-in for the repository's root.
fn desk() -> TempDir {
    let desk = tempfile::tempdir().unwrap();
    for file in ["cases", "validation"]
        .iter()
        .flat_map(|name| files(&Path::new(ROOT).join(name)))
    {
        let copy = desk.path().join(file.strip_prefix(ROOT).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    desk
}

/// Runs a command line, and compares its output with what is shown, if anything is.
fn run(desk: &TempDir, line: &str, shown: &str) -> Result<(), String> {
    let built = Path::new(env!("CARGO_BIN_EXE_shearlag")).parent().unwrap();
    let result = Command::new("sh")
        .arg("-c")
        .arg(format!("PATH=\"$BUILT:$PATH\"; exec 2>&1; {line}"))
        .current_dir(desk.path())
        .env("BUILT", built)
        .env_remove("COLUMNS")
        .output()
        .unwrap();
    let output = String::from_utf8_lossy(&result.stdout);
    let codes: &[i32] = if shown.lines().any(|line| line.starts_with("error:")) {
        &[1, 2]
    } else {
        &[0]
    };
    if !result
        .status
        .code()
        .is_some_and(|code| codes.contains(&code))
    {
        Err(format!("`{line}` ends with {}:\n{output}", result.status))
    } else if !shown.trim().is_empty() && !matches(shown, &output) {
        Err(format!(
            "`{line}` is shown to print\n{shown}\nbut prints\n{output}"
        ))
    } else {
        Ok(())
    }
}

fn matches(shown: &str, output: &str) -> bool {
    let squeeze = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let output = squeeze(output);
    let parts: Vec<String> = shown.split("...").map(squeeze).collect();
    let [first, middle @ .., last] = &parts[..] else {
        return squeeze(shown) == output;
    };
    let rest = middle
        .iter()
        .fold(output.strip_prefix(first), |rest, part| {
            Some(rest?.split_once(part)?.1)
        });
    rest.is_some_and(|rest| rest.ends_with(last))
}

fn run_case(desk: &TempDir, text: &str) -> Result<(), String> {
    let case: toml::Table = text.parse().map_err(|error| format!("{error}"))?;
    let studies = [
        ("fit", "fit"),
        ("sweep", "sweep"),
        ("specimens", "sweep"),
        ("scatter", "sweep"),
        ("find", "find"),
    ];
    let study = studies.iter().find(|study| case.contains_key(study.0));
    let command = study.map_or("run", |study| study.1);
    fs::write(desk.path().join("cases/from-the-manual.toml"), text).unwrap();
    run(
        desk,
        &format!("shearlag {command} cases/from-the-manual.toml"),
        "",
    )
}

fn run_console(desk: &TempDir, text: &str) -> Result<(), String> {
    let text = format!("\n{}", text.replace("\\\n", ""));
    for entry in text.split("\n$ ").skip(1) {
        let (line, shown) = entry.split_once('\n').unwrap_or((entry, ""));
        // `COLUMNS=80 shearlag ...` sets a variable first.
        let program = line.split(' ').find(|word| !word.contains('='));
        if program.is_some_and(|name| COMMANDS.contains(&name)) {
            run(desk, line, shown)?;
        }
    }
    Ok(())
}

/// Checks that the originals of the pictures in a line of prose were written.
fn pictures(page: &Path, desk: &TempDir, line: &str) -> Result<(), String> {
    for (picture, title) in links(line).iter().filter_map(|link| link.split_once(' ')) {
        let original = desk.path().join(title.trim_matches('"'));
        if !original.is_file() {
            return Err(format!("no command above {picture} writes {title}"));
        }
        if std::env::var_os("REDRAW").is_some() {
            fs::copy(original, page.with_file_name(picture)).unwrap();
        }
    }
    Ok(())
}

/// What stands in the round brackets of each link or picture, outside inline code.
fn links(line: &str) -> Vec<String> {
    let prose: String = line.split('`').step_by(2).collect();
    let rests = prose.split("](").skip(1);
    rests
        .filter_map(|rest| Some(rest.split_once(')')?.0.to_owned()))
        .collect()
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let words = heading
        .trim_start_matches('#')
        .trim()
        .to_lowercase()
        .replace(' ', "-");
    words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
}

fn follow(page: &Path, link: &str) -> Result<(), String> {
    let (file, heading) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() {
        page.to_owned()
    } else {
        page.with_file_name(file)
    };
    let is_named = |piece: &Piece| {
        piece.language.is_none() && piece.text.starts_with('#') && anchor(&piece.text) == heading
    };
    let found = target.exists() && (heading.is_empty() || pieces(&target).iter().any(is_named));
    found
        .then_some(())
        .ok_or(format!("the link to {link} leads nowhere"))
}

#[test]
fn the_examples_run_as_shown() {
    let start = |page: &Path| (page.to_owned(), desk());
    check_pages(start, |(page, desk), language, text| match language {
        None => pictures(page, desk, text),
        Some("toml") => run_case(desk, text),
        Some("toml,fragment") => text
            .parse::<toml::Table>()
            .map(drop)
            .map_err(|error| error.to_string()),
        Some("console") => run_console(desk, text),
        _ => Ok(()),
    });
}

#[test]
fn the_links_lead_somewhere() {
    check_pages(Path::to_owned, |page, language, text| {
        links(text)
            .iter()
            .filter(|_| language.is_none())
            .filter_map(|link| link.split(' ').next())
            .filter(|link| !link.contains(':'))
            .try_for_each(|link| follow(page, link))
    });
}

#[test]
fn a_wrong_example_is_caught() {
    let page = Path::new(ROOT).join("docs/output.md");
    let desk = desk();
    for (block, right) in [
        (
            "$ shearlag --help\nPredicts how ...\n...\nUsage:   shearlag\n...\n",
            true,
        ),
        (
            "$ shearlag --help\n...\nUsage: shearlag\n...\nPredicts how\n...\n",
            false,
        ),
        ("$ shearlag --help\nPredicts how\n", false),
        ("$ shearlag run absent.toml\nerror: ...\n", true),
        ("$ shearlag --version\n$ shearlag run absent.toml\n", false),
    ] {
        assert_eq!(run_console(&desk, block).is_ok(), right, "{block}");
    }
    assert!(run_case(&desk, "[joint]\nlength = 100").is_err());
    assert!(pictures(&page, &desk, "![A plot](plot.svg \"absent/curve.svg\")").is_err());
    let links = ["#summaryjson", "../cases", "absent.md", "output.md#absent"];
    assert_eq!(
        links.map(|link| follow(&page, link).is_ok()),
        [true, true, false, false]
    );
}
