//! A law written as a formula in the slip `s`.

mod captured;
pub(super) mod checked;
mod expression;
mod parser;
mod survey;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use super::curve::{Curve, Shape};
use super::{Form, Law};
use crate::invalid::{Invalid, finite, positive};
use captured::{Captured, Stresses};
use checked::Formula;
use expression::Expression;
pub(crate) use parser::name_fault;
use survey::Survey;

impl Law {
    /// The law whose stress is a formula in the slip `s` up to `final_slip`, beyond which the
    /// last stress holds. The manual's page on laws gives the syntax.
    ///
    /// ```
    /// let law = shearlag::law::Law::formula("a*s*exp(-s^2/b)", [("a", 40.0), ("b", 0.02)], 0.6)?;
    /// assert!((law.peak_slip() - 0.1).abs() < 1e-7);
    /// # Ok::<(), shearlag::Invalid>(())
    /// ```
    ///
    /// # Errors
    /// If the text cannot be read (with the position), or the formula is negative or not finite
    /// somewhere on its range (with the slip).
    pub fn formula<Name: Into<String>>(
        stress: &str,
        constants: impl IntoIterator<Item = (Name, f64)>,
        final_slip: f64,
    ) -> Result<Self, Invalid> {
        let constants = checked(constants)?;
        let (expression, used) = parser::parse(stress, &constants)?;
        let mut law = Self::surveyed("formula", stress, expression, &constants, final_slip)?;
        let unused = constants.iter().zip(used).filter(|(_, used)| !used);
        law.notes = unused
            .map(|((name, _), _)| format!("the formula does not use its constant `{name}`"))
            .collect();
        Ok(law)
    }

    /// The law of a program's function, which is called only now. `name` stands for a formula's text.
    pub(crate) fn function(
        name: &str,
        stresses: Stresses,
        constants: &[(String, f64)],
        final_slip: f64,
    ) -> Result<Self, Invalid> {
        let captured = Captured::new(stresses, positive("final_slip", final_slip)?)?;
        let note = captured.misfit.map(|misfit| {
            format!("the function is too rough to follow: its stress may be off by {misfit:.1e} of the peak")
        });
        let expression = Expression::Captured(captured.into());
        let mut law = Self::surveyed("function", name, expression, constants, final_slip)
            .map_err(|it| Invalid::new(it.key, it.reason.replace("formula", "function")))?;
        law.notes = note.into_iter().collect();
        Ok(law)
    }

    fn surveyed(
        kind: &'static str,
        text: &str,
        expression: Expression,
        constants: &[(String, f64)],
        final_slip: f64,
    ) -> Result<Self, Invalid> {
        let survey = Survey::new(&expression, positive("final_slip", final_slip)?)?;
        let formula = Formula {
            text: text.to_owned(),
            expression,
            first_slip: survey.first_slip,
            at_zero: survey.outline.knots[0].after,
        };
        let curve = Curve::new(Shape::Formula(formula), survey.outline);
        let mut law = Self::new(kind, Form::curved(curve), &[]);
        law.parameters = constants
            .iter()
            .map(|(name, value)| (name.clone().into(), *value))
            .chain([("final_slip".into(), final_slip)])
            .collect();
        Ok(law)
    }
}

/// The value of a formula in these constants, which does not hold the slip; or what is wrong with it.
pub(crate) fn evaluate(text: &str, constants: &[(String, f64)]) -> Result<f64, String> {
    let (expression, _) = parser::parse(text, constants).map_err(|invalid| invalid.reason)?;
    Ok(expression.value(f64::NAN))
}

/// A formula as a function of `x`; or what is wrong with it.
pub(crate) fn function_of_x(
    text: &str,
    constants: &[(String, f64)],
) -> Result<impl Fn(f64) -> f64 + use<>, String> {
    let (expression, _) =
        parser::parse_in("x", text, constants).map_err(|invalid| invalid.reason)?;
    Ok(move |x| expression.value(x))
}

fn checked<Name: Into<String>>(
    constants: impl IntoIterator<Item = (Name, f64)>,
) -> Result<Vec<(String, f64)>, Invalid> {
    let mut names = HashSet::new();
    let check = |(name, value): (Name, f64)| {
        let name = name.into();
        let key = format!("constants.{name}");
        let repeated = (!names.insert(name.clone())).then_some("is given twice");
        match parser::name_fault(&name).or(repeated) {
            Some(fault) => Err(Invalid::new(key, fault)),
            None => Ok((name, finite(&key, value)?)),
        }
    };
    constants.into_iter().map(check).collect()
}
