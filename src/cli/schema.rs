//! `shearlag schema`.

use super::{Outcome, Refusal, streams};
use crate::case;
use crate::output::data::json_text;

pub(super) fn execute() -> Result<Outcome, Refusal> {
    streams::print(&json_text(&case::schema()))?;
    Ok(Outcome::Done)
}
