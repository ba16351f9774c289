//! A law's parameters from material properties.
