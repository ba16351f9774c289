//! `[find]`: a key, and the target that its value is to reach.

use super::node::Node;
use super::varied::{self, Number};
use super::{CaseError, Document};

/// Without `between`, the search runs between these multiples of the case's own value.
const REACH: [f64; 2] = [0.01, 100.0];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Target {
    Capacity(f64),
    Yield,
    Rupture,
}

/// A case's `[find]`, checked.
#[derive(Debug, Clone)]
pub(crate) struct Sought {
    pub number: Number,
    pub target: Target,
    pub between: [f64; 2],
}

impl Sought {
    pub fn read(base: &Document) -> Result<Self, CaseError> {
        let find = base.root().table("find").ok_or_else(|| {
            let help = "add [find] with key = \"joint.length\" and capacity = \"25 kN\"";
            CaseError::new("is missing").at("find").help(help)
        })?;
        let key = find.text("key").ok_or_else(|| find.missing("key"))?;
        let number = Number::new(base, key).map_err(|error| {
            let reason = error.message();
            error.reason(reason).at("find.key")
        })?;
        let target = match (find.number("capacity"), find.text("reach")) {
            (Some(load), None) if load > 0.0 => Target::Capacity(load),
            (Some(_), None) => return Err(find.error("capacity", "must be above zero")),
            (None, Some("yield")) => Target::Yield,
            (None, Some(_)) => Target::Rupture,
            (None, None) => return Err(find.missing("capacity").more_help("or add `reach`")),
            _ => return Err(find.error("reach", "contradicts capacity: give only one of them")),
        };
        let between = match find.list("between") {
            [low, high] => {
                let end = |node: &Node| {
                    varied::number(node, number.dimension).map_err(|why| find.error("between", why))
                };
                [end(low)?, end(high)?]
            }
            _ => {
                let own = number
                    .value(base)?
                    .filter(|&own| own != 0.0)
                    .ok_or_else(|| {
                        let help =
                            "the case gives the key no value other than zero to search around";
                        find.error("between", "is missing").help(help)
                    })?;
                let [a, b] = REACH.map(|factor| factor * own);
                [a.min(b), a.max(b)]
            }
        };
        if !(between[0] < between[1] && (between[1] - between[0]).is_finite()) {
            return Err(find.error("between", "the lowest value must lie below the highest"));
        }
        Ok(Self {
            number,
            target,
            between,
        })
    }
}
