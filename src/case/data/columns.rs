//! Tells which column of the file is which, and in what unit.

use super::heading::{Heading, is_known_unit};
use super::layout::{Layout, numeric};
use super::records::Separator;
use super::{Choice, Column, Request, Source};
use crate::case::CaseError;
use crate::case::units::Unit;
use crate::case::wording::{choices, listed, quoted};

/// A wanted column as found in the file.
#[derive(Debug)]
pub(super) struct Found {
    pub(super) index: usize,
    /// Its number and heading, for messages.
    pub(super) label: String,
    /// Its unit, as written and as understood, if anything states one.
    pub(super) unit: Option<(String, Unit)>,
}

pub(super) fn resolve(
    source: &Source,
    layout: &Layout,
    request: &Request,
) -> Result<Vec<Found>, CaseError> {
    let row = layout
        .header
        .as_ref()
        .map_or(layout.sample.row, |header| header.row);
    let mut resolver = Resolver {
        source,
        layout,
        request,
        row,
        headings: &[],
    };
    let explicit = |column: &Column| {
        matches!(column.choice, Some(Choice::Number(_)))
            && (column.unit.is_some() || column.dimension.is_none())
    };
    match &layout.header {
        Some(header) if header.aligned => resolver.headings = &header.headings,
        Some(_) if !request.columns.iter().all(explicit) => {
            let cause = match layout.separator {
                Separator::Comma => {
                    " (if the numbers have decimal commas, save the file with semicolons)"
                }
                _ => "",
            };
            let help = format!(
                "give `{}` as numbers from 1, and `{}`{cause}",
                request.key("columns"),
                request.key("units")
            );
            return Err(resolver
                .error("the header's names do not line up with the columns of the data")
                .help(help));
        }
        _ => {}
    }
    let indices = resolver.indices()?;
    (request.columns.iter().zip(indices))
        .map(|(column, index)| {
            Ok(Found {
                index,
                label: resolver.label(index),
                unit: resolver.unit(column, index)?,
            })
        })
        .collect()
}

struct Resolver<'a> {
    source: &'a Source,
    layout: &'a Layout<'a>,
    request: &'a Request,
    /// The row that errors show.
    row: usize,
    headings: &'a [Heading],
}

