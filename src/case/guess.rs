//! What reading or cleaning had to assume, where the answer depends on it.

/// An assumption about data that can move the answer by more than 2 %, so that the first line of
/// a summary must name it. Whatever carries one also has its warning among its `warnings`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Guess {
    /// A few words to follow "but", which end with the key that settles it:
    /// "the slip is taken to be in mm: set law.units".
    pub(crate) clause: String,
    /// The place in the data, what was assumed, and what to do about it.
    pub(crate) warning: String,
    /// It bears only on a result for which the reinforcement reaches this stress.
    pub(crate) from_stress: Option<f64>,
    /// It bears only on a result for which the slip reaches this.
    pub(crate) from_slip: Option<f64>,
}

impl Guess {
    pub(crate) fn new(clause: impl Into<String>, warning: impl Into<String>) -> Self {
        Self {
            clause: clause.into(),
            warning: warning.into(),
            from_stress: None,
            from_slip: None,
        }
    }

    /// Adds it to the two lists of whatever carries it.
    pub(crate) fn add_to(self, guesses: &mut Vec<Self>, warnings: &mut Vec<String>) {
        warnings.push(self.warning.clone());
        guesses.push(self);
    }
}
