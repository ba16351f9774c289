//! Bond-strength models.