impl Resolver<'_> {
    fn error(&self, reason: &str) -> CaseError {
        self.source.error(self.row, None, reason)
    }

    fn unsettled(&self, reason: &str) -> CaseError {
        let (key, roles) = (self.request.key("columns"), self.request.roles());
        self.error(reason).help(format!(
            "set `{key}` to {roles}, each a name or a number from 1"
        ))
    }

    fn label(&self, index: usize) -> String {
        match self
            .headings
            .get(index)
            .filter(|heading| !heading.text.is_empty())
        {
            Some(heading) => format!("column {} ({})", index + 1, quoted(&heading.text)),
            None => format!("column {}", index + 1),
        }
    }

    fn labels(&self, indices: &[usize]) -> String {
        listed(indices.iter().map(|&index| self.label(index)))
    }

    /// The user's choices first, then the best-fitting headings, then what is left, in order.
    fn indices(&self) -> Result<Vec<usize>, CaseError> {
        let columns = &self.request.columns;
        let chosen = |column: &Column| {
            column
                .choice
                .as_ref()
                .map(|choice| self.chosen(choice))
                .transpose()
        };
        let mut indices: Vec<Option<usize>> =
            columns.iter().map(chosen).collect::<Result<_, _>>()?;
        // A table of specimens may feed one column to two keys; a curve's two axes must differ.
        if let ([Some(one), Some(other)], true) = (
            indices.as_slice(),
            columns.iter().all(|column| !column.names.is_empty()),
        ) && one == other
        {
            return Err(self
                .error(&format!("{} is chosen twice", self.label(*one)))
                .at(self.request.key("columns")));
        }
        let mut order: Vec<usize> = (0..columns.len())
            .filter(|&wanted| indices[wanted].is_none())
            .collect();
        order.sort_by_key(|&wanted| {
            std::cmp::Reverse(
                self.headings
                    .iter()
                    .filter_map(|h| h.fit(&columns[wanted]))
                    .max(),
            )
        });
        for wanted in order {
            let free = || (0..self.headings.len()).filter(|index| !indices.contains(&Some(*index)));
            let fit = |index: usize| self.headings[index].fit(&columns[wanted]);
            let best = free().filter_map(fit).max();
            let fitting: Vec<usize> = free()
                .filter(|&index| best.is_some() && fit(index) == best)
                .collect();
            if fitting.len() > 1 {
                return Err(self.unsettled(&format!(
                    "several columns could be the {}: {}",
                    columns[wanted].role,
                    self.labels(&fitting)
                )));
            }
            indices[wanted] = fitting.first().copied();
        }

        let left: Vec<usize> = numeric(&self.layout.sample)
            .filter(|index| !indices.contains(&Some(*index)))
            .collect();
        let open: Vec<usize> = (0..columns.len())
            .filter(|&wanted| indices[wanted].is_none())
            .collect();
        let named = |index: &usize| {
            self.headings.get(*index).is_some_and(|heading| {
                heading.names_a_quantity()
                    || open
                        .iter()
                        .any(|&wanted| heading.is_other_than(&columns[wanted]))
            })
        };
        if let Some(&wanted) = open
            .first()
            .filter(|_| left.len() != open.len() || left.iter().any(named))
        {
            let role = &columns[wanted].role;
            return Err(self.unsettled(&match left.as_slice() {
                [] => format!("there is no column for the {role}"),
                _ => format!(
                    "cannot tell which column is the {role}; there are numbers in {}",
                    self.labels(&left)
                ),
            }));
        }
        let mut left = left.into_iter();
        Ok(indices
            .into_iter()
            .filter_map(|index| index.or_else(|| left.next()))
            .collect())
    }

    fn chosen(&self, choice: &Choice) -> Result<usize, CaseError> {
        let refuse = |reason: String| self.error(&reason).at(self.request.key("columns"));
        let width = self.layout.sample.cells.len().max(self.headings.len());
        let name = match choice {
            Choice::Number(number) if (1..=width).contains(number) => return Ok(number - 1),
            Choice::Number(number) => {
                return Err(refuse(format!(
                    "there is no column {number}, only 1 to {width}"
                )));
            }
            Choice::Name(name) => name,
        };
        // `B` and `b` may be two columns, so the closest kind of match decides.
        let tests: [&dyn Fn(&Heading) -> bool; 4] = [
            &|heading| heading.text == *name,
            &|heading| heading.is_named(name) && heading.text.starts_with(name.as_str()),
            &|heading| heading.is_exactly(name),
            &|heading| heading.is_named(name),
        ];
        let matches = |test: &&dyn Fn(&Heading) -> bool| {
            (0..self.headings.len())
                .filter(|&i| test(&self.headings[i]))
                .collect::<Vec<_>>()
        };
        match tests
            .iter()
            .map(matches)
            .find(|found| !found.is_empty())
            .as_deref()
        {
            Some([index]) => Ok(*index),
            Some(several) => Err(refuse(format!(
                "{} could be {}",
                quoted(name),
                self.labels(several)
            ))
            .help("choose the column by its number")),
            None if self.headings.is_empty() => Err(refuse(format!(
                "no header was found, so no column is named {}",
                quoted(name)
            ))
            .help("choose the columns by number, from 1")),
            None => {
                let names = self.headings.iter().map(|heading| heading.text.as_str());
                Err(refuse(format!("no column is named {}", quoted(name)))
                    .help(choices(name, names)))
            }
        }
    }

    /// The one unit on which `units` and the header agree.
    fn unit(&self, column: &Column, index: usize) -> Result<Option<(String, Unit)>, CaseError> {
        let Some(dimension) = column.dimension else {
            return Ok(None);
        };
        let (key, label) = (self.request.key("units"), self.label(index));
        let stated = |text: &String| Unit::of(text, dimension).map(|unit| (text.clone(), unit));
        let mut unit = column
            .unit
            .as_ref()
            .map(stated)
            .transpose()
            .map_err(|reason| CaseError::new(reason).at(&key))?;
        for text in self
            .headings
            .get(index)
            .map_or(&[][..], |heading| &heading.units)
        {
            match (stated(text), &unit) {
                (Ok(found), None) => unit = Some(found),
                (Ok(found), Some(known)) if found.1.equals(known.1) => {}
                (Ok(_), Some((known, _))) => {
                    let from = if column.unit.is_some() {
                        format!("`{key}`")
                    } else {
                        "the header also".to_owned()
                    };
                    let reason = format!(
                        "{label} is in {}, but {from} says {}",
                        quoted(text),
                        quoted(known)
                    );
                    return Err(self
                        .error(&reason)
                        .help(format!("correct the header, or correct or remove `{key}`")));
                }
                (Err(reason), _) if is_known_unit(text) => {
                    return Err(
                        self.unsettled(&format!("{label} cannot be the {}: {reason}", column.role))
                    );
                }
                (Err(_), _) if column.unit.is_some() => {}
                (Err(reason), _) => {
                    let help = format!("set `{key}` to the units of {}", self.request.roles());
                    return Err(self.error(&format!("{label}: {reason}")).help(help));
                }
            }
        }
        Ok(unit)
    }
}
