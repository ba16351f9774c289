//! Reads the text of a formula by recursive descent.

use super::expression::{Expression, FUNCTIONS, Operator};
use crate::invalid::Invalid;

const MOST_CHARACTERS: usize = 10_000;
const MOST_LEVELS: usize = 64;

/// Binary operators from the loosest to the tightest; a symbol comes before any that starts it.
const PRECEDENCE: [&[(&str, Operator)]; 5] = [
    &[("||", Operator::Or)],
    &[("&&", Operator::And)],
    &[
        ("<=", Operator::LessOrEqual),
        (">=", Operator::GreaterOrEqual),
        ("==", Operator::Equal),
        ("!=", Operator::Unequal),
        ("<", Operator::Less),
        (">", Operator::Greater),
    ],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[("*", Operator::Multiply), ("/", Operator::Divide)],
];
const COMPARISONS: usize = 2;

fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    let plain = FUNCTIONS.iter().map(|function| function.0);
    plain.chain(["abs", "min", "max", "if"])
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_name_start(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

/// Why a constant cannot have this name, if it cannot.
pub(crate) fn name_fault(name: &str) -> Option<&'static str> {
    if !name.starts_with(is_name_start) || !name.chars().all(is_name_part) {
        Some("a name is a letter followed by letters, digits or underscores")
    } else if name == "s" {
        Some("`s` is the slip, so it cannot be a constant")
    } else if function_names().any(|function| function == name) {
        Some("this is the name of a function")
    } else {
        None
    }
}

/// The expression, and for each constant whether it uses it.
pub(super) fn parse(
    text: &str,
    constants: &[(String, f64)],
) -> Result<(Expression, Vec<bool>), Invalid> {
    parse_in("s", text, constants)
}

/// The same with another name for the variable.
pub(super) fn parse_in(
    variable: &'static str,
    text: &str,
    constants: &[(String, f64)],
) -> Result<(Expression, Vec<bool>), Invalid> {
    if text.chars().nth(MOST_CHARACTERS).is_some() {
        let reason = "the formula is longer than the limit of 10,000 characters";
        return Err(Invalid::new("stress", reason));
    }
    let mut parser = Parser {
        variable,
        text,
        rest: text.trim_start(),
        constants,
        used: vec![false; constants.len()],
        level: 0,
    };
    let expression = parser.conditional()?;
    if parser.rest.is_empty() {
        Ok((expression, parser.used))
    } else {
        Err(parser.expected("an operator or the end"))
    }
}

type Parsed = Result<Expression, Invalid>;

struct Parser<'a> {
    variable: &'static str,
    text: &'a str,
    /// What is still to read; it never starts with white space.
    rest: &'a str,
    constants: &'a [(String, f64)],
    used: Vec<bool>,
    level: usize,
}

impl<'a> Parser<'a> {
    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    fn accept(&mut self, symbol: &str) -> bool {
        let found = self.rest.starts_with(symbol);
        if found {
            self.take(symbol.len());
        }
        found
    }

