//! Matching and rewriting.

#[derive(Debug)]
pub struct Match;
