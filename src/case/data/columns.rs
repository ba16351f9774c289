//! Tells which column of the file is which, and in what unit.

use super::heading::{Heading, is_known_unit};
use super::layout::Layout;
use super::records::Separator;
use super::request::{Choice, Column, Request};
use super::source::Source;
use crate::case::CaseError;
use crate::case::units::{Dimension, Unit};
use crate::case::wording::{choices, listed, quoted};

/// A wanted column as found in the file.
#[derive(Debug)]
pub(super) struct Found {
    pub(super) index: usize,
    /// Its number and heading, for messages.
    pub(super) label: String,
    pub(super) heading: String,
    /// Why it may not hold what it was chosen for.
    pub(super) doubt: Option<String>,
    /// Whether its unit is taken from what may be the range of a gauge.
    pub(super) is_rating: bool,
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
        matches!(column.choice(), Some(Choice::Number(_)))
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
            let (heading, unit) = (resolver.headings.get(index), resolver.unit(column, index)?);
            Ok(Found {
                index,
                label: resolver.label(index),
                heading: heading.map_or(String::new(), Heading::in_full),
                doubt: resolver.doubt(column, index).filter(|_| unit.is_none()),
                is_rating: unit.as_ref().is_some_and(|(text, unit)| {
                    let is_open = column.unit.is_none() && unit.convert(1.0) != 1.0;
                    is_open && heading.and_then(Heading::rating) == Some(text)
                }),
                unit,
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
                .choice()
                .map(|choice| self.chosen(choice))
                .transpose()
        };
        let mut indices: Vec<Option<usize>> =
            columns.iter().map(chosen).collect::<Result<_, _>>()?;
        // A table of specimens may feed one column to two keys; a curve's two axes must differ.
        let twice = (indices.iter().enumerate())
            .find_map(|(at, index)| index.filter(|_| indices[..at].contains(index)));
        if let Some(index) = twice.filter(|_| !self.request.is_of_specimens()) {
            return Err(self
                .error(&format!("{} is chosen twice", self.label(index)))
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

        let left: Vec<usize> = self
            .layout
            .sample
            .numeric()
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
                        .all(|&wanted| self.doubt(&columns[wanted], *index).is_some())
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
            let error = self.unsettled(&match left.as_slice() {
                [] => format!("there is no column for the {role}"),
                _ => format!(
                    "cannot tell which column is the {role}; there are numbers in {}",
                    self.labels(&left)
                ),
            });
            // Choosing a column that holds something else would only give a wrong result.
            return Err(match left.as_slice() {
                [only] if self.doubt(&columns[wanted], *only).is_some() => {
                    error.help(self.how_to_convert(&columns[wanted]))
                }
                _ => error,
            });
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

    /// What to do about a column that holds another quantity than the wanted one.
    fn how_to_convert(&self, column: &Column) -> String {
        let [columns, scale, units] = ["columns", "scale", "units"].map(|k| self.request.key(k));
        match column.dimension {
            Some(Dimension::Stress) if !column.blanks => format!(
                "a law needs bond stresses. To find it from a test's loads, use `shearlag fit` with a [[fit.curve]]; \
                 for a very short bond, set `{columns}`, `{scale}` (the mean bond stress for a value of 1 in this column) and `{units}`"
            ),
            Some(Dimension::Force) if column.blanks => format!(
                "name a column of loads, or give a column of mean bond stresses as `{}`",
                self.request.key("measured_stress")
            ),
            _ => format!(
                "choose another column with `{columns}`, or convert this one with `{scale}` and state the result's unit in `{units}`"
            ),
        }
    }

    /// Why a column without a unit seems to hold something else than it was chosen for.
    fn doubt(&self, column: &Column, index: usize) -> Option<String> {
        let wanted = column.dimension.filter(|_| !column.any_unit)?;
        let found = self.headings.get(index)?.other_quantity(wanted)?;
        Some(format!(
            "{} is read as the {}, but its name suggests {found}: {}. If it is right as it stands, {}",
            self.label(index),
            column.role,
            self.how_to_convert(column),
            self.request.how_to_state_unit(column)
        ))
    }

    /// The one unit on which `units` and the header agree, or else a guess of the right dimension.
    fn unit(&self, column: &Column, index: usize) -> Result<Option<(String, Unit)>, CaseError> {
        if column.dimension.is_none() {
            return Ok(None);
        }
        let (key, label) = (self.request.key("units"), self.label(index));
        let stated = |text: &String| column.unit_of(text).map(|unit| (text.clone(), unit));
        let mut unit = (column.unit.as_ref().map(stated).transpose())
            .map_err(|reason| CaseError::new(reason).at(&key))?;
        let Some(heading) = self.headings.get(index) else {
            return Ok(unit);
        };
        let guess = match column.any_unit {
            true => heading.plain_guess(),
            false => heading.guess.as_ref(),
        };
        let guess = guess.and_then(|text| stated(text).ok());
        for text in &heading.units {
            match (stated(text), &unit) {
                (Ok(found), None) => unit = Some(found),
                (Ok(found), Some(known)) if found.1.equals(known.1) => {}
                (Ok(_), Some((known, _))) => {
                    let from = match column.unit {
                        Some(_) => format!("`{key}`"),
                        None => "the header also".to_owned(),
                    };
                    let (text, known) = (quoted(text), quoted(known));
                    let reason = format!("{label} is in {text}, but {from} says {known}");
                    let help = format!("correct the header, or correct or remove `{key}`");
                    return Err(self.error(&reason).help(help));
                }
                (Err(_), _) if column.unit.is_some() && column.scale.is_some() => {}
                (Err(reason), _) if is_known_unit(text) => {
                    let reason = format!("{label} cannot be the {}: {reason}", column.role);
                    return Err(self.error(&reason).help(self.how_to_convert(column)));
                }
                (Err(_), _) if column.unit.is_some() || column.any_unit || guess.is_some() => {}
                (Err(reason), _) => {
                    let mut help = self.request.how_to_state_unit(column);
                    if *text == heading.text {
                        help += &format!(
                            ", and apply the factor with `{}`",
                            self.request.key("scale")
                        );
                    }
                    return Err(self.error(&format!("{label}: {reason}")).help(help));
                }
            }
        }
        let of_group = || stated(heading.group_unit.as_ref()?).ok();
        Ok(unit
            .or(guess)
            .or_else(|| of_group().filter(|_| !column.any_unit)))
    }
}