    fn require(&mut self, symbol: &str) -> Result<(), Invalid> {
        if self.accept(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{symbol}`")))
        }
    }

    /// An error at the start of `rest`, a tail of the text.
    fn fault(&self, rest: &str, why: &str) -> Invalid {
        let position = self.text[..self.text.len() - rest.len()].chars().count() + 1;
        Invalid::new("stress", format!("at character {position}: {why}"))
    }

    fn expected(&self, what: &str) -> Invalid {
        let Some(found) = self.rest.chars().next() else {
            let why = format!("expected {what}, but the formula ends");
            return self.fault(self.rest, &why);
        };
        let hint = match found {
            '−' | '–' => "; write a minus as `-`",
            '×' | '·' => "; write a product with `*`",
            '²' | '³' => "; write a power with `^`",
            ',' => "; write decimals with a point",
            '=' => "; give the right-hand side alone, and compare with `==`",
            '[' | '{' => "; use round brackets",
            _ if found == '(' || is_name_part(found) => "; write a product with `*`",
            _ => "",
        };
        let found = found.escape_debug();
        let why = format!("expected {what}, but found `{found}`{hint}");
        self.fault(self.rest, &why)
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Result<T, Invalid>) -> Result<T, Invalid> {
        if self.level == MOST_LEVELS {
            let why = "the formula is nested deeper than the limit of 64 levels";
            return Err(self.fault(self.rest, why));
        }
        self.level += 1;
        let inner = read(self);
        self.level -= 1;
        inner
    }

    fn conditional(&mut self) -> Parsed {
        let condition = self.binary(0)?;
        if !self.accept("?") {
            return Ok(condition);
        }
        let then = self.nested(Self::conditional)?;
        self.require(":")?;
        let parts = [condition, then, self.nested(Self::conditional)?];
        Ok(Expression::Conditional(Box::new(parts)))
    }

    fn binary(&mut self, rank: usize) -> Parsed {
        let Some(operators) = PRECEDENCE.get(rank) else {
            return self.signed();
        };
        let first = self.binary(rank + 1)?;
        let mut rest = Vec::new();
        while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| self.accept(symbol)) {
            rest.push((operator, self.binary(rank + 1)?));
        }
        Ok(match rank {
            _ if rest.is_empty() => first,
            COMPARISONS => Expression::Comparison(Box::new(first), rest),
            _ => Expression::Chain(Box::new(first), rest),
        })
    }

    /// A sign binds more loosely than a power, and an exponent may have its own.
    fn signed(&mut self) -> Parsed {
        if self.accept("-") {
            return Ok(Expression::Negative(Box::new(self.nested(Self::signed)?)));
        }
        if self.accept("+") {
            return self.nested(Self::signed);
        }
        let base = self.atom()?;
        if self.accept("^") || self.accept("**") {
            let power = vec![(Operator::Power, self.nested(Self::signed)?)];
            return Ok(Expression::Chain(Box::new(base), power));
        }
        Ok(base)
    }

    fn atom(&mut self) -> Parsed {
        if self.accept("(") {
            let inner = self.nested(Self::conditional)?;
            self.require(")")?;
            Ok(inner)
        } else if self.rest.starts_with(is_digit_or_point) {
            self.number()
        } else if self.rest.starts_with(is_name_start) {
            self.name()
        } else {
            Err(self.expected("a number, a name or `(`"))
        }
    }

    fn number(&mut self) -> Parsed {
        let start = self.rest;
        let mut after = start.trim_start_matches(is_digit_or_point);
        if let Some(exponent) = after.strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits.starts_with(|c: char| c.is_ascii_digit()) {
                after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
            }
        }
        let written = self.take(start.len() - after.len());
        match written.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Expression::Number(value)),
            _ => Err(self.fault(start, &format!("`{written}` is not a finite number"))),
        }
    }

    fn name(&mut self) -> Parsed {
        let start = self.rest;
        let in_name = |c| is_name_part(c) && !matches!(c, '²' | '³');
        // The formulas of a sweep also name case keys, such as `law.peak_slip`.
        let dotted = start.len() - start.trim_start_matches(|c| in_name(c) || c == '.').len();
        let known = |(name, _): &(String, f64)| *name == start[..dotted];
        let name = if self.constants.iter().any(known) {
            self.take(dotted)
        } else {
            self.take(start.len() - start.trim_start_matches(in_name).len())
        };
        if let Some(index) = self.constants.iter().position(|(known, _)| known == name) {
            self.used[index] = true;
            return Ok(Expression::Number(self.constants[index].1));
        }
        match name {
            _ if name == self.variable => Ok(Expression::Slip),
            "pi" => Ok(Expression::Number(std::f64::consts::PI)),
            _ if function_names().any(|function| function == name) => {
                if !self.accept("(") {
                    let why = format!("`{name}` is a function: write {name}(...)");
                    return Err(self.fault(start, &why));
                }
                let arguments = self.nested(Self::arguments)?;
                call(name, arguments)
                    .map_err(|takes| self.fault(start, &format!("`{name}` takes {takes}")))
            }
            _ => Err(self.fault(start, &self.unknown(name))),
        }
    }

    fn arguments(&mut self) -> Result<Vec<Expression>, Invalid> {
        let mut arguments = vec![self.conditional()?];
        while self.accept(",") {
            arguments.push(self.conditional()?);
        }
        self.require(")")?;
        Ok(arguments)
    }

    fn unknown(&self, name: &str) -> String {
        let is_call = self.rest.starts_with('(');
        let known: Vec<&str> = if is_call {
            function_names().collect()
        } else {
            let constants = self.constants.iter().map(|(name, _)| name.as_str());
            constants.chain([self.variable, "pi"]).collect()
        };
        let lower = name.to_lowercase();
        let distance = |other: &str| strsim::osa_distance(&lower, &other.to_lowercase());
        let nearest = known
            .iter()
            .filter(|other| other.len().abs_diff(name.len()) <= 3)
            .min_by_key(|other| distance(other))
            .filter(|other| 2 * distance(other) <= name.len().max(other.len()));
        let hint = match (name, nearest) {
            ("log", _) => "write `ln` or `log10`".to_owned(),
            ("e", _) => "write e^x as exp(x), or give `e` under `constants`".to_owned(),
            (_, Some(nearest)) => format!("did you mean `{nearest}`?"),
            _ if is_call => format!("the functions are {}", known.join(", ")),
            _ => "the slip is `s`, and other names need a value under `constants`".to_owned(),
        };
        let kind = if is_call { "function" } else { "name" };
        format!("unknown {kind} `{name}`; {hint}")
    }
}

fn is_digit_or_point(c: char) -> bool {
    c.is_ascii_digit() || c == '.'
}

/// The call of a known function, or else the arguments that it takes.
fn call(name: &str, mut arguments: Vec<Expression>) -> Result<Expression, &'static str> {
    match name {
        "if" => Box::try_from(arguments)
            .map(Expression::Conditional)
            .map_err(|_| "three arguments: if(condition, then, otherwise)"),
        "min" | "max" if arguments.len() < 2 => Err("two or more arguments"),
        "min" | "max" => {
            let operator = match name {
                "min" => Operator::Min,
                _ => Operator::Max,
            };
            let first = Box::new(arguments.remove(0));
            let rest = arguments.into_iter().map(|next| (operator, next));
            Ok(Expression::Chain(first, rest.collect()))
        }
        _ if arguments.len() != 1 => Err("one argument"),
        _ => {
            let inner = Box::new(arguments.remove(0));
            Ok(match FUNCTIONS.iter().find(|function| function.0 == name) {
                Some(&(_, function)) => Expression::Call(function, inner),
                None => Expression::Abs(inner),
            })
        }
    }
}
